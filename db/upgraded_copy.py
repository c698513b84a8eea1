"""A stand-in for a database of an older revision that cannot be upgraded, or must not be."""

from collections.abc import Generator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from threading import Lock

from .aborts import temporary_folder
from .connection import File, MemoryFile
from .disk import free_bytes, size_text
from .driver import Driver
from .errors import NoRoom
from .permissions import Stamp, log_of, stamp_of
from .schema import REVISIONS, copy_and_upgrade, revision_of, upgrade_bytes

_MOST_MEMORY_BYTES = 2_000_000_000


class UpgradedCopy:
    """Snapshots come from a private, temporary copy, which is made again whenever the original has changed."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = Lock()
        self._cleanup = ExitStack()
        self._stamps = self._present_stamps()
        self._file = self._open()

    def close(self) -> None:
        """Delete the copy."""
        self._cleanup.close()

    @contextmanager
    def reading(self) -> Generator[Driver]:
        """Give a connection that sees one consistent snapshot."""
        with ExitStack() as snapshot:
            with self._lock:
                stamps = self._present_stamps()
                if stamps != self._stamps:
                    self._file = self._open()
                    self._stamps = stamps
                driver = snapshot.enter_context(self._file.reading())
            yield driver

    def _present_stamps(self) -> tuple[Stamp, Stamp]:
        return stamp_of(self.path), stamp_of(log_of(self.path))

    def _open(self) -> File:
        """Open a file at the present revision, in place of the last one. The owner may have upgraded the original."""
        with ExitStack() as cleanup:
            if revision_of(self.path) == REVISIONS[-1]:
                file = cleanup.enter_context(closing(File(self.path, "probe")))
            else:
                file = self._on_disk(cleanup) or self._in_memory(cleanup)
            self._cleanup.close()
            self._cleanup = cleanup.pop_all()
        return file

    def _on_disk(self, cleanup: ExitStack) -> File | None:
        """Make the copy in a temporary folder, or return None if there is no room for it."""
        with suppress(NoRoom, OSError), ExitStack() as attempt:
            path = attempt.enter_context(temporary_folder()) / "copy.db"
            if free_bytes(path) >= upgrade_bytes(self.path):
                with closing(File(path, "write")) as copy:
                    copy_and_upgrade(self.path, copy)
                file = attempt.enter_context(closing(File(path, "probe")))
                cleanup.push(attempt.pop_all())
                return file
        return None

    def _in_memory(self, cleanup: ExitStack) -> File:
        needed = upgrade_bytes(self.path)
        if needed > _MOST_MEMORY_BYTES:
            raise NoRoom(
                f"{self.path} is read from an upgraded copy, which takes about {size_text(needed)}. "
                "Make room, or set TMPDIR to a folder that has it."
            )
        copy = cleanup.enter_context(closing(MemoryFile(self.path)))
        copy_and_upgrade(self.path, copy)
        return copy
