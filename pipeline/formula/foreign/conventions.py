"""Where a definition that was typed for another system may have other terms here than there."""

import re
from collections.abc import Iterator

from ..algebra import ZERO, number
from ..bounds import Bounds
from ..definition import Definition
from ..tree import Add, Call, DivisorLoop, Formula, Loop, Negate, parts

_MAPLE_OR_MATHEMATICA = re.compile(r"Binomial\[|->|\b(?:add|mul|[Ss]um|[Pp]roduct)\([^=]*,\s*\w+\s*=")
_MAPLE_OR_SYMPY_LOOP = re.compile(r"\b(?:[Ss]um|summation|[Pp]roduct)\((?!\s*\w+\s*=).*,\s*(?:\w+\s*=|\(\s*\w+\s*,)")
_BINOMIAL = (
    "Here binomial(t,b) is 0 for every b < 0. Maple and Mathematica differ for b <= t < 0, "
    "where their binomial(-1,-1) is 1. Compare the first terms."
)
_REVERSED = (
    "Here a sum or product is empty if its upper limit is below its lower. Maple's sum and product, and SymPy, "
    "run it backwards, so that k summed from 3 to 0 is -3. Compare the first terms."
)


def is_foreign(typed: str) -> bool:
    """Whether the text looks like that of a system with other conventions."""
    return bool(_MAPLE_OR_MATHEMATICA.search(typed) or _MAPLE_OR_SYMPY_LOOP.search(typed))


def differences(typed: str, definition: Definition) -> list[str]:
    """One is left out if the formula's shape shows that it cannot arise while no parameter is negative."""
    ranges = dict.fromkeys(definition.parameters, (ZERO, None)) | {"n": (number(definition.offset), None)}
    found: dict[str, None] = {}
    for node, bounds in _nodes(definition.formula, Bounds(ranges)):
        match node:
            case Call("binomial", (top, bottom)) if _MAPLE_OR_MATHEMATICA.search(typed):
                is_safe = bounds.is_at_least(top, 0) or bounds.is_at_least(bottom, 0)
                if not (is_safe or bounds.is_positive(_minus(bottom, top))):
                    found[_BINOMIAL] = None
            case Loop(first=first, last=last) if _MAPLE_OR_SYMPY_LOOP.search(typed):
                if not bounds.is_at_least(_minus(last, first), -1):
                    found[_REVERSED] = None
            case _:
                pass
    return list(found)


def _minus(left: Formula, right: Formula) -> Formula:
    return Add((left, Negate(right)))


def _nodes(formula: Formula, bounds: Bounds) -> Iterator[tuple[Formula, Bounds]]:
    """Each node, with what is known of the names there."""
    yield formula, bounds
    inner = bounds.within(formula) if isinstance(formula, Loop | DivisorLoop) else bounds
    for part in parts(formula):
        yield from _nodes(part, inner)
