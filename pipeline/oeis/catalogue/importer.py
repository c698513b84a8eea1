"""Read OEIS files into the catalogue, within one transaction."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from ....db.records import Dump, Listing
from ...errors import FormatError, NotFoundError, excerpt
from ...families.labels import is_placeholder
from ...progress import Progress, Step
from ..alignment import entry_key
from ..formats.bfile import BFile
from ..formats.dumps import OUR_HEADER, dump_date, read_names, read_stripped
from ..formats.kinds import Detected, detect
from ..formats.text import NotOeisData, TextFile, open_text
from ..links import claimed_links
from .last_term import breaks_growth, last_term_agrees
from .stored_links import record_disputes

if TYPE_CHECKING:
    from ....db.store import Tables

_Item = TypeVar("_Item")
_NAMED_DISPUTES = 5
_LINES_PER_PROGRESS = 2_000


@dataclass
class ImportReport:
    """What an import has added, and what it has passed over."""

    dumps: list[Dump] = field(default_factory=list[Dump])
    entries: int = 0
    bfiles: int = 0
    pointers: int = 0
    """So many b-files of a checkout were only Git LFS pointers."""
    warnings: list[str] = field(default_factory=list[str])


def import_paths(tables: Tables, paths: Sequence[Path], progress: Progress, force: bool) -> ImportReport:
    """Import files and folders. The first damaged file raises, and the caller's transaction then undoes everything."""
    importer = _Importer(tables, progress, force)
    importer.run(paths)
    tables.links.forget_matches()
    disputes = record_disputes(tables)
    importer.report.warnings += disputes[:_NAMED_DISPUTES]
    more = len(disputes) - _NAMED_DISPUTES
    if more > 0:
        importer.report.warnings.append(f"{more} more links are contradicted, which `seqgrid verify` lists.")
    return importer.report


def require_paths(paths: Iterable[Path]) -> None:
    """Refuse a path that does not exist, before any work is done."""
    for path in paths:
        if not path.exists():
            raise NotFoundError(f"{path} does not exist.")


