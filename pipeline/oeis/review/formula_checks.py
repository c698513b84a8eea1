"""Hold the claims of an entry against its terms. Before a claim is called false, its other readings are tried."""

from dataclasses import replace
from typing import NamedTuple

from ...formula.rationals import DIVISION_BY_ZERO
from ...formula.sentences.equality import Equality
from ...formula.tree import Call, Formula, Loop, Name, free_names, walk
from ..claims.claim import BARE_NAME, Claim
from ..claims.entry import entry_claims
from ..formats.internal import Entry, Line
from .claim_trials import MOST_LEFT_OUT, ClaimTrials
from .customs import Interpretation, customary_readings, literal_readings
from .findings import EntryTerms, Level, Note, Outcome, Unsupported, level_of_slip, short
from .known_terms import Known
from .table_checks import table_outcome
from .trials import EARLY, Trial


class CheckedClaim(NamedTuple):
    line: Line
    claim: Claim
    outcome: Outcome

    @property
    def note(self) -> Note:
        return self.line.number, self.outcome.level, f"{short(self.claim.text)}: {self.outcome.message}"


def check_claims(entry: Entry, listed: EntryTerms, known: Known) -> list[CheckedClaim]:
    """What the terms say of each claim. An example that cannot be checked is left out."""
    trials = ClaimTrials(entry, listed, known)
    checked: list[CheckedClaim] = []
    for line, claim in entry_claims(entry):
        outcome = table_outcome(claim, listed, level_of_slip(entry))
        if outcome is None or outcome.level != Level.PASSED:  # it may yet hold by some custom
            by_equations = _outcome(entry, trials, claim)
            outcome = outcome if outcome and by_equations.level == Level.NOT_CHECKED else by_equations
        found = [CheckedClaim(line, claim, _in_view_of_caveat(outcome, claim))]
        if outcome.level == Level.NOT_CHECKED and line.tag != "e":
            found += _checked_part(entry, trials, line, claim)
        checked += [each for each in found if line.tag != "e" or each.outcome.level != Level.NOT_CHECKED]
    return checked


def _in_view_of_caveat(outcome: Outcome, claim: Claim) -> Outcome:
    if outcome.level == Level.ERROR and claim.caveat:
        return Outcome(Level.NOT_CHECKED, f"{claim.caveat}; as it was read, {outcome.message}")
    if outcome.level != Level.NOT_CHECKED and claim.caveat not in ("", BARE_NAME):
        return outcome._replace(message=f"{outcome.message}; but {claim.caveat}")
    return outcome


def _checked_part(entry: Entry, trials: ClaimTrials, line: Line, claim: Claim) -> list[CheckedClaim]:
    """What can be said of a chain like a(n) = X = A000123(n) without that entry. A part is never proved.

    A series without its other sides may not be the entry's own, so it is never called false.
    """
    part = trials.known_part(claim)
    if part is None:
        return []
    outcome = _in_view_of_caveat(_outcome(entry, trials, part), claim)
    if outcome.level == Level.NOT_CHECKED or (claim.form.is_series and outcome.level != Level.PASSED):
        return []
    outcome = outcome._replace(message=f"of the parts that can be checked, {outcome.message}", holds_to=None)
    return [CheckedClaim(line, replace(part, caveat="only a part of it was checked"), outcome)]


def _outcome(entry: Entry, trials: ClaimTrials, claim: Claim) -> Outcome:
    if claim.asymptotic:
        return Outcome(Level.NOT_CHECKED, "the listed terms cannot decide it")
    if claim.obstacle:
        return Outcome(Level.NOT_CHECKED, claim.obstacle)
    try:
        literal = literal_readings(trials.split_series(claim) if claim.form.is_series else claim, entry)
    except Unsupported as error:
        return Outcome(Level.NOT_CHECKED, str(error))
    outcome, as_written = _literal_outcome(entry, trials, literal[0])
    if outcome.level == Level.PASSED:
        return outcome
    for reading in literal[1:]:
        other, _ = _literal_outcome(entry, trials, reading)
        if other.level == Level.PASSED:
            return other
    failed = [trial for trial in as_written.values() if trial.failures]
    if not failed:
        return outcome
    # A shift would also rid a recurrence of a failure at its first terms, by leaving those out.
    may_shift = claim.form.is_series or not all(trial.fails_only_early for trial in failed)
    for reading in customary_readings(literal, entry):
        if (may_shift or not reading.shift) and _holds(trials, reading, as_written):
            words = ", and ".join(reading.words)
            return Outcome(reading.level, f"it holds {words}; otherwise it fails {failed[0].failures[0]}")
    return outcome


