"""What can be an entry besides a cell: one half of a rational cell, or an array of cells.

Each answers the same questions as a cell, so that callers need not ask which of the three they hold.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import count, islice
from typing import ClassVar, Literal

from flint import fmpq

from ...db.records import StoredRecurrence
from .. import limits
from ..errors import InputError, SeqgridError
from ..formula.budget import Budget
from .cell import Cell, Kind
from .family import Family
from .ranges import Value

_SAMPLE_TERMS = 28  # seven antidiagonals
_LATE_TERMS = {"half": 500, "array": 5_050}  # of an array, a hundred antidiagonals
_LATE_STEPS = 2_000_000  # under half a second
_UNITS = {"-1", "0", "1"}
_DIGITS_PER_STEP = 2
_ARRAY_TERM_BYTES = 100
_FIRST_ROWS = 3


class _OfIntegers:
    """What halves and arrays share: their terms are integers, made from those of cells."""

    has_fractions: ClassVar[bool] = False
    never_shrinks: ClassVar[bool] = False

    def decimal_terms(
        self, start: int | None = None, until: int | None = None, budget: Budget | None = None
    ) -> Iterator[str]:
        raise NotImplementedError

    def first_terms(self, count: int) -> list[str]:
        return list(islice(self.decimal_terms(budget=Budget()), count))


@dataclass(frozen=True)
class Half(_OfIntegers):
    """The numerators or the denominators of a rational cell: an entry with the keyword `frac`."""

    cell: Cell
    part: Literal["num", "den"]

    kind: ClassVar[Kind] = "half"

    def __post_init__(self) -> None:
        if not self.cell.has_fractions:
            self.cell.first_terms(1)  # if it has no value, that is the cause to name
            raise InputError(f"The terms of {self.cell} are integers, so it has no :num and :den.")

    def __str__(self) -> str:
        return f"{self.cell}:{self.part}"

    @property
    def family(self) -> Family:
        return self.cell.family

    @property
    def offset(self) -> int:
        return self.cell.offset

    @property
    def noun(self) -> str:
        return "numerator" if self.part == "num" else "denominator"

    @property
    def partner(self) -> Half:
        """The other half of the same fractions."""
        return Half(self.cell, "den" if self.part == "num" else "num")

    @property
    def triviality(self) -> str | None:
        return _triviality(self)

    @property
    def shape_keywords(self) -> list[str]:
        return ["frac"]

    @property
    def integer_labels(self) -> list[Label]:
        return [self]

    def knowing(self, stored: StoredRecurrence | None) -> Half:
        return replace(self, cell=self.cell.knowing(stored))

    def of(self, fraction: fmpq) -> fmpq:
        """This half of one fraction."""
        return fmpq(fraction.p if self.part == "num" else fraction.q)

    def decimal_terms(
        self, start: int | None = None, until: int | None = None, budget: Budget | None = None
    ) -> Iterator[str]:
        for term in self.cell.decimal_terms(start, until, budget):
            if budget and not self.family.has_known_costs:  # the other half may be far longer, and is written out too
                budget.begin_term()
                budget.spend(len(term) // _DIGITS_PER_STEP)
            numerator, _, denominator = term.partition("/")
            if self.part == "num":
                yield numerator
            else:
                yield denominator or "1"

    def term(self, n: int) -> fmpq:
        return self.of(self.cell.term(n))

    def residue(self, n: int, modulus: int) -> int:
        numerator, denominator = self.cell.fraction_mod(n, modulus)
        return numerator if self.part == "num" else denominator

    def text_bytes(self, count: int) -> int:
        return self.cell.text_bytes(count)

    def terms_by(self, method: str, count: int) -> list[fmpq]:
        return [self.of(term) for term in self.cell.terms_by(method, count)]

    def is_easy(self, seconds: float) -> bool:
        return self.cell.is_easy(seconds)


@dataclass(frozen=True)
class Array(_OfIntegers):
    """Cells as rows. The row number is the parameter that is not fixed; on a diagonal, it is k, and q = k + diagonal.

    The square array of terms is read by descending antidiagonals, the triangle of g.f. numerators by rows.

    >>> Array(Family("powers", "k^n")).first_terms(10)
    ['1', '0', '1', '0', '1', '1', '0', '1', '2', '1']
    """

    family: Family
    k: Value | None = None
    q: Fraction | None = None
    is_triangle: bool = False
    diagonal: int | None = None

    kind: ClassVar[Kind] = "array"

    def __post_init__(self) -> None:
        if self.is_triangle and self.family.root is None:
            raise InputError(f"The family {self.family} has no known g.f. for every row, so it has no :gf triangle.")
        if self.is_triangle and self.k is not None:
            raise InputError(f"A triangle of numerators needs k as its row number: {self.family}:k,2:gf.")
        self.family.check_array(self)

    def __str__(self) -> str:
        places = {"k": "k", "q": "q"}  # a parameter that runs is written as its letter
        if self.k is not None:
            places["k"] = str(self.k)
        if self.q is not None:
            places["q"] = str(self.q)
        if self.diagonal is not None:
            places["q"] = diagonal_text(self.diagonal)
        text = f"{self.family}:{','.join(places[name] for name in self.family.parameters)}"
        return f"{text}:gf" if self.is_triangle else text

    @property
    def row_parameter(self) -> str:
        """The parameter whose value is the number of the row."""
        return "k" if self.k is None and "k" in self.family.parameters else "q"

    @property
    def cell(self) -> Cell:
        raise InputError(f"{self} is an array. Name one of its rows, such as {self.row(2)}.")

    @cached_property
    def offset(self) -> int:
        """The number of the first row. That is past row 0 or 1 if it lacks values, as where k or k-1 divides."""
        first = max(0, -(self.diagonal or 0))
        rows = range(first, first + _FIRST_ROWS)
        lacking = [n for n in rows if not self.row(n).has_first_terms]
        if lacking and lacking[-1] + 1 in rows:
            return lacking[-1] + 1
        return first

    @property
    def triviality(self) -> str | None:
        return _triviality(self)

    @property
    def shape_keywords(self) -> list[str]:
        return ["tabl"]

    @property
    def integer_labels(self) -> list[Label]:
        return [self]

    def row(self, n: int) -> Cell:
        """The cell that is row n."""
        if self.row_parameter == "q":
            return self.family.cell(self.k, Fraction(n))
        if self.diagonal is not None:
            return self.family.cell(n, Fraction(n + self.diagonal))
        return self.family.cell(n, self.q)

    def row_number(self, cell: Cell) -> int | None:
        """Which row the cell is, if any."""
        n = cell.values.get(self.row_parameter)
        if cell.family != self.family or n is None or n.denominator != 1 or n < self.offset:
            return None
        return int(n) if self.row(int(n)) == cell else None

    def triangle_row(self, n: int) -> list[str]:
        """The n+1 coefficients of the numerator of row n's g.f., with any zeros at the end."""
        gf = self.row(n).evident_gf
        assert gf, "a family with a root knows every g.f."
        return [*map(str, gf.numerator), *["0"] * (n + 1 - len(gf.numerator))]

    def lines(self, skip_rows: int = 0, skip_columns: int = 0, budget: Budget | None = None) -> Iterator[list[str]]:
        """The antidiagonals of the square, or the rows of the triangle."""
        rows: list[Iterator[str]] = []
        for n in count(self.offset + skip_rows):
            if self.is_triangle:
                yield self.triangle_row(n)[skip_columns:]
                continue
            rows.append(self.row(n).decimal_terms(self.family.offset + skip_columns, None, budget))
            line = [next(row) for row in rows]
            if any("/" in term for term in line):
                raise InputError(f"The array {self} holds fractions, and the OEIS takes arrays of integers.")
            yield line

    def decimal_terms(
        self, start: int | None = None, until: int | None = None, budget: Budget | None = None
    ) -> Iterator[str]:
        position = 0 if start is None else start - self.offset
        limits.require("The index in an array", position, limits.ARRAY_TERMS)
        return islice((term for line in self.lines(budget=budget) for term in line), position, None)

    def term(self, n: int) -> fmpq:
        return fmpq(next(self.decimal_terms(n, budget=Budget())))

    def residue(self, n: int, modulus: int) -> int:
        return int(self.term(n).p % modulus)

    def text_bytes(self, count: int) -> int:
        limits.require("The number of terms of an array", count, limits.ARRAY_TERMS + 1)
        return count * _ARRAY_TERM_BYTES

    def terms_by(self, method: str, count: int) -> list[fmpq]:
        return self.cell.terms_by(method, count)

    def is_easy(self, seconds: float) -> bool:
        return self.row(self.offset + 2).is_easy(seconds)


Label = Cell | Half | Array


def _triviality(label: Half | Array) -> str | None:
    """Why it is of no interest, if it has only 0, 1 and -1. A definition may change its ways late."""
    if not set(label.first_terms(_SAMPLE_TERMS)) <= _UNITS:
        return None
    if label.family.is_solved:
        return "trivial: no term is other than 0, 1 or -1"
    seen = 0
    with suppress(SeqgridError):
        for term in islice(label.decimal_terms(budget=Budget(_LATE_STEPS)), _LATE_TERMS[label.kind]):
            if term not in _UNITS:
                return None
            seen += 1
    return f"apparently trivial: none of the first {seen:,} terms is other than 0, 1 or -1"


def halves(cell: Cell) -> list[Half]:
    """The numerators and the denominators."""
    return [Half(cell, "num"), Half(cell, "den")]


def diagonal_text(shift: int) -> str:
    """
    >>> diagonal_text(0), diagonal_text(2), diagonal_text(-1)
    ('k', 'k+2', 'k-1')
    """
    return f"k{shift:+}" if shift else "k"
