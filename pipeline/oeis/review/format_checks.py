"""Checks of an entry that need no formula: its layout, DATA, offset, keywords and links."""

import itertools
import re
from collections.abc import Iterator

from flint import fmpq

from ...maths.exact import polynomial
from ..formats import bfile as bfiles
from ..formats.dumps import MONTHS
from ..formats.internal import FEWEST_DATA_TERMS, KEYWORDS, LONGEST_LINE, TAG_ORDER, Entry, Line, first_large_position
from .findings import EntryTerms, Level, Note, level_of_slip, short

_SINGLE_TAGS = "ISTUNKOA"
_REQUIRED_TAGS = {"S": "DATA", "N": "a name", "K": "keywords", "O": "an offset"}
_MOST_EXCEPTIONS = 20  # how many first terms a signature may leave out
_FEWEST_TESTS = 2  # of a signature
_DAY = re.compile(rf", (?:{'|'.join(MONTHS)}) (?:0[1-9]|[12][0-9]|3[01]) [0-9]{{4}}")
_SIGNATURE = re.compile(r"signature\s*\(([^)]*)\)")
_ORDER = re.compile(r"/index/Rec#order_([0-9]{1,9})|</a>, order ([0-9]{1,9})")


def check_layout(entry: Entry) -> Iterator[Note]:
    """Check which lines there are, how some of them are written, and their order."""
    yield from _check_single_lines(entry)
    yield from _check_spelling(entry)
    yield from _check_order(entry)
    for line in entry.lines:
        if line.is_too_long:
            advice = "editors ask for so long a text as an a-file, linked in %H"
            yield line.number, Level.WARNING, f"the line has over {LONGEST_LINE:,} characters: {advice}"


def _check_single_lines(entry: Entry) -> Iterator[Note]:
    top = entry.lines[0].number
    for tag in _SINGLE_TAGS:
        lines = entry.tagged(tag)
        if tag in _REQUIRED_TAGS and not any(line.text.strip() for line in lines):
            yield top, Level.ERROR, f"there is no %{tag} line with {_REQUIRED_TAGS[tag]}"
        for line in lines[1:]:
            yield line.number, Level.ERROR, f"there may be only one %{tag} line"
    if not entry.first("A"):
        yield top, Level.WARNING, "there is no author (%A)"


def _check_spelling(entry: Entry) -> Iterator[Note]:
    for line in entry.tagged("Y"):
        for malformed in re.findall(r"\bA(?:[0-9]{3,5}|[0-9]{7,})\b", line.text):
            yield line.number, Level.ERROR, f"{short(malformed)} is not an A-number, which has six digits"
    for line in entry.tagged("A"):
        day = re.search(r", [A-Z][a-z]+ [0-9]+,? [0-9]{4}$", line.text)
        if day and not _DAY.fullmatch(day[0]):
            yield line.number, Level.WARNING, "the date is not like Mar 07 2026"


def _check_order(entry: Entry) -> Iterator[Note]:
    for line in entry.lines:
        if line.tag not in TAG_ORDER:
            yield line.number, Level.ERROR, f"%{line.tag} is not a tag of the OEIS"
    for above, line in itertools.pairwise(entry.tagged(TAG_ORDER)):
        if TAG_ORDER.index(line.tag) < TAG_ORDER.index(above.tag):
            yield line.number, Level.WARNING, f"%{line.tag} belongs before %{above.tag}"
    for line in entry.tagged("STU")[:-1]:
        if not line.text.rstrip().endswith(","):
            yield line.number, Level.ERROR, "DATA goes on in the next line, so this one must end in a comma"


def check_data(entry: Entry, listed: EntryTerms) -> Iterator[Note]:
    """Hold the offset and the keywords against the terms."""
    if len(entry.terms) < FEWEST_DATA_TERMS and "bref" not in entry.keywords:
        yield entry.tagged("S")[0].number, level_of_slip(entry), f"DATA needs at least {FEWEST_DATA_TERMS} terms"
    yield from _check_second_offset(entry)
    yield from _check_keywords(entry, listed)


def _check_second_offset(entry: Entry) -> Iterator[Note]:
    """The second offset is the place of the first term above 1 in absolute value, or else 1. It may be left out."""
    if len(entry.offsets) < 2:
        return
    stated, position = entry.offsets[1], first_large_position(entry.terms)
    if position is None and stated > len(entry.terms):  # that term may lie past DATA
        return
    if stated != (position or 1):
        yield entry.tagged("O")[0].number, Level.ERROR, f"the second number of the offset must be {position or 1}"


