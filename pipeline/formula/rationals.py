"""The functions of the notation at rational arguments. Each pays for its result before it computes it.

docs/notation.md states the conventions. Whole numbers are gmpy2's mpz, and all other rationals its mpq.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

from flint import fmpz

from ..maths import gmp
from ..maths.gmp import Number, mpq, mpz
from .budget import Budget
from .errors import NoValue, TooMuchWork

ZERO, ONE = mpz(0), mpz(1)
DIVISION_BY_ZERO = "it divides by zero"
GCD_PRODUCTS = 16  # reducing a fraction takes about as long as this many multiplications
_FACTORED_BITS = 128  # FLINT factors any such number within a fraction of a second


def size(value: Number) -> int:
    """The bits of a rational number."""
    return value.numerator.bit_length() + value.denominator.bit_length() - 1


def is_rational(value: object) -> bool:
    return type(value) is mpz or type(value) is mpq


def lowest(value: Number) -> Number:
    """A fraction as an integer, if it is one."""
    return value.numerator if value.denominator == 1 else value


def whole(value: object, what: str) -> Number:
    if type(value) is not mpz:
        raise NoValue(f"{what} is not an integer")
    return value


def integer_power(budget: Budget, base: Number, exponent: Number) -> Number:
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


def factorial(budget: Budget, n: Number) -> Number:
    if whole(n, "the argument of a factorial") < 0:
        raise NoValue("it takes the factorial of a negative number")
    budget.make_number(n * (n.bit_length() - 1), 2)
    return gmp.fac(n)


def double_factorial(budget: Budget, n: Number) -> Number:
    """n!! = n*(n-2)!!, which also defines it at the negative odd numbers."""
    if whole(n, "the argument of a double factorial") >= 0:
        budget.make_number(n * n.bit_length() // 2, 2)
        return gmp.double_fac(n)
    if n % 2 == 0:
        raise NoValue("it takes the double factorial of a negative even number")
    return lowest(mpq(_sign((n - 1) // 2) * n, double_factorial(budget, -n)))


def binomial(budget: Budget, top: Number, bottom: Number) -> Number:
    """top*(top-1)*...*(top-bottom+1)/bottom!, and 0 for bottom < 0."""
    if whole(bottom, "the lower argument of a binomial") < 0:
        return ZERO
    if type(top) is not mpz:
        return lowest(mpq(pochhammer(budget, top - bottom + 1, bottom)) / factorial(budget, bottom))
    if top < 0:
        return _sign(bottom) * binomial(budget, bottom - top - 1, bottom)
    if bottom > top:
        return ZERO
    bottom = min(bottom, top - bottom)
    budget.make_number(bottom * (top.bit_length() - bottom.bit_length() + 2), 8)
    return gmp.comb(top, bottom)


def symmetric_binomial(budget: Budget, top: Number, bottom: Number) -> Number:
    """As in Maple and Mathematica, where binomial(t, b) = binomial(t, t-b) also for integers b <= t < 0."""
    if type(top) is mpz and bottom <= top < 0:
        return binomial(budget, top, top - bottom)
    return binomial(budget, top, bottom)


def pochhammer(budget: Budget, start: Number, count: Number) -> Number:
    """start*(start+1)*...*(start+count-1), and 1/((start-1)*...*(start+count)) for count < 0."""
    if whole(count, "the second argument of Pochhammer") < 0:
        return integer_power(budget, pochhammer(budget, start + count, -count), -ONE)
    top, step = start.numerator, start.denominator
    budget.make_number(count * (abs(top) + count * step).bit_length(), 8 if step == 1 else 2 * GCD_PRODUCTS)
    budget.spend(int(count))
    return lowest(mpq(_progression_product(top, step, count), step**count))


def _progression_product(first: Number, step: Number, count: Number) -> Number:
    """By halves, so that the large multiplications have factors of equal size."""
    if count < 2:
        return first if count else ONE
    half = count // 2
    return _progression_product(first, step, half) * _progression_product(first + half * step, step, count - half)


def fibonacci(budget: Budget, n: Number) -> Number:
    budget.make_number(abs(whole(n, "the argument of Fibonacci")) * 7 // 10, 2)  # log2 of the golden ratio is 0.694
    return gmp.fib(n) if n >= 0 else _sign(n + 1) * gmp.fib(-n)


def lucas(budget: Budget, n: Number) -> Number:
    budget.make_number(abs(whole(n, "the argument of Lucas")) * 7 // 10, 2)
    return gmp.lucas(n) if n >= 0 else _sign(n) * gmp.lucas(-n)


def catalan(budget: Budget, n: Number) -> Number:
    if whole(n, "the argument of Catalan") < 0:
        raise NoValue("it takes a Catalan number of negative index")
    return binomial(budget, 2 * n, n) // (n + 1)


def _stirling(compute: Callable[[int, int], fmpz]) -> Callable[[Budget, Number, Number], Number]:
    def stirling(budget: Budget, n: Number, k: Number) -> Number:
        if whole(n, "an argument of a Stirling number") < 0:
            raise NoValue("it takes a Stirling number of negative index")
        if not 0 < whole(k, "an argument of a Stirling number") < n:
            return ONE if k == n else ZERO
        budget.make_number(n * n.bit_length(), 10 + int(min(k, n - k)))
        return mpz(int(compute(int(n), int(k))))

    return stirling


def remainder(budget: Budget, value: Number, modulus: Number) -> Number:
    """Only for integers: some read 1/2 mod 3 as 1/2, and others as 2."""
    if not whole(modulus, "a modulus"):
        raise NoValue(DIVISION_BY_ZERO)
    budget.make_number(size(whole(value, "the first argument of mod")), 4, size(modulus))
    return value % modulus


def _folded(combine: Callable[[Number, Number], Number]) -> Callable[..., Number]:
    def folded(budget: Budget, *values: Number) -> Number:
        budget.make_number(sum(size(whole(value, "an argument of gcd or lcm")) for value in values), GCD_PRODUCTS)
        return reduce(combine, values)

    return folded


def prime_factors(budget: Budget, n: Number) -> list[tuple[Number, int]]:
    """The primes of a positive integer, each with its exponent."""
    if n.bit_length() > _FACTORED_BITS:
        raise TooMuchWork(f"A number past 2^{_FACTORED_BITS} would have to be factored. Use a smaller one.")
    budget.spend(20 << n.bit_length() // 8)
    return [(mpz(int(prime)), int(exponent)) for prime, exponent in fmpz(int(n)).factor()]


def divisors(budget: Budget, n: Number) -> list[Number]:
    if whole(n, "the number whose divisors are taken") < 1:
        raise NoValue("it runs over the divisors of a number below 1")
    found = [ONE]
    for prime, exponent in prime_factors(budget, n):
        budget.spend(100 * len(found) * exponent)  # more than their time, so that the list stays small
        found = [divisor * prime**power for divisor in found for power in range(exponent + 1)]
    return sorted(found)


def _numerator(_: Budget, value: Number) -> Number:
    return value.numerator


def _denominator(_: Budget, value: Number) -> Number:
    return value.denominator


def _sign(exponent: Number) -> Number:
    return -ONE if exponent % 2 else ONE


RATIONAL_FUNCTIONS: dict[str, Callable[..., Number]] = {
    "factorial": factorial,
    "double_factorial": double_factorial,
    "binomial": binomial,
    "Pochhammer": pochhammer,
    "Fibonacci": fibonacci,
    "Lucas": lucas,
    "Catalan": catalan,
    "Stirling1": _stirling(fmpz.stirling_s1),
    "Stirling2": _stirling(fmpz.stirling_s2),
    "mod": remainder,
    "gcd": _folded(gmp.gcd),
    "lcm": _folded(gmp.lcm),
    "numerator": _numerator,
    "denominator": _denominator,
}
"""Each takes the budget, and then its arguments."""
