"""Commands that draw: plot and serve."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from ..errors import SeqgridError
from .notices import end_notices
from .options import Db, Offset
from .output import say


def plot(
    labels: Annotated[list[str], typer.Argument(metavar="LABEL...", help="Up to 8 labels or linked A-numbers.")],
    output: Annotated[str, typer.Option("--output", "-o", metavar="FILE", help="A .svg, .png or .pdf file.")],
    kind: Annotated[Literal["pin", "log", "ratio", "both"], typer.Option(help="Which plot.")] = "both",
    terms: Annotated[int | None, typer.Option(metavar="N", help="Else 20 pins and 100 logarithms.")] = None,
    offset: Offset = None,
    db: Db = None,
) -> None:
    """Draw a pin plot and a log plot into a file.

    Where the pins need a logarithmic scale, the second plot shows the ratios of consecutive terms.
    """
    from ..api.access import reading
    from ..api.exports import write_bytes
    from ..views import plots

    with reading(db) as registry:
        subjects = [registry.subject(label, offset) for label in labels]
    path = Path(output)
    kinds = plots.usual_kinds(subjects, terms) if kind == "both" else [kind]
    image = plots.plot(subjects, kinds, path.suffix[1:].lower(), terms)
    write_bytes(path, image)


def serve(
    port: Annotated[int, typer.Option(metavar="N", min=0, max=65535, help="0 picks a free one.")] = 8000, db: Db = None
) -> None:
    """Browse the database, read-only, on 127.0.0.1."""
    end_notices()  # before the slow import, since programs read the address from the first line
    try:
        from ..web.server import serve as start
    except ModuleNotFoundError as error:
        raise SeqgridError(f"serve needs {error.name}. Install seqgrid with the extra [web].") from None

    start(db, port, lambda url: say(f"Serving at {url} (Ctrl-C stops it)"))
