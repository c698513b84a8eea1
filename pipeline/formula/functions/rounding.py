"""The functions that round or compare. They take irrational numbers too."""

from flint import arb

from ..algebra import ONE, TWO, ZERO, above_and_below, add, call, number, over
from ..budget import Budget
from ..templates import Binding, Template
from ..tree import Add, Call, Formula
from ..values import HALF, Value, ceiling, floor, sign
from ..values import add as add_values
from .record import (
    BY_NAME,
    NOWHERE,
    NUMBER,
    Arguments,
    Certainty,
    Dialect,
    Function,
    InLanguages,
    always,
    at_whole_arguments,
    constantly,
    imported,
)


def _floor(_: Budget, value: Value) -> Value:
    return floor(value)


def _below_floor(certain: Certainty, arguments: Arguments) -> list[Formula]:
    (argument,) = arguments
    bounds: list[Formula] = [Add((argument, number(-certain.most_rounded_off(argument))))]
    least = certain.least(argument)
    return bounds if least is None else [*bounds, number(int(least.floor()))]


def _floor_in_integers(dialect: Dialect, rounded: Call) -> Formula | None:
    """The floor of a square root or a quotient of integers, which a language can take without leaving them."""
    match rounded.arguments[0]:
        case Call("sqrt", (square,)) if dialect.bounds.is_whole(square):
            return call("floor root", dialect.value(square))
        case quotient if dialect.bounds.is_at_least(above_and_below(quotient)[1], 0):
            return dialect.whole_quotient("floor quotient", quotient)
        case _:
            return None


_FLOOR = Function(
    name="floor",
    rises_from=0,
    domain=(NUMBER,),
    value=_floor,
    ball=arb.floor,
    is_whole=always,
    below=_below_floor,
    above=lambda _, x: [x[0]],
    at_integer=lambda integer: integer,
    latex=r"\left\lfloor {0} \right\rfloor",
    programs=InLanguages("floor", "Floor", "floor", imported("math", "floor"), "Floor", "floor"),
    adapted=_floor_in_integers,
)


def _ceiling(_: Budget, value: Value) -> Value:
    return ceiling(value)


_CEILING = Function(
    name="ceiling",
    rises_from=0,
    spellings=("ceil",),
    domain=(NUMBER,),
    value=_ceiling,
    ball=arb.ceil,
    is_whole=always,
    below=lambda _, x: [x[0]],
    above=lambda certain, x: [Add((x[0], number(certain.most_rounded_off(x[0]))))],
    at_integer=lambda integer: integer,
    latex=r"\left\lceil {0} \right\rceil",
    programs=InLanguages("ceil", "Ceiling", "ceil", imported("math", "ceil"), "Ceiling", "ceil"),
)


def _round(budget: Budget, value: Value) -> Value:
    return floor(add_values(budget, value, HALF))


_ROUND = Function(
    name="round",
    domain=(NUMBER,),
    value=_round,
    is_whole=always,
    at_integer=lambda integer: integer,
    latex=BY_NAME,
    programs=NOWHERE._replace(pari="round"),  # the others round a half to even, or away from 0
    definition=lambda _, x, __: call("floor", add([x[0], over(ONE, TWO)])),
)


def _abs(_: Budget, value: Value) -> Value:
    return -value if sign(value) < 0 else value


_ABS = Function(
    name="abs",
    domain=(NUMBER,),
    value=_abs,
    of_integers=abs,
    is_whole=at_whole_arguments,
    below=constantly(ZERO),
    latex=r"\left|{0}\right|",
    programs=InLanguages("abs", "Abs", "abs", "abs", "Abs", "abs"),
)


def _sign(_: Budget, value: Value) -> Value:
    return sign(value)


_PYTHON_SIGN = Template("({0:sum} > 0) - ({0:sum} < 0)", Binding.SUM)
_SIGN = Function(
    name="sign",
    spellings=("sgn", "signum"),
    domain=(NUMBER,),
    value=_sign,
    is_whole=always,
    latex=BY_NAME,
    programs=InLanguages("signum", "Sign", "sign", _PYTHON_SIGN, "Sign", "sgn"),
)


def _max(budget: Budget, largest: Value, *others: Value) -> Value:
    for other in others:
        if sign(add_values(budget, other, -largest)) > 0:
            largest = other
    return largest


def _min(budget: Budget, *values: Value) -> Value:
    return -_max(budget, *(-value for value in values))


def _below_min(certain: Certainty, arguments: Arguments) -> list[Formula]:
    return [number(bound) for bound in (0, 1) if all(certain.is_at_least(each, bound) for each in arguments)]


_MAX = Function(
    name="max",
    domain=(NUMBER, NUMBER),
    is_variadic=True,
    value=_max,
    is_whole=at_whole_arguments,
    below=lambda _, x: list(x),
    latex=BY_NAME,
    programs=InLanguages("max", "Max", "max", "max", "Max", "max"),
)
_MIN = Function(
    name="min",
    domain=(NUMBER, NUMBER),
    is_variadic=True,
    value=_min,
    is_whole=at_whole_arguments,
    below=_below_min,
    above=lambda _, x: list(x),
    latex=BY_NAME,
    programs=InLanguages("min", "Min", "min", "min", "Min", "min"),
)

RECORDS = (_FLOOR, _CEILING, _ROUND, _ABS, _SIGN, _MIN, _MAX)
