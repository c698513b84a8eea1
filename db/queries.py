"""The base of the classes that run the statements of compiled.py."""

import json
from collections.abc import Iterable
from sqlite3 import Connection, Cursor
from typing import Any


class Queries:
    """A group of queries, within the transaction of one connection."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def _run(self, statement: str, **parameters: object) -> Cursor:
        """Run a statement. A list goes in as JSON, so that it is one parameter however long it is."""
        values = {name: json.dumps(value) if isinstance(value, list) else value for name, value in parameters.items()}
        return self._connection.execute(statement, values)

    def _value(self, statement: str, **parameters: object) -> Any:
        """Return the first column of the first row, or None if there is no row."""
        row = self._run(statement, **parameters).fetchone()
        return row and row[0]

    def _insert(self, statement: str, rows: Iterable[tuple[Any, ...]]) -> None:
        self._connection.executemany(statement, rows)
