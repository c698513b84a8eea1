"""Drafts: an entry, its form fields, its b-file, any a-file and a report, checked before they are handed over."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...errors import SeqgridError
from ...families.labels import PLACEHOLDER, is_placeholder, quoted
from ..entries.bfiles import DefaultBFile, Extent
from ..entries.cell_formulas import CellFormulas
from ..entries.cell_text import recurrence_line
from ..entries.context import Context, context, is_new, numbers, search_cautions
from ..entries.crossrefs import unconfirmed_kin
from ..entries.texts import text_of
from ..entries.whole_entry import NAME_BY_LINK, compose
from ..formats.afile import read_afile
from ..formats.bfile import read_bfile
from ..formats.internal import FEWEST_DATA_TERMS, Entry, read_entries
from ..formats.replies import to_form
from ..registry import Registry
from ..subject import Subject
from ..verdict import judge
from .check import check_entry
from .findings import Finding, Level
from .known_terms import Known, known_among, known_in
from .program_checks import programs_in

_NAMED_MATCHES = 4


class Draft(NamedTuple):
    files: dict[str, str]
    """The text of each file, by name."""
    cautions: list[str]
    """What must be said at once, and not only in the report: which programs were not run, and why."""


def drafts(
    subjects: Sequence[Subject], registry: Registry, author: str, force: bool, languages: Sequence[str] | None
) -> list[Draft]:
    """With `languages` None, each has the usual programs."""
    if not force and (refused := [text for subject in subjects for text in _objections(subject, registry)]):
        raise SeqgridError(
            " ".join([*dict.fromkeys(refused), "Editors turn such entries down; --force drafts it anyway."])
        )
    together = numbers(subjects, registry)
    composed: list[_Composed] = []
    for subject in subjects:
        chosen = _usual_languages(subject) if languages is None else languages
        composed.append(_composed(context(subject, registry, author, together, chosen)))
    known = known_among([each.entry for each in composed], known_in(registry))  # denominators call their numerators
    return [_draft(each, known, registry) for each in composed]


def _usual_languages(subject: Subject) -> list[str]:
    """Recent entries rarely have more than three programs. Python with SymPy's rings is too obscure to be one."""
    python = text_of(subject).programs(["Python"], PLACEHOLDER, FEWEST_DATA_TERMS).get("Python", "")
    return ["Mathematica", "PARI"] if "ring(" in python else ["Mathematica", "PARI", "Python"]


def _objections(subject: Subject, registry: Registry) -> Iterator[str]:
    if subject.link and is_new(subject):  # its number has been allocated already
        return
    # A known cell stands against its numerators. Its denominators may still be wanted beside them.
    is_numerators = subject.label.noun == "numerator"
    for label in [subject.cell, subject.label] if is_numerators else [subject.label]:
        links = registry.links(label)
        if not (verdict := judge(label, links, registry.dump, registry.twins)).is_open:
            yield f"{label} is {verdict}."
        if links and not links[0].is_certain:
            yield from (
                f"{label} also agrees with {link.anumber} ({link.relation})." for link in links[1:_NAMED_MATCHES]
            )


class _Composed(NamedTuple):
    context: Context
    entry: Entry
    afile: str
    bfile: str
    extent: Extent


def _composed(entry_context: Context) -> _Composed:
    subject = entry_context.subject
    written = DefaultBFile(subject)
    bfile, extent = "".join(written), written.extent
    if extent.obstacle or not bfile:
        raise SeqgridError(f"{subject} cannot be an entry. {extent.obstacle or extent.cautions[0]}")
    return _Composed(entry_context, *compose(entry_context, extent), bfile, extent)