def _literal_outcome(entry: Entry, trials: ClaimTrials, reading: Interpretation) -> tuple[Outcome, dict[int, Trial]]:
    """The outcome of the worst equation, and the trial of each that could be tested, by its place in the claim."""
    outcomes: list[Outcome] = []
    tested: dict[int, Trial] = {}
    for place, equation in enumerate(reading.claim.equations):
        try:
            trial = trials.trial(reading, equation)
        except Unsupported as error:
            outcomes.append(Outcome(Level.NOT_CHECKED, str(error)))
            continue
        judge = _with_failures if trial.failures else _without_failures
        outcomes.append(judge(entry, reading, equation, trial))
        if trial.tested:
            tested[place] = trial
    return _worst(outcomes), tested


def _is_forgiven(entry: Entry, reading: Interpretation, equation: Equality) -> bool:
    """Whether the equation may go wrong at its first indices, as a published one may that states no range."""
    return entry.is_published and bool(equation.names) and equation.start() is None and not reading.layout


def _with_failures(entry: Entry, reading: Interpretation, equation: Equality, trial: Trial) -> Outcome:
    recovers = not trial.fails_late and trial.stops_at is None and len(trial.tested) >= 2 * EARLY
    if recovers and _is_forgiven(entry, reading, equation):
        message = f"it states no range, and fails {trial.failures[-1]}; later terms agree"
        return Outcome(Level.WARNING, message, holds_to=trial.tested[-1])
    may_recover = trial.fails_only_early and len(trial.failures) < len(trial.tested) < len(trial.wanted)
    if may_recover and _is_forgiven(entry, reading, equation):
        message = f"it states no range, and fails {trial.failures[-1]}; few later terms could be computed"
        return Outcome(Level.WARNING, message)
    if any(map(_ignores_its_index, equation.sides)):
        return Outcome(Level.WARNING, f"a summand ignores its index, so as written it fails {trial.failures[0]}")
    return Outcome(Level.ERROR, f"it fails {trial.failures[0]}")


def _without_failures(entry: Entry, reading: Interpretation, equation: Equality, trial: Trial) -> Outcome:
    has_range, count = equation.start() is not None, len(trial.tested)
    if trial.no_value == DIVISION_BY_ZERO:
        if not count and not _is_forgiven(entry, reading, equation):
            return Outcome(Level.ERROR, DIVISION_BY_ZERO)
        if has_range and trial.stops_at is not None:
            return Outcome(Level.ERROR, f"it has no value at n = {trial.stops_at}: {DIVISION_BY_ZERO}")
    fewest = 1 if reading.layout else min(EARLY, len(trial.wanted))
    if not trial.holds or count < fewest:
        return Outcome(Level.NOT_CHECKED, trial.no_value or "it could be evaluated at too few of the listed indices")
    first, last = trial.tested[0], trial.tested[-1]
    if has_range and not reading.layout and first != trial.wanted[0]:
        return Outcome(level_of_slip(entry), f"its range begins at n = {trial.wanted[0]}, where it is not defined")
    has_gaps = last - first >= count
    pinned = range(first, last + 1) if _pins_terms(reading, equation) and not has_gaps else range(0)
    return Outcome(Level.PASSED, f"it holds at {count} indices" if count > 1 else "it holds", pinned, last)


def _holds(trials: ClaimTrials, reading: Interpretation, as_written: dict[int, Trial]) -> bool:
    """Whether every equation holds in this reading, at about as many indices as it was written for."""
    count = 0
    for place, literal in as_written.items():
        try:
            trial = trials.trial(reading, reading.claim.equations[place])
        except Unsupported:
            return False
        left_out = 0 if reading.layout else len(literal.wanted) - len(trial.wanted)
        if not trial.holds or left_out > MOST_LEFT_OUT:
            return False
        count += len(trial.tested)
    return count >= EARLY


def _pins_terms(reading: Interpretation, equation: Equality) -> bool:
    """Whether a term that it holds at could have no other value."""
    if reading.claim.form.is_series:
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
