"""Write drafts into a folder, and record the numbers that they get."""

from collections.abc import Sequence
from pathlib import Path

from ..build.writer import require_unchanged
from ..export.files import make_folder
from ..export.single import integer_subjects
from ..families.cell import Label
from ..families.labels import as_anumber, lacks_offset, parse_anumber
from ..oeis.assignments import assign, confirm_match, new_link, unassign
from ..oeis.catalogue.stored_links import record_links
from ..oeis.entries.author import author_name
from ..oeis.entries.programs import parse_languages
from ..oeis.links import ALLOCATED, Link
from ..oeis.registry import Registry
from ..oeis.review.draft import drafts
from ..oeis.review.suggestions import suggestions
from ..oeis.strong_matches import StrongMatch, strong_matches
from ..oeis.subject import Subject
from ..progress import Progress
from .access import PathLike, reading, writing
from .exports import write_keeping

__all__ = ["assign_number", "suggestions", "unassign_number", "write_drafts"]


def write_drafts(
    registry: Registry,
    labels: Sequence[str],
    author: str,
    folder: Path,
    force: bool,
    programs: str | None = None,
    offset: int | None = None,
) -> tuple[list[Path], list[str]]:
    """The files written, and what the user should know. If any label is refused, none is written."""
    subjects = [each for label in labels for each in integer_subjects(_as_allocated(label, offset, registry), registry)]
    languages = None if programs is None else parse_languages(programs)
    ready = drafts(list(dict.fromkeys(subjects)), registry, author_name(author) or "", force, languages)
    make_folder(folder)
    files = {folder / name: text for draft in ready for name, text in draft.files.items()}
    cautions = [caution for draft in ready for caution in draft.cautions]
    for path, text in files.items():
        cautions += write_keeping(path, text)
    return list(files), cautions


def _as_allocated(typed: str, offset: int | None, registry: Registry) -> Subject:
    """A draft is of the entry that was allocated for it, whatever its offset."""
    subject = registry.subject(typed, offset)
    link = registry.certain.get(subject.label)
    return registry.subject_as(subject.label, link) if link and link.source == ALLOCATED else subject


def assign_number(db: PathLike | None, typed: str, number: str, offset: int | None) -> tuple[Link, list[str]]:
    anumber = parse_anumber(number)
    with reading(db) as registry:  # so that a refusal creates no database
        label = _assigned_label(typed, offset, registry)
        new_link(registry, label, anumber, offset)
    with writing(db) as store, store.writing() as tables:
        link = assign(Registry(tables), label, anumber, offset)
    if link.source != ALLOCATED:
        return link, []
    return link, [f"{anumber} is in no imported dump, so it is taken as newly allocated and could not be compared."]


def matches_to_confirm(
    db: PathLike | None, family: str | None, numbers: Sequence[str], progress: Progress
) -> tuple[list[StrongMatch], int]:
    """The strong matches of the families' stored cells, and how many of those have a certain link already."""
    only = set(map(parse_anumber, numbers))
    with reading(db, required=True) as registry:
        grid = registry.grid(family, {})
    with writing(db) as store:
        record_links(store, progress)  # an upgrade leaves cells to be matched again
    with reading(db) as registry:
        certain = sum(cell in registry.citable for cell, _ in registry.stored_cells(grid))
        return strong_matches(registry, grid, only), certain


def confirm(db: PathLike | None, match: Link) -> bool:
    """Record the user's word for a match, unless its cell or its entry has been linked since it was listed."""
    with writing(db) as store, store.writing() as tables:
        require_unchanged(tables, {match.label.family} if match.label.family.is_stored else set())
        registry = Registry(tables)
        if match.label in registry.claimed or registry.claimant(match.anumber):
            return False
        confirm_match(registry, match)
    return True


def _assigned_label(typed: str, offset: int | None, registry: Registry) -> Label:
    """`offset` is the entry's. A definition that states none starts there too, as it does in every other command."""
    if not as_anumber(typed) and lacks_offset(typed, registry.families):
        return registry.label(typed, offset)
    return registry.label(typed)


def unassign_number(db: PathLike | None, typed: str, number: str | None, offset: int | None = None) -> Link:
    with reading(db, required=True) as registry:
        label = _assigned_label(typed, offset, registry)
    with writing(db) as store, store.writing() as tables:
        return unassign(Registry(tables), label, number and parse_anumber(number))
