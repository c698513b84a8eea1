"""Closed forms and single sums of hypergeometric terms, with the boundary settled.

Let a(n) be a closed form plus sums of F(n,k), and let L be the telescoper. On each residue class of n, the range of k
falls into stretches on which no argument, limit or denominator changes its sign. On a long stretch a certificate shows
that L*F(n,k) = G(n,k+1) - G(n,k), and the sum telescopes. At the few other k, the values of F are added up as the
definition gives them. So b = L*a is an explicit sum of hypergeometric terms, and a second operator annihilates that.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Hashable, Iterator
from functools import lru_cache, partial
from typing import NamedTuple, TypeVar

from flint import fmpq_mpoly

from ...formula.definition import Definition
from ...formula.tree import Formula, free_names
from ...maths.deadline import check_time
from ...maths.operators import Operator, compose
from ...maths.quotient import K, N, Quotient, common_bottom, in_n, irreducible_factors, times
from ..results import Evidence, NotProved
from .derivation import Derivation
from .evidence import malformed, read_list, read_operator, read_quotient
from .formula_parts import Sum, closed_part_and_sums
from .hyperterm_reader import HypertermReader
from .hyperterms import Expression, Hyperterm, collected, earlier_by, scaled, written_out
from .lines import Lines
from .region import INDEX, Cut, FinerIndex, NoValueInRegion, Region, Residue, in_every_class
from .sum_lines import SettledClass, SettledSum, Stretch, SumLines, TelescopedPart

_Found = TypeVar("_Found")
_SHORT = 64
"""A stretch of up to so many k is added up value by value."""
LONGEST_STRIDE = 12
"""A sum is taken apart into at most so many, each of which may add to the order."""


def check_sums(definition: Definition, evidence: Evidence) -> Derivation:
    if not definition.is_explicit_term:
        raise NotProved("The definition is not a formula for a(n).")
    since = max([definition.offset, *(n + 1 for n, _ in definition.initial)])
    argument = argue(definition.formula, definition.offset, evidence, since=since)
    return argument._replace(start=max(argument.start, since + len(argument.operator) - 1))


def argue(formula: Formula, offset: int, evidence: Evidence, name: str = "a", since: int | None = None) -> Derivation:
    """The recurrence of a formula in n. The lines call it `name`, and use none of its terms before `since`."""
    telescoper, annihilator = read_operator(evidence.get("telescoper")), read_operator(evidence.get("annihilator"))
    settled = settled_classes(formula, offset, evidence)
    classes = [each.boundary for each in settled]
    for remainder in range(len(classes)):
        shifts = (
            scaled(earlier_by(j, classes, remainder), Quotient.of(in_n(c))) for j, c in enumerate(annihilator) if c
        )
        if collected(term for shift in shifts for term in shift):
            raise NotProved("The terms that are left at the boundary do not satisfy the recurrence in the evidence.")
    least = max(each.residue.least for each in settled)

    def lines() -> Iterator[str]:
        first = least if since is None else max(least, since + len(telescoper) - 1)
        text = SumLines(name, *closed_part_and_sums(formula, _stride(evidence)), telescoper, first)
        return text.lines(settled, annihilator)

    return Derivation(compose(annihilator, telescoper), least + len(annihilator) - 1, Lines(lines))


def settled_classes(formula: Formula, offset: int, evidence: Evidence) -> list[SettledClass]:
    """For each residue class, an index from which the formula has a value, and the telescoper applied to it."""
    operators = json.dumps([evidence.get("telescoper"), evidence.get("certificates")])
    return _settled_classes(formula, offset, _stride(evidence), operators)


def _stride(evidence: Evidence) -> int:
    stride = evidence.get("stride", 1)
    if type(stride) is not int or not 1 <= stride <= LONGEST_STRIDE:
        raise malformed("the stride is not a small positive integer")
    return stride


@lru_cache(maxsize=4)  # the search asks first, to learn what it has to annihilate
def _settled_classes(formula: Formula, offset: int, stride: int, evidence: str) -> list[SettledClass]:
    if free_names(formula) - {"n"}:
        raise NotProved("The formula has a name other than n.")
    telescoper, certificates = json.loads(evidence)
    telescoping = _Telescoping(read_operator(telescoper), [read_quotient(each) for each in read_list(certificates)])
    closed, sums = closed_part_and_sums(formula, stride)
    return in_every_class(offset, partial(telescoping.settle, closed, sums))


class Summands(NamedTuple):
    """On a stretch, the terms of one kind in F(n,k), F(n-1,k), ... are these multiples of one term H."""

    multiples: list[Quotient]
    step: Quotient
    """H(n,k+1)/H(n,k)."""

    @property
    def first(self) -> Quotient:
        """The multiple that a certificate is relative to."""
        return next(filter(None, self.multiples))


def by_kind(values: list[Expression]) -> Iterator[tuple[Hyperterm, Summands]]:
    """For each kind of term, H and its multiples. H takes the constant factor, so that stretches come out alike."""
    kinds: dict[Hashable, Hyperterm] = {term.kind: term for value in reversed(values) for term in value}
    for kind, first in kinds.items():
        constant = Quotient.constant(first.rational.top.leading_coefficient())
        multiples = [Quotient.constant(0)] * len(values)
        for j, value in enumerate(values):
            for term in value:
                if term.kind == kind:
                    multiples[j] = term.in_units_of(first) / constant
        yield first.having(constant), Summands(multiples, first.step_in_k())


def summand(piece: Sum, region: Region, steps: int, *, keep_k: bool = False) -> Expression:
    """F(n-steps,k) on a region within its limits. On a line k is put in, unless it is to be kept."""
    k = region.first.poly if region.is_line and not keep_k else K
    return HypertermReader(region, {"n": N - steps, "k": k}).read(piece.summand)


def on_stretches(whole: Region, work: Callable[[Region], _Found]) -> Iterator[_Found]:
    """Do the work on stretches that make up the region: those into which it asks for the region to be cut."""
    pending = [(whole.first, whole.last)]
    while pending:
        check_time()
        first, last = pending.pop()
        if not whole.residue.decide_nonnegative(last - first):
            continue  # the whole is empty, since no cut leaves an empty part
        region, length = Region(whole.residue, first, last), last - first
        try:
            if length.is_constant and 0 < length.constant < _SHORT:
                raise Cut(first + 1)
            yield work(region)
        except Cut as cut:
            if not all(map(whole.residue.decide_nonnegative, (cut.line - first - 1, last - cut.line))):
                raise NotProved("A cut lies outside its stretch. Please report this as a bug.") from None
            pending += [(cut.line, last), (first, cut.line - 1)]
        except NotProved as error:
            if isinstance(error, NoValueInRegion | FinerIndex) or region.is_line or not length.is_constant:
                raise
            pending += [(first + 1, last), (first, first)]  # a stretch of fixed length can do without telescoping


class _Telescoping:
    """A telescoper with its certificates, which it verifies on each stretch that it sums."""

    def __init__(self, telescoper: Operator, certificates: list[Quotient]) -> None:
        self._coefficients = [Quotient.of(in_n(c)) for c in telescoper]
        self._shifts = range(len(telescoper))
        self._certificates = certificates
        self._verified: list[tuple[Summands, Quotient, list[fmpq_mpoly]]] = []

    def settle(self, closed: Formula, sums: list[Sum], residue: Residue) -> SettledClass:
        terms = self._combined([HypertermReader(Region(residue), {"n": N - j}).read(closed) for j in self._shifts])
        settled: list[SettledSum] = []
        for piece in sums:
            stretches: list[Stretch] = []
            for stretch, total in self._summed(piece, residue):
                stretches.append(stretch)
                terms += total
            settled.append(SettledSum(piece.limits(residue), stretches))
        return SettledClass(residue, settled, written_out(collected(terms)))

    def _combined(self, values: list[Expression]) -> Expression:
        return collected(term for c, value in zip(self._coefficients, values) for term in scaled(value, c))

    def _summed(self, piece: Sum, residue: Residue) -> Iterator[tuple[Stretch, list[Hyperterm]]]:
        """Each stretch, with the sum over it of the telescoper applied to F."""
        limits = [piece.limits(residue, j) for j in self._shifts]

        def values(region: Region) -> list[Expression]:
            found: list[Expression] = []
            for j, (low, high) in enumerate(limits):
                is_inside = region.decide_nonnegative(INDEX - low) and region.decide_nonnegative(high - INDEX)
                found.append(summand(piece, region, j) if is_inside else [])
            return found

        def total(region: Region) -> tuple[Stretch, list[Hyperterm]]:
            parts: list[TelescopedPart] = []
            if not region.is_line:
                parts = [self._telescoped(region, h, summands) for h, summands in by_kind(values(region))]
            ends = [end for part in parts for end in _ends(region, part)]
            at_last = self._combined(values(Region(residue, region.last, region.last)))
            return Stretch(region.first, region.last, parts), [*ends, *at_last]

        first = residue.decide_lowest([low for low, _ in limits])
        last = -residue.decide_lowest([-high for _, high in limits])
        return on_stretches(Region(residue, first, last), total)

    def _telescoped(self, region: Region, h: Hyperterm, summands: Summands) -> TelescopedPart:
        certificate, poles = self._antidifference(summands)
        region.decide_nonzero(poles)
        return TelescopedPart(h, summands.multiples[0], certificate)

    def _antidifference(self, summands: Summands) -> tuple[Quotient, list[fmpq_mpoly]]:
        """G/H, from a certificate that fits these summands, and the factors of its denominator."""
        for known, multiple, poles in self._verified:
            if known == summands:
                return multiple, poles
        tops, bottom = common_bottom(summands.multiples)
        left = Quotient.of(sum((times(c.top, top) for c, top in zip(self._coefficients, tops)), 0 * N), bottom)
        for certificate in self._certificates:
            multiple = certificate * summands.first
            if left + multiple == multiple.at(N, K + 1) * summands.step:
                poles = irreducible_factors(multiple.bottom)
                self._verified.append((summands, multiple, poles))
                return multiple, poles
        raise NotProved("No certificate makes the sum telescope.")


def _ends(region: Region, part: TelescopedPart) -> list[Hyperterm]:
    """G(n,last) - G(n,first), which is the sum up to last - 1. So G is never needed outside the region."""
    g = part.h.having(part.h.rational * part.certificate)
    at_first, at_last = g.on(region.first, region.residue), g.on(region.last, region.residue)
    return [at_last, at_first.having(-at_first.rational)]
