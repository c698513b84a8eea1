"""Whole rows of a triangle from the rows before them, by one pass over a list for each operation of the recurrence."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from functools import reduce
from itertools import repeat

from ..maths.gmp import Number, mpz
from .algebra import shift_of, whole_number
from .budget import WORD, Budget, product_steps, weight
from .evaluate import Compiler
from .rationals import ZERO, size, whole
from .table_definition import COLUMN, ROW, TableDefinition
from .tree import Add, Call, Formula, Invert, Multiply, Name, Negate, calls, free_names, substitute

_Vector = Callable[[int, range], Iterable[Number]]
"""The values of a formula in row n, at these columns."""

_STEPS_PER_ELEMENT = 4  # for an operation on lists, this many elements take as long as one step


class NotStepped(Exception):
    """The table must be computed element by element."""


class SteppedRows:
    """It serves boundary values and one recurrence, which is a sum of coefficients times elements T(n-i,k-j), i > 0."""

    def __init__(self, table: TableDefinition, budget: Budget) -> None:
        if not (table.shape.is_triangle and table.is_implicit):
            raise NotStepped
        *boundaries, rule = table.cases
        if rule.tests or not rule.is_general:
            raise NotStepped
        self._shape, self._budget, self._compiler = table.shape, budget, Compiler(budget)
        for case in boundaries:
            if case.tests or case.column == COLUMN or calls(case.formula, "T"):
                raise NotStepped
        self._boundaries = [
            (whole_number(case.row), self._compiler.compile(case.column), self._compiler.term(case.formula))
            for case in boundaries
        ]
        self._reach = 0
        self._vector, self._steps = self._compiled(rule.formula), weight(rule.formula)
        if any(row is not None and row < self._shape.first_row for row, _, _ in self._boundaries):
            raise NotStepped
        self._rows: dict[int, list[Number]] = {}
        self._next, self._bits = self._shape.first_row, 0

    def row(self, n: int) -> list[Number]:
        """Rows are asked for in ascending order. NotStepped may still be raised, for a value outside the triangle."""
        self._budget.foresee_terms((n - self._next) ** 2 // 2)
        while self._next <= n:
            self._rows[self._next] = self._computed(self._next)
            self._rows.pop(self._next - self._reach, None)
            self._next += 1
        return self._rows[n]

    def _computed(self, n: int) -> list[Number]:
        budget, columns = self._budget, self._shape.columns(n)
        budget.begin_term()
        budget.spend(len(columns) * (self._steps // _STEPS_PER_ELEMENT + product_steps(self._bits, WORD)))
        row = list(self._vector(n, columns))
        for fixed_row, column, formula in reversed(self._boundaries):
            if fixed_row in (None, n):
                k = whole(column({"n": mpz(n)}), "a column")
                value = formula({"n": mpz(n), "k": k})
                if columns.start <= k < columns.stop:
                    row[k - columns.start] = value
                elif value:
                    raise NotStepped
        self._bits = size(max(row, key=abs, default=ZERO))
        budget.foresee_number(self._bits * len(row))
        return row

    def _compiled(self, formula: Formula) -> _Vector:
        if "k" not in free_names(formula) and not calls(formula, "T"):
            constant = self._compiler.term(formula)
            return lambda n, columns: repeat(constant({"n": mpz(n)}), len(columns))
        match formula:
            case Name():
                return lambda _, columns: map(mpz, columns)
            case Negate(operand):
                inner = self._compiled(operand)
                return lambda n, columns: map(operator.neg, inner(n, columns))
            case Add(terms):
                return self._combined(operator.add, terms)
            case Multiply(factors) if sum(bool(calls(factor, "T")) for factor in factors) < 2:
                if not any(isinstance(factor, Invert) for factor in factors):
                    return self._combined(operator.mul, factors)
            case Call("T", (row, column)):
                return self._earlier(row, column)
            case _:
                pass
        if calls(formula, "T"):
            raise NotStepped
        element = self._compiler.term(formula)
        return lambda n, columns: (element({"n": mpz(n), "k": mpz(k)}) for k in columns)

    def _combined(self, operation: Callable[[Number, Number], Number], parts: tuple[Formula, ...]) -> _Vector:
        vectors = [self._compiled(part) for part in parts]
        return lambda n, columns: reduce(lambda a, b: map(operation, a, b), (each(n, columns) for each in vectors))

    def _earlier(self, row: Formula, column: Formula) -> _Vector:
        """An earlier row, moved sideways, with zeros outside the triangle."""
        up = shift_of(Call("T", (row,)))
        sideways = shift_of(Call("T", (substitute(column, {"k": ROW}),)))
        if up is None or up >= 0 or sideways is None or "n" in free_names(column):
            raise NotStepped
        self._reach = max(self._reach, -up)

        def earlier(n: int, columns: range) -> list[Number]:
            length = len(columns)
            moved = [ZERO] * min(length, max(0, -sideways)) + self._rows.get(n + up, [])[max(0, sideways) :]
            return moved[:length] + [ZERO] * (length - len(moved))

        return earlier
