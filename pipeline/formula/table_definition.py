"""What defines a triangle or a square array. As the OEIS has it, n is the row and k the column."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from itertools import count
from math import isqrt
from typing import NamedTuple

from flint import fmpq

from .algebra import ZERO, call, number, power, product, shifted
from .budget import Budget
from .definition import Definition, Form
from .errors import NoValue
from .evaluate import evaluate
from .functions.choices import BOTH, joined_by
from .tree import Coefficient, Formula, Name, calls, parts

ROW, COLUMN = Name("n"), Name("k")
Point = tuple[int, int]

_LINE_STEPS = 100  # for finding where one row ends
_MOST_EMPTY_ROWS = 100


class Way(StrEnum):
    """What a table is read by. Descending antidiagonals begin A(0,0), A(0,1), A(1,0)."""

    ROWS = "rows"
    DESCENDING = "descending antidiagonals"
    ASCENDING = "ascending antidiagonals"


@dataclass(frozen=True)
class Shape:
    """Which elements a table has, and in what order. A line is a row or an antidiagonal, and line 0 is the first."""

    way: Way
    first_row: int
    first_column: int
    last_column: Formula | None
    """A formula in n, which is rounded down. A square has none."""

    @property
    def is_triangle(self) -> bool:
        return self.way is Way.ROWS

    @cached_property
    def is_regular(self) -> bool:
        """Whether its lines have 1, 2, 3, ... elements."""
        return self.last_column in (None, shifted("n", self.first_column - self.first_row))

    def columns(self, n: int) -> range:
        """The columns of a triangle's row."""
        if self.is_regular:
            return range(self.first_column, self.first_column + n - self.first_row + 1)
        assert self.last_column
        return range(self.first_column, int(evaluate(self.last_column, {"n": fmpq(n)}, budget=Budget()).floor()) + 1)

    def holds(self, n: int, k: int) -> bool:
        return n >= self.first_row and k >= self.first_column and (not self.is_triangle or k in self.columns(n))

    def length(self, line: int) -> int:
        if self.is_regular:
            return line + 1
        columns = self.columns(self.first_row + line)
        return max(0, columns.stop - columns.start)

    def point(self, line: int, place: int) -> Point:
        """The row and the column of the element at this place of a line."""
        along = {Way.ROWS: (line, place), Way.DESCENDING: (place, line - place), Way.ASCENDING: (line - place, place)}
        row, column = along[self.way]
        return self.first_row + row, self.first_column + column

    def points(self, line: int) -> Iterator[Point]:
        return (self.point(line, place) for place in range(self.length(line)))

    def locate(self, position: int, budget: Budget) -> tuple[int, int]:
        """The line of the term that is read at this position, and its place in that line. All count from 0."""
        if self.is_regular:
            line = (isqrt(8 * position + 1) - 1) // 2
            return line, position - line * (line + 1) // 2
        for line in count():
            budget.spend(_LINE_STEPS)
            length = self.length(line)
            if position < length:
                return line, position
            if not length and line > _MOST_EMPTY_ROWS:
                raise NoValue(f"row {self.first_row + line} is empty")
            position -= length
        raise AssertionError("the lines have no end")


class TableCase(NamedTuple):
    """T(row, column) = formula, wherever all its tests hold. The row is n or a number."""

    row: Formula
    column: Formula
    formula: Formula
    tests: tuple[Formula, ...] = ()

    @property
    def is_general(self) -> bool:
        """Whether its left side is T(n,k), and not a boundary such as T(n,0)."""
        return (self.row, self.column) == (ROW, COLUMN)

    @property
    def formulas(self) -> list[Formula]:
        return [self.row, self.column, self.formula, *self.tests]

    @property
    def test(self) -> Formula | None:
        """Where it applies, with what its left side says. None means everywhere."""
        on_the_left = [
            call("=", index, side) for index, side in ((ROW, self.row), (COLUMN, self.column)) if index != side
        ]
        tests = [*on_the_left, *self.tests]
        return joined_by(BOTH, tests) if tests else None

    def changed(self, change: Callable[[Formula], Formula]) -> TableCase:
        return TableCase(change(self.row), change(self.column), change(self.formula), tuple(map(change, self.tests)))


@dataclass(frozen=True, kw_only=True)
class TableDefinition(Definition):
    """The sequence is the table, flattened. The formula of a Riordan array is the list of its two series."""

    shape: Shape
    cases: tuple[TableCase, ...] = ()
    """The first that applies gives an element. The definition's own formula is that of the last."""

    @property
    def formulas(self) -> list[Formula]:
        return [self.formula, *(formula for case in self.cases for formula in case.formulas)]

    @property
    def symbol(self) -> str:
        """How it is written. Within its formulas, it is always called T."""
        return "T" if self.shape.is_triangle else "A"

    @property
    def is_implicit(self) -> bool:
        return any(calls(formula, "T") for formula in self.formulas)

    @property
    def is_one_formula(self) -> bool:
        return len(self.cases) == 1 and not self.cases[0].test and not self.is_implicit

    def has_shape_of(self, other: Definition) -> bool:
        return isinstance(other, TableDefinition) and other.shape == self.shape

    @property
    def is_riordan(self) -> bool:
        return self.form in (Form.RIORDAN, Form.EXPONENTIAL_RIORDAN)

    @property
    def has_factorials(self) -> bool:
        """Whether its series are exponential in x."""
        return self.form in (Form.EXPONENTIAL_RIORDAN, Form.TABLE_EGF)

    @property
    def element_cases(self) -> tuple[TableCase, ...]:
        """Its elements by cases, which a Riordan array has too. A g.f. in x and y has none."""
        if not self.is_riordan:
            return self.cases
        first, ratio = parts(self.formula)
        element = Coefficient("x", ROW, product(fmpq(1), [first, power(ratio, COLUMN)]))
        if self.has_factorials:
            element = product(
                fmpq(1), [product(fmpq(1), [call("factorial", ROW)], [call("factorial", COLUMN)]), element]
            )
        return (TableCase(ROW, COLUMN, element),)

    @cached_property
    def outer_cases(self) -> list[TableCase]:
        """The cases that may give a value other than 0 outside the table, as T(n,-1) = 1 does."""
        first, last = self.shape.first_column, self.shape.last_column or ROW
        outside = [call("<", COLUMN, number(first))]
        if self.shape.is_triangle:
            outside += [call(">", COLUMN, last), call("<", last, COLUMN)]
        nonzero = [case for case in self.cases if case.formula != ZERO]
        return [case for case in nonzero if not case.is_general or any(each in outside for each in case.tests)]

    def changed(self, change: Callable[[Formula], Formula]) -> TableDefinition:
        return replace(self, formula=change(self.formula), cases=tuple(case.changed(change) for case in self.cases))


@dataclass(frozen=True)
class DerivedDefinition(Definition):
    """a(n) = formula, where the formula calls the elements T(n,k) of a table that has no closed form."""

    table: TableDefinition = field(kw_only=True)

    @property
    def parameters(self) -> tuple[str, ...]:
        return self.table.parameters

    @property
    def is_implicit(self) -> bool:
        return True

    def changed(self, change: Callable[[Formula], Formula]) -> DerivedDefinition:
        return replace(self, formula=change(self.formula), table=self.table.changed(change))
