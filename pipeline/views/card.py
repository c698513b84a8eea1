"""All that is worth saying about a cell, a half or an array, for `show` and for its web page."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any, ClassVar, NamedTuple

from flint import fmpq

from .. import limits
from ..errors import InputError, SeqgridError
from ..families.array import Array
from ..families.cell import Cell
from ..families.defined_table import DefinedTable
from ..families.derived import derived_cells
from ..families.known import shortcuts_of
from ..families.labels import PLACEHOLDER, json_values
from ..families.shortcuts import Relation
from ..families.stored import gf_json, stored_gf
from ..formula.asymptotic import AsymptoticLine
from ..formula.printing.programs import parse_language
from ..maths.exact import decimal
from ..oeis.entries.array_text import ArrayText
from ..oeis.entries.cell_formulas import CellFormulas
from ..oeis.entries.context import search_cautions
from ..oeis.entries.second_statements import second_cautions, second_statements
from ..oeis.entries.statements import Statement, blind_remark, size_of
from ..oeis.entries.texts import text_of
from ..oeis.entries.whole_entry import data_of
from ..oeis.links import Link
from ..oeis.registry import Registry
from ..oeis.subject import Subject
from ..oeis.verdict import Verdict, judge
from ..proof import Result

LARGEST_BRIEF_ORDER = 31
_METHOD_TERMS = 200
_QUICK_GF_DIGITS = 100_000  # of Cell.gf_digits; past it, a g.f. takes more than a few hundredths of a second
_CORNER = 8  # rows and columns of an array


@dataclass(frozen=True)
class Card(ABC):
    """What can be said of any label."""

    subject: Subject
    registry: Registry
    full: bool = False
    """Whether to work out formulas that would fill pages."""
    with_twins: bool = True
    """Whether to compare a cell with those of users' families, which computes their formulas."""

    layout: ClassVar[str]
    """The name of the template that draws it as a page."""

    @property
    def name(self) -> str:
        """The name that its entry would have."""
        return text_of(self.subject).name()

    @property
    def stored_terms(self) -> int:
        return 0

    @property
    def is_large(self) -> bool:
        """Whether its relations to others are left out, since they would have to wait for a long g.f."""
        return False

    @property
    @abstractmethod
    def formulas(self) -> dict[str, Statement]:
        """Its formulas, by title."""

    @property
    def cautions(self) -> list[str]:
        return []

    def stored_data_differs(self, count: int) -> bool:
        """Whether the stored copy of what the card shows is not what it should be."""
        return False

    @cached_property
    def links(self) -> list[Link]:
        return self.registry.links(self.subject.label)

    @cached_property
    def verdict(self) -> Verdict:
        return judge(self.subject.label, self.links, self.registry.dump, self.registry.twins)

    def terms(self, count: int, method: str | None = None) -> list[str]:
        """The terms are always computed afresh. By another method, they are held against the fast path."""
        subject, alignment = self.subject, self.subject.alignment
        limits.require("The number of terms", count, _METHOD_TERMS if method else limits.TERMS, least=1)
        size = subject.label.text_bytes(count)
        limits.require(f"Showing about {size:,} digits", size, limits.SHOWN_DIGITS)
        if method is None:
            return subject.first_terms(count)
        label = subject.label
        of_cell = label.cell.sequence.terms_by(method, count + alignment.skip)
        routed = [alignment.multiplier(n) * fmpq(label.from_cell_term(str(term))) for n, term in enumerate(of_cell)]
        terms = [*alignment.lead, *map(str, routed[alignment.skip :])][:count]
        if terms != subject.first_terms(count):
            raise SeqgridError(f"The method {method} disagrees with the fast path, which is a fault in seqgrid.")
        return terms

    def to_json(self, terms: list[str]) -> dict[str, Any]:
        """Every kind of label has these keys, with null for what it lacks."""
        subject, label = self.subject, self.subject.label
        return {
            "label": str(label),
            "kind": label.kind,
            "family": label.family.name or None,
            **json_values(label),
            "anumber": subject.anumber,
            "offset": subject.offset,
            "stored": self.stored_terms > 0,
            "terms": terms,
            **gf_json(None),
            "recurrence_start": None,
            "recurrence": None,
            "recurrence_note": "",
            "timed_out": False,
            "asymptotic": None,
            "asymptotic_note": "",
            "formulas": {title: str(formula) for title, formula in self.formulas.items()},
            "verdict": str(self.verdict.kind),
            "verdict_text": str(self.verdict),
            "links": [link_json(link, self.registry) for link in self.links],
            "related": [],
        }


