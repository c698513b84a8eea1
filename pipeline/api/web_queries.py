"""What the web routes ask of a database: which text is costly, what a search found, and entries for clients."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from .. import limits
from ..errors import InputError, NotFoundError
from ..export.single import entries_of
from ..families.defined import Undefined
from ..families.labels import as_anumber, file_stem, is_definition, is_placeholder, parse_anumber, unnamed_family
from ..families.ranges import tidy
from ..formula import functions
from ..oeis.entries.statements import Statement
from ..oeis.formats.afile import read_afile
from ..oeis.formats.internal import Entry, Line
from ..oeis.formats.replies import to_json
from ..oeis.registry import Registry
from ..oeis.subject import Subject
from ..progress import Progress, Step
from ..search.engine import Hit, as_entry, search
from ..search.pasted import readings
from ..search.query import Query, parse_query
from ..views import listing
from ..views.maps import Tile

__all__ = [
    "Hit",
    "Query",
    "Registry",
    "Statement",
    "Subject",
    "Undefined",
    "as_anumber",
    "file_stem",
    "parse_anumber",
    "search",
]

FUNCTIONS = sorted(functions.NAMED, key=str.lower)
"""These are the functions that a definition may call."""
_HIT_TERMS = 8
_LONE_N = re.compile(r"(?<![A-Za-z])n(?![A-Za-z])")
_LIST_OF_TERMS = re.compile(r"[\s\[({]*[-+]?[0-9/]+\s*,")


def is_users(text: str, registry: Registry) -> bool:
    """Whether a label or an A-number may stand for a user's formula. Nothing is computed to find that out."""
    anumber = as_anumber(text)
    if anumber:
        labels = [registry.claimant(anumber), *(link.label for link in registry.links_to(anumber) if link.is_proved)]
        return any(label and not label.family.has_known_costs for label in labels)
    return is_definition(text) or tidy(text).lstrip("$ ").startswith(tuple(registry.families.defined))


def affordable_subject(text: str, registry: Registry) -> Subject:
    """Resolve a label, but refuse a large built-in cell that is not stored."""
    subject = registry.subject(text)
    if _gf_digits(subject) <= limits.PAGE_GF_DIGITS or registry.stored_cell(subject.cell):
        return subject
    cell = subject.cell
    build = f"seqgrid build --family {cell.family} --k {cell.k} --q {cell.q}"
    raise NotFoundError(f"{cell} is not stored, and is too large to compute here. Run: {build}")


def _gf_digits(subject: Subject) -> int:
    return subject.cell.sequence.gf_digits if subject.label.has_cell else 0


def query_unless_definition(text: str, registry: Registry) -> Query | None:
    """Read what was typed in the search box. None means that it is meant as a definition, be it right or wrong."""
    if _is_formula_in_n(text):  # the reader of terms would take 2n+1 for a power series
        return None
    try:
        query = parse_query(text, registry.families)
    except InputError:
        if is_definition(text) and not _LIST_OF_TERMS.match(text) and "\n" not in text.strip():
            return None
        raise
    names = [name for clause in query.clauses for name in (*clause.names, *clause.excluded_names)]
    if any("=" in name or name.startswith(("G.f.", "E.g.f.")) for name in names):  # C(n,2) reads like a label
        return None
    return query


def _is_formula_in_n(text: str) -> bool:
    if "\n" in text.strip() or not is_definition(text) or not _LONE_N.search(text):
        return False
    try:
        unnamed_family(text, None)
    except InputError:
        return False
    return True


def is_only_terms(text: str) -> bool:
    """Whether the text is terms to guess from, without wildcards, words or filters."""
    try:
        return bool(readings(text))
    except InputError:
        return False


class ShownHit(NamedTuple):
    """A hit as the page of results shows it."""

    tile: Tile
    first_index: int
    terms: list[str]
    note: str
    anumber: str | None
    """The entry whose name has the words of the query, or else the one that the verdict is about."""
    name: str | None
    is_certain: bool


def result_of(hit: Hit, registry: Registry) -> ShownHit:
    row = listing.row_of_hit(hit, registry)
    link = row.verdict.link
    anumber = hit.named_entry or (link.anumber if link else None)
    return ShownHit(
        Tile.of(hit.label, row.verdict),
        row.label.offset if hit.index is None else hit.index,
        listing.first_terms(row, registry, _HIT_TERMS, hit.index),
        listing.hit_note(hit, row),
        anumber,
        anumber and registry.name(anumber),
        anumber == hit.anumber,
    )


def names_for_clients(query: Query, hits: Sequence[Hit], registry: Registry) -> list[str]:
    """Give the label or A-number of each hit that an OEIS client may take for what it asked for.

    That leaves out near misses, and an entry that a cell only agrees with, or whose offset is unknown.
    """
    names: list[str] = []
    for hit in hits:
        is_the_entry_asked_for = hit.anumber in query.names or hit.relation == as_entry(hit.anumber)
        if hit.anumber and is_the_entry_asked_for:
            if registry.links_to(hit.anumber)[0].offset is not None and hit.anumber not in names:
                names.append(hit.anumber)
        elif hit.relation is None and (not query.names or hit.label in query.names):
            names.append(hit.label)
    return names


class Composed(NamedTuple):
    """An entry, and what it is of."""

    subject: Subject
    entry: Entry
    afile: str

    def to_json(self) -> dict[str, object]:
        """As the OEIS gives it, with the label added. What is no entry yet has the number 0.

        No editor reads it, so it has the formulas of the a-file too, and says which case of its family a cell is.
        """
        label, further = self.subject.label, read_afile(enumerate(self.afile.split("\n"), 1))
        if label.has_cell and label.cell.values:
            further.append(Line("C", f"It comes from the case {label.cell.place} of {label.family.text}."))
        entry = replace(self.entry, lines=[*self.entry.lines, *further])
        record: dict[str, object] = {**to_json(entry), "label": str(label)}
        if is_placeholder(self.entry.anumber):
            record["number"] = 0
        return record


def compose_all(subjects: Sequence[Subject], registry: Registry, progress: Progress) -> list[Composed]:
    """Compose the entries of one reply. A rational cell has two."""
    if len(subjects) > 1 and sum(map(_gf_digits, subjects)) > limits.PAGE_GF_DIGITS:
        raise InputError("These entries are too large to send together. Ask for them one at a time.")
    composed: list[Composed] = []
    for done, subject in enumerate(subjects):
        progress(Step("composing", done, len(subjects)))
        entries, _ = entries_of(subject, registry, None)
        composed += (Composed(each, *whole) for each, whole in entries)
    return composed
