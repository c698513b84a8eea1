"""The one place that says "proved". A route argues for all large n, and the indices before that are checked here."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from flint import fmpq

from ...formula.definition import Definition
from ...formula.errors import NoValue, TooMuchWork
from ...maths.deadline import OutOfTime, time_limit
from ...maths.operators import apply, common_factor, operator_of, past_roots, primitive, trimmed
from ...maths.quotient import TooLarge
from ...maths.recurrence import LinearRecurrence
from ..results import Evidence, NotProved, Result
from .consequence import check_consequence
from .derivation import Checker, Derivation, indices_text
from .evidence import malformed, read_record
from .exact_values import MOST_TERMS, continued, defined_terms, require_within_reach
from .lines import Lines, applied, equation
from .rational_functions import check_rational
from .recurrence_form import check_recurrence
from .series.differential_equation import check_series
from .telescoped_sums import check_sums

ROUTES: dict[str, tuple[Checker, str]] = {
    "rational": (check_rational, "It is read off the denominator of the g.f."),
    "recurrence": (check_recurrence, "It follows from the recurrence that is the definition."),
    "closed": (check_sums, "It follows from the quotients of the hypergeometric terms in the formula."),
    "sum": (check_sums, "It is proved by Zeilberger's algorithm, with the boundary terms settled."),
    "series": (check_series, "It comes from a differential equation of the generating function."),
}
"""Each "route" that evidence may name has a checker, and a sentence that tells a person how it proves a recurrence."""

_SAFEGUARD_TERMS = 3  # the argument covers them, but a fault in it would most likely show there
_RECHECK_SECONDS = 600  # far more than any search is given, so that only damaged evidence runs into it


@dataclass(frozen=True)
class Proof:
    """A recurrence that holds from its start, of a definition that has a value at every n from its offset."""

    definition: Definition
    recurrence: LinearRecurrence
    evidence: Evidence
    lines: Iterable[str]
    term: Callable[[int], fmpq]
    method: str

    @property
    def argument(self) -> Derivation:
        return Derivation(operator_of(self.recurrence), self.recurrence.start, self.lines)

    @property
    def result(self) -> Result:
        return Result(self.recurrence, "proved", reason=self.method, evidence=self.evidence)


def recheck(definition: Definition, recurrence: LinearRecurrence, evidence: Evidence) -> Iterable[str]:
    """The argument for a person, as lines. It raises NotProved unless the evidence proves this very recurrence."""
    try:
        with time_limit(_RECHECK_SECONDS), obstacles():
            return confirm(definition, recurrence, evidence).lines
    except NoValue as error:
        raise NotProved(str(error)) from None
    except OutOfTime:
        raise NotProved("The check ran out of time.") from None


def confirm(definition: Definition, recurrence: LinearRecurrence, evidence: Evidence | None) -> Proof:
    proof = prove(definition, read_record(evidence))
    if recurrence.coefficients != proof.recurrence.coefficients:
        raise NotProved("The evidence proves another recurrence than this one.")
    if recurrence.start < proof.recurrence.start:
        raise NotProved(f"The recurrence holds from n = {proof.recurrence.start}, not from n = {recurrence.start}.")
    return proof


def prove(definition: Definition, evidence: Evidence) -> Proof:
    """What the evidence proves. Besides NotProved it may raise NoValue, OutOfTime and what `obstacles` translates."""
    route = evidence.get("route")
    if not isinstance(route, str) or route not in ROUTES:
        raise malformed("it names no known route")
    check, method = ROUTES[route]
    argument = check(definition, evidence)
    operator = trimmed(argument.operator)
    if not operator or not operator[0]:
        raise NotProved("The leading coefficient of the recurrence is 0.")
    start = max(argument.start, definition.offset + len(operator) - 1)

    if start - definition.offset > MOST_TERMS and not definition.is_implicit:
        defined_terms(definition, range(start - len(operator), start))  # a pole there would be worth knowing of
    require_within_reach(definition, start)
    first_terms = defined_terms(definition, range(definition.offset, start + _SAFEGUARD_TERMS))
    term = continued(definition, operator, first_terms)
    for n in range(start, start + _SAFEGUARD_TERMS):
        if apply(operator, term, n):
            raise NotProved(f"The recurrence fails at n = {n}, against the argument. Please report this as a bug.")

    recurrence, lines = _tightened(Derivation(operator, start, argument.lines), term, definition.offset)
    own_evidence = {name: value for name, value in evidence.items() if name != "consequence"}
    proof = Proof(definition, recurrence, own_evidence, lines, term, method)
    if "consequence" in evidence:
        return deduce(proof, read_record(evidence["consequence"]))
    return proof


def deduce(proof: Proof, step: Evidence) -> Proof:
    """The proof of another recurrence of the same sequence, from a proof that is no such deduction itself."""
    argument = check_consequence(proof.argument, proof.term, step)
    recurrence, lines = _tightened(argument, proof.term, proof.definition.offset)
    return Proof(proof.definition, recurrence, {**proof.evidence, "consequence": step}, lines, proof.term, proof.method)


def _tightened(
    argument: Derivation, term: Callable[[int], fmpq], offset: int
) -> tuple[LinearRecurrence, Iterable[str]]:
    """The recurrence without a common factor, from as low an index as is true."""
    operator = primitive(argument.operator)
    argued = past_roots([common_factor(argument.operator)], argument.start)
    start = argued
    while start > offset + len(operator) - 1 and not apply(operator, term, start - 1):
        start -= 1
    recurrence = LinearRecurrence.of(operator, start)

    def lines() -> Iterator[str]:
        yield from argument.lines
        yield f"This proves {equation(applied(operator_of(recurrence)))} for n >= {argued}."
        if start < argued:
            yield f"It is checked term by term at {indices_text(start, argued - 1)}, so it holds for n >= {start}."

    return recurrence, Lines(lines)


@contextmanager
def obstacles() -> Generator[None]:
    """Turn the limits on size and work of the layers below into NotProved."""
    try:
        yield
    except TooMuchWork:
        raise NotProved("The terms that the argument needs are past the limits on work.") from None
    except TooLarge:
        raise NotProved("The polynomials that the argument needs are too large.") from None
