"""The oeis commands that read entries critically: check, form and audit."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .options import Author, Db, Jobs, Json, Seconds, expand_wildcards
from .output import counted, print_json_list, printable, say, warn
from .progress import Display

if TYPE_CHECKING:
    from ..api.review import Finding

RunPrograms = Annotated[bool, typer.Option("--run-programs", help="Execute the PARI and Python programs in the files.")]


def check(
    files: Annotated[list[str], typer.Argument(metavar="FILE...", help="Entries; b-files are found beside them.")],
    run_programs: RunPrograms = False,
    prove: Annotated[bool, typer.Option("--prove", help="Try to prove each formula from the definition.")] = False,
    seconds: Seconds = 10,
    verbose: Annotated[bool, typer.Option("--verbose", help="Also list what passed.")] = False,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Check an entry's format, b-file and formulas.

    Exits with 1 if there is an error. What cannot be parsed is reported as not checked.
    Other A-numbers in a formula are looked up in the files, and among the imported entries.
    """
    from ..api import review

    paths = [Path(file) for file in expand_wildcards(files)]
    findings: list[Finding] = []
    for finding in review.check(db, paths, run_programs, seconds if prove else None):
        findings.append(finding)
        if not as_json and (verbose or finding.level != review.Level.PASSED):
            print(printable(finding), flush=True)
    if as_json:
        print_json_list(finding._asdict() for finding in findings)
    _conclude(findings, prove)


def form(
    file: Annotated[str, typer.Argument(metavar="FILE", help="One entry, such as a draft that you have edited.")],
    run_programs: RunPrograms = False,
    db: Db = None,
) -> None:
    """Check an entry, and print its fields for the OEIS's form.

    If it has an error, no fields are printed and the exit code is 1.
    """
    from ..api.review import Level, form_fields

    fields, findings = form_fields(db, Path(file), run_programs)
    for finding in findings:
        if finding.level != Level.PASSED:
            say(printable(finding))
    if fields:
        print(printable(fields), end="")
    _conclude(findings, with_proofs=False)


def _conclude(findings: Sequence[Finding], with_proofs: bool) -> None:
    """Count the findings, and exit."""
    from ..api.review import Level

    levels = Counter(finding.level for finding in findings)
    proved = f", {levels[Level.PROVED]} proved{_following(levels[Level.FOLLOWS])}" if with_proofs else ""
    say(
        f"{counted(levels[Level.ERROR], 'error')}, {counted(levels[Level.WARNING], 'warning')}, "
        f"{levels[Level.NOT_CHECKED]} not checked, {levels[Level.PASSED]} passed{proved}."
    )
    raise typer.Exit(1 if levels[Level.ERROR] else 0)


def _following(count: int) -> str:
    return f", {count:,} following from a formula line" if count else ""


def audit(
    anumbers: Annotated[
        list[str] | None, typer.Argument(metavar="[A-NUMBER]...", help="Else every imported entry.")
    ] = None,
    author: Author = None,
    out: Annotated[
        str | None, typer.Option(metavar="DIR", help="Keep reports, proofs and b-files here, and resume from them.")
    ] = None,
    jobs: Jobs = None,
    seconds: Seconds = 10,
    db: Db = None,
) -> None:
    """Prove the conjectures of existing entries, and say what to add.

    It needs their full text, from `seqgrid oeis import`.
    """
    from ..api.review import SOME_NAME, audit_entries

    totals = Counter[str]()
    with Display() as progress:
        for record in audit_entries(db, anumbers or (), author, Path(out) if out else None, jobs, seconds, progress):
            if anumbers or record.is_notable:
                print(printable(record.report), flush=True)
            totals.update(entries=1, proved=record.proved, false=record.false, lines=record.lines)
            totals.update(follows=record.follows, unread=record.unread, kept=record.was_kept, files=record.has_files)
    if not totals:
        say("No full entry is imported. Import .seq files or saved replies first.")
        return
    kept = f" ({totals['kept']:,} in an earlier run)" if totals["kept"] else ""
    say(
        f"Audited {counted(totals['entries'], 'entry', 'entries')}{kept}: "
        f"{counted(totals['proved'], 'conjecture')} proved{_following(totals['follows'])}, "
        f"{counted(totals['false'], 'formula')} false, "
        f"{counted(totals['lines'], 'line')} to paste, {counted(totals['unread'], 'statement')} not read or checked."
    )
    if totals["files"] and not out:
        say("Give --out DIR to have the proofs and b-files written.")
    if totals["lines"] and not author:
        warn([f'The lines are signed "{SOME_NAME}". Give yours with --author.'])
