"""A build: find what is missing, compute it on workers, and store it from this one process."""

from __future__ import annotations

import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from ...db.disk import free_bytes
from ...db.records import StoredCell
from ...db.store import Store
from .. import limits
from ..errors import InputError
from ..families.grid import Grid, ranges_by_letter
from ..families.known import Families
from ..families.ranges import Value
from ..families.selection import stored_in
from ..oeis.catalogue.stored_links import record_links
from ..progress import Progress
from ..workers.tasks import job_count
from .estimate import Estimate, estimate
from .pieces import computing
from .plan import Column, Wanted, plan, require_space
from .writer import Tally, store_results

DEFAULT_TERMS = 100


class _Counts(NamedTuple):
    added: int
    extended: int
    unchanged: int
    seconds: float


class BuildSummary(_Counts):
    """Counts of cells: new, given more terms, and stored already."""

    failures: tuple[str, ...] = ()
    """Why each cell that was left out has no value. It is no item of the tuple."""


class DryRun(NamedTuple):
    """What a build would take, and the error with which it would be refused, if any."""

    estimate: Estimate
    refusal: InputError | None


def _require_limits(grid: Grid, terms: int) -> None:
    limits.require("The number of terms", terms, limits.TERMS, least=1)
    grid.require_size()


def _stored_cells(path: Path, grid: Grid) -> Iterator[StoredCell]:
    """Stream the cells of the grid that are stored."""
    if store := Store.to_read(path):
        with closing(store), store.reading() as tables:
            yield from stored_in(tables, grid)


def _missing(path: Path, grid: Grid, terms: int) -> Iterator[Column]:
    """Find the terms that the database lacks, column by column."""
    _require_limits(grid, terms)
    stored: defaultdict[tuple[str, Fraction | None], dict[Value | None, int]] = defaultdict(dict)
    for cell in _stored_cells(path, grid):
        stored[cell.family, cell.q][cell.k] = cell.term_count
    for family, q, ks in grid.columns():
        counts = stored.get((family.name, q), {})
        yield family, q, [Wanted(k, counts.get(k, 0), terms) for k in ks if counts.get(k, 0) < terms]


def dry_run(path: Path, grid: Grid, terms: int, jobs: int | None) -> DryRun:
    """Estimate a build, even one that is too large. Only a request that has no size at all is refused here."""
    refusal = None
    try:
        _require_limits(grid, terms)
    except InputError as error:
        if terms < 1 or not grid.is_finite:
            raise
        refusal = error
    try:
        found = estimate(grid, terms, _stored_cells(path, grid), job_count(jobs))
    except (ValueError, ArithmeticError) as error:  # cells that do not exist, or sizes past any float
        raise refusal or error from None
    try:
        limits.require("The number of digits in a term", found.longest_term, limits.TERM_DIGITS)
        require_space(found.bytes + found.largest_cell, free_bytes(path))
    except InputError as error:
        refusal = refusal or error
    return DryRun(found, refusal)


def build(
    path: Path, grid: Grid, terms: int, jobs: int | None, scheduler: str | None, progress: Progress
) -> BuildSummary:
    """Compute and store what is missing of the grid, and match the new cells against the catalogue."""
    started = time.monotonic()
    jobs = job_count(jobs)
    tasks = plan(_missing(path, grid, terms), free_bytes(path))
    tally = Tally()
    with computing(tasks, jobs, scheduler) as results, closing(Store.to_write(path)) as store:
        if tasks:
            tally = store_results(store, results, tasks, f"build {grid} --terms {terms}", progress)
        record_links(store, progress)
    added, extended = len(tally.added), len(tally.extended)
    unchanged = grid.require_size() - added - extended - len(tally.failures)
    summary = BuildSummary(added, extended, unchanged, time.monotonic() - started)
    summary.failures = tuple(failure.reason for failure in tally.failures.values())
    return summary


def parse_request(request: str, known: Families) -> tuple[Grid, int]:
    """Read the grid and the number of terms from the request that `build` records with its run."""
    _, _, family, *words, _, terms = request.split()
    options = [value if flag == "--with" else f"{flag[2:]}={value}" for flag, value in zip(words[::2], words[1::2])]
    return Grid.parse(family, ranges_by_letter(options), known), int(terms)
