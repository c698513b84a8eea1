"""Worker processes on this machine.

Each has pipes of its own. multiprocessing's pools share one queue, which a worker killed
in mid-reply leaves blocked; they outlive a killed parent; and under spawn they re-run the user's script.

loky (3.7) needs no `__main__` guard either, but loses two promises. When one worker is killed, the other workers'
tasks fail too, and the pool takes no more. And when the parent is killed, its workers stay alive.
"""

import pickle
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from queue import SimpleQueue
from typing import Any, TypeVar

from ..errors import SeqgridError
from . import processes, worker

_Result = TypeVar("_Result")
_TRIES = 3


class LocalPool:
    """A fixed number of workers, each fed by a thread. A task whose worker dies goes to a new one."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._closed = False
        self._started: list[processes.Process] = []
        self._idle = SimpleQueue[processes.Process]()
        self._threads = ThreadPoolExecutor(size)
        worker.keep_freed_memory()
        for _ in range(size):
            self._idle.put(self._start())

    def submit(self, call: Callable[[], _Result]) -> Callable[[], _Result]:
        reply = self._threads.submit(self._run, call)

        def result() -> _Result:
            succeeded, value = pickle.loads(reply.result())
            if not succeeded:
                raise value
            return value

        return result

    def kill(self) -> None:
        """End the workers at once, without waiting for any thread."""
        self._closed = True
        for process in self._started:
            process.kill()

    def close(self) -> None:
        self.kill()
        self._threads.shutdown(cancel_futures=True)
        while self._started:
            self._started.pop().end()

    def _start(self) -> processes.Process:
        process = processes.start()
        self._started.append(process)
        return process

    def _run(self, call: Callable[[], Any]) -> bytes:
        process = self._idle.get()
        try:
            for _ in range(_TRIES):
                try:
                    worker.send(process.calls, pickle.dumps(call))
                    return worker.receive(process.replies)
                except (OSError, EOFError):
                    if self._closed:
                        raise
                    process.kill()
                    process = self._start()
        finally:
            self._idle.put(process)
        raise SeqgridError(
            f"A worker died {_TRIES} times on one task, perhaps for want of memory. "
            "Nothing is lost: repeat the command with fewer --jobs."
        )
