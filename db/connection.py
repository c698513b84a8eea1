"""Connections to one SQLite file: its settings, its transactions and the wording of its errors."""

from __future__ import annotations

import os
import sqlite3
import time
from collections.abc import Callable, Generator
from contextlib import closing, contextmanager
from pathlib import Path
from threading import Lock
from typing import Literal, TypeVar

from .disk import free_bytes
from .driver import Driver
from .errors import DatabaseError, NoRoom
from .paths import file_uri, target_of
from .permissions import has_log, is_writable, ready_for_writing, stamp_of

Mode = Literal["probe", "read", "write"]
"""A probe reads a file that may not be ours, and so leaves even its log as it is."""

_Result = TypeVar("_Result")

OLDEST_SQLITE = (3, 26, 0)
"""From here on, renaming a table also renames the references to it, as the migrations expect."""

_BUSY_SECONDS = 0.25  # short, since Ctrl-C cannot interrupt SQLite while it waits
_SILENT_SECONDS = 3  # two builds that take turns seldom wait for longer
_PATIENCE_SECONDS = 3600
_PAUSE_SECONDS = 0.02
_TRIES_AT_THE_LOG = 25
_INDEX_BYTES = 65_536  # even a reader needs this room beside the file, for the index of the log
# 32 MB hold the fingerprints of a large grid, or the catalogue's indexes. Setting it needs the lock.
_CACHE = "PRAGMA cache_size = -32000"
_CAUSES = {
    sqlite3.SQLITE_NOTADB: "is not a SQLite database. Name another file with --db.",
    sqlite3.SQLITE_CORRUPT: "is damaged. Restore it from a copy, or build into a new file.",
    sqlite3.SQLITE_FULL: "cannot grow: the disk is full. Make room and repeat the command; nothing is lost.",
    sqlite3.SQLITE_IOERR: "could not be read or written: the disk may be full. Check it and try again.",
    sqlite3.SQLITE_READONLY: "is not writable. Check the permissions of the file and its folder.",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened. Check that its folder exists and is writable.",
    sqlite3.SQLITE_BUSY: "is locked by another program. Let that finish and repeat the command.",
}


class File:
    """One SQLite file, opened in one mode. It may be used from several threads."""

    def __init__(self, path: Path, mode: Mode) -> None:
        _require_sqlite()
        self.path = path
        self._target = target_of(path)
        self._mode = mode
        if mode == "write":
            ready_for_writing(path)
        self._is_guest = mode != "write" and (not is_writable(path) or free_bytes(path) < _INDEX_BYTES)
        self._idle: list[Driver] = []
        self._is_closed = False
        self._lock = Lock()

    def close(self) -> None:
        """Close the connections. The last one to close, in any process, folds the log into the file."""
        with self._lock:
            self._is_closed = True
            while self._idle:
                self._idle.pop().close()

    @contextmanager
    def connected(self) -> Generator[Driver]:
        """Give a connection outside any transaction."""
        try:
            with self._borrowed() as driver:
                try:
                    yield driver
                except Exception:
                    driver.require_unchanged()  # or a change would be reported as damage
                    raise
                driver.require_unchanged()
        except Exception as error:
            original = getattr(error, "orig", error)  # in an upgrade, SQLAlchemy wraps the driver's errors
            if not isinstance(original, sqlite3.Error):
                raise
            cause = _CAUSES.get(_code(original)) or f"cannot be used: {original}."
            kind = NoRoom if _code(original) in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR) else DatabaseError
            raise kind(f"{self.path} {cause}") from error

    @contextmanager
    def reading(self) -> Generator[Driver]:
        """Give a connection that sees one consistent snapshot."""
        with self.connected() as driver:
            if not driver.in_transaction:  # a guest's may have begun as it connected
                driver.execute("BEGIN")
            self.patiently(driver, "PRAGMA schema_version")
            driver.execute(_CACHE)
            yield driver

    @contextmanager
    def writing(self) -> Generator[Driver]:
        """Begin a transaction, after any other writer's. It is rolled back unless the block ends well."""
        with self.connected() as driver:
            self.patiently(driver, "BEGIN IMMEDIATE")
            driver.execute(_CACHE)
            yield driver
            self.patiently(driver, "COMMIT")

    def patiently(self, driver: Driver, statement: str) -> None:
        """Run a statement that takes a lock, waiting for as long as another process holds it."""
        _waiting(self.path, lambda: driver.execute(statement).close())

    def copy_to(self, copy: File) -> None:
        """Write one snapshot, with what is in the log, to a new file."""
        with self.reading() as driver, copy.connected() as target:
            target.execute("PRAGMA journal_mode = OFF")  # a copy that fails is thrown away
            driver.backup(target)

    @contextmanager
    def _borrowed(self) -> Generator[Driver]:
        """Give an idle connection or a new one. Whatever it has not committed in the end is rolled back."""
        with self._lock:
            driver = self._idle.pop() if self._idle else None
        if driver is None:
            driver = _waiting(self.path, self._connect_as_guest) if self._is_guest else self._connect()
        try:
            yield driver
        finally:
            driver.rollback()
            with self._lock:
                # How a guest must read depends on what the owner is doing, so each snapshot connects anew.
                if self._is_guest or self._is_closed:
                    driver.close()
                else:
                    self._idle.append(driver)

    def _connect(self) -> Driver:
        if self._mode == "write":
            return self._open("mode=rwc", _BUSY_SECONDS)
        # A reader prefers 'rw' with query_only, since 'ro' leaves -wal and -shm files behind. But 'rw' folds
        # a leftover log into the file, which must not happen until the file is known to be ours.
        if self._mode == "probe" and has_log(self.path):
            return self._open("mode=ro", _BUSY_SECONDS)
        return self._open("mode=rw", _BUSY_SECONDS)

    def _connect_as_guest(self) -> Driver:
        """Connect without permission to write. The owner may be making or removing the log at this moment."""
        for _ in range(_TRIES_AT_THE_LOG):
            try:
                return self._try_as_guest()
            except sqlite3.Error as error:
                if _code(error) not in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY):
                    raise
            time.sleep(_PAUSE_SECONDS)
        return self._try_as_guest()

    def _try_as_guest(self) -> Driver:
        """SQLite's locks live beside the log. Without a log a guest can take none, and watches the file instead."""
        stamp = stamp_of(self._target)
        if not has_log(self.path):
            driver = self._open("mode=ro&immutable=1", busy_seconds=0)
            driver.watch(self.path, stamp)
            return driver
        # SQLite must not do the waiting: if the log went meanwhile, it would make one that the owner cannot write.
        driver = self._open("mode=ro", busy_seconds=0)
        try:
            driver.execute("BEGIN")
            driver.execute("PRAGMA schema_version")  # this first read takes the locks, and keeps the log in place
        except sqlite3.Error:
            driver.close()
            raise
        return driver

    def _open(self, access: str, busy_seconds: float) -> Driver:
        driver = _driver(f"{file_uri(self._target)}?{access}", busy_seconds)
        driver.execute(f"PRAGMA query_only = {self._mode != 'write'}")
        return driver


