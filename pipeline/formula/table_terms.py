"""The terms that come from a table: the table itself, flattened, and the sequences that are derived from it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import count

from flint import fmpq

from ..maths.gmp import Number, mpz, to_flint
from .budget import Budget
from .errors import NoValue
from .evaluate import Compiler
from .rationals import ZERO, whole
from .table_definition import DerivedDefinition, TableDefinition
from .table_elements import elements_of
from .table_rows import NotStepped, SteppedRows
from .values import Value


class TableTerms:
    """The terms are asked for in ascending order. All are integers, since the OEIS has no tables of fractions."""

    def __init__(self, table: TableDefinition, budget: Budget, *, literal: bool = False) -> None:
        self._table, self._shape, self._budget = table, table.shape, budget
        self._element = elements_of(table, budget, literal=literal)
        self._next: int | None = None
        self._stepped: SteppedRows | None = None
        if not literal:
            with suppress(NotStepped):
                self._stepped = SteppedRows(table, budget)

    def term(self, n: int) -> fmpq:
        if n != self._next:
            self._rest = self.starting_at(n)
        self._next = None  # an error ends the iterator
        value = next(self._rest)
        self._next = n + 1
        return to_flint(value)

    def foresee(self, remaining: int, _last: int) -> None:
        self._budget.foresee_terms(remaining)

    def starting_at(self, n: int) -> Iterator[Number]:
        """The terms from index n on."""
        if n < self._table.offset:
            raise NoValue(f"the table starts at n = {self._table.offset}")
        first, place = self._shape.locate(n - self._table.offset, self._budget)
        yield from self.line(first, place)
        for line in count(first + 1):
            if not self._shape.length(line):
                raise NoValue(f"row {self._shape.first_row + line} is empty")
            yield from self.line(line)

    def line(self, line: int, start: int = 0) -> Iterator[Number]:
        """A row or an antidiagonal, from the place `start` on."""
        if self._stepped:
            with suppress(NotStepped, NoValue):  # it may divide by zero on a boundary, where it is not needed
                row = self._stepped.row(self._shape.first_row + line)
                if set(map(type, row)) <= {mpz}:
                    return iter(row[start:])
            self._stepped = None
        return (self._whole(*self._shape.point(line, place)) for place in range(start, self._shape.length(line)))

    def _whole(self, n: int, k: int) -> Number:
        value = self._element(n, k)
        if value.denominator != 1:
            element = f"{self._table.symbol}({n},{k})"
            raise NoValue(f"{element} is a fraction, and a table holds integers. Take numerator(...) of the formula")
        return value.numerator


class DerivedTerms:
    """A formula in n that calls the elements of a table."""

    def __init__(self, definition: DerivedDefinition, budget: Budget, *, literal: bool) -> None:
        self._shape, self._element = definition.table.shape, elements_of(definition.table, budget, literal=literal)
        self._budget = budget
        self._formula = Compiler(budget, {"T": self._called}, literal=literal).term(definition.formula)

    def term(self, n: int) -> fmpq:
        return to_flint(self._formula({"n": mpz(n)}))

    def foresee(self, remaining: int, _last: int) -> None:
        self._budget.foresee_terms(remaining)

    def _called(self, row: Value, column: Value) -> Number:
        n, k = int(whole(row, "a row")), int(whole(column, "a column"))
        return self._element(n, k) if self._shape.holds(n, k) else ZERO
