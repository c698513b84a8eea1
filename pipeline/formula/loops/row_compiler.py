"""The body of a loop as a function that gives its whole row, and that keeps what the next run of the loop can use."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import filterfalse
from typing import Protocol

from ...maths.gmp import Number, mpz
from .. import values
from ..budget import WORD, Budget, weight
from ..functions import Function
from ..rationals import ZERO, is_rational, size
from ..tree import Add, Call, DivisorLoop, Formula, Invert, Loop, Multiply, Name, Negate, Power, free_names
from ..values import Compiled, Scope
from . import row
from .function_rows import FunctionRows, LinearRun
from .pivots import in_terms_of, is_linear_in_all, pivot_of
from .ratios import is_linear
from .remembered import ENTRY_BITS
from .row import ROW_BITS, LoopRow, RowRefused

Indices = Sequence[int]
Rows = Callable[[Scope, Indices], LoopRow]
_Line = Callable[[Scope, Indices], LinearRun | None]
_KEPT_BITS = 2 * ROW_BITS


class Scalars(Protocol):
    """The compiler of single values. `Compiler` is one."""

    @property
    def budget(self) -> Budget: ...
    def compile(self, formula: Formula) -> Compiled: ...
    def function(self, name: str) -> Function | None: ...


class RowCompiler:
    """It serves one loop. The rows raise NoValue wherever the formula has none, but perhaps for another cause.

    Without `tabulates`, no index is expected to come twice.
    """

    def __init__(self, loop: Loop | DivisorLoop, scalars: Scalars, *, tabulates: bool = True) -> None:
        self._loop, self._index, self._scalars, self._budget = loop, loop.index, scalars, scalars.budget
        self._tabulates, self._kept_bits = tabulates, 0

    def compile(self, formula: Formula) -> Rows:
        budget = self._budget
        if self._index not in free_names(formula):
            value = self.paid(formula)
            return lambda scope, indices: row.constant(value(scope), len(indices))
        pivot = pivot_of(formula, self._loop)
        if self._tabulates and (pivot != formula or isinstance(formula, Name)):
            return self._tabulated(formula, pivot)
        match formula:
            case Name():
                return lambda _, indices: LoopRow(
                    [*map(mpz, indices)], max(abs(indices[0]), abs(indices[-1])).bit_length()
                )
            case Negate(operand):
                inner = self.compile(operand)
                return lambda scope, indices: row.negated(budget, inner(scope, indices))
            case Add(terms):
                return self._folded(terms, row.add)
            case Multiply(factors):
                return self._folded(factors, row.multiply)
            case Power(base, exponent) if self._tabulates and free_names(base) == {self._index}:
                return self._carried(base, exponent)
            case Power(base, exponent):
                return self._folded((base, exponent), row.power)
            case Call(name, arguments) if (record := self._scalars.function(name)) and record.is_plain:
                return self._call(record, arguments)
            case _:
                return self._one_by_one(formula)

    def paid(self, formula: Formula) -> Compiled:
        """A single value, which pays for itself."""
        compute, steps, spend = self._scalars.compile(formula), weight(formula), self._budget.spend

        def paid(scope: Scope) -> Number:
            spend(steps)
            return compute(scope)

        return paid

    def _keep(self, bits: int) -> None:
        self._kept_bits += bits
        if self._kept_bits > _KEPT_BITS:
            raise RowRefused

    def _one_by_one(self, formula: Formula) -> Rows:
        compute, steps, name = self._scalars.compile(formula), weight(formula) + 2, self._index
        paced = self._budget.paced
        return lambda scope, indices: LoopRow.of(
            compute({**scope, name: mpz(index)}) for index in paced(indices, steps)
        )

    def _folded(self, members: Sequence[Formula], operation: Callable[[Budget, LoopRow, LoopRow], LoopRow]) -> Rows:
        first, budget = self.compile(members[0]), self._budget
        others = [
            (row.divide, self.compile(each.operand)) if isinstance(each, Invert) else (operation, self.compile(each))
            for each in members[1:]
        ]

        def folded(scope: Scope, indices: Indices) -> LoopRow:
            result = first(scope, indices)
            for combine, other in others:
                result = combine(budget, result, other(scope, indices))
            return result

        return folded

    def _line(self, formula: Formula) -> _Line:
        """The values of a formula as a linear run, where they are one."""
        if formula == Name(self._index):
            return lambda _, indices: LinearRun(indices.start, 1) if type(indices) is range else None
        if not is_linear(formula, self._index):
            return lambda _, __: None
        compute, name, has_one_step = self.paid(formula), self._index, is_linear_in_all(formula)
        varies = name in free_names(formula)
        step = None if varies else ZERO

        def line(scope: Scope, indices: Indices) -> LinearRun | None:
            nonlocal step
            if type(indices) is not range:
                return None
            first, rise = compute({**scope, name: mpz(indices.start)} if varies else scope), step
            if type(first) is not mpz or first.bit_length() > WORD:
                return None
            if rise is None:
                rise = compute({**scope, name: mpz(indices.start + 1)}) + -first
                step = rise if has_one_step else None
            return LinearRun(int(first), int(rise)) if type(rise) is mpz and rise.bit_length() <= WORD else None

        return line

    def _keys(self, pivot: Formula) -> Callable[[Scope, Indices], Sequence[Number]]:
        if isinstance(pivot, Name):
            return lambda _, indices: indices
        line, rows = self._line(pivot), self.compile(pivot)

        def keys(scope: Scope, indices: Indices) -> Sequence[Number]:
            run = line(scope, indices)
            return run.integers(len(indices)) if run else rows(scope, indices).numbers

        return keys

    def _tabulated(self, formula: Formula, pivot: Formula) -> Rows:
        """The formula is computed once for each value of its pivot, such as i, n-i or n/d, and then looked up."""
        name, budget, keys_of = self._index, self._budget, self._keys(pivot)
        formula = in_terms_of(formula, pivot, name)
        compute, steps = self._scalars.compile(formula), weight(formula) + 4
        table: dict[Number, Number] = {}
        bits, is_whole = 0, True
        last_keys: Sequence[Number] = ()
        last: list[Number] = []

        def entry(key: Number) -> Number:
            nonlocal bits, is_whole
            if key not in table:
                budget.spend(steps)
                value = compute({name: mpz(key) if type(key) is int else key})
                if not is_rational(value):
                    raise RowRefused
                length = size(value)
                self._keep(length + ENTRY_BITS)
                table[key], bits, is_whole = value, max(bits, length), is_whole and type(value) is mpz
            return table[key]

        def tabulated(scope: Scope, indices: Indices) -> LoopRow:
            nonlocal last_keys, last
            keys = keys_of(scope, indices)
            if keys[:-1] == last_keys:  # as for i
                last = [*last, entry(keys[-1])]
            elif keys[1:] == last_keys:  # as for n-i
                last = [entry(keys[0]), *last]
            else:
                row.pay(budget, len(keys), 0)
                for key in budget.paced([*filterfalse(table.__contains__, keys)], 1):
                    entry(key)
                last = [*map(table.__getitem__, keys)]
            last_keys = keys
            return LoopRow(last, bits, is_whole)

        return tabulated

    def _carried(self, base: Formula, exponent: Formula) -> Rows:
        """Where all the exponents have risen by 1 since the last run, as in i^n, each power takes one short product."""
        bases_of, exponents_of, line = self.compile(base), self.compile(exponent), self._line(exponent)
        budget, last = self._budget, LoopRow([], 0)
        expected: tuple[int, int, int] | None = None

        def carried(scope: Scope, indices: Indices) -> LoopRow:
            nonlocal last, expected
            bases, exponents, count = bases_of(scope, indices), line(scope, indices), len(indices)
            if exponents is None:
                return row.power(budget, bases, exponents_of(scope, indices))
            if expected == (indices[0], *exponents) and 0 <= count - len(last.numbers) <= 2:
                powers = row.multiply(budget, last, bases)
                for place in range(len(last.numbers), count):
                    powers = powers.extended(values.power(budget, bases.numbers[place], exponents.at(place)))
            else:
                powers = row.power(budget, bases, exponents_of(scope, indices))
            self._keep(count * powers.bits - len(last.numbers) * last.bits)
            last, expected = powers, (indices[0], exponents.first + 1, exponents.step)
            return powers

        return carried

    def _call(self, record: Function, arguments: tuple[Formula, ...]) -> Rows:
        function = FunctionRows(record, self._budget)
        lines, rows = [*map(self._line, arguments)], [*map(self.compile, arguments)]

        def call(scope: Scope, indices: Indices) -> LoopRow:
            runs = tuple(filter(None, [line(scope, indices) for line in lines]))
            if len(runs) == len(lines) and not record.of_integers:
                return function.along(runs, len(indices))
            return function.at([argument(scope, indices) for argument in rows])

        return call