class MemoryFile(File):
    """A database in memory, which lasts until it is closed. The path only names it in messages."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._name = os.urandom(8).hex()
        self._is_guest = self._is_closed = False
        self._idle = []
        self._lock = Lock()

    def _connect(self) -> Driver:
        return _driver(f"file:seqgrid-{self._name}?mode=memory&cache=shared", _BUSY_SECONDS)


def _driver(uri: str, busy_seconds: float) -> Driver:
    driver = Driver(uri, uri=True, timeout=busy_seconds, isolation_level=None, check_same_thread=False)
    driver.text_factory = _decode
    driver.execute("PRAGMA foreign_keys = ON")
    return driver


def _waiting(path: Path, attempt: Callable[[], _Result]) -> _Result:
    """Repeat the attempt while the file is locked. A long wait is logged once, by default to standard error."""
    started = time.monotonic()
    announced = False
    while True:
        try:
            return attempt()
        except sqlite3.Error as error:
            waited = time.monotonic() - started
            if _code(error) != sqlite3.SQLITE_BUSY or waited > _PATIENCE_SECONDS:
                raise
        if waited > _SILENT_SECONDS and not announced:
            import logging  # slow to import, and seldom needed

            logging.getLogger("seqgrid").warning("Waiting for another program to finish writing %s.", path)
            announced = True
        time.sleep(_PAUSE_SECONDS)


def _require_sqlite() -> None:
    """Refuse a library that is too old, or that was built without json_each, which the views use."""
    oldest = ".".join(map(str, OLDEST_SQLITE))
    advice = f"seqgrid needs {oldest} or later, with JSON. Use another build of Python, such as uv's or conda's."
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        raise DatabaseError(f"This Python has SQLite {sqlite3.sqlite_version}, but {advice}")
    with closing(sqlite3.connect(":memory:")) as connection:
        try:
            connection.execute("SELECT * FROM json_each('[]')")
        except sqlite3.OperationalError:
            raise DatabaseError(f"This Python's SQLite has no JSON functions, but {advice}") from None


def _code(error: BaseException) -> int:
    """Return SQLite's primary result code, which is the low byte of the extended one."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _decode(stored: bytes) -> str:
    """Damaged text must reach `verify` as a wrong value, and not as an exception."""
    return stored.decode(errors="replace")
