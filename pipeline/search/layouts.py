"""The ways in which terms are laid out in cleaned text: a list, a table, equations or a power series."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from .. import limits
from ..errors import InputError, excerpt

PLAIN_LIST = "a plain list"
_PAIRS = "pairs of n and a(n)"
_FEWEST_ROWS = 3  # two numbers in a row differ by one too often by chance

_NUMBER = r"[-+]?[0-9]++(?:/[0-9]++)?"
_INDEX = r"-?[0-9]{1,18}+"
_PUNCTUATION = r"\s,;\[\]{}()\"'"
_ROW_END = re.compile(r"[\n;]|[\])}]\s*+,?\s*+[\[({]")
_SEMICOLON_IN_A_LINE = re.compile(r";[^0-9\n]*+[0-9]")
_EQUATION = re.compile(rf"(?<![\w/])(?:[A-Za-z]\w*?(?:[(\[]|_\{{?))?({_INDEX})[)\]}}]?\s*(?::?=|->|=>|:)\s*({_NUMBER})")
_MONOMIAL = re.compile(
    r"(?P<sign>[-+]?)(?P<factor>[0-9]+(?:/[0-9]+)?)?"
    r"(?:\*?(?P<variable>[a-z])(?:\^(?P<power>[0-9]{1,9}))?(?:/(?P<divisor>[0-9]+))?)?"
)


class PastedTerms(NamedTuple):
    """One way to read a text as consecutive terms."""

    terms: list[fmpq]
    first_index: int | None
    """The index of the first term, if the text gave one."""
    how: str
    """These words complete the sentence "The text was read as ..."."""


def exact(text: str) -> fmpq:
    """Give the value of an integer or a fraction."""
    if not re.fullmatch(r"[-+]?[0-9]+(/0*[1-9][0-9]*)?", text):
        raise InputError(f"{excerpt(text)} is not an integer or a fraction.")
    return fmpq(text.removeprefix("+"))


def first_stray_word(text: str) -> str | None:
    """Find the first thing in the text that is neither a term nor punctuation."""
    return next((word for word in _words(text) if not re.fullmatch(_NUMBER, word)), None)


def layouts(text: str) -> list[PastedTerms]:
    """Give each plausible reading of the text, the likeliest first, or none."""
    text = text.rstrip(" \t\r\n,;]})\"'").rstrip(".\u2026")
    if first_stray_word(text):
        return _equations(text) or _power_series(text)
    terms = [exact(word) for word in _words(text)]
    if not terms:
        return []
    rows = _rows(text)
    if len(rows) >= _FEWEST_ROWS and all(len(row) == 2 for row in rows) and _counts(terms[: 2 * _FEWEST_ROWS : 2]):
        return [_indexed(terms[::2], terms[1::2], _PAIRS)]
    _refuse_empty_cells(rows)
    return [*_table(rows), PastedTerms(terms, None, PLAIN_LIST), *_pairs_on_one_line(text, terms)]


def _words(text: str) -> list[str]:
    return re.findall(rf"[^{_PUNCTUATION}]+", text)


def _rows(text: str) -> list[list[fmpq]]:
    """Split a table into rows. A semicolon ends a row of a matrix, but in several lines of CSV it parts the cells."""
    lines_with_cells = [line for line in text.splitlines() if _SEMICOLON_IN_A_LINE.search(line)]
    if len(lines_with_cells) > 1 and "[" not in text:
        text = text.replace(";", " ")
    return [[exact(word) for word in _words(row)] for row in _ROW_END.split(text) if _words(row)]


def _counts(numbers: Sequence[fmpq]) -> bool:
    """Tell whether these could be indices: integers that all rise, or all fall, by one."""
    steps = {after - before for before, after in pairwise(numbers)}
    return len(numbers) >= _FEWEST_ROWS and numbers[0].q == 1 and steps in ({fmpq(1)}, {fmpq(-1)})


def _indexed(indices: Sequence[fmpq], terms: Sequence[fmpq], how: str) -> PastedTerms:
    """Put terms in the order of their indices, which must leave no gap."""
    step = -1 if len(indices) > 1 and indices[1] < indices[0] else 1
    for before, after in pairwise(indices):
        if after != before + step:
            raise InputError(f"In these {how}, index {after} follows {before}. Give terms with no gap between them.")
    return PastedTerms(list(terms[::step]), int(min(indices).p), how if step > 0 else f"{how}, last first")


def _refuse_empty_cells(rows: list[list[fmpq]]) -> None:
    """Pairs of which some lack their term or their index must not pass for a plain list."""
    lone = [row[0] for row in rows if len(row) == 1]
    pairs = [row for row in rows if len(row) == 2]
    if not lone or len(pairs) < _FEWEST_ROWS or len(lone) + len(pairs) < len(rows):
        return
    if _counts([row[0] for row in rows]):
        raise InputError(f"In this table, index {lone[0]} has no term. Fill it in, or paste only the rows before it.")
    if len({row[0] - place for place, row in enumerate(rows) if len(row) == 2}) == 1:
        raise InputError(f"In this table, the term {lone[0]} has no index. Fill it in, or paste the terms alone.")


def _table(rows: list[list[fmpq]]) -> list[PastedTerms]:
    """Where one column or row counts, each of the others may be the sequence."""
    if len({len(row) for row in rows}) > 1:
        return []
    columns = [list(column) for column in zip(*rows)]
    found: list[PastedTerms] = []
    for word, lines in (("column", columns), ("row", rows)):
        indices = next(filter(_counts, lines), None)
        for position, terms in enumerate(lines, 1):
            if indices and terms is not indices:
                found.append(_indexed(indices, terms, f"{word} {position} of a table"))
    return found


def _pairs_on_one_line(text: str, numbers: list[fmpq]) -> list[PastedTerms]:
    """A browser's search box has put spaces for the line breaks between the pairs."""
    has_spaces = re.search(r"[0-9\"]\s+[-0-9\"]", text)
    if has_spaces and len(numbers) % 2 == 0 and _counts(numbers[::2]):
        return [_indexed(numbers[::2], numbers[1::2], _PAIRS)]
    return []


