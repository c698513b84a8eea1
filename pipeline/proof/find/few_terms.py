"""A guess from terms that are too few for `guess`, by lattice reduction. It is never more than a conjecture."""

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from ...maths.deadline import OutOfTime, time_limit
from ...maths.lattice import FURTHER_TERMS, fit_by_reduction
from ...maths.recurrence import LinearRecurrence
from ..results import Result
from .guess import guess


def guess_from_few(terms: Sequence[fmpq], offset: int, seconds: float) -> Result:
    """The terms must be integers, since that the later ones are integers too is a part of the evidence."""
    if any(term.q != 1 for term in terms):
        return Result(None, "none")
    try:
        with time_limit(seconds):
            found = fit_by_reduction([term.p for term in terms], offset)
    except OutOfTime:
        reason = f"Lattice reduction found none within {seconds:g} seconds; more --seconds may."
        return Result(None, "none", reason=reason, timed_out=True)
    if found is None:
        return Result(None, "none", reason="Lattice reduction found none either.")
    # The shortest vector is often a multiple of the smallest recurrence, which its further terms give.
    result = guess([fmpq(term) for term in found.terms], offset)
    if result.recurrence is None or result.recurrence.start > offset + found.used:
        result = Result(LinearRecurrence.of(found.operator, offset + found.first), "guessed")
    predicted = len(terms) - found.used
    reason = (
        f"Lattice reduction found it from the first {found.used} terms. It predicts the other {predicted},"
        f" and the next {FURTHER_TERMS} that it gives are integers."
    )
    return replace(result, spare_terms=predicted, reason=reason)
