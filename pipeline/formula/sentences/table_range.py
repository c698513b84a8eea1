"""The range of a table, from what its sentence says outright and from where its cases lie."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from flint import fmpq

from ... import limits
from ..algebra import ZERO, number, plus, shifted, whole_number
from ..budget import Budget
from ..evaluate import evaluate
from ..simplify import simplified
from ..table_definition import COLUMN, ROW, Shape, TableCase, Way
from ..tree import Call, Formula, free_names

_FAR_ROW = 60  # the ends of rows are compared here, where they no longer cross
_LATEST_FIRST_ROW = 100


class UnclearRange(Exception):
    """Its message is the cause."""


@dataclass
class Limits:
    """What some comparisons say of the edges of a table."""

    first_rows: list[int] = field(default_factory=list[int])
    first_columns: list[int] = field(default_factory=list[int])
    last_columns: list[Formula] = field(default_factory=list[Formula])
    others: list[Formula] = field(default_factory=list[Formula])

    @staticmethod
    def of(comparisons: Iterable[Formula]) -> "Limits":
        found = Limits()
        for comparison in comparisons:
            if not (isinstance(comparison, Call) and comparison.name in ("<", "<=", ">", ">=")):
                found.others.append(comparison)
                continue
            relation, (low, high) = comparison.name, comparison.arguments
            if relation in (">", ">="):
                low, high = high, low
            gap, least = int(relation in ("<", ">")), whole_number(low)
            if least is not None and high in (ROW, COLUMN):
                (found.first_rows if high == ROW else found.first_columns).append(least + gap)
            elif low == COLUMN and free_names(high) == {"n"} and (not gap or _is_whole(high)):
                found.last_columns.append(simplified(plus(high, -gap)))
            else:
                found.others.append(comparison)
        return found


def _far_value(formula: Formula, n: int = _FAR_ROW) -> fmpq:
    return evaluate(formula, {"n": fmpq(n)}, budget=Budget(limits.TERM_STEPS // 100))


def _is_whole(formula: Formula) -> bool:
    return all(_far_value(formula, n).q == 1 for n in (_FAR_ROW, _FAR_ROW + 1))


def shape_of(way: Way, stated: Limits, extents: Sequence[tuple[TableCase, Limits]], offset: int | None) -> Shape:
    """The shape that the sentence gives, whose first row must be the offset if there is one."""
    shape = _shape(way, stated, extents, offset)
    if offset not in (None, shape.first_row):
        raise UnclearRange(f"its first row is n = {shape.first_row}, and the offset is {offset}. Give only one.")
    return shape


def _shape(way: Way, stated: Limits, extents: Sequence[tuple[TableCase, Limits]], offset: int | None) -> Shape:
    """What is not `stated` is the least that holds every case, given the limits of each. After that come defaults."""
    if (
        stated.others
        or max(map(len, (set(stated.first_rows), set(stated.first_columns), set(stated.last_columns)))) > 1
    ):
        raise UnclearRange("the range is unclear. Write it like n >= 0, 0 <= k <= n.")
    rows, columns, ends = list[int](), list[int](), list[Formula]()
    for case, extent in extents:
        row, column = whole_number(case.row), whole_number(case.column)
        rows += extent.first_rows if row is None else [row]
        columns += extent.first_columns if column is None else [column]
        ends += extent.last_columns
    for case, extent in extents if ends else ():  # a boundary such as T(n,n), or another case, may lie beyond them
        if case.formula != ZERO and free_names(case.column) == {"n"}:
            ends.append(case.column)
        elif case.formula != ZERO and case.is_general and not extent.last_columns:
            ends.append(ROW)
    first_column = min(stated.first_columns or [column for column in columns if column >= 0], default=None)
    last_column = max(stated.last_columns or ends, key=_far_value, default=None)
    first_row = stated.first_rows[0] if stated.first_rows else offset
    if first_row is None:
        has_fixed_row = any(case.row != ROW for case, _ in extents)
        known = [row for row in rows if row >= 0] if has_fixed_row or len(rows) == len(extents) else []
        first_row = min(known, default=0 if last_column else first_column or 0)
    if first_column is None:
        first_column = first_row
    if max(abs(first_row), abs(first_column)) > limits.INDEX:
        raise UnclearRange(f"the range starts past the limit of {limits.INDEX:,}.")
    if way is not Way.ROWS:
        if stated.last_columns:
            raise UnclearRange("the rows of a square array have no end. Write its range like n >= 0, k >= 0.")
        return Shape(way, first_row, first_column, None)
    if last_column is None and first_column != first_row:
        cause = f"its rows start at n = {first_row} and its columns at k = {first_column}, so say where a row ends"
        raise UnclearRange(f"{cause}, as in {first_column} <= k <= n.")
    last_column = last_column or ROW
    if _far_value(last_column, first_row + _LATEST_FIRST_ROW) < first_column:
        raise UnclearRange("its rows are empty. Write the range like 0 <= k <= n.")
    while _far_value(last_column, first_row) < first_column:
        first_row += 1
    regular = shifted("n", first_column - first_row)
    return Shape(way, first_row, first_column, regular if simplified(regular) == last_column else last_column)


def within_boundaries(shape: Shape, cases: Sequence[TableCase]) -> Shape:
    """What is left of a regular triangle for its general cases, once the others have given its sides and its tip."""
    if not (shape.last_column and shape.is_regular):
        return shape
    given = {(case.row, case.column) for case in cases if not case.tests}
    left, right = (ROW, number(shape.first_column)) in given, (ROW, shape.last_column) in given
    tip = (number(shape.first_row), number(shape.first_column)) in given
    return Shape(
        shape.way, shape.first_row + max(left + right, tip), shape.first_column + left, plus(shape.last_column, -right)
    )


def is_implied(comparison: Formula, shape: Shape) -> bool:
    """Whether it only repeats an edge of the table."""
    edge = Limits.of([comparison])
    return (
        any(row <= shape.first_row for row in edge.first_rows)
        or any(column <= shape.first_column for column in edge.first_columns)
        or (shape.last_column is not None and simplified(shape.last_column) in edge.last_columns)
    )
