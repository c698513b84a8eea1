"""The sequence of a cell that is a triangle or a square array: the table, flattened."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import chain, count, islice, takewhile

from .. import limits
from ..errors import SeqgridError
from ..formula.budget import Budget
from ..formula.table_definition import TableDefinition, Way
from ..formula.table_terms import TableTerms
from ..maths.cfinite import CFinite
from ..maths.recurrence import LinearRecurrence
from ..proof import Result
from .defined import DefinedSequence
from .table import Table

_KEPT_LINES = 16  # a corner is made of these, and all the readings of a match begin with them
_WIDEST_ROW = 32  # the rows of an irregular triangle may grow far too fast to be drawn
_KEPT_STEPS = 2_000_000
_EASY_LINES = 30


class DefinedTable(DefinedSequence, Table):
    """No recurrence is sought for the flattened terms. Those of its columns and sums are found in derived.py."""

    def __init__(self, definition: TableDefinition, label: str) -> None:
        super().__init__(definition, label)
        self.table, self.definition = self, definition
        self.is_triangle = definition.shape.is_triangle
        self.is_ascending = definition.shape.way is Way.ASCENDING
        self.is_regular = definition.shape.is_regular

    def decimal_terms(self, start: int, until: int | None, budget: Budget | None) -> Iterator[str]:
        with self._named_errors():
            yield from map(str, TableTerms(self.definition, budget or Budget(steps=None)).starting_at(start))

    def lengths(self) -> Iterator[int]:
        return map(self.definition.shape.length, count())

    def lines(self, skip_rows: int = 0, skip_columns: int = 0, budget: Budget | None = None) -> Iterator[list[str]]:
        kept = self._first_lines
        lines = chain(kept, self._lines_from(len(kept), budget or Budget(limits.BFILE_STEPS)))
        if self.is_triangle:
            return (line[skip_columns:] for line in islice(lines, skip_rows, None))
        front, back = (skip_columns, skip_rows) if self.is_ascending else (skip_rows, skip_columns)
        return (line[front : len(line) - back] for line in islice(lines, front + back, None))

    def corner(self, size: int) -> list[list[str]]:
        lines = self._first_lines
        if self.is_triangle:
            return list(takewhile(lambda row: len(row) <= _WIDEST_ROW, lines[:size]))
        span = range(min(size, (len(lines) + 1) // 2))
        return [[lines[n + k][k if self.is_ascending else n] for k in span] for n in span]

    def _lines_from(self, first: int, budget: Budget) -> Iterator[list[str]]:
        with self._named_errors():
            terms = TableTerms(self.definition, budget)
            for line in count(first):
                yield list(map(str, terms.line(line)))

    @cached_property
    def _first_lines(self) -> list[list[str]]:
        lines: list[list[str]] = []
        with suppress(SeqgridError):
            lines.extend(islice(self._lines_from(0, Budget(_KEPT_STEPS)), _KEPT_LINES))
        return lines

    def recurrence(self, seconds: float) -> Result:
        advice = f"Ask for that of {self._label}:rowsums or {self._label}:diagonal."
        return Result(None, "none", reason=f"A flattened table has no recurrence in n. {advice}")

    def _seek_stepping(self, seconds: float) -> LinearRecurrence | None:
        return None

    @property
    def evident_gf(self) -> CFinite | None:
        return None

    @property
    def has_fractions(self) -> bool:
        return False

    def is_easy(self, seconds: float) -> bool:
        """Whether its first lines come at once."""
        try:
            return bool(list(islice(self._lines_from(0, Budget(_KEPT_STEPS)), _EASY_LINES)))
        except SeqgridError:
            return False
