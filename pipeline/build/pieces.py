"""The pieces of cells that tasks yield. Workers compute and format them, without any access to the database."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager

from ...db.records import MARKED_DIGITS, CellPiece, Failure, fingerprint, into_runs
from ..families.cell import Cell
from ..families.defined import Undefined
from ..families.known import shortcuts_of
from ..maths import limbs
from ..workers.tasks import InOrder, open_workers
from .plan import BuildTask, Segment

Outcomes = Iterator[tuple[BuildTask, list[CellPiece | Failure]]]


@contextmanager
def computing(tasks: Sequence[BuildTask], jobs: int | None, scheduler: str | None = None) -> Generator[Outcomes]:
    """Start the tasks on workers, and give each with its pieces, in order."""
    with open_workers(jobs, len(tasks), sum(task.work for task in tasks), scheduler) as workers:
        yield InOrder(workers, compute, tasks, lambda task: task.size)


def compute(task: BuildTask) -> list[CellPiece | Failure]:
    """Return a piece of each cell of the task, or the reason why it has none."""
    return [piece for segment in task.segments for piece in _pieces(segment)]


def _pieces(segment: Segment) -> Iterator[CellPiece | Failure]:
    family, q, ks, start, stop, is_last = segment
    for cell, terms, gf, error in shortcuts_of(family).column([Cell(family, k, q) for k in ks], start, stop):
        names = str(cell), family.name
        if error:
            yield Failure(*names, error.n if isinstance(error, Undefined) else None, str(error))
        else:
            marks = fingerprint(terms, limbs.checksums(terms, MARKED_DIGITS))
            yield CellPiece(*names, cell.k, q, family.offset, gf, start, into_runs(terms), marks, is_last)
