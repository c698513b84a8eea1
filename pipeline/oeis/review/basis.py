"""Which line of an entry defines its sequence. Every proof rests on that choice, so in doubt there is none."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ... import proof
from ...errors import excerpt
from ...formula.algebra import number, shift_of
from ...formula.definition import Definition, Form
from ...formula.sentences.equality import Equality
from ...formula.solved_form import solve
from ...formula.tree import Formula, calls
from ...proof import Result
from ..claims.claim import BARE_NAME, Claim
from ..formats.internal import Entry, Line
from .claim_shapes import ITSELF, general_equations, given_terms, is_self_contained
from .findings import EntryTerms, Level
from .formula_checks import CheckedClaim
from .trials import EARLY, try_series

_NOT_ENDLESS = {"fini", "full", "dead"}
_MOST_CANDIDATES = 4  # each may use up the time for a search


class Basis(NamedTuple):
    """A definition, what is proved of it, and where it stands. One of our own has no line."""

    definition: Definition
    result: Result
    line: Line | None = None
    text: str = ""

    @property
    def is_name(self) -> bool:
        """Whether it is the entry's name. Nobody can tell from prose whether another line is a guess."""
        return self.line is not None and self.line.tag == "N"

    @property
    def place(self) -> str:
        """The words by which a message names it."""
        return "the name" if self.is_name else f"the formula {excerpt(self.text, 40)}"


class _Candidate(NamedTuple):
    definition: Definition
    line: Line
    text: str


def basis_of(entry: Entry, listed: EntryTerms, checked: Sequence[CheckedClaim], seconds: float) -> Basis | None:
    """The name if it is a formula. Otherwise a formula line, by preference one that has a proved recurrence."""
    if _NOT_ENDLESS & set(entry.keywords):
        return None
    candidates: list[_Candidate] = []
    for each in filter(_is_stated_as_a_fact, checked):
        for definition in _definitions(each.claim, listed):
            trial = try_series(definition, listed)
            if trial.holds and len(trial.tested) >= len(entry.terms):  # it need not reach the end of a b-file
                candidates.append(_Candidate(definition, each.line, each.claim.text))
    from_the_name = [each for each in candidates if each.line.tag == "N"]
    explicit_first = sorted(candidates, key=lambda each: each.definition.is_implicit)
    unproved: list[Basis] = []
    for definition, line, text in (from_the_name or explicit_first)[:_MOST_CANDIDATES]:
        basis = Basis(definition, proof.find_recurrence(definition, seconds, False), line, text)
        if basis.result.status == "proved":
            return basis
        unproved.append(basis)
    return unproved[0] if unproved else None


def _is_stated_as_a_fact(checked: CheckedClaim) -> bool:
    """A bare expansion may be an e.g.f., so it need not have passed as it was read."""
    line, claim, outcome = checked
    if line.tag not in "NF" or claim.conjectured or claim.caveat not in ("", BARE_NAME):
        return False
    return outcome.level == Level.PASSED or (claim.is_bare and claim.form.is_series)


def _definitions(claim: Claim, listed: EntryTerms) -> Iterator[Definition]:
    """The ways to take a claim as a definition. The terms then tell which is meant."""
    for equation in general_equations(claim):
        if not is_self_contained(claim, equation):
            continue
        for sides in dict.fromkeys((equation.sides, equation.wide)):
            if claim.form.is_series:
                series = sides[1] if sides[0] == ITSELF else sides[0]
                yield Definition(claim.form, series, listed.offset)
                if claim.is_bare:
                    yield Definition(Form.EGF, series, listed.offset)
            elif equation.is_endless and (solved := solve(sides[0], sides[1])):
                yield from _with_first_terms(claim, equation, *solved, listed)


def _with_first_terms(
    claim: Claim, equation: Equality, formula: Formula, shift: int, listed: EntryTerms
) -> Iterator[Definition]:
    """Listed terms fill in what comes before the formula's range. If they do not reach it, it defines nothing."""
    reach = max((-(shift_of(call) or 0) for call in calls(formula, "a")), default=0)
    start = max([listed.offset + reach, *(n + 1 for n in given_terms(claim))])
    if (stated := equation.start()) is not None:
        start = max(start, stated + shift)
    if start + EARLY <= listed.indices.stop:
        initial = tuple((n, number(listed(n))) for n in range(listed.offset, start))
        yield Definition(Form.TERM, formula, listed.offset, initial)
