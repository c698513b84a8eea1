"""What is found out about the growth of a sequence."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from flint import acb, arb, fmpq

from .constants import Constant

PRECISION = 768
"""In bits. It leaves room for cancellation above the 100 digits that confirm a closed form."""
LONGEST_PERIOD = 12
"""Terms that repeat their pattern less often than this count as oscillating."""


@dataclass(frozen=True)
class LeadingTerm:
    """a(n) ~ constant * base^((n-residue)/period) * n!^factorials * exp(Sum b*n^g) * n^power * log(n)^logs.

    It holds as n runs through one residue class.
    """

    constant: Constant
    base: Constant
    power: Constant
    factorials: fmpq = field(default_factory=fmpq)
    exponentials: tuple[tuple[fmpq, Constant], ...] = ()
    """Each g with its b."""
    logs: int = 0
    residue: int = 0
    period: int = 1

    def at(self, n: int) -> arb:
        """The right side, at the working precision."""
        x = arb(n)
        exponent = (x + 1).lgamma() * self.factorials + self.power.value * x.log()
        for g, b in self.exponentials:
            exponent += b.value * x**g
        geometric = self.base.value ** ((n - self.residue) // self.period)
        return self.constant.value * geometric * exponent.exp() * x.log() ** self.logs


@dataclass(frozen=True)
class Growth:
    estimates: tuple[LeadingTerm, ...]
    """One for all n, or one for each residue class in which the leading terms do not cancel. None if they oscillate."""
    last_index: int | None = None
    """How far out the terms were that it rests on. It is None if the result is exact."""


def common_period(bases: Sequence[acb]) -> int | None:
    """The least p for which these numbers seem to have the same p-th power, and a real one."""
    for period in range(1, LONGEST_PERIOD + 1):
        first = bases[0] ** period
        if first.imag.contains(0) and all(first.overlaps(base**period) for base in bases):
            return period
    return None