class CellCard(Card):
    """The card of a cell or a half. The formulas and the recurrence of a half are those of its fractions, f(n)."""

    layout = "sequence"

    @cached_property
    def written(self) -> CellFormulas:
        return CellFormulas(self.subject)

    @property
    def stored_terms(self) -> int:
        stored = self.registry.stored_cell(self.subject.cell)
        return stored.term_count if stored else 0

    @cached_property
    def is_brief(self) -> bool:
        return not self.full and (self.subject.cell.sequence.known_order or 0) > LARGEST_BRIEF_ORDER

    @property
    def is_large(self) -> bool:
        return self.is_brief and self.subject.cell.sequence.gf_digits > _QUICK_GF_DIGITS

    @cached_property
    def related(self) -> list[Relation]:
        cell = self.subject.cell
        if self.is_large:
            return []
        twins = self.registry.twins.of(cell) if self.with_twins and not cell.triviality else []
        equal = [Relation("equal" if twin.is_proved else "apparently equal", twin.other, twin.reason) for twin in twins]
        return equal if self.is_brief else [*shortcuts_of(cell.family).relations(cell), *equal]

    @property
    def formulas(self) -> dict[str, Statement]:
        """A brief card has only the formulas whose length does not grow with the order."""
        written = self.written
        formulas: dict[str, Statement | None] = {"Definition": written.definition, **written.further}
        formulas |= {second.title: second.statement for second in second_statements(written)}
        if not self.is_brief:
            formulas |= {"G.f.": written.gf, "E.g.f.": written.egf, "Closed form": written.closed_form}
            formulas["Recurrence" if written.result.status == "proved" else "Conjecture"] = written.recurrence
            formulas["First order"] = written.first_order
        return {title: formula for title, formula in formulas.items() if formula}

    @property
    def standing(self) -> str:
        """Whether the recurrence is proved or guessed, or why there is none."""
        result = self.written.result
        if result.recurrence is None:
            return f"None found. {result.reason}"
        standing = result.reason or "It is proved."
        if result.status == "guessed":
            standing = f"Guessed, and confirmed by {result.spare_terms} spare terms. {result.reason}"
        if result.recurrence.blind_indices:
            standing += f" Not every term follows from it: {blind_remark(result.recurrence)}."
        return standing

    @property
    def recurrence_size(self) -> str:
        """The order and degree of the recurrence, if there is one."""
        recurrence = self.written.result.recurrence
        return size_of(recurrence) if recurrence else ""

    @property
    def asymptotic_note(self) -> str:
        """What the asymptotic formula rests on, or why a proved recurrence gives none."""
        written, growth = self.written, self.written.growth
        if written.asymptotic and growth and growth.last_index:
            return f"It is numerical, from the recurrence and terms up to n = {growth.last_index:,}, and not proved."
        if written.asymptotic:
            return "It is proved, by the poles of the g.f."
        if growth and not growth.estimates:
            return "The terms oscillate, so no formula is given."
        if written.result.status != "proved" or not self.subject.label.has_own_formulas:
            return ""
        if written.rational and not written.rational.order:
            return "The terms end in zeros."
        return "No formula was found within the limits."

    @property
    def cautions(self) -> list[str]:
        if self.is_brief:
            return second_cautions(self.subject)
        cautions, cell = search_cautions(self.subject), self.subject.cell
        if fault := cell.sequence.stored_proof_fault:
            cautions.append(
                f"The stored proof for {cell} fails its check, and was not used. {fault} `seqgrid prove` replaces it."
            )
        return cautions

    @property
    def hypergeometric(self) -> str | None:
        form = self.written.hypergeometric
        if form and self.subject.is_reindexed:
            return f"for {self.subject.cell} itself, {form}"
        return form and str(form)

    def stored_data_differs(self, count: int) -> bool:
        cell = self.subject.cell
        data = self.registry.tables.lookups.cell_data(str(cell), count) if self.registry.tables else None
        if data is None:
            return False
        wanted = min(count, data.cell.term_count)
        if data.terms[:wanted] != cell.first_terms(wanted):
            return True
        gf = None if self.is_brief else cell.sequence.known_gf
        return gf is not None and data.gf != stored_gf(gf)

    def to_json(self, terms: list[str]) -> dict[str, Any]:
        gf, result = self.written.rational, self.written.result
        return super().to_json(terms) | {
            **gf_json(gf),
            "recurrence_start": gf and gf.recurrence(self.subject.offset).start,
            "recurrence": recurrence_json(result),
            "recurrence_note": result.reason,
            "timed_out": result.timed_out,
            "asymptotic": asymptotic_json(self.written.asymptotic),
            "asymptotic_note": self.asymptotic_note,
            "related": [{"label": str(r.other), "kind": r.kind, "reason": r.reason} for r in self.related],
        }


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
        return dict(enumerate(self.table.corner(_CORNER), self.subject.offset))

    @property
    def columns(self) -> range:
        first = self.table.definition.shape.first_column
        return range(first, first + max(map(len, self.rows.values()), default=0))

    @cached_property
    def derived(self) -> list[DerivedSequence]:
        found: list[DerivedSequence] = []
        for title, cell in derived_cells(self.subject.cell).items():
            if terms := list(islice(cell.sequence.quick_terms(), _CORNER)):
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
        return self.array.members(_CORNER) if self.array.member_noun == "column" else {}

    @cached_property
    def rows(self) -> list[ArrayRow]:
        """The top left corner."""
        corner, cells = self.array.corner(_CORNER), {} if self.columns else self.array.members(_CORNER)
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


