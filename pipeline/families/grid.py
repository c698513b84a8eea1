"""Selections of cells. None is expanded until asked."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from .. import limits
from ..errors import InputError
from .array import diagonal_text
from .cell import Cell
from .family import Family
from .known import BUILT_IN, WITHOUT_DATABASE, Families
from .ranges import Range, RangeLike, Value, plainest, tidy

FamilyNames = str | Iterable[str] | None


def as_diagonal(text: str, letter: str = "k") -> int | None:
    """The d of a q that is written as k+d.

    >>> as_diagonal("k"), as_diagonal("k-2"), as_diagonal("2")
    (0, -2, None)
    """
    match = re.fullmatch(rf"{letter}([-+][0-9]{{1,9}})?", text)
    return int(match[1] or 0) if match else None


@dataclass(frozen=True)
class Grid:
    """A selection of cells. A range that is None selects every value."""

    named: tuple[Family, ...] | None = None
    """None selects the stored cells of every family. Where cells are made, it means the built-in families."""
    k: Range | None = None
    q: Range | None = None
    diagonal: int | None = None
    """If this is given, q is k + diagonal, and has no range."""

    @classmethod
    def parse(
        cls,
        family: FamilyNames = None,
        k: RangeLike | None = None,
        q: RangeLike | None = None,
        known: Families = WITHOUT_DATABASE,
    ) -> Grid:
        """Read the options --family, --k and --q."""
        named = _named_families(family, known)
        for parameter, given in (("k", k), ("q", q)):
            if given is not None and named and not any(parameter in each.letters for each in named):
                raise InputError(f"The definition of {named[0]} has no {parameter}. Leave out --{parameter}.")
        any_value = any(each.takes_any_value for each in named or known.all)
        ks = qs = diagonal = None
        if k is not None:
            ks = Range.parse(k, "k", any_value)
        if isinstance(q, str):
            diagonal = as_diagonal(tidy(q))
        if q is not None and diagonal is None:
            qs = Range.parse(q, "q", any_value)
        return cls(named, ks, qs, diagonal)

    @property
    def families(self) -> tuple[Family, ...]:
        """The families whose cells a build makes."""
        return tuple(BUILT_IN.values()) if self.named is None else self.named

    @property
    def is_finite(self) -> bool:
        """Whether each parameter of each family has a range."""
        return not any(map(self._lacking, self.families))

    def _lacking(self, family: Family) -> list[str]:
        """The parameters of the family that have no range."""
        given = {"k": self.k is not None, "q": self.q is not None}
        given["q"] |= self.diagonal is not None and "k" in family.letters
        return [name for name in family.letters if not given[name]]

    def require_size(self) -> int:
        """The number of cells. Refuses a selection that is endless or past a limit."""
        size = 0
        for family in self.families:
            if self._lacking(family):
                options = " ".join(f"--{name} 0..10" for name in family.parameters)
                raise InputError(f"Give a range for each parameter of the family {family}, such as {options}.")
            ks = self.k if "k" in family.letters else None
            qs = self.q if "q" in family.letters else None
            for k in ks.extremes if ks else [None]:
                for q in qs.extremes if qs else [self._diagonal_q(family, k)]:
                    family.check(k, q)
            size += (ks.size if ks else 1) * (qs.size if qs else 1)
        limits.require(f"A grid of {size:,} cells", size, limits.CELLS)
        return size

    def _diagonal_q(self, family: Family, k: Value | None) -> Fraction | None:
        """The q that the diagonal has at this k, if there is a diagonal and the family has both parameters."""
        if self.diagonal is None or k is None or "q" not in family.letters:
            return None
        return Fraction(k + self.diagonal)

    def columns(self) -> Iterator[tuple[Family, Fraction | None, list[Value | None]]]:
        """The family, q and ascending values of k of each column."""
        self.require_size()
        for family in self.families:
            ks: list[Value | None] = [None]
            if self.k and "k" in family.letters:
                ks = [*map(plainest, self.k)]
            if "q" not in family.letters:
                yield family, None, ks
            elif self.q:
                yield from ((family, q, ks) for q in self.q)
            else:
                yield from ((family, self._diagonal_q(family, k), [k]) for k in ks)

    def cells(self) -> Iterator[Cell]:
        """Every cell of a finite selection, column by column."""
        return (Cell(family, k, q) for family, q, ks in self.columns() for k in ks)

    def holds(self, family: str, k: Value | None, q: Fraction | None) -> bool:
        """A range leaves out the families that lack its parameter, unless they were named."""
        if self.named is not None and all(family != each.name for each in self.named):
            return False
        is_named = self.named is not None
        for value, wanted in ((k, self.k), (q, self.q)):
            if wanted is None:
                continue
            is_held = is_named if value is None else value in wanted
            if not is_held:
                return False
        if self.diagonal is None:
            return True
        if k is None or q is None:
            return is_named
        return q == k + self.diagonal

    def __str__(self) -> str:
        q = self.q if self.diagonal is None else diagonal_text(self.diagonal)
        options = {"family": ",".join(map(str, self.families)), "k": self.k, "q": q}
        return " ".join(f"--{name} {value}" for name, value in options.items() if value)


def _named_families(typed: FamilyNames, known: Families) -> tuple[Family, ...] | None:
    """The families of a list such as `a,c`, in the order of their names."""
    if typed is None:
        return None
    names = re.split(r"[,\s]+", typed.lower().strip()) if isinstance(typed, str) else typed
    return tuple(known[name] for name in sorted(set(names)))
