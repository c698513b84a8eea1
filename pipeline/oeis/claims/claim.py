"""What one sentence of an entry claims."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from ...errors import InputError, excerpt
from ...formula.branches import evident_start
from ...formula.definition import Definition, Form
from ...formula.endless_loop import with_numbers_cut_off
from ...formula.errors import NotationError
from ...formula.sentences.definitions import read_definition
from ...formula.sentences.equality import SEQUENCES, TABLES, Condition, Equality
from ...formula.sentences.grammar import Sentence, read_sentence
from ...formula.sentences.wording import CONJECTURE, SERIES_WORD
from ...formula.tree import Name, Solution, free_names, walk
from .asymptotic_claim import AsymptoticClaim, read_asymptotic

CUTOFF = "cutoff"
"""The name that stands for the upper limit of an infinite sum or product of numbers."""
BARE_NAME = "the name may not be meant as a formula for a(n)"
"""The caveat of a name like `2^n + 1`, if it has no other."""

# The ways in which our own entries bring in a second sequence.
_OTHER_SEQUENCE = re.compile(r"(?P<rest>.*?), where (?:s has the (?P<series>.*)|(?P<rule>s\(n\) = .*s\(.*))")
_SERIES_IN_ARRAY = re.compile(
    r"(?P<start>[\w :]*)A\(n,k\)(?P<ranges>.*?)(?:, read by [a-z ]+)?, where "
    r"(?P<subject>.*?(?:row n|column k)) (?:is the expansion of|has the|satisfies) (?P<series>.*)"
)
_MEMBER = re.compile(r"(?:the (?P<form>(?:e\.)?g\.f\.) B\(x\) of )?(?:row n|column k)")
_ANUMBER = re.compile("A[0-9]{6}")
_DOUBTFUL_SPELLINGS = {
    r"![0-9]": "a digit after ! may mean a multifactorial",
    r"\) ?==[^,;=]*[^(]\bmod\b": "it may be meant as a congruence",
    r"powers (of x )?only": "the powers may be counted from another index",
}


@dataclass(frozen=True)
class Claim:
    """A sentence that was read to its last word has equations. Any other has an obstacle."""

    text: str
    form: Form = Form.TERM
    equations: tuple[Equality, ...] = ()
    about: str = "a"
    """The sequence that a g.f. is of: `a`, or `f` for the fractions of a `frac` entry."""
    defined: Mapping[str, Definition] = field(default_factory=dict[str, Definition])
    """The other sequences that it defines for its own use, as in `where s has the g.f. ...`."""
    is_bare: bool = False
    """Whether its form is a guess, as for `Expansion of 1/cos(x)`, or a name that is a formula with no `a(n) =`."""
    conjectured: bool = False
    caveat: str = ""
    """Why it may not mean what was read. Then it is neither proved nor called false."""
    obstacle: str = ""
    """Which part of it could not be read."""
    asymptotic: AsymptoticClaim | None = None
    """What it says in place of equations, if it is like `a(n) ~ 4^n/sqrt(Pi*n)`."""


def read_claim(text: str, is_name: bool = False) -> Claim:
    """Only the name of an entry may have a title before its formula.

    >>> read_claim("a(n) = n^2 + n + 41 is prime for all n").obstacle
    "cannot read it from 'is prime for all n' on"
    """
    if asymptotic := read_asymptotic(text):
        return Claim(text, conjectured=bool(CONJECTURE.match(text)), asymptotic=asymptotic)
    try:
        rest, defined = _other_sequences(text)
        sentence = read_sentence(rest)
        _check_words(sentence, is_name)
    except NotationError as error:
        unread = error.text[error.position :].strip()
        obstacle = f"cannot read it from {excerpt(unread, 24)} on" if unread else "it ends too early"
        return Claim(text, obstacle=obstacle, conjectured=bool(CONJECTURE.match(text)))
    equations = tuple(map(_at_its_own_index, _with_wide_sides(sentence)))
    caveat = _caveat(sentence, is_name)
    return Claim(
        text, sentence.form, equations, sentence.about, defined, sentence.is_bare, sentence.conjectured, caveat=caveat
    )


def read_sequence(name: str, text: str) -> Definition:
    """The definition in `f(n) = ...`, or in what follows `f has the`."""
    with suppress(InputError):
        definition = read_definition(re.sub(rf"\b{name}\(", "a(", text))
        if not definition.parameters:
            return definition
    raise NotationError(text, 0, f"this does not define {name}.")


def _other_sequences(text: str) -> tuple[str, dict[str, Definition]]:
    """The sentence without its definition of a further sequence, and that definition."""
    array = _SERIES_IN_ARRAY.fullmatch(text)
    if array and (member := _MEMBER.fullmatch(array["subject"])):
        index, heading = array["subject"][-1], f"{member['form']} A(x) satisfies " if member["form"] else ""
        if definition := _series_in(heading + array["series"].replace("B(", "A(").replace("B'", "A'"), index):
            element = "row(n,k)" if index == "n" else "row(k,n)"
            return f"{array['start']}A(n,k) = {element}{array['ranges']}", {"row": definition}
    if other := _OTHER_SEQUENCE.fullmatch(text):
        return other["rest"], {"s": read_sequence("s", other["series"] or other["rule"])}
    return text, {}


def _series_in(text: str, index: str) -> Definition | None:
    """The series of a row or column, with n for its number. It must say whether it is a g.f. or an e.g.f."""
    letter = next((letter for letter in "qpmr" if not re.search(rf"\b{letter}\b", text)), None)
    if letter and SERIES_WORD.match(text):
        with suppress(InputError):
            definition = read_definition(re.sub(rf"\b{index}\b", letter, text))
            if definition.form.is_series and set(definition.parameters) <= {letter}:
                return definition.at({letter: Name("n")})
    return None


def _check_words(sentence: Sentence, is_name: bool) -> None:
    """The parser takes prose for a product of long names, and a condition like `n = 2*m` for one more equation."""
    text = sentence.text
    if sentence.title and not is_name:
        raise NotationError(text, 0, "a formula line has no title.")
    for equation in sentence.equations:
        words = [name for name in equation.names if len(name) > 1]
        if words:
            places = [text.find(word, equation.position) for word in words]
            raise NotationError(text, max(min(places), equation.position), "these words are no formula.")
        is_of_sequence = any(name in (*SEQUENCES, *TABLES) or _ANUMBER.fullmatch(name) for name in equation.called)
        if equation is not sentence.equations[0] and equation.names and not is_of_sequence:
            raise sentence.error(equation, "this may be a condition.")


def _with_wide_sides(sentence: Sentence) -> list[Equality]:
    """The equations, each with its other reading, in which a sum or product runs on past every + and -."""
    widened = sentence.equations
    with suppress(NotationError):
        widened = read_sentence(sentence.text, wide=True).equations
    both = (replace(equation, wide=wide.sides) for equation, wide in zip(sentence.equations, widened))
    return [_cut_off(sentence, equation) for equation in both]


def _cut_off(sentence: Sentence, equation: Equality) -> Equality:
    """Only a sum or product of series has a bound on what is left out. One of numbers is just tried far enough."""
    if sentence.form.is_series:
        return equation
    return equation.changed(lambda side: with_numbers_cut_off(side, None, Name(CUTOFF)))


def _has_sure_start(solution: Solution, sentence: Sentence) -> bool:
    return evident_start(solution) is not None or f"{solution.name}(0)" in sentence.text


def _at_its_own_index(equation: Equality) -> Equality:
    """In a(5) = n*a(n-1), n is 5."""
    index = equation.given_index
    if index is None or free_names(equation.sides[0]) or "n" not in equation.names:
        return equation
    return replace(equation, conditions=(Condition("n", index, index),))


def _caveat(sentence: Sentence, is_name: bool) -> str:
    """Why a sentence that was read may yet mean something else, or nothing if it cannot."""
    called = set[str]().union(*(equation.called for equation in sentence.equations))
    for pattern, caveat in _DOUBTFUL_SPELLINGS.items():
        if re.search(pattern, sentence.text):
            return caveat
    if any(_cut_off(sentence, equation) != equation for equation in sentence.equations):
        return "its infinite sum or product was cut off"
    nodes = (node for equation in sentence.equations for side in equation.sides for node in walk(side))
    if any(isinstance(node, Solution) and not _has_sure_start(node, sentence) for node in nodes):
        return "it may mean another solution of its equation"
    if called >= set(TABLES):
        return "it speaks of two tables, and only one is listed"
    if re.search("[<>≤≥]", sentence.title):
        return "its title may restrict it"
    if sentence.has_heading or not sentence.is_bare:
        return ""
    return BARE_NAME if is_name and sentence.form.is_in_n else "it does not say what it is a formula for"
