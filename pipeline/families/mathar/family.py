"""R. J. Mathar's three sums as families, with the shortcuts that his paper and docs/mathematics.md give."""

from __future__ import annotations

import csv
from collections.abc import Iterator, Sequence
from fractions import Fraction
from importlib.resources import files
from itertools import islice, repeat
from typing import ClassVar

from flint import fmpq

from ....db.records import StoredGF
from ... import limits
from ...errors import InputError
from ...formula.definition import Definition
from ...formula.parse import parse
from ...formula.reading import read_definition
from ...formula.tree import Formula
from ..cell import Cell
from ..checking import Excerpt, Fault
from ..family import Computed, Family, Published
from ..ranges import Value
from ..shapes import Array, Half, Label
from .cell import MatharCell
from .column import column_numerators, column_terms
from .invariants import check_excerpts
from .recognise import recognise
from .relations import original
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
_PROJECT_EULER = 'Project Euler, <a href="https://projecteuler.net/problem=831">Problem 831. Triple Product</a>.'


class MatharFamily(Family):
    is_stored: ClassVar[bool] = False
    is_solved: ClassVar[bool] = True
    has_known_costs: ClassVar[bool] = True
    takes_any_value: ClassVar[bool] = False

    @property
    def parameters(self) -> tuple[str, ...]:
        return "k", "q"

    def cell(self, k: Value | None = None, q: Fraction | None = None) -> MatharCell:
        self.check(k, q)
        return MatharCell(self, int(k or 0), q)

    def check(self, k: Value | None, q: Fraction | None) -> None:
        if k is None or q is None or k.denominator != 1:
            raise InputError(f"The family {self} needs q, and a whole number as k.")
        check_size(int(k), q)

    def check_array(self, array: Array) -> None:
        array.row(array.offset)
        if array.k is not None:
            limits.require("The fixed k of an array", int(array.k), limits.ARRAY_K)
        if array.q is not None and array.q.denominator != 1:
            raise InputError(f"The q of an array must be a whole number, not {array.q}.")
        if array.q == 0:
            raise InputError("At q = 0 all rows are the same. An array needs q >= 1.")
        if array.is_triangle and array.diagonal is not None and array.diagonal < 1:
            raise InputError("A triangle of numerators needs q >= 1 in every row, as in k+1.")

    def may_have_fractions(self, q: Fraction | None) -> bool:
        return q is not None and q.denominator != 1

    @property
    def remarks(self) -> list[str]:
        """There are none, since the citation is markup for an entry."""
        return []

    def citations(self, label: Label) -> list[str]:
        """The problem asks for a far term of one cell."""
        return [_PAPER, _PROJECT_EULER] if label == _A.cell(5, Fraction(6)) else [_PAPER]

    def column(self, cells: Sequence[Cell], start: int, stop: int) -> Iterator[Computed]:
        sums = [_sum_of(cell) for cell in cells]
        first, ks = sums[0], [each.k for each in sums]
        if len(sums) == 1 and (start or stop > first.k):  # a lone cell is quickest from its g.f.
            rows = [list(islice(first.sequence.decimal_terms(start), stop - start))]
        else:
            rows = (row[start:] for row in column_terms(self.name, first.q, ks, stop))
        base = [1, -first.root] if first.root else [1]
        numerators = repeat(None) if start else column_numerators(self.name, first.q, ks)
        for cell, each, terms, numerator in zip(cells, sums, rows, numerators):
            yield Computed(cell, terms, StoredGF.of(numerator, base, each.order) if numerator else None)

    def heads(self, cells: Sequence[Cell], count: int) -> Iterator[list[str]]:
        return column_terms(self.name, _sum_of(cells[0]).q, [_sum_of(cell).k for cell in cells], count)

    def sizes(self, q: Fraction | None) -> ColumnSizes:
        return column_sizes(self.name, q or Fraction(0))

    def overlap(self, cell: Cell) -> int:
        return _sum_of(cell).k + 1

    def faults(self, excerpts: Sequence[Excerpt], deep: bool) -> Iterator[Fault]:
        return check_excerpts([(_sum_of(excerpt.cell), excerpt) for excerpt in excerpts], deep)

    @property
    def further_definitions(self) -> dict[str, Definition]:
        return {"Single sum": read_definition(_SINGLE_SUM_OF_A)} if self.name == "a" else {}

    @property
    def root(self) -> Formula:
        return parse(_ROOTS[self.name])

    @property
    def has_published_diagonal(self) -> bool:
        return self.name == "a"

    def published(self) -> Iterator[Published]:
        """Facts from the OEIS (https://oeis.org, CC BY-SA 4.0): which entry a cell is, and how it is indexed."""
        table = files(__spec__.parent).joinpath("shipped_links.tsv").read_text(encoding="utf-8")
        for row in csv.DictReader(table.splitlines(), delimiter="\t"):
            name, _, place = row["label"].partition(":")
            if name == self.name:
                k, q = map(Fraction, place.split(","))
                zeros, alternating = int(row["leading_zeros"]), row["signs"] == "alternating"
                author = None if row["author"] == "-" else row["author"]
                yield Published(self.cell(k, q), row["anumber"], int(row["offset"]), zeros, alternating, author)

    def recognise(self, run: Sequence[fmpq]) -> Iterator[tuple[Cell, int]]:
        return ((cell_of(found), start) for found, start in recognise(self.name, run))

    def original(self, label: Label) -> Label | None:
        match label:
            case Cell():
                first = original(_sum_of(label))
                return first and cell_of(first)
            case Half(cell, part) if cell.k == 0:  # both halves are then powers
                root = _sum_of(cell).root
                base = root.numerator if part == "num" else root.denominator
                return _A.cell(0, Fraction(abs(base) - 1))
            case _:
                return Array(_C, q=Fraction(1)) if label == Array(_B, q=Fraction(1)) else None


FAMILIES = _A, _B, _C = tuple(MatharFamily(name, text, citation=_PAPER) for name, text in _DEFINITIONS.items())


def cell_of(found: MatharSum) -> Cell:
    family = next(each for each in FAMILIES if each.name == found.family)
    return family.cell(found.k, found.q)


def _sum_of(cell: Cell) -> MatharSum:
    assert isinstance(cell, MatharCell)
    return cell.sum
