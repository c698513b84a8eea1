"""A family of sequences: a definition in n and at most two parameters, k and q.

A family is plain data that can be sent to a worker. Everything here works from the definition alone.
A built-in family overrides the methods for which it knows a shortcut.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from flint import fmpq

from ...db.records import StoredGF
from .. import limits
from ..errors import SeqgridError
from ..formula.definition import Definition
from ..formula.printing import definition_text
from ..formula.reading import read_definition
from ..formula.tokens import on_one_line
from ..formula.tree import Formula
from .cell import Cell
from .checking import Excerpt, Fault, check_by_definition
from .defined import stored_gf
from .ranges import Value, plainest
from .sizes import SampledSizes, Sizes

if TYPE_CHECKING:
    from .shapes import Array, Label


class Computed(NamedTuple):
    """Terms of a cell as text, with its g.f. if they are its first terms. Or, if there are none, the reason."""

    cell: Cell
    terms: list[str]
    gf: StoredGF | None = None
    error: SeqgridError | None = None


class Published(NamedTuple):
    """A cell that the OEIS has, perhaps after some zeros or with alternating signs."""

    cell: Cell
    anumber: str
    offset: int
    leading_zeros: int
    alternating: bool
    author: str | None


@dataclass(frozen=True)
class Family:
    """A family without a name is a definition that was typed in place of a label.

    >>> cell = Family("lucas", "a(n) = k*a(n-1) + q*a(n-2), a(0) = 0, a(1) = 1").cell(1, Fraction(2))
    >>> str(cell), cell.first_terms(6)
    ('lucas:1,2', ['0', '1', '1', '3', '5', '11'])
    """

    name: str
    text: str
    offset: int = 0
    citation: str = ""
    comment: str = ""

    is_stored: ClassVar[bool] = True
    """Whether its definition is kept in the database, from which the user may remove it."""
    is_solved: ClassVar[bool] = False
    """Whether a theorem gives every cell's g.f. and closed form, so that nothing is searched for or proved."""
    has_known_costs: ClassVar[bool] = False
    """Whether every term has a value and comes quickly, so that computing it needs no guard."""
    takes_any_value: ClassVar[bool] = True
    """Whether k and q may be any rationals. Otherwise neither is negative, and k is whole."""

    @staticmethod
    def read(name: str, typed: str, offset: int | None = None) -> Family:
        """From a definition as it was typed. It is kept as it was read, with brackets wherever there was doubt."""
        definition = read_definition(typed, offset)
        text = definition_text(definition)
        if len(text) > limits.DEFINITION_CHARACTERS or _read(text, definition.offset) != definition:
            text = on_one_line(typed)
        return Family(name, text, definition.offset)

    def __str__(self) -> str:
        return self.name

    @property
    def definition(self) -> Definition:
        return _read(self.text, self.offset)

    @property
    def parameters(self) -> tuple[str, ...]:
        return _parameters(self.text, self.offset)

    def cell(self, k: Value | None = None, q: Fraction | None = None) -> Cell:
        """The cell at these values. A parameter that the definition does not use is None."""
        self.check(k, q)
        return Cell(self, None if k is None else plainest(k), q)

    def check(self, k: Value | None, q: Fraction | None) -> None:
        """Refuse values that are past a limit."""
        for name, value in (("k", k), ("q", q)):
            if value is not None:
                limits.require(f"The size of {name}", abs(value.numerator), limits.Q)
                limits.require(f"The denominator of {name}", value.denominator, limits.Q)

    def check_array(self, array: Array) -> None:
        """Refuse an array that is past a limit, or pointless."""
        self.check(array.k, array.q)

    def may_have_fractions(self, q: Fraction | None) -> bool:
        """False if it is known, without computing any term, that the cells at this q have only integers."""
        return True

    @property
    def remarks(self) -> list[str]:
        """The comment and the citation, as plain text for a page."""
        return [text for text in (self.comment, self.citation) if text]

    def citations(self, label: Label) -> list[str]:
        """The literature that the entry of this label cites."""
        return [self.citation] if self.citation else []

    @property
    def quickest_definition(self) -> Definition:
        """The one that a program should compute."""
        return [self.definition, *self.further_definitions.values()][-1]

    # Many cells at once

    def column(self, cells: Sequence[Cell], start: int, stop: int) -> Iterator[Computed]:
        """The terms at positions start..stop-1 of cells with one q and ascending k. The first term has position 0."""
        for cell in cells:
            try:
                terms = cell.terms_between(cell.offset + start, cell.offset + stop)
                gf = None if start else cell.evident_gf
            except SeqgridError as error:
                yield Computed(cell, [], error=error)
            else:
                yield Computed(cell, terms, gf and stored_gf(gf))

    def heads(self, cells: Sequence[Cell], count: int) -> Iterator[list[str]]:
        """For such a column, up to `count` terms of each cell, from the first that is not 0."""
        return (cell.head(count) for cell in cells)

    def sizes(self, q: Fraction | None) -> Sizes:
        return SampledSizes(self, q)

    def overlap(self, cell: Cell) -> int:
        """How many terms one excerpt of a long cell must repeat from the one before it."""
        return 1

    def faults(self, excerpts: Sequence[Excerpt], deep: bool) -> Iterator[Fault]:
        """What is wrong with these stored parts of cells."""
        for excerpt in excerpts:
            yield from check_by_definition(excerpt, deep)

    # What only a built-in family knows

    @property
    def further_definitions(self) -> dict[str, Definition]:
        """Other formulas for the same terms, by title. The last is the quickest to compute."""
        return {}

    @property
    def root(self) -> Formula | None:
        """The r, if there is one, such that every cell's g.f. has the denominator (1 - r*x)^(k+1)."""
        return None

    @property
    def has_published_diagonal(self) -> bool:
        """Whether the cells with q = k+1 are a series of entries in the OEIS, whose gaps are worth filling."""
        return False

    def published(self) -> Iterator[Published]:
        return iter(())

    def recognise(self, run: Sequence[fmpq]) -> Iterator[tuple[Cell, int]]:
        """Each cell, stored or not, that holds the run with signs ignored, and the index at which it starts."""
        return iter(())

    def original(self, label: Label) -> Label | None:
        """The label of which this one is known to be a copy, up to sign."""
        return None


@lru_cache(maxsize=256)
def _read(text: str, offset: int) -> Definition:
    return read_definition(text, offset)


@lru_cache(maxsize=256)
def _parameters(text: str, offset: int) -> tuple[str, ...]:
    return _read(text, offset).parameters
