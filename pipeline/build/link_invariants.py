"""The invariants of stored links: each still says what the package or the catalogue says."""

from collections.abc import Iterator

from ...db.records import LinkRow
from ...db.store import Tables
from ..errors import InputError
from ..families.grid import Grid
from ..families.invariants import Fault
from ..families.known import Families
from ..families.labels import parse_label, quoted
from ..oeis.links import ALLOCATED, ASSIGNED, MATCHED, SHIPPED, Link, shipped_links
from ..oeis.matches import Listed, contradiction


def check_links(tables: Tables, families: Families, grid: Grid) -> tuple[int, list[Fault]]:
    """Check the links of the grid, and return how many they are and their faults."""
    shipped = {link.to_row() for link in shipped_links()}
    checked, faults = 0, list[Fault]()
    for row in tables.lookups.links(SHIPPED, MATCHED, *ASSIGNED):
        try:
            link = Link.from_row(row, parse_label(row.label, families))
        except InputError:
            detail = f"the {row.source} link to {row.anumber} has no label that is known"
            faults.append(Fault(row.label, "links", detail))
            continue
        label = link.label
        if not label.has_own_formulas or grid.holds(label):
            checked += 1
            faults += (Fault(row.label, "links", detail) for detail in _faults(tables, row, link, shipped))
    return checked, faults


def _faults(tables: Tables, row: LinkRow, link: Link, shipped: set[LinkRow]) -> Iterator[str]:
    what = f"the {row.source} link to {row.anumber}"
    undo = f" (seqgrid oeis assign {quoted(link.label)} --undo)" if row.source in ASSIGNED else ""
    if row.source == SHIPPED and row not in shipped:
        yield f"{what} is not one that seqgrid ships"
    elif (listed := Listed.of(tables.catalogue.listings(row.anumber))) is None:
        if row.source == MATCHED:
            yield f"{what} has no entry in the catalogue"
        elif row.source == ALLOCATED and not link.alignment.is_identity:
            yield f"{what} has been altered{undo}"
    elif cause := _contradiction(link, listed):
        yield f"{what} does not hold: {cause}{undo}"


def _contradiction(link: Link, listed: Listed) -> str | None:
    try:
        return contradiction(link, listed)
    except (ValueError, ZeroDivisionError, IndexError):
        return "its row is damaged"
