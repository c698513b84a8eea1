"""Find a run in what is made of stored cells: the halves of a rational cell, and arrays.

Neither is stored itself. A half is read off its cell's terms. An array's fingerprint is put together from those of
its stored rows, and only the arrays whose fingerprint fits are computed.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from ...db.records import StoredCell
from .. import limits
from ..errors import InputError, SeqgridError
from ..families.array import Array, ColumnArray, NumeratorTriangle
from ..families.cell import Label
from ..families.half import halves
from ..formula.budget import Budget
from ..oeis.registry import Registry
from ..progress import Progress, Step
from .pattern import Pattern

LINES = 20
"""A run is looked for in so many antidiagonals or rows, which is more than the DATA of an entry holds."""
ARRAY_TERMS = LINES * (LINES + 1) // 2

_LAST_ROW = LINES + 2  # an array may lack its first two rows
_LARGEST_TRIANGLE_Q = 10  # triangles have no fingerprint, so each one is computed
_TRIANGLE_TERMS = 78  # twelve rows
_TRIANGLE_PROBE = 33  # so many terms of a run fit in those, if it begins in the first nine
_FEWEST_MARKS = 3  # a mark is one of 124, so fewer would fit by chance
_UNKNOWN = 0  # no fingerprint holds this byte


class _Place(NamedTuple):
    """An array of a family lies at one k, or at one q, or on one diagonal."""

    family: str
    k: int | Fraction | None = None
    q: Fraction | None = None
    diagonal: int | None = None


def likely_shapes(registry: Registry, pattern: Pattern, progress: Progress) -> Iterator[tuple[Label, list[str]]]:
    """Give the halves and arrays that may hold the pattern, each with the terms in which to look for it."""
    if not registry.tables:
        return
    rows: defaultdict[_Place, dict[int, bytes]] = defaultdict(dict)
    cells = list(registry.tables.cells.beginnings(LINES))
    longest = max((term.lstrip("-") for term in pattern.terms), key=len)
    for done, (stored, marks) in enumerate(cells, 1):
        for place, row in _rows_of(stored):
            rows[place][row] = marks
        if registry.families[stored.family].may_have_fractions(stored.q):
            progress(Step("searching fractions", done, len(cells)))
            yield from _halves_holding(longest, stored, registry)
    for done, (place, marks_by_row) in enumerate(rows.items(), 1):
        progress(Step("searching arrays", done, len(rows)))
        with suppress(InputError):  # the family has no such array
            family = registry.families[place.family]
            for shape, direction in ((Array, 1), (ColumnArray, -1)):
                square = shape(family, place.k, place.q, place.diagonal)
                marks = _fingerprint(marks_by_row, square.first_member, direction)
                if _fits(pattern.needles[0], marks) and not square.triviality:
                    yield square, array_terms(square, ARRAY_TERMS + len(pattern.items))
            if place.diagonal == 1 or (place.q is not None and place.q <= _LARGEST_TRIANGLE_Q):
                triangle = NumeratorTriangle(family, None, place.q, place.diagonal)
                terms = array_terms(triangle, _TRIANGLE_TERMS)
                if Pattern(pattern.items[:_TRIANGLE_PROBE]).find(terms) is not None:
                    yield triangle, array_terms(triangle, _TRIANGLE_TERMS + len(pattern.items))


def array_terms(array: Label, count: int) -> list[str]:
    """Give up to `count` terms: as many as are integers and do not take too long."""
    terms: list[str] = []
    with suppress(SeqgridError):
        for term in islice(array.decimal_terms(budget=Budget(limits.BFILE_STEPS)), min(count, limits.ARRAY_TERMS)):
            terms.append(term)
    return terms


def _halves_holding(digits: str, stored: StoredCell, registry: Registry) -> Iterator[tuple[Label, list[str]]]:
    assert registry.tables
    text = ",".join(run for _, run in registry.tables.lookups.runs(stored.label))
    if "/" not in text or digits not in text:
        return
    with suppress(InputError):  # its fractions begin too late for it to have halves
        for half in halves(registry.families.cell(stored)):
            yield half, [half.from_cell_term(term) for term in text.split(",")]


def _rows_of(stored: StoredCell) -> Iterator[tuple[_Place, int]]:
    """Give the arrays of which the cell is an early row, and which row it is."""
    family, k, q = stored.family, stored.k, stored.q
    if isinstance(k, int) and 0 <= k < _LAST_ROW:
        yield _Place(family, q=q), k
        if q is not None and q.denominator == 1:
            yield _Place(family, diagonal=q.numerator - k), k
    if q is not None and q.denominator == 1 and 0 <= q.numerator < _LAST_ROW:
        yield _Place(family, k=k), q.numerator


def _fingerprint(rows: dict[int, bytes], first_row: int, direction: int) -> bytes:
    """Read the rows' marks by antidiagonals, down (1) or up (-1), with a blank for each term that is not stored."""
    padded = [rows.get(first_row + n, b"").ljust(LINES, bytes([_UNKNOWN])) for n in range(LINES)]
    return bytes(padded[n][line - n] for line in range(LINES) for n in range(line + 1)[::direction])


def _fits(needle: bytes, marks: bytes) -> bool:
    """Tell whether the needle lies somewhere on marks that are equal or blank, and on enough that are equal.

    >>> _fits(b"abcd", b"xab\\0d"), _fits(b"abcd", b"xa\\0\\0d"), _fits(b"abcd", b"xabxd")
    (True, False, False)
    """
    either = b"".join(b"[\\x%02x\\x%02x]" % (mark, _UNKNOWN) for mark in needle)
    places = re.findall(b"(?=(%s))" % either, marks)
    return any(len(place) - place.count(_UNKNOWN) >= min(_FEWEST_MARKS, len(needle)) for place in places)
