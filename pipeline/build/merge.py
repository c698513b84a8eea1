"""A merge, which adds to one database what another has built, proved and assigned.

Each step takes only what is still lacking, in transactions of its own, so a merge that was stopped can be repeated.
"""

from collections import Counter
from importlib.metadata import version
from typing import NamedTuple

from ...db.store import Store, Tables
from ..oeis.catalogue.stored_links import record_links
from ..oeis.registry import Registry
from ..progress import Progress, Step
from .clashes import assignment_clashes, assignments, cell_clashes, family_clashes, refuse_any, vetted
from .writer import require_unchanged


class MergeSummary(NamedTuple):
    """Counts of cells, and then of the other things that were taken over."""

    added: int
    extended: int
    unchanged: int
    families: int
    recurrences: int
    assignments: int


def require_agreement(here: Registry, other: Registry, other_name: str, progress: Progress) -> None:
    """Refuse a merge of databases that contradict each other."""
    _require_same_names(here, other, other_name)
    if here.tables and other.tables:
        refuse_any(cell_clashes(here.tables, other.tables, progress), other_name)


def _require_same_names(here: Registry, other: Registry, other_name: str) -> None:
    refuse_any(family_clashes(here, other), other_name)
    refuse_any(assignment_clashes(here, other), other_name)


def merge_into(store: Store, other: Tables, other_name: str, progress: Progress) -> MergeSummary:
    """Copy from a snapshot that `require_agreement` has passed, and match the new cells against this catalogue."""
    theirs = Registry(other)
    with store.writing() as tables:
        _require_same_names(Registry(tables), theirs, other_name)  # again, now that no other program can write
        families = _copy_families(tables, other)
        assigned = _copy_assignments(tables, theirs)
        run_ids = tables.transfer.copy_runs(other.transfer)
        run_id = tables.cell_writer.start_run(version("seqgrid"), f"merge {other_name}")
        defined = {Registry(tables).families[name] for name in theirs.families.defined}
    counts = Counter[str]()
    done, total = 0, other.cells.totals()[0]
    for batch in other.transfer.batches():
        with store.writing() as tables:
            require_unchanged(tables, defined)
            counts += tables.transfer.copy_cells(other.transfer, batch, run_ids)
        done += len(batch)
        progress(Step("merging", done, total))
    with store.writing() as tables:
        require_unchanged(tables, defined)
        _copy_failures(tables, other)
    record_links(store, progress)
    with store.writing() as tables:
        tables.cell_writer.finish_run(run_id)
    added, extended = counts["added"], counts["extended"]
    return MergeSummary(added, extended, total - added - extended, families, counts["recurrences"], assigned)


def _copy_families(tables: Tables, other: Tables) -> int:
    """Return how many are new. One that both have keeps its remarks and formulas, and gains those that it lacks."""
    known = {family.name: family for family in tables.lookups.families()}
    added = 0
    for theirs in map(vetted, other.lookups.families()):
        if mine := known.get(theirs.name):
            tables.families.set_remarks(mine.name, mine.citation or theirs.citation, mine.comment or theirs.comment)
            tables.families.set_second_formulas(mine.name, mine.second_formulas + theirs.second_formulas)
        else:
            tables.families.add(theirs)
            added += 1
    return added


def _copy_assignments(tables: Tables, other: Registry) -> int:
    """Copy the A-numbers of labels that have none here, and return how many those are."""
    linked = {str(label) for label in Registry(tables).claimed}
    rows = [link.to_row() for link in assignments(other) if str(link.label) not in linked]
    tables.links.add(rows)
    return len(rows)


def _copy_failures(tables: Tables, other: Tables) -> None:
    """A failure is left behind if the cell got further here than it did there."""
    failures = [each for each in other.cells.failures() if _length(tables, each.label) <= _length(other, each.label)]
    tables.cell_writer.record_failures(failures)


def _length(tables: Tables, label: str) -> int:
    stored = tables.lookups.cell(label)
    return stored.term_count if stored else 0
