"""The one writer of a build, which stores what the workers have computed."""

from dataclasses import dataclass, field
from importlib.metadata import version

from ...db.records import CellPiece, Failure
from ...db.store import Store, Tables
from ..errors import SeqgridError
from ..families.family import Family
from ..progress import Progress, Step
from .pieces import Outcomes
from .plan import BuildTask


@dataclass
class Tally:
    """The labels of the cells that are new, that got more terms, and that were left out."""

    added: set[str] = field(default_factory=set[str])
    extended: set[str] = field(default_factory=set[str])
    failures: dict[str, Failure] = field(default_factory=dict[str, Failure])


def store_results(
    store: Store, results: Outcomes, tasks: list[BuildTask], request: str, progress: Progress, replace: bool = False
) -> Tally:
    """Store each task in a transaction. It stays open across the tasks of a long cell, which is whole or absent."""
    with store.writing() as tables:
        run_id = tables.cell_writer.start_run(version("seqgrid"), request)
    tally, done, total = Tally(), 0, sum(task.size for task in tasks)
    for task, outcomes in results:
        with store.writing() as tables:
            while True:
                _store(tables, task, outcomes, run_id, tally, replace)
                done += task.size
                progress(Step("building", done, total, "bytes"))
                if task.ends_a_cell:
                    break
                task, outcomes = next(results)
    with store.writing() as tables:
        tables.cell_writer.finish_run(run_id)
    return tally


def _store(
    tables: Tables, task: BuildTask, outcomes: list[CellPiece | Failure], run_id: int, tally: Tally, replace: bool
) -> None:
    outcomes = [outcome for outcome in outcomes if outcome.label not in tally.failures]
    pieces = [outcome for outcome in outcomes if isinstance(outcome, CellPiece)]
    new = [piece.label for piece in pieces if not piece.start]
    if replace:
        tables.cell_writer.remove(new)
    tables.cell_writer.add(pieces, run_id)
    tally.added.update(new)
    tally.extended.update(piece.label for piece in pieces if piece.label not in tally.added)
    defined = {segment.family for segment in task.segments if segment.family.is_stored}
    if not defined:
        return
    require_unchanged(tables, defined)
    failures = {outcome.label: outcome for outcome in outcomes if isinstance(outcome, Failure)}
    tables.cell_writer.forget_failures([piece.label for piece in pieces])
    tables.cell_writer.record_failures(list(failures.values()))
    tables.cell_writer.remove(list(tally.added.intersection(failures)))  # the first pieces of a long cell
    tally.added.difference_update(failures)
    tally.extended.difference_update(failures)
    tally.failures |= failures


def require_unchanged(tables: Tables, families: set[Family]) -> None:
    """Another process may have removed a family, or given its name another definition, since the build began."""
    stored = {(row.name, row.definition, row.offset) for row in tables.lookups.families()}
    for family in families:
        if (family.name, family.text, family.offset) not in stored:
            raise SeqgridError(f"The family {family} was removed during the build, so no more of it is stored.")
