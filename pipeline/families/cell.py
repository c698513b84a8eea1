"""The questions that every label answers, and the plainest label: a cell, which is a family at one k and one q."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import islice
from typing import ClassVar, NamedTuple, Self

from flint import fmpq

from ...db.records import StoredRecurrence
from ..errors import InputError, SeqgridError
from ..formula.budget import Budget
from ..formula.definition import Definition
from .family import Family
from .ranges import Value, plainest
from .sequence import CellSequence
from .table import Table

_UNITS = {"-1", "0", "1"}
_SAMPLE_TERMS = 28  # seven antidiagonals
_LATE_STEPS = 2_000_000  # under half a second


class Origin(NamedTuple):
    title: str
    """What a sequence is to the table, such as `Column k=2` or `Row sums`."""
    table: Cell


@dataclass(frozen=True)
class Label(ABC):
    """Anything that can be an entry. A parameter is None if the family lacks it, or if it changes from row to row."""

    family: Family
    k: Value | None = None
    q: Fraction | None = None
    stored: StoredRecurrence | None = field(default=None, compare=False, repr=False, kw_only=True)
    """What `prove` has stored for its cell. It is checked again before it is used."""

    kind: ClassVar[str]
    """What JSON calls it. No code depends on this."""
    has_cell: ClassVar[bool] = True
    """Whether its terms come from one cell, which may be stored and proved."""
    member_noun: ClassVar[str] = "row"
    """What each of its cells is to it, if it is made of several."""
    _late_terms: ClassVar[int] = 500
    """How far to look for a definition that changes its ways late."""

    # What it is made of

    @property
    def has_own_formulas(self) -> bool:
        """Whether its cell's formulas in n give its terms. Only then can it be shifted or scaled to fit an entry."""
        return False

    @property
    def offset(self) -> int:
        return self.family.offset

    @property
    def noun(self) -> str:
        """What an entry calls it."""
        return self.kind

    @property
    @abstractmethod
    def cell(self) -> Cell:
        """The cell that its terms come from. Without `has_cell`, this is refused with advice for the user."""

    def members(self, count: int) -> dict[int, Cell]:
        """The cells that are its first rows or columns, by number, if it is made of several."""
        return {}

    def member_number(self, cell: Cell) -> int | None:
        """Which of those rows or columns the cell is, if any."""
        return None

    @property
    def table(self) -> Table | None:
        """The table that it flattens, if it is one."""
        return None

    @property
    def origin(self) -> Origin | None:
        """The table that it is read off, if it is a column or the like."""
        return None

    @property
    def partner(self) -> Label | None:
        """The other half of the same fractions, if it is one half."""
        return None

    def with_stored_proof(self, look_up: Callable[[str], StoredRecurrence | None]) -> Self:
        """The same label, with any recurrence that `look_up` has for its cell."""
        if self.family.is_solved or not self.has_cell:
            return self
        return replace(self, stored=look_up(str(self.cell)))

    # Terms

    @abstractmethod
    def decimal_terms(
        self, start: int | None = None, until: int | None = None, budget: Budget | None = None
    ) -> Iterator[str]:
        """The terms from `start` or the offset, without end. `until` is about how far the caller will read."""

    def first_terms(self, count: int) -> list[str]:
        return list(islice(self.decimal_terms(budget=Budget()), count))

    @abstractmethod
    def term(self, n: int) -> fmpq: ...

    @abstractmethod
    def residue(self, n: int, modulus: int) -> int: ...

    def from_cell_term(self, term: str) -> str:
        """Its term at the index where its cell has this one."""
        return term

    def text_bytes(self, count: int) -> int:
        """About how long the first `count` terms are."""
        return self.family.sizes(self.q).terms(self.k, 0, count)

    # What is known

    @property
    def has_fractions(self) -> bool:
        """Whether its first terms show a fraction. Whatever writes later terms must still look."""
        return False

    @property
    def triviality(self) -> str | None:
        """Why it is of no interest, if that is so. Unless a subclass knows better, that is having only 0, 1 and -1."""
        if not set(self.first_terms(_SAMPLE_TERMS)) <= _UNITS:
            return None
        if self.family.is_solved:
            return "trivial: no term is other than 0, 1 or -1"
        seen = 0
        with suppress(SeqgridError):
            for term in islice(self.decimal_terms(budget=Budget(_LATE_STEPS)), self._late_terms):
                if term not in _UNITS:
                    return None
                seen += 1
        return f"apparently trivial: none of the first {seen:,} terms is other than 0, 1 or -1"

    def is_easy(self, seconds: float) -> bool:
        """Whether it deserves the keyword `easy`."""
        return self.cell.sequence.is_easy(seconds)


@dataclass(frozen=True)
class Cell(Label):
    """
    >>> cell = Cell(Family("lucas", "a(n) = k*a(n-1) + q*a(n-2), a(0) = 0, a(1) = 1"), 1, Fraction(2))
    >>> str(cell), cell.first_terms(6), cell.sequence.known_order
    ('lucas:1,2', ['0', '1', '1', '3', '5', '11'], 2)
    """

    kind = "cell"

    def __post_init__(self) -> None:
        self.family.check(self.k, self.q)
        if self.k is not None:
            object.__setattr__(self, "k", plainest(self.k))

    def __str__(self) -> str:
        return self.family.label_at(self.k, self.q)

    def __lt__(self, other: Cell) -> bool:
        return (self.family.name, self.k or 0, self.q or 0) < (other.family.name, other.k or 0, other.q or 0)

    @property
    def has_own_formulas(self) -> bool:
        return not self.family.has_tables

    @property
    def origin(self) -> Origin | None:
        origin = self.family.origin
        return origin and Origin(origin[0], Cell(origin[1], self.k, self.q))

    @property
    def values(self) -> dict[str, Value]:
        """The value of each parameter, by its letter."""
        return self.family.by_letter(self.k, self.q)

    @property
    def place(self) -> str:
        """Its parameters in words, such as `k = 2, q = 3`."""
        return ", ".join(f"{letter} = {value}" for letter, value in self.values.items())

    def neighbours(self, reach: int) -> Iterator[Cell]:
        """The cells along k and along q, nearest first."""
        for distance in range(1, reach + 1):
            places: list[tuple[Value | None, Fraction | None]] = []
            if self.k is not None:
                places += [(self.k - distance, self.q), (self.k + distance, self.q)]
            if self.q is not None:
                places += [(self.k, self.q - distance), (self.k, self.q + distance)]
            for k, q in places:
                with suppress(InputError):  # past the edge of the grid
                    yield Cell(self.family, k, q)

    @property
    def definition(self) -> Definition:
        return self.family.definition_at(self.k, self.q)

    @property
    def sequence(self) -> CellSequence:
        """This computes the terms, and holds all that is known about them."""
        return self.family.sequence_at(self.k, self.q, self.stored)

    @property
    def cell(self) -> Cell:
        return self

    @property
    def table(self) -> Table | None:
        return self.sequence.table

    def decimal_terms(
        self, start: int | None = None, until: int | None = None, budget: Budget | None = None
    ) -> Iterator[str]:
        return self.sequence.decimal_terms(self.offset if start is None else start, until, budget)

    def first_terms(self, count: int) -> list[str]:
        return self.sequence.terms_between(self.offset, self.offset + count)

    def term(self, n: int) -> fmpq:
        return self.sequence.term(n)

    def residue(self, n: int, modulus: int) -> int:
        return self.sequence.residue(n, modulus)

    @property
    def has_fractions(self) -> bool:
        return self.sequence.has_fractions

    @property
    def triviality(self) -> str | None:
        return self.sequence.triviality
