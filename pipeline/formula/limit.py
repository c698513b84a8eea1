"""Where the ratio of a sequence to somebody's formula tends, given how the sequence grows.

Both are evaluated as balls at indices far past any term that could be computed. There a ratio that tends to 1 has all
but arrived, and one that does not has stopped moving, or runs away.
"""

from collections.abc import Collection, Mapping
from math import lcm
from typing import Literal, NamedTuple

from flint import arb, fmpq

from ..maths.asymptotics.growth import PRECISION, Growth, LeadingTerm
from ..maths.deadline import check_time
from ..maths.flint_settings import flint_setting
from .enclosure import enclosure
from .tree import Formula

_EXPONENTS = (2, 3, 6, 12, 24, 48)  # of 10
_LEAST_REFUTING = 12  # before such an index, the lesser terms of a true formula may still show
_CYCLE = 12  # so many indices in a row show all the sides of a formula with (-1)^n or floor(n/3)


class Limit(NamedTuple):
    verdict: Literal["one", "other", "unclear"]
    value: str = ""
    """What else the ratio tends to, such as `0` or `about 1.4142`."""


def limit_of_ratio(
    growth: Growth,
    formula: Formula,
    decimals: Mapping[str, tuple[fmpq, fmpq]],
    modulus: int = 1,
    residues: Collection[int] = (0,),
) -> Limit:
    """The verdict is clear only if it is the same throughout these residue classes of n.

    `decimals` has each rounded constant with its greatest error.
    """
    if not growth.estimates:
        return Limit("unclear")
    period = growth.estimates[0].period
    estimates = {estimate.residue: estimate for estimate in growth.estimates}
    cycle = lcm(_CYCLE, period, modulus)
    samples = [n for n in range(cycle) if n % modulus in residues]
    if any(n % period not in estimates for n in samples):
        return Limit("unclear")
    with flint_setting("prec", PRECISION):
        values = {name: arb(middle, error) for name, (middle, error) in decimals.items()}
        found = {_limit(estimates[n % period], formula, values, n, cycle) for n in samples}
    return found.pop() if len(found) == 1 else Limit("unclear")  # it may be meant for some of the classes only


def _limit(estimate: LeadingTerm, formula: Formula, values: Mapping[str, arb], first: int, step: int) -> Limit:
    ratios: list[arb] = []
    for exponent in _EXPONENTS:
        check_time()
        n = first + step * 10**exponent
        ratio = estimate.at(n) / enclosure(formula, {**values, "n": arb(n)})
        if not ratio.is_finite() or ratio.contains(0):  # the n-th power of a rounded number soon says nothing
            break
        ratios.append(ratio)
    if len(ratios) < 2:
        return Limit("unclear")
    distances = [abs(abs(ratio).log()) + (0 if ratio > 0 else 1) for ratio in ratios]  # from 1
    before, last = distances[-2:]
    least = min(distances, key=arb.upper)
    if _has_shrunk(last, before) and _has_shrunk(least, distances[0]) and least < fmpq(1, 20):
        return Limit("one")
    is_settled = not last < before * fmpq(999, 1000) and last.rel_accuracy_bits() > 2
    if not is_settled or _EXPONENTS[len(ratios) - 1] < _LEAST_REFUTING:
        return Limit("unclear")
    if last < before * fmpq(1001, 1000) or last.overlaps(before):
        return Limit("other", f"about {ratios[-1].mid().str(6, radius=False)}")
    return Limit("other", "0" if abs(ratios[-1]) < abs(ratios[-2]) else "infinity")


def _has_shrunk(distance: arb, earlier: arb) -> bool:
    """One that falls like 1/log(n) is halved from each index to the next."""
    return distance.contains(0) or distance < earlier * fmpq(3, 5)
