"""From A(x) = F(x, A(x)), with F built from rational functions and roots, to a polynomial P with P(x, A(x)) = 0.

F may also hold reversions of algebraic series, and solutions of algebraic equations.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from ....formula.algebra import minus
from ....formula.definition import Definition, Form
from ....formula.tree import (
    Add,
    Call,
    Formula,
    Invert,
    Itself,
    Loop,
    Multiply,
    Name,
    Negate,
    Power,
    Solution,
    Transform,
    free_names,
    parts,
)
from ....maths.exact import polynomial
from ...results import NotProved
from ..exact_values import defined_terms, value_of
from ..rational_functions import unrolled
from .ring import ONE, ZERO, T, X, by_powers_of_t, degree_in, eliminate, generator_name, in_x, names_in, times, variable

_TERMS = 24  # to rule out factors; one that stays in by mistake only makes the equation larger


class _Ratio(NamedTuple):
    """It stands for a series s with bottom*s = top. The variable t is A(x)."""

    top: fmpq_mpoly
    bottom: fmpq_mpoly = ONE


def polynomial_equation(formula: Formula) -> fmpq_mpoly:
    """A squarefree polynomial in x and t that is 0 at t = A(x)."""
    start = in_x(polynomial(defined_terms(Definition(Form.GF, formula), range(_TERMS))))
    reader = _RatioReader()
    if isinstance(formula, Solution) and formula.argument == Name("x"):
        vanishing = reader.read(minus(formula.left, formula.right)).top
    else:
        right_side = reader.read(formula)
        vanishing = right_side.bottom * T - right_side.top
    multiple = eliminate(vanishing, reader.relations)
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
    _solutions: dict[Formula, _Ratio] = field(default_factory=dict[Formula, _Ratio])

    def read(self, formula: Formula) -> _Ratio:
        if _is_constant(formula):
            return _Ratio(ONE * value_of(formula))
        match formula:
            case Name("x"):
                return _Ratio(X)
            case Call("A", (Name("x"),)) | Itself(argument=Name("x")):
                return _Ratio(T)
            case Solution(argument=argument):
                return self._solved(formula, replace(formula, argument=Name("x")), at=self.read(argument))
            case Transform("reversion", body) if not _calls_itself(body):
                return self._solved(formula, body, at=None)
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

    def _solved(self, node: Formula, series: Formula, at: _Ratio | None) -> _Ratio:
        """If P(x, s(x)) = 0, then y = s(u) has P(u, y) = 0, and the reversion y of s has P(y, x) = 0."""
        if node not in self._solutions:
            equation, name = polynomial_equation(series), generator_name(len(self.relations))
            y = _Ratio(variable(name))
            for_x, for_t = (at, y) if at else (y, _Ratio(X))
            degree, relation = degree_in(equation, "x"), ZERO
            for (t_power, *_, x_power), c in equation.terms():
                cleared = self._power(_Ratio(for_x.bottom), fmpq(degree - x_power)).top
                above = times(self._power(for_x, fmpq(x_power)).top, for_t.top**t_power)
                relation += c * times(above, cleared)
            if name not in names_in(relation):
                raise NotProved("Removing the roots from the equation leaves nothing of it.")
            self.relations[name], self._solutions[node] = relation, y
        return self._solutions[node]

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
    return not free_names(formula) and not _calls_itself(formula)


def _calls_itself(formula: Formula) -> bool:
    """Whether it holds the series that is being solved for. A solution within it has an unknown of its own."""
    match formula:
        case Call("A") | Itself():
            return True
        case Solution(argument=argument):
            return _calls_itself(argument)
        case _:
            return any(map(_calls_itself, parts(formula)))
