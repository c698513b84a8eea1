"""Commands that change which cells a database holds, without computing any: delete and merge."""

from typing import Annotated

import typer

from ..errors import InputError
from .options import Db, Family, K, Q, With, Yes, ranges_of
from .output import confirm, counted, say
from .progress import Display


def delete(
    family: Family = None,
    k: K = None,
    q: Q = None,
    others: With = None,
    everything: Annotated[bool, typer.Option("--all", help="Every cell, in place of a selection.")] = False,
    yes: Yes = False,
    db: Db = None,
) -> None:
    """Delete a selection of stored cells. It asks first.

    Their recurrences, matches and failures go with them. Families and the A-numbers that you assigned stay.
    """
    from ..api import upkeep
    from ..api.access import database_path

    has_selection = family is not None or bool(ranges_of(k, q, others))
    if has_selection == everything:
        raise InputError("Either select cells with --family, --k, --q or --with, or give --all for every cell.")
    found = upkeep.deletable(db, family, ranges_of(k, q, others))
    what = counted(len(found.cells), "cell")
    if found.failures:
        what += f" and {counted(len(found.failures), 'recorded failure')}"
    by_family = "".join(f"\n  {name}: {counted(count, 'cell')}" for name, count in found.counts.items())
    say(f"This deletes {what} from {database_path(db)}.{by_family}")
    confirm(yes)
    upkeep.delete(db, found)
    say(f"Deleted {what}.")


def merge(
    other: Annotated[str, typer.Argument(metavar="OTHER.db", help="The database to take from. It is not changed.")],
    db: Db = None,
) -> None:
    """Add the families, cells and A-numbers of another database.

    If the two contradict each other, nothing is changed. Repeating the command goes on where it stopped.
    """
    from ..api import upkeep
    from ..api.access import database_path

    with Display() as progress:
        summary = upkeep.merge(db, other, progress)
    say(
        f"{database_path(db)}: {counted(summary.added, 'cell')} added, {summary.extended:,} extended, "
        f"{summary.unchanged:,} already stored; {counted(summary.families, 'family', 'families')}, "
        f"{counted(summary.recurrences, 'recurrence')} and {counted(summary.assignments, 'A-number')} taken over."
    )
