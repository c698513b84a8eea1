"""Cut the work of a build into tasks of a bounded size.

Work is counted in bytes: one unit is the time that it takes to compute, format and store a byte of a cheap cell.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from math import inf
from typing import NamedTuple

from ...db.disk import size_text
from ...db.records import RUN_LENGTH
from .. import limits
from ..errors import InputError
from ..families.family import Family
from ..families.ranges import Value
from ..families.sizes import Sizes

_TASK_BYTES = 4_000_000  # a few hundredths of a second: a kill loses little, and a transaction's fixed cost is small
_TALL_TASK_BYTES = 32_000_000  # the most that a worker holds at once
_CELLS_PER_START = 24  # starting a column at a large k costs about as much as this many steps along it
_ROW_BYTES = 400  # what a cell takes in the database besides its digits
_CELL_WORK = 2_500  # making and inserting those rows
BYTES_PER_SECOND = 120_000_000
"""About how much work one core does, as the benchmark of the build shows."""


class Wanted(NamedTuple):
    """The terms at positions start..stop-1 of the cell at this k. The first term has position 0."""

    k: Value | None
    start: int
    stop: int


Column = tuple[Family, Fraction | None, Iterable[Wanted]]


class Segment(NamedTuple):
    """Part of a column, or with `is_last` false, part of one long cell."""

    family: Family
    q: Fraction | None
    ks: list[Value | None]
    start: int
    stop: int
    is_last: bool = True


@dataclass
class BuildTask:
    """What one worker computes in one go."""

    segments: list[Segment] = field(default_factory=list[Segment])
    size: int = 0
    """Bytes to store."""
    work: int = 0

    @property
    def ends_a_cell(self) -> bool:
        """Whether every cell is whole once this task is stored."""
        return self.segments[-1].is_last


def require_space(size: int, free: float) -> None:
    """Refuse a job that would fill the disk."""
    if size > free:
        raise InputError(f"This needs more than the {size_text(free)} that are free on the disk. Ask for less.")


def cell_cost(sizes: Sizes, wanted: Wanted, height: int) -> tuple[int, int]:
    """Return the bytes and the work of one cell in a column of this height, with its share in starting its task."""
    k, start, stop = wanted
    size = _bytes_to_store(sizes, wanted)
    if sizes.terms(k, 0, stop) > _TASK_BYTES:
        return size, sizes.start_work(k) + sizes.piece_work(k, start, stop)
    work = sizes.column_work(k, stop) + _CELL_WORK
    cells_per_task = max(1, min(height, _room(sizes, k) // work))
    return size, work + sizes.start_work(k) // cells_per_task


def _bytes_to_store(sizes: Sizes, wanted: Wanted) -> int:
    """Only a new cell brings a g.f. and rows of its own."""
    term_bytes = sizes.terms(*wanted)
    return term_bytes if wanted.start else term_bytes + sizes.gf(wanted.k) + _ROW_BYTES


def _room(sizes: Sizes, k: Value | None) -> int:
    """Return the most work in a task that reaches this k. It grows with the cost of starting there."""
    return min(max(_TASK_BYTES, _CELLS_PER_START * sizes.gf(k)), _TALL_TASK_BYTES)


def _split(columns: Iterable[Column], free: float = inf) -> Iterator[BuildTask]:
    """Make tasks of one segment each, and refuse as soon as the running total passes the `free` bytes.

    A transaction is written to SQLite's log and then to the file, so the largest one needs its room twice.
    """
    total = transaction = largest_transaction = 0
    for family, q, wanted in columns:
        for part in _split_column(family, q, wanted):
            total += part.size
            transaction += part.size
            largest_transaction = max(largest_transaction, transaction)
            require_space(total + largest_transaction, free)
            if part.ends_a_cell:
                transaction = 0
            yield part


def plan(columns: Iterable[Column], free: float = inf) -> list[BuildTask]:
    """Cut the columns into tasks, and join those that are small."""
    tasks: list[BuildTask] = []
    for part in _split(columns, free):
        if tasks and tasks[-1].work + part.work <= _TASK_BYTES and tasks[-1].ends_a_cell:
            tasks[-1].segments += part.segments
            tasks[-1].size += part.size
            tasks[-1].work += part.work
        else:
            tasks.append(part)
    return tasks


def _split_column(family: Family, q: Fraction | None, wanted: Iterable[Wanted]) -> Iterator[BuildTask]:
    """Gather neighbouring cells that want the same terms, until a task is full. A long cell goes alone."""
    sizes = family.sizes(q)
    task, held = BuildTask(), 0
    for k, start, stop in wanted:
        work, room = sizes.column_work(k, stop), _room(sizes, k)
        last = task.segments[0] if task.segments else None
        if last and (held + work > room or (last.start, last.stop) != (start, stop)):
            yield task
            task, held = BuildTask(), 0
        if sizes.terms(k, 0, stop) > _TASK_BYTES:
            yield from _split_cell(Segment(family, q, [k], start, stop), sizes)
            continue
        if not task.segments:
            task.segments.append(Segment(family, q, [], start, stop))
            task.work += sizes.start_work(k)
        task.segments[0].ks.append(k)
        task.size += _bytes_to_store(sizes, Wanted(k, start, stop))
        task.work += work + _CELL_WORK
        held += work + _CELL_WORK
    if task.segments:
        yield task


def _split_cell(cell: Segment, sizes: Sizes) -> Iterator[BuildTask]:
    """Cut one long cell into runs of terms."""
    [k], start = cell.ks, cell.start
    if sizes.term(k, cell.stop - 1) > limits.TERM_DIGITS:
        yield BuildTask([cell])  # in one piece it is refused at once, and takes no room
        return
    while start < cell.stop:
        count = max(1, int(_TASK_BYTES / sizes.term(k, start + 1)))
        while count > 1 and sizes.terms(k, start, start + count) > _TASK_BYTES:
            count //= 2
        if count > RUN_LENGTH:
            count -= count % RUN_LENGTH  # whole rows of terms
        stop = min(start + count, cell.stop)
        size, work = sizes.terms(k, start, stop), sizes.piece_work(k, start, stop)
        if not start:
            size += sizes.gf(k)
        if start == cell.start:
            work += sizes.start_work(k)
        yield BuildTask([cell._replace(start=start, stop=stop, is_last=stop == cell.stop)], size, work)
        start = stop
