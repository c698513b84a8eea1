"""Where a formula is read: all large n of one residue class, and all k between two lines.

Each question about a region has one answer for the whole of it. If it has none, the region is too large, and an
exception says how to divide it.

How large n must be is not known beforehand. Each method whose name starts with `decide` gives the answer for large n,
and raises `Residue.least` to where that answer is true. So `least` is final only when the last question is decided.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from flint import fmpq, fmpq_mpoly, fmpz

from ...maths.quotient import K, N, Quotient, composed
from ..results import NotProved

_Found = TypeVar("_Found")
_ZERO = fmpq(0)
_MOST_CLASSES = 5_040  # each class costs about a millisecond, and may add one to the order


@dataclass(frozen=True, slots=True)
class Linear:
    """per_n*n + per_k*k + constant."""

    per_n: fmpq = _ZERO
    per_k: fmpq = _ZERO
    constant: fmpq = _ZERO

    @staticmethod
    def of(poly: fmpq_mpoly) -> Linear:
        """The form that equals a polynomial of degree at most 1."""
        return Linear(poly[1, 0], poly[0, 1], poly[0, 0])

    def __hash__(self) -> int:
        """FLINT hashes a fraction by way of Python's, which would take most of the time of a proof."""
        return hash((self.per_n.p, self.per_k.p, self.constant.p))

    def __add__(self, other: Linear | int | fmpq) -> Linear:
        if isinstance(other, Linear):
            return Linear(self.per_n + other.per_n, self.per_k + other.per_k, self.constant + other.constant)
        return Linear(self.per_n, self.per_k, self.constant + other)

    def __mul__(self, factor: int | fmpq) -> Linear:
        return Linear(self.per_n * factor, self.per_k * factor, self.constant * factor)

    def __neg__(self) -> Linear:
        return Linear(-self.per_n, -self.per_k, -self.constant)

    def __sub__(self, other: Linear | int | fmpq) -> Linear:
        return self + -other

    def on(self, line: Linear) -> Linear:
        """The form with this line, a form in n alone, put in for k."""
        return Linear(self.per_n + self.per_k * line.per_n, _ZERO, self.constant + self.per_k * line.constant)

    @property
    def poly(self) -> fmpq_mpoly:
        return N * self.per_n + K * self.per_k + self.constant

    @property
    def is_constant(self) -> bool:
        return not self.per_n and not self.per_k


INDEX = Linear(per_k=fmpq(1))


class Cut(Exception):
    """A sign changes inside the region, between k = line - 1 and k = line."""

    def __init__(self, line: Linear) -> None:
        self.line = line


class FinerClasses(Exception):
    """Something that has to be constant on a residue class is not. The modulus must grow by this factor."""

    def __init__(self, denominator: fmpz) -> None:
        self.factor = next((p for p in range(2, _MOST_CLASSES) if denominator % p == 0), _MOST_CLASSES + 1)


class FinerIndex(NotProved):
    """The summand depends on the residue of k, so the sum has to be taken apart modulo this factor."""

    def __init__(self, denominator: fmpz) -> None:
        super().__init__("The summand depends on the residue of its index to too large a modulus.")
        self.factor = int(denominator)


class NoValueInRegion(NotProved):
    """The formula has no value anywhere in the region."""

    def __init__(self, cause: str, residue: Residue) -> None:
        super().__init__(f"The formula has no value at infinitely many n: {cause}.")
        self.cause = cause
        self.indices = range(residue.least, residue.least + residue.modulus)


