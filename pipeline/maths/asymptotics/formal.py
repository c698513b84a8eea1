"""The formal solutions of a recurrence (Birkhoff and Trjitzinsky). A recurrence of order r has r of them:

    n!^s * d^n * exp(Sum b*n^g) * n^alpha * (log(n)^l + lesser terms in powers of 1/n and of log(n)), with 0 < g < 1.

Each of s, g and alpha comes from a Newton polygon: the largest terms of the recurrence must cancel one another.
All numbers are balls at the working precision, and one that holds 0 is taken for 0.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from math import factorial, isqrt, lcm

from flint import acb, acb_poly, acb_series, arb, fmpq, fmpq_poly

from ..deadline import check_time
from ..exact import binomial, reverse
from ..flint_settings import flint_setting
from ..recurrence import LinearRecurrence
from .constants import complex_roots
from .growth import PRECISION

_TERMS = 70  # at n = 1000 they give about 100 digits
_FEWEST_TERMS = 12
_MOST_WORK = 600_000  # order * (r * terms)^2; about half a second for the r conjugates of a series in n^(-1/r)


class WideBalls(ArithmeticError):
    """The balls are too wide to go on."""


@dataclass(frozen=True, eq=False)
class FormalSolution:
    """The letters above are factorials, base, exponentials (each g with its b), power and logs."""

    recurrence: LinearRecurrence
    factorials: fmpq
    base: acb
    minimal: fmpq_poly
    """Of the base."""
    exponentials: tuple[tuple[fmpq, acb], ...] = ()
    power: acb = field(default_factory=acb)
    logs: int = 0
    most_logs: int = 0
    """The highest power of log(n) that its series may have."""
    lag: int = 0
    """By how many powers of t the recurrence makes such a series smaller than the largest of its terms."""

    @property
    def ramification(self) -> int:
        """The r for which its series is one in t = n^(-1/r)."""
        return lcm(int(self.factorials.q), *(int(g.q) for g, _ in self.exponentials))

    @property
    def length(self) -> int:
        """How many terms of its series are computed."""
        r = self.ramification
        return min(_TERMS * r, isqrt(_MOST_WORK // self.recurrence.order) // r)

    @property
    def is_cut_short(self) -> bool:
        """Whether that is too few for the hundred digits of a closed form."""
        return self.length < _TERMS * self.ramification // 2

    def leading_term(self, n: int) -> acb:
        return self._front(n) * arb(n).log() ** self.logs

    def value(self, series: list[acb_poly], n: int) -> acb:
        t, log = arb(n) ** fmpq(-1, self.ramification), arb(n).log()
        return self._front(n) * sum((part(t) * log**i / factorial(i) for i, part in enumerate(series)), acb(0))

    def _front(self, n: int) -> acb:
        exponent = self.power * arb(n).log() + arb(n + 1).lgamma() * self.factorials
        for g, b in self.exponentials:
            exponent += b * arb(n) ** g
        return self.base**n * exponent.exp()

    def series(self) -> list[acb_poly]:
        """The series in t that multiplies log(n)^i/i!, for each i. Each term cancels what those before it leave."""
        r, width = self.ramification, self.most_logs + 1
        count = self.length
        if count < _FEWEST_TERMS * r:
            raise WideBalls
        parts, rest = [acb_poly() for _ in range(width)], [acb_poly() for _ in range(width)]
        for m, images in zip(range(count), self._images(count + self.lag)):
            check_time()
            gap = next((i for i, image in enumerate(images) if not image[self.lag].contains(0)), width)
            if m and gap == width:
                raise WideBalls
            for i in reversed(range(gap, width)) if m else [self.logs]:
                c = -rest[i - gap][m + self.lag] / images[gap][self.lag] if m else acb(factorial(i))
                parts[i][m] = c
                for lower in range(i + 1):
                    rest[lower] += (images[i - lower] * c).left_shift(m)
        return parts

    def _images(self, length: int) -> Iterator[list[acb_poly]]:
        """For beta = alpha, alpha - 1/r, ...: what the recurrence makes of n^beta, and its Taylor series in beta."""
        r = self.ramification
        with flint_setting("cap", length):
            ratios = self.ratios(length)
            steps = {j: 1 - j * acb_series([0] * r + [1]) for j in ratios}  # (n-j)/n
            logs = {j: step.log() for j, step in steps.items()}
            queue: list[list[dict[int, acb_series]]] = []
            for m in range(r):
                check_time()
                row = [{j: ratio * (logs[j] * (self.power - fmpq(m, r))).exp() for j, ratio in ratios.items()}]
                for i in range(1, self.most_logs + 2):
                    row.append({j: term * logs[j] / i for j, term in row[-1].items()})
                queue.append(row)
        while True:
            with flint_setting("cap", length):
                row = queue.pop(0)
                images = [acb_poly(sum(terms.values(), acb_series()).coeffs()) for terms in row]
                queue.append([{j: term / steps[j] for j, term in terms.items()} for terms in row])
            yield images
            length -= 1

    def ratios(self, length: int) -> dict[int, acb_series]:
        """Each c_j(n)*F(n-j)/F(n), for F = n!^s * d^n * exp(Sum b*n^g), over the largest power of n among them."""
        r, s = self.ramification, self.factorials
        polynomials = {j: fmpq_poly(c) for j, c in enumerate(self.recurrence.polynomials) if c}
        top = max(c.degree() - s * j for j, c in polynomials.items())

        def in_t(coefficients: list[fmpq], shift: fmpq) -> acb_series:
            """n^-shift times a series in 1/n."""
            spread = [fmpq(0)] * (r * len(coefficients))
            spread[::r] = coefficients
            return acb_series([0] * min(length, int(r * shift)) + spread, prec=length)

        ratios: dict[int, acb_series] = {}
        for j, c in polynomials.items():
            check_time()
            orders = range(1, length // r + 2)
            exponent = in_t([s * sum(i**k for i in range(j)) / k for k in orders], fmpq(1))
            for g, b in self.exponentials:
                exponent += b * in_t([binomial(g, k) * (-j) ** k for k in orders], 1 - g)
            coefficient = in_t(reverse(c, c.length()).coeffs(), top - c.degree() + s * j)
            ratios[j] = coefficient * exponent.exp() / self.base**j
        return ratios


def formal_solutions(recurrence: LinearRecurrence) -> list[FormalSolution]:
    """Their leading terms. A series is computed only when it is asked for.

    >>> (catalan,) = formal_solutions(LinearRecurrence(((1, 1), (2, -4)), start=1))
    >>> complex(catalan.base), complex(catalan.power)
    ((4+0j), (-1.5+0j))
    """
    polynomials = recurrence.polynomials
    degrees = {-j: fmpq(c.degree()) for j, c in enumerate(polynomials) if c}
    solutions: list[FormalSolution] = []
    for s, edge in _edges(degrees):
        characteristic = fmpq_poly()
        for k in edge:
            characteristic[k - edge[0]] = polynomials[-k].leading_coefficient()
        for factor, multiplicity in characteristic.factor()[1]:
            for d in complex_roots(factor):
                solutions += _completed(FormalSolution(recurrence, s, d, factor), multiplicity, multiplicity)
    return solutions


def _completed(start: FormalSolution, count: int, depth: int) -> Iterator[FormalSolution]:
    """The `count` solutions that begin like this one. Terms of the recurrence below n^-depth have no say in them.

    With a(n) = F(n)*u(n), Taylor's formula for u(n-j) makes the recurrence Sum_k P_k(n) * (d/dn)^k u(n) = 0.
    For u = exp(b*n^g), each derivative brings a factor n^(g-1), so the largest terms can cancel only where g is a
    slope of the polygon of the P_k. Such a factor joins F, and the same is asked again. For u = n^alpha, the largest
    terms give a polynomial in alpha, and a repeated root of it brings a logarithm.
    """
    r = start.ramification
    length = r * depth + 1
    with flint_setting("cap", length):
        ratios = start.ratios(length)
    heights: dict[int, fmpq] = {}
    leading: dict[int, acb] = {}
    for k in range(count + 1):
        for i in range(length):
            c = sum((ratio[i] * (-j) ** k for j, ratio in ratios.items()), acb(0)) / factorial(k)
            if not c.contains(0):
                heights[k], leading[k] = fmpq(-i, r) - k, c
                break
    if count not in heights:
        raise WideBalls
    for g, edge in _edges(heights):
        if g > 0:  # then u'/u is about z*n^(g-1)
            for z, multiplicity in _roots(
                acb_poly([leading[k] if k in edge else 0 for k in range(edge[0], edge[-1] + 1)])
            ):
                longer = replace(start, exponentials=(*start.exponentials, (g, z / g)))
                yield from _completed(longer, multiplicity, depth)
    top = max(heights.values())
    indicial = sum((acb_poly.from_roots(range(k)) * leading[k] for k in heights if heights[k] == top), acb_poly())
    powers = _roots(indicial)
    for alpha, multiplicity in powers:
        below = sum(
            m for other, m in powers if ((alpha - other) * r).contains_integer() and not other.real > alpha.real
        )
        for logs in range(multiplicity):
            yield replace(start, power=alpha, logs=logs, most_logs=below - 1, lag=int(-top * r))


def _edges(heights: Mapping[int, fmpq]) -> Iterator[tuple[fmpq, list[int]]]:
    """Each g for which heights[k] + g*k is largest at several k, with those k in rising order."""
    last = max(heights)
    while earlier := [k for k in heights if k < last]:
        g = max((heights[k] - heights[last]) / (last - k) for k in earlier)
        edge = sorted(k for k in heights if heights[k] + g * k == heights[last] + g * last)
        yield g, edge
        last = edge[0]


def _roots(poly: acb_poly) -> list[tuple[acb, int]]:
    """With their multiplicities. FLINT isolates only simple roots, so Euclid's algorithm removes the repeats first."""
    if poly.degree() < 2:
        return [(-poly[0] / poly[1], 1)] if poly.degree() == 1 else []
    common, remainder = poly, poly.derivative()
    while remainder.length():
        common, remainder = remainder, common % remainder
        while remainder.length() and remainder[remainder.degree()].contains(0):
            remainder = remainder.truncate(remainder.degree())
    try:
        simple = (poly // common).roots(tol=arb(2) ** (-2 * PRECISION // 3), maxprec=2 * PRECISION)
    except ValueError:
        raise WideBalls from None
    repeated = _roots(common)
    return [(root, 1 + sum(m for other, m in repeated if other.overlaps(root))) for root in simple]
