"""Queries that compare the cells of two databases, and copy from one to the other what it lacks.

Rows are streamed, so that no more than one run of terms or one g.f. is held at a time.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from . import compiled
from .cell_writer import CellWriter
from .cells import Cells
from .lookups import Lookups
from .records import CellRow, StoredGF, StoredRecurrence

_BATCH_CELLS = 500
_BATCH_TERMS = 200_000
_STRENGTH = {"none": 0, "guessed": 1, "proved": 2}


class Transfer(CellWriter):
    """One database's end of a merge."""

    def batches(self) -> Iterator[list[CellRow]]:
        """Stream every cell, in lists that are small enough for one transaction."""
        batch: list[CellRow] = []
        terms = 0
        for cell in map(CellRow._make, self._run(compiled.CELL_ROWS)):
            batch.append(cell)
            terms += cell.term_count
            if len(batch) == _BATCH_CELLS or terms >= _BATCH_TERMS:
                yield batch
                batch, terms = [], 0
        if batch:
            yield batch

    def terms(self, cell: CellRow) -> Iterator[str]:
        """Stream the stored terms of the cell, in order."""
        for _, _, run in self._run(compiled.TERM_RUNS_BY_ID, id=cell.id):
            yield from run.split(",")

    def gf(self, cell: CellRow) -> StoredGF | None:
        """Return the stored g.f. of the cell, if it has one."""
        row = self._run(compiled.GF_BY_ID, id=cell.id).fetchone()
        return row and StoredGF(*row)

    def is_whole(self, cell: CellRow) -> bool:
        """Say whether the cell's runs follow each other from the offset to the recorded count."""
        index = cell.cell_offset
        for first_index, _, run in self._run(compiled.TERM_RUNS_BY_ID, id=cell.id):
            if first_index != index:
                return False
            index += run.count(",") + 1
        return index == cell.cell_offset + cell.term_count

    def copy_runs(self, source: Transfer) -> dict[int, int]:
        """Record the source's builds, each once however often it is merged. Return their ids here, by those there."""
        known = {(run.version, run.request, run.started_at): run.id for run in Cells(self._connection).runs()}
        ids: dict[int, int] = {}
        for run in Cells(source._connection).runs():
            key = run.version, run.request, run.started_at
            if key not in known:
                known[key] = self.start_run(*key)
            ids[run.id] = known[key]
            if run.finished_at:
                self.finish_run(known[key], run.finished_at)
        return ids

    def copy_cells(self, source: Transfer, batch: Sequence[CellRow], run_ids: dict[int, int]) -> Counter[str]:
        """Take what these cells of the source have and this database lacks. Common terms must be known to agree.

        The result counts the cells that were "added" and "extended", and the "recurrences" that were taken.
        """
        counts = Counter[str]()
        here = self.rows([cell.label for cell in batch])
        last_id = self._last_id()
        for theirs in batch:
            mine = here.get(theirs.label)
            if mine is None:
                last_id += 1
                mine = theirs._replace(id=last_id, matched=False, run_id=run_ids[theirs.run_id])
                self._insert(compiled.ADD_CELL, [mine])
                self._copy_terms(source, theirs, mine._replace(term_count=0), run_ids)
                counts["added"] += 1
            elif mine.term_count < theirs.term_count:
                self._lengthen(mine.id, theirs.fingerprint)
                self._copy_terms(source, theirs, mine, run_ids)
                counts["extended"] += 1
            gf = source.gf(theirs)
            if gf and not self.gf(mine):
                self._insert(compiled.ADD_GF, [gf.row(mine.id)])
            recurrence = Lookups(source._connection).recurrence(theirs.label)
            if recurrence and _is_better(recurrence, Lookups(self._connection).recurrence(mine.label)):
                self._insert(compiled.PUT_RECURRENCE, [(mine.id, *recurrence)])
                counts["recurrences"] += 1
        return counts

    def _copy_terms(self, source: Transfer, theirs: CellRow, mine: CellRow, run_ids: dict[int, int]) -> None:
        """Copy the terms that follow those of `mine`. The cell then no longer counts as a failure."""
        wanted = mine.cell_offset + mine.term_count
        for first_index, run_id, run in source._run(compiled.TERM_RUNS_BY_ID, id=theirs.id):
            if first_index < wanted:
                run = ",".join(run.split(",")[wanted - first_index :])
            if run:
                self._insert(compiled.ADD_TERMS, [(mine.id, max(first_index, wanted), run_ids[run_id], run)])
        self.forget_failures([mine.label])


def _is_better(theirs: StoredRecurrence, mine: StoredRecurrence | None) -> bool:
    """A proof beats a guess, and a guess beats nothing. Among equals, the search that went further wins."""

    def worth(found: StoredRecurrence) -> tuple[int, bool, float]:
        return _STRENGTH[found.status], found.timed_out_after is None, found.timed_out_after or 0

    return mine is None or worth(theirs) > worth(mine)
