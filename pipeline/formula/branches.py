"""Which solution of an equation is meant: the one whose constant term is the only root at x = 0, and a simple one."""

from contextlib import suppress

from flint import fmpq, fmpq_poly

from ..errors import SeqgridError
from .algebra import ZERO, add, minus, number
from .budget import Budget
from .evaluate import Compiler
from .laurent import EXACT, Frame, Imprecise, Series
from .simplify import simplified
from .tree import Formula, Itself, Name, Solution, Transform, free_names, map_parts, substitute

_X = Name("x")
_STEPS = 100_000
_LENGTH = 40  # the roots of a quotient of polynomials are all found up to half this degree


def at_zero(side: Formula) -> Formula:
    """One side of an equation at x = 0. In the result, x stands for the unknown constant term."""

    def replaced(node: Formula) -> Formula:
        match node:
            case Itself():
                return _X
            case Solution(start=start) if start is not None:
                return start
            case Name("x") | Transform("integral" | "reversion"):
                return ZERO
            case Transform():
                return Name("a derivative")
            case _:
                return map_parts(node, replaced)

    return simplified(replaced(side))


def evident_start(solution: Solution) -> Formula | None:
    """The constant term of g, where g = formula and that formula does not depend on g at x = 0."""
    start = at_zero(solution.right)
    is_solved = solution.left == Itself(solution.name, _X)
    return start if is_solved and all(len(name) == 1 and name != "x" for name in free_names(start)) else None


def roots_at_zero(solution: Solution) -> dict[fmpq, fmpq] | None:
    """The rational roots at x = 0, each with the slope there. None if they depend on more than numbers."""
    equation = minus(at_zero(solution.left), at_zero(solution.right))
    if free_names(equation) - {"x"}:
        return None
    candidates = {fmpq(0), fmpq(1)}  # exp, log and the like have rational series nowhere else
    if around_zero := _series(equation, _LENGTH):
        candidates.update(root for root, _ in _numerator(around_zero).roots())
    around = {root: _series(substitute(equation, {"x": add([number(root), _X])}), 4) for root in sorted(candidates)}
    return {root: series[1] for root, series in around.items() if series and series.low >= 1 and series.order > 1}


def _series(formula: Formula, length: int) -> Series | None:
    budget = Budget(_STEPS)
    with suppress(SeqgridError, Imprecise):
        return Compiler(budget).series(formula, "x")({}, Frame(length, budget))
    return None


def _numerator(series: Series) -> fmpq_poly:
    """That of its Pade approximant, by Euclid's algorithm. Each of its roots is tested afterwards."""
    if series.order == EXACT:
        return series.poly
    length = max(series.order - series.low, 1)
    earlier, remainder = fmpq_poly([1]).left_shift(length), series.poly
    while 2 * remainder.degree() >= length:
        earlier, remainder = remainder, earlier % remainder
    return remainder
