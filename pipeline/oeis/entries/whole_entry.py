"""Compose a whole entry in internal format, and the a-file that takes what is too long for it."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...families.known import shortcuts_of
from ...families.labels import shape_keywords
from ...families.names import is_link
from ...formula.budget import Budget
from ..formats import bfile
from ..formats.afile import afile_link, afile_text
from ..formats.internal import (
    FEWEST_DATA_TERMS,
    LONGEST_TEXT,
    TAG_ORDER,
    Entry,
    Line,
    data_field,
    data_lines,
    first_large_position,
)
from ..subject import Subject
from .bfiles import Extent
from .context import Context
from .crossrefs import Citation, general_sentences, part_sentences
from .programs import Programs
from .texts import text_of

NAME_BY_LINK = "The sequence that is defined by the first formula of the linked file."
_PROGRAM_TAGS = {"Maple": "p", "Mathematica": "t"}


class WholeEntry(NamedTuple):
    entry: Entry
    afile: str
    """The text of the a-file to which it links. It is empty if every line fits into the entry."""


def data_of(subject: Subject) -> list[str]:
    """The terms of DATA. Where they are huge, there are fewer than the OEIS asks for, so that no line is too long."""
    terms = data_field(subject.decimal_terms(budget=Budget()))
    while len(terms) > 1 and any(line.is_too_long for line in data_lines(terms)):
        terms.pop()
    return terms


def compose(context: Context, extent: Extent | None) -> WholeEntry:
    """`extent` is that of the entry's b-file. Without it, the entry has no link to one."""
    subject, anumber = context.subject, context.anumber
    subject.require_integers()
    terms, text = data_of(subject), text_of(subject)
    first_large = first_large_position(terms) or (extent and extent.first_large) or 1
    statements = [Line("N", text.name(context.kin)), *_citation_lines(subject), *text.lines(context.kin)]
    kept, moved = _without_long_lines(statements)
    lines = [Line("I", ""), *data_lines(terms)]
    if extent and extent.last >= extent.first:
        lines.append(Line("H", bfile.link_text(anumber, extent.title, context.contributor)))
    if moved:
        lines.append(Line("H", afile_link(anumber, text.afile_title(moved), context.contributor)))
    lines += [*kept, *_wrapped("C", subject.label.family.comment), *_reference_lines(context)]
    lines += _program_lines(text.programs(context.languages, anumber, len(terms)))
    lines.append(Line("K", ",".join(keywords(subject, terms, extent))))
    lines.append(Line("O", f"{subject.offset},{first_large}"))
    if context.author_line:
        lines.append(Line("A", context.author_line))
    entry = Entry(anumber, sorted(lines, key=lambda line: TAG_ORDER.index(line.tag)))
    return WholeEntry(entry, afile_text(anumber, moved) if moved else "")


def _without_long_lines(lines: Sequence[Line]) -> tuple[list[Line], list[str]]:
    """The lines that stay in the entry, and the texts that go into its a-file. An example stays or goes as a whole."""
    has_long_example = any(line.is_too_long for line in lines if line.tag == "e")
    kept, moved = list[Line](), list[str]()
    for line in lines:
        if line.is_too_long or (line.tag == "e" and has_long_example):
            moved.append(line.text)
        else:
            kept.append(line)
        if line.tag == "N" and line.is_too_long:
            kept.append(Line("N", NAME_BY_LINK))
    return kept, moved


def _wrapped(tag: str, prose: str) -> list[Line]:
    return [Line(tag, text) for text in textwrap.wrap(prose, LONGEST_TEXT, break_on_hyphens=False)]


def _reference_lines(context: Context) -> Iterator[Line]:
    """Each array of which the entry is a row or a column has a line to itself, and so do a table's parts."""
    yield from (Line("Y", text) for text in part_sentences([each for each in context.references if each.part]))
    others: list[Citation] = []
    for reference in (each for each in context.references if not each.part):
        if reference.anumber in context.places:
            yield Line("Y", f"{context.places[reference.anumber]} of {reference.anumber}.")
        else:
            others.append(reference)
    for sentence in general_sentences(context.subject, others):
        yield from _wrapped("Y", sentence)


def keywords(subject: Subject, terms: Sequence[str], extent: Extent | None = None) -> list[str]:
    """The keywords of an entry with these terms as its DATA. The first negative term may lie in its b-file."""
    is_signed = any(term.startswith("-") for term in terms) or bool(extent and extent.is_signed)
    words = ["sign" if is_signed else "nonn"]
    if not subject.is_reindexed:
        words += shape_keywords(subject.label)
    if subject.label.is_easy(subject.seconds):
        words.append("easy")
    if len(terms) < FEWEST_DATA_TERMS:
        words.append("bref")
    return words


def _citation_lines(subject: Subject) -> Iterator[Line]:
    """A citation with one plain link goes among the links. Any other is a reference, where the OEIS shows text."""
    for citation in shortcuts_of(subject.label.family).citations(subject.label):
        yield from [Line("H", citation)] if is_link(citation) else _wrapped("D", citation)


def _program_lines(programs: Programs) -> Iterator[Line]:
    for language, program in programs.items():
        lines = program.split("\n")
        if language not in _PROGRAM_TAGS:  # it shares a field with others, and must say what it is
            is_one_line = len(lines) == 1 and language != "Python"
            lines = [f"({language}) {program}"] if is_one_line else [f"({language})", *lines]
        yield from (Line(_PROGRAM_TAGS.get(language, "o"), text) for text in lines)
