"""Decide a conjectured recurrence or formula, and whether two definitions give the same sequence."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress

from flint import fmpq

from ...formula.budget import Budget
from ...formula.definition import Definition
from ...formula.errors import NoValue
from ...formula.term_cache import TermCache
from ...formula.terms import terms
from ...formula.tree import Formula
from ...maths.deadline import OutOfTime, check_time, time_limit
from ...maths.operators import common_multiple, compose, past_roots, within_classes
from ..check.claims import (
    EVERY_N,
    Cofactors,
    LinearClaim,
    Progression,
    Values,
    claim_values,
    equality_claim,
    identity_claim,
    settle,
)
from ..check.exact_values import MOST_TERMS, require_within_reach
from ..check.proofs import Proof, confirm, obstacles
from ..check.recurrence_form import recurrence_form
from ..results import Decision, NotProved, Result
from .formula_evidence import formula_evidence
from .search import PROOF_SHARE, first_proof

_TRIED_TERMS = 250  # when there is no proof; it is well past the terms that an entry lists
_RUN = 10  # a claim that holds at so many indices in a row was meant to start there


def prove_identity(
    definition: Definition,
    claim: Formula,
    seconds: float = 10.0,
    known: Result | None = None,
    where: Progression = EVERY_N,
) -> Decision:
    """Decide whether `claim`, a formula in n and a(n+j), is 0 on a class. A proved `known` result saves the search.

    >>> from ...formula.parse import parse
    >>> from ...formula.sentences.definitions import read_definition
    >>> prove_identity(read_definition("Sum_{i=0..30} binomial(n,i)"), parse("a(n) - 2*a(n-1)")).counterexample
    31
    """

    def prepare() -> LinearClaim:
        proof = _proof(definition, known)
        form = recurrence_form(claim, definition.offset)
        evidence = formula_evidence(where.extended(form.rest), definition.offset - form.lowest)
        return identity_claim(proof, claim, where, evidence)

    def on_terms() -> tuple[int, Values]:
        return definition.offset, claim_values(claim, _terms_of(definition), where)

    return _decide(prepare, on_terms, seconds)


def prove_equal(
    definition: Definition, other: Definition, seconds: float = 10.0, known: tuple[Result, Result] | None = None
) -> Decision:
    """Decide whether two definitions agree from the later offset on. Proved results that are `known` save the search.

    Definitions that differ only in some early terms are proved equal from `start`, and those terms are the `failures`.
    """

    def prepare() -> LinearClaim:
        results = known or (None, None)
        return equality_claim(_proof(definition, results[0]), _proof(other, results[1]))

    def on_terms() -> tuple[int, Values]:
        one, another = _terms_of(definition), _terms_of(other)
        return max(definition.offset, other.offset), lambda n: one(n) - another(n)

    return _decide(prepare, on_terms, seconds)


def _proof(definition: Definition, known: Result | None) -> Proof:
    if known and known.status == "proved" and known.recurrence:
        return confirm(definition, known.recurrence, known.evidence)
    return first_proof(definition)


def _decide(prepare: Callable[[], LinearClaim], on_terms: Callable[[], tuple[int, Values]], seconds: float) -> Decision:
    with time_limit(seconds):
        try:
            with time_limit(seconds * PROOF_SHARE), obstacles():
                return _decided(prepare())
        except (NotProved, NoValue) as error:
            reason = str(error)
        except OutOfTime:
            reason = f"The search for a proof ran out of its {seconds:g} seconds."
        return _tried(*on_terms(), reason)


def _decided(claim: LinearClaim) -> Decision:
    """Past the roots of their outer coefficients the recurrences also run backwards, so a failure there recurs."""
    known = (claim.about_a, claim.about_g)
    outer = [c for each in known for c in (each.operator[0], each.operator[-1])]
    settled = past_roots(outer, max(claim.least, claim.about_a.start)) + len(claim.operator)
    stop = settled + claim.where.modulus * sum(len(each.operator) for each in known)
    if stop - claim.first < MOST_TERMS and any(map(claim.values, range(settled, stop))):
        return _refuted(claim.first, [claim.values(n) for n in range(claim.first, stop)])
    q, u = common_multiple(claim.operator, claim.about_a.operator)
    v, w = common_multiple(q, claim.about_g.operator)
    return settle(claim, Cofactors(q, u, v, w, within_classes(compose(v, q), claim.where.modulus)))


def _tried(first: int, values: Values, reason: str) -> Decision:
    """Without a proof, terms can still refute a claim. Failures that die out early may be mere exceptions."""
    tried: list[fmpq | None] = []
    with suppress(NotProved, NoValue, OutOfTime), obstacles():
        for n in range(first, first + _TRIED_TERMS):
            check_time()
            tried.append(values(n))
    if any(tried[len(tried) // 2 :]):
        return _refuted(first, tried)
    return Decision("open", failures=tuple(n for n, value in enumerate(tried, first) if value), reason=reason)


def _refuted(first: int, values: Sequence[fmpq | None]) -> Decision:
    """The counterexample is the first failure, but for a few at the very start that a long run sets apart."""
    failures = [n for n, value in enumerate(values, first) if value]
    early = [n for n in failures if n < first + _RUN]
    later = failures[len(early) :]
    if not early or not later or later[0] - early[-1] <= _RUN:
        early = []
    n = failures[len(early)]
    return Decision("refuted", counterexample=n, failures=tuple(early), reason=f"It fails at n = {n}.")


def _terms_of(definition: Definition) -> Callable[[int], fmpq]:
    """a(n) from the definition alone, kept once it is computed."""
    cache = TermCache(lambda: terms(definition, budget=Budget()), definition.offset)

    def term(n: int) -> fmpq:
        if n < definition.offset:
            raise NoValue("it needs a term before the first one")
        require_within_reach(definition, n)
        try:
            return cache[n]
        except NoValue as error:  # the sequence ends here, which is no failure of the claim
            raise NotProved(str(error)) from None

    return term
