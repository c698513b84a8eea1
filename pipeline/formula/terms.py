"""The terms of a definition whose parameters are put in. They come from the definition alone, never from a pattern.

Nothing here looks at the offset but to start there: a formula or a series also gives its values before it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import count

from flint import fmpq, fmpz_poly

from .. import limits
from ..maths.gmp import Number, mpz, to_flint
from .algebra import shift_of
from .budget import HELD_BITS, TRIAL_STEPS, WORD, Budget, weight
from .definition import Definition
from .errors import NoValue, TooMuchWork
from .evaluate import Compiler
from .forecast import Forecast
from .functional_equation import FunctionalEquation
from .functions.combinatorial import FACTORIAL
from .laurent import EXACT, Series, expand
from .rationals import ONE, size, whole
from .table_definition import DerivedDefinition, TableDefinition
from .table_terms import DerivedTerms, TableTerms
from .tree import bound_name, calls, walk
from .values import Value, divide, multiply

FIRST_ORDER = 32  # about a line of data
_LONG_BITS = 2**18  # writing out a longer term takes more time than computing it
_FEW_TERMS = 4  # so few are not worth computing the last of them twice
_ENTRY_BITS = 4 * WORD  # so that short terms count as well


def terms(
    definition: Definition, start: int | None = None, budget: Budget | None = None, last: int | None = None
) -> Iterator[fmpq]:
    """The terms from `start`, or from the offset, without end. An error comes only when its term is asked for.

    The exception is a run that must reach the index `last`, and is foreseen to pass a limit on the way.

    >>> from itertools import islice
    >>> from .sentences.definitions import read_definition
    >>> list(islice(terms(read_definition("G.f.: (1 - sqrt(1 - 4*x))/(2*x)")), 6))
    [1, 1, 2, 5, 14, 42]
    """
    indices = count(definition.offset if start is None else start)
    return map(to_flint, _terms_at(definition, indices, budget or Budget(steps=None), literal=False, last=last))


def decimal_terms(definition: Definition, start: int, budget: Budget, last: int | None = None) -> Iterator[str]:
    """The same terms as text."""
    return map(str, _terms_at(definition, count(start), budget, literal=False, last=last))


def term(definition: Definition, n: int, budget: Budget | None = None) -> fmpq:
    """Term n alone. Only a recurrence computes the terms before it."""
    return to_flint(next(_terms_at(definition, [n], budget or Budget(), literal=False)))


def literal_terms(definition: Definition, indices: Iterable[int], budget: Budget | None = None) -> list[fmpq]:
    """The terms at these indices by the slow route: each summand afresh, and an equation by plain iteration."""
    wanted = list(indices)
    ascending = sorted(set(wanted))
    found = dict(zip(ascending, _terms_at(definition, ascending, budget or Budget(), literal=True), strict=True))
    return [to_flint(found[n]) for n in wanted]


def _terms_at(
    definition: Definition, ascending: Iterable[int], budget: Budget, *, literal: bool, last: int | None = None
) -> Iterator[Number]:
    source = _source(definition, budget, literal=literal)
    for n in ascending:
        try:
            value = source.term(n)
        except NoValue as error:
            raise NoValue(error.cause, n if error.n is None else error.n) from None
        yield value
        if last is not None and n < last:
            source.foresee(last - n, last)


def _source(
    definition: Definition, budget: Budget, *, literal: bool
) -> _Formula | _Coefficients | TableTerms | DerivedTerms:
    if isinstance(definition, TableDefinition):
        return TableTerms(definition, budget, literal=literal)
    if isinstance(definition, DerivedDefinition):
        return DerivedTerms(definition, budget, literal=literal)
    return (_Coefficients if definition.form.is_series else _Formula)(definition, budget, literal=literal)


class _Formula:
    """a(n) = formula. A recurrence is run up to n, and keeps only the terms that it can still ask for."""

    def __init__(self, definition: Definition, budget: Budget, *, literal: bool) -> None:
        compiler = Compiler(budget, {"a": self._earlier}, literal=literal)
        self._budget = budget
        self._formula = compiler.term(definition.formula)
        self._steps = weight(definition.formula)
        self._initial = {n: compiler.term(value) for n, value in definition.initial}
        self._is_recurrence = definition.is_implicit
        self._reach = _reach(definition)
        self._first = self._next = definition.first_index
        self._kept: dict[int, Number] = {}
        self._kept_bits = 0
        self._done = self._spent = self._largest = 0
        self._work, self._size = Forecast(TRIAL_STEPS), Forecast(_LONG_BITS)
        self._has_looked_ahead = False

    def term(self, n: int) -> Number:
        if not self._is_recurrence:
            return self._computed(n)
        if n < self._first:
            raise NoValue(f"the recurrence starts at n = {self._first}")
        self._budget.foresee_terms((n - self._next) * self._steps)
        while self._next <= n:
            try:
                self._keep(self._computed(self._next))
            except NoValue as error:
                raise NoValue(error.cause, self._next) from None
            if self._next <= n:
                self.foresee(n + 1 - self._next, n)
        return self._kept[n]

    def foresee(self, remaining: int, last: int) -> None:
        """Refuse to go on for so many more terms, up to the index `last`, if they will pass a limit."""
        if self._done < self._work.due and self._largest <= _LONG_BITS and not self._is_recurrence:
            return
        budget, rounds = self._budget, self._done + remaining
        if self._done >= self._work.due:
            budget.foresee_terms(self._work.after(rounds, self._done, self._spent) - self._spent)
        is_dear = self._spent > 2 * TRIAL_STEPS or self._largest > _LONG_BITS
        if self._is_recurrence:
            budget.foresee_number(self._size.after(rounds, self._done, self._largest))
        elif is_dear and remaining > _FEW_TERMS and not self._has_looked_ahead:
            self._has_looked_ahead = True
            with suppress(NoValue):  # an earlier term may have none either, and is the one to name
                self._initial.get(last, self._formula)({"n": mpz(last)})

    def _keep(self, value: Number) -> None:
        self._kept[self._next] = value
        self._kept_bits += size(value) + _ENTRY_BITS
        if self._reach is not None and self._next - self._reach in self._kept:
            self._kept_bits -= size(self._kept.pop(self._next - self._reach)) + _ENTRY_BITS
        self._next += 1
        if self._kept_bits > HELD_BITS:
            raise TooMuchWork(
                f"The terms that the recurrence needs are past the limit of {limits.HELD_DIGITS:,} digits."
                " Ask for fewer terms."
            )

    def _computed(self, n: int) -> Number:
        before = self._budget.spent  # the rows of an array share one budget
        value = self._initial.get(n, self._formula)({"n": mpz(n)})
        self._done += 1
        self._spent += self._budget.spent - before
        if size(value) > self._largest:
            self._largest = max(self._largest, value.numerator.bit_length(), value.denominator.bit_length())
        return value

    def _earlier(self, index: Value) -> Number:
        n = whole(index, "an index of a")
        if n in self._kept:
            self._budget.make_number(size(self._kept[n]), 1, WORD)
            return self._kept[n]
        if n < self._first:
            raise NoValue("it needs a term before the first one")
        raise NoValue("it needs a term that does not come before it")


def _reach(definition: Definition) -> int | None:
    """How far back a recurrence looks, or None if that has no plain bound."""
    shifts = [shift_of(call) for call in calls(definition.formula, "a")]
    if None in shifts or any(bound_name(node) == "n" for node in walk(definition.formula)):
        return None
    return max([1, *(-shift for shift in shifts if shift)])


class _Coefficients:
    """A g.f. or e.g.f. Whenever its series runs out, it is expanded twice as far."""

    def __init__(self, definition: Definition, budget: Budget, *, literal: bool) -> None:
        self._budget = budget
        self._is_exponential = definition.form.is_exponential
        self._series: Series | None = None
        self._numerators: fmpz_poly | None = None
        self._scaled: tuple[int, Number] | None = None
        self._too_far, self._wanted = EXACT, 0
        self._is_equation, self._work = definition.is_implicit, Forecast(TRIAL_STEPS)
        self._expand: Callable[[int], Series]
        if self._is_equation:
            self._expand = FunctionalEquation(definition.formula, budget, literal=literal).solution
        else:
            series = Compiler(budget, literal=literal).series(definition.formula, "x")
            self._expand = lambda order: expand(lambda frame: series({}, frame), order, budget)

    def term(self, n: int) -> Number:
        if self._series is None or self._series.order <= min(n, EXACT - 1):
            self._series, self._numerators = self._reaching(n), None
        self._budget.begin_term()
        self._budget.spend(1)
        series, place = self._series, n - self._series.low
        if self._numerators is None:
            self._numerators, self._scaled = series.poly.numer(), None
        numerator = mpz(int(self._numerators[place]) if 0 <= place < self._numerators.length() else 0)
        scale = self._scale(series, n)
        top = numerator if scale.numerator == 1 else multiply(self._budget, numerator, scale.numerator)
        return divide(self._budget, top, scale.denominator)  # most terms are whole, and so need no gcd

    def _scale(self, series: Series, n: int) -> Number:
        """1 or n!, over the denominator that the coefficients share."""
        if self._scaled and self._scaled[0] == n - 1 and n:
            scale = self._scaled[1] * n if self._is_exponential else self._scaled[1]
        else:
            top = FACTORIAL.at(self._budget, mpz(n)) if self._is_exponential else ONE
            scale = divide(self._budget, top, mpz(int(series.poly.denom())))
        self._scaled = n, scale
        return scale

    def foresee(self, _remaining: int, last: int) -> None:
        """Refuse to go on up to the index `last`, if that will pass a limit. A formula is expanded in one go."""
        budget = self._budget
        if self._series is None or self._series.order > last:
            return
        if self._is_equation:  # it builds on what it has, so many short steps may get further than one long one
            budget.foresee_terms(self._work.after(last + 1, self._series.order, budget.spent) - budget.spent)
            self._wanted = last + 1
        elif self._wanted <= last:
            self._wanted = last + 1
            budget.begin_term()
            with suppress(NoValue):
                self._series, self._numerators = self._expand(last + 1), None

    def _reaching(self, n: int) -> Series:
        """The series past x^n: well past it, if the limits allow that."""
        order = 2 * self._series.order if self._series else FIRST_ORDER
        if n < self._wanted:
            order = _on_the_way(self._wanted, order)
        order = min(order, (n + self._too_far) // 2)
        if order > n + 1:
            try:
                self._budget.begin_term()
                return self._expand(order)
            except TooMuchWork:
                self._too_far = order
        self._budget.begin_term()
        return self._expand(n + 1)


def _on_the_way(wanted: int, most: int) -> int:
    """The largest order up to about `most` from which doubling ends at the wanted one, and not just short of it."""
    while wanted > max(most, FIRST_ORDER):
        wanted = (wanted + 1) // 2 + 1
    return wanted
