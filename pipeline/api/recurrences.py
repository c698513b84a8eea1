"""Prove the recurrences of stored cells, and guess one from terms."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from flint import fmpq

from .. import limits, proof
from ..build import proving
from ..build.proving import ProofSummary
from ..errors import InputError
from ..families.grid import Grid
from ..families.labels import is_definition
from ..formula.algebra import rational_function
from ..formula.algebraic_definition import algebraic_definition
from ..formula.printing import oeis_text
from ..maths.algebraic import AlgebraicEquation
from ..maths.cfinite import CFinite
from ..oeis.entries.statements import StatedEquation, recurrence_equation
from ..oeis.registry import Registry
from ..oeis.subject import Subject
from ..progress import Progress
from ..proof import Result
from ..search.layouts import PLAIN_LIST
from ..search.pasted import readings
from ..views.cell_card import recurrence_json
from .access import PathLike, reading, writing

_LATEST_ALGEBRAIC_OFFSET = 10  # the zeros before it raise the degree of the equation


def prove(
    db: PathLike | None, grid: Grid, seconds: float, jobs: int | None, scheduler: str | None, progress: Progress
) -> ProofSummary:
    with reading(db, required=True):  # so that no database is made
        pass
    with writing(db) as store:
        return proving.prove(store, grid, seconds, jobs, scheduler, progress)


@dataclass(frozen=True)
class Guess:
    """A conjecture about some terms, or the lack of one. `read_as` says how a text was read, if there was any doubt."""

    result: Result
    terms: Sequence[fmpq]
    offset: int
    read_as: str | None = None
    is_from_few: bool = False
    """Whether it took lattice reduction."""

    @property
    def equation(self) -> StatedEquation | None:
        return self.result.recurrence and recurrence_equation(self.result.recurrence)

    @property
    def conjecture(self) -> str | None:
        return self.equation and f"Conjecture: {self.equation}"

    @property
    def conjectured_gf(self) -> str | None:
        recurrence = self.result.recurrence
        if recurrence is None or recurrence.degree or self.offset < 0:
            return None
        early = [fmpq(0)] * self.offset + list(self.terms[: recurrence.start - self.offset])
        return f"Conjecture: G.f.: {oeis_text(rational_function(CFinite.from_recurrence(recurrence, early)))}"

    @property
    def _series(self) -> list[fmpq]:
        return [fmpq(0)] * self.offset + list(self.terms)

    @cached_property
    def algebraic(self) -> AlgebraicEquation | None:
        """An equation for the g.f., unless that is guessed to be rational."""
        if self.conjectured_gf or not 0 <= self.offset <= _LATEST_ALGEBRAIC_OFFSET:
            return None
        return proof.guess_equation(self._series)

    @property
    def algebraic_definition(self) -> str | None:
        return self.algebraic and algebraic_definition(self.algebraic, self._series)

    @property
    def evidence(self) -> str:
        """What confirms the recurrence."""
        spare = self.result.spare_terms
        return self.result.reason if self.is_from_few else f"It is confirmed by {spare:,} spare terms."

    def or_from_few(self, seconds: float) -> Guess:
        """Try lattice reduction if linear algebra has found nothing."""
        if self.result.recurrence or not seconds:
            return self
        result = proof.guess_from_few(self.terms, self.offset, seconds)
        if result.recurrence:
            return replace(self, result=result, is_from_few=True)
        return replace(self, result=replace(result, reason=f"{self.result.reason} {result.reason}".strip()))

    def to_json(self) -> dict[str, Any]:
        found = self.algebraic
        algebraic = found and {"definition": self.algebraic_definition, "spare_terms": found.spare_terms}
        return {
            "terms": len(self.terms),
            "offset": self.offset,
            "read_as": self.read_as,
            "recurrence": recurrence_json(self.result),
            "conjecture": self.conjecture,
            "note": self.result.reason,
            "method": self.result.recurrence and ("lattice reduction" if self.is_from_few else "linear algebra"),
            "algebraic": algebraic,
        }


def guess(db: PathLike | None, text: str, offset: int | None, count: int, seconds: float) -> Guess:
    """Guess from pasted terms, or from the first `count` terms of a label or a definition."""
    if "\n" not in text.strip():
        with reading(db) as registry:
            if subject := _subject_if_any(text, offset, registry):
                limits.require("The number of terms", count, limits.QUERY_TERMS, least=1)
                return guess_from_terms(list(map(fmpq, subject.first_terms(count))), subject.offset, seconds)
    return guess_from_text(text, offset, seconds)


def _subject_if_any(text: str, offset: int | None, registry: Registry) -> Subject | None:
    """None if the text is rather terms. A polynomial in x, for one, is a pasted series."""
    if re.match(r"\s*[A-Za-z]", text) is None and re.search(r"\bn\b|/\s*\(", text) is None:
        return None
    try:
        return registry.subject(text, offset)
    except InputError as not_a_label:
        try:
            readings(text)
        except InputError:
            if is_definition(text) or ":" in text:
                raise not_a_label from None
        return None


def guess_from_text(text: str, offset: int | None, seconds: float) -> Guess:
    """Use the likeliest reading of the text that gives a guess. The offset defaults to the text's own, or 0."""
    guesses: list[Guess] = []
    candidates = readings(text)
    for found in candidates:
        first = (found.first_index or 0) if offset is None else offset
        limits.require("The size of the offset", abs(first), limits.INDEX)
        is_plain = found.how == PLAIN_LIST and len(candidates) == 1
        guesses.append(Guess(proof.guess(found.terms, first), found.terms, first, None if is_plain else found.how))
        if guesses[-1].result.recurrence:
            return guesses[-1]
    return guesses[0].or_from_few(seconds)


def guess_from_terms(terms: Sequence[fmpq], offset: int, seconds: float) -> Guess:
    return Guess(proof.guess(terms, offset), terms, offset).or_from_few(seconds)
