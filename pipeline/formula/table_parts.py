"""The sequences that are read off a table: a column, the diagonal, the central terms and the sums of its lines."""

from __future__ import annotations

from dataclasses import dataclass

from flint import fmpq

from .. import limits
from ..errors import InputError
from .algebra import ONE, add, call, minus, number, over, plus, power, product, shift_of, shifted, whole_number
from .definition import Definition, Form
from .evaluate import evaluate
from .simplify import simplified
from .table_definition import COLUMN, ROW, DerivedDefinition, Shape, TableCase, TableDefinition
from .tree import Call, Formula, Loop, calls, parts, substitute

_LATEST_COLUMN_START = 1_000  # the rows that are searched for the top of a column of an irregular triangle
_MOST_EXCEPTIONS = 100  # so many first terms may meet a boundary case


@dataclass(frozen=True)
class TablePart:
    """Its name is `column`, `diagonal`, `central` or `rowsums`. The sums of a square are those of its antidiagonals."""

    name: str
    column: int | None = None

    def __str__(self) -> str:
        return self.name if self.column is None else f"{self.name}={self.column}"

    def title(self, shape: Shape) -> str:
        """What the OEIS calls it."""
        sums = "Row sums" if shape.is_triangle else "Antidiagonal sums"
        diagonal = "Main diagonal" if shape.is_regular else "Right border"
        titles = {"column": f"Column k={self.column}", "diagonal": diagonal, "central": "Central terms"}
        return titles.get(self.name, sums)

    def of(self, table: TableDefinition) -> Definition:
        """Its definition. Where the table has a closed form, that is an ordinary one, which a proof can start from."""
        offset, formula = self._first_row(table.shape), self._formula(table.shape)
        ordinary = self._of_riordan_array(table, offset) if table.is_riordan else None
        ordinary = ordinary or _written_out(table, formula, offset)
        return ordinary or DerivedDefinition(Form.DERIVED, formula, offset, table=table)

    def _first_row(self, shape: Shape) -> int:
        if self.column is None:
            return shape.first_row
        limits.require("The column", self.column, limits.OFFSET, shape.first_column)
        for n in range(shape.first_row, shape.first_row + self.column - shape.first_column + _LATEST_COLUMN_START):
            if shape.holds(n, self.column):
                return n
        raise InputError(f"The rows of this triangle do not reach column {self.column}. Choose an earlier one.")

    def _formula(self, shape: Shape) -> Formula:
        """Term n, in elements of the table."""
        row, column = shape.first_row, shape.first_column
        diagonal = shape.last_column or shifted("n", column - row)
        if self.column is not None:
            return call("T", ROW, number(self.column))
        if self.name == "diagonal":
            return call("T", ROW, diagonal if shape.is_regular else simplified(call("floor", diagonal)))
        if self.name == "central":
            if not (shape.is_triangle and shape.is_regular):
                raise InputError("Only a triangle with rows of 1, 2, 3, ... terms has :central. Try :diagonal.")
            return call("T", plus(product(fmpq(2), [ROW]), -row), diagonal)
        along = ROW if shape.is_triangle else plus(minus(ROW, COLUMN), column)
        return Loop("sum", "k", number(column), diagonal, call("T", along, COLUMN))

    def _of_riordan_array(self, table: TableDefinition, offset: int) -> Definition | None:
        first, ratio = parts(table.formula)
        if self.column is not None:
            factor = power(ratio, self.column)
            if table.has_factorials:
                factor = over(factor, call("factorial", number(self.column)))
        elif self.name == "rowsums":
            factor = call("exp", ratio) if table.has_factorials else over(ONE, add([ONE, product(fmpq(-1), [ratio])]))
        else:
            return None
        return Definition(Form.EGF if table.has_factorials else Form.GF, product(fmpq(1), [first, factor]), offset)


def _written_out(table: TableDefinition, formula: Formula, offset: int) -> Definition | None:
    """The formula with a closed form in place of its T(...), and with initial values where it meets a boundary."""
    cases, [element] = table.element_cases, calls(formula, "T")
    if not cases or any(case.tests for case in cases) or not (table.shape.is_regular or formula != element):
        return None
    edges = [_distance(side) for case in cases for side in (case.row, case.column)]
    if None in edges:
        return None
    # Every boundary is a straight line, so from this term on it meets all our terms, every other one, or none.
    constants = [*filter(None, edges), *filter(None, map(_distance, element.arguments)), abs(table.shape.first_column)]
    far = 3 * abs(offset) + 4 * max(constants) + 2
    if len(cases) > 1 and far > _MOST_EXCEPTIONS:
        return None

    def places(n: int) -> list[tuple[int, int]]:
        """The elements that make term n."""
        columns = range(1)
        if isinstance(formula, Loop):
            columns = range(_at(formula.first, n), _at(formula.last, n) + 1)
        row, column = element.arguments
        return [(_at(row, n, k), _at(column, n, k)) for k in columns]

    late = {_case_at(cases, *place) for place in places(far) + places(far + 1)} if len(cases) > 1 else set(cases)
    rule = late.pop() if len(late) == 1 else None
    if rule is None:
        return None
    initial: list[tuple[int, Formula]] = []
    for n in range(offset, far) if len(cases) > 1 else ():
        chosen = {place: _case_at(cases, *place) for place in places(n)}
        if any(case != rule for case in chosen.values()):
            values = (_element(case, *map(number, place)) for place, case in chosen.items())
            initial.append((n, add(values)))
    closed = _element(rule, *element.arguments)
    if isinstance(formula, Loop):
        closed = Loop("sum", "k", formula.first, formula.last, closed)
    if any(calls(each, "T") for each in (closed, *(value for _, value in initial))):
        return None
    return Definition(Form.TERM, closed, offset, tuple(initial))


def _distance(side: Formula) -> int | None:
    """The size of the c in a left side's c or n+c. It is 0 for k, and None for any other formula."""
    constant = 0 if side == COLUMN else whole_number(side)
    if constant is None:
        constant = shift_of(Call("T", (side,)))
    return None if constant is None else abs(constant)


def _at(formula: Formula, n: int, k: int = 0) -> int:
    return int(evaluate(formula, {"n": fmpq(n), "k": fmpq(k)}).floor())


def _case_at(cases: tuple[TableCase, ...], n: int, k: int) -> TableCase | None:
    return next((case for case in cases if (_at(case.row, n, k), _at(case.column, n, k)) == (n, k)), None)


def _element(case: TableCase | None, row: Formula, column: Formula) -> Formula:
    return substitute(case.formula, {"n": row, "k": column}) if case else call("T", row, column)
