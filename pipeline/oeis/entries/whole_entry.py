"""Compose a whole entry in internal format."""

from collections.abc import Iterator, Sequence

from ...families.known import shortcuts_of
from ...families.labels import shape_keywords
from ...families.names import is_link
from ...formula.budget import Budget
from ..formats import bfile
from ..formats.internal import TAG_ORDER, Entry, Line, data_field, data_lines, first_large_position
from ..subject import Subject
from .bfiles import Extent
from .context import Context
from .programs import Programs
from .texts import text_of

_PROGRAM_TAGS = {"Maple": "p", "Mathematica": "t"}


def data_of(subject: Subject) -> list[str]:
    return data_field(subject.decimal_terms(budget=Budget()))


def compose(context: Context, extent: Extent | None) -> Entry:
    """`extent` is that of the entry's b-file. Without it, the entry has no link to one."""
    subject, anumber = context.subject, context.anumber
    subject.require_integers()
    terms, text = data_of(subject), text_of(subject)
    first_large = first_large_position(terms) or (extent and extent.first_large) or 1
    lines = [Line("I", ""), *data_lines(terms), Line("N", text.name(context.kin))]
    if extent and extent.last >= extent.first:
        lines.append(Line("H", bfile.link_text(anumber, extent.title, context.contributor)))
    lines += _citation_lines(subject)
    lines += text.lines(context.kin)
    if comment := subject.label.family.comment:
        lines.append(Line("C", comment))
    lines += _program_lines(text.programs(context.languages, anumber, len(terms)))
    lines.append(Line("K", ",".join(keywords(subject, terms, extent))))
    lines.append(Line("O", f"{subject.offset},{first_large}"))
    if context.references:
        lines.append(Line("Y", f"Cf. {', '.join(map(str, context.references))}."))
    if context.author_line:
        lines.append(Line("A", context.author_line))
    return Entry(anumber, sorted(lines, key=lambda line: TAG_ORDER.index(line.tag)))


def keywords(subject: Subject, terms: Sequence[str], extent: Extent | None = None) -> list[str]:
    """The keywords of an entry with these terms as its DATA. The first negative term may lie in its b-file."""
    is_signed = any(term.startswith("-") for term in terms) or bool(extent and extent.is_signed)
    words = ["sign" if is_signed else "nonn"]
    if not subject.is_reindexed:
        words += shape_keywords(subject.label)
    if subject.label.is_easy(subject.seconds):
        words.append("easy")
    return words


def _citation_lines(subject: Subject) -> Iterator[Line]:
    """A citation with one plain link goes among the links. Any other is a reference, where the OEIS shows text."""
    for citation in shortcuts_of(subject.label.family).citations(subject.label):
        yield Line("H" if is_link(citation) else "D", citation)


def _program_lines(programs: Programs) -> Iterator[Line]:
    for language, program in programs.items():
        lines = program.split("\n")
        if language not in _PROGRAM_TAGS:  # it shares a field with others, and must say what it is
            is_one_line = len(lines) == 1 and language != "Python"
            lines = [f"({language}) {program}"] if is_one_line else [f"({language})", *lines]
        yield from (Line(_PROGRAM_TAGS.get(language, "o"), text) for text in lines)
