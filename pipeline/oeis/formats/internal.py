"""The internal format: `%S A000045 0,1,1,2,` and so on, in `.seq` files and text replies."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...errors import FormatError, excerpt
from ...families.labels import PLACEHOLDER
from .numbers import integer_list
from .text import NumberedLine

TAG_ORDER = "ISTUVWXNCDHFeptoYKOAE"
_KEYWORDS = """allocated base bref changed cofr cons core dead dumb dupe easy eigen fini frac full hard hear less look
more mult new nice nonn obsc probation recycled sign tabf tabl uned unkn walk word"""
KEYWORDS = frozenset(_KEYWORDS.split())
# The customs of the OEIS for DATA: its length with ", " between terms, the width of %S and %T, and the fewest terms.
DATA_CHARACTERS = 260
_DATA_LINE = 69
FEWEST_DATA_TERMS = 4
LONGEST_LINE = 1_000
"""Editors strike a longer line, or ask for it as a file."""
LONGEST_TEXT = LONGEST_LINE - len("%F A000000 ")

_LINE = re.compile(r"\s*%([A-Za-z])(?:[ \t]+(A[0-9]{6})(?![0-9]))?(?:[ \t](.*))?", re.DOTALL)
_REPLY_FRAME = re.compile(r"\s*(#|Search:|Showing |No results|Too many results|$)")


class Line(NamedTuple):
    """One line of an entry, with its number in the file that it was read from."""

    tag: str
    text: str
    number: int = 0

    @property
    def is_too_long(self) -> bool:
        return len(self.text) > LONGEST_TEXT


@dataclass(frozen=True)
class Entry:
    """An entry as its tagged lines, in the order in which they were read."""

    anumber: str
    lines: Sequence[Line]
    source: str = ""

    def tagged(self, tags: str) -> list[Line]:
        """Give the lines that have any of these one-letter tags."""
        return [line for line in self.lines if line.tag in tags]

    def texts(self, tags: str) -> list[str]:
        """Give the content of the lines that have any of these tags."""
        return [line.text for line in self.tagged(tags)]

    def first(self, tag: str) -> str | None:
        """Give the content of the first line with this tag, if there is one."""
        return next((text.strip() for text in self.texts(tag)), None)

    @property
    def name(self) -> str | None:
        return self.first("N")

    @property
    def is_published(self) -> bool:
        """A published entry bears a revision stamp of the OEIS."""
        return bool(re.search(r"#[0-9]+", self.first("I") or ""))

    @property
    def keywords(self) -> list[str]:
        return [word for text in self.texts("K") for word in re.split(r"[,\s]+", text) if word]

    @property
    def numbered_terms(self) -> list[tuple[int, str]]:
        """Give each term of DATA with its line. Old files keep the signed terms in V, W and X."""
        lines = self.tagged("VWX") or self.tagged("STU")
        return [(ln.number, term) for ln in lines for term in integer_list(ln.text, self.source, ln.number)]

    @property
    def terms(self) -> list[str]:
        return [term for _, term in self.numbered_terms]

    @property
    def offsets(self) -> list[int]:
        """Give the one or two numbers of %O, or none in an entry that is only allocated."""
        for line in self.tagged("O"):
            if not re.fullmatch(r"(-?[0-9]{1,18}(\s*,\s*[0-9]{1,18})?)?", line.text.strip()):
                raise FormatError(self.source, line.number, f"the offset {excerpt(line.text)} is not like 0,2.")
            return [int(number) for number in line.text.split(",") if number.strip()]
        return []

    @property
    def offset(self) -> int | None:
        return next(iter(self.offsets), None)

    def __str__(self) -> str:
        return "".join(f"%{line.tag} {self.anumber} {line.text}".rstrip() + "\n" for line in self.lines)


def read_entries(source: str, lines: Iterable[NumberedLine], anumber: str | None = None) -> Iterator[Entry]:
    """Yield the entries of a file. `anumber` is for the site's "internal" view, whose lines do not carry it."""
    current: list[Line] = []
    named = None
    for number, text in lines:
        match = _LINE.fullmatch(text.rstrip())
        if not match:
            if _REPLY_FRAME.match(text):
                continue
            cause = f"{excerpt(text)} is not a line like '%N A000045 ...'."
            raise FormatError(source, number, f"{cause} If it was copied with the entry from a page, delete it.")
        tag, on_line, content = match[1], match[2], match[3] or ""
        if current and tag == "I":
            yield Entry(named or anumber or PLACEHOLDER, current, source)
            current = []
        if not current:
            named = on_line
        elif named is None and on_line:  # in that view, an A-number is content
            content = f"{on_line} {content}"
        elif on_line != named:
            raise FormatError(source, number, f"the line is for {on_line or 'no A-number'}, within {named}.")
        current.append(Line(tag, content, number))
    if current:
        yield Entry(named or anumber or PLACEHOLDER, current, source)


def parse_entry(text: str) -> Entry:
    """Read back an entry that the catalogue has stored."""
    return next(read_entries("the catalogue", enumerate(text.split("\n"), 1)))


def data_field(terms: Iterable[str]) -> list[str]:
    """Take as many terms as the OEIS wants in DATA."""
    taken: list[str] = []
    length = -2  # the first term has no ", " before it
    for term in terms:
        length += len(term) + 2
        if length > DATA_CHARACTERS and len(taken) >= FEWEST_DATA_TERMS:
            break
        taken.append(term)
    return taken


def data_lines(terms: Sequence[str]) -> list[Line]:
    """%S and %T are filled to their width, and %U takes the rest."""
    texts = [""]
    for piece in [*(f"{term}," for term in terms[:-1]), terms[-1]]:
        if texts[-1] and len(texts[-1] + piece) > _DATA_LINE and len(texts) < 3:
            texts.append("")
        texts[-1] += piece
    return [Line(tag, text) for tag, text in zip("STU", texts)]


def first_large_position(terms: Sequence[str]) -> int | None:
    """Give the second number of %O: the position, from 1, of the first term larger than 1 in size."""
    return next((i for i, term in enumerate(terms, 1) if term not in ("-1", "0", "1")), None)
