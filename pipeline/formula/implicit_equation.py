"""The power series with a given constant term for which E(A) = 0.

With the coefficients before x^n known, and any after it, the first coefficient of E that depends on that of x^n must
be linear in it, and so fixes it. Where E takes A only at x, and E'(A) has a constant term, Hensel's lemma says more:
a series for which E is O(x^n) is A + O(x^n). Newton's method then proposes what to hold to that test.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from ..maths.gmp import Number, from_flint, mpz
from .algebra import minus
from .budget import TRIAL_STEPS, Budget, weight
from .errors import NoValue
from .forecast import Forecast
from .irrationals import decided
from .laurent import EXACT, Frame, Imprecise, Series
from .rationals import ONE, ZERO
from .tree import Coefficient, Formula, Itself, Name, Solution, Transform, free_names, walk
from .values import Compiled, Scope, Value, rational

_MARGINS = (4, 64)  # further coefficients, for those that cancel within E
_NEWTON_FROM = 4
_THIRD_VALUE = mpz(1_000_003)  # beside 0 and 1, at which a dependence is seen to be linear


def key_of(name: str) -> str:
    """Under this key, which is no name, a scope holds the series for which an equation is being solved."""
    return f"{name}()"


def taken_at(series: Series, argument: Value) -> Series:
    return series.at(argument if isinstance(argument, Series) else series.frame.monomial(0, ZERO) + argument)


def is_pointwise(solution: Solution) -> bool:
    """Whether its equation takes the series only at x, and never its derivative, its integral or a coefficient."""
    itself = Itself(solution.name, Name("x"))
    for node in walk(minus(solution.left, solution.right)):
        if isinstance(node, Itself) and node.name == solution.name and node != itself:
            return False
        if isinstance(node, Transform | Coefficient) and itself in walk(node):
            return False
    return True


class SolvedSeries:
    """The value of a `Solution`. It keeps the coefficients that it has found for as long as its other names stay."""

    def __init__(
        self, node: Solution, compiler: Callable[[Formula], Compiled], budget: Budget, *, literal: bool
    ) -> None:
        if node.start is None:
            raise NoValue(f"{node.name}(0) is not given")
        difference = minus(node.left, node.right)
        self._difference, self._start, self._argument = map(compiler, (difference, node.start, node.argument))
        self._name, self._budget, self._steps = node.name, budget, weight(difference)
        self._names = sorted((free_names(difference) | free_names(node.start)) - {"x"})
        self._uses_newton = is_pointwise(node) and not literal
        self._scope: Scope = {}
        self._known: Series | None = None

    def __call__(self, scope: Scope) -> Series:
        argument, own = self._argument(scope), {name: scope[name] for name in self._names if name in scope}
        if not isinstance(argument, Series):
            raise NoValue(f"the series {self._name} is taken at a number")
        if any(isinstance(value, Series) for value in own.values()):
            raise NoValue("a series in two variables cannot be expanded")
        if self._known is None or own != self._scope:
            start = rational(self._start(own), f"{self._name}(0)")
            self._scope, self._known = own, argument.frame.monomial(0, start).known_to(1)
        self._known = self._solution(self._known, 1 + argument.frame.length // max(argument.low, 1))
        return self._known.at(argument)

    def _solution(self, known: Series, order: int) -> Series:
        known.frame.hold(order, 0)
        first, began, forecast = known.order, self._budget.spent, Forecast(TRIAL_STEPS)
        while known.order < order:
            better = self._newton(known, order) if self._uses_newton and known.order >= _NEWTON_FROM else None
            known = better or self._one_further(known)
            spent = self._budget.spent - began
            self._budget.foresee(forecast.after(order - first, known.order - first, spent) - spent)
        return known

    def _residual(self, series: Series) -> Series:
        """E of the series, in its frame."""
        self._budget.spend(self._steps)
        scope = {**self._scope, "x": series.frame.monomial(1), key_of(self._name): series}
        return series.frame.monomial(0, ZERO) + decided(self._budget, lambda: self._difference(scope))

    def _one_further(self, known: Series) -> Series:
        order = known.order
        for margin in _MARGINS:
            exact = known.known_to(EXACT, Frame(order + margin, self._budget))
            with suppress(Imprecise):
                at_zero, at_one, at_third = (self._residual(_with(exact, order, c)) for c in (ZERO, ONE, _THIRD_VALUE))
                slope = at_one - at_zero
                if at_zero.low < slope.low and not at_zero.poly.is_zero():
                    raise NoValue(f"no power series with this {self._name}(0) satisfies the equation")
                if not slope.poly.is_zero() and (at_third - at_zero - slope * _THIRD_VALUE).low > slope.low:
                    return _with(exact, order, from_flint(-at_zero[slope.low] / slope[slope.low]))
        raise NoValue(f"the equation does not fix the coefficient of x^{order} in {self._name}(x)")

    def _newton(self, known: Series, wanted: int) -> Series | None:
        """A - E(A)/E'(A) is right about twice as far as A. E' is taken as a difference quotient."""
        order = known.order
        target = min(2 * order - 2, wanted)
        frame = Frame(target + _MARGINS[0], self._budget)
        guess = known.known_to(EXACT, frame)
        with suppress(NoValue, Imprecise):
            residual = self._residual(guess)
            slope = (self._residual(guess + frame.monomial(order)) - residual) * frame.monomial(-order)
            proposal = (guess - residual * slope**-ONE).known_to(target)
            if slope.low == 0 and residual.low >= order and self._residual(proposal).low >= target:
                return proposal
        self._uses_newton = False
        return None


def _with(exact: Series, place: int, coefficient: Number) -> Series:
    """A polynomial with one more coefficient, and nothing known after it."""
    return (exact + exact.frame.monomial(place, coefficient)).known_to(place + 1)
