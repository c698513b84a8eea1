"""Zeilberger's algorithm for the sums of a formula, and an annihilator for what is left at the boundary."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace
from itertools import count

from flint import fmpq, fmpq_poly

from ...formula.tree import Formula
from ...maths import gmp
from ...maths.deadline import check_time
from ...maths.dependence import first_dependence
from ...maths.exact import X, sign
from ...maths.operators import Operator, primitive, trimmed
from ...maths.quotient import Quotient, common_bottom, free_of_k
from ...maths.telescoping import telescope
from ..check.evidence import write_polynomials, write_quotient
from ..check.pieces import Sum, closed_part_and_sums
from ..check.region import FinerIndex, Region, Residue, Undefined, in_every_class
from ..check.sums import LONGEST_STRIDE, Summands, by_kind, on_stretches, settled_classes, summand
from ..check.term import HIGHEST_DEGREE, Expression, Term, earlier_by
from ..check.values import MOST_TERMS
from ..results import Evidence, NotProved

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
    return {**evidence, "annihilator": write_polynomials(_with_constants(classes) or _annihilator(classes))}


@dataclass
class _Stretch:
    """A long stretch of a sum. Along its middle, F(n-j,k) has the form that it has on nearly all of the stretch."""

    piece: Sum
    middle: Region
    values: list[Expression] = field(default_factory=list[Expression])

    def summands(self, order: int) -> list[Summands]:
        for steps in range(len(self.values), order + 1):
            try:
                self.values.append(summand(self.piece, self.middle, steps, keep_k=True))
            except Undefined:  # the middle has left the sum, so this says nothing about the definition
                raise NotProved("A stretch of the sum is too short for the order of its recurrence.") from None
        return [summands for _, summands in by_kind(self.values)]


def _stretches(sums: list[Sum], residue: Residue) -> list[_Stretch]:
    found: list[_Stretch] = []
    for piece in sums:

        def note(region: Region, piece: Sum = piece) -> list[_Stretch]:
            if not summand(piece, region, 0) or region.is_line:
                return []
            middle = (region.first + region.last) * fmpq(1, 2)
            return [_Stretch(piece, Region(replace(residue), middle, middle))]

        for stretches in on_stretches(Region(residue, *piece.limits(residue)), note):
            found += stretches
    return found


def _telescoper(sums: list[Sum], offset: int) -> tuple[Operator, list[Quotient]]:
    """One telescoper for all the stretches, and a certificate for each of those that differ."""
    stretches = [
        each for _, found in in_every_class(offset, lambda residue: _stretches(sums, residue)) for each in found
    ]
    if not stretches:
        return [X**0], []
    for order in range(_HIGHEST_ORDER + 1):
        problems: list[Summands] = []
        for stretch in stretches:
            for summands in stretch.summands(order):
                if summands not in problems:
                    problems.append(summands)
        solution = telescope(problems)
        if solution and solution[0][0]:
            certificates: list[Quotient] = []
            for problem, multiple in zip(problems, solution[1]):
                if (certificate := multiple / problem.first) not in certificates:
                    certificates.append(certificate)
            return trimmed(solution[0]), certificates
    raise NotProved(f"Zeilberger's algorithm found no recurrence up to order {_HIGHEST_ORDER}.")


def _with_constants(classes: list[Expression]) -> Operator | None:
    """An annihilator with constant coefficients, if every term is a polynomial times a power."""
    degrees: dict[tuple[fmpq, int], int] = {}
    for term in (term for expression in classes for term in expression):
        degree = int(term.rational.top.total_degree())
        if term.gammas or not term.rational.bottom.is_one() or degree > HIGHEST_DEGREE:
            return None
        degrees[term.per_m, term.golden] = max(degree, degrees.get((term.per_m, term.golden), 0))
    if len(classes) * sum(degree + 1 for degree in degrees.values()) > MOST_TERMS:
        raise NotProved(f"The order of the recurrence would be past {MOST_TERMS:,}.")
    bottom = X**0
    for (per_m, golden), degree in degrees.items():
        check_time()
        step = per_m * X ** len(classes)
        factor = 1 - step
        if golden:  # the product with its conjugate
            factor = 1 - int(gmp.lucas(abs(golden))) * sign(min(golden, 0)) * step + sign(golden) * step**2
        needed = factor ** (degree + 1)
        bottom *= needed / needed.gcd(bottom)
    return primitive([fmpq_poly([c]) for c in bottom.coeffs()])


def _annihilator(classes: list[Expression]) -> Operator:
    """The first dependence among b(n), b(n-1), ..., which has to hold for each kind of term in each class."""
    units: dict[Hashable, Term] = {}
    scales: list[fmpq_poly] = []

    def shifts() -> Iterator[dict[Hashable, fmpq_poly]]:
        for steps in count():
            entries: dict[Hashable, Quotient] = {}
            for remainder in range(len(classes)):
                for term in earlier_by(steps, classes, remainder):
                    unit = units.setdefault((remainder, term.kind), term)
                    entries[remainder, term.kind] = term.in_units_of(unit) / unit.rational
            tops, bottom = common_bottom(list(entries.values()))
            scales.append(free_of_k(bottom))
            yield dict(zip(entries, map(free_of_k, tops)))

    annihilator = first_dependence(shifts(), scales)
    if annihilator is None:
        raise NotProved("No recurrence was found for the terms that are left at the boundary.")
    return annihilator if annihilator[0].leading_coefficient() > 0 else [-c for c in annihilator]
