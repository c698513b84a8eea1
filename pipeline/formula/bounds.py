"""What is certain of a formula, given the ranges of its names: that it is an integer, or how small it can be.

Every answer errs towards "not certain", and is about the places where the formula has a value.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import product

from flint import fmpq, fmpz

from .algebra import ONE, ZERO, constant_of, monomial_of
from .budget import Budget
from .errors import NoValue, TooMuchWork
from .evaluate import evaluator
from .functions import FUNCTIONS
from .tree import (
    Add,
    Call,
    DivisorLoop,
    Formula,
    Invert,
    Loop,
    Multiply,
    Name,
    Negate,
    Number,
    Power,
    free_names,
    parts,
    walk,
)

_Linear = dict[Formula, fmpq]
"""The coefficient of each part of a sum. That of ONE is the constant term."""

_MOST_PARTS = 8  # each part of a sum may double the search for its least value
_MOST_POINTS = 500  # at which a polynomial is evaluated to see that it is always an integer
_POLYNOMIAL_STEPS = 1_000_000


@dataclass(frozen=True)
class Bounds:
    """What is known of the names in a formula. A name without a range may stand for any number."""

    ranges: Mapping[str, tuple[Formula | None, Formula | None]]
    """The least and the greatest value of each integer name, if it has them, outermost first."""
    has_whole_terms: bool = False
    """Whether a(...) is always an integer."""
    multiples: Mapping[str, Formula] = field(default_factory=dict[str, Formula])
    """For an index that runs over divisors, the number that it divides."""
    _known: dict[Formula, fmpq | None] = field(default_factory=dict[Formula, fmpq | None], init=False)

    @staticmethod
    def of_integers(names: Iterable[str], least: Formula | None = None) -> Bounds:
        """These names stand for any integers, or for those from `least` on."""
        return Bounds(dict.fromkeys(sorted(names), (least, None)))

    def within(self, loop: Loop | DivisorLoop) -> Bounds:
        """What is known in the body of a loop. If its index hides a name, all that mentions the name is forgotten."""
        index = loop.index

        def visible(bound: Formula | None) -> Formula | None:
            return None if bound is None or index in free_names(bound) else bound

        ranges = {name: limits for name, limits in self.ranges.items() if name != index}
        multiples = {name: multiple for name, multiple in self.multiples.items() if name != index}
        if isinstance(loop, Loop):
            ranges[index] = loop.first, loop.last
        else:
            ranges[index], multiples[index] = (ONE, loop.number), loop.number
        return replace(
            self,
            ranges={name: (visible(least), visible(greatest)) for name, (least, greatest) in ranges.items()},
            multiples={name: multiple for name, multiple in multiples.items() if visible(multiple)},
        )

    def is_whole(self, formula: Formula) -> bool:
        """Whether it is an integer. This is the project's one test of that from a formula's shape."""
        match formula:
            case Name(name):
                return name in self.ranges
            case Multiply((*above, Invert(Name(divisor)))) if self.multiples.get(divisor) in above:
                return all(map(self.is_whole, above))
            case Number() | Add() | Negate() | Multiply():
                return all(map(self.is_whole, parts(formula))) or self._is_whole_polynomial(formula)
            case Power(base, exponent):
                is_no_fraction = base == Negate(ONE) or self.is_at_least(exponent, 0)
                return is_no_fraction and self.is_whole(base) and self.is_whole(exponent)
            case Call("a"):
                return self.has_whole_terms
            case Call(name, arguments) if name in FUNCTIONS:
                return FUNCTIONS[name].is_whole(self, arguments)
            case Loop() | DivisorLoop():
                return self.within(formula).is_whole(formula.body)
            case _:
                return False

    def _is_whole_polynomial(self, formula: Formula) -> bool:
        """A polynomial of degree d, such as n*(n-1)/2, is always an integer if it is one with each name in 0..d."""
        degree, names = _degree(formula), sorted(free_names(formula))
        if degree is None or not set(names) <= set(self.ranges) or (degree + 1) ** len(names) > _MOST_POINTS:
            return False
        value = evaluator(formula, budget=Budget(_POLYNOMIAL_STEPS))
        points = product(map(fmpq, range(degree + 1)), repeat=len(names))
        try:
            return all(value(dict(zip(names, point))).q == 1 for point in points)
        except (NoValue, TooMuchWork):
            return False

    def is_at_least(self, formula: Formula, bound: int) -> bool:
        """Whether it is never below the bound.

        >>> from .parse import parse
        >>> bounds = Bounds({"n": (ZERO, None), "i": (ZERO, parse("floor(n/2)"))})
        >>> bounds.is_at_least(parse("n - 2*i"), 0), bounds.is_at_least(parse("n - 3*i"), 0)
        (True, False)
        """
        least = self.least(formula)
        return least is not None and least >= bound

    def is_positive(self, formula: Formula) -> bool:
        least = self.least(formula)
        return least is not None and least > 0

    def is_nonzero(self, formula: Formula) -> bool:
        """Whether it is never 0."""
        match formula:
            case Multiply(factors):
                return all(isinstance(factor, Invert) or self.is_nonzero(factor) for factor in factors)
            case Power(base) | Negate(base):
                return self.is_nonzero(base)
            case _:
                return self.is_positive(formula) or self.is_positive(Negate(formula))

    def least(self, formula: Formula) -> fmpq | None:
        """A number that the formula is never below, if one is found."""
        if formula not in self._known:
            self._known[formula] = self._least(_linear(formula))
        return self._known[formula]

    def _least(self, form: _Linear) -> fmpq | None:
        """Put its own bound in place of the innermost part, and go on until only a number is left."""
        varying = [part for part in form if part != ONE and form[part]]
        if not varying:
            return form.get(ONE, fmpq(0))
        if len(varying) > _MOST_PARTS:
            return None
        innermost = max(varying, key=self._depth)
        weight, rest = form[innermost], {**form, innermost: fmpq(0)}
        bounds = self._below(innermost) if weight > 0 else self._above(innermost)
        found = [self._least(_combined(rest, weight, _linear(bound))) for bound in bounds]
        return max((value for value in found if value is not None), default=None)

    def _depth(self, part: Formula) -> tuple[int, int]:
        names = free_names(part)
        place = max((place for place, name in enumerate(self.ranges) if name in names), default=-1)
        return place, sum(1 for _ in walk(part))

    def _below(self, part: Formula) -> list[Formula]:
        """Formulas that the part is never below."""
        match part:
            case Name(name) if name in self.ranges:
                least = self.ranges[name][0]
                return [] if least is None else [least]
            case Call(name, arguments) if name in FUNCTIONS:
                return FUNCTIONS[name].below(self, arguments)
            case Power(base, exponent) if self.is_at_least(base, 1) and self.is_at_least(exponent, 0):
                return [ONE]
            case Power(base, Number(exponent)) if exponent % 2 == 0 and self.is_whole(base):
                return [ZERO]
            case Power(base) | Invert(base) if self.is_at_least(base, 0):
                return [ZERO]
            case Multiply(members) if all(self.is_at_least(each, 0) for each in members):
                return [ONE if all(self.is_at_least(each, 1) for each in members) else ZERO]
            case _:
                return []

    def _above(self, part: Formula) -> list[Formula]:
        """Formulas that the part is never above."""
        match part:
            case Name(name) if name in self.ranges:
                greatest = self.ranges[name][1]
                return [] if greatest is None else [greatest]
            case Call(name, arguments) if name in FUNCTIONS:
                return FUNCTIONS[name].above(self, arguments)
            case _:
                return []

    def most_rounded_off(self, formula: Formula) -> fmpq:
        """An integer over d is at most 1 - 1/d from its floor and its ceiling."""
        denominator = fmpz(1)
        for part, coefficient in _linear(formula).items():
            if not self.is_whole(part):
                return fmpq(1)
            denominator = denominator.lcm(coefficient.q)
        return 1 - fmpq(1, denominator)


def is_plainly_whole(formula: Formula, unless: Iterable[str] = ()) -> bool:
    """Whether it is an integer, if its names are integers from 0. Those in `unless` may be any numbers."""
    return Bounds.of_integers(free_names(formula).difference(unless), ZERO).is_whole(formula)


def _linear(formula: Formula) -> _Linear:
    constant, factors = monomial_of(formula)
    match factors:
        case ():
            return {ONE: constant}
        case (Add(terms),):
            form: _Linear = {}
            for term in terms:
                form = _combined(form, constant, _linear(term))
            return form
        case (factor,):
            return {factor: constant}
        case _:
            return {Multiply(factors): constant}


def _combined(form: _Linear, weight: fmpq, other: _Linear) -> _Linear:
    """form + weight*other."""
    return {**form, **{part: form.get(part, fmpq(0)) + weight * value for part, value in other.items()}}


def _degree(formula: Formula) -> int | None:
    """A bound on the degree of a polynomial, or None for any other formula."""
    match formula:
        case Number():
            return 0
        case Name():
            return 1
        case Invert(operand):
            return 0 if constant_of(operand) else None
        case Power(base, Number(exponent)) if exponent < _MOST_POINTS:
            degree = _degree(base)
            return None if degree is None else degree * exponent
        case Add() | Negate() | Multiply():
            degrees = [degree for degree in map(_degree, parts(formula)) if degree is not None]
            if len(degrees) < len(parts(formula)):
                return None
            return sum(degrees) if isinstance(formula, Multiply) else max(degrees)
        case _:
            return None
