"""The program of a worker process: pickled calls in on stdin, pickled outcomes out on stdout.

Its arguments, if it has any, are the seconds that a call may take and the bytes that the process may hold.
"""

import gc
import os
import pickle
import signal
import sys
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from typing import IO, Any

_LENGTH_BYTES = 8
_LARGE_BLOCK_BYTES = 16_000_000
_NICENESS = 10  # every result passes through the parent, so it must not wait for a core
_GRACE_SECONDS = 2  # so that the parent, if it is alive, is the one to end a late call


def send(pipe: IO[bytes], message: bytes) -> None:
    """Write one message, after its length."""
    pipe.write(len(message).to_bytes(_LENGTH_BYTES))
    pipe.write(message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    """Read one message. Reading it in one go, a thread seldom has to wait for the interpreter's lock."""
    length = int.from_bytes(pipe.read(_LENGTH_BYTES))
    message = pipe.read(length)
    if not length or len(message) < length:
        raise EOFError
    return message


def result_of(reply: bytes) -> Any:
    """Return what the call returned, or raise what it raised."""
    succeeded, value = pickle.loads(reply)
    if not succeeded:
        raise value
    return value


def keep_freed_memory() -> None:
    """Free one large block. After that, glibc reuses memory for smaller ones and does not fault in new pages."""
    bytes(_LARGE_BLOCK_BYTES)


def main(seconds: float = 0, memory: float = 0) -> None:
    """Answer calls until the parent is gone."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    calls = SimpleQueue[bytes]()
    Thread(target=_listen, args=(calls,), daemon=True).start()
    keep_freed_memory()
    _take_less(int(memory))
    gc.set_threshold(200_000)  # calls make many objects, and next to no cycles
    try:
        with os.fdopen(os.dup(1), "wb") as replies:
            os.dup2(2, 1)  # FLINT prints its last words on stdout
            while True:
                call = calls.get()
                _die_after(seconds and seconds + _GRACE_SECONDS)
                send(replies, _reply(call))
                _die_after(0)
    except (OSError, MemoryError):
        os._exit(0)


def _listen(calls: SimpleQueue[bytes]) -> None:
    try:
        with os.fdopen(0, "rb") as pipe:
            while True:
                calls.put(receive(pipe))
    finally:
        os._exit(0)  # the pipe has closed, so the parent is gone, however it ended


def _reply(call: bytes) -> bytes:
    try:
        return pickle.dumps((True, pickle.loads(call)()))
    except Exception as error:
        return pickle.dumps((False, error))


def _take_less(memory: int) -> None:
    """Limit the memory if a limit is given. A worker without one is part of a pool, and gives way to its parent."""
    if sys.platform == "win32":
        return
    import resource

    if memory:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):  # the limit is lower already, or the system has none
            resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    else:
        os.nice(_NICENESS)


def _die_after(seconds: float) -> None:
    """Set an alarm, or cancel it with 0. It has no handler, so it ends a call even if the parent was killed."""
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_REAL, seconds)


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
