"""Find the entries that agree with a cell, a half or an array on every term that they list."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import chain, compress, islice, product
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from ...db.records import Listing
from .. import limits
from ..errors import SeqgridError
from ..families.cell import Cell, Label
from ..families.family import Family
from ..families.half import Half
from ..families.known import shortcuts_of
from ..families.shortcuts import head_of
from ..families.table import Table
from ..formula.budget import Budget
from ..formula.errors import TooMuchWork
from ..formula.term_cache import TermCache
from .alignment import HEAD, align, entry_key, holds, sequence_keys
from .formats.internal import parse_entry
from .links import MATCHED, Alignment, Link

if TYPE_CHECKING:
    from ...db.catalogue import Catalogue

NUMERATORS = "as numerators"
_DISTINCT_TERMS = 55  # two readings of a table that agree on so many, which is ten lines, are taken for one
_FULL_DATA = 120  # characters; an entry that lists fewer is finite or hard, and so hardly one of ours
_NAMES_TRIED = 5  # of a label's best matches; 1, 2, 3, ... has hundreds


class _Reading(NamedTuple):
    """One way to read a label as a flat list of terms."""

    label: Label
    description: str
    terms: TermCache
    keys: set[int | None]


@dataclass(frozen=True)
class Listed:
    """What the catalogue lists for one entry."""

    data: list[str]
    offset: int | None
    bfile: Listing | None

    @classmethod
    def of(cls, listings: Iterable[Listing]) -> Listed | None:
        sources = {listing.source: listing for listing in listings}
        entry, dump, bfile = sources.get("entry"), sources.get("dump"), sources.get("bfile")
        main = entry or dump or bfile
        if not main:
            return None
        # A full entry outranks the dump, unless the dump only carries its terms further.
        data = (dump if dump and dump.terms.startswith(f"{main.terms},") else main).terms.split(",")
        offset = main.first_index
        if offset is None and bfile and all(map(str.__eq__, data, bfile.terms.split(",", len(data)))):
            offset = bfile.first_index
        return cls(data, offset, bfile)

    @property
    def is_short(self) -> bool:
        return len(",".join(self.data)) < _FULL_DATA

    def agreeing_terms(self, alignment: Alignment, terms: TermCache) -> int:
        """Count the terms that were compared, or give 0 if any of them differs."""
        position = 0
        if self.bfile and self.offset is not None:
            position = (self.bfile.first_index or 0) - self.offset
        try:
            if not holds(alignment, self.data, terms):
                return 0
            compared = len(self.data)
            # A b-file that starts far past DATA cannot be reached term by term.
            if self.bfile and position <= compared:
                more = self.bfile.terms.split(",")
                if not holds(alignment, more, terms, position):
                    return 0
                compared = max(compared, position + len(more))
        except TooMuchWork:  # all that could be computed agrees
            compared = terms.known - alignment.skip + len(alignment.lead)
        except SeqgridError:  # it has no value where the entry has one
            return 0
        return compared - len(alignment.lead)


class _Match(NamedTuple):
    link: Link
    listed: Listed

    @property
    def rank(self) -> tuple[object, ...]:
        link = self.link
        is_shifted = link.offset not in (None, link.label.offset)
        plainness = self.listed.is_short, link.alignment.distance, len(link.reading), is_shifted
        return *plainness, not link.is_proved, link.anumber


def find_matches(catalogue: Catalogue, labels: Sequence[Label]) -> dict[Label, list[Link]]:
    """Give the matches of each label. The one that is most plainly the sequence itself comes first."""
    by_key: defaultdict[int | None, list[_Reading]] = defaultdict(list)
    for reading in _readings([label for label in labels if not label.triviality]):
        for key in reading.keys:
            by_key[key].append(reading)
    listings = catalogue.with_keys(key for key in by_key if key is not None)
    if None in by_key:
        listings = chain(listings, catalogue.without_key())
    found: defaultdict[Label, list[_Match]] = defaultdict(list)
    for listing in listings:
        for link, listed in _matches_of(listing, by_key[listing.key], catalogue):
            found[link.label].append(_Match(link, listed))
    return {label: _ranked(found[label], catalogue) for label in labels}


def _matches_of(listing: Listing, readings: list[_Reading], catalogue: Catalogue) -> Iterator[tuple[Link, Listed]]:
    """Yield a link for each reading that agrees with all that the catalogue has of the listing's entry."""
    anumber, terms = listing.anumber, listing.terms.split(",")
    following = entry_key(terms, further=1)
    for reading in readings:
        if following is not None and following not in reading.keys:
            continue
        alignment = _aligned(terms, reading)
        if not alignment or is_finite(catalogue, anumber):
            continue
        listed = Listed.of(catalogue.listings(anumber))
        if listed and (link := _match(reading, anumber, listed, alignment if listed.data == terms else None)):
            yield link, listed


def is_finite(catalogue: Catalogue, anumber: str) -> bool:
    """Tell whether the full entry was imported and has the keyword `fini`. Ours never end, so it is none of them."""
    text = catalogue.entry(anumber)
    return text is not None and "fini" in parse_entry(text).keywords


