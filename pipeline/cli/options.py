"""The options and arguments that mean the same in every command."""

import glob
import os
import re
import sys
from collections.abc import Generator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError, SeqgridError
from .output import warn


def _database(context: typer.Context, given: str | None) -> str | None:
    """--db may also stand before the command."""
    if context.parent is None:
        return given
    db = given or context.find_root().params.get("db")
    if db and not context.resilient_parsing:  # that is, not while the shell completes a word
        context.with_resource(_noting_absence(db))
    return db


@contextmanager
def _noting_absence(db: str) -> Generator[None]:
    """Most commands answer without a database, so a slip in its name would pass unseen. Those that write make it."""
    path = Path(os.path.expanduser(db))  # noqa: PTH111 (Path.expanduser raises on an unknown user)
    already_said = False
    try:
        yield
    except SeqgridError as error:
        already_said = str(path) in str(error)
        raise
    finally:
        if not already_said and not os.path.exists(path):  # noqa: PTH110 (Path.exists raises in a closed folder)
            warn([f"There is no database at {path}, so nothing stored was used."])


def noting_conventions(context: typer.Context, text: str) -> str:
    """Warn where a definition in another system's spelling may have other terms there."""
    from ..api.spelling import convention_cautions

    if not context.resilient_parsing:
        warn(convention_cautions(text))
    return text


def family_names(context: typer.Context, incomplete: str) -> list[str]:
    """Give the shell its completions for a family, or for the last one in a list."""
    from ..api.access import families_in

    earlier, comma, _ = incomplete.rpartition(",")
    try:
        families = families_in(context.params.get("db") or context.find_root().params.get("db")).all
    except SeqgridError:
        return []
    return [f"{earlier}{comma}{family}" for family in families]


def expand_wildcards(names: list[str]) -> list[str]:
    """Windows' shells leave `*.seq` to the program. A name that exists, or that matches nothing, stays as it is."""
    expanded: list[str] = []
    for name in names:
        if os.path.lexists(name):
            expanded.append(name)
        else:
            pattern = name.replace("[", "[[]")  # on Windows only * and ? are wildcards
            expanded += sorted(glob.glob(pattern)) or [name]  # noqa: PTH207 (Path.glob takes no absolute pattern)
    return expanded


def query_text(arguments: list[str], command: str) -> str:
    """Give what was typed, or the file that it names, or else standard input."""
    from ..api.searches import text_of_file, text_of_stream

    for argument in arguments:
        if argument.startswith("--"):
            raise InputError(f"There is no option {argument}. See `seqgrid {command} --help`.")
    if sys.stdin and (arguments == ["-"] or (not arguments and not sys.stdin.isatty())):
        return text_of_stream("Standard input", sys.stdin.buffer)
    if len(arguments) == 1 and re.search(r"[A-Za-z]", arguments[0]) and os.path.isfile(arguments[0]):  # noqa: PTH113
        return text_of_file(Path(arguments[0]))
    return " ".join(arguments)


def ranges_of(k: str | None, q: str | None, others: list[str] | None) -> dict[str, str]:
    """Give the range of each parameter, by its letter. --k and --q are short for --with k=... and --with q=..."""
    from ..api.spelling import ranges_by_letter

    short = [f"{letter}={values}" for letter, values in (("k", k), ("q", q)) if values is not None]
    return ranges_by_letter([*short, *(others or [])])


Db = Annotated[
    str | None,
    typer.Option(metavar="PATH", help="The database; else $SEQGRID_DB, else ./seqgrid.db.", callback=_database),
]
Label = Annotated[
    str,
    typer.Argument(
        metavar="LABEL",
        help="Such as a:5,6 or b:1,3/2, a linked A-number, or a definition.",
        callback=noting_conventions,
    ),
]
Offset = Annotated[int | None, typer.Option(metavar="N", help="The first index, where the label is a definition.")]
Family = Annotated[
    str | None,
    typer.Option("--family", metavar="LIST", help="Such as a,c or a name of your own.", autocompletion=family_names),
]
K = Annotated[str | None, typer.Option("--k", metavar="RANGE", help="Such as 3, 0..10 or 1,2,5..7.")]
Q = Annotated[
    str | None, typer.Option("--q", metavar="RANGE", help="Such as 0..10 or 1/2,3/2; k or k+2 is a diagonal.")
]
With = Annotated[
    list[str] | None,
    typer.Option("--with", metavar="LETTER=RANGE", help="Any parameter, such as m=1..3 or r=m+1. It may be repeated."),
]
Seconds = Annotated[
    float, typer.Option(metavar="S", min=0, max=86_400, help="How long the search for one recurrence may take.")
]

Jobs = Annotated[int | None, typer.Option(metavar="N", help="Worker processes; else one a core.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Compute on this Dask cluster.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, in which every term is a string.")]
Yes = Annotated[bool, typer.Option("--yes", "-y", help="Do not ask first.")]
Csv = Annotated[bool, typer.Option("--csv", help="Print CSV.")]
Author = Annotated[str | None, typer.Option(metavar="NAME", help="Your name, as registered with the OEIS.")]
Programs = Annotated[
    str | None,
    typer.Option(metavar="LIST", help="Some of Maple, Mathematica, PARI, Python, Magma, SageMath; all; none."),
]
Output = Annotated[str | None, typer.Option("--output", "-o", metavar="FILE", help="Else standard output.")]
