"""All that is worth saying about any label, for `show` and for its web page."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from flint import fmpq

from .. import limits
from ..errors import InputError, SeqgridError
from ..families.labels import PLACEHOLDER, json_values
from ..families.stored import gf_json
from ..formula.printing.programs import parse_language
from ..oeis.entries.statements import Statement
from ..oeis.entries.texts import text_of
from ..oeis.entries.whole_entry import data_of
from ..oeis.links import Link
from ..oeis.registry import Registry
from ..oeis.subject import Subject
from ..oeis.verdict import Verdict, judge

_METHOD_TERMS = 200
CORNER = 8  # so many rows and columns of a table are shown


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


def program_of(subject: Subject, typed_language: str) -> str:
    """The program as it stands in the entry."""
    language = parse_language(typed_language)
    programs = text_of(subject).programs([language], subject.anumber or PLACEHOLDER, len(data_of(subject)))
    if language not in programs:
        raise InputError(f"seqgrid cannot write {subject} faithfully in {language}. Try another language.")
    return programs[language]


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
