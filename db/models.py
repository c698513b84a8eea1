"""The schema. Only migrations create it; docs/database.md describes it and the views."""

from sqlalchemy import BigInteger, CheckConstraint, ForeignKey, Index, MetaData, Text
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column


class Base(DeclarativeBase):
    """Every constraint gets a name, so that a migration can refer to it."""

    type_annotation_map = {str: Text}  # noqa: RUF012
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_name)s",
            "ck": "ck_%(table_name)s_%(constraint_name)s",
            "ix": "ix_%(table_name)s_%(column_0_name)s",
        }
    )


class Run(Base):
    """One build, repair or merge."""

    __tablename__ = "runs"

    id: Mapped[int] = mapped_column(primary_key=True)
    version: Mapped[str]
    request: Mapped[str]
    started_at: Mapped[str]
    finished_at: Mapped[str | None]


class FamilyDefinition(Base):
    """A family that a user has defined. Its definition never changes."""

    __tablename__ = "families"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(unique=True)
    definition: Mapped[str]
    cell_offset: Mapped[int]
    citation: Mapped[str]
    comment: Mapped[str]
    second_formulas: Mapped[str] = mapped_column(server_default="")
    """Further formulas for the same terms, one on each line. They are proved whenever they are used."""


_Q_TEXT = "q_numerator || CASE q_denominator WHEN 1 THEN '' ELSE '/' || q_denominator END"


class GridCell(Base):
    """One cell. The row is narrow, so that a search can scan every fingerprint quickly."""

    __tablename__ = "sequences"
    __table_args__ = (
        Index(None, "family", "k", "q_numerator"),
        CheckConstraint(
            "(typeof(k) IN ('integer', 'null') OR k GLOB '*[0-9]/[1-9]*') AND typeof(cell_offset) = 'integer'"
            " AND typeof(q_numerator) IN ('integer', 'null') AND typeof(q_denominator) = typeof(q_numerator)",
            "types",
        ),
        CheckConstraint(
            "coalesce(q_denominator, 1) > 0 AND label = family"
            f" || coalesce(':' || k || ',' || {_Q_TEXT}, ':' || k, ':' || {_Q_TEXT}, '')",
            "label",
        ),
        CheckConstraint("typeof(fingerprint) = 'blob' AND length(fingerprint) = term_count", "fingerprint"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    label: Mapped[str] = mapped_column(unique=True)
    family: Mapped[str]
    k: Mapped[int | None]
    """An integer, or text such as '1/2'. A parameter that the family does not use is NULL."""
    q_numerator: Mapped[int | None] = mapped_column(BigInteger)
    q_denominator: Mapped[int | None] = mapped_column(BigInteger)
    cell_offset: Mapped[int]
    term_count: Mapped[int]
    matched: Mapped[bool]
    """Whether its matches with the present catalogue are in `cross_references`."""
    run_id: Mapped[int] = mapped_column(ForeignKey("runs.id"))
    fingerprint: Mapped[bytes]


class GeneratingFunction(Base):
    """A proved rational g.f. A denominator that is no power is its own base, to the power 1."""

    __tablename__ = "generating_functions"
    __table_args__ = (CheckConstraint("typeof(numerator) = 'text'", "types"),)

    sequence_id: Mapped[int] = mapped_column(ForeignKey("sequences.id", ondelete="CASCADE"), primary_key=True)
    denominator_base: Mapped[str]
    denominator_power: Mapped[int]
    numerator: Mapped[str]


class TermRun(Base):
    """Consecutive terms in decimal, joined by commas."""

    __tablename__ = "term_runs"
    __table_args__ = (CheckConstraint("typeof(first_index) = 'integer' AND typeof(terms) = 'text'", "types"),)

    sequence_id: Mapped[int] = mapped_column(ForeignKey("sequences.id", ondelete="CASCADE"), primary_key=True)
    first_index: Mapped[int] = mapped_column(primary_key=True)
    run_id: Mapped[int] = mapped_column(ForeignKey("runs.id"))
    terms: Mapped[str]


class FoundRecurrence(Base):
    """What `prove` found for a cell. A proof is checked again whenever it is used."""

    __tablename__ = "recurrences"
    __table_args__ = (CheckConstraint("status IN ('proved', 'guessed', 'none')", "status"),)

    sequence_id: Mapped[int] = mapped_column(ForeignKey("sequences.id", ondelete="CASCADE"), primary_key=True)
    status: Mapped[str]
    coefficients: Mapped[str | None]
    start: Mapped[int | None]
    spare_terms: Mapped[int]
    reason: Mapped[str]
    evidence: Mapped[str | None]
    timed_out_after: Mapped[float | None]
    """The seconds that the search was allowed, if it ran out of them."""


class FailedCell(Base):
    """A cell that a build left out, and why."""

    __tablename__ = "failures"

    label: Mapped[str] = mapped_column(primary_key=True)
    family: Mapped[str]
    n: Mapped[int | None]
    reason: Mapped[str]


class CrossReference(Base):
    """An entry lists `lead`, then factor * (-1 if alternating)^n * term(n) for n >= skip, counting n from 0.

    It hangs on a label and not on a sequence: arrays have none, and it must outlive a rebuild.
    """

    __tablename__ = "cross_references"
    __table_args__ = (CheckConstraint("source IN ('shipped', 'matched', 'confirmed', 'allocated')", "source"),)

    label: Mapped[str] = mapped_column(primary_key=True)
    anumber: Mapped[str] = mapped_column(primary_key=True)
    source: Mapped[str] = mapped_column(primary_key=True)
    entry_offset: Mapped[int | None]
    lead: Mapped[str]
    skip: Mapped[int]
    factor: Mapped[str]
    alternating: Mapped[bool]
    reading: Mapped[str]
    """Empty, or how the label must be read first, such as 'as numerators'."""
    compared: Mapped[int]
    rank: Mapped[int]
    dispute: Mapped[str | None]
    """What the catalogue has against a shipped or assigned link, which is then not used."""
    is_proved: Mapped[bool] = mapped_column(server_default="0")
    """Whether this is a match whose entry is named by the cell's formula, or by one that is proved equal to it."""


class OeisDump(Base):
    """The latest import of one kind of dump."""

    __tablename__ = "oeis_dumps"

    kind: Mapped[str] = mapped_column(primary_key=True)
    date: Mapped[str | None]
    entries: Mapped[int]
    etag: Mapped[str | None]
    last_modified: Mapped[str | None]


class OeisListing(Base):
    """An entry's terms from one source. `key` finds it from a few terms, whatever their scale and signs."""

    __tablename__ = "oeis_listings"

    anumber: Mapped[str] = mapped_column(primary_key=True)
    source: Mapped[str] = mapped_column(primary_key=True)
    first_index: Mapped[int | None]
    key: Mapped[int | None] = mapped_column(BigInteger, index=True)
    terms: Mapped[str]


class OeisName(Base):
    """A line of the file of names."""

    __tablename__ = "oeis_names"

    anumber: Mapped[str] = mapped_column(primary_key=True)
    name: Mapped[str]


class OeisEntry(Base):
    """A full entry in internal format."""

    __tablename__ = "oeis_entries"

    anumber: Mapped[str] = mapped_column(primary_key=True)
    text: Mapped[str]
