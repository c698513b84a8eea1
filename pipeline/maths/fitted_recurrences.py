"""Recurrences that fit given terms. They are sought modulo a prime, lifted to the rationals and confirmed exactly.

Nothing here is proved: a recurrence that fits need not hold for the next term.
"""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq, fmpq_poly, fmpz_mat, nmod, nmod_mat, nmod_poly

from .deadline import check_time
from .exact import polynomial
from .modular import denominator_of, lifted
from .operators import Operator, apply, operator_of, past_roots, primitive, trimmed
from .recurrence import LinearRecurrence

SPARE = 12
"""So many terms to spare make a fit worth a try at a proof."""
_MOST_TELLING_TERMS = 1_200


def telling_indices(recurrence: LinearRecurrence) -> range:
    """The terms of a sequence with this recurrence that would show one with constant coefficients.

    They lie past every index at which its behaviour can still change. A polynomial factor of high degree in the terms
    shows in the recurrence as a far root, or as a high degree.
    """
    known = operator_of(recurrence)
    outer = [known[0], known[-1]]
    first, size = past_roots(outer, recurrence.start), (recurrence.order + 1) * (recurrence.degree + 1)
    reach = max((int(abs(root).ceil()) for c in outer for root, _ in c.roots()), default=0)
    return range(first, first + min(2 * (reach + size) + 100, _MOST_TELLING_TERMS))


def fit_constant(terms: Sequence[fmpq], spare: int) -> Operator | None:
    """The shortest recurrence with constant coefficients that the later terms satisfy, with `spare` terms to spare.

    >>> fit_constant([fmpq(t) for t in (7, 1, 1, 2, 3, 5, 8, 13, 21)], 2)
    [1, (-1), (-1)]
    """

    def solve(prime: int) -> list[int] | None:
        series = nmod_poly(_residues(terms, prime), prime)
        bottom = denominator_of(series, nmod_poly([1], prime).left_shift(len(terms)), spare)
        return None if bottom is None else [int(c / bottom[0]) for c in bottom.coeffs()]

    for solution in lifted(solve):
        operator = [fmpq_poly([c]) for c in solution]
        if not any(apply(operator, terms.__getitem__, place) for place in range(len(terms) - spare, len(terms))):
            return operator
    return None


def fit_polynomial(terms: Sequence[fmpq], offset: int, order: int, degree: int) -> Operator | None:
    """A recurrence within this order and of the least degree up to this one, which holds from offset + order.

    >>> fit_polynomial([fmpq(t) for t in (1, 1, 2, 6, 24, 120, 720)], 0, order=1, degree=1)
    [(-1), x]
    """
    indices = range(offset + order, offset + len(terms))
    columns = (order + 1) * (degree + 1)

    def solve(prime: int) -> list[int] | None:
        nonlocal columns
        residues = _residues(terms, prime)
        solution = _first_relation(_equations(residues, indices, order, columns, prime))
        if solution is None or _is_forced(solution, residues, order):
            return None
        columns = len(solution)  # the other primes need no more than these
        return solution

    for solution in lifted(solve):
        operator = trimmed([polynomial(solution[j :: order + 1]) for j in range(order + 1)])
        if not any(apply(operator, lambda n: terms[n - offset], n) for n in reversed(indices)):
            return primitive(operator)
    return None


def _equations(residues: list[int], indices: range, order: int, columns: int, prime: int) -> nmod_mat:
    """A row for each n, with n^d*a(n-j) in column d*(order+1) + j. Rows far beyond the columns add nothing."""
    entries: list[int] = []
    places = range(len(indices))[-2 * columns - 20 :]
    for place in places:
        check_time()
        n, block = indices[place], residues[place : place + order + 1][::-1]
        row = block
        while len(row) < columns:
            block = [n * entry % prime for entry in block]
            row += block
        entries += row[:columns]
    return nmod_mat(fmpz_mat(len(places), columns, entries), prime)


def _first_relation(matrix: nmod_mat) -> list[int] | None:
    """The multipliers, ending in 1, that show the first column to depend on those before it."""
    echelon, rank = matrix.rref()
    if rank == matrix.ncols():
        return None
    free = next((column for column in range(rank) if not int(echelon[column, column])), rank)
    return [*(int(-echelon[row, free]) for row in range(free)), 1]


def _is_forced(solution: list[int], residues: list[int], order: int) -> bool:
    """Whether the terms are 0 so often that fewer equations than unknowns bear on the solution."""
    shifts = {column % (order + 1) for column, c in enumerate(solution) if c}
    equations = sum(any(residues[place - j] for j in shifts) for place in range(order, len(residues)))
    return equations < sum(map(bool, solution))


def _residues(terms: Sequence[fmpq], prime: int) -> list[int]:
    check_time()
    return [int(nmod(term.p, prime) / nmod(term.q, prime)) for term in terms]
