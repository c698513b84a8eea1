"""The a-file: text that is uploaded beside an entry. Ours has a heading, and then one formula on each line."""

from collections.abc import Iterable, Sequence

from .internal import Line
from .text import NumberedLine

_HEADING = "Formulas that are too long for the entry"


def afile_text(anumber: str, formulas: Sequence[str]) -> str:
    """Write the file, with a blank line before each formula."""
    return "\n\n".join([f"{_HEADING} {anumber}.", *formulas]) + "\n"


def afile_link(anumber: str, title: str, author: str | None) -> str:
    """Write the %H line that links an entry to its a-file."""
    anchor = f'<a href="/{anumber}/a{anumber[1:]}.txt">{title}</a>'
    return f"{author}, {anchor}" if author else anchor


def read_afile(lines: Iterable[NumberedLine]) -> list[Line]:
    """Read its formulas as %F lines. An a-file without our heading may hold anything, and gives none."""
    filled = (Line("F", text.strip(), number) for number, text in lines if text.strip())
    heading = next(filled, None)
    return list(filled) if heading and heading.text.startswith(_HEADING) else []
