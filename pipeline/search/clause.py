"""What one alternative of a query asks of a hit, and the conditions that its prefixes set."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from .. import limits
from ..errors import InputError, excerpt
from ..families.cell import Cell
from ..families.defined import GLANCE_SECONDS
from ..families.grid import Grid, ranges_by_letter
from ..families.known import Families
from ..families.labels import shape_keywords
from ..families.ranges import Range
from ..oeis.formats.internal import KEYWORDS
from .layouts import exact
from .pattern import Pattern
from .words import phrase_of

Test = Callable[[Cell], bool]


@dataclass
class Clause:
    """Conditions that a cell must all meet."""

    patterns: list[Pattern] = field(default_factory=list[Pattern])
    excluded_patterns: list[Pattern] = field(default_factory=list[Pattern])
    names: list[str] = field(default_factory=list[str])
    """A hit must be one of these labels and A-numbers."""
    excluded_names: list[str] = field(default_factory=list[str])
    tests: list[Test] = field(default_factory=list[Test])
    bounds: Grid = field(default_factory=Grid)
    """Every hit lies within this selection."""
    phrases: list[str] = field(default_factory=list[str])
    """The name of one of a hit's entries must hold all of these."""
    excluded_phrases: list[str] = field(default_factory=list[str])

    def __and__(self, other: "Clause") -> "Clause":
        mine, theirs = self.bounds, other.bounds
        return Clause(
            self.patterns + other.patterns,
            self.excluded_patterns + other.excluded_patterns,
            self.names + other.names,
            self.excluded_names + other.excluded_names,
            self.tests + other.tests,
            Grid(theirs.named or mine.named, mine.ranges | theirs.ranges),
            self.phrases + other.phrases,
            self.excluded_phrases + other.excluded_phrases,
        )

    def __invert__(self) -> "Clause":
        """Give what a minus makes of one part of a query, which sets a single condition."""
        return Clause(
            excluded_patterns=self.patterns,
            excluded_names=self.names,
            excluded_phrases=self.phrases,
            tests=[lambda cell, test=test: not test(cell) for test in self.tests],
        )


def filter_condition(word: str, value: str, known: Families) -> Clause:
    """Give the condition that a prefix such as k: sets."""
    if word == "id":
        raise InputError("After id: comes an A-number or a label.")
    if word == "name":
        phrase = phrase_of(value)
        if not phrase:
            raise InputError('After name: comes a word, or several in quotes, such as name:"triangular numbers".')
        return Clause(phrases=[phrase])
    if word == "family":
        return _within(Grid.parse(value, {}, known))
    if word == "with":
        return _within(Grid.parse(None, ranges_by_letter([value]), known))
    if len(word) == 1:
        return _within(Grid.parse(None, {word: value}, known))
    make_test = {"keyword": _keyword_test, "order": _order_test, "signature": _signature_test}[word]
    return Clause(tests=[make_test(value)])


def _within(grid: Grid) -> Clause:
    return Clause(tests=[grid.holds], bounds=grid)


def _keyword_test(value: str) -> Test:
    wanted = set(re.split(r"[,\s]+", value.lower()))
    if unknown := wanted - KEYWORDS:
        raise InputError(f"{excerpt(min(unknown))} is no keyword. Cells have nonn or sign, easy and frac.")
    return lambda cell: all(_has_keyword(cell, keyword) for keyword in wanted)


def _has_keyword(cell: Cell, keyword: str) -> bool:
    if keyword in ("sign", "nonn"):
        return cell.sequence.is_signed == (keyword == "sign")
    return cell.is_easy(GLANCE_SECONDS) if keyword == "easy" else keyword in shape_keywords(cell)


def _order_test(value: str) -> Test:
    orders = Range.parse(value, "the order")

    def has_order(cell: Cell) -> bool:
        order = cell.sequence.known_order
        return order is not None and order in orders

    return has_order


def _signature_test(value: str) -> Test:
    signature = tuple(exact(c) for c in re.split(r"[,\s]+", value.strip("()[]{} ")))
    limits.require("The length of a signature", len(signature), limits.K + 1)
    return lambda cell: cell.sequence.has_signature(signature)
