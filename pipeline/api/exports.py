"""b-files, entries and whole folders, from typed text."""

from pathlib import Path

from ..export.files import replacing, write_text
from ..export.grid import MANIFEST, export_grid
from ..export.single import BFileExport, entries_of, entry_text
from ..formula.printing.programs import LANGUAGES
from ..oeis.entries.author import author_name
from ..oeis.entries.programs import parse_languages
from ..oeis.registry import Registry
from ..oeis.subject import Subject

__all__ = ["MANIFEST", "BFileExport", "entry_of", "export_grid", "write_bytes", "write_text"]


def entry_of(subject: Subject, registry: Registry, author: str | None, programs: str | None) -> tuple[str, list[str]]:
    """The text in internal format, and what its user should know."""
    languages = LANGUAGES if programs is None else parse_languages(programs)
    entries, cautions = entries_of(subject, registry, author_name(author), languages)
    return entry_text(entries), cautions


def write_bytes(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)
