"""Whether a b-file is fit to upload, byte for byte. Our reader forgives much that the OEIS does not.

Each line must be the index, one space, the term and LF, in ASCII. Comment lines and empty lines are allowed.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from ..formats.bfile import BFile
from ..formats.internal import Entry
from ..formats.text import GZIP_MARK, encoding_of
from .findings import Finding, level_of_slip

_FIT_LINE = re.compile(r"(?:0|-?[1-9][0-9]*+) (?:0|-?[1-9][0-9]*+)\n")
_FAULTS_OF_TERMS = {
    r"\t": "a tab, where one space belongs",
    r"\A | \Z|  ": "a space too many",
    r"\+": "a plus sign",
    r"(?<![0-9])0[0-9]": "a leading zero",
    r"-0(?![0-9])": "a minus sign before 0",
}


def check_upload(entry: Entry, bfile: BFile, path: Path) -> Iterator[Finding]:
    """Name each kind of fault once, at its first line. In a published entry it is too late for an error."""
    faults = list(_faults_of_file(path))
    if bfile.falls and not (bfile.is_of_constant and "cons" in entry.keywords):
        faults.append((sorted(bfile.line_numbers)[1], "falling indices, where they must rise"))
    counts = Counter(fault for _, fault in faults)
    level = level_of_slip(entry)
    for number, fault in faults:
        count = counts.pop(fault, 0)
        if count:
            extent = f" (on {count:,} lines)" if count > 1 else ""
            yield Finding(bfile.source, number, level, f"the b-file is not fit to upload: it has {fault}{extent}")


def _faults_of_file(path: Path) -> Iterator[tuple[int, str]]:
    with path.open("rb") as raw:
        start = raw.read(4)
    if start.startswith(GZIP_MARK):
        yield 1, "been compressed with gzip"
        return
    encoding = encoding_of(start)
    if encoding != "utf-8":
        yield 1, f"been saved as {encoding.upper()}, and not as ASCII"
    with path.open(encoding=encoding, errors="replace", newline="") as file:
        for number, line in enumerate(file, 1):
            if not _FIT_LINE.fullmatch(line):
                yield from ((number, fault) for fault in _faults_of_line(line))


def _faults_of_line(line: str) -> Iterator[str]:
    if line.startswith("\ufeff"):
        yield "a byte-order mark"
    if line.endswith("\r\n"):
        yield "CRLF at the end of the line, where LF alone belongs"
    elif line.endswith("\r"):
        yield "CR at the end of the line, where LF belongs"
    elif not line.endswith("\n"):
        yield "no LF at the end of the last line, so it may also be cut short"
    content = line.lstrip("\ufeff").rstrip("\r\n")
    stray = re.search(r"[^\t -~]", content)
    if stray:
        yield f"{_described(stray[0])}, which is not plain ASCII"
    if content.strip() and not content.lstrip().startswith("#"):
        if "#" in content:
            yield "a comment after the term, which needs a line of its own"
            content = content.partition("#")[0].rstrip()
        for pattern, fault in _FAULTS_OF_TERMS.items():
            if re.search(pattern, content):
                yield fault


def _described(character: str) -> str:
    if character == "\ufffd":  # what decoding puts for it
        return "a byte of another encoding"
    return f"U+{ord(character):04X} ({unicodedata.name(character, 'control character').lower()})"
