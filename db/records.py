"""Plain records that go into and come out of the database."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import cycle, islice
from typing import Any, Literal, NamedTuple
from zlib import crc32

RUN_LENGTH = 100
MARKED_DIGITS = 12  # of a term, for its byte in a fingerprint
OEIS_ENTRIES = 400_000
"""About how many entries the whole OEIS has."""

# The bytes of a fingerprint: ASCII that GLOB takes literally, since GLOB scans faster than instr().
_MARKS = bytes(islice(cycle(mark for mark in range(1, 128) if mark not in b"*?["), 256))
_fraction = lru_cache(maxsize=4096)(Fraction)


class StoredRun(NamedTuple):
    """A build, a repair or a merge. One that was stopped, or is still running, has not finished."""

    id: int
    version: str
    request: str
    started_at: str
    finished_at: str | None


class StoredFamily(NamedTuple):
    """A family that a user has defined."""

    name: str
    definition: str
    offset: int
    citation: str
    comment: str
    second_formulas: tuple[str, ...] = ()


class StoredCell(NamedTuple):
    """The place and the length of a cell. A parameter that the family does not use is None."""

    label: str
    family: str
    k: int | Fraction | None
    q: Fraction | None
    term_count: int
    matched: bool
    offset: int

    @staticmethod
    def from_row(row: Sequence[Any]) -> "StoredCell":
        """Read the first eight columns of a query on cells."""
        label, family, k, q_numerator, q_denominator, term_count, matched, offset = row[:8]
        k = _fraction(k) if isinstance(k, str) else k
        q = None if q_numerator is None else _fraction(q_numerator, q_denominator)
        return StoredCell(label, family, k, q, term_count, bool(matched), offset)


class CellRow(NamedTuple):
    """A row of `sequences`, column for column."""

    id: int
    label: str
    family: str
    k: int | str | None
    q_numerator: int | None
    q_denominator: int | None
    cell_offset: int
    term_count: int
    matched: bool
    run_id: int
    fingerprint: bytes


class StoredRecurrence(NamedTuple):
    """The outcome of a search for a recurrence. The coefficients and the evidence are JSON."""

    status: Literal["proved", "guessed", "none"]
    coefficients: str | None
    start: int | None
    spare_terms: int
    reason: str
    evidence: str | None
    timed_out_after: float | None


class Failure(NamedTuple):
    """A cell that a build had to leave out. `n` is where it has no value, if that was the cause."""

    label: str
    family: str
    n: int | None
    reason: str


class Box(NamedTuple):
    """Bounds for a query on cells, inclusive. None is no bound."""

    families: tuple[str, ...] | None = None
    k: tuple[Fraction, Fraction] | None = None
    q: tuple[Fraction, Fraction] | None = None


class StoredGF(NamedTuple):
    """numerator(x) / denominator_base(x)^denominator_power; coefficients ascend, joined by commas."""

    numerator: str
    denominator_base: str
    denominator_power: int

    @staticmethod
    def of(numerator: Iterable[object], base: Iterable[object], power: int) -> "StoredGF":
        """Make one from ascending coefficients."""
        return StoredGF(",".join(map(str, numerator)) or "0", ",".join(map(str, base)), power)

    def row(self, cell_id: int) -> tuple[int, str, int, str]:
        """Return the row of `generating_functions` that gives this g.f. to a cell."""
        return cell_id, self.denominator_base, self.denominator_power, self.numerator


class CellPiece(NamedTuple):
    """Consecutive terms of a cell from position `start`, ready to be stored. The first piece brings any g.f.

    The term at position 0 has the index `offset`.
    """

    label: str
    family: str
    k: int | Fraction | None
    q: Fraction | None
    offset: int
    gf: StoredGF | None
    start: int
    runs: list[str]
    fingerprint: bytes
    is_last: bool


class CellData(NamedTuple):
    """All that is stored of a cell, as it is stored, right or wrong."""

    cell: StoredCell
    gf: StoredGF | None
    runs: list[tuple[int, str]]
    fingerprint: bytes

    @property
    def terms(self) -> list[str]:
        """The terms of all the runs, in order."""
        return [term for _, run in self.runs for term in run.split(",")]


class LinkRow(NamedTuple):
    """A row of `cross_references` without its dispute. models.py explains the fields."""

    label: str
    anumber: str
    source: str
    entry_offset: int | None
    lead: str
    skip: int
    factor: str
    alternating: bool
    reading: str
    compared: int
    rank: int
    is_proved: bool = False


class Listing(NamedTuple):
    """The terms of an OEIS entry as one source lists them: 'dump', 'entry' or 'bfile'."""

    anumber: str
    source: str
    first_index: int | None
    key: int | None
    terms: str


class Dump(NamedTuple):
    """An imported 'stripped' or 'names' file, or an 'oeisdata' checkout."""

    kind: str
    date: str | None
    entries: int
    etag: str | None = None
    last_modified: str | None = None

    @property
    def is_partial(self) -> bool:
        """Whether it is too small to be the whole OEIS, even as it was some years ago."""
        return self.entries < OEIS_ENTRIES * 3 // 4


def into_runs(terms: list[str]) -> list[str]:
    """Join the terms into the texts that are stored, one for each row."""
    return [",".join(terms[i : i + RUN_LENGTH]) for i in range(0, len(terms), RUN_LENGTH)]


def fingerprint(terms: Iterable[str], checksums: bytes | None = None) -> bytes:
    """Return the search index: one byte a term, from its leading digits. A run's bytes are a part of the cell's.

    Stored databases depend on this function: changing it takes a migration. A caller may bring the checksums.
    """
    if checksums is None:
        checksums = bytes([crc32(term.lstrip("-")[:MARKED_DIGITS].encode()) & 255 for term in terms])
    return checksums.translate(_MARKS)
