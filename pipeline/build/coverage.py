"""Which rectangles of the grid are stored, and which are missing: between them, or from an unfinished build."""

import shlex
from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from ...db.records import Box, StoredRun
from ..errors import InputError
from ..families.family import Family
from ..families.grid import Grid
from ..families.known import Families
from ..families.labels import parse_label
from ..families.ranges import Range, Value
from ..oeis.registry import Registry
from .builder import DEFAULT_TERMS, parse_request

_Stretch = tuple[Fraction, Fraction]
_Columns = dict[Fraction | None, dict[Value | None, float]]
"""The cells of one family: by q and then by k, how many terms each has."""
_HOPELESS = float("inf")
"""In place of that count, for a cell that has failed. No build would fill it, so it is no gap."""


class _Strip(NamedTuple):
    """The same values of k in neighbouring columns of one family. A parameter that it lacks is None."""

    family: Family
    ks: Range | None
    qs: _Stretch | None
    terms: int = 0


def status_of(registry: Registry, path: Path, db_option: str | None) -> dict[str, Any]:
    """Return what `status --json` prints. `db_option` is repeated in the commands that fill the gaps."""
    assert registry.tables
    cells, dump, families = registry.tables.cells, registry.dump, registry.families
    sequences, terms = cells.totals()
    stored: defaultdict[Family, _Columns] = defaultdict(dict)
    for cell in cells.within(Box()):
        if family := families.get(cell.family):
            stored[family].setdefault(cell.q, {})[cell.k] = cell.term_count
    rectangles = [_describe(grid, count) for grid, count in _rectangles(_stored_strips(stored))]
    failures = cells.failures()
    for failure in failures:
        failed = parse_label(failure.label, families).cell
        stored[failed.family].setdefault(failed.q, {})[failed.k] = _HOPELESS
    suffix = f" --db {shlex.quote(db_option)}" if db_option else ""
    runs = cells.runs()
    gaps = _gaps(runs, families, stored)
    last_run = {key: value for key, value in runs[-1]._asdict().items() if key != "id"} if runs else None
    dump_facts = None if dump is None else {"date": dump.date, "entries": dump.entries}
    return {
        "database": str(path),
        "bytes": path.stat().st_size,
        "sequences": sequences,
        "terms": terms,
        "stored": rectangles,
        "gaps": [{**_describe(grid, 0), "resume": f"seqgrid {request}{suffix}"} for grid, request in gaps],
        "failures": [failure._asdict() for failure in failures],
        "oeis_dump": dump_facts,
        "oeis_dump_is_partial": dump is not None and dump.is_partial,
        "last_run": last_run,
    }


def _describe(grid: Grid, terms: int) -> dict[str, Any]:
    """Write a rectangle as JSON."""
    window = grid.window(grid.families[0])
    k, q = (None if values is None else str(values) for values in (window.k, window.q))
    by_letter = {letter: str(values) for letter, values in grid.ranges.items()}
    return {"family": ",".join(map(str, grid.families)), "k": k, "q": q, "parameters": by_letter, "terms": terms}


def _gaps(runs: list[StoredRun], families: Families, stored: dict[Family, _Columns]) -> Iterator[tuple[Grid, str]]:
    """Find each missing rectangle, with the request that builds it."""
    unfinished: list[Grid] = []
    stopped = [run.request for run in runs if run.request.startswith("build ") and not run.finished_at]
    for request in dict.fromkeys(stopped):
        try:
            grid, terms = parse_request(request, families)
            grid.require_size()
        except InputError:  # its family has been removed since
            continue
        unfinished.append(grid)
        for rectangle, _ in _rectangles(_unreached_strips(stored, grid, terms)):
            yield rectangle, request
    between = [strip for family, columns in stored.items() for strip in _strips_between(family, columns)]
    unlisted = [strip for strip in between if not any(_covers(grid, strip) for grid in unfinished)]
    for rectangle, _ in _rectangles(unlisted):
        yield rectangle, f"build {rectangle} --terms {DEFAULT_TERMS}"


def _covers(grid: Grid, strip: _Strip) -> bool:
    """Say whether every cell of the strip is in the grid."""
    ks, qs, _ = grid.window(strip.family)
    has_ks = strip.ks is None or (ks is not None and ks.covers(strip.ks))
    has_qs = strip.qs is None or (qs is not None and qs.covers(Range((strip.qs,))))
    return strip.family in grid.families and has_ks and has_qs


