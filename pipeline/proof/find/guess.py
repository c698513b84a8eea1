"""A recurrence that fits some terms, with the number of terms that confirm it. It is never more than a conjecture."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import gcd

from flint import fmpq

from ...maths.algebraic import AlgebraicEquation, fit_algebraic
from ...maths.deadline import OutOfTime, time_limit
from ...maths.exact import X
from ...maths.fitted_recurrences import fit_constant, fit_polynomial
from ...maths.operators import Operator, apply
from ...maths.recurrence import LinearRecurrence
from ..results import Result

CONSTANT_TERMS = 2_000  # the search for constant coefficients is quadratic in this, and takes under 0.1 s
_STAGES = (40, 110, 300)  # the other search is cubic in the number of terms, so it tries few terms first
_HIGHEST_ORDER = 30
_EQUATION_SECONDS = 2.0  # only very long terms take more than a tenth of this
_FEWEST_LAST_ZEROS = 6  # to suggest that all later terms are 0


def guess(terms: Sequence[fmpq], offset: int = 0) -> Result:
    """A recurrence with constant coefficients if there is one, and otherwise one of the least order.

    >>> found = guess([fmpq(t) for t in (1, 1, 2, 5, 14, 42, 132, 429)])
    >>> found.status, found.recurrence, found.spare_terms
    ('guessed', LinearRecurrence(coefficients=((1, 1), (2, -4)), start=1), 4)
    """
    terms = [fmpq(term) for term in terms]
    zeros = next((place for place, term in enumerate(terms) if term), None)
    if zeros is None:
        return Result(None, "none", reason="No term differs from 0, so every recurrence fits and none is confirmed.")
    search = _Search(terms, offset, zeros)
    try:
        return search.run()
    except OutOfTime:
        return search.best or Result(None, "none", reason="The search for a guess ran out of time.", timed_out=True)


def guess_equation(series: Sequence[fmpq]) -> AlgebraicEquation | None:
    """A polynomial equation for the series with these first coefficients."""
    with suppress(OutOfTime), time_limit(_EQUATION_SECONDS):
        return fit_algebraic(series, _spare_demanded(len(series)))
    return None


def _spare_demanded(count: int) -> int:
    """More terms allow more tries, and so more accidents."""
    return min(10, 2 + count // 10)


class _Search:
    def __init__(self, terms: list[fmpq], offset: int, zeros: int) -> None:
        self.terms, self.offset, self.zeros = terms, offset, zeros
        self.count = len(terms) - zeros
        self.spare = _spare_demanded(self.count)
        self.best: Result | None = None

    def run(self) -> Result:
        operator = fit_constant(self.terms[self.zeros :][:CONSTANT_TERMS], self.spare)
        if operator and (found := self._confirmed(operator)):
            return found
        for skip, count in self._stages():
            self.best = self._least_order(skip, count, _HIGHEST_ORDER)
            if self.best and self.best.recurrence:
                more = min(self.count - skip, 2 * count, _STAGES[-1])
                if more > count:
                    return self._least_order(skip, more, self.best.recurrence.order - 1) or self.best
                return self.best
        return Result(None, "none", reason=self._searched())

    def _stages(self) -> Iterator[tuple[int, int]]:
        """How many terms to pass over, since the first may be exceptions, and how many to use."""
        for count in _STAGES:
            yield 0, min(count, self.count)
            if count >= self.count:
                break
        for skip in sorted({1, 2, self.count // 4} if self.count < _STAGES[0] else {self.count // 4}):
            if 0 < skip < self.count:
                yield skip, min(self.count - skip, _STAGES[1])

    def _least_order(self, skip: int, count: int, highest: int) -> Result | None:
        first = self.zeros + skip
        for order, degree in self._shapes(count, highest):
            operator = fit_polynomial(self.terms[first : first + count], self.offset + first, order, degree)
            if operator and (found := self._confirmed(operator)):
                return found
        return None

    def _shapes(self, count: int, highest: int) -> list[tuple[int, int]]:
        """Each order, with the highest degree for which so many terms leave enough to spare."""
        shapes = [(order, (count - order - self.spare + 1) // (order + 1) - 1) for order in range(1, highest + 1)]
        return [(order, degree) for order, degree in shapes if degree > 0]

    def _confirmed(self, operator: Operator) -> Result | None:
        """The operator as a guess, if it holds up to the last term and enough terms bear on it."""
        while not operator[0]:
            operator = [c(X + 1) for c in operator[1:]]
        order, stop = len(operator) - 1, self.offset + len(self.terms)
        start = stop
        while start > self.offset + order and not apply(operator, self._term, start - 1):
            start -= 1
        recurrence = LinearRecurrence.of(operator, start)
        shifts = [j for j, c in enumerate(operator) if c]
        if order:
            # An equation among zeros confirms nothing, so its term does not raise the demand either.
            idle = sum(not any(self._term(n - j) for j in shifts) for n in range(start, stop))
            unknowns = (order // gcd(*shifts) + 1) * (recurrence.degree + 1) - 1  # in steps of 2, half as many
            spare, demanded = stop - start - idle - unknowns, _spare_demanded(self.count - idle)
        else:
            # A short run of zeros may be a gap, so they must be twice as many as the terms before them.
            spare = stop - start
            demanded = max(_FEWEST_LAST_ZEROS, self.spare, 2 * (self.count - spare))
        if spare < demanded:
            return None
        reason = f"It fits the {len(self.terms)} terms, with {spare} more than it takes to determine it."
        return Result(recurrence, "guessed", spare, reason)

    def _term(self, n: int) -> fmpq:
        return self.terms[n - self.offset]

    def _searched(self) -> str:
        constant = (min(self.count, CONSTANT_TERMS) - self.spare) // 2
        if constant < 1:
            return (
                f"There are too few terms to confirm any recurrence: it takes {2 + self.spare} after the leading zeros."
            )
        text = f"No recurrence fits the {len(self.terms)} terms with {self.spare} to spare. The search covered"
        text += f" constant coefficients up to order {constant}"
        shapes = self._shapes(min(self.count, _STAGES[-1]), _HIGHEST_ORDER)
        if not shapes:
            return f"{text}."
        samples = sorted({*shapes[:2], shapes[len(shapes) // 3], shapes[-1]})
        bounds = ", ".join(f"degree {degree} at order {order}" for order, degree in samples)
        return f"{text}, and polynomial coefficients up to order {shapes[-1][0]} ({bounds})."
