"""Gosper's algorithm with parameters, which is the step of Zeilberger's algorithm for one order.

Given terms f_j = r_j(n,k)*H, it finds c_j(n), not all 0, and a rational g with Sum_j c_j*f_j = G(k+1) - G(k) for
G = g*H. The letters follow chapters 5 and 6 of "A = B", by Petkovsek, Wilf and Zeilberger. Gosper's equation is solved
by reducing each right side modulo the image of its left side, which leaves a system of only a few equations.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_poly

from .deadline import check_time
from .dependence import Vector, first_dependence, is_dependent
from .operators import common_factor
from .quotient import RING, K, N, Quotient, by_powers_of_k, common_bottom, free_of_k, in_n, times

Problem = tuple[Sequence[Quotient], Quotient]
"""The r_j, and H(n,k+1)/H(n,k)."""

_ONE, _ZERO = RING.constant(1), RING.constant(0)
_SAMPLE = RING.constant(fmpq(100_003, 1_009))  # no small multiple of it is an integer, so it behaves like n

# A factor that comes again further on than this would lower the order by 1, but raise the degree by its distance.
_FARTHEST_SHIFT = 24


def telescope(problems: Sequence[Problem]) -> tuple[list[fmpq_poly], list[Quotient]] | None:
    """The c_j that serve all the problems at once, and the g of each. There must be at least one problem.

    >>> one = Quotient.constant(1)  # for H = binomial(n,k), with f_0 = H and f_1 = binomial(n-1,k)
    >>> telescope([([one, Quotient.of(N - K, N)], Quotient.of(N - K, K + 1))])
    ([1, (-2)], [Quotient(top=-k, bottom=n)])
    """
    # With a number in place of n, it is cheap to learn whether there is a solution, and which shifts matter.
    sampled: list[_Equation] = []
    for multiples, step in problems:
        at_sample = [r.at(_SAMPLE, K) for r in multiples]
        sampled.append(_Equation(at_sample, step.at(_SAMPLE, K), range(1, _FARTHEST_SHIFT + 1)))
    if not is_dependent(_system(sampled)[0]):
        return None
    equations = [_Equation(*problem, sample.shifts) for problem, sample in zip(problems, sampled)]
    vectors, scales = _system(equations)
    dependence = first_dependence(zip(vectors, scales))
    if dependence is None:
        return None
    dependence += [fmpq_poly()] * (len(vectors) - len(dependence))
    weights, coefficients = dependence[: len(equations)], dependence[len(equations) :]
    divisor = common_factor(coefficients)
    if next(filter(None, coefficients)).leading_coefficient() < 0:
        divisor = -divisor
    scale = Quotient.of(_ONE, in_n(divisor))
    multiples = [equation.antidifference(coefficients, weight) * scale for equation, weight in zip(equations, weights)]
    return [c / divisor for c in coefficients], multiples


class GosperForm(NamedTuple):
    """A ratio written as a(k)/b(k) * c(k+1)/c(k), and the h for which a(k) and b(k+h) had a factor in common."""

    a: fmpq_mpoly
    b: fmpq_mpoly
    c: fmpq_mpoly
    shifts: list[int]


def gosper_normal(ratio: Quotient, shifts: Iterable[int]) -> GosperForm:
    """Gosper's normal form of the ratio, in which a(k) and b(k+h) are coprime for each of these shifts h.

    >>> gosper_normal(Quotient.of(K + 2, K), [1, 2, 3])
    GosperForm(a=1, b=1, c=k^2 + k, shifts=[2])
    """
    a, b, c = ratio.top, ratio.bottom, _ONE
    used: list[int] = []
    for shift in shifts:
        check_time()
        shared = a.gcd(_moved(b, shift))
        if _degree(shared) > 0:
            used.append(shift)
            a, b = a / shared, b / _moved(shared, -shift)
            for steps in range(1, shift + 1):
                c = times(c, _moved(shared, -steps))
    return GosperForm(a, b, c, used)


class _Reduced(NamedTuple):
    """For a polynomial p, scale*p = A*x(k+1) - B*x(k) + remainder, with a scale that is free of k."""

    scale: fmpq_mpoly
    x: fmpq_mpoly
    remainder: fmpq_mpoly


class _Equation:
    """A(k)*x(k+1) - B(k)*x(k) = Sum_j c_j*p_j(k), for a polynomial x. Then g = B*x/denominator.

    The left side for x = k^i is called the image of k^i. Its degree is i plus a constant, for all i but one at most.
    """

    def __init__(self, multiples: Sequence[Quotient], step: Quotient, shifts: Iterable[int]) -> None:
        tops, bottom = common_bottom(list(multiples))
        a, b, c, self.shifts = gosper_normal(step * Quotient.of(bottom, _moved(bottom, 1)), shifts)
        self.a, self.b, self.denominator = a, _moved(b, -1), times(c, bottom)
        sides = [times(c, top) for top in tops]
        highest = max(map(_degree, sides))

        gain, short_power = _degree_gain(self.a, self.b, highest + _FARTHEST_SHIFT)
        self.images: dict[int, tuple[fmpq_mpoly, fmpq_mpoly]] = {}
        """By its degree, each power of k and its image."""
        self.homogeneous = _Reduced(_ONE, _ZERO, _ZERO)
        """The x whose image falls short of its degree, if there is one. Any multiple of it may join a solution."""
        a, b = self.a, self.b
        for power in range(max(highest - gain, short_power or 0) + 1):
            if power == short_power:
                scale, x, remainder = self._reduced(b - a)
                self.homogeneous = _Reduced(scale, x + scale * K**power, remainder)
            else:
                self.images[power + gain] = K**power, a - b
            a, b = times(a, K + 1), b * K
        self.sides = [self._reduced(side) for side in sides]

    def _reduced(self, poly: fmpq_mpoly) -> _Reduced:
        """The polynomial, less such multiples of the images as cancel its coefficients at their degrees."""
        scale, x = _ONE, _ZERO
        for degree in sorted(self.images, reverse=True):
            check_time()
            if coefficient := _coefficient(poly, degree):
                power, image = self.images[degree]
                factor = Quotient.of(coefficient, _coefficient(image, degree))
                poly = poly * factor.bottom - factor.top * image
                scale, x = scale * factor.bottom, x * factor.bottom + factor.top * power
        return _Reduced(scale, x, poly)

    def antidifference(self, coefficients: list[fmpq_poly], weight: fmpq_poly) -> Quotient:
        """The g for these c_j, given the weight of the homogeneous x with which the remainders cancel."""
        parts = [Quotient.of(side.x, side.scale) for side in self.sides]
        tops, bottom = common_bottom([*parts, Quotient.of(self.homogeneous.x)])
        x = sum((times(in_n(c), top) for c, top in zip([*coefficients, weight], tops)), _ZERO)
        return Quotient.of(x, bottom) * Quotient.of(self.b, self.denominator)


def _degree_gain(a: fmpq_mpoly, b: fmpq_mpoly, highest: int) -> tuple[int, int | None]:
    """By how much a*(k+1)^i - b*k^i exceeds the degree i, and the i up to `highest` at which it falls short, if any."""
    degree = max(_degree(a), _degree(b))
    if _degree(a - b) == degree:
        return degree, None
    # The leading terms cancel. The next coefficient is linear in i, so it has one root.
    next_coefficient = _coefficient(b - a, degree - 1) if degree else _ZERO
    root = Quotient.of(next_coefficient, _coefficient(a, degree)).value
    if root is not None and root.q == 1 and 0 <= root <= highest:
        return degree - 1, int(root.p)
    return degree - 1, None


def _system(equations: list[_Equation]) -> tuple[list[Vector], list[fmpq_poly]]:
    """The remainders that have to cancel, and their scales: first those of the homogeneous x, then one for each j."""
    vectors: list[Vector] = []
    for place, equation in enumerate(equations):
        if remainder := equation.homogeneous.remainder:
            vectors.append(_vector({place: remainder}))
        else:
            vectors.append({place: fmpq_poly([1])})  # nothing can cancel this, so its weight comes out as 0
    scales = [fmpq_poly([1])] * len(equations)
    for sides in zip(*(equation.sides for equation in equations)):
        tops, bottom = common_bottom([Quotient.of(side.remainder, side.scale) for side in sides])
        vectors.append(_vector(dict(enumerate(tops))))
        scales.append(free_of_k(bottom))
    return vectors, scales


def _vector(remainders: dict[int, fmpq_mpoly]) -> Vector:
    """The coefficients of the remainders, by the place of their equation and the power of k."""
    return {(place, power): c for place, poly in remainders.items() for power, c in enumerate(by_powers_of_k(poly))}


def _moved(poly: fmpq_mpoly, steps: int) -> fmpq_mpoly:
    return poly.compose(N, K + steps)


def _degree(poly: fmpq_mpoly) -> int:
    """The degree in k, which is -1 for the polynomial 0."""
    return int(poly.degrees()[1])


def _coefficient(poly: fmpq_mpoly, power: int) -> fmpq_mpoly:
    """The coefficient of k^power, a polynomial in n."""
    return (poly // K**power) % K
