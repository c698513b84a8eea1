"""b-files, entries and whole folders, from typed text."""

from pathlib import Path

from ..errors import NotFoundError
from ..export.files import keep_if_different, replacing, write_text
from ..export.grid import MANIFEST, export_grid
from ..export.single import BFileExport, afile_of, entries_of, entry_text
from ..formula.printing.programs import LANGUAGES
from ..oeis.entries.author import author_name
from ..oeis.entries.programs import parse_languages
from ..oeis.registry import Registry
from ..oeis.subject import Subject

__all__ = ["MANIFEST", "BFileExport", "entry_of", "export_grid", "write_bytes", "write_text"]


def entry_of(
    subject: Subject, registry: Registry, author: str | None, programs: str | None
) -> tuple[str, dict[str, str], list[str]]:
    """The text in internal format, that of each a-file by its name, and what their user should know."""
    languages = LANGUAGES if programs is None else parse_languages(programs)
    entries, cautions = entries_of(subject, registry, author_name(author), languages)
    return entry_text(entries), {each.afile_file: whole.afile for each, whole in entries if whole.afile}, cautions


def required_afile(subject: Subject, registry: Registry) -> str:
    """The text of the a-file. An entry that needs none is refused."""
    if text := afile_of(subject, registry):
        return text
    raise NotFoundError(f"Every formula of {subject} fits into its entry, so it has no a-file.")


def write_keeping(path: Path, text: str) -> list[str]:
    """Write a file that the user did not name. Any other content is moved aside first, and a caution says so."""
    kept = keep_if_different(path, text)
    write_text(path, [text])
    return [f"{path} was there with other content, which is now in {kept.name}."] if kept else []


def write_bytes(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)
