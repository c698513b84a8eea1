"""An infinite sum or product of series, computed up to the index at which its `Tail` allows it to be cut off.

Most infinite products are of powers of sparse polynomials u. They are not multiplied out: x*P'/P is the sum of the
x*u'/u, each of which has few terms, and one exponential then gives P.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import cycle
from math import gcd
from typing import NamedTuple

from flint import fmpq_poly

from ..maths.gmp import Number, mpz, to_flint
from . import algebra, values
from .budget import WORD, Budget, product_steps, weight
from .errors import NoValue
from .functions.elementary import EXP
from .laurent import Frame, Series
from .rationals import ONE, ZERO, is_rational, size
from .tail import Tail
from .tree import (
    Add,
    Coefficient,
    Formula,
    Infinity,
    Invert,
    Loop,
    Multiply,
    Name,
    Negate,
    Power,
    free_names,
    map_parts,
    substitute,
)
from .values import Compiled, Scope, Value, add, multiply

OF_NUMBERS = "an infinite sum or product of numbers cannot be computed exactly"
_SERIES_STEPS = 20  # for each node of a term that is a series, on top of what its coefficients cost


def in_two_halves(loop: Loop) -> Formula:
    """A loop over all the integers, as one over those from 0 and one over the negative ones."""
    mirrored = substitute(loop.body, {loop.index: Negate(Name(loop.index))})
    halves = replace(loop, first=algebra.ZERO), replace(loop, first=algebra.ONE, body=mirrored)
    return Add(halves) if loop.operation == "sum" else Multiply(halves)


def with_numbers_cut_off(formula: Formula, variable: str | None, last: Formula) -> Formula:
    """The formula with `last` as the upper limit of each infinite loop that is not one of series."""
    match formula:
        case Coefficient():
            variable = formula.variable
        case Loop(last=Infinity()) if variable not in free_names(formula.body) - {formula.index}:
            formula = replace(formula, last=last)
        case _:
            pass
    return map_parts(formula, lambda part: with_numbers_cut_off(part, variable, last))


class _SparseFactor(NamedTuple):
    """A power of a sum of monomials. Each of those is its degree, and its value at x = 1."""

    monomials: list[tuple[Compiled, Compiled]]
    exponent: Compiled


class EndlessLoop:
    """A `literal` one multiplies a product out, factor by factor."""

    def __init__(self, loop: Loop, compiler: Callable[[Formula], Compiled], budget: Budget, *, literal: bool) -> None:
        self._loop, self._budget, self._compiled = loop, budget, cache(compiler)
        self._first, self._body = compiler(loop.first), compiler(loop.body)
        self._names, self._steps = sorted(free_names(loop.body) - {loop.index}), weight(loop.body)
        self._takes_logarithms = loop.operation == "product" and not literal

    def __call__(self, scope: Scope) -> Series:
        variable = next((name for name in self._names if isinstance(scope.get(name), Series)), None)
        if variable is None:
            raise NoValue(OF_NUMBERS)
        loop, budget, inner = self._loop, self._budget, dict(scope)
        frame: Frame = scope[variable].frame
        frame.hold(frame.length, 0)
        first = int(values.ceiling(self._first(scope)))
        tail = Tail(loop, variable, lambda part: self._compiled(part)(scope), budget)
        indices = range(first, tail.negligible_from(first, frame.length, {}))
        budget.foresee(len(indices) * self._steps)

        factors = self._sparse_factors(loop.body, algebra.ONE, variable) if self._takes_logarithms else None
        logarithm = _Logarithm(frame, variable)
        combine, empty = (add, ZERO) if loop.operation == "sum" else (multiply, ONE)
        value = frame.monomial(0, empty).known_to(frame.length)
        for index in budget.paced(indices, self._steps):
            inner[loop.index] = mpz(index)
            if not (factors and logarithm.takes(factors, inner)):
                budget.spend(_SERIES_STEPS * self._steps)
                value = combine(budget, value, self._body(inner))
        return value * logarithm.exponential() if factors else value

    def _sparse_factors(self, formula: Formula, exponent: Formula, variable: str) -> list[_SparseFactor] | None:
        """formula^exponent as a product of powers of sums of monomials, if it is written as one."""
        match formula:
            case Multiply(members):
                found = [self._sparse_factors(member, exponent, variable) for member in members]
                return None if None in found else [factor for each in found for factor in each or ()]
            case Invert(operand):
                return self._sparse_factors(operand, Negate(exponent), variable)
            case Power(base, inner) if variable not in free_names(inner):
                return self._sparse_factors(base, Multiply((exponent, inner)), variable)
            case algebra.ONE:
                return []
            case _:
                monomials: list[tuple[Compiled, Compiled]] = []
                for term in algebra.summands_of(formula):
                    degree = _degree(term, variable)
                    if degree is None:
                        return None
                    monomials.append((self._compiled(degree), self._compiled(term)))
                return [_SparseFactor(monomials, self._compiled(exponent))]


def _degree(formula: Formula, variable: str) -> Formula | None:
    """The degree of a monomial, or None for any other formula."""
    if variable not in free_names(formula):
        return algebra.ZERO
    match formula:
        case Name():
            return algebra.ONE
        case Negate(operand):
            return _degree(operand, variable)
        case Multiply(factors):
            degrees = [_degree(factor, variable) for factor in factors]
            return None if None in degrees else algebra.add(filter(None, degrees))
        case Power(base, exponent) if variable not in free_names(exponent):
            degree = _degree(base, variable)
            return degree and Multiply((degree, exponent))
        case _:
            return None


class _Logarithm:
    """The logarithm of a product P of factors that start with 1, held as the coefficients of x*P'/P."""

    def __init__(self, frame: Frame, variable: str) -> None:
        self._frame, self._variable = frame, variable
        self._coefficients: list[Value] = [ZERO] * frame.length

    def takes(self, factors: list[_SparseFactor], scope: Scope) -> bool:
        """Take in all these factors, or none of them if one is not a rational power of 1 + O(x)."""
        at_one = {**scope, self._variable: ONE}
        powers: list[tuple[dict[int, Number], Number]] = []
        for monomials, exponent_of in factors:
            polynomial: dict[int, Number] = {}
            for degree_of, coefficient_of in monomials:
                degree, coefficient = degree_of(at_one), coefficient_of(at_one)
                if type(degree) is not mpz or degree < 0 or not is_rational(coefficient):
                    return False
                if degree < self._frame.length:
                    polynomial[int(degree)] = polynomial.get(int(degree), ZERO) + coefficient
            exponent = exponent_of(at_one)
            if polynomial.pop(0, ZERO) != 1 or not is_rational(exponent):
                return False
            powers.append((polynomial, exponent))
        for polynomial, exponent in powers:
            if polynomial:
                self._take(polynomial, exponent)
        return True

    def _take(self, polynomial: dict[int, Number], exponent: Number) -> None:
        """For u = 1 + Sum c_m*x^m, the series s = e*x*u'/u has s_n = e*n*c_n - Sum c_m*s_(n-m)."""
        frame, budget = self._frame, self._frame.budget
        places = range(min(polynomial), frame.length, gcd(*polynomial))
        (m, c), *others = polynomial.items()
        if not others and c in (1, -1) and type(exponent) is mpz:  # then they differ at most in sign
            frame.hold(frame.length, size(exponent))
            budget.spend(len(places) * product_steps(size(exponent), WORD))
            first = exponent * m * c
            self._coefficients[m::m] = map(operator.add, self._coefficients[m::m], cycle([first, -c * first]))
            return
        budget.spend(4 * len(places) * (len(polynomial) + 1))
        found: dict[int, Value] = {}
        for n in places:
            value = multiply(budget, exponent, n * polynomial[n]) if n in polynomial else ZERO
            for m, coefficient in polynomial.items():
                if n - m in found:
                    value = add(budget, value, multiply(budget, -coefficient, found[n - m]))
            frame.hold(n, size(value))
            found[n] = value
            self._coefficients[n] = add(budget, self._coefficients[n], value)

    def exponential(self) -> Series:
        derivative = fmpq_poly([to_flint(coefficient) for coefficient in self._coefficients[1:]])
        return EXP.at(self._frame.budget, Series(self._frame, derivative, 0, self._frame.length - 1).integral())
