"""The differential equation of a g.f. or e.g.f.: the first dependence over Q(x) among its derivatives.

They all lie in one space of finite dimension, so there is one. The part of each that is a rational function is left
out of the search, and becomes the right side. That gives a smaller recurrence than a homogeneous equation would.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator

from flint import fmpq, fmpq_mpoly, fmpq_poly

from ...formula.definition import Definition
from ...maths.dependence import Vector, first_dependence
from ...maths.exact import polynomial
from ..check.evidence import write_polynomials
from ..check.series.differential_equation import left_side_of, read_series
from ..check.series.exponentials import Exponentials
from ..check.series.ring import ONE
from ..results import Evidence, NotProved


def find_series(definition: Definition) -> Evidence | None:
    """The equation of least order, as far as the ring can tell."""
    if not definition.form.is_series:
        return None
    ring, series = read_series(definition)
    equation = first_dependence(_derivatives(series))
    if equation is None:
        raise NotProved("No differential equation was found for the series.")
    for right_side in left_side_of(equation, ring, series).terms.values():  # there is one at most
        equation = [p * _univariate(right_side.bottom).numer() for p in equation]
    if equation[-1].leading_coefficient() < 0:
        equation = [-p for p in equation]
    return {"route": "series", "equation": write_polynomials(equation)}


def _derivatives(series: Exponentials) -> Iterator[tuple[Vector, fmpq_poly]]:
    """The series and each derivative, less its rational part, as a vector of polynomials and its denominator."""
    while True:
        denominator = ONE
        for coefficient in series.terms.values():
            denominator *= coefficient.bottom / denominator.gcd(coefficient.bottom)
        vector: dict[Hashable, fmpq_poly] = {}
        for rate, coefficient in series.terms.items():
            for monomial, entry in _by_monomial(coefficient.top * (denominator / coefficient.bottom)).items():
                if rate or any(monomial):
                    vector[rate, monomial] = entry
        yield vector, _univariate(denominator)
        series = series.derivative()


def _by_monomial(top: fmpq_mpoly) -> dict[tuple[int, ...], fmpq_poly]:
    """The polynomial in x by which each monomial in the generators is multiplied."""
    found = defaultdict[tuple[int, ...], dict[int, fmpq]](dict)
    for (*monomial, power), c in top.terms():
        found[tuple(monomial)][int(power)] = c
    return {key: polynomial(cs.get(i, fmpq(0)) for i in range(max(cs) + 1)) for key, cs in found.items()}


def _univariate(bottom: fmpq_mpoly) -> fmpq_poly:
    (only,) = _by_monomial(bottom).values()
    return only