@dataclass
class Residue:
    """The n = modulus*m + remainder with n >= least. Only `raise_least` changes it."""

    modulus: int
    remainder: int
    least: int

    def raise_least(self, n: fmpz) -> None:
        self.least = max(self.least, int(n))

    def decide_nonnegative(self, line: Linear) -> bool:
        if not line.per_n:
            return line.constant >= 0
        root = -line.constant / line.per_n
        self.raise_least(root.ceil() if line.per_n > 0 else root.floor() + 1)
        return line.per_n > 0

    def decide_lowest(self, lines: list[Linear]) -> Linear:
        lowest, *others = lines
        for line in others:
            if not self.decide_nonnegative(line - lowest):
                lowest = line
        return lowest

    def fraction(self, poly: fmpq_mpoly) -> fmpq:
        """poly - floor(poly), which must be the same for all n of the class and all integers k."""
        if all(c.q == 1 for c in poly.coeffs()):
            return _ZERO
        in_m = composed(poly, self.modulus * N + self.remainder, K)
        for (m_power, k_power), c in in_m.terms():
            if c.q != 1 and m_power:
                raise FinerClasses(c.q)
            if c.q != 1 and k_power:
                raise FinerIndex(c.q)
        return in_m[0, 0] - in_m[0, 0].floor()

    def floor(self, line: Linear) -> Linear:
        return line - self.fraction(line.poly)

    def ceiling(self, line: Linear) -> Linear:
        return -self.floor(-line)

    def in_m(self, line: Linear) -> tuple[int, int, int]:
        """The a, b and c for which line = a*m + b*k + c. Its fraction must be 0."""
        numbers = (line.per_n * self.modulus, line.per_k, line.per_n * self.remainder + line.constant)
        if any(number.q != 1 for number in numbers):
            raise NotProved("An exponent or an index is not an integer.")
        per_m, per_k, constant = (int(number.p) for number in numbers)
        return per_m, per_k, constant


def in_every_class(least: int, work: Callable[[Residue], _Found]) -> list[_Found]:
    """Do the work for each residue class, to a modulus at which it goes through. The list is by remainder."""
    modulus = 1
    while modulus <= _MOST_CLASSES:
        try:
            return [work(Residue(modulus, remainder, least)) for remainder in range(modulus)]
        except FinerClasses as finer:
            modulus *= finer.factor
    raise NotProved(f"The formula would have to be taken apart into more than {_MOST_CLASSES:,} residue classes.")


@dataclass(frozen=True)
class Region:
    """The integers k with first <= k <= last, for the n of a class. Both lines are whole numbers there."""

    residue: Residue
    first: Linear = Linear()
    last: Linear = Linear()

    @property
    def is_line(self) -> bool:
        return self.first == self.last

    def decide_nonnegative(self, form: Linear) -> bool:
        """A linear form that has the same sign at both ends has it all the way between."""
        if not form.per_k:
            return self.residue.decide_nonnegative(form)
        at_first = self.residue.decide_nonnegative(form.on(self.first))
        if at_first == self.residue.decide_nonnegative(form.on(self.last)):
            return at_first
        root = INDEX - form * (1 / form.per_k)
        raise Cut(self.residue.floor(root) + 1 if at_first else self.residue.ceiling(root))

    def decide_zero(self, form: Linear) -> bool:
        """Whether the form is 0 throughout the region. If not, it is 0 nowhere there."""
        if form.per_n and not form.per_k:
            root = -form.constant / form.per_n
            if root.q == 1:
                self.residue.raise_least(root.p + 1)
            return False
        return self.decide_nonnegative(form) and self.decide_nonnegative(-form)

    def decide_nonzero(self, factors: list[fmpq_mpoly]) -> None:
        """Raise an error unless these irreducible polynomials are 0 nowhere in the region.

        One in a single variable has no rational root unless it is linear.
        """
        for factor in factors:
            if factor.total_degree() > 1 and all(factor.degrees()):
                raise NotProved(f"The zeros of the divisor {factor} cannot be located.")
            if factor.total_degree() == 1 and self.decide_zero(Linear.of(factor)):
                raise NoValueInRegion("it divides by zero", self.residue)


def linear(quotient: Quotient) -> Linear:
    if not quotient.bottom.is_one() or quotient.top.total_degree() > 1:
        raise NotProved("An argument, an exponent or a limit is not linear, so the terms are not hypergeometric.")
    return Linear.of(quotient.top)
