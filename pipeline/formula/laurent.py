"""Laurent series over the rationals that know how far they are right. FLINT does the arithmetic."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from math import isqrt
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpq_series, fmpz_poly

from .. import limits
from ..maths.flint_settings import flint_setting
from ..maths.gmp import Number, from_flint, to_flint
from .budget import HELD_BITS, WORD, Budget, bits_of, product_steps
from .errors import NoValue, TooMuchWork
from .rationals import DIVISION_BY_ZERO, GCD_PRODUCTS, ONE, exact_root, integer_power, is_rational, size

EXACT = 10**40
"""The order of a series with no error term."""
_IRRATIONAL_COEFFICIENT = "its series has an irrational coefficient"
_LARGEST_EXPONENT = 10**18
_SURELY_SMALL_BITS = 2**26
_OVERHEAD_STEPS = 60  # of one operation on short series
_NEWTON_PRODUCTS = 8  # an inverse, exp or log takes about as long as this many multiplications


class Imprecise(Exception):
    """The step needs a leading coefficient, and all the known ones have cancelled."""


class Frame(NamedTuple):
    """How many coefficients each series keeps from its first nonzero one, and who pays for them."""

    length: int
    budget: Budget

    def monomial(self, exponent: int, coefficient: Number = ONE) -> Series:
        return Series(self, fmpq_poly([to_flint(coefficient)]), exponent)

    def hold(self, length: int, height: int) -> None:
        """Refuse a series of so many coefficients, with so many bits each, if it is too large."""
        if length * (height + WORD) > HELD_BITS:
            raise TooMuchWork(
                f"A series is past the limit of {limits.HELD_DIGITS:,} digits."
                " Ask for fewer terms, or use smaller powers."
            )

    def pay(self, length: int, height: int, products: int = 1, shorter: int | None = None) -> None:
        self.hold(length, height)
        self.budget.spend(_OVERHEAD_STEPS + products * product_steps(length * (height + WORD), shorter) // 4)


class Series:
    """x^low * poly + O(x^order). The constant term of poly is not 0, unless poly is 0 and low = order."""

    __slots__ = ("frame", "low", "order", "poly")

    def __init__(self, frame: Frame, poly: fmpq_poly, low: int = 0, order: int = EXACT) -> None:
        if order > EXACT // 2:
            order = EXACT
        poly = _cut(poly, order - low)
        if poly.is_zero():
            low = order
        else:
            if not poly[0]:
                zeros = next(place for place in range(poly.length()) if poly[place])
                poly, low = poly.right_shift(zeros), low + zeros
            if order < EXACT or poly.length() > frame.length:
                poly, order = _cut(poly, frame.length), min(order, low + frame.length)
        self.frame, self.poly, self.low, self.order = frame, poly, low, order

    def __getitem__(self, exponent: int) -> fmpq:
        if exponent >= self.order and self.order < EXACT:
            raise Imprecise
        self.frame.budget.make_number(self.poly.denom().bit_length(), GCD_PRODUCTS)
        return self.poly[exponent - self.low] if 0 <= exponent - self.low < self.poly.length() else fmpq(0)

    def known_to(self, order: int, frame: Frame | None = None) -> Series:
        """The same coefficients, with another error term."""
        return Series(frame or self.frame, self.poly, self.low, order)

    def _lifted(self, other: Series | Number) -> Series:
        if isinstance(other, Series):
            return other
        if not is_rational(other):
            raise NoValue(_IRRATIONAL_COEFFICIENT)
        return self.frame.monomial(0, other)

    def __neg__(self) -> Series:
        return Series(self.frame, -self.poly, self.low, self.order)

    def __add__(self, other: Series | Number) -> Series:
        summands = (self, self._lifted(other))
        low, order = min(each.low for each in summands), min(each.order for each in summands)
        present = [each for each in summands if not each.poly.is_zero()]
        if any(each.low + each.poly.length() > low + self.frame.length for each in present):
            order = min(order, low + self.frame.length)
        total = fmpq_poly()
        for each in present:
            if each.low < order:
                length = each.low - low + each.poly.length()
                self.frame.pay(length, _height(each.poly) + total.denom().bit_length(), 1, total.denom().bit_length())
                total += each.poly.left_shift(each.low - low)
        return Series(self.frame, total, low, order)

    __radd__ = __add__

    def __sub__(self, other: Series | Number) -> Series:
        return self + -other

    def __mul__(self, other: Series | Number) -> Series:
        factor = self._lifted(other)
        if EXACT in (self.low, factor.low):
            return Series(self.frame, fmpq_poly())
        low, order = _exponent(self.low + factor.low), min(self.low + factor.order, factor.low + self.order)
        length = max(0, self.poly.length() + factor.poly.length() - 1)
        if length > self.frame.length:
            length, order = self.frame.length, min(order, low + self.frame.length)
        if self.poly.is_one() or factor.poly.is_one():  # a power of x only moves the other
            self.frame.pay(0, 0)
            return Series(self.frame, factor.poly if self.poly.is_one() else self.poly, low, order)
        heights = _height(self.poly), _height(factor.poly)
        is_scaling = min(self.poly.length(), factor.poly.length()) == 1
        self.frame.pay(length, sum(heights), 1, min(heights) if is_scaling else None)
        return Series(self.frame, self.poly.mul_low(factor.poly, length), low, order)

    __rmul__ = __mul__

    def __pow__(self, exponent: Number) -> Series:
        """A rational power. The series is read for small x > 0, so that sqrt(x^2) = x."""
        if not is_rational(exponent):
            raise NoValue(_IRRATIONAL_COEFFICIENT)
        if size(exponent) > bits_of(limits.EXPONENT_DIGITS):
            raise TooMuchWork(
                f"The exponent of a series is past the limit of {limits.EXPONENT_DIGITS:,} digits. Use a smaller one."
            )
        if not exponent:
            return self.frame.monomial(0)
        if self.poly.is_zero():
            return self._power_of_zero(exponent)
        low = self.low * exponent
        if low.denominator != 1:
            raise NoValue("its series has a fractional power of the variable")
        budget, leading = self.frame.budget, from_flint(self.poly[0])
        if exponent.denominator != 1:
            leading = exact_root(budget, leading, exponent.denominator) if leading > 0 else None
            if leading is None:
                raise NoValue(_IRRATIONAL_COEFFICIENT)
        scale = self.frame.monomial(_exponent(int(low)), integer_power(budget, leading, exponent.numerator))
        unit = self.poly if self.poly[0] == 1 else self.poly / self.poly[0]
        return scale * Series(self.frame, unit, 0, self.order - self.low)._unit_power(exponent)

    def _power_of_zero(self, exponent: Number) -> Series:
        if self.order == EXACT:
            if exponent < 0:
                raise NoValue(DIVISION_BY_ZERO)
            return self
        if exponent < 0 or exponent.denominator != 1:
            raise Imprecise
        return self.known_to(_exponent(int(self.order * exponent)))

    def _unit_power(self, exponent: Number) -> Series:
        """The power of a series that starts with 1."""
        if self.poly.is_one():
            return self
        top, bottom = int(exponent.numerator), int(exponent.denominator)
        length = min(self.order, self.frame.length)
        if bottom > 2 or abs(top) > _LARGEST_EXPONENT:
            power = fmpq_poly([to_flint(exponent)])
            return self._applied(lambda series: (series.log() * power).exp(), length, size(exponent))
        if bottom == 2:
            root = self._applied(fmpq_series.sqrt if top > 0 else fmpq_series.rsqrt, length)
            return root._unit_power(abs(exponent.numerator))
        if top < 0:
            return self._unit_power(-exponent)._applied(fmpq_series.inv, length)
        if top == 1:
            return self
        order = length
        if self.order == EXACT and self.poly.degree() * top < length:
            length, order = self.poly.degree() * top + 1, EXACT
        return Series(self.frame, self._grown(lambda poly, n: poly.pow_trunc(top, n), length, size(exponent)), 0, order)

    def through(self, function: Callable[[fmpq_series], fmpq_series], name: str, centre: int) -> Series:
        """A function such as exp, whose series has rational coefficients only around the number `centre`."""
        if self.low < 0 and not self.poly.is_zero():
            raise NoValue(f"it takes {name} of a series with a pole")
        if self[0] != centre:
            raise NoValue(f"{name} has no series with rational coefficients at this argument")
        return self._applied(function, min(self.order, self.frame.length))

    def derivative(self) -> Series:
        self.frame.pay(self.poly.length(), _height(self.poly), 1, WORD)
        poly = self.poly.derivative().left_shift(1) + self.poly * self.low
        return Series(self.frame, poly, self.low - 1, self.order and self.order - 1)

    def integral(self) -> Series:
        """The one with no constant term."""
        if self.poly.is_zero() and self.order >= 0:
            return self.known_to(self.order + 1)
        if self.low < 0:
            raise Imprecise if self.poly.is_zero() else NoValue("it integrates a series with a pole")
        length = self.low + self.poly.length()
        self.frame.pay(length, _height(self.poly) + 2 * self.poly.length())  # lcm(1..n) has under 2*n bits
        return Series(self.frame, self.poly.left_shift(self.low).integral(), 0, self.order + 1)

    def reversion(self) -> Series:
        """The series g with g(0) = 0 for which this one, taken at g(x), is x."""
        if self.poly.is_zero() and self.order <= 1:
            raise Imprecise
        if self.low != 1:
            raise NoValue("it reverts a series that does not start with a multiple of x")
        length = min(self.order, self.frame.length + 1)
        return self._applied(_reverted, length, products=_NEWTON_PRODUCTS * isqrt(length))

    def _applied(
        self,
        function: Callable[[fmpq_series], fmpq_series],
        length: int,
        extra_bits: int = 0,
        products: int = _NEWTON_PRODUCTS,
    ) -> Series:
        """One of FLINT's functions of a power series, to O(x^length)."""

        def apply(poly: fmpq_poly, length: int) -> fmpq_poly:
            dense, step = poly.numer().deflation()  # a function of a series in x^m is a series in x^m
            length = -(-length // step)
            with flint_setting("cap", length):
                image = function(fmpq_series(fmpq_poly(dense, poly.denom()), prec=length))
                return fmpq_poly(fmpz_poly(image.numer().coeffs()).inflate(step), image.denom())

        return Series(self.frame, self._grown(apply, length, extra_bits, products), 0, length)

    def _grown(
        self,
        apply: Callable[[fmpq_poly, int], fmpq_poly],
        length: int,
        extra_bits: int,
        products: int = _NEWTON_PRODUCTS,
    ) -> fmpq_poly:
        """Apply a function whose result may be far larger than its argument, without ever running past the limit.

        Each coefficient may be longer than the last by the height of the argument. Where that bound is large, the
        result is first computed to half the length: as in a Newton step, twice the length is about twice the height.
        """
        self.frame.hold(length, 0)
        poly = _cut(self.poly, length - self.low).left_shift(min(self.low, length))
        growth = _height(poly) + extra_bits + length.bit_length()
        lengths = [length]
        while lengths[-1] > 1 and lengths[-1] ** 2 * growth > _SURELY_SMALL_BITS:
            lengths.append((lengths[-1] + 1) // 2)
        reached = lengths.pop()
        image = apply(poly, reached)
        self.frame.pay(reached, _height(image), products)
        for longer in reversed(lengths):
            height, times = _height(image), -(-length // reached)
            self.frame.hold(length, height)
            if length * (height + growth) * times**2 <= _SURELY_SMALL_BITS:  # even if heights grow like the square
                self.frame.pay(length, times * height + growth, products)
                return apply(poly, length)
            self.frame.pay(longer, 2 * height + growth, products)
            image, reached = apply(poly, longer), longer
        return image

    def at(self, inner: Series) -> Series:
        """This power series at another, which has no constant term."""
        frame = inner.frame
        if inner.low < 1:
            if inner.poly.is_zero():
                raise Imprecise
            raise NoValue("the series is taken at an argument that is not 0 at x = 0")
        if self.low == EXACT:
            return self.known_to(EXACT, frame)
        order = min((self.order - self.low) * inner.low, inner.order, frame.length)
        poly = _cut(self.poly, -(-order // inner.low))
        if inner.poly.is_one():  # x^m, as in A(x) and A(x^2)
            unit = Series(frame, fmpq_poly(poly.numer().inflate(min(inner.low, order + 1)), poly.denom()), 0, order)
        elif poly.length() < 2:
            unit = Series(frame, poly, 0, order)
        else:
            frame.pay(order, _height(poly) + _height(inner.poly), _NEWTON_PRODUCTS * isqrt(order))  # Brent and Kung
            unit = inner._applied(partial(_composed, poly), order, _height(poly))
        return unit * inner ** (ONE * self.low)


def expand(compute: Callable[[Frame], Series], order: int, budget: Budget) -> Series:
    """What `compute` gives, to O(x^order) at least. It is tried with longer series until enough survives."""
    length, margin = max(order, 1), 2
    while True:
        try:
            series = compute(Frame(length + margin, budget))
            if series.order >= order or series.order == EXACT:
                return series
            length += order - series.order
        except Imprecise:
            pass
        if margin >= limits.LOST_ORDERS:
            raise NoValue(f"a divisor, or a series under a root, is 0 as far as x^{limits.LOST_ORDERS}")
        margin = min(4 * margin, limits.LOST_ORDERS)


def _composed(outer: fmpq_poly, inner: fmpq_series) -> fmpq_series:
    if not inner.length():  # FLINT refuses it
        return fmpq_series(outer.truncate(1), prec=inner.prec)
    return fmpq_series(outer, prec=inner.prec)(inner)


def _reverted(series: fmpq_series) -> fmpq_series:
    return series.reversion() if series.length() else series  # FLINT refuses O(x)


def _cut(poly: fmpq_poly, length: int) -> fmpq_poly:
    return poly if length >= poly.length() else poly.truncate(max(length, 0))


def _height(poly: fmpq_poly) -> int:
    return poly.numer().height_bits() + poly.denom().bit_length()


def _exponent(exponent: int) -> int:
    if abs(exponent) > _LARGEST_EXPONENT:
        raise TooMuchWork("A series has a power of its variable past 10^18. Use a smaller exponent.")
    return exponent
