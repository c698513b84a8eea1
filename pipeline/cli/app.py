"""The tree of commands."""

from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from . import browse, export, family, grid, lookup, oeis, recurrences, review, upkeep
from .options import Db


def _group(help_text: str) -> typer.Typer:
    """Make a set of commands. Its help is plain: drawing it with Rich would double the time that it takes."""
    settings = {"help_option_names": ["-h", "--help"]}
    return typer.Typer(help=help_text, no_args_is_help=True, rich_markup_mode=None, context_settings=settings)


class _TakesMinus(TyperCommand):
    """A command whose arguments may begin with a minus, as -5 and -keyword:hard do."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """The parser reads such an argument as a row of short options, so it must not know -h as one."""
        ctx.ignore_unknown_options = True
        ctx.help_option_names = ["--help"]
        return super().parse_args(ctx, ["--help" if argument == "-h" else argument for argument in args])


app = _group(
    "Exact terms, proved recurrences and OEIS entries for families of sequences: your own, "
    "and R. J. Mathar's three binomial sums.\n\n"
    "A label such as a:5,6 names the cell of family a at k = 5 and q = 6. "
    "Begin with: seqgrid build --k 0..10 --q 0..10"
)


def _print_version(context: typer.Context, wanted: bool) -> None:
    if wanted and not context.resilient_parsing:
        from ..api.version import version_text

        print(version_text())
        raise typer.Exit


@app.callback()
def before_any_command(
    db: Db = None,
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    pass


for function in (grid.build, grid.status, grid.verify, recurrences.prove, lookup.show):
    app.command()(function)
for function in (lookup.term, lookup.search, recurrences.guess):
    app.command(cls=_TakesMinus)(function)
app.command("list")(grid.list_cells)
for function in (grid.table, upkeep.delete, upkeep.merge, browse.plot, browse.serve):
    app.command()(function)

_family = _group("Define families of your own.")
_family.command()(family.add)
_family.command(cls=_TakesMinus)(family.also)
_family.command("list")(family.list_families)
for function in (family.show, family.recurrence, family.remove):
    _family.command()(function)
app.add_typer(_family, name="family")

_export = _group("Write b-files, entries and data files.")
for function in (export.bfile, export.entry, export.afile, export.grid):
    _export.command()(function)
app.add_typer(_export, name="export")

_oeis = _group("Compare the grid with the OEIS, and prepare submissions.")
_oeis.command()(oeis.fetch)
_oeis.command("import")(oeis.import_files)
for function in (oeis.matches, oeis.confirm, oeis.draft, review.check, review.form, oeis.assign, review.audit):
    _oeis.command()(function)
app.add_typer(_oeis, name="oeis")
