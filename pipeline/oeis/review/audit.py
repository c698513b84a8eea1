"""What can be said of an imported entry, and added to it: from its own definition, or from the cell that it is.

`prepare` reads all that is needed from the database, so that `audit` can run in a worker.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from flint import fmpq

from ... import limits, proof
from ...errors import NotFoundError, SeqgridError
from ...families.known import Families
from ...families.labels import parse_label
from ...formula.algebra import rational_function
from ...formula.definition import Definition, Form
from ...formula.printing import definition_text
from ...proof import Decision
from ..claims.claim import Claim
from ..entries.author import Signature
from ..entries.cell_formulas import CellFormulas
from ..formats.internal import Entry, Line
from ..links import Link
from ..registry import Registry
from ..subject import Subject
from .additions import Addition, close_references, longer_bfile, missing_formulas, passes_check, restated_conjecture
from .basis import Basis, basis_of
from .check import listed_terms
from .claim_shapes import has_one_range, is_restatement
from .decisions import decide, decide_equal
from .findings import EntryTerms, Level, short
from .formula_checks import check_claims
from .known_terms import known_in


@dataclass(frozen=True)
class AuditTask:
    """All that the audit of one entry depends on."""

    entry: Entry
    author: str
    seconds: float
    known: dict[str, tuple[int, list[str]]]
    """The offset and the imported terms of this entry, and of those that its formulas call."""
    link: Link | None = None
    advice: str = ""
    """How to confirm the link, if it is only a match."""
    references: tuple[Addition, ...] = ()


@dataclass
class Audit:
    """The report on one entry."""

    anumber: str
    heading: str
    remarks: list[str] = field(default_factory=list[str])
    additions: list[Addition] = field(default_factory=list[Addition])
    proofs: list[str] = field(default_factory=list[str])
    """The argument for each conjecture that is now proved, or follows from a formula line."""
    proved: int = 0
    follows: int = 0
    false: int = 0
    conflicts: int = 0
    """How many claims disagree with the definition, whichever of the two is at fault."""
    unread: int = 0

    def __str__(self) -> str:
        lines = [self.heading, *(f"  {remark}" for remark in self.remarks)]
        for addition in self.additions:
            action = "replace its link by this" if addition.replaces else "add this"
            lines += [f"  It has {addition.lack}; {action}:", f"%{addition.tag} {self.anumber} {addition.text}"]
        if not self.additions:
            lines.append("  There is nothing to add.")
        return "\n".join(lines) + "\n"


def prepare(registry: Registry, anumber: str, author: str) -> AuditTask:
    """Gather what the database knows of the entry. A link that is in dispute is refused."""
    if (label := registry.claimant(anumber)) and str(label) in registry.disputes:
        raise SeqgridError(registry.disputes[str(label)])
    entry = registry.entry(anumber)
    if entry is None:
        raise NotFoundError(f"The full entry {anumber} has not been imported. Use `seqgrid oeis import`.")
    known: dict[str, tuple[int, list[str]]] = {}
    for called in sorted({anumber, *re.findall(r"A[0-9]{6}(?=\()", " ".join(entry.texts("NF")))}):
        if terms := known_in(registry)(called):
            known[called] = terms.offset, [str(term) for term in terms.terms]
    links = [link for link in registry.links_to(anumber) if link.label.has_own_formulas and not link.reading]
    if not links or links[0].offset is None or abs(links[0].offset) > limits.OFFSET:
        return AuditTask(entry, author, registry.seconds, known)
    if not links[0].is_certain:
        return AuditTask(entry, author, registry.seconds, known, *registry.advice_on(links))
    references = tuple(close_references(entry, Subject(links[0].label, links[0]), registry))
    return AuditTask(entry, author, registry.seconds, known, links[0], references=references)


def audit(task: AuditTask) -> Audit:
    """An entry that cannot be audited says why, so that it does not stop a whole collection."""
    entry, link = task.entry, task.link
    heading = f"{entry.anumber} and {link.label}: {link.relation}" if link else f"{entry.anumber}: {short(entry.name)}"
    report = Audit(entry.anumber, heading)
    try:
        if entry.terms and entry.offset is not None:
            _Auditor(task, report).run()
        else:
            report.remarks.append("It has no terms, or no offset.")
    except SeqgridError as error:
        report.remarks.append(f"Its audit stopped early. {error}")
    return report


class _Auditor:
    def __init__(self, task: AuditTask, report: Audit) -> None:
        self._task, self._report, self._entry = task, report, task.entry
        self._signature = Signature(task.author)
        self._listed = self._known(task.entry.anumber) or listed_terms(task.entry)
        self._checked = check_claims(task.entry, self._listed, self._known)
        self._say = report.remarks.append
        self._is_contradicted = False

    def _known(self, anumber: str) -> EntryTerms | None:
        if anumber not in self._task.known:
            return None
        offset, terms = self._task.known[anumber]
        return EntryTerms(offset, [fmpq(term) for term in terms], ["as imported"] * len(terms))

    def run(self) -> None:
        self._report_checks()
        basis = basis_of(self._entry, self._listed, self._checked, self._task.seconds)
        self._say(f"Its definition is taken to be {basis.place}." if basis else "No formula in it is a definition.")
        additions = list(self._settle_claims(basis)) if basis else []
        cell = self._linked_subject(self._task.link, basis) if self._task.link else None
        if self._is_contradicted:
            self._say("Nothing is proposed, since one of the formulas that disagree may be the right one.")
            return
        if cell:
            additions += [*self._supplied_by(cell), *self._task.references]
        elif basis:
            label = parse_label(definition_text(basis.definition), Families(), basis.definition.offset)
            additions += self._supplied_by(Subject(label, seconds=self._task.seconds), None if basis.is_name else basis)
        for addition in additions:
            if Line(addition.tag, addition.text).is_too_long:
                self._say(f"It has {addition.lack}, but the line for that is too long, and would need an a-file.")
            elif passes_check(self._entry, addition):
                self._report.additions.append(addition)
            else:
                self._say(f"It has {addition.lack}, but the check does not confirm the line for that.")

    def _supplied_by(self, subject: Subject, doubtful: Basis | None = None) -> Iterator[Addition]:
        """`doubtful` is the formula line that the subject is made from, if it is made from one."""
        if doubtful:
            self._say("That line may itself be a guess. What follows from it is only as true, and no b-file is made.")
        else:
            yield from longer_bfile(self._entry, self._listed, subject, self._task.author)
        yield from missing_formulas(self._entry, self._checked, subject, doubtful, self._signature)

    def _report_checks(self) -> None:
        for _, claim, outcome in self._checked:
            if outcome.level == Level.ERROR:
                self._report.false += 1
                self._say(f"Disagrees with the terms: {short(claim.text)}: {outcome.message}.")
            elif outcome.level == Level.WARNING:
                self._say(f"Needs a look: {short(claim.text)}: {outcome.message}.")
        formulas = [each for each in self._checked if each.line.tag == "F"]
        self._report.unread = sum(each.outcome.level == Level.NOT_CHECKED for each in formulas)
        if self._report.unread:
            self._say(f"Could not read or check {self._report.unread} of the {len(formulas)} statements in %F.")

    def _decisions(self, basis: Basis) -> Iterator[tuple[Claim, Decision]]:
        for each in self._checked:
            if decision := decide(basis, each, self._listed, self._task.seconds):
                yield each.claim, decision

    def _settle_claims(self, basis: Basis) -> Iterator[Addition]:
        true_ones = [each for each in self._checked if each.outcome.holds_to is not None and each.line.tag != "e"]
        facts = [each.claim for each in true_ones if not each.claim.conjectured]
        for claim, decision in self._decisions(basis):
            if decision.status == "refuted":
                self._record_conflict(claim, decision, basis)
            elif claim.conjectured and decision.status == "open":
                self._say(f"Still open: {short(claim.text)}. {decision.reason}")
            elif claim.conjectured:
                self._record_proof(claim, decision, basis)
                settled = f"The conjecture {short(claim.text)} holds by {basis.place}"
                if any(is_restatement(claim, fact) for fact in facts):
                    self._say(f"{settled}, and is stated as a fact too.")
                elif not has_one_range(claim):
                    self._say(f"{settled}, each part on its own range.")
                else:
                    facts.append(claim)
                    yield restated_conjecture(claim, decision, basis, self._signature)

    def _record_conflict(self, claim: Claim, decision: Decision, basis: Basis) -> None:
        """Only the name can show a claim to be false, and only a false conjecture casts no doubt on the name."""
        self._say(f"Disagrees with the definition: {short(claim.text)} {decision.reason}.")
        self._report.conflicts += 1
        if basis.is_name:
            self._report.false += 1
        if not (basis.is_name and claim.conjectured):
            self._is_contradicted = True

    def _record_proof(self, claim: Claim, decision: Decision, basis: Basis) -> None:
        role = "Definition" if basis.is_name else "Assumption"
        given = f"{role}, from {basis.place}: {definition_text(basis.definition)}."
        self._report.proofs.append("\n".join([f"Claim: {claim.text}.", given, *decision.argument]) + "\n")
        if basis.is_name:
            self._report.proved += 1
        else:
            self._report.follows += 1

    def _linked_subject(self, link: Link, basis: Basis | None) -> Subject | None:
        """Say whether the entry is proved to be the cell. The cell supplies lines only if the link is certain."""
        subject = Subject(link.label, link, self._task.seconds)
        ours, same = _definition_of(subject), Decision("open")
        if basis and ours:
            same = decide_equal(basis, ours, self._listed, self._task.seconds)
        if not basis or same.status == "open":
            self._say(f"Their identity is not proved: it rests on the {len(self._listed.terms)} listed terms.")
            if ours:
                self._report_conjectures_of_cell(link, ours)
        elif same.status == "refuted":
            self._is_contradicted = True
            self._say(f"They differ at n = {same.counterexample}, if {basis.place} is right.")
            return None
        elif basis.is_name:
            self._say("Their identity is proved, since the name equals ours.")
        else:
            self._say(f"Their identity follows from {basis.place}, which equals ours.")
        if link.is_certain:
            return subject
        self._say(f"The cell supplies no lines while the match is not confirmed. {self._task.advice}")
        return None

    def _report_conjectures_of_cell(self, link: Link, ours: Definition) -> None:
        basis = Basis(ours, proof.find_recurrence(ours, self._task.seconds, False))
        for claim, decision in self._decisions(basis):
            if claim.conjectured and decision.status == "proved":
                self._say(
                    f"The conjecture {claim.text!r} equals our formula: true of {link.label}, "
                    "proved for the entry only if the entry is the cell."
                )


def _definition_of(subject: Subject) -> Definition | None:
    """The cell in the entry's indexing, by its g.f. where that is proved to be rational."""
    if gf := subject.gf:
        return Definition(Form.GF, rational_function(gf), subject.offset)
    return CellFormulas(subject).in_our_indexing(subject.cell.family.definition)
