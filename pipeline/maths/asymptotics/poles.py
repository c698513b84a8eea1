"""The growth of a sequence with a rational g.f., exactly.

If the g.f. is about A/(1 - d*x)^k near 1/d, and every other pole is farther out, or as far and of lower order, then
a(n) ~ A * d^n * n^(k-1)/(k-1)!. Where several poles tie, each residue class of n has a rational g.f. of its own.
"""

from __future__ import annotations

from dataclasses import replace
from math import factorial
from typing import NamedTuple

from flint import acb, arb, fmpq, fmpq_mat, fmpq_poly

from ..cfinite import CFinite
from ..deadline import check_time
from ..exact import X, polynomial, reverse
from ..flint_settings import flint_setting
from .constants import Constant, companion, complex_roots, power_of_root
from .growth import PRECISION, Growth, LeadingTerm, common_period

_HIGHEST_DEGREE = 150  # of the denominator without its power; isolating the roots of one this long takes a second
_HIGHEST_ORDER = 1_000  # past it, the constant has thousands of digits
_HIGHEST_NAMED_DEGREE = 6  # past it, the digits of a constant say more than its minimal polynomial
_HIGHEST_TIED_DEGREE = 12  # a proof that two roots have one modulus takes a matrix of the square of this size


class _Root(NamedTuple):
    """The inverse of a pole."""

    value: acb
    minimal: fmpq_poly
    multiplicity: int


def growth_from_poles(gf: CFinite) -> Growth | None:
    """None if the terms end in zeros, or if the poles are too many or too close to tell apart.

    >>> (fibonacci,) = growth_from_poles(CFinite.of(X, 1 - X - X**2)).estimates
    >>> fibonacci.base.minimal, fibonacci.constant.minimal
    (x^2 + (-1)*x + (-1), 5*x^2 + (-1))
    """
    with flint_setting("prec", PRECISION):
        leaders = _leaders(gf)
        if not leaders:
            return None
        if len(leaders) == 1:
            return Growth((_estimate(gf, leaders[0]),))
        period = common_period([leader.value for leader in leaders])
        if period is None:
            return Growth(())
        estimates: list[LeadingTerm] = []
        for residue, section in enumerate(_sections(gf, period)):
            leaders = _leaders(section)
            if len(leaders) == 1:
                estimates.append(replace(_estimate(section, leaders[0], period), residue=residue))
        return Growth(tuple(estimates)) if estimates else None


def _leaders(gf: CFinite) -> list[_Root]:
    """Those of the largest roots that have the highest multiplicity. If there is just one, that is proved."""
    if not gf.numerator or not 0 < gf.order <= _HIGHEST_ORDER or len(gf.base) > _HIGHEST_DEGREE:
        return []
    roots: list[_Root] = []
    for factor, multiplicity in reverse(polynomial(gf.base), len(gf.base)).factor()[1]:
        check_time()
        roots += [_Root(value, factor, multiplicity) for value in complex_roots(factor)]
    largest = max(root.value.abs_lower() for root in roots)
    rivals = [root for root in roots if not abs(root.value) < largest]
    highest = max(root.multiplicity for root in rivals)
    leaders = [root for root in rivals if root.multiplicity == highest]
    if len(leaders) == 1 and not all(_same_modulus(leaders[0], root) for root in rivals if root is not leaders[0]):
        return []
    return leaders


def _same_modulus(real: _Root, other: _Root) -> bool:
    """A yes is certain."""
    if real.minimal.degree() == 1:
        scaled = other.minimal(X * (-real.minimal[0] / real.minimal[1]))
        if (scaled / scaled.leading_coefficient()).numer().is_cyclotomic():
            return True
    both = real.minimal * other.minimal
    if both.degree() > _HIGHEST_TIED_DEGREE:
        return False
    # Both squared moduli are products of two roots. Where a polynomial is monotonic, it has only one root.
    rows = companion(both).tolist()
    products = fmpq_mat([[a * b for a in first for b in second] for first in rows for second in rows]).charpoly()
    slope = (products // products.gcd(products.derivative())).derivative().numer()
    return not slope((abs(real.value) ** 2).union(abs(other.value) ** 2)).contains(0)


def _estimate(gf: CFinite, root: _Root, period: int = 1) -> LeadingTerm:
    """`gf` is that of the terms a(period*m + residue), so that n is about period*m."""
    d, order = root.value.real, root.multiplicity * gf.power
    at_pole = reverse(root.minimal, root.minimal.length())
    # Near its root p, the factor f is about -p*f'(p)*(1 - x/p).
    rest = polynomial(gf.base) // at_pole**root.multiplicity * (-X * at_pole.derivative()) ** root.multiplicity
    above = polynomial(gf.numerator) % at_pole
    below = (rest % at_pole) ** gf.power % at_pole * (factorial(order - 1) * period ** (order - 1))
    constant = Constant(_value(above, 1 / d) / _value(below, 1 / d))
    if at_pole.degree() <= _HIGHEST_NAMED_DEGREE:
        pole = companion(at_pole)
        minimal = (_of_matrix(above, pole) * _of_matrix(below, pole).inv()).minpoly()
        constant = Constant(constant.value, minimal.numer())
    return LeadingTerm(constant, power_of_root(d, root.minimal, 1), Constant.of(fmpq(order - 1)), period=period)


def _value(poly: fmpq_poly, x: arb) -> arb:
    return poly.numer()(x) / poly.denom()


def _of_matrix(poly: fmpq_poly, matrix: fmpq_mat) -> fmpq_mat:
    return sum((matrix**i * c for i, c in enumerate(poly.coeffs())), matrix * 0)


def _sections(gf: CFinite, period: int) -> list[CFinite]:
    """The g.f. of each residue class. The denominator is first made a polynomial in x^period."""
    base = polynomial(gf.base)
    powered = reverse((companion(reverse(base, len(gf.base))) ** period).charpoly(), len(gf.base))
    top = (polynomial(gf.numerator) * (powered(X**period) // base) ** gf.power).coeffs()
    return [CFinite.of(polynomial(top[residue::period]), powered**gf.power) for residue in range(period)]