def _draft(composed: _Composed, known: Known, registry: Registry) -> Draft:
    entry_context, entry, afile, bfile, _ = composed
    subject = entry_context.subject
    # The check reads the very text that is written, as it would read a person's file.
    [read_back] = read_entries(subject.entry_file, enumerate(str(entry).split("\n"), 1))
    terms = read_bfile(subject.bfile_file, enumerate(bfile.split("\n"), 1))
    formulas = Entry(entry.anumber, read_afile(enumerate(afile.split("\n"), 1)), subject.afile_file)
    findings = check_entry(read_back, terms, run_programs=True, known=known, afile=formulas)
    if errors := [finding for finding in findings if finding.level == Level.ERROR]:
        raise SeqgridError(f"The draft of {subject} fails its own check, which is a fault in seqgrid: {errors[0]}")
    stem = subject.entry_file.removesuffix(".seq")
    files = {subject.entry_file: str(entry), f"{stem}.form.txt": to_form(entry), subject.bfile_file: bfile}
    if afile:
        files[subject.afile_file] = afile
    files[f"{stem}.report.txt"] = _report(composed, registry, findings)
    programs = {(read_back.source, program.line) for program in programs_in(read_back)}
    unconfirmed = [f for f in findings if (f.source, f.line) in programs and f.level != Level.PASSED]
    return Draft(files, [*search_cautions(subject), *(f"In {f.source}, {f.message}." for f in unconfirmed)])


def _report(composed: _Composed, registry: Registry, findings: Sequence[Finding]) -> str:
    entry, extent, subject = composed.context, composed.extent, composed.context.subject
    left = [
        "Search oeis.org for the terms: a dump misses recent entries and open drafts, and matching misses "
        "entries that are related in other ways.",
        "Read every line, and decide that the sequence is of interest. You are its author and answer for it.",
        f"If you edit the entry, run `seqgrid oeis form {subject.entry_file}`, which checks your text and prints the "
        "fields to paste. The .form.txt has only the unedited text.",
    ]
    left += [*extent.cautions, *search_cautions(subject)]
    if composed.afile:
        left.append(f"Upload {subject.afile_file} as well as the b-file. It has what is too long for the entry.")
    if composed.entry.name == NAME_BY_LINK:
        left.append("The definition is too long for a name, so write one in words.")
    if is_placeholder(entry.anumber):
        left.append(
            f"{entry.anumber} is a placeholder. Once the OEIS has allocated a number, run "
            f"`seqgrid oeis assign {quoted(subject.label)} A...` and draft again."
        )
    for reference in entry.references:
        if is_placeholder(reference.anumber):
            left.append(f"{reference.anumber} is a placeholder for {reference.label}, which needs its number too.")
    unconfirmed = unconfirmed_kin(subject, registry)
    if unconfirmed and subject.label.family.name:
        left.append(f"To have more entries cited, run `seqgrid oeis confirm --family {subject.label.family}`.")
    for match in unconfirmed:
        agreement = f"{match.anumber} agrees with {match.label} on its listed terms ({match.relation})"
        left.append(f"{agreement}, and is not cited. {registry.advice_on([match])[1]}")
    sections = {
        "Novelty": [f"{subject} is {registry.verdict(subject.label)}.", *registry.novelty_cautions],
        "Recurrence": _recurrence_report(subject),
        "Checked": [f"{f.source}:{f.line}: {f.message}" for f in findings if f.level == Level.PASSED],
        "Not checked": [f"{f.source}:{f.line}: {f.message}" for f in findings if f.level != Level.PASSED],
        "Left for you": left,
    }
    body = ("".join([f"\n{title}\n", *(f"- {item}\n" for item in items)]) for title, items in sections.items() if items)
    return f"Draft of {subject} ({entry.anumber}). Nothing has been submitted.\n{''.join(body)}"


def _recurrence_report(subject: Subject) -> list[str]:
    """The recurrence with its proof, or why there is none."""
    if not subject.label.has_cell:
        return []
    formulas = CellFormulas(Subject(subject.cell, seconds=subject.seconds))  # the proof is in the cell's own indexing
    result = formulas.result
    if result.status == "proved":
        return [f"Proved of {subject.cell}: {formulas.recurrence}.", *subject.proof]
    return [f"{recurrence_line(formulas)}.", result.reason] if result.recurrence else [result.reason]
