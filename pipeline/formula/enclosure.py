"""The real value of a formula as a ball, even where that value has more digits than could ever be written down."""

from collections.abc import Callable, Mapping
from math import prod

from flint import arb

from .tree import Add, Call, Formula, Invert, Multiply, Name, Negate, Number, Power


def _factorial(x: arb) -> arb:
    return (x + 1).gamma()


def _binomial(top: arb, bottom: arb) -> arb:
    return _factorial(top) / _factorial(bottom) / _factorial(top - bottom)


_ELEMENTARY = ("sqrt", "exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "floor")
_FUNCTIONS: dict[tuple[str, int], Callable[..., arb]] = {
    **{(name, 1): getattr(arb, name) for name in _ELEMENTARY},
    **{(f"arc{name}", 1): getattr(arb, f"a{name}") for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    ("ceiling", 1): arb.ceil,
    ("factorial", 1): _factorial,
    ("gamma", 1): arb.gamma,
    ("zeta", 1): arb.zeta,
    ("lambertw", 1): arb.lambertw,
    ("binomial", 2): _binomial,
}
_CONSTANTS: dict[str, Callable[[], arb]] = {"Pi": arb.pi, "pi": arb.pi, "e": arb.const_e}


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
        case Name(name) | Call(name, ()) if name in _CONSTANTS:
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
        case Call(name, arguments) if (name.lower(), len(arguments)) in _FUNCTIONS:
            return _FUNCTIONS[name.lower(), len(arguments)](*(enclosure(each, values) for each in arguments))
        case _:
            return arb.nan()
