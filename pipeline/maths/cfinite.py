"""One immutable value for a sequence with a rational generating function, whatever its roots."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import gcd

from flint import fmpq, fmpq_poly

from .exact import Rational, X, polynomial, rational
from .recurrence import LinearRecurrence


@dataclass(frozen=True)
class CFinite:
    """The coefficients of numerator(x)/base(x)^power, indexed from 0. It is in lowest terms, and base(0) = 1.

    >>> fibonacci = CFinite.of(X * (2 + 2 * X), 2 * (1 + X) * (1 - X - X**2))
    >>> fibonacci.terms(7), fibonacci.signature
    ([0, 1, 1, 2, 3, 5, 8], (1, 1))
    """

    numerator: tuple[fmpq, ...]
    base: tuple[fmpq, ...]
    power: int

    @staticmethod
    def of(top: fmpq_poly, bottom: fmpq_poly) -> CFinite:
        """top/bottom, reduced, with as high a power as the denominator allows."""
        common = top.gcd(bottom)
        if not common.is_one():
            top, bottom = top // common, bottom // common
        if bottom.degree() > 0 and bottom.gcd(bottom.derivative()).is_one():  # no factor is repeated
            return CFinite(tuple((top / bottom[0]).coeffs()), tuple((bottom / bottom[0]).coeffs()), 1)
        factors = bottom.factor_squarefree()[1]
        power = gcd(*(multiplicity for _, multiplicity in factors))
        base = fmpq_poly([1])
        for factor, multiplicity in factors:
            base *= factor ** (multiplicity // power)
        return CFinite(tuple((top / bottom[0]).coeffs()), tuple((base / base[0]).coeffs()), power)

    @staticmethod
    def from_recurrence(recurrence: LinearRecurrence, terms: Sequence[fmpq]) -> CFinite:
        """The sequence with a recurrence of constant coefficients, and these terms from index 0 up to its start."""
        bottom = fmpq_poly([c[0] for c in recurrence.coefficients])
        return CFinite.of(polynomial(terms).mul_low(bottom, recurrence.start), bottom)

    @property
    def gf(self) -> tuple[fmpq_poly, fmpq_poly]:
        """The numerator and the denominator, whose constant term is 1."""
        return polynomial(self.numerator), polynomial(self.base) ** self.power

    @cached_property
    def denominator(self) -> tuple[fmpq, ...]:
        return tuple(self.gf[1].coeffs())

    @property
    def order(self) -> int:
        """The order of the shortest linear recurrence with constant coefficients."""
        return (len(self.base) - 1) * self.power

    @property
    def signature(self) -> tuple[fmpq, ...]:
        """The c_i of a(n) = c_1*a(n-1) + c_2*a(n-2) + ..., which holds from `recurrence_start`."""
        return tuple(-c for c in self.denominator[1:])

    @property
    def recurrence_start(self) -> int:
        return max(self.order, len(self.numerator))

    def recurrence(self, offset: int = 0) -> LinearRecurrence:
        """The shortest recurrence, from where it holds and needs no term below the offset."""
        constants = [fmpq_poly([c]) for c in self.denominator]
        return LinearRecurrence.of(constants, max(self.recurrence_start, offset + self.order))

    @property
    def is_integral(self) -> bool:
        """Whether every term is an integer (Fatou's lemma)."""
        return all(c.q == 1 for c in (*self.base, *self.numerator))

    def terms(self, stop: int, start: int = 0) -> list[fmpq]:
        """a(start), ..., a(stop-1)."""
        top, signature = self.gf[0], self.signature
        values: list[fmpq] = []
        for n in range(stop):
            values.append(sum((c * earlier for c, earlier in zip(signature, reversed(values))), top[n]))
        return values[start:]

    def times(self, factor: Rational) -> CFinite:
        """factor * a(n), for a factor other than 0."""
        return self._like(polynomial(self.numerator) * rational(factor), polynomial(self.base))

    def alternated(self) -> CFinite:
        """(-1)^n * a(n)."""
        return self._like(polynomial(self.numerator)(-X), polynomial(self.base)(-X))

    def with_head(self, head: Sequence[fmpq], skip: int = 0) -> CFinite:
        """The terms of `head`, then a(skip), a(skip+1), ..."""
        top, bottom = self.gf
        if skip:
            top = (top - polynomial(self.terms(skip)) * bottom).right_shift(skip)
        return self._like(top.left_shift(len(head)) + polynomial(head) * bottom, polynomial(self.base))

    def _like(self, top: fmpq_poly, base: fmpq_poly) -> CFinite:
        """A value of this class with the same power. None of the changes above brings a common factor."""
        return CFinite(tuple(top.coeffs()), tuple(base.coeffs()), self.power)
