"""A formula as a tree. Every text form is printed from it, and every value is computed from it.

The tree keeps the shape in which the formula was written, so that printing and parsing give it back:
`a - b/c` is `Add(a, Negate(Multiply(b, Invert(c))))`, and `(a*b)*c` has a `Multiply` inside a `Multiply`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

Operation = Literal["sum", "product"]


@dataclass(frozen=True, slots=True)
class Number:
    """A whole number from 0. A negative number is a `Negate`, and a fraction is a `Multiply`."""

    value: int


@dataclass(frozen=True, slots=True)
class Name:
    name: str


@dataclass(frozen=True, slots=True)
class Infinity:
    """It stands only as the last index of a `Loop`, and then perhaps also, with a minus sign, as the first."""


@dataclass(frozen=True, slots=True)
class Add:
    """Two or more terms."""

    terms: tuple[Formula, ...]


@dataclass(frozen=True, slots=True)
class Negate:
    operand: Formula


@dataclass(frozen=True, slots=True)
class Multiply:
    """Two or more factors."""

    factors: tuple[Formula, ...]


@dataclass(frozen=True, slots=True)
class Invert:
    """A divisor. It stands only among the factors of a `Multiply`, and never first."""

    operand: Formula


@dataclass(frozen=True, slots=True)
class Power:
    base: Formula
    exponent: Formula


@dataclass(frozen=True, slots=True)
class Call:
    """A function under its one name, such as `binomial` or `factorial`, or a sequence or series: a(n-1), A(x)."""

    name: str
    arguments: tuple[Formula, ...]


@dataclass(frozen=True, slots=True)
class Loop:
    """The sum or product of `body` over the integers `index` with first <= index <= last."""

    operation: Operation
    index: str
    first: Formula
    last: Formula
    body: Formula


@dataclass(frozen=True, slots=True)
class DivisorLoop:
    """The sum or product of `body` over the positive divisors `index` of `number`."""

    operation: Operation
    index: str
    number: Formula
    body: Formula


@dataclass(frozen=True, slots=True)
class Coefficient:
    """The coefficient of variable^exponent in the series `body`."""

    variable: str
    exponent: Formula
    body: Formula


@dataclass(frozen=True, slots=True)
class Hypergeom:
    upper: tuple[Formula, ...]
    lower: tuple[Formula, ...]
    argument: Formula


@dataclass(frozen=True, slots=True)
class Transform:
    """The derivative of the series `body`, its integral from 0, or its inverse under composition."""

    kind: Literal["derivative", "integral", "reversion"]
    body: Formula
    variable: Formula


@dataclass(frozen=True, slots=True)
class Solution:
    """The power series with the constant term `start` for which left = right, taken at `argument`.

    The two sides have an x of their own, and call the series as `Itself`. Only while a sentence is being read may
    `start` be None.
    """

    name: str
    left: Formula
    right: Formula
    start: Formula | None
    argument: Formula


@dataclass(frozen=True, slots=True)
class Itself:
    """The series of the `Solution` with this name, within its own equation."""

    name: str
    argument: Formula


_Arithmetic = Number | Name | Infinity | Add | Negate | Multiply | Invert | Power | Call
Formula = _Arithmetic | Loop | DivisorLoop | Coefficient | Hypergeom | Transform | Solution | Itself


def map_parts(formula: Formula, change: Callable[[Formula], Formula]) -> Formula:
    """The same node, with `change` applied to each of its direct parts."""
    match formula:
        case Number() | Name() | Infinity():
            return formula
        case Add(terms):
            return Add(tuple(map(change, terms)))
        case Negate(operand):
            return Negate(change(operand))
        case Multiply(factors):
            return Multiply(tuple(map(change, factors)))
        case Invert(operand):
            return Invert(change(operand))
        case Power(base, exponent):
            return Power(change(base), change(exponent))
        case Call(name, arguments):
            return Call(name, tuple(map(change, arguments)))
        case Loop(operation, index, first, last, body):
            return Loop(operation, index, change(first), change(last), change(body))
        case DivisorLoop(operation, index, number, body):
            return DivisorLoop(operation, index, change(number), change(body))
        case Coefficient(variable, exponent, body):
            return Coefficient(variable, change(exponent), change(body))
        case Hypergeom(upper, lower, argument):
            return Hypergeom(tuple(map(change, upper)), tuple(map(change, lower)), change(argument))
        case Transform(kind, body, variable):
            return Transform(kind, change(body), change(variable))
        case Solution(name, left, right, start, argument):
            return Solution(name, change(left), change(right), start and change(start), change(argument))
        case Itself(name, argument):
            return Itself(name, change(argument))


def parts(formula: Formula) -> list[Formula]:
    """The direct parts of a node. The body of one that binds a name comes last."""
    found: list[Formula] = []

    def note(part: Formula) -> Formula:
        found.append(part)
        return part

    map_parts(formula, note)
    return found


def walk(formula: Formula) -> Iterator[Formula]:
    """The node and all the nodes below it."""
    yield formula
    for part in parts(formula):
        yield from walk(part)


def bound_name(formula: Formula) -> str | None:
    """The name that the node binds within its body."""
    match formula:
        case Loop(index=name) | DivisorLoop(index=name) | Coefficient(variable=name):
            return name
        case _:
            return None


def free_names(formula: Formula) -> set[str]:
    """The names that the formula uses and does not bind itself.

    >>> sorted(free_names(Loop("sum", "k", Number(0), Name("n"), Power(Name("q"), Name("k")))))
    ['n', 'q']
    """
    if isinstance(formula, Name):
        return {formula.name}
    names = [free_names(part) for part in parts(formula)]
    if bound := bound_name(formula):
        names[-1].discard(bound)
    if isinstance(formula, Solution):
        names[:2] = [side - {"x"} for side in names[:2]]
    return set[str]().union(*names)


def calls(formula: Formula, name: str) -> list[Call]:
    return [node for node in walk(formula) if isinstance(node, Call) and node.name == name]


def map_calls(formula: Formula, name: str, change: Callable[[tuple[Formula, ...]], Formula]) -> Formula:
    """The formula with each call of `name` replaced by what `change` makes of its arguments, innermost first."""
    formula = map_parts(formula, lambda part: map_calls(part, name, change))
    return change(formula.arguments) if isinstance(formula, Call) and formula.name == name else formula


def substitute(formula: Formula, values: Mapping[str, Formula]) -> Formula:
    """Put formulas in place of free names. An index that would capture a name of theirs is renamed.

    >>> substitute(Loop("sum", "k", Number(0), Name("k"), Name("k")), {"k": Number(3)})
    Loop(operation='sum', index='k', first=Number(value=0), last=Number(value=3), body=Name(name='k'))
    """
    match formula:
        case Name(name):
            return values.get(name, formula)
        case Loop(operation, index, first, last, body):
            index, body = _substitute_in_body(index, body, values)
            return Loop(operation, index, substitute(first, values), substitute(last, values), body)
        case DivisorLoop(operation, index, number, body):
            index, body = _substitute_in_body(index, body, values)
            return DivisorLoop(operation, index, substitute(number, values), body)
        case Coefficient(variable, exponent, body):
            variable, body = _substitute_in_body(variable, body, values)
            return Coefficient(variable, substitute(exponent, values), body)
        case Solution(argument=argument):
            others = {name: value for name, value in values.items() if name != "x"}
            changed = map_parts(formula, lambda part: substitute(part, others))
            return replace(changed, argument=substitute(argument, values))
        case _:
            return map_parts(formula, lambda part: substitute(part, values))


def _substitute_in_body(index: str, body: Formula, values: Mapping[str, Formula]) -> tuple[str, Formula]:
    used = free_names(body)
    inner = {name: value for name, value in values.items() if name != index and name in used}
    arriving = set[str]().union(*map(free_names, inner.values()))
    if index in arriving:
        taken = used | arriving | {bound_name(node) for node in walk(body)}
        candidates = [*"ijmlrstuvw", *(f"{index}{number}" for number in range(len(taken) + 1))]
        fresh = next(name for name in candidates if name not in taken)
        return fresh, substitute(body, {**inner, index: Name(fresh)})
    return index, substitute(body, inner)
