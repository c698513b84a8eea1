"""Formulas in plainer terms: indices that any language accepts, and functions written out by their definitions."""

from collections.abc import Collection
from itertools import chain, count

from flint import fmpq

from ...algebra import ONE, ZERO, call, constant_of, over, product
from ...bounds import Bounds
from ...functions import FUNCTIONS, function_of
from ...simplify import simplified
from ...tree import (
    Add,
    Call,
    Coefficient,
    DivisorLoop,
    Formula,
    Hypergeom,
    Invert,
    Loop,
    Multiply,
    Name,
    Negate,
    Number,
    Power,
    bound_name,
    free_names,
    map_parts,
    parts,
    substitute,
    walk,
)
from .language import Unsayable

X = Name("x")
_INDICES = "ijkmdrstuwbceghlnopqyz"  # a, f, v and x are the programs' own; many longer names and capitals are built in
_DEEPEST = 10  # a guard repeats its argument, so each function within a function may double the program


def prepared(formula: Formula, outer: Collection[str]) -> Formula:
    """The formula with every series in x, no sec, csc or cot, and no index that clashes or hides a name."""
    if _depth(formula) > _DEEPEST:
        raise Unsayable
    plain = _without_reciprocals(formula)
    return _renamed(formula if plain == formula else simplified(plain), frozenset(outer))


def _depth(formula: Formula) -> int:
    """How deeply its functions, powers and sums are nested."""
    inner = max(map(_depth, parts(formula)), default=0)
    return inner if isinstance(formula, Number | Name | Add | Negate | Multiply | Invert) else inner + 1


def _without_reciprocals(formula: Formula) -> Formula:
    formula = map_parts(formula, _without_reciprocals)
    function = function_of(formula)
    if function and function.reciprocal_of:
        return over(ONE, call(function.reciprocal_of, *parts(formula)))
    return formula


def _renamed(formula: Formula, outer: frozenset[str]) -> Formula:
    old = bound_name(formula)
    if old is None:
        return map_parts(formula, lambda part: _renamed(part, outer))
    if isinstance(formula, Coefficient):
        if "x" in outer:
            raise Unsayable  # a series within a series
        new = "x"
    elif len(old) == 1 and old in _INDICES and old not in outer:
        new = old
    else:
        new = _fresh(formula, outer)
    *limits, body = parts(formula)
    limits = [_renamed(limit, outer) for limit in limits]
    body = _renamed(substitute(body, {old: Name(new)}), outer | {new})
    if isinstance(formula, Loop):
        return Loop(formula.operation, new, limits[0], limits[1], body)
    if isinstance(formula, DivisorLoop):
        return DivisorLoop(formula.operation, new, limits[0], body)
    return Coefficient(new, limits[0], body)


def _fresh(formula: Formula, outer: Collection[str]) -> str:
    taken = {*outer, *free_names(formula), *map(bound_name, walk(formula))}
    return next(name for name in chain(_INDICES, (f"i{place}" for place in count())) if name not in taken)


def is_series(formula: Formula) -> bool:
    """Whether a prepared formula stands for a series, and not for a number."""
    return "x" in free_names(formula) or any(isinstance(node, Call) and node.name == "A" for node in walk(formula))


def written_out(function: Call, bounds: Bounds) -> Formula:
    """A function by its definition, for a language that lacks it or has another convention."""
    definition = FUNCTIONS[function.name].definition
    if definition is None:
        raise Unsayable
    return definition(bounds, function.arguments, _fresh(function, bounds.ranges))


def hypergeometric_sum(node: Hypergeom, bounds: Bounds, precision: Formula | None) -> Formula:
    """The sum that defines it. The languages differ on where their own function ends, and some give floats."""
    ends = [simplified(Negate(upper)) for upper in node.upper if not bounds.is_positive(upper)]
    certain = [end for end in ends if bounds.is_whole(end) and bounds.is_at_least(end, 0)]
    if certain:
        last = call("min", *certain) if len(certain) > 1 else certain[0]
    elif precision and is_series(node.argument):
        if ends and not all(_is_fraction(end) for end in ends):
            raise Unsayable
        last = precision
    elif ends:
        last = call("max", *ends) if len(ends) > 1 else ends[0]  # the terms after the true end are 0
    else:
        raise Unsayable
    for lower in node.lower:
        if not (bounds.is_positive(lower) or _is_fraction(lower) or bounds.is_at_least(Negate(Add((lower, last))), 0)):
            raise Unsayable  # a term after the true end might be 0/0
    index = _fresh(node, bounds.ranges)
    i = Name(index)
    above = [*(call("Pochhammer", upper, i) for upper in node.upper), Power(node.argument, i)]
    below = [*(call("Pochhammer", lower, i) for lower in node.lower), call("factorial", i)]
    return Loop("sum", index, ZERO, last, product(fmpq(1), above, below))


def _is_fraction(formula: Formula) -> bool:
    constant = constant_of(formula)
    return constant is not None and constant.q > 1
