"""One half of a rational cell: its numerators or its denominators, each an entry with the keyword `frac`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

from flint import fmpq

from ..errors import InputError
from ..formula.budget import Budget
from .cell import Cell, Label

_DIGITS_PER_STEP = 2

Part = Literal["num", "den"]


@dataclass(frozen=True)
class Half(Label):
    part: Part = field(kw_only=True)

    kind = "half"

    @staticmethod
    def of(cell: Cell, part: Part) -> Half:
        """A cell that has only integers is refused."""
        if not cell.has_fractions:
            cell.first_terms(1)  # if it has no value, that is the cause to name
            raise InputError(f"The terms of {cell} are integers, so it has no :num and :den.")
        return Half(cell.family, cell.k, cell.q, stored=cell.stored, part=part)

    def __str__(self) -> str:
        return f"{self.cell}:{self.part}"

    @property
    def noun(self) -> str:
        return "numerator" if self.part == "num" else "denominator"

    @property
    def cell(self) -> Cell:
        return Cell(self.family, self.k, self.q, stored=self.stored)

    @property
    def partner(self) -> Half:
        return replace(self, part="den" if self.part == "num" else "num")

    def from_cell_term(self, term: str) -> str:
        numerator, _, denominator = term.partition("/")
        return numerator if self.part == "num" else denominator or "1"

    def decimal_terms(
        self, start: int | None = None, until: int | None = None, budget: Budget | None = None
    ) -> Iterator[str]:
        for term in self.cell.decimal_terms(start, until, budget):
            if budget and not self.family.has_known_costs:  # the other half may be far longer, and is written out too
                budget.begin_term()
                budget.spend(len(term) // _DIGITS_PER_STEP)
            yield self.from_cell_term(term)

    def term(self, n: int) -> fmpq:
        fraction = self.cell.term(n)
        return fmpq(fraction.p if self.part == "num" else fraction.q)

    def residue(self, n: int, modulus: int) -> int:
        numerator, denominator = self.cell.sequence.fraction_mod(n, modulus)
        return numerator if self.part == "num" else denominator


def halves(cell: Cell) -> list[Label]:
    """The numerators and the denominators."""
    return [Half.of(cell, "num"), Half.of(cell, "den")]
