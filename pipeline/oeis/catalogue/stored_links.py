"""Keep the database's cross-references up to date with the package and the catalogue."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from ...errors import SeqgridError
from ...families.known import Families
from ...families.labels import quoted
from ...progress import Progress, Step
from ..assignments import assign
from ..known_links import KnownLinks
from ..links import SHIPPED, claimed_links, shipped_links
from ..matches import Listed, contradiction, find_matches

if TYPE_CHECKING:
    from ....db.store import Store, Tables

_BATCH_CELLS = 1_000


def record_links(store: Store, progress: Progress) -> None:
    """Store the shipped links, and the matches of every cell that has not been matched yet."""
    with store.writing() as tables:
        changed = _store_shipped(tables)
        if tables.catalogue.is_empty():
            return
        if changed:
            record_disputes(tables)
        waiting = tables.cells.unmatched()
    waiting.sort(key=lambda stored: (stored.family, stored.q or 0, stored.k or 0))  # whole columns are cheapest
    for done in range(0, len(waiting), _BATCH_CELLS):
        batch = waiting[done : done + _BATCH_CELLS]
        with store.writing() as tables:  # under the lock, so that no import can come in between
            families = Families(tables.lookups.families)
            cells = [families.cell(stored) for stored in batch if families.get(stored.family)]
            matches = find_matches(tables.catalogue, cells)
            rows = [link.to_row(rank) for links in matches.values() for rank, link in enumerate(links)]
            tables.links.record_matches([stored.label for stored in batch], rows)
        progress(Step("matching", done + len(batch), len(waiting)))


def record_disputes(tables: Tables) -> list[str]:
    """Hold each shipped and assigned link against the catalogue, and say what is wrong with those that fail."""
    _store_shipped(tables)
    disputes: list[str] = []
    for link in claimed_links(tables).values():
        listed = Listed.of(tables.catalogue.listings(link.anumber))
        dispute = None
        if listed and link.offset is None and listed.offset is not None:  # it was confirmed from a dump
            with suppress(SeqgridError):
                assign(KnownLinks(tables), link.label, link.anumber, None)
        if listed and (cause := contradiction(link, listed)):
            undo = f"Run `seqgrid oeis assign {quoted(link.label)} --undo`, and assign it afresh."
            advice = "Import the entry afresh; if it has changed, upgrade seqgrid." if link.source == SHIPPED else undo
            dispute = f"{link.anumber} is linked to {link.label}, but {cause}. {advice}"
            disputes.append(dispute)
        tables.links.set_dispute(str(link.label), link.source, dispute)
    return disputes


def _store_shipped(tables: Tables) -> bool:
    """Bring the shipped links up to date, and tell whether anything had to change."""
    shipped = [link.to_row() for link in shipped_links()]
    if set(tables.lookups.links(SHIPPED)) == set(shipped):
        return False
    tables.links.remove(SHIPPED)
    tables.links.add(shipped)
    return True
