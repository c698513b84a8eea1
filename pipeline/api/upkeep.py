"""Delete cells from a database, or merge another database into it, given their paths."""

from contextlib import closing

from ..build import clashes, deletion
from ..build.deletion import Deletion
from ..build.merge import MergeSummary, merge_into, require_agreement
from ..errors import InputError, NotFoundError
from ..families.grid import FamilyNames, TypedRanges
from ..oeis.registry import Registry
from ..progress import Progress
from .access import PathLike, database_path, reading, storage_errors, writing


def deletable(db: PathLike | None, family: FamilyNames, ranges: TypedRanges) -> Deletion:
    """What a selection holds, for the user to agree to."""
    with reading(db, required=True) as registry:
        assert registry.tables
        found = deletion.deletion_of(registry.tables, registry.grid(family, ranges))
    if not found.cells and not found.failures:
        raise NotFoundError("No stored cell is in that selection.")
    return found


def delete(db: PathLike | None, confirmed: Deletion) -> None:
    """Remove what `deletable` found, all of it or nothing."""
    with writing(db) as store, store.writing() as tables:
        deletion.delete(tables, confirmed)


@storage_errors()
def merge(db: PathLike | None, other: PathLike, progress: Progress) -> MergeSummary:
    """Add what the other database has, without changing it. A refusal creates no database."""
    from ...db.store import Store

    if not str(other):
        raise InputError("Name the database to merge.")
    path, other_path = database_path(db), database_path(other)
    if path.exists() and other_path.exists() and path.samefile(other_path):
        raise InputError(f"{other_path} is the database itself. Name the one to merge into with --db.")
    source = Store.to_read_untouched(other_path)
    if source is None:
        raise NotFoundError(f"There is no database at {other_path} to merge. Check the name.")
    with closing(source), source.reading() as theirs:
        clashes.refuse_any(clashes.unfit_text(theirs), str(other_path))
        clashes.refuse_any(clashes.damage(theirs, progress), str(other_path))
        with reading(db) as here:
            require_agreement(here, Registry(theirs), str(other_path), progress)
        with writing(db) as store:
            return merge_into(store, theirs, str(other_path), progress)
