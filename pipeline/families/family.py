"""A family of sequences: a definition in n and at most two parameters, which take the places k and q of the grid.

The grammar and the printers are imported late, since the terms of a built-in family need neither.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import ClassVar, TypeVar

from ...db.records import StoredRecurrence
from .. import limits
from ..errors import InputError
from ..formula.algebra import number
from ..formula.definition import Definition
from ..formula.table_definition import TableDefinition
from ..formula.tree import Formula
from .defined import DefinedSequence, SearchRecord
from .defined_table import DefinedTable
from .ranges import Value
from .sequence import CellSequence
from .sizes import SampledSizes, Sizes

_Given = TypeVar("_Given")


@dataclass(frozen=True)
class Family:
    """It is plain data that can be sent to a worker. One without a name is a definition typed in place of a label."""

    name: str
    text: str
    offset: int = 0
    citation: str = ""
    comment: str = ""
    second_formulas: tuple[str, ...] = field(default=(), compare=False)
    """What the user says are other formulas for the same terms. Each cell is the judge of that."""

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
        """Read a typed definition. It is kept as it was read, with brackets wherever there was doubt."""
        from ..formula.printing import definition_text
        from ..formula.sentences.definitions import read_definition
        from ..formula.tokens import on_one_line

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

    @property
    def has_tables(self) -> bool:
        """Whether its cells are triangles or square arrays."""
        return self.definition.form.is_table

    @property
    def origin(self) -> tuple[str, Family] | None:
        """If its cells are read off tables: what they are to those, such as `Row sums`, and the family of those."""
        return None

    @property
    def parameters_text(self) -> str:
        """
        >>> Family("f", "r^n + m").parameters_text
        'the parameters m and r'
        """
        count = ("no parameters", "the parameter ", "the parameters ")[len(self.parameters)]
        return count + " and ".join(self.parameters)

    @property
    def letters(self) -> dict[str, str]:
        """The letter of the parameter in each place that is used. A lone parameter is in place k, unless it is q."""
        parameters = self.parameters
        return {"q": "q"} if parameters == ("q",) else dict(zip("kq", parameters))

    def by_letter(self, k: _Given | None, q: _Given | None) -> dict[str, _Given]:
        """What is given for each place, by the letter of the parameter there."""
        letters = self.letters
        return {letters.get(place, place): given for place, given in (("k", k), ("q", q)) if given is not None}

    def label_at(self, k: Value | str | None, q: Value | str | None) -> str:
        """The text of the label that has these in its places."""
        if not self.name:
            return f"{self.text}, offset {self.offset}" if self.offset else self.text
        values = [str(value) for value in (k, q) if value is not None]
        return f"{self.name}:{','.join(values)}" if values else self.name

    def definition_at(self, k: Value | None, q: Fraction | None, general: Definition | None = None) -> Definition:
        """The family's definition, or another `general` one in the same letters, with these values put in."""
        values = {letter: number(value) for letter, value in self.by_letter(k, q).items()}
        return (general or self.definition).at(values)

    def sequence_at(self, k: Value | None, q: Fraction | None, stored: StoredRecurrence | None) -> CellSequence:
        return defined_sequence(self, k, q, stored)

    def sizes(self, q: Fraction | None) -> Sizes:
        return SampledSizes(self, q)

    def check(self, k: Value | None, q: Fraction | None) -> None:
        """Refuse values that are past a limit."""
        for letter, value in self.by_letter(k, q).items():
            limits.require(f"The size of {letter}", abs(value.numerator), limits.Q)
            limits.require(f"The denominator of {letter}", value.denominator, limits.Q)

    def check_array(self, k: Value | None, q: Fraction | None) -> None:
        """Refuse the array with these fixed values if it is too large or pointless, though its rows are not."""
        if self.has_tables:
            cell = self.label_at(*("2" if place in self.letters else None for place in "kq"))
            raise InputError(f"The cells of {self} are tables, so they make no array. Name one, such as {cell}.")

    def may_have_fractions(self, q: Fraction | None) -> bool:
        """Whether the cells at this q may have fractions, as far as is known without computing a term."""
        return not self.has_tables

    @property
    def remarks(self) -> list[str]:
        """The comment and the citation, as plain text for a page."""
        return [text for text in (self.comment, self.citation) if text]

    @property
    def quickest_definition(self) -> Definition:
        """The definition that a program should compute."""
        return [self.definition, *self.further_definitions.values()][-1]

    @property
    def further_definitions(self) -> dict[str, Definition]:
        """Other formulas for the same terms, by title. The last is the quickest to compute."""
        return {}

    @property
    def root(self) -> Formula | None:
        """The r, if there is one, such that every cell's g.f. has the denominator (1 - r*x)^(k+1)."""
        return None


@lru_cache(maxsize=64)
def defined_sequence(
    family: Family, k: Value | None, q: Fraction | None, stored: StoredRecurrence | None
) -> DefinedSequence:
    """A cell that is asked again gets the same object, so that no proof is sought twice."""
    definition, label = family.definition_at(k, q), family.label_at(k, q)
    if isinstance(definition, TableDefinition):
        return DefinedTable(definition, label)
    return DefinedSequence(definition, label, stored, _searches(family))


@lru_cache(maxsize=256)
def _searches(_: Family) -> SearchRecord:
    return SearchRecord()


@lru_cache(maxsize=256)
def _read(text: str, offset: int) -> Definition:
    from ..formula.sentences.definitions import read_definition

    return read_definition(text, offset)


@lru_cache(maxsize=256)
def _parameters(text: str, offset: int) -> tuple[str, ...]:
    return _read(text, offset).parameters
