"""The export commands."""

from pathlib import Path
from typing import Annotated

import typer

from .options import Author, Db, Family, Jobs, K, Label, Offset, Output, Programs, Q, Seconds, With, ranges_of
from .output import counted, exit_on_failures, say, warn, write
from .progress import Display


def bfile(
    label: Label,
    to: Annotated[int | None, typer.Option(metavar="N", help="The last index.")] = None,
    output: Output = None,
    offset: Offset = None,
    db: Db = None,
) -> None:
    """Write a b-file.

    It runs to the last line under 1000 characters, or to n = 10000, however few terms are stored.
    Terms that need their definition stop after about ten seconds, with a warning.
    """
    from ..api.access import reading
    from ..api.exports import BFileExport

    with reading(db) as registry:
        text = BFileExport(registry.subject(label, offset), registry, to)
    write(text, output)
    warn(text.cautions)


def entry(
    label: Label,
    author: Author = None,
    output: Output = None,
    programs: Programs = None,
    offset: Offset = None,
    seconds: Seconds = 10,
    db: Db = None,
) -> None:
    """Write an entry in the internal format of the OEIS.

    A line of over 1000 characters goes into an a-file, which --output writes beside the entry.
    """
    from ..api.access import reading
    from ..api.exports import entry_of, write_keeping

    with reading(db, seconds=seconds) as registry:
        text, afiles, cautions = entry_of(registry.subject(label, offset), registry, author, programs)
    write([text], output)
    for name, content in afiles.items():
        if output not in (None, "-", "/dev/stdout") and Path(output).is_file() and Path(output).name != name:
            path = Path(output).with_name(name)
            cautions += write_keeping(path, content)
            say(f"The entry links to an a-file for its long lines, which is in {path}.")
        else:
            cautions.append("The entry links to an a-file for its long lines. `seqgrid export afile` writes it.")
    warn(cautions)


def afile(label: Label, output: Output = None, offset: Offset = None, seconds: Seconds = 10, db: Db = None) -> None:
    """Write the formulas that are too long for an entry."""
    from ..api.access import reading
    from ..api.exports import required_afile

    with reading(db, seconds=seconds) as registry:
        text = required_afile(registry.subject(label, offset), registry)
    write([text], output)


def grid(
    out: Annotated[str, typer.Option(metavar="DIR", help="The folder to write into.")],
    family: Family = None,
    k: K = None,
    q: Q = None,
    others: With = None,
    what: Annotated[
        str, typer.Option(metavar="LIST", help="Some of bfile, entry, jsonl, stripped, names, gp.")
    ] = "bfile,entry",
    author: Author = None,
    jobs: Jobs = None,
    seconds: Seconds = 10,
    db: Db = None,
) -> None:
    """Write the files of many cells, with a manifest.

    With a range for each parameter, it writes those cells, stored or not. Otherwise it selects among the stored ones.
    """
    from ..api.access import reading
    from ..api.exports import MANIFEST, export_grid

    with reading(db, seconds=seconds) as registry, Display() as progress:
        exported = export_grid(
            registry, registry.grid(family, ranges_of(k, q, others)), what, Path(out), author, jobs, progress
        )
    warn(exported.cautions)
    say(f"Wrote {counted(len(exported.manifest), 'file')} and {MANIFEST} to {out}.")
    exit_on_failures(exported.failures)
