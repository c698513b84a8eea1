"""Stored cells as rows, for `list`, `search` and `oeis matches`."""

import textwrap
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from ...db.records import StoredCell
from ..errors import InputError, excerpt
from ..families.cell import Label
from ..families.grid import Grid
from ..families.labels import as_anumber, json_values
from ..oeis.links import Link
from ..oeis.registry import Registry
from ..oeis.verdict import Kind, Verdict
from ..search import shapes
from ..search.engine import Hit
from ..search.layouts import PLAIN_LIST
from ..search.query import SEPARATE_PARTS, Query

_LONGEST_NUMBER = 30
_LONGEST_NAME = 60
FIELDS = ("label", "family", "k", "q", "stored_terms", "verdict", "anumber", "unconfirmed_anumber")


class Row(NamedTuple):
    """A line of a table. Only a search gives rows of halves and arrays."""

    label: Label
    stored_terms: int
    verdict: Verdict

    @property
    def anumber(self) -> str | None:
        """The number of the entry that the cell is, or is a variant of, for certain."""
        link = self.verdict.link
        return link.anumber if link and link.is_certain else None

    @property
    def marked_anumber(self) -> str:
        """In a table, `~` marks a variant, and `?` a match that nobody has confirmed."""
        link = self.verdict.link
        if not link:
            return ""
        return f"~{link.marked_anumber}" if self.verdict.kind == Kind.VARIANT else link.marked_anumber

    def to_json(self) -> dict[str, Any]:
        link = self.verdict.link
        return {
            "label": str(self.label),
            "family": self.label.family.name,
            **json_values(self.label),
            "stored_terms": self.stored_terms,
            "verdict": str(self.verdict.kind),
            "anumber": self.anumber,
            "unconfirmed_anumber": link.anumber if link and not link.is_certain else None,
        }


def row_of(label: Label, registry: Registry, stored: StoredCell | None = None) -> Row:
    """Make the row of any label, stored or not."""
    stored = stored or registry.stored_cell(label)
    return Row(label, stored.term_count if stored else 0, registry.verdict(label, stored))


def row_of_hit(hit: Hit, registry: Registry) -> Row:
    return row_of(registry.label(hit.label), registry)


def why_nothing(query: Query, registry: Registry) -> str:
    """Explain a search without a hit."""
    unlinked = [name for name in query.names if as_anumber(name) and not registry.links_to(name)]
    if unlinked:
        return f"{unlinked[0]} is not linked to any cell."
    where = "No cell matches." if registry.tables else "No cell matches, and there is no database."
    if query.has_words:
        return (
            f"{where} Words are looked for in the names of the entries that cells are linked to or agree with. "
            "`seqgrid oeis fetch` imports those names."
        )
    if query.patterns:
        return f"{where} With k+2 terms, and at least 4, even an unbuilt cell of a built-in family is recognised."
    return where


def how_read(query: Query, hits: list[Hit]) -> list[str]:
    """Say how the text was read and what each reading found. A plain list needs no word."""
    counts = Counter(hit.reading for hit in hits)
    tried = [how for how in query.readings if how != SEPARATE_PARTS or counts[how]]
    if tried == [None]:
        return []
    sentences: list[str] = []
    noun = "hit"
    for how in tried:
        plural = "" if counts[how] == 1 else "s"
        sentences.append(f"Read as {how or PLAIN_LIST}: {counts[how] or 'no'} {noun}{plural}.")
        if counts[how]:
            noun = "further hit"
    return sentences


def hit_note(hit: Hit, row: Row) -> str:
    """Say what is special about a hit, if anything."""
    notes = [f"your terms are {hit.relation}"] if hit.relation else []
    if table := row.label.table:
        notes.append(f"{table.shape}, read by {table.line_noun}s")
    elif not hit.stored:
        notes.append("not stored")
    return "; ".join(notes)


def named_note(hit: Hit, registry: Registry) -> str:
    """Give the entry whose name has the words of the query, with `?` unless it is certain."""
    if not hit.named_entry:
        return ""
    doubt = "" if hit.named_entry == hit.anumber else "?"
    return f"{hit.named_entry}{doubt} {_short_name(hit.named_entry, registry)}"


def _short_name(anumber: str, registry: Registry) -> str:
    return textwrap.shorten(registry.name(anumber) or "", _LONGEST_NAME, placeholder=" ...")


def rows(registry: Registry, grid: Grid) -> Iterator[Row]:
    return (row_of(cell, registry, stored) for cell, stored in registry.stored_cells(grid))


def first_terms(row: Row, registry: Registry, count: int, index: int | None = None) -> list[str]:
    """The terms from that index or the offset: as stored, or computed for a cell that is not stored that far."""
    label = row.label
    start = 0 if index is None else index - label.offset
    if not label.has_cell:
        return shapes.array_terms(label, start + count)[start:]
    cell, terms = label.cell, list[str]()
    stored = registry.stored_cell(cell)
    if registry.tables and stored and start < stored.term_count:
        for position, run in registry.tables.lookups.runs(stored.label, start + count):
            terms += run.split(",")[max(0, start - position) : start + count - position]
    else:
        terms += islice(cell.sequence.quick_terms(), start, start + count)
    return list(map(label.from_cell_term, terms))


def links(registry: Registry, grid: Grid) -> Iterator[list[Link]]:
    """The links of each stored cell that has any, best first."""
    for cell, stored in registry.stored_cells(grid):
        if found := registry.links(cell, stored):
            yield found


def link_rows(links: list[Link], registry: Registry, most: int | None) -> Iterator[tuple[str, ...]]:
    for link in links[:most]:
        evidence = link.source if link.is_certain else f"{link.compared} terms"
        if link.is_proved:
            evidence = "proved by its name"
        name = _short_name(link.anumber, registry)
        yield str(link.label), link.marked_anumber, evidence, link.relation, name
    if most and len(links) > most:
        yield str(links[0].label), "...", "", f"{len(links) - most:,} more, which --all lists", ""


def brief(terms: list[str]) -> str:
    return ", ".join(map(shorten, terms))


def shorten(term: str) -> str:
    """
    >>> shorten("-" + "1234567890" * 4)
    '-1234567...(40 digits)...7890'
    """
    if "/" in term:
        return "/".join(shorten(part) for part in term.split("/"))
    digits = len(term.lstrip("-"))
    return term if digits <= _LONGEST_NUMBER else f"{term[:8]}...({digits} digits)...{term[-4:]}"


def parse_kinds(typed: str | None) -> set[Kind]:
    """Read a list of verdicts such as `known,variant`. Without one, all are meant."""
    try:
        return set(Kind) if typed is None else {Kind(word.strip().lower()) for word in typed.split(",")}
    except ValueError:
        raise InputError(f"{excerpt(typed or '')} names no verdict. Choose from: {', '.join(Kind)}.") from None
