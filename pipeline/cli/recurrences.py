"""Commands on recurrences: prove and guess."""

from typing import Annotated

import typer

from ..errors import NotFoundError
from .options import Db, Family, Jobs, Json, K, Q, Scheduler, Seconds, With, query_text, ranges_of
from .output import counted, print_json, say
from .progress import Display


def prove(
    family: Family = None,
    k: K = None,
    q: Q = None,
    others: With = None,
    seconds: Seconds = 10,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Find, prove and store the recurrences of stored cells.

    Repeating the command goes on where it stopped. With more --seconds, it tries again those that ran out of time.
    """
    from ..api import grids, recurrences

    grid = grids.selection(db, family, ranges_of(k, q, others))
    with Display() as progress:
        summary = recurrences.prove(db, grid, seconds, jobs, scheduler, progress)
    if summary.timed_out:
        say(f"The search ran out of time for {counted(summary.timed_out, 'cell')}. More --seconds may prove them.")
    if as_json:
        print_json(summary._asdict())
    else:
        print(f"{summary.proved:,} proved, {summary.guessed:,} guessed, {summary.none:,} none.")


def guess(
    query: Annotated[
        list[str] | None,
        typer.Argument(metavar="TERMS...", help="Terms, a file of them, or a label. Without it, standard input."),
    ] = None,
    offset: Annotated[int | None, typer.Option(metavar="N", help="The index of the first term; else 0.")] = None,
    terms: Annotated[int, typer.Option(metavar="N", help="How many terms of a label to use.")] = 200,
    seconds: Seconds = 10,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Guess a linear recurrence from terms, and an algebraic equation for their g.f. Each is a conjecture.

    The terms may be in any form that `search` reads. If they are too few for linear algebra, lattice reduction is
    tried for --seconds. Exits with 1 if nothing is found.
    """
    from ..api import recurrences

    found = recurrences.guess(db, query_text(query or [], "guess"), offset, terms, seconds)
    if found.read_as:
        say(f"Read as {found.read_as}: {counted(len(found.terms), 'term')} from n = {found.offset}.")
    if as_json:
        print_json(found.to_json())
    elif found.conjecture:
        print(*(f"{line}." for line in (found.conjecture, found.conjectured_gf) if line), sep="\n")
        print(f"This is not proved. {found.evidence}")
    if found.algebraic and not as_json:
        print(f"Conjecture: {found.algebraic_definition}.")
        print(f"This is not proved. It is confirmed by {counted(found.algebraic.spare_terms, 'spare term')}.")
    if not found.conjecture and not found.algebraic:
        raise NotFoundError(f"None found. {found.result.reason}")
