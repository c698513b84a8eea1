"""The functions of the notation. All that the project knows of one is in its record, a `Function`.

To add a function, write its record in one of the modules here, and list it in docs/notation.md.
"""

from ..tree import Call, Formula, Power
from . import arithmetic, choices, combinatorial, core_sequences, divisibility, elementary, named_numbers, rounding
from .record import Argument, Function

__all__ = [
    "FUNCTIONS",
    "GREEK_LETTERS",
    "NAMED",
    "Argument",
    "Function",
    "as_power",
    "function_named",
    "function_of",
    "is_transcendental",
]

_MODULES = (combinatorial, divisibility, rounding, elementary, arithmetic, named_numbers, core_sequences, choices)
_RECORDS = [function for module in _MODULES for function in module.RECORDS]
FUNCTIONS = {function.name: function for function in _RECORDS}
"""Each record, under the name that the function has in a tree."""
NAMED = {name: function for name, function in FUNCTIONS.items() if function.domain and name.isidentifier()}
"""The functions that are written as a name with arguments."""
GREEK_LETTERS = ("mu", "omega", "phi", "pi", "sigma", "tau")
"""Each of these also serves as the name of a number, and means something else as a capital."""


def _key(word: str) -> str:
    return word if word.lower() in GREEK_LETTERS else word.lower()


_SPELLINGS = {_key(word): function for function in NAMED.values() for word in (function.name, *function.spellings)}


def function_named(word: str) -> str | None:
    """The one name of the function that is spelled so.

    >>> function_named("Ceil"), function_named("atanh"), function_named("wobble")
    ('ceiling', 'arctanh', None)
    """
    function = _SPELLINGS.get(_key(word))
    return function and function.name


def function_of(formula: Formula) -> Function | None:
    """The record of the function that the node calls, or None for any other node, such as a(n-1)."""
    return FUNCTIONS.get(formula.name) if isinstance(formula, Call) else None


def is_transcendental(name: str) -> bool:
    """Whether it is the name of a function such as exp or arctan."""
    return name in FUNCTIONS and FUNCTIONS[name].is_transcendental


def as_power(formula: Formula) -> Formula:
    """A root as a power, and any other formula as it is."""
    function = function_of(formula)
    if isinstance(formula, Call) and function and function.exponent:
        return Power(formula.arguments[0], function.exponent)
    return formula
