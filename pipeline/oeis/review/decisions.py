"""Prove the claims of an entry from its definition, or find where they first fail. proof/ does the mathematics."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from flint import fmpq

from ... import proof
from ...formula.algebra import product
from ...formula.budget import Budget
from ...formula.definition import Definition
from ...formula.errors import NoValue, TooMuchWork
from ...formula.evaluate import evaluate, evaluator
from ...formula.rationals import DIVISION_BY_ZERO
from ...formula.sentences.equality import Equality
from ...formula.tree import Add, Formula, Name, Negate, calls, substitute
from ...maths.deadline import OutOfTime, time_limit
from ...proof import Decision, Result
from ...proof.check.claims import Progression
from ..claims.claim import Claim
from ..formats.internal import Entry
from .basis import Basis, basis_of
from .claim_shapes import (
    ITSELF,
    excepted_indices,
    general_equations,
    has_one_range,
    is_self_contained,
    latest_index,
    patternless,
)
from .findings import EntryTerms, Level, Note, short
from .formula_checks import CheckedClaim
from .known_terms import terms_of

_SCANNED = 300  # so many indices are searched for a counterexample, if the first lies before the claim's range
_REFUTING_SECONDS = 1.0  # all that a claim gets if the definition itself has defeated the search


def proof_notes(entry: Entry, listed: EntryTerms, checked: Sequence[CheckedClaim], seconds: float) -> Iterator[Note]:
    """The notes on the claims, with what proofs add to them."""
    basis = basis_of(entry, listed, checked, seconds)
    if basis is None or basis.line is None:
        reason = "neither the name nor a formula that is stated as a fact defines the sequence and gives its terms"
        yield entry.lines[0].number, Level.NOT_CHECKED, f"nothing can be proved: {reason}"
        yield from (each.note for each in checked)
        return
    yield basis.line.number, Level.PASSED, f"{basis.place} is taken as the definition"
    source = f"{basis.place} (line {basis.line.number})"
    for each in checked:
        decision = decide(basis, each, listed, seconds)
        is_superseded = decision and (decision.status == "proved" or each.claim.caveat)
        if not is_superseded or each.outcome.level != Level.PASSED:
            yield each.note
        if decision:
            level, message = _finding(decision, each.claim, basis, source)
            yield each.line.number, level, f"{short(each.claim.text)}: {message}"


def _finding(decision: Decision, claim: Claim, basis: Basis, source: str) -> tuple[Level, str]:
    """Only the name is beyond doubt. Another line may be a guess, whatever its words."""
    if decision.status == "open":
        return Level.NOT_CHECKED, f"it is not proved from {source}. {decision.reason.rstrip('.')}"
    if decision.status == "refuted" and basis.is_name:
        return Level.ERROR, f"it {decision.reason}, by {source}"
    if decision.status == "refuted":
        return Level.WARNING, f"it {decision.reason}, if {source} is true"
    if basis.is_name:
        return Level.PROVED, f"it holds for {proved_range(claim, decision)}, by {source}"
    return Level.FOLLOWS, f"it holds for {proved_range(claim, decision)}, if {source} is true"


def proved_range(claim: Claim, decision: Decision) -> str:
    """The words for the indices at which a claim is proved, such as `even n >= 2`."""
    if not has_one_range(claim):
        return "every n that it is stated for"
    modulus, residue = general_equations(claim)[0].residue_class
    start = decision.start or 0
    start += (residue - start) % modulus
    if modulus == 2:
        return f"{'odd' if residue else 'even'} n >= {start}"
    return f"n >= {start}" if modulus == 1 else f"{Progression(modulus, residue)}, n >= {start}"


def decide(basis: Basis, checked: CheckedClaim, listed: EntryTerms, seconds: float) -> Decision | None:
    """Decide a claim that agrees with the terms and has no last n. For any other, and the basis itself, give None.

    A proved claim holds, and has a value, at every n that it is stated for. The reason of a refuted one is a phrase,
    such as `first fails at n = 41`.
    """
    line, claim, outcome = checked
    general = general_equations(claim)
    if line == basis.line or line.tag == "e" or outcome.holds_to is None or not general:
        return None
    if not all(is_self_contained(claim, equation) and equation.end is None for equation in general):
        return None
    if claim.caveat:
        return Decision("open", reason=f"A part was not read: {claim.caveat}.")
    if basis.result.status != "proved":
        seconds = min(seconds, _REFUTING_SECONDS)
    if claim.form.is_series:
        series = [Definition(claim.form, side, listed.offset) for side in general[0].sides if side != ITSELF]
        return _together([decide_equal(basis, other, listed, seconds) for other in series])
    decisions: list[Decision] = []
    for equation in general:
        for difference in _differences(equation):
            decision = _identity(basis, equation, difference, seconds)
            exceptions = _exceptions(basis, checked, equation, difference, decision, seconds)
            decisions.append(_in_view_of(exceptions, decision, difference, outcome.holds_to))
    return _together(decisions)


def decide_equal(basis: Basis, other: Definition, listed: EntryTerms, seconds: float) -> Decision:
    """Whether another definition gives the same terms. A difference among the listed ones is the check's to report."""
    decision = proof.prove_equal(basis.definition, other, seconds, (basis.result, Result(None, "none")))
    differences = [n for n in (*decision.failures, decision.counterexample) if n is not None]
    if unlisted := [n for n in differences if n >= listed.indices.stop]:
        return _refuted_at(min(unlisted))
    if differences:
        return Decision("open", reason=f"It fails at n = {differences[0]}.")
    return decision


