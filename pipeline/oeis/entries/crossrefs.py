"""Choose an entry's cross-references: certain links only, best first, a handful at most, each with its reason."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from ...errors import InputError
from ...families.cell import Cell, Label
from ...families.derived import derived_cells
from ...families.known import shortcuts_of
from ...formula.definition import Definition
from ...formula.printing import definition_text
from ..links import ASSIGNED, Link
from ..registry import Registry
from ..subject import Subject
from .columns import known_columns

HANDFUL = 6
_ROWS = 8
_REACH = 4
_SIGNED_TERMS = 40
_LONGEST_GENERAL_FORMULA = 200  # characters


class Citation(NamedTuple):
    anumber: str
    reason: str
    label: Label
    part: str = ""
    """What it is to the table that cites it, such as `Row sums`. The reason then only says how it differs."""

    def __str__(self) -> str:
        return f"{self.anumber} ({self.reason})" if self.reason else self.anumber

    @property
    def explanation(self) -> str:
        """The reason, in a list that says nothing else."""
        return ", ".join(filter(None, (self.part.lower(), self.reason)))


def cross_references(subject: Subject, registry: Registry, drafts: Mapping[Label, str] = {}) -> list[Citation]:
    """`drafts` are the numbers or placeholders of entries that are being written together with this one."""
    most = 2 * HANDFUL if subject.label.table else HANDFUL
    chosen: dict[str, Citation] = {}
    for reference in _Candidates(subject, registry, drafts):
        if reference.anumber not in (subject.anumber, drafts.get(subject.label)):
            chosen.setdefault(reference.anumber, reference)
        if len(chosen) == most:
            break
    return list(chosen.values())


def part_sentences(citations: Sequence[Citation]) -> Iterator[str]:
    """Cite a table's parts as the OEIS does: `Columns k=0..2 give ...`, `Row sums give ...`."""
    columns = {int(each.part.partition("=")[2]): each for each in citations if "=" in each.part}
    if len(columns) > 1:
        first, last = min(columns), max(columns)
        numbers = f"{first}..{last}" if len(columns) == last - first + 1 else ",".join(map(str, columns))
        yield f"Columns k={numbers} give {', '.join(map(str, columns.values()))}."
    for each in citations:
        if len(columns) < 2 or each not in columns.values():
            yield f"{each.part} {'give' if each.part.endswith('s') else 'gives'} {each}."


def general_sentences(subject: Subject, citations: Sequence[Citation]) -> Iterator[str]:
    """Cite other cells of a user's family after its formula, which says what their letters are. The rest is `Cf.`"""
    label, others = subject.label, list(citations)
    if siblings := [each for each in citations if _is_sibling(label, each.label)]:
        formula = _general_formula(label.family.definition)
        if len(formula) > _LONGEST_GENERAL_FORMULA:
            others = [each._replace(reason="") if each in siblings else each for each in citations]
        else:
            others = [each for each in citations if each not in siblings]
            members = sorted([*siblings, _this_sequence(subject)], key=lambda each: each.label.cell)
            yield f"{formula}: {', '.join(map(str, members))}."
    if others:
        yield f"Cf. {', '.join(map(str, others))}."


def _is_sibling(label: Label, other: Label) -> bool:
    """Whether they come from two cells of one family that a user has defined."""
    is_same_family = label.family.is_stored and other.family == label.family
    return is_same_family and label.has_cell and other.has_cell and other.cell != label.cell


def _general_formula(definition: Definition) -> str:
    """The definition as it reads before a colon."""
    text = definition_text(definition)
    if definition.is_explicit_term and not definition.initial:
        return text.removeprefix("a(n) = ")
    return text.replace("f.: ", "f. ", 1)


def _this_sequence(subject: Subject) -> Citation:
    reason = _place_of_label(subject.label)
    if subject.link and subject.is_reindexed:
        reason += _difference(subject.link, reason, with_shift=False)
    return Citation("this sequence", reason, subject.label)


def unconfirmed_kin(subject: Subject, registry: Registry) -> list[Link]:
    """Matches that the entry would cite if they were confirmed: its own, and those of its nearest kin."""
    label = subject.label
    found = registry.links(label)[:2]
    if label.partner:
        found += registry.links(label.partner)[:1]
    nearby = label.cell.neighbours(2) if label.has_cell else label.members(_ROWS).values()
    for other in nearby:
        if other not in registry.citable:
            found += filter(_is_plain, registry.recorded_matches(other)[:1])
    for part in _parts(label).values():
        found += registry.links(part)[:1]
    return [link for link in found if not link.is_certain]


def _parts(label: Label) -> dict[str, Cell]:
    """The sequences that are read off it, by title."""
    return derived_cells(label.cell) if label.family.has_tables else {}


