"""Sums and products of numbers that are taken over whole rows, and that build on their own last run."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from functools import cached_property, partial, reduce
from math import prod
from typing import Any

from ...maths import gmp
from ...maths.gmp import Number
from .. import values
from ..budget import WORD, product_steps
from ..errors import NoValue, TooMuchWork
from ..rationals import ONE, ZERO, is_rational
from ..tree import DivisorLoop, Invert, Loop, free_names, walk
from ..values import Compiled, Scope, Value
from . import row
from .pivots import grouped_factors
from .ratios import split
from .row import CommonDenominator, LoopRow, RowRefused
from .row_compiler import Indices, RowCompiler, Rows, Scalars

_LONGEST = 2**16
_LONGEST_UNSTEPPED = 256  # in a longer hypergeometric sum, stepping by short ratios beats multiplying long factors


class RowLoop:
    """Where rows do not serve, or anything goes wrong, it turns to `singly`. So every error is that of `singly`."""

    def __init__(self, loop: Loop | DivisorLoop, scalars: Scalars, singly: Callable[[Scope, Any], Value]) -> None:
        self._loop, self._scalars, self._singly, self._budget = loop, scalars, singly, scalars.budget
        self._is_sum = loop.operation == "sum"
        self._is_refused = False
        self._last: tuple[range, Number] = range(0), ZERO

    def __call__(self, scope: Scope, indices: Indices) -> Value:
        if len(indices) < 2 or not all(map(is_rational, scope.values())):
            return self._singly(scope, indices)
        if isinstance(indices, range) and self._is_running:
            return self._continued(scope, indices)
        if len(indices) <= self._longest and not self._is_refused:
            try:
                return self._total(scope, indices) if self._is_sum else self._product(scope, indices)
            except (NoValue, TooMuchWork, RowRefused):
                self._is_refused = True
                vars(self).pop("_factors", None)  # with all that they keep
        return self._singly(scope, indices)

    @cached_property
    def _is_running(self) -> bool:
        """Whether the body depends on the index alone."""
        return free_names(self._loop.body) <= {self._loop.index}

    def _continued(self, scope: Scope, indices: range) -> Value:
        """The last result, and the members that have been added since."""
        before, value = self._last
        if before and before.start == indices.start and before.stop <= indices.stop:
            combine = values.add if self._is_sum else values.multiply
            value = combine(self._budget, value, self._singly(scope, indices[len(before) :]))
        else:
            value = self._singly(scope, indices)
        if is_rational(value):
            self._last = indices, value
        return value

    @cached_property
    def _longest(self) -> int:
        body = self._loop.body
        if not (self._is_sum and isinstance(self._loop, Loop)) or split(body, self._loop.index).rest:
            return _LONGEST
        return 0 if any(isinstance(node, Invert) for node in walk(body)) else _LONGEST_UNSTEPPED

    # The parts are compiled when they are first needed, or else each level of nested sums would double the work.
    @cached_property
    def _factors(self) -> tuple[Compiled | None, list[tuple[Rows, CommonDenominator]]]:
        """The part of a summand that is free of the index, and the rows whose product is the rest."""
        compiler = RowCompiler(self._loop, self._scalars)
        outside, factors = grouped_factors(self._loop) if self._is_sum else (None, [self._loop.body])
        rows = [(compiler.compile(factor), CommonDenominator(self._budget)) for factor in factors]
        return outside and compiler.paid(outside), rows

    def _total(self, scope: Scope, indices: Indices) -> Value:
        (outside, factors), budget = self._factors, self._budget
        rows: list[LoopRow] = []
        denominator = ONE
        for factor, clearing in factors:
            if len(rows) == 2:
                rows = [row.multiply(budget, *rows)]
            found, common = clearing.cleared(factor(scope, indices))
            if common != 1:
                denominator = values.multiply(budget, denominator, common)
            rows.append(found)
        total = self._dot(*rows)
        if outside:
            total = values.multiply(budget, row.constant(outside(scope), 1).numbers[0], total)
        return total if denominator == 1 else values.divide(budget, total, denominator)

    def _dot(self, left: LoopRow, right: LoopRow | None = None) -> Number:
        budget, count = self._budget, len(left.numbers)
        if right and left.is_whole and right.is_whole:
            row.pay(budget, count, left.bits + right.bits + WORD, min(left.bits, right.bits))
            budget.spend(count // 2)
            return _dot(left.numbers, right.numbers)
        summands = row.multiply(budget, left, right) if right else left
        if not summands.is_whole:
            return reduce(partial(values.add, budget), budget.paced(summands.numbers, 2))
        row.pay(budget, count, summands.bits, WORD)
        return sum(summands.numbers, ZERO)

    def _product(self, scope: Scope, indices: Indices) -> Value:
        _, [(body, _)] = self._factors
        factors, budget = body(scope, indices), self._budget
        if not factors.is_whole or len(indices) * factors.bits > row.ROW_BITS:
            return reduce(partial(values.multiply, budget), budget.paced(factors.numbers, 2))
        budget.spend(len(indices) * product_steps(len(indices) * factors.bits, factors.bits) // 4)
        return prod(factors.numbers)


def _dot(left: Sequence[Number], right: Sequence[Number]) -> Number:
    """A row that reads the same backwards, as the binomials do, needs only half of the products."""
    if left[0] != left[-1] or left != left[::-1]:
        return gmp.dot(left, right)
    half, has_middle = divmod(len(left), 2)
    middle = left[half] * right[half] if has_middle else ZERO
    return middle + gmp.dot(left[:half], map(operator.add, right, reversed(right)))
