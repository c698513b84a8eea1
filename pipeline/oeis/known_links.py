"""The links that one snapshot of the database knows: shipped, assigned and matched."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from ...db.records import LinkRow, StoredCell
from ..families.cell import Cell, Label
from ..families.grid import Grid
from ..families.known import Families
from ..families.labels import parse_label
from ..families.selection import stored_in
from .links import MATCHED, Link, claimed_links
from .matches import find_matches

if TYPE_CHECKING:
    from ...db.store import Tables


class KnownLinks:
    """Without `tables`, only the built-in families and their shipped links are known."""

    def __init__(self, tables: Tables | None, use_shipped: bool = True) -> None:
        self.tables = tables
        self.families = Families(tables.lookups.families) if tables else Families()
        self._use_shipped = use_shipped

    @cached_property
    def has_catalogue(self) -> bool:
        return self.tables is not None and not self.tables.catalogue.is_empty()

    @cached_property
    def claimed(self) -> dict[Label, Link]:
        """The shipped and assigned links. A label has at most one."""
        return claimed_links(self.tables, self._use_shipped)

    @cached_property
    def certain(self) -> dict[Label, Link]:
        """The claimed links, less those that an import has contradicted."""
        return {label: link for label, link in self.claimed.items() if str(label) not in self.disputes}

    @cached_property
    def citable(self) -> dict[Label, Link]:
        """The certain links, and for each other stored cell its best match that the entry's name proves."""
        links = dict(self.certain)
        for row in (row for rows in self._match_rows.values() for row in rows if row.is_proved):
            label = parse_label(row.label, self.families)
            links.setdefault(label, Link.from_row(row, label))
        return links

    @cached_property
    def disputes(self) -> dict[str, str]:
        """By the text of a label, why its claimed link is not used."""
        return self.tables.lookups.disputes() if self.tables else {}

    @cached_property
    def _match_rows(self) -> dict[str, list[LinkRow]]:
        rows: defaultdict[str, list[LinkRow]] = defaultdict(list)
        for row in self.tables.lookups.links(MATCHED) if self.tables else []:
            rows[row.label].append(row)
        return rows

    def stored_cell(self, label: Label) -> StoredCell | None:
        return self.tables.lookups.cell(str(label)) if self.tables else None

    def stored_cells(self, grid: Grid) -> Iterator[tuple[Cell, StoredCell]]:
        """The stored cells of a selection, each with its row."""
        for stored in stored_in(self.tables, grid) if self.tables else ():
            yield self.families.cell(stored), stored

    def recorded_matches(self, label: Label) -> list[Link]:
        """The matches that the last build or import stored for the label, best first."""
        return [Link.from_row(row, label) for row in self._match_rows.get(str(label), [])]

    def links(self, label: Label, stored: StoredCell | None = None) -> list[Link]:
        """The links of a label, best first. Where matches are not on record, they are looked for now."""
        matches: list[Link] = []
        if self.tables and self.has_catalogue:
            stored = stored or self.stored_cell(label)
            if stored and stored.matched:
                matches = self.recorded_matches(label)
            else:
                matches = find_matches(self.tables.catalogue, [label])[label]
        if certain := self.certain.get(label):
            return [certain, *(match for match in matches if match.anumber != certain.anumber)]
        return matches

    def certain_link(self, anumber: str) -> Link | None:
        """The shipped or assigned link to the entry, unless it is in dispute."""
        return next((link for link in self.certain.values() if link.anumber == anumber), None)

    def claimant(self, anumber: str) -> Label | None:
        """The label that is linked to the entry, even if that is in dispute."""
        return next((label for label, link in self.claimed.items() if link.anumber == anumber), None)

    def links_to(self, anumber: str) -> list[Link]:
        """The certain link to an entry, or else the stored cells that match it, best first."""
        if certain := self.certain_link(anumber):
            return [certain]
        rows = [row for rows in self._match_rows.values() for row in rows if row.anumber == anumber]
        matches = [Link.from_row(row, parse_label(row.label, self.families)) for row in rows]
        return sorted(matches, key=lambda match: (not match.is_proved, match.alignment.distance))
