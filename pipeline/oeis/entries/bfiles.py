"""The text of a subject's b-file, and how far it goes."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, repeat

from ... import limits
from ...errors import InputError, SeqgridError
from ...families.defined import Undefined
from ...formula.budget import Budget
from ...formula.errors import TooMuchWork
from ..formats.bfile import LAST_INDEX, LINE_LENGTH, table_title
from ..subject import Subject

_CHUNK_LINES = 64
_GLANCE_STEPS = limits.BFILE_STEPS // 10


@dataclass
class Extent:
    """What an entry must know of its b-file."""

    first: int
    last: int
    is_signed: bool = False
    first_large: int | None = None
    """The second number of %O: the position, from 1, of the first term that is not 0, 1 or -1."""
    is_cut_by_time: bool = False
    whole_lines: str = ""
    """The antidiagonals or rows that it holds, if it is of a table."""
    obstacle: str = ""
    """Why the next term cannot be written at all, if that is so."""

    @property
    def title(self) -> str:
        return f"{self.whole_lines}, flattened" if self.whole_lines else table_title(self.first, self.last)

    @property
    def cautions(self) -> list[str]:
        if self.obstacle:
            return [f"The b-file stops at n = {self.last}. {self.obstacle}"]
        if self.is_cut_by_time:
            return [
                f"The b-file stops at n = {self.last}, where its time budget ran out: no recurrence was proved, "
                "so each term comes from the definition. `seqgrid export bfile --to N` goes further."
            ]
        if self.last < self.first:
            return [f"The b-file is empty, since the first line has {LINE_LENGTH} characters or more. Give --to."]
        return []


class DefaultBFile:
    """A b-file of the size that the OEIS advises, as far as a budget of work allows. Iterating gives its text.

    The budget counts steps and not seconds, so that every run stops at the same line as the entry's link.
    """

    def __init__(self, subject: Subject, steps: int = limits.BFILE_STEPS) -> None:
        subject.require_integers()
        self._subject, self._steps = subject, steps
        self.extent = Extent(subject.offset, subject.offset - 1)
        """It is complete once the text has been read to its end."""

    def __iter__(self) -> Iterator[str]:
        subject, extent, label = self._subject, self.extent, self._subject.label
        stop = max(LAST_INDEX, subject.offset + LAST_INDEX // 10) + 1
        terms = subject.decimal_terms(None, self._expected_stop(stop), Budget(self._steps))
        table = label.table
        for n, length in enumerate(table.lengths() if table else repeat(_CHUNK_LINES), label.offset):
            heads = _heads(extent.last + 1, min(extent.last + 1 + length, stop))
            chunk = self._writable(heads, terms)
            if table and len(chunk) == length:
                extent.whole_lines = f"{table.line_noun.title()}s n = {label.offset}..{n}"
            elif table:  # a table ends on a whole line
                return
            if chunk:
                yield self._noted(heads, chunk)
            if len(chunk) < length:
                return

    def _writable(self, heads: tuple[str, ...], terms: Iterator[str]) -> list[str]:
        """A term for each head, or fewer if the b-file must end."""
        extent, chunk = self.extent, list[str]()
        try:
            for head, term in zip(heads, terms):
                if len(head) + len(term) >= LINE_LENGTH:
                    break
                if "/" in term:
                    extent.obstacle = f"Term {head}of {self._subject} is a fraction, and the OEIS takes only integers."
                    break
                chunk.append(term)
        except (Undefined, TooMuchWork) as error:
            if not chunk and extent.last < extent.first:
                raise
            if isinstance(error, Undefined):
                extent.obstacle = str(error)
            else:
                extent.is_cut_by_time = True
        return chunk

    def _expected_stop(self, stop: int) -> int:
        """Estimate where the lines get too long. That only tells the cell whether a proof would pay."""
        label, terms = self._subject.label, stop - self._subject.offset
        while terms > _CHUNK_LINES and label.text_bytes(terms) > terms * LINE_LENGTH // 2:
            terms = terms * 3 // 4
        return self._subject.offset + terms

    def _noted(self, heads: tuple[str, ...], terms: list[str]) -> str:
        """The lines of these terms, which the extent now covers."""
        extent, parts = self.extent, ["\n"] * (3 * len(terms))
        parts[0::3], parts[1::3] = heads[: len(terms)], terms
        text = "".join(parts)
        if extent.first_large is None:
            position = next((i for i, term in enumerate(terms, 1) if term not in ("0", "1", "-1")), None)
            extent.first_large = position and extent.last + 1 - extent.first + position
        extent.last += len(terms)
        extent.is_signed = extent.is_signed or ("-" in text and " -" in text)  # one character is found far faster
        return text

    def measured(self) -> Extent:
        for _ in self:
            pass
        return self.extent


@lru_cache(maxsize=256)
def _heads(first: int, stop: int) -> tuple[str, ...]:
    """How the lines at these indices begin. The files of a grid share them."""
    return tuple(f"{n} " for n in range(first, stop))


def extent_at_a_glance(subject: Subject) -> Extent | None:
    """Measure the b-file of an entry that is written without it. Return None if its terms are too dear for that."""
    extent = DefaultBFile(subject, _GLANCE_STEPS).measured()
    return None if extent.is_cut_by_time else extent


def bfile_to(subject: Subject, last: int) -> Iterator[str]:
    """The text of a b-file that ends at this index, however long its lines are. It is refused at once if too large."""
    subject.require_integers()
    if last < subject.offset:
        raise InputError(f"{subject} starts at n = {subject.offset}, so --to must be at least that.")
    limits.require("--to", last, limits.TERMS, least=subject.offset)
    size = subject.label.text_bytes(last + 1 - subject.offset)
    limits.require(f"A b-file of about {size:,} bytes", size, limits.BFILE_BYTES)
    return _chunks_to(subject, last)


def _chunks_to(subject: Subject, last: int) -> Iterator[str]:
    terms = subject.decimal_terms(None, last + 1, Budget(all_or_nothing=True))
    numbered = zip(range(subject.offset, last + 1), terms)
    while lines := [f"{n} {term}\n" for n, term in islice(numbered, _CHUNK_LINES)]:
        text = "".join(lines)
        if "/" in text:
            n = next(line for line in lines if "/" in line).split()[0]
            raise SeqgridError(f"Term {n} of {subject} is a fraction, and the OEIS takes only integers.")
        yield text
