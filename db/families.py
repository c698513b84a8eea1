"""Changes to the families that users have defined."""

from collections.abc import Iterable

from . import compiled
from .queries import Queries
from .records import StoredFamily


class FamilyWriter(Queries):
    """A family's definition is never changed: it is added, or removed with all that hangs on it."""

    def add(self, family: StoredFamily) -> None:
        """Store a family whose name is free."""
        self._insert(compiled.ADD_FAMILY, [(*family[:-1], "\n".join(family.second_formulas))])

    def set_remarks(self, name: str, citation: str, comment: str) -> None:
        """Replace the family's citation and comment."""
        self._run(compiled.SET_REMARKS, name=name, citation=citation, comment=comment)

    def set_second_formulas(self, name: str, formulas: Iterable[str]) -> None:
        """Replace the family's second formulas. One that is repeated is kept once."""
        self._run(compiled.SET_SECOND_FORMULAS, name=name, second_formulas="\n".join(dict.fromkeys(formulas)))

    def remove(self, name: str) -> None:
        """Remove the family with its links, its failures and its cells."""
        self._run(compiled.REMOVE_LINKS_OF_FAMILY, name=name)
        self._run(compiled.REMOVE_FAILURES_OF_FAMILY, name=name)
        self._run(compiled.REMOVE_CELLS_OF_FAMILY, name=name)
        self._run(compiled.REMOVE_FAMILY, name=name)
