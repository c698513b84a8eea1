"""The claims of a whole entry: its name, its formulas in their blocks, and its examples."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ... import limits
from ...errors import excerpt
from ...formula.definition import Definition
from ...formula.errors import NotationError
from ...formula.sentences import wording
from ...formula.sentences.tables import is_of_table
from ..formats.internal import Entry, Line
from .claim import BARE_NAME, Claim, read_claim, read_sequence
from .usual_meanings import with_usual_meanings

_DATE = r"[A-Z][a-z]{2} [0-9]{1,2},? [0-9]{4}"
_ADDRESS = r"\((?:\(e-mail removed\)|[^ ()]+\(AT\)[^ ()]+)\)"
_PERSON = rf"_[A-ZÀ-ÞČŠŽŁ][^_=]{{1,60}}_|(?:[A-Z][\w.'-]* ){{1,4}}[A-Z][\w'-]+(?= {_ADDRESS}|, {_DATE})"
_EDITED = r"(?i:(?:formula |typos? )?(?:corrected|edited|simplified|clarified|added) by)"
_CREDITS = rf"(?:{_PERSON})(?:[ ,.()[\]-]+(?:{_PERSON}|{_DATE}|\(?e-mail removed|{_EDITED}|and\b|to\b)| {_ADDRESS})*+"
_SIGNATURE = re.compile(
    rf"\s[-\[]\s?(?:From |{_EDITED} )?{_CREDITS}(?: in (?:his|her) [0-9]{{4}} dissertation)?[.)\]]*|\s?\(End\)\.?"
)
_PLAIN_HEADING = re.compile(rf"(?i:{wording.OPENING.pattern} ?)*+(?:(?:Contribution )?[Ff]rom {_CREDITS}\)*)?[:.]? ?")
_SENTENCE_END = re.compile(rf"(?i:{wording.SERIES_WORD.pattern}|\bcf\.)|(?P<stop>(?<!\.)\.(?: |$))")
_NUMBERING = re.compile(r"^\((?:[0-9]|[iv]{1,3})\) (?=[a-z])")
_GOES_ON = re.compile(r"(?:\bwhere|\band|[-+*=])$")
_CONTINUES = re.compile(r"(?:for|if|when|where|with)\b[^:]*$")

# The names of our own entries for fractions, and for the numerators of the g.f.s of an array's rows.
_FRACTIONS = re.compile(r"(?P<part>Numerator|Denominator)s of (?:f\(n\), where (?:f has the )?|(?=f\(n\) =))(?P<f>.*)")
_NUMERATORS = re.compile(
    r"Triangle read by rows: T\(n,k\), 0 <= k <= n, is the coefficient of x\^k in the numerator of the g\.f\. of "
    r"row n of the array (?P<array>\w+)(?: in the Formula section)?, whose denominator is (?P<denominator>.*)\."
)
_ARRAY = "The array is "


class Stated(NamedTuple):
    line: Line
    claim: Claim


def entry_claims(entry: Entry) -> list[Stated]:
    """All the claims of the formula lines, and what can be read of the name and the examples."""
    formulas = _joined(entry.tagged("F"))
    array = None
    if _NUMERATORS.fullmatch(entry.name or ""):
        array = next((line for line in formulas if line.text.startswith(_ARRAY)), None)
    found = [Stated(line, claim) for line in entry.tagged("N") for claim in _name_claims(line.text.strip(), array)]
    for line, claim in _formula_claims([line for line in formulas if line is not array]):
        found.append(Stated(line, with_usual_meanings(claim, entry.name or "")))
    for line in entry.tagged("e"):
        found += [Stated(line, claim) for claim in line_claims(line.text) if not (claim.obstacle or claim.caveat)]
    return found


def fractions_of(entry: Entry) -> Definition | None:
    """The f(n) of an entry that is named `Numerators of f(n) ...` or `Denominators of f(n) ...`."""
    if half := _FRACTIONS.fullmatch(entry.name or ""):
        with suppress(NotationError):
            return read_sequence("f", half["f"])
    return None


def line_claims(line: str, is_name: bool = False) -> list[Claim]:
    """The claim of each sentence. A conjecture lasts to the next signature, and what is unread casts doubt on all.

    >>> [str(claim.form) for claim in line_claims("a(n) = 2a(n-1), n > 0. G.f.: 1/(1-2x). - _A. Name_")]
    ['term', 'g.f.']
    """
    if len(line) > limits.FORMULA_CHARACTERS:
        return [Claim(line, obstacle=f"it is longer than {limits.FORMULA_CHARACTERS:,} characters")]
    claims: list[Claim] = []
    for contribution in _SIGNATURE.split(" ".join(line.split())):
        conjectured = False
        for sentence in _sentences(contribution):
            claim = read_claim(sentence, is_name)
            conjectured = conjectured or claim.conjectured
            claims.append(replace(claim, conjectured=conjectured))
    unread = next((claim.text for claim in claims if claim.obstacle), None)
    if unread and len(claims) > 1:  # one that stands alone may still be read as a whole table
        return [_doubted(claim, f"the words {excerpt(unread, 30)} may change its meaning") for claim in claims]
    return claims


def _sentences(text: str) -> Iterator[str]:
    """A sentence that only refers to other entries is left out."""
    stops = [found for found in _SENTENCE_END.finditer(text) if found["stop"]]
    for start, end in zip([0, *(stop.end() for stop in stops)], [*(stop.start() for stop in stops), len(text)]):
        sentence = _NUMBERING.sub("", text[start:end].strip())
        if sentence and not wording.REFERENCE.fullmatch(sentence):
            yield sentence


def _doubted(claim: Claim, caveat: str) -> Claim:
    return replace(claim, caveat=caveat) if caveat and claim.caveat in ("", BARE_NAME) else claim


def _name_claims(name: str, array: Line | None) -> list[Claim]:
    """Most names are prose, so one that cannot be read is reported only if it looks like a formula."""
    text = name
    if half := _FRACTIONS.fullmatch(name):
        text = f"a(n) = {half['part'].lower()}(f(n))"
    elif triangle := _NUMERATORS.fullmatch(name):
        text = f"T(n,k) = [x^k] ({triangle['denominator']})*Sum_{{m=0..k}} {triangle['array']}(n,m)*x^m"
        if array:
            text += f", where {array.text.removeprefix(_ARRAY)}"
    has_formula = "=" in name or is_of_table(name) or wording.SERIES_HEADING.match(name)
    return [claim for claim in line_claims(text, is_name=True) if has_formula or not claim.obstacle]


def _joined(lines: list[Line]) -> list[Line]:
    """A formula that was broken over several lines stands at the first of them."""
    joined: list[Line] = []
    is_open = False
    for line in lines:
        text = line.text.strip()
        is_unfinished = joined and not joined[-1].text.endswith((".", ":")) and not _SIGNATURE.search(joined[-1].text)
        if is_open or (joined and text.startswith(("=", ".."))) or (is_unfinished and _CONTINUES.match(text)):
            joined[-1] = joined[-1]._replace(text=f"{joined[-1].text} {text}")
            is_open = text.endswith(",") or bool(_GOES_ON.search(text))
        else:
            joined.append(line._replace(text=text))
            is_open = bool(_GOES_ON.search(text))
    return joined


def _formula_claims(lines: list[Line]) -> Iterator[Stated]:
    """A heading governs the lines below it: from (Start) to (End), or else up to the next signature."""
    headings: list[str] = []
    is_bracketed = False
    for line in lines:
        text = line.text
        if "(Start)" in text:
            heading, _, text = map(str.strip, text.partition("(Start)"))
            headings, is_bracketed = [heading], True
            if "=" in heading:
                yield from (Stated(line, claim) for claim in line_claims(heading))
        is_signed = bool(_SIGNATURE.search(text))
        claims = [] if _PLAIN_HEADING.fullmatch(text) else line_claims(text)
        is_plain = all(map(_PLAIN_HEADING.fullmatch, headings))
        is_conjecture = any(map(wording.CONJECTURE.search, headings))
        for claim in claims:
            claim = replace(claim, conjectured=claim.conjectured or is_conjecture)
            yield Stated(line, claim if is_plain else _doubted(claim, "the heading above it may change its meaning"))
        if "(End)" in text or (is_signed and not is_bracketed):
            headings, is_bracketed = [], False
        elif not is_signed and not text.endswith(".") and all(claim.obstacle for claim in claims):
            headings.append(text)
