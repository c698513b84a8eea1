"""Prove the recurrences of stored cells, and guess one from terms."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import fmpq

from .. import limits, proof
from ..build import proving
from ..build.proving import ProofSummary
from ..errors import InputError
from ..families.grid import Grid
from ..families.labels import is_definition
from ..formula.algebra import rational_function
from ..formula.printing import oeis_text
from ..maths.cfinite import CFinite
from ..oeis.entries.statements import StatedEquation, recurrence_equation
from ..oeis.registry import Registry
from ..oeis.subject import Subject
from ..progress import Progress
from ..proof import Result
from ..search.layouts import PLAIN_LIST
from ..search.pasted import readings
from ..views.card import recurrence_json
from .access import PathLike, reading, writing


def prove(
    db: PathLike | None, grid: Grid, seconds: float, jobs: int | None, scheduler: str | None, progress: Progress
) -> ProofSummary:
    with reading(db, required=True):  # so that no database is made
        pass
    with writing(db) as store:
        return proving.prove(store, grid, seconds, jobs, scheduler, progress)


class Guess(NamedTuple):
    """A conjecture about some terms, or the lack of one. `read_as` says how a text was read, if there was any doubt."""

    result: Result
    terms: Sequence[fmpq]
    offset: int
    read_as: str | None = None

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

    def to_json(self) -> dict[str, Any]:
        return {
            "terms": len(self.terms),
            "offset": self.offset,
            "read_as": self.read_as,
            "recurrence": recurrence_json(self.result),
            "conjecture": self.conjecture,
            "note": self.result.reason,
        }


def guess(db: PathLike | None, text: str, offset: int | None, count: int) -> Guess:
    """Guess from pasted terms, or from the first `count` terms of a label or a definition."""
    if "\n" not in text.strip():
        with reading(db) as registry:
            if subject := _subject_if_any(text, offset, registry):
                limits.require("The number of terms", count, limits.QUERY_TERMS, least=1)
                return guess_from_subject(subject, count)
    return guess_from_text(text, offset)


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


def guess_from_text(text: str, offset: int | None) -> Guess:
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
    return guesses[0]


def guess_from_subject(subject: Subject, count: int) -> Guess:
    terms = [fmpq(term) for term in subject.first_terms(count)]
    return Guess(proof.guess(terms, subject.offset), terms, subject.offset)
