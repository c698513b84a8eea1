"""The ways in which a claim may be meant: as it is written, or by some custom of the OEIS.

A claim is false only if it is false in all of them. To add a custom, write a function that departs from a given
reading, and list it in `_CUSTOMS`. It is then tried alone, and together with the others.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from ...formula.algebra import call, number, power
from ...formula.definition import Form
from ...formula.sentences.equality import Equality
from ...formula.tree import Formula, Loop, Multiply, free_names, map_calls, map_parts
from ..claims.claim import Claim
from ..formats.internal import Entry
from .claim_shapes import is_recurrence
from .findings import Level, level_of_slip, worse
from .layouts import Layout, is_about_table, layouts

_SHIFTS = (1, -1, 2, -2, 3, -3, 4, -4, 5, -5)


@dataclass(frozen=True)
class Interpretation:
    """One reading of a claim. The claim itself is rewritten wherever that is enough."""

    claim: Claim
    layout: Layout | None = None
    symmetric: bool = False
    """Whether binomial(n,k) = binomial(n,n-k) for negative n too."""
    shift: int = 0
    """What the claim says of index n is true of index n + shift."""
    stride: int = 1
    """A series gives a(n) at the power stride*n - shift."""
    has_own_values: bool = False
    """Whether its initial values stand in for the listed terms."""
    level: Level = Level.PASSED
    words: tuple[str, ...] = ()
    """How a finding names each custom that is used."""

    def named(self, level: Level, words: str) -> Interpretation:
        return replace(self, level=worse(self.level, level), words=(*self.words, words))

    def rewritten(self, change: Callable[[Equality], Equality]) -> Interpretation:
        return replace(self, claim=replace(self.claim, equations=tuple(map(change, self.claim.equations))))


def literal_readings(claim: Claim, entry: Entry) -> list[Interpretation]:
    """The claim as it is written. Entries rarely say where their columns start, so a table has several of these."""
    if any(is_about_table(equation, entry) for equation in claim.equations):
        return [Interpretation(claim, layout) for layout in layouts(entry)]
    return [Interpretation(claim)]


def customary_readings(literal: list[Interpretation], entry: Entry) -> list[Interpretation]:
    """All the others. The most harmless come first, and among those the ones that use the fewest customs."""
    readings = list(literal)
    for custom in _CUSTOMS:
        readings += [other for reading in readings for other in custom(reading, entry)]
    return sorted(readings[len(literal) :], key=lambda reading: (reading.level != Level.PASSED, len(reading.words)))


def _other_scopes(reading: Interpretation, _: Entry) -> Iterator[Interpretation]:
    wide = reading.rewritten(lambda equation: replace(equation, sides=equation.wide))
    if wide != reading:
        yield wide.named(Level.PASSED, "if its sum or product runs on past + and -")
    narrow = reading.rewritten(lambda equation: replace(equation, sides=tuple(map(_narrowed, equation.sides))))
    if narrow != reading:
        yield narrow.named(Level.PASSED, "if its product ends with the last factor that has its index")


def _narrowed(formula: Formula) -> Formula:
    """Read Product_{k=1..n} f(k)/n! as (Product_{k=1..n} f(k))/n!."""
    formula = map_parts(formula, _narrowed)
    if not (isinstance(formula, Loop) and formula.operation == "product" and isinstance(formula.body, Multiply)):
        return formula
    factors = formula.body.factors
    end = 1 + max((i for i, factor in enumerate(factors) if formula.index in free_names(factor)), default=0)
    if end == len(factors):
        return formula
    body = Multiply(factors[:end]) if end > 1 else factors[0]
    return Multiply((replace(formula, body=body), *factors[end:]))


def _symmetric_binomials(reading: Interpretation, _: Entry) -> Iterator[Interpretation]:
    claim = reading.claim
    if claim.form.is_in_n and any("binomial" in equation.called for equation in claim.equations):
        words = "only if binomial(n,k) = binomial(n,n-k) for negative n too, as in Maple and Mathematica"
        yield replace(reading, symmetric=True).named(Level.WARNING, words)


def _unsigned_stirling_numbers(reading: Interpretation, _: Entry) -> Iterator[Interpretation]:
    def unsigned(formula: Formula) -> Formula:
        return map_calls(formula, "Stirling1", lambda arguments: call("abs", call("Stirling1", *arguments)))

    other = reading.rewritten(lambda equation: equation.changed(unsigned))
    if other != reading:
        yield other.named(Level.WARNING, "only with unsigned Stirling numbers of the first kind")


def _positive_first_bernoulli_number(reading: Interpretation, _: Entry) -> Iterator[Interpretation]:
    def reflected(formula: Formula) -> Formula:
        return map_calls(formula, "Bernoulli", lambda n: Multiply((power(number(-1), n[0]), call("Bernoulli", *n))))

    other = reading.rewritten(lambda equation: equation.changed(reflected))
    if other != reading:
        yield other.named(Level.WARNING, "only with Bernoulli(1) = +1/2")


def _exponential_expansion(reading: Interpretation, _: Entry) -> Iterator[Interpretation]:
    if reading.claim.is_bare and reading.claim.form.is_ordinary:
        yield replace(reading, claim=replace(reading.claim, form=Form.EGF)).named(Level.WARNING, "only as an e.g.f.")


def _own_initial_values(reading: Interpretation, entry: Entry) -> Iterator[Interpretation]:
    """A recurrence may start from another value than the entry does. It must then hold at every index."""
    equations = reading.claim.equations
    if any(map(is_recurrence, equations)) and not all(equation.names for equation in equations):
        everywhere = reading.rewritten(lambda equation: replace(equation, conditions=()))
        words = "only with its own initial values in place of the listed terms"
        yield replace(everywhere, has_own_values=True).named(level_of_slip(entry), words)


def _other_indices(reading: Interpretation, entry: Entry) -> Iterator[Interpretation]:
    offset = entry.offset or 0
    if reading.has_own_values:
        return
    if reading.layout:
        for shift in _distinct(offset, offset - 1, 1, -1):
            words = f"only if the table starts at n = {offset - shift}, k = {reading.layout.first_column}"
            yield replace(reading, shift=shift).named(level_of_slip(entry), words)
        return
    for shift in _distinct(offset, *_SHIFTS):
        words = f"only with a shift of n, for a(n{shift:+}) in place of a(n)"
        yield replace(reading, shift=shift).named(level_of_slip(entry), words)
    if reading.claim.form.is_series:
        for shift in (0, *_distinct(-1, 1, 2, -2, 2 * offset, 2 * offset - 1)):
            power = f"2*n{-shift:+}" if shift else "2*n"
            words = f"for {'odd' if shift % 2 else 'even'} powers only, with a(n) at x^({power})"
            yield replace(reading, shift=shift, stride=2).named(Level.WARNING, words)


def _distinct(*shifts: int) -> list[int]:
    return [shift for shift in dict.fromkeys(shifts) if shift]


_CUSTOMS = (
    _other_scopes,
    _symmetric_binomials,
    _unsigned_stirling_numbers,
    _positive_first_bernoulli_number,
    _exponential_expansion,
    _own_initial_values,
    _other_indices,
)
