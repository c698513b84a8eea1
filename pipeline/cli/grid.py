"""Commands on many cells: build, status, verify, list and table."""

import shutil
import sys
from typing import Annotated, Any, Literal

import typer

from ..errors import InputError
from .options import Csv, Db, Family, Jobs, Json, K, Output, Q, Scheduler, With, ranges_of
from .output import counted, exit_on_failures, print_json, print_records, print_table, printable, say, warn, write
from .progress import Display

_MOST_LINES = 20  # in each part of `status`


def build(
    k: K = None,
    q: Q = None,
    others: With = None,
    family: Family = None,
    terms: Annotated[int, typer.Option(metavar="N", help="Terms to store of each cell.")] = 100,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only estimate cells, bytes and time.")] = False,
    db: Db = None,
) -> None:
    """Compute and store what is missing of a grid.

    Without --family it builds a, b and c. A cell that has no value is reported and left out, and the exit code is 1.
    """
    from ..api import grids
    from ..api.access import database_path

    grid = grids.grid_to_build(db, family, ranges_of(k, q, others))
    if dry_run:
        found, refusal = grids.dry_run(db, grid, terms, jobs)
        cost = f"{found.bytes / 1e6:,.1f} MB and {found.seconds:,.0f} s"
        print(f"{counted(found.cells, 'cell')} to compute: about {cost}.")
        if refusal:
            raise refusal
        return
    with Display() as progress:
        summary = grids.build(db, grid, terms, jobs, scheduler, progress)
    say(
        f"{database_path(db)}: {counted(summary.added, 'cell')} added, {summary.extended:,} extended, "
        f"{summary.unchanged:,} already stored, in {summary.seconds:.1f} s."
    )
    exit_on_failures(summary.failures, "`seqgrid status` keeps the reasons.")


def status(as_json: Json = False, db: Db = None) -> None:
    """Show which parts of the grid are stored, and the gaps."""
    from ..api import grids

    facts = grids.status(db)
    if as_json:
        print_json(facts)
        return
    totals = f"{counted(facts['sequences'], 'sequence')}, {counted(facts['terms'], 'term')}"
    print(f"{facts['database']}: {totals}, {facts['bytes'] / 1e6:,.1f} MB")
    _print_rectangles("Stored", facts["stored"], "terms")
    _print_rectangles("Gaps", facts["gaps"], "resume")
    if facts["failures"]:
        print("\nLeft out:")
        for failure in facts["failures"][:_MOST_LINES]:
            print(printable(failure["reason"]))
        _print_how_many_more(facts["failures"])
    print(f"\nOEIS dump: {_dump_text(facts)}")
    run = facts["last_run"]
    if run:
        ending = "" if run["finished_at"] else ", not finished"
        print(printable(f"Last run: {run['request']}, at {run['started_at']}{ending}"))


def _print_rectangles(title: str, rectangles: list[dict[str, Any]], last_field: str) -> None:
    from ..api.spelling import column_letters

    if not rectangles:
        print(f"\n{title}: none")
        return
    print(f"\n{title}:")
    shown = rectangles[:_MOST_LINES]
    letters = column_letters(letter for each in shown for letter in each["parameters"])
    rows = ([each["family"], *(each["parameters"].get(x, "") for x in letters), each[last_field]] for each in shown)
    print_table(["family", *letters, last_field], rows)
    _print_how_many_more(rectangles)


def _print_how_many_more(items: list[Any]) -> None:
    if len(items) > _MOST_LINES:
        print(f"... and {len(items) - _MOST_LINES:,} more, which --json lists")


def _dump_text(facts: dict[str, Any]) -> str:
    dump = facts["oeis_dump"]
    if not dump:
        return "none imported (seqgrid oeis fetch)"
    text = f"{dump['date'] or 'undated'}, {counted(dump['entries'], 'entry', 'entries')}"
    if facts["oeis_dump_is_partial"]:
        text += "; only a partial catalogue"
    return text


