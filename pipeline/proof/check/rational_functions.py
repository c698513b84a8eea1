"""Formulas that are rational functions, and the recurrence of a rational g.f."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from math import prod

from flint import fmpq, fmpq_poly

from ...formula.algebra import number, polynomial, power, product
from ...formula.definition import Definition
from ...formula.tree import (
    Add,
    Formula,
    Infinity,
    Invert,
    Loop,
    Multiply,
    Name,
    Negate,
    Number,
    Power,
    free_names,
    substitute,
)
from ...maths.deadline import check_time
from ...maths.quotient import N, Quotient, free_of_k
from ..results import Evidence, NotProved
from .derivation import Derivation
from .exact_values import value_of
from .lines import Lines, at_x, equation


@dataclass
class RationalReader:
    """Reads a formula as a rational function. Where none of its `divisors` is 0, the two have the same value."""

    names: Mapping[str, Quotient]
    divisors: list[Quotient] = field(default_factory=list[Quotient])

    def read(self, formula: Formula) -> Quotient:
        check_time()
        match formula:
            case Number(value):
                return Quotient.constant(value)
            case Name(name) if name in self.names:
                return self.names[name]
            case Negate(operand):
                return -self.read(operand)
            case Invert(operand):
                return self._power(self.read(operand), fmpq(-1))
            case Add(terms):
                return sum(map(self.read, terms), Quotient.constant(0))
            case Multiply(factors):
                return prod(map(self.read, factors), start=Quotient.constant(1))
            case _ if not free_names(formula):
                return Quotient.constant(_constant(formula))
            case Power(base, exponent):
                return self._power(self.read(base), _constant(exponent))
            case Loop():
                return self.read(unrolled(formula))
            case _:
                raise NotProved("The formula is not a rational function.")

    def _power(self, base: Quotient, exponent: fmpq) -> Quotient:
        if exponent.q != 1:
            raise NotProved("The formula is not a rational function.")
        if exponent < 0:
            if not base:
                raise NotProved("The formula divides by zero.")
            self.divisors.append(base)
        return base ** int(exponent.p)


def unrolled(loop: Loop) -> Formula:
    """A sum or product with constant limits, written out."""
    if loop.last == Infinity():
        raise NotProved("The series has an infinite sum or product, for which no recurrence is derived.")
    members: list[Formula] = []
    for index in range(int(_constant(loop.first).ceil()), int(_constant(loop.last).floor()) + 1):
        check_time()
        members.append(substitute(loop.body, {loop.index: number(index)}))
    if loop.operation == "sum":
        return Add((Number(0), Number(0), *members))
    return Multiply((Number(1), Number(1), *members))


def _constant(formula: Formula) -> fmpq:
    if free_names(formula):
        raise NotProved("The formula has a variable exponent or limit where only a constant can be handled.")
    return value_of(formula)


def rational_gf(definition: Definition) -> tuple[fmpq_poly, fmpq_poly]:
    """The numerator and the denominator of the g.f., in lowest terms."""
    if not definition.form.is_ordinary or definition.is_implicit:
        raise NotProved("The definition is not a rational g.f.")
    gf = RationalReader({"x": Quotient.of(N)}).read(definition.formula)
    return free_of_k(gf.top), free_of_k(gf.bottom)


def check_rational(definition: Definition, _: Evidence) -> Derivation:
    """If A(x) = P(x)/(x^v*Q(x)), the coefficient of x^n in Q(x)*A(x) is 0 for n > deg P - v."""
    top, bottom = rational_gf(definition)
    pole = next(place for place, c in enumerate(bottom.coeffs()) if c)
    operator = [fmpq_poly([c]) for c in bottom.coeffs()[pole:]]
    start = top.degree() - pole + 1

    def lines() -> Iterator[str]:
        p, q = (polynomial(each / bottom[pole], "x") for each in (top, bottom.right_shift(pole)))
        left, right = product(fmpq(1), [q, at_x("A")]), product(fmpq(1), [p], [power(Name("x"), pole)])
        yield f"The g.f. A(x) satisfies {equation(left, right)}."
        yield f"The coefficient of x^n in it is a recurrence for n >= {start}."

    return Derivation(operator, start, Lines(lines))
