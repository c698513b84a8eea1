"""Arithmetic on what a part of a formula can stand for: a rational number, an irrational one or a series."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ..maths.gmp import Number, mpq, mpz
from .budget import WORD, Budget
from .errors import NoValue
from .irrationals import Ball, Surd, square_root
from .laurent import Series
from .rationals import DIVISION_BY_ZERO, GCD_PRODUCTS, ONE, exact_root, integer_power, is_rational, lowest, size

Value = Any
Scope = dict[str, Value]
Compiled = Callable[[Scope], Value]
HALF = mpq(1, 2)
_SMALL_BITS = 1_000  # arithmetic on numbers up to this size is one step


def add(budget: Budget, left: Value, right: Value) -> Value:
    """The sum. Rational numbers are paid for here, and the other kinds of value pay for themselves."""
    if type(left) is mpz and type(right) is mpz:
        total = left + right
        if total.bit_length() > _SMALL_BITS:
            budget.make_number(total.bit_length(), 1, WORD)
        return total
    if is_rational(left) and is_rational(right):
        shorter = min(left.denominator.bit_length(), right.denominator.bit_length())
        budget.make_number(max(size(left), size(right)) + shorter, GCD_PRODUCTS, shorter)
        return lowest(left + right)
    return left + right


def multiply(budget: Budget, left: Value, right: Value) -> Value:
    """The product, which is paid for as a sum is."""
    if type(left) is mpz and type(right) is mpz:
        bits = left.bit_length() + right.bit_length()
        if bits > _SMALL_BITS:
            budget.make_number(bits, 1, min(left.bit_length(), right.bit_length()))
        return left * right
    if is_rational(left) and is_rational(right):
        budget.make_number(size(left) + size(right), GCD_PRODUCTS, min(size(left), size(right)))
        return lowest(left * right)
    return left * right


def rational(value: Value, what: str) -> Number:
    """The value, which must be a rational number. `what` names it in the error."""
    if type(value) is mpz:
        return value
    if isinstance(value, Series):
        raise NoValue(f"{what} cannot be a series")
    if isinstance(value, Surd):
        raise NoValue(f"{what} is {'irrational' if value.d > 0 else 'not real'}")
    if isinstance(value, Ball):
        raise NoValue(f"{what} is irrational, as far as exact arithmetic can tell")
    return value


def divide(budget: Budget, top: Value, bottom: Value) -> Value:
    """The quotient. Integers are first tried for an exact division, which needs no gcd."""
    if type(top) is mpz and type(bottom) is mpz and bottom:
        if top.bit_length() > _SMALL_BITS:
            budget.make_number(top.bit_length(), 2, bottom.bit_length())
        quotient, rest = divmod(top, bottom)
        if not rest:
            return quotient
    return multiply(budget, top, power(budget, bottom, -ONE))


def power(budget: Budget, base: Value, exponent: Value) -> Value:
    """A number or a series to the power of a number, held exactly where that is possible."""
    if isinstance(base, Series):
        return base**exponent
    if type(exponent) is mpz:
        return integer_power(budget, base, exponent) if is_rational(base) or not exponent else base**exponent
    if is_rational(base) and base in (0, 1):
        return integer_power(budget, base, sign(exponent))
    if is_rational(base) and is_rational(exponent):
        root = _root(budget, base, exponent.denominator)
        if root is not None:
            return power(budget, root, exponent.numerator)
    return Ball.of(budget, base) ** exponent


def _root(budget: Budget, value: Number, degree: Number) -> Value | None:
    """The root, if it is rational or a surd."""
    if degree == 2:
        return square_root(budget, value)
    if value < 0:
        return None
    if degree % 2:
        return exact_root(budget, value, degree)
    square = exact_root(budget, value, degree // 2)
    return square and square_root(budget, square)


def floor(value: Value) -> Number:
    if type(value) is mpz:
        return value
    if isinstance(value, Surd | Ball):
        return value.floor()
    value = rational(value, "a limit, or a number that is rounded,")
    return value.numerator // value.denominator


def ceiling(value: Value) -> Number:
    return value if type(value) is mpz else -floor(-value)


def sign(value: Value) -> Number:
    if isinstance(value, Surd | Ball):
        return value.sign()
    value = rational(value, "a number that is compared")
    return mpz((value > 0) - (value < 0))


def hypergeometric(budget: Budget, upper: Sequence[Number], lower: Sequence[Number], argument: Value) -> Value:
    """Sum_{i>=0} (upper)_i/(lower)_i * argument^i/i!. It ends before an upper parameter makes a term 0."""
    ends = [-each for each in upper if type(each) is mpz and each <= 0]
    total = term = ONE
    if not ends and isinstance(argument, Series) and argument[0] == 0 and argument.low > 0:
        if any(type(each) is mpz and each <= 0 for each in lower):
            raise NoValue(DIVISION_BY_ZERO)
        ends = [argument.frame.length // argument.low]
        total = argument.frame.monomial(0).known_to(argument.frame.length)
    if not ends:
        raise NoValue("the hypergeometric series does not terminate")
    weight = 4 * (len(upper) + len(lower) + 2)
    budget.foresee(min(ends) * weight)
    for i in budget.paced(range(min(ends)), weight):
        above, below = ONE, mpz(i + 1)
        for each in upper:
            above = multiply(budget, above, each + i)
        for each in lower:
            below = multiply(budget, below, each + i)
        term = multiply(budget, term, multiply(budget, argument, divide(budget, above, below)))
        total = add(budget, total, term)
    return total
