"""The matches that are worth putting to the user, since each is very likely its cell, though nothing proves it."""

from collections.abc import Collection
from typing import NamedTuple

from ..families.cell import Cell
from ..families.grid import Grid
from ..families.twins import compare
from .assignments import confirming_command
from .links import Link
from .matches import Listed
from .named_formulas import DEAD_NAME, name_status
from .registry import Registry

_MOST_RIVALS = 3


class StrongMatch(NamedTuple):
    link: Link
    name: str
    doubt: str
    """Why its terms alone cannot settle it, if that is so. It is then never confirmed along with all the others."""


def strong_matches(registry: Registry, grid: Grid, only: Collection[str] = ()) -> list[StrongMatch]:
    """The best matches of the stored cells that have no certain link, or with `only`, those to these entries."""
    found: list[StrongMatch] = []
    for cell, stored in registry.stored_cells(grid):
        links = registry.links(cell, stored)
        if not links or links[0].is_certain or cell in registry.claimed:
            continue
        wanted = [link for link in links if link.anumber in only] if only else links
        best = _best(wanted, registry)
        for link, name in best:
            rivals = [other.anumber for other, _ in best if other != link]
            rivals += _look_alikes(cell, link, registry)
            doubt = f"the terms fit {', '.join(rivals[:_MOST_RIVALS])} just as well" if rivals else ""
            found.append(StrongMatch(link, name, doubt))
    return found


def _best(links: list[Link], registry: Registry) -> list[tuple[Link, str]]:
    """A few strong links that are as plain as the first, each with its entry's name."""
    best: list[tuple[Link, str]] = []
    for link in links:
        if len(best) == _MOST_RIVALS or link.alignment.distance != links[0].alignment.distance:
            break
        name, distance = registry.name(link.anumber) or "", link.alignment.distance
        if any(other.is_certain or other.alignment.distance < distance for other in registry.links_to(link.anumber)):
            break  # that entry is another cell's, and those after it are only its look-alikes
        if _is_strong(link, name, registry):
            best.append((link, name))
    return best


def _is_strong(link: Link, name: str, registry: Registry) -> bool:
    """The entry has a full data field, no factor, at most one term more or less, and no name that refutes it."""
    assert registry.tables
    _, edits, *_ = link.alignment.distance
    if link.reading or link.alignment.factor != "1" or edits > 1 or DEAD_NAME.search(name):
        return False
    listed = Listed.of(registry.tables.catalogue.listings(link.anumber))
    if not listed or listed.is_short or not confirming_command(registry, link):
        return False
    return name_status(link, name, listed.data, listed.is_short) != "refuted"


def _look_alikes(cell: Cell, link: Link, registry: Registry) -> list[str]:
    """Another stored cell that matches the entry in the same way, but parts from this one later, if there is one."""
    for other in registry.links_to(link.anumber):
        if other.label != cell and other.alignment == link.alignment and not compare(cell, other.label.cell):
            return [str(other.label)]
    return []
