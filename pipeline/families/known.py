"""The families that a command can name: those that are built in, and those that a database holds."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property

from ...db.records import StoredCell, StoredFamily
from ..errors import InputError, excerpt
from .cell import Cell
from .family import Family
from .mathar.family import FAMILIES
from .mathar.shortcuts import MatharShortcuts
from .shortcuts import Shortcuts

BUILT_IN: dict[str, Family] = {family.name: family for family in FAMILIES}
_SHORTCUTS: dict[Family, Shortcuts] = {family: MatharShortcuts(family) for family in FAMILIES}


def shortcuts_of(family: Family) -> Shortcuts:
    return _SHORTCUTS.get(family) or Shortcuts(family)


class Families:
    """`load` reads the database, and is only called for a name that is not built in."""

    def __init__(self, load: Callable[[], Iterable[StoredFamily]] = tuple) -> None:
        self._load = load

    @cached_property
    def defined(self) -> dict[str, Family]:
        """The families that the user has defined, oldest first."""
        return {stored.name: Family(*stored) for stored in self._load()}

    @property
    def all(self) -> list[Family]:
        return [*BUILT_IN.values(), *self.defined.values()]

    def get(self, name: str) -> Family | None:
        return BUILT_IN.get(name) or self.defined.get(name)

    def __getitem__(self, name: str) -> Family:
        family = self.get(name)
        if family is None:
            names = ", ".join(map(str, self.all))
            raise InputError(
                f"There is no family {excerpt(name)}. The families are {names}; `seqgrid family add` makes another."
            )
        return family

    def cell(self, stored: StoredCell) -> Cell:
        return Cell(self[stored.family], stored.k, stored.q)


WITHOUT_DATABASE = Families()
