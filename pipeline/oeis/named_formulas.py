"""Whether the name of a matching entry is a formula that equals the cell's definition. Then the match is certain."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import Literal

from .. import proof
from ..errors import SeqgridError
from ..formula.budget import Budget
from ..formula.definition import Definition
from ..formula.sentences.definitions import read_definition
from ..formula.sentences.wording import TITLE
from ..formula.simplify import simplified
from ..formula.terms import terms
from .claims.claim import BARE_NAME
from .claims.entry import line_claims
from .links import Link

DEAD_NAME = re.compile(r"(?i)\b(?:duplicate of|erroneous|incorrect)\b")
"""The dumps have no keywords, so only its name tells that an entry is dead."""

_RESTRICTION = re.compile(r"(?i)\b(?:finite|up to|at most|less than|below|until|if|unless|assuming|provided)\b")
_SECONDS = 3.0
_STEPS = 3_000_000  # for the listed terms: under a second


def name_status(link: Link, name: str, listed: Sequence[str], is_short: bool) -> Literal["proved", "refuted", "open"]:
    """The name must be read to its last word, give every listed term, and number the terms as the cell does.

    A title before the formula is prose. It may say that the sequence ends, which a short list of terms also suggests.
    """
    title = TITLE.match(name)
    if title and (is_short or _RESTRICTION.search(title[0])):
        return "open"
    label, alignment = link.label, link.alignment
    first = label.offset + alignment.skip - len(alignment.lead)
    is_plain = alignment.factor == "1" and not alignment.alternating and label.has_own_formulas and not label.table
    if not label.has_cell or label.partner or link.reading or not (is_plain or alignment.is_identity):
        return "open"
    if link.offset not in (None, first) or first < min(0, label.offset):
        return "open"
    try:
        named = _named_definition(name, first)
        if named is None or list(map(str, islice(terms(named, budget=Budget(_STEPS)), len(listed)))) != listed:
            return "open"
        if named.changed(simplified) == label.cell.definition.changed(simplified):
            return "proved"
        if not all(each.form.is_in_n or each.form.is_series for each in (named, label.cell.definition)):
            return "open"  # there are no proofs for tables
        decision = proof.prove_equal(label.cell.sequence.plainest_definition, named, _SECONDS)
    except SeqgridError:
        return "open"
    # The listed terms agree with both, so the proof has to take over before they end.
    if decision.status == "proved" and (decision.start or 0) > first + len(listed):
        return "refuted" if max(decision.failures, default=first) >= first + len(listed) else "open"
    return decision.status


def _named_definition(name: str, offset: int) -> Definition | None:
    """The definition, if the name is one sentence that states it as a fact, and can mean nothing else."""
    claims = line_claims(name, is_name=True)
    if len(claims) != 1 or DEAD_NAME.search(name):
        return None
    [claim] = claims
    if claim.obstacle or claim.conjectured or claim.caveat not in ("", BARE_NAME):
        return None
    definition = read_definition(claim.text, offset)
    return None if definition.parameters else definition
