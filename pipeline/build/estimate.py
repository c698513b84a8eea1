"""How large and long a build will be, by arithmetic and without listing its cells.

Each range is cut into a few stretches. The cell in the middle of a block of the grid then stands for the whole block.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from ...db.records import StoredCell
from ..families.family import Family
from ..families.grid import Grid
from ..families.ranges import Range, Value, plainest
from .plan import BYTES_PER_SECOND, Wanted, cell_cost

_PARTS = 32  # sizes grow about like k^2, for which the middles of so many parts are off by less than 0.1%
_START_SECONDS = 0.4  # the imports, and starting the workers


class Estimate(NamedTuple):
    """What a build would compute and store. The number of cells is exact, and the rest is rough."""

    cells: int
    bytes: int
    seconds: float
    largest_cell: int
    """In bytes."""
    longest_term: int
    """In digits."""


class _Axis:
    """The values of one parameter, in parts of about equal length. Without a range it has the one value None."""

    def __init__(self, values: Range | None) -> None:
        self.size = values.size if values else 1
        self.parts = range(min(self.size, _PARTS))
        self._stretches = values.stretches if values else ()

    def length(self, part: int) -> int:
        """Count the values in a part."""
        return self._start(part + 1) - self._start(part)

    def middle(self, part: int) -> Fraction | None:
        """Return the value that stands for a part."""
        position = self._start(part) + self.length(part) // 2
        for first, last in self._stretches:
            if position <= last - first:
                return first + position
            position -= int(last - first) + 1
        return None

    def part_of(self, value: Value | None) -> int:
        """Return the part that holds the value."""
        if value is None:
            return 0
        position = 0
        for first, last in self._stretches:
            if first <= value <= last and (value - first).denominator == 1:
                return (position + int(value - first)) * len(self.parts) // self.size
            position += int(last - first) + 1
        return 0

    def _start(self, part: int) -> int:
        return -(-part * self.size // len(self.parts))


class _Block(NamedTuple):
    """So many cells that are about like the one at `wanted.k` and `q`, in columns of this height."""

    cells: int
    q: Fraction | None
    wanted: Wanted
    height: int


def estimate(grid: Grid, terms: int, stored: Iterable[StoredCell], jobs: int) -> Estimate:
    """Estimate a build of the grid, of which the database already has the cells in `stored`."""
    by_family: defaultdict[str, list[StoredCell]] = defaultdict(list)
    for cell in stored:
        by_family[cell.family].append(cell)
    cells = size = work = largest = longest = 0
    for family in grid.families:
        for block in _blocks(grid, family, terms, by_family[family.name]):
            sizes = family.sizes(block.q)
            cell_size, cell_work = cell_cost(sizes, block.wanted, block.height)
            cells += block.cells
            size += block.cells * cell_size
            work += block.cells * cell_work
            largest = max(largest, cell_size)
            longest = max(longest, int(sizes.term(block.wanted.k, terms - 1)))
    seconds = _START_SECONDS + work / max(1, min(jobs, cells)) / BYTES_PER_SECOND
    return Estimate(cells, size, seconds, largest, longest)


def _blocks(grid: Grid, family: Family, terms: int, stored: list[StoredCell]) -> Iterator[_Block]:
    """Gather the cells of the family that have too few terms into blocks."""
    window = grid.window(family)
    ks, qs = _Axis(window.k), _Axis(window.q)
    k_parts = {k: ks.part_of(k) for k in {cell.k for cell in stored}}
    q_parts = {q: qs.part_of(q) for q in {cell.q for cell in stored}}
    lengths: defaultdict[tuple[int, int], Counter[int]] = defaultdict(Counter)
    for cell in stored:
        lengths[k_parts[cell.k], q_parts[cell.q]][cell.term_count] += 1
    for i, j in product(ks.parts, qs.parts):
        k, q, height = ks.middle(i), qs.middle(j), ks.size
        if window.diagonal is not None:
            q, height = window.diagonal_q(k), 1
        by_length = lengths[i, j]
        by_length[0] += ks.length(i) * qs.length(j) - by_length.total()
        for length, cells in by_length.items():
            if cells and length < terms:
                yield _Block(cells, q, Wanted(k and plainest(k), length, terms), height)
