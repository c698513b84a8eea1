"""Formulas that a sentence says are equal, and the indices for which it says so."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from ..algebra import whole_number
from ..tree import Call, Formula, free_names, walk

SEQUENCES = ("a", "f")
"""The letters for an entry's own terms, and for the fractions whose numerators or denominators they are."""
TABLES = ("A", "T")
"""The letters for an entry's own array or triangle."""


@dataclass(frozen=True)
class Condition:
    """A restriction of an index, such as n >= 2, n < 5, n even or k <= n."""

    variable: str
    least: int | None = None
    most: int | None = None
    modulus: int = 1
    residue: int = 0
    up_to: str | None = None
    """Another index, which this one does not exceed."""

    @property
    def is_endless(self) -> bool:
        """Whether it sets no greatest value and skips none."""
        return self.most is None and self.modulus == 1

    def admits(self, point: Mapping[str, int]) -> bool:
        value = point[self.variable]
        if self.up_to is not None and value > point.get(self.up_to, value):
            return False
        if self.least is not None and value < self.least:
            return False
        if self.most is not None and value > self.most:
            return False
        return value % self.modulus == self.residue


@dataclass(frozen=True)
class Equality:
    """Formulas that are said to be equal. For a g.f., each of them is said to be that g.f."""

    sides: tuple[Formula, ...]
    wide: tuple[Formula, ...] = ()
    """In an entry's claim, the same sides if each sum and product runs on past every + and -."""
    conditions: tuple[Condition, ...] = ()
    position: int = field(default=0, compare=False)
    """Where it starts in its sentence."""

    @property
    def names(self) -> set[str]:
        return set[str]().union(*map(free_names, self.sides))

    @property
    def calls(self) -> list[Call]:
        return [node for side in self.sides for node in walk(side) if isinstance(node, Call)]

    @property
    def called(self) -> set[str]:
        return {call.name for call in self.calls}

    @property
    def given_index(self) -> int | None:
        """The 3 of a(3) = ... or T(n,3) = ..., which give one term or one column."""
        return fixed_index(self.sides[0]) if len(self.sides) > 1 else None

    @property
    def is_endless(self) -> bool:
        """Whether it is claimed for every n from some index on."""
        return "n" in self.names and all(condition.is_endless for condition in self.conditions)

    def start(self) -> int | None:
        """The least n, if one is stated."""
        return max((c.least for c in self.conditions if c.variable == "n" and c.least is not None), default=None)

    @property
    def end(self) -> int | None:
        """The greatest n, if one is stated."""
        return min((c.most for c in self.conditions if c.variable == "n" and c.most is not None), default=None)

    @property
    def residue_class(self) -> tuple[int, int]:
        """The modulus and the residue of the n that it is claimed for. An equation has one class at most."""
        return max(((c.modulus, c.residue) for c in self.conditions if c.variable == "n"), default=(1, 0))

    def admits(self, point: Mapping[str, int]) -> bool:
        return all(c.admits(point) for c in self.conditions if c.variable in point)

    def changed(self, change: Callable[[Formula], Formula]) -> Equality:
        return replace(self, sides=tuple(map(change, self.sides)), wide=tuple(map(change, self.wide)))


def fixed_index(side: Formula) -> int | None:
    """The 3 of a(3) or T(n,3), and None for any other kind of formula."""
    match side:
        case Call(name, (index,)) if name in SEQUENCES:
            return whole_number(index)
        case Call(name, (_, column)) if name in TABLES:
            return whole_number(column)
        case _:
            return None
