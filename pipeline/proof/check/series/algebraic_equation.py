"""From A(x) = F(x, A(x)), with F built from rational functions and roots, to a polynomial P with P(x, A(x)) = 0."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from ....formula.definition import Definition, Form
from ....formula.tree import Add, Call, Formula, Invert, Loop, Multiply, Name, Negate, Power, calls, free_names
from ....maths.exact import polynomial
from ...results import NotProved
from ..exact_values import defined_terms, value_of
from ..rational_functions import unrolled
from .ring import ONE, ZERO, T, X, by_powers_of_t, eliminate, generator_name, in_x, times, variable

_TERMS = 24  # to rule out factors; one that stays in by mistake only makes the equation larger


class _Ratio(NamedTuple):
    """It stands for a series s with bottom*s = top. The variable t is A(x)."""

    top: fmpq_mpoly
    bottom: fmpq_mpoly = ONE


def polynomial_equation(formula: Formula) -> fmpq_mpoly:
    """A squarefree polynomial in x and t that is 0 at t = A(x)."""
    start = in_x(polynomial(defined_terms(Definition(Form.GF, formula), range(_TERMS))))
    reader = _RatioReader()
    right_side = reader.read(formula)
    multiple = eliminate(right_side.bottom * T - right_side.top, reader.relations)
    # One of the factors is 0 at A(x). It is none of those that the first terms of A(x) show not to be.
    equation = ONE
    for factor, _ in multiple.factor()[1]:
        if len(by_powers_of_t(factor)) > 1 and _starts_with_zeros(factor, start):
            equation *= factor
    if equation.is_one():
        raise NotProved("Removing the roots from the equation leaves nothing of it.")
    return equation


def _starts_with_zeros(factor: fmpq_mpoly, start: fmpq_mpoly) -> bool:
    value = ZERO
    for coefficient in reversed(by_powers_of_t(factor)):
        value = (times(value, start) + coefficient) % X**_TERMS
    return value.is_zero()


@dataclass
class _RatioReader:
    """Each root becomes a variable, with a relation that holds whichever branch is meant."""

    relations: dict[str, fmpq_mpoly] = field(default_factory=dict[str, fmpq_mpoly])

    def read(self, formula: Formula) -> _Ratio:
        if _is_constant(formula):
            return _Ratio(ONE * value_of(formula))
        match formula:
            case Name("x"):
                return _Ratio(X)
            case Call("A", (Name("x"),)):
                return _Ratio(T)
            case Negate(operand):
                top, bottom = self.read(operand)
                return _Ratio(-top, bottom)
            case Invert(operand):
                return self._power(self.read(operand), fmpq(-1))
            case Add(terms):
                top, bottom = ZERO, ONE
                for term in map(self.read, terms):
                    top, bottom = times(top, term.bottom) + times(term.top, bottom), times(bottom, term.bottom)
                return _Ratio(top, bottom)
            case Multiply(factors):
                top, bottom = ONE, ONE
                for factor in map(self.read, factors):
                    top, bottom = times(top, factor.top), times(bottom, factor.bottom)
                return _Ratio(top, bottom)
            case Power(base, exponent) if _is_constant(exponent):
                return self._power(self.read(base), value_of(exponent))
            case Call("sqrt", (argument,)):
                return self._power(self.read(argument), fmpq(1, 2))
            case Loop(first=first, last=last) if _is_constant(first) and _is_constant(last):
                return self.read(unrolled(formula))
            case _:
                raise NotProved("The equation is not an algebraic one in x and A(x), so A(x) is seldom D-finite.")

    def _power(self, base: _Ratio, exponent: fmpq) -> _Ratio:
        if exponent.q != 1:
            base = _Ratio(self._root(base, int(exponent.q)))
        if exponent < 0:
            base = _Ratio(base.bottom, base.top)
        top, bottom = ONE, ONE
        for _ in range(abs(int(exponent.p))):
            top, bottom = times(top, base.top), times(bottom, base.bottom)
        return _Ratio(top, bottom)

    def _root(self, radicand: _Ratio, degree: int) -> fmpq_mpoly:
        """A root that was met before is the same series, since a root always starts with a positive coefficient."""
        for name, relation in self.relations.items():
            if radicand.bottom * variable(name) ** degree - radicand.top == relation:
                return variable(name)
        name = generator_name(len(self.relations))
        self.relations[name] = radicand.bottom * variable(name) ** degree - radicand.top
        return variable(name)


def _is_constant(formula: Formula) -> bool:
    return not free_names(formula) and not calls(formula, "A")
