"""The search for the recurrence of a definition: each route to a proof in turn, and a guess if none leads there."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from ...formula.definition import Definition
from ...formula.errors import NoValue
from ...maths.deadline import OutOfTime, time_limit
from ..check.proofs import Proof, obstacles, prove
from ..check.region import NoValueInRegion
from ..results import Evidence, NotProved, Result
from .definition_evidence import find_rational, find_with_sums, find_without_sums
from .fallback import guessed, undefined, without_value
from .series_evidence import find_series
from .smallest import smallest_proof

Finder = Callable[[Definition], Evidence | None]
"""A finder returns None for a definition of another kind, and raises NotProved to say why one of its kind defeats it.

Its loops call `maths.deadline.check_time`.
"""

INSTANT_FINDERS: list[Finder] = [find_rational, find_without_sums]
SEARCHING_FINDERS: list[Finder] = [find_series, find_with_sums]

PROOF_SHARE = 0.85  # of the time; the rest is kept for the guess
_INSTANT_SECONDS = 1.0  # a construction takes about a millisecond, unless its polynomials are huge


def find_recurrence(definition: Definition, seconds: float = 10.0, smallest: bool = True) -> Result:
    """The best that can be said within so many seconds of this thread's CPU time.

    Without `smallest`, it is the first recurrence that is proved, and there is no guess.

    >>> from ...formula.sentences.definitions import read_definition
    >>> found = find_recurrence(read_definition("G.f.: x/(1 - x - x^2)"))
    >>> found.status, found.recurrence
    ('proved', LinearRecurrence(coefficients=((1,), (-1,), (-1,)), start=2))
    """
    with time_limit(seconds):
        try:
            with time_limit(seconds * PROOF_SHARE if smallest else seconds):
                proof = first_proof(definition)
        except NoValue as error:
            return without_value(error)
        except NoValueInRegion as error:
            return undefined(definition, error)
        except NotProved as error:
            failure = Result(None, "none", reason=str(error))
        except OutOfTime:
            reason = f"The search for a proof ran out of its {seconds:g} seconds."
            failure = Result(None, "none", reason=reason, timed_out=True)
        else:
            return _minimised(proof) if smallest else proof.result
        return guessed(definition, failure) if smallest else failure


def by_construction(definition: Definition) -> Result | None:
    """The proved recurrence that can be read off the definition, or None if it would take a search.

    It has constant coefficients if one with those is found. Otherwise it need not be the smallest.
    """
    with suppress(NoValue, NotProved, OutOfTime), time_limit(_INSTANT_SECONDS):
        proof = first_proof(definition, INSTANT_FINDERS)
        return _minimised(proof, only_constant=True)
    return None


def first_proof(definition: Definition, finders: Sequence[Finder] | None = None) -> Proof:
    """The proof by the first route that leads to one. It raises NotProved, NoValue or OutOfTime."""
    failure = NotProved("No method of proof covers a definition of this kind.")
    for find in finders or [*INSTANT_FINDERS, *SEARCHING_FINDERS]:
        try:
            with obstacles():
                evidence = find(definition)
                if evidence is not None:
                    return prove(definition, evidence)
        except NoValueInRegion:
            raise
        except NotProved as error:
            failure = error
    raise failure


def _minimised(proof: Proof, *, only_constant: bool = False) -> Result:
    try:
        with obstacles():
            return smallest_proof(proof, only_constant=only_constant).result
    except NotProved:
        return proof.result
    except OutOfTime:
        return replace(proof.result, timed_out=True)
