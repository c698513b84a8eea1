"""Every query, as a SQLAlchemy statement on the models.

Importing SQLAlchemy and Alembic takes longer than most commands take to run. So `make sql` has them write compiled.py,
from the statements here and from the migrations, and commands run that text. A test fails when it is stale.

A statement takes its parameters by name, and a list as one parameter in JSON. An insert takes a tuple.
"""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from sqlalchemy import (
    ClauseElement,
    ColumnElement,
    Float,
    Insert,
    Select,
    Text,
    case,
    cast,
    delete,
    exists,
    func,
    insert,
    literal_column,
    select,
    update,
)
from sqlalchemy.dialects import sqlite

from .migrator import schema_statements
from .models import (
    Base,
    CrossReference,
    FailedCell,
    FamilyDefinition,
    FoundRecurrence,
    GeneratingFunction,
    GridCell,
    OeisDump,
    OeisEntry,
    OeisListing,
    OeisName,
    Run,
    TermRun,
)
from .records import Dump, LinkRow, Listing, StoredGF, StoredRecurrence

_HEADER = '''"""The SQL of statements.py and of the migrations. `make sql` writes this file: do not edit it."""

# ruff: noqa: E501

'''


def _given(name: str) -> ColumnElement[Any]:
    return literal_column(f":{name}")


def _given_list(name: str) -> Select[Any]:
    return select(func.json_each(_given(name)).table_valued("value").c.value)


def _settings(*names: str) -> dict[str, ColumnElement[Any]]:
    return {name: _given(name) for name in names}


def _columns(model: type[Base], fields: Sequence[str]) -> list[Any]:
    return [getattr(model, field) for field in fields]


def _add(model: type[Base], fields: Sequence[str] = ()) -> Insert:
    """Insert a tuple of these fields or of all, in the order of the table's columns."""
    values = {field: literal_column("?", Text) for field in fields or model.__table__.columns.keys()}
    return insert(model).values(values).inline()  # or it would get a RETURNING clause, which is slow


def _put(model: type[Base], fields: Sequence[str] = ()) -> Insert:
    """Insert or replace. For this, SQLite first copies each page that it may have to restore, so it is slower."""
    return _add(model, fields).prefix_with("OR REPLACE")


def _between(value: ColumnElement[Any], name: str) -> ColumnElement[bool]:
    """Bound a parameter of a cell. A cell that lacks the parameter is within any bounds."""
    return func.coalesce(value, _given(f"least_{name}")).between(_given(f"least_{name}"), _given(f"greatest_{name}"))


_FAMILY_FIELDS = ("name", "definition", "cell_offset", "citation", "comment", "second_formulas")
_CELL_FIELDS = ("label", "family", "k", "q_numerator", "q_denominator", "term_count", "matched", "cell_offset")
_CELLS = select(*_columns(GridCell, _CELL_FIELDS))
_GF = _columns(GeneratingFunction, StoredGF._fields)
_RECURRENCE = _columns(FoundRecurrence, StoredRecurrence._fields)
_LISTINGS = select(*_columns(OeisListing, Listing._fields))

_HAS_LABEL = GridCell.label == _given("label")
_AMONG_LABELS = GridCell.label.in_(_given_list("labels"))
_AMONG_FAMILIES = GridCell.family.in_(_given_list("families"))
_HAS_SOURCE = CrossReference.source == _given("source")
_LINKS_LABEL = CrossReference.label == _given("label")

# These two are for order and rough bounds only. A cast of the text '3/2' reads its numerator.
_Q = cast(GridCell.q_numerator, Float) / GridCell.q_denominator
_K_DENOMINATOR = cast(func.substr(GridCell.k, func.instr(GridCell.k, "/") + 1), Float)
_K = cast(GridCell.k, Float) / case((func.typeof(GridCell.k) == "text", _K_DENOMINATOR), else_=1)
_IN_BOX = _between(_K, "k") & _between(_Q, "q")
_FITS = cast(GridCell.fingerprint, Text).bool_op("GLOB")
_PATTERN = func.json_each(_given("patterns")).table_valued("value").c.value

