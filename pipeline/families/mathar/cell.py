"""A cell of Mathar's families. Its g.f. is known, so it answers every question without the general machinery."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import islice
from math import comb

from flint import fmpq

from ... import limits
from ...errors import InputError
from ...formula.algebra import call, number, rational_function
from ...formula.budget import Budget
from ...formula.definition import Definition, Form
from ...maths import far
from ...maths.exact import binomial, minus_one_to, rational
from ...maths.one_root import OneRoot
from ...proof import Result
from ..cell import Cell, Relation, Summand
from .column import column_terms
from .hypergeometric import hypergeometric_form
from .paper.routes import terms_by
from .relations import relations
from .residues import is_quicker_by_series, series_residue
from .sum import MatharSum, gf_digits

_LARGEST_NAMED_K = 8  # past it, the closed form is too long for a name


class MatharCell(Cell):
    @cached_property
    def sum(self) -> MatharSum:
        return MatharSum(self.family.name, int(self.k or 0), self.q or Fraction(0))

    def decimal_terms(
        self, start: int | None = None, until: int | None = None, budget: Budget | None = None
    ) -> Iterator[str]:
        return self.sum.sequence.decimal_terms(start or 0)

    def first_terms(self, count: int) -> list[str]:
        if 0 < count <= self.sum.k:  # cheaper than the g.f.
            return next(column_terms(self.sum.family, self.sum.q, [self.sum.k], count))
        return list(islice(self.decimal_terms(), count))

    def quick_terms(self) -> Iterator[str]:
        return self.decimal_terms()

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
            return fmpq(self.first_terms(n + 1)[n])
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

    def gf(self, seconds: float) -> OneRoot:
        return self.sum.sequence

    @property
    def evident_gf(self) -> OneRoot:
        return self.sum.sequence

    @property
    def known_gf(self) -> OneRoot:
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
    def never_shrinks(self) -> bool:
        return self.sum.is_integral

    @property
    def triviality(self) -> str | None:
        return "trivial: no term is other than 0, 1 or -1" if self.sum.is_trivial else None

    def summands(self, n: int) -> list[Summand]:
        """Those of the shortest sum."""
        family, k, q = self.sum.family, self.sum.k, self.sum.q
        if family == "a":
            binomials = [(minus_one_to(n - i) * comb(n, i), k + (q + 1) * i, k + n) for i in range(n + 1)]
        elif family == "b":
            binomials = [(minus_one_to(i) * comb(n, i), n + k + q * i, n + k) for i in range(n + 1)]
        else:
            binomials = [(1, k + q * n, k)]
        return [
            Summand(fmpq(times), call("binomial", number(top), number(bottom)), binomial(top, bottom))
            for times, top, bottom in binomials
        ]

    @property
    def gf_digits(self) -> int:
        return gf_digits(self.sum.k, self.sum.q)

    def relations(self) -> list[Relation]:
        from .family import cell_of  # a family makes its cells

        return [Relation(kind, cell_of(other), reason) for kind, other, reason in relations(self.sum)]

    def hypergeometric(self) -> Definition | None:
        return hypergeometric_form(self.sum)

    def named_by_closed_form(self, has_lead: bool) -> bool:
        is_one_binomial = self.sum.family == "c" and self.sum.k > 1 and not has_lead
        return not self.sum.q or not (self.sum.k > _LARGEST_NAMED_K or is_one_binomial)

    def terms_by(self, method: str, count: int) -> list[fmpq]:
        return terms_by(method, self.sum, count)
