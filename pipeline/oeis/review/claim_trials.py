"""The trial of one equation of a claim, in one reading, on the terms of an entry."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace

from flint import fmpq

from ...formula.budget import Budget
from ...formula.definition import Definition
from ...formula.errors import NoValue, TooMuchWork
from ...formula.evaluate import Sequences, evaluator
from ...formula.functions import FUNCTIONS
from ...formula.sentences.equality import TABLES, Equality
from ...formula.tree import Formula
from ..claims.claim import CUTOFF, Claim
from ..claims.entry import fractions_of
from ..formats.internal import Entry
from .claim_shapes import ITSELF, excepted_indices, general_equations, given_terms
from .customs import Interpretation
from .findings import EntryTerms, Point, Unlisted, Unsupported, short
from .known_terms import Known, rows_of, terms_of
from .layouts import ListedTable, is_about_table
from .trials import Trial, try_equation, try_series

MOST_LEFT_OUT = 2
"""A shift may pass over so many first terms, and no more, lest it hide a wrong one."""

_GUARD_STEPS = 600_000
_FRACTIONS = 320  # so many values of f(n) are compared with its formulas


class ClaimTrials:
    """It raises Unsupported for an equation that uses what is not known here."""

    def __init__(self, entry: Entry, listed: EntryTerms, known: Known) -> None:
        self._entry, self._known = entry, known
        self._own = {"a": listed}
        if fractions := fractions_of(entry):
            self._own["f"] = _first_values(fractions, listed)

    def trial(self, reading: Interpretation, equation: Equality) -> Trial:
        claim = reading.claim
        if claim.form.is_series:
            return self._series_trial(reading, equation)
        is_table = is_about_table(equation, self._entry)
        if unknown := equation.names - {"n", CUTOFF, "k" if is_table else "n"}:
            raise Unsupported(f"it uses {min(unknown)}, which is not known here")
        if is_table:
            return self._table_trial(reading, equation)
        own = {*self._own, self._entry.anumber}
        if equation.called & own:
            return self._identity_trial(reading, equation)
        # Plain arithmetic may explain a term, as in a(5) = 1 since 5 = 1^2 + 2^2. It may also be in another base.
        explains = not equation.names and any(other.called & own for other in claim.equations)
        if explains and (trial := self._identity_trial(reading, equation)).holds:
            return trial
        raise Unsupported("it does not mention a(n)")

    def _identity_trial(self, reading: Interpretation, equation: Equality) -> Trial:
        listed, excepted = self._own["a"], excepted_indices(reading.claim, equation)
        terms = listed.moved(reading.shift)
        if reading.has_own_values:
            terms, excepted = terms.with_terms(given_terms(reading.claim)), set[int]()
        first = max(terms.offset, min(listed.offset, terms.offset + MOST_LEFT_OUT))
        indices = range(first, terms.indices.stop)
        points = {n: {"n": n} for n in indices if equation.admits({"n": n}) and n not in excepted}
        if "n" not in equation.names:
            points = {listed.indices[-1]: Point()}

        def describe(point: Point) -> str:
            return f"n = {point['n']} ({listed.place(point['n'])})" if point else "the given index"

        sequences = {**self._called(reading.claim, equation, self._own), **self._own, "a": terms}
        return try_equation(
            equation.sides, _guarded(equation, points, sequences), sequences, describe, reading.symmetric
        )

    def _table_trial(self, reading: Interpretation, equation: Equality) -> Trial:
        assert reading.layout
        table = ListedTable(self._own["a"].moved(reading.shift), reading.layout)
        skipped = given_terms(reading.claim) if "k" in equation.names else {}
        points = {i: point for i, point in table.points.items() if equation.admits(point) and point["k"] not in skipped}
        sequences = {**self._called(reading.claim, equation, ("A", "T")), "A": table, "T": table}
        return try_equation(
            equation.sides,
            _guarded(equation, points, sequences),
            sequences,
            lambda p: f"n = {p['n']}, k = {p['k']}",
            reading.symmetric,
        )

    def _series_trial(self, reading: Interpretation, equation: Equality) -> Trial:
        listed = self._own[reading.claim.about]
        series = Definition(reading.claim.form, equation.sides[0])
        return try_series(series, listed, reading.stride, reading.shift)

    def split_series(self, claim: Claim) -> Claim:
        """The claim with one equation for each series that it says is the generating function."""
        [equation] = claim.equations
        if claim.about not in self._own or {"tabl", "tabf"} & set(self._entry.keywords):
            raise Unsupported("it is not clear which sequence it generates")
        if unknown := (equation.names - {"x"}) | (equation.called - {"A", *FUNCTIONS}):
            raise Unsupported(f"it uses {short(min(unknown))}, which is not known in a series")
        if "A" in equation.called and (equation.sides[0] != ITSELF or len(equation.sides) == 1):
            raise Unsupported("it is not of the form A(x) = ...")
        equations = [Equality((side,), (wide,)) for side, wide in zip(equation.sides, equation.wide) if side != ITSELF]
        if not equations:
            raise Unsupported("it gives no formula for A(x)")
        return replace(claim, equations=tuple(equations))

    def known_part(self, claim: Claim) -> Claim | None:
        """The claim without the sides that use what is not known here, and without values that DATA does not list.

        It is None if that leaves out nothing, or every formula.
        """
        equations: list[Equality] = []
        for equation in claim.equations:
            if not equation.names and equation.given_index not in (None, *self._own["a"].indices):
                continue
            known = [pair for pair in zip(equation.sides, equation.wide) if self._is_known(claim, pair[0])]
            if len(known) > claim.form.is_in_n:
                sides, wide = zip(*known)
                equations.append(replace(equation, sides=sides, wide=wide))
        part = replace(claim, equations=tuple(equations))
        return part if part != claim and general_equations(part) else None

    def _is_known(self, claim: Claim, side: Formula) -> bool:
        equation = Equality((side,))
        with suppress(Unsupported):
            self._called(claim, equation, (*self._own, *TABLES))
            return equation.names <= {*claim.form.variables, *("k" if equation.called & {*TABLES} else ())}
        return False

    def _called(self, claim: Claim, equation: Equality, own: Iterable[str]) -> Sequences:
        """All that the equation calls, but for the entry's own sequences."""
        sequences: dict[str, Callable[..., fmpq]] = {self._entry.anumber: self._own["a"]}
        for name in sorted(equation.called - {*FUNCTIONS, *own, *sequences}):
            if name in claim.defined:
                definition = claim.defined[name]
                sequences[name] = rows_of(definition) if name == "row" else terms_of(definition, definition.offset)
            elif not re.fullmatch("A[0-9]{6}", name):
                raise Unsupported(f"it uses {short(name)}(), which is not known here")
            elif terms := self._known(name):
                sequences[name] = terms
            else:
                raise Unsupported(f"it needs the terms and the offset of {name}: import that entry, or check it too")
        return sequences


def _guarded(equation: Equality, points: dict[int, Point], sequences: Sequences) -> dict[int, Point]:
    """The points at which its case is known to apply."""
    if not equation.guard:
        return points
    applies, kept = evaluator(equation.guard, sequences, Budget(_GUARD_STEPS)), dict[int, Point]()
    with suppress(TooMuchWork):
        for index, point in points.items():
            with suppress(Unlisted, NoValue):
                if applies({name: fmpq(value) for name, value in point.items()}):
                    kept[index] = point
    return kept


def _first_values(definition: Definition, listed: EntryTerms) -> EntryTerms:
    term, values = terms_of(definition, listed.offset), list[fmpq]()
    with suppress(NoValue, TooMuchWork):
        for n in listed.indices[:_FRACTIONS]:
            values.append(term(n))
    return EntryTerms(listed.offset, values, listed.places)
