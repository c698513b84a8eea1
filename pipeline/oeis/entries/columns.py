"""The sequences that run across an array's cells and are proved to be entries, perhaps without their first terms.

They are the columns of an array whose rows are cells, and are called so here. Otherwise they are its rows.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from ... import proof
from ...errors import SeqgridError
from ...families.cell import Label
from ...families.defined import GLANCE_SECONDS
from ...formula.algebra import ONE, add, number, shifted
from ...formula.definition import Definition, Form
from ...formula.evaluate import evaluate
from ...formula.tree import Formula, Loop, Multiply, Name, free_names, map_parts, substitute
from ..links import Link
from ..subject import Subject
from .array_text import ArrayText
from .texts import text_of

_COLUMNS = 4
_COMPARED_ROWS = 10
_MOST_SKIPPED = 4
_MOST_WRITTEN_OUT = 12


def known_columns(array: Label, links: Iterable[Link]) -> Iterator[tuple[int, Link, int]]:
    """The number of a column, the link of its entry, and the entry's index at which the column starts."""
    if array.table is None or array.table.is_triangle:  # only a square's rows are the terms of its cells
        return
    text = text_of(Subject(array))
    assert isinstance(text, ArrayText)
    element, cells = text.element, array.members(_COMPARED_ROWS)
    if element is None:
        return
    rows = [list(islice(row.sequence.quick_terms(), _COLUMNS)) for row in cells.values()]
    entries = [Subject(link.label, link) for link in links if _is_plain(link)]
    beginnings = [list(islice(entry.cell.sequence.quick_terms(), _COMPARED_ROWS + _MOST_SKIPPED)) for entry in entries]
    for k, column in enumerate(map(list, zip(*rows)), array.family.offset):
        for entry, terms in zip(entries, beginnings):
            skipped = next((i for i in range(_MOST_SKIPPED + 1) if terms[i : i + len(column)] == column), None)
            if skipped is None or entry.link is None:
                continue
            start = entry.cell.offset + skipped
            in_n = substitute(element, {text.term_index: number(k), text.cell_index: Name("n")})
            if _is_proved(in_n, min(cells), entry, start):
                yield k, entry.link, start + entry.shift
                break


def _is_plain(link: Link) -> bool:
    return link.label.has_own_formulas and link.alignment.is_shift and not link.reading


def _is_proved(column: Formula, first_row: int, entry: Subject, start: int) -> bool:
    """Whether the column, a formula in n from `first_row` on, is the entry's cell from index `start` on."""
    from_start = substitute(_written_out(column), {"n": shifted("n", first_row - start)})
    other = entry.cell.sequence.plainest_definition
    try:
        decision = proof.prove_equal(
            Definition(Form.TERM, from_start, start), replace(other, offset=start), GLANCE_SECONDS
        )
    except SeqgridError:
        return False
    return decision.status == "proved" and not decision.failures


def _written_out(formula: Formula) -> Formula:
    """Write out each short sum or product between two constants, which makes a closed form."""
    if isinstance(formula, Loop) and not free_names(formula.first) and not free_names(formula.last):
        first, last = int(evaluate(formula.first, {}).ceil()), int(evaluate(formula.last, {}).floor())
        if last - first < _MOST_WRITTEN_OUT:
            parts = [_written_out(substitute(formula.body, {formula.index: number(i)})) for i in range(first, last + 1)]
            return add(parts) if formula.operation == "sum" else Multiply((ONE, ONE, *parts))
    return map_parts(formula, _written_out)
