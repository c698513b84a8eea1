"""Exact relations between cells, each proved from the two generating functions."""

from collections.abc import Iterator
from fractions import Fraction

from ...maths.one_root import OneRoot
from .paper.recursion import binomial_transform_gf
from .sum import MatharSum

Related = tuple[str, MatharSum, str]
"""The kind of a relation, the other cell, and what that is to this one."""


def original(cell: MatharSum) -> MatharSum | None:
    """The cell of which this one is a copy, perhaps with alternating signs.

    The root and the leading coefficient of P tell all other cells apart (docs/mathematics.md).
    """
    if cell.is_trivial:
        first = MatharSum("a" if cell.root else "b", 0, Fraction(0))
        return None if cell == first else first
    if cell.family == "b" and cell.k == 0 and cell.q > 1:
        return MatharSum("a", 0, cell.q - 1)
    if cell.family == "b" and cell.q == 1:
        return MatharSum("c", cell.k, cell.q)
    return None


def relations(cell: MatharSum) -> list[Related]:
    """
    >>> [(kind, str(other)) for kind, other, _ in relations(MatharSum("b", 2, Fraction(1)))]
    [('alternating', 'c:2,1'), ('binomial transform', 'a:2,1')]
    """
    return list(_relations(cell, cell.sequence))


def _relations(cell: MatharSum, sequence: OneRoot) -> Iterator[Related]:
    for other in _copies(cell):
        if other.sequence == sequence:
            yield "equal", other, "the same terms"
        elif other.sequence == sequence.alternated():
            yield "alternating", other, "the same terms up to sign"
    if cell.family in ("a", "b"):
        other = MatharSum("b" if cell.family == "a" else "a", cell.k, cell.q)
        if binomial_transform_gf(sequence) == other.sequence:
            reason = "inverse binomial transform" if cell.family == "a" else "binomial transform"
            yield "binomial transform", other, f"{reason}, up to signs"
    elif cell.k and cell.q > 1 and cell.q.denominator == 1:
        other, step = MatharSum("c", cell.k, Fraction(1)), int(cell.q)
        section = [other.sequence.term(step * n) for n in range(other.sequence.order)]
        if OneRoot.from_terms(section, other.sequence.root**step) == sequence:
            yield "section", other, f"this is a {step}-section of it"


def _copies(cell: MatharSum) -> Iterator[MatharSum]:
    if first := original(cell):
        yield first
    if cell.family == "a" and cell.k == 0:
        yield MatharSum("b", 0, cell.q + 1)
    if cell.family == "c" and cell.q == 1:
        yield MatharSum("b", cell.k, cell.q)
