"""The one place that turns users' files into lines, whatever the compression, encoding and line ends."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from ... import limits
from ...errors import FormatError

NumberedLine = tuple[int, str]

GZIP_MARK = b"\x1f\x8b"
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class NotOeisData(FormatError):
    """The file is of no kind that we read, as opposed to a damaged file of a known kind."""


class TextFile:
    """A file that can be iterated once, and gives numbered lines without their line ends."""

    def __init__(self, name: str, raw: io.BufferedReader) -> None:
        self.name = name
        self.raw = raw
        self.unfinished_line: NumberedLine | None = None
        """This is the last line, if neither a line break nor gzip's own check vouches for the end."""
        self.first_guess: int | None = None
        """This is the first line whose encoding had to be guessed."""

    def __iter__(self) -> Iterator[NumberedLine]:
        number = 0
        try:
            zipped = self.raw.peek(2)[:2] == GZIP_MARK
            binary = gzip.GzipFile(fileobj=self.raw) if zipped else self.raw
            encoding = encoding_of(binary.peek(4)[:4])
            errors = "surrogateescape" if encoding == "utf-8" else "strict"
            self._text = io.TextIOWrapper(binary, encoding, errors)  # kept: it closes `raw` when dropped
            read_line = partial(self._text.readline, limits.LINE_CHARACTERS)
            for number, line in enumerate(iter(read_line, ""), 1):
                if not line.endswith("\n"):
                    if len(line) == limits.LINE_CHARACTERS:
                        raise self.error(number, f"a line may have {limits.LINE_CHARACTERS:,} characters.")
                    if not zipped:
                        self.unfinished_line = number, line
                text = line if line.isascii() else self._repaired(number, line)
                yield number, text.rstrip("\n\x1a")  # DOS programs end a file with Ctrl-Z
        except (EOFError, zlib.error, gzip.BadGzipFile, UnicodeError) as error:
            raise self.error(number + 1, "the file is cut short or damaged. Get it again.") from error

    def _repaired(self, number: int, line: str) -> str:
        """Bytes that are not UTF-8 are taken as Windows-1252. That can affect a name, but never a digit."""
        line, guesses = _STRAY_BYTES.subn(_as_windows_1252, line)
        if guesses and self.first_guess is None:
            self.first_guess = number
        return line.lstrip("\ufeff").replace("\xa0", " ")

    def error(self, line: int | None, cause: str) -> FormatError:
        return FormatError(self.name, line, cause)


@contextmanager
def open_text(path: Path) -> Generator[TextFile]:
    with path.open("rb") as raw:
        yield TextFile(str(path), raw)


def bounded(
    name: str, lines: Iterator[NumberedLine], limit: int = limits.DOCUMENT_CHARACTERS
) -> Iterator[NumberedLine]:
    """Pass on the lines of something that will be held in memory, up to a limit on their size."""
    size = 0
    for number, line in lines:
        size += len(line) + 1
        if size > limit:
            raise FormatError(name, number, f"this is past the limit of {limit:,} characters.")
        yield number, line


def encoding_of(start: bytes) -> str:
    """Tell the encoding from the first four bytes."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if start[1::2] == b"\0\0" or start[::2] == b"\0\0":  # ASCII in UTF-16 without a mark
        return "utf-16-le" if start[0] else "utf-16-be"
    return "utf-8"


def _as_windows_1252(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")
