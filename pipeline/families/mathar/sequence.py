"""The sequence of a cell of Mathar's families. Its g.f. is known, so nothing is searched for."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from flint import fmpq

from ... import limits
from ...errors import InputError
from ...formula.algebra import rational_function
from ...formula.budget import Budget
from ...formula.definition import Definition, Form
from ...maths import far
from ...maths.exact import rational
from ...maths.one_root import OneRoot
from ...proof import Result
from ..sequence import CellSequence
from .column import column_terms
from .paper.routes import terms_by
from .residues import is_quicker_by_series, series_residue
from .sum import MatharSum, gf_digits


class MatharSequence(CellSequence):
    def __init__(self, mathar_sum: MatharSum) -> None:
        self.sum = mathar_sum
        self.never_shrinks = mathar_sum.is_integral
        self.gf_digits = gf_digits(mathar_sum.k, mathar_sum.q)

    def decimal_terms(self, start: int, until: int | None, budget: Budget | None) -> Iterator[str]:
        return self.sum.sequence.decimal_terms(start)

    def terms_between(self, start: int, stop: int) -> list[str]:
        if 0 < stop <= self.sum.k:  # cheaper than the g.f.
            return next(column_terms(self.sum.family, self.sum.q, [self.sum.k], stop))[start:]
        return list(islice(self.sum.sequence.decimal_terms(start), stop - start))

    def quick_terms(self) -> Iterator[str]:
        return self.sum.sequence.decimal_terms(0)

    @property
    def has_first_terms(self) -> bool:
        return True

    @property
    def plainest_definition(self) -> Definition:
        return Definition(Form.GF, rational_function(self.sum.sequence))

    def _is_early(self, n: int) -> bool:
        """Whether term n costs less than the generating function."""
        return n < self.sum.k // 2

    def term(self, n: int) -> fmpq:
        if self._is_early(n):
            return fmpq(self.terms_between(n, n + 1)[0])
        digits = far.term_digits(self.sum.sequence, n)
        if digits > limits.TERM_DIGITS:
            raise InputError(
                f"That term has about {limits.roughly(digits)} digits, past the limit of {limits.TERM_DIGITS:,}. "
                "Use --mod M for a residue."
            )
        return self.sum.sequence.term(n)

    def fraction_mod(self, n: int, modulus: int) -> tuple[int, int]:
        if self._is_early(n):
            return super().fraction_mod(n, modulus)
        return far.fraction_mod(self.sum.sequence, n, modulus)

    def residue(self, n: int, modulus: int) -> int:
        if is_quicker_by_series(self.sum, n, modulus):
            return series_residue(self.sum, n, modulus)
        return far.residue(*self.fraction_mod(n, modulus), modulus)

    def recurrence(self, seconds: float) -> Result:
        return Result(self.sum.sequence.recurrence(), "proved", reason="It is proved, for every k and q.")

    def argument(self, seconds: float) -> list[str]:
        """It rests on the theorem that docs/mathematics.md proves for every k and q."""
        k, root = self.sum.k, self.sum.root
        return [
            f"By the theorem of the built-in families, term n is ({root})^n times a polynomial in n "
            f"of degree at most {k}.",
            f"So the g.f. is N(x)/(1 - ({root})*x)^{k + 1}, where N has degree at most {k}.",
            f"The terms n = 0..{k} of the defining sum determine N, and the recurrence is read off the denominator.",
        ]

    @property
    def evident_gf(self) -> OneRoot:
        return self.sum.sequence

    @property
    def known_order(self) -> int:
        return self.sum.order

    def has_signature(self, signature: tuple[fmpq, ...]) -> bool:
        order, root = self.sum.order, rational(self.sum.root)
        return (
            len(signature) == order
            and signature[0] == order * root
            and OneRoot([1], root, order).signature == signature
        )

    def is_easy(self, seconds: float) -> bool:
        return True

    @property
    def has_fractions(self) -> bool:
        return not self.sum.is_integral

    @property
    def is_signed(self) -> bool:
        return self.sum.root < 0

    @property
    def triviality(self) -> str | None:
        return "trivial: no term is other than 0, 1 or -1" if self.sum.is_trivial else None

    def terms_by(self, method: str, count: int) -> list[fmpq]:
        return terms_by(method, self.sum, count)