STATEMENTS: dict[str, ClauseElement] = {
    # Families
    "FAMILIES": select(*_columns(FamilyDefinition, _FAMILY_FIELDS)).order_by(FamilyDefinition.id),
    "ADD_FAMILY": _add(FamilyDefinition, _FAMILY_FIELDS),
    "SET_REMARKS": update(FamilyDefinition)
    .where(FamilyDefinition.name == _given("name"))
    .values(_settings("citation", "comment")),
    "SET_SECOND_FORMULAS": update(FamilyDefinition)
    .where(FamilyDefinition.name == _given("name"))
    .values(_settings("second_formulas")),
    "REMOVE_FAMILY": delete(FamilyDefinition).where(FamilyDefinition.name == _given("name")),
    "REMOVE_CELLS_OF_FAMILY": delete(GridCell).where(GridCell.family == _given("name")),
    "REMOVE_FAILURES_OF_FAMILY": delete(FailedCell).where(FailedCell.family == _given("name")),
    "REMOVE_LINKS_OF_FAMILY": delete(CrossReference).where(
        func.instr(CrossReference.label + ":", _given("name").concat(":")) == 1
    ),
    # Runs
    "ALL_RUNS": select(Run).order_by(Run.id),
    "ADD_RUN": _add(Run),
    "FINISH_RUN": update(Run).where(Run.id == _given("id"), Run.finished_at.is_(None)).values(_settings("finished_at")),
    # One cell
    "CELL": _CELLS.where(_HAS_LABEL),
    "CELL_DATA": _CELLS.add_columns(GridCell.fingerprint, *_GF).outerjoin(GeneratingFunction).where(_HAS_LABEL),
    "TERM_RUNS": select(TermRun.first_index - GridCell.cell_offset, TermRun.terms)
    .join_from(TermRun, GridCell)
    .where(_HAS_LABEL, TermRun.first_index < GridCell.cell_offset + _given("stop"))
    .order_by(TermRun.first_index),
    "RECURRENCE": select(*_RECURRENCE).join_from(FoundRecurrence, GridCell).where(_HAS_LABEL),
    "TERM_RUNS_BY_ID": select(TermRun.first_index, TermRun.run_id, TermRun.terms)
    .where(TermRun.sequence_id == _given("id"))
    .order_by(TermRun.first_index),
    "GF_BY_ID": select(*_GF).where(GeneratingFunction.sequence_id == _given("id")),
    # Many cells
    "CELLS_IN_BOX": _CELLS.where(_IN_BOX, _AMONG_FAMILIES).order_by(GridCell.family, _K, _Q),
    # A plain scan beats the index here. The first pattern comes first and alone, since it rules out most rows cheaply.
    "CELLS_THAT_FIT": _CELLS.where(
        _FITS(_given("pattern")),
        _IN_BOX,
        _given("families").is_(None) | _AMONG_FAMILIES,
        ~exists(select(_PATTERN).where(~_FITS(_PATTERN)).correlate(GridCell)),
    ).order_by(GridCell.family + "", _K, _Q),
    "BEGINNINGS": _CELLS.add_columns(func.substr(GridCell.fingerprint, 1, _given("length"))),
    "UNMATCHED": _CELLS.where(~GridCell.matched),
    "TOTALS": select(func.count(), func.coalesce(func.sum(GridCell.term_count), 0)),
    "CELL_COUNTS": select(GridCell.family, func.count()).group_by(GridCell.family),
    "K_VALUES": select(GridCell.k).where(GridCell.family == _given("family"), GridCell.k.is_not(None)).distinct(),
    "Q_VALUES": select(GridCell.q_numerator, GridCell.q_denominator)
    .where(GridCell.family == _given("family"), GridCell.q_numerator.is_not(None))
    .distinct(),
    "FAILURES": select(FailedCell),
    "CELL_ROWS": select(GridCell).order_by(GridCell.id),
    "CELL_ROWS_BY_LABEL": select(GridCell).where(_AMONG_LABELS),
    "LAST_CELL_ID": select(func.coalesce(func.max(GridCell.id), 0)),
    # Changes to cells
    "ADD_CELL": _add(GridCell),
    "ADD_GF": _add(GeneratingFunction),
    "ADD_TERMS": _add(TermRun),
    "PUT_GF": _put(GeneratingFunction),
    "PUT_TERMS": _put(TermRun),
    "PUT_RECURRENCE": _put(FoundRecurrence),
    "PUT_FAILURE": _put(FailedCell),
    "LENGTHEN_CELL": update(GridCell).where(GridCell.id == _given("id")).values(_settings("term_count", "fingerprint")),
    "REMOVE_CELLS": delete(GridCell).where(_AMONG_LABELS),
    "REMOVE_FAILURES": delete(FailedCell).where(FailedCell.label.in_(_given_list("labels"))),
    "FREE_GF_IDS": delete(GeneratingFunction).where(GeneratingFunction.sequence_id > _given("last_id")),
    "FREE_TERMS_IDS": delete(TermRun).where(TermRun.sequence_id > _given("last_id")),
    "REMOVE_ORPHAN_GFS": delete(GeneratingFunction).where(GeneratingFunction.sequence_id.not_in(select(GridCell.id))),
    "REMOVE_ORPHAN_RECURRENCES": delete(FoundRecurrence).where(FoundRecurrence.sequence_id.not_in(select(GridCell.id))),
    "REMOVE_ORPHAN_TERMS": delete(TermRun).where(TermRun.sequence_id.not_in(select(GridCell.id))),
    # Links
    "LINKS": select(*_columns(CrossReference, LinkRow._fields)).where(_HAS_SOURCE),
    "DISPUTES": select(CrossReference.label, CrossReference.dispute).where(CrossReference.dispute.is_not(None)),
    "PUT_LINK": _put(CrossReference, LinkRow._fields),
    "REMOVE_LINKS": delete(CrossReference).where(_HAS_SOURCE),
    "REMOVE_LINKS_OF_LABEL": delete(CrossReference).where(_HAS_SOURCE, _LINKS_LABEL),
    "SET_DISPUTE": update(CrossReference).where(_HAS_SOURCE, _LINKS_LABEL).values(_settings("dispute")),
    "MARK_MATCHED": update(GridCell).where(_AMONG_LABELS).values(matched=True),
    "UNMARK_MATCHED": update(GridCell).where(GridCell.matched).values(matched=False),
    # The catalogue
    "HAS_CATALOGUE": select(exists(select(OeisListing.anumber))),
    "DUMPS": select(*_columns(OeisDump, Dump._fields)),
    "NAMES": select(OeisName).where(OeisName.anumber.in_(_given_list("anumbers"))),
    "ENTRY": select(OeisEntry.text).where(OeisEntry.anumber == _given("anumber")),
    "ENTRY_NUMBERS": select(OeisEntry.anumber),
    "LISTINGS_OF_ENTRY": _LISTINGS.where(OeisListing.anumber == _given("anumber")),
    "LISTINGS_WITH_KEYS": _LISTINGS.where(OeisListing.key.in_(_given_list("keys"))),
    "LISTINGS_WITHOUT_KEY": _LISTINGS.where(OeisListing.key.is_(None)),
    "LISTINGS_WITH_RUN": _LISTINGS.where(
        OeisListing.source != "bfile",
        func.instr("," + func.replace(OeisListing.terms, "-", "", type_=Text) + ",", _given("run")) > 0,
    ).order_by(OeisListing.anumber),
    "PUT_DUMP": _put(OeisDump),
    "PUT_LISTING": _put(OeisListing),
    "PUT_NAME": _put(OeisName),
    "PUT_ENTRY": _put(OeisEntry),
    "SET_DOWNLOAD": update(OeisDump).where(OeisDump.kind == _given("kind")).values(_settings("etag", "last_modified")),
    "REMOVE_DUMP_LISTINGS": delete(OeisListing).where(OeisListing.source == "dump"),
    "REMOVE_NAMES": delete(OeisName),
}


def compiled_module() -> str:
    """Return the text of compiled.py."""
    text = _HEADER
    for name, statement in STATEMENTS.items():
        sql = str(statement.compile(dialect=sqlite.dialect(), compile_kwargs={"literal_binds": True}))
        lines = "\n".join(line.rstrip() for line in sql.splitlines())
        text += f'{name} = """\n{lines}\n"""\n'
    schema = ";\n\n".join(schema_statements())
    return f'{text}SCHEMA = """\n{schema}\n"""\n'


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(compiled_module(), encoding="utf-8")
