"""Near misses: a run that is a multiple of a cell, or its first differences or partial sums, or the reverse."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import accumulate, pairwise

from flint import fmpq

SIZE_WINDOW = 12
"""Unless it takes any size, a scan looks at terms whose length is this near to that of the run's first term."""

UP_TO_SIGNS = ", up to signs"
OTHER_SIGNS = ", once signs in the cell are changed"
_DIFFERENCES = "the first differences of the cell"


def rewritten(run: Sequence[fmpq]) -> Iterator[tuple[str, list[fmpq], bool]]:
    """Yield what the run may be to a cell, the terms that the cell must then hold, and whether they are its first.

    >>> next(rewritten([fmpq(t) for t in (3, 18, 81, 324)]))
    ('3 times the cell', [1, 6, 27, 108], False)
    """
    for factor in dict.fromkeys((run[0], reduce(fmpq.gcd, run))):
        if factor not in (0, 1):
            yield _multiple(factor), [term / factor for term in run], False
    steps = [after - before for before, after in pairwise(run)]
    yield "the partial sums of the cell", [run[0], *steps], True
    yield _DIFFERENCES, list(accumulate(run)), True
    yield "the partial sums of the cell, up to a constant", steps, False
    # Only a shortcut, for the many cells that begin with 1. A scan finds the others.
    yield _DIFFERENCES, list(accumulate(run, initial=fmpq(1))), False


def scan(run: Sequence[fmpq], terms: Sequence[str], signed: bool, any_size: bool) -> tuple[str, int] | None:
    """Find the run as a multiple of these terms or as their first differences, and give the relation and position."""
    sizes, length = [abs(term) for term in run], len(str(run[0]))
    for start in range(len(terms) - len(run) + 1):
        is_in_window = any_size or abs(len(terms[start]) - length) <= SIZE_WINDOW
        if not is_in_window or not terms[start + len(run) - 1]:
            continue
        first, second = fmpq(terms[start]), fmpq(terms[start + 1])
        derived: dict[str, list[fmpq]] = {}
        if first and run[0] and abs(second) * sizes[0] == abs(first) * sizes[1]:
            factor = run[0] / first
            derived[_multiple(factor)] = [factor * fmpq(term) for term in terms[start : start + len(run)]]
        if abs(second - first) == sizes[0]:
            window = [fmpq(term) for term in terms[start : start + len(run) + 1] if term]
            derived[_DIFFERENCES] = [after - before for before, after in pairwise(window)]
        for relation, values in derived.items():
            if values == list(run):
                return relation, start
            if not signed and [abs(value) for value in values] == sizes:
                return relation + UP_TO_SIGNS, start
    return None


def _multiple(factor: fmpq) -> str:
    return f"{factor} times the cell"
