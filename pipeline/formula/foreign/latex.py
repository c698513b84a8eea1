"""LaTeX, as the tokens that the notation has for the same formula."""

import re
from collections.abc import Iterator

from ..tokens import Token, tokens_of
from .rewriting import Rules

# PARI divides with a backslash, so it takes one that cannot be that, or a dollar sign around the formula.
_EVIDENCE = re.compile(
    r"(?<!\S)\$|\$\W{0,3}$|(?:^|[-+*/=(,:])\s{0,9}\\|\\[a-z]+[_{]|\\[,;!]"
    r"|\\(?:left|cdot|times|choose|over|[lr]floor|[lr]ceil|[lg]eq?|[dt]?frac|[dt]?binom|b?mod)(?![a-z])"
)
_SUBSCRIPTED_HEAD = re.compile(r"\s*[A-Za-z]_[{n0-9]")
_UNCLEAR_SUBSCRIPT = re.compile(r"_\w(?:\(|[-+][0-9])")  # a_1(n) is another sequence, and a_n-1 may be a(n-1)
_PIECE = re.compile(
    r"(?P<command>\\[A-Za-z]+)|\\."
    r"|A[0-9]{6}|[A-Za-z]{3,}[0-9]*|[A-Za-z]+"  # a word ends before its subscript
    r"|(?<=frac)[0-9]|[0-9.]+|[^\\A-Za-z0-9_{}$]+|."
)
_LAYOUT = r"$ \( \) \[ \] \, \; \: \! \left \right \big \Big \bigl \bigr \Bigl \Bigr \bigg \Bigg \limits \displaystyle"
_COMMANDS = {
    **dict.fromkeys((*_LAYOUT.split(), "\\ "), ""),
    **dict.fromkeys((r"\quad", r"\qquad"), ","),
    **dict.fromkeys((r"\cdot", r"\times"), "*"),
    **dict.fromkeys((r"\le", r"\leq"), "<="),
    **dict.fromkeys((r"\ge", r"\geq"), ">="),
    **dict.fromkeys((r"\mid", r"\vert", r"\lvert", r"\rvert"), "|"),
    **dict.fromkeys((r"\ldots", r"\dots"), ".."),
    **dict.fromkeys((r"\dfrac", r"\tfrac"), "frac"),
    **dict.fromkeys((r"\dbinom", r"\tbinom"), "binom"),
    **dict.fromkeys((r"\mathrm", r"\operatorname", r"\textrm", r"\mbox"), "text"),
    **{"{": "(", "}": ")", r"\lfloor": "⌊", r"\rfloor": "⌋", r"\lceil": "⌈", r"\rceil": "⌉"},
    **{r"\infty": "oo", r"\bmod": "mod", r"\varphi": "phi"},
}
_TWO_ARGUMENTS = {"(A)(B)": "AB", "(A) Y": "AY", "X (B)": "XB", "X Y": "XY"}
_RULES = Rules(
    {
        **{f"frac {pattern}": f"(({a})/({b}))" for pattern, (a, b) in _TWO_ARGUMENTS.items()},
        **{f"binom {pattern}": f"binomial({a}, {b})" for pattern, (a, b) in _TWO_ARGUMENTS.items()},
        **{f"{name} _(K = A)^(B)": f"{name} _{{K = A..B}}" for name in ("sum", "prod", "Sum", "Product")},
        **{f"{name} _(K = A)^X": f"{name} _{{K = A..X}}" for name in ("sum", "prod", "Sum", "Product")},
        "(A choose B)": "(binomial(A, B))",
        "(A over B)": "((A)/(B))",
        "sqrt[N](A)": "((A)^(1/(N)))",
        "sqrt X": "sqrt(X)",
        "text(R)": "R",
        "a _(": "a(",
        "a _ X": "a(X)",
        "sigma _ X": "sigma _(X)",
    }
)


def is_latex(text: str) -> bool:
    r"""
    >>> [is_latex(text) for text in (r"n\cdot 2", r"n\2", "a_n = 2a_{n-1}", "a_n = 2a_n-1")]
    [True, False, True, False]
    """
    return bool(_EVIDENCE.search(text) or (_SUBSCRIPTED_HEAD.match(text) and not _UNCLEAR_SUBSCRIPT.search(text)))


def latex_tokens(text: str, start: int) -> Iterator[Token]:
    """Curly brackets only group, so they become round. A command that is not listed is the word after its backslash."""
    for piece in _PIECE.finditer(text, start):
        if piece[0] in _COMMANDS or piece["command"]:
            plain = _COMMANDS.get(piece[0], piece[0][1:])
            yield from (token._replace(start=piece.start(), end=piece.end()) for token in tokens_of(plain))
        else:
            yield from tokens_of(text, piece.start(), piece.end())


def without_latex(tokens: list[Token]) -> list[Token]:
    """Rewrite fractions, binomials, the limits of sums and subscripts."""
    return _RULES.rewritten(tokens)
