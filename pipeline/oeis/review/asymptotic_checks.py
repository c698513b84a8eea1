"""Hold an entry's `a(n) ~ ...` against the growth of the sequence that it defines. Listed terms cannot decide that."""

from contextlib import suppress

from flint import fmpq

from ...errors import SeqgridError
from ...families.defined import DefinedSequence
from ...formula.limit import Limit, limit_of_ratio
from ...maths.asymptotics import growth_of
from ...maths.asymptotics.growth import Growth
from ...maths.deadline import OutOfTime, time_limit
from ..claims.asymptotic_claim import AsymptoticClaim
from ..formats.internal import Entry
from .basis import Basis, basis_of
from .findings import EntryTerms, Level, Outcome
from .formula_checks import CheckedClaim

_SECONDS = 3.0  # for the recurrence, and for each comparison


def with_asymptotics(entry: Entry, listed: EntryTerms, checked: list[CheckedClaim]) -> list[CheckedClaim]:
    """The same claims, with an outcome for each asymptotic formula. An entry that has none costs nothing."""
    if not any(each.claim.asymptotic for each in checked):
        return checked
    basis = basis_of(entry, listed, checked, _SECONDS)
    if basis and basis.is_name and basis.result.status != "proved":  # a formula line may still give a recurrence
        basis = basis_of(entry, listed, [each for each in checked if each.line != basis.line], _SECONDS)
    growth = _growth(basis) if basis and basis.result.status == "proved" else None
    judged: list[CheckedClaim] = []
    for line, claim, outcome in checked:
        if claim.asymptotic:
            outcome = _outcome(claim.asymptotic, basis, growth)
            if outcome.level in (Level.ERROR, Level.WARNING) and claim.caveat:
                outcome = Outcome(Level.NOT_CHECKED, f"{claim.caveat}; as it was read, {outcome.message}")
        judged.append(CheckedClaim(line, claim, outcome))
    return judged


def _growth(basis: Basis) -> Growth | None:
    """The smallest recurrence has the fewest solutions to tell apart, and the basis may have a larger one."""
    sequence = DefinedSequence(basis.definition, basis.place)
    with suppress(SeqgridError):
        result = sequence.recurrence(_SECONDS)
        if result.status == "proved" and result.recurrence:
            return growth_of(result.recurrence, sequence.term, sequence.gf(_SECONDS))
    return None


def _outcome(claim: AsymptoticClaim, basis: Basis | None, growth: Growth | None) -> Outcome:
    """A rounded number passes if all but its last digit is right, and fails only if the first half of it is wrong."""
    if basis is None or basis.result.status != "proved":
        return Outcome(Level.NOT_CHECKED, "that takes a definition with a proved recurrence, and none was found")
    if growth is None or not growth.estimates:
        cause = "the terms oscillate" if growth else "far terms do not settle how the sequence grows"
        return Outcome(Level.NOT_CHECKED, f"by {basis.place}, {cause}")
    strict = {name: (value, fmpq(1, 10) ** max(places - 1, 2)) for name, (value, places) in claim.decimals.items()}
    lenient = {name: (value, fmpq(1, 10) ** (places // 2)) for name, (value, places) in claim.decimals.items()}

    def limits(decimals: dict[str, tuple[fmpq, fmpq]]) -> list[Limit]:
        return [limit_of_ratio(growth, side, decimals, modulus, residues) for side, modulus, residues in claim.cases]

    with suppress(OutOfTime), time_limit(_SECONDS):
        if all(limit.verdict == "one" for limit in limits(strict)):
            how = "its rational g.f." if growth.last_index is None else "a numerical estimate from far terms"
            return Outcome(Level.PASSED, f"the ratio tends to 1, by {basis.place} and {how}")
        for limit in limits(lenient):
            if limit.verdict == "other" and basis.is_name:
                return Outcome(Level.ERROR, f"a(n) divided by it tends to {limit.value}, by the name")
            if limit.verdict == "other":
                return Outcome(Level.WARNING, f"a(n) divided by it tends to {limit.value}, if {basis.place} is true")
    return Outcome(Level.NOT_CHECKED, "it is not clear where the ratio tends")
