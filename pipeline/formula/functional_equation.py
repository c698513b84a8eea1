"""The power series for which A(x) = F(A), where iterating the equation fixes it.

A series with an error term stands for all the series that begin so. If F sends all of those to series that begin
in the same way and agree for longer, then it is a contraction on them, and has just one fixed point there. Every
coefficient that leaves this module has passed that test. Newton's method only proposes what to test.
"""

from __future__ import annotations

from contextlib import suppress

from flint import fmpq_poly

from ..maths.gmp import from_flint
from .budget import TRIAL_STEPS, Budget
from .errors import NoValue
from .evaluate import Compiler
from .forecast import Forecast
from .laurent import EXACT, Frame, Imprecise, Series
from .rationals import ONE, ZERO
from .tree import Formula
from .values import Value

_UNFIXED = "iterating the equation does not fix the series"
_MARGINS = (4, 64)  # further coefficients, for those that cancel within F
_SETTLING_ROUNDS = 3


class FunctionalEquation:
    """A(x) = formula, with the coefficients found so far. A `literal` one only iterates, without Newton's method."""

    def __init__(self, formula: Formula, budget: Budget, *, literal: bool = False) -> None:
        self._budget = budget
        self._right_side = Compiler(budget, {"A": self._call}, literal=literal).series(formula, "x")
        self._frame = Frame(1, budget)
        self._argument = Series(self._frame, fmpq_poly())
        self._known: Series | None = None
        self._newton_from = EXACT if literal else 4

    def solution(self, order: int) -> Series:
        """The series to O(x^order) at least."""
        known = self._known or self._start()
        self._frame.hold(order, 0)
        first, began, forecast = known.order, self._budget.spent, Forecast(TRIAL_STEPS)
        while known.order < order:
            better = self._newton(known, order) if known.order >= self._newton_from else None
            better = better or self._improved(known)
            if better is None:
                raise NoValue(_UNFIXED)
            self._known = known = better
            spent = self._budget.spent - began
            self._budget.foresee(forecast.after(order - first, known.order - first, spent) - spent)
        return known

    def _call(self, inner: Value) -> Series:
        return self._argument.at(self._frame.monomial(0, ZERO) + inner)

    def _image(self, series: Series, length: int) -> Series:
        self._frame, self._argument = Frame(length, self._budget), series
        return self._right_side({}, self._frame)

    def _improved(self, series: Series) -> Series | None:
        """F of the series, if it begins in the same way and is known further."""
        for margin in _MARGINS:
            with suppress(Imprecise):
                image = self._image(series, series.order + margin)
                if image.order > series.order:
                    return image if (image - series).poly.is_zero() else None
        return None

    def _start(self) -> Series:
        """The first coefficients. They come from any series at all, or else from iterating on 0 and on 1."""
        frame = Frame(_MARGINS[0], self._budget)
        from_any = self._improved(Series(frame, fmpq_poly(), order=0))
        if from_any:
            return from_any
        starts: list[Series] = []
        for constant in (ZERO, ONE):
            with suppress(NoValue, Imprecise):
                starts += self._starts_from(frame.monomial(0, constant))
        if len({start[0] for start in starts}) != 1:
            raise NoValue(_UNFIXED)
        return starts[0]

    def _starts_from(self, guess: Series) -> list[Series]:
        for _ in range(_SETTLING_ROUNDS):
            image = self._image(guess, _MARGINS[1])
            if image.low < 0 or (image.poly.is_zero() and guess.poly.is_zero()):
                return []  # 0 solves many equations that are meant for another series
            guess = guess.frame.monomial(0, from_flint(image[0]))
            start = self._improved(guess.known_to(1))
            if start:
                return [start]
        return []

    def _newton(self, known: Series, wanted: int) -> Series | None:
        """A + (F(A) - A)/(1 - F'(A)) is right about twice as far as A. F' is taken as a difference quotient."""
        order = known.order
        target = min(2 * order - 2, wanted)
        frame = Frame(target + _MARGINS[0], self._budget)
        guess = known.known_to(EXACT, frame)
        with suppress(NoValue, Imprecise):
            image = self._image(guess, frame.length)
            slope = (self._image(guess + frame.monomial(order), frame.length) - image) * frame.monomial(-order)
            proposal = guess + (image - guess) * (-slope + ONE) ** -ONE
            proposal = proposal.known_to(min(target, proposal.order))
            better = self._improved(proposal) if proposal.order > order else None
            if better and (better - known).poly.is_zero():
                return better
        self._newton_from = 2 * order
        return None
