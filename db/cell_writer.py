"""Changes to cells, and to the records of the runs that make them."""

from collections.abc import Sequence
from datetime import UTC, datetime
from fractions import Fraction
from typing import Any

from . import compiled
from .errors import DatabaseError
from .queries import Queries
from .records import RUN_LENGTH, CellPiece, CellRow, Failure, StoredGF, StoredRecurrence, into_runs


class CellWriter(Queries):
    """Terms are only ever added to a cell. It is removed as a whole."""

    def start_run(self, version: str, request: str, started_at: str | None = None) -> int:
        """Record a run that starts now or at the given time, and return its id."""
        row = None, version, request, started_at or _now(), None
        run_id = self._connection.execute(compiled.ADD_RUN, row).lastrowid
        assert run_id
        return run_id

    def finish_run(self, run_id: int, finished_at: str | None = None) -> None:
        """Record that the run has ended, now or at the given time, unless that is known already."""
        self._run(compiled.FINISH_RUN, id=run_id, finished_at=finished_at or _now())

    def rows(self, labels: Sequence[str]) -> dict[str, CellRow]:
        """Return the row of each of these cells that is stored."""
        rows = map(CellRow._make, self._run(compiled.CELL_ROWS_BY_LABEL, labels=list(labels)))
        return {row.label: row for row in rows}

    def add(self, pieces: Sequence[CellPiece], run_id: int) -> None:
        """Store pieces of distinct cells. Whatever another build has stored meanwhile is left as it is."""
        stored = self.rows([piece.label for piece in pieces])
        last_id = self._last_id()
        cells: list[tuple[Any, ...]] = []
        gfs: list[tuple[Any, ...]] = []
        runs: list[tuple[Any, ...]] = []
        for piece in pieces:
            if row := stored.get(piece.label):
                cell_id, piece = row.id, _continuing(piece, row.term_count)
                self._lengthen(cell_id, row.fingerprint + piece.fingerprint)
            elif not piece.start:
                cell_id = last_id = last_id + 1
                cells.append((cell_id, *_place(piece), len(piece.fingerprint), False, run_id, piece.fingerprint))
                if piece.gf:
                    gfs.append(piece.gf.row(cell_id))
            else:
                raise DatabaseError(f"{piece.label} was removed during the build. Repeat the command.")
            first_index = piece.offset + piece.start
            runs += ((cell_id, first_index + i * RUN_LENGTH, run_id, run) for i, run in enumerate(piece.runs))
        self._insert(compiled.ADD_CELL, cells)
        self._insert(compiled.ADD_GF, gfs)
        self._insert(compiled.PUT_TERMS if stored else compiled.ADD_TERMS, runs)

    def put_recurrence(self, label: str, recurrence: StoredRecurrence, gf: StoredGF | None) -> None:
        """Store what a search has found. If the cell has been removed meanwhile, nothing is stored."""
        for row in self.rows([label]).values():
            self._insert(compiled.PUT_RECURRENCE, [(row.id, *recurrence)])
            if gf:
                self._insert(compiled.PUT_GF, [gf.row(row.id)])

    def remove(self, labels: Sequence[str]) -> None:
        """Remove these cells with their terms, g.f.s and recurrences."""
        self._run(compiled.REMOVE_CELLS, labels=list(labels))

    def remove_orphans(self) -> None:
        """Remove the rows whose cell another program has deleted."""
        for statement in (compiled.REMOVE_ORPHAN_GFS, compiled.REMOVE_ORPHAN_RECURRENCES, compiled.REMOVE_ORPHAN_TERMS):
            self._run(statement)

    def record_failures(self, failures: Sequence[Failure]) -> None:
        """Record why these cells were left out."""
        self._insert(compiled.PUT_FAILURE, failures)

    def forget_failures(self, labels: Sequence[str]) -> None:
        """Remove any record that these cells were left out."""
        self._run(compiled.REMOVE_FAILURES, labels=list(labels))

    def _last_id(self) -> int:
        """Return the highest id of a cell. Orphans past it are removed, or a new cell would adopt them."""
        last_id = self._value(compiled.LAST_CELL_ID)
        self._run(compiled.FREE_GF_IDS, last_id=last_id)
        self._run(compiled.FREE_TERMS_IDS, last_id=last_id)
        return last_id

    def _lengthen(self, cell_id: int, fingerprint: bytes) -> None:
        self._run(compiled.LENGTHEN_CELL, id=cell_id, term_count=len(fingerprint), fingerprint=fingerprint)


def _place(piece: CellPiece) -> tuple[Any, ...]:
    """Return the columns from `label` to `cell_offset`."""
    k = str(piece.k) if isinstance(piece.k, Fraction) else piece.k
    q = (None, None) if piece.q is None else (piece.q.numerator, piece.q.denominator)
    return piece.label, piece.family, k, *q, piece.offset


def _continuing(piece: CellPiece, stored: int) -> CellPiece:
    """Return the part of the piece that follows the stored terms."""
    overlap = stored - piece.start
    if overlap < 0:
        raise DatabaseError(f"{piece.label} was shortened during the build. Repeat the command.")
    if not overlap:
        return piece
    terms = ",".join(piece.runs).split(",")[overlap:]
    return piece._replace(start=stored, runs=into_runs(terms), fingerprint=piece.fingerprint[overlap:])


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
