"""What the entry of a cell says if the cell is a triangle or a square array."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from flint import fmpq

from ...families.defined_table import DefinedTable
from ...formula.algebra import ONE, call, minus, over, product
from ...formula.definition import Form
from ...formula.printing import definition_text, oeis_text
from ...formula.printing.programs import rows_program
from ...formula.simplify import simplified
from ...formula.table_definition import TableDefinition
from ...formula.tree import Name, parts
from ..formats.internal import Line
from ..subject import Subject
from .array_text import example_lines
from .cell_text import CellText
from .programs import Programs
from .second_statements import second_statements


class TableText(CellText):
    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        assert isinstance(subject.label.table, DefinedTable)
        self.table = subject.label.table
        self.definition = self.table.definition.changed(simplified)

    @property
    def series(self) -> TableDefinition | None:
        """The g.f. or e.g.f. in x and y of a Riordan array."""
        table = self.definition
        if not table.is_riordan:
            return None
        first, ratio = parts(table.formula)
        marked = product(fmpq(1), [Name("y"), ratio])
        if table.has_factorials:
            return replace(table, form=Form.TABLE_EGF, formula=product(fmpq(1), [first, call("exp", marked)]))
        return replace(table, form=Form.TABLE_GF, formula=over(first, minus(ONE, marked)))

    def name(self, kin: str | None = None) -> str:
        return f"{definition_text(self.definition)}."

    def lines(self, kin: str | None) -> Iterator[Line]:
        if series := self.series:
            yield Line(
                "F", f"{'E.g.f.' if series.has_factorials else 'G.f.'}: {oeis_text(simplified(series.formula))}."
            )
        yield from (Line("F", f"{second}.") for second in second_statements(self.formulas))
        yield from example_lines(self.table)

    def afile_title(self, texts: Sequence[str]) -> str:
        return "Formulas"

    def programs(self, languages: Sequence[str], anumber: str, terms: int) -> Programs:
        """Each prints as many whole rows or antidiagonals as it takes to cover so many terms."""
        lines = next(line for line, total in enumerate(accumulate(self.table.lengths()), 1) if total >= terms)
        written = {language: rows_program(self.definition, language, anumber, lines) for language in languages}
        return {language: "\n".join(text) for language, text in written.items() if text}
