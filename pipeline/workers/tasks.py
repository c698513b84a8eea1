"""Run tasks here, on local processes or on a cluster, and hand back their results in order."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from typing import Generic, Protocol, TypeVar

from ...db.aborts import on_abort
from .. import limits

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")

_WORTH_A_POOL = 12_000_000  # bytes' worth of work; less is done before a pool has started
_BYTES_IN_FLIGHT = 128_000_000
_TASKS_PER_WORKER = 16


class Workers(Protocol):
    """Whatever runs tasks: this process, a local pool or a cluster."""

    size: int

    def submit(self, call: Callable[[], _Result]) -> Callable[[], _Result]:
        """Start the call, and return a function that waits for its result."""
        ...


class _ThisProcess:
    size = 0

    def submit(self, call: Callable[[], _Result]) -> Callable[[], _Result]:
        return call


def job_count(jobs: int | None) -> int:
    """Check a number of jobs. By default it is the number of cores that this process may use."""
    if jobs is not None:
        limits.require("The number of jobs", jobs, limits.JOBS, least=1)
        return jobs
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, limits.JOBS)


@contextmanager
def open_workers(jobs: int | None, tasks: int, work: int, scheduler: str | None = None) -> Generator[Workers]:
    """Give the cluster if one is named, else a pool if the work is worth one, else this process."""
    size = min(job_count(jobs), tasks)
    if scheduler and tasks:
        from .cluster import Cluster

        with closing(Cluster(scheduler)) as cluster:
            yield cluster
    elif size > 1 and work > _WORTH_A_POOL:
        from .pool import LocalPool

        with closing(LocalPool(size)) as pool, on_abort(pool.kill):
            yield pool
    else:
        yield _ThisProcess()


class InOrder(Generic[_Task, _Result]):
    """An iterator over each task with its result. Work starts at once, and what is in flight stays bounded."""

    def __init__(
        self,
        workers: Workers,
        function: Callable[[_Task], _Result],
        tasks: Iterable[_Task],
        size_of: Callable[[_Task], int],
    ) -> None:
        self._workers, self._function, self._size_of = workers, function, size_of
        self._waiting = iter(tasks)
        self._running = deque[tuple[_Task, Callable[[], _Result]]]()
        self._bytes = 0
        self._fill()

    def __iter__(self) -> Iterator[tuple[_Task, _Result]]:
        return self

    def __next__(self) -> tuple[_Task, _Result]:
        self._fill()
        if not self._running:
            raise StopIteration
        task, wait = self._running.popleft()
        self._bytes -= self._size_of(task)
        return task, wait()

    def _fill(self) -> None:
        while len(self._running) <= _TASKS_PER_WORKER * self._workers.size and self._bytes < _BYTES_IN_FLIGHT:
            task = next(self._waiting, None)
            if task is None:
                return
            self._running.append((task, self._workers.submit(partial(self._function, task))))
            self._bytes += self._size_of(task)
