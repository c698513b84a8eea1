"""R. J. Mathar's three sums as families."""

from __future__ import annotations

from fractions import Fraction
from typing import ClassVar

from ....db.records import StoredRecurrence
from ... import limits
from ...errors import InputError
from ...formula.definition import Definition
from ...formula.tree import Formula
from ..family import Family
from ..ranges import Value
from .sequence import MatharSequence
from .sizes import ColumnSizes, column_sizes
from .sum import MatharSum, check_size

_DEFINITIONS = {
    "a": "a(n) = Sum_{j=0..n} Sum_{i=0..j} (-1)^(j-i)*binomial(n,j)*binomial(j,i)*binomial(j+k+q*i, j+k)",
    "b": "a(n) = Sum_{i=0..n} (-1)^i*binomial(n,i)*binomial(n+k+q*i, n+k)",
    "c": "a(n) = binomial(k+q*n, k)",
}
_SINGLE_SUM_OF_A = "a(n) = Sum_{i=0..n} (-1)^(n-i)*binomial(n,i)*binomial(k+(q+1)*i, k+n)"
_ROOTS = {"a": "q+1", "b": "-q", "c": "1"}
_PAPER = (
    'R. J. Mathar, <a href="/A361608/a361608.pdf">'
    "On an Alternating Double Sum of a Triple Product of Aerated Binomial Coefficients</a>."
)


class MatharFamily(Family):
    is_stored: ClassVar[bool] = False
    is_solved: ClassVar[bool] = True
    has_known_costs: ClassVar[bool] = True
    takes_any_value: ClassVar[bool] = False

    @property
    def parameters(self) -> tuple[str, ...]:
        return "k", "q"

    def sequence_at(self, k: Value | None, q: Fraction | None, stored: StoredRecurrence | None) -> MatharSequence:
        return MatharSequence(MatharSum(self.name, int(k or 0), q or Fraction(0)))

    def check(self, k: Value | None, q: Fraction | None) -> None:
        if k is None or q is None or k.denominator != 1:
            raise InputError(f"The family {self} needs q, and a whole number as k.")
        check_size(int(k), q)

    def check_array(self, k: Value | None, q: Fraction | None) -> None:
        if k is not None:
            limits.require("The fixed k of an array", int(k), limits.ARRAY_K)
        if q is not None and q.denominator != 1:
            raise InputError(f"The q of an array must be a whole number, not {q}.")
        if q == 0:
            raise InputError("At q = 0 all rows are the same. An array needs q >= 1.")

    def may_have_fractions(self, q: Fraction | None) -> bool:
        return q is not None and q.denominator != 1

    @property
    def remarks(self) -> list[str]:
        """There are none, since the citation is markup for an entry."""
        return []

    def sizes(self, q: Fraction | None) -> ColumnSizes:
        return column_sizes(self.name, q or Fraction(0))

    @property
    def further_definitions(self) -> dict[str, Definition]:
        return {"Single sum": Family(self.name, _SINGLE_SUM_OF_A).definition} if self.name == "a" else {}

    @property
    def root(self) -> Formula:
        from ...formula.parse import parse

        return parse(_ROOTS[self.name])


FAMILIES = tuple(MatharFamily(name, text, citation=_PAPER) for name, text in _DEFINITIONS.items())
