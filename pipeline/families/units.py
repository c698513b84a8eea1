"""The test of a half or an array for having no terms but 0, 1 and -1."""

from contextlib import suppress
from itertools import islice

from ..errors import SeqgridError
from ..formula.budget import Budget
from .cell import Label

UNITS = {"-1", "0", "1"}
_SAMPLE_TERMS = 28  # seven antidiagonals
_LATE_STEPS = 2_000_000  # under half a second


def triviality_of_units(label: Label, late_terms: int) -> str | None:
    """Why it is of no interest, if it has no others. A definition may change its ways as late as `late_terms`."""
    if not set(label.first_terms(_SAMPLE_TERMS)) <= UNITS:
        return None
    if label.family.is_solved:
        return "trivial: no term is other than 0, 1 or -1"
    seen = 0
    with suppress(SeqgridError):
        for term in islice(label.decimal_terms(budget=Budget(_LATE_STEPS)), late_terms):
            if term not in UNITS:
                return None
            seen += 1
    return f"apparently trivial: none of the first {seen:,} terms is other than 0, 1 or -1"
