"""An open database."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import contextmanager
from pathlib import Path

from .catalogue import Catalogue
from .cell_writer import CellWriter
from .cells import Cells
from .connection import File
from .driver import Driver
from .errors import DatabaseError, NoRoom
from .families import FamilyWriter
from .links import LinkWriter
from .lookups import Lookups
from .paths import target_of
from .permissions import is_writable
from .schema import REVISIONS, migrate, revision_of
from .transfer import Transfer
from .upgraded_copy import UpgradedCopy

_LOG_BYTES = 32_000_000  # the log is folded into the file at this size; each fold waits twice for the disk


class Tables:
    """The queries, within one transaction."""

    def __init__(self, driver: Driver) -> None:
        self._driver = driver
        self.lookups = Lookups(driver)
        self.cells = Cells(driver)
        self.catalogue = Catalogue(driver)
        self.families = FamilyWriter(driver)
        self.cell_writer = CellWriter(driver)
        self.links = LinkWriter(driver)
        self.transfer = Transfer(driver)

    def integrity_faults(self) -> list[str]:
        """Return what SQLite's own checks find."""
        run = self._driver.execute
        faults = [line for (line,) in run("PRAGMA integrity_check") if line != "ok"]
        orphans = {(table, parent) for table, _, parent, _ in run("PRAGMA foreign_key_check")}
        return faults + [f"rows of {table} refer to missing {parent}" for table, parent in sorted(orphans)]


class Store:
    """A database at the present revision, which hands out its tables one transaction at a time."""

    def __init__(self, file: File | UpgradedCopy) -> None:
        self.path = file.path
        self._file = file

    @classmethod
    def to_read(cls, path: Path) -> Store | None:
        """Open the database, upgraded if need be. If there is none, return None and create nothing."""
        revision = revision_of(path)
        if revision is None:
            return None
        if revision != REVISIONS[-1]:
            if not is_writable(path):
                return cls(UpgradedCopy(path))
            try:
                migrate(path)
            except NoRoom:
                return cls(UpgradedCopy(path))
        return cls(File(path, "read"))

    @classmethod
    def to_read_untouched(cls, path: Path) -> Store | None:
        """Open the database so that it keeps every byte: it is not upgraded, and no log is folded into it."""
        return None if revision_of(path) is None else cls(UpgradedCopy(path))

    @classmethod
    def to_write(cls, path: Path) -> Store:
        """Open the database, which is created or upgraded if need be."""
        if not target_of(path).parent.is_dir():
            raise DatabaseError(f"{path} cannot be created: the folder {path.parent} does not exist.")
        if revision_of(path) != REVISIONS[-1]:
            migrate(path)
        file = File(path, "write")
        with file.connected() as driver:
            file.patiently(driver, "PRAGMA journal_mode = WAL")
            # With WAL, a power cut can then lose the last batches, but cannot damage the file.
            file.patiently(driver, "PRAGMA synchronous = NORMAL")
            [page_bytes] = driver.execute("PRAGMA page_size").fetchone()
            driver.execute(f"PRAGMA wal_autocheckpoint = {_LOG_BYTES // page_bytes}")
        return cls(file)

    def close(self) -> None:
        """Close the file, and remove any temporary copy of it."""
        self._file.close()

    @contextmanager
    def reading(self) -> Generator[Tables]:
        """Give the tables as they are now, whatever is written meanwhile."""
        with self._file.reading() as driver:
            yield Tables(driver)

    @contextmanager
    def writing(self) -> Generator[Tables]:
        """Give the tables for one change that is made whole or not at all."""
        assert isinstance(self._file, File), "the store was opened to read"
        with self._file.writing() as driver:
            yield Tables(driver)
