"""Text cut into numbers, words and signs, each with its place, and a cursor over them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from .errors import NotationError
from .functions import function_named


class Token(NamedTuple):
    """Its text is in the plain spelling, and its start and end are places in the text as it was typed."""

    kind: Literal["number", "word", "sign", "end"]
    text: str
    start: int
    end: int


_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿᵏⁱʲˣ"
_LOWERED = str.maketrans(_SUPERSCRIPTS, "0123456789+-()nkijx")
_PLAIN = {
    **dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}\N{EM DASH}\N{HYPHEN}\N{NON-BREAKING HYPHEN}", "-"),
    **dict.fromkeys("\N{MULTIPLICATION SIGN}\N{MIDDLE DOT}\N{DOT OPERATOR}\N{ASTERISK OPERATOR}", "*"),
    **dict.fromkeys("\N{DIVISION SIGN}\N{DIVISION SLASH}\N{FRACTION SLASH}", "/"),
    **dict.fromkeys(("...", "\N{HORIZONTAL ELLIPSIS}"), ".."),
    **dict.fromkeys(("==", ":=", "≡"), "="),
    "\N{DIVIDES}": "|",
    "**": "^",
    **dict.fromkeys(("≠", "<>"), "!="),
    "≤": "<=",
    "≥": ">=",
}
_WORDS = {"\N{N-ARY SUMMATION}": "Sum", "Σ": "Sum", "\N{N-ARY PRODUCT}": "Product", "Π": "Product", "∞": "oo"}
# A line that starts with `a(...) =` is a new clause, unless the line before it ends in an operator.
_NEW_CLAUSE = r"(?<=[\w)\]}!|⌋⌉⁾])[^\S\n\r]*[\n\r]\s*(?=a ?\([^()]*\) *:?=)"
_TOKEN = re.compile(
    rf"(?P<clause>{_NEW_CLAUSE})"
    r"|(?P<space>[\s\ufeff\u200b]+)"
    r"|(?P<hypergeom>(?:[Hh]ypergeom(?:etric)?)?[0-9]F[0-9](?=\(\[|\([^;]*;))"
    r"|(?P<number>[0-9]+(?:\.[0-9]+)?)"
    r"|(?P<word>[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*)"
    rf"|(?P<raised>[{_SUPERSCRIPTS}]+)"
    r"|(?P<sign>\.\.\.?|\*\*|//|[<>=:]=|<>|(?<=\s)!=|!+|.)"
)
_VARIABLES = "nkqx"


def on_one_line(text: str) -> str:
    """The same tokens, with single spaces between them.

    >>> on_one_line("a(n) = 2 +\\n a(n-1)\\na(0) = 1")
    'a(n) = 2 + a(n-1); a(0) = 1'
    """
    return " ".join(re.sub(_NEW_CLAUSE, "; ", text).split())


def tokens_of(text: str, start: int = 0, end: int | None = None) -> Iterator[Token]:
    for found in _TOKEN.finditer(text, start, len(text) if end is None else end):
        piece, span = found.group(), found.span()
        match found.lastgroup:
            case "clause":
                yield Token("sign", ";", *span)
            case "hypergeom":
                yield Token("word", "hypergeom", *span)
            case "number":
                yield Token("number", piece, *span)
            case "word":
                yield from _words(piece, found.start())
            case "raised":
                for token in tokens_of(f"^({piece.translate(_LOWERED)})"):
                    yield Token(token.kind, token.text, *span)
            case "sign" if piece in _WORDS:
                yield Token("word", _WORDS[piece], *span)
            case "sign":
                yield Token("sign", _PLAIN.get(piece, piece), *span)
            case _:
                pass


def _words(word: str, start: int) -> Iterator[Token]:
    """Variables that are run together, as in `kx`, `xA(x)` and `xexp(x)`, are words of their own."""
    rest = word.lstrip(_VARIABLES)
    run = word.removesuffix(rest)
    if len(set(run)) < len(run) or not (rest in ("", "a", "A", "e") or function_named(rest)):
        run, rest = "", word
    for place, letter in enumerate(run, start):
        yield Token("word", letter, place, place + 1)
    if rest:
        yield Token("word", rest, start + len(run), start + len(word))


class Cursor:
    """A place among the tokens of a text."""

    def __init__(self, text: str, tokens: list[Token]) -> None:
        self.text = text
        self.tokens = [*tokens, Token("end", "", len(text), len(text))]
        self.place = 0

    def peek(self, ahead: int = 0) -> Token:
        """The next token, or one that lies so many places after it or before it."""
        return self.tokens[min(self.place + ahead, len(self.tokens) - 1)]

    def at(self, *texts: str) -> bool:
        """Whether the next token is one of these."""
        return self.peek().text in texts

    def take(self) -> Token:
        """Pass over the next token, and give it."""
        token = self.peek()
        self.place += 1
        return token

    def accept(self, *texts: str) -> bool:
        """Pass over the next token if it is one of these, and say whether it was."""
        if not self.at(*texts):
            return False
        self.place += 1
        return True

    def accept_all(self, *texts: str) -> bool:
        """Pass over the next tokens if they are these, in this order, and say whether they were."""
        if any(self.peek(ahead).text != text for ahead, text in enumerate(texts)):
            return False
        self.place += len(texts)
        return True

    def accept_phrase(self, phrase: re.Pattern[str]) -> re.Match[str] | None:
        """Pass over the text that the pattern matches from the next token on, if it matches."""
        found = phrase.match(self.text, self.peek().start)
        if found:
            self.move_to(found.end())
        return found

    def move_to(self, position: int) -> None:
        """Pass over the tokens that start before this position in the text."""
        while self.peek().start < position:
            self.place += 1

    def expect(self, text: str) -> None:
        """Pass over the next token, which must be this one."""
        if not self.accept(text):
            raise self.error(f"expected {text!r} here.")

    def error(self, cause: str, token: Token | None = None) -> NotationError:
        """An error that points at the token, by default the next one."""
        return NotationError(self.text, (token or self.peek()).start, cause)
