"""One worker process, with a pipe each way. It is a fork where that is safe, and else a fresh interpreter."""

import gc
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from threading import Timer
from typing import NamedTuple

from . import worker

_PIPE_BYTES = 1 << 20  # the most that Linux gives a user by default
# OpenBLAS, which Matplotlib loads, and glibc would reserve memory for each thread, out of the allowance.
_THRIFT = {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1"}


class Allowance(NamedTuple):
    """The seconds that one call may take, and the bytes that the process may hold."""

    seconds: float
    memory: int


class WorkerDied(Exception):
    """The process ended before it had answered."""


class WorkerWasLate(WorkerDied):
    """The process was killed, since a call took longer than its allowance."""


class WorkerProcess:
    """A process that answers one call at a time, and is started afresh if it has died.

    Its process group is its own, out of reach of the terminal's Ctrl-C.
    """

    def __init__(self, allowance: Allowance | None = None) -> None:
        self._allowance = allowance
        self._child: subprocess.Popen[bytes] | _Fork | None = None
        self._is_dismissed = False

    def start(self) -> "subprocess.Popen[bytes] | _Fork":
        """Start the process unless it is running."""
        if self._is_dismissed:
            raise WorkerDied
        if self._child is None or self._child.poll() is not None:
            self.stop()
            self._child = _Fork() if _has_one_thread() and not self._allowance else _spawned(self._allowance)
            if sys.platform == "linux" and self._child.stdout:
                import fcntl

                with suppress(PermissionError):  # Linux caps the memory in one user's pipes
                    fcntl.fcntl(self._child.stdout, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
        return self._child

    def ask(self, call: Callable[[], object]) -> bytes:
        """Have the call made there, and return the reply, which `worker.result_of` reads."""
        child = self.start()
        assert child.stdin and child.stdout
        death = WorkerDied

        def kill_as_late() -> None:
            nonlocal death
            death = WorkerWasLate
            child.kill()

        timer = Timer(self._allowance.seconds, kill_as_late) if self._allowance else None
        try:
            if timer:
                timer.daemon = True
                timer.start()
            worker.send(child.stdin, pickle.dumps(call))
            return worker.receive(child.stdout)
        except (OSError, EOFError):
            self.stop()
            raise death from None
        finally:
            if timer:
                timer.cancel()

    def dismiss(self) -> None:
        """Kill the process for good, without waiting. Any thread may do this."""
        self._is_dismissed = True
        if child := self._child:
            child.kill()

    def stop(self) -> None:
        """Kill the process, close its pipes and wait until it is gone."""
        child, self._child = self._child, None
        if child and child.stdin and child.stdout:
            for step in (child.kill, child.stdin.close, child.stdout.close, child.wait):
                with suppress(OSError):
                    step()


def _has_one_thread() -> bool:
    """Another thread could hold a lock that a forked child would then wait for. Only Linux lists them all."""
    with suppress(OSError):
        return sys.platform == "linux" and len(os.listdir("/proc/self/task")) == 1  # noqa: PTH208
    return False


def _spawned(allowance: Allowance | None) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", "-m", worker.__name__, *map(str, allowance or ())],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, **_THRIFT, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        process_group=0,
    )


class _Fork:
    """A child that is handled like a `Popen`. It has every module that is imported here, so it computes at once."""

    def __init__(self) -> None:
        (its_calls, calls), (replies, its_replies) = os.pipe(), os.pipe()
        self._pid = os.fork()
        if not self._pid:
            try:
                gc.freeze()  # it must not finalize what is the parent's, such as a connection to the database
                os.setpgid(0, 0)
                signal.set_wakeup_fd(-1)
                signal.signal(signal.SIGTERM, signal.SIG_DFL)
                os.dup2(its_calls, 0)
                os.dup2(its_replies, 1)
                os.closerange(3, os.sysconf("SC_OPEN_MAX"))
                worker.main()
            finally:
                os._exit(1)
        os.close(its_calls)
        os.close(its_replies)
        self.stdin, self.stdout = os.fdopen(calls, "wb"), os.fdopen(replies, "rb")

    def poll(self) -> None:
        """Say nothing: a fork that has died shows it by closing its pipe."""

    def kill(self) -> None:
        with suppress(ProcessLookupError):  # a program that ignores SIGCHLD keeps no dead children
            os.kill(self._pid, signal.SIGKILL)

    def wait(self) -> None:
        os.waitpid(self._pid, 0)
