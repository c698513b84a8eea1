"""Check entries, print their form fields, and audit imported ones."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError, SeqgridError
from ..export.files import keep_if_different, make_folder, write_text
from ..families.labels import parse_anumber
from ..oeis.entries.author import author_name
from ..oeis.formats.replies import to_form
from ..oeis.formats.text import GZIP_MARK, encoding_of
from ..oeis.registry import Registry
from ..oeis.review.audit import Audit, AuditTask, audit, prepare
from ..oeis.review.check import check_files, read_file
from ..oeis.review.findings import Finding, Level
from ..oeis.review.known_terms import known_in
from ..progress import Progress, Step
from ..workers.tasks import InOrder, open_workers
from .access import PathLike, reading

__all__ = ["SOME_NAME", "AuditRecord", "Finding", "Level", "audit_entries", "check", "form_fields"]

SOME_NAME = "Your Name"
_WORK_PER_ENTRY = 1_000_000  # in the pool's measure, so that a dozen entries are worth starting one


class AuditRecord(NamedTuple):
    """The audit of one entry, as it is kept in the folder."""

    anumber: str
    report: str
    proved: int = 0
    false: int = 0
    lines: int = 0
    unread: int = 0
    is_notable: bool = True
    """Whether the entry is a cell, or there is something to correct or to add."""
    has_files: bool = False
    fingerprint: str = ""
    was_kept: bool = False
    """Whether it comes from an earlier run."""
    follows: int = 0
    """How many conjectures follow from a formula line. They are not among the `proved`."""


def check(db: PathLike | None, paths: Sequence[Path], run_programs: bool, seconds: float | None) -> Iterator[Finding]:
    """With `seconds`, formulas are also proved. Other A-numbers come from the database, if there is one."""
    with reading(db) as registry:
        yield from check_files(paths, run_programs, known_in(registry), seconds)


def form_fields(db: PathLike | None, path: Path, run_programs: bool) -> tuple[str | None, list[Finding]]:
    """The fields of the one entry in a file, unless it has an error, and all the findings."""
    findings = list(check(db, [path], run_programs, None))
    if any(finding.level == Level.ERROR for finding in findings):
        return None, findings
    entries = read_file(path)
    if len(entries) > 1:
        raise InputError(f"{path} holds {len(entries)} entries, and a form takes one. Put each in a file of its own.")
    return to_form(entries[0]), [*findings, *_guessed_encoding(path)]


def _guessed_encoding(path: Path) -> Iterator[Finding]:
    """The reader guesses the code page of a file that is not Unicode, and a wrong guess would be pasted."""
    raw = path.read_bytes()
    try:
        if not raw.startswith(GZIP_MARK):
            raw.decode(encoding_of(raw[:4]))
    except UnicodeDecodeError as error:
        message = "the file is not UTF-8, so letters outside ASCII may come out wrong; save it as UTF-8"
        yield Finding(str(path), raw.count(b"\n", 0, error.start) + 1, Level.WARNING, message)


def audit_entries(
    db: PathLike | None,
    typed: Sequence[str],
    author: str | None,
    folder: Path | None,
    jobs: int | None,
    seconds: float,
    progress: Progress,
) -> Iterator[AuditRecord]:
    """Audit these entries, or all that are imported. What `folder` holds of an unchanged entry is not done again."""
    name = author_name(author) or SOME_NAME
    with reading(db, required=True, seconds=seconds) as registry:
        assert registry.tables
        wanted = list(dict.fromkeys(map(parse_anumber, typed)))
        for anumber in wanted:  # one that is asked for by number is refused before any work is done
            prepare(registry, anumber, name)
        wanted = wanted or sorted(registry.tables.catalogue.entry_numbers())
        if folder:
            make_folder(folder)
        with open_workers(jobs, len(wanted), len(wanted) * _WORK_PER_ENTRY) as workers:
            items = (_item(registry, anumber, name, folder) for anumber in wanted)
            for done, (item, result) in enumerate(InOrder(workers, _done, items, _size), 1):
                progress(Step("Auditing", done, len(wanted), "entries"))
                if isinstance(result, AuditRecord):
                    yield result
                elif isinstance(item, AuditTask):
                    yield _recorded(item, result, folder)


def _item(registry: Registry, anumber: str, author: str, folder: Path | None) -> AuditTask | AuditRecord:
    """The work for an entry, or its record if there is none to do."""
    try:
        task = prepare(registry, anumber, author)
    except SeqgridError as error:
        return AuditRecord(anumber, f"{anumber} was not audited. {error}\n")
    if folder:
        with suppress(OSError, ValueError, TypeError):  # a missing or damaged record is made anew
            record = AuditRecord(**json.loads((folder / f"{anumber}.json").read_text(encoding="utf-8")))
            if record.fingerprint == _fingerprint(task):
                return record._replace(was_kept=True)
    return task


def _done(item: AuditTask | AuditRecord) -> Audit | AuditRecord:
    return audit(item) if isinstance(item, AuditTask) else item


def _size(item: AuditTask | AuditRecord) -> int:
    return _WORK_PER_ENTRY


def _fingerprint(task: AuditTask) -> str:
    link = task.link and (str(task.link.label), task.link.relation, task.link.is_certain)
    inputs = [version("seqgrid"), str(task.entry), task.author, task.seconds, task.known, link, task.references]
    return hashlib.sha256(json.dumps(inputs).encode()).hexdigest()


def _recorded(task: AuditTask, result: Audit, folder: Path | None) -> AuditRecord:
    """The record is written last, so that an entry whose files were cut short is audited again."""
    anumber = result.anumber
    files = {f"b{anumber[1:]}.txt": addition.bfile for addition in result.additions if addition.bfile}
    if result.proofs:
        files[f"{anumber}.proof.txt"] = "\n".join(result.proofs)
    counts = result.proved, result.false, len(result.additions), result.unread
    is_notable = bool(task.link or result.false or result.conflicts or result.proofs or result.additions)
    record = AuditRecord(
        anumber, str(result), *counts, is_notable, bool(files), _fingerprint(task), follows=result.follows
    )
    if folder:
        if is_notable:
            files[f"{anumber}.audit.txt"] = record.report
        for name, text in files.items():
            keep_if_different(folder / name, text)
            write_text(folder / name, [text])
        write_text(folder / f"{anumber}.json", [json.dumps(record._asdict()) + "\n"])
    return record
