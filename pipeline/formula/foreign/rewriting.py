"""Rules that rewrite a run of tokens, such as `add(F, K = A..B)` to `Sum(K = A..B, F)`.

In a rule, A, B, F, K and N stand for formulas, X and Y for one word or digit, and I and R for anything whose
brackets match. What they stand for keeps its place in the typed text, so that an error points there.
"""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from ... import limits
from ..tokens import Token, tokens_of

_FORMULAS, _SINGLES, _RUNS = set("ABFKN"), set("XY"), set("IR")
_WILDCARDS = _FORMULAS | _SINGLES | _RUNS
_DEPTHS = dict.fromkeys("([{", 1) | dict.fromkeys(")]}", -1)
_AFTER_FORMULA = (",", ";", "=", "..", "<", "<=", ">", ">=")


class Match(NamedTuple):
    """Where a rule's pattern ends, what each of its wildcards stands for, and the rule's other side."""

    end: int
    parts: dict[str, list[Token]]
    replacement: str


class Rules:
    """Of the rules that fit in one place, the first is taken."""

    def __init__(self, rules: Mapping[str, str]) -> None:
        self._by_first_word: defaultdict[str, list[tuple[list[str], str]]] = defaultdict(list)
        for pattern, replacement in rules.items():
            first, *rest = (token.text for token in tokens_of(pattern))
            self._by_first_word[first].append((rest, replacement))

    def match(self, tokens: list[Token], place: int) -> Match | None:
        """The rule that fits from this place on."""
        for pattern, replacement in self._by_first_word.get(tokens[place].text, ()):
            if found := _match(pattern, tokens, place + 1):
                return Match(*found, replacement)
        return None

    def rewritten(self, tokens: list[Token]) -> list[Token]:
        """Apply the rules from the right, so innermost first, until none fits."""
        tokens = list(tokens)
        place = len(tokens) - 1
        while place >= 0:
            if found := self.match(tokens, place):
                start, new = tokens[place].start, list[Token]()
                for token in tokens_of(found.replacement):
                    new += found.parts.get(token.text, [token._replace(start=start, end=start)])
                tokens[place : found.end] = new
                place += len(new)
            place -= 1
        return tokens


def _match(pattern: list[str], tokens: list[Token], place: int) -> tuple[int, dict[str, list[Token]]] | None:
    parts: dict[str, list[Token]] = {}
    for wanted, following in zip(pattern, [*pattern[1:], ""]):
        if place >= len(tokens):
            return None
        token, end = tokens[place], place + 1
        if wanted not in _WILDCARDS:
            fits = token.text == wanted
        elif wanted in _SINGLES:
            fits = token.kind == "word" or (token.kind == "number" and len(token.text) == 1)
        else:
            end = _end_of_run(tokens, place, (following, *_AFTER_FORMULA) if wanted in _FORMULAS else (following,))
            is_range = end > place + 1 and tokens[place + 1].text in ("|", "divides")
            fits = end > place and not is_range
        if not fits:
            return None
        if wanted in _WILDCARDS:
            parts[wanted] = tokens[place:end]
        place = end
    return place, parts


def _end_of_run(tokens: list[Token], start: int, stops: tuple[str, ...]) -> int:
    """The place of the first stop or closing bracket that is outside all brackets, or `start` if there is none."""
    depth = 0
    for place in range(start, len(tokens)):
        text = tokens[place].text
        if depth == 0 and (text in stops or _DEPTHS.get(text) == -1):
            return place
        depth += _DEPTHS.get(text, 0)
        if depth > limits.NESTING:  # the parser refuses it
            break
    return start
