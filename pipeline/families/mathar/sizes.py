"""Rough sizes in decimal text, for planning and for refusing. No digit of any result depends on them."""

from fractions import Fraction
from functools import lru_cache
from math import lgamma, log, log10

from ..ranges import Value
from .steps import STEPS

# Fitted to timings, in the unit of work of a build: the time that it takes to store one byte.
_WORK_PER_SUMMAND = 30
_SUMMAND_BYTES_PER_WORK = 80
_ADDITIONS_PER_WRITING = 20


class ColumnSizes:
    """Estimates for the cells of one family and one q."""

    def __init__(self, family: str, q: Fraction) -> None:
        root = STEPS[family].root(q)
        self._growth = log10(abs(root.numerator) * root.denominator) if root else 0.0
        # Apart from the power of the root, term n is about C(k + slope*n, k).
        self._slope = float(q) * (0.6 if self._growth else 1.0)
        self._cleared = 3 * log10(q.denominator)
        # A plan asks several times about each cell.
        self.terms, self.gf = lru_cache(maxsize=2)(self._terms), lru_cache(maxsize=1)(self._gf)

    def term(self, k: Value | None, position: float) -> float:
        top, size = self._slope * position, int(k or 0)
        rising = size * log(top) if top > 1e9 else lgamma(size + top + 1) - lgamma(top + 1)
        return 2 + position * self._growth + (rising - lgamma(size + 1)) / log(10) + size * self._cleared

    def _terms(self, k: Value | None, start: int, stop: int) -> int:
        """This integrates by the two-point Gauss rule, whose points lie at 1/2 -+ 1/sqrt(12) of the way."""
        count = stop - start
        return int(count * (self.term(k, start + 0.21 * count) + self.term(k, start + 0.79 * count)) / 2)

    def _gf(self, k: Value | None) -> int:
        size = int(k or 0)
        return int((size + 1) * self.term(k, size / 2)) if self._slope else 2

    def start_work(self, k: Value | None) -> int:
        """The first k+1 terms take about k^2/2 summands, each with a fixed cost and one for its length."""
        size = int(k or 0)
        return _WORK_PER_SUMMAND * size * size // 2 + size * self.gf(k) // _SUMMAND_BYTES_PER_WORK

    def column_work(self, k: Value | None, stop: int) -> int:
        return self.gf(k) + self.terms(k, 0, stop)

    def piece_work(self, k: Value | None, start: int, stop: int) -> int:
        """Each term takes k additions in a table of differences, besides being written."""
        return self.terms(k, start, stop) * (1 + int(k or 0) // _ADDITIONS_PER_WRITING)


@lru_cache(maxsize=64)
def column_sizes(family: str, q: Fraction) -> ColumnSizes:
    """Every cell of a column gets the same object."""
    return ColumnSizes(family, q)
