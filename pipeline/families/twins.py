"""Cells with equal terms, within a family or between two.

Candidates are stored cells with the same fingerprint, assigned cells, and those that a built-in family recognises.
They are compared past the point where their formulas may change their ways, and then a proof is tried.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import islice, takewhile
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from ...db.records import StoredCell, fingerprint
from .. import proof
from ..errors import SeqgridError
from .cell import Cell
from .defined import GLANCE_SECONDS, horizon
from .known import BUILT_IN, Families, shortcuts_of

if TYPE_CHECKING:
    from ...db.store import Tables

_KEY_TERMS = 8  # cells with fewer stored terms are not compared
_FINGERPRINT_TERMS = 100
_RECOGNISED_TERMS = 24
_RECOGNISED_DIGITS = 500  # recognising factors a polynomial that has the terms as its coefficients
_MOST_CANDIDATES = 6


class Twin(NamedTuple):
    other: Cell
    is_proved: bool
    compared: int

    @property
    def reason(self) -> str:
        return "the same terms, proved" if self.is_proved else f"apparently the same terms: {self.compared:,} agree"


class Twins:
    """`assigned` gives the cells that have an A-number. They are compared whether they are stored or not."""

    def __init__(self, families: Families, tables: Tables | None, assigned: Callable[[], Iterable[Cell]]) -> None:
        self._families, self._tables, self._load_assigned = families, tables, assigned

    def original(self, cell: Cell) -> Twin | None:
        """The first cell that this one equals: built in, assigned, of an older family, or with plainer parameters."""
        if cell.family.is_solved:
            return None
        earlier = [other for other in self._candidates(cell) if self._seniority(other) < self._seniority(cell)]
        return next(_confirmed(cell, earlier), None)

    def of(self, cell: Cell) -> list[Twin]:
        """Its twins, apart from those among cells of solved families, which are known as relations."""
        if cell.family.is_solved and not self._families.defined:
            return []
        others = [x for x in self._candidates(cell) if not (x.family.is_solved and cell.family.is_solved)]
        return list(_confirmed(cell, others))

    def _seniority(self, cell: Cell) -> tuple[object, ...]:
        names = [*(family.name for family in self._families.all), ""]
        values = list(cell.values.values())
        plainness = [(value.denominator, abs(value), value < 0) for value in values]
        is_new = cell.family.is_stored and cell not in self._assigned
        return is_new, names.index(cell.family.name), sum(map(abs, values)), plainness

    def _candidates(self, cell: Cell) -> list[Cell]:
        terms = list(islice(cell.sequence.quick_terms(), _RECOGNISED_TERMS))
        short = [fmpq(term) for term in takewhile(lambda term: len(term) <= _RECOGNISED_DIGITS, terms)]
        found: set[Cell] = set()
        for family in BUILT_IN.values():
            found |= {other for other, start in shortcuts_of(family).recognise(short) if start == other.offset}
        if len(terms) >= _KEY_TERMS:
            found |= {other for other, key in self._assigned.items() if key == terms[:_KEY_TERMS]}
        stored = self._stored.get(fingerprint(terms[:_KEY_TERMS]), [])
        marks = next((marks for each, marks in stored if each.label == str(cell)), fingerprint(terms))
        for each, other_marks in stored:
            if self._families.get(each.family) and (marks.startswith(other_marks) or other_marks.startswith(marks)):
                found.add(self._families.cell(each))
        return sorted(found - {cell}, key=self._seniority)

    @cached_property
    def _assigned(self) -> dict[Cell, list[str]]:
        """The assigned cells, each with its first terms."""
        return {cell: _key(cell) for cell in self._load_assigned()}

    @cached_property
    def _stored(self) -> dict[bytes, list[tuple[StoredCell, bytes]]]:
        by_key: defaultdict[bytes, list[tuple[StoredCell, bytes]]] = defaultdict(list)
        for stored, marks in self._tables.cells.beginnings(_FINGERPRINT_TERMS) if self._tables else ():
            if len(marks) >= _KEY_TERMS:
                by_key[marks[:_KEY_TERMS]].append((stored, marks))
        return by_key


def _key(cell: Cell) -> list[str]:
    return list(islice(cell.sequence.quick_terms(), _KEY_TERMS))


def _confirmed(cell: Cell, candidates: list[Cell]) -> Iterator[Twin]:
    tried = 0
    for other in candidates:
        if _key(other) != _key(cell):  # a fingerprint ignores signs
            continue
        if twin := compare(cell, other):
            yield twin
        tried += 1
        if tried == _MOST_CANDIDATES:
            return


def compare(cell: Cell, other: Cell) -> Twin | None:
    """Return None if the two differ. With a proved recurrence for each, that is decided for good."""
    compared = 0
    count = max(horizon(cell.definition), horizon(other.definition))
    for mine, theirs in islice(zip(cell.sequence.quick_terms(), other.sequence.quick_terms()), count):
        if mine != theirs:
            return None
        compared += 1
    if cell.offset != other.offset:
        return Twin(other, False, compared)
    try:
        decision = proof.prove_equal(
            cell.sequence.plainest_definition, other.sequence.plainest_definition, GLANCE_SECONDS
        )
    except SeqgridError:
        return Twin(other, False, compared)
    if decision.status == "refuted" or decision.failures:
        return None
    return Twin(other, decision.status == "proved", compared)
