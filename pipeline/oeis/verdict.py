"""Whether a sequence is known, and as what."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from ...db.records import OEIS_ENTRIES, Dump
from ..families.cell import Label
from ..families.known import shortcuts_of
from ..families.twins import Twins
from .links import Link


class Kind(StrEnum):
    KNOWN = "known"
    VARIANT = "variant"
    DUPLICATE = "duplicate"
    TRIVIAL = "trivial"
    NOT_FOUND = "not-found"
    NOT_CHECKED = "not-checked"


class Verdict(NamedTuple):
    kind: Kind
    text: str
    link: Link | None = None

    @property
    def is_open(self) -> bool:
        """Whether nothing that we know speaks against a new entry."""
        return self.kind in (Kind.NOT_FOUND, Kind.NOT_CHECKED)

    def __str__(self) -> str:
        return f"{self.text} ({self.link.relation}; {self.link.evidence})" if self.link else self.text


def judge(label: Label, links: Sequence[Link], dump: Dump | None, twins: Twins) -> Verdict:
    """`links` come best first."""
    if links:
        best = links[0]
        doubt = "" if best.is_certain else "apparently "
        if best.has_same_terms and best.offset in (None, label.offset):
            return Verdict(Kind.KNOWN, f"{doubt}in the OEIS as {best.anumber}", best)
        return Verdict(Kind.VARIANT, f"{doubt}a variant of {best.anumber}", best)
    if triviality := label.triviality:
        return Verdict(Kind.TRIVIAL, triviality)
    if first := shortcuts_of(label.family).original(label):
        return Verdict(Kind.DUPLICATE, f"a duplicate of {first}, up to sign")
    if label.has_own_formulas and (twin := twins.original(label.cell)):
        doubt = "" if twin.is_proved else "apparently "
        return Verdict(Kind.DUPLICATE, f"{doubt}a duplicate of {twin.other}")
    if dump and dump.is_partial:
        return Verdict(Kind.NOT_FOUND, f"not found in {_describe(dump)}, which is only a partial catalogue")
    if dump:
        return Verdict(Kind.NOT_FOUND, f"not found in {_describe(dump)}")
    return Verdict(Kind.NOT_CHECKED, "not checked for novelty, since no dump of the OEIS has been imported")


def novelty_cautions(dump: Dump | None) -> list[str]:
    """What to tell someone who may take "not found" to mean new."""
    if dump is None:
        return ["No dump of the OEIS has been imported, so novelty is not checked. Run `seqgrid oeis fetch`."]
    if dump.is_partial:
        return [
            f"The catalogue is partial: {_describe(dump)} is far smaller than the OEIS, which has about "
            f"{OEIS_ENTRIES:,} entries. Run `seqgrid oeis fetch` before you call anything new."
        ]
    return []


def _describe(dump: Dump) -> str:
    noun = "entry" if dump.entries == 1 else "entries"
    return f"the dump of {dump.date or 'unknown date'} ({dump.entries:,} {noun})"
