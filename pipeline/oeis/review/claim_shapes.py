"""What the shape of a claim tells: which terms it gives outright, which it links, and whether two claims are one."""

from collections import Counter
from contextlib import suppress

from flint import fmpq

from ...formula.algebra import whole_number
from ...formula.budget import Budget
from ...formula.errors import NoValue, TooMuchWork
from ...formula.evaluate import evaluate
from ...formula.functions import FUNCTIONS
from ...formula.sentences.equality import Equality, fixed_index
from ...formula.solved_form import solve
from ...formula.tree import Call, Name, Number, bound_name, walk
from ..claims.claim import Claim

ITSELF = Call("A", (Name("x"),))
_TRIAL_INDEX = 101  # any index would do that is not special


def general_equations(claim: Claim) -> list[Equality]:
    """The equations that have a variable, unlike initial values."""
    return [equation for equation in claim.equations if equation.names]


def has_one_range(claim: Claim) -> bool:
    return len({equation.conditions for equation in general_equations(claim)}) == 1


def is_self_contained(claim: Claim, equation: Equality) -> bool:
    """Whether the equation speaks of the sequence alone, in the notation that proofs know."""
    form = claim.form
    if equation.guard:
        return False
    return claim.about == "a" and equation.names <= {*form.variables} and equation.called <= {form.symbol, *FUNCTIONS}


def is_recurrence(equation: Equality) -> bool:
    """Whether the equation links different terms of the sequence."""
    return "n" in equation.names and len({call for call in equation.calls if call.name == "a"}) > 1


def given_terms(claim: Claim) -> dict[int, int | None]:
    """The terms or columns that are given outright, as in a(0) = a(1) = 1, with each value that is written out."""
    given: dict[int, int | None] = {}
    for equation in claim.equations:
        for index in map(fixed_index, equation.sides[:-1]):
            if index is not None:
                given[index] = whole_number(equation.sides[-1])
    return given


def excepted_indices(claim: Claim, equation: Equality) -> set[int]:
    """The n at which the equation would yield a term that the claim gives outright. The given term takes its place."""
    if equation.given_index is not None:
        return set()
    step, first = latest_index(equation)
    return {(index - first) // step for index in given_terms(claim) if (index - first) % step == 0}


def latest_index(equation: Equality) -> tuple[int, int]:
    """The step and the constant of its latest term, as 2 and 1 for a(2*n+1). Without one, they are 1 and 0."""
    rising: list[tuple[int, int]] = []
    for index in (call.arguments[0] for call in equation.calls if call.name == "a"):
        with suppress(NoValue, TooMuchWork):
            first, second = (evaluate(index, {"n": fmpq(n)}, budget=Budget()) for n in (0, 1))
            if first.q == second.q == 1 and first < second:
                rising.append((int(second - first), int(first)))
    return max(rising, default=(1, 0))


def patternless(*index: int) -> fmpq:
    """Stand-ins for the terms of a sequence, which obey none of the recurrences that an entry would state."""
    return fmpq(1, sum(index) ** 4 + 7)


def is_restatement(claim: Claim, other: Claim) -> bool:
    """Whether two claims that are both true of the terms are one formula, however each is spelled."""
    if (claim.form, claim.about) != (other.form, other.about):
        return False
    return claim.form.is_series or _traits(claim) == _traits(other)


def _traits(claim: Claim) -> list[object]:
    return [(equation.residue_class, _trait(equation)) for equation in general_equations(claim)]


def _trait(equation: Equality) -> object:
    """What no spelling changes. For a recurrence it is the term that it makes of earlier terms without a pattern.

    For any other formula it is the stock of its numbers and functions, unless it has only powers and quotients.
    """
    if is_recurrence(equation) and (solved := solve(equation.sides[0], equation.sides[1])):
        with suppress(NoValue, TooMuchWork):
            return evaluate(solved[0], {"n": fmpq(_TRIAL_INDEX)}, {"a": patternless}, Budget())
    nodes = [node for side in equation.sides for node in walk(side)]
    functions = Counter(call.name for call in equation.calls)
    loops = sum(bool(bound_name(node)) for node in nodes)
    if functions.keys() <= {"a"} and not loops:
        return "elementary"
    return functions, loops, Counter(node.value for node in nodes if isinstance(node, Number))