class _Importer:
    """An importer reads one file after another, and keeps the report and the progress."""

    def __init__(self, tables: Tables, progress: Progress, force: bool) -> None:
        self.report = ImportReport()
        self._catalogue = tables.catalogue
        self._links = list(claimed_links(tables).values())
        self._progress = progress
        self._force = force
        self._done = self._total = 0

    def run(self, paths: Sequence[Path]) -> None:
        """Read every file under the paths. A checkout as a whole counts as a dump."""
        self._total = sum(file.stat().st_size for path in paths for file in _files(path))
        for path in paths:
            entries_before = self.report.entries
            for file in _files(path):
                self._read(file, named=file == path)
                self._done += file.stat().st_size
                self._progress(Step("importing", self._done, self._total, "bytes"))
            if _is_checkout(path):
                self._record(Dump("oeisdata", _date_of_checkout(path), self.report.entries - entries_before))

    def _read(self, path: Path, named: bool) -> None:
        """In a folder, strays and bad b-files are passed over: real checkouts are full of them."""
        with open_text(path) as file:
            detected = None
            try:
                detected = detect(file)
                if detected.kind in ("stripped", "names"):
                    self._dump(file, detected, named or path.name.startswith(detected.kind))
                elif detected.kind == "bfile":
                    self._bfile(file, detected)
                else:
                    self._entries(detected)
                if file.first_guess:
                    self.report.warnings.append(
                        f"{file.name}, line {file.first_guess}: this is not UTF-8, and was read as Windows-1252. "
                        "If names look wrong, save the file as UTF-8 and import it again."
                    )
            except FormatError as error:
                is_bfile = detected is not None and detected.kind == "bfile"
                if named or not (isinstance(error, NotOeisData) or is_bfile):
                    raise
                if "Git LFS" in error.cause:
                    self.report.pointers += 1
                else:
                    self.report.warnings.append(f"skipped {error}")

    def _dump(self, file: TextFile, detected: Detected, meant: bool) -> None:
        """Import a dump, unless it is older than the last. An undated one is a stray, unless it is `meant`."""
        date, earlier = dump_date(detected.header), self._catalogue.dumps().get(detected.kind)
        if OUR_HEADER.strip() in detected.header:
            raise NotOeisData(file.name, 1, "this is an export of seqgrid's own, and not a dump of the OEIS.")
        if not (date or meant):
            raise NotOeisData(file.name, 1, "this looks like a dump, but has no date. To import it, name it.")
        if earlier and earlier.date and (date or "") < earlier.date and not self._force:
            age = f"of {date}" if date else "undated"
            self.report.warnings.append(
                f"skipped {file.name}: it is {age}, and the imported dump is of "
                f"{earlier.date}. Use --force to replace that one."
            )
            return
        count = self._replace_dump(file, detected)
        self._judge_length(file, count, earlier)
        self._record(Dump(detected.kind, date, count))

    def _replace_dump(self, file: TextFile, detected: Detected) -> int:
        """Stream a dump into the catalogue, and return how many entries it has."""
        count = 0

        def counted(items: Iterable[_Item]) -> Iterator[_Item]:
            nonlocal count
            for count, item in enumerate(items, 1):
                if count % _LINES_PER_PROGRESS == 0 and file.raw.seekable():
                    self._progress(Step("importing", self._done + file.raw.tell(), self._total, "bytes"))
                yield item

        if detected.kind == "names":
            self._catalogue.replace_names(counted(read_names(file.name, detected.lines)))
        else:
            records = counted(read_stripped(file.name, detected.lines))
            self._catalogue.replace_dump_listings(
                _listing(anumber, "dump", None, terms) for anumber, terms in records if terms
            )
        return count

    def _judge_length(self, file: TextFile, count: int, earlier: Dump | None) -> None:
        """Warn of a dump that has shrunk or ends in mid-line, and refuse one that does both."""
        if earlier and count < earlier.entries:
            fewer = f"its entries number {count:,}, where the earlier dump had {earlier.entries:,}"
            if file.unfinished_line and not self._force:
                raise file.error(None, f"the dump is cut short: its last line is unfinished, and {fewer}.")
            self.report.warnings.append(f"{file.name} may be incomplete: {fewer}.")
        elif file.unfinished_line:
            self.report.warnings.append(f"{file.name} may be cut short: its last line has no line break.")

    def _record(self, dump: Dump) -> None:
        self._catalogue.record_dump(dump)
        self.report.dumps.append(dump)

    def _entries(self, detected: Detected) -> None:
        """Import whole entries. Keywords and offset come near the end, so their absence shows a cut."""
        before = self.report.entries
        for entry in detected.entries():
            if is_placeholder(entry.anumber):
                cause = "the entry has no A-number of its own. A draft is for `seqgrid oeis check`."
                raise NotOeisData(entry.source, entry.lines[0].number, cause)
            if not entry.keywords or (entry.terms and entry.offset is None):
                cause = f"{entry.anumber} lacks its keywords or its offset: the entry is cut short."
                raise FormatError(entry.source, entry.lines[-1].number, cause)
            self._catalogue.put_entry(entry.anumber, str(entry))
            terms = entry.terms
            if terms:
                self._catalogue.put_listing(_listing(entry.anumber, "entry", entry.offset, terms))
            self.report.entries += 1
        if self.report.entries == before:
            raise NotOeisData(detected.source, 1, "the reply holds no entry.")

    def _bfile(self, file: TextFile, detected: Detected) -> None:
        """Import a b-file under the A-number that its name or its first comment gives."""
        try:
            bfile = detected.bfile()
        except FormatError as error:
            if file.unfinished_line and file.unfinished_line[0] == error.line:
                raise file.error(error.line, f"{error.cause} The file is probably cut short. Get it again.") from None
            raise
        anumber = detected.anumber_in_name or bfile.anumber
        if bfile.anumber not in (None, anumber):
            raise FormatError(bfile.source, 1, f"the name says {anumber}, but the first comment says {bfile.anumber}.")
        if anumber is None or is_placeholder(anumber):
            raise FormatError(bfile.source, 1, "a b-file must be named after its entry, like b361609.txt.")
        if file.unfinished_line and re.fullmatch(r"[^#]*[0-9]", file.unfinished_line[1]):
            self._judge_last_term(anumber, bfile, file.unfinished_line[0])
        self._catalogue.put_listing(_listing(anumber, "bfile", bfile.first_index, bfile.terms))
        self.report.bfiles += 1

    def _judge_last_term(self, anumber: str, bfile: BFile, line: int) -> None:
        """Refuse a last term that has probably lost digits, and warn of one that nothing vouches for."""
        links = [link for link in self._links if link.anumber == anumber]
        agrees = last_term_agrees(bfile, self._catalogue.listings(anumber), links)
        if agrees:
            return
        is_last = line == bfile.line_numbers[-1]  # it is the first term, if the file runs backwards
        if is_last and agrees is False:
            doubt = f"is not the term that {anumber} is known to have there"
        elif is_last and breaks_growth(bfile.terms):
            doubt = "is smaller than the growing terms before it"
        else:
            self.report.warnings.append(f"{bfile.source} may be cut short: its last line has no line break.")
            return
        raise FormatError(
            bfile.source,
            line,
            f"the file is probably cut short: {excerpt(bfile.terms[-1])} has no line break after it, and {doubt}. "
            "Get the file again, or if the term is right, end its line.",
        )


def _listing(anumber: str, source: str, first_index: int | None, terms: list[str]) -> Listing:
    return Listing(anumber, source, first_index, entry_key(terms), ",".join(terms))


def _is_checkout(path: Path) -> bool:
    """Tell whether a folder is a clone of the OEIS's repository oeisdata."""
    return (path / "seq").is_dir() and (path / "time.txt").is_file()


def _date_of_checkout(path: Path) -> str | None:
    with open_text(path / "time.txt") as stamp:
        _, first_line = next(iter(stamp), (0, ""))
    date = re.search(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", first_line)
    return date[0] if date else None


def _files(path: Path) -> Iterator[Path]:
    """Yield the files to read under a path, leaving out hidden ones and links to folders."""
    if _is_checkout(path):
        yield from path.glob("seq/*/A*.seq")
        yield from path.glob(f"files/*/b{'[0-9]' * 6}.txt")
    elif path.is_dir():
        for child in sorted(path.iterdir()):
            if not child.name.startswith(".") and (child.is_file() or (child.is_dir() and not child.is_symlink())):
                yield from _files(child)
    else:
        yield path
