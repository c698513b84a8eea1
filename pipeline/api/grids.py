"""Build, verify and repair a database, given its path."""

from typing import Any

from ..build import builder, coverage
from ..build.builder import BuildSummary, DryRun
from ..build.verification import Verification, repair, verify
from ..errors import NotFoundError
from ..families.grid import FamilyNames, Grid, TypedRanges
from ..families.invariants import Fault
from ..families.known import WITHOUT_DATABASE
from ..progress import Progress
from .access import PathLike, database_path, families_in, reading, storage_errors, writing


def grid_to_build(db: PathLike | None, family: FamilyNames, ranges: TypedRanges) -> Grid:
    """If no family is named, the grid has the built-in ones."""
    return Grid.parse(family, ranges, WITHOUT_DATABASE if family is None else families_in(db))


@storage_errors()
def build(
    db: PathLike | None, grid: Grid, terms: int, jobs: int | None, scheduler: str | None, progress: Progress
) -> BuildSummary:
    return builder.build(database_path(db), grid, terms, jobs, scheduler, progress)


@storage_errors()
def dry_run(db: PathLike | None, grid: Grid, terms: int, jobs: int | None) -> DryRun:
    return builder.dry_run(database_path(db), grid, terms, jobs)


def status(db: str | None) -> dict[str, Any]:
    with reading(db, required=True) as registry:
        return coverage.status_of(registry, database_path(db), db)


def selection(db: PathLike | None, family: FamilyNames, ranges: TypedRanges) -> Grid:
    """If no family is named, the selection has them all."""
    return Grid.parse(family, ranges, families_in(db))


def verify_database(db: PathLike | None, grid: Grid, deep: bool, jobs: int | None, progress: Progress) -> Verification:
    with reading(db, required=True) as registry:
        assert registry.tables
        result = verify(registry.tables, grid, deep, jobs, progress)
    if not result.cells and not result.faults and grid != Grid():
        raise NotFoundError("No stored cell is in that selection.")
    return result


def repair_database(db: PathLike | None, faults: list[Fault], jobs: int | None, progress: Progress) -> None:
    with writing(db) as store:
        repair(store, faults, jobs, progress)
