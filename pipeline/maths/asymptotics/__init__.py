"""How a sequence grows: exactly from the `poles` of a rational g.f., or from a recurrence and its `far_terms`."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from ..cfinite import CFinite
from ..deadline import OutOfTime, time_limit
from ..recurrence import LinearRecurrence
from ..stepper import Given

if TYPE_CHECKING:
    from .growth import Growth

_SECONDS = 1.5  # most take a fiftieth of this, and the limits on work keep nearly all below it


def growth_of(recurrence: LinearRecurrence, given: Given, gf: CFinite | None) -> Growth | None:
    """None if it is not settled quickly. The imports are late, since most commands never ask."""
    with suppress(OutOfTime), time_limit(_SECONDS):
        if gf:
            from .poles import growth_from_poles

            return growth_from_poles(gf)
        from .far_terms import growth_from_far_terms

        return growth_from_far_terms(recurrence, given)
    return None
