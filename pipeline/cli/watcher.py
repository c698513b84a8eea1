"""A second process that watches the command: it prints the notices of notices.py, and sees that Ctrl-C is obeyed.

FLINT and GMP keep the interpreter's lock for as long as one operation takes, so neither a thread nor a signal handler
of Python can run meanwhile. But Python writes each signal's number to a pipe at once, and the watcher reads that. If
the command is still there half a second after Ctrl-C, the watcher sends it a signal whose handler is called from C, in
the middle of the operation. That handler clears up and ends the process, and SQLite drops any open transaction.

Where there is no fork, a thread prints the notices, and Ctrl-C waits for the operation.
"""

import ctypes
import mmap
import os
import select
import signal
import sys
import threading
from collections.abc import Callable, Generator
from contextlib import contextmanager, suppress

from ..api.aborts import abort
from .notices import print_notices

INTERRUPTED = 130  # as shells report it: 128 and the number of SIGINT
_GRACE_SECONDS = 0.5  # for a KeyboardInterrupt to end the command in the ordinary way
_LAST_SECONDS = 2  # for the handler, which may wait for a lock that the interrupted call holds

_is_overdue = mmap.mmap(-1, 1)  # anonymous memory stays shared across a fork


@contextmanager
def watcher(last_words: Callable[[], str]) -> Generator[None]:
    """Watch this process while the block runs, and ignore Ctrl-C after it. No thread may have been started yet."""
    if sys.platform == "win32" or not hasattr(os, "fork"):
        with _in_a_thread():
            yield
        return

    def give_up(number: int) -> None:
        try:
            abort()
            os.write(2, f"{last_words()}\n".encode())
        finally:
            os._exit(INTERRUPTED)

    handler = ctypes.CFUNCTYPE(None, ctypes.c_int)(give_up)
    ctypes.CDLL(None).signal(signal.SIGUSR1, handler)
    with _in_a_process():
        try:
            if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:  # as it is for a job in the background
                signal.signal(signal.SIGINT, _interrupt)
            yield
        finally:
            signal.signal(signal.SIGINT, signal.SIG_IGN)


def _interrupt(number: int, frame: object) -> None:
    """Raise KeyboardInterrupt, unless that would land in the middle of clearing up."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if not _is_overdue[0]:
        raise KeyboardInterrupt


@contextmanager
def _in_a_process() -> Generator[None]:
    """Run the watcher until its pipe closes, which it also does when the command is killed."""
    reader, writer = os.pipe()
    command, child = os.getpid(), None
    with suppress(OSError):  # the command can do without it
        child = os.fork()
    if child == 0:
        try:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            os.close(writer)
            _watch(command, reader)
        finally:
            os._exit(0)
    os.set_blocking(writer, False)
    signal.set_wakeup_fd(writer)
    try:
        yield
    finally:
        signal.set_wakeup_fd(-1)
        os.close(writer)
        os.close(reader)
        if child:
            with suppress(ChildProcessError):
                os.waitpid(child, 0)


def _watch(command: int, pipe: int) -> None:
    """Print notices until Ctrl-C or the end of the command, and then see to it that the command ends."""

    def hears(seconds: float) -> bool:
        return bool(select.select([pipe], [], [], seconds)[0])

    while True:
        print_notices(until=hears)
        if os.read(pipe, 1) in (b"", bytes([signal.SIGINT])):
            break
    for seconds, number in ((_GRACE_SECONDS, signal.SIGUSR1), (_LAST_SECONDS, signal.SIGKILL)):
        while hears(seconds):
            if not os.read(pipe, 1):
                return
        _is_overdue[0] = True
        os.kill(command, number)


@contextmanager
def _in_a_thread() -> Generator[None]:
    is_over = threading.Event()
    threading.Thread(target=print_notices, args=[is_over.wait], daemon=True).start()
    try:
        yield
    finally:
        is_over.set()
