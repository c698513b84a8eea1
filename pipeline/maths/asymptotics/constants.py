"""Real numbers with their closed forms, and the search for a closed form among integer relations.

A relation is sought in the first half of a number's digits, and counts only if it holds in all of them.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import lcm, prod
from typing import cast

from flint import acb, arb, fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from ..deadline import check_time

CONFIRMING_BITS = 333  # 100 digits
_PRIMES = (2, 3, 5, 7, 11, 13)
_LARGEST_ROOT = 120  # a product of powers with a larger common denominator is no simpler than its digits
_PI_HALVES = sorted(range(-3, 11), key=abs)
_DEGREES_AND_ROOTS = ((1, 2), (2, 1), (2, 2), (2, 4), (2, 6), (3, 1), (3, 2), (4, 1), (4, 2), (6, 1), (6, 2))


@dataclass(frozen=True)
class Constant:
    """A real number. If it has a closed form, it is a root of an algebraic number, times some powers."""

    value: arb
    minimal: fmpz_poly | None = None
    """The minimal polynomial of (value/powers)^root, or None if there is no closed form."""
    root: int = 1
    powers: tuple[tuple[str, fmpq], ...] = ()
    """Names from `transcendentals`, each with its exponent."""

    @staticmethod
    def of(value: fmpq) -> Constant:
        return Constant(arb(value), fmpz_poly([-value.p, value.q]))

    @property
    def rational(self) -> fmpq | None:
        if self.minimal is None or self.minimal.degree() > 1 or self.root > 1 or self.powers:
            return None
        return fmpq(-self.minimal[0], self.minimal[1])

    @property
    def algebraic_part(self) -> arb:
        """The value without its powers."""
        known = transcendentals()
        return self.value / prod((known[name] ** exponent for name, exponent in self.powers), start=arb(1))


def transcendentals() -> dict[str, arb]:
    return {"Pi": arb.pi(), "e": arb.const_e(), "1/3": arb(fmpq(1, 3)).gamma(), "1/4": arb(fmpq(1, 4)).gamma()}


def companion(polynomial: fmpq_poly) -> fmpq_mat:
    """A matrix whose eigenvalues are the roots of the polynomial."""
    size = polynomial.degree()
    rows = [[fmpq(int(j == i + 1)) for j in range(size)] for i in range(size - 1)]
    return fmpq_mat([*rows, [-polynomial[j] / polynomial[size] for j in range(size)]])


def complex_roots(irreducible: fmpq_poly) -> list[acb]:
    with_multiplicities = cast("list[tuple[acb, int]]", irreducible.numer().complex_roots())  # its hint is wrong
    return [root for root, _ in with_multiplicities]


def power_of_root(root_to_the_power: arb, minimal: fmpq_poly, exponent: int) -> Constant:
    """d^exponent, given its value and the minimal polynomial of d."""
    polynomial = minimal if exponent == 1 else (companion(minimal) ** exponent).minpoly()
    return Constant(root_to_the_power, (polynomial / polynomial.leading_coefficient()).numer())


def closed_form(value: arb) -> Constant:
    """The number, with a closed form if its ball is narrow enough to confirm one.

    >>> from ..flint_settings import flint_setting
    >>> with flint_setting("prec", 400):
    ...     found = closed_form((1 + arb(11).sqrt()) / arb.pi())
    >>> found.minimal, found.powers
    (x^2 + (-2)*x + (-10), (('Pi', -1),))
    """
    if value.contains(0) and abs(value) < arb(2) ** -CONFIRMING_BITS:
        return Constant.of(fmpq(0))
    if value.rel_accuracy_bits() < CONFIRMING_BITS:
        return Constant(value)
    if minimal := _minimal_polynomial(value, 1):
        return Constant(value, minimal)
    return _product_of_powers(value) or _algebraic_times_pi(value) or Constant(value)


def _product_of_powers(value: arb) -> Constant | None:
    """From a relation among the logarithms of the value, of small primes and of the transcendentals."""
    known = transcendentals()
    relation = _relation([each.log() for each in (abs(value), *map(arb, _PRIMES), *known.values())])
    if relation is None or not relation[0]:
        return None
    exponents = [fmpq(-multiplier, relation[0]) for multiplier in relation[1:]]
    root = lcm(*(int(exponent.q) for exponent in exponents[: len(_PRIMES)]))
    if any(exponent.q > _LARGEST_ROOT for exponent in exponents) or root > _LARGEST_ROOT:
        return None
    radicand = fmpq(-1 if value < 0 else 1) ** root
    for prime, exponent in zip(_PRIMES, exponents):
        radicand *= fmpq(prime) ** int(exponent * root)
    powers = tuple((name, exponent) for name, exponent in zip(known, exponents[len(_PRIMES) :]) if exponent)
    return Constant(value, fmpz_poly([-radicand.p, radicand.q]), root, powers)


def _algebraic_times_pi(value: arb) -> Constant | None:
    """The lowest degrees come first, since they read best."""
    for degree, root in _DEGREES_AND_ROOTS:
        for halves in _PI_HALVES:
            if minimal := _minimal_polynomial((value * arb.const_sqrt_pi() ** halves) ** root, degree):
                return Constant(value, minimal, root, (("Pi", fmpq(-halves, 2)),) if halves else ())
    return None


def _minimal_polynomial(value: arb, degree: int) -> fmpz_poly | None:
    relation = _relation([value**i for i in range(degree + 1)])
    for factor, _ in fmpz_poly(relation).factor()[1] if relation else []:
        if factor(value).contains(0):
            return factor
    return None


def _relation(numbers: Sequence[arb]) -> list[fmpz] | None:
    """Integers m, not all 0, for which the ball Sum m[i]*numbers[i] holds 0."""
    check_time()
    largest = max(number.abs_upper() for number in numbers)
    bits = min((number / largest).rel_one_accuracy_bits() for number in numbers)
    scale = arb(2) ** (min(bits, 2 * CONFIRMING_BITS) // 2) / largest
    size = len(numbers)
    rows = [[*(int(i == j) for j in range(size)), (numbers[i] * scale).mid().floor().fmpz()] for i in range(size)]
    multipliers = fmpz_mat(rows).lll().tolist()[0][:size]
    total = sum((number * multiplier for number, multiplier in zip(numbers, multipliers)), arb(0))
    return multipliers if total.contains(0) else None
