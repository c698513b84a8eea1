"""The families of ordinary sequences that come from a family of tables, such as `pascal:rowsums`."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from ..errors import InputError
from ..formula.definition import Definition
from ..formula.table_definition import TableDefinition
from ..formula.table_parts import TablePart
from .cell import Cell
from .family import Family
from .ranges import Value

_USUAL_COLUMNS = 4


@dataclass(frozen=True)
class DerivedFamily(Family):
    """It has the name and the parameters of its `source`. Its cells are never stored."""

    source: Family = field(kw_only=True)
    part: TablePart = field(kw_only=True)

    @staticmethod
    def of(source: Family, part: TablePart) -> DerivedFamily:
        definition = _derived(source, part)
        from ..formula.printing import definition_text

        text = definition_text(definition)
        return DerivedFamily(source.name, text, definition.offset, source.citation, source=source, part=part)

    @property
    def definition(self) -> Definition:
        return _derived(self.source, self.part)

    @property
    def parameters(self) -> tuple[str, ...]:
        return self.source.parameters

    @property
    def origin(self) -> tuple[str, Family]:
        return self.part.title(table_of(self.source).shape), self.source

    def label_at(self, k: Value | str | None, q: Value | str | None) -> str:
        return f"{self.source.label_at(k, q)}:{self.part}"

    def check_array(self, k: Value | None, q: Fraction | None) -> None:
        self.source.check_array(k, q)


def table_of(family: Family) -> TableDefinition:
    """The definition of a family of tables. Any other family is refused."""
    definition = family.definition
    if not isinstance(definition, TableDefinition):
        raise InputError(
            "Only a table that is defined like T(n,k) = ... has :column, :diagonal, :central and :rowsums."
        )
    return definition


@lru_cache(maxsize=256)
def _derived(source: Family, part: TablePart) -> Definition:
    return part.of(table_of(source))


def derived_cells(table: Cell) -> dict[str, Cell]:
    """The first columns of a cell that is a table, and whichever other parts it has, by title."""
    first = table_of(table.family).shape.first_column
    columns = [TablePart("column", k) for k in range(first, first + _USUAL_COLUMNS)]
    cells: dict[str, Cell] = {}
    for part in [*columns, *map(TablePart, ("diagonal", "central", "rowsums"))]:
        with suppress(InputError):  # its shape has no such part
            family = DerivedFamily.of(table.family, part)
            cells[family.origin[0]] = Cell(family, table.k, table.q)
    return cells
