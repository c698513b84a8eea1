"""Recurrences of a definition: guessed, or proved.

`find` searches, and may be as clever as it likes. `check` is small, knows nothing of `find`, and alone says "proved".
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .results import Decision, Evidence, NotProved, Result

if TYPE_CHECKING:
    from .check.proofs import recheck
    from .find.claim_decisions import prove_equal, prove_identity
    from .find.few_terms import guess_from_few
    from .find.guess import guess, guess_equation
    from .find.search import by_construction, find_recurrence

__all__ = [
    "Decision",
    "Evidence",
    "NotProved",
    "Result",
    "by_construction",
    "find_recurrence",
    "guess",
    "guess_equation",
    "guess_from_few",
    "prove_equal",
    "prove_identity",
    "recheck",
]

_HOMES = {
    "by_construction": ".find.search",
    "find_recurrence": ".find.search",
    "guess": ".find.guess",
    "guess_equation": ".find.guess",
    "guess_from_few": ".find.few_terms",
    "prove_equal": ".find.claim_decisions",
    "prove_identity": ".find.claim_decisions",
    "recheck": ".check.proofs",
}


def __getattr__(name: str) -> object:
    """Import on first use, since most commands only show a stored result."""
    if name in _HOMES:
        return getattr(import_module(_HOMES[name], __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
