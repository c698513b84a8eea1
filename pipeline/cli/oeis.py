"""The oeis commands that import, match, confirm, draft and assign."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import InputError
from .options import Author, Db, Family, Json, K, Label, Offset, Programs, Q, Seconds, With, expand_wildcards, ranges_of
from .output import ask, counted, print_json_list, print_table, say, warn
from .progress import Display

if TYPE_CHECKING:
    from ..api.catalogue import ImportReport

_LINKS_PER_CELL = 3


def fetch(
    base_url: Annotated[str, typer.Option(metavar="URL", help="Where the dumps are.")] = "https://oeis.org",
    force: Annotated[bool, typer.Option("--force", help="Download even if nothing has changed.")] = False,
    db: Db = None,
) -> None:
    """Download the two dumps of the OEIS and import them."""
    from ..api import catalogue

    with Display() as progress:
        report = catalogue.fetch(db, base_url, force, progress)
    _summarise(report, "The dumps are unchanged, so nothing was imported.")


def import_files(
    paths: Annotated[list[str], typer.Argument(metavar="PATH...", help="Files, folders or an oeisdata checkout.")],
    force: Annotated[bool, typer.Option("--force", help="Let an older dump replace a newer one.")] = False,
    db: Db = None,
) -> None:
    """Import dumps, entries, saved replies and b-files.

    They are told apart by content. If one is damaged, nothing is imported.
    """
    from ..api import catalogue

    with Display() as progress:
        report = catalogue.import_files(db, [Path(path) for path in expand_wildcards(paths)], force, progress)
    _summarise(report, "Nothing was imported.")


def _summarise(report: ImportReport, otherwise: str) -> None:
    warn(report.warnings)
    if report.pointers:
        warn([f"skipped {counted(report.pointers, 'Git LFS pointer')}; `git lfs pull` fetches the b-files."])
    parts = [f"{d.kind} of {d.date or 'unknown date'} ({counted(d.entries, 'entry', 'entries')})" for d in report.dumps]
    if report.entries:
        parts.append(counted(report.entries, "full entry", "full entries"))
    if report.bfiles:
        parts.append(counted(report.bfiles, "b-file"))
    say(f"Imported {', '.join(parts)}." if parts else otherwise)


def matches(
    labels: Annotated[
        list[str] | None, typer.Argument(metavar="[LABEL]...", help="Cells or arrays; else the stored cells.")
    ] = None,
    family: Family = None,
    k: K = None,
    q: Q = None,
    others: With = None,
    everything: Annotated[bool, typer.Option("--all", help="Every link, and not the best 3 of a cell.")] = False,
    shipped: Annotated[
        bool, typer.Option("--shipped/--no-shipped", help="Include the links that ship with seqgrid.")
    ] = True,
    offset: Offset = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """List the entries that stored cells are, or agree with.

    Agreement on the listed terms is evidence, not proof. JSON holds every link, each cell's best first.
    """
    from ..api.access import reading
    from ..views import listing
    from ..views.card import link_json

    with reading(db, required=not labels, use_shipped=shipped) as registry:
        if labels:
            found = [registry.links(registry.subject(label, offset).label) for label in labels]
        else:
            found = listing.links(registry, registry.grid(family, ranges_of(k, q, others)))
        if as_json:
            print_json_list(link_json(link, registry) for links in found for link in links)
        else:
            most = None if everything or labels else _LINKS_PER_CELL
            rows = (row for links in found for row in listing.link_rows(links, registry, most))
            if not print_table(("label", "OEIS", "evidence", "relation", "name"), rows):
                say("Nothing in that selection has a link.")
        warn(registry.novelty_cautions)


def confirm(
    anumbers: Annotated[
        list[str] | None, typer.Argument(metavar="[A-NUMBER]...", help="Only the matches with these entries.")
    ] = None,
    family: Family = None,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Confirm all that are in no doubt, without asking.")] = False,
    db: Db = None,
) -> None:
    """List the strong matches with their names, and ask which are right, so that drafts cite them.

    A match needs no confirming if the entry's name is a formula that is proved equal to the cell's.
    `seqgrid oeis assign LABEL --undo` takes a confirmation back.
    """
    from ..api import drafts

    with Display() as progress:
        matches, certain = drafts.matches_to_confirm(db, family, anumbers or (), progress)
    rows = ((link.label, link.anumber, link.relation, name or "(no name is imported)") for link, name, _ in matches)
    print_table(("label", "OEIS", "relation", "name"), rows)
    confirmed: list[object] = []
    takes_all = yes
    for link, name, doubt in matches:
        if link.label in confirmed:
            continue
        if doubt:
            say(f"{link.anumber} may not be {link.label}: {doubt}.")
        answer = "all" if takes_all else ask(f"{link.anumber} {name}\nIs that {link.label}? [y/N/all/quit]")
        if answer in (None, "q", "quit"):
            break
        takes_all = answer in ("a", "all")
        is_right = answer in ("y", "yes") or (takes_all and not doubt)
        if is_right and drafts.confirm(db, link):
            confirmed.append(link.label)
    say(f"Confirmed {len(confirmed):,} of {counted(len(matches), 'strong match', 'strong matches')}.")
    say(f"Drafts can now cite {counted(certain + len(confirmed), 'stored cell')}.")
    if matches and not confirmed and not takes_all:
        say("--yes confirms without asking, and A-numbers after the command narrow the list.")


def draft(
    labels: Annotated[
        list[str] | None,
        typer.Argument(metavar="[LABEL]...", help="Cells, or arrays: a:k,2, a:k,2:columns, a:3,q, a:k,k+1, a:k,2:gf."),
    ] = None,
    author: Author = None,
    out: Annotated[str | None, typer.Option(metavar="DIR", help="The folder to write into.")] = None,
    force: Annotated[bool, typer.Option("--force", help="Draft even what is known or trivial.")] = False,
    family: Family = None,
    programs: Programs = None,
    offset: Offset = None,
    seconds: Seconds = 10,
    db: Db = None,
) -> None:
    """Write checked drafts to submit, or suggest some.

    Each has the entry, its form fields, its b-file, any a-file and a report. Nothing is submitted.
    Without a label, it suggests cells and arrays of your own families, or of those that --family names.
    Unless --programs says otherwise, the programs are in Mathematica, PARI and Python.
    """
    from ..api.access import reading
    from ..api.drafts import suggestions, write_drafts

    with reading(db, seconds=seconds) as registry:
        if not labels:
            if not print_table(("label", "why"), suggestions(registry, registry.grid(family, {}).named or ())):
                say("There is nothing to suggest. Build more cells of the family.")
        elif family:
            raise InputError("--family chooses the suggestions. Leave it out when you name labels.")
        elif author is None or out is None:
            raise InputError("A draft needs --author NAME, the person who answers for it, and --out DIR.")
        else:
            written, cautions = write_drafts(registry, labels, author, Path(out), force, programs, offset)
            print(*written, sep="\n")
            warn(cautions)
        warn(registry.novelty_cautions)


def assign(
    label: Label,
    anumber: Annotated[
        str | None, typer.Argument(metavar="[A-NUMBER]", help="Allocated, or an existing entry.")
    ] = None,
    offset: Annotated[
        int | None,
        typer.Option(metavar="N", help="The entry's offset, if not imported; a definition starts there too."),
    ] = None,
    undo: Annotated[bool, typer.Option("--undo", help="Take the assignment back.")] = False,
    db: Db = None,
) -> None:
    """Record an allocated A-number, or confirm a match."""
    from ..api.drafts import assign_number, unassign_number

    if undo:
        link = unassign_number(db, label, anumber, offset)
        say(f"{link.label} is no longer {link.anumber}.")
    elif anumber is None:
        raise InputError("Give the A-number to assign, or --undo.")
    else:
        link, cautions = assign_number(db, label, anumber, offset)
        say(f"{link.anumber} is {link.label}: {link.relation} ({link.evidence}).")
        warn(cautions)
