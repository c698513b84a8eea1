"""Record, on the user's word, which A-number a label has."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from .. import limits
from ..errors import InputError, NotFoundError, SeqgridError
from ..families.cell import Label
from ..families.half import Half
from ..families.labels import is_placeholder, quoted
from .known_links import KnownLinks
from .links import ALLOCATED, ASSIGNED, CONFIRMED, Alignment, Link
from .matches import NUMERATORS, Listed, is_finite, match_one
from .subject import Subject

if TYPE_CHECKING:
    from ...db.store import Tables

_FIRST_TERMS = 3


def new_link(links: KnownLinks, label: Label, anumber: str, offset: int | None) -> Link:
    """The link that the assignment would make. Refuses one that clashes with what is known."""
    if is_placeholder(anumber):
        raise InputError(f"{anumber} is a placeholder. Give the number that the OEIS allocated.")
    for claimed in links.claimed.values():
        if claimed.label != label and claimed.anumber != anumber:
            continue
        if (claimed.label, claimed.anumber) != (label, anumber):
            clash = f"{claimed.label} is already linked to {claimed.anumber} ({claimed.evidence})."
            if claimed.source in ASSIGNED:
                clash += f" To change that: seqgrid oeis assign {quoted(claimed.label)} --undo"
            raise SeqgridError(clash)
        if claimed.offset is not None and offset in (None, claimed.offset) and claimed.label in links.certain:
            return claimed
        if claimed.source not in ASSIGNED:
            raise SeqgridError(f"{anumber} has offset {claimed.offset}, and not {offset}.")
    listed = Listed.of(links.tables.catalogue.listings(anumber)) if links.tables else None
    if links.tables and is_finite(links.tables.catalogue, anumber):
        raise SeqgridError(f"{anumber} has the keyword fini, so it cannot be {label}, which has no end.")
    if listed:
        link = _confirmed(label, anumber, listed, offset)
    else:
        label.first_terms(_FIRST_TERMS)  # refuses a definition that has no value there
        Subject(label).require_integers()
        link = Link(label, anumber, ALLOCATED, Alignment(), label.offset if offset is None else offset)
    if link.offset != label.offset:
        least = 0 if label.family.is_solved else -limits.OFFSET  # its closed forms need a power series
        limits.require("The offset", link.offset or 0, limits.OFFSET, least)
    if label.has_own_formulas and link.reading:
        raise InputError(f"{anumber} agrees with the numerators of {label}. Assign it to {label}:num.")
    if not label.has_own_formulas and not link.is_exact:
        raise SeqgridError(
            f"{anumber} is a variant of {label} ({link.relation}). Entries cite it, but a table or a half "
            f"can only be assigned an entry with the same terms and offset {label.offset}."
        )
    return link


def _confirmed(label: Label, anumber: str, listed: Listed, offset: int | None) -> Link:
    if not (match := match_one(label, anumber, listed)):
        raise SeqgridError(f"{anumber} begins {', '.join(listed.data[:6])}, and does not agree with {label}.")
    if listed.offset is None and offset is None:
        raise InputError(
            f"The dump gives no offset for {anumber}. Import its full entry, or give --offset. "
            "To have it cited, which needs none, use `seqgrid oeis confirm`."
        )
    if None not in (listed.offset, offset) and offset != listed.offset:
        raise SeqgridError(f"{anumber} has offset {listed.offset}, and not {offset}.")
    return replace(match, source=CONFIRMED, offset=listed.offset if offset is None else offset)


def confirming_command(links: KnownLinks, match: Link) -> str | None:
    """The command that confirms a match, or None if `assign` would refuse it."""
    label = Half.of(match.label.cell, "num") if match.reading == NUMERATORS else match.label
    try:
        new_link(links, label, match.anumber, label.offset if match.offset is None else match.offset)
    except SeqgridError:
        return None
    command = f"seqgrid oeis assign {quoted(label)} {match.anumber}"
    if match.offset is None:
        return f"{command} --offset N, where N is the first number of the entry's offset"
    return command


def assign(links: KnownLinks, label: Label, anumber: str, offset: int | None) -> Link:
    """Store the assignment. The links must be those of a transaction that writes."""
    assert links.tables
    tables, link = links.tables, new_link(links, label, anumber, offset)
    if link.source in ASSIGNED:
        _forget(tables, label)
        tables.links.add([link.to_row()])
    return link


def confirm_match(links: KnownLinks, match: Link) -> None:
    """Store a match as confirmed. Its offset may be unknown, and then the entry is cited but not exported."""
    assert links.tables
    link = new_link(links, match.label, match.anumber, match.label.offset if match.offset is None else match.offset)
    if link.source == ALLOCATED:
        raise SeqgridError(f"{match.anumber} has left the catalogue meanwhile.")
    links.tables.links.add([replace(link, offset=match.offset).to_row()])


def unassign(links: KnownLinks, label: Label, anumber: str | None) -> Link:
    assert links.tables
    tables, link = links.tables, links.claimed.get(label)
    if link is None or link.source not in ASSIGNED:
        raise NotFoundError(f"You have assigned no A-number to {label}, so there is nothing to undo.")
    if anumber not in (None, link.anumber):
        raise NotFoundError(f"{label} is assigned {link.anumber}, and not {anumber}.")
    _forget(tables, label)
    return link


def _forget(tables: Tables, label: Label) -> None:
    for source in ASSIGNED:
        tables.links.remove(source, str(label))
