"""The irrational numbers that may stand within a formula whose value is rational.

A `Surd` is exact, and serves Binet forms. Any other real number is held in a `Ball`, one of FLINT's rigorous
enclosures. All that a ball can give is a floor or a sign, and only when every number in it has the same one.
"""

from __future__ import annotations

from collections.abc import Callable
from operator import add, mul
from typing import Any

from flint import arb

from .. import limits
from ..maths import gmp
from ..maths.flint_settings import flint_setting
from ..maths.gmp import Number, mpq, mpz, to_flint
from .budget import FIRST_PRECISION, Budget, bits_of
from .errors import NoValue
from .rationals import GCD_PRODUCTS, ONE, ZERO, exact_root, is_rational, lowest, size

_MOST_PRECISION = bits_of(limits.ENCLOSURE_DIGITS)
_OVERHEAD_STEPS = 20
_SQUARED_COSINES = {0: ONE, 2: mpq(3, 4), 3: mpq(1, 2), 4: mpq(1, 4), 6: ZERO}  # by twelfths of Pi
_FUNCTION_PRODUCTS = 100  # exp or log takes about as long as this many multiplications


class Undecided(Exception):
    """A ball is too wide to answer. More precision may help."""


class Surd:
    """a + b*sqrt(d), for rationals a and b != 0, and an integer d that is not a square. It may be negative."""

    __slots__ = ("a", "b", "budget", "d")

    def __init__(self, budget: Budget, a: Number, b: Number, d: Number) -> None:
        budget.make_number(size(a) + size(b) + size(d), 1 if a.denominator == b.denominator == 1 else GCD_PRODUCTS)
        budget.spend(_OVERHEAD_STEPS)
        self.budget, self.a, self.b, self.d = budget, lowest(a), lowest(b), d

    def _with(self, a: Number, b: Number) -> Any:
        return Surd(self.budget, a, b, self.d) if b else lowest(a)

    def _parts(self, other: Any) -> tuple[Number, Number] | None:
        """The a and b of another number, if it can be written with the same d."""
        if is_rational(other):
            return other, ZERO
        if not isinstance(other, Surd) or (other.d < 0) != (self.d < 0):
            return None
        root = ONE if other.d == self.d else exact_root(self.budget, mpq(other.d, self.d), mpz(2))
        return None if root is None else (other.a, other.b * root)

    def __neg__(self) -> Surd:
        return self._with(-self.a, -self.b)

    def __add__(self, other: Any) -> Any:
        parts = self._parts(other)
        if parts is None:
            return Ball.of(self.budget, self) + other
        return self._with(self.a + parts[0], self.b + parts[1])

    def __mul__(self, other: Any) -> Any:
        parts = self._parts(other)
        if parts is not None:
            a, b = parts
            return self._with(self.a * a + self.b * b * self.d, self.a * b + self.b * a)
        if isinstance(other, Surd) and not (self.a or other.a):
            sign = -1 if self.d < 0 and other.d < 0 else 1
            return Surd(self.budget, ZERO, sign * self.b * other.b, self.d * other.d)
        return Ball.of(self.budget, self) * other

    __radd__, __rmul__ = __add__, __mul__

    def __pow__(self, exponent: Number) -> Any:
        """An integer power, by repeated squaring."""
        base: Any = self
        if exponent < 0:
            norm = mpq(self.a**2 - self.b**2 * self.d)
            base, exponent = self._with(self.a / norm, -self.b / norm), -exponent
        self.budget.make_number(exponent * (size(base.a) + size(base.b) + size(base.d) // 2))
        power: Any = ONE
        for bit in exponent.digits(2):
            power = power * power * base if bit == "1" else power * power
        return lowest(power) if is_rational(power) else power

    def floor(self) -> Number:
        """Written as (p + q*sqrt(d))/r with integers, its floor is that of (p + floor(q*sqrt(d)))/r."""
        self.require_real()
        r = self.a.denominator * self.b.denominator
        p, q = mpz(self.a * r), mpz(self.b * r)
        root = gmp.isqrt(q * q * self.d)
        return (p + (root if q > 0 else -root - 1)) // r

    def sign(self) -> Number:
        return ONE if self.floor() >= 0 else -ONE

    def require_real(self) -> None:
        if self.d < 0:
            raise NoValue("it takes a root of a negative number")


def square_root(budget: Budget, value: Number) -> Any:
    root = exact_root(budget, value, mpz(2)) if value >= 0 else None
    if root is not None:
        return root
    return Surd(budget, ZERO, mpq(1, value.denominator), value.numerator * value.denominator)


class Ball:
    """A real number within a known distance of a known one. It is computed to the precision of the budget."""

    __slots__ = ("ball", "budget")

    def __init__(self, budget: Budget, compute: Callable[..., Any], *arguments: Any, products: int = 1) -> None:
        budget.make_number(budget.precision, products)
        budget.spend(_OVERHEAD_STEPS)
        with flint_setting("prec", budget.precision):
            self.budget, self.ball = budget, compute(*map(_enclosure, arguments))
        if not self.ball.is_finite():
            raise Undecided

    @staticmethod
    def of(budget: Budget, value: Any) -> Ball:
        return Ball(budget, arb, value)

    def __neg__(self) -> Ball:
        return self * -ONE

    def __add__(self, other: Any) -> Ball:
        return Ball(self.budget, add, self, other)

    def __mul__(self, other: Any) -> Any:
        return ZERO if is_rational(other) and not other else Ball(self.budget, mul, self, other)

    __radd__, __rmul__ = __add__, __mul__

    def __pow__(self, exponent: Any) -> Ball:
        if type(exponent) is not mpz and self.sign() < 0:
            raise NoValue("it takes a root of a negative number")
        return Ball(self.budget, pow, self, exponent, products=_FUNCTION_PRODUCTS)

    def through(self, function: Callable[[arb], arb]) -> Ball:
        """One of FLINT's functions of this number."""
        return Ball(self.budget, function, self, products=_FUNCTION_PRODUCTS)

    def floor(self) -> Number:
        if not self.ball.abs_upper() < 1 << self.budget.precision:
            raise Undecided
        floor = Ball(self.budget, arb.floor, self).ball
        if not floor.is_exact():
            raise Undecided
        return mpz(int(floor.unique_fmpz()))

    def sign(self) -> Number:
        if self.ball > 0:
            return ONE
        if self.ball < 0:
            return -ONE
        raise Undecided


class PiMultiple(Ball):
    """Pi times a rational number other than 0. Its sine and cosine may be exact."""

    __slots__ = ("factor",)

    def __init__(self, budget: Budget, factor: Number) -> None:
        super().__init__(budget, mul, Ball(budget, arb.pi), factor)
        self.factor = factor

    def __mul__(self, other: Any) -> Any:
        if is_rational(other) and other:
            self.budget.make_number(size(self.factor) + size(other), GCD_PRODUCTS)
            return PiMultiple(self.budget, self.factor * other)
        return super().__mul__(other)

    __rmul__ = __mul__

    def cosine(self, quarter_turns_back: int) -> Any:
        """The cosine of the angle less so many right angles, or None if it is neither rational nor a square root."""
        twelfths = (12 * self.factor - 6 * quarter_turns_back) % 24
        twelfths = min(twelfths, 24 - twelfths)
        square = _SQUARED_COSINES.get(min(twelfths, 12 - twelfths))
        if square is None:
            return None
        root = square_root(self.budget, square)
        return root if twelfths <= 6 else -root


def decided(budget: Budget, compute: Callable[[], Any]) -> Any:
    """The result, which is computed again with narrower balls for as long as one is too wide."""
    while True:
        try:
            return compute()
        except Undecided:
            if budget.precision >= _MOST_PRECISION:
                budget.precision = FIRST_PRECISION
                digits = limits.ENCLOSURE_DIGITS
                raise NoValue(f"{digits:,} digits of an irrational number do not decide a floor or a sign") from None
            budget.precision = min(2 * budget.precision, _MOST_PRECISION)


def _enclosure(value: Any) -> Any:
    if isinstance(value, Ball):
        return value.ball
    if isinstance(value, Surd):
        value.require_real()
        return _enclosure(value.a) + _enclosure(value.b) * _enclosure(value.d).sqrt()
    if not is_rational(value):
        raise NoValue("its series has an irrational coefficient")
    return arb(to_flint(value))
