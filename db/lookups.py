"""Look-ups of one cell, or of one small table."""

from collections.abc import Iterator

from . import compiled
from .queries import Queries
from .records import CellData, LinkRow, StoredCell, StoredFamily, StoredGF, StoredRecurrence

_ALL_TERMS = 2**62


class Lookups(Queries):
    """What a command about one label reads. A cell that is not stored gives None."""

    def families(self) -> list[StoredFamily]:
        """Return the families that users have defined, oldest first."""
        rows = self._run(compiled.FAMILIES)
        return [StoredFamily._make((*fields, tuple(formulas.splitlines()))) for *fields, formulas in rows]

    def cell(self, label: str) -> StoredCell | None:
        """Return the cell's place and length, without its terms."""
        row = self._run(compiled.CELL, label=label).fetchone()
        return row and StoredCell.from_row(row)

    def cell_data(self, label: str, stop: int = _ALL_TERMS) -> CellData | None:
        """Return the cell with its g.f. and the runs of terms that begin before position `stop`."""
        row = self._run(compiled.CELL_DATA, label=label).fetchone()
        if not row:
            return None
        *cell, fingerprint, numerator, base, power = row
        gf = None if numerator is None else StoredGF(numerator, base, power)
        return CellData(StoredCell.from_row(cell), gf, list(self.runs(label, stop)), fingerprint)

    def runs(self, label: str, stop: int = _ALL_TERMS) -> Iterator[tuple[int, str]]:
        """Stream each run that begins before position `stop`, with its position. The first term has position 0."""
        return self._run(compiled.TERM_RUNS, label=label, stop=stop)

    def recurrence(self, label: str) -> StoredRecurrence | None:
        """Return what `prove` has stored for the cell, unchecked."""
        row = self._run(compiled.RECURRENCE, label=label).fetchone()
        return row and StoredRecurrence(*row)

    def links(self, *sources: str) -> list[LinkRow]:
        """Return the cross-references from these sources, by rank."""
        rows = [LinkRow(*row) for source in sources for row in self._run(compiled.LINKS, source=source)]
        return sorted((row._replace(alternating=bool(row.alternating)) for row in rows), key=lambda row: row.rank)

    def disputes(self) -> dict[str, str]:
        """Return what the catalogue has against each label's link."""
        return dict(self._run(compiled.DISPUTES))
