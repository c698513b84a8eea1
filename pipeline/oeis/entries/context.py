"""What an entry needs from the database. With that in hand, a worker can compose it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...families.cell import Label
from ...families.half import halves
from ...families.labels import PLACEHOLDER, joint_placeholder
from ...formula.printing.programs import LANGUAGES
from ..links import ALLOCATED
from ..registry import Registry
from ..subject import Subject
from .author import Signature
from .crossrefs import Citation, cross_references
from .second_statements import second_cautions
from .texts import text_of


class Context(NamedTuple):
    subject: Subject
    anumber: str
    """The entry's own number, or a placeholder."""
    author_line: str | None
    contributor: str | None
    """Whose b-file this is."""
    references: list[Citation]
    kin: str | None
    """The entry that this one leans on: the numerators for denominators, and the array for its triangle."""
    languages: Sequence[str]
    places: Mapping[str, str]
    """What it is in each of the cited arrays that holds it, such as `Column k=5`, by the array's number."""


def numbers(subjects: Sequence[Subject], registry: Registry) -> dict[Label, str]:
    """The A-numbers or placeholders of entries written together, with the new partners of halves."""
    labels: list[Label] = []
    for label in (subject.label for subject in subjects if not subject.is_reindexed):
        needs_partner = label.partner and not registry.links(label.partner)
        labels += halves(label.cell) if needs_partner else [label]
    known = {label: registry.subject_of(label).anumber for label in labels}
    new = [label for label, anumber in known.items() if not anumber]
    placeholders = {label: joint_placeholder(position) for position, label in enumerate(new)}
    if len(new) == 1:
        placeholders = {new[0]: PLACEHOLDER}
    return {label: anumber or placeholders[label] for label, anumber in known.items()}


def context(
    subject: Subject,
    registry: Registry,
    author: str | None,
    drafts: Mapping[Label, str] | None = None,
    languages: Sequence[str] = LANGUAGES,
) -> Context:
    if drafts is None:  # exports write both halves, so each is numbered as one of the pair
        pair = map(registry.subject_of, halves(subject.cell)) if subject.label.partner else [subject]
        drafts = numbers(list(pair), registry)
    link = subject.link
    author_line = registry.recorded_author(link) if link else None
    if author and not author_line and is_new(subject):
        author_line = str(Signature(author))
    references = cross_references(subject, registry, drafts)
    other = text_of(subject).leans_on
    kin = other and (drafts.get(other) or registry.subject_of(other).anumber)
    places: dict[str, str] = {}
    for reference in references:
        array, place = reference.label, _place_in(reference.label, subject)
        if place and reference.anumber == (drafts.get(array) or registry.subject_of(array).anumber):
            places[reference.anumber] = place
    anumber = subject.anumber or drafts[subject.label]
    return Context(subject, anumber, author_line, author, references, kin, languages, places)


def _place_in(array: Label, subject: Subject) -> str | None:
    """Which row, column or other part of a table the subject is, term for term, if it is one."""
    origin = subject.label.origin
    if origin and origin.table == array and not subject.is_reindexed:
        return origin.title
    if subject.is_reindexed or not subject.label.has_own_formulas or not array.table or array.table.is_triangle:
        return None
    number = array.member_number(subject.cell)
    if number is None:
        return None
    return f"Row n={number}" if array.member_noun == "row" else f"Column k={number}"


def is_new(subject: Subject) -> bool:
    """Whether the entry is the user's to sign."""
    return subject.link is None or subject.link.source == ALLOCATED


def cautions(entry: Context, registry: Registry) -> list[str]:
    """What the user should hear before putting a name under this entry."""
    subject = entry.subject
    notes = search_cautions(subject)
    if not is_new(subject):
        return [*notes, f"{entry.anumber} exists already. This is seqgrid's text for it, and not the OEIS's own."]
    if not subject.link:
        if entry.anumber != PLACEHOLDER:
            notes.append(f"{entry.anumber} is a placeholder for {subject}, and not a number of the OEIS.")
        verdict = registry.verdict(subject.label)
        advice = " Run `seqgrid oeis fetch` before you call it new." if registry.novelty_cautions else ""
        if not verdict.is_open or advice:
            notes.append(f"{subject} is {verdict}.{advice}")
    if not entry.author_line:
        notes.append(f"{subject} has no author. Give your name with --author.")
    return notes


def search_cautions(subject: Subject) -> list[str]:
    """Warnings of second formulas that are left out, and of a search for a recurrence that ran out of time."""
    if not subject.label.has_cell or subject.label.family.is_solved or not subject.recurrence.timed_out:
        return second_cautions(subject)
    return [
        *second_cautions(subject),
        f"The search for a recurrence of {subject.cell} ran out of its {subject.seconds:g} seconds. "
        "`seqgrid prove --seconds N` allows more for a stored cell, and keeps what it finds.",
    ]
