"""Tables that are made of cells, their members: square arrays of terms, and the triangle of g.f. numerators."""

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
_FIRST_MEMBERS = 3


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
        for n in self._possible_first_members:
            self.member(n)  # it is refused if it is past a limit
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
        """Whether a cell's number is the value of k. Otherwise it is that of q."""
        return self.k is None and "k" in self.family.letters

    @property
    def _possible_first_members(self) -> range:
        first = max(0, -(self.diagonal or 0))
        return range(first, first + _FIRST_MEMBERS)

    @cached_property
    def first_member(self) -> int:
        """The number of its first cell. It is past 0 or 1 if that lacks values, as where k or k-1 divides."""
        numbers = self._possible_first_members
        lacking = [n for n in numbers if not self.member(n).sequence.has_first_terms]
        if lacking and lacking[-1] + 1 in numbers:
            return lacking[-1] + 1
        return numbers[0]

    @property
    def offset(self) -> int:
        return self.first_member

    @property
    def first_column(self) -> int:
        return self.family.offset

    @property
    def cell(self) -> Cell:
        raise InputError(f"{self} is an array. Name one of its {self.member_noun}s, such as {self.member(2)}.")

    @property
    def table(self) -> Table:
        return self

    def member(self, n: int) -> Cell:
        """The cell that has the number n."""
        if not self.runs_along_k:
            return Cell(self.family, self.k, Fraction(n))
        if self.diagonal is not None:
            return Cell(self.family, n, Fraction(n + self.diagonal))
        return Cell(self.family, n, self.q)

    def members(self, count: int) -> dict[int, Cell]:
        return {n: self.member(n) for n in range(self.first_member, self.first_member + count)}

    def member_number(self, cell: Cell) -> int | None:
        n = cell.k if self.runs_along_k else cell.q
        if cell.family != self.family or n is None or n.denominator != 1 or n < self.first_member:
            return None
        return int(n) if self.member(int(n)) == cell else None

    def corner(self, size: int) -> list[list[str]]:
        """The first `size` rows and columns."""
        return [row.first_terms(size) for row in self.members(size).values()]

    def lines(self, skip_rows: int = 0, skip_columns: int = 0, budget: Budget | None = None) -> Iterator[list[str]]:
        rows: list[Iterator[str]] = []
        for n in count(self.first_member + skip_rows):
            rows.append(self.member(n).decimal_terms(self.family.offset + skip_columns, None, budget))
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
        return self.member(self.first_member + 2).is_easy(seconds)


class ColumnArray(Array):
    """The same cells as columns, so that n is the index of their terms, and the column number the parameter.

    >>> from .family import Family
    >>> ColumnArray(Family("powers", "k^n")).first_terms(10)
    ['1', '1', '0', '1', '1', '0', '1', '2', '1', '0']
    """

    member_noun = "column"

    def __str__(self) -> str:
        return f"{super().__str__()}:columns"

    @property
    def offset(self) -> int:
        return self.family.offset

    @property
    def first_column(self) -> int:
        return self.first_member

    def corner(self, size: int) -> list[list[str]]:
        return [list(row) for row in zip(*super().corner(size))]

    def lines(self, skip_rows: int = 0, skip_columns: int = 0, budget: Budget | None = None) -> Iterator[list[str]]:
        return (line[::-1] for line in super().lines(skip_columns, skip_rows, budget))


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

    @property
    def first_column(self) -> int:
        return 0

    def corner(self, size: int) -> list[list[str]]:
        return list(islice(self.lines(), size))

    def lines(self, skip_rows: int = 0, skip_columns: int = 0, budget: Budget | None = None) -> Iterator[list[str]]:
        for n in count(self.offset + skip_rows):
            gf = self.member(n).sequence.evident_gf
            assert gf, "a family with a root knows every g.f."
            padded = [*map(str, gf.numerator), *["0"] * (n + 1 - len(gf.numerator))]
            yield padded[skip_columns:]


def diagonal_text(shift: int, letter: str = "k") -> str:
    """
    >>> diagonal_text(0), diagonal_text(2), diagonal_text(-1)
    ('k', 'k+2', 'k-1')
    """
    return f"{letter}{shift:+}" if shift else letter
