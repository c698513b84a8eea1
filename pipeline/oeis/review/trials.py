"""Hold one reading of an equation, or of a generating function, against listed terms."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import islice

from flint import fmpq

from ...formula.budget import Budget, weight
from ...formula.definition import Definition
from ...formula.errors import NoValue, TooMuchWork
from ...formula.evaluate import Sequences, evaluator
from ...formula.terms import terms
from ...formula.tree import Formula
from ..claims.claim import CUTOFF
from .findings import EntryTerms, Point, Unlisted, short

EARLY = 3
"""In a published entry, a formula that states no range is forgiven this many indices at the start."""

# Work is counted, not timed, so that a result does not depend on the machine. A million steps take about 0.3 s.
_STEPS = 600_000
_STEPS_PER_NODE = 8  # more for each term, so that a formula without sums gets through a whole b-file
_SERIES_STEPS = 3_000_000
_CUTOFF_MARGIN = 10


@dataclass
class Trial:
    """What came of testing a formula at listed indices. A trial ends at a late failure, or when its budget does."""

    wanted: Sequence[int]
    """The indices that the formula is stated for."""
    tested: list[int] = field(default_factory=list[int])
    """The index, in the flat sequence, of each place at which the formula had a value."""
    failures: list[str] = field(default_factory=list[str])
    fails_late: bool = False
    no_value: str = ""
    """Why it had none, at the last place where that was not for want of a term."""
    stops_at: int | None = None
    """The index at which it ended for that reason."""

    @property
    def holds(self) -> bool:
        return bool(self.tested) and not self.failures and self.stops_at is None

    @property
    def fails_only_early(self) -> bool:
        """Whether its failures could be mere exceptions at the start of a formula that is otherwise right."""
        return not self.fails_late and len(self.failures) < EARLY and len(self.wanted) > 1

    def note(self, index: int, failure: str = "") -> None:
        if failure:
            self.failures.append(failure)
            self.fails_late = len(self.tested) >= EARLY
        self.tested.append(index)


def try_equation(
    sides: Sequence[Formula],
    points: dict[int, Point],
    sequences: Sequences,
    describe: Callable[[Point], str],
    symmetric: bool = False,
) -> Trial:
    """`points` gives the values of n and k for each index of the flat sequence."""
    budget = Budget(_STEPS + _STEPS_PER_NODE * len(points) * sum(map(weight, sides)))
    evaluators = [evaluator(side, sequences, budget, symmetric=symmetric) for side in sides]
    trial = Trial(list(points))
    for place, (index, point) in enumerate(points.items()):
        names = {name: fmpq(value) for name, value in point.items()}
        names[CUTOFF] = fmpq(2 * abs(point.get("n", 0)) + _CUTOFF_MARGIN)
        try:
            values = list(dict.fromkeys(value_of(names) for value_of in evaluators))
        except Unlisted:
            continue
        except NoValue as error:
            trial.no_value = error.cause
            if place >= 2 * EARLY and "k" not in point:
                trial.stops_at = index
                break
            continue
        except TooMuchWork:
            break
        if len(values) == 1:
            trial.note(index)
        else:
            trial.note(index, f"at {describe(point)}: {short(values[0])} is not {short(values[1])}")
        if trial.fails_late:
            break
    return trial


def try_series(definition: Definition, listed: EntryTerms, stride: int = 1, shift: int = 0) -> Trial:
    """Compare a(n) with term stride*n - shift. Earlier terms are not looked at, since an entry need not list them."""
    bits = sum(term.height_bits() for term in listed.terms)
    source = terms(definition, stride * listed.offset - shift, Budget(_SERIES_STEPS + bits))
    trial = Trial(listed.indices)
    try:
        for n, term, value in zip(listed.indices, listed.terms, islice(source, 0, None, stride)):
            if term == value:
                trial.note(n)
            else:
                trial.note(n, f"at n = {n} ({listed.place(n)}): it gives {short(value)}, not {short(term)}")
            if trial.fails_late:
                break
    except NoValue as error:
        trial.no_value, trial.stops_at = error.cause, listed.offset + len(trial.tested)
    except TooMuchWork:
        pass
    return trial
