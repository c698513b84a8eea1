"""Formulas that a sentence says are equal, and the indices for which it says so."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace

from ..algebra import ONE, ZERO, call, number, whole_number
from ..case_tests import has_remainder
from ..functions.choices import BOTH, choice, joined_by
from ..tree import Call, Formula, Name, free_names, walk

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
    test: Formula | None = None
    """Any other restriction, such as `a(n-1) is even`. It takes the terms to decide, so `admits` leaves it out."""

    @property
    def is_endless(self) -> bool:
        """Whether it sets no greatest value and skips none."""
        return self.most is None and self.modulus == 1 and self.test is None

    def admits(self, point: Mapping[str, int]) -> bool:
        value = point[self.variable]
        if self.up_to is not None and value > point.get(self.up_to, value):
            return False
        if self.least is not None and value < self.least:
            return False
        if self.most is not None and value > self.most:
            return False
        return value % self.modulus == self.residue

    def unless_on(self, indices: set[str]) -> Condition:
        """The condition itself if it is on these indices, and otherwise as a test, since k may be a parameter."""
        return self if {self.variable, self.up_to} <= {*indices, None} else Condition("n", test=as_test([self]))

    def changed(self, change: Callable[[Formula], Formula]) -> Condition:
        return replace(self, test=self.test and change(self.test))

    @property
    def opposite(self) -> Condition | None:
        """The rest of the indices, if they too are a parity or lie to one side of a number."""
        match self:
            case Condition(index, None, None, 2, residue, None, None):
                return Condition(index, modulus=2, residue=1 - residue)
            case Condition(index, int(least), None, 1, 0, None, None):
                return Condition(index, most=least - 1)
            case Condition(index, None, int(most), 1, 0, None, None):
                return Condition(index, least=most + 1)
            case _:
                return None


def as_test(conditions: Iterable[Condition]) -> Formula | None:
    """The test that all of them hold, or None if they restrict nothing."""
    tests: list[Formula] = []
    for each in conditions:
        index = Name(each.variable)
        bounds = {">=": each.least, "<=": each.most}
        if each.least == each.most:
            bounds = {"=": each.least}
        tests += [call(relation, index, number(bound)) for relation, bound in bounds.items() if bound is not None]
        if each.modulus > 1:
            tests.append(has_remainder(index, number(each.modulus), number(each.residue)))
        if each.up_to:
            tests.append(call("<=", index, Name(each.up_to)))
        if each.test:
            tests.append(each.test)
    return joined_by(BOTH, tests) if tests else None


@dataclass(frozen=True)
class Equality:
    """Formulas that are said to be equal. For a g.f., each of them is said to be that g.f."""

    sides: tuple[Formula, ...]
    wide: tuple[Formula, ...] = ()
    """In an entry's claim, the same sides if each sum and product runs on past every + and -."""
    conditions: tuple[Condition, ...] = ()
    position: int = field(default=0, compare=False)
    """Where it starts in its sentence."""
    is_otherwise: bool = False
    """Whether it comes with the word `otherwise`."""
    unless: tuple[Formula, ...] = ()
    """The tests of the earlier cases that it yields to, where its conditions cannot say that."""

    @property
    def guard(self) -> Formula | None:
        """What must hold as well as `admits`: it is 1 or 0, and None if there is nothing."""
        guard = as_test(each for each in self.conditions if each.test)
        for test in reversed(self.unless):
            guard = choice(test, ZERO, guard or ONE)
        return guard

    @property
    def _formulas(self) -> list[Formula]:
        return [*self.sides, *self.unless, *(each.test for each in self.conditions if each.test)]

    @property
    def names(self) -> set[str]:
        return set[str]().union(*map(free_names, self._formulas))

    @property
    def calls(self) -> list[Call]:
        return [node for formula in self._formulas for node in walk(formula) if isinstance(node, Call)]

    @property
    def called(self) -> set[str]:
        return {each.name for each in self.calls}

    @property
    def given_index(self) -> int | None:
        """The 3 of a(3) = ... or T(n,3) = ..., which give one term or one column."""
        return fixed_index(self.sides[0]) if len(self.sides) > 1 else None

    @property
    def is_endless(self) -> bool:
        """Whether it is claimed for every n from some index on."""
        return "n" in self.names and not self.unless and all(condition.is_endless for condition in self.conditions)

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
        sides, wide, unless = (tuple(map(change, formulas)) for formulas in (self.sides, self.wide, self.unless))
        conditions = tuple(each.changed(change) for each in self.conditions)
        return replace(self, sides=sides, wide=wide, unless=unless, conditions=conditions)


def fixed_index(side: Formula) -> int | None:
    """The 3 of a(3) or T(n,3), and None for any other kind of formula."""
    match side:
        case Call(name, (index,)) if name in SEQUENCES:
            return whole_number(index)
        case Call(name, (_, column)) if name in TABLES:
            return whole_number(column)
        case _:
            return None
