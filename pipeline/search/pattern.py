"""A run of terms with wildcards, and finding it in a list of terms."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from ...db.records import fingerprint

ANY, GAP = "_", "__"
# Needles only narrow down the cells to read, so a few short ones are enough.
_NEEDLES = 8
_NEEDLE_TERMS = 32


@dataclass(frozen=True)
class Pattern:
    """Terms as text, with ANY for one unknown term and GAP for any number of them.

    >>> Pattern(("5", ANY, "44", GAP, "272")).find(["1", "-5", "16", "-44", "112", "-272"])
    1
    """

    items: tuple[str, ...]
    signed: bool = False

    @property
    def terms(self) -> list[str]:
        return [item for item in self.items if item not in (ANY, GAP)]

    @property
    def is_plain(self) -> bool:
        """A plain pattern has no wildcard."""
        return len(self.terms) == len(self.items)

    @property
    def stretches(self) -> list[list[str]]:
        """The runs of known terms between its wildcards."""
        return _split(self.items, at=(ANY, GAP))

    @property
    def needles(self) -> list[bytes]:
        """The fingerprint of a cell that holds the pattern must contain all of these."""
        stretches = sorted(self.stretches, key=len, reverse=True)
        return [fingerprint(stretch[:_NEEDLE_TERMS]) for stretch in stretches[:_NEEDLES]]

    def find(self, terms: Sequence[str]) -> int | None:
        """Find where it first starts. Taking each part as early as it fits is enough, so nothing backtracks."""
        items = self.items
        if not self.signed:
            items = [item.lstrip("-") for item in items]
            terms = [term.lstrip("-") for term in terms]
        start, position = None, 0
        for part in _split(items, at=(GAP,)):
            found = _first_fit(part, terms, position)
            if found is None:
                return None
            if start is None:
                start = found
            position = found + len(part)
        return start


def _split(items: Sequence[str], at: tuple[str, ...]) -> list[list[str]]:
    """Give the stretches between those wildcards."""
    return [list(run) for is_wildcard, run in groupby(items, lambda item: item in at) if not is_wildcard]


def _first_fit(part: list[str], terms: Sequence[str], earliest: int) -> int | None:
    """Find the first position, from the earliest on, at which a part without gaps fits."""
    known = [(i, item) for i, item in enumerate(part) if item != ANY]
    for position in range(earliest, len(terms) - len(part) + 1):
        if all(terms[position + i] == item for i, item in known):
            return position
    return None
