"""Alembic, run on a connection of ours. This is slow to import, so only an upgrade does so."""

import sqlite3
from contextlib import closing
from typing import Any

from alembic import command
from alembic.config import Config
from sqlalchemy import Connection, StaticPool, create_engine


def upgrade(connection: sqlite3.Connection) -> None:
    """Run the migrations that the database has not had, within the caller's transaction."""
    engine = create_engine("sqlite://", creator=lambda: _Lent(connection), poolclass=StaticPool)
    with engine.connect() as borrower:
        command.upgrade(alembic_config(borrower), "head")


def alembic_config(connection: Connection) -> Config:
    """Return what Alembic's commands need in order to work on this connection."""
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", "seqgrid.migrations:.")
    return config


def schema_statements() -> list[str]:
    """Return the statements that turn an empty file into what the migrations make of one."""
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as empty:
        upgrade(empty)
        creations = empty.execute("SELECT sql FROM sqlite_master WHERE sql IS NOT NULL ORDER BY type != 'table', rowid")
        [revision] = empty.execute("SELECT version_num FROM alembic_version").fetchone()
        [application] = empty.execute("PRAGMA application_id").fetchone()
        return [
            *("\n".join(line.rstrip().expandtabs(4) for line in sql.splitlines()) for (sql,) in creations),
            f"INSERT INTO alembic_version VALUES ('{revision}')",
            f"PRAGMA application_id = {application}",
        ]


class _Lent:
    """A connection whose borrower can neither end its transaction nor close it, as SQLAlchemy would on first use."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection

    def __getattr__(self, name: str) -> Any:
        return getattr(self._connection, name)

    def commit(self) -> None:
        """Leave that to the lender."""

    rollback = close = commit
