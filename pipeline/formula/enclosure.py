"""The real value of a formula as a ball, even where that value has more digits than could ever be written down."""

from collections.abc import Callable, Mapping
from math import prod

from flint import arb

from .functions import FUNCTIONS
from .tree import Add, Call, Formula, Invert, Multiply, Name, Negate, Number, Power

# These stand in asymptotic formulas, but in no definition.
_FUNCTIONS: dict[str, Callable[[arb], arb]] = {"gamma": arb.gamma, "zeta": arb.zeta}
_CONSTANTS: dict[str, Callable[[], arb]] = {"pi": arb.pi, "e": arb.const_e}


def enclosure(formula: Formula, values: Mapping[str, arb]) -> arb:
    """At the working precision. The ball is not finite if the formula has no real value, or has a part not known here.

    >>> from .parse import parse
    >>> enclosure(parse("n!*exp(n)/n^(n + 1/2)/sqrt(2*Pi)"), {"n": arb(1000)}).str(5, radius=False)
    '1.0001'
    """
    match formula:
        case Number(value):
            return arb(value)
        case Name(name) if name in values:
            return values[name]
        case Name(name) if name in _CONSTANTS:
            return _CONSTANTS[name]()
        case Add(terms):
            return sum((enclosure(term, values) for term in terms), arb(0))
        case Negate(operand):
            return -enclosure(operand, values)
        case Multiply(factors):  # one division keeps n/3 exact where it is whole, as the exponent of (-8)^(n/3) must be
            above = (enclosure(factor, values) for factor in factors if not isinstance(factor, Invert))
            below = (enclosure(factor.operand, values) for factor in factors if isinstance(factor, Invert))
            return prod(above, start=arb(1)) / prod(below, start=arb(1))
        case Power(base, exponent):
            return enclosure(base, values) ** enclosure(exponent, values)
        case Call(name, arguments):
            return _applied(name, [enclosure(argument, values) for argument in arguments])
        case _:
            return arb.nan()


def _applied(name: str, balls: list[arb]) -> arb:
    function = FUNCTIONS.get(name)
    if function is None:
        return _FUNCTIONS[name.lower()](*balls) if name.lower() in _FUNCTIONS and len(balls) == 1 else arb.nan()
    if function.reciprocal_of:
        return 1 / _applied(function.reciprocal_of, balls)
    if function.factorials:
        return prod((arb.gamma(x + 1) ** exponent for x, exponent in function.factorials(balls)), start=arb(1))
    return function.ball(*balls) if function.ball else arb.nan()
