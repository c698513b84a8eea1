"""Selections of cells. None is expanded until asked."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from .. import limits
from ..errors import InputError, excerpt
from .array import diagonal_text
from .cell import Cell, Label
from .family import Family
from .known import BUILT_IN, WITHOUT_DATABASE, Families
from .ranges import Range, RangeLike, Value, plainest, tidy

FamilyNames = str | Iterable[str] | None
TypedRanges = Mapping[str, RangeLike | None]
"""What is given for each parameter, by its letter."""


class Diagonal(NamedTuple):
    """A second parameter's value, as the first parameter plus a number."""

    letter: str
    shift: int

    @staticmethod
    def parse(text: str) -> Diagonal | None:
        """
        >>> Diagonal.parse("m-2"), Diagonal.parse("2")
        (Diagonal(letter='m', shift=-2), None)
        """
        match = re.fullmatch(r"([a-z])([-+][0-9]{1,9})?", text)
        return Diagonal(match[1], int(match[2] or 0)) if match else None

    def __str__(self) -> str:
        return diagonal_text(self.shift, self.letter)


class Window(NamedTuple):
    """What a selection asks of the places k and q of one family. None asks nothing."""

    k: Range | None = None
    q: Range | None = None
    diagonal: int | None = None
    """If this is given, q is k + diagonal, and has no range."""

    def holds(self, k: Value | None, q: Fraction | None) -> bool:
        for value, wanted in ((k, self.k), (q, self.q)):
            if wanted and value is not None and value not in wanted:
                return False
        return self.diagonal is None or q == self.diagonal_q(k)

    def diagonal_q(self, k: Value | None) -> Fraction | None:
        """The q that the diagonal has at this k, if there is a diagonal."""
        return None if self.diagonal is None or k is None else Fraction(k + self.diagonal)


@dataclass(frozen=True)
class Grid:
    """A selection of cells. A parameter that has no range takes every value."""

    named: tuple[Family, ...] | None = None
    """None selects the stored cells of every family. Where cells are made, it means the built-in families."""
    ranges: dict[str, Range | Diagonal] = field(default_factory=dict[str, Range | Diagonal])
    """By the parameter's letter, whichever place that has in each family."""

    @classmethod
    def parse(cls, family: FamilyNames, typed: TypedRanges, known: Families = WITHOUT_DATABASE) -> Grid:
        """Read the options --family and --with."""
        named = _named_families(family, known)
        ranges: dict[str, Range | Diagonal] = {}
        for letter, given in sorted(typed.items()):
            if given is not None:
                ranges[letter] = _range_of(letter, given, named or known.all)
        return cls(named, ranges)

    @classmethod
    def over(cls, families: Sequence[Family], ks: Range | None, qs: Range | None) -> Grid:
        """The grid with these ranges in the two places of families that have the same letters."""
        return cls(tuple(families), {**families[0].by_letter(ks, qs)})

    @property
    def families(self) -> tuple[Family, ...]:
        """The families whose cells a build makes."""
        return tuple(BUILT_IN.values()) if self.named is None else self.named

    def selects(self, family: Family) -> bool:
        """A range leaves out the families that lack its parameter, unless they were named."""
        if self.named is not None:
            return any(family.name == each.name for each in self.named)
        bases = {each.letter for each in self.ranges.values() if isinstance(each, Diagonal)}
        return bases.union(self.ranges) <= set(family.parameters)

    def window(self, family: Family) -> Window:
        letters = family.letters
        k, q = (self.ranges.get(letters.get(place, "")) for place in "kq")
        ks, qs = (given if isinstance(given, Range) else None for given in (k, q))
        if isinstance(q, Diagonal) and q.letter == letters.get("k"):
            return Window(ks, None, q.shift)
        return Window(ks, qs)

    def holds(self, label: Label) -> bool:
        return self.selects(label.family) and self.window(label.family).holds(label.k, label.q)

    @property
    def is_finite(self) -> bool:
        """Whether each parameter of each family has a range."""
        return all(map(self._bounds, self.families))

    def _bounds(self, family: Family) -> bool:
        return sum(given is not None for given in self.window(family)) == len(family.parameters)

    def require_size(self) -> int:
        """The number of cells. Refuses a selection that is endless or past a limit."""
        size = 0
        for family in self.families:
            if not self._bounds(family):
                options = " ".join(option_text(letter, "0..10") for letter in family.parameters)
                raise InputError(f"Give a range for each parameter of the family {family}, such as {options}.")
            ks, qs, _ = window = self.window(family)
            for k in ks.extremes if ks else [None]:
                for q in qs.extremes if qs else [window.diagonal_q(k)]:
                    family.check(k, q)
            size += (ks.size if ks else 1) * (qs.size if qs else 1)
        limits.require(f"A grid of {size:,} cells", size, limits.CELLS)
        return size

    def columns(self) -> Iterator[tuple[Family, Fraction | None, list[Value | None]]]:
        """The family, q and ascending values of k of each column."""
        self.require_size()
        for family in self.families:
            window = self.window(family)
            ks: list[Value | None] = [*map(plainest, window.k)] if window.k else [None]
            if window.diagonal is None:
                yield from ((family, q, ks) for q in window.q or [None])
            else:
                yield from ((family, window.diagonal_q(k), [k]) for k in ks)

    def cells(self) -> Iterator[Cell]:
        """Every cell of a finite selection, column by column."""
        return (Cell(family, k, q) for family, q, ks in self.columns() for k in ks)

    def __str__(self) -> str:
        options = (option_text(letter, values) for letter, values in self.ranges.items())
        return " ".join([f"--family {','.join(map(str, self.families))}", *options])


