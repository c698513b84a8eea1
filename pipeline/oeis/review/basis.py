"""Which line of an entry defines its sequence. Every proof rests on that choice, so in doubt there is none."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ... import proof
from ...errors import excerpt
from ...formula.algebra import number
from ...formula.definition import Definition, Form
from ...formula.solving import shift_of, solve
from ...formula.tree import Formula, calls
from ...formula.vocabulary import ARGUMENTS
from ...proof import Result
from ..formats.internal import Entry, Line
from ..formulas.claim import Claim, Equation
from ..formulas.statements import BARE_NAME
from .findings import EntryTerms, Level
from .formula_checks import ITSELF, Checked, given_terms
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
        """How a message names it."""
        return "the name" if self.is_name else f"the formula {excerpt(self.text, 40)}"


def basis_of(entry: Entry, listed: EntryTerms, checked: Sequence[Checked], seconds: float) -> Basis | None:
    """The name if it is a formula. Otherwise a formula line, by preference one that has a proved recurrence."""
    if _NOT_ENDLESS & set(entry.keywords):
        return None
    found = [
        (each, definition)
        for each in checked
        if _is_stated_as_a_fact(each)
        for definition in _definitions(each, listed)
        if _reproduces(definition, listed, len(entry.terms))
    ]
    named = [pair for pair in found if pair[0].line.tag == "N"]
    first = None
    for each, definition in (named or sorted(found, key=lambda pair: pair[1].is_implicit))[:_MOST_CANDIDATES]:
        basis = Basis(definition, proof.find_recurrence(definition, seconds, False), each.line, each.claim.text)
        if basis.result.status == "proved":
            return basis
        first = first or basis
    return first


def general_equations(claim: Claim) -> list[Equation]:
    """The equations that have a variable, unlike initial values."""
    return [equation for equation in claim.equations if equation.names]


def is_self_contained(claim: Claim, equation: Equation) -> bool:
    """Whether it speaks of the sequence alone, in the notation that proofs know."""
    variable, itself = ("n", "a") if claim.form is Form.TERM else ("x", "A")
    return claim.about == "a" and equation.names <= {variable} and equation.called <= {itself, *ARGUMENTS}


def _is_stated_as_a_fact(checked: Checked) -> bool:
    """A bare expansion may be an e.g.f., so it need not have passed as it was read."""
    line, claim, outcome = checked
    if line.tag not in "NF" or claim.conjectured or claim.caveat not in ("", BARE_NAME):
        return False
    return outcome.level == Level.PASSED or (claim.is_bare and claim.form is Form.GF)


def _definitions(checked: Checked, listed: EntryTerms) -> Iterator[Definition]:
    """The ways to take a claim as a definition. The terms then tell which is meant."""
    claim = checked.claim
    for equation in general_equations(claim):
        if not is_self_contained(claim, equation):
            continue
        for sides in dict.fromkeys((equation.sides, equation.wide)):
            if claim.form is not Form.TERM:
                series = sides[sides[0] == ITSELF]
                forms = [claim.form, Form.EGF] if claim.is_bare and claim.form is Form.GF else [claim.form]
                yield from (Definition(form, series, listed.offset) for form in forms)
            elif equation.is_endless and (solved := solve(sides[0], sides[1])):
                yield from _with_first_terms(claim, equation, *solved, listed)


def _with_first_terms(
    claim: Claim, equation: Equation, formula: Formula, shift: int, listed: EntryTerms
) -> Iterator[Definition]:
    """Listed terms fill in what comes before the formula's range. If they do not reach it, it defines nothing."""
    reach = max((-(shift_of(call) or 0) for call in calls(formula, "a")), default=0)
    start = max([listed.offset + reach, *(n + 1 for n in given_terms(claim))])
    if (stated := equation.start()) is not None:
        start = max(start, stated + shift)
    if start + EARLY <= listed.indices.stop:
        initial = tuple((n, number(listed(n))) for n in range(listed.offset, start))
        yield Definition(Form.TERM, formula, listed.offset, initial)


def _reproduces(definition: Definition, listed: EntryTerms, data_terms: int) -> bool:
    """Whether it gives all of DATA, and as much of a b-file as the budget reaches."""
    trial = try_series(definition, listed)
    return trial.holds and len(trial.tested) >= data_terms