def card_of(subject: Subject, registry: Registry, full: bool = False, with_twins: bool = True) -> Card:
    """Make the card that suits the kind of label."""
    of_cell = TableCard if subject.label.table else CellCard
    kind = of_cell if subject.label.has_cell else ArrayCard
    return kind(subject, registry, full, with_twins)


def program_of(subject: Subject, typed_language: str) -> str:
    """The program as it stands in the entry."""
    language = parse_language(typed_language)
    programs = text_of(subject).programs([language], subject.anumber or PLACEHOLDER, len(data_of(subject)))
    if language not in programs:
        raise InputError(f"seqgrid cannot write {subject} faithfully in {language}. Try another language.")
    return programs[language]


def recurrence_json(result: Result) -> dict[str, Any] | None:
    """Sum_j c_j(n)*a(n-j) = 0 for n >= start, where each c_j is a list of coefficients, ascending."""
    if result.recurrence is None:
        return None
    return {
        "status": result.status,
        "coefficients": [list(map(decimal, c)) for c in result.recurrence.coefficients],
        "start": result.recurrence.start,
        "spare_terms": result.spare_terms if result.status == "guessed" else None,
    }


def asymptotic_json(line: AsymptoticLine | None) -> dict[str, Any] | None:
    return line and {"formula": line.text, "status": line.status, "expression": line.expression}


def link_json(link: Link, registry: Registry) -> dict[str, Any]:
    return {
        "label": str(link.label),
        "anumber": link.anumber,
        "name": registry.name(link.anumber),
        "relation": link.relation,
        "source": link.source,
        "certain": link.is_certain,
        "evidence": link.evidence,
        "terms_compared": link.compared,
        "offset": link.offset,
        "extra_terms": list(link.alignment.lead),
        "missing_terms": link.alignment.skip,
        "factor": link.alignment.factor,
        "alternating": link.alignment.alternating,
    }
