"""A Dirichlet g.f. in zeta functions and powers like 2^s, as an equation between sums over the divisors of n."""

import re
from functools import reduce
from typing import NamedTuple

from flint import fmpq

from ...formula.algebra import ONE, ZERO, call, number, over
from ...formula.errors import NotationError
from ...formula.evaluate import evaluate
from ...formula.functions.choices import choice
from ...formula.parse import parse
from ...formula.sentences.equality import Equality
from ...formula.tree import (
    Add,
    Call,
    DivisorLoop,
    Formula,
    Invert,
    Multiply,
    Name,
    Negate,
    Number,
    Power,
    substitute,
    walk,
)

_HEADING = re.compile(
    r"Dirichlet (?:g\.f\.|generating function|series):? ?(?:Sum_\{n ?>= ?1\} a\(n\)/n\^s = )?", re.IGNORECASE
)
_N = Name("n")
_UNIT = choice(call("=", _N, ONE), ONE, ZERO)
_MOST_NODES = 2_000
_LARGEST = 8  # power of a series, or multiple of s


class _Unread(Exception):
    """The series is of another kind, or too long."""


class _Quotient(NamedTuple):
    """Of two Dirichlet series, each given by its coefficient of 1/n^s."""

    above: Formula
    below: Formula = _UNIT


def dirichlet_equation(text: str) -> Equality | None:
    """The equation that says a(n), convolved with the denominator, is the numerator. None for any other sentence."""
    heading = _HEADING.match(text)
    if not heading:
        return None
    try:
        above, below = _quotient(parse(text[heading.end() :]))
        sides = _convolved(call("a", _N), below), above
    except (NotationError, _Unread):
        return None
    return Equality(sides, sides)


def _quotient(series: Formula) -> _Quotient:
    match series:
        case Number():
            return _Quotient(Multiply((series, _UNIT)))
        case Negate(operand):
            above, below = _quotient(operand)
            return _Quotient(Negate(above), below)
        case Invert(operand):
            return _Quotient(*reversed(_quotient(operand)))
        case Add(terms):
            return reduce(_sum, map(_quotient, terms))
        case Multiply(factors):
            return reduce(_product, map(_quotient, factors))
        case Power(base, Number(count)) if 0 < count <= _LARGEST:
            return reduce(_product, [_quotient(base)] * count)
        case Power(Number(base), exponent) if base > 0:
            slope, constant = _line(exponent)
            term = choice(call("=", _N, Power(Number(base), Number(abs(slope)))), ONE, ZERO)
            scale = Power(Number(base), number(constant))
            if slope > 0:
                return _Quotient(Multiply((scale, _UNIT)), term)
            return _Quotient(Multiply((scale, term)))
        case Call("zeta" | "Zeta", (argument,)) if _line(argument)[0] > 0:
            slope, constant = _line(argument)
            root = call("round", Power(_N, over(ONE, Number(slope))))
            return _Quotient(choice(call("=", Power(root, Number(slope)), _N), Power(root, number(-constant)), ZERO))
        case _:
            raise _Unread


def _line(formula: Formula) -> tuple[int, int]:
    """The integers b and c of b*s + c."""
    is_plain = all(isinstance(node, Add | Multiply | Negate | Number | Name) for node in walk(formula))
    if not (is_plain and [node for node in walk(formula) if isinstance(node, Name)] == [Name("s")]):
        raise _Unread
    constant, at_one = (int(evaluate(formula, {"s": fmpq(s)}).p) for s in (0, 1))
    if abs(at_one - constant) > _LARGEST:
        raise _Unread
    return at_one - constant, constant


def _sum(one: _Quotient, other: _Quotient) -> _Quotient:
    above = Add((_convolved(one.above, other.below), _convolved(other.above, one.below)))
    return _Quotient(above, _convolved(one.below, other.below))


def _product(one: _Quotient, other: _Quotient) -> _Quotient:
    return _Quotient(_convolved(one.above, other.above), _convolved(one.below, other.below))


def _convolved(one: Formula, other: Formula) -> Formula:
    if _UNIT in (one, other):
        return other if one == _UNIT else one
    body = Multiply((substitute(one, {"n": Name("d")}), substitute(other, {"n": over(_N, Name("d"))})))
    if sum(1 for _ in walk(body)) > _MOST_NODES:
        raise _Unread
    return DivisorLoop("sum", "d", _N, body)
