"""An equation Sum_j p_j(x)*A(x)^j = 0 that fits the first coefficients of a series. Nothing here is proved."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_mat, fmpz_mpoly_ctx, nmod_mat

from .deadline import check_time
from .exact import polynomial
from .modular import prime_at
from .operators import primitive

_HIGHEST_DEGREE = 10  # in A
_SEARCHED_TERMS = 120  # the later ones only confirm
_CONFIRMING_TERMS = 500


class AlgebraicEquation(NamedTuple):
    coefficients: list[fmpq_poly]
    """Each p_j."""
    spare_terms: int
    """How many terms other than 0 confirm it, beyond those that determine it."""
    contact: int
    """To which order in x another root of the equation runs together with A(x). It is 0 if A(0) is a simple root."""


def fit_algebraic(terms: Sequence[fmpq], spare: int) -> AlgebraicEquation | None:
    """An irreducible equation of the least degree in A from 2 on. The terms are the coefficients of x^0, x^1, ...

    >>> fit_algebraic([fmpq(t) for t in (1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862)], 3)
    AlgebraicEquation(coefficients=[1, (-1), x], spare_terms=5, contact=0)
    """
    terms = terms[:_CONFIRMING_TERMS]
    length = min(len(terms), _SEARCHED_TERMS)
    series = polynomial(terms[:length])
    powers = [fmpq_poly([1]), series]
    for degree in range(2, _HIGHEST_DEGREE + 1):
        check_time()
        powers.append(powers[-1].mul_low(series, length))
        # Column i*(degree+1) + j holds x^i*A^j. The first that depends on those before it gives the equation.
        columns = [(i, j) for i in range(length) for j in range(degree + 1)][: max(0, length - spare + 1)]
        numerators = [power.numer() for power in powers]
        rows = [[numerators[j][n - i] if n >= i else fmpz() for i, j in columns] for n in range(length)]
        independent = _pivots(rows)
        last = next(column for column in count() if column not in independent)
        if not 0 < last < len(columns):
            continue
        deciding = _pivots([[row[column] for row in rows] for column in range(last)])
        side = fmpq_mat([[-rows[n][last]] for n in deciding])
        solution = [*fmpq_mat([rows[n][:last] for n in deciding]).solve(side).entries(), fmpq(1)]
        found = primitive([polynomial(solution[j :: degree + 1]) * powers[j].denom() for j in range(degree + 1)])
        equation = _confirmed(found, terms, deciding[-1] + 1)
        if equation and equation.spare_terms >= spare + degree - 2:  # high powers of a sparse series fit by accident
            return equation
    return None


def _pivots(rows: list[list[fmpz]]) -> list[int]:
    """The columns that are independent of those before them, modulo a prime."""
    if not rows or not rows[0]:
        return []
    echelon, rank = nmod_mat(fmpz_mat(rows), prime_at(0)).rref()
    pivots: list[int] = []
    for column in range(echelon.ncols()):
        if len(pivots) < rank and int(echelon[len(pivots), column]):
            pivots.append(column)
    return pivots


def _confirmed(coefficients: list[fmpq_poly], terms: Sequence[fmpq], needed: int) -> AlgebraicEquation | None:
    monomials = {(i, j): c for j, p in enumerate(coefficients) for i, c in enumerate(p.numer().coeffs())}
    factors = fmpz_mpoly_ctx.get(("x", "A")).from_dict(monomials).factor()[1]
    if not coefficients[-1] or [multiplicity for _, multiplicity in factors] != [1]:
        return None
    series, value, slope = polynomial(terms), fmpq_poly(), fmpq_poly()
    for p in reversed(coefficients):  # Horner's rule, with the derivative in A
        check_time()
        slope = slope.mul_low(series, len(terms)) + value
        value = (value.mul_low(series, len(terms)) + p).truncate(len(terms))
    if value or not slope:
        return None
    # A term shows in the equation only `contact` places later, so that the last few are not tested.
    contact = next(i for i, c in enumerate(slope.coeffs()) if c)
    return AlgebraicEquation(coefficients, sum(map(bool, terms[needed : len(terms) - contact])), contact)
