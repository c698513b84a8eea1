"""Say on standard error that a command is working, whenever it has shown nothing for a second.

The watcher prints the notice. It shares one number with the command: the time at which a notice is due. Every write
that the user may see moves that time on, and a line that is left open, as by a prompt or a progress bar, puts it off
until the line is ended.
"""

import io
import mmap
import os
import stat
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from math import inf
from typing import Any, TextIO

_PATIENCE_SECONDS = 1.0
_REPEAT_SECONDS = 15
_LOOK_SECONDS = 0.1
_STDERR = 2

_due = memoryview(mmap.mmap(-1, 8)).cast("d")  # anonymous memory stays shared across a fork


def _patience() -> float:
    """The seconds of silence before a notice: $SEQGRID_PATIENCE if that is a number."""
    try:
        return float(os.environ["SEQGRID_PATIENCE"])
    except (KeyError, ValueError):
        return _PATIENCE_SECONDS


def start_afresh(more_seconds: float = 0) -> None:
    """Count the silence from now, or from so many seconds on. The cursor must be at the start of a line."""
    _due[0] = time.monotonic() + more_seconds + _patience()


def watch_streams() -> None:
    """From now on, let whatever is written to the standard streams put off the next notice."""
    if _patience() == inf or not (sys.stdout and sys.stderr):
        end_notices()
        return
    if not _is_hidden(sys.stdout):
        sys.stdout = _watched(sys.stdout)
    sys.stderr = _watched(sys.stderr)
    start_afresh()


def end_notices() -> None:
    """Print no more notices. This is for a command whose job is to wait, as a server's is."""
    os.environ["SEQGRID_PATIENCE"] = "inf"
    start_afresh()


def print_notices(until: Callable[[float], bool]) -> None:
    """Print each notice that falls due. `until` waits for up to so many seconds, and says whether to stop."""
    started = earliest = time.monotonic()
    while not until(_LOOK_SECONDS):
        now = time.monotonic()
        if now >= _due[0] and now >= earliest:
            with suppress(OSError):
                os.write(_STDERR, f"Working ({now - started:.0f} s so far; Ctrl-C stops it)...\n".encode())
            earliest = now + _REPEAT_SECONDS


def _is_hidden(stream: TextIO) -> bool:
    """Whether it goes to a file of its own, so that writing to it is no sign of life."""
    return stat.S_ISREG(os.fstat(stream.fileno()).st_mode) and not os.path.sameopenfile(stream.fileno(), _STDERR)


def _watched(stream: Any) -> TextIO:
    """The same stream, watched below its buffers, where bytes really leave the process."""
    raw = _Watched(getattr(stream.buffer, "raw", stream.buffer))
    return io.TextIOWrapper(io.BufferedWriter(raw), line_buffering=stream.line_buffering or stream.write_through)


class _Watched(io.RawIOBase):
    """A raw stream whose writes put off the next notice."""

    def __init__(self, raw: io.RawIOBase) -> None:
        self._raw = raw

    def write(self, data: Any) -> int | None:
        _due[0] = inf  # a pager may hold up the write for as long as its user reads
        count = self._raw.write(data)
        if count and data[count - 1] == ord("\n"):
            start_afresh()
        return count

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._raw.fileno()

    def isatty(self) -> bool:
        return self._raw.isatty()
