"""The ways in which the terms of a `tabl` entry may lie in rows and columns."""

import re
from math import isqrt
from typing import NamedTuple

from flint import fmpq

from ...formula.sentences.equality import Equality
from ..formats.internal import Entry
from .findings import EntryTerms, Point, Unlisted

_TABLE_TERMS = 1_000
_FIRST_COLUMN = re.compile(r"n >= -?[0-9]+, k >= (-?[0-9]{1,9})")


class Layout(NamedTuple):
    way: str
    """The table is read by `rows`, or by `descending` or `ascending` antidiagonals."""
    first_column: int


def layouts(entry: Entry) -> list[Layout]:
    """The layouts that the entry's name allows, the likeliest first."""
    name, ways = (entry.name or "").replace("antidiagonals downwards", "descending antidiagonals"), ["rows"]
    if "antidiagonal" in name:
        ways = [way for way in ("descending", "ascending") if way in name] or ["descending", "ascending"]
    stated = [int(column) for column in _FIRST_COLUMN.findall(name)[:1]]
    return [Layout(way, column) for way in ways for column in dict.fromkeys((*stated, entry.offset or 0, 0, 1))]


def is_about_table(equation: Equality, entry: Entry) -> bool:
    return bool(equation.called & {"A", "T"}) and "tabl" in entry.keywords


class ListedTable:
    """The listed terms as T(n,k). `points` gives the n and k of each index of the flat sequence."""

    def __init__(self, listed: EntryTerms, layout: Layout) -> None:
        self.points: dict[int, Point] = {}
        self._elements: dict[tuple[int, ...], fmpq] = {}
        for i, term in enumerate(listed.terms[:_TABLE_TERMS]):
            line = (isqrt(8 * i + 1) - 1) // 2
            along = i - line * (line + 1) // 2
            places = {"rows": (line, along), "descending": (along, line - along), "ascending": (line - along, along)}
            row, column = places[layout.way]
            n, k = listed.offset + row, layout.first_column + column
            self.points[listed.offset + i] = {"n": n, "k": k}
            self._elements[n, k] = term

    def __call__(self, *index: int) -> fmpq:
        if index not in self._elements:
            raise Unlisted
        return self._elements[index]