def name_in(catalogue: Catalogue, anumber: str) -> str | None:
    """The name of an entry, from its full text or else from the dump of names."""
    text = catalogue.entry(anumber)
    return (text and parse_entry(text).name) or catalogue.name(anumber)


def match_one(label: Label, anumber: str, listed: Listed) -> Link | None:
    links = (_match(reading, anumber, listed) for reading in _readings([label]))
    return next(filter(None, links), None)


def contradiction(link: Link, listed: Listed) -> str | None:
    """Say what the catalogue has against a link, if anything."""
    label = link.label
    terms = _own_terms(Half.of(label.cell, "num") if link.reading == NUMERATORS else label)
    if label.table and link.reading:
        terms = next((reading.terms for reading in _readings([label]) if reading.description == link.reading), terms)
    if not listed.agreeing_terms(link.alignment, terms):
        data_agrees = replace(listed, bfile=None).agreeing_terms(link.alignment, terms)
        return f"its {'b-file' if data_agrees else 'data'} lists other terms"
    if None not in (listed.offset, link.offset) and listed.offset != link.offset:
        return f"it has offset {listed.offset}, and not {link.offset}"
    return None


def _own_terms(label: Label) -> TermCache:
    return TermCache(lambda: map(fmpq, label.decimal_terms(None, label.offset + HEAD, Budget(limits.BFILE_STEPS))))


def _aligned(listed: Sequence[str], reading: _Reading) -> Alignment | None:
    try:
        return align(listed, reading.terms)
    except SeqgridError:  # it has no value where the entry has one, or cannot be computed that far
        return None


def _match(reading: _Reading, anumber: str, listed: Listed, alignment: Alignment | None = None) -> Link | None:
    alignment = alignment or _aligned(listed.data, reading)
    if alignment and (compared := listed.agreeing_terms(alignment, reading.terms)):
        return Link(reading.label, anumber, MATCHED, alignment, listed.offset, compared, reading.description)
    return None


def _ranked(matches: list[_Match], catalogue: Catalogue) -> list[Link]:
    """The best link to each entry. Of those that are equally plain, one that its name proves comes first."""
    best: dict[str, _Match] = {}
    for match in sorted(matches, key=attrgetter("rank")):
        best.setdefault(match.link.anumber, match)
    for link, listed in list(best.values())[:_NAMES_TRIED]:
        from .named_formulas import name_status  # it brings the whole grammar, which few builds need

        if name_status(link, name_in(catalogue, link.anumber) or "", listed.data, listed.is_short) == "proved":
            best[link.anumber] = _Match(replace(link, is_proved=True), listed)
    return [match.link for match in sorted(best.values(), key=attrgetter("rank"))]


def _readings(labels: Sequence[Label]) -> Iterator[_Reading]:
    columns: defaultdict[tuple[Family, Fraction | None], list[Cell]] = defaultdict(list)
    for label in labels:
        if label.table:
            with suppress(SeqgridError):  # its first lines have no value, or are too dear
                yield from (_reading(label, description, start) for description, start in _table_readings(label.table))
        elif label.has_own_formulas:
            columns[label.family, label.q].append(label.cell)
        else:
            yield _reading(label, "", label.decimal_terms)
    for (family, _), cells in columns.items():
        cells.sort()
        for cell, head in zip(cells, shortcuts_of(family).heads(cells, HEAD)):
            yield _Reading(cell, "", _own_terms(cell), sequence_keys(head))
            # Numerators are how the OEIS would hold a rational cell. Denominators alone say too little.
            numerators = [term.partition("/")[0] for term in head]
            if numerators != head and not set(numerators) <= {"-1", "0", "1"} and cell.has_fractions:
                yield _Reading(cell, NUMERATORS, _own_terms(Half.of(cell, "num")), sequence_keys(numerators))


def _reading(label: Label, description: str, start: Callable[[], Iterator[str]]) -> _Reading:
    return _Reading(label, description, TermCache(lambda: map(fmpq, start())), sequence_keys(head_of(start(), HEAD)))


def _table_readings(table: Table) -> Iterator[tuple[str, Callable[[], Iterator[str]]]]:
    turned = f"by {'descending' if table.is_ascending else 'ascending'} antidiagonals"
    changes = [turned, "without signs", "without its first row", "without its first column"]
    if table.is_triangle:
        changes = ["with rows reversed", *changes[1:], "without the zeros that end rows"]
    seen: set[tuple[str, ...]] = set()
    for choice in sorted(product((False, True), repeat=len(changes)), key=sum):
        head = tuple(islice(_flatten(table, *choice), _DISTINCT_TERMS))
        if head not in seen:  # most tables have no signs to drop, and many are symmetric
            seen.add(head)
            yield ", ".join(compress(changes, choice)), partial(_flatten, table, *choice)


def _flatten(
    table: Table, turned: bool, unsigned: bool, late_row: bool, late_column: bool, trimmed: bool = False
) -> Iterator[str]:
    for line in table.lines(int(late_row), int(late_column)):
        while trimmed and len(line) > 1 and line[-1] == "0":
            line.pop()
        for term in reversed(line) if turned else line:
            yield term.lstrip("-") if unsigned else term
