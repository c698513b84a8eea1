"""Sequences whose g.f. is N(x)/(1 - root*x)^order. They have a closed form, an e.g.f. and very cheap terms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice, repeat
from math import comb, factorial
from operator import add
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly, nmod_poly

from . import gmp, limbs
from .cfinite import CFinite
from .exact import Rational, X, content, polynomial, rational, reverse
from .modular import prime_at


class FirstOrder(NamedTuple):
    """left(n)*a(n) = right(n)*a(n-1) for n >= start, with coprime integer polynomials."""

    left: fmpq_poly
    right: fmpq_poly
    start: int


@dataclass(frozen=True, init=False)
class OneRoot(CFinite):
    """A linearly recurrent sequence with a single root, indexed from 0 and kept in lowest terms.

    >>> s = OneRoot([1, 8, -12], root=4, order=3)
    >>> s.terms(4), s.signature
    ([1, 20, 180, 1264], (12, -48, 64))
    >>> OneRoot([1, -1], root=1, order=2) == OneRoot([1], root=1, order=1)
    True
    """

    root: fmpq

    def __init__(self, numerator: fmpq_poly | Iterable[Rational], root: Rational, order: int) -> None:
        top = numerator if isinstance(numerator, fmpq_poly) else polynomial(map(rational, numerator))
        root = rational(root)
        while order and root and top(1 / root) == 0:
            top, order = top // (1 - root * X), order - 1
        if not (order and root):
            root, order = fmpq(0), 0
        object.__setattr__(self, "numerator", tuple(top.coeffs()))
        object.__setattr__(self, "base", tuple((1 - root * X).coeffs()))
        object.__setattr__(self, "power", order)
        object.__setattr__(self, "root", root)

    @classmethod
    def narrowed(cls, sequence: CFinite) -> OneRoot | None:
        """The same sequence, if it has at most one root."""
        if isinstance(sequence, cls):
            return sequence
        if len(sequence.base) > 2:
            return None
        return cls(sequence.numerator, -polynomial(sequence.base)[1], sequence.power)

    @classmethod
    def from_terms(cls, terms: Sequence[fmpq], root: Rational) -> OneRoot:
        """The sequence root^n * P(n), deg P < len(terms), that begins with these terms."""
        order = len(terms)
        return cls(polynomial(terms).mul_low((1 - rational(root) * X) ** order, order), root, order)

    # The closed form: a(n) = root^n * P(n) from `closed_form_start` on

    @property
    def closed_form_start(self) -> int:
        return max(0, len(self.numerator) - self.order)

    @cached_property
    def _partial_fractions(self) -> tuple[fmpq_poly, fmpq_poly]:
        """The g.f.'s polynomial part, and Sum d_s*y^s where P(n) = Sum d_s*C(n,s)."""
        whole, proper = divmod(*self.gf)
        if not self.order:
            return whole, proper
        # With the root scaled to 1, the fraction is Sum d_s*x^s/(1-x)^(s+1). So its numerator is
        # Sum d_s*x^s*(1-x)^(k-s), where k = order-1, and written backwards that is Sum d_s*(x-1)^(k-s).
        backwards = reverse(proper(X / self.root), self.order)
        differences_backwards = backwards(X + 1)
        return whole, reverse(differences_backwards, self.order)

    def polynomial_at(self, n: int) -> fmpq:
        """P(n), without expanding P."""
        differences = self._partial_fractions[1]
        value, choose = fmpz(0), fmpz(1)
        for s, difference in enumerate(differences.numer().coeffs()):
            value += difference * choose
            choose = choose * (n - s) // (s + 1)
        return fmpq(value, differences.denom())

    def closed_form(self) -> fmpq_poly:
        """The polynomial P for which a(n) = root^n * P(n)."""
        return fmpq_poly(self._closed_form)

    @cached_property
    def _closed_form(self) -> fmpq_poly:
        differences = self._partial_fractions[1]
        if not self.order:
            return fmpq_poly()
        poly, _, weight = _binomial_sum(differences.numer(), 0, self.order)
        return fmpq_poly(poly, differences.denom() * weight)

    def egf(self) -> tuple[fmpq_poly, fmpq_poly]:
        """Polynomials E and F such that the e.g.f. is exp(root*x)*E(x) + F(x)."""
        whole, differences = self._partial_fractions
        return _over_factorials(differences(self.root * X)), _over_factorials(whole)

    def first_order(self) -> FirstOrder:
        """P(n-1)*a(n) = root*P(n)*a(n-1) in lowest terms. It starts past any zeros with which the sequence begins."""
        if not self.order:
            return FirstOrder(fmpq_poly([1]), fmpq_poly(), max(1, len(self.numerator)))
        left, right = self._closed_form(X - 1), self._closed_form * self.root
        common = left.gcd(right)
        left, right = left // common, right // common
        unit = content(left).gcd(content(right)) * (1 if left.leading_coefficient() > 0 else -1)
        reduced = nmod_poly(left.numer(), prime_at(0))  # a root is one modulo a prime too, and that is quick to test
        blind = [n for n in range(1, len(self.numerator) + 1) if not reduced(n) and left(n) == 0]
        return FirstOrder(left / unit, right / unit, max([self.closed_form_start, *blind]) + 1)

    # Terms

    def term(self, n: int) -> fmpq:
        """a(n), without the terms before it."""
        early = self._partial_fractions[0][n] if n < self.closed_form_start else fmpq(0)
        if not self.order:
            return early
        exponent = n % 2 if abs(self.root) == 1 else n  # n may be too large for a machine word
        return early + self.root**exponent * self.polynomial_at(n)

    def terms(self, stop: int, start: int = 0) -> list[fmpq]:
        """a(start), ..., a(stop-1)."""
        return list(map(gmp.to_flint, islice(self._values(start), max(0, stop - start))))

    def decimal_terms(self, start: int = 0) -> Iterator[str]:
        """a(start), a(start+1), ... as text, without end."""
        if not (limbs.is_compiled() and self.order and self.root.q == 1):
            return map(str, self._values(start))
        return self._decimal_terms_by_limbs(start)

    def _decimal_terms_by_limbs(self, start: int) -> Iterator[str]:
        """Term n is Q(n) times a power of the root, and the C takes over as soon as that power's scale is whole."""
        regular = max(start, self.closed_form_start)
        yield from (str(self.term(n)) for n in range(start, regular))
        differences, scale = self._table_at(regular)
        if max(map(abs, differences)).bit_length() > limbs.MOST_BITS or not _divides_a_power(scale.q, self.root.p):
            yield from map(str, gmp.tabulate(differences, scale, self.root))
            return
        n = regular
        while (scale / self.root).q != 1:  # the C starts from the power before its first
            yield str(scale * differences[0])
            differences = [*map(add, differences, differences[1:]), differences[-1]]
            n, scale = n + 1, scale * self.root
        for term in limbs.stepped((1,), ((self.root,),), [scale / self.root], weight=tuple(differences)):
            yield term
            n += 1
        yield from map(str, self._values(n))

    def _values(self, start: int) -> Iterator[gmp.Number]:
        regular = max(start, self.closed_form_start)
        early = (gmp.from_flint(self.term(n)) for n in range(start, regular))
        if not self.order:
            return chain(early, repeat(gmp.from_flint(fmpq(0))))
        return chain(early, gmp.tabulate(*self._table_at(regular), self.root))

    def _table_at(self, n: int) -> tuple[list[int], fmpq]:
        """The forward differences of a Q with whole values, and a scale: a(n+i) = scale * root^i * Q(i)."""
        differences = self._differences_at(n) if n else self._partial_fractions[1]
        unit = content(differences)
        scale = self.root ** (n % 2 if abs(self.root) == 1 else n) * unit
        return [int(d) for d in (differences / unit).numer().coeffs()], scale

    def _differences_at(self, n: int) -> fmpq_poly:
        """The forward differences of P at n. By Vandermonde's convolution, the j-th is Sum_s C(n,s)*d_(j+s)."""
        binomials = fmpq_poly([comb(n, s) for s in range(self.order)])
        # With the d written backwards, that sum is a coefficient of a product.
        backwards = reverse(self._partial_fractions[1], self.order)
        return reverse(backwards.mul_low(binomials, self.order), self.order)

    def _like(self, top: fmpq_poly, base: fmpq_poly) -> OneRoot:
        return OneRoot(top, -base[1], self.order)


def _binomial_sum(d: fmpz_poly, start: int, stop: int) -> tuple[fmpz_poly, fmpz_poly, fmpz]:
    """Integer polynomials S and F in n, and a weight w, by binary splitting:

    S/w = Sum_{start <= s < stop} d_s*C(n,s)/C(n,start), and F/w = C(n,stop)/C(n,start).
    """
    if stop == start + 1:
        return fmpz_poly([d[start] * stop]), fmpz_poly([-start, 1]), fmpz(stop)
    middle = (start + stop) // 2
    low_sum, low_factor, low_weight = _binomial_sum(d, start, middle)
    high_sum, high_factor, high_weight = _binomial_sum(d, middle, stop)
    return low_sum * high_weight + low_factor * high_sum, low_factor * high_factor, low_weight * high_weight


def _divides_a_power(divisor: fmpz, base: fmpz) -> bool:
    return pow(int(base), divisor.bit_length(), int(divisor)) == 0


def _over_factorials(poly: fmpq_poly) -> fmpq_poly:
    return polynomial(c / factorial(s) for s, c in enumerate(poly.coeffs()))
