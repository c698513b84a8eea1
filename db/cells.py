"""Queries that read many cells, and the records of the builds that made them."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import inf
from typing import Any

from . import compiled
from .queries import Queries
from .records import Box, Failure, StoredCell, StoredRun


class Cells(Queries):
    """The stored grid as a whole."""

    def failures(self) -> list[Failure]:
        """Return the cells that builds have left out."""
        return list(map(Failure._make, self._run(compiled.FAILURES)))

    def beginnings(self, length: int) -> Iterator[tuple[StoredCell, bytes]]:
        """Stream every cell, with so many bytes of its fingerprint."""
        return ((StoredCell.from_row(row), row[-1]) for row in self._run(compiled.BEGINNINGS, length=length))

    def within(self, box: Box, needles: Sequence[bytes] = ()) -> Iterator[StoredCell]:
        """Stream the cells in the box, by family, k and q, whose fingerprint holds each needle.

        A few more may come, such as those that lack a parameter, so callers filter exactly.
        """
        bounds = _bounds("k", box.k) | _bounds("q", box.q)
        families = list(box.families) if box.families else None
        if needles:
            first, *others = (f"*{needle.decode()}*" for needle in sorted(needles, key=len, reverse=True))
            rows = self._run(compiled.CELLS_THAT_FIT, families=families, pattern=first, patterns=others, **bounds)
        else:
            rows = self._run(compiled.CELLS_IN_BOX, families=families or list(self.counts()), **bounds)
        return map(StoredCell.from_row, rows)

    def unmatched(self) -> list[StoredCell]:
        """Return the cells that have not been matched against the present catalogue."""
        return list(map(StoredCell.from_row, self._run(compiled.UNMATCHED)))

    def totals(self) -> tuple[int, int]:
        """Count the cells, and their terms."""
        return self._run(compiled.TOTALS).fetchone()

    def counts(self) -> dict[str, int]:
        """Count the cells of each family."""
        return dict(self._run(compiled.CELL_COUNTS))

    def axes(self, family: str) -> tuple[list[Fraction], list[Fraction]]:
        """Return the values of k and of q that occur in a family, ascending."""
        ks = sorted(Fraction(k) for (k,) in self._run(compiled.K_VALUES, family=family))
        qs = sorted(Fraction(*q) for q in self._run(compiled.Q_VALUES, family=family))
        return ks, qs

    def runs(self) -> list[StoredRun]:
        """Return every build, repair and merge, oldest first."""
        return list(map(StoredRun._make, self._run(compiled.ALL_RUNS)))


def _bounds(name: str, bounds: tuple[Fraction, Fraction] | None) -> dict[str, Any]:
    """Widen the bounds a little, so that rounding loses no cell."""
    least, greatest = map(float, bounds or (-inf, inf))
    return {f"least_{name}": least - abs(least) * 1e-9, f"greatest_{name}": greatest + abs(greatest) * 1e-9}
