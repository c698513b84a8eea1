"""Small exact helpers on python-flint, whose numbers have no limit on digits in text."""

from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from math import factorial, prod

from flint import fmpq, fmpq_poly, fmpz

from .gmp import choose

Rational = int | Fraction | fmpq
X = fmpq_poly([0, 1])


def rational(value: Rational | str) -> fmpq:
    return fmpq(value.numerator, value.denominator) if isinstance(value, Fraction) else fmpq(value)


def plain(value: fmpq) -> int | Fraction:
    """The same number as a built-in type."""
    return int(value.p) if value.q == 1 else Fraction(int(value.p), int(value.q))


def decimal(value: int) -> str:
    """Python's own `str` refuses more than 4300 digits."""
    return str(fmpz(value))


def minus_one_to(exponent: int) -> int:
    """(-1)^exponent."""
    return -1 if exponent % 2 else 1


def total(values: Iterable[fmpq]) -> fmpq:
    return sum(values, fmpq(0))


def binomial(top: Rational, n: int) -> fmpq:
    """C(top, n) as a polynomial of degree n in `top`, and 0 for n < 0.

    >>> binomial(Fraction(5, 2), 2), binomial(-3, 2)
    (15/8, 6)
    """
    u, v = int(top.numerator), int(top.denominator)
    if n < 0:
        return fmpq(0)
    if v == 1:
        return choose(u, n)
    return fmpq(prod(range(u, u - n * v, -v)), v**n * factorial(n))


def polynomial(coefficients: Iterable[fmpq]) -> fmpq_poly:
    """Ascending coefficients as a polynomial; flint's own constructor is quadratic on fractions."""
    values = list(coefficients)
    denominator = reduce(fmpz.lcm, (value.q for value in values), fmpz(1))
    return fmpq_poly([value.p * (denominator // value.q) for value in values], denominator)


def reverse(poly: fmpq_poly, length: int) -> fmpq_poly:
    """x^(length-1) * poly(1/x)."""
    numerator = poly.numer()
    return fmpq_poly([numerator[i] for i in reversed(range(length))], poly.denom())


def content(poly: fmpq_poly) -> fmpq:
    """The positive c for which poly/c has coprime integer coefficients."""
    return fmpq(poly.numer().content(), poly.denom())
