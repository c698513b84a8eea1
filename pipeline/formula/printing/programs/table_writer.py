"""The program of a triangle or a square array that has a definition of its own: T(n,k), and then its first lines."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import groupby, product

from flint import fmpq

from ... import algebra
from ...algebra import ZERO, call, minus, number, plus
from ...bounds import Bounds
from ...budget import Budget
from ...functions.choices import EITHER, choice, joined_by
from ...simplify import simplified
from ...table_definition import COLUMN, ROW, TableDefinition, Way
from ...table_elements import elements_of
from ...tree import Call, Coefficient, Formula, Name, bound_name, calls, map_calls, walk
from .language import Unsayable
from .plain_forms import prepared
from .series_translator import SeriesTranslator
from .writer import Writer

_MARGIN = 4  # so many rows and columns around a table are looked at for values other than 0
_MOST_UNREMEMBERED_CALLS = 3  # with more, a dozen rows take too long


@dataclass(frozen=True)
class _TableTranslator(SeriesTranslator):
    """Here a(n,k) stands for the table, so that its elements are known to be integers."""

    def _call(self, node: Call) -> Formula:
        return call(self.sequence, *map(self.integer, node.arguments)) if node.name == "a" else super()._call(node)


class TableWriter(Writer):
    def rows(self, table: TableDefinition, lines: int) -> None:
        """Write the whole program."""
        shape, name = table.shape, self._name(table.symbol)
        last_column = shape.last_column if shape.is_regular else None
        ranges = {"n": (number(shape.first_row), None), "k": (number(shape.first_column), last_column)}
        translator = _TableTranslator(self._language, Bounds(ranges, has_whole_terms=True), name)
        if table.is_implicit:
            self._table_recurrence(table, translator, lines)
        elif table.element_cases:
            self._function(name, ["n", "k"], self._by_cases(table, translator))
        else:
            in_y = translator.value(prepared(Coefficient("x", ROW, table.formula), ["n", "k", "y"]))
            factors = [call("factorial", ROW)] if table.has_factorials else []
            element = algebra.product(fmpq(1), [*factors, translator.required("coefficient in y", in_y, COLUMN)])
            self._function(name, ["n", "k"], element)
        self._lines_of(table, translator, lines)

    def _by_cases(self, table: TableDefinition, translator: _TableTranslator) -> Formula:
        """Cases with one value share a branch. The last needs no test, since every element has a case."""
        *cases, rule = table.element_cases

        def translated(formula: Formula) -> Formula:
            return translator.integer(prepared(map_calls(formula, "T", lambda indices: Call("a", indices)), ["n", "k"]))

        branches = [
            (value, [case.test or ZERO for case in alike]) for value, alike in groupby(cases, lambda c: c.formula)
        ]
        body = translated(rule.formula)
        for value, tests in reversed(branches):
            body = choice(translated(joined_by(EITHER, tests)), translated(value), body)
        return body

    def _table_recurrence(self, table: TableDefinition, translator: _TableTranslator, lines: int) -> None:
        shape, layout = table.shape, self._language.table_recurrence
        if not layout or _has_outer_values(table, lines) or (self._language.forgets and _branches_widely(table)):
            raise Unsayable
        outside = [call("<", COLUMN, number(shape.first_column))]
        if shape.last_column:
            outside.append(call(">", COLUMN, self._last_column(table, translator)))
        if not (shape.is_triangle and shape.is_regular):
            outside.insert(0, call("<", ROW, number(shape.first_row)))
        body = choice(joined_by(EITHER, outside), ZERO, self._by_cases(table, translator))
        self._write("table_recurrence", name=translator.sequence, body=body)

    def _last_column(self, table: TableDefinition, translator: _TableTranslator) -> Formula:
        assert table.shape.last_column
        return translator.integer(simplified(call("floor", table.shape.last_column)))

    def _lines_of(self, table: TableDefinition, translator: _TableTranslator, lines: int) -> None:
        """Print the rows n, or the antidiagonals d = n + k."""
        shape, diagonal = table.shape, Name("d")
        row, column = shape.first_row, shape.first_column
        if shape.is_triangle:
            line, first, place, low, high = "n", row, "k", column, self._last_column(table, translator)
            element = ROW, COLUMN
        elif shape.way is Way.DESCENDING:
            line, first, place, low, high = "d", row + column, "n", row, plus(diagonal, -column)
            element = ROW, minus(diagonal, ROW)
        else:
            line, first, place, low, high = "d", row + column, "k", column, plus(diagonal, -row)
            element = minus(diagonal, COLUMN), COLUMN
        layout = "row_listing" if self._language.row_listing else "table_listing"
        outer = {"line": line, "first": first, "last": first + lines - 1, "stop": first + lines}
        inner = {"place": place, "low": low, "high": high, "end": plus(high, 1)}
        self._write(layout, term=call(translator.sequence, *element), **outer, **inner)


def _has_outer_values(table: TableDefinition, lines: int) -> bool:
    """Whether a case such as T(n,-1) = 1 gives a value outside the table, where the program takes 0."""
    shape, element, span = table.shape, elements_of(table, Budget()), range(-_MARGIN, lines + _MARGIN)
    points = ((shape.first_row + n, shape.first_column + k) for n, k in product(span, span))
    return any(element(*point) for point in points if not shape.holds(*point))


def _branches_widely(table: TableDefinition) -> bool:
    """Whether an element calls so many others that they must be remembered."""
    formulas = [case.formula for case in table.cases]
    in_loops = any(bound_name(node) and calls(node, "T") for formula in formulas for node in walk(formula))
    return in_loops or any(len(calls(formula, "T")) > _MOST_UNREMEMBERED_CALLS for formula in formulas)