def _equations(text: str) -> list[PastedTerms]:
    """Read a(3) = 1264, and likewise a[3] := 1264, a_3 = 1264, 3 -> 1264 and 3: 1264."""
    pairs = _EQUATION.findall(text)
    if not pairs or _words(_EQUATION.sub(" ", text)):
        return []
    return [_indexed([exact(n) for n, _ in pairs], [exact(term) for _, term in pairs], "values of a(n)")]


def _power_series(text: str) -> list[PastedTerms]:
    """Read the coefficients from the lowest power to the highest. A power that is missing has the coefficient 0."""
    if re.search(r"[0-9]\s+[0-9]|[({][^(){}]*[-+]|[)}]\s*\^|[0-9]\s*\(|\)\s*[0-9]", text):  # brackets that matter
        return []
    text = re.sub(r"[\s(){}]", "", text).replace("**", "^")
    text = re.sub(r"\+(?:O\[?[a-z]\]?(?:\^[0-9]+)?)?\Z", "", text)
    coefficients: dict[int, fmpq] = {}
    variables: set[str] = set()
    for piece in re.split(r"(?<=.)(?=[-+])", text):
        monomial = _MONOMIAL.fullmatch(piece)
        if not monomial or not (monomial["factor"] or monomial["variable"]):
            return []
        power = 0
        if monomial["variable"]:
            variables.add(monomial["variable"])
            power = int(monomial["power"] or 1)
        if power in coefficients:
            return []
        factor = exact(monomial["sign"] + (monomial["factor"] or "1"))
        coefficients[power] = factor * exact(f"1/{monomial['divisor'] or 1}")
    if len(variables) != 1 or len(coefficients) < 2:
        return []
    lowest, highest = min(coefficients), max(coefficients)
    limits.require("The number of coefficients", highest - lowest + 1, limits.QUERY_TERMS)
    terms = [coefficients.get(power, fmpq(0)) for power in range(lowest, highest + 1)]
    return [PastedTerms(terms, lowest, "the coefficients of a power series")]