def option_text(letter: str, values: object) -> str:
    """
    >>> option_text("k", "0..3"), option_text("m", "0..3")
    ('--k 0..3', '--with m=0..3')
    """
    return f"--{letter} {values}" if letter in ("k", "q") else f"--with {letter}={values}"


def ranges_by_letter(options: Iterable[str]) -> dict[str, str]:
    """Read the values of --with. One may hold several.

    >>> ranges_by_letter(["m=1,3, r=m+1"])
    {'m': '1,3', 'r': 'm+1'}
    """
    ranges: dict[str, str] = {}
    for option in options:
        for part in re.split(r"[,\s]+(?=[a-z]\s*=)", option.lower().strip()):
            letter, equals, values = (piece.strip() for piece in part.partition("="))
            if not equals or len(letter) != 1:
                raise InputError(f"{excerpt(part)} does not name a parameter and its range. Write it like m=1..3.")
            if letter in ranges:
                raise InputError(f"{letter} is given two ranges. Join them, as in {letter}=1..3,7.")
            ranges[letter] = values
    return ranges


def _range_of(letter: str, given: RangeLike, families: Sequence[Family]) -> Range | Diagonal:
    """What is given for a letter, which one of the families must have."""
    if not any(letter in family.parameters for family in families):
        if not any(family.is_stored for family in families):
            raise InputError(f"The built-in families have no parameter {letter}. Name one that has, with --family.")
        raise InputError(f"The definition of {families[-1]} has no {letter}. It has {families[-1].parameters_text}.")
    diagonal = Diagonal.parse(tidy(given)) if isinstance(given, str) else None
    pairs = [family.parameters for family in families]
    if diagonal and (diagonal.letter, letter) in pairs:
        return diagonal
    if diagonal and (letter, diagonal.letter) in pairs:
        turned = option_text(diagonal.letter, Diagonal(letter, -diagonal.shift))
        raise InputError(f"A diagonal gives the second parameter by the first. Write {turned}.")
    return Range.parse(given, letter, any(family.takes_any_value for family in families))


def _named_families(typed: FamilyNames, known: Families) -> tuple[Family, ...] | None:
    """The families of a list such as `a,c`, in the order of their names."""
    if typed is None:
        return None
    names = re.split(r"[,\s]+", typed.lower().strip()) if isinstance(typed, str) else typed
    return tuple(known[name] for name in sorted(set(names)))
