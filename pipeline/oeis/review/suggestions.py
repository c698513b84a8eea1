"""The few sequences that are most worth offering: those that fill a gap between published ones."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from ...families.array import Array
from ...families.cell import Cell, Label
from ...families.known import shortcuts_of
from ..registry import Registry

FEW = 5


class Suggestion(NamedTuple):
    label: Label
    reason: str


def suggestions(registry: Registry) -> list[Suggestion]:
    chosen: dict[Label, Suggestion] = {}
    for label, reason in _candidates(registry):
        if label not in chosen and registry.verdict(label).is_open:
            chosen[label] = Suggestion(label, reason)
        if len(chosen) == FEW:
            break
    return list(chosen.values())


def _candidates(registry: Registry) -> Iterator[tuple[Label, str]]:
    published = {label.cell: link.anumber for label, link in registry.certain.items() if label.has_own_formulas}

    def cited(cells: list[Cell]) -> str:
        return ", ".join(f"{published[cell]} ({cell})" for cell in cells)

    for family in registry.families.all:
        if not shortcuts_of(family).has_published_diagonal:
            continue
        array = Array(family, diagonal=1)
        rows = {n: cell for cell in sorted(published) if (n := array.member_number(cell))}
        for before, after in itertools.pairwise(rows):
            between = f"between {cited([rows[before]])} and {cited([rows[after]])}"
            for k in range(before + 1, after):
                yield array.member(k), f"the gap in the published diagonal q = k+1, {between}"
        yield array, f"one array for that whole diagonal; its rows include {cited(list(rows.values()))}"
    beside = {
        other: [cell for cell in other.neighbours(1) if cell in published]
        for cell in sorted(published)
        for other in cell.neighbours(1)
    }
    for cell in sorted(beside, key=lambda cell: (-len(beside[cell]), sum(map(abs, cell.values.values())))):
        if cell.sequence.has_first_terms and not cell.has_fractions:
            yield cell, f"it lies next to {cited(beside[cell])}"
