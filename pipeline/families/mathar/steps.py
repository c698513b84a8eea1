"""The families: how to reach one cell directly, and how to step from k-1 to k in a column.

docs/mathematics.md derives the steps. They work on integers or on fractions alike.
"""

from abc import ABC, abstractmethod
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from ...maths.exact import binomial, minus_one_to
from ...maths.gmp import Number, from_flint, ring, to_flint


class ColumnStep(NamedTuple):
    """divisor*t(n) = before*t(n-1) + Sum_j below[j]*s(n-j), where s is the row of cell k-1 and t that of cell k.

    Each of these multipliers is linear in n.
    """

    divisor: int
    before: Number
    below: tuple[Number, ...]


class Steps(ABC):
    """Sequences s_{k,q}(n) whose g.f. is N(x)/(1 - root*x)^(k+1) with deg N <= k."""

    @abstractmethod
    def root(self, q: Fraction) -> Fraction: ...

    @abstractmethod
    def first_terms(self, k: int, q: Fraction, count: int) -> list[fmpq]:
        """Terms of one cell, in about count^2 steps, without the cells below it."""

    @abstractmethod
    def next_terms(self, k: int, q: Number, n: int) -> ColumnStep:
        """The step to term n of cell k."""

    @abstractmethod
    def next_numerator(self, k: int, q: Number, j: int) -> ColumnStep:
        """The step to coefficient j of N for cell k, which has one coefficient more than cell k-1."""


class A(Steps):
    """Sum_{j=0..n} Sum_{i=0..j} (-1)^(j-i) C(n,j) C(j,i) C(j+k+q*i, j+k)."""

    def root(self, q: Fraction) -> Fraction:
        return q + 1

    def first_terms(self, k: int, q: Fraction, count: int) -> list[fmpq]:
        return _alternating_sums(k, q + 1, k, count)

    def next_terms(self, k: int, q: Number, n: int) -> ColumnStep:
        """(k+n)*a_k(n) = k*a_(k-1)(n) + r*n*(a_(k-1)(n) - a_(k-1)(n-1) + a_k(n-1)), where r = q+1."""
        r = q + 1
        return ColumnStep(k + n, r * n, (k + r * n, -r * n))

    def next_numerator(self, k: int, q: Number, j: int) -> ColumnStep:
        """Let m be the coefficients of cell k-1, and r = q+1. Then

        (k+j)*c_j = (k + r*j)*m_j + r*(q*k - j - r*(j-1))*m_(j-1) - r*(k-j+1)*(r*m_(j-2) + c_(j-1)).
        """
        r = q + 1
        before = -r * (k - j + 1)
        return ColumnStep(k + j, before, (k + r * j, r * (q * k - j - r * (j - 1)), r * before))


class B(Steps):
    """Sum_{i=0..n} (-1)^i C(n,i) C(n+k+q*i, n+k)."""

    def root(self, q: Fraction) -> Fraction:
        return -q

    def first_terms(self, k: int, q: Fraction, count: int) -> list[fmpq]:
        # Upper negation: C(n+k+q*i, n+k) = (-1)^(n+k) * C(-1-q*i, n+k).
        return [minus_one_to(k) * value for value in _alternating_sums(-1, -q, k, count)]

    def next_terms(self, k: int, q: Number, n: int) -> ColumnStep:
        """(k+n)*b_k(n) = (k + r*n)*b_(k-1)(n) - q*n*b_k(n-1), where r = q+1."""
        r = q + 1
        return ColumnStep(k + n, -q * n, (k + r * n,))

    def next_numerator(self, k: int, q: Number, j: int) -> ColumnStep:
        """(k+j)*c_j = (k + r*j)*m_j - q*(q*k - r*(j-1))*m_(j-1) + q*(k-j+1)*c_(j-1), with m and r as for a."""
        r = q + 1
        return ColumnStep(k + j, q * (k - j + 1), (k + r * j, -q * (q * k - r * (j - 1))))


class C(Steps):
    """C(k+q*n, k)."""

    def root(self, q: Fraction) -> Fraction:
        return Fraction(1)

    def first_terms(self, k: int, q: Fraction, count: int) -> list[fmpq]:
        return [binomial(k + q * n, k) for n in range(count)]

    def next_terms(self, k: int, q: Number, n: int) -> ColumnStep:
        """k*c_k(n) = (k + q*n)*c_(k-1)(n)."""
        return ColumnStep(k, 0, (k + q * n,))

    def next_numerator(self, k: int, q: Number, j: int) -> ColumnStep:
        """k*c_j = (k + q*j)*m_j + (q*(k-j+1) - k)*m_(j-1), with m the coefficients of cell k-1."""
        return ColumnStep(k, 0, (k + q * j, q * (k - j + 1) - k))


STEPS: dict[str, Steps] = {"a": A(), "b": B(), "c": C()}


def _alternating_sums(first: int, step: Fraction, k: int, count: int) -> list[fmpq]:
    """Sum_{i=0..n} (-1)^(n-i) C(n,i) C(first + step*i, k+n) for n < count.

    Each summand follows from its value at n-1 by a small ratio. For step = u/v it is kept an integer
    by the factor v^(2*(k+n)).
    """
    u, v = step.numerator, step.denominator
    tops = [first * v + u * i for i in range(count)]
    divide = ring(integers=True)[1]
    summands: list[Number] = []
    sums: list[fmpq] = []
    for n, top in enumerate(tops):
        size, scale = k + n, fmpq(v) ** (2 * (k + n))
        summands = [
            divide(summand * (n * v * ((size - 1) * v - tops[i])), (n - i) * size) for i, summand in enumerate(summands)
        ]
        summands.append(from_flint(binomial(Fraction(top, v), size) * scale))
        sums.append(to_flint(sum(summands)) / scale)
    return sums