def _rectangles(strips: Iterable[_Strip]) -> list[tuple[Grid, int]]:
    """Join the strips that are alike, first along q and then across families with the same letters."""
    along_q: defaultdict[tuple[Family, Range | None, int], list[_Stretch]] = defaultdict(list)
    for strip in strips:
        stretches = along_q[strip.family, strip.ks, strip.terms]  # it stays empty for a family without q
        if strip.qs:
            stretches.append(strip.qs)
    across: defaultdict[tuple[tuple[str, ...], Range | None, Range | None, int], list[Family]] = defaultdict(list)
    for (family, ks, terms), stretches in along_q.items():
        qs = Range.of(stretches) if stretches else None
        across[family.parameters, ks, qs, terms].append(family)
    return [(Grid.over(families, ks, qs), terms) for (_, ks, qs, terms), families in across.items()]


def _strip(family: Family, ks: Iterable[Value | None], q: Fraction | None, terms: int = 0) -> _Strip:
    """Make the strip of these ascending values of k in one column."""
    return _Strip(family, _range(ks), _point(q), terms)


def _stored_strips(stored: dict[Family, _Columns]) -> Iterator[_Strip]:
    """Give each column one strip for each number of terms that its cells have."""
    for family, columns in stored.items():
        for q in sorted(columns, key=lambda q: q or 0):
            column = columns[q]
            for terms in sorted(set(column.values())):
                yield _strip(family, (k for k in column if column[k] == terms), q, int(terms))


def _unreached_strips(stored: dict[Family, _Columns], grid: Grid, terms: int) -> Iterator[_Strip]:
    """Find the cells of a build that are absent, or have fewer terms than it asked for."""
    for family, q, ks in grid.columns():
        column = stored.get(family, {}).get(q, {})
        if short := [k for k in ks if column.get(k, 0) < terms]:
            yield _strip(family, short, q)


def _strips_between(family: Family, columns: _Columns) -> Iterator[_Strip]:
    """Find what is absent from the box around the family's cells with whole k and q."""
    whole = {q: column for q, column in columns.items() if q is None or q.denominator == 1}
    # A failed cell fills its place in the box, but does not widen it.
    corners = [(k, q) for q, column in whole.items() for k, terms in column.items() if terms != _HOPELESS]
    span = _span(k for k, _ in corners)
    if span is None and "k" in family.letters:
        return
    stored_qs = [q for _, q in corners if q is not None]
    if "q" in family.letters:
        if not stored_qs:
            return
        least, greatest = min(stored_qs), max(stored_qs)
        whole = {q: column for q, column in whole.items() if q is not None and least <= q <= greatest}
    if span:
        for q, column in sorted(whole.items(), key=lambda item: item[0] or 0):
            if absent := _absent(span, column):
                yield _Strip(family, absent, _point(q))
    every_k = None if span is None else Range((span,))
    for before, after in pairwise(sorted(q for q in whole if q is not None)):
        if after > before + 1:
            yield _Strip(family, every_k, (before + 1, after - 1))


def _point(q: Fraction | None) -> _Stretch | None:
    """Return the stretch that holds just this q."""
    return None if q is None else (q, q)


def _span(ks: Iterable[Value | None]) -> _Stretch | None:
    """Return the stretch from the least whole k to the greatest."""
    whole = [k for k in ks if isinstance(k, int)]
    return (Fraction(min(whole)), Fraction(max(whole))) if whole else None


def _absent(span: _Stretch, ks: Iterable[Value | None]) -> Range | None:
    """Find the whole numbers of the span that are not among the ks, without going through the span."""
    first, last = map(int, span)
    fences = [first - 1, *sorted(k for k in ks if isinstance(k, int) and first <= k <= last), last + 1]
    holes = [(Fraction(before + 1), Fraction(after - 1)) for before, after in pairwise(fences) if after > before + 1]
    return Range(tuple(holes)) if holes else None


def _range(ascending: Iterable[Value | None]) -> Range | None:
    """Join the values into a range, without making a fraction of every value."""
    stretches: list[list[Value]] = []
    for k in ascending:
        if k is None:
            return None
        if stretches and stretches[-1][1] == k - 1:
            stretches[-1][1] = k
        else:
            stretches.append([k, k])
    return Range.of((Fraction(first), Fraction(last)) for first, last in stretches)
