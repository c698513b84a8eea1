"""The imported entries that a query asks for by A-number or by terms, whether or not a cell has to do with them."""

from collections.abc import Container, Iterator
from typing import NamedTuple

from ...db.records import Listing
from ..families.labels import as_anumber
from ..oeis.registry import Registry
from .clause import Clause
from .query import Query

MOST_ENTRIES = 10


class FoundEntry(NamedTuple):
    anumber: str
    name: str
    terms: list[str]
    """Its listed terms, from its first."""


def find_entries(registry: Registry, query: Query, left_out: Container[str | None] = ()) -> list[FoundEntry]:
    """Give the first few, oldest first for each reading. More than MOST_ENTRIES means that there are others."""
    found: dict[str, FoundEntry] = {}
    for clause in query.clauses:
        for listing in _candidates(registry, clause):
            anumber, terms = listing.anumber, listing.terms.split(",")
            if anumber not in found and anumber not in left_out and _meets(clause, anumber, terms):
                found[anumber] = FoundEntry(anumber, registry.name(anumber) or "", terms)
            if len(found) > MOST_ENTRIES:
                return list(found.values())
    return list(found.values())


def _candidates(registry: Registry, clause: Clause) -> Iterator[Listing]:
    """A clause with a filter or with words is about cells, and finds no entry."""
    if not registry.tables or clause.tests or clause.phrases or clause.excluded_phrases:
        return
    catalogue = registry.tables.catalogue
    if clause.names:
        for anumber in filter(as_anumber, clause.names):
            yield from catalogue.listings(anumber)
    elif clause.patterns:
        stretches = [stretch for pattern in clause.patterns for stretch in pattern.stretches]
        yield from catalogue.with_run(max(stretches, key=lambda stretch: len(",".join(stretch))))


def _meets(clause: Clause, anumber: str, terms: list[str]) -> bool:
    if anumber in clause.excluded_names or any(pattern.find(terms) is not None for pattern in clause.excluded_patterns):
        return False
    return all(pattern.find(terms) is not None for pattern in clause.patterns)
