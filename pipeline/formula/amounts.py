"""What is certain of a number that depends on an index, for every index from some K on.

The index is written K + t, and the number is compared with a polynomial in t. Since t >= 0, a polynomial with no
negative coefficient past the first is never below its constant term. None stands for an unknown number.
"""

from __future__ import annotations

from typing import NamedTuple

from flint import fmpq, fmpq_poly

HUGE = 10**30
"""A lower bound is never worked out past this."""
_LARGEST_DEGREE = 64


class Amount(NamedTuple):
    """The number equals poly(t) if it is exact, and is otherwise at least that."""

    poly: fmpq_poly
    is_exact: bool = True


def exactly(value: fmpq | int) -> Amount:
    return Amount(fmpq_poly([value]))


def at_least(value: fmpq | int) -> Amount:
    return Amount(fmpq_poly([min(value, HUGE)]), is_exact=False)


def or_more(amount: Amount | None) -> Amount | None:
    return amount and Amount(amount.poly, is_exact=False)


def least(amount: Amount | None) -> fmpq | None:
    """A number that it is never below.

    >>> least(Amount(fmpq_poly([-3, 1]))), least(Amount(fmpq_poly([-3, 1]) ** 2))
    (-3, None)
    """
    if amount is None or any(c < 0 for c in amount.poly.coeffs()[1:]):
        return None
    return amount.poly[0]


def reaches(amount: Amount | None, bound: int) -> bool:
    """Whether it is never below the bound."""
    lowest = least(amount)
    return lowest is not None and lowest >= bound


def constant(amount: Amount | None) -> fmpq | None:
    """Its value, if that is known and the same at every index."""
    return amount.poly[0] if amount and amount.is_exact and amount.poly.degree() < 1 else None


def is_nonzero(amount: Amount | None) -> bool:
    return any((least(each) or 0) > 0 for each in (amount, negative(amount)))


def negative(amount: Amount | None) -> Amount | None:
    return Amount(-amount.poly) if amount and amount.is_exact else None


def plus(left: Amount | None, right: Amount | None) -> Amount | None:
    return left and right and Amount(left.poly + right.poly, left.is_exact and right.is_exact)


def minus(left: Amount | None, right: Amount | None) -> Amount | None:
    return plus(left, negative(right))


def times(left: Amount | None, right: Amount | None) -> Amount | None:
    """A mere lower bound stays one only if the other factor is not negative."""
    if constant(left) == 0 or constant(right) == 0:
        return exactly(0)
    if left is None or right is None or left.poly.degree() + right.poly.degree() > _LARGEST_DEGREE:
        return None
    if (left.is_exact or reaches(right, 0)) and (right.is_exact or reaches(left, 0)):
        return Amount(left.poly * right.poly, left.is_exact and right.is_exact)
    return None


def power(base: Amount | None, exponent: Amount | None) -> Amount | None:
    value, count = constant(base), constant(exponent)
    if value == 1:
        return base
    if value and count == -1:
        return exactly(1 / value)
    if base and base.is_exact and count is not None and count.q == 1 and count >= 0:
        size = count * max(base.poly.degree(), base.poly.numer().height_bits() // 64, 1)
        if size <= _LARGEST_DEGREE:
            return Amount(base.poly ** int(count.p))
    below, above = least(base), least(exponent)
    if below is None or above is None or below < 1 or above < 0:
        return None
    return at_least(int(min(below.floor(), HUGE)) ** int(min(above.floor(), HUGE.bit_length())))


def smaller(left: Amount | None, right: Amount | None) -> Amount | None:
    """A lower bound for both."""
    if left is None or right is None:
        return None
    length = max(left.poly.length(), right.poly.length())
    return Amount(fmpq_poly([min(left.poly[i], right.poly[i]) for i in range(length)]), is_exact=False)