def verify(
    family: Family = None,
    k: K = None,
    q: Q = None,
    others: With = None,
    deep: Annotated[
        bool,
        typer.Option("--deep", help="Also run the paper's routes, or the literal definition for every term (slow)."),
    ] = False,
    repair: Annotated[bool, typer.Option("--repair", help="Recompute the cells that fail.")] = False,
    jobs: Jobs = None,
    db: Db = None,
) -> None:
    """Prove what is stored by an independent route.

    Checks every generating function, term, proof and link, and the file itself. Exits with 1 if a fault remains.
    """
    from ..api.grids import repair_database, selection, verify_database

    grid = selection(db, family, ranges_of(k, q, others))
    with Display() as progress:
        result = verify_database(db, grid, deep, jobs, progress)
    sys.stdout.writelines(f"{fault}\n" for fault in result.faults)
    if repair and result.faults:
        found = len(result.faults)
        with Display() as progress:
            repair_database(db, result.faults, jobs, progress)
            result = verify_database(db, grid, deep, jobs, progress)
        print(f"Repaired {counted(max(0, found - len(result.faults)), 'fault')}.")
        sys.stdout.writelines(f"not repaired: {fault}\n" for fault in result.faults)
    checked = f"{counted(result.cells, 'cell')}, {counted(result.terms, 'term')} and {counted(result.links, 'link')}"
    if not result.faults:
        print(f"Verified {checked}: all is well.")
        return
    advice = "Run again with --repair, unless another step is named."
    if repair:
        advice = "Where no other step is named, build into a new file."
    say(f"Found {counted(len(result.faults), 'fault')} in {checked}. {advice}")
    raise typer.Exit(1)


def list_cells(
    family: Family = None,
    k: K = None,
    q: Q = None,
    others: With = None,
    linked: Annotated[
        bool | None, typer.Option("--linked/--unlinked", help="Only cells with, or without, a link or a match.")
    ] = None,
    verdict: Annotated[
        str | None,
        typer.Option(metavar="LIST", help="Some of known, variant, duplicate, trivial, not-found, not-checked."),
    ] = None,
    terms: Annotated[int, typer.Option(metavar="N", min=0, help="How many stored terms to print.")] = 6,
    as_json: Json = False,
    as_csv: Csv = False,
    db: Db = None,
) -> None:
    """List the stored cells."""
    from ..api.access import reading
    from ..views import listing

    kinds = listing.parse_kinds(verdict)
    with reading(db, required=True) as registry:
        grid = registry.grid(family, ranges_of(k, q, others))
        rows = (
            (row, listing.first_terms(row, registry, terms))
            for row in listing.rows(registry, grid)
            if row.verdict.kind in kinds and linked in (None, row.verdict.link is not None)
        )
        if as_json or as_csv:
            records = ({**row.to_json(), "terms": first} for row, first in rows)
            print_records(records, as_json, as_csv, [*listing.FIELDS, "terms"])
        else:
            lines = (
                (row.label, row.stored_terms, row.verdict.kind, row.marked_anumber, listing.brief(first))
                for row, first in rows
            )
            if not print_table(("label", "stored", "verdict", "OEIS", "terms"), lines):
                say("No stored cell is in that selection.")
        if registry.dump:
            warn(registry.novelty_cautions)


def table(
    k: K = None,
    q: Q = None,
    others: With = None,
    family: Family = None,
    style: Annotated[
        Literal["text", "markdown", "csv", "latex"] | None,
        typer.Option("--format", case_sensitive=False, help="Else text. LaTeX is a whole document."),
    ] = None,
    terms: Annotated[int, typer.Option(metavar="N", help="Terms in a row.")] = 8,
    as_csv: Csv = False,
    output: Output = None,
    db: Db = None,
) -> None:
    """Print a table of terms and generating functions."""
    from ..api.access import reading
    from ..views import tables

    if as_csv and style not in (None, "csv"):
        raise InputError(f"Choose one of --csv and --format {style}.")
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() and not output else 10_000
    if style is None:
        style = "csv" if as_csv else "text"
    with reading(db) as registry, Display() as progress:
        text = tables.table(registry, registry.grid(family, ranges_of(k, q, others)), terms, style, width, progress)
    write([text], output)
