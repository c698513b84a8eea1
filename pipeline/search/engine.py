"""Answer a query: in the cells as typed, or failing that, as a near miss or in halves and arrays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import dropwhile, islice
from typing import NamedTuple

from flint import fmpq

from ...db.records import StoredCell
from ..families.cell import Label
from ..families.known import shortcuts_of
from ..families.labels import as_anumber
from ..families.selection import box_around
from ..families.sequence import CellSequence
from ..maths.exact import minus_one_to
from ..oeis.registry import Registry
from ..progress import Progress, Step
from . import shapes, transforms
from .clause import Clause
from .pattern import Pattern
from .query import Query
from .words import entries_named

_UNSTORED_TERMS = 100
_FEWEST_TERMS = 4  # for a near miss; fewer would be near almost anything


@dataclass(frozen=True)
class Hit:
    """A cell, a half or an array that meets a query."""

    label: str
    anumber: str | None
    """The cell is this entry, or a variant of it, for certain."""
    index: int | None
    """The run starts here, in the cell's own indexing."""
    relation: str | None
    """This says what the query is to the cell, if it was not found as typed."""
    stored: bool
    """A half is stored if its cell is. An array never is."""
    reading: str | None = field(default=None, repr=False)  # a hit prints as it did in 0.1.0
    """This says how the text was read, unless it was read as typed."""
    named_entry: str | None = field(default=None, repr=False)
    """The name of this entry has the words of the query. It may be a match that nobody has confirmed."""


class _Found(NamedTuple):
    label: Label
    stored: bool
    start: int | None = None  # counted from 0, whatever the offset
    relation: str | None = None
    signs_differ: bool = False
    named_entry: str | None = None


def as_entry(anumber: str | None) -> str:
    """Word the relation of a run that is not the cell's, but that of its entry."""
    return f"those of {anumber}, which begins earlier than the cell"


def search(registry: Registry, query: Query, progress: Progress) -> list[Hit]:
    """Give the hits, best first: by the reading of the text, then early in the cell, signed as typed, linked, small.

    With words, older entries come first, since they tend to be the ones that a name means.
    """
    has_terms = bool(query.patterns)

    def rank(hit: _Found) -> tuple[object, ...]:
        label = hit.label
        unlinked = has_terms and label not in registry.certain
        place = (0, label) if label.has_own_formulas else (1, len(str(label)), str(label))
        return hit.relation is not None, hit.start or 0, hit.signs_differ, hit.named_entry or "", unlinked, place

    hits: dict[Label, Hit] = {}
    for reading, clauses in query.readings.items():
        found = [hit for clause in clauses for hit in _Searcher(registry, clause, progress).find(or_further=not hits)]
        for label, stored, position, relation, _, named_entry in sorted(found, key=rank):
            index = None if position is None else label.offset + position
            link = registry.citable.get(label)
            anumber = link.anumber if link else None
            hits.setdefault(label, Hit(str(label), anumber, index, relation, stored, reading, named_entry))
    return list(hits.values())


