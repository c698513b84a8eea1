"""Opening the database. SQLAlchemy is imported only when there is a file to open."""

from __future__ import annotations

import os
from collections.abc import Generator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from ...db.errors import DatabaseError
from ...db.records import StoredFamily
from ..errors import NotFoundError, SeqgridError
from ..families.defined import SEARCH_SECONDS
from ..families.known import Families
from ..oeis.registry import Registry

if TYPE_CHECKING:
    from ...db.store import Store

PathLike = str | os.PathLike[str]


def database_path(given: PathLike | None) -> Path:
    path = given or os.environ.get("SEQGRID_DB") or "seqgrid.db"
    return Path(os.path.expanduser(path))  # noqa: PTH111 (Path.expanduser raises on an unknown user)


@contextmanager
def storage_errors() -> Generator[None]:
    """db/ cannot import our base class, so its errors join the family here."""
    try:
        yield
    except DatabaseError as error:
        raise SeqgridError(str(error)) from error


class OpenDatabase:
    """A database opened for reading, or with `store` None, the lack of one."""

    @storage_errors()
    def __init__(self, db: PathLike | None, required: bool = False) -> None:
        self.path = database_path(db)
        self.store: Store | None = None
        if self.path.exists():
            from ...db import store

            self.store = store.Store.to_read(self.path)
        if required and not self.store:
            raise NotFoundError(f"There is no database at {self.path}. Make one with `seqgrid build`.")

    @contextmanager
    def snapshot(self, use_shipped: bool = True, seconds: float = SEARCH_SECONDS) -> Generator[Registry]:
        if self.store is None:
            yield Registry(None, use_shipped, seconds)
            return
        with storage_errors(), self.store.reading() as tables:
            yield Registry(tables, use_shipped, seconds)

    def close(self) -> None:
        if self.store:
            self.store.close()


@contextmanager
def reading(
    db: PathLike | None, required: bool = False, use_shipped: bool = True, seconds: float = SEARCH_SECONDS
) -> Generator[Registry]:
    with closing(OpenDatabase(db, required)) as reader, reader.snapshot(use_shipped, seconds) as registry:
        yield registry


@contextmanager
def writing(db: PathLike | None) -> Generator[Store]:
    """Creates the database if need be."""
    from ...db.store import Store

    with storage_errors(), closing(Store.to_write(database_path(db))) as store:
        yield store


def families_in(db: PathLike | None) -> Families:
    """The database is only opened for a name that is not built in, since that takes longer than many commands."""

    def load() -> list[StoredFamily]:
        with reading(db) as registry:
            return registry.tables.lookups.families() if registry.tables else []

    return Families(load)
