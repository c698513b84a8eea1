"""Which card a label gets."""

from ..oeis.registry import Registry
from ..oeis.subject import Subject
from .card import Card
from .cell_card import CellCard
from .table_cards import ArrayCard, TableCard


def card_of(subject: Subject, registry: Registry, full: bool = False, with_twins: bool = True) -> Card:
    """Make the card that suits the kind of label."""
    of_cell = TableCard if subject.label.table else CellCard
    kind = of_cell if subject.label.has_cell else ArrayCard
    return kind(subject, registry, full, with_twins)
