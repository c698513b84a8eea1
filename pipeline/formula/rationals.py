"""Arithmetic on rational numbers. Each function pays for its result before it computes it.

Whole numbers are gmpy2's mpz, and all other rationals its mpq.
"""

from flint import fmpz

from ..maths import gmp
from ..maths.gmp import Number, mpq, mpz
from .budget import Budget
from .errors import NoValue, TooMuchWork

ZERO, ONE = mpz(0), mpz(1)
DIVISION_BY_ZERO = "it divides by zero"
GCD_PRODUCTS = 16  # reducing a fraction takes about as long as this many multiplications
_TRIED_DIVISORS = 10_000
_FACTORED_BITS = 128  # FLINT factors any such number within a fraction of a second


def size(value: Number) -> int:
    """The bits of a rational number."""
    if type(value) is mpz:
        return value.bit_length()
    return value.numerator.bit_length() + value.denominator.bit_length() - 1


def is_rational(value: object) -> bool:
    return type(value) is mpz or type(value) is mpq


def lowest(value: Number) -> Number:
    """A fraction as an integer, if it is one."""
    return value.numerator if value.denominator == 1 else value


def whole(value: object, what: str) -> Number:
    """The value, which must be an integer. `what` names it in the error."""
    if type(value) is not mpz:
        raise NoValue(f"{what} is not an integer")
    return value


def integer_power(budget: Budget, base: Number, exponent: Number) -> Number:
    """A rational number to an integer power. 0^0 is 1, and powers of 0, 1 and -1 cost nothing."""
    if exponent < 0:
        if not base:
            raise NoValue(DIVISION_BY_ZERO)
        base, exponent = lowest(1 / mpq(base)), -exponent
    if not exponent:
        return ONE
    if -1 <= base <= 1 and type(base) is mpz:
        return base if exponent % 2 else abs(base)
    budget.make_number(exponent * size(base))
    return base**exponent


def exact_root(budget: Budget, value: Number, degree: Number) -> Number | None:
    """The root of a number from 0, or None if it is irrational."""
    if value in (0, 1):
        return value
    if degree > size(value):
        return None
    budget.make_number(size(value), 4)
    (top, is_exact), (bottom, is_also_exact) = gmp.iroot(value.numerator, degree), gmp.iroot(value.denominator, degree)
    return lowest(mpq(top, bottom)) if is_exact and is_also_exact else None


def prime_factors(budget: Budget, n: Number) -> list[tuple[Number, int]]:
    """The primes of a positive integer, each with its exponent."""
    small: list[tuple[Number, int]] = []
    for divisor in range(2, _TRIED_DIVISORS):  # n! and n^n are long, and yet easy
        if n.bit_length() <= _FACTORED_BITS:
            break
        budget.make_number(n.bit_length(), 4, divisor.bit_length())
        n, exponent = gmp.remove(n, divisor)
        if exponent:
            small.append((mpz(divisor), exponent))
    if n.bit_length() > _FACTORED_BITS:
        raise TooMuchWork(f"A number past 2^{_FACTORED_BITS} would have to be factored. Use a smaller one.")
    budget.spend(20 << n.bit_length() // 8)
    return small + [(mpz(int(prime)), int(exponent)) for prime, exponent in fmpz(int(n)).factor()]


def divisors(budget: Budget, n: Number) -> list[Number]:
    """The positive divisors of a positive integer, in ascending order."""
    if whole(n, "the number whose divisors are taken") < 1:
        raise NoValue("it runs over the divisors of a number below 1")
    found = [ONE]
    for prime, exponent in prime_factors(budget, n):
        budget.spend(100 * len(found) * exponent)  # more than their time, so that the list stays small
        found = [divisor * prime**power for divisor in found for power in range(exponent + 1)]
    return sorted(found)
