"""What a check has to say, and the terms that it holds formulas against."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from flint import fmpq

from ...formula.errors import NoValue
from ..formats.internal import Entry


class Level(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    NOT_CHECKED = "not checked"
    PASSED = "passed"
    FOLLOWS = "follows"
    """It is proved from a formula line, and so is as true as that line."""
    PROVED = "proved"
    """It is proved from the name."""


def worse(one: Level, other: Level) -> Level:
    return min(one, other, key=list(Level).index)


def level_of_slip(entry: Entry) -> Level:
    """The level of what editors have let pass in a published entry, but its author should mend in a draft."""
    return Level.WARNING if entry.is_published else Level.ERROR


Note = tuple[int, Level, str]
"""A finding that does not name its file yet."""

Point = dict[str, int]
"""The values of n, and in a table of k."""


class Unsupported(Exception):
    """The formula may be right or wrong: it is beyond this check."""


class Unlisted(NoValue):
    """The formula needs a term that is not listed, so it says nothing at this index."""

    def __init__(self) -> None:
        super().__init__("it needs a term that is not listed")


class Finding(NamedTuple):
    source: str
    line: int
    level: Level
    message: str

    def __str__(self) -> str:
        return f"{self.source}:{self.line}: {self.level}: {self.message}"


class Outcome(NamedTuple):
    level: Level
    message: str
    pinned: range = range(0)
    """The indices whose terms a formula that passed has pinned down."""
    holds_to: int | None = None
    """The last index that was tested, if it holds as written, perhaps but for its first indices."""


@dataclass(frozen=True)
class EntryTerms:
    """The terms of DATA, continued by those of the b-file."""

    offset: int
    terms: list[fmpq]
    places: Sequence[str] = ()
    """Where each term stands, for messages."""

    @property
    def indices(self) -> range:
        return range(self.offset, self.offset + len(self.terms))

    def __call__(self, *index: int) -> fmpq:
        if len(index) != 1:
            raise Unsupported("it gives a sequence several indices")
        if index[0] not in self.indices:
            raise Unlisted
        return self.terms[index[0] - self.offset]

    def place(self, n: int) -> str:
        return self.places[n - self.offset] if n in self.indices and self.places else "not listed"

    def moved(self, shift: int) -> "EntryTerms":
        """The sequence whose term n is this one's term n + shift."""
        return EntryTerms(self.offset - shift, self.terms, self.places)

    def with_terms(self, others: Mapping[int, int | None]) -> "EntryTerms":
        """The sequence with these terms in place of its own, as far as they are known."""
        terms = list(self.terms)
        for n, value in others.items():
            if n in self.indices and value is not None:
                terms[n - self.offset] = fmpq(value)
        return EntryTerms(self.offset, terms, self.places)


def short(value: object) -> str:
    text = str(value)
    return text if len(text) <= 60 else f"{text[:40]}...{text[-15:]}"
