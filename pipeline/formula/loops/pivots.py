"""A part of a loop's body that depends on n and i only through one pivot, such as i or n-i, recurs from run to run."""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra import ONE, multiplied
from ..tree import (
    Add,
    Call,
    DivisorLoop,
    Formula,
    Invert,
    Loop,
    Multiply,
    Name,
    Negate,
    Power,
    free_names,
    map_parts,
    parts,
)


def pivot_of(formula: Formula, loop: Loop | DivisorLoop) -> Formula:
    """The pivot through which alone the formula depends on any name, or the formula itself if there is none.

    >>> from ..parse import parse
    >>> loop = parse("Sum_{i=0..n} 2^(n-i)*(n-i)!")
    >>> pivot_of(loop.body, loop) == parse("n-i"), pivot_of(parse("i!*Sum_{j=0..i} j"), loop)
    (True, Name(name='i'))
    """
    if free_names(formula) == {loop.index}:
        return Name(loop.index)
    if isinstance(formula, Add | Negate | Multiply | Invert | Power | Call) and free_names(formula):
        pivot, *others = {pivot_of(part, loop) for part in parts(formula) if free_names(part)}
        if not others and _has_few_values(pivot, loop):
            return pivot
    return formula


def cofactor(loop: DivisorLoop) -> Formula:
    """The n/d of a loop over the divisors d of n."""
    return Multiply((loop.number, Invert(Name(loop.index))))


def _has_few_values(formula: Formula, loop: Loop | DivisorLoop) -> bool:
    return (isinstance(loop, DivisorLoop) and formula == cofactor(loop)) or is_linear_in_all(formula)


def is_linear_in_all(formula: Formula) -> bool:
    """Whether it is a constant plus constant multiples of names."""
    varying = [part for part in parts(formula) if free_names(part)]
    if isinstance(formula, Add | Negate) or (isinstance(formula, Multiply) and len(varying) == 1):
        return all(map(is_linear_in_all, varying))
    return isinstance(formula, Name)


def in_terms_of(formula: Formula, pivot: Formula, name: str) -> Formula:
    """The formula with a name in place of its pivot."""
    if not free_names(formula):
        return formula
    return Name(name) if formula == pivot else map_parts(formula, lambda part: in_terms_of(part, pivot, name))


def grouped_factors(loop: Loop | DivisorLoop) -> tuple[Formula | None, list[Formula]]:
    """The body as a product: of what is free of the index, and of one factor for each pivot. There is at least one."""
    groups: dict[Formula | None, list[Formula]] = {}
    for factor in _flattened(loop.body, cofactor(loop) if isinstance(loop, DivisorLoop) else None):
        groups.setdefault(pivot_of(factor, loop) if loop.index in free_names(factor) else None, []).append(factor)
    outside = groups.pop(None, None) if len(groups) > 1 else None
    return multiplied(outside) if outside else None, [*map(multiplied, groups.values())]


def _flattened(formula: Formula, unbroken: Formula | None) -> Iterator[Formula]:
    """The factors of a product, and of the products within it. They divide by zero just where it does."""
    match formula:
        case Multiply(factors) if formula != unbroken:
            for factor in factors:
                yield from _flattened(factor, unbroken)
        case Invert(Multiply(factors)) if not any(isinstance(factor, Invert) for factor in factors):
            yield from map(Invert, factors)
        case Negate(operand):
            yield Negate(ONE)
            yield from _flattened(operand, unbroken)
        case _:
            yield formula
