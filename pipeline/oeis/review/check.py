"""Read an entry back and check it: ours, one that a person has edited, or one from the OEIS."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from flint import fmpq

from ...errors import FormatError
from ..formats.afile import read_afile
from ..formats.bfile import BFile
from ..formats.internal import Entry
from ..formats.kinds import detect
from ..formats.text import open_text
from .asymptotic_checks import with_asymptotics
from .bfile_checks import compare_bfile, compare_with_our_array, unconfirmed_terms
from .decisions import proof_notes
from .findings import EntryTerms, Finding, Level, Note
from .format_checks import check_bfile_link, check_data, check_layout, check_signature
from .formula_checks import check_claims
from .known_terms import Known, known_among, nothing_known
from .program_checks import check_programs
from .upload_checks import check_upload


def check_files(
    paths: Sequence[Path], run_programs: bool = False, known: Known = nothing_known, seconds: float | None = None
) -> Iterator[Finding]:
    """Check each entry of the files, with the b-file and a-file beside it. The entries may call each other."""
    files = [(path, _entries_in(path)) for path in paths]
    together = known_among([entry for _, read in files if isinstance(read, list) for entry in read], known)
    for path, read in files:
        if isinstance(read, Finding):
            yield read
            continue
        for entry in read:
            bfile, of_bfile = _read_bfile_beside(path, entry)
            yield from check_entry(entry, bfile, run_programs, together, seconds, _read_afile_beside(path, entry))
            yield from of_bfile


def check_file(path: Path, run_programs: bool = False) -> list[Finding]:
    """Check one file by itself."""
    return list(check_files([path], run_programs))


def read_file(path: Path) -> list[Entry]:
    """The entries of a file in any format. There is at least one."""
    with open_text(path) as file:
        entries = list(detect(file).entries())
    if not entries:
        raise FormatError(path, 1, "the file holds no entry.")
    return entries


def _entries_in(path: Path) -> list[Entry] | Finding:
    try:
        return read_file(path)
    except FormatError as error:
        return _unreadable(str(path), error)


def check_entry(
    entry: Entry,
    bfile: BFile | None = None,
    run_programs: bool = False,
    known: Known = nothing_known,
    seconds: float | None = None,
    afile: Entry | None = None,
) -> list[Finding]:
    """Check one entry, and the formulas of its a-file. With `seconds`, spend that long on proving each of its own."""
    findings = [Finding(entry.source, *note) for note in check_layout(entry)]
    try:
        if not entry.tagged("S") or not entry.terms or entry.offset is None or not entry.keywords:
            return findings
    except FormatError as error:
        return [*findings, _unreadable(entry.source, error)]
    of_bfile = [compare_bfile(entry, bfile)] if bfile else []
    agreeing = bfile if all(finding.level == Level.PASSED for finding in of_bfile) else None
    listed = listed_terms(entry, agreeing)
    checked = with_asymptotics(entry, listed, check_claims(entry, listed, known))
    notes = [*check_data(entry, listed), *check_bfile_link(entry, bfile), *check_programs(entry, run_programs)]
    notes += [note for line in entry.tagged("H") for note in check_signature(entry, line, listed)]
    notes += [each.note for each in checked] if seconds is None else proof_notes(entry, listed, checked, seconds)
    notes += _unread_prose(entry, {note[0] for note in notes})
    findings += [Finding(entry.source, *note) for note in notes]
    if afile and afile.lines:
        further = check_claims(replace(afile, lines=[*entry.tagged("ISTUVWXKO"), *afile.lines]), listed, known)
        of_bfile = [*(Finding(afile.source, *each.note) for each in further), *of_bfile]
        checked = [*checked, *further]
    if agreeing:
        of_bfile += compare_with_our_array(entry, agreeing)
        of_bfile += unconfirmed_terms(entry, agreeing, [each.outcome.pinned for each in checked])
    return sorted(findings, key=lambda finding: finding.line) + of_bfile


def _unread_prose(entry: Entry, read: set[int]) -> Iterator[Note]:
    for tag, what in (("C", "comments"), ("e", "examples")):
        if lines := [line for line in entry.tagged(tag) if line.number not in read and re.search("[=0-9]", line.text)]:
            yield lines[0].number, Level.NOT_CHECKED, f"the numbers and formulas in {len(lines)} line(s) of {what}"


def listed_terms(entry: Entry, bfile: BFile | None = None) -> EntryTerms:
    """The terms of DATA, continued by those of a b-file that agrees with it."""
    placed = [(term, f"line {number}") for number, term in entry.numbered_terms]
    if bfile:
        rest = list(zip(bfile.terms, bfile.line_numbers))[len(placed) :]
        placed += [(term, f"{Path(bfile.source).name}, line {number}") for term, number in rest]
    return EntryTerms(entry.offset or 0, [fmpq(term) for term, _ in placed], [place for _, place in placed])


def _file_beside(path: Path, entry: Entry, letter: str) -> Path | None:
    """Find the entry's a-file or b-file, under the name of a draft's or under its number."""
    candidates = (path.with_name(f"{letter}file_{path.stem}.txt"), path.with_name(f"{letter}{entry.anumber[1:]}.txt"))
    return next((candidate for candidate in candidates if candidate.is_file()), None)


def _read_afile_beside(path: Path, entry: Entry) -> Entry | None:
    """Give the formulas of the entry's a-file. One that cannot be read as text is not ours, and has none."""
    if beside := _file_beside(path, entry, "a"):
        with suppress(FormatError), open_text(beside) as file:
            return Entry(entry.anumber, read_afile(file), str(beside))
    return None


def _read_bfile_beside(path: Path, entry: Entry) -> tuple[BFile | None, list[Finding]]:
    """Give the entry's b-file, if it is there and can be read, and what there is to say about its form."""
    beside = _file_beside(path, entry, "b")
    if beside is None:
        return None, []
    try:
        with open_text(beside) as file:
            bfile = detect(file).bfile()
    except FormatError as error:
        level = Level.NOT_CHECKED if "Git LFS" in error.cause else Level.ERROR
        return None, [_unreadable(str(beside), error)._replace(level=level)]
    return bfile, list(check_upload(entry, bfile, beside))


def _unreadable(source: str, error: FormatError) -> Finding:
    """Turn an error in reading into a finding."""
    return Finding(source, error.line or 1, Level.ERROR, error.cause.rstrip("."))
