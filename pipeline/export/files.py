"""Writing files: UTF-8 with LF on every system, and never half-written under the final name."""

import hashlib
import os
from collections.abc import Generator, Iterable
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import BinaryIO

from ...db.aborts import on_abort
from ...db.paths import target_of
from ..errors import SeqgridError

_PARTIAL = ".seqgrid-part"
_BUFFER_BYTES = 1 << 18


@contextmanager
def write_errors(path: Path) -> Generator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise SeqgridError(f"Cannot write {path}: {error.strerror}. Check the path and the disk.") from error


@contextmanager
def replacing(path: Path) -> Generator[BinaryIO]:
    """A file that takes the name `path` only once the block has ended well."""
    with write_errors(path):
        if path.exists() and not path.is_file():  # a device or a pipe cannot be renamed over
            with path.open("wb") as file:
                yield file
            return
        target = target_of(path)
        if target.exists() and not os.access(target, os.W_OK):
            raise SeqgridError(f"Cannot write {path}: it is read-only.")
        if target.with_name(f"{target.name}-wal").exists() or _is_database(target):
            raise SeqgridError(f"{path} is a database, and will not be written over. Name another file.")
        partial = target.with_name(f".{target.name}.{os.getpid()}{_PARTIAL}")
        with on_abort(lambda: partial.unlink(missing_ok=True)):
            with partial.open("wb", _BUFFER_BYTES) as file:
                yield file
            partial.replace(target)


def _is_database(path: Path) -> bool:
    if not path.exists():
        return False
    with path.open("rb") as file:
        return file.read(16) == b"SQLite format 3\0"


def write_text(path: Path, pieces: Iterable[str]) -> str:
    """Returns the SHA-256 of what was written."""
    digest = hashlib.sha256()
    with replacing(path) as file:
        for piece in pieces:
            encoded = piece.encode()
            digest.update(encoded)
            file.write(encoded)
    return digest.hexdigest()


def make_folder(folder: Path) -> list[Path]:
    """Returns the partial files that a killed run has left in it."""
    with write_errors(folder):
        folder.mkdir(parents=True, exist_ok=True)
        return list(folder.glob(f".*{_PARTIAL}"))


def remove_partial_files(folder: Path) -> None:
    """Remove what killed workers were writing."""
    for partial in folder.glob(f".*{_PARTIAL}"):
        partial.unlink(missing_ok=True)


def keep_if_different(path: Path, text: str, unless_digest: str | None = None) -> Path | None:
    """Move aside a file that may hold a person's edits. Returns where it went."""
    with write_errors(path):
        if not path.is_file() or (held := path.read_bytes()) == text.encode():
            return None
        if hashlib.sha256(held).hexdigest() == unless_digest:
            return None
        backups = (Path(f"{path}.{n}.bak") for n in count(1))
        return path.rename(next(backup for backup in backups if not backup.exists()))
