"""What defines a sequence: a formula, what kind of formula it is, and where the sequence starts."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from string import ascii_lowercase
from typing import Self

from .tree import Formula, calls, free_names, substitute


class Form(StrEnum):
    """What a formula stands for. Ask it for the property that you need: it may be neither in n nor a series."""

    TERM = "term"
    """a(n) = formula, a formula in n that may call a() at lower indices."""
    GF = "g.f."
    """a(n) is the coefficient of x^n in the formula."""
    EGF = "e.g.f."
    """a(n) is n! times the coefficient of x^n in the formula."""
    ELEMENT = "element"
    """T(n,k) = formula. This form and those below are in table_definition.py."""
    TABLE_GF = "g.f. in x and y"
    TABLE_EGF = "e.g.f. in x and y"
    RIORDAN = "Riordan array"
    EXPONENTIAL_RIORDAN = "exponential Riordan array"
    DERIVED = "derived"
    """a(n) = formula, a formula in n that calls the elements of a table."""

    @property
    def is_in_n(self) -> bool:
        """Whether the formula gives term n."""
        return self is Form.TERM

    @property
    def is_series(self) -> bool:
        """Whether the formula is a series in x, whose coefficients give the terms."""
        return self.is_ordinary or self.is_exponential

    @property
    def is_ordinary(self) -> bool:
        """Whether the terms are the coefficients of a series as they stand."""
        return self is Form.GF

    @property
    def is_exponential(self) -> bool:
        """Whether the terms are n! times the coefficients of a series."""
        return self is Form.EGF

    @property
    def is_table(self) -> bool:
        """Whether the terms are the elements of a triangle or a square array."""
        return self.symbol == "T"

    @property
    def variables(self) -> tuple[str, ...]:
        """The names that the formula is a function of, apart from the parameters."""
        return _LEFT_SIDES[self][1]

    @property
    def parameter_letters(self) -> frozenset[str]:
        """The letters that may be parameters. Beside x, a y or a z would be taken for a second variable."""
        reserved = "enxyz" if "x" in self.variables else "enx"
        return frozenset(ascii_lowercase).difference(reserved, self.variables)

    @property
    def symbol(self) -> str:
        """The name by which the formula calls what it defines: the a of a(n-1), or the A of A(x)."""
        return _LEFT_SIDES[self][0]

    @property
    def heading(self) -> str:
        """How the OEIS announces a series: "G.f." or "E.g.f."."""
        return self.value.capitalize()


_LEFT_SIDES = {
    **dict.fromkeys((Form.TERM, Form.DERIVED), ("a", ("n",))),
    **dict.fromkeys((Form.GF, Form.EGF), ("A", ("x",))),
    Form.ELEMENT: ("T", ("n", "k")),
    **dict.fromkeys((Form.TABLE_GF, Form.TABLE_EGF), ("T", ("x", "y"))),
    **dict.fromkeys((Form.RIORDAN, Form.EXPONENTIAL_RIORDAN), ("T", ("x",))),
}


@dataclass(frozen=True)
class Definition:
    """A g.f. or e.g.f. whose formula calls A() is the series for which A(x) = formula."""

    form: Form
    formula: Formula
    offset: int = 0
    initial: tuple[tuple[int, Formula], ...] = ()
    """Terms that are given outright, by ascending index. The formula gives all the others."""

    @property
    def formulas(self) -> list[Formula]:
        """All the formulas that it is made of."""
        return [self.formula, *(value for _, value in self.initial)]

    @property
    def parameters(self) -> tuple[str, ...]:
        """Its free letters, in alphabetical order."""
        used = set[str]().union(*map(free_names, self.formulas))
        return tuple(sorted(used & self.form.parameter_letters))

    @property
    def is_implicit(self) -> bool:
        """Whether it is a recurrence or a functional equation."""
        return bool(calls(self.formula, self.form.symbol))

    @property
    def symbol(self) -> str:
        """The letter with which it is written."""
        return self.form.symbol

    @property
    def is_one_formula(self) -> bool:
        """Whether the formula gives every term by itself."""
        return not self.is_implicit and not self.initial

    def has_shape_of(self, other: Definition) -> bool:
        """Whether both are plain sequences, or tables that are laid out alike."""
        return not other.form.is_table

    @property
    def is_recurrence(self) -> bool:
        return self.form.is_in_n and self.is_implicit

    @property
    def is_functional_equation(self) -> bool:
        return self.form.is_series and self.is_implicit

    @property
    def is_explicit_term(self) -> bool:
        """Whether it gives term n by itself, without the terms before it."""
        return self.form.is_in_n and not self.is_implicit

    @property
    def first_index(self) -> int:
        """The offset, or the index of an initial value before it."""
        return min([self.offset, *(n for n, _ in self.initial)])

    def changed(self, change: Callable[[Formula], Formula]) -> Self:
        """The definition with `change` applied to its formula and to its initial values."""
        initial = tuple((n, change(value)) for n, value in self.initial)
        return replace(self, formula=change(self.formula), initial=initial)

    def at(self, values: Mapping[str, Formula]) -> Self:
        """The definition with the parameters put in, and nothing simplified."""
        return self.changed(lambda formula: substitute(formula, values))
