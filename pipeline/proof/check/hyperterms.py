"""Hypergeometric terms on a region, and their sums.

A term has a value throughout its region: no denominator is 0 there, and no Gamma has a pole. Everything here keeps
that so, since the factors that it brings in lie between two arguments of Gamma that differ by an integer.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, reduce
from itertools import pairwise

from flint import fmpq, fmpq_mpoly

from ...maths import gmp
from ...maths.deadline import check_time
from ...maths.exact import minus_one_to, total
from ...maths.quotient import RING, K, N, Quotient, TooLarge, raised, times
from .region import Linear, Residue

_ONE = fmpq(1)
HIGHEST_DEGREE = 400
"""Up to this degree, a polynomial gets a recurrence with constant coefficients, which takes seconds to check."""
_MOST_FACTORS = 5_000  # between two arguments of Gamma
_MOST_BITS = 10_000_000  # of a power that is written out
_LARGEST_ARGUMENT = 1_000_000  # of a factorial or a Fibonacci number that is written out


@dataclass(frozen=True)
class Hyperterm:
    """rational * per_m^m * per_k^k * Product Gamma(argument)^exponent, where n = modulus*m + remainder.

    For Fibonacci and Lucas numbers it also has the factors phi^(golden*m) and, with `root_five`, sqrt(5).
    """

    rational: Quotient
    gammas: Mapping[Linear, int] = field(default_factory=dict[Linear, int])
    per_m: fmpq = _ONE
    per_k: fmpq = _ONE
    golden: int = 0
    root_five: bool = False

    @cached_property
    def kind(self) -> Hashable:
        """A key that two terms share when they are rational multiples of each other."""
        net = Counter[Linear]()
        for argument, exponent in self.gammas.items():
            net[_family(argument)] += exponent
        families = frozenset((family, exponent) for family, exponent in net.items() if exponent)
        return families, self.per_m.p, self.per_m.q, self.per_k.p, self.per_k.q, self.golden, self.root_five

    def __mul__(self, other: Hyperterm) -> Hyperterm:
        rational = self.rational * other.rational
        if self.root_five and other.root_five:
            rational *= Quotient.constant(5)
        gammas = self.gammas or other.gammas
        if self.gammas and other.gammas:
            gammas = _tally([*self.gammas.items(), *other.gammas.items()])
        per_m, per_k, golden = self.per_m * other.per_m, self.per_k * other.per_k, self.golden + other.golden
        return Hyperterm(rational, gammas, per_m, per_k, golden, self.root_five != other.root_five)

    def __pow__(self, exponent: int) -> Hyperterm:
        """The power. For a negative exponent, the caller must know that the rational part is 0 nowhere."""
        rational = self.rational**exponent
        if self.root_five:
            rational *= Quotient.constant(5) ** (exponent // 2)
        gammas = _tally((argument, own * exponent) for argument, own in self.gammas.items())
        per_m, per_k = number_power(self.per_m, exponent), number_power(self.per_k, exponent)
        return Hyperterm(rational, gammas, per_m, per_k, self.golden * exponent, self.root_five and exponent % 2 == 1)

    def having(self, rational: Quotient) -> Hyperterm:
        """A term like this one, with the given rational part in place of its own."""
        return Hyperterm(rational, self.gammas, self.per_m, self.per_k, self.golden, self.root_five)

    def in_units_of(self, other: Hyperterm) -> Quotient:
        """The rational part that the other term, which is of this kind, would need to be equal to this one."""
        if self.gammas == other.gammas:
            return self.rational
        inverse = ((argument, -exponent) for argument, exponent in other.gammas.items())
        return self.rational * _gamma_quotient(frozenset(_tally([*self.gammas.items(), *inverse]).items()))

    def step_in_k(self) -> Quotient:
        """H(n,k+1)/H(n,k), where H is the term without its rational part."""
        later = [(argument + argument.per_k, exponent) for argument, exponent in self.gammas.items()]
        inverse = [(argument, -exponent) for argument, exponent in self.gammas.items()]
        return Quotient.constant(self.per_k) * _gamma_quotient(frozenset(_tally([*later, *inverse]).items()))

    def on(self, line: Linear, residue: Residue) -> Hyperterm:
        """The term with k put equal to a line that lies in the region."""
        per_m, _, constant = residue.in_m(line)
        rational = self.rational.at(N, line.poly) * Quotient.constant(number_power(self.per_k, constant))
        rest = Hyperterm(rational, {}, self.per_m * number_power(self.per_k, per_m), _ONE, self.golden, self.root_five)
        return rest * gamma_product((argument.on(line), exponent) for argument, exponent in self.gammas.items())


ONE = Hyperterm(Quotient.constant(1))
Expression = list[Hyperterm]
"""A sum of terms of different kinds, none of them 0."""


def rational_expression(quotient: Quotient) -> Expression:
    return [Hyperterm(quotient)] if quotient else []


def as_rational(expression: Expression) -> Quotient | None:
    match expression:
        case []:
            return Quotient.constant(0)
        case [term] if _is_plain(term) or term.kind == ONE.kind:
            return term.in_units_of(ONE)
        case _:
            return None


def collected(terms: Iterable[Hyperterm]) -> Expression:
    """The sum of the terms, with those of one kind added up."""
    by_kind: dict[Hashable, Hyperterm] = {}
    for term in terms:
        check_time()
        kind = ONE.kind if _is_plain(term) else term.kind
        if earlier := by_kind.get(kind):
            term = earlier.having(earlier.rational + term.in_units_of(earlier))
        by_kind[kind] = term
    return [term for term in by_kind.values() if term.rational]


def product(first: Expression, second: Expression) -> Expression:
    check_time()
    if len(first) == len(second) == 1:
        return [first[0] * second[0]]
    return collected(one * other for one in first for other in second)


def written_out(expression: Expression) -> Expression:
    """The same sum with Gammas that cancel, as those of binomial(n,200) do, multiplied out. It shifts far faster."""
    terms: list[Hyperterm] = []
    for term in expression:
        gammas = Hyperterm(term.rational, term.gammas)
        degree = total(argument.constant * exponent for argument, exponent in term.gammas.items())
        if gammas.kind == ONE.kind and abs(degree) <= HIGHEST_DEGREE:
            term = replace(term, rational=gammas.in_units_of(ONE), gammas={})
        terms.append(term)
    return terms


def scaled(expression: Expression, factor: Quotient) -> Expression:
    return [term.having(term.rational * factor) for term in expression if factor]


def earlier_by(steps: int, classes: list[Expression], remainder: int) -> Expression:
    """b(n - steps) on one residue class, where b is free of k and given on each of the classes."""
    carry, source = divmod(remainder - steps, len(classes))
    terms: list[Hyperterm] = []
    for term in classes[source]:
        rational = term.rational.at(N - steps, K) * Quotient.constant(number_power(term.per_m, carry))
        gammas = {argument - argument.per_n * steps: exponent for argument, exponent in term.gammas.items()}
        moved = replace(term, rational=rational, gammas=gammas)
        terms += [moved * factor for factor in golden_power(0, term.golden * carry)]
    return collected(terms)


def golden_power(per_m: int, constant: int) -> Expression:
    """phi^(per_m*m + constant), by phi^c = (Lucas(c) + Fibonacci(c)*sqrt(5))/2."""
    if max(abs(per_m), abs(constant)) > _LARGEST_ARGUMENT:
        raise TooLarge
    lucas, fibonacci = int(gmp.lucas(abs(constant))), int(gmp.fib(abs(constant)))
    if constant < 0:
        lucas, fibonacci = minus_one_to(constant) * lucas, -minus_one_to(constant) * fibonacci
    parts = {False: lucas, True: fibonacci}
    return [Hyperterm(Quotient.constant(fmpq(c, 2)), golden=per_m, root_five=root) for root, c in parts.items() if c]


def gamma_product(gammas: Iterable[tuple[Linear, int]]) -> Hyperterm:
    """The product of Gamma(argument)^exponent. The arguments that are integers must be positive."""
    value = _ONE
    symbolic: list[tuple[Linear, int]] = []
    for argument, exponent in gammas:
        if not argument.is_constant or argument.constant.q != 1:
            symbolic.append((argument, exponent))
        elif argument.constant > _LARGEST_ARGUMENT:
            raise TooLarge
        else:
            value *= number_power(fmpq(int(gmp.fac(int(argument.constant.p) - 1))), exponent)
    return Hyperterm(Quotient.constant(value), _tally(symbolic))


def number_power(base: fmpq, exponent: int) -> fmpq:
    if base == 1 or exponent == 1:
        return base
    if base == -1:
        return base ** (exponent % 2)
    if abs(exponent) * base.height_bits() > _MOST_BITS:
        raise TooLarge
    return base**exponent


def _is_plain(term: Hyperterm) -> bool:
    """A quick test for the commonest terms of the kind of 1."""
    return not (term.gammas or term.golden or term.root_five) and term.per_m == term.per_k == 1


def _tally(gammas: Iterable[tuple[Linear, int]]) -> dict[Linear, int]:
    """The total exponent of each argument, where that is not 0."""
    exponents: dict[Linear, int] = {}
    for argument, exponent in gammas:
        exponents[argument] = exponents.get(argument, 0) + exponent
    if all(exponents.values()):  # nearly always so, and hashing the arguments again is dear
        return exponents
    return {argument: exponent for argument, exponent in exponents.items() if exponent}


def _family(argument: Linear) -> Linear:
    """What the arguments that differ by an integer have in common."""
    return Linear(argument.per_n, argument.per_k, argument.constant - argument.constant.floor())


@lru_cache(maxsize=64)  # each residue class asks for the same ones
def _gamma_quotient(gammas: frozenset[tuple[Linear, int]]) -> Quotient:
    """The product of Gamma(argument)^exponent, by Gamma(x+1) = x*Gamma(x). Each family's exponents add up to 0."""
    families = defaultdict[Linear, list[tuple[Linear, int]]](list)
    for argument, exponent in gammas:
        families[_family(argument)].append((argument, exponent))
    top = bottom = RING.constant(1)
    for members in families.values():
        members.sort(key=lambda member: member[0].constant)
        exponent = 0
        for (lower, own), (higher, _) in pairwise(members):
            exponent -= own
            if exponent > 0:
                top = times(top, raised(_rising(lower, higher), exponent))
            elif exponent < 0:
                bottom = times(bottom, raised(_rising(lower, higher), -exponent))
    return Quotient.of(top, bottom)


def _rising(lower: Linear, higher: Linear) -> fmpq_mpoly:
    """Gamma(higher)/Gamma(lower)."""
    count, first = int((higher.constant - lower.constant).p), lower.poly
    if count > _MOST_FACTORS:
        raise TooLarge
    factors = [first + step for step in range(count)]
    while len(factors) > 1:  # in pairs, so that the large products have factors of equal size
        factors = [reduce(times, factors[place : place + 2]) for place in range(0, len(factors), 2)]
    return factors[0]
