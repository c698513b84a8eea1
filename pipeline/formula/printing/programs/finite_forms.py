"""Infinite loops and implicit equations, as the finite loops and the iterations that a program runs."""

from dataclasses import replace

from .... import limits
from ....maths.gmp import from_flint
from ...algebra import add, constant_of, minus, number, plus, product
from ...amounts import at_least, least
from ...bounds import Bounds
from ...branches import evident_start, roots_at_zero
from ...budget import Budget
from ...evaluate import Compiler
from ...implicit_equation import is_pointwise, taken_at
from ...laurent import Frame
from ...simplify import simplified
from ...tail import Tail
from ...tree import Call, Formula, Itself, Loop, Name, Number, Power, Solution, Transform, map_parts, walk
from ...values import Value
from .language import Unsayable
from .plain_forms import X

_LENGTH = 16  # of the series from which the orders of a loop's fixed parts are read
_FEW_TERMS = 40
_TRIED_STARTS = (0, 1, 2, 4, 8, 16, 64, 256)


def finite_loop(loop: Loop, bounds: Bounds, start: Formula, precision: Formula) -> Loop:
    """The loop, with an upper limit that is enough at any precision. `start` is the constant term of A(x).

    That takes a bound on the order of its terms that rises by 1 or more with each index. Where it rises as fast as
    that of x^(2^k), a few terms are enough for the longest series that can be asked for.
    """
    budget, constant, first = Budget(), constant_of(start), bounds.least(loop.first)
    if first is None or constant is None:
        raise Unsayable
    frame = Frame(_LENGTH, budget)
    unknown = frame.monomial(0, from_flint(constant)).known_to(1)

    def call_unknown(argument: Value) -> Value:
        return taken_at(unknown, argument)

    compiler = Compiler(budget, {"A": call_unknown})
    tail = Tail(loop, "x", lambda part: compiler.compile(part)({"x": frame.monomial(1)}), budget)
    lowest = {name: bounds.least(Name(name)) for name in bounds.ranges}
    others = {name: None if value is None else at_least(value) for name, value in lowest.items()}
    for index in (int(first.ceil()) + later for later in _TRIED_STARTS):
        order = tail.order_from(index, others)
        if order and least(order) is not None and order.poly[1] >= 1:
            return replace(loop, last=plus(precision, max(0, index - 1 - int(min(order.poly[0].floor(), 1)))))
    end = tail.negligible_from(int(first.ceil()), limits.TERMS + limits.LOST_ORDERS, others)
    if end - first > _FEW_TERMS:
        raise Unsayable
    return replace(loop, last=number(end - 1))


def iteration(solution: Solution) -> Formula:
    """A formula in A(x) that fixes one more coefficient of the solution in each round."""
    itself, start = Itself(solution.name, X), solution.start
    left, right = (_calling_a(side, solution.name) for side in (solution.left, solution.right))
    if start is None:
        raise Unsayable
    if solution.left == itself and evident_start(solution) == start:
        return right
    has_derivative = any(isinstance(node, Transform) and node.kind == "derivative" for node in walk(right))
    if solution.left == Transform("derivative", itself, X) and not has_derivative:
        return add([start, Transform("integral", right, X)])

    def frozen(node: Formula) -> Formula:
        """A(x^2) has no say in the next coefficient."""
        match node:
            case Itself(solution.name, Power(Name("x"), Number(power))) if power > 1:
                return start
            case _:
                return map_parts(node, frozen)

    plain = replace(solution, left=frozen(solution.left), right=frozen(solution.right))
    roots, root = roots_at_zero(plain) or {}, constant_of(start)
    if root is None or not roots.get(root) or not is_pointwise(plain):
        raise Unsayable
    return simplified(add([Call("A", (X,)), product(-1 / roots[root], [minus(left, right)])]))


def _calling_a(formula: Formula, name: str) -> Formula:
    formula = map_parts(formula, lambda part: _calling_a(part, name))
    return Call("A", (formula.argument,)) if isinstance(formula, Itself) and formula.name == name else formula
