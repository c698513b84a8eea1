"""The one reader of terms that people paste from other programs, tables and pages.

The text is cleaned (clutter.py), its thousands are joined in each way that fits, and then its layout is recognised
(layouts.py). Nothing is guessed in silence: every plausible reading is returned, with words that say what it is.
"""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from flint import fmpq

from .. import limits
from ..errors import FormatError, InputError, excerpt
from ..oeis.formats.bfile import read_bfile
from .clutter import cleaned, plain_characters, query_in_address
from .layouts import PastedTerms, first_stray_word, layouts

FROM_ADDRESS = "from a search address"
_THOUSANDS_SEPARATORS = ",.'\u2019_ \xa0\u2009\u202f"
_QUOTED_THOUSANDS = re.compile(r'"-?[0-9]{1,3}(?:,[0-9]{3})+"')  # in CSV, where other commas part the cells
_OFFSET_LINE = re.compile(r"%O\s+(?:A[0-9]{6}\s+)?(-?[0-9]{1,18})\b")


class NotTerms(InputError):
    """The text holds something else than terms, and so may be a query."""

    def __init__(self, cause: str, *, looks_pasted: bool) -> None:
        super().__init__(cause)
        self.looks_pasted = looks_pasted


def readings(text: str) -> list[PastedTerms]:
    """Give the plausible readings of a text as exact terms, the likeliest first. There is one at least, or an error.

    >>> readings("{{1, 20}, {2, 180}, {3, 1264}}")
    [PastedTerms(terms=[20, 180, 1264], first_index=1, how='pairs of n and a(n)')]
    >>> [reading.terms for reading in readings("180, 1,264")]
    [[180, 1264], [180, 1, 264]]
    """
    limits.require("The length of the text", len(text), limits.BFILE_QUERY_CHARACTERS)
    if _is_bfile(text):
        return [_bfile(text)]
    limits.require("The length of a text that is no b-file", len(text), limits.QUERY_CHARACTERS)
    in_address = query_in_address(text)
    bare, steps = cleaned(plain_characters(in_address or text))
    if in_address:
        steps.insert(0, FROM_ADDRESS)
    offset = _OFFSET_LINE.search(text) if "%S" in text else None
    found: list[PastedTerms] = []
    for joined, remarks in _with_thousands_joined(bare):
        for terms, first_index, layout in layouts(joined):
            how = ", ".join([layout, *steps, *remarks])
            found.append(PastedTerms(terms, int(offset[1]) if offset else first_index, how))
    if not found:
        raise NotTerms(_why_unreadable(bare), looks_pasted=bool(steps))
    return found


def _is_bfile(text: str) -> bool:
    """A b-file begins with three lines of an index and a term, or with fewer under a comment."""
    contents = (line.partition("#")[0] for line in text.splitlines())
    rows = list(islice((content.split() for content in contents if content.strip()), 3))
    if not rows or not all(len(row) == 2 and re.fullmatch("-?[0-9]{1,9}", row[0]) for row in rows):
        return False
    if len(text) <= limits.QUERY_CHARACTERS and re.search(r"[^-+\u2212\ufeff0-9 \t\r\n]", re.sub("#.*", "", text)):
        return False  # a table, perhaps of fractions or with thousands separators
    steps = {int(after[0]) - int(before[0]) for before, after in pairwise(rows)}
    return (steps <= {1} or steps == {-1}) and (len(rows) == 3 or text.lstrip().startswith("#"))


def _bfile(text: str) -> PastedTerms:
    try:
        bfile = read_bfile("The b-file", enumerate(text.splitlines(), 1))
    except FormatError as error:
        raise InputError(str(error)) from None
    terms = [fmpq(term) for term in bfile.terms]
    if bfile.is_of_constant:
        return PastedTerms(terms, None, "the b-file of a constant")
    return PastedTerms(terms, bfile.first_index, "a b-file, last first" if bfile.falls else "a b-file")


def _with_thousands_joined(text: str) -> Iterator[tuple[str, list[str]]]:
    """Yield the text without each character that may separate thousands in it, and then as it is.

    A character may do so if, wherever it stands between digits, it leaves groups of three.
    """
    text = _QUOTED_THOUSANDS.sub(lambda cell: cell[0].replace(",", "\u2009"), text)
    may_be_terms = True
    for separator in _THOUSANDS_SEPARATORS:
        mark = re.escape(separator)
        grouped = re.findall(rf"(?<![0-9])[0-9]++(?:{mark}[0-9]++)+", text)
        fits = all(re.fullmatch(rf"[1-9][0-9]{{0,2}}(?:{mark}[0-9]{{3}})+", number) for number in grouped)
        if grouped and fits:
            yield re.sub(rf"(?<=[0-9]){mark}(?=[0-9])", "", text), ["without thousands separators"]
            if any(f"{separator}0" in number for number in grouped):  # nobody writes a term as 024
                may_be_terms = False
    if may_be_terms:
        yield text, []


def _why_unreadable(text: str) -> str:
    stray = first_stray_word(text)
    if stray is None:
        return "The text holds no terms. Give some, such as 1,20,180,1264."
    if not stray.strip(".\u2026"):
        return "Dots stand for terms that were left out. Print them all, or paste only those before the dots."
    return f"{excerpt(stray)} is not an integer or a fraction. Paste the terms without it."
