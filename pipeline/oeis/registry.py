"""All that is known about labels and A-numbers: families, shipped links, assignments and the imported catalogue."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from ...db.records import Dump, StoredCell
from ..errors import InputError, NotFoundError, SeqgridError
from ..families.cell import Cell, Label
from ..families.defined import SEARCH_SECONDS
from ..families.grid import FamilyNames, Grid, TypedRanges
from ..families.labels import as_anumber, parse_label
from ..families.twins import Twins
from .assignments import confirming_command
from .formats.internal import Entry, parse_entry
from .known_links import KnownLinks
from .links import ASSIGNED, Link
from .matches import name_in
from .subject import Subject
from .verdict import Verdict, judge, novelty_cautions

if TYPE_CHECKING:
    from ...db.store import Tables


class Registry(KnownLinks):
    """A view of one snapshot of the database, or with `tables` None, of what is built in alone.

    `seconds` is how long each of its subjects may search for a recurrence.
    """

    def __init__(self, tables: Tables | None, use_shipped: bool = True, seconds: float = SEARCH_SECONDS) -> None:
        super().__init__(tables, use_shipped)
        self.twins = Twins(self.families, tables, self._assigned_cells)
        self.seconds = seconds

    @cached_property
    def cell_counts(self) -> dict[str, int]:
        """How many cells each family has stored."""
        return self.tables.cells.counts() if self.tables else {}

    # From typed text

    def grid(self, family: FamilyNames, ranges: TypedRanges | None = None) -> Grid:
        """The selection that --family and --with name."""
        return Grid.parse(family, ranges or {}, self.families)

    def label(self, text: str, offset: int | None = None) -> Label:
        """A label, a definition with its offset, or the label that an A-number is linked to."""
        anumber = as_anumber(text)
        if not anumber:
            return parse_label(text, self.families, offset)
        if offset is not None:
            raise InputError(f"--offset is for a definition. {anumber} has its own.")
        return self._link_of(anumber).label

    def _link_of(self, anumber: str) -> Link:
        """The link that makes an A-number a label: a claimed one, or a match that its name proves."""
        if label := self.claimant(anumber):
            return self.claimed[label]
        matches = self.links_to(anumber)
        if not matches:
            raise NotFoundError(f"{anumber} is not linked to any cell. Give a label such as a:5,6.")
        if matches[0].is_proved:
            return matches[0]
        match, advice = self.advice_on(matches)
        agreement = f"{anumber} agrees with {match.label} on its listed terms, which does not make it a label."
        raise NotFoundError(f"{agreement} {advice}")

    def subject(self, text: str, offset: int | None = None) -> Subject:
        """What a typed label or A-number stands for. Refuses to go on with a link that is in dispute."""
        label = self.label(text, offset)
        link, anumber = self.claimed.get(label), as_anumber(text)
        if link and str(label) in self.disputes and (anumber or link.source in ASSIGNED):
            raise SeqgridError(self.disputes[str(label)])
        if not anumber:
            return self.subject_of(label)
        link = self._link_of(anumber)
        if link.offset is None:
            command = confirming_command(self, link)
            otherwise = f", or run: {command}" if command else "."
            raise NotFoundError(
                f"{anumber} has the terms of {label}, but the dump gives no offset for it. Ask for {label}, "
                f"or import the full entry{otherwise}"
            )
        return self.subject_as(label, link)

    # Subjects

    def subject_of(self, label: Label) -> Subject:
        """The label in its own indexing."""
        link = self.certain.get(label)
        if link and link.is_exact:
            return self.subject_as(label, link)
        return self.subject_as(label, None)

    def subject_as(self, label: Label, link: Link | None) -> Subject:
        """The label as that entry, with any proof that is stored for it."""
        if self.tables:
            label = label.with_stored_proof(self.tables.lookups.recurrence)
        return Subject(label, link, self.seconds)

    # Verdicts and advice

    def verdict(self, label: Label, stored: StoredCell | None = None) -> Verdict:
        """Whether the label is known, a variant, a duplicate, trivial or not found."""
        return judge(label, self.links(label, stored), self.dump, self.twins)

    def _assigned_cells(self) -> list[Cell]:
        """The cells to which the user has given an A-number."""
        links = self.certain.items()
        return [label.cell for label, link in links if label.has_own_formulas and link.source in ASSIGNED]

    def advice_on(self, matches: list[Link]) -> tuple[Link, str]:
        """The best of the matches that can be confirmed, and how. If none can, the best, and why not."""
        for match in matches:
            if command := confirming_command(self, match):
                return match, f"If they are the same sequence, say so: {command}"
        match = matches[0]
        if taken := self.claimed.get(match.label):
            return match, f"It cannot be assigned, since {match.label} is linked to {taken.anumber}."
        return match, f"It cannot be assigned to {match.label}."

    # The catalogue

    @cached_property
    def dump(self) -> Dump | None:
        """The import that best stands for the whole OEIS: a whole one before a partial one, then the newest."""
        dumps = self.tables.catalogue.dumps().values() if self.tables else ()
        return max(
            (d for d in dumps if d.kind != "names"), key=lambda d: (not d.is_partial, d.date or ""), default=None
        )

    @property
    def novelty_cautions(self) -> list[str]:
        return novelty_cautions(self.dump)

    def entry(self, anumber: str) -> Entry | None:
        """The full entry, if it was imported."""
        text = self.tables.catalogue.entry(anumber) if self.tables else None
        return parse_entry(text) if text else None

    def name(self, anumber: str) -> str | None:
        """The name of an entry, from its full text or else from the dump of names."""
        return name_in(self.tables.catalogue, anumber) if self.tables else None

    def recorded_author(self, link: Link) -> str | None:
        """The author line of the imported entry, or else the one that ships with the link."""
        entry = self.entry(link.anumber)
        if entry and entry.first("A"):
            return entry.first("A")
        return link.author
