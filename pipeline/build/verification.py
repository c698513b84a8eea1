"""The verification of what is stored against the invariants, and the repair of the cells that fail it."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import groupby
from typing import NamedTuple

from ...db.disk import free_bytes
from ...db.records import StoredCell
from ...db.store import Store, Tables
from ..errors import InputError
from ..families.cell import Cell
from ..families.grid import Grid
from ..families.invariants import Excerpt, Fault
from ..families.known import BUILT_IN, Families, shortcuts_of
from ..families.selection import stored_in
from ..oeis.catalogue.stored_links import record_links
from ..progress import Progress, Step
from ..workers.tasks import InOrder, open_workers
from .link_invariants import check_links
from .pieces import computing
from .plan import Wanted, plan
from .writer import store_results

DATABASE = "database"
_BATCH_BYTES = 4_000_000
_BATCH_CELLS = 400
_DEEP_BATCH_CELLS = 8
_DEFINED_BATCH_CELLS = 8  # each is computed again, and partly summand by summand
_TERM_WORK = 100
_DEFINED_TERM_WORK = 10_000
_DEEP_FACTOR = 50


class Verification(NamedTuple):
    """How many cells, terms and links were checked, and what is wrong with them."""

    cells: int
    terms: int
    links: int
    faults: list[Fault]


def verify(tables: Tables, grid: Grid, deep: bool, jobs: int | None, progress: Progress) -> Verification:
    """Check the stored cells of the grid on all cores, and their links, and the file itself."""
    families = Families(tables.lookups.families)
    # One series serves all the cells of a column, so they are checked by column.
    cells = sorted(stored_in(tables, grid), key=lambda cell: (cell.family, cell.q or 0, cell.k or 0))
    faults: list[Fault] = []
    excerpts = (excerpt for cell in cells for excerpt in _excerpts(tables, families, cell, faults))
    batches = _batches(excerpts, _DEEP_BATCH_CELLS if deep else _BATCH_CELLS)
    work = sum(map(_work, cells)) * (_DEEP_FACTOR if deep else 1)
    with open_workers(jobs, len(cells), work) as workers:
        results = InOrder(workers, partial(_check, deep=deep), batches, _size)
        faults += (Fault(DATABASE, "sqlite-integrity", detail) for detail in tables.integrity_faults())
        done = 0
        for batch, found in results:
            faults += found
            done += sum(not excerpt.start for excerpt in batch)
            progress(Step("verifying", done, len(cells)))
    links, link_faults = check_links(tables, families, grid)
    return Verification(len(cells), sum(cell.term_count for cell in cells), links, faults + link_faults)


def _work(cell: StoredCell) -> int:
    """Estimate the work well enough to decide whether workers are worth starting."""
    if cell.family in BUILT_IN:
        return _TERM_WORK * (cell.term_count + int(cell.k or 0) ** 2)
    return _DEFINED_TERM_WORK * cell.term_count


def _check(excerpts: list[Excerpt], deep: bool) -> list[Fault]:
    faults: list[Fault] = []
    for family, its_own in groupby(excerpts, key=lambda excerpt: excerpt.cell.family):
        faults += shortcuts_of(family).faults(list(its_own), deep)
    return faults


def repair(store: Store, faults: list[Fault], jobs: int | None, progress: Progress) -> None:
    """Recompute each faulty cell to the length that it had, and each link that is not the user's own."""
    with store.writing() as tables:
        tables.cell_writer.remove_orphans()
        if any(fault.invariant == "links" for fault in faults):
            tables.links.forget_matches()
        families, lengths = Families(tables.lookups.families), dict[Cell, int]()
        for label in {fault.label for fault in faults if fault.invariant != "links"}:
            stored = tables.lookups.cell(label)
            if stored and (cell := _cell(stored, families)):
                lengths[cell] = max(1, stored.term_count)
    columns = ((cell.family, cell.q, [Wanted(cell.k, 0, n)]) for cell, n in sorted(lengths.items()))
    if tasks := plan(columns, free_bytes(store.path)):
        with computing(tasks, jobs) as results:
            store_results(store, results, tasks, "verify --repair", progress, replace=True)
    record_links(store, progress)


def _cell(stored: StoredCell, families: Families) -> Cell | None:
    """Return the cell that a row stands for, or None if its columns name none or contradict each other."""
    with suppress(InputError):
        cell = families.cell(stored)
        if str(cell) == stored.label and cell.offset == stored.offset and tuple(cell.values) == cell.family.parameters:
            return cell
    return None


def _excerpts(tables: Tables, families: Families, stored: StoredCell, faults: list[Fault]) -> Iterator[Excerpt]:
    """Cut the cell into parts of a bounded size. Faults in how its rows fit together go straight to `faults`."""
    cell, data = _cell(stored, families), tables.lookups.cell_data(stored.label, stop=0)
    if not cell or not data:
        faults.append(Fault(stored.label, "label", "it names no cell that this version knows"))
        return
    cell = cell.with_stored_proof(tables.lookups.recurrence)
    overlap = shortcuts_of(cell.family).overlap(cell)
    runs: list[str] = []
    start = stop = size = 0
    gap = None
    for position, run in tables.lookups.runs(stored.label):
        if position != stop:
            jump = f"term {cell.offset + stop - 1} is followed by term {cell.offset + position}"
            gap = jump if stop else "the first terms are missing"
            break
        if size > _BATCH_BYTES and stop - start > 2 * overlap:
            terms = ",".join(runs)
            yield Excerpt(cell, data.gf, start, terms, data.fingerprint[start:stop])
            runs, start, size = terms.rsplit(",", overlap)[1:], stop - overlap, 0
        runs.append(run)
        stop, size = stop + run.count(",") + 1, size + len(run)
    if gap or stop != stored.term_count:
        faults.append(Fault(stored.label, "terms-complete", gap or f"{stop} of {stored.term_count} terms are there"))
    yield Excerpt(cell, data.gf, start, ",".join(runs), data.fingerprint[start:stop])


def _batches(excerpts: Iterable[Excerpt], most_cells: int) -> Iterator[list[Excerpt]]:
    batch: list[Excerpt] = []
    size = 0
    for excerpt in excerpts:
        batch.append(excerpt)
        size += _size([excerpt])
        family = excerpt.cell.family
        # The series for a high order is dear, so such cells share one in larger batches.
        room = _BATCH_BYTES * min(8, 1 + shortcuts_of(family).overlap(excerpt.cell) // 100)
        if size > room or len(batch) >= (most_cells if family.is_solved else _DEFINED_BATCH_CELLS):
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _size(batch: list[Excerpt]) -> int:
    return sum(len(excerpt.terms) + (len(excerpt.gf.numerator) if excerpt.gf else 0) for excerpt in batch)
