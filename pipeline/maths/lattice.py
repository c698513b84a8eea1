"""Recurrences from too few terms for linear algebra (Kauers and Koutschan, "Guessing with little data").

With more unknown coefficients than equations, many recurrences fit. But each equation among long terms makes the
accidental ones longer, so that the true one soon is the shortest vector in the lattice of integer solutions.
Nothing here is proved.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import gcd
from typing import NamedTuple

from flint import fmpq_poly, fmpz, fmpz_mat

from .deadline import check_time
from .exact import X
from .operators import Operator, past_roots, trimmed

HELD_BACK = 2
"""At least so many of the last terms never enter a lattice."""
FURTHER_TERMS = 200
"""So many terms past the given ones must come out as integers."""
_EXCEPTIONS = 2  # so many of the first terms need not follow the recurrence
_PREDICTED_BITS = 40  # short terms are predicted by chance, or by a pattern that does not last
_UNKNOWNS = (9, 15, 24, 36, 54, 81, 120)  # the time grows like the fourth power of this
_ORDERS = (1, 2, 3, 4, 6, 9, 13)
_DEGREE_PER_ORDER = 4  # a recurrence of higher degree mostly has a multiple of higher order and far lower degree
_SPARE = 10  # with so many more equations than unknowns, linear algebra would have found it
_UNKNOWNS_PER_EQUATION = 4
_UNKNOWNS_PER_BIT = 2  # of the longest term; short terms, such as primes, do not repay a large lattice
_LEAST_HEIGHT = 4  # bits; where accidental solutions are this short, a true one cannot stand out
_LONGEST_TERM = 2_000  # bits; one reduction cannot be interrupted, so it must be short


class Continuation(NamedTuple):
    operator: Operator
    used: int
    """How many of the first terms it was found from. It predicts the others."""
    terms: list[fmpz]
    """The given terms and the further ones."""

    @property
    def first(self) -> int:
        """The position from which the recurrence gives the terms."""
        return min(self.used, len(self.operator) - 1 + _EXCEPTIONS)


def fit_by_reduction(terms: Sequence[fmpz], offset: int) -> Continuation | None:
    """The search goes through orders and degrees, the cheapest first.

    >>> from math import comb
    >>> apery = [fmpz(sum((comb(n, k) * comb(n + k, k)) ** 2 for k in range(n + 1))) for n in range(12)]
    >>> found = fit_by_reduction(apery, 0)
    >>> found.terms[12] == sum((comb(12, k) * comb(12 + k, k)) ** 2 for k in range(13))
    True
    """
    usable = list(terms[:-HELD_BACK])
    while usable and (
        sum(term.bit_length() for term in terms[len(usable) :]) < _PREDICTED_BITS
        or max(term.bit_length() for term in usable) > _LONGEST_TERM
    ):
        usable.pop()
    for order, degree in _shapes(usable):
        for used, operator in _shortest(usable, offset, order, degree):
            if continued := _continued(operator, terms, offset, used):
                return Continuation(operator, used, continued)
    return None


def _shapes(terms: Sequence[fmpz]) -> Iterator[tuple[int, int]]:
    """Orders and degrees. One that is somewhat too large does as well, so few of them are tried."""
    tried: set[tuple[int, int]] = set()
    longest = max((term.bit_length() for term in terms), default=0)
    for most in (most for most in _UNKNOWNS if most <= _UNKNOWNS_PER_BIT * longest):
        for order in _ORDERS:
            degree = min(most // (order + 1) - 1, _DEGREE_PER_ORDER * (order + 1))
            unknowns, equations = (order + 1) * (degree + 1), len(terms) - order
            bits = sum(term.bit_length() for term in terms[order:])
            is_within_reach = order < equations and bits >= _LEAST_HEIGHT * (unknowns - equations)
            is_due = degree >= 0 and equations - _SPARE <= unknowns <= _UNKNOWNS_PER_EQUATION * equations
            if is_within_reach and is_due and (order, degree) not in tried:
                tried.add((order, degree))
                yield order, degree


def _shortest(terms: Sequence[fmpz], offset: int, order: int, degree: int) -> Iterator[tuple[int, Operator]]:
    """The shortest recurrence that fits the first terms, with their number, as one term after another is added."""
    size = (order + 1) * (degree + 1)
    basis = [[fmpz(int(i == j)) for j in range(size)] for i in range(size)]
    centre = order // 2  # coefficients are smallest in powers of the middle index
    for place in range(order, len(terms)):
        check_time()
        n = offset + place - centre
        equation = [terms[place - j] * n**power for j in range(order + 1) for power in range(degree + 1)]
        basis = _solutions(basis, equation)
        if not basis:
            return
        parts = (basis[0][j * (degree + 1) : (j + 1) * (degree + 1)] for j in range(order + 1))
        operator = trimmed([fmpq_poly(part)(X - centre) for part in parts])
        while not operator[0]:
            operator = [c(X + 1) for c in operator[1:]]
        yield place + 1, operator


def _solutions(basis: list[list[fmpz]], equation: list[fmpz]) -> list[list[fmpz]]:
    """A reduced basis of the vectors of a lattice that satisfy one more equation. A heavy weight expels the rest."""
    lattice = fmpz_mat(basis)
    errors = [int(error) for error in (lattice * fmpz_mat([[c] for c in equation])).entries()]
    common = gcd(*errors)
    if not common:
        return basis
    errors = [error // common for error in errors]
    growth = max(error.bit_length() for error in errors) // max(1, len(basis) - 1)
    weight = 1 << (20 + growth + max(c.bit_length() for c in basis[-1]))
    weighted = fmpz_mat([[weight * error, *vector] for error, vector in zip(errors, basis)])
    reduced = weighted.lll(False, 0.75, 0.8)  # a loose reduction finds as much, and sooner
    return [vector for error, *vector in reduced.tolist() if not error]


def _continued(operator: Operator, terms: Sequence[fmpz], offset: int, used: int) -> list[fmpz] | None:
    """The sequence as the recurrence continues it, if that gives the other terms and then only integers.

    It must determine every term after its initial ones. A leading coefficient that vanishes here and there can excuse
    any exception to a pattern, such as the rare large steps of a continued fraction.
    """
    leading, *others = (c.numer() for c in operator)
    if not others or past_roots(operator[:1], offset + len(others)) > offset + len(others):
        return None
    continued = list(terms[: min(used, len(others) + _EXCEPTIONS)])
    for place in range(len(continued), len(terms) + FURTHER_TERMS):
        n = offset + place
        term, remainder = divmod(-sum((c(n) * continued[-j] for j, c in enumerate(others, 1)), fmpz(0)), leading(n))
        if remainder or (place < len(terms) and term != terms[place]):
            return None
        continued.append(term)
    return continued
