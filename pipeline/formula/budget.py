"""The work that a formula may take. It is counted in steps, so every machine refuses the same input."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeVar

from .. import limits
from ..maths.deadline import check_time
from .errors import TooMuchWork
from .forecast import Forecast
from .tree import Call, Formula, Power, walk

WORD = 64
FIRST_PRECISION = 128
_STEPS_BETWEEN_CLOCKS = 5_000  # about a millisecond
TRIAL_STEPS = limits.TERM_STEPS // 50
"""So much work is done before its pace is taken to say anything of the rest."""
_ONE_STEP_BITS = 511  # up to here, `product_steps` is 1
_FEW_ROUNDS = 16  # so few are over before their pace says anything
_Item = TypeVar("_Item")


def bits_of(digits: int) -> int:
    return digits * 3322 // 1000  # log2(10) is 3.3219...


HELD_BITS = bits_of(limits.HELD_DIGITS)
_TERM_BITS = bits_of(limits.TERM_DIGITS)


class Budget:
    """What one cell may spend: `steps` in all, or None for no end. Spending also keeps any `time_limit` that is set.

    Each term is also held to limits.TERM_STEPS. Work is paid for before it is done. With `all_or_nothing`, the caller
    has no use for a part of the terms that it asks for, so they are refused as soon as it shows that some will be.
    """

    def __init__(self, steps: int | None = limits.CELL_STEPS, *, all_or_nothing: bool = False) -> None:
        self.all_or_nothing = all_or_nothing
        self.steps = steps
        self.spent = 0
        self.precision = FIRST_PRECISION
        """The bits to which irrational numbers are enclosed for now."""
        self._term_began = 0
        self._next_check = 0

    def begin_term(self) -> None:
        self._term_began = self.spent

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self.spent > self._next_check:
            self._check(steps)

    def foresee(self, steps: int) -> None:
        """Refuse at once a term that is known to need this many more steps."""
        if self.spent + steps - self._term_began > limits.TERM_STEPS:
            raise TooMuchWork(
                f"One term takes more than the limit of {limits.TERM_STEPS:,} steps."
                " Ask for an earlier term, or use shorter sums and smaller numbers."
            )
        self.foresee_terms(steps)

    def foresee_terms(self, steps: int) -> None:
        """Refuse at once a run of terms that is known to need this many more steps."""
        if self.steps is not None and self.spent + steps > self.steps:
            raise TooMuchWork(f"The terms take more than the limit of {self.steps:,} steps. Ask for fewer terms.")

    def paced(self, items: Sequence[_Item], steps: int) -> Iterator[_Item]:
        """Pay so many steps for each item. Give up early if, at the pace so far, they would take far too many."""
        if len(items) < _FEW_ROUNDS:
            self.spend(steps * len(items))
            yield from items
            return
        began, forecast = self.spent, Forecast(TRIAL_STEPS)
        for done, item in enumerate(items):
            if done == forecast.due:
                self.foresee(forecast.after(len(items), done, self.spent - began) - (self.spent - began))
            self.spend(steps)
            yield item

    def make_number(self, bits: int, products: int = 1, shorter: int | None = None) -> None:
        """Pay for a number of this size that takes as long as so many multiplications, by a `shorter` one if given."""
        if bits > _TERM_BITS:
            raise _number_too_large()
        self.spend(products if bits <= _ONE_STEP_BITS else products * product_steps(bits, shorter))

    def foresee_number(self, bits: int) -> None:
        """Refuse at once the work that leads to a number of this size."""
        if bits > _TERM_BITS:
            raise _number_too_large()

    def _check(self, steps: int) -> None:
        self.spent -= steps  # work that is refused is not done, and costs nothing
        self.foresee(steps)
        self.spent += steps
        check_time()
        self._next_check = min(self.spent + _STEPS_BETWEEN_CLOCKS, self._term_began + limits.TERM_STEPS)
        if self.steps is not None:
            self._next_check = min(self._next_check, self.steps)


def _number_too_large() -> TooMuchWork:
    return TooMuchWork(
        f"A number in the formula is past the limit of {limits.TERM_DIGITS:,} digits."
        " Ask for an earlier term, or use smaller powers and factorials."
    )


def weight(formula: Formula) -> int:
    """The steps for one evaluation, apart from its loops and its large numbers."""
    return sum(4 if isinstance(node, Call | Power) else 1 for node in walk(formula))


def product_steps(bits: int, shorter: int | None = None) -> int:
    """The steps for a product of this size. The curve roughly follows GMP's time from 10^3 to 10^8 bits."""
    factor_bits = bits if shorter is None else max(shorter, WORD)
    return 1 + (int(bits) * factor_bits.bit_length() ** 3 >> 19)
