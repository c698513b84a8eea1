"""The values of a formula at all the indices of a loop. Rows of integers are combined and paid for in one go."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import repeat
from typing import NamedTuple

from ...maths import gmp
from ...maths.gmp import Number, mpz
from .. import values
from ..budget import WORD, Budget, product_steps
from ..rationals import GCD_PRODUCTS, ONE, integer_power, is_rational, size
from ..values import Value
from .remembered import ENTRY_BITS

ROW_BITS = 2**28  # 32 MB
_PASS_STEPS = 4  # for setting up one pass over a row
_ELEMENTS_PER_STEP = 4  # a pass runs in C, and most numbers of a row are well short of its longest


class RowRefused(Exception):
    """A row would be too large, or would hold something other than rational numbers."""


class LoopRow(NamedTuple):
    """Rational numbers, of which none has more than `bits` bits."""

    numbers: Sequence[Number]
    bits: int
    is_whole: bool = True

    @staticmethod
    def of(elements: Iterable[Value]) -> LoopRow:
        """The row of any values, which have paid for themselves."""
        numbers: list[Number] = []
        bits, is_whole = 0, True
        for element in elements:
            if type(element) is mpz:
                bits = max(bits, element.bit_length())
            elif is_rational(element):
                bits, is_whole = max(bits, size(element)), False
            else:
                raise RowRefused
            numbers.append(element)
            if bits * len(numbers) > ROW_BITS:
                raise RowRefused
        return LoopRow(numbers, bits, is_whole)

    def extended(self, number: Number) -> LoopRow:
        return LoopRow([*self.numbers, number], max(self.bits, size(number)), self.is_whole and type(number) is mpz)

    def joined(self, other: LoopRow) -> LoopRow:
        return LoopRow([*self.numbers, *other.numbers], max(self.bits, other.bits), self.is_whole and other.is_whole)

    def held_bits(self) -> int:
        return len(self.numbers) * (self.bits + ENTRY_BITS // 2)


def pay(budget: Budget, count: int, bits: int, shorter: int | None = None, products: int = 1) -> None:
    """Pay for a pass that makes so many numbers of up to this size."""
    if count * bits > ROW_BITS:
        raise RowRefused
    budget.spend(_PASS_STEPS + count * products * product_steps(bits, shorter) // _ELEMENTS_PER_STEP)


def _one_by_one(
    budget: Budget, operation: Callable[[Budget, Value, Value], Value], left: LoopRow, right: LoopRow
) -> LoopRow:
    budget.spend(2 * len(left.numbers))
    return LoopRow.of(map(partial(operation, budget), left.numbers, right.numbers))


def negated(budget: Budget, row: LoopRow) -> LoopRow:
    pay(budget, len(row.numbers), row.bits, WORD)
    return LoopRow([-number for number in row.numbers], row.bits, row.is_whole)


def add(budget: Budget, left: LoopRow, right: LoopRow) -> LoopRow:
    if not (left.is_whole and right.is_whole):
        return _one_by_one(budget, values.add, left, right)
    bits = max(left.bits, right.bits) + 1
    pay(budget, len(left.numbers), bits, WORD)
    return LoopRow(list(map(operator.add, left.numbers, right.numbers)), bits)


def multiply(budget: Budget, left: LoopRow, right: LoopRow) -> LoopRow:
    """The product is as long as the left row."""
    if not (left.is_whole and right.is_whole):
        return _one_by_one(budget, values.multiply, left, right)
    pay(budget, len(left.numbers), left.bits + right.bits, min(left.bits, right.bits))
    return LoopRow(list(map(operator.mul, left.numbers, right.numbers)), left.bits + right.bits)


def divide(budget: Budget, top: LoopRow, bottom: LoopRow) -> LoopRow:
    if top.is_whole and bottom.is_whole and all(bottom.numbers):
        pay(budget, len(top.numbers), top.bits, bottom.bits, 2)
        quotients, rests = zip(*map(divmod, top.numbers, bottom.numbers))
        if not any(rests):
            return LoopRow(quotients, top.bits)
    return _one_by_one(budget, values.divide, top, bottom)


def power(budget: Budget, base: LoopRow, exponent: LoopRow) -> LoopRow:
    if not (base.is_whole and exponent.is_whole) or exponent.bits >= WORD:
        return _one_by_one(budget, values.power, base, exponent)
    bits = 1 + base.bits * max(0, int(max(exponent.numbers))) if base.bits > 1 else 1
    pay(budget, len(base.numbers), bits, bits // 4)
    if min(exponent.numbers) >= 0:
        return LoopRow(list(map(pow, base.numbers, exponent.numbers)), bits)
    budget.spend(len(base.numbers))
    return LoopRow.of(b**e if e >= 0 else integer_power(budget, b, e) for b, e in zip(base.numbers, exponent.numbers))


class CommonDenominator:
    """It writes the rows of one factor as integers over a denominator. Most rows are the last one and one number."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._fractions: Sequence[Number] = []
        self._integers, self._common = LoopRow([], 0), ONE

    def cleared(self, row: LoopRow) -> tuple[LoopRow, Number]:
        """The integers and their denominator, or the row as it is and 1, if that denominator would be long."""
        if row.is_whole:
            return row, ONE
        before, after = row.numbers[:0], row.numbers[-1:]
        if row.numbers[1:] == self._fractions:
            before, after = row.numbers[:1], row.numbers[:0]
        elif row.numbers[:-1] != self._fractions:
            after, self._fractions, self._integers, self._common = row.numbers, [], LoopRow([], 0), ONE
        budget, common = self._budget, self._common
        for denominator in sorted({number.denominator for number in (*before, *after)}, reverse=True):
            budget.make_number(common.bit_length(), 2, denominator.bit_length())
            if common % denominator:
                budget.make_number(common.bit_length(), GCD_PRODUCTS, denominator.bit_length())
                common = gmp.lcm(common, denominator)
                if common.bit_length() > 2 * (row.bits + len(row.numbers)):
                    return row, ONE
        bits, kept = row.bits + common.bit_length(), self._integers
        if common != self._common:
            kept = multiply(budget, kept, constant(common // self._common, len(kept.numbers)))
        pay(budget, len(before) + len(after), bits, None, 4)
        first, last = ([each.numerator * (common // each.denominator) for each in part] for part in (before, after))
        self._fractions, self._integers, self._common = (
            row.numbers,
            LoopRow([*first, *kept.numbers, *last], bits),
            common,
        )
        return self._integers, common


def constant(value: Value, count: int) -> LoopRow:
    if type(value) is mpz:
        return LoopRow([value] * count, value.bit_length())
    return LoopRow.of(repeat(value, count))
