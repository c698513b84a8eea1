"""Sum_{d|n} f(d)*g(n/d), for a run of consecutive n. A sieve gives a block of these sums without any factoring."""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import cached_property
from itertools import repeat
from math import isqrt

from ...maths.gmp import Number, mpz
from .. import values
from ..algebra import ONE
from ..errors import NoValue, TooMuchWork
from ..rationals import ZERO, is_rational
from ..tree import DivisorLoop, Formula, Name, free_names
from ..values import Compiled, Scope, Value
from . import row
from .pivots import cofactor, grouped_factors, in_terms_of, pivot_of
from .row import LoopRow, RowRefused
from .row_compiler import RowCompiler, Rows, Scalars

_SHORTEST_RUN = 8  # after so many consecutive n, more are likely to follow
_LONGEST_BLOCK = 256
_HEAD_START = 4  # f and g are needed from 1 on, which only pays if the run began early
_HELD_BITS = 2 * row.ROW_BITS


class DirichletSum:
    """It turns to `singly` for a loop of another shape, for a lone n, and for good once anything goes wrong."""

    def __init__(self, loop: DivisorLoop, scalars: Scalars, singly: Callable[[Scope, Value], Value]) -> None:
        self._loop, self._scalars, self._singly, self._budget = loop, scalars, singly, scalars.budget
        self._is_refused = loop.operation != "sum" or loop.index in free_names(loop.number)
        self._run = range(0)
        self._sums: dict[int, Number] = {}
        self._known = [LoopRow([ZERO], 0), LoopRow([ZERO], 0)]
        """f and g, by their argument."""

    def __call__(self, scope: Scope, n: Value) -> Value:
        if self._is_refused or type(n) is not mpz or not all(map(is_rational, scope.values())):
            return self._singly(scope, n)
        try:
            if n not in self._sums and self._goes_on(int(n)):
                self._sieve(self._run[-1], self._run[-1] + min(len(self._run), _LONGEST_BLOCK))
            if n in self._sums:
                self._budget.spend(2)
                outside = self._parts[0]
                return values.multiply(self._budget, outside(scope), self._sums[n]) if outside else self._sums[n]
        except (NoValue, TooMuchWork, RowRefused):
            self._is_refused, self._known, self._sums = True, [], {}
        return self._singly(scope, n)

    def _goes_on(self, n: int) -> bool:
        self._run = range(self._run.start if n == self._run.stop else n, n + 1)
        return self._run.start > 0 and len(self._run) >= max(_SHORTEST_RUN, n // _HEAD_START)

    @cached_property
    def _parts(self) -> tuple[Compiled | None, list[Rows]]:
        """What is free of d, and f and g."""
        loop = self._loop
        outside, factors = grouped_factors(loop)
        by_pivot: dict[Formula, Formula] = {Name(loop.index): ONE, cofactor(loop): ONE}
        for factor in factors:
            pivot = pivot_of(factor, loop)
            if pivot not in by_pivot:
                raise RowRefused
            by_pivot[pivot] = in_terms_of(factor, pivot, loop.index)
        compiler = RowCompiler(loop, self._scalars, tabulates=False)
        return outside and compiler.paid(outside), [*map(compiler.compile, by_pivot.values())]

    def _sieve(self, start: int, stop: int) -> None:
        """Each pair d*e = n has a member up to the root of n, and the other members of its pairs make a slice."""
        for place, rows in enumerate(self._parts[1]):
            known = self._known[place]
            for first in range(len(known.numbers), stop, _LONGEST_BLOCK):
                known = known.joined(rows({}, range(first, min(first + _LONGEST_BLOCK, stop))))
                if known.held_bits() > _HELD_BITS:
                    raise RowRefused
            self._known[place] = known
        f, g = self._known
        if not (f.is_whole and g.is_whole):
            raise RowRefused
        sums = [ZERO] * (stop - start)
        for d in range(1, isqrt(stop - 1) + 1):
            for short, long, least in ((f, g, d), (g, f, d + 1)):
                first = max(least, -(-start // d))
                others, places = long.numbers[first : (stop - 1) // d + 1], slice(first * d - start, None, d)
                row.pay(self._budget, len(others), long.bits + short.bits, short.numbers[d].bit_length())
                sums[places] = map(operator.add, sums[places], map(operator.mul, others, repeat(short.numbers[d])))
        self._sums, self._run = dict(enumerate(sums, start)), range(self._run.start, stop)
