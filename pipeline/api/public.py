"""The names that `seqgrid.pipeline` offers. They are frozen once released."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice
from numbers import Rational
from pathlib import Path
from typing import Any, Self

from flint import fmpq

from .. import limits
from ..build.builder import DEFAULT_TERMS, BuildSummary
from ..errors import InputError, SeqgridError
from ..export.grid import export_grid
from ..export.single import BFileExport, entries_of, entry_text
from ..families.defined import SEARCH_SECONDS
from ..families.grid import FamilyNames
from ..families.known import BUILT_IN
from ..families.labels import as_anumber, is_definition
from ..families.ranges import RangeLike, exact_text, tidy
from ..maths.exact import rational
from ..oeis.entries.author import author_name
from ..oeis.registry import Registry
from ..oeis.subject import Subject
from ..progress import silent
from ..search.engine import Hit, search
from ..search.query import parse_query
from ..views.card import link_json
from . import families, recurrences, review
from .access import OpenDatabase, PathLike, families_in, reading
from .grids import build, grid_to_build, selection
from .sequence import Asymptotic, Recurrence, Sequence

__all__ = [
    "Asymptotic",
    "BuildSummary",
    "Database",
    "Hit",
    "Recurrence",
    "Sequence",
    "add_family",
    "add_formula",
    "build_grid",
    "check_entry",
    "guess",
    "open_database",
    "prove_grid",
    "remove_formula",
    "sequence",
]


def sequence(
    family: str,
    k: int | Fraction | str | None = None,
    q: int | Fraction | str | None = None,
    *,
    offset: int | None = None,
    db: PathLike | None = None,
    **letters: int | Fraction | str,
) -> Sequence:
    """One sequence, computed on the spot: a family with its values, a label, an A-number, or a definition.

    The values stand in the order of a label, or are named by their letters, as in `sequence("f", m=2, r=1)`.
    The database is only read for a family that a user has defined, or an A-number that was assigned.

    >>> sequence("b", 1, "1/2")[:3]
    [1, Fraction(-7, 8), Fraction(5, 8)]
    >>> sequence("a(n) = Sum_{k=0..n} C(n,k)^3")[4]
    346
    """
    values = {letter: value for letter, value in {"k": k, "q": q, **letters}.items() if value is not None}
    if letters:
        named = families_in(db)[tidy(family)]
        if set(values) != set(named.parameters):
            raise InputError(f"The family {named} has {named.parameters_text}, and not {' and '.join(sorted(values))}.")
    typed = [tidy(exact_text(values[letter])) for letter in sorted(values)]
    text = f"{family}:{','.join(typed)}" if typed else family
    built_in = Registry(None)
    anumber = as_anumber(text)
    needs_no_database = tidy(text).partition(":")[0] in BUILT_IN or bool(anumber and built_in.claimant(anumber))
    if db is None and (needs_no_database or is_definition(text)):
        return Sequence(built_in.subject(text, offset))
    with reading(db) as registry:
        return Sequence(registry.subject(text, offset))


def add_family(
    name: str,
    definition: str,
    *,
    offset: int | None = None,
    citation: str | None = None,
    comment: str | None = None,
    db: PathLike | None = None,
) -> str:
    """Define a family, as `seqgrid family add` does. Returns the definition as it was read."""
    family, _ = families.add_family(db, name, definition, offset, citation, comment)
    return family.text


def add_formula(family: str, formula: str, *, db: PathLike | None = None) -> str:
    """Give a family a second formula, as `seqgrid family also` does. Returns the formula as it was read."""
    text, _ = families.add_formula(db, family, formula, silent)
    return text


def remove_formula(family: str, formula: str, *, db: PathLike | None = None) -> None:
    """Take back a second formula."""
    families.remove_formula(db, family, formula)


def build_grid(
    db: PathLike | None = None,
    *,
    k: RangeLike | None = None,
    q: RangeLike | None = None,
    family: FamilyNames = None,
    terms: int = DEFAULT_TERMS,
    jobs: int | None = None,
    scheduler: str | None = None,
    **letters: RangeLike,
) -> BuildSummary:
    """Store what is missing of a grid, as `seqgrid build` does. Any parameter is named by its letter: `m="1..3"`."""
    grid = grid_to_build(db, family, {"k": k, "q": q, **letters})
    return build(db, grid, operator.index(terms), jobs, scheduler, silent)


def prove_grid(
    db: PathLike | None = None,
    *,
    k: RangeLike | None = None,
    q: RangeLike | None = None,
    family: FamilyNames = None,
    seconds: float = SEARCH_SECONDS,
    jobs: int | None = None,
    scheduler: str | None = None,
    **letters: RangeLike,
) -> dict[str, int]:
    """Find, prove and store the recurrences of stored cells. Returns the counts of `seqgrid prove --json`."""
    _require_seconds(seconds)
    grid = selection(db, family, {"k": k, "q": q, **letters})
    return recurrences.prove(db, grid, seconds, jobs, scheduler, silent)._asdict()


def guess(
    terms: str | Iterable[int | Fraction], *, offset: int | None = None, seconds: float = SEARCH_SECONDS
) -> Recurrence | None:
    """Conjecture a recurrence from numbers, or from text in any form that `search` reads. None if none is found.

    If the terms are too few for linear algebra, lattice reduction is tried for `seconds`.

    >>> print(guess([0, 1, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144, 233, 377, 610]))
    Conjecture: a(n) = a(n-1) + a(n-2) for n >= 2
    """
    _require_seconds(seconds)
    if isinstance(terms, str):
        return Recurrence.of(recurrences.guess_from_text(terms, offset, seconds).result)
    numbers = [_exact(term) for term in islice(terms, limits.QUERY_TERMS + 1)]  # a Sequence has no end
    limits.require("The number of terms", len(numbers), limits.QUERY_TERMS, least=1)
    return Recurrence.of(recurrences.guess_from_terms(numbers, operator.index(offset or 0), seconds).result)


def _require_seconds(seconds: float) -> None:
    if not seconds >= 0:
        raise InputError(f"The seconds must be at least 0, not {seconds}.")


def _exact(term: object) -> fmpq:
    """Python's, NumPy's and SymPy's integers and fractions all have a numerator and a denominator."""
    if not isinstance(term, Rational):
        raise InputError(f"A term must be an integer or a Fraction, and not a {type(term).__name__}.")
    return fmpq(int(term.numerator), int(term.denominator))


