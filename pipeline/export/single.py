"""The b-file, the entry and the a-file of one subject."""

from collections.abc import Iterable, Iterator, Sequence

from ..families.half import halves
from ..formula.printing.programs import LANGUAGES
from ..oeis.entries.bfiles import DefaultBFile, bfile_to, extent_at_a_glance
from ..oeis.entries.context import cautions, context
from ..oeis.entries.whole_entry import WholeEntry, compose
from ..oeis.formats.bfile import LAST_INDEX, LINE_LENGTH
from ..oeis.registry import Registry
from ..oeis.subject import Subject


def integer_subjects(subject: Subject, registry: Registry) -> list[Subject]:
    """The subject itself, or the two halves of a rational cell."""
    if subject.link or not subject.label.has_fractions:
        return [subject]
    return [registry.subject_of(half) for half in halves(subject.cell)]


class BFileExport:
    """Iterating gives the text. Once it is read, `cautions` is what the user should know."""

    def __init__(self, subject: Subject, registry: Registry, to: int | None = None) -> None:
        self.cautions: list[str] = []
        self._text: Iterable[str] = DefaultBFile(subject) if to is None else bfile_to(subject, to)
        self._is_past_advice = to is not None and to > LAST_INDEX
        if not subject.link and (variant := registry.certain.get(subject.label)):
            self.cautions.append(
                f"This is {subject} from n = {subject.offset}, and not the b-file of {variant.anumber} "
                f"({variant.relation}). For that one, ask for {variant.anumber}."
            )

    def __iter__(self) -> Iterator[str]:
        if isinstance(self._text, DefaultBFile):
            yield from self._text
            self.cautions += self._text.extent.cautions
            return
        first_long = None
        for chunk in self._text:
            first_long = first_long or next((line for line in chunk.split("\n") if len(line) >= LINE_LENGTH), None)
            yield chunk
        if first_long or self._is_past_advice:
            last = min(int(first_long.partition(" ")[0]) - 1, LAST_INDEX) if first_long else LAST_INDEX
            self.cautions.append(
                f"The OEIS advises lines under {LINE_LENGTH} characters and about {LAST_INDEX} terms, "
                f"which here means stopping at n = {last}."
            )


def entries_of(
    subject: Subject, registry: Registry, author: str | None, languages: Sequence[str] = LANGUAGES
) -> tuple[list[tuple[Subject, WholeEntry]], list[str]]:
    """Compose the subject's entry, or the two of a rational cell, and say what their user should know."""
    entries: list[tuple[Subject, WholeEntry]] = []
    notes: list[str] = []
    for each in integer_subjects(subject, registry):
        entry_context, extent = context(each, registry, author, None, languages), extent_at_a_glance(each)
        entries.append((each, compose(entry_context, extent)))
        notes += cautions(entry_context, registry)
        if extent is None:
            notes.append(
                f"The b-file of {each} takes a while, so the entry has no link to it. `oeis draft` makes both."
            )
        elif extent.obstacle:
            notes += extent.cautions
    return entries, list(dict.fromkeys(notes))


def entry_text(entries: list[tuple[Subject, WholeEntry]]) -> str:
    return "\n".join(str(whole.entry) for _, whole in entries)


def afile_of(subject: Subject, registry: Registry) -> str:
    """The text of its entry's a-file, or an empty one. The formulas of a rational cell are with its numerators."""
    first, *_ = integer_subjects(subject, registry)
    return compose(context(first, registry, None, None, ()), None).afile
