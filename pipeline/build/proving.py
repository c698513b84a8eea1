"""Find the recurrences of stored cells on workers, and store each as it comes, so that a stopped run loses little."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from ...db.records import StoredGF, StoredRecurrence
from ..errors import NotFoundError, SeqgridError
from ..families.cell import Cell
from ..families.grid import Grid
from ..families.known import Families
from ..families.selection import stored_in
from ..families.stored import stored_gf, to_stored
from ..progress import Progress, Step
from ..proof import Result
from ..workers.tasks import InOrder, open_workers
from .plan import BYTES_PER_SECOND
from .writer import require_unchanged

if TYPE_CHECKING:
    from ...db.store import Store

_TYPICAL_SECONDS = 0.1


class ProofSummary(NamedTuple):
    """Counts of cells, whether they were searched now or before."""

    proved: int
    guessed: int
    none: int
    searched: int
    timed_out: int
    """Of those that are not proved, how many more time might help."""


def prove(
    store: Store, grid: Grid, seconds: float, jobs: int | None, scheduler: str | None, progress: Progress
) -> ProofSummary:
    """A stored proof counts only once it is checked again, and one that fails is replaced.

    Any other cell that was searched before is searched again only if that ran out of less time than it now gets.
    """
    outcomes: dict[Cell, StoredRecurrence | None] = {}
    with store.reading() as tables:
        families = Families(tables.lookups.families)
        cells = [families.cell(stored) for stored in stored_in(tables, grid)]
        for cell in cells:
            if not cell.family.is_solved:
                outcomes[cell] = tables.lookups.recurrence(str(cell))
    if not cells:
        raise NotFoundError("No stored cell is in that selection. Build it first.")
    waiting = [replace(cell, stored=earlier) for cell, earlier in outcomes.items() if _needs_work(earlier, seconds)]
    work, searched = int(len(waiting) * _TYPICAL_SECONDS * BYTES_PER_SECOND), 0
    with open_workers(jobs, len(waiting), work, scheduler) as workers:
        results = InOrder(workers, partial(_check_or_search, seconds=seconds), waiting, lambda cell: 1)
        for done, (cell, result) in enumerate(results, 1):
            if result:
                found, gf = result
                with store.writing() as tables:
                    require_unchanged(tables, {cell.family})
                    tables.cell_writer.put_recurrence(str(cell), found, gf)
                outcomes[cell] = found
                searched += 1
            progress(Step("proving", done, len(waiting)))
    unproved = [found for found in outcomes.values() if found and found.status != "proved"]
    counts = Counter(found.status for found in unproved)
    timed_out = sum(found.timed_out_after is not None for found in unproved)
    return ProofSummary(len(cells) - len(unproved), counts["guessed"], counts["none"], searched, timed_out)


def _needs_work(earlier: StoredRecurrence | None, seconds: float) -> bool:
    if earlier is None or earlier.status == "proved":
        return True
    return earlier.timed_out_after is not None and earlier.timed_out_after < seconds


def _check_or_search(cell: Cell, seconds: float) -> tuple[StoredRecurrence, StoredGF | None] | None:
    """What to store for the cell, or None if its stored proof stands."""
    if cell.stored and cell.stored.status == "proved" and not cell.sequence.stored_proof_fault:
        return None
    return _search(cell, seconds)


def _search(cell: Cell, seconds: float) -> tuple[StoredRecurrence, StoredGF | None]:
    try:
        result, gf = cell.sequence.recurrence(seconds), cell.sequence.gf(seconds)
    except SeqgridError as error:
        result, gf = Result(None, "none", reason=str(error)), None
    return to_stored(result, seconds), gf and stored_gf(gf)
