"""Tables that have a cell for each row: the square array of their terms, and the triangle of their g.f. numerators."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import count, islice

from flint import fmpq

from .. import limits
from ..errors import InputError
from ..formula.budget import Budget
from .cell import Cell, Label
from .table import Table

_TERM_BYTES = 100
_FIRST_ROWS = 3


@dataclass(frozen=True)
class Array(Label, Table):
    """The row number is the parameter that is not fixed. On a diagonal it is k, and q = k + diagonal.

    >>> from .family import Family
    >>> Array(Family("powers", "k^n")).first_terms(10)
    ['1', '0', '1', '0', '1', '1', '0', '1', '2', '1']
    """

    diagonal: int | None = None

    kind = "array"
    has_cell = False
    is_triangle = False
    _late_terms = 5_050  # a hundred antidiagonals

    def __post_init__(self) -> None:
        for n in self._possible_first_rows:
            self.row(n)  # it is refused if it is past a limit
        self.family.check_array(self.k, self.q)

    def __str__(self) -> str:
        """A parameter that runs is written as its letter."""
        letters = self.family.letters
        k = letters.get("k") if self.k is None else self.k
        q = letters.get("q") if self.q is None else self.q
        if self.diagonal is not None:
            q = diagonal_text(self.diagonal, letters["k"])
        return self.family.label_at(k, q)

    @property
    def runs_along_k(self) -> bool:
        """Whether the row number is the value of k. Otherwise it is that of q."""
        return self.k is None and "k" in self.family.letters

    @property
    def _possible_first_rows(self) -> range:
        first = max(0, -(self.diagonal or 0))
        return range(first, first + _FIRST_ROWS)

    @cached_property
    def _first_row(self) -> int:
        """It is past row 0 or 1 if that lacks values, as where k or k-1 divides."""
        rows = self._possible_first_rows
        lacking = [n for n in rows if not self.row(n).sequence.has_first_terms]
        if lacking and lacking[-1] + 1 in rows:
            return lacking[-1] + 1
        return rows[0]

    @property
    def offset(self) -> int:
        return self._first_row

    @property
    def cell(self) -> Cell:
        raise InputError(f"{self} is an array. Name one of its rows, such as {self.row(2)}.")

    @property
    def table(self) -> Table:
        return self

    def row(self, n: int) -> Cell:
        """The cell that row n comes from."""
        if not self.runs_along_k:
            return Cell(self.family, self.k, Fraction(n))
        if self.diagonal is not None:
            return Cell(self.family, n, Fraction(n + self.diagonal))
        return Cell(self.family, n, self.q)

    def rows(self, count: int) -> dict[int, Cell]:
        return {n: self.row(n) for n in range(self.offset, self.offset + count)}

    def row_number(self, cell: Cell) -> int | None:
        n = cell.k if self.runs_along_k else cell.q
        if cell.family != self.family or n is None or n.denominator != 1 or n < self.offset:
            return None
        return int(n) if self.row(int(n)) == cell else None

    def corner(self, size: int) -> list[list[str]]:
        """The first `size` rows and columns."""
        return [row.first_terms(size) for row in self.rows(size).values()]

    def lines(self, skip_rows: int = 0, skip_columns: int = 0, budget: Budget | None = None) -> Iterator[list[str]]:
        rows: list[Iterator[str]] = []
        for n in count(self.offset + skip_rows):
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
        return count * _TERM_BYTES

    def is_easy(self, seconds: float) -> bool:
        return self.row(self.offset + 2).is_easy(seconds)


class NumeratorTriangle(Array):
    """Row n holds the n+1 coefficients of the numerator of the g.f. of the square's row n."""

    is_triangle = True

    def __post_init__(self) -> None:
        if self.family.root is None:
            raise InputError(f"The family {self.family} has no known g.f. for every row, so it has no :gf triangle.")
        if self.k is not None:
            raise InputError(f"A triangle of numerators needs k as its row number: {self.family}:k,2:gf.")
        super().__post_init__()
        if self.diagonal is not None and self.diagonal < 1:
            raise InputError("A triangle of numerators needs q >= 1 in every row, as in k+1.")

    def __str__(self) -> str:
        return f"{super().__str__()}:gf"

    @property
    def noun(self) -> str:
        return "triangle of g.f. numerators"

    def corner(self, size: int) -> list[list[str]]:
        return list(islice(self.lines(), size))

    def lines(self, skip_rows: int = 0, skip_columns: int = 0, budget: Budget | None = None) -> Iterator[list[str]]:
        for n in count(self.offset + skip_rows):
            gf = self.row(n).sequence.evident_gf
            assert gf, "a family with a root knows every g.f."
            padded = [*map(str, gf.numerator), *["0"] * (n + 1 - len(gf.numerator))]
            yield padded[skip_columns:]


def diagonal_text(shift: int, letter: str = "k") -> str:
    """
    >>> diagonal_text(0), diagonal_text(2), diagonal_text(-1)
    ('k', 'k+2', 'k-1')
    """
    return f"{letter}{shift:+}" if shift else letter
