"""One sentence, cut into clauses, each of which is an equation, a condition or a remark."""

import re
from collections.abc import Iterator
from contextlib import suppress

from ...errors import excerpt
from ...formula.errors import NotationError
from ...formula.parse import parse, parse_equation
from ...formula.tree import Formula, free_names
from ...formula.vocabulary import function_named
from .claim import Condition, Equation

CUTOFF = "cutoff"
"""The name that stands for the upper limit of an infinite sum or product."""

_OPENERS, _CLOSERS = "([{", ")]}"
_CLAUSE_MARK = (
    r"[,;:](?!=)|\b(?:[Ff]or|[Ii]f|with|and|then|so|where|when|otherwise|thereafter)\b"
    r"|(?<=[0-9]) (?=a\([0-9]+\) ?=)|(?=\b(?:since|iff|follows|is(?! (?:even|odd))|are|appears)\b)"
)
_BOUND = re.compile(r"\(?(?:all )?([nkm])\s*([<>]=?|[≥≤])\s*(-?[0-9]{1,9})\)?")
_BETWEEN = re.compile(r"n\s*=\s*(-?[0-9]{1,9})\s*\.\.\s*([0-9]{1,9})")
_PARITY = re.compile(r"(?:all )?(?:(even|odd) n|n (?:is )?(even|odd))")
_PARITY_AND_BOUND = re.compile(r"(even|odd) (n ?>=? ?[0-9]{1,9})")
_NO_CONDITION = re.compile(r"(?:all )?n(?: in Z)?|0 <= k <= n|[AT]\(n, ?k\)")
_WORD = re.compile(r"([A-Za-z][a-z]+) +(?![ =])")
_RESPELLINGS = (
    (r"\b(?:[Hh]ypergeom(?:etric)?)?[0-9]F[0-9](?=\(\[)", "hypergeom"),
    (r"_\{ ?([a-z]) ?>= ?(-?[0-9]+) ?\}", rf"_{{\1=\2..{CUTOFF}}}"),
    (r"_\{([0-9]) ?<= ?([a-z]), ?([a-z]) ?<= ?n\}", r"_{\2=\1..n, \3=\1..n}"),
    (r"\.\.\[([^][]{1,40})\]\}", r"..floor(\1)}"),
    (r"= ?([Nn]umerator|[Dd]enominator) of (.*)$", r"= \1(\2)"),
)


class Unreadable(Exception):
    """The text is no formula, or not one in the notation that is known here."""


def split_outside_brackets(text: str, mark: str) -> list[str]:
    """The parts between the marks that stand outside all brackets.

    >>> split_outside_brackets("T(n,k) = 1, k > 0", ",")
    ['T(n,k) = 1', 'k > 0']
    """
    parts: list[str] = []
    depth = position = 0
    for found in re.finditer(rf"(?P<bracket>[][(){{}}])|{mark}", text):
        if found["bracket"]:
            depth += 1 if found[0] in _OPENERS else -1
        elif depth == 0:
            parts.append(text[position : found.start()])
            position = found.end()
    return [part.strip() for part in (*parts, text[position:]) if part.strip()]


def clauses(sentence: str) -> list[str]:
    return split_outside_brackets(sentence, _CLAUSE_MARK)


def read_conditions(clause: str) -> list[Condition] | None:
    """None if the clause is no condition, and an empty list if it is one that excludes nothing."""
    if found := _PARITY_AND_BOUND.fullmatch(clause):
        return [Condition("n", modulus=2, residue=int(found[1] == "odd")), *(read_conditions(found[2]) or [])]
    if found := _BOUND.fullmatch(clause):
        index, relation, bound = found[1], found[2], int(found[3])
        if relation[0] in ">≥":
            return [Condition(index, least=bound + (relation == ">"))]
        return [Condition(index, most=bound - (relation == "<"))]
    if found := _BETWEEN.fullmatch(clause):
        return [Condition("n", int(found[1]), int(found[2]))]
    if found := _PARITY.fullmatch(clause):
        return [Condition("n", modulus=2, residue=int("odd" in found.groups()))]
    return [] if _NO_CONDITION.fullmatch(clause) else None


def read_equation(clause: str, fewest_sides: int = 2) -> tuple[Equation, list[str]]:
    """The equation in a clause, and the words or sides around it that were left unread."""
    for pattern, spelling in _RESPELLINGS:
        clause = re.sub(pattern, spelling, clause)
    if re.search("![0-9]", clause):
        raise Unreadable("a digit after ! may mean a multifactorial")
    clause, unread = without_prose(clause)
    try:
        sides, wide = _formulas(clause), parse_equation(clause, wide=True)
    except (Unreadable, NotationError) as error:
        sides, wide = list[Formula](), list[Formula]()
        for text in split_outside_brackets(clause, r"(?<![<>=!:])=(?![=>])"):
            try:
                sides, wide = [*sides, *_formulas(text)], [*wide, parse(text, wide=True)]
            except (Unreadable, NotationError):
                unread.append(f"= {text}")
        if len(sides) < 2:
            raise Unreadable(_reason(error)) from None
    if len(sides) < fewest_sides:
        raise Unreadable("it is not an equation")
    return Equation(tuple(sides), tuple(wide)), unread


def _formulas(text: str) -> list[Formula]:
    """The parser would take prose for a product of long names."""
    sides = parse_equation(text)
    for side in sides:
        if words := [name for name in free_names(side) if len(name) > 1 and name != CUTOFF]:
            raise Unreadable(f"it uses {excerpt(min(words))}, which is not known here")
    return sides


def _reason(error: Exception) -> str:
    if not isinstance(error, NotationError):
        return str(error)
    rest = error.text[error.position :].strip()
    return f"cannot read it from {excerpt(rest, 24)} on" if rest else "it ends too early"


def without_prose(clause: str) -> tuple[str, list[str]]:
    """Take off the words before a formula, and a remark in brackets after it."""
    unread: list[str] = []
    start = 0
    while (word := _WORD.match(clause, start)) and not function_named(word[1]) and word[1] not in ("Sum", "Product"):
        start = word.end()
    if start:
        unread.append(clause[:start].strip())
    for place in _last_bracket(clause):
        remark = clause[place:]
        if place > start and clause[place - 1] == " " and re.search("[A-Za-z]{3}", remark):
            with suppress(Unreadable, NotationError):
                _formulas(remark)
                break
            return clause[start:place].strip(), [*unread, remark]
    return clause[start:], unread


def _last_bracket(text: str) -> Iterator[int]:
    """Where the bracket opens with which the text ends, if it ends with one."""
    depth = 0
    for place in reversed(range(len(text))):
        depth += (text[place] in _CLOSERS) - (text[place] in _OPENERS)
        if depth <= 0:
            if text[place] in _OPENERS:
                yield place
            return
