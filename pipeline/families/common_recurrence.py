"""One recurrence for a whole family. It is fitted to some cells and confirmed by others, and is a conjecture."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from flint import fmpq, fmpq_mpoly

from .. import proof
from ..errors import SeqgridError
from ..formula.algebra import add, call, minus, number, power, product, shifted
from ..formula.tree import Formula, Name, substitute
from ..maths.deadline import check_time
from ..maths.parametric import TERMS, ParametricRecurrence, Point, fit_parametric
from ..proof import Decision
from .cell import Cell

_VALUES = {1: (8, 16), 2: (5, 9)}  # of each parameter, at the first try and at the second
_STEPS_BEYOND = {1: [(1,), (2,), (5,)], 2: [(1, 0), (0, 1), (4, 0), (0, 4), (2, 3)]}


@dataclass(frozen=True)
class CommonRecurrence:
    letters: tuple[str, ...]
    recurrence: ParametricRecurrence

    @property
    def start(self) -> int:
        return self.recurrence.start

    @property
    def sides(self) -> tuple[Formula, Formula]:
        """The latest term stands alone on the left."""
        leading, *others = self.recurrence.coefficients
        return self._times_term(leading, 0), add(self._times_term(-c, j) for j, c in enumerate(others, 1) if c)

    def _times_term(self, coefficient: fmpq_mpoly, steps: int) -> Formula:
        constant, factors = coefficient.factor()
        factors.sort(key=lambda factor: (factor[0].degrees()[0], len(factor[0]), str(factor[0])))
        powers = [power(self._polynomial(factor), multiplicity) for factor, multiplicity in factors]
        return product(constant, [*powers, call("a", shifted("n", -steps))])

    def _polynomial(self, polynomial: fmpq_mpoly) -> Formula:
        monomials: list[Formula] = []
        for (of_n, *exponents), c in polynomial.terms():
            powers = zip((*self.letters, "n"), (*exponents, of_n))
            monomials.append(product(c, [power(Name(letter), int(exponent)) for letter, exponent in powers]))
        return add(monomials)

    def decide(self, cell: Cell, seconds: float) -> Decision:
        """Whether it holds in this cell from its start on."""
        values = {letter: number(value) for letter, value in cell.values.items()}
        known = cell.sequence.recurrence(seconds)
        claim = substitute(minus(*self.sides), values)
        definition = cell.sequence.plainest_definition
        decision = proof.prove_identity(definition, claim, seconds, known if known.evidence else None)
        failures = [n for n in (*decision.failures, decision.counterexample) if n is not None and n >= self.start]
        if failures:
            return Decision("refuted", counterexample=min(failures))
        is_proved = decision.status == "proved" and decision.start is not None and decision.start <= self.start
        return decision if is_proved else Decision("open", reason=decision.reason)


def common_recurrence(
    letters: Sequence[str], points: Sequence[Point], cell_at: Callable[[Point], Cell]
) -> CommonRecurrence | None:
    """It is fitted to the cells at the smallest of these points. Cells beyond those must confirm it.

    >>> from .family import Family
    >>> from ..formula.printing import oeis_text
    >>> family = Family("rising", "Pochhammer(k, n)")
    >>> found = common_recurrence("k", [(fmpq(k),) for k in range(5)], lambda at: Cell(family, int(at[0])))
    >>> [*map(oeis_text, found.sides)], found.start
    (['a(n)', '(n+k-1)*a(n-1)'], 1)
    """

    @cache
    def terms_at(point: Point) -> list[fmpq]:
        """There are none if the definition has no value there, or takes too long."""
        check_time()
        with suppress(SeqgridError):
            return [fmpq(term) for term in cell_at(point).first_terms(TERMS)]
        return []

    offset = cell_at(points[0]).offset
    for sample in dict.fromkeys(_smallest(points, count) for count in _VALUES[len(letters)]):
        sequences = {point: terms_at(point) for point in sample if terms_at(point)}
        corner = [max(values) for values in zip(*sample)]
        beyond = [tuple(value + step for value, step in zip(corner, steps)) for steps in _STEPS_BEYOND[len(letters)]]
        for found in fit_parametric(letters, sequences, offset):
            if all(terms_at(at) and found.holds_from(at, terms_at(at), offset) <= found.start for at in beyond):
                return CommonRecurrence(tuple(letters), found)
    return None


def _smallest(points: Sequence[Point], count: int) -> tuple[Point, ...]:
    """The points that have one of the `count` smallest values of each parameter."""
    kept = [sorted(set(values), key=lambda value: (value.height_bits(), abs(value)))[:count] for values in zip(*points)]
    return tuple(point for point in points if all(value in values for value, values in zip(point, kept)))