def _check_keywords(entry: Entry, listed: EntryTerms) -> Iterator[Note]:
    keywords, line = entry.keywords, entry.tagged("K")[0].number
    negative = any(term.startswith("-") for term in entry.terms)
    if ("nonn" in keywords) == ("sign" in keywords) and "dead" not in keywords:
        yield line, Level.ERROR, "the keywords must hold exactly one of nonn and sign"
    elif negative and "nonn" in keywords:
        yield line, Level.ERROR, "DATA has a negative term, so the keyword must be sign"
    elif not negative and "sign" in keywords:
        yield line, *_sign_beyond_data(entry, listed)
    for keyword in sorted(set(keywords) - KEYWORDS):
        yield line, Level.ERROR, f"{short(keyword)} is not a keyword of the OEIS"


def _sign_beyond_data(entry: Entry, listed: EntryTerms) -> tuple[Level, str]:
    """The keyword sign is right if any term is negative, however late."""
    for n, term in zip(listed.indices, listed.terms):
        if term < 0:
            return Level.PASSED, f"the keyword is sign, and a({n}) is negative ({listed.place(n)})"
    level = Level.NOT_CHECKED if entry.is_published else Level.WARNING
    return level, "the keyword is sign, but no negative term is listed; it is right only if one comes later"


def check_bfile_link(entry: Entry, bfile: bfiles.BFile | None) -> Iterator[Note]:
    """Hold the link to the b-file against the A-number, the offset and the b-file itself."""
    found = bfile_link(entry)
    if found is None:
        if bfile:
            yield entry.lines[0].number, Level.WARNING, f"no link (%H) points to the b-file {bfile.source}"
        return
    line, link = found
    stated = bfiles.stated_range(link["title"], entry.offset if "tabl" in entry.keywords else None)
    if not link["folder"] == link["file"] == entry.anumber[1:]:
        yield line.number, Level.ERROR, f"the link must point to /{entry.anumber}/b{entry.anumber[1:]}.txt"
    elif stated is None:
        yield line.number, Level.NOT_CHECKED, "the b-file's link states no range of n"
    elif stated[0] != entry.offset:
        yield (line.number, Level.ERROR, f"the link starts at n = {stated[0]}, but the offset is {entry.offset}")
    elif bfile is None:
        yield line.number, Level.NOT_CHECKED, "the b-file is not beside the entry"
    elif stated[1] != bfile.last_index:
        # Beside a published entry, the copy of the b-file may be an older one.
        message = f"the link ends at n = {stated[1]}, but {bfile.source} at n = {bfile.last_index}"
        yield line.number, level_of_slip(entry), message
    else:
        yield line.number, Level.PASSED, "the link gives the range of the b-file"


def bfile_link(entry: Entry) -> tuple[Line, re.Match[str]] | None:
    """Find the first link to a b-file that has the entry's number in it, or else the first to any b-file."""
    first = None
    for line in entry.tagged("H"):
        link = bfiles.LINK.search(line.text)
        if link and entry.anumber[1:] in (link["folder"], link["file"]):
            return line, link
        if link and first is None:
            first = line, link
    return first


def check_signature(entry: Entry, line: Line, listed: EntryTerms) -> Iterator[Note]:
    """Check a link to the index of linear recurrences: its order, and its signature against the terms."""
    if "/index/Rec#order_" not in line.text:
        return
    orders = {int(a or b) for a, b in _ORDER.findall(line.text)}
    found = _SIGNATURE.search(line.text)
    typed = [c.strip().removeprefix("+") for c in found[1].split(",")] if found else []
    if typed:
        orders.add(len(typed))
    if len(orders) > 1:
        yield line.number, Level.ERROR, "the link and its text disagree on the order of the recurrence"
    elif not typed or not all(re.fullmatch(r"-?[0-9]+", c) for c in typed):
        yield line.number, Level.NOT_CHECKED, "the link gives no signature that can be read"
    elif len(listed.terms) - len(typed) < _FEWEST_TESTS:
        yield line.number, Level.NOT_CHECKED, "there are too few terms to test the signature"
    else:
        yield line.number, *_test_signature(entry, [fmpq(c) for c in typed], listed)


def _test_signature(entry: Entry, signature: list[fmpq], listed: EntryTerms) -> tuple[Level, str]:
    """The g.f. times 1 - c1*x - c2*x^2 - ... has the coefficient 0 wherever the recurrence holds."""
    order, count = len(signature), len(listed.terms)
    denominator = polynomial([fmpq(1), *(-c for c in signature)])
    excess = polynomial(listed.terms).mul_low(denominator, count)
    last_failure = excess.degree()
    start = max(order, last_failure + 1)
    # A signature may leave out some first terms, but should then hold for the better part of the rest.
    if last_failure - order < min((count - order) // 2, _MOST_EXCEPTIONS):
        return Level.PASSED, f"the signature holds from n = {listed.offset + start} on"
    n = listed.offset + next(i for i in range(order, len(excess)) if excess[i])
    failure = f"the signature fails at n = {n} ({listed.place(n)})"
    if count - start < _FEWEST_TESTS:
        return Level.ERROR, failure
    return level_of_slip(entry), f"{failure}, and holds only from n = {listed.offset + start} on"
