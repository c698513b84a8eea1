"""A family's second formulas as they stand in one cell's entry: as facts, as conjectures, or not at all."""

from typing import NamedTuple

from ...families.second_formulas import FIRST_NUMBER, Judgement, Standing, judge_formula
from ...formula.algebra import call
from ...formula.definition import Definition
from ...formula.simplify import simplified
from ...formula.table_definition import COLUMN, ROW
from ..subject import Subject
from .cell_formulas import CellFormulas, is_cut_series, term_formula
from .statements import StatedDefinition, StatedEquation, Statement


class SecondStatement(NamedTuple):
    number: int
    statement: Statement
    is_proved: bool

    @property
    def title(self) -> str:
        return f"{'Formula' if self.is_proved else 'Conjecture'} {self.number}"

    def __str__(self) -> str:
        return str(self.statement) if self.is_proved else f"Conjecture: {self.statement}"


def second_statements(formulas: CellFormulas) -> list[SecondStatement]:
    """Those that the cell does not object to, and that say more than its definition."""
    found: list[SecondStatement] = []
    for number, (definition, standing, objection) in _judgements(formulas.subject).items():
        statement = None if objection else _stated(definition.changed(simplified), formulas)
        if statement and statement.text != formulas.definition.text:
            found.append(SecondStatement(number, statement, standing == Standing.PROVED))
    return found


def second_cautions(subject: Subject) -> list[str]:
    """A warning for each that the cell refutes, or in which it has no value."""
    return [
        f"Formula {number} of the family {subject.label.family} is left out of {subject.cell}, where {objection}."
        for number, (_, _, objection) in _judgements(subject).items()
        if objection
    ]


def _judgements(subject: Subject) -> dict[int, Judgement]:
    texts = subject.label.family.second_formulas if subject.label.has_cell else ()
    return {i: judge_formula(subject.cell, text, subject.seconds) for i, text in enumerate(texts, FIRST_NUMBER)}


def _stated(definition: Definition, formulas: CellFormulas) -> Statement | None:
    """The formula in the subject's indexing, unless it cannot be said there."""
    subject = formulas.subject
    if definition.form.is_table:
        if definition.is_one_formula:
            return StatedEquation((call(definition.symbol, ROW, COLUMN), definition.formula))
        return StatedDefinition(definition)
    is_other_series = definition.form.is_series and (subject.label.partner or is_cut_series(definition))
    if definition.is_one_formula and (definition.form.is_in_n or is_other_series or subject.is_reindexed):
        start = max(subject.first_regular, definition.offset + subject.shift)
        return formulas.term_equation(formulas.aligned(term_formula(definition)), start)
    return None if is_other_series or subject.is_reindexed else StatedDefinition(definition, formulas.symbol)
