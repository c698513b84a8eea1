"""b-files: one index and one term a line."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from ...errors import FormatError, excerpt
from .numbers import as_integer
from .text import NumberedLine

LAST_INDEX = 10_000
LINE_LENGTH = 1_000
"""By default a b-file stops before its first line of this length."""
_INDEX_CHARACTERS = 18  # an index is stored as a 64-bit integer

LINK = re.compile(r'<a href="/A(?P<folder>[0-9]+)/b(?P<file>[0-9]+)(?:_[0-9]+)?\.txt">(?P<title>[^<]*)</a>')
LINK_RANGE = re.compile(r"n\s*=\s*(-?[0-9]{1,18})\s*\.\.+\s*(-?[0-9]{1,18})")


class BFile(NamedTuple):
    """The terms of a b-file, each with the number of its line."""

    source: str
    first_index: int
    terms: list[str]
    line_numbers: list[int]
    anumber: str | None
    """A comment at the top may name it."""
    falls: bool = False
    """The indices fall from line to line."""
    is_of_constant: bool = False
    """The indices fall as the places of a constant's digits do. Only then do they also fall along `terms`."""

    @property
    def last_index(self) -> int:
        if self.is_of_constant:
            return self.first_index - len(self.terms) + 1
        return self.first_index + len(self.terms) - 1


def table_title(first: int, last: int) -> str:
    return f"Table of n, a(n) for n = {first}..{last}"


def stated_range(title: str, table_offset: int | None = None) -> tuple[int, int] | None:
    """Give the first and the last index in a link's title. A table's may count whole rows, given its offset.

    >>> stated_range("Table of n, a(n) for n = 1..20"), stated_range("Antidiagonals n = 0..139, flattened", 0)
    ((1, 20), (0, 9869))
    """
    found = LINK_RANGE.search(title)
    if found is None:
        return None
    first, last = int(found[1]), int(found[2])
    if title.startswith("Table of n, a(n)"):
        return first, last
    if first == table_offset and re.fullmatch(r"(Rows|Antidiagonals) n = [^,]*, flattened", title):
        lines = last - first + 1
        return first, first + lines * (lines + 1) // 2 - 1
    return None


def link_text(anumber: str, title: str, author: str | None) -> str:
    """Write the %H line that links an entry to its b-file."""
    anchor = f'<a href="/{anumber}/b{anumber[1:]}.txt">{title}</a>'
    return f"{author}, {anchor}" if author else anchor


def read_bfile(source: str, lines: Iterable[NumberedLine]) -> BFile:
    """Read a b-file leniently, with its terms in the order of DATA.

    >>> read_bfile("b.txt", enumerate(["2 180", "1 +20", "0 1"], 1))[1:3]
    (0, ['1', '20', '180'])
    """
    anumber = None
    indices: list[int] = []
    terms: list[str] = []
    numbers: list[int] = []
    for number, line in lines:
        content, _, comment = line.partition("#")
        if not terms and not anumber:
            anumber = _anumber_in(comment)
        if not content.strip():
            continue
        fields = [as_integer(field) for field in content.split()]
        index, term = fields if len(fields) == 2 else (None, None)
        if index is None or term is None or len(index) > _INDEX_CHARACTERS:
            raise FormatError(source, number, f"{excerpt(line)} is not an index and an integer.")
        if not _may_follow(int(index), indices):
            cause = f"index {index} follows {indices[-1]}: the indices must go in steps of one, with no gap."
            raise FormatError(source, number, cause)
        indices.append(int(index))
        terms.append(term)
        numbers.append(number)
    if not terms:
        raise FormatError(source, 1, "the b-file holds no terms.")
    if indices[0] <= indices[-1]:
        return BFile(source, indices[0], terms, numbers, anumber)
    if indices[-1] < 0 and all(len(term) == 1 for term in terms):
        return BFile(source, indices[0], terms, numbers, anumber, falls=True, is_of_constant=True)
    return BFile(source, indices[-1], terms[::-1], numbers[::-1], anumber, falls=True)


def _anumber_in(comment: str) -> str | None:
    """Give the A-number with which a comment begins, if any."""
    named = re.match(r"\s*[Ab]([0-9]{6})\b", comment)
    return f"A{named[1]}" if named else None


def _may_follow(index: int, earlier: list[int]) -> bool:
    """The first two indices settle whether they rise or fall."""
    if len(earlier) < 2:
        return not earlier or abs(index - earlier[0]) == 1
    return index - earlier[-1] == earlier[1] - earlier[0]
