"""The deletion of a selection of cells. Families, assignments and the catalogue stay."""

from collections import Counter
from typing import NamedTuple

from ...db.store import Tables
from ..families.grid import Grid
from ..families.known import Families
from ..families.labels import parse_label
from ..families.selection import stored_in


class Deletion(NamedTuple):
    """What a selection holds: the labels of its stored cells and of its failures, and the cells of each family."""

    cells: list[str]
    failures: list[str]
    counts: Counter[str]


def deletion_of(tables: Tables, grid: Grid) -> Deletion:
    """Find what deleting the selection would remove."""
    found = Deletion([], [], Counter())
    for stored in stored_in(tables, grid):
        found.cells.append(stored.label)
        found.counts[stored.family] += 1
    families = Families(tables.lookups.families)
    for failure in tables.cells.failures():
        cell = parse_label(failure.label, families).cell
        if grid.holds(cell):
            found.failures.append(failure.label)
    return found


def delete(tables: Tables, deletion: Deletion) -> None:
    """Remove just those labels, so that a cell which was built after the user agreed is kept."""
    labels = [*deletion.cells, *deletion.failures]
    tables.links.remove_matches(labels)
    tables.cell_writer.forget_failures(labels)
    tables.cell_writer.remove(labels)
