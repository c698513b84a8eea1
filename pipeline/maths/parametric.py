"""One recurrence for many sequences, with coefficients that are polynomials in n and in their parameters.

Most of the sequences determine their own recurrence of a given order, but only up to a factor. The factors are the
unknowns: with the right ones, each coefficient is the value of a polynomial of low degree in the parameters.
Nothing here is proved.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from math import gcd, prod

from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_mat

from .deadline import check_time
from .fitted_recurrences import fit_polynomial
from .operators import Operator, apply

Point = tuple[fmpq, ...]
"""The values of the parameters."""

TERMS = 100
"""How many terms of each sequence a search needs."""
HIGHEST_ORDER = 6
_HIGHEST_DEGREE = 12  # in the parameters together
_EXCEPTIONS = 8  # so many of the first terms need not follow the recurrence
_SPARE = 6


@dataclass(frozen=True)
class ParametricRecurrence:
    """The claim that Sum_j c_j*a(n-j) = 0 for n >= start. The variables of each c_j are n and then the parameters."""

    coefficients: tuple[fmpq_mpoly, ...]
    start: int

    def at(self, point: Point) -> Operator:
        operator = [fmpq_poly() for _ in self.coefficients]
        for c, general in zip(operator, self.coefficients):
            for (power, *exponents), multiplier in general.terms():
                c[int(power)] += multiplier * _monomial(point, exponents)
        return operator

    def holds_from(self, point: Point, terms: Sequence[fmpq], offset: int) -> int:
        """The index after the last one at which these terms refute it."""
        operator = self.at(point)
        start = offset + len(terms)
        while start >= offset + len(operator) and not apply(operator, lambda n: terms[n - offset], start - 1):
            start -= 1
        return start


def fit_parametric(
    names: Sequence[str], sequences: Mapping[Point, Sequence[fmpq]], offset: int
) -> Iterator[ParametricRecurrence]:
    """Recurrences that fit all these terms, the lowest order first. Other sequences must confirm them.

    >>> powers = {(fmpq(k),): [fmpq(k * k + 1) ** n for n in range(TERMS)] for k in range(5)}
    >>> next(fit_parametric(["k"], powers, 0))
    ParametricRecurrence(coefficients=(1, -k^2 - 1), start=1)
    """
    for order in range(1, HIGHEST_ORDER + 1):
        typical = _typical_operators(sequences, offset, order)
        for degree in range(_HIGHEST_DEGREE + 1) if typical else ():
            coefficients = _interpolated(names, typical, degree)
            if coefficients is None:
                continue
            candidate = ParametricRecurrence(coefficients, offset + order)
            start = max(candidate.holds_from(point, terms, offset) for point, terms in sequences.items())
            if start <= offset + order + _EXCEPTIONS:
                yield ParametricRecurrence(coefficients, start)
            break


def _typical_operators(sequences: Mapping[Point, Sequence[fmpq]], offset: int, order: int) -> dict[Point, Operator]:
    """Those of this order and of the highest degree. At special points, a factor cancels or a shorter one holds."""
    highest = (TERMS - _EXCEPTIONS - _SPARE - order) // (order + 1) - 1
    operators: dict[Point, Operator] = {}
    for point in sorted(sequences, key=lambda point: -sum(map(abs, point))):  # the likeliest to have none come first
        terms = sequences[point][_EXCEPTIONS:]
        if not any(terms):
            continue
        operator = fit_polynomial(terms, offset + _EXCEPTIONS, order, highest)
        if operator is None and all(terms):  # a run of zeros may hide a recurrence
            return {}
        if operator and operator[0] and len(operator) == order + 1:
            operators[point] = operator
    degrees = {point: max(c.degree() for c in operator) for point, operator in operators.items()}
    return {point: operators[point] for point, degree in degrees.items() if degree == max(degrees.values())}


def _interpolated(
    names: Sequence[str], operators: Mapping[Point, Operator], degree: int
) -> tuple[fmpq_mpoly, ...] | None:
    """The coefficients of at most this degree in the parameters, if just one choice of the factors gives such."""
    check_time()
    points = list(operators)
    ranges = (range(len(set(values))) for values in zip(*points))  # a higher power is not told from the lower ones
    exponents = [each for each in product(*ranges) if sum(each) <= degree]
    monomials = fmpq_mat([[_monomial(point, each) for each in exponents] for point in points])
    tests = _kernel(monomials.transpose())  # these weights add up the values of any such polynomial to 0
    if not tests or len(tests) != len(points) - len(exponents):
        return None
    first = operators[points[0]]
    places = list(product(range(len(first)), range(max(c.length() for c in first))))
    values = [[operators[point][j][power] for point in points] for j, power in places]
    conditions = fmpq_mat([[weight * c for weight, c in zip(test, row)] for row in values for test in tests])
    check_time()
    factors = _kernel(conditions.transpose() * conditions)  # a square matrix with the same kernel
    if len(factors) != 1:
        return None
    scaled = fmpq_mat([[factor * c for factor, c in zip(factors[0], row)] for row in values]).transpose()
    solution = (monomials.transpose() * monomials).solve(monomials.transpose() * scaled).numer_denom()[0]
    terms: list[dict[tuple[int, ...], fmpq]] = [{} for _ in first]
    for (j, power), row in zip(places, solution.transpose().tolist()):
        terms[j] |= {(power, *each): fmpq(c) for each, c in zip(exponents, row)}
    coefficients = [fmpq_mpoly_ctx.get(("n", *names), "lex").from_dict(each) for each in terms]
    if not coefficients[0]:
        return None
    unit = gcd(*map(int, solution.entries()))
    return tuple(c / (unit if coefficients[0].leading_coefficient() > 0 else -unit) for c in coefficients)


def _monomial(point: Point, exponents: Sequence[int]) -> fmpq:
    return prod((value**exponent for value, exponent in zip(point, exponents)), start=fmpq(1))


def _kernel(matrix: fmpq_mat) -> list[list[fmpq]]:
    whole: fmpz_mat = matrix.numer_denom()[0]
    vectors, count = whole.nullspace()
    return [[fmpq(c) for c in vector] for vector in vectors.transpose().tolist()[:count]]