def check_entry(
    path: PathLike, *, run_programs: bool = False, prove: bool = False, db: PathLike | None = None
) -> list[dict[str, Any]]:
    """Check a file of entries and the b-files beside it. Returns the findings of `seqgrid oeis check --json`."""
    findings = review.check(db, [Path(path)], run_programs, SEARCH_SECONDS if prove else None)
    return [finding._asdict() | {"level": str(finding.level)} for finding in findings]


def open_database(db: PathLike | None = None) -> Database:
    """Open an existing database for reading."""
    return Database(db)


class Database:
    """A database opened for reading. Each call sees what is stored at that moment."""

    def __init__(self, db: PathLike | None = None) -> None:
        self._reader = OpenDatabase(db, required=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        """Let go of the file. Sequences that came from it go on working."""
        self._reader.close()

    def sequence(self, label: str, *, offset: int | None = None) -> Sequence:
        """Look up a label, an A-number or a definition. What is not stored is computed, and has no `stored_terms`."""
        with self._reader.snapshot() as registry:
            return _with_stored_terms(registry.subject(label, offset), registry)

    def sequences(
        self,
        *,
        family: FamilyNames = None,
        k: RangeLike | None = None,
        q: RangeLike | None = None,
        **letters: RangeLike,
    ) -> Iterator[Sequence]:
        """The stored cells of a selection, in the order of their families and values."""
        with self._reader.snapshot() as registry:
            for cell, _ in registry.stored_cells(registry.grid(family, {"k": k, "q": q, **letters})):
                yield _with_stored_terms(registry.subject_of(cell), registry)

    def search(self, query: str | Iterable[int | Fraction]) -> list[Hit]:
        """Search as `seqgrid search` does, with the best hit first. A run may also be given as numbers."""
        text = query if isinstance(query, str) else ",".join(str(rational(term)) for term in query)
        with self._reader.snapshot() as registry:
            return search(registry, parse_query(text, registry.families), silent)

    def verdict(self, label: str, *, offset: int | None = None) -> dict[str, str]:
        """Whether the OEIS has the sequence: the `kind` of verdict, and a `text` that says what it rests on."""
        with self._reader.snapshot() as registry:
            verdict = registry.verdict(registry.subject(label, offset).label)
        return {"kind": str(verdict.kind), "text": str(verdict)}

    def matches(self, label: str, *, offset: int | None = None) -> list[dict[str, Any]]:
        """The entries that the sequence is, or agrees with, best first, as in `seqgrid oeis matches --json`."""
        with self._reader.snapshot() as registry:
            return [link_json(link, registry) for link in registry.links(registry.subject(label, offset).label)]

    def bfile(self, label: str, *, to: int | None = None) -> str:
        """The text of the b-file, up to that index or as far as the OEIS advises."""
        with self._reader.snapshot() as registry:
            return "".join(BFileExport(registry.subject(label), registry, to))

    def entry(self, label: str, *, author: str | None = None) -> str:
        """Return the entry in internal format. A rational cell gives its two `frac` entries."""
        with self._reader.snapshot() as registry:
            return entry_text(entries_of(registry.subject(label), registry, author_name(author))[0])

    def export(
        self,
        folder: PathLike,
        *,
        what: str | Iterable[str] = "bfile,entry",
        family: FamilyNames = None,
        k: RangeLike | None = None,
        q: RangeLike | None = None,
        author: str | None = None,
        **letters: RangeLike,
    ) -> list[Path]:
        """Write a folder as `seqgrid export grid` does, and return the files that the manifest lists.

        If a cell cannot be computed, the others are written, and then an error says which were left out.
        """
        with self._reader.snapshot() as registry:
            written = export_grid(
                registry, registry.grid(family, {"k": k, "q": q, **letters}), what, Path(folder), author
            )
        if written.failures:
            raise SeqgridError("\n".join([f"These cells were left out of {folder}:", *written.failures]))
        return [Path(folder, row.file) for row in written.manifest]


def _with_stored_terms(subject: Subject, registry: Registry) -> Sequence:
    data = registry.tables.lookups.cell_data(str(subject.label)) if registry.tables else None
    return Sequence(subject, tuple(data.terms) if data else ())
