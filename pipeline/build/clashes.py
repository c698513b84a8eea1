"""Why another database cannot be merged into this one. Nothing here writes."""

from collections.abc import Iterator
from itertools import islice

from ...db.records import CellRow, StoredFamily
from ...db.store import Tables
from ...db.transfer import Transfer
from ..errors import InputError, SeqgridError, excerpt
from ..families.family import Family
from ..families.labels import as_anumber, quoted
from ..families.names import family_name, one_line, require_one_line
from ..families.second_formulas import second_formula_text
from ..oeis.links import ASSIGNED, Link
from ..oeis.matches import Listed, contradiction
from ..oeis.registry import Registry
from ..progress import Progress, Step

_MOST_CLASHES = 10


def refuse_any(clashes: Iterator[str], other_name: str) -> None:
    """Raise an error that lists the first few, if there are any."""
    found = list(islice(clashes, _MOST_CLASHES))
    if found:
        raise SeqgridError("\n".join([f"{other_name} cannot be merged, so nothing was changed.", *found]))


def vetted(family: StoredFamily) -> StoredFamily:
    """Return another database's family as `family add` would store it, or raise the error that it would give."""
    if family_name(family.name) != family.name:
        raise InputError("Its name is not one word in lower case.")
    require_one_line(family.definition, "definition")
    read = Family.read(family.name, family.definition, family.offset)
    for formula in family.second_formulas:
        require_one_line(formula, "second formula")
    return family._replace(
        citation=one_line(family.citation, "citation"),
        comment=one_line(family.comment, "comment"),
        second_formulas=tuple(second_formula_text(read, formula) for formula in family.second_formulas),
    )


def unfit_text(other: Tables) -> Iterator[str]:
    """Find text that no command would have stored. Once merged, it could become a line of an entry."""
    for family in other.lookups.families():
        try:
            vetted(family)
        except InputError as error:
            yield f"Its family {excerpt(family.name)} breaks a rule of `seqgrid family add`. {error}"
    for link in other.lookups.links(*ASSIGNED):
        if as_anumber(link.anumber) != link.anumber or not all(str(field).isprintable() for field in link):
            yield f"Its link to {excerpt(link.anumber)} is damaged. Assign that A-number again there."
    for failure in other.cells.failures():
        if not f"{failure.label}{failure.reason}".isprintable():
            yield f"Its record of why {excerpt(failure.label)} failed is damaged. Delete that cell there."


def damage(other: Tables, progress: Progress) -> Iterator[str]:
    """Find what is wrong with the form of the other database. Whether its terms are right is for `verify` to say."""
    for fault in other.integrity_faults():
        yield f"It is damaged: {fault}. Run `seqgrid verify` on it."
    known = {family.name for family in Registry(other).families.all}
    done, total = 0, other.cells.totals()[0]
    for batch in other.transfer.batches():
        for cell in batch:
            if cell.family not in known:
                yield f"It has {cell.label}, but no family {cell.family}. Run `seqgrid verify` on it."
            elif not other.transfer.is_whole(cell):
                yield f"It lacks some terms of {cell.label}. Run `seqgrid verify --repair` on it."
        done += len(batch)
        progress(Step("reading", done, total))


def family_clashes(here: Registry, other: Registry) -> Iterator[str]:
    """Find the names that the two databases define differently."""
    for theirs in other.families.defined.values():
        mine = here.families.get(theirs.name)
        if mine and mine.definition != theirs.definition:
            yield (
                f"The family {mine} is {mine.text} with offset {mine.offset} here, but {theirs.text} "
                f"with offset {theirs.offset} there. Remove it from one of them: seqgrid family remove {mine}"
            )


def assignments(registry: Registry) -> list[Link]:
    """Return the A-numbers that the user of a database has assigned."""
    return [link for link in registry.claimed.values() if link.source in ASSIGNED]


def assignment_clashes(here: Registry, other: Registry) -> Iterator[str]:
    """Find A-numbers that would get two labels, labels that would get two, and links that a catalogue denies."""
    by_label = {str(link.label): link for link in here.claimed.values()}
    by_anumber = {link.anumber: link for link in here.claimed.values()}
    for theirs in assignments(other):
        mine = by_label.get(str(theirs.label)) or by_anumber.get(theirs.anumber)
        cause = _difference(mine, theirs) if mine else _objection(here, other, theirs)
        if cause:
            undo = f"seqgrid oeis assign {quoted(theirs.label)} --undo"
            yield f"{theirs.label} is {theirs.anumber} there, but {cause}. To take it back, run on that file: {undo}"


def _difference(mine: Link, theirs: Link) -> str | None:
    if (str(mine.label), mine.anumber) != (str(theirs.label), theirs.anumber):
        return f"{mine.label} is {mine.anumber} here"
    offsets = {mine.offset, theirs.offset} - {None}
    if len(offsets) > 1 or (mine.alignment, mine.reading) != (theirs.alignment, theirs.reading):
        return f"it is linked otherwise here ({mine.relation})"
    return None


def _objection(here: Registry, other: Registry, link: Link) -> str | None:
    if str(link.label) in other.disputes:
        return "the catalogue there contradicts that"
    listed = Listed.of(here.tables.catalogue.listings(link.anumber)) if here.tables else None
    cause = listed and contradiction(link, listed)
    return f"in the catalogue here {cause}" if cause else None


def cell_clashes(here: Tables, other: Tables, progress: Progress) -> Iterator[str]:
    """Find cells that both have, with different terms or g.f.s. One of the two copies is then damaged."""
    done, total = 0, other.cells.totals()[0]
    for batch in other.transfer.batches():
        common = here.transfer.rows([cell.label for cell in batch])
        for theirs in batch:
            if theirs.label not in common:
                continue
            if what := _disagreement(here.transfer, common[theirs.label], other.transfer, theirs):
                yield f"The two differ in {what} of {theirs.label}. Run `seqgrid verify --repair` on each."
        done += len(batch)
        progress(Step("comparing", done, total))


def _disagreement(here: Transfer, mine: CellRow, other: Transfer, theirs: CellRow) -> str | None:
    if mine.cell_offset != theirs.cell_offset:
        return "the offset"
    for n, (my_term, their_term) in enumerate(zip(here.terms(mine), other.terms(theirs)), mine.cell_offset):
        if my_term != their_term:
            return f"term {n}"
    my_gf, their_gf = here.gf(mine), other.gf(theirs)
    if my_gf and their_gf and my_gf != their_gf:
        return "the g.f."
    return None
