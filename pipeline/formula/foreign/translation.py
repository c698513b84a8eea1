"""The tokens that the parser reads, whichever system's spelling was typed."""

import re

from ..tokens import Token, tokens_of
from .latex import is_latex, latex_tokens, without_latex
from .programs import PROGRAMS

_FIRST_WORD = re.compile(r"[\s$]*(?:\\[(\[]\s*|def\s+)?([A-Za-z][A-Za-z0-9]*(?:_[A-Za-z]{2,})*)")
_AT_N = r"(?:[(\[]n_?(?:[-+][0-9]+)?[)\]]|_n|_\{n(?:[-+][0-9]+)?\})(?::?=|:return)|:?=(?:\(?n\)?->|lambda)"
_TERM_OF_A = re.compile(r"(?<![A-Za-z])a ?[(\[_]")


def translated(text: str, start: int = 0, sequence: str = "a") -> list[Token]:
    r"""`sequence` is the name that the text has for a.

    >>> " ".join(token.text for token in translated(r"u_n = \frac1n", sequence="u"))
    'a ( n ) = ( ( 1 ) / ( n ) )'
    """
    in_latex = is_latex(text)
    typed = latex_tokens(text, start) if in_latex else tokens_of(text, start)
    tokens = [token._replace(text="a") if token.text == sequence else token for token in typed]
    return PROGRAMS.rewritten(without_latex(tokens) if in_latex else tokens)


def sequence_name(definition: str) -> str:
    """What a definition calls its sequence. This is not for an entry's lines, in which b(n) is another sequence.

    >>> [sequence_name(text) for text in ("f(0) = 1, f(n) = n*f(n-1)", "u := n -> n^2", "P(n), where P(n) = n")]
    ['f', 'u', 'a']
    """
    first = _FIRST_WORD.match(definition)
    if not first or first[1] == "n" or _TERM_OF_A.search(definition) or re.match(r"[^=]*\bwhere\b", definition):
        return "a"
    return first[1] if re.search(f"{first[1]}(?:{_AT_N})", "".join(definition.split())) else "a"
