"""Hold the claims of an entry against its terms. Before a claim is called false, its other readings are tried."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from flint import fmpq

from ...formula.algebra import number
from ...formula.budget import Budget
from ...formula.definition import Definition, Form
from ...formula.errors import NoValue, TooMuchWork
from ...formula.evaluate import Sequences, evaluate
from ...formula.ranges import whole_number
from ...formula.rationals import DIVISION_BY_ZERO
from ...formula.tree import Call, Formula, Loop, Name, free_names, substitute, walk
from ...formula.vocabulary import ARGUMENTS
from ..formats.internal import Entry, Line
from ..formulas.arithmetic import ARITHMETIC
from ..formulas.claim import Claim, Equation
from ..formulas.clauses import CUTOFF
from ..formulas.entry import entry_claims, fractions_of
from .customs import Interpretation, customary_readings, literal_readings
from .findings import EntryTerms, Level, Note, Outcome, Point, Unsupported, level_of_slip, short
from .known_terms import DefinedTerms, Known, rows_of
from .layouts import ListedTable, is_about_table
from .trials import EARLY, Trial, try_equation, try_series

ITSELF = Call("A", (Name("x"),))
_FRACTIONS = 320  # so many values of f(n) are compared with its formulas
_CUT_SERIES = 25  # so many terms are compared with a series that has an infinite sum
_MOST_LEFT_OUT = 2  # a shift may pass over so many first terms, and no more, lest it hide a wrong one


class Checked(NamedTuple):
    line: Line
    claim: Claim
    outcome: Outcome

    @property
    def note(self) -> Note:
        return self.line.number, self.outcome.level, f"{short(self.claim.text)}: {self.outcome.message}"


def check_claims(entry: Entry, listed: EntryTerms, known: Known) -> list[Checked]:
    """What the terms say of each claim. An example that cannot be checked is left out."""
    checker = _Checker(entry, listed, known)
    checked: list[Checked] = []
    for line, claim in entry_claims(entry):
        outcome = checker.check(claim)
        if outcome.level == Level.ERROR and claim.caveat:
            outcome = Outcome(Level.NOT_CHECKED, f"{claim.caveat}; as it was read, {outcome.message}")
        if line.tag != "e" or outcome.level != Level.NOT_CHECKED:
            checked.append(Checked(line, claim, outcome))
    return checked


class _Checker:
    def __init__(self, entry: Entry, listed: EntryTerms, known: Known) -> None:
        self._entry, self._known = entry, known
        self._own = {"a": listed}
        if fractions := fractions_of(entry):
            self._own["f"] = _first_values(fractions, listed)

    def check(self, claim: Claim) -> Outcome:
        if claim.obstacle:
            return Outcome(Level.NOT_CHECKED, claim.obstacle)
        try:
            if claim.form is not Form.TERM:
                claim = self._one_equation_for_each_series(claim)
        except Unsupported as error:
            return Outcome(Level.NOT_CHECKED, str(error))
        literal = literal_readings(claim, self._entry)
        outcome, trials = self._literal_outcome(literal[0])
        for reading in literal[1:]:
            if outcome.level != Level.PASSED and (other := self._literal_outcome(reading)[0]).level == Level.PASSED:
                return other
        return self._customary_outcome(literal, trials) or outcome

    def _literal_outcome(self, reading: Interpretation) -> tuple[Outcome, dict[int, Trial]]:
        """The outcome of the worst equation, and the trial of each that could be tested, by its place in the claim."""
        outcomes: list[Outcome] = []
        trials: dict[int, Trial] = {}
        for place, equation in enumerate(reading.claim.equations):
            try:
                trial = self._trial(reading, equation)
            except Unsupported as error:
                outcomes.append(Outcome(Level.NOT_CHECKED, str(error)))
                continue
            outcomes.append(self._judged(reading, equation, trial))
            if trial.tested:
                trials[place] = trial
        return _worst(outcomes), trials

    def _judged(self, reading: Interpretation, equation: Equation, trial: Trial) -> Outcome:
        has_range = equation.start() is not None
        is_forgiven = self._entry.is_published and bool(equation.names) and not has_range and not reading.layout
        count = len(trial.tested)
        if trial.failures:
            if is_forgiven and not trial.fails_late and trial.stops_at is None and count >= 2 * EARLY:
                message = f"it states no range, and fails {trial.failures[-1]}; later terms agree"
                return Outcome(Level.WARNING, message, holds_to=trial.tested[-1])
            if any(map(_ignores_its_index, equation.sides)):
                return Outcome(
                    Level.WARNING, f"a summand ignores its index, so as written it fails {trial.failures[0]}"
                )
            return Outcome(Level.ERROR, f"it fails {trial.failures[0]}")
        if trial.no_value == DIVISION_BY_ZERO and not is_forgiven and not trial.tested:
            return Outcome(Level.ERROR, DIVISION_BY_ZERO)
        if trial.no_value == DIVISION_BY_ZERO and has_range and trial.stops_at is not None:
            return Outcome(Level.ERROR, f"it has no value at n = {trial.stops_at}: {DIVISION_BY_ZERO}")
        if not trial.holds or count < (1 if reading.layout else min(EARLY, len(trial.wanted))):
            return Outcome(
                Level.NOT_CHECKED, trial.no_value or "it could be evaluated at too few of the listed indices"
            )
        first, last = trial.tested[0], trial.tested[-1]
        if has_range and not reading.layout and first != trial.wanted[0]:
            message = f"its range begins at n = {trial.wanted[0]}, where it is not defined"
            return Outcome(level_of_slip(self._entry), message)
        pinned = range(first, last + 1) if last - first < count and _pins_terms(reading, equation) else range(0)
        return Outcome(Level.PASSED, f"it holds at {count} indices" if count > 1 else "it holds", pinned, last)

    def _customary_outcome(self, literal: list[Interpretation], trials: dict[int, Trial]) -> Outcome | None:
        """The first reading in which every equation holds, for a claim that fails as it is written."""
        failed = [trial for trial in trials.values() if trial.failures]
        if not failed:
            return None
        # A shift would also rid a recurrence of a failure at its first terms, by leaving those out.
        is_series = literal[0].claim.form is not Form.TERM
        may_shift = is_series or any(
            trial.fails_late or trial.failures[EARLY - 1 :] or len(trial.wanted) == 1 for trial in failed
        )
        for reading in customary_readings(literal, self._entry):
            if (may_shift or not reading.shift) and self._holds(reading, trials):
                words = ", and ".join(reading.words)
                return Outcome(reading.level, f"it holds {words}; otherwise it fails {failed[0].failures[0]}")
        return None

    def _holds(self, reading: Interpretation, literal: dict[int, Trial]) -> bool:
        count = 0
        for place, as_written in literal.items():
            try:
                trial = self._trial(reading, reading.claim.equations[place])
            except Unsupported:
                return False
            if not trial.holds or (not reading.layout and len(trial.wanted) < len(as_written.wanted) - _MOST_LEFT_OUT):
                return False
            count += len(trial.tested)
        return count >= EARLY

    def _trial(self, reading: Interpretation, equation: Equation) -> Trial:
        claim = reading.claim
        if claim.form is not Form.TERM:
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

    def _identity_trial(self, reading: Interpretation, equation: Equation) -> Trial:
        listed, excepted = self._own["a"], excepted_indices(reading.claim, equation)
        terms = listed.moved(reading.shift)
        if reading.has_own_values:
            terms, excepted = terms.with_terms(given_terms(reading.claim)), set[int]()
        first = max(terms.offset, min(listed.offset, terms.offset + _MOST_LEFT_OUT))
        indices = range(first, terms.indices.stop)
        points = {n: {"n": n} for n in indices if equation.admits({"n": n}) and n not in excepted}
        if "n" not in equation.names:
            points = {listed.indices[-1]: Point()}

        def describe(point: Point) -> str:
            return f"n = {point['n']} ({listed.place(point['n'])})" if point else "the given index"

        sequences = {**self._called(reading.claim, equation, self._own), **self._own, "a": terms}
        return try_equation(equation.sides, points, sequences, describe, reading.symmetric)

    def _table_trial(self, reading: Interpretation, equation: Equation) -> Trial:
        assert reading.layout
        table = ListedTable(self._own["a"].moved(reading.shift), reading.layout)
        given = {whole_number(call.arguments[-1]) for each in reading.claim.equations for call in _left_calls(each)}
        skipped = given if "k" in equation.names else set[int]()
        points = {i: point for i, point in table.points.items() if equation.admits(point) and point["k"] not in skipped}
        sequences = {**self._called(reading.claim, equation, ("A", "T")), "A": table, "T": table}
        return try_equation(
            equation.sides, points, sequences, lambda p: f"n = {p['n']}, k = {p['k']}", reading.symmetric
        )

    def _series_trial(self, reading: Interpretation, equation: Equation) -> Trial:
        listed = self._own[reading.claim.about]
        if CUTOFF in equation.names:
            listed = replace(listed, terms=listed.terms[:_CUT_SERIES])
        cutoff = number(reading.stride * listed.indices.stop - reading.shift)
        series = Definition(reading.claim.form, substitute(equation.sides[0], {CUTOFF: cutoff}))
        return try_series(series, listed, reading.stride, reading.shift)

    def _one_equation_for_each_series(self, claim: Claim) -> Claim:
        [equation] = claim.equations
        if claim.about not in self._own or {"tabl", "tabf"} & set(self._entry.keywords):
            raise Unsupported("it is not clear which sequence it generates")
        if unknown := (equation.names - {"x", CUTOFF}) | (equation.called - {"A", *ARGUMENTS}):
            raise Unsupported(f"it uses {short(min(unknown))}, which is not known in a series")
        if "A" in equation.called and (equation.sides[0] != ITSELF or len(equation.sides) == 1):
            raise Unsupported("it is not of the form A(x) = ...")
        equations = [Equation((side,), (wide,)) for side, wide in zip(equation.sides, equation.wide) if side != ITSELF]
        if not equations:
            raise Unsupported("it gives no formula for A(x)")
        return replace(claim, equations=tuple(equations))

    def _called(self, claim: Claim, equation: Equation, own: Iterable[str]) -> Sequences:
        """All that the equation calls, but for the entry's own sequences."""
        sequences: dict[str, Callable[..., fmpq]] = {}
        for name in sorted(equation.called - set(ARGUMENTS) - set(own)):
            if name in claim.defined:
                definition = claim.defined[name]
                sequences[name] = rows_of(definition) if name == "row" else DefinedTerms(definition, definition.offset)
            elif name in ARITHMETIC:
                sequences[name] = ARITHMETIC[name]
            elif not re.fullmatch("A[0-9]{6}", name):
                raise Unsupported(f"it uses {short(name)}(), which is not known here")
            elif terms := self._own["a"] if name == self._entry.anumber else self._known(name):
                sequences[name] = terms
            else:
                raise Unsupported(f"it needs the terms and the offset of {name}: import that entry, or check it too")
        return sequences


