"""Rough sizes and costs of cells, for planning and for refusing. No digit of any result depends on them."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from math import log2
from typing import NamedTuple, Protocol

from ..formula.budget import Budget
from ..formula.definition import Definition
from ..formula.errors import NoValue, TooMuchWork
from ..formula.terms import terms
from ..formula.written_recurrence import written_recurrence
from .ranges import Value

_SAMPLE_TERMS = 32
_STEEP_SAMPLE_TERMS = 128
_STEEP_EXPONENT = 2.3  # the lengths of n!^n, which are the longest that are common, grow a little faster than n^2
_SHARED_EXPONENT = 1.8  # from here on, the growth itself may depend on a parameter, as in 2^(n^k)
_LONG_BITS = 200
_ENOUGH_BITS = 200_000
_MOST_DOUBLINGS = 60  # past every limit and every disk, and well within a float
_SAMPLE_STEPS = 200_000  # about 40 ms
_WORK_PER_STEP = 10  # a step takes about as long as storing this many bytes
_CELL_WORK = 20_000  # putting in k and q, and compiling the formula
_CHEAP_DIGITS = 1_000
_DECIMAL_EXPONENT = 0.3  # GMP writes a longer number in decimal in a time of about digits^1.3
_MOST_SAMPLES = 4_096


class Sizes(Protocol):
    """Estimates for the cells of one family and one q. Terms are counted by position, and work in bytes stored."""

    def term(self, k: Value | None, position: float) -> float:
        """The length of one term."""
        ...

    def terms(self, k: Value | None, start: int, stop: int) -> int: ...

    def gf(self, k: Value | None) -> int: ...

    def start_work(self, k: Value | None) -> int:
        """What it costs to begin a column at this k."""
        ...

    def column_work(self, k: Value | None, stop: int) -> int:
        """What the cell's first terms cost, next to its neighbour in the column."""
        ...

    def piece_work(self, k: Value | None, start: int, stop: int) -> int:
        """What a piece of one long cell costs."""
        ...


class _Sampled(Protocol):
    """This is all that sampling needs of a family."""

    def definition_at(self, k: Value | None, q: Fraction | None) -> Definition: ...


class _Sample(NamedTuple):
    """The first `length` terms took `steps`, and the last of them had `digits` digits.

    Later lengths grow like (position + 1/2)^exponent or, if there is a `rate`, like 2^(rate * position).
    """

    length: int
    steps: int
    digits: float
    exponent: float
    rate: float = 0

    def digits_at(self, position: float) -> float:
        if self.rate:
            doublings = self.rate * (position + 1 - self.length)
        else:
            doublings = self.exponent * log2((position + 0.5) / (self.length - 0.5))
        return self.digits * 2 ** min(doublings, _MOST_DOUBLINGS)

    def digits_before(self, stop: int) -> float:
        """Return the digits of the first `stop` terms together, by a geometric series or by an integral."""
        if self.rate:
            return self.digits_at(stop - 1) / (1 - 2**-self.rate)
        return self.digits_at(stop - 0.5) * stop / (self.exponent + 1) if stop else 0


_samples: dict[tuple[_Sampled, int, int], _Sample] = {}


class SampledSizes:
    """Scale up from the first terms. Unless they grow steeply, cells with parameters of one length share a sample."""

    def __init__(self, family: _Sampled, q: Fraction | None) -> None:
        self._family, self._q = family, q
        self._shared: dict[int, _Sample] = {}

    def _sample(self, k: Value | None) -> _Sample:
        length = _length(k)
        if length not in self._shared:
            key = self._family, length, _length(self._q)
            if key not in _samples:
                if len(_samples) == _MOST_SAMPLES:
                    _samples.clear()
                _samples[key] = _sampled(self._family, k, self._q)
            self._shared[length] = _samples[key]
        if self._shared[length].exponent > _SHARED_EXPONENT:
            return _sampled(self._family, k, self._q)
        return self._shared[length]

    def term(self, k: Value | None, position: float) -> float:
        return 2 + self._sample(k).digits_at(position)

    def terms(self, k: Value | None, start: int, stop: int) -> int:
        return _costs(self._sample(k), start, stop)[0]

    def gf(self, k: Value | None) -> int:
        return 0

    def start_work(self, k: Value | None) -> int:
        return 0

    def column_work(self, k: Value | None, stop: int) -> int:
        return self.piece_work(k, 0, stop)

    def piece_work(self, k: Value | None, start: int, stop: int) -> int:
        return _costs(self._sample(k), start, stop)[1]


@lru_cache(maxsize=_MOST_SAMPLES)
def _costs(sample: _Sample, start: int, stop: int) -> tuple[int, int]:
    """The bytes and the work of these terms."""
    size = int(2 * (stop - start) + sample.digits_before(stop) - sample.digits_before(start))
    # Beyond the sample, a term is taken to cost in proportion to its position, until a proof takes over.
    scale = min((stop**2 - start**2) / sample.length**2, 100 * (stop - start) / sample.length)
    work_per_digit = max(1, (2 + sample.digits_at(stop)) / _CHEAP_DIGITS) ** _DECIMAL_EXPONENT
    return size, _CELL_WORK + int(work_per_digit * size + _WORK_PER_STEP * sample.steps * scale)


def _length(value: Value | None) -> int:
    return (value.numerator * value.denominator).bit_length() if value else 0


@lru_cache(maxsize=_MOST_SAMPLES)
def _sampled(family: _Sampled, k: Value | None, q: Fraction | None) -> _Sample:
    """Measure the first terms, and more of them while they grow steeply."""
    budget, bits = Budget(_SAMPLE_STEPS), [1]  # bits[i] is the longest of the first i terms
    definition = family.definition_at(k, q)
    with suppress(NoValue, TooMuchWork):
        for term in islice(terms(definition, budget=budget), _STEEP_SAMPLE_TERMS):
            bits.append(max(bits[-1], term.p.bit_length() + term.q.bit_length() - 1))
            is_gentle = bits[-1] < 2**_STEEP_EXPONENT * bits[len(bits) // 2]
            if bits[-1] > _ENOUGH_BITS or (len(bits) > _SAMPLE_TERMS and is_gentle):
                break
    length, steps = len(bits) - 1, 0 if written_recurrence(definition) else budget.spent
    digits = bits[-1] / log2(10)
    if length < 4:
        return _Sample(max(length, 1), steps, digits, exponent=1)
    half, late = length // 2, 3 * length // 4
    exponent = log2(bits[length] / bits[half]) / log2((length - 0.5) / (half - 0.5))
    rate = log2(bits[late] / bits[half]) / (late - half)
    last_rate = log2(bits[length] / bits[late]) / (length - late)
    # One jump in length says nothing of the next, so steep growth is believed only if it is steady.
    if bits[-1] < _LONG_BITS or not last_rate / 3 < rate < 3 * last_rate:
        return _Sample(length, steps, digits, min(exponent, 2))
    # From one quarter to the next, the rate of a power falls to about 0.7 of what it was. A geometric rate stays.
    is_geometric = exponent > _STEEP_EXPONENT and last_rate > 0.85 * rate
    return _Sample(length, steps, digits, exponent, last_rate if is_geometric else 0)
