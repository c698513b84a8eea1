"""Sums whose summand is stepped by its ratio, and evaluated afresh only after a zero or a pole of that ratio."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise
from math import prod

from ...maths.gmp import Number, mpz
from ..budget import Budget, product_steps, weight
from ..rationals import ZERO, is_rational, size
from ..tree import Formula, Loop
from ..values import Compiled, Scope, Value, add, divide, multiply
from .ratios import Ratio, split

_SHORTEST = 8  # a shorter sum does not repay the setting up
_STRETCH = 128  # the summands that are stepped from one fresh value; it keeps their common denominator short
_STRETCH_BITS = 2**29  # 64 MB
_LINE_STEPS = 8  # for setting up one line of a ratio


class SteppedSum:
    """The sum of a loop. Where it cannot step, it turns to `afresh`, which sums over any indices in the literal way."""

    def __init__(
        self,
        loop: Loop,
        compile: Callable[[Formula], Compiled],
        afresh: Callable[[Scope, Sequence[int]], Value],
        budget: Budget,
    ) -> None:
        self._index, self._compile, self._afresh, self._budget = loop.index, compile, afresh, budget
        self._split = split(loop.body, loop.index)

    # The parts are compiled when they are first needed, or else each level of nested sums would double the work.
    @cached_property
    def _pieces(self) -> list[tuple[str, list[Compiled], list[Compiled]]]:
        return [
            (function, [*map(self._paid, arguments)], [*map(self._paid, exponents)])
            for function, arguments, exponents in self._split.pieces
        ]

    @cached_property
    def _head(self) -> Compiled | None:
        return self._split.head and self._paid(self._split.head)

    @cached_property
    def _rest(self) -> Compiled | None:
        return self._split.rest and self._paid(self._split.rest)

    def _paid(self, formula: Formula) -> Compiled:
        compute, steps, spend = self._compile(formula), weight(formula), self._budget.spend

        def paid(scope: Scope) -> Value:
            spend(steps)
            return compute(scope)

        return paid

    def __call__(self, scope: Scope, indices: range) -> Value:
        ratio = self._ratio(scope, indices.start) if self._split.pieces and len(indices) >= _SHORTEST else None
        if ratio is None:
            return self._afresh(scope, indices)
        count = len(indices)
        cuts = {*range(0, count, _STRETCH), *(zero + 1 for zero in ratio.zeros() if 0 <= zero < count), count}
        total = ZERO
        for begin, end in self._budget.paced(list(pairwise(sorted(cuts))), _LINE_STEPS):
            total = add(self._budget, total, self._stretch(scope, indices[begin:end], ratio, begin))
        return total

    def _ratio(self, scope: Scope, low: int) -> Ratio | None:
        first, second = {**scope, self._index: mpz(low)}, {**scope, self._index: mpz(low + 1)}
        ratio = Ratio(self._budget)
        for function, arguments, exponents in self._pieces:
            powers = [exponent(first) for exponent in exponents]
            if any(type(power) is not mpz for power in powers):
                return None
            at_first, at_second = [each(first) for each in arguments], [each(second) for each in arguments]
            if not ratio.include(function, at_first, at_second, int(prod(powers))):
                return None
        self._budget.spend(_LINE_STEPS * len(ratio.lines))
        return ratio

    def _stretch(self, scope: Scope, indices: range, ratio: Ratio, begin: int) -> Value:
        """The sum over indices between which the ratio has no zero or pole. `begin` is the ratio's j at the first."""
        budget, count = self._budget, len(indices)
        inner = {**scope, self._index: mpz(indices.start)}
        head = self._head and self._head(inner)
        if not is_rational(head):
            return self._afresh(scope, indices)
        ratio_bits = ratio.bits(begin + count)
        bits = size(head) + count * ratio_bits
        if bits * count > _STRETCH_BITS:
            return self._afresh(scope, indices)
        budget.spend(count * (len(ratio.lines) // 4 + product_steps(bits, ratio_bits)))
        heads, denominator = _stepped(head, *ratio.values(begin, begin + count - 1))
        if self._rest is None:
            return divide(budget, sum(heads), denominator)
        total = ZERO
        for index, value in zip(indices, heads, strict=True):
            inner[self._index] = mpz(index)
            total = add(budget, total, multiply(budget, value, self._rest(inner)))
        return divide(budget, total, denominator)


def _stepped(first: Number, above: list[int], below: list[int]) -> tuple[list[Number], Number]:
    """The values first, first*above[0]/below[0], ... as integers over one denominator, so that no step needs a gcd.

    >>> values, denominator = _stepped(mpz(1), [1, 1, 1], [1, 2, 3])
    >>> [int(value) for value in values], int(denominator)
    ([6, 6, 3, 1], 6)
    """
    value = first.numerator
    values = [value]
    for up, down in zip(above, below, strict=True):
        value, rest = divmod(value * up, down)
        if rest:
            common = prod(below, start=mpz(1))
            return _stepped(first.numerator * common, above, below)[0], first.denominator * common
        values.append(value)
    return values, first.denominator
