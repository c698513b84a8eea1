"""A statement about a sequence, which can be printed as OEIS text or typeset."""

from __future__ import annotations

from dataclasses import dataclass

from flint import fmpq, fmpq_poly

from ...errors import SeqgridError
from ...formula.algebra import add, call, factored, number, product, scaled, shift_of, shifted
from ...formula.definition import Definition
from ...formula.evaluate import evaluate
from ...formula.printing import (
    TypesetTerms,
    definition_latex,
    definition_latex_terms,
    definition_text,
    latex,
    latex_terms,
    oeis_text,
)
from ...formula.tree import Call, Formula, calls, map_parts
from ...maths.exact import total
from ...maths.recurrence import LinearRecurrence

_TRIAL_INDEX, _TRIAL_BASE = 101, 1_009  # any numbers would do that are not special


@dataclass(frozen=True)
class StatedEquation:
    """The sides are equal formulas. With one side only, it is just that formula."""

    sides: tuple[Formula, ...]
    start: int | None = None
    """The index from which it holds, where that needs saying."""

    @property
    def text(self) -> str:
        return " = ".join(map(oeis_text, self.sides))

    @property
    def latex(self) -> str:
        return " = ".join(map(latex, self.sides))

    @property
    def latex_terms(self) -> TypesetTerms:
        """The same in pieces, between which a line may break."""
        first, *others = self.sides
        return latex_terms(first) + [term for side in others for term in latex_terms(side, "= ")]

    def __str__(self) -> str:
        return self.text if self.start is None else f"{self.text} for n >= {self.start}"


@dataclass(frozen=True)
class StatedDefinition:
    """A whole definition, with any initial values, in place of an equation."""

    definition: Definition
    symbol: str = "a"
    start: None = None

    @property
    def text(self) -> str:
        return definition_text(self.definition, self.symbol)

    @property
    def latex(self) -> str:
        return definition_latex(self.definition, self.symbol)

    @property
    def latex_terms(self) -> TypesetTerms:
        """The same in pieces, between which a line may break."""
        return definition_latex_terms(self.definition, self.symbol)

    def __str__(self) -> str:
        return self.text


Statement = StatedEquation | StatedDefinition


def term_before(symbol: str, steps: int = 0) -> Formula:
    """The term that lies so many steps before term n, such as a(n-2)."""
    return call(symbol, shifted("n", -steps))


def recurrence_equation(recurrence: LinearRecurrence, symbol: str = "a") -> StatedEquation:
    """Write the recurrence with its latest term alone on the left.

    >>> print(recurrence_equation(LinearRecurrence(((0, 0, 1), (-2, 7, -7), (-8, 16, -8)), 2)))
    n^2*a(n) = (7*n^2 - 7*n + 2)*a(n-1) + 8*(n-1)^2*a(n-2) for n >= 2
    """
    leading, *others = map(fmpq_poly, recurrence.polynomials)
    if recurrence.degree == 0:
        steps = [scaled(-c[0] / leading[0], [term_before(symbol, j)]) for j, c in enumerate(others, 1)]
        return StatedEquation((term_before(symbol), add(steps)), recurrence.start)
    right = add(times_term(-c, symbol, j) for j, c in enumerate(others, 1))
    return StatedEquation((times_term(leading, symbol, 0), right), recurrence.start)


def size_of(recurrence: LinearRecurrence) -> str:
    """What stands for a recurrence that is too long to print."""
    return f"order {recurrence.order}" + (f" and degree {recurrence.degree}" if recurrence.degree else "")


def blind_remark(recurrence: LinearRecurrence) -> str:
    """The warning for a recurrence that leaves some terms in its range undetermined."""
    return f"the leading coefficient vanishes at n = {', '.join(map(str, recurrence.blind_indices))}"


def restates(definition: Definition, recurrence: LinearRecurrence) -> bool:
    """Whether the definition is that recurrence, solved for a(n).

    Both are tried at one n, on earlier terms that have no pattern. That is enough to decide on leaving a line out.
    """
    if not definition.is_recurrence:
        return False

    def earlier(steps: int) -> fmpq:
        return fmpq(_TRIAL_BASE) ** steps + steps

    def filled_in(formula: Formula) -> Formula:
        if isinstance(formula, Call) and formula.name == "a" and (shift := shift_of(formula)):
            return number(earlier(-shift))
        return map_parts(formula, filled_in)

    formula = filled_in(definition.formula)
    if calls(formula, "a"):
        return False
    try:
        latest = evaluate(formula, {"n": fmpq(_TRIAL_INDEX)})
    except SeqgridError:
        return False
    leading, *others = (c(_TRIAL_INDEX) for c in recurrence.polynomials)
    return leading * latest + total(c * earlier(j) for j, c in enumerate(others, 1)) == 0


def times_term(coefficient: fmpq_poly, symbol: str, steps: int) -> Formula:
    constant, factors = factored(coefficient, "n")
    return product(fmpq(constant), [*factors, term_before(symbol, steps)])
