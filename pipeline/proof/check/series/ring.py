"""Polynomials in roots and logarithms, over the rational functions of x.

Each generator stands for one definite Laurent series, and so does each element. Every rule used here is true of those
series, so an element that comes out as 0 stands for the series 0. The converse is never used. It fails when the
polynomial of a root is reducible: sqrt((1-x)^2) - (1-x) is not 0 here. That can cost a proof, but cannot forge one.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from ....formula.tree import Formula
from ....maths.deadline import check_time
from ....maths.quotient import TooLarge
from ...results import NotProved

MOST_GENERATORS = 16
# In this order a later generator outranks all earlier ones, so the leading term of its relation is its own power.
POLYNOMIALS = fmpq_mpoly_ctx.get(("t", *(f"y{i}" for i in range(MOST_GENERATORS, 0, -1)), "x"), "lex")
T, X = POLYNOMIALS.gens()[0], POLYNOMIALS.gens()[-1]
ZERO, ONE = POLYNOMIALS.constant(0), POLYNOMIALS.constant(1)

# FLINT cannot be interrupted, so these keep each of its steps to about a second.
_MOST_DEGREE = 5_000
_MOST_PRODUCTS = 4_000_000
_FEW_PRODUCTS = 1_000  # not worth measuring
_MOST_BITS = 50_000_000
_MOST_CONJUGATES = 64
_MOST_RESULTANT_TERMS = 60_000


@dataclass(eq=False)
class Ring:
    """The generators so far, oldest first, with what is known of each."""

    derivatives: dict[str, Element] = field(default_factory=dict[str, "Element"])
    relations: dict[str, fmpq_mpoly] = field(default_factory=dict[str, fmpq_mpoly])
    """For each root, a polynomial that is 0: monic in that root, with coefficients in x and the earlier roots."""
    equations: dict[str, fmpq_mpoly] = field(default_factory=dict[str, fmpq_mpoly])
    """For each root, the polynomial in t by which it was given."""
    solutions: dict[str, Formula] = field(default_factory=dict[str, Formula])
    """For each root that is no radical, the series that it is a multiple of."""

    def element(self, top: fmpq_mpoly, bottom: fmpq_mpoly = ONE) -> Element:
        """top/bottom, reduced by the relations and in lowest terms."""
        check_time()
        for relation in reversed(self.relations.values()):
            top %= relation
        common = top.gcd(bottom)
        top, bottom = top / common, bottom / common
        return Element(self, top / bottom.leading_coefficient(), bottom / bottom.leading_coefficient())

    def constant(self, value: fmpq | int) -> Element:
        return Element(self, ONE * value, ONE)

    def integral(self, derivative: Element) -> Element:
        """A new generator, for a series with this derivative."""
        name = generator_name(len(self.derivatives))
        self.derivatives[name] = derivative
        return self.element(variable(name))

    def radical(self, radicand: Element, degree: int) -> Element:
        """A series t with t^degree = radicand. Whichever of them it is, t' = t*radicand'/(degree*radicand)."""
        if degree * max(1, radicand.bottom.total_degree()) > _MOST_DEGREE:
            raise TooLarge
        rate = radicand.derivative() * radicand.inverse() * self.constant(fmpq(1, degree))
        name, root = self._root(radicand.bottom * T**degree - radicand.top)
        self._note_derivative(name, radicand.bottom, root, root * rate)
        return root

    def solution(self, equation: fmpq_mpoly, series: Formula) -> Element:
        """A series t that solves a squarefree equation P(x,t) = 0. Then P_t is not 0 there, and t' = -P_x/P_t."""
        name, root = self._root(equation)
        self.solutions[name] = series
        by_x, by_t = (root.put_into(equation.derivative(each)) for each in "xt")
        self._note_derivative(name, by_powers_of_t(equation)[-1], root, -by_x * by_t.inverse())
        return root

    def _root(self, equation: fmpq_mpoly) -> tuple[str, Element]:
        """For c*t^d + ... = 0 the generator is y = c*t, since its equation is monic. Return its name, and t."""
        name = generator_name(len(self.derivatives))
        *lower, leading = by_powers_of_t(equation)
        y, degree = variable(name), len(lower)
        rest = (c * y**power * leading ** (degree - 1 - power) for power, c in enumerate(lower) if c)
        self.relations[name], self.equations[name] = sum(rest, y**degree), equation
        return name, self.element(y, leading)

    def _note_derivative(self, name: str, leading: fmpq_mpoly, root: Element, derivative: Element) -> None:
        scale = self.element(leading)
        self.derivatives[name] = scale.derivative() * root + scale * derivative


