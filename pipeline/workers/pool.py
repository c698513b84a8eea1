"""Worker processes on this machine.

Each has pipes of its own. multiprocessing's pools share one queue, which a worker killed
in mid-reply leaves blocked; they outlive a killed parent; and under spawn they re-run the user's script.

loky (3.7) needs no `__main__` guard either, but loses two promises. When one worker is killed, the other workers'
tasks fail too, and the pool takes no more. And when the parent is killed, its workers stay alive.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue
from typing import TypeVar

from ..errors import SeqgridError
from .process import WorkerDied, WorkerProcess
from .worker import keep_freed_memory, result_of

_Result = TypeVar("_Result")
_TRIES = 3


class LocalPool:
    """A fixed number of workers, each fed by a thread. A task whose worker dies goes to a new one."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._processes = [WorkerProcess() for _ in range(size)]
        self._idle = SimpleQueue[WorkerProcess]()
        self._threads = ThreadPoolExecutor(size)
        keep_freed_memory()
        for process in self._processes:
            process.start()  # before any thread, so that it can be a fork
            self._idle.put(process)

    def submit(self, call: Callable[[], _Result]) -> Callable[[], _Result]:
        """Start the call, and return a function that waits for its result."""
        reply = self._threads.submit(self._ask, call)
        return lambda: result_of(reply.result())

    def kill(self) -> None:
        """End the workers at once, without waiting for any thread."""
        for process in self._processes:
            process.dismiss()

    def close(self) -> None:
        """End the workers, and wait until they are gone."""
        self.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in self._processes:
            process.stop()

    def _ask(self, call: Callable[[], object]) -> bytes:
        process = self._idle.get()
        try:
            for _ in range(_TRIES):
                with suppress(WorkerDied):
                    return process.ask(call)
        finally:
            self._idle.put(process)
        raise SeqgridError(
            f"A worker died {_TRIES} times on one task, perhaps for want of memory. "
            "Nothing is lost: repeat the command with fewer --jobs."
        )
