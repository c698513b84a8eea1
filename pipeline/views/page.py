"""What the web page of a cell, a half or an array says besides its card."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, product

from ..errors import InputError, SeqgridError
from ..export.single import afile_of
from ..families.array import Array, ColumnArray
from ..families.cell import Label
from ..families.half import halves
from ..families.labels import PLACEHOLDER
from ..formula.printing.programs import LANGUAGES
from ..oeis.entries.crossrefs import Citation, cross_references
from ..oeis.entries.texts import text_of
from ..oeis.entries.whole_entry import keywords
from ..oeis.formats.internal import data_field
from .card import Card
from .maps import Tile
from .plots import terms_at_hand, usual_kinds

_LISTED_TERMS = 100
_LISTED_CHARACTERS = 200_000


@dataclass(frozen=True)
class Page:
    """Everything here can be had without the g.f. of a large cell, which takes seconds."""

    card: Card

    @property
    def tile(self) -> Tile:
        return Tile.of(self.card.subject.label, self.card.verdict)

    @cached_property
    def _at_hand(self) -> tuple[list[str], str | None]:
        return terms_at_hand(self.card.subject, _LISTED_TERMS)

    @property
    def _terms(self) -> list[str]:
        return self._at_hand[0]

    @property
    def data(self) -> list[str]:
        """The terms that an entry would list."""
        return data_field(self._terms)

    @property
    def listed(self) -> list[str]:
        """The terms for the table of n and a(n)."""
        sizes = accumulate(map(len, self._terms))
        return [term for term, size in zip(self._terms, sizes) if size <= _LISTED_CHARACTERS]

    @cached_property
    def obstacle(self) -> str | None:
        """Why there are terms but no formulas: the definition fails further on."""
        _, ending = self._at_hand
        if ending:
            return ending
        try:
            _ = self.card.formulas
        except SeqgridError as error:
            return str(error)
        return None

    @property
    def plots(self) -> tuple[str, str]:
        return usual_kinds([self.card.subject])

    @property
    def keywords(self) -> list[str]:
        return keywords(self.card.subject, self.data)

    @cached_property
    def has_afile(self) -> bool:
        """Whether its entry has lines that are too long. The g.f. of a large cell is."""
        return self.card.is_large or bool(afile_of(self.card.subject, self.card.registry))

    @property
    def programs(self) -> dict[str, str]:
        subject = self.card.subject
        return text_of(subject).programs(LANGUAGES, subject.anumber or PLACEHOLDER, len(self.data))

    @property
    def references(self) -> list[Citation]:
        """The cross-references of its entry. They rest on g.f.s, so a large cell has none here."""
        if self.card.is_large:
            return []
        return cross_references(self.card.subject, self.card.registry)

    @property
    def neighbours(self) -> list[Tile]:
        """The cells next to it that have terms. Those of a large cell get no verdict, which would take long."""
        cells = self.card.subject.cell.neighbours(1)
        if self.card.is_large:
            return [Tile.pending(other) for other in cells]
        tiles: list[Tile] = []
        for other in cells:
            with suppress(SeqgridError):
                if other.sequence.has_first_terms:
                    tiles.append(Tile.of(other, self.card.registry.verdict(other)))
        return tiles

    @property
    def halves(self) -> list[Label]:
        """The numerators and the denominators, if the page is of fractions or of one of these."""
        subject = self.card.subject
        if not subject.label.has_cell or subject.is_reindexed or not subject.cell.has_fractions:
            return []
        return halves(subject.cell)

    @property
    def arrays(self) -> list[Array]:
        """The arrays of which the cell is a row or a column."""
        cell = self.card.subject.cell
        if cell.has_fractions or not cell.values:
            return []
        places = [(None, cell.q), (cell.k, None)] if len(cell.values) == 2 else [(None, None)]
        arrays: list[Array] = []
        for (k, q), shape in product(places, (Array, ColumnArray)):
            with suppress(InputError):  # the family has no such array
                array = shape(cell.family, k, q)
                if array.member_number(cell) is not None:
                    arrays.append(array)
        return arrays