class _Candidates:
    """All that an entry could cite, best first."""

    def __init__(self, subject: Subject, registry: Registry, drafts: Mapping[Label, str]) -> None:
        self._subject, self._label, self._drafts = subject, subject.label, drafts
        self._registry, self._links = registry, registry.citable
        self._assigned = [label for label, link in self._links.items() if link.source in ASSIGNED]

    def __iter__(self) -> Iterator[Citation]:
        label = self._label
        if label.partner:
            yield from self._cite(label.partner, f"{label.partner.noun}s")
        own = self._links.get(label)
        if own and not self._subject.is_reindexed:  # a cell that is no entry cites the one of which it is a variant
            yield Citation(own.anumber, _own_reason(own), label)
        if label.origin:
            is_triangle = label.origin.table.table and label.origin.table.table.is_triangle
            yield from self._cite(label.origin.table, "triangle" if is_triangle else "array")
        yield from self._cite_parts()
        arrays = [other for other in self._assigned if not other.has_cell]
        yield from self._cite_kin([*self._drafts, *arrays])
        if label.has_cell:
            yield from self._nearby(label.cell)
        else:
            yield from self._rows_and_columns(label)

    def _cite_parts(self) -> Iterator[Citation]:
        """They are not stored, so their matches are looked for now."""
        for title, part in _parts(self._label).items():
            if part in self._drafts:
                yield Citation(self._drafts[part], "", part, title)
            elif link := next((link for link in self._registry.links(part) if link.is_certain), None):
                yield Citation(link.anumber, _part_difference(link), part, title)

    def _rows_and_columns(self, array: Label) -> Iterator[Citation]:
        noun = "sequence of row" if array.table and array.table.is_triangle else array.member_noun
        across = "column" if array.member_noun == "row" else "row"
        members = array.members(_ROWS)
        for n, row in members.items():
            yield from self._cite(row, f"{noun} {n}")
        placed = [link for link in self._links.values() if link.offset is not None]
        for k, link, start in known_columns(array, placed):
            reason = f"{across} {k}"
            if not start == link.offset == min(members):
                reason += f", from a({start}) on"
            yield Citation(link.anumber, reason, link.label)

    def _nearby(self, cell: Cell) -> Iterator[Citation]:
        for other in _along_diagonal(cell):
            yield from self._cite(other, _place(other))
        if self._label == cell and not self._subject.is_reindexed and not cell.triviality:
            for relation in shortcuts_of(cell.family).relations(cell):
                yield from self._cite(relation.other, relation.reason)
        for other in cell.neighbours(2):
            yield from self._cite(other, _place(other))
        yield from self._cite_kin(self._assigned)

    def _cite_kin(self, others: list[Label]) -> Iterator[Citation]:
        """Cite those of the labels that belong with this one."""
        for other in others:
            if reason := _kinship(self._label, other):
                yield from self._cite(other, reason)

    def _cite(self, other: Label, reason: str) -> Iterator[Citation]:
        """The citation of a label, if it has a number or a placeholder."""
        if other in self._drafts:
            yield Citation(self._drafts[other], reason, other)
        elif link := self._links.get(other):
            difference = _difference(link, reason, with_shift=not self._label.has_cell)
            yield Citation(link.anumber, reason + difference, other)


def _along_diagonal(cell: Cell) -> Iterator[Cell]:
    """The nearby cells with q = k+1, if this is one of them."""
    if isinstance(cell.k, int) and cell.q == cell.k + 1:
        for k in range(max(1, cell.k - _REACH), cell.k + _REACH + 1):
            with suppress(InputError):  # past a limit
                yield Cell(cell.family, k, Fraction(k + 1))


def _place(cell: Cell) -> str:
    return cell.place.replace(" = ", "=")


def _place_of_label(label: Label) -> str:
    return f"{label.noun}s for {_place(label.cell)}" if label.partner else _place(label.cell)


def _difference(link: Link, reason: str, with_shift: bool) -> str:
    """What must be added to the reason, where the entry is not quite the cell."""
    if not _is_plain(link):
        return ", a variant"
    remarks, entry = "", Subject(link.label, link)
    if link.alignment.alternating and "sign" not in reason:
        remarks += ", unsigned" if _alternates(link.label) else ", up to sign"
    if with_shift and link.offset is None:  # without an offset, no index of the entry can be named
        remarks += ", after initial zeros" if link.alignment.lead else ""
    elif with_shift and (entry.shift or link.alignment.lead):
        remarks += f", from a({entry.first_regular}) on"
    return remarks


def _part_difference(link: Link) -> str:
    """How the entry differs from a column or the like. The zeros above a column need no word."""
    alignment = link.alignment
    if link.reading or not replace(alignment, lead=()).is_identity:
        return "a variant"
    if alignment.is_shift:
        return ""
    return "without its first term" if len(alignment.lead) == 1 else f"without its first {len(alignment.lead)} terms"


def _alternates(label: Label) -> bool:
    """Whether its first terms have the signs +, -, +, ..., so that (-1)^n takes them all away."""
    if not label.has_own_formulas:
        return False
    terms = islice(label.cell.sequence.quick_terms(), _SIGNED_TERMS)
    return all(term == "0" or term.startswith("-") == (n % 2 == 1) for n, term in enumerate(terms))


def _is_plain(link: Link) -> bool:
    """Whether the entry has the label's terms, up to a shift and alternating signs."""
    return replace(link.alignment, alternating=False).is_shift and not link.reading


def _own_reason(link: Link) -> str:
    """How the entry that a cell is linked to differs from the cell."""
    changes = link.changes
    if not changes and link.offset not in (None, link.label.offset):
        changes = [f"with offset {link.offset}"]
    return ", ".join(["the same terms", *changes])


def _kinship(label: Label, other: Label) -> str | None:
    """What another of the user's entries is to this one, if they belong together."""
    if other == label or other.family != label.family:
        return None
    if not label.has_cell and not other.has_cell:
        return f"related {other.noun}"
    if not label.has_cell:
        row = label.member_number(other.cell)
        return None if row is None else f"{label.member_noun} {row}"
    if not other.has_cell:
        row = other.member_number(label.cell)
        return None if row is None else f"{other.noun}, {other.member_noun} {row}"
    return _place_of_label(other) if other.cell.values else None
