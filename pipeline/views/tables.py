"""Tables like those of the paper, as text, Markdown, CSV or LaTeX."""

import csv
import io
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from .. import limits
from ..families.cell import Cell
from ..families.defined import Undefined
from ..families.grid import Grid
from ..families.known import shortcuts_of
from ..families.labels import column_letters
from ..families.shortcuts import Computed
from ..families.stored import from_stored_gf
from ..formula.algebra import rational_function
from ..formula.printing import latex, oeis_text
from ..formula.tree import Formula
from ..oeis.registry import Registry
from ..progress import Progress, Step, silent
from .cell_card import LARGEST_BRIEF_ORDER
from .listing import row_of, shorten

_LONGEST_GF = 120
_TOO_LONG = "(too long)"
_MOST_TERMS = 100
_LEGEND = "~ marks a variant of the entry, and ? a match on its listed terms only."

_LATEX_OPENING = r"""\documentclass{article}
\usepackage[landscape,margin=15mm]{geometry}
\usepackage{amsmath,array,longtable}
\begin{document}
\renewcommand{\arraystretch}{1.7}
\begin{longtable}{l%s>{\raggedright}p{0.38\linewidth}ll}
family & %s & terms & g.f. & OEIS \\ \hline
\endhead
"""


class _Line(NamedTuple):
    family: str
    values: list[str]
    terms: str
    gf: str
    oeis: str

    @property
    def fields(self) -> list[str]:
        return [self.family, *self.values, self.terms, self.gf, self.oeis]


class _Row(NamedTuple):
    line: _Line
    gf: Formula | None
    """If the line shows one."""


def table(registry: Registry, grid: Grid, terms: int, style: str, width: int, progress: Progress = silent) -> str:
    """Only CSV is never shortened. `width` is for text."""
    size = grid.require_size()
    limits.require("The number of cells in a table", size, limits.TABLE_CELLS)
    limits.require("The number of terms", terms, _MOST_TERMS, least=1)
    is_whole = style == "csv"
    letters = column_letters(letter for family in grid.families for letter in family.parameters)
    by_cell: dict[Cell, _Row] = {}
    for family, q, ks in grid.columns():
        for computed in _column([Cell(family, k, q) for k in ks], terms, is_whole):
            by_cell[computed.cell] = _row(computed, letters, registry, is_whole)
            progress(Step("tabulating", len(by_cell), size))
    rows = [by_cell[cell] for cell in sorted(by_cell)]
    lines = [_Line("family", letters, "terms", "g.f.", "OEIS"), *(row.line for row in rows)]
    if style == "latex":
        return _latex(letters, rows)
    if style == "text":
        return _text(lines, width)
    return _csv(lines) if style == "csv" else _markdown(lines)


def _column(cells: list[Cell], count: int, is_whole: bool) -> Iterator[Computed]:
    """Walk up a column, which is far cheaper than its cells one by one. A g.f. too long to show is not worked out."""
    family = cells[0].family
    with_gf = [cell for cell in cells if is_whole or not family.is_solved or _is_brief(cell.sequence.known_order)]
    without_gf = sorted(set(cells) - set(with_gf))
    if with_gf:
        yield from shortcuts_of(family).column(with_gf, 0, count)
    if without_gf:  # no built-in cell begins with a zero, so its head is its first terms
        yield from map(Computed, without_gf, shortcuts_of(family).heads(without_gf, count))


def _is_brief(order: int | None) -> bool:
    return (order or 0) <= LARGEST_BRIEF_ORDER


def _row(computed: Computed, letters: list[str], registry: Registry, is_whole: bool) -> _Row:
    cell, terms, stored_gf, error = computed
    values = [str(cell.values.get(letter, "")) for letter in letters]
    if isinstance(error, Undefined):
        return _Row(_Line(cell.family.name, values, f"(no value at n = {error.n})", "", ""), None)
    if error:
        raise error
    cell = registry.subject_of(cell).cell  # with any stored proof
    formula, text = None, _TOO_LONG
    if is_whole or _is_brief(cell.sequence.known_order):
        gf = from_stored_gf(stored_gf) if stored_gf else cell.sequence.known_gf
        formula = gf and rational_function(gf)
        text = oeis_text(formula) if formula else ""
    if not is_whole and len(text) > _LONGEST_GF:
        formula, text = None, _TOO_LONG
    shown = ", ".join(terms if is_whole else map(shorten, terms))
    return _Row(_Line(cell.family.name, values, shown, text, row_of(cell, registry).marked_anumber), formula)


def _legend(lines: Sequence[_Line]) -> str:
    return _LEGEND if any("~" in line.oeis or "?" in line.oeis for line in lines) else ""


def _text(lines: Sequence[_Line], width: int) -> str:
    drawn = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in lines[0].fields:
        drawn.add_column(heading, overflow="fold", no_wrap=heading not in ("terms", "g.f."))
    for line in lines[1:]:
        drawn.add_row(*map(Text, line.fields))
    output = io.StringIO()
    Console(file=output, width=width, color_system=None).print(drawn)
    return "".join(f"{text.rstrip()}\n" for text in [*output.getvalue().splitlines(), _legend(lines)] if text)


def _markdown(lines: Sequence[_Line]) -> str:
    rows = [lines[0].fields, ["---"] * len(lines[0].fields)]
    for line in lines[1:]:
        rows.append(line._replace(gf=line.gf and f"`{line.gf}`").fields)  # as code, or each * would be emphasis
    text = "".join(f"| {' | '.join(row)} |\n" for row in rows)
    if _legend(lines):
        text += f"\n{_LEGEND}\n"
    return text


def _csv(lines: Sequence[_Line]) -> str:
    output = io.StringIO()
    csv.writer(output, lineterminator="\n").writerows(line.fields for line in lines)
    return output.getvalue()


def _latex(letters: list[str], rows: Sequence[_Row]) -> str:
    body = "".join(map(_latex_row, rows))
    legend = _legend([row.line for row in rows])
    text = f"{body}\\end{{longtable}}\n{legend}\n".replace("~", r"$\sim$")
    opening = _LATEX_OPENING % ("r" * len(letters), " & ".join(map(_as_maths, letters)))
    return f"{opening}{text}\\end{{document}}\n"


def _latex_row(row: _Row) -> str:
    line = row.line
    family = _as_maths(line.family) if len(line.family) == 1 else line.family.replace("_", r"\_")
    terms = ", ".join(map(_as_maths, line.terms.split(", ")))
    gf = f"${latex(row.gf)}$" if row.gf else line.gf
    return " & ".join([family, *map(_as_maths, line.values), terms, gf, line.oeis]) + " \\\\\n"


def _as_maths(text: str) -> str:
    """A remark in brackets, as in a shortened term, stays text."""
    return f"${text}$" if text and "(" not in text else text
