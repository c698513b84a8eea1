"""Export a selection of cells into a folder, in parallel, with a manifest.

Every digit is computed afresh, so that damage to a database cannot reach a submission.
"""

import re
from collections import Counter
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ...db.aborts import on_abort
from ...db.disk import free_bytes
from ..build.builder import DEFAULT_TERMS
from ..build.plan import require_space
from ..errors import InputError, NotFoundError, excerpt
from ..families.cell import Cell
from ..families.defined import Undefined
from ..families.grid import Grid
from ..formula.errors import TooMuchWork
from ..oeis.entries.author import author_name
from ..oeis.entries.bfiles import DefaultBFile, extent_at_a_glance
from ..oeis.entries.context import Context, context, is_new, search_cautions
from ..oeis.entries.whole_entry import compose
from ..oeis.formats.bfile import LAST_INDEX, LINE_LENGTH
from ..oeis.registry import Registry
from ..oeis.subject import Subject
from ..oeis.verdict import Kind
from ..progress import Progress, Step, silent
from ..workers.tasks import InOrder, job_count, open_workers
from .collections import COLLECTIONS, Collection
from .files import keep_if_different, make_folder, remove_partial_files, write_text
from .single import integer_subjects

KINDS = ("bfile", "entry", *COLLECTIONS)
MANIFEST = "manifest.tsv"
_FILES_PER_TASK = 8
_FILE_WORK = 400_000  # about the size of a b-file
_DEFINED_FILE_WORK = 10_000_000  # it may take a proof, or every term from the definition
_GFS_PER_ENTRY = 8  # the formulas and programs of an entry are about so many times as long as its g.f.


class ManifestRow(NamedTuple):
    file: str
    label: str
    anumber: str
    first: str
    last: str
    sha256: str


class _Order(NamedTuple):
    subject: Subject
    wants_bfile: bool
    entry: Context | None
    earlier_digest: str | None
    """The digest of the entry as it was last exported. A file that differs has been edited, and is kept."""


class Exported(NamedTuple):
    manifest: list[ManifestRow]
    cautions: list[str]
    failures: list[str]
    """Why each cell that was left out has no value."""


def export_grid(
    registry: Registry,
    grid: Grid,
    what: str | Iterable[str],
    folder: Path,
    author: str | None = None,
    jobs: int | None = None,
    progress: Progress = silent,
) -> Exported:
    """With a range for each parameter, the selection is those cells, stored or not. Otherwise it is the stored ones."""
    kinds, author, jobs = _kinds(what), author_name(author), job_count(jobs)
    lengths = _selection(registry, grid, kinds)
    _require_space(lengths, kinds, folder)
    leftovers = make_folder(folder)
    exported = Exported([], [], [])
    subjects: list[Subject] = []
    if "bfile" in kinds or "entry" in kinds:
        for cell in lengths:
            subjects += integer_subjects(registry.subject_of(cell), registry)
    exported_before = _digests_in_manifest(folder)

    def order(subject: Subject) -> _Order:
        entry = context(subject, registry, author) if "entry" in kinds else None
        return _Order(subject, "bfile" in kinds, entry, exported_before.get(subject.entry_file))

    are_quick = all(subject.label.family.has_known_costs for subject in subjects)
    per_task, work = (_FILES_PER_TASK, _FILE_WORK) if are_quick else (1, _DEFINED_FILE_WORK)
    starts = range(0, len(subjects), per_task)
    tasks = (list(map(order, subjects[i : i + per_task])) for i in starts)
    with (
        on_abort(partial(remove_partial_files, folder)),
        open_workers(jobs, len(starts), len(subjects) * work) as workers,
    ):
        for start, (_, done) in zip(starts, InOrder(workers, partial(_write_files, folder.absolute()), tasks, len)):
            exported.manifest.extend(done.manifest)
            exported.cautions.extend(done.cautions)
            exported.failures.extend(done.failures)
            progress(Step("exporting", min(start + per_task, len(subjects)), len(subjects)))
    for kind in kinds:
        if kind in COLLECTIONS:
            collection = Collection(lengths, registry, jobs, progress)
            digest = write_text(folder / COLLECTIONS[kind], collection.text(kind))
            exported.manifest.append(ManifestRow(COLLECTIONS[kind], "", "", "", "", digest))
            exported.failures.extend(collection.failures)
    write_text(folder / MANIFEST, ("\t".join(row) + "\n" for row in [ManifestRow._fields, *exported.manifest]))
    for leftover in leftovers:
        leftover.unlink(missing_ok=True)
    exported.cautions.extend(registry.disputes[str(s.label)] for s in subjects if str(s.label) in registry.disputes)
    if "entry" in kinds:
        exported.cautions.extend(_cautions(subjects, registry, author))
    return exported._replace(failures=list(dict.fromkeys(exported.failures)))


