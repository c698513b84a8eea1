"""Find the cell that a run of terms comes from, whether or not it was ever built."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from math import comb

from flint import fmpq

from ...errors import InputError
from ...maths.exact import minus_one_to, plain, polynomial, total
from .sum import MatharSum

FEWEST_TERMS = 4
FITTED_TERMS = 120
LATEST_START = 2_000


def recognise(family: str, run: Sequence[fmpq]) -> Iterator[tuple[MatharSum, int]]:
    """Each cell that holds the run, signs ignored, with the index at which it starts. Needs k+2 terms.

    >>> [(str(cell), start) for cell, start in recognise("a", [fmpq(t) for t in (20, 180, 1264, 7808)])]
    [('a:2,3', 1)]
    """
    sizes = [abs(term) for term in run]
    if len(sizes) < FEWEST_TERMS or not all(sizes):
        return
    for cell in _candidates(tuple(sizes[:FITTED_TERMS])):
        if cell.family != family:
            continue
        start = _position(cell, sizes[:2])
        if start is not None and all(abs(cell.sequence.term(start + i)) == size for i, size in enumerate(sizes)):
            yield cell, start


@lru_cache(maxsize=1)  # each of the three families asks in turn
def _candidates(terms: tuple[fmpq, ...]) -> list[MatharSum]:
    found: list[MatharSum] = []
    # If m terms are root^n * P(n), then (shift - y)^(m-1) applied to them has the zero y = root,
    # with multiplicity m - 1 - deg P. So one polynomial gives both the root and the order.
    last = len(terms) - 1
    fitted = polynomial(minus_one_to(j) * comb(last, j) * terms[last - j] for j in range(last + 1))
    for exact, multiplicity in fitted.roots():
        root, k = Fraction(plain(exact)), last - multiplicity
        parameters = [("a", root - 1), ("b", root)]
        if root == 1 and k:
            power = total(minus_one_to(k - j) * comb(k, j) * terms[j] for j in range(k + 1))  # q^k
            parameters.append(("c", Fraction(int(abs(power.p).root(k)), int(power.q.root(k)))))
        for family, q in parameters:
            with suppress(InputError):  # negative, or past the limits
                found.append(MatharSum(family, k, q))
    return found


def _position(cell: MatharSum, pair: list[fmpq]) -> int | None:
    wanted, longest = [str(size) for size in pair], 2 * len(str(pair[1])) + 20
    if not cell.is_integral:  # a fraction that happens to cancel is far shorter than its neighbours
        longest += 2 * cell.order * len(str(cell.q))
    previous = ""
    for n, term in enumerate(islice(cell.sequence.decimal_terms(), LATEST_START + 2)):
        size = term.lstrip("-")
        if [previous, size] == wanted:
            return n - 1
        previous = size
        if len(term) > longest:
            break
    return None
