"""The cards that show rows and columns: of a cell that is a table, and of an array of cells."""

from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from ..families.array import Array
from ..families.cell import Cell
from ..families.defined_table import DefinedTable
from ..families.derived import derived_cells
from ..oeis.entries.array_text import ArrayText
from ..oeis.entries.statements import Statement
from ..oeis.entries.texts import text_of
from ..oeis.links import Link
from .card import CORNER, Card, link_json
from .cell_card import CellCard


class DerivedSequence(NamedTuple):
    """A sequence that is read off a table, with its first terms and its best link."""

    title: str
    cell: Cell
    terms: list[str]
    link: Link | None

    @property
    def agreement(self) -> str:
        """The words that go before the link's A-number."""
        assert self.link
        if self.link.has_same_terms:
            return "is" if self.link.is_certain else "agrees with"
        return "is a variant of" if self.link.is_certain else "agrees with a variant of"


class TableCard(CellCard):
    """The card of a cell that is a triangle or a square array."""

    layout = "table"

    @property
    def table(self) -> DefinedTable:
        assert isinstance(self.subject.label.table, DefinedTable)
        return self.subject.label.table

    @cached_property
    def rows(self) -> dict[int, list[str]]:
        """The top left corner, by the number of each row."""
        return dict(enumerate(self.table.corner(CORNER), self.subject.offset))

    @property
    def columns(self) -> range:
        first = self.table.definition.shape.first_column
        return range(first, first + max(map(len, self.rows.values()), default=0))

    @cached_property
    def derived(self) -> list[DerivedSequence]:
        found: list[DerivedSequence] = []
        for title, cell in derived_cells(self.subject.cell).items():
            if terms := list(islice(cell.sequence.quick_terms(), CORNER)):
                found.append(DerivedSequence(title, cell, terms, next(iter(self.registry.links(cell)), None)))
        return found

    def to_json(self, terms: list[str]) -> dict[str, Any]:
        rows = [{"n": n, "terms": row} for n, row in self.rows.items()]
        derived = [
            {"title": title, "label": str(cell), "terms": first, "link": link and link_json(link, self.registry)}
            for title, cell, first, link in self.derived
        ]
        return super().to_json(terms) | {"name": self.name, "rows": rows, "derived": derived}


class ArrayRow(NamedTuple):
    """The beginning of row n, and the cell that it comes from, unless the cells are columns."""

    n: int
    cell: Cell | None
    terms: list[str]


class ArrayCard(Card):
    """The card of a square array or a triangle. As the OEIS has it, n is the row and k the column."""

    layout = "array"

    @property
    def array(self) -> Array:
        assert isinstance(self.subject.label, Array)
        return self.subject.label

    @property
    def columns(self) -> dict[int, Cell]:
        """The cells that are its first columns, if they are not its rows."""
        return self.array.members(CORNER) if self.array.member_noun == "column" else {}

    @cached_property
    def rows(self) -> list[ArrayRow]:
        """The top left corner."""
        corner, cells = self.array.corner(CORNER), {} if self.columns else self.array.members(CORNER)
        return [ArrayRow(n, cells.get(n), terms) for n, terms in enumerate(corner, self.array.offset)]

    @property
    def formulas(self) -> dict[str, Statement]:
        """The formula of any element, if there is one."""
        text = text_of(self.subject)
        assert isinstance(text, ArrayText)
        return {"Formula": text.equation} if text.equation else {}

    def to_json(self, terms: list[str]) -> dict[str, Any]:
        rows = [{"n": row.n, "label": row.cell and str(row.cell), "terms": row.terms} for row in self.rows]
        columns = [{"k": k, "label": str(cell)} for k, cell in self.columns.items()]
        return super().to_json(terms) | {"name": self.name, "rows": rows, "columns": columns}
