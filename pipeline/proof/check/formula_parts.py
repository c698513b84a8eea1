"""A formula for a(n), taken apart into what has a closed form, its sums, and its multiples of other terms a(n+j)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeGuard

from flint import fmpq

from ...formula.algebra import add, call, multiplied, product
from ...formula.tree import (
    Add,
    Call,
    Formula,
    Hypergeom,
    Invert,
    Loop,
    Multiply,
    Name,
    Negate,
    Number,
    Power,
    calls,
    free_names,
    substitute,
    walk,
)
from ...maths.deadline import check_time
from ...maths.quotient import N
from ..results import NotProved
from .hyperterm_reader import HypertermReader
from .rational_functions import unrolled
from .region import Linear, Region, Residue, linear

_ZERO = Number(0)
_MINUS_ONE = Negate(Number(1))
_Multiples = list[tuple[list[Formula], Formula]]
"""Pairs of factors and the part that they multiply."""


@dataclass(frozen=True)
class Sum:
    """The `factors` times those terms of the sum `source` whose index is stride*k + phase for an integer k."""

    factors: tuple[Formula, ...]
    source: Loop | Hypergeom
    stride: int
    phase: int

    @property
    def index(self) -> Formula:
        """The index of the source, in terms of k."""
        return add([product(fmpq(self.stride), [Name("k")]), Number(self.phase)])

    @cached_property
    def summand(self) -> Formula:
        """A formula in n and k."""
        return multiplied([*self.factors, _summand(self.source, self.index)])

    def limits(self, residue: Residue, steps: int = 0) -> tuple[Linear, Linear]:
        """The first and the last k of the sum at the index n - steps."""
        first, last = ((limit - self.phase) * fmpq(1, self.stride) for limit in self._source_limits(residue, steps))
        return residue.ceiling(first), residue.floor(last)

    def _source_limits(self, residue: Residue, steps: int) -> tuple[Linear, Linear]:
        reader = HypertermReader(Region(residue), {"n": N - steps})
        if isinstance(self.source, Loop):
            return reader.limits(self.source)
        # A hypergeometric series ends at the first k for which an upper parameter plus k is 0.
        ends = [-linear(reader.rational(upper)) for upper in self.source.upper]
        ends = [end for end in ends if not residue.fraction(end.poly) and residue.decide_nonnegative(end)]
        if not ends:
            raise NotProved("The hypergeometric series does not terminate for all large n.")
        return Linear(), residue.decide_lowest(ends)


def closed_part_and_sums(formula: Formula, stride: int = 1) -> tuple[Formula, list[Sum]]:
    """The formula without its sums, and those sums, each taken apart by the residue of its index modulo the stride.

    The factors before a sum move into it. In the closed part they stay, times 0, as they must have a value too.
    """
    closed, multiples = _separated(formula, _is_sum)
    sums: list[Sum] = []
    for factors, source in multiples:
        if _is_sum(source):
            sums += [Sum(tuple(factors), source, stride, phase) for phase in range(stride)]
    return closed, sums


def rest_and_other_terms(formula: Formula) -> tuple[Formula, list[tuple[Formula, Formula]]]:
    """The formula with 0 for each a(...), and the coefficient and the index of each of them."""
    rest, multiples = _separated(formula, _is_term, unroll=True)
    if calls(rest, "a"):
        raise NotProved("The recurrence is not linear.")
    return rest, [(multiplied(factors), term.arguments[0]) for factors, term in multiples if _is_term(term)]


def _is_sum(formula: Formula) -> TypeGuard[Loop | Hypergeom]:
    return isinstance(formula, Hypergeom) or (isinstance(formula, Loop) and formula.operation == "sum")


def _is_term(formula: Formula) -> TypeGuard[Call]:
    return isinstance(formula, Call) and formula.name == "a" and len(formula.arguments) == 1


def _summand(source: Loop | Hypergeom, index: Formula) -> Formula:
    if isinstance(source, Loop):
        return substitute(source.body, {source.index: index})
    above = [call("Pochhammer", upper, index) for upper in source.upper]
    below = [call("Pochhammer", lower, index) for lower in source.lower]
    return Multiply((Power(source.argument, index), *above, *map(Invert, [*below, call("factorial", index)])))


def _separated(
    formula: Formula, is_wanted: Callable[[Formula], bool], *, unroll: bool = False
) -> tuple[Formula, _Multiples]:
    """A rest, and multiples of the wanted parts, that add up to the formula. Parts out of reach stay in the rest."""
    check_time()

    def has_wanted(part: Formula) -> bool:
        return any(is_wanted(node) and (unroll or bool(free_names(node))) for node in walk(part))

    if not has_wanted(formula):
        return formula, []
    match formula:
        case _ if is_wanted(formula):
            return _ZERO, [([], formula)]
        case Add(terms):
            separated = [_separated(term, is_wanted, unroll=unroll) for term in terms]
            return Add(tuple(rest for rest, _ in separated)), [each for _, part in separated for each in part]
        case Negate(operand):
            return _separated(Multiply((_MINUS_ONE, operand)), is_wanted, unroll=unroll)
        case Power(base, Number(1)):
            return _separated(base, is_wanted, unroll=unroll)
        case Loop() if unroll:
            return _separated(unrolled(formula), is_wanted, unroll=unroll)
        case Multiply(factors):
            place = max(place for place, factor in enumerate(factors) if has_wanted(factor))
            others = [*factors[:place], *factors[place + 1 :]]
            rest, multiples = _separated(factors[place], is_wanted, unroll=unroll)
            return Multiply((rest, *others)), [([*others, *inner], part) for inner, part in multiples]
        case _:
            return formula, []
