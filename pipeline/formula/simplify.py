"""Tidy a formula for display, once its parameters are put in. Terms and proofs use the formula as it was given.

Wherever the formula has a value, the tidy one has the same. It may have a value in more places, as 0/n has at n = 0.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from flint import fmpq

from ..errors import SeqgridError
from .algebra import (
    ONE,
    ZERO,
    Monomial,
    add,
    constant_of,
    factors_of,
    monomial_of,
    multiplied,
    number,
    power,
    summands_of,
)
from .bounds import Bounds
from .budget import Budget
from .evaluate import evaluate
from .functions import function_of
from .functions.choices import CHOICE
from .tree import (
    Add,
    Call,
    Coefficient,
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
    map_parts,
    parts,
    substitute,
    walk,
)

_LONGEST_FOLDED = 10**6  # 2^10 reads better as 1024, and 2^200 as it is
_FOLDING_STEPS = 1_000  # ample for any result that short
_MINUS_ONE = Negate(ONE)
_RUNNING_ON = (Loop, DivisorLoop, Coefficient)


def simplified(formula: Formula, whole: frozenset[str] = frozenset("n")) -> Formula:
    """The formula without 1*, ^1, + - and the like, and otherwise in the order in which it was written.

    The names in `whole` stand for integers, as do the indices of sums. Any other may be a fraction.

    >>> from .parse import parse
    >>> from .printing import oeis_text
    >>> oeis_text(simplified(parse("(2*(n+1) - 1)^1*(-3)*binomial(n+0*i,2)/6")))
    '-(2*n+1)*binomial(n,2)/2'
    """
    if isinstance(formula, Loop | DivisorLoop):
        ranged = map_parts(replace(formula, body=ZERO), lambda limit: simplified(limit, whole))
        assert isinstance(ranged, Loop | DivisorLoop)
        formula = replace(ranged, body=simplified(formula.body, whole | {formula.index}))
    else:
        formula = map_parts(formula, lambda part: simplified(part, whole))
    match formula:
        case Add(terms):
            return _sum(terms)
        case Multiply() | Negate():
            return _written(monomial_of(formula))
        case Power(base, exponent):
            return _power(base, exponent, whole)
        case Call():
            return _call(formula, whole)
        case Loop():
            return _loop(formula, whole)
        case _:
            return formula


def _written(term: Monomial) -> Formula:
    """The term as in -3*n/(2*(n+1)), or with its fraction in front of a sum, as in (1/2)*Sum_{i=0..n} i."""
    if not term.constant:
        return ZERO
    if term.constant < 0:
        return Negate(_written(Monomial(-term.constant, term.factors)))
    factors = _with_powers(term.factors)
    divisors = [place for place, factor in enumerate(factors) if isinstance(factor, Invert)]
    if factors and isinstance(factors[-1], _RUNNING_ON) and (divisors or term.constant.q != 1):
        return Multiply((_written(Monomial(term.constant, tuple(factors[:-1]))), factors[-1]))
    above, below = Number(int(term.constant.p)), Number(int(term.constant.q))
    if below != ONE and divisors:
        (divisor,) = parts(factors[divisors[0]])
        factors[divisors[0]] = Invert(Multiply((below, *factors_of(divisor))))
    elif below != ONE:
        factors.append(Invert(below))
    if above != ONE or not factors or isinstance(factors[0], Invert):
        factors.insert(0, above)
    return multiplied(factors)


def _with_powers(factors: Sequence[Formula]) -> list[Formula]:
    """The factors, with each one that is repeated above the line written once, as a power."""
    merged: list[Formula] = []
    for place, factor in enumerate(factors):
        if isinstance(factor, Invert):
            merged.append(factor)
        elif factor not in factors[:place]:
            merged.append(power(factor, factors.count(factor)))
    return merged


def _sum(summands: Sequence[Formula]) -> Formula:
    """Like terms are merged where the first of them stood."""
    merged: dict[tuple[Formula, ...], fmpq] = {}
    for constant, factors in _opened(summands):
        merged[factors] = merged.get(factors, fmpq(0)) + constant
    terms = [Monomial(constant, factors) for factors, constant in merged.items() if constant]
    return add(map(_written, _ordered(terms)))


def _opened(summands: Sequence[Formula]) -> Iterator[Monomial]:
    """The terms, without the brackets of a + (b + c), or those of an integer times a linear form."""
    for constant, factors in map(monomial_of, summands):
        match factors:
            case (Add(terms) as inner,) if constant == 1 or (constant.q == 1 and _is_linear(inner)):
                yield from (Monomial(constant * term.constant, term.factors) for term in map(monomial_of, terms))
            case _:
                yield Monomial(constant, factors)


def _ordered(terms: list[Monomial]) -> list[Monomial]:
    """The constant goes first in a series and last elsewhere, but 1 - n, exp(x) - 1 and 1 + Sum_... stay."""
    factors = [factor for term in terms for factor in term.factors]
    if not factors or any(isinstance(factor, _RUNNING_ON) for factor in factors):
        return terms
    is_series = any("x" in free_names(factor) for factor in factors)
    moved = sorted(terms, key=lambda term: bool(term.factors) == is_series)
    return terms if moved[0].constant < 0 < terms[0].constant else moved


def _terms(formula: Formula) -> list[Monomial]:
    return [monomial_of(term) for term in summands_of(formula)]


def _is_linear(formula: Formula) -> bool:
    return all(len(factors) < 2 and all(isinstance(each, Name) for each in factors) for _, factors in _terms(formula))


def _is_whole(formula: Formula, whole: frozenset[str]) -> bool:
    return Bounds.of_integers(whole).is_whole(formula)


def _call(call: Call, whole: frozenset[str]) -> Formula:
    function = function_of(call)
    if function is CHOICE and not free_names(call.arguments[0]):
        with suppress(SeqgridError):
            return call.arguments[1 if evaluate(call.arguments[0], {}, budget=Budget(_FOLDING_STEPS)) else 2]
    if function is None or function.shows_its_arguments:
        return call
    if function.at_integer and _is_whole(call.arguments[0], whole):
        return function.at_integer(call.arguments[0])
    return _folded(call)


def _power(base: Formula, exponent: Formula, whole: frozenset[str]) -> Formula:
    if base == _MINUS_ONE:
        exponent = _without_even_terms(exponent, whole)
    count = constant_of(exponent)
    if count is not None and count.q == 1:
        match base:
            case Negate(size) if count.p % 2:
                return _written(monomial_of(Negate(_power(size, exponent, whole))))
            case Negate(size):
                return _power(size, exponent, whole)
            case Power(inner, Number(times)) if count > 0:
                return _power(inner, number(count * times), whole)
            case _:
                pass
    raised = power(base, exponent)
    return _folded(raised) if isinstance(raised, Power) else raised


def _without_even_terms(exponent: Formula, whole: frozenset[str]) -> Formula:
    """An exponent that gives -1 the same power. An odd constant becomes 1 or -1."""
    kept: list[Monomial] = []
    for term in _terms(exponent):
        if term.constant.q != 1 or not _is_linear(_written(term)) or not _is_whole(multiplied(term.factors), whole):
            kept.append(term)
        elif term.constant.p % 2:
            kept.append(Monomial(term.constant / abs(term.constant), term.factors))
    return add(map(_written, kept))


def _folded(formula: Formula) -> Formula:
    """A power or function of numbers as its value, if that is rational and short."""
    if any(constant_of(part) is None for part in parts(formula)):
        return formula
    try:
        value = evaluate(formula, {}, budget=Budget(_FOLDING_STEPS))
    except SeqgridError:
        return formula
    longest = max([_LONGEST_FOLDED, *(node.value for node in walk(formula) if isinstance(node, Number))])
    return number(value) if max(abs(value.p), value.q) <= longest else formula


def _loop(loop: Loop, whole: frozenset[str]) -> Formula:
    """A sum or product over nothing, over one number, or of terms that change nothing, is written without its sign."""
    neutral = ZERO if loop.operation == "sum" else ONE
    first, last = constant_of(loop.first), constant_of(loop.last)
    if loop.body == neutral:
        return neutral
    if first is None or last is None or first.ceil() < last.floor():
        return loop
    if first.ceil() > last.floor():
        return neutral
    return simplified(substitute(loop.body, {loop.index: number(fmpq(first.ceil()))}), whole)
