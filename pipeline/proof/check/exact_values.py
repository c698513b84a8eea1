"""Exact values for the checker: from the definition itself, or from a recurrence that is already proved."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from flint import fmpq

from ...formula.budget import Budget
from ...formula.definition import Definition
from ...formula.errors import NoValue
from ...formula.evaluate import evaluate
from ...formula.terms import literal_terms
from ...formula.tree import Formula, Number, Power
from ...maths.deadline import check_time
from ...maths.exact import total
from ...maths.operators import Operator
from ..results import NotProved

MOST_TERMS = 20_000
"""No argument may need more terms than this, one by one. They are all held in memory."""


def value_of(constant: Formula) -> fmpq:
    """The value of a part of a formula. It raises NoValue only if the whole formula has none on that account.

    An irrational part is no such cause, since the whole may be rational all the same, as Binet's formula is.
    """
    try:
        return evaluate(constant, {}, budget=Budget())
    except NoValue:
        evaluate(Power(constant, Number(0)), {}, budget=Budget())  # this is 1 for any number, rational or not
        raise NotProved("The formula has an irrational number in it.") from None


def defined_terms(definition: Definition, indices: Iterable[int]) -> list[fmpq]:
    return literal_terms(definition, indices, Budget())


def require_within_reach(definition: Definition, n: int) -> None:
    if n - definition.offset > MOST_TERMS:
        raise NotProved(f"The argument needs more than {MOST_TERMS:,} terms to be checked one by one.")


def continued(definition: Definition, operator: Operator, first_terms: list[fmpq]) -> Callable[[int], fmpq]:
    """a(n) for n from the offset, given the first terms and an operator that is proved to hold after them."""
    known, offset = list(first_terms), definition.offset
    earlier = [(j, c) for j, c in enumerate(operator) if j and c]

    def term(n: int) -> fmpq:
        if n < offset:
            raise IndexError(n)
        require_within_reach(definition, n)
        for index in range(offset + len(known), n + 1):
            check_time()
            if leading := operator[0](index):
                known.append(-total(c(index) * known[-j] for j, c in earlier) / leading)
            else:
                known.extend(defined_terms(definition, [index]))
        return known[n - offset]

    return term
