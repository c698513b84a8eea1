"""Links between our sequences and OEIS entries, and those that ship with the package."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache
from typing import TYPE_CHECKING

from flint import fmpq

from ...db.records import LinkRow
from ..families.cell import Label
from ..families.known import BUILT_IN, Families, shortcuts_of
from ..families.labels import parse_label
from ..maths.cfinite import CFinite
from ..maths.exact import minus_one_to

if TYPE_CHECKING:
    from ...db.store import Tables

SHIPPED, MATCHED, CONFIRMED, ALLOCATED = "shipped", "matched", "confirmed", "allocated"
ASSIGNED = (CONFIRMED, ALLOCATED)


@dataclass(frozen=True)
class Alignment:
    """The entry lists `lead`, then factor * s(n) for n >= skip, times (-1)^n if `alternating`.

    Here n counts the terms of s from 0, whatever its offset.
    """

    lead: tuple[str, ...] = ()
    skip: int = 0
    factor: str = "1"
    alternating: bool = False

    @property
    def is_identity(self) -> bool:
        return self == Alignment()

    @property
    def is_shift(self) -> bool:
        """Whether it at most puts zeros in front."""
        return self == Alignment(lead=("0",) * len(self.lead))

    @property
    def distance(self) -> tuple[bool, int, bool, int]:
        """This orders alignments from the plainest to the most contrived."""
        edits = self.skip + sum(term != "0" for term in self.lead)
        return self.factor.lstrip("-") != "1", edits, self.alternating or self.factor != "1", len(self.lead)

    def multiplier(self, n: int) -> fmpq:
        return fmpq(self.factor) * (minus_one_to(n) if self.alternating else 1)

    def applied_to(self, gf: CFinite, own_offset: int, entry_offset: int) -> CFinite:
        """The g.f. in the entry's indexing."""
        from_zero = gf.with_head([], own_offset)
        signed = from_zero.alternated() if self.alternating else from_zero
        head = [fmpq(term) for term in ("0",) * entry_offset + self.lead]
        return signed.times(fmpq(self.factor)).with_head(head, self.skip)

    def changes(self, own_offset: int) -> list[str]:
        """The changes in words, in the order in which they are made."""
        phrases: list[str] = []
        if set(self.lead) == {"0"} and len(self.lead) > 3:
            phrases.append(f"after {len(self.lead)} zeros")
        elif self.lead:
            phrases.append(f"after {', '.join(self.lead)}")
        if self.skip:
            phrases.append("without the first term" if self.skip == 1 else f"without the first {self.skip} terms")
        if self.alternating:
            phrases.append("times (-1)^(n-1)" if own_offset % 2 else "times (-1)^n")
        if self.factor != "1":
            phrases.append(f"times {self.factor}")
        return phrases


@dataclass(frozen=True)
class Link:
    """How an entry lines up with a label, and on whose word."""

    label: Label
    anumber: str
    source: str
    alignment: Alignment
    offset: int | None
    """The entry's first index, or None where only a dump has been seen."""
    compared: int = 0
    reading: str = ""
    """How an array or a rational cell must be read to give the entry, where that is not our way."""
    author: str | None = None
    is_proved: bool = False
    """Whether it is a match whose entry is named by the cell's formula, or by one that is proved equal to it."""

    @property
    def is_certain(self) -> bool:
        """A match is only evidence, unless the entry's name proves it. The other sources are ours or the user's."""
        return self.source != MATCHED or self.is_proved

    @property
    def marked_anumber(self) -> str:
        """The A-number, with `?` unless the link is certain."""
        return self.anumber if self.is_certain else f"{self.anumber}?"

    @property
    def has_same_terms(self) -> bool:
        return self.alignment.is_identity and not self.reading

    @property
    def is_exact(self) -> bool:
        """Whether the label is this entry: the same terms, signs and offset, for certain."""
        return self.is_certain and self.has_same_terms and self.offset == self.label.offset

    @property
    def changes(self) -> list[str]:
        changes = self.alignment.changes(self.label.offset)
        return [self.reading, *changes] if self.reading else changes

    @property
    def relation(self) -> str:
        offset = "offset unknown" if self.offset is None else f"offset {self.offset}"
        return f"{', '.join(['the same terms', *self.changes])}; {offset}"

    @property
    def evidence(self) -> str:
        if self.is_proved:
            return f"its name is a formula that is proved to give these terms, and all {self.compared} compared agree"
        return {
            SHIPPED: "a link that ships with seqgrid",
            MATCHED: f"agrees on all {self.compared} terms compared, which is evidence and not proof",
            CONFIRMED: f"confirmed by you after {self.compared} terms agreed",
            ALLOCATED: "assigned by you",
        }[self.source]

    def to_row(self, rank: int = 0) -> LinkRow:
        a = self.alignment
        change = ",".join(a.lead), a.skip, a.factor, a.alternating, self.reading
        return LinkRow(
            str(self.label), self.anumber, self.source, self.offset, *change, self.compared, rank, self.is_proved
        )

    @classmethod
    def from_row(cls, row: LinkRow, label: Label) -> Link:
        alignment = Alignment(tuple(filter(None, row.lead.split(","))), row.skip, row.factor, row.alternating)
        link = cls(label, row.anumber, row.source, alignment, row.entry_offset, row.compared, row.reading)
        return replace(link, is_proved=True) if row.is_proved else link


@cache
def shipped_links() -> tuple[Link, ...]:
    """The entries that the built-in families are known to have."""
    links: list[Link] = []
    for family in BUILT_IN.values():
        for cell, anumber, offset, zeros, alternating, author in shortcuts_of(family).published():
            alignment = Alignment(("0",) * zeros, alternating=alternating)
            links.append(Link(cell, anumber, SHIPPED, alignment, offset, author=author))
    return tuple(links)


def claimed_links(tables: Tables | None, use_shipped: bool = True) -> dict[Label, Link]:
    """The shipped links and those that the user has assigned, whether or not an import contradicts them."""
    links = list(shipped_links()) if use_shipped else []
    if tables:
        families = Families(tables.lookups.families)
        links += (Link.from_row(row, parse_label(row.label, families)) for row in tables.lookups.links(*ASSIGNED))
    return {link.label: link for link in links}
