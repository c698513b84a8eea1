"""The sequence object of the Python API."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from math import isqrt
from typing import SupportsIndex, overload

from flint import fmpq

from .. import limits
from ..errors import InputError
from ..families.ranges import plainest
from ..formula.budget import Budget
from ..maths.cfinite import CFinite
from ..maths.exact import plain
from ..oeis.entries.cell_formulas import CellFormulas
from ..oeis.entries.statements import recurrence_equation
from ..oeis.registry import Registry
from ..oeis.subject import Subject
from ..proof import Result
from ..views.card import Card, program_of
from ..views.cards import card_of
from .terms import residue_of

Number = int | Fraction
_LARGEST_TYPESET_ORDER = 13


@dataclass(frozen=True)
class Recurrence:
    """Sum_j c_j(n)*a(n-j) = 0 for every n >= start, where each c_j is a list of integers, ascending."""

    coefficients: list[list[int]]
    start: int
    status: str
    """'proved', or 'guessed'. A guess is a conjecture, and no term is ever computed from one."""
    spare_terms: int | None
    """How many terms confirm a guess, beyond those that it needed."""
    text: str

    @staticmethod
    def of(result: Result) -> Recurrence | None:
        found = result.recurrence
        if found is None:
            return None
        text, is_guess = str(recurrence_equation(found)), result.status == "guessed"
        return Recurrence(
            [list(c) for c in found.coefficients],
            found.start,
            result.status,
            result.spare_terms if is_guess else None,
            f"Conjecture: {text}" if is_guess else text,
        )

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Asymptotic:
    """How a sequence grows."""

    formula: str
    """The line of an entry, such as `a(n) ~ 4^n/sqrt(Pi*n)`."""
    status: str
    """'proved' where a rational g.f. gives it exactly, and otherwise 'numerical'."""
    expression: str | None
    """The right side with decimals for its named constants, or None if it differs by residue class."""

    def __str__(self) -> str:
        return self.formula if self.status == "proved" else f"Empirical: {self.formula}"


class Sequence:
    """An endless exact sequence: `s[10]`, `s[:20]`. It is indexed from `offset`, as its label is."""

    __contains__ = None  # `in` would never end

    def __init__(self, subject: Subject, stored: tuple[str, ...] = ()) -> None:
        self._subject = subject
        self._stored = stored

    @property
    def label(self) -> str:
        """Its label, in the usual spelling."""
        return str(self._subject.label)

    @property
    def family(self) -> str:
        """The name of its family, which is empty for a bare definition."""
        return self._subject.label.family.name

    @property
    def parameters(self) -> dict[str, Number]:
        """The value of each parameter, by its letter. One that varies with the row of an array is left out."""
        return self._subject.label.family.by_letter(self.k, self.q)

    @property
    def k(self) -> Number | None:
        """The value of the first parameter, unless q is the only one. It is None if it varies with an array's row."""
        return self._subject.label.k

    @property
    def q(self) -> Number | None:
        """The value of the second parameter, or of a lone q. It is None if it varies with an array's row."""
        q = self._subject.label.q
        return None if q is None else plainest(q)

    @property
    def anumber(self) -> str | None:
        """The entry that has exactly these terms, signs and offset."""
        return self._subject.anumber

    @property
    def offset(self) -> int:
        """The index of the first term."""
        return self._subject.offset

    @property
    def stored_terms(self) -> list[Number]:
        """The cell's terms as the database has them; empty if it is not stored."""
        return [plain(fmpq(term)) for term in self._stored]

    @property
    def recurrence(self) -> Recurrence | None:
        """Its recurrence, proved or guessed. The first use searches for ten seconds. A half or an array has none."""
        return Recurrence.of(self._subject.recurrence) if self._subject.label.has_own_formulas else None

    @property
    def proof(self) -> list[str]:
        """The steps that prove the recurrence, in the cell's own indexing. It is empty if none is proved."""
        return self._subject.proof if self._subject.label.has_own_formulas else []

    @property
    def asymptotic(self) -> Asymptotic | None:
        """How its terms grow. It is None without a proved recurrence, and where the terms oscillate."""
        line = CellFormulas(self._subject).asymptotic if self._subject.label.has_own_formulas else None
        return line and Asymptotic(line.text, line.status, line.expression)

    @property
    def _gf(self) -> CFinite | None:
        return self._subject.gf if self._subject.label.has_own_formulas else None

    @property
    def numerator(self) -> list[Number] | None:
        """The numerator of the reduced g.f., ascending. It is None unless a rational g.f. is proved."""
        gf = self._gf
        if gf is None:
            return None
        return [plain(c) for c in gf.numerator] or [0]

    @property
    def denominator(self) -> list[Number] | None:
        """The denominator of the reduced g.f., ascending from the constant term 1."""
        gf = self._gf
        return None if gf is None else [plain(c) for c in gf.denominator]

    @property
    def signature(self) -> list[Number] | None:
        """The constant coefficients of a(n-1), a(n-2), ... in the shortest recurrence for a(n)."""
        gf = self._gf
        return None if gf is None else [plain(c) for c in gf.signature]

    def rows(self, count: int) -> list[list[Number]]:
        """The first rows of a triangle. For a square array, they are the antidiagonals in which it is read."""
        table = self._subject.label.table
        if table is None:
            raise InputError(f"{self._subject} is not a triangle or an array, so it has no rows.")
        limits.require("The number of rows", count, isqrt(2 * limits.TERMS))
        return [[plain(fmpq(term)) for term in line] for line in islice(table.lines(budget=Budget()), count)]

    def formulas(self) -> dict[str, str]:
        """The formulas of `seqgrid show --full` by title, in the OEIS's notation. A guess is titled "Conjecture"."""
        return {title: str(formula) for title, formula in self._card.formulas.items()}

    @property
    def _card(self) -> Card:
        return card_of(self._subject, Registry(None), full=True)

    def program(self, language: str) -> str:
        """The program of its entry, in PARI, Python, Maple, Mathematica, Magma or SageMath."""
        return program_of(self._subject, language)

    def residue(self, n: SupportsIndex, modulus: SupportsIndex) -> int:
        """Term n modulo any positive number. Where a recurrence allows it, the term itself is never computed."""
        return residue_of(self._subject, operator.index(n), operator.index(modulus))

    @overload
    def __getitem__(self, index: SupportsIndex) -> Number: ...
    @overload
    def __getitem__(self, index: slice) -> list[Number]: ...
    def __getitem__(self, index: SupportsIndex | slice) -> Number | list[Number]:
        if not isinstance(index, slice):
            return plain(self._subject.term(operator.index(index)))
        indices = self._indices(index)
        start, stop, step = indices.start, indices.stop, indices.step
        if not indices:
            return []
        self._subject.require_room(max(start, stop), abs(stop - start) // abs(step) // 2 + 1)
        if step != 1:
            return [self[n] for n in indices]
        return [plain(fmpq(term)) for term in islice(self._subject.decimal_terms(start, stop), len(indices))]

    def _indices(self, wanted: slice) -> range:
        """A slice may leave out the end that lies at the offset, but not the other."""
        start, stop, step = wanted.start, wanted.stop, 1 if wanted.step is None else wanted.step
        counts_from_the_end = stop is not None and stop < min(0, self.offset)
        if start is None and step > 0:
            start = self.offset
        if stop is None and step < 0:
            stop = self.offset - 1
        if start is None or stop is None or start < self.offset or counts_from_the_end:
            raise InputError(f"The sequence starts at {self.offset} and has no end. Slice it like [{self.offset}:20].")
        return range(start, stop, step)

    def __iter__(self) -> Iterator[Number]:
        return (plain(fmpq(term)) for term in self._subject.decimal_terms())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and str(self._subject) == str(other._subject)

    def __hash__(self) -> int:
        return hash(str(self._subject))

    def __repr__(self) -> str:
        return f"<Sequence {self._subject}: {', '.join(self._subject.first_terms(5))}, ...>"

    def _repr_latex_(self) -> str | None:
        """Notebooks typeset this, and fall back on `repr` if it is None."""
        if not self._subject.label.has_own_formulas:
            return None
        formulas = CellFormulas(self._subject)
        order = self._subject.cell.sequence.known_order
        is_short = order is not None and order <= _LARGEST_TYPESET_ORDER and self._subject.cell.family.is_solved
        formula = (formulas.closed_form if is_short else None) or formulas.definition
        holds = rf" \quad (n \ge {formula.start})" if formula.start else ""
        return rf"$\displaystyle {formula.latex}{holds}$"
