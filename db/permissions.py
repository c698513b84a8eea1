"""What this user may do to a database, and to the two files that SQLite keeps beside it.

Those are the write-ahead log, NAME-wal, and its index, NAME-shm. They are there while the database is open, and
after a crash. SQLite gives them the permissions that the database has when it makes them.
"""

import os
import stat
from contextlib import suppress
from pathlib import Path

from .errors import DatabaseError
from .paths import target_of

Stamp = tuple[int, int, int]


def log_of(path: Path) -> Path:
    """Return the database's write-ahead log, which need not exist."""
    return Path(f"{target_of(path)}-wal")


def has_log(path: Path) -> bool:
    """Say whether part of the data may be in the log."""
    _, size, _ = stamp_of(log_of(path))
    return size > 0


def stamp_of(path: Path) -> Stamp:
    """Return a file's inode, size and time, of which one changes when it is written. A missing file has zeros."""
    try:
        status = path.stat()
    except OSError:
        return 0, 0, 0
    return status.st_ino, status.st_size, status.st_mtime_ns


def is_writable(path: Path) -> bool:
    """Say whether this user can write the database, and make a log beside it."""
    return os.access(path, os.W_OK) and os.access(target_of(path).parent, os.W_OK)


def ready_for_writing(path: Path) -> None:
    """Refuse a write that must fail. SQLite would refuse it too, but only after making a read-only log and index."""
    if not path.exists():
        return
    if not is_writable(path):
        raise DatabaseError(f"{path} is not writable. Check the permissions of the file and its folder.")
    for companion in (log_of(path), Path(f"{target_of(path)}-shm")):
        if not _is_read_only(companion):
            continue
        # A program that opened the database while it was read-only left this behind.
        with suppress(OSError):
            companion.chmod(companion.stat().st_mode | stat.S_IWUSR)
        if _is_read_only(companion):
            raise DatabaseError(f"{path} cannot be written, since {companion} is not writable. Ask its owner.")


def _is_read_only(path: Path) -> bool:
    return not os.access(path, os.W_OK) and path.exists()
