"""The kinds of OEIS file, and how to tell them apart by their content."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from pathlib import PurePath
from typing import Literal, NamedTuple

from ...errors import FormatError, excerpt
from .bfile import BFile, read_bfile
from .dumps import DUMP_LINE, dump_date
from .internal import Entry, read_entries
from .replies import read_json
from .text import NotOeisData, NumberedLine, TextFile, bounded

Kind = Literal["stripped", "names", "internal", "json", "bfile"]
_HEADER_LINES = 100
_LINES_AHEAD = 60  # enough to get past the banner and menus of a copied page
_BFILE_LINE = re.compile(r"\s*[-+\u2212]?[0-9]+\s+\S")
_ONLY_TERMS = re.compile(r"[-\u2212]?[0-9]++(?:[,;\s]++[-\u2212]?[0-9]++){2,}+[,.\s\u2026]*")
_WHICH_VIEW = "Save the entry's text view instead, which is at https://oeis.org/search?q=id:{}&fmt=text"


class Detected(NamedTuple):
    """A file of a known kind, with the comments on top and all its lines still to be read."""

    kind: Kind
    source: str
    header: list[str]
    lines: Iterator[NumberedLine]

    @property
    def anumber_in_name(self) -> str | None:
        """The A-number in a file name such as A000045.seq or b000045.txt."""
        match = re.search(r"(?<![a-z])[ab]([0-9]{6})(?![0-9])", PurePath(self.source).name.lower())
        return f"A{match[1]}" if match else None

    def entries(self) -> Iterator[Entry]:
        """Read the file as entries, or say what it is instead."""
        if self.kind == "json":
            return read_json(self.source, bounded(self.source, self.lines))
        if self.kind == "internal":
            return read_entries(self.source, self.lines, self.anumber_in_name)
        if self.kind == "bfile":
            raise FormatError(self.source, 1, "this is a b-file, and not an entry. Name the entry that lies beside it.")
        raise FormatError(self.source, 1, f"this is a {self.kind} file, and not an entry.")

    def bfile(self) -> BFile:
        return read_bfile(self.source, bounded(self.source, self.lines))


def detect(file: TextFile) -> Detected:
    """Tell the kind from the first line that is no comment, or else say what the file seems to be."""
    lines = iter(file)
    header: list[NumberedLine] = []
    for number, line in lines:
        if line.strip() and not line.lstrip().startswith("#"):
            comments = [text for _, text in header]
            start = [(number, line)]
            kind = _kind_of_line(line.strip())
            if kind is None:
                with suppress(FormatError):  # whatever else is wrong with it, it is not of a kind that we read
                    start += islice(bounded(file.name, lines), _LINES_AHEAD)
                raise NotOeisData(file.name, number, _why_unknown(file.name, start))
            if kind == "names" and not dump_date(comments):
                start += islice(bounded(file.name, lines), _LINES_AHEAD)
                _refuse_copied_page(file.name, start)
                _refuse_terms_as_name(file.name, number, line)
            return Detected(kind, file.name, comments, chain(header, start, lines))
        if len(header) < _HEADER_LINES:
            header.append((number, line))
    raise NotOeisData(file.name, 1, "the file holds no data.")


def _kind_of_line(line: str) -> Kind | None:
    dump_line = DUMP_LINE.fullmatch(line)
    if dump_line:
        return "stripped" if (dump_line[2] or "").startswith(",") else "names"
    if re.match(r"%[A-Za-z](\s|$)|Search:|Showing ", line):
        return "internal"
    if line[0] in "{[" or line == "null":
        return "json"
    if _BFILE_LINE.match(line):
        return "bfile"
    return None


def _why_unknown(source: str, start: list[NumberedLine]) -> str:
    """Say what a file is that begins like none of the kinds."""
    line = start[0][1].strip()
    if line.startswith("version https://git-lfs"):
        return "this is a Git LFS pointer and not the file itself. Run `git lfs pull`, or download the file."
    if line.startswith("<"):
        if any("OEIS</title>" in text for _, text in start):
            return f"this is an HTML page of the OEIS. {_WHICH_VIEW.format(_first_anumber(start))}"
        return "this is an HTML page, perhaps an error page saved in place of the data. Download it again."
    _refuse_copied_page(source, start)
    following = [text for _, text in start[1:] if text.strip()]
    is_named_as_bfile = re.fullmatch(r"b[0-9]{6}\.txt", PurePath(source).name)
    if is_named_as_bfile or (following and all(_BFILE_LINE.match(text) for text in following)):
        return f"{excerpt(line)} is not an index and an integer. In a b-file, any other line begins with #."
    return f"{excerpt(line)} begins no dump, entry, reply or b-file."


def _refuse_copied_page(source: str, start: list[NumberedLine]) -> None:
    """A page of the OEIS has its fields under headings, and the internal view has them among the site's menus."""
    if any(re.match(r"\s*(OFFSET\b|%[IS] )", text) or "(list; graph;" in text for _, text in start):
        cause = f"this was copied from a page of the OEIS. {_WHICH_VIEW.format(_first_anumber(start))}"
        raise NotOeisData(source, start[0][0], cause)


def _refuse_terms_as_name(source: str, number: int, line: str) -> None:
    """A line of an A-number and terms has the form of a line of `names`, but is not one."""
    anumber, *rest = line.split(maxsplit=1)
    if rest and _ONLY_TERMS.fullmatch(rest[0]):
        cause = f"{anumber} is followed by terms, but not as in the dump, which has '{anumber} ,1,2,3,'."
        raise NotOeisData(source, number, f"{cause} {_WHICH_VIEW.format(anumber)}")


def _first_anumber(start: list[NumberedLine]) -> str:
    """Give the A-number that a page seems to be about, or else an example."""
    found = re.search(r"\bA[0-9]{6}\b", "\n".join(text for _, text in start))
    return found[0] if found else "A000045"
