"""The card of a sequence: its formulas, its recurrence and the cells that it is related to."""

from functools import cached_property
from typing import Any

from ..families.known import shortcuts_of
from ..families.shortcuts import Relation
from ..families.stored import gf_json, stored_gf
from ..formula.asymptotic import AsymptoticLine
from ..maths.exact import decimal
from ..oeis.entries.cell_formulas import CellFormulas
from ..oeis.entries.context import search_cautions
from ..oeis.entries.second_statements import second_cautions, second_statements
from ..oeis.entries.statements import Statement, blind_remark, size_of
from ..proof import Result
from .card import Card

LARGEST_BRIEF_ORDER = 31
_QUICK_GF_DIGITS = 100_000  # of Cell.gf_digits; past it, a g.f. takes more than a few hundredths of a second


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
