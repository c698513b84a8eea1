"""Zeilberger's algorithm for the sums of a formula, and an annihilator for what is left at the boundary."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, count
from typing import TypeVar

from flint import fmpq, fmpq_poly

from ...formula.tree import Formula
from ...maths import gmp
from ...maths.deadline import check_time
from ...maths.dependence import Vector, first_dependence
from ...maths.exact import X, minus_one_to
from ...maths.gosper import telescope
from ...maths.operators import Operator, primitive, trimmed
from ...maths.quotient import Quotient, common_bottom, free_of_k
from ..check.evidence import write_polynomials, write_quotient
from ..check.exact_values import MOST_TERMS
from ..check.formula_parts import Sum, closed_part_and_sums
from ..check.hyperterms import HIGHEST_DEGREE, Expression, Hyperterm, earlier_by
from ..check.region import FinerIndex, NoValueInRegion, Region, Residue, in_every_class
from ..check.telescoped_sums import LONGEST_STRIDE, Summands, by_kind, on_stretches, settled_classes, summand
from ..results import Evidence, NotProved

_Item = TypeVar("_Item")
_HIGHEST_ORDER = 40


def formula_evidence(formula: Formula, offset: int) -> Evidence:
    """Evidence for a formula in n: a closed form, plus any multiples of single sums."""
    stride = 1
    while True:
        try:
            telescoper, certificates = _telescoper(closed_part_and_sums(formula, stride)[1], offset)
            break
        except FinerIndex as finer:
            stride *= finer.factor
            if stride > LONGEST_STRIDE:
                raise
    evidence: Evidence = {
        "stride": stride,
        "telescoper": write_polynomials(telescoper),
        "certificates": list(map(write_quotient, certificates)),
    }
    classes = [each.boundary for each in settled_classes(formula, offset, evidence)]
    return {**evidence, "annihilator": write_polynomials(_constant_annihilator(classes) or _annihilator(classes))}


@dataclass
class _LongStretch:
    """A long stretch of a sum. Along its middle, F(n-j,k) has the form that it has on nearly all of the stretch."""

    piece: Sum
    middle: Region
    values: list[Expression] = field(default_factory=list[Expression])

    def summands(self, order: int) -> list[Summands]:
        for steps in range(len(self.values), order + 1):
            try:
                self.values.append(summand(self.piece, self.middle, steps, keep_k=True))
            except NoValueInRegion:  # the middle has left the sum, so this says nothing about the definition
                raise NotProved("A stretch of the sum is too short for the order of its recurrence.") from None
        return [summands for _, summands in by_kind(self.values)]


def _long_stretch(piece: Sum, region: Region) -> _LongStretch | None:
    """The region as a stretch that has to telescope, or None if it is a single k or the summand is 0 there."""
    if not summand(piece, region, 0) or region.is_line:
        return None
    middle = (region.first + region.last) * fmpq(1, 2)
    return _LongStretch(piece, Region(replace(region.residue), middle, middle))  # a copy, whose least is its own


def _long_stretches(sums: list[Sum], residue: Residue) -> list[_LongStretch]:
    found: list[_LongStretch] = []
    for piece in sums:
        found += filter(None, on_stretches(Region(residue, *piece.limits(residue)), partial(_long_stretch, piece)))
    return found


def _telescoper(sums: list[Sum], offset: int) -> tuple[Operator, list[Quotient]]:
    """One telescoper for all the stretches, and a certificate for each of those that differ."""
    stretches = list(chain.from_iterable(in_every_class(offset, partial(_long_stretches, sums))))
    if not stretches:
        return [X**0], []
    for order in range(_HIGHEST_ORDER + 1):
        problems = _distinct(summands for stretch in stretches for summands in stretch.summands(order))
        solution = telescope(problems)
        if solution is None:
            continue
        telescoper, multiples = solution
        if telescoper[0]:
            return trimmed(telescoper), _distinct(g / problem.first for problem, g in zip(problems, multiples))
    raise NotProved(f"Zeilberger's algorithm found no recurrence up to order {_HIGHEST_ORDER}.")


def _distinct(items: Iterable[_Item]) -> list[_Item]:
    """The items without repeats, in order. FLINT's polynomials have no hash, so a set will not do."""
    distinct: list[_Item] = []
    for item in items:
        if item not in distinct:
            distinct.append(item)
    return distinct


def _constant_annihilator(classes: list[Expression]) -> Operator | None:
    """An annihilator with constant coefficients, if every term is a polynomial times a power."""
    degrees: dict[tuple[fmpq, int], int] = {}  # the highest that goes with each power
    for term in chain.from_iterable(classes):
        degree = int(term.rational.top.total_degree())
        if term.gammas or not term.rational.bottom.is_one() or degree > HIGHEST_DEGREE:
            return None
        degrees[term.per_m, term.golden] = max(degree, degrees.get((term.per_m, term.golden), 0))
    if len(classes) * sum(degree + 1 for degree in degrees.values()) > MOST_TERMS:
        raise NotProved(f"The order of the recurrence would be past {MOST_TERMS:,}.")
    denominator = X**0
    for (base, golden), degree in degrees.items():
        check_time()
        needed = _denominator_of_power(base, golden)(X ** len(classes)) ** (degree + 1)
        denominator *= needed / needed.gcd(denominator)
    return primitive([fmpq_poly([c]) for c in denominator.coeffs()])


def _denominator_of_power(base: fmpq, golden: int) -> fmpq_poly:
    """The least multiple of 1 - base*phi^golden*x that has rational coefficients.

    The sum of phi^g and its conjugate is Lucas(g), and their product is (-1)^g.

    >>> _denominator_of_power(fmpq(1), -1)
    (-1)*x^2 + x + 1
    """
    if not golden:
        return 1 - base * X
    norm = minus_one_to(golden)
    trace = int(gmp.lucas(golden)) if golden > 0 else norm * int(gmp.lucas(-golden))
    return 1 - trace * base * X + norm * (base * X) ** 2


def _annihilator(classes: list[Expression]) -> Operator:
    """The first dependence among b(n), b(n-1), ..., which has to hold for each kind of term in each class."""
    annihilator = first_dependence(_shifts(classes))
    if annihilator is None:
        raise NotProved("No recurrence was found for the terms that are left at the boundary.")
    return annihilator if annihilator[0].leading_coefficient() > 0 else [-c for c in annihilator]


def _shifts(classes: list[Expression]) -> Iterator[tuple[Vector, fmpq_poly]]:
    """b(n), b(n-1), ..., each as a vector over a denominator. Its entries are multiples of the first term of a kind."""
    units: dict[Hashable, Hyperterm] = {}
    for steps in count():
        entries: dict[Hashable, Quotient] = {}
        for remainder in range(len(classes)):
            for term in earlier_by(steps, classes, remainder):
                unit = units.setdefault((remainder, term.kind), term)
                entries[remainder, term.kind] = term.in_units_of(unit) / unit.rational
        tops, bottom = common_bottom(list(entries.values()))
        yield dict(zip(entries, map(free_of_k, tops))), free_of_k(bottom)
