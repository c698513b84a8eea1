"""Where an infinite sum or product of series may be cut off.

The order of a series is its least power of x. A lower bound on the order of all the terms from an index on is derived
from the shape of the formula, part by part. No term is looked at: Sum_{j>=0} x^((j-50)^2) starts with fifty small ones.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache, reduce
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ..maths.gmp import to_flint
from . import amounts
from .algebra import ONE, call, minus, number
from .amounts import HUGE, Amount, at_least, constant, exactly, least, or_more, reaches
from .budget import Budget, weight
from .errors import NoValue
from .functions import FUNCTIONS, as_power
from .laurent import EXACT, Imprecise, Series
from .rationals import is_rational
from .tree import (
    Add,
    Call,
    DivisorLoop,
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
    substitute,
)
from .values import Value

Indices = Mapping[str, Amount | None]
"""What is known of each name that varies."""
_MOST_TERMS = 2**24  # more would be past the limit on the steps for one term
_STEPS_PER_NODE = 20


class _Start(NamedTuple):
    """A series x^order * (lead + O(x^gap)). If nothing is known of its order, it says nothing."""

    order: Amount | None
    lead: Amount | None = None
    gap: Amount | None = at_least(1)
    """It is None for a monomial."""
    is_tight: bool = False
    """Whether the lead is 0 only where the whole series is, as it must be in a divisor."""


def _no_lower_than(order: Amount | None) -> _Start:
    return _Start(or_more(order))


def _number(value: Amount | None) -> _Start:
    return _Start(exactly(0), value, None, is_tight=True)


class Tail:
    """The later terms of one infinite loop. `value_of` computes a part in which no name varies."""

    def __init__(self, loop: Loop, variable: str, value_of: Callable[[Formula], Value], budget: Budget) -> None:
        self._loop, self._variable, self._budget = loop, variable, budget
        self._value_of, self._names_in = cache(value_of), cache(free_names)
        self._change = loop.body if loop.operation == "sum" else minus(loop.body, ONE)
        self._steps = _STEPS_PER_NODE * weight(loop.body)
        self._largest_argument = 0
        self._is_imprecise = False

    def order_from(self, index: int, others: Indices) -> Amount | None:
        """A bound on the order of term index + t, or of that factor less 1."""
        self._budget.spend(self._steps)
        return self._start(self._change, {**others, self._loop.index: Amount(fmpq_poly([index, 1]))}).order

    def negligible_from(self, first: int, order: int, others: Indices) -> int:
        """An index from which every term is O(x^order), or every factor is 1 + O(x^order)."""
        self._largest_argument = 4 * order + 64  # enough for the slowest of the rising functions, and cheap for n!
        too_few, enough = -1, 0
        while not reaches(self.order_from(first + enough, others), order):
            if enough > _MOST_TERMS:
                raise Imprecise if self._is_imprecise else NoValue(self._refusal)
            too_few, enough = enough, 2 * enough + 1
        while enough - too_few > 1:
            middle = (too_few + enough) // 2
            if reaches(self.order_from(first + middle, others), order):
                enough = middle
            else:
                too_few = middle
        return first + enough

    @property
    def _refusal(self) -> str:
        loop = self._loop
        members = "terms start with" if loop.operation == "sum" else "factors differ from 1 only in"
        return (
            f"the infinite {loop.operation} over {loop.index} cannot be cut off, since its shape does not show"
            f" that the later {members} ever higher powers of {self._variable}"
        )

    def _amount(self, formula: Formula, indices: Indices) -> Amount | None:
        """What is certain of a part that is a number."""
        if self._names_in(formula).isdisjoint(indices):
            with suppress(NoValue):
                value = self._value_of(formula)
                return exactly(to_flint(value)) if is_rational(value) else None
            return None
        match formula:
            case Name(name):
                return indices[name]
            case Negate(operand):
                return amounts.negative(self._amount(operand, indices))
            case Invert(operand):
                return amounts.power(self._amount(operand, indices), exactly(-1))
            case Add(terms):
                return reduce(amounts.plus, (self._amount(term, indices) for term in terms))
            case Multiply(factors):
                return reduce(amounts.times, (self._amount(factor, indices) for factor in factors))
            case Power(base, exponent):
                return amounts.power(self._amount(base, indices), self._amount(exponent, indices))
            case Call(name, (argument,)) if name in FUNCTIONS and (short_for := FUNCTIONS[name].formula):
                return self._amount(substitute(short_for, {"n": argument}), indices)
            case Call(name, (argument,)) if name in FUNCTIONS and (start := FUNCTIONS[name].rises_from) is not None:
                inner = self._amount(argument, indices)
                lowest = least(inner)
                if lowest is None or lowest < start:
                    return None
                earliest = max(start, min(int(lowest.floor()), self._largest_argument))
                growth = amounts.times(exactly(FUNCTIONS[name].rises_by), amounts.minus(inner, exactly(earliest)))
                return or_more(amounts.plus(self._amount(call(name, number(earliest)), {}), growth))
            case _:
                return None

    def _start(self, formula: Formula, indices: Indices) -> _Start:
        """How a part begins."""
        names = self._names_in(formula)
        if self._variable not in names:
            return _number(self._amount(formula, indices))
        if names.isdisjoint(indices) and not isinstance(formula, Invert):
            return self._known(self._value_of(formula))
        match as_power(formula):
            case Negate(operand):
                start = self._start(operand, indices)
                return start._replace(lead=amounts.negative(start.lead))
            case Invert(operand):
                return _power(self._start(operand, indices), exactly(-1))
            case Add(terms):
                return reduce(_sum, (self._start(term, indices) for term in terms))
            case Multiply(factors):
                return reduce(_product, (self._start(factor, indices) for factor in factors))
            case Power(base, exponent) if self._variable in self._names_in(exponent):
                return self._start(call("exp", Multiply((exponent, call("log", base)))), indices)
            case Power(base, exponent):
                return _power(self._start(base, indices), self._amount(exponent, indices))
            case Call(name, (argument,)) if name in FUNCTIONS:
                return self._function(name, argument, indices)
            case Call(name, (argument,)):
                return self._composition(call(name, Name(self._variable)), argument, indices)
            case Itself(argument=argument) | Solution(argument=argument) as named:
                return self._composition(replace(named, argument=Name(self._variable)), argument, indices)
            case Loop() | DivisorLoop() as loop:
                return self._inner_loop(loop, indices)
            case Transform("reversion"):
                return _no_lower_than(exactly(1))
            case Transform(body=body):
                return _no_lower_than(amounts.minus(self._start(body, indices).order, exactly(1)))
            case _:
                return _Start(None)

    def _known(self, value: Value) -> _Start:
        if not isinstance(value, Series):  # such as an empty product
            return _number(exactly(to_flint(value)) if is_rational(value) else None)
        poly = value.poly
        if poly.is_zero():
            self._is_imprecise = self._is_imprecise or value.order < EXACT
            return _Start(at_least(value.order))
        gap = next((place for place in range(1, poly.length()) if poly[place]), value.order - value.low)
        return _Start(exactly(value.low), exactly(poly[0]), at_least(gap) if gap < HUGE else None, is_tight=True)

    def _function(self, name: str, argument: Formula, indices: Indices) -> _Start:
        """f(c + u) = f(c) + O(u), where c is the constant term of the argument."""
        if reciprocal := FUNCTIONS[name].reciprocal_of:
            return self._start(Invert(call(reciprocal, argument)), indices)
        inner = self._start(argument, indices)
        if reaches(inner.order, 1):
            centre, rest = fmpq(0), inner.order
        elif constant(inner.order) == 0 and (lead := constant(inner.lead)) is not None:
            centre, rest = lead, inner.gap or at_least(HUGE)
        else:
            return _Start(None)
        value = self._amount(call(name, number(centre)), {})
        return _no_lower_than(rest) if constant(value) == 0 else _sum(_number(value), _no_lower_than(rest))

    def _composition(self, outer: Formula, argument: Formula, indices: Indices) -> _Start:
        """A power series such as A(x), taken at a series with no constant term."""
        inner = self._start(argument, indices).order
        if not reaches(inner, 1) or not self._names_in(outer).isdisjoint(indices):
            return _Start(None)
        start = self._start(outer, indices)
        if constant(start.order) == 0:
            return start._replace(gap=start.gap and (amounts.times(start.gap, inner) or start.gap))
        return _no_lower_than(amounts.times(start.order, inner))

    def _inner_loop(self, loop: Loop | DivisorLoop, indices: Indices) -> _Start:
        first = self._amount(loop.first, indices) if isinstance(loop, Loop) else exactly(1)
        body = self._start(loop.body, {**indices, loop.index: or_more(first)})
        if loop.operation == "sum":
            return _no_lower_than(body.order)
        if constant(body.order) == 0 and body.is_tight:
            return body._replace(lead=body.lead if constant(body.lead) == 1 else None)
        if not reaches(body.order, 0):
            return _Start(None)
        length = amounts.minus(self._amount(loop.last, indices), first) if isinstance(loop, Loop) else None
        factors = amounts.minus(length, exactly(1))  # there are so many even if both limits are rounded
        return _no_lower_than(amounts.times(body.order, factors) if reaches(factors, 0) else exactly(0))


def _narrower(gap: Amount | None, other: Amount | None) -> Amount | None:
    return amounts.smaller(gap, other) if gap and other else gap or other


def _sum(left: _Start, right: _Start) -> _Start:
    for lower, higher in ((left, right), (right, left)):
        distance = or_more(amounts.minus(higher.order, lower.order))
        if reaches(distance, 1):
            return _Start(lower.order, lower.lead, _narrower(lower.gap, distance), amounts.is_nonzero(lower.lead))
    if constant(amounts.minus(left.order, right.order)) != 0:
        return _Start(amounts.smaller(left.order, right.order))
    lead, gap = amounts.plus(left.lead, right.lead), _narrower(left.gap, right.gap)
    if constant(lead) == 0:
        return _Start(amounts.plus(left.order, gap or at_least(HUGE)))
    return _Start(left.order, lead, gap, amounts.is_nonzero(lead))


def _product(left: _Start, right: _Start) -> _Start:
    order, lead = amounts.plus(left.order, right.order), amounts.times(left.lead, right.lead)
    return _Start(order, lead, _narrower(left.gap, right.gap), left.is_tight and right.is_tight)


def _power(base: _Start, exponent: Amount | None) -> _Start:
    if constant(exponent) == 0:
        return _number(exactly(1))
    if base.is_tight:
        return base._replace(order=amounts.times(base.order, exponent), lead=amounts.power(base.lead, exponent))
    return _no_lower_than(amounts.times(base.order, exponent) if reaches(exponent, 0) else None)
