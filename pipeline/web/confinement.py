"""Child processes for work whose cost a user's formula decides.

A thread cannot be stopped inside FLINT or GMP, but a process can be killed. There are only so many children, each
does one job at a time, and each is kept for the next job, with the proofs that it has found.
"""

from collections.abc import Callable
from queue import Empty, LifoQueue
from threading import BoundedSemaphore
from typing import TypeVar

from .. import limits
from ..errors import InputError, SeqgridError
from ..workers.process import Allowance, WorkerDied, WorkerProcess, WorkerWasLate
from ..workers.worker import result_of

_Result = TypeVar("_Result")
MOST_WAITING = 8
"""Jobs that may wait for a child. The server has more threads than these and the children, so it always answers."""


class Busy(SeqgridError):
    """Every child is at work, and no more jobs can wait."""

    def __init__(self) -> None:
        super().__init__("The server is busy with other formulas. Try again in a moment.")


class Children:
    """A fixed number of places for children. A child is started when its place is first needed."""

    def __init__(self, seconds: float = limits.PAGE_SECONDS, memory: int = limits.PAGE_BYTES) -> None:
        self._seconds, self._memory = seconds, memory
        self._all = [WorkerProcess(Allowance(seconds, memory)) for _ in range(limits.PAGE_PROCESSES)]
        self._idle = LifoQueue[WorkerProcess]()  # the last one used has the warmest caches
        for child in self._all:
            self._idle.put(child)
        self._admitted = BoundedSemaphore(limits.PAGE_PROCESSES + MOST_WAITING)

    def run(self, job: Callable[[], _Result]) -> _Result:
        """Give the result of a job that can be pickled, or raise its error."""
        if not self._admitted.acquire(blocking=False):
            raise Busy
        try:
            child = self._idle.get(timeout=self._seconds)
        except Empty:
            self._admitted.release()
            raise Busy from None
        try:
            return result_of(child.ask(job))
        except (WorkerDied, MemoryError) as error:  # without memory, GMP and FLINT end the process
            child.stop()
            is_late = isinstance(error, WorkerWasLate)
            limit = f"{self._seconds:g} seconds" if is_late else f"{self._memory // 10**6:,} MB of memory"
            message = f"This was stopped, since a page may take only {limit}. The command line allows more."
            raise InputError(message) from None
        finally:
            self._idle.put(child)
            self._admitted.release()

    def close(self) -> None:
        """End the children, and any job that they are doing."""
        for child in self._all:
            child.dismiss()
            child.stop()
