"""The stored cells that a selection holds."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...db.records import Box, StoredCell
from .grid import Grid, Window
from .known import Families

if TYPE_CHECKING:
    from ...db.store import Tables


def box_around(grid: Grid, known: Families) -> Box:
    """A place is bounded only if all the selected families have the same range there."""
    windows = _windows(grid, known).values()
    ks, qs = {each.k and each.k.bounds for each in windows}, {each.q and each.q.bounds for each in windows}
    families = None if grid.named is None else tuple(family.name for family in grid.named)
    return Box(families, ks.pop() if len(ks) == 1 else None, qs.pop() if len(qs) == 1 else None)


def stored_in(tables: Tables, grid: Grid) -> Iterator[StoredCell]:
    """Stream them in the order of family, k and q."""
    known = Families(tables.lookups.families)
    cells = tables.cells.within(box_around(grid, known))
    if not grid.ranges:  # so that `verify` also sees the cells of a family that is lost
        return cells
    windows = _windows(grid, known)
    return (cell for cell in cells if cell.family in windows and windows[cell.family].holds(cell.k, cell.q))


def _windows(grid: Grid, known: Families) -> dict[str, Window]:
    return {family.name: grid.window(family) for family in grid.named or known.all if grid.selects(family)}
