"""What a sentence of an entry claims."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...formula.definition import Definition, Form
from ...formula.tree import Call, Formula, free_names, walk


class Condition(NamedTuple):
    """A restriction of an index, such as n >= 2, n < 5, n even or k <= n."""

    variable: str
    least: int | None = None
    most: int | None = None
    modulus: int = 1
    residue: int = 0
    up_to: str | None = None
    """Another index, which this one does not exceed."""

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
class Equation:
    """Formulas that are said to be equal. For a g.f., each of them is said to be that g.f."""

    sides: tuple[Formula, ...]
    wide: tuple[Formula, ...]
    """The same, if each sum and product runs on past every + and -."""
    conditions: tuple[Condition, ...] = ()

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
    def is_endless(self) -> bool:
        """Whether it is claimed for every n from some index on."""
        return "n" in self.names and all(c.most is None and c.modulus == 1 for c in self.conditions)

    def start(self, index: str = "n") -> int | None:
        """The least value of the index, if one is stated."""
        return max((c.least for c in self.conditions if c.variable == index and c.least is not None), default=None)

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

    def changed(self, change: Callable[[Formula], Formula]) -> Equation:
        return replace(self, sides=tuple(map(change, self.sides)), wide=tuple(map(change, self.wide)))


@dataclass(frozen=True)
class Claim:
    text: str
    form: Form = Form.TERM
    equations: tuple[Equation, ...] = ()
    about: str = "a"
    """The sequence that a g.f. is of: `a`, or `f` for the fractions of a `frac` entry."""
    defined: Mapping[str, Definition] = field(default_factory=dict[str, Definition])
    """The other sequences that it defines for its own use, as in `where s has the g.f. ...`."""
    is_bare: bool = False
    """Whether its form is a guess, as for `Expansion of 1/cos(x)`, or a name that is a formula with no `a(n) =`."""
    conjectured: bool = False
    hedged: bool = False
    """Whether anything in the entry casts doubt on it, so that it cannot serve as a definition."""
    caveat: str = ""
    """Why it may not mean what was read. If it then fails, that is no error."""
    obstacle: str = ""
    """Why it could not be read at all."""
