"""The invariants that hold what is stored of a cell against its definition."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from random import Random
from typing import NamedTuple

from ...db.records import StoredGF, fingerprint
from ..errors import SeqgridError
from ..formula.budget import Budget
from ..formula.errors import TooMuchWork
from ..formula.terms import literal_terms
from .cell import Cell
from .defined import SEARCH_SECONDS
from .stored import stored_gf

_FIRST_LITERAL_TERMS = 8
_LATER_LITERAL_TERMS = 4
_LITERAL_STEPS = 5_000_000  # about a second


class Fault(NamedTuple):
    label: str
    invariant: str
    detail: str

    def __str__(self) -> str:
        return f"{self.label}: {self.invariant}: {self.detail}"


class Excerpt(NamedTuple):
    """Stored terms of a cell from position `start`. A long cell is checked in several that overlap."""

    cell: Cell
    gf: StoredGF | None
    start: int
    terms: str
    fingerprint: bytes


def check_by_definition(excerpt: Excerpt, deep: bool) -> Iterator[Fault]:
    """Every term is computed again, and a sample, or with `deep` every term, by the literal definition too."""
    try:
        found = list(_term_faults(excerpt, deep))
        if not excerpt.start:
            found += [*_recurrence_faults(excerpt.cell), *_gf_faults(excerpt)]
    except SeqgridError as error:
        found = [("terms", str(error))]
    return (Fault(str(excerpt.cell), invariant, detail) for invariant, detail in found)


def _term_faults(excerpt: Excerpt, deep: bool) -> Iterator[tuple[str, str]]:
    if not excerpt.terms:
        return
    cell, texts = excerpt.cell, excerpt.terms.split(",")
    first = cell.offset + excerpt.start
    stored = dict(enumerate(texts, first))
    again = islice(cell.decimal_terms(first, first + len(texts), Budget()), len(texts))
    wrong = next((n for n, term in enumerate(again, first) if term != stored[n]), None)
    if wrong is not None:
        yield "terms", f"term {wrong} is wrong"
        return
    if fingerprint(texts) != excerpt.fingerprint:
        yield "search-index", "the fingerprint does not belong to the terms"
    indices = list(stored)
    for n, term in _literal(cell, indices, Budget()) if deep else _literal_sample(cell, indices):
        if term != stored[n]:
            yield "literal-definition", f"term {n} is not what the definition gives, summand by summand"
            return


def _literal_sample(cell: Cell, indices: list[int]) -> Iterator[tuple[int, str]]:
    """The first terms, the last, and a few between them. Those that would take over a second are passed over."""
    chosen = Random(str(cell)).sample(indices, min(len(indices), _LATER_LITERAL_TERMS))
    for group in (indices[:_FIRST_LITERAL_TERMS], chosen, indices[-1:]):
        try:
            yield from _literal(cell, group, Budget(_LITERAL_STEPS))
        except TooMuchWork:
            continue


def _literal(cell: Cell, indices: list[int], budget: Budget) -> Iterator[tuple[int, str]]:
    return zip(indices, map(str, literal_terms(cell.definition, indices, budget)))


def _recurrence_faults(cell: Cell) -> Iterator[tuple[str, str]]:
    if fault := cell.sequence.stored_proof_fault:
        yield "proof", f"the stored proof of the recurrence does not check. {fault}"


def _gf_faults(excerpt: Excerpt) -> Iterator[tuple[str, str]]:
    if excerpt.gf is None:
        return
    gf = excerpt.cell.sequence.evident_gf or excerpt.cell.sequence.gf(SEARCH_SECONDS)
    if gf is None or stored_gf(gf) != excerpt.gf:
        yield "gf-terms", "the stored generating function is not the one that is proved"