class _Searcher:
    """The search for one clause."""

    def __init__(self, registry: Registry, clause: Clause, progress: Progress) -> None:
        self._registry, self._clause, self._progress = registry, clause, progress
        self._unwanted = self._labels_named(clause.excluded_names)
        self._named = self._labels_named(clause.names) if clause.names else None
        """A hit must be one of these labels. None means that it may be any."""
        self._named_entries = entries_named(registry, clause.phrases) if clause.phrases else {}
        if clause.phrases:
            worded = set(map(registry.label, self._named_entries))
            self._named = worded if self._named is None else worded & self._named
        for phrase in clause.excluded_phrases:
            self._unwanted |= set(map(registry.label, entries_named(registry, [phrase])))

    def find(self, or_further: bool) -> list[_Found]:
        """Give the hits as typed, or with `or_further`, any others if there are none."""
        found = self._steps(or_further)
        if not self._named_entries:
            return found
        return [hit._replace(named_entry=self._named_entries[str(hit.label)]) for hit in found]

    def _steps(self, or_further: bool) -> list[_Found]:
        """Each step is dearer than the one before it, and is only taken while the run has not been found."""
        patterns = self._clause.patterns
        found = list(self._as_typed(patterns))
        if found or not or_further or len(patterns) != 1:
            return found
        [pattern] = patterns
        if pattern.is_plain:
            found = self._near(pattern)
        if not found:
            found = list(self._in_shapes(pattern))
        if pattern.is_plain and len(pattern.items) >= _FEWEST_TERMS:
            found += self._scanned(pattern, built_in_too=not found)
        return found

    # As typed

    def _as_typed(self, patterns: Sequence[Pattern]) -> Iterator[_Found]:
        needles = [needle for pattern in patterns for needle in pattern.needles]
        everything = [*patterns, *self._clause.excluded_patterns]
        longest = max((len(term) for pattern in everything for term in pattern.terms), default=0)
        for label, stored in self._candidates(needles):
            terms = self._terms(label, stored, longest) if everything else []
            yield from self._if_holding(patterns, label, stored is not None, terms)

    def _in_shapes(self, pattern: Pattern) -> Iterator[_Found]:
        if self._named is not None:  # those were candidates already
            return
        for label, terms in shapes.likely_shapes(self._registry, pattern, self._progress):
            if self._is_wanted(label):
                yield from self._if_holding([pattern], label, label.has_cell, terms)

    def _if_holding(
        self, patterns: Sequence[Pattern], label: Label, stored: bool, terms: list[str]
    ) -> Iterator[_Found]:
        starts = [pattern.find(terms) for pattern in patterns]
        if None in starts or self._is_excluded(terms):
            return
        if not patterns:
            yield _Found(label, stored)
            return
        signs_differ = replace(patterns[0], signed=True).find(terms) is None
        yield _Found(label, stored, starts[0], None, signs_differ)

    # Near misses

    def _near(self, pattern: Pattern) -> list[_Found]:
        """Give the near misses that need no scan of the database."""
        run = [fmpq(term) for term in pattern.terms]
        found = list(self._after_zeros(pattern))
        if found or len(run) < _FEWEST_TERMS:
            return found
        found = [*self._recognised(pattern), *self._rewritten(run, pattern.signed, "")]
        if not found and not pattern.signed:  # the run may have lost its alternating signs
            alternating = [minus_one_to(n) * term for n, term in enumerate(run)]
            found += self._rewritten(alternating, True, transforms.UP_TO_SIGNS)
        return found

    def _after_zeros(self, pattern: Pattern) -> Iterator[_Found]:
        """Many entries put zeros in front of a cell, and people paste entries."""
        rest = Pattern(tuple(dropwhile("0".__eq__, pattern.items)), pattern.signed)
        zeros = len(pattern.items) - len(rest.items)
        if not zeros or not rest.items:
            return
        for hit in list(self._as_typed([rest])) or self._recognised(rest):
            if hit.start != 0:
                continue
            link = self._registry.certain.get(hit.label)
            if link and link.alignment.lead[-zeros:] == ("0",) * zeros:
                yield hit._replace(relation=as_entry(link.anumber))
            else:
                yield hit._replace(relation="the cell after zeros")

    def _rewritten(self, run: list[fmpq], signed: bool, remark: str) -> Iterator[_Found]:
        for relation, terms, from_the_start in transforms.rewritten(run):
            for hit in self._as_typed([Pattern(tuple(map(str, terms)), signed)]):
                if from_the_start and hit.start:
                    continue
                yield hit._replace(relation=relation + (transforms.OTHER_SIGNS if hit.signs_differ else remark))

    def _recognised(self, pattern: Pattern) -> Iterator[_Found]:
        """A family may know its cells by their terms, stored or not."""
        run = [fmpq(term) for term in pattern.terms]
        for family in self._registry.families.all:
            for cell, start in shortcuts_of(family).recognise(run):
                terms = cell.first_terms(start + max(len(run), _UNSTORED_TERMS))
                signs_differ = terms[start : start + len(run)] != pattern.terms
                if self._is_wanted(cell) and not self._is_excluded(terms) and not (pattern.signed and signs_differ):
                    yield _Found(cell, self._stored(cell) is not None, start, None, signs_differ)

    def _scanned(self, pattern: Pattern, built_in_too: bool) -> Iterator[_Found]:
        """Users' cells are always scanned, and whole, since nothing is known of how they begin or grow."""
        families = self._registry.families
        if not built_in_too and not families.defined:
            return
        run = [fmpq(term) for term in pattern.terms]
        longest = max(map(len, pattern.terms)) + transforms.SIZE_WINDOW
        for label, stored in self._candidates([], None if built_in_too else tuple(families.defined)):
            terms = self._terms(label, stored, longest)
            near = transforms.scan(run, terms, pattern.signed, any_size=not label.family.is_solved)
            if near and not self._is_excluded(terms):
                relation, start = near
                yield _Found(label, stored is not None, start, relation)

    # Where to look

    def _candidates(
        self, needles: list[bytes], families: tuple[str, ...] | None = None
    ) -> Iterator[tuple[Label, StoredCell | None]]:
        """Give the named labels, or else the stored cells of those families whose fingerprints hold the needles."""
        registry = self._registry
        pairs: list[tuple[Label, StoredCell | None]] = []
        if self._named is not None:
            pairs = [(label, self._stored(label)) for label in self._named]
        elif registry.tables:
            box = box_around(self._clause.bounds, registry.families)
            within = registry.tables.cells.within(box._replace(families=families or box.families), needles)
            pairs = [(registry.families.cell(stored), stored) for stored in within]
        for done, (label, stored) in enumerate(pairs, 1):
            if stored and registry.tables and self._clause.tests:
                label = label.with_stored_proof(registry.tables.lookups.recurrence)
            if self._is_wanted(label):
                self._progress(Step("searching", done, len(pairs)))
                yield label, stored

    def _stored(self, label: Label) -> StoredCell | None:
        tables = self._registry.tables
        return tables.lookups.cell(str(label.cell)) if tables and label.has_cell else None

    def _is_wanted(self, label: Label) -> bool:
        """An array passes a filter if one of its first cells does."""
        if label in self._unwanted or (self._named is not None and label not in self._named):
            return False
        cells = [label.cell] if label.has_cell else label.members(shapes.LINES).values()
        return any(all(test(cell) for test in self._clause.tests) for cell in cells)

    def _is_excluded(self, terms: list[str]) -> bool:
        return any(pattern.find(terms) is not None for pattern in self._clause.excluded_patterns)

    def _terms(self, label: Label, stored: StoredCell | None, longest: int) -> list[str]:
        if not label.has_cell:
            return shapes.array_terms(label, shapes.ARRAY_TERMS)
        return list(map(label.from_cell_term, self._cell_terms(label.cell.sequence, stored, longest)))

    def _cell_terms(self, sequence: CellSequence, stored: StoredCell | None, longest: int) -> list[str]:
        """If the terms are known never to shrink, those too long to matter are not read, and stand as blanks."""
        if not (stored and self._registry.tables):
            return list(islice(sequence.quick_terms(), _UNSTORED_TERMS))
        terms: list[str] = []
        for _, run in self._registry.tables.lookups.runs(stored.label):
            terms += run.split(",")
            if sequence.never_shrinks and len(terms[-1]) > longest + 1:
                break
        return terms + [""] * (stored.term_count - len(terms))

    def _labels_named(self, names: list[str]) -> set[Label]:
        """To name a half is also to name its cell."""
        labels = {self._registry.label(name) for name in names if not as_anumber(name)}
        labels |= {link.label for name in names for link in self._registry.links_to(name)}
        return labels | {label.cell for label in labels if label.has_cell}
