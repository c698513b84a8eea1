"""How a series begins, and so how many further terms a program must carry through it.

Dividing by x^v + ... costs a truncated series some of its terms. Maple would then give 0 for them without a word.
"""

from dataclasses import dataclass, replace

from flint import fmpq

from .... import limits
from ...algebra import ONE, ZERO, constant_of, number
from ...bounds import Bounds
from ...budget import Budget
from ...evaluate import Compiler
from ...functions import as_power
from ...laurent import expand
from ...simplify import simplified
from ...tree import (
    Call,
    DivisorLoop,
    Formula,
    Hypergeom,
    Invert,
    Loop,
    Multiply,
    Negate,
    Power,
    Solution,
    Transform,
    calls,
    free_names,
    map_parts,
    parts,
)
from .language import Unsayable
from .plain_forms import X, is_series


@dataclass(frozen=True)
class Orders:
    """Each method raises Unsayable where it cannot be certain."""

    bounds: Bounds
    start: Formula = ONE
    """The constant term of A(x), in a functional equation."""

    def within(self, loop: Loop | DivisorLoop) -> "Orders":
        return replace(self, bounds=self.bounds.within(loop))

    def valuation(self, series: Formula) -> int:
        """The least power of x in a series that is not 0."""
        if not is_series(series):
            return 0
        if _is_closed(series):
            return _leading_term(series)[0]
        match series:
            case Negate(operand):
                return self.valuation(operand)
            case Invert(operand):
                return -self.valuation(operand)
            case Multiply(factors):
                return sum(map(self.valuation, factors))
            case Power(base) if self.valuation(base) == 0:
                return 0
            case Loop("product") if self.within(series).valuation(series.body) == 0:
                return 0
            case _ if self.bounds.is_nonzero(self.constant_term(series)):
                return 0
            case _:
                raise Unsayable

    def constant_term(self, series: Formula) -> Formula:
        """The value at x = 0."""
        if not is_series(series):
            return series
        match series:
            case _ if series == X:
                return ZERO
            case Call("A"):
                return self.start
            case Solution(start=start) if start:
                return start
            case Transform("integral" | "reversion"):
                return ZERO
            case Transform():
                raise Unsayable
            case Power(base, exponent) if self.bounds.is_positive(exponent) and self.constant_term(base) == ZERO:
                return ZERO
            case Invert(divisor) if self.valuation(divisor) != 0:
                raise Unsayable
            case Power(base, exponent) if not self.bounds.is_at_least(exponent, 0) and self.valuation(base) != 0:
                raise Unsayable
            case Loop() | DivisorLoop():
                return simplified(replace(series, body=self.within(series).constant_term(series.body)))
            case Hypergeom(argument=argument) if self.constant_term(argument) == ZERO:
                return ONE
            case _:
                return simplified(map_parts(series, self.constant_term))

    def leading_coefficient(self, series: Formula) -> Formula:
        """The first coefficient of a series whose valuation is 0."""
        return number(_leading_term(series)[1]) if _is_closed(series) else self.constant_term(series)

    def loss(self, series: Formula) -> int:
        """An L such that, from x + O(x^N), the series is known to O(x^(N-L)) and has no pole of order past L."""
        if not is_series(series):
            return 0
        series = as_power(series)
        match series:
            case Invert(divisor):
                return self.loss(divisor) + 2 * max(self.valuation(divisor), 0)
            case Multiply(factors):
                return sum(map(self.loss, factors))
            case Power(base, exponent):
                return self._loss_of_power(base, exponent)
            case Transform("derivative", body):
                return self.loss(body) + 1
            case Solution(argument=argument):
                return self.loss(argument)
            case Loop() | DivisorLoop():
                loss = self.within(series).loss(series.body)
                if series.operation == "product" and loss:
                    raise Unsayable
                return loss
            case _:
                return max(map(self.loss, parts(series)), default=0)

    def _loss_of_power(self, base: Formula, exponent: Formula) -> int:
        loss = self.loss(base)
        is_natural = self.bounds.is_whole(exponent) and self.bounds.is_at_least(exponent, 0)
        if (is_natural and not loss) or self.valuation(base) == 0:
            return loss + self.loss(exponent)
        count = constant_of(exponent)
        if count is None or count.q != 1:
            raise Unsayable
        return abs(int(count.p)) * (loss if count > 0 else self.loss(Invert(base)))


def _is_closed(series: Formula) -> bool:
    return free_names(series) <= {"x"} and not calls(series, "A") and not calls(series, "a")


def _leading_term(series: Formula) -> tuple[int, fmpq]:
    """The exponent and the coefficient of the first term, from our own expansion."""
    budget = Budget()
    compute = Compiler(budget).series(series, "x")
    for order in (1, limits.LOST_ORDERS):
        expansion = expand(lambda frame: compute({}, frame), order, budget)
        if not expansion.poly.is_zero():
            return expansion.low, expansion[expansion.low]
    raise Unsayable
