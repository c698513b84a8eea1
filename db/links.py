"""Changes to cross-references."""

from collections.abc import Sequence

from . import compiled
from .queries import Queries
from .records import LinkRow

_MATCHED = "matched"


class LinkWriter(Queries):
    """The links from labels to entries of the OEIS."""

    def add(self, rows: Sequence[LinkRow]) -> None:
        """Store links, each in place of any between the same label and entry from the same source."""
        self._insert(compiled.PUT_LINK, rows)

    def remove(self, source: str, label: str | None = None) -> None:
        """Remove the links from this source: all of them, or those of one label."""
        self._run(compiled.REMOVE_LINKS_OF_LABEL if label else compiled.REMOVE_LINKS, source=source, label=label)

    def set_dispute(self, label: str, source: str, dispute: str | None) -> None:
        """Record what the catalogue has against a link, or with None that it has nothing."""
        self._run(compiled.SET_DISPUTE, label=label, source=source, dispute=dispute)

    def record_matches(self, labels: Sequence[str], rows: Sequence[LinkRow]) -> None:
        """Record that these cells have been matched, and what was found."""
        self.add(rows)
        self._run(compiled.MARK_MATCHED, labels=list(labels))

    def remove_matches(self, labels: Sequence[str]) -> None:
        """Forget what these labels were matched with. What ships, or was assigned to them, stays."""
        for label in labels:
            self.remove(_MATCHED, label)

    def forget_matches(self) -> None:
        """Forget all matches, so that every cell is matched afresh."""
        self.remove(_MATCHED)
        self._run(compiled.UNMARK_MATCHED)
