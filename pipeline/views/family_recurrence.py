"""What the stored cells of a family say of one recurrence for all of it, for the command and for the family's page."""

from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from math import inf
from typing import Any

from ..errors import InputError, NotFoundError, SeqgridError
from ..families.cell import Cell
from ..families.common_recurrence import CommonRecurrence, common_recurrence
from ..families.family import Family
from ..families.grid import Grid, option_text
from ..maths.deadline import OutOfTime, seconds_left, time_limit
from ..maths.exact import plain, rational
from ..maths.parametric import HIGHEST_ORDER, Point
from ..oeis.entries.statements import StatedEquation
from ..oeis.registry import Registry
from ..progress import Progress, Step

_TABLE_VALUES = {1: 8, 2: 5}  # of each parameter; later cells take long to prove
_GROWING = 3  # so many different orders along one line, and none falling, count as growth


@dataclass
class FamilyRecurrence:
    family: Family
    cells: int
    """How many are stored."""
    equation: StatedEquation | None = None
    proved: int = 0
    obstacle: str = ""
    """Why there is no equation, unless the orders say it."""
    orders: dict[Point, int | None] = field(default_factory=dict[Point, int | None])
    """If there is no equation, the order of the proved recurrence of each of the first cells."""

    @property
    def grows_with(self) -> list[str]:
        letters: list[str] = []
        for place, letter in enumerate(self.family.parameters):
            lines: dict[Point, list[int]] = {}
            for point, order in sorted(self.orders.items()):
                if order is not None:
                    lines.setdefault(point[:place] + point[place + 1 :], []).append(order)
            tails = [line[skip:] for line in lines.values() for skip in (0, 1)]  # the first cell is often special
            rising = (line for line in tails if all(a <= b for a, b in pairwise(line)))
            if any(len(set(line)) >= _GROWING for line in rising):
                letters.append(letter)
        return letters

    @property
    def note(self) -> str:
        if self.equation:
            share = "all" if self.proved == self.cells else f"{self.proved:,} of the"
            letters = " and ".join(self.family.parameters)
            return f"It is proved in {share} {self.cells:,} stored cells. For any other {letters} it is a conjecture."
        if self.grows_with:
            letters = " and with ".join(self.grows_with)
            return f"No one recurrence was found: the order of the cells' own recurrences grows with {letters}."
        return self.obstacle

    @property
    def table(self) -> list[list[str]]:
        """The orders, under a line of headings. A question mark stands for a cell that has no proved recurrence."""
        if not any(self.orders.values()):
            return []
        texts = {point: "?" if order is None else str(order) for point, order in self.orders.items()}
        rows, columns = sorted({point[:-1] for point in texts}), sorted({point[-1] for point in texts})
        headings = ["\\".join(self.family.parameters), *map(str, columns)]
        lines = [[str(row[0]) if row else "order", *(texts.get((*row, each), "") for each in columns)] for row in rows]
        return [headings, *lines]

    def to_json(self) -> dict[str, Any]:
        labels = (str(_cell_at(self.family, point)) for point in self.orders)
        return {
            "family": self.family.name,
            "formula": self.equation and str(self.equation),
            "cells": self.cells,
            "proved": self.proved,
            "note": self.note,
            "grows_with": self.grows_with,
            "orders": dict(zip(labels, self.orders.values())),
        }


def family_recurrence(
    registry: Registry, family: Family, seconds: float, progress: Progress, in_all: float = inf
) -> FamilyRecurrence:
    """The search and each cell's proof may take `seconds`. Cells that are not reached `in_all` stay unproved."""
    if not family.parameters or family.has_tables:
        cause = "its cells are tables" if family.has_tables else f"it has no parameter. Run `seqgrid show {family}`"
        raise InputError(f"The family {family} has no recurrence of this kind: {cause}.")
    cells = {tuple(map(rational, cell.values.values())): cell for cell, _ in registry.stored_cells(Grid((family,)))}
    if not cells:
        ranges = " ".join(option_text(letter, "0..6") for letter in family.parameters)
        raise NotFoundError(f"No cell of {family} is stored. Run `seqgrid build --family {family} {ranges}` first.")
    report = FamilyRecurrence(family, len(cells), obstacle=f"The search ran out of its {seconds:g} seconds.")
    with time_limit(in_all):
        found = None
        with suppress(OutOfTime), time_limit(seconds):
            found = common_recurrence(family.parameters, list(cells), lambda point: _cell_at(family, point))
            report.obstacle = (
                f"No recurrence up to order {HIGHEST_ORDER} fits both the stored cells and some beyond them."
                " If few are stored, build more."
            )
        if found:
            _decide(report, found, [*cells.values()], registry, seconds, progress)
        if not report.equation:
            _tabulate(report, cells, registry, seconds, progress)
    return report


def _cell_at(family: Family, point: Point) -> Cell:
    values = {place: Fraction(plain(value)) for place, value in zip(family.letters, point)}
    return Cell(family, values.get("k"), values.get("q"))


def _decide(
    report: FamilyRecurrence,
    found: CommonRecurrence,
    cells: list[Cell],
    registry: Registry,
    seconds: float,
    progress: Progress,
) -> None:
    equation = StatedEquation(found.sides, found.start)
    for done, cell in enumerate(cells, 1):
        if seconds_left() <= 0:
            break
        with suppress(SeqgridError):
            decision = found.decide(registry.subject_of(cell).cell, seconds)
            if decision.status == "refuted":
                report.obstacle = f"The first cells suggest {equation}, but {cell} refutes it at n = "
                report.obstacle += f"{decision.counterexample}."
                report.proved = 0
                return
            report.proved += decision.status == "proved"
        progress(Step("proving", done, len(cells)))
    report.equation = equation


def _tabulate(
    report: FamilyRecurrence, cells: dict[Point, Cell], registry: Registry, seconds: float, progress: Progress
) -> None:
    first = [sorted(set(values))[: _TABLE_VALUES[len(report.family.parameters)]] for values in zip(*cells)]
    points = [point for point in cells if all(value in values for value, values in zip(point, first))]
    for done, point in enumerate(sorted(points, key=sum), 1):  # the quickest come first
        report.orders[point] = None
        with suppress(SeqgridError):
            result = registry.subject_of(cells[point]).cell.sequence.recurrence(seconds)
            if result.status == "proved" and result.recurrence:
                report.orders[point] = result.recurrence.order
        progress(Step("proving", done, len(points)))
    report.orders = dict(sorted(report.orders.items()))
