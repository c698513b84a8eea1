"""What Mathar's paper and docs/mathematics.md know across the cells of his families."""

import csv
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from importlib.resources import files
from itertools import islice, repeat
from math import comb

from flint import fmpq

from ....db.records import StoredGF
from ...formula.algebra import call, number
from ...formula.definition import Definition
from ...maths.exact import binomial, minus_one_to
from ..array import Array
from ..cell import Cell, Label
from ..half import Half
from ..invariants import Excerpt, Fault
from ..shortcuts import Computed, Published, Relation, Shortcuts, Summand
from .column import column_numerators, column_terms
from .family import FAMILIES
from .hypergeometric import hypergeometric_form
from .invariants import check_excerpts
from .recognition import recognise
from .relations import original, relations
from .sum import MatharSum

_A, _B, _C = FAMILIES
_LARGEST_NAMED_K = 8  # past it, the closed form is too long for a name
_PROJECT_EULER = 'Project Euler, <a href="https://projecteuler.net/problem=831">Problem 831. Triple Product</a>.'


class MatharShortcuts(Shortcuts):
    def column(self, cells: Sequence[Cell], start: int, stop: int) -> Iterator[Computed]:
        sums = [_sum_of(cell) for cell in cells]
        first, ks = sums[0], [each.k for each in sums]
        if len(sums) == 1 and (start or stop > first.k):  # a lone cell is quickest from its g.f.
            rows = [list(islice(first.sequence.decimal_terms(start), stop - start))]
        else:
            rows = (row[start:] for row in column_terms(self.family.name, first.q, ks, stop))
        base = [1, -first.root] if first.root else [1]
        numerators = repeat(None) if start else column_numerators(self.family.name, first.q, ks)
        for cell, each, terms, numerator in zip(cells, sums, rows, numerators):
            yield Computed(cell, terms, StoredGF.of(numerator, base, each.order) if numerator else None)

    def heads(self, cells: Sequence[Cell], count: int) -> Iterator[list[str]]:
        return column_terms(self.family.name, _sum_of(cells[0]).q, [_sum_of(cell).k for cell in cells], count)

    def overlap(self, cell: Cell) -> int:
        return _sum_of(cell).k + 1

    def faults(self, excerpts: Sequence[Excerpt], deep: bool) -> Iterator[Fault]:
        return check_excerpts([(_sum_of(excerpt.cell), excerpt) for excerpt in excerpts], deep)

    def relations(self, cell: Cell) -> list[Relation]:
        return [Relation(kind, _cell_of(other), reason) for kind, other, reason in relations(_sum_of(cell))]

    def original(self, label: Label) -> Label | None:
        match label:
            case Cell():
                first = original(_sum_of(label))
                return first and _cell_of(first)
            case Half(k=0):  # both halves are then powers
                root = _sum_of(label.cell).root
                base = root.numerator if label.part == "num" else root.denominator
                return Cell(_A, 0, Fraction(abs(base) - 1))
            case Array() if label.family == _B and label.q == 1 and not label.is_triangle:
                return replace(label, family=_C)
            case _:
                return None

    def recognise(self, run: Sequence[fmpq]) -> Iterator[tuple[Cell, int]]:
        return ((_cell_of(found), start) for found, start in recognise(self.family.name, run))

    @property
    def has_published_diagonal(self) -> bool:
        return self.family.name == "a"

    def published(self) -> Iterator[Published]:
        """Facts from the OEIS (https://oeis.org, CC BY-SA 4.0): which entry a cell is, and how it is indexed."""
        table = files(__spec__.parent).joinpath("shipped_links.tsv").read_text(encoding="utf-8")
        for row in csv.DictReader(table.splitlines(), delimiter="\t"):
            name, _, place = row["label"].partition(":")
            if name == self.family.name:
                k, q = map(Fraction, place.split(","))
                zeros, alternating = int(row["leading_zeros"]), row["signs"] == "alternating"
                author = None if row["author"] == "-" else row["author"]
                yield Published(Cell(self.family, k, q), row["anumber"], int(row["offset"]), zeros, alternating, author)

    def citations(self, label: Label) -> list[str]:
        """The problem of Project Euler asks for a far term of one cell."""
        paper = self.family.citation
        return [paper, _PROJECT_EULER] if label == Cell(_A, 5, Fraction(6)) else [paper]

    def summands(self, cell: Cell, n: int) -> list[Summand]:
        """These are from the shortest sum."""
        found = _sum_of(cell)
        family, k, q = found.family, found.k, found.q
        if family == "a":
            binomials = [(minus_one_to(n - i) * comb(n, i), k + (q + 1) * i, k + n) for i in range(n + 1)]
        elif family == "b":
            binomials = [(minus_one_to(i) * comb(n, i), n + k + q * i, n + k) for i in range(n + 1)]
        else:
            binomials = [(1, k + q * n, k)]
        return [
            Summand(fmpq(times), call("binomial", number(top), number(bottom)), binomial(top, bottom))
            for times, top, bottom in binomials
        ]

    def hypergeometric(self, cell: Cell) -> Definition | None:
        return hypergeometric_form(_sum_of(cell))

    def is_named_by_closed_form(self, cell: Cell, has_lead: bool) -> bool:
        found = _sum_of(cell)
        is_one_binomial = found.family == "c" and found.k > 1 and not has_lead
        return not found.q or not (found.k > _LARGEST_NAMED_K or is_one_binomial)


def _cell_of(found: MatharSum) -> Cell:
    family = next(each for each in FAMILIES if each.name == found.family)
    return Cell(family, found.k, found.q)


def _sum_of(cell: Cell) -> MatharSum:
    return MatharSum(cell.family.name, int(cell.k or 0), cell.q or Fraction(0))