def _differences(equation: Equality) -> list[Formula]:
    """Each side of a chain is compared with the first one that has the sequence in it."""
    pivot = next((side for side in equation.sides if calls(side, "a")), equation.sides[0])
    others = list(equation.sides)
    others.remove(pivot)
    return [Add((pivot, Negate(side))) for side in others]


def _identity(basis: Basis, equation: Equality, difference: Formula, seconds: float) -> Decision:
    """Decide it on its residue class. A claim on a(2*n+1) is one on a(m+1) for even m, and is decided as that."""
    modulus, residue = equation.residue_class
    step, _ = latest_index(equation)
    if step > 1:
        difference = substitute(difference, {"n": product(fmpq(1, step), [Name("n")])})
    where = Progression(step * modulus, step * residue)
    decision = proof.prove_identity(basis.definition, difference, seconds, basis.result, where)
    if step == 1:
        return decision
    return replace(
        decision,
        start=decision.start and -(-decision.start // step),
        counterexample=decision.counterexample and decision.counterexample // step,
        failures=tuple(m // step for m in decision.failures),
        argument=[f"Below, n stands for {step} times the n of the claim.", *decision.argument],
    )


def _exceptions(
    basis: Basis, checked: CheckedClaim, equation: Equality, difference: Formula, decision: Decision, seconds: float
) -> list[int]:
    """The n of its range at which it is found to fail, or to have no value.

    Without a stated range, the indices that the check has reached are left to the check, which forgives the first few.
    """
    first = equation.start()
    if first is None:
        first = (checked.outcome.holds_to or 0) + 1
    excepted = excepted_indices(checked.claim, equation)

    def is_claimed(n: int) -> bool:
        return n >= first and equation.admits({"n": n}) and n not in excepted

    found = [n for n in (*decision.failures, decision.counterexample) if n is not None and is_claimed(n)]
    if found or decision.counterexample is None:
        return found
    budget = Budget()
    value_at = evaluator(difference, {"a": terms_of(basis.definition, basis.definition.offset, budget)}, budget)
    start = max(first, decision.counterexample)
    with suppress(TooMuchWork, OutOfTime), time_limit(seconds):
        for n in filter(is_claimed, range(start, start + _SCANNED)):
            with suppress(NoValue):
                if value_at({"n": fmpq(n)}):
                    return [n]
    return []


def _in_view_of(exceptions: list[int], decision: Decision, difference: Formula, holds_to: int) -> Decision:
    """A missing value refutes a claim only if no convention could supply it, and the check has not let it pass."""
    if not exceptions:
        return Decision("open", reason=decision.reason) if decision.status == "refuted" else decision
    if decision.status != "proved":
        return _refuted_at(exceptions[0])
    for n in exceptions:
        cause = _why_no_value(difference, n)
        if not cause:
            return _refuted_at(n)
        if cause == DIVISION_BY_ZERO and n > holds_to:
            return Decision("refuted", counterexample=n, reason=f"has no value at n = {n}, where {cause}")
    n = exceptions[0]
    return Decision("open", reason=f"It has no value at n = {n}: {_why_no_value(difference, n)}.")


def _why_no_value(difference: Formula, n: int) -> str:
    """The cause, or nothing if it has a value. The formula is linear in the terms, so any terms will do."""
    try:
        evaluate(difference, {"n": fmpq(n)}, {"a": patternless})
    except NoValue as error:
        return error.cause
    return ""


def _refuted_at(n: int) -> Decision:
    return Decision("refuted", counterexample=n, reason=f"first fails at n = {n}")


def _together(decisions: list[Decision]) -> Decision:
    """A claim is proved only if each of its parts is."""
    if refuted := [each for each in decisions if each.status == "refuted"]:
        return min(refuted, key=lambda each: each.counterexample or 0)
    if undecided := [each for each in decisions if each.status == "open"]:
        return undecided[0]
    start = max(each.start for each in decisions if each.start is not None)
    return Decision("proved", start, argument=[line for each in decisions for line in each.argument])
