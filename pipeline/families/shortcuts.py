"""The work that spans many cells of a family, and what a built-in family knows beyond their sequences."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import dropwhile, islice
from typing import NamedTuple

from flint import fmpq

from ...db.records import StoredGF
from ..errors import SeqgridError
from ..formula.algebra import ONE
from ..formula.definition import Definition
from ..formula.evaluate import evaluate
from ..formula.tree import Formula, Loop
from .cell import Cell, Label
from .family import Family
from .invariants import Excerpt, Fault, check_by_definition
from .stored import stored_gf

MOST_LEADING_ZEROS = 1_000
_LONGEST_EXAMPLE = 8  # summands


class Computed(NamedTuple):
    """Terms of a cell as text, with its g.f. if they are its first terms. If there are none, `error` says why."""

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


class Relation(NamedTuple):
    kind: str
    other: Cell
    reason: str
    """What the other cell is to this one."""


class Summand(NamedTuple):
    """The summand is times * formula, where the formula has this value."""

    times: fmpq
    formula: Formula
    value: fmpq


@dataclass(frozen=True)
class Shortcuts:
    """This class knows none, and works cell by cell from the definition. `shortcuts_of` gives a family's own."""

    family: Family

    # Many cells at once

    def column(self, cells: Sequence[Cell], start: int, stop: int) -> Iterator[Computed]:
        """The terms at positions start..stop-1 of cells with one q and ascending k. The first term has position 0."""
        for cell in cells:
            try:
                terms = cell.sequence.terms_between(cell.offset + start, cell.offset + stop)
                gf = None if start else cell.sequence.evident_gf
            except SeqgridError as error:
                yield Computed(cell, [], error=error)
            else:
                yield Computed(cell, terms, gf and stored_gf(gf))

    def heads(self, cells: Sequence[Cell], count: int) -> Iterator[list[str]]:
        """For such a column, as many terms of each cell as come quickly, from the first that is not 0."""
        return (head_of(cell.sequence.quick_terms(), count) for cell in cells)

    def overlap(self, cell: Cell) -> int:
        """How many terms one excerpt of a long cell must repeat from the one before it."""
        return 1

    def faults(self, excerpts: Sequence[Excerpt], deep: bool) -> Iterator[Fault]:
        """What is wrong with these stored parts of cells."""
        for excerpt in excerpts:
            yield from check_by_definition(excerpt, deep)

    # Kin, within the grid and in the OEIS

    def relations(self, cell: Cell) -> list[Relation]:
        """Its exact relations to other cells."""
        return []

    def original(self, label: Label) -> Label | None:
        """The label of which this one is known to be a copy, up to sign."""
        return None

    def recognise(self, run: Sequence[fmpq]) -> Iterator[tuple[Cell, int]]:
        """Each cell, stored or not, that holds the run with signs ignored, and the index at which it starts."""
        return iter(())

    @property
    def has_published_diagonal(self) -> bool:
        """Whether the cells with q = k+1 are a series of entries in the OEIS, whose gaps are worth filling."""
        return False

    def published(self) -> Iterator[Published]:
        return iter(())

    # Lines of an entry

    def citations(self, label: Label) -> list[str]:
        """The literature that the entry of this label cites."""
        return [self.family.citation] if self.family.citation else []

    def summands(self, cell: Cell, n: int) -> list[Summand]:
        """What adds up to term n, for an example. It is empty unless the definition is one short sum."""
        definition = cell.definition
        loop = definition.formula
        if not definition.form.is_in_n or definition.initial or not isinstance(loop, Loop):
            return []
        names = {"n": fmpq(n)}
        with suppress(SeqgridError):
            indices = range(int(evaluate(loop.first, names).ceil()), int(evaluate(loop.last, names).floor()) + 1)
            if loop.operation == "sum" and 1 < indices.stop - indices.start <= _LONGEST_EXAMPLE:
                return [Summand(evaluate(loop.body, {**names, loop.index: fmpq(i)}), ONE, fmpq(1)) for i in indices]
        return []

    def hypergeometric(self, cell: Cell) -> Definition | None:
        return None

    def is_named_by_closed_form(self, cell: Cell, has_lead: bool) -> bool:
        """Whether the closed form makes a better name than the definition, for an entry with or without extra terms."""
        return False


def head_of(terms: Iterator[str], count: int) -> list[str]:
    """Up to `count` of the terms, from the first that is not 0."""
    return list(islice(dropwhile("0".__eq__, islice(terms, MOST_LEADING_ZEROS)), count))
