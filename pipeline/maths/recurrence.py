"""A linear recurrence with polynomial coefficients, as one immutable value."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

from flint import fmpq_poly, fmpz, fmpz_poly


@dataclass(frozen=True)
class LinearRecurrence:
    """The claim that Sum_j c_j(n)*a(n-j) = 0 for every n >= start. It says nothing of whether that is proved."""

    coefficients: tuple[tuple[int, ...], ...]
    """Each c_j, ascending in n. The zero polynomial is (0,)."""
    start: int

    @classmethod
    def of(cls, polynomials: Sequence[fmpz_poly | fmpq_poly], start: int) -> LinearRecurrence:
        """The recurrence with these c_j, scaled to coprime integers and to a positive leading coefficient in c_0.

        >>> LinearRecurrence.of([fmpq_poly([0, -1], 2), fmpq_poly([3])], 1)
        LinearRecurrence(coefficients=((0, 1), (-6,)), start=1)
        """
        exact = [fmpq_poly(polynomial) for polynomial in polynomials]
        denominator = reduce(fmpz.lcm, (polynomial.denom() for polynomial in exact))
        whole = [(polynomial * denominator).numer() for polynomial in exact]
        unit = reduce(fmpz.gcd, (polynomial.content() for polynomial in whole))
        if whole[0].leading_coefficient() < 0:
            unit = -unit
        return cls(tuple(tuple(int(c // unit) for c in polynomial.coeffs()) or (0,) for polynomial in whole), start)

    @classmethod
    def constant(cls, denominator: fmpq_poly, start: int) -> LinearRecurrence:
        """The recurrence whose c_j are the coefficients of the denominator of a g.f., scaled in the same way."""
        whole = denominator.numer()
        unit = whole.content() if whole[0] > 0 else -whole.content()
        return cls(tuple((int(c // unit),) for c in whole.coeffs()), start)

    @property
    def polynomials(self) -> list[fmpz_poly]:
        return [fmpz_poly(list(c)) for c in self.coefficients]

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    @property
    def degree(self) -> int:
        return max(map(len, self.coefficients)) - 1

    @property
    def blind_indices(self) -> list[int]:
        """The n >= start at which c_0 vanishes, so that the recurrence does not determine a(n)."""
        return sorted(int(root) for root, _ in self.polynomials[0].roots() if root >= self.start)
