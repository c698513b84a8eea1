"""What a command works on: a label in its own indexing, or an entry as the OEIS has it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, cycle, islice
from typing import TYPE_CHECKING

from flint import fmpq, fmpz_poly

from .. import limits
from ..errors import InputError
from ..families.cell import Cell, Label
from ..families.defined import SEARCH_SECONDS
from ..families.labels import file_stem
from ..formula.budget import Budget
from ..maths.cfinite import CFinite
from ..maths.exact import minus_one_to
from ..maths.far import fraction_mod, residue
from ..maths.one_root import OneRoot
from ..maths.recurrence import LinearRecurrence
from ..proof import Result
from .links import Alignment, Link

if TYPE_CHECKING:
    from ..maths.asymptotics.growth import Growth


@dataclass(frozen=True)
class Subject:
    label: Label
    link: Link | None = None
    """The entry that this is. Its terms, signs and offset then are the entry's. Only a cell is ever reindexed."""
    seconds: float = field(default=SEARCH_SECONDS, compare=False)
    """How long a search for its recurrence may take."""

    def __str__(self) -> str:
        return self.link.anumber if self.link and self.is_reindexed else str(self.label)

    @property
    def anumber(self) -> str | None:
        return self.link.anumber if self.link else None

    @property
    def offset(self) -> int:
        return self.label.offset if self.link is None or self.link.offset is None else self.link.offset

    @property
    def alignment(self) -> Alignment:
        return self.link.alignment if self.link else Alignment()

    @property
    def is_reindexed(self) -> bool:
        return self.link is not None and not self.link.is_exact

    @property
    def first_regular(self) -> int:
        """The index of the first term that comes from the cell."""
        return self.offset + len(self.alignment.lead)

    @property
    def shift(self) -> int:
        """Term n comes from the cell's term n - shift."""
        return self.first_regular - self.alignment.skip - self.label.offset

    def multiplier(self, n: int) -> fmpq:
        """What the cell's term is multiplied by, to give term n."""
        return self.alignment.multiplier(n - self.shift - self.label.offset)

    @property
    def cell(self) -> Cell:
        """For a half this is the sequence of fractions. An array has none, and is refused."""
        return self.label.cell

    # Terms

    def decimal_terms(
        self, start: int | None = None, until: int | None = None, budget: Budget | None = None
    ) -> Iterator[str]:
        """The terms from `start` or the offset, without end. `until` is about how far the caller will read."""
        start = self.offset if start is None else start
        regular = max(start, self.first_regular)
        terms = self.label.decimal_terms(regular - self.shift, until and until - self.shift, budget)
        multipliers = self.multiplier(regular), self.multiplier(regular + 1)
        if multipliers != (1, 1):
            terms = map(_times, terms, cycle(multipliers))
        lead = self.alignment.lead[start - self.offset :]
        return chain(lead, terms) if lead else terms

    def first_terms(self, count: int) -> list[str]:
        if self.is_reindexed:
            return list(islice(self.decimal_terms(None, self.offset + count, Budget()), count))
        return self.label.first_terms(count)

    def term(self, n: int) -> fmpq:
        if n < self.offset:
            raise InputError(f"{self} starts at n = {self.offset}, so it has no term {n}.")
        if n < self.first_regular:
            return fmpq(self.alignment.lead[n - self.offset])
        return self.multiplier(n) * self.label.term(n - self.shift)

    def residue(self, n: int, modulus: int) -> int:
        if n < self.first_regular:
            term = self.term(n)
            return residue(int(term.p), int(term.q), modulus)
        multiplier = self.multiplier(n)
        if multiplier.q == 1 and (abs(multiplier) == 1 or not self.label.has_fractions):
            return int(multiplier.p) * self.label.residue(n - self.shift, modulus) % modulus
        # The factor has to cancel before the residue is taken.
        gf = self.gf
        if one_root := gf and OneRoot.narrowed(gf):
            return residue(*fraction_mod(one_root, n, modulus), modulus)
        term = self.term(n)
        return residue(int(term.p), int(term.q), modulus)

    def require_room(self, last: int, count: int) -> None:
        """Refuse to hold `count` terms the size of the one at index `last`, if that is past the limit."""
        label = self.label
        if not label.has_cell:
            return
        size = int(label.family.sizes(label.q).term(label.k, min(last - self.offset, limits.Q))) * count
        if size > limits.TERM_DIGITS:
            raise InputError(
                f"Those terms have about {limits.roughly(size)} digits, past the limit of {limits.TERM_DIGITS:,}. "
                "Ask for fewer."
            )

    def require_integers(self) -> None:
        if self.label.has_fractions and not self.is_reindexed:
            raise InputError(
                f"The terms of {self.label} are fractions, which the OEIS keeps as two `frac` entries. "
                f"Ask for {self.label}:num and {self.label}:den."
            )

    # What is known. For a half, that is about the sequence of fractions.

    @property
    def gf(self) -> CFinite | None:
        """The rational g.f., if one is proved."""
        gf = self.cell.sequence.gf(self.seconds)
        if gf is None or not self.is_reindexed:
            return gf
        return self.alignment.applied_to(gf, self.label.offset, self.offset) if self.offset >= 0 else None

    @property
    def recurrence(self) -> Result:
        result = self.cell.sequence.recurrence(self.seconds)
        if not self.is_reindexed or result.recurrence is None:
            return result
        gf = self.gf
        return replace(result, recurrence=gf.recurrence(self.offset) if gf else self._reindexed(result.recurrence))

    @property
    def growth(self) -> Growth | None:
        """How the terms grow, if a recurrence is proved and that settles it."""
        result = self.recurrence if self.label.has_own_formulas else None
        if result is None or result.status != "proved" or result.recurrence is None:
            return None
        from ..maths.asymptotics import growth_of

        return growth_of(result.recurrence, self.term, self.gf)

    @property
    def proof(self) -> list[str]:
        """The argument for the recurrence, in the cell's own indexing. It is empty if nothing is proved."""
        return self.cell.sequence.argument(self.seconds)

    def _reindexed(self, recurrence: LinearRecurrence) -> LinearRecurrence:
        earlier = fmpz_poly([-self.shift, 1])
        polynomials = [c(earlier) for c in recurrence.polynomials]
        if self.alignment.alternating:
            polynomials = [minus_one_to(j) * c for j, c in enumerate(polynomials)]
        return LinearRecurrence.of(
            polynomials, max(recurrence.start + self.shift, self.first_regular + recurrence.order)
        )

    # Files

    @property
    def entry_file(self) -> str:
        return f"{self.anumber or file_stem(self.label)}.seq"

    @property
    def bfile_file(self) -> str:
        return f"b{self.anumber[1:]}.txt" if self.anumber else f"bfile_{file_stem(self.label)}.txt"

    @property
    def afile_file(self) -> str:
        return f"a{self.bfile_file[1:]}"


def _times(term: str, multiplier: fmpq) -> str:
    if multiplier == 1 or term == "0":
        return term
    if multiplier == -1:  # no need to read a long number for that
        return term[1:] if term[0] == "-" else f"-{term}"
    return str(fmpq(term) * multiplier)
