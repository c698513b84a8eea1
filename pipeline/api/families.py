"""Define, list and remove families."""

from collections import defaultdict
from dataclasses import astuple, replace
from typing import Any

from ...db.records import StoredFamily
from ..build.writer import require_unchanged
from ..errors import InputError, NotFoundError, SeqgridError, excerpt
from ..families.cell import Cell
from ..families.defined import GLANCE_SECONDS, Undefined
from ..families.family import Family
from ..families.grid import Grid
from ..families.known import Families
from ..families.labels import typical_cell
from ..families.names import family_name, one_line
from ..families.second_formulas import FIRST_NUMBER, Standing, judge_formula, second_formula_text
from ..formula.printing import definition_text
from ..oeis.links import ASSIGNED
from ..oeis.registry import Registry
from ..progress import Progress, Step
from .access import PathLike, reading, writing

_SHOWN_TERMS = 10


def add_family(
    db: PathLike | None,
    name: str,
    definition: str,
    offset: int | None = None,
    citation: str | None = None,
    comment: str | None = None,
) -> tuple[Family, bool]:
    """The family, and whether it is new. Adding the very same one again changes nothing."""
    family = Family.read(family_name(name), definition, offset)
    family = replace(family, citation=one_line(citation, "citation"), comment=one_line(comment, "comment"))
    if not family.parameters:  # it has one cell, so a definition past the limits can be refused at once
        try:
            Cell(family).first_terms(1)
        except Undefined as error:
            raise InputError(f"{error} Change the definition, or its --offset.") from None
    with writing(db) as store, store.writing() as tables:
        existing = Families(tables.lookups.families).get(family.name)
        if existing is None:
            tables.families.add(StoredFamily(*astuple(family)))
            return family, True
        if existing.definition != family.definition:
            raise SeqgridError(
                f"The family {existing} is already defined, as {existing.text}, with offset {existing.offset}. "
                f"Choose another name, or first run `seqgrid family remove {existing}`."
            )
        updated = replace(
            existing,
            citation=existing.citation if citation is None else family.citation,
            comment=existing.comment if comment is None else family.comment,
        )
        tables.families.set_remarks(updated.name, updated.citation, updated.comment)
        return updated, False


def add_formula(
    db: PathLike | None, name: str, typed: str, progress: Progress
) -> tuple[str, dict[Standing, list[str]]]:
    """Give a family a second formula. Return it as it was read, and the stored cells by what they say of it."""
    cells: dict[Standing, list[str]] = defaultdict(list)
    with reading(db) as registry:
        family = family_named(registry, name)
        if not family.is_stored:
            raise InputError(f"The family {family} is built in, and takes no further formula.")
        text = second_formula_text(family, typed)
        stored_cells = list(registry.stored_cells(Grid((family,))))
    objections: list[str] = []
    for done, (cell, stored) in enumerate(stored_cells, 1):
        _, standing, objection = judge_formula(cell, text, GLANCE_SECONDS, stored.term_count)
        if objection:
            objections.append(f"In {cell} {objection}.")
        if standing == Standing.REFUTED or len(objections) == len(stored_cells):
            advice = "" if cell.table else " If it only holds from a later n, end it like this: for n >= 1"
            raise SeqgridError(f"The formula was read as {text}. {objections[-1]} It was not added.{advice}")
        cells[standing].append(str(cell))
        progress(Step("proving", done, len(stored_cells)))
    with writing(db) as store, store.writing() as tables:
        require_unchanged(tables, {family})
        earlier = Families(tables.lookups.families)[family.name].second_formulas
        tables.families.set_second_formulas(family.name, [*earlier, text])
    return text, cells


def remove_formula(db: PathLike | None, name: str, typed: str) -> str:
    """Take back a second formula, which is given by its number or typed again. Return it."""
    with reading(db) as registry:  # so that a refusal creates no database
        family = family_named(registry, name)
    numbered = {str(number): text for number, text in enumerate(family.second_formulas, FIRST_NUMBER)}
    text = numbered.get(typed) if typed.isdigit() else second_formula_text(family, typed)
    if text is None or text not in family.second_formulas:
        raise NotFoundError(f"{family} has no second formula {excerpt(typed)}. See `seqgrid family also {family}`.")
    with writing(db) as store, store.writing() as tables:
        present = Families(tables.lookups.families)[family.name].second_formulas
        tables.families.set_second_formulas(family.name, [other for other in present if other != text])
    return text


def family_named(registry: Registry, name: str) -> Family:
    return registry.families[name.strip().lower()]


def family_json(family: Family, registry: Registry) -> dict[str, Any]:
    links = [link for link in registry.claimed.values() if link.label.family.name == family.name]
    assigned = [link for link in links if link.source in ASSIGNED]
    return {
        "name": family.name,
        "definition": definition_text(family.definition),
        "offset": family.offset,
        "parameters": list(family.parameters),
        "built_in": not family.is_stored,
        "citation": family.citation or None,
        "comment": family.comment or None,
        "second_formulas": list(family.second_formulas),
        "cells": registry.cell_counts.get(family.name, 0),
        "assigned": {str(link.label): link.anumber for link in assigned},
    }


def sample_of(family: Family) -> tuple[str, list[str]]:
    """The label of a typical cell, and as many of its first terms as come quickly."""
    cell = typical_cell(family)
    return str(cell), [term for term, _ in zip(cell.sequence.quick_terms(), range(_SHOWN_TERMS))]


def start_cautions(family: Family) -> list[str]:
    """Say so if a typical cell has no first term, as a sum over the divisors of n has none at n = 0."""
    try:
        typical_cell(family).first_terms(1)
    except Undefined as error:
        return [f"{error} If it should start later, remove the family and add it with --offset {family.offset + 1}."]
    except SeqgridError:
        pass  # it is past a limit, which other cells may not be
    return []


def removable(db: PathLike | None, name: str) -> dict[str, Any]:
    """What would go with the family."""
    with reading(db, required=True) as registry:
        family = family_named(registry, name)
        if not family.is_stored:
            raise InputError(f"The family {family} is built in, and cannot be removed.")
        return family_json(family, registry)


def remove_family(db: PathLike | None, confirmed: dict[str, Any]) -> None:
    """Remove what `removable` described, unless more would now be lost than the user has agreed to."""
    with writing(db) as store, store.writing() as tables:
        registry = Registry(tables)
        if family_json(family_named(registry, confirmed["name"]), registry) != confirmed:
            raise SeqgridError(f"The family {confirmed['name']} has changed meanwhile, so nothing was removed.")
        tables.families.remove(confirmed["name"])
