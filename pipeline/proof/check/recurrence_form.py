"""Linear recurrences that are written out: as a definition, or as someone's claim."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq_poly

from ...formula.algebra import call, polynomial
from ...formula.definition import Definition
from ...formula.simplify import simplified
from ...formula.tree import Add, Formula, Multiply, Name, Negate
from ...maths.operators import Operator, compose, trimmed
from ...maths.quotient import N, Quotient, common_bottom, free_of_k
from ..results import Evidence, NotProved
from .derivation import Derivation
from .exact_values import MOST_TERMS
from .formula_parts import rest_and_other_terms
from .hyperterm_reader import HypertermReader
from .lines import Lines, applied, at_n, equation
from .region import FinerClasses, Region, Residue, linear
from .telescoped_sums import argue


class RecurrenceForm(NamedTuple):
    """Where a formula has a value, a polynomial times it is (operator*a)(n + highest) + rest(n).

    It has one for n >= least, wherever the rest has one and the terms a(n + lowest), ..., a(n + highest) exist.
    """

    operator: Operator
    rest: Formula
    lowest: int
    highest: int
    least: int


def recurrence_form(formula: Formula, offset: int) -> RecurrenceForm:
    """Read a formula that is linear in terms a(n+j). The coefficients stay in its own n, not moved by `highest`."""
    rest, terms = rest_and_other_terms(formula)
    residue = Residue(1, 0, offset)
    reader = HypertermReader(Region(residue), {"n": N})
    by_shift: dict[int, Quotient] = {}
    for coefficient, index in terms:
        try:
            form, value = linear(reader.rational(index)), reader.rational(coefficient)
        except (NotProved, FinerClasses):
            raise NotProved("The recurrence is not linear in terms a(n+j) with rational coefficients.") from None
        if form.per_n != 1 or form.constant.q != 1:
            raise NotProved("The recurrence has a term that is not of the form a(n+j).")
        shift = int(form.constant.p)
        by_shift[shift] = by_shift.get(shift, Quotient.constant(0)) + value
    lowest, highest = min(by_shift, default=0), max(by_shift, default=0)
    if highest - lowest > MOST_TERMS:
        raise NotProved(f"The order of the recurrence is past {MOST_TERMS:,}.")
    tops, bottom = common_bottom(list(by_shift.values()))
    operator = [fmpq_poly()] * (highest - lowest + 1)
    for shift, top in zip(by_shift, tops):
        operator[highest - shift] = free_of_k(top)
    rest = Multiply((polynomial(free_of_k(bottom), "n"), rest))
    return RecurrenceForm(trimmed(operator), rest, lowest, highest, residue.least)


def defining_form(definition: Definition) -> RecurrenceForm:
    """The recurrence that is the definition, as formula - a(n)."""
    if not definition.is_recurrence:
        raise NotProved("The definition is not a recurrence.")
    if recurrence_form(definition.formula, definition.offset).highest >= 0:
        raise NotProved("The recurrence needs a term that does not come before the one that it defines.")
    return recurrence_form(Add((definition.formula, Negate(call("a", Name("n"))))), definition.offset)


def check_recurrence(definition: Definition, evidence: Evidence) -> Derivation:
    """The definition says that L*a + g = 0, and an operator that annihilates g makes that homogeneous."""
    form = defining_form(definition)
    past_initial = [n + 1 for n, _ in definition.initial]
    least = max([form.least, definition.offset - form.lowest, *past_initial])
    about_rest = argue(form.rest, least, evidence, "g")
    start = max(about_rest.start, least + len(about_rest.operator) - 1)

    def lines() -> Iterator[str]:
        left = applied([-c for c in form.operator])
        if len(about_rest.operator) == 1:
            yield f"By the definition, {equation(left)} for n >= {start}."
        else:
            yield f"Let {equation(at_n('g'), simplified(form.rest))}."
            yield f"By the definition, {equation(left, at_n('g'))} for n >= {least}."
            yield from about_rest.lines

    return Derivation(compose(about_rest.operator, form.operator), start, Lines(lines))
