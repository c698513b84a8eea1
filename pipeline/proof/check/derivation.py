"""What the checker of each route returns."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ...formula.definition import Definition
from ...maths.operators import Operator
from ..results import Evidence


class Derivation(NamedTuple):
    """For every n >= start, a(n) has a value and Sum_j operator[j](n)*a(n-j) = 0, if a(n-j) is within the sequence.

    The operator need not be in lowest terms, nor the start as low as it can be. The earlier terms are left to
    `proofs`, which computes each of them.
    """

    operator: Operator
    start: int
    lines: Iterable[str]


Checker = Callable[[Definition, Evidence], Derivation]
"""The checker of one route raises NotProved if the evidence does not bear the argument out."""


def indices_text(first: int, last: int) -> str:
    return f"n = {first}" if first == last else f"n = {first}..{last}"
