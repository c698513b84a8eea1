"""The growth of a sequence with a recurrence, from its far terms. The result is numerical, and never a proof.

The sequence is a combination of the formal solutions. Its coefficients are solved for at two places far apart, and
only the digits on which both agree are kept. The largest solution that takes part gives the growth.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from functools import cache, cmp_to_key
from itertools import count
from typing import NamedTuple

from flint import acb, acb_mat, arb, fmpq, fmpz

from .. import gmp
from ..deadline import check_time
from ..flint_settings import flint_setting
from ..operators import operator_of, past_roots
from ..recurrence import LinearRecurrence
from ..stepper import Given
from .constants import CONFIRMING_BITS, closed_form, power_of_root
from .formal import FormalSolution, WideBalls, formal_solutions
from .growth import PRECISION, Growth, LeadingTerm, common_period

_PLACES = (1_000, 4_000, 16_000, 64_000)  # each is tried together with one that is half as far again
_MOST_WORK = 2 * 10**10  # steps * order * bits of a term; about half a second
_HIGHEST_ORDER = 40
_FEWEST_BITS = 40  # a coefficient on which the two places agree less well is noise
_ABSENCE_BITS = 200  # so closely the terms must follow a solution before a larger one is taken to be absent
_ENOUGH_BITS = CONFIRMING_BITS + 10
_SHOWN_BITS = 70  # enough where a short series could never confirm a closed form


class _Window(NamedTuple):
    """The terms from index n on, as many as the order."""

    n: int
    terms: list[arb]

    @property
    def size(self) -> arb:
        return max(term.abs_upper() for term in self.terms)


def growth_from_far_terms(recurrence: LinearRecurrence, given: Given) -> Growth | None:
    """None if the terms within reach do not settle it. `given` supplies those that the recurrence does not determine.

    >>> (catalan,) = growth_from_far_terms(LinearRecurrence(((1, 1), (2, -4)), start=1), lambda n: fmpq(1)).estimates
    >>> catalan.base.rational, catalan.power.rational, catalan.constant.powers
    (4, -3/2, (('Pi', -1/2),))
    """
    if not 0 < recurrence.order <= _HIGHEST_ORDER:
        return None
    first = past_roots(operator_of(recurrence)[:1], recurrence.start)
    places = [place for place in _PLACES if place > 2 * abs(first)]
    if not places:
        return None
    initial = [given(n) for n in range(first - recurrence.order, first)]
    height = max(each.height_bits() for each in (*initial, *recurrence.polynomials))
    with flint_setting("prec", PRECISION):
        try:
            return _growth(formal_solutions(recurrence), _windows(recurrence, first, initial, places), height)
        except (WideBalls, ZeroDivisionError):  # FLINT raises the second if it cannot tell that a matrix is regular
            return None


def _growth(solutions: list[FormalSolution], windows: Iterator[tuple[_Window, _Window]], height: int) -> Growth | None:
    """Goes farther out until the digits can confirm a closed form. The farthest terms have the last word."""
    series = cache(FormalSolution.series)

    def fit(chosen: list[FormalSolution], window: _Window) -> list[acb]:
        scales = [solution.leading_term(window.n) for solution in chosen]
        indices = range(window.n, window.n + len(chosen))
        matrix = acb_mat([[s.value(series(s), n) / scale for s, scale in zip(chosen, scales)] for n in indices])
        sizes = matrix.solve(acb_mat([[term] for term in window.terms[: len(chosen)]]))
        return [sizes[i, 0] / scale for i, scale in enumerate(scales)]

    leaders: dict[FormalSolution, acb] = {}
    last_index = 0
    for near, far in windows:
        chosen = [solution for solution in solutions if _keeps_pace(solution, near, far)]
        leaders, last_index = {}, far.n + len(far.terms)
        if chosen:
            errors = ((new, abs(new - old).upper()) for old, new in zip(fit(chosen, near), fit(chosen, far)))
            balls = (new + acb(arb(0, 16 * error), arb(0, 16 * error)) for new, error in errors)
            leaders = _leaders(solutions, dict(zip(chosen, balls)), far, height)
        if leaders and _period(list(leaders)) is None:
            return Growth((), last_index)
        enough = _SHOWN_BITS if any(solution.is_cut_short for solution in leaders) else _ENOUGH_BITS
        if leaders and all(c.rel_accuracy_bits() >= enough for c in leaders.values()):
            break
    estimates = tuple(_estimates(leaders)) if leaders else ()
    return Growth(estimates, last_index) if estimates else None


def _keeps_pace(solution: FormalSolution, near: _Window, far: _Window) -> bool:
    """Whether it grows neither much faster than the terms, nor so much more slowly that it has died away."""
    lead = abs(solution.leading_term(far.n) / solution.leading_term(near.n)) / (far.size / near.size)
    return arb(2) ** -_ABSENCE_BITS < lead < arb(2) ** _FEWEST_BITS


def _leaders(
    solutions: list[FormalSolution], coefficients: dict[FormalSolution, acb], far: _Window, height: int
) -> dict[FormalSolution, acb]:
    """The largest solutions that take part. There are none if a larger one may yet come into sight.

    The terms of 1000000^n + n! follow the smaller solution as far as they can be computed. So a larger solution
    counts as absent only if the terms bound its coefficient by less than the defining numbers could make it.
    """
    present = {solution: c for solution, c in coefficients.items() if c.rel_accuracy_bits() >= _FEWEST_BITS}
    if not present:
        return {}
    leader = max(present, key=cmp_to_key(_compare))
    bits = present[leader].rel_accuracy_bits()
    negligible = abs(present[leader]) / arb(2) ** (height + _ABSENCE_BITS // 2)
    for solution in solutions:
        if solution not in present and _compare(solution, leader) >= 0:
            unseen = far.size / arb(2) ** bits / solution.leading_term(far.n)
            if bits < _ABSENCE_BITS or not abs(coefficients.get(solution, unseen)) < negligible:
                return {}
    return {solution: c for solution, c in present.items() if _compare(solution, leader) == 0}


def _compare(first: FormalSolution, second: FormalSolution) -> int:
    """Which is larger in the end: 1 for the first, -1 for the second, and 0 for neither."""
    exponents = sorted({g for g, _ in first.exponentials + second.exponentials}, reverse=True)

    def rates(solution: FormalSolution) -> list[arb]:
        stretched = [dict(solution.exponentials).get(g, acb(0)).real for g in exponents]
        return [arb(solution.factorials), abs(solution.base), *stretched, solution.power.real, arb(solution.logs)]

    for mine, theirs in zip(rates(first), rates(second)):
        if not mine.overlaps(theirs):
            return 1 if mine > theirs else -1
    return 0


def _period(leaders: Sequence[FormalSolution]) -> int | None:
    """After how many steps their phases repeat, if they do."""
    for solution in leaders:
        if not all(rate.imag.contains(0) for rate in (solution.power, *dict(solution.exponentials).values())):
            return None
    return common_period([solution.base for solution in leaders])


def _estimates(leaders: dict[FormalSolution, acb]) -> Iterator[LeadingTerm]:
    leader, period = next(iter(leaders)), _period(list(leaders))
    assert period
    base = power_of_root((leader.base**period).real, leader.minimal, period)
    power = closed_form(leader.power.real)
    exponentials = tuple((g, closed_form(b.real)) for g, b in leader.exponentials)
    for residue in range(period):
        c = sum((c * solution.base**residue for solution, c in leaders.items()), acb(0)).real
        if c.rel_accuracy_bits() >= _FEWEST_BITS:
            yield LeadingTerm(
                closed_form(c), base, power, leader.factorials, exponentials, leader.logs, residue, period
            )


def _windows(
    recurrence: LinearRecurrence, first: int, initial: list[fmpq], places: list[int]
) -> Iterator[tuple[_Window, _Window]]:
    """The terms at each place and beyond it, for as long as they are cheap and not all 0.

    They are computed exactly, since rounding would bring in the solutions that the sequence does not follow. They share
    one denominator, which spares a gcd of long numbers at each step.
    """
    leading, *others = (gmp.values_of(c, first) for c in recurrence.coefficients)
    denominator = gmp.lcm(*(int(term.q) for term in initial))
    latest_first = deque((gmp.from_flint(term) * denominator).numerator for term in reversed(initial))
    steps = zip(count(first), leading, *others)

    def window(place: int) -> _Window:
        nonlocal latest_first, denominator
        for n, divisor, *multipliers in steps:
            check_time()
            top = -gmp.dot(multipliers, latest_first)
            latest_first.pop()
            term, remainder = divmod(top, divisor)
            if remainder:
                missing = divisor // gmp.gcd(remainder, divisor)
                latest_first = deque(earlier * missing for earlier in latest_first)
                term, denominator = top * missing // divisor, denominator * missing
            latest_first.appendleft(term)
            if n == place + recurrence.order - 1:
                break
        return _Window(place, [arb(fmpz(int(term))) / int(denominator) for term in reversed(latest_first)])

    for place in places:
        near, far = window(place), window(3 * place // 2)
        if near.size.is_zero() or far.size.is_zero():
            return
        yield near, far
        bits = max(number.bit_length() for number in (denominator, *latest_first))
        if 4 * far.n * recurrence.order * 4 * bits > _MOST_WORK:  # the next place is four times as far
            return
