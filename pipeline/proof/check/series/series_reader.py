"""Reading a formula in x as a sum of exponentials that stands for the same series.

The evaluator must have expanded the formula first. It then vouches for what algebra cannot see: that no divisor is
the series 0, that a root is the one with a positive leading coefficient, that the argument of log is 1 at x = 0, and
that the argument of every other function is 0 there.
"""

from __future__ import annotations

from functools import cached_property

from flint import fmpq

from ....formula.functions import FUNCTIONS
from ....formula.tree import (
    Add,
    Call,
    Formula,
    Invert,
    Loop,
    Multiply,
    Name,
    Negate,
    Power,
    Solution,
    Transform,
    free_names,
)
from ...results import NotProved
from ..exact_values import value_of
from ..rational_functions import unrolled
from .algebraic_equation import polynomial_equation
from .exponentials import Exponentials
from .ring import Element, Ring, X

HALF = fmpq(1, 2)


class SeriesReader:
    """It reads one formula, and remembers its roots and logarithms, so that each is one generator."""

    def __init__(self) -> None:
        self.ring = Ring()
        self._roots: dict[tuple[Element, int], Element] = {}
        self._solutions: dict[Formula, Element] = {}
        self._logarithms: list[tuple[Element, Exponentials]] = []

    def read(self, formula: Formula) -> Exponentials:
        if not free_names(formula):
            return self._constant(value_of(formula))
        match formula:
            case Name("x"):
                return Exponentials.of(self.ring.element(X))
            case Negate(operand):
                return -self.read(operand)
            case Add(terms):
                return sum(map(self.read, terms), Exponentials())
            case Multiply(factors):
                product = self._constant(1)
                for factor in factors:
                    product *= self.read(factor)
                return product
            case Invert(Power(base, exponent)):  # the base is cheaper to invert than its power
                return self.read(Power(base, Negate(exponent)))
            case Invert(Multiply(factors)):
                return self.read(Multiply(tuple(map(Invert, factors))))
            case Invert(operand):
                return self._inverse(self.read(operand))
            case Power(base, exponent) if not free_names(exponent):
                return self._power(self.read(base), value_of(exponent))
            case Call(name, (argument,)):
                return self._function(name, self.read(argument))
            case Transform("derivative", body):
                return self.read(body).derivative()
            case Transform("integral", body):
                return self._integral(self.read(body))
            case Transform() | Solution():
                if formula not in self._solutions:
                    self._solutions[formula] = self.ring.solution(polynomial_equation(formula), formula)
                return Exponentials.of(self._solutions[formula])
            case Loop():
                return self.read(unrolled(formula))
            case _:
                raise NotProved("The series has an exponent with x in it, or a part that is not elementary.")

    def _function(self, name: str, u: Exponentials) -> Exponentials:
        """A function of u, expressed by exp and log. Both sides of each identity are power series in u."""
        one, half = self._constant(1), self._constant(HALF)
        if name in FUNCTIONS and (reciprocal := FUNCTIONS[name].reciprocal_of):
            return self._inverse(self._function(reciprocal, u))
        match name:
            case "sqrt":
                return self._power(u, HALF)
            case "exp":
                return self._exp(u)
            case "log":
                return self._log(u)
            case "cosh":
                return half * (self._exp(u) + self._exp(-u))
            case "sinh":
                return half * (self._exp(u) - self._exp(-u))
            case "tanh":
                square = self._exp(u + u)
                return (square - one) * self._inverse(square + one)
            case "arcsinh":
                return self._log(u + self._power(one + u * u, HALF))
            case "arctanh":
                return half * self._log((one + u) * self._inverse(one - u))
            case "cos":
                return self._function("cosh", self._i * u)
            case "sin" | "tan" | "arcsin" | "arctan":
                return -self._i * self._function(f"{name}h", self._i * u)
            case _:
                raise NotProved(f"No differential equation is known for {name} of a series.")

    def _constant(self, value: fmpq | int) -> Exponentials:
        return Exponentials.of(self.ring.constant(value))

    @cached_property
    def _i(self) -> Exponentials:
        return Exponentials.of(self.ring.radical(self.ring.constant(-1), 2))

    def _inverse(self, u: Exponentials) -> Exponentials:
        rate, coefficient = self._single_term(u, "divides by")
        return Exponentials([(-rate, coefficient.inverse())])

    def _power(self, u: Exponentials, exponent: fmpq) -> Exponentials:
        """u^(w + p/q) = u^w * (u^(1/q))^p, with w whole and 0 <= p < q."""
        whole, p = divmod(int(exponent.p), int(exponent.q))
        power = self._constant(1)
        if p:
            power *= self._root(u, int(exponent.q)) ** p
        if whole > 0:
            power *= u**whole
        if whole < 0:
            power *= self._inverse(u) ** -whole
        return power

    def _root(self, u: Exponentials, degree: int) -> Exponentials:
        """E(h) starts with 1, so the root of c*E(h) is E(h/degree) times the root of c that starts positive."""
        if not u.terms:
            return u
        rate, radicand = self._single_term(u, "takes a root of")
        exponential = Exponentials([(rate * self.ring.constant(fmpq(1, degree)), self.ring.constant(1))])
        for (earlier, its_degree), root in self._roots.items():
            if earlier == radicand and its_degree % degree == 0:
                return exponential * Exponentials.of(root) ** (its_degree // degree)
        self._roots[radicand, degree] = self.ring.radical(radicand, degree)
        return exponential * Exponentials.of(self._roots[radicand, degree])

    def _log(self, u: Exponentials) -> Exponentials:
        """The integral of u'/u from 0. Two such integrals are in the same constant ratio as their derivatives."""
        rate, coefficient = self._single_term(u, "takes the logarithm, or an inverse function, of")
        derivative = rate + coefficient.derivative() * coefficient.inverse()
        if not derivative:
            return Exponentials()
        for earlier, _ in self._logarithms:
            its_derivative = earlier.derivative()
            ratio = self.ring.constant(derivative.top.leading_coefficient() / its_derivative.top.leading_coefficient())
            if derivative == ratio * its_derivative:
                return Exponentials.of(ratio * earlier)
        logarithm = self.ring.integral(derivative)
        self._logarithms.append((logarithm, u))
        return Exponentials.of(logarithm)

    def _integral(self, u: Exponentials) -> Exponentials:
        rate, derivative = self._single_term(u, "integrates")
        if rate:
            raise NotProved("No differential equation is derived for the integral of an exponential.")
        return Exponentials.of(self.ring.integral(derivative))

    def _exp(self, u: Exponentials) -> Exponentials:
        """exp(c*log(v) + w) = v^c*E(w'), for a rational c and an algebraic w'. Every log, and so w, is 0 at x = 0."""
        rest = u.terms.get(self.ring.constant(0), self.ring.constant(0))
        powers = self._constant(1)
        for logarithm, v in self._logarithms:
            (name,) = logarithm.generators
            c = self.ring.element(rest.top.derivative(name), rest.bottom)
            if c and c.is_constant:
                powers *= self._power(v, c.top.leading_coefficient())
                rest += -c * logarithm
        rate = rest.derivative()
        if any(u.terms) or not rate.is_algebraic:
            raise _declined("takes an exponential, sine or cosine of a function whose derivative is not algebraic")
        return powers * Exponentials([(rate, self.ring.constant(1))])

    def _single_term(self, u: Exponentials, action: str) -> tuple[Element, Element]:
        """The rate and the algebraic coefficient of u. Only such a u has an inverse here."""
        if not u.terms:
            raise NotProved("The series divides by 0.")
        (rate, coefficient), *others = u.terms.items()
        if others or not coefficient.is_algebraic:
            raise _declined(f"{action} a function that is not algebraic, nor that times one exponential")
        return rate, coefficient


def _declined(action: str) -> NotProved:
    return NotProved(f"The series {action}. Such a series, like tan(x) or exp(exp(x) - 1), is seldom D-finite.")
