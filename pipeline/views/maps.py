"""The maps of the home page: for each family, a window on its own values, with a tile for each cell."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import product
from time import monotonic
from typing import NamedTuple

from ...db.records import Failure, StoredCell
from ..errors import SeqgridError
from ..families.family import Family
from ..families.grid import Grid, option_text
from ..families.labels import parse_label
from ..families.ranges import Range, Value, parse_number, tidy
from ..families.selection import stored_in
from ..oeis.entries.statements import StatedDefinition
from ..oeis.registry import Registry
from ..oeis.verdict import Kind, Verdict

SIDE = 16
FAILED, PENDING = "failed", "pending"
MEANINGS = {
    Kind.KNOWN: "in the OEIS",
    Kind.VARIANT: "a variant of an entry",
    Kind.DUPLICATE: "a duplicate of another cell",
    Kind.TRIVIAL: "trivial",
    Kind.NOT_FOUND: "not found in the dump",
    Kind.NOT_CHECKED: "not checked",
    FAILED: "could not be computed",
    PENDING: "open it for a verdict",
}

Place = tuple[Value | None, Value | None]


class Tile(NamedTuple):
    """How a sequence is drawn. `kind` is a key of MEANINGS."""

    label: str
    kind: str
    text: str
    is_unconfirmed: bool = False
    """Whether the verdict rests on a match of terms that nobody has confirmed."""
    anumber: str | None = None

    @staticmethod
    def of(label: object, verdict: Verdict) -> "Tile":
        if verdict.link is None:
            return Tile(str(label), verdict.kind, verdict.text)
        return Tile(str(label), verdict.kind, verdict.text, not verdict.link.is_certain, verdict.link.anumber)

    @staticmethod
    def pending(label: object) -> "Tile":
        return Tile(str(label), PENDING, MEANINGS[PENDING])


class Axis(NamedTuple):
    """The values in the window, and where the windows beside it begin. An unused parameter has no values."""

    values: Sequence[Fraction]
    before: Fraction | None = None
    after: Fraction | None = None


class FamilyMap(NamedTuple):
    family: Family
    stored_cells: int
    k: Axis
    q: Axis
    tiles: dict[Place, Tile]

    @property
    def definition(self) -> StatedDefinition:
        return StatedDefinition(self.family.definition)

    @property
    def build_command(self) -> str:
        options = (option_text(letter, "0..10") for letter in self.family.parameters)
        return " ".join([f"seqgrid build --family {self.family}", *options])


def parse_start(typed: str | None, name: str) -> Fraction | None:
    """Read the value of k or q at which the windows should begin."""
    return parse_number(tidy(typed), name, any_value=True) if typed else None


def family_maps(registry: Registry, only: str | None, start: Place, seconds: float) -> list[FamilyMap]:
    """Map one family, or all with the users' first. Their cells get verdicts for as long as `seconds` last."""
    families = sorted(registry.families.all, key=lambda family: not family.is_stored)
    if only:
        families = [registry.families[only.lower()]]
    failures = registry.tables.cells.failures() if registry.tables else []
    end = monotonic() + seconds
    return [_map(family, registry, [f for f in failures if f.family == family.name], start, end) for family in families]


def _map(family: Family, registry: Registry, failures: list[Failure], start: Place, end: float) -> FamilyMap:
    if not registry.tables:
        return FamilyMap(family, 0, Axis([]), Axis([]), {})
    failed: dict[Place, Tile] = {}
    for failure in failures:
        cell = parse_label(failure.label, registry.families)
        failed[cell.k, cell.q] = Tile(failure.label, FAILED, failure.reason)
    ks, qs = registry.tables.cells.axes(family.name)
    k_axis = _window([*ks, *(k for k, _ in failed)], start[0])
    q_axis = _window([*qs, *(q for _, q in failed)], start[1])
    places: Iterable[Place] = product(k_axis.values or [None], q_axis.values or [None])
    tiles: dict[Place, Tile] = {place: failed[place] for place in places if place in failed}
    k_range = Range.parse(k_axis.values, "k", True) if k_axis.values else None
    q_range = Range.parse(q_axis.values, "q", True) if q_axis.values else None
    for stored in stored_in(registry.tables, Grid.over([family], k_range, q_range)):
        tiles[stored.k, stored.q] = _tile(stored, registry, may_compute=family.has_known_costs or monotonic() < end)
    return FamilyMap(family, registry.cell_counts.get(family.name, 0), k_axis, q_axis, tiles)


def _tile(stored: StoredCell, registry: Registry, may_compute: bool) -> Tile:
    """A link on record settles the verdict. Any other verdict takes terms, and perhaps a proof."""
    cell = registry.families.cell(stored)
    if not may_compute and not (stored.matched and registry.links(cell, stored)):
        return Tile.pending(cell)
    try:
        return Tile.of(cell, registry.verdict(cell, stored))
    except SeqgridError:  # its own page says why
        return Tile.pending(cell)


def _window(used: Sequence[Value | None], first: Value | None) -> Axis:
    """Without a first value, the window is the one around 0.

    >>> axis = _window(range(-40, 41), None)
    >>> [int(value) for value in (axis.before, axis.values[0], axis.values[-1], axis.after)]
    [-24, -8, 7, 8]
    """
    values = sorted({Fraction(value) for value in used if value is not None})
    if first is None:
        start = min(bisect_left(values, 0) - SIDE // 2, len(values) - SIDE)
    else:
        start = min(bisect_left(values, first), len(values) - 1)
    start = max(start, 0)
    before = values[max(0, start - SIDE)] if start else None
    after = values[start + SIDE] if start + SIDE < len(values) else None
    return Axis(values[start : start + SIDE], before, after)
