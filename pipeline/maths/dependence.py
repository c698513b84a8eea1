"""Linear dependence among vectors of polynomials, over the field of their quotients.

Elimination on the polynomials themselves passes through minors of far higher degree than the answer. So the system is
solved at points modulo primes, at only as many as the answer needs, and the answer is confirmed exactly.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from itertools import count, islice, tee

from flint import fmpq_poly, nmod, nmod_mat, nmod_poly

from .deadline import check_time
from .exact import polynomial
from .modular import denominator_of, lifted, prime_at
from .operators import primitive

Vector = Mapping[Hashable, fmpq_poly]
"""An entry that is missing is 0."""

_ZERO, _ONE = fmpq_poly(), fmpq_poly([1])
_POINT = 1_234_567_890_123_456_789  # any number that is unlikely to be a root
_SPARE_POINTS = 1  # one coincidence modulo a prime of this size is unlikely enough


def first_dependence(fractions: Iterable[tuple[Vector, fmpq_poly]]) -> list[fmpq_poly] | None:
    """Coprime c with Sum_j c[j]*vector_j/divisor_j = 0, for as few of the first vectors and divisors as will do.

    >>> from .exact import X
    >>> first_dependence([({"u": X, "v": X**2}, X**0), ({"u": X + 1, "v": X**2 + X}, X**0)])
    [(-1)*x + (-1), x]
    """
    for_vectors, for_divisors = tee(fractions)
    found = _dependent_start(vector for vector, _ in for_vectors)
    if found is None:
        return None
    taken, places = found
    if not places:
        return [_ONE]
    scales = [divisor for _, divisor in islice(for_divisors, len(taken))]
    system = _System([[vector.get(place, _ZERO) for vector in taken] for place in places], scales)
    for numbers in lifted(system.solve):
        solution = [polynomial(numbers[j :: len(taken)]) for j in range(len(taken))]
        if _is_dependence(solution, taken, scales):
            return primitive(solution)
    return None


def is_dependent(vectors: Iterable[Vector]) -> bool:
    """Whether the vectors are dependent. A no is certain, and a yes all but certain."""
    return _dependent_start(vectors) is not None


def _dependent_start(vectors: Iterable[Vector]) -> tuple[list[Vector], list[Hashable]] | None:
    """The first vectors that are dependent at one point, and places at which all but the last are independent."""
    prime = prime_at(-1)
    taken: list[Vector] = []
    echelon: dict[Hashable, dict[Hashable, nmod]] = {}
    for vector in vectors:
        taken.append(vector)
        row = {place: _reduced(entry, prime)(_POINT) for place, entry in vector.items()}
        for pivot, earlier in echelon.items():
            check_time()
            if pivot in row:
                factor = row[pivot] / earlier[pivot]
                for place, value in earlier.items():
                    row[place] = row.get(place, 0) - factor * value
        row = {place: value for place, value in row.items() if int(value)}
        if not row:
            return taken, list(echelon)
        echelon[min(row, key=lambda place: vector.get(place, _ZERO).degree())] = row
    return None


@dataclass
class _System:
    """A linear system with one column more than rows, of which the columns before the last are independent."""

    rows: list[list[fmpq_poly]]
    scales: list[fmpq_poly]
    points: int = 3
    """How many points the last prime needed."""

    def solve(self, prime: int) -> list[int]:
        """The coefficients of x^0 in each c[j], then those of x^1, and so on. The last c[j] is monic."""
        size = len(self.rows)
        square = [_reduced(entry, prime) for row in self.rows for entry in row[:-1]]
        side = [-_reduced(row[-1], prime) for row in self.rows]
        *scales, last_scale = (_reduced(scale, prime) for scale in self.scales)
        modulus = nmod_poly([1], prime)
        ratios = [0 * modulus] * size  # c[j]/c[-1], modulo the product of x - point
        for point in (nmod(_POINT + step, prime) for step in count()):
            check_time()
            matrix = nmod_mat(size, size, [entry(point) for entry in square], prime)
            values = matrix.solve(nmod_mat(size, 1, [entry(point) for entry in side], prime)).entries()
            unit, divisor = modulus * (1 / modulus(point)), last_scale(point)
            for j, (value, scale) in enumerate(zip(values, scales)):  # Newton's interpolation
                ratios[j] = ratios[j] + unit * (value * scale(point) / divisor - ratios[j](point))
            modulus *= nmod_poly([-point, 1], prime)
            if modulus.degree() < self.points:
                continue
            mixture = sum((ratio * pow(_POINT, j, prime) for j, ratio in enumerate(ratios)), 0 * modulus)
            bottom = denominator_of(mixture, modulus, _SPARE_POINTS)
            if bottom is None:
                self.points += 1 + self.points // 4
                continue
            bottom *= 1 / bottom.leading_coefficient()
            solution = [*(ratio * bottom % modulus for ratio in ratios), bottom]
            length = max(c.length() for c in solution)
            self.points = length + bottom.length() + _SPARE_POINTS
            return [int(c[power]) for power in range(length) for c in solution]
        raise AssertionError("the points do not end")


def _reduced(poly: fmpq_poly, prime: int) -> nmod_poly:
    return nmod_poly(poly.numer(), prime) * (1 / nmod(poly.denom(), prime))


def _is_dependence(solution: list[fmpq_poly], vectors: list[Vector], scales: list[fmpq_poly]) -> bool:
    common = _ONE
    for scale in scales:
        check_time()
        common *= scale / scale.gcd(common)
    totals: dict[Hashable, fmpq_poly] = {}
    for c, vector, scale in zip(solution, vectors, scales):
        multiplier = c * (common / scale)
        for place, entry in vector.items():
            check_time()
            totals[place] = totals.get(place, _ZERO) + multiplier * entry
    return not any(totals.values())
