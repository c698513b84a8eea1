"""Words that say what a name means: `where phi is the Euler totient function`, `where F = A000045`.

    gloss = name [(letter)] (= | is | are | denotes) meaning (link meaning)*

A gloss is read only if all its meanings agree, with each other and with any meaning that the notation gives the name.
"""

import re
from contextlib import suppress

from ..errors import NotationError
from ..functions import function_of
from ..parse import parse
from ..tokens import Cursor
from ..tree import Formula, Name, free_names, substitute
from .abbreviations import Abbreviation
from .wording import phrase

_NTH = r"(?:(?P<nth>[a-z])-?th )?"
_OF = r"(?: (?:of|dividing) (?P<of>[a-z])\b)?"
_DESCRIPTIONS = {
    "phi(n)": rf"(?:Euler(?:'s)? )?(?:totient|phi)(?: function)?{_OF}",
    "mu(n)": r"M(?:oe|o|ö)bius (?:mu )?function",
    "sigma(n)": rf"sum.of.(?:the )?divisors(?: function)?{_OF}",
    "tau(n)": rf"number.of.(?:positive )?divisors(?: function)?{_OF}",
    "omega(n)": rf"number of distinct prime(?:s| factors| divisors){_OF}",
    "bigomega(n)": rf"number of prime (?:factors|divisors){_OF},? (?:counted )?with multiplicity",
    "pi(n)": r"prime.counting function",
    "prime(n)": r"(?P<nth>[a-z])-?th prime(?: number)?",
    "Fibonacci(n)": rf"{_NTH}Fibonacci numbers?",
    "Lucas(n)": rf"{_NTH}Lucas numbers?",
    "Catalan(n)": rf"{_NTH}Catalan numbers?",
    "Bell(n)": rf"{_NTH}Bell numbers?",
    "Bernoulli(n)": rf"{_NTH}Bernoulli numbers?",
    "Harmonic(n)": rf"{_NTH}harmonic numbers?",
    "A000041(n)": r"partition (?:function|numbers)",
    "A000129(n)": rf"{_NTH}Pell numbers?",
    "A000217(n)": rf"{_NTH}triangular numbers?",
    "A001006(n)": rf"{_NTH}Motzkin numbers?",
    "A001045(n)": rf"{_NTH}Jacobsthal numbers?",
    "A008836(n)": r"Liouville(?:'s)? function",
    "(1 + sqrt(5))/2": r"golden (?:ratio|mean)|A001622\b|\( ?(?:1 ?\+ ?sqrt\(5\)|sqrt\(5\) ?\+ ?1) ?\) ?/ ?2\b",
}
_MEANINGS = {phrase(rf"(?:the )?(?:{words})"): text for text, words in _DESCRIPTIONS.items()}
_CALL = re.compile(r"(?P<name>A[0-9]{6}\b|[A-Za-z]{2,}(?=\())(?:\((?P<of>[a-z])\))?")
_SUBJECT = re.compile(r"(?P<name>[A-Za-z]\w*)(?:\((?P<letter>[a-z])?\.?\))?(?:\s*=|\s+(?:is|are|denotes)\b)")
_LINK = phrase(r"=|is\b|,|(?=\( ?1 ?\+)|(?P<bracket>\()(?:see\b|cf\.)?|(?=A[0-9]{6})")
_RESERVED = ("a", "f", "A", "n", "k", "x")


def read_gloss(cursor: Cursor) -> list[Abbreviation] | None:
    """The abbreviation that the gloss makes, or none if the name has that meaning anyway.

    If no gloss starts here, the answer is None, and the cursor stays where it is.
    """
    place, start = cursor.place, cursor.peek()
    subject = cursor.accept_phrase(_SUBJECT)
    meanings = _meanings(cursor) if subject else []
    if not subject or not meanings or subject["name"] in _RESERVED or not cursor.at("", ".", ",", ";", "and"):
        cursor.place = place
        return None
    name, meaning = subject["name"], meanings[0][0]
    letters = {letter for letter in (subject["letter"], *(letter for _, letter in meanings)) if letter}
    own = _called(name)
    is_function = bool(own and function_of(own) and free_names(meaning))
    said = {_written_out(formula) for formula, _ in meanings}
    if len(said) > 1 or len(letters) > 1 or (own and is_function and _written_out(own) not in said):
        raise cursor.error(f"these meanings of {name} do not agree. Give another function another name.", start)
    if is_function:
        return []
    if subject["letter"] or (free_names(meaning) and not letters):
        return [Abbreviation(name, ("n",), meaning, start.start)]
    return [Abbreviation(name, (), substitute(meaning, {"n": Name(min(letters, default="n"))}), start.start)]


def _meanings(cursor: Cursor) -> list[tuple[Formula, str | None]]:
    """Each as a formula in n, with the letter that it is said of, if any."""
    meanings: list[tuple[Formula, str | None]] = []
    place, is_bracketed = cursor.place, False
    while (meaning := _meaning(cursor)) and (not is_bracketed or cursor.accept(")")):
        if meanings and cursor.at("=", "is") and cursor.tokens[place].text == ",":
            break  # it is the subject of the next gloss
        meanings.append(meaning)
        place = cursor.place
        link = cursor.accept_phrase(_LINK)
        if not link:
            break
        is_bracketed = bool(link["bracket"])
    cursor.place = place
    return meanings


def _meaning(cursor: Cursor) -> tuple[Formula, str | None] | None:
    for words, text in _MEANINGS.items():
        found = words.match(cursor.text, cursor.peek().start)
        if found and not re.match(r"\w|\([a-z]", cursor.text[found.end() :]):
            cursor.move_to(found.end())
            return parse(text), found.groupdict().get("nth") or found.groupdict().get("of")
    found = cursor.accept_phrase(_CALL)
    called = found and _called(found["name"])
    return (called, found["of"]) if found and called else None


def _called(name: str) -> Formula | None:
    with suppress(NotationError):
        return parse(f"{name}(n)")
    return None


def _written_out(formula: Formula) -> Formula:
    """A000204(n) is Lucas(n)."""
    function = function_of(formula)
    return (function and function.formula) or formula
