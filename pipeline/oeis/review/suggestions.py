"""The few sequences that are most worth offering: first those that fill a gap beside known entries."""

import itertools
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from ...errors import SeqgridError
from ...families.array import Array, ColumnArray
from ...families.cell import Cell, Label
from ...families.family import Family
from ...families.grid import Grid
from ...families.known import shortcuts_of
from ...families.ranges import Value
from ..registry import Registry

FEW = 5
_NAMED_ENTRIES = 4


class Suggestion(NamedTuple):
    label: Label
    reason: str


def suggestions(registry: Registry, named: Sequence[Family] = ()) -> list[Suggestion]:
    """A few for each of the user's families that has cells. The others count if they are named or built, or alone."""
    families = named or registry.families.all
    own = [family for family in families if family.is_stored and family.name in registry.cell_counts]
    others = [family for family in families if family not in own]
    if own and not named:
        others = [family for family in others if family.name in registry.cell_counts]
    found = [each for family in own for each in _among_stored(family, registry)]
    return found + _open(_beside_published(others, registry), registry, FEW)


def _open(candidates: Iterable[Suggestion], registry: Registry, count: int) -> list[Suggestion]:
    """The first so many that could be new entries."""
    chosen: dict[Label, Suggestion] = {}
    for label, reason in candidates:
        if len(chosen) == count:
            break
        with suppress(SeqgridError):  # an array may hold fractions, or lack a value
            if label not in chosen and not label.has_fractions and registry.verdict(label).is_open:
                chosen[label] = Suggestion(label, reason)
    return list(chosen.values())


def _among_stored(family: Family, registry: Registry) -> list[Suggestion]:
    """The gaps beside known entries, then one array, and then the plainest of the other cells."""
    links = {cell: registry.links(cell, stored) for cell, stored in registry.stored_cells(Grid((family,)))}
    known = {cell: found[0] for cell, found in links.items() if found}

    def cited(cells: Iterable[Cell]) -> str:
        return ", ".join(f"{known[cell].marked_anumber} ({cell})" for cell in itertools.islice(cells, _NAMED_ENTRIES))

    beside = {cell: [other for other in cell.neighbours(1) if other in known] for cell in links if cell not in known}
    ranked = sorted(beside, key=lambda cell: (-len(beside[cell]), _size(cell)))
    gaps = (Suggestion(cell, f"it lies next to {cited(beside[cell])}") for cell in ranked if beside[cell])
    rest = (Suggestion(cell, "it is among the plainest cells without an entry") for cell in ranked if not beside[cell])
    arrays: list[Suggestion] = []
    for array in itertools.islice(_arrays(links, known), FEW):
        columns = cited(cell for cell in known if array.member_number(cell) is not None)
        remark = f"; its columns include {columns}" if columns else ""
        arrays.append(Suggestion(array, f"one array for a whole line of cells{remark}"))
    chosen = _open(gaps, registry, FEW - 1) + _open(arrays, registry, 1)
    return chosen + _open(rest, registry, FEW - len(chosen))


def _arrays(cells: Iterable[Cell], known: Container[Cell]) -> Iterator[Array]:
    """The arrays that have these cells as columns: first those with the most known ones, then with the most of any."""
    lines: defaultdict[tuple[Family, Value | None, Fraction | None], list[Cell]] = defaultdict(list)
    for cell in sorted(cells, key=_size):
        if cell.k is not None and cell.k.denominator == 1:
            lines[cell.family, None, cell.q].append(cell)
        if cell.q is not None and cell.q.denominator == 1:
            lines[cell.family, cell.k, None].append(cell)
    for line in sorted(lines, key=lambda line: (-sum(cell in known for cell in lines[line]), -len(lines[line]))):
        with suppress(SeqgridError):  # the family has no such array
            yield ColumnArray(*line)


def _size(cell: Cell) -> Value:
    return sum(map(abs, cell.values.values()))


def _beside_published(families: Sequence[Family], registry: Registry) -> Iterator[Suggestion]:
    """Cells, stored or not, next to those that have a shipped or assigned link."""
    links = [
        link for link in registry.certain.values() if link.label.has_own_formulas and link.label.family in families
    ]
    published = {link.label.cell: link.anumber for link in links}

    def cited(cells: list[Cell]) -> str:
        return ", ".join(f"{published[cell]} ({cell})" for cell in cells)

    for family in families:
        if not shortcuts_of(family).has_published_diagonal:
            continue
        array = Array(family, diagonal=1)
        rows = {n: cell for cell in sorted(published) if (n := array.member_number(cell))}
        for before, after in itertools.pairwise(rows):
            between = f"between {cited([rows[before]])} and {cited([rows[after]])}"
            for k in range(before + 1, after):
                yield Suggestion(array.member(k), f"the gap in the published diagonal q = k+1, {between}")
        yield Suggestion(array, f"one array for that whole diagonal; its rows include {cited(list(rows.values()))}")
    beside = {
        other: [cell for cell in other.neighbours(1) if cell in published]
        for cell in sorted(published)
        for other in cell.neighbours(1)
    }
    for cell in sorted(beside, key=lambda cell: (-len(beside[cell]), _size(cell))):
        if cell.sequence.has_first_terms:
            yield Suggestion(cell, f"it lies next to {cited(beside[cell])}")
