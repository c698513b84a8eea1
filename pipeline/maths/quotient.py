"""Rational functions of two variables, called n and k here: the index of a sequence and that of a sum."""

from __future__ import annotations

from dataclasses import dataclass
from math import prod

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_mpoly_ctx

from .deadline import check_time
from .exact import polynomial

RING = fmpq_mpoly_ctx.get(("n", "k"), "lex")
_WHOLE = fmpz_mpoly_ctx.get(("n", "k"), "lex")
N, K = RING.gens()
_ONE = RING.constant(1)

# Past these, one call of FLINT can take a second, and no deadline can interrupt it.
_MOST_MONOMIALS = 60_000
_HIGHEST_DEGREE = 1_200  # of a polynomial that is shifted
_MOST_BITS = 200_000_000
_QUICK_PRODUCTS = 64  # of coefficients: so few take less time than a look at the clock


class TooLarge(Exception):
    """A polynomial would be too large to work with."""


@dataclass(frozen=True, slots=True)
class Quotient:
    """top/bottom in lowest terms, with a monic bottom, so that equal functions are equal values.

    >>> Quotient.of(N**2 - K**2, 2 * N + 2 * K)
    Quotient(top=1/2*n - 1/2*k, bottom=1)
    """

    top: fmpq_mpoly
    bottom: fmpq_mpoly

    @staticmethod
    def of(top: fmpq_mpoly, bottom: fmpq_mpoly = _ONE) -> Quotient:
        if bottom.is_one():
            return Quotient(top, bottom)
        check_time()
        common = top.gcd(bottom) * bottom.leading_coefficient()
        return Quotient(top / common, bottom / common)

    @staticmethod
    def constant(value: int | fmpq) -> Quotient:
        return Quotient(RING.constant(value), _ONE)

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __add__(self, other: Quotient) -> Quotient:
        if self.bottom == other.bottom:
            return Quotient.of(self.top + other.top, self.bottom)
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        return Quotient.of(self.top * theirs + other.top * mine, mine * other.bottom)

    def __neg__(self) -> Quotient:
        return Quotient(-self.top, self.bottom)

    def __sub__(self, other: Quotient) -> Quotient:
        return self + -other

    def __mul__(self, other: Quotient) -> Quotient:
        return Quotient.of(times(self.top, other.top), times(self.bottom, other.bottom))

    def __truediv__(self, other: Quotient) -> Quotient:
        return Quotient.of(times(self.top, other.bottom), times(self.bottom, other.top))

    def __pow__(self, exponent: int) -> Quotient:
        if exponent < 0:
            return Quotient.of(self.bottom, self.top) ** -exponent
        return Quotient(raised(self.top, exponent), raised(self.bottom, exponent))

    def at(self, n: fmpq_mpoly, k: fmpq_mpoly) -> Quotient:
        """The function with polynomials put in for its variables. They must not make the bottom 0."""
        return Quotient.of(composed(self.top, n, k), composed(self.bottom, n, k))

    @property
    def value(self) -> fmpq | None:
        """The number that it is, or None if it is not constant."""
        return self.top(fmpq(0), fmpq(0)) if self.top.is_constant() and self.bottom.is_one() else None


def times(first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
    """The product of two polynomials. It raises TooLarge rather than take long."""
    if len(first) * len(second) > _QUICK_PRODUCTS:
        check_time()
        (first_n, first_k), (second_n, second_k) = first.degrees(), second.degrees()
        if (first_n + second_n + 1) * (first_k + second_k + 1) > _MOST_MONOMIALS:
            raise TooLarge
    return first * second


def raised(poly: fmpq_mpoly, exponent: int) -> fmpq_mpoly:
    """The power of a polynomial. It raises TooLarge rather than take long."""
    if exponent > 1 and not poly.is_zero():
        check_time()
        monomials = prod(exponent * int(degree) + 1 for degree in poly.degrees())
        bits = exponent * (max(c.height_bits() for c in poly.coeffs()) + len(poly).bit_length() - 2)
        if monomials > _MOST_MONOMIALS or monomials * bits > _MOST_BITS:
            raise TooLarge
    return poly**exponent


def composed(poly: fmpq_mpoly, n: fmpq_mpoly, k: fmpq_mpoly) -> fmpq_mpoly:
    """Put polynomials in for the variables. In one variable and at a high degree, FLINT has a far faster way."""
    check_time()
    in_n_degree, in_k_degree = poly.degrees()
    if in_n_degree > _QUICK_PRODUCTS and in_k_degree < 1 and n.degrees()[1] < 1:
        if in_n_degree > _HIGHEST_DEGREE:
            raise TooLarge
        return in_n(free_of_k(poly)(free_of_k(n)))
    return poly.compose(n, k)


def in_n(poly: fmpq_poly) -> fmpq_mpoly:
    """A polynomial in one variable, as one in n."""
    whole = _WHOLE.from_dict({(power, 0): c for power, c in enumerate(poly.numer().coeffs()) if c})
    return fmpq_mpoly(whole, RING) / poly.denom()  # given fractions, FLINT takes quadratic time


def by_powers_of_k(poly: fmpq_mpoly) -> list[fmpq_poly]:
    """The coefficients of k^0, k^1, ..., which are polynomials in n. There is at least one."""
    in_n_degree, in_k_degree = (max(0, int(degree)) for degree in poly.degrees())
    table = [[fmpq(0)] * (in_n_degree + 1) for _ in range(in_k_degree + 1)]
    for (n_power, k_power), c in poly.terms():
        table[k_power][n_power] = c
    return [polynomial(row) for row in table]


def free_of_k(poly: fmpq_mpoly) -> fmpq_poly:
    """A polynomial in n alone, as one in one variable."""
    (only,) = by_powers_of_k(poly)
    return only


def irreducible_factors(poly: fmpq_mpoly) -> list[fmpq_mpoly]:
    """The factors of a polynomial other than 0. The linear ones come out first, as FLINT is slow over many.

    >>> irreducible_factors((N - 2 * K) * (N + 1) ** 2)
    [-1/2*n + k, n + 1]
    """
    factors: list[fmpq_mpoly] = []
    if all(degree > 0 for degree in poly.degrees()):
        degree = poly.total_degree()
        highest = {(k_power, 0): c for (n_power, k_power), c in poly.terms() if n_power + k_power == degree}
        for slope, _ in free_of_k(RING.from_dict(highest)).roots():
            check_time()
            # The factors in k - slope*n alone are those that stay when n changes and that difference does not.
            one, other = (poly.compose(RING.constant(n), K + slope * n) for n in (fmpq(1, 1_009), fmpq(2, 1_013)))
            parallel = one.gcd(other)
            if not parallel.is_zero():
                rest, remainder = divmod(poly, parallel.compose(N, K - slope * N))
                if remainder.is_zero():
                    poly = rest
                    factors += [f.compose(N, K - slope * N) for f, _ in parallel.factor()[1]]
    check_time()
    return factors + [factor for factor, _ in poly.factor()[1]]


def common_bottom(quotients: list[Quotient]) -> tuple[list[fmpq_mpoly], fmpq_mpoly]:
    """The tops over the least common bottom, and that bottom."""
    bottom = _ONE
    for quotient in quotients:
        check_time()
        bottom = times(bottom, quotient.bottom / quotient.bottom.gcd(bottom))
    return [times(quotient.top, bottom / quotient.bottom) for quotient in quotients], bottom
