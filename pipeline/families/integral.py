"""Whether the shape of a definition shows that its terms are integers, so that none has to be computed to see that."""

from ..formula.definition import Definition, Form
from ..formula.tree import Add, Call, Formula, Loop, Multiply, Name, Negate, Number, Power

# At integers, each of these is an integer or has no value. An earlier term a(..) is one by induction.
_WHOLE_FUNCTIONS = {"a", "binomial", "factorial", "Fibonacci", "Lucas", "abs", "gcd", "min", "max"}


def is_evidently_integral(definition: Definition) -> bool:
    """The definition must have its parameters put in. False only means that the shape does not show it.

    >>> from ..formula.reading import read_definition
    >>> [is_evidently_integral(read_definition(f"Sum_{{i={first}..n}} binomial(n,i)*2^i")) for first in (0, -1)]
    [True, False]
    """
    naturals = frozenset({"n"} if definition.offset >= 0 else ())
    formulas = [definition.formula, *(value for _, value in definition.initial)]
    return definition.form is Form.TERM and all(_is_whole(formula, naturals) for formula in formulas)


def _is_whole(formula: Formula, naturals: frozenset[str]) -> bool:
    """Every name is n or an index, and so an integer. `naturals` are those that are never negative."""
    match formula:
        case Number() | Name():
            return True
        case Add(parts) | Multiply(parts):
            return all(_is_whole(part, naturals) for part in parts)
        case Call(name, arguments):
            return name in _WHOLE_FUNCTIONS and all(_is_whole(argument, naturals) for argument in arguments)
        case Negate(operand):
            return _is_whole(operand, naturals)
        case Power(Negate(Number(1)), exponent):
            return _is_whole(exponent, naturals)
        case Power(base, exponent):
            return _is_whole(base, naturals) and _is_natural(exponent, naturals)
        case Loop(_, index, first, _, body):
            return _is_whole(body, naturals | {index} if _is_natural(first, naturals) else naturals - {index})
        case _:
            return False


def _is_natural(formula: Formula, naturals: frozenset[str]) -> bool:
    match formula:
        case Number():
            return True
        case Name(name):
            return name in naturals
        case Add(parts) | Multiply(parts):
            return all(_is_natural(part, naturals) for part in parts)
        case _:
            return False
