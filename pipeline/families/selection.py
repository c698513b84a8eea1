"""The stored cells that a selection holds."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...db.records import Box, StoredCell
from .grid import Grid

if TYPE_CHECKING:
    from ...db.store import Tables


def box_around(grid: Grid) -> Box:
    families = None if grid.named is None else tuple(family.name for family in grid.named)
    return Box(families, grid.k and grid.k.bounds, grid.q and grid.q.bounds)


def stored_in(tables: Tables, grid: Grid) -> Iterator[StoredCell]:
    """Stream them in the order of family, k and q."""
    return (cell for cell in tables.cells.within(box_around(grid)) if grid.holds(cell.family, cell.k, cell.q))
