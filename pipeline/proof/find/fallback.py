"""What can be said of a definition without a proof: a guess from its terms, or that some term does not exist."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from flint import fmpq

from ...formula.budget import Budget
from ...formula.definition import Definition
from ...formula.errors import NoValue
from ...formula.terms import terms
from ...formula.tree import Number, walk
from ...maths.deadline import OutOfTime, seconds_left, time_limit
from ...maths.operators import apply, operator_of
from ...maths.recurrence import LinearRecurrence
from ..check.exact_values import MOST_TERMS
from ..check.proofs import obstacles
from ..check.region import NoValueInRegion
from ..results import NotProved, Result
from .guess import guess

_GUESS_TERMS = 320  # the search for polynomial coefficients uses 300
_TERM_BITS = 200_000  # terms that grow faster than this have no recurrence that could be found
_FIRST_LOOK_SECONDS = 0.5  # slow terms are tried this early, since a small recurrence needs few of them
_FARTHEST_NUMBER = 3_000


def guessed(definition: Definition, failure: Result) -> Result:
    """A guess within the time that is left. `failure` says why there is no proof."""
    found = Result(None, "none")
    try:
        for values, is_cut_short in _more_and_more_terms(definition):
            if values:
                found = guess(values, definition.offset)
            found = replace(found, timed_out=found.timed_out or (is_cut_short and not found.recurrence))
            if found.recurrence:
                break
        if found.recurrence and (n := _late_failure(definition, found.recurrence)) is not None:
            found = Result(None, "none", reason=f"The recurrence that the first terms suggest fails at n = {n}.")
    except NoValue as error:
        return without_value(error)
    reason = failure.reason if found.recurrence else f"{failure.reason} {found.reason}".strip()
    return replace(found, reason=reason, timed_out=failure.timed_out or found.timed_out)


def _more_and_more_terms(definition: Definition) -> Iterator[tuple[list[fmpq], bool]]:
    """The terms so far, and whether time cut them short: after a moment, and when half of the time is spent."""
    values: list[fmpq] = []
    first_look, reserve = seconds_left() - _FIRST_LOOK_SECONDS, seconds_left() / 2
    source = terms(definition, budget=Budget())
    try:
        with suppress(NotProved), obstacles():
            while True:
                with time_limit(seconds_left() - reserve):
                    values.append(next(source))
                if len(values) == _GUESS_TERMS or values[-1].height_bits() > _TERM_BITS:
                    break
                if seconds_left() < first_look:
                    first_look = 0
                    yield values, True
    except OutOfTime:
        yield values, True
    else:
        yield values, False


def _late_failure(definition: Definition, recurrence: LinearRecurrence) -> int | None:
    """A number in the definition may be the index from which it behaves otherwise, so try the guess past each."""
    numbers = {node.value for node in walk(definition.formula) if isinstance(node, Number)}
    places = {place for number in numbers if number <= _FARTHEST_NUMBER for place in (number, 2 * number + 1)}
    operator, order = operator_of(recurrence), recurrence.order
    with suppress(NotProved, OutOfTime), time_limit(_FIRST_LOOK_SECONDS), obstacles():
        for place in sorted(place for place in places if place > recurrence.start):
            window = dict(zip(range(place - order, place + 2), terms(definition, place - order, Budget())))
            for n in (place, place + 1):
                if apply(operator, window.__getitem__, n):
                    return n
    return None


def undefined(definition: Definition, error: NoValueInRegion) -> Result:
    """The checker has shown that there are n without a value. The definition itself tells the first, given time."""
    indices = range(definition.offset, min(error.indices.stop, definition.offset + MOST_TERMS))
    try:
        with suppress(NotProved, OutOfTime), obstacles():
            for _ in zip(indices, terms(definition, budget=Budget())):
                pass
    except NoValue as first:
        return without_value(first)
    return without_value(error)


def without_value(error: NoValue | NoValueInRegion) -> Result:
    return Result(None, "none", reason=f"{str(error).removesuffix('.')}, so the sequence has no recurrence.")
