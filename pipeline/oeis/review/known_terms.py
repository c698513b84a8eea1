"""The sequences that a formula may call besides a(n): other entries, and those that the entry defines itself."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache

from flint import fmpq

from ...errors import FormatError
from ...families.labels import PLACEHOLDER
from ...formula.algebra import number
from ...formula.budget import Budget
from ...formula.definition import Definition
from ...formula.term_cache import TermCache
from ...formula.terms import terms
from ..formats.internal import Entry
from ..registry import Registry
from .findings import EntryTerms, Unlisted

Known = Callable[[str], EntryTerms | None]
"""The terms of an A-number, if both they and its offset are known."""

_STEPS = 3_000_000  # for one defined sequence: under a second


def nothing_known(anumber: str) -> None:
    """Know no other entry."""


def known_in(registry: Registry) -> Known:
    """Know the imported entries and b-files. The dumps give no offsets, and a constant's b-file may run backwards."""

    def known(anumber: str) -> EntryTerms | None:
        listings = registry.tables.catalogue.listings(anumber) if registry.tables else []
        placed = {each.source: each for each in listings if each.first_index is not None and each.terms}
        best, bfile = placed.get("entry"), placed.get("bfile")
        if bfile and (not best or (bfile.first_index == best.first_index and bfile.terms.startswith(best.terms))):
            best = bfile
        return best and EntryTerms(best.first_index or 0, [fmpq(term) for term in best.terms.split(",")])

    return known


def known_among(entries: Iterable[Entry], otherwise: Known) -> Known:
    """These entries come first. A number that several of them bear, as drafts do, stands for none of them."""
    by_number: dict[str, list[Entry]] = {}
    for entry in entries:
        by_number.setdefault(entry.anumber, []).append(entry)

    def known(anumber: str) -> EntryTerms | None:
        bearers = by_number.get(anumber, [])
        with suppress(FormatError):
            if len(bearers) == 1 and anumber != PLACEHOLDER and bearers[0].offset is not None:
                return EntryTerms(bearers[0].offset, [fmpq(term) for term in bearers[0].terms])
        return otherwise(anumber)

    return known


def terms_of(definition: Definition, first: int, budget: Budget | None = None) -> Callable[..., fmpq]:
    """The terms of a definition from `first` on, for a formula to call."""
    kept = TermCache(lambda: terms(definition, first, budget or Budget(_STEPS)), first)

    def term(*index: int) -> fmpq:
        if len(index) != 1 or index[0] < first:
            raise Unlisted
        return kept[index[0]]

    return term


def rows_of(definition: Definition) -> Callable[..., fmpq]:
    """Term k of series n, given the g.f. or e.g.f. of an array's rows or columns as a formula in n and x."""
    budget = Budget(_STEPS)

    @cache
    def row(n: int) -> Callable[..., fmpq]:
        return terms_of(definition.at({"n": number(n)}), 0, budget)

    def element(n: int, k: int) -> fmpq:
        return row(n)(k)

    return element