def _kinds(what: str | Iterable[str]) -> list[str]:
    kinds = re.split(r"[,\s]+", what.lower().strip()) if isinstance(what, str) else list(what)
    for kind in kinds:
        if kind not in KINDS:
            raise InputError(f"Cannot export {excerpt(kind)}. Choose from: {', '.join(KINDS)}.")
    return list(dict.fromkeys(kinds))


def _selection(registry: Registry, grid: Grid, kinds: list[str]) -> dict[Cell, int]:
    """Each cell, by column, with the number of terms that a collection would list."""
    lengths = dict.fromkeys(grid.cells(), DEFAULT_TERMS) if grid.is_finite else {}
    if not lengths or set(kinds) & set(COLLECTIONS):
        lengths |= {cell: stored.term_count for cell, stored in registry.stored_cells(grid)}
    if not lengths:
        raise NotFoundError("No stored cell is in that selection. Build it first, or give each parameter a range.")
    return dict(sorted(lengths.items(), key=lambda item: (item[0].family.name, item[0].q or 0, item[0].k or 0)))


def _require_space(lengths: dict[Cell, int], kinds: list[str], folder: Path) -> None:
    free, size = free_bytes(folder / MANIFEST), 0
    for cell, count in lengths.items():
        sizes = cell.family.sizes(cell.q)
        if "bfile" in kinds:
            lines = LAST_INDEX
            while lines > 1 and sizes.term(cell.k, lines) > LINE_LENGTH:
                lines = lines * 3 // 4
            size += sizes.terms(cell.k, 0, lines)
        if "entry" in kinds:
            size += _GFS_PER_ENTRY * sizes.gf(cell.k)
        size += sizes.terms(cell.k, 0, count) * len({"jsonl", "stripped", "gp"} & set(kinds))
        require_space(size, free)


def _digests_in_manifest(folder: Path) -> dict[str, str]:
    path = folder / MANIFEST
    lines = path.read_text(encoding="utf-8", errors="replace").splitlines() if path.is_file() else []
    return {line.partition("\t")[0]: line.rpartition("\t")[2] for line in lines}


def _write_files(folder: Path, orders: list[_Order]) -> Exported:
    done = Exported([], [], [])
    for order in orders:
        try:
            _write_order(folder, order, done)
        except (Undefined, TooMuchWork) as error:
            done.failures.append(str(error))
    return done


def _write_order(folder: Path, order: _Order, done: Exported) -> None:
    subject = order.subject
    names = str(subject.label), subject.anumber or "", str(subject.offset)
    extent = None
    if order.wants_bfile:
        bfile = DefaultBFile(subject)
        digest, extent = write_text(folder / subject.bfile_file, bfile), bfile.extent
        done.manifest.append(ManifestRow(subject.bfile_file, *names, str(extent.last), digest))
        done.cautions.extend(f"{subject}: {caution}" for caution in extent.cautions)
    if order.entry:
        entry, afile = compose(order.entry, extent or extent_at_a_glance(subject))
        path, text, last = folder / subject.entry_file, str(entry), subject.offset + len(entry.terms) - 1
        keep_if_different(path, text, unless_digest=order.earlier_digest)
        done.manifest.append(ManifestRow(subject.entry_file, *names, str(last), write_text(path, [text])))
        if afile:
            digest = write_text(folder / subject.afile_file, [afile])
            done.manifest.append(ManifestRow(subject.afile_file, *names[:2], "", "", digest))
        done.cautions.extend(search_cautions(subject))


def _cautions(subjects: list[Subject], registry: Registry, author: str | None) -> list[str]:
    verdicts = Counter(registry.verdict(subject.label).kind for subject in subjects if not subject.link)
    notes: list[str] = []
    if verdicts:
        counts = ", ".join(f"{count} {kind}" for kind, count in verdicts.most_common())
        notes.append(f"Entries with a placeholder for an A-number: {counts}. To submit one, use `seqgrid oeis draft`.")
    if Kind.NOT_FOUND in verdicts:
        notes += registry.novelty_cautions
    if not author and any(map(is_new, subjects)):
        notes.append("New entries have no author. Give your name with --author.")
    return notes
