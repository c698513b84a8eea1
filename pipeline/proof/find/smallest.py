"""From a proved recurrence to the smallest: guess it from the terms that the proof gives, and deduce it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from flint import fmpq_poly

from ...maths.cfinite import CFinite
from ...maths.fitted_recurrences import SPARE, fit_constant, fit_polynomial, telling_indices
from ...maths.operators import Operator, common_multiple, operator_of
from ...maths.recurrence import LinearRecurrence
from ..check.evidence import write_polynomials
from ..check.proofs import Proof, deduce
from ..results import NotProved

_MOST_UNKNOWNS = 600  # one search of this size takes about a tenth of a second


def smallest_proof(proof: Proof, *, only_constant: bool = False) -> Proof:
    """The proof of a recurrence with constant coefficients if there is one, or else of the least order found."""
    known = operator_of(proof.recurrence)
    candidates = _factors(proof) if proof.recurrence.degree == 0 else _guesses(proof, only_constant)
    with suppress(NotProved):  # the terms may be out of reach
        for wanted in candidates:
            left, right = common_multiple(wanted, known)
            step = {"recurrence": wanted, "left": left, "right": right}
            with suppress(NotProved):
                return deduce(proof, {name: write_polynomials(operator) for name, operator in step.items()})
    return proof


def _factors(proof: Proof) -> Iterator[Operator]:
    """The denominator of the g.f. in lowest terms, if it is shorter than the recurrence. It takes no guessing."""
    order, start = proof.recurrence.order, proof.recurrence.start
    terms = [proof.term(n) for n in range(start - order, start)]
    reduced = CFinite.from_recurrence(LinearRecurrence(proof.recurrence.coefficients, order), terms)
    if reduced.order < order:
        yield [fmpq_poly([c]) for c in reduced.denominator]


def _guesses(proof: Proof, only_constant: bool) -> Iterator[Operator]:
    """Smaller recurrences that fit the terms past every index at which their behaviour can still change."""
    recurrence, indices = proof.recurrence, telling_indices(proof.recurrence)
    if operator := fit_constant([proof.term(n) for n in indices], SPARE):
        yield operator
    if only_constant:
        return

    first, size = indices.start, (recurrence.order + 1) * (recurrence.degree + 1)
    unknowns = min(3 * size + 30, _MOST_UNKNOWNS)
    for order in range(1, recurrence.order):
        terms = [proof.term(n) for n in range(first, first + unknowns + order + SPARE)]
        operator = fit_polynomial(terms, first, order, max(1, unknowns // (order + 1) - 1))
        if operator and operator[0]:
            yield operator