def given_terms(claim: Claim) -> dict[int, int | None]:
    """The terms that the claim gives outright, as in a(0) = a(1) = 1, each with its value if that is written out."""
    given: dict[int, int | None] = {}
    for equation in claim.equations:
        for call in _left_calls(equation):
            if (n := whole_number(call.arguments[0])) is not None:
                given[n] = whole_number(equation.sides[-1])
    return given


def excepted_indices(claim: Claim, equation: Equation) -> set[int]:
    """The n at which the equation would yield a term that the claim gives outright. The given term takes its place."""
    if equation.given_index is not None:
        return set()
    step, first = latest_index(equation)
    return {(index - first) // step for index in given_terms(claim) if (index - first) % step == 0}


def latest_index(equation: Equation) -> tuple[int, int]:
    """The step and the constant of its latest term, as 2 and 1 for a(2*n+1). Without one, they are 1 and 0."""
    rising: list[tuple[int, int]] = []
    for call in equation.calls:
        if call.name == "a":
            with suppress(NoValue, TooMuchWork):
                first, second = (evaluate(call.arguments[0], {"n": fmpq(n)}, budget=Budget()) for n in (0, 1))
                if first.q == second.q == 1 and first < second:
                    rising.append((int(second - first), int(first)))
    return max(rising, default=(1, 0))


def _left_calls(equation: Equation) -> list[Call]:
    return [side for side in equation.sides[:-1] if isinstance(side, Call) and side.name in ("a", "f", "A", "T")]


def _pins_terms(reading: Interpretation, equation: Equation) -> bool:
    """Whether a term that it holds at could have no other value."""
    if reading.claim.form is not Form.TERM:
        return reading.claim.about == "a"
    return "k" in equation.names or Call("a", (Name("n"),)) in equation.sides


def _ignores_its_index(formula: Formula) -> bool:
    """Such a sum is a slip of notation, so what its author meant is open."""
    sums = (node for node in walk(formula) if isinstance(node, Loop) and node.operation == "sum")
    return any(node.index not in free_names(node.body) for node in sums)


def _worst(outcomes: list[Outcome]) -> Outcome:
    """Of outcomes of one level, one that pins terms says the most, and then the one with the longest message."""
    worst = min(outcomes, key=lambda each: (list(Level).index(each.level), not each.pinned, -len(each.message)))
    reached = [each.holds_to for each in outcomes if each.holds_to is not None]
    return worst._replace(holds_to=min(reached) if len(reached) == len(outcomes) else None)


def _first_values(definition: Definition, listed: EntryTerms) -> EntryTerms:
    term, values = DefinedTerms(definition, listed.offset), list[fmpq]()
    with suppress(NoValue, TooMuchWork):
        for n in listed.indices[:_FRACTIONS]:
            values.append(term(n))
    return EntryTerms(listed.offset, values, listed.places)
