"""Hold a b-file against its entry."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice, product

from ... import limits
from ...errors import InputError
from ...families.array import Array, ColumnArray, NumeratorTriangle
from ...families.known import BUILT_IN
from ..entries.array_text import ArrayText
from ..entries.texts import text_of
from ..formats.bfile import BFile
from ..formats.internal import Entry
from ..subject import Subject
from .findings import Finding, Level, short


def compare_bfile(entry: Entry, bfile: BFile) -> Finding:
    """Check that the b-file starts at the offset, and begins with DATA."""
    top, terms = bfile.line_numbers[0], entry.terms
    wrong = next((i for i, (ours, theirs) in enumerate(zip(terms, bfile.terms)) if ours != theirs), None)
    if bfile.first_index != entry.offset:
        message = f"the b-file starts at n = {bfile.first_index}, but the offset is {entry.offset}"
        return Finding(bfile.source, top, Level.ERROR, message)
    if wrong is not None:
        message = f"the b-file has {short(bfile.terms[wrong])} where DATA has {short(terms[wrong])}"
        return Finding(bfile.source, bfile.line_numbers[wrong], Level.ERROR, message)
    if len(bfile.terms) < len(terms):
        return Finding(bfile.source, bfile.line_numbers[-1], Level.WARNING, "the b-file is shorter than DATA")
    return Finding(bfile.source, top, Level.PASSED, "the b-file agrees with DATA")


def unconfirmed_terms(entry: Entry, bfile: BFile, pinned: Iterable[range]) -> Iterator[Finding]:
    """Report the terms past DATA that no formula has pinned down."""
    confirmed = {n for indices in pinned for n in indices}
    past_data = range(bfile.first_index + len(entry.terms), bfile.last_index + 1)
    if loose := [n for n in past_data if n not in confirmed]:
        message = f"no formula has confirmed {len(loose):,} of the terms, from n = {loose[0]}"
        yield Finding(bfile.source, bfile.line_numbers[loose[0] - bfile.first_index], Level.NOT_CHECKED, message)


def compare_with_our_array(entry: Entry, bfile: BFile) -> Iterator[Finding]:
    """An array's sums are too dear for a whole b-file. Those of a built-in family have a fast path."""
    array = next(_built_in_arrays(entry), None) if "tabl" in entry.keywords else None
    if array is None:
        return
    ours = islice(array.decimal_terms(), limits.ARRAY_TERMS + 1)
    for number, term, wanted in zip(bfile.line_numbers, bfile.terms, ours):
        if term != wanted:
            yield Finding(bfile.source, number, Level.ERROR, f"{array} has {short(wanted)} here")
            return
    yield Finding(bfile.source, 1, Level.PASSED, f"the b-file is what seqgrid computes for {array}")


def _built_in_arrays(entry: Entry) -> Iterator[Array]:
    """The built-in arrays whose name, or for a triangle whose formula, the entry has."""
    stated = entry.texts("NF")
    numbers = {int(number) for number in re.findall(r"\b[0-9]{1,18}\b", " ".join(stated)[:1000])}
    numbers |= {0, 1, *(number - 1 for number in numbers)}
    for family, number, shape in product(BUILT_IN.values(), numbers, (Array, ColumnArray, NumeratorTriangle)):
        for k, q, diagonal in ((number, None, None), (None, Fraction(number), None), (None, None, number)):
            with suppress(InputError):
                array = shape(family, k, q, diagonal)
                text = text_of(Subject(array))
                assert isinstance(text, ArrayText)
                if (f"{text.equation}." if array.is_triangle else text.name()) in stated:
                    yield array
