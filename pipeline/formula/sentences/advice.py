"""What to write in place of a text or a name that is refused."""

import re
from contextlib import suppress
from difflib import get_close_matches

from ..errors import NotationError
from ..foreign.rewriting import Rules
from ..functions import FUNCTIONS
from ..parse import parse
from ..printing import oeis_text
from ..tokens import Token, tokens_of

_CASES = "cases, such as a(n) = n/2 if n is even, otherwise 3*n + 1"
_RECURRENCE = "a recurrence, such as a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1"
# These are not translated, since they say more than a formula does, or mean different things in different systems.
_SUGGESTIONS = Rules(
    {
        **dict.fromkeys(("Table[F, {n, R}]", "seq(F, n = R)", "makelist(F, n, R)", "vector(N, n, F)"), "a(n) = F"),
        **dict.fromkeys(("Series[F, R]", "series(F, R)", "taylor(F, R)", "Vec(F)"), "G.f.: F"),
        **dict.fromkeys(("If[R]", "`if`(R)", "if(I, R)", "Piecewise(R)", "begin{cases}"), _CASES),
        **dict.fromkeys(("proc(R)", "LinearRecurrence[R]", "RecurrenceTable[R]"), _RECURRENCE),
        **dict.fromkeys(("GAMMA(A)", "Gamma[A]", "gamma(A)"), "(A - 1)!"),
        "sum(F for K in range(B))": "Sum_{0<=K<B} F",
        "sum(F for K in range(A, B))": "Sum_{A<=K<B} F",
        "prod(F for K in range(B))": "Product_{0<=K<B} F",
        "prod(F for K in range(A, B))": "Product_{A<=K<B} F",
        "Sum[F, {K, A, B, N}]": "a sum over j = 0, 1, ..., with A + N*j in place of K",
        "stirling(N, K)": "Stirling1(N,K) or Stirling2(N,K)",
        "E^": "e for E",
    }
)
_LONGEST_QUOTED = 200
_NAMES = {name.lower(): name for name in (*FUNCTIONS, "Sum", "Product", "hypergeom") if not name[1:].isdigit()}


def with_suggestion(error: NotationError) -> NotationError:
    """The error, or one that gives the OEIS's spelling, if the text has a construction of another system."""
    tokens = list(tokens_of(error.text))
    for place, token in enumerate(tokens):
        if found := _SUGGESTIONS.match(tokens, place):
            texts = {wildcard: _spelled(error.text, part) for wildcard, part in found.parts.items()}
            spelling = "".join(texts.get(piece, piece) for piece in re.split(r"\b", found.replacement))
            return NotationError(error.text, token.start, f"this is not read. As in the OEIS, write {spelling}.")
    return error


def _spelled(text: str, tokens: list[Token]) -> str:
    typed = " ".join(text[tokens[0].start : tokens[-1].end].split())
    if len(typed) > _LONGEST_QUOTED or not typed.isprintable():
        return "..."
    with suppress(NotationError):
        return oeis_text(parse(typed))
    return typed


def meant_by(word: str) -> str | None:
    """What an unknown name or function may have been meant as.

    >>> meant_by("binomal"), meant_by("mn"), meant_by("wobble")
    ('Did you mean binomial?', 'For a product, write m*n.', None)
    """
    if len(word) == 2 and word.isalpha() and word.islower():
        return f"For a product, write {'*'.join(word)}."
    close = get_close_matches(word.lower(), _NAMES, n=1, cutoff=0.75)
    return f"Did you mean {_NAMES[close[0]]}?" if close else None
