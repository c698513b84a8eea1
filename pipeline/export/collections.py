"""Many cells in one file: JSON Lines, the two dump formats of the OEIS, and a file for PARI/GP."""

import json
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ...db.records import CellPiece, Failure, StoredGF
from ..build.pieces import computing
from ..build.plan import Wanted, plan
from ..families.cell import Cell
from ..families.labels import json_values
from ..families.stored import from_stored_gf, gf_json, stored_gf
from ..oeis.entries.texts import text_of
from ..oeis.formats.dumps import OUR_HEADER
from ..oeis.registry import Registry
from ..progress import Progress, Step
from .single import integer_subjects

COLLECTIONS = {"jsonl": "sequences.jsonl", "stripped": "stripped", "names": "names", "gp": "sequences.gp"}

_GP_HEADER = """\\\\ Written by seqgrid. After read("sequences.gp"), mapget(seqgrid, "a:5,6") is [g.f., terms].
\\\\ The g.f. is [] where no rational one is proved.
seqgrid = Map();
"""


class _Whole(NamedTuple):
    cell: Cell
    gf: StoredGF | None
    runs: list[str]
    """Each holds terms that are joined by commas."""

    @property
    def terms(self) -> list[str]:
        return [term for run in self.runs for term in run.split(",")]


class Collection:
    """`lengths` gives each cell, ordered by column, with its number of terms. One cell is held at a time."""

    def __init__(self, lengths: dict[Cell, int], registry: Registry, jobs: int, progress: Progress) -> None:
        self._lengths, self._registry, self._jobs, self._progress = lengths, registry, jobs, progress
        self.failures: list[str] = []
        """Once the text is read, why each cell that was left out has no value."""

    def text(self, kind: str) -> Iterator[str]:
        return {"jsonl": self._json_lines, "stripped": self._stripped, "names": self._names, "gp": self._gp}[kind]()

    def _pieces(self) -> Iterator[CellPiece | Failure]:
        lengths = self._lengths
        columns = groupby(lengths, key=lambda cell: (cell.family, cell.q))
        tasks = plan((family, q, [Wanted(c.k, 0, lengths[c]) for c in cells]) for (family, q), cells in columns)
        with computing(tasks, self._jobs) as outcomes:
            for _, pieces in outcomes:
                yield from pieces

    def _cells(self) -> Iterator[_Whole]:
        by_cell = groupby(self._pieces(), key=lambda piece: piece.label)
        for done, ((_, outcomes), cell) in enumerate(zip(by_cell, self._lengths), 1):
            pieces: list[CellPiece] = []
            for outcome in outcomes:
                if isinstance(outcome, Failure):
                    self.failures.append(outcome.reason)
                    break
                pieces.append(outcome)
            else:
                yield _Whole(cell, pieces[0].gf or self._stored_gf(cell), [run for x in pieces for run in x.runs])
            self._progress(Step("exporting", done, len(self._lengths)))

    def _stored_gf(self, cell: Cell) -> StoredGF | None:
        """The g.f. that is evident, or that of a stored proof, which is checked again."""
        gf = self._registry.subject_of(cell).cell.sequence.known_gf
        return gf and stored_gf(gf)

    def _json_lines(self) -> Iterator[str]:
        for whole in self._cells():
            cell = whole.cell
            fields = {
                "label": str(cell),
                "family": cell.family.name,
                **json_values(cell),
                "anumber": self._registry.subject_of(cell).anumber,
                **gf_json(whole.gf and from_stored_gf(whole.gf)),
                "terms": whole.terms,
                "offset": cell.offset,
            }
            yield json.dumps(fields) + "\n"

    def _gp(self) -> Iterator[str]:
        yield _GP_HEADER
        for cell, gf, runs in self._cells():
            fraction = "[]"
            if gf:
                fraction = f"Polrev([{gf.numerator}])/Polrev([{gf.denominator_base}])^{gf.denominator_power}"
            yield f'mapput(seqgrid, "{cell}", [{fraction}, [{",".join(runs)}]]);\n'

    def _stripped(self) -> Iterator[str]:
        yield OUR_HEADER
        for whole in self._cells():
            if not whole.cell.has_fractions and any("/" in run for run in whole.runs):
                self.failures.append(f"A late term of {whole.cell} is a fraction, and this format takes only integers.")
                continue
            for subject in integer_subjects(self._registry.subject_of(whole.cell), self._registry):
                terms = map(subject.label.from_cell_term, whole.terms)
                yield f"{subject.anumber or subject.label} ,{','.join(terms)},\n"

    def _names(self) -> Iterator[str]:
        yield OUR_HEADER
        for done, cell in enumerate(self._lengths, 1):
            for subject in integer_subjects(self._registry.subject_of(cell), self._registry):
                yield f"{subject.anumber or subject.label} {text_of(subject).name()}\n"
            self._progress(Step("exporting", done, len(self._lengths)))