@dataclass(frozen=True)
class Element:
    """A polynomial in x and the generators, over a polynomial in x alone."""

    ring: Ring = field(repr=False)
    top: fmpq_mpoly
    bottom: fmpq_mpoly

    def __hash__(self) -> int:
        return hash((str(self.top), str(self.bottom)))

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __neg__(self) -> Element:
        return Element(self.ring, -self.top, self.bottom)

    def __add__(self, other: Element) -> Element:
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        return self.ring.element(times(self.top, theirs) + times(other.top, mine), times(self.bottom, theirs))

    def __mul__(self, other: Element) -> Element:
        return self.ring.element(times(self.top, other.top), times(self.bottom, other.bottom))

    @property
    def generators(self) -> set[str]:
        return names_in(self.top) - {"x"}

    @property
    def is_algebraic(self) -> bool:
        """Whether every generator in it is a root."""
        return self.generators <= self.ring.relations.keys()

    @property
    def is_constant(self) -> bool:
        return self.top.is_constant() and self.bottom.is_one()

    def derivative(self) -> Element:
        """The derivative, by the quotient rule for x and the chain rule for the generators."""
        top, bottom, ring = self.top, self.bottom, self.ring
        total = ring.element(top.derivative("x"), bottom) + -self * ring.element(bottom.derivative("x"), bottom)
        for name in sorted(self.generators):
            total += ring.element(top.derivative(name), bottom) * ring.derivatives[name]
        return total

    def put_into(self, polynomial: fmpq_mpoly) -> Element:
        """A polynomial in t and x, at t = self, by Horner's rule."""
        total = self.ring.constant(0)
        for coefficient in reversed(by_powers_of_t(polynomial)):
            total = total * self + self.ring.element(coefficient)
        return total

    def inverse(self) -> Element:
        """The inverse of an algebraic element, provided that its series is not 0.

        Resultants give a polynomial t^j*(c + t*g(t)) over Q[x], with c not 0, that is 0 at t = top. Series have no
        zero divisors, so the second factor is 0 there, and 1/top = -g(top)/c. This holds for the series even when
        the element is a zero divisor here, so that its product with the result is not 1.
        """
        if not self:
            raise NotProved("The series divides by 0.")
        characteristic = eliminate(T - self.top, self.ring.relations)
        remaining = characteristic / T ** min(monomial[0] for monomial in characteristic.monoms())
        c = remaining.subs({"t": 0})
        g = (remaining - c) / T
        return self.ring.element(self.top).put_into(g) * self.ring.element(-self.bottom, c)


def generator_name(earlier: int) -> str:
    """The name of the generator that follows so many others."""
    if earlier >= MOST_GENERATORS:
        raise NotProved(f"The series has more than {MOST_GENERATORS} different roots and logarithms.")
    return f"y{earlier + 1}"


def variable(name: str) -> fmpq_mpoly:
    return POLYNOMIALS.gen(POLYNOMIALS.variable_to_index(name))


def names_in(polynomial: fmpq_mpoly) -> set[str]:
    return {name for name, degree in zip(POLYNOMIALS.names(), polynomial.degrees()) if degree > 0}


def degree_in(polynomial: fmpq_mpoly, name: str) -> int:
    return int(polynomial.degrees()[POLYNOMIALS.variable_to_index(name)])


def times(left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
    """The product of two polynomials. It raises TooLarge rather than take long."""
    check_time()
    if len(left) * len(right) > _MOST_PRODUCTS or left.total_degree() + right.total_degree() > _MOST_DEGREE:
        raise TooLarge
    if len(left) * len(right) > _FEW_PRODUCTS and _bits(left) + _bits(right) > _MOST_BITS:
        raise TooLarge
    return left * right


def _bits(polynomial: fmpq_mpoly) -> int:
    return sum(c.height_bits() for c in polynomial.coeffs())


def in_x(polynomial: fmpq_poly) -> fmpq_mpoly:
    return sum((c * X**power for power, c in enumerate(polynomial.coeffs()) if c), ZERO)


def by_powers_of_t(polynomial: fmpq_mpoly) -> list[fmpq_mpoly]:
    """The coefficients of t^0, t^1, ..."""
    coefficients: list[fmpq_mpoly] = []
    while polynomial:
        polynomial, lowest = divmod(polynomial, T)
        coefficients.append(lowest)
    return coefficients


def eliminate(polynomial: fmpq_mpoly, relations: dict[str, fmpq_mpoly]) -> fmpq_mpoly:
    """A polynomial without the roots, which is 0 wherever this one and the relations all are."""
    for name, relation in reversed(relations.items()):
        if name not in names_in(polynomial):
            continue
        check_time()
        mine, its = degree_in(polynomial, name), degree_in(relation, name)
        t_degree, x_degree = (its * degree_in(polynomial, each) + mine * degree_in(relation, each) for each in "tx")
        if t_degree > _MOST_CONJUGATES or t_degree * x_degree > _MOST_RESULTANT_TERMS:
            raise TooLarge
        polynomial = polynomial.resultant(relation, name)
    return polynomial
