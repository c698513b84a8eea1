"""A function of the notation at a whole row of arguments, by the quickest way that its record offers."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from ...maths import gmp
from ...maths.gmp import Number, mpz
from ..budget import WORD, Budget, product_steps
from ..functions import Function
from ..functions.record import always
from ..rationals import GCD_PRODUCTS, ONE, ZERO, lowest, size
from ..values import Value
from . import row
from .ratios import Ratio
from .remembered import remembered
from .row import LoopRow

_CALL_STEPS = 6


class LinearRun(NamedTuple):
    """The integers first, first + step, ..., where the step may be 0."""

    first: int
    step: int

    def at(self, place: int) -> Number:
        return mpz(self.first + self.step * place)

    def integers(self, count: int) -> Sequence[int]:
        return range(self.first, self.first + self.step * count, self.step) if self.step else [self.first] * count


def remembering(function: Function) -> Callable[..., Value]:
    """`Function.at`, which for a function of short integers computes each dear value once in a process."""
    if function.is_whole is not always or any(argument.kind != "integer" for argument in function.domain):
        return function.at

    def at(budget: Budget, *point: Value) -> Value:
        for each in point:
            if type(each) is not mpz or each.bit_length() >= WORD:
                return function.at(budget, *point)
        return remembered((function.name, point), budget, partial(function.at, budget, *point), size)

    return at


class FunctionRows:
    """It serves one call in one loop, and keeps the last row of a triangle, from which the next is made."""

    def __init__(self, function: Function, budget: Budget) -> None:
        self._function, self._budget = function, budget
        self._triangle = 0, LoopRow([ONE], 1)

    def at(self, arguments: Sequence[LoopRow]) -> LoopRow:
        """The function of any rows."""
        if self._function.of_integers and all(argument.is_whole for argument in arguments):
            bits, numbers = max(argument.bits for argument in arguments), [each.numbers for each in arguments]
            row.pay(self._budget, len(numbers[0]), bits, None, 1 if len(numbers) == 1 else GCD_PRODUCTS // 4)
            return LoopRow([*map(self._function.of_integers, *numbers)], bits)
        points = self._budget.paced(list(zip(*(argument.numbers for argument in arguments))), _CALL_STEPS)
        return LoopRow.of(self._function.at(self._budget, *point) for point in points)

    def along(self, arguments: tuple[LinearRun, ...], count: int) -> LoopRow:
        """The function of arguments that are linear in the index."""
        if self._function.next_row and not arguments[0].step:
            n, reached = arguments[0].first, self._triangle[0]
            steps = n - reached if n >= reached else n
            # Singly, a value costs a few steps if it has a ratio, and else about as much as a row of its length.
            if n >= 0 and steps * n <= 8 * count * (1 if self._function.factorials else count):
                return self._of_triangle(n, arguments[1].integers(count))
        key = self._function.name, self._function.value, arguments, count
        return remembered(key, self._budget, lambda: LoopRow.of(self._stepped(arguments, count)), LoopRow.held_bits)

    def _of_triangle(self, n: int, columns: Sequence[int]) -> LoopRow:
        reached, last = self._triangle if self._triangle[0] <= n else (0, LoopRow([ONE], 1))
        for m in range(reached + 1, n + 1):
            last = remembered((self._function.name, m), self._budget, partial(self._after, last), LoopRow.held_bits)
        self._triangle = n, last
        numbers = last.numbers
        if columns == range(n + 1):
            return last
        row.pay(self._budget, len(columns), 0)
        return LoopRow([numbers[column] if 0 <= column <= n else ZERO for column in columns], last.bits)

    def _after(self, last: LoopRow) -> LoopRow:
        assert self._function.next_row
        row.pay(self._budget, len(last.numbers), last.bits + WORD, WORD, 2)
        numbers = self._function.next_row(last.numbers)
        return LoopRow(numbers, max(number.bit_length() for number in numbers))

    def _stepped(self, arguments: tuple[LinearRun, ...], count: int) -> Iterator[Number]:
        """Each value from the one before it where the record gives their ratio, and afresh after a zero or a pole."""
        function, budget, ratio = self._function, self._budget, Ratio(self._budget)
        first, second = ([argument.at(place) for argument in arguments] for place in (0, 1))
        cuts: Sequence[int] = range(count + 1)
        if function.factorials and ratio.include(function.name, first, second, 1):
            cuts = sorted({0, *(zero + 1 for zero in ratio.zeros() if 0 <= zero < count), count})
        for begin, end in budget.paced(list(pairwise(cuts)), _CALL_STEPS):
            value = function.at(budget, *(argument.at(begin) for argument in arguments))
            yield value
            if end - begin > 1:
                for above, below in zip(*ratio.values(begin, end - 1), strict=True):
                    budget.spend(4 + 2 * product_steps(size(value), WORD))
                    value = lowest(gmp.quotient(value * above, below))
                    yield value
