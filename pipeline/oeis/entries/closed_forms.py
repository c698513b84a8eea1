"""The formulas that a sequence has because its g.f. has a single root: root^n times a polynomial in n."""

from functools import cached_property

from flint import fmpq

from ...formula.algebra import ZERO, add, call, factored, number, polynomial, power, product, shifted
from ...formula.tree import Add, Formula, Name, Negate, Power
from ...maths.one_root import OneRoot
from .statements import StatedEquation, times_term

_LONGEST_LAG = 4


class ClosedForms:
    """`first_regular` is the index of the first term that is not just put in front."""

    def __init__(self, sequence: OneRoot, offset: int, first_regular: int) -> None:
        self.sequence, self._offset, self._first_regular = sequence, offset, first_regular

    @cached_property
    def term(self) -> Formula:
        """Term n, from `start` on."""
        sequence = self.sequence
        if not sequence.order:
            return Power(ZERO, Name("n")) if sequence.numerator == (1,) else ZERO
        root, (constant, factors) = sequence.root, factored(sequence.closed_form(), "n")
        # 3^(n-2)*(n-1) reads better than 3^n*(n-1)/9.
        lag = next((j for j in range(self._first_regular + _LONGEST_LAG) if constant * root**j == 1), 0)
        return product(constant * root**lag, [power(number(root), shifted("n", -lag)), *factors])

    @property
    def integer_term(self) -> Formula:
        """Term n with the factor root^n itself, so that a program meets no negative exponent."""
        sequence = self.sequence
        if not sequence.order:
            return self.term
        constant, factors = factored(sequence.closed_form(), "n")
        return product(constant, [power(number(sequence.root), Name("n")), *factors])

    @property
    def start(self) -> int:
        if self.sequence.numerator == (1,):
            return 0
        return max(self.sequence.closed_form_start, self._offset)

    @cached_property
    def egf(self) -> Formula:
        multiplied, added = self.sequence.egf()
        constant, factors = factored(multiplied, "x")
        exponential = call("exp", product(self.sequence.root, [Name("x")]))
        parts = [product(fmpq(constant), [exponential, *factors]), polynomial(added, "x")]
        return add(sorted(parts, key=_begins_with_minus))

    def first_order(self, symbol: str) -> StatedEquation:
        left, right, start = self.sequence.first_order()
        return StatedEquation((times_term(left, symbol, 0), times_term(right, symbol, 1)), max(start, self._offset + 1))


def _begins_with_minus(formula: Formula) -> bool:
    return isinstance(formula.terms[0] if isinstance(formula, Add) else formula, Negate)
