"""Hold a sentence that defines a whole table, or a sequence that is read off one, against the terms of an entry."""

from contextlib import suppress

from ...errors import InputError
from ...formula.budget import Budget
from ...formula.errors import NoValue, TooMuchWork
from ...formula.printing import definition_text
from ...formula.sentences.definitions import read_definition
from ...formula.sentences.tables import is_of_table
from ...formula.terms import terms
from ..claims.claim import Claim
from .findings import EntryTerms, Level, Outcome, short
from .trials import EARLY

_STEPS = 20_000_000  # a few seconds


def table_outcome(claim: Claim, listed: EntryTerms, level_if_false: Level) -> Outcome | None:
    """None leaves the claim to the other checks, which know the customs of published entries.

    So it is called false here only if it is worded as seqgrid words it, with its range and all its cases.
    """
    if not is_of_table(claim.text):
        return None
    try:
        definition = read_definition(claim.text, listed.offset)
    except InputError:
        return None
    if definition.parameters or definition.form.is_in_n or definition.form.is_series:
        return None
    is_exact = definition_text(definition) == claim.text.removesuffix(".")
    agreeing = 0
    try:
        with suppress(TooMuchWork):
            for n, term in zip(listed.indices, terms(definition, budget=Budget(_STEPS))):
                if term != listed(n):
                    message = f"it gives {short(term)} at n = {n} ({listed.place(n)}), and not {short(listed(n))}"
                    return Outcome(level_if_false, message) if is_exact else None
                agreeing += 1
    except NoValue as error:
        return Outcome(level_if_false, f"it has no value: {error.cause}") if is_exact else None
    if agreeing < EARLY:
        return None
    pinned = listed.indices[:agreeing]
    return Outcome(Level.PASSED, f"it holds at {agreeing} indices", pinned, pinned[-1])
