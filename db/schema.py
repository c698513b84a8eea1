"""Recognise a file as ours, and bring it to the present schema. Alembic is imported only for an upgrade."""

from collections.abc import Generator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path

from . import compiled
from .aborts import on_abort
from .connection import File
from .disk import free_bytes, size_text
from .driver import Driver
from .errors import DatabaseError, NoRoom
from .permissions import log_of, stamp_of

APPLICATION_ID = 0x53514752  # "SQGR", set by the first migration
REVISIONS = ("0001", "0002", "0003", "0004", "0005")
"""Every revision, oldest first. A test holds this against the migrations."""

_UPGRADE_ROOM = 1.25  # times the file: its copy, and the narrow tables that the migrations rebuild


def revision_of(path: Path) -> str | None:
    """Return the file's revision, or None if it is missing or empty. A file that is not ours is refused untouched."""
    if not path.exists():
        return None
    if not path.is_file():
        raise DatabaseError(f"{path} is not a file. Name a database file with --db.")
    with closing(File(path, "probe")) as file, file.reading() as driver:
        return _revision(driver, path)


def migrate(path: Path) -> None:
    """Create the database, or back it up and bring it to the present revision in one transaction."""
    with closing(File(path, "write")) as file:
        backup = None
        try:
            with _changing_schema(file) as driver:
                revision = _revision(driver, path)  # another process may have been first
                if revision is None:
                    for statement in compiled.SCHEMA.split(";\n\n"):
                        driver.execute(statement)
                elif revision != REVISIONS[-1]:
                    backup = _unused_backup_name(path, revision)
                    with on_abort(partial(backup.unlink, missing_ok=True)):
                        _back_up(path, backup)
                        _upgrade(driver)
        except NoRoom as error:
            if backup is None:
                raise
            backup.unlink(missing_ok=True)  # it is the commit that may have failed
            raise NoRoom(
                f"{path} must be upgraded before it is written. That takes about {size_text(upgrade_bytes(path))}, "
                f"and the disk, with {size_text(free_bytes(path))} free, is too full. Make room; nothing is lost."
            ) from error
        with file.connected() as driver:
            file.patiently(driver, "PRAGMA journal_mode = WAL")


def copy_and_upgrade(path: Path, copy: File) -> None:
    """Fill a new file with the database at the present revision. The original is not touched."""
    with closing(File(path, "probe")) as original:
        original.copy_to(copy)
    with _changing_schema(copy) as driver:
        _upgrade(driver)


def upgrade_bytes(path: Path) -> int:
    """Return about how much room it takes to copy the file and upgrade it."""
    return int(_UPGRADE_ROOM * (stamp_of(path)[1] + stamp_of(log_of(path))[1]))


@contextmanager
def _changing_schema(file: File) -> Generator[Driver]:
    with file.connected() as driver:
        # Large pages suit long runs of terms; this only takes effect in a new file.
        driver.execute("PRAGMA page_size = 65536")
        # A migration that rebuilds a table must not set off ON DELETE CASCADE.
        driver.execute("PRAGMA foreign_keys = OFF")
    with file.writing() as driver:
        yield driver


def _upgrade(driver: Driver) -> None:
    from .migrator import upgrade

    upgrade(driver)


def _revision(driver: Driver, path: Path) -> str | None:
    """Return the file's revision, or None if it is empty. Refuse any file that is not ours to change."""
    [application] = driver.execute("PRAGMA application_id").fetchone()
    tables = {name for (name,) in driver.execute("SELECT name FROM sqlite_master")}
    if not application and not tables:
        return None
    if application != APPLICATION_ID or "alembic_version" not in tables:
        raise DatabaseError(f"{path} is another program's database. Name another file with --db.")
    [revision] = driver.execute("SELECT max(version_num) FROM alembic_version").fetchone()
    if revision not in REVISIONS:
        raise DatabaseError(f"{path} has a newer schema ({revision}) than this seqgrid. Upgrade seqgrid.")
    return revision


def _unused_backup_name(path: Path, revision: str) -> Path:
    """Return NAME.REVISION.bak, or if that is taken NAME.REVISION-1.bak, and so on."""
    backup = Path(f"{path}.{revision}.bak")
    number = 0
    while backup.exists():
        number += 1
        backup = Path(f"{path}.{revision}-{number}.bak")
    return backup


def _back_up(path: Path, backup: Path) -> None:
    """Copy the file, if there is room for that and for the upgrade."""
    if free_bytes(path) < upgrade_bytes(path):
        raise NoRoom
    unfinished = backup.with_suffix(".part")
    unfinished.unlink(missing_ok=True)  # a killed upgrade may have left one
    with on_abort(partial(unfinished.unlink, missing_ok=True)):
        with closing(File(path, "read")) as file, closing(File(unfinished, "write")) as copy:
            file.copy_to(copy)
        unfinished.replace(backup)
