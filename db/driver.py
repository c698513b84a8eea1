"""One connection of Python's sqlite3."""

import sqlite3
from pathlib import Path
from typing import Any

from .errors import DatabaseError
from .permissions import Stamp, stamp_of


class Driver(sqlite3.Connection):
    """A connection that can stand in for locks, by handing out no row once its file has changed."""

    _watched: tuple[Path, Stamp] | None = None

    def watch(self, path: Path, stamp: Stamp) -> None:
        """Require from now on that the file keeps this stamp."""
        self._watched = path, stamp
        self.row_factory = _checked_row

    def require_unchanged(self) -> None:
        """Raise if the file is watched, and has been written."""
        if self._watched is None:
            return
        path, stamp = self._watched
        if stamp_of(path) != stamp:
            raise DatabaseError(f"{path} was written by another program while it was being read. Repeat the command.")


def _checked_row(cursor: sqlite3.Cursor, row: Any) -> Any:
    assert isinstance(cursor.connection, Driver)
    cursor.connection.require_unchanged()
    return row
