"""The SQL of statements.py and of the migrations. `make sql` writes this file: do not edit it."""

# ruff: noqa: E501

FAMILIES = """
SELECT families.name, families.definition, families.cell_offset, families.citation, families.comment, families.second_formulas
FROM families ORDER BY families.id
"""
ADD_FAMILY = """
INSERT INTO families (name, definition, cell_offset, citation, comment, second_formulas) VALUES (?, ?, ?, ?, ?, ?)
"""
SET_REMARKS = """
UPDATE families SET citation=:citation, comment=:comment WHERE families.name = :name
"""
SET_SECOND_FORMULAS = """
UPDATE families SET second_formulas=:second_formulas WHERE families.name = :name
"""
REMOVE_FAMILY = """
DELETE FROM families WHERE families.name = :name
"""
REMOVE_CELLS_OF_FAMILY = """
DELETE FROM sequences WHERE sequences.family = :name
"""
REMOVE_FAILURES_OF_FAMILY = """
DELETE FROM failures WHERE failures.family = :name
"""
REMOVE_LINKS_OF_FAMILY = """
DELETE FROM cross_references WHERE instr(cross_references.label || ':', :name || ':') = 1
"""
ALL_RUNS = """
SELECT runs.id, runs.version, runs.request, runs.started_at, runs.finished_at
FROM runs ORDER BY runs.id
"""
ADD_RUN = """
INSERT INTO runs (id, version, request, started_at, finished_at) VALUES (?, ?, ?, ?, ?)
"""
FINISH_RUN = """
UPDATE runs SET finished_at=:finished_at WHERE runs.id = :id AND runs.finished_at IS NULL
"""
CELL = """
SELECT sequences.label, sequences.family, sequences.k, sequences.q_numerator, sequences.q_denominator, sequences.term_count, sequences.matched, sequences.cell_offset
FROM sequences
WHERE sequences.label = :label
"""
CELL_DATA = """
SELECT sequences.label, sequences.family, sequences.k, sequences.q_numerator, sequences.q_denominator, sequences.term_count, sequences.matched, sequences.cell_offset, sequences.fingerprint, generating_functions.numerator, generating_functions.denominator_base, generating_functions.denominator_power
FROM sequences LEFT OUTER JOIN generating_functions ON sequences.id = generating_functions.sequence_id
WHERE sequences.label = :label
"""
TERM_RUNS = """
SELECT term_runs.first_index - sequences.cell_offset AS anon_1, term_runs.terms
FROM term_runs JOIN sequences ON sequences.id = term_runs.sequence_id
WHERE sequences.label = :label AND term_runs.first_index < sequences.cell_offset + :stop ORDER BY term_runs.first_index
"""
RECURRENCE = """
SELECT recurrences.status, recurrences.coefficients, recurrences.start, recurrences.spare_terms, recurrences.reason, recurrences.evidence, recurrences.timed_out_after
FROM recurrences JOIN sequences ON sequences.id = recurrences.sequence_id
WHERE sequences.label = :label
"""
TERM_RUNS_BY_ID = """
SELECT term_runs.first_index, term_runs.run_id, term_runs.terms
FROM term_runs
WHERE term_runs.sequence_id = :id ORDER BY term_runs.first_index
"""
GF_BY_ID = """
SELECT generating_functions.numerator, generating_functions.denominator_base, generating_functions.denominator_power
FROM generating_functions
WHERE generating_functions.sequence_id = :id
"""
CELLS_IN_BOX = """
SELECT sequences.label, sequences.family, sequences.k, sequences.q_numerator, sequences.q_denominator, sequences.term_count, sequences.matched, sequences.cell_offset
FROM sequences
WHERE coalesce(CAST(sequences.k AS FLOAT) / (CASE WHEN (typeof(sequences.k) = 'text') THEN CAST(substr(sequences.k, instr(sequences.k, '/') + 1) AS FLOAT) ELSE 1 END + 0.0), :least_k) BETWEEN :least_k AND :greatest_k AND coalesce(CAST(sequences.q_numerator AS FLOAT) / (sequences.q_denominator + 0.0), :least_q) BETWEEN :least_q AND :greatest_q AND sequences.family IN (SELECT anon_1.value
FROM json_each(:families) AS anon_1) ORDER BY sequences.family, CAST(sequences.k AS FLOAT) / (CASE WHEN (typeof(sequences.k) = 'text') THEN CAST(substr(sequences.k, instr(sequences.k, '/') + 1) AS FLOAT) ELSE 1 END + 0.0), CAST(sequences.q_numerator AS FLOAT) / (sequences.q_denominator + 0.0)
"""
CELLS_THAT_FIT = """
SELECT sequences.label, sequences.family, sequences.k, sequences.q_numerator, sequences.q_denominator, sequences.term_count, sequences.matched, sequences.cell_offset
FROM sequences
WHERE (CAST(sequences.fingerprint AS TEXT) GLOB :pattern) AND coalesce(CAST(sequences.k AS FLOAT) / (CASE WHEN (typeof(sequences.k) = 'text') THEN CAST(substr(sequences.k, instr(sequences.k, '/') + 1) AS FLOAT) ELSE 1 END + 0.0), :least_k) BETWEEN :least_k AND :greatest_k AND coalesce(CAST(sequences.q_numerator AS FLOAT) / (sequences.q_denominator + 0.0), :least_q) BETWEEN :least_q AND :greatest_q AND (:families IS NULL OR sequences.family IN (SELECT anon_1.value
FROM json_each(:families) AS anon_1)) AND NOT (EXISTS (SELECT anon_2.value
FROM json_each(:patterns) AS anon_2
WHERE NOT (CAST(sequences.fingerprint AS TEXT) GLOB anon_2.value))) ORDER BY sequences.family || '', CAST(sequences.k AS FLOAT) / (CASE WHEN (typeof(sequences.k) = 'text') THEN CAST(substr(sequences.k, instr(sequences.k, '/') + 1) AS FLOAT) ELSE 1 END + 0.0), CAST(sequences.q_numerator AS FLOAT) / (sequences.q_denominator + 0.0)
"""
BEGINNINGS = """
SELECT sequences.label, sequences.family, sequences.k, sequences.q_numerator, sequences.q_denominator, sequences.term_count, sequences.matched, sequences.cell_offset, substr(sequences.fingerprint, 1, :length) AS substr_1
FROM sequences
"""
UNMATCHED = """
SELECT sequences.label, sequences.family, sequences.k, sequences.q_numerator, sequences.q_denominator, sequences.term_count, sequences.matched, sequences.cell_offset
FROM sequences
WHERE sequences.matched = 0
"""
TOTALS = """
SELECT count(*) AS count_1, coalesce(sum(sequences.term_count), 0) AS coalesce_1
FROM sequences
"""
CELL_COUNTS = """
SELECT sequences.family, count(*) AS count_1
FROM sequences GROUP BY sequences.family
"""
K_VALUES = """
SELECT DISTINCT sequences.k
FROM sequences
WHERE sequences.family = :family AND sequences.k IS NOT NULL
"""
Q_VALUES = """
SELECT DISTINCT sequences.q_numerator, sequences.q_denominator
FROM sequences
WHERE sequences.family = :family AND sequences.q_numerator IS NOT NULL
"""
FAILURES = """
SELECT failures.label, failures.family, failures.n, failures.reason
FROM failures
"""
CELL_ROWS = """
SELECT sequences.id, sequences.label, sequences.family, sequences.k, sequences.q_numerator, sequences.q_denominator, sequences.cell_offset, sequences.term_count, sequences.matched, sequences.run_id, sequences.fingerprint
FROM sequences ORDER BY sequences.id
"""
CELL_ROWS_BY_LABEL = """
SELECT sequences.id, sequences.label, sequences.family, sequences.k, sequences.q_numerator, sequences.q_denominator, sequences.cell_offset, sequences.term_count, sequences.matched, sequences.run_id, sequences.fingerprint
FROM sequences
WHERE sequences.label IN (SELECT anon_1.value
FROM json_each(:labels) AS anon_1)
"""
LAST_CELL_ID = """
SELECT coalesce(max(sequences.id), 0) AS coalesce_1
FROM sequences
"""
ADD_CELL = """
INSERT INTO sequences (id, label, family, k, q_numerator, q_denominator, cell_offset, term_count, matched, run_id, fingerprint) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
"""
ADD_GF = """
INSERT INTO generating_functions (sequence_id, denominator_base, denominator_power, numerator) VALUES (?, ?, ?, ?)
"""
ADD_TERMS = """
INSERT INTO term_runs (sequence_id, first_index, run_id, terms) VALUES (?, ?, ?, ?)
"""
PUT_GF = """
INSERT OR REPLACE INTO generating_functions (sequence_id, denominator_base, denominator_power, numerator) VALUES (?, ?, ?, ?)
"""
PUT_TERMS = """
INSERT OR REPLACE INTO term_runs (sequence_id, first_index, run_id, terms) VALUES (?, ?, ?, ?)
"""
PUT_RECURRENCE = """
INSERT OR REPLACE INTO recurrences (sequence_id, status, coefficients, start, spare_terms, reason, evidence, timed_out_after) VALUES (?, ?, ?, ?, ?, ?, ?, ?)
"""
PUT_FAILURE = """
INSERT OR REPLACE INTO failures (label, family, n, reason) VALUES (?, ?, ?, ?)
"""
LENGTHEN_CELL = """
UPDATE sequences SET term_count=:term_count, fingerprint=:fingerprint WHERE sequences.id = :id
"""
REMOVE_CELLS = """
DELETE FROM sequences WHERE sequences.label IN (SELECT anon_1.value
FROM json_each(:labels) AS anon_1)
"""
REMOVE_FAILURES = """
DELETE FROM failures WHERE failures.label IN (SELECT anon_1.value
FROM json_each(:labels) AS anon_1)
"""
FREE_GF_IDS = """
DELETE FROM generating_functions WHERE generating_functions.sequence_id > :last_id
"""
FREE_TERMS_IDS = """
DELETE FROM term_runs WHERE term_runs.sequence_id > :last_id
"""
REMOVE_ORPHAN_GFS = """
DELETE FROM generating_functions WHERE (generating_functions.sequence_id NOT IN (SELECT sequences.id
FROM sequences))
"""
REMOVE_ORPHAN_RECURRENCES = """
DELETE FROM recurrences WHERE (recurrences.sequence_id NOT IN (SELECT sequences.id
FROM sequences))
"""
REMOVE_ORPHAN_TERMS = """
DELETE FROM term_runs WHERE (term_runs.sequence_id NOT IN (SELECT sequences.id
FROM sequences))
"""
LINKS = """
SELECT cross_references.label, cross_references.anumber, cross_references.source, cross_references.entry_offset, cross_references.lead, cross_references.skip, cross_references.factor, cross_references.alternating, cross_references.reading, cross_references.compared, cross_references.rank, cross_references.is_proved
FROM cross_references
WHERE cross_references.source = :source
"""
DISPUTES = """
SELECT cross_references.label, cross_references.dispute
FROM cross_references
WHERE cross_references.dispute IS NOT NULL
"""
PUT_LINK = """
INSERT OR REPLACE INTO cross_references (label, anumber, source, entry_offset, lead, skip, factor, alternating, reading, compared, rank, is_proved) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
"""
REMOVE_LINKS = """
DELETE FROM cross_references WHERE cross_references.source = :source
"""
REMOVE_LINKS_OF_LABEL = """
DELETE FROM cross_references WHERE cross_references.source = :source AND cross_references.label = :label
"""
SET_DISPUTE = """
UPDATE cross_references SET dispute=:dispute WHERE cross_references.source = :source AND cross_references.label = :label
"""
MARK_MATCHED = """
UPDATE sequences SET matched=1 WHERE sequences.label IN (SELECT anon_1.value
FROM json_each(:labels) AS anon_1)
"""
UNMARK_MATCHED = """
UPDATE sequences SET matched=0 WHERE sequences.matched = 1
"""
HAS_CATALOGUE = """
SELECT EXISTS (SELECT oeis_listings.anumber
FROM oeis_listings) AS anon_1
"""
DUMPS = """
SELECT oeis_dumps.kind, oeis_dumps.date, oeis_dumps.entries, oeis_dumps.etag, oeis_dumps.last_modified
FROM oeis_dumps
"""
NAMES = """
SELECT oeis_names.anumber, oeis_names.name
FROM oeis_names
WHERE oeis_names.anumber IN (SELECT anon_1.value
FROM json_each(:anumbers) AS anon_1)
"""
ENTRY = """
SELECT oeis_entries.text
FROM oeis_entries
WHERE oeis_entries.anumber = :anumber
"""
ENTRY_NUMBERS = """
SELECT oeis_entries.anumber
FROM oeis_entries
"""
LISTINGS_OF_ENTRY = """
SELECT oeis_listings.anumber, oeis_listings.source, oeis_listings.first_index, oeis_listings."key", oeis_listings.terms
FROM oeis_listings
WHERE oeis_listings.anumber = :anumber
"""
LISTINGS_WITH_KEYS = """
SELECT oeis_listings.anumber, oeis_listings.source, oeis_listings.first_index, oeis_listings."key", oeis_listings.terms
FROM oeis_listings
WHERE oeis_listings."key" IN (SELECT anon_1.value
FROM json_each(:keys) AS anon_1)
"""
LISTINGS_WITHOUT_KEY = """
SELECT oeis_listings.anumber, oeis_listings.source, oeis_listings.first_index, oeis_listings."key", oeis_listings.terms
FROM oeis_listings
WHERE oeis_listings."key" IS NULL
"""
LISTINGS_WITH_RUN = """
SELECT oeis_listings.anumber, oeis_listings.source, oeis_listings.first_index, oeis_listings."key", oeis_listings.terms
FROM oeis_listings
WHERE oeis_listings.source != 'bfile' AND instr(',' || replace(oeis_listings.terms, '-', '') || ',', :run) > 0 ORDER BY oeis_listings.anumber
"""
PUT_DUMP = """
INSERT OR REPLACE INTO oeis_dumps (kind, date, entries, etag, last_modified) VALUES (?, ?, ?, ?, ?)
"""
PUT_LISTING = """
INSERT OR REPLACE INTO oeis_listings (anumber, source, first_index, "key", terms) VALUES (?, ?, ?, ?, ?)
"""
PUT_NAME = """
INSERT OR REPLACE INTO oeis_names (anumber, name) VALUES (?, ?)
"""
PUT_ENTRY = """
INSERT OR REPLACE INTO oeis_entries (anumber, text) VALUES (?, ?)
"""
SET_DOWNLOAD = """
UPDATE oeis_dumps SET etag=:etag, last_modified=:last_modified WHERE oeis_dumps.kind = :kind
"""
REMOVE_DUMP_LISTINGS = """
DELETE FROM oeis_listings WHERE oeis_listings.source = 'dump'
"""
REMOVE_NAMES = """
DELETE FROM oeis_names
"""
SCHEMA = """
CREATE TABLE alembic_version (
    version_num VARCHAR(32) NOT NULL,
    CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);

CREATE TABLE runs (
    id INTEGER NOT NULL,
    version TEXT NOT NULL,
    request TEXT NOT NULL,
    started_at TEXT NOT NULL,
    finished_at TEXT,
    CONSTRAINT pk_runs PRIMARY KEY (id)
);

CREATE TABLE generating_functions (
    sequence_id INTEGER NOT NULL,
    denominator_base TEXT NOT NULL,
    denominator_power INTEGER NOT NULL,
    numerator TEXT NOT NULL,
    CONSTRAINT pk_generating_functions PRIMARY KEY (sequence_id),
    CONSTRAINT ck_generating_functions_types CHECK (typeof(numerator) = 'text'),
    CONSTRAINT fk_generating_functions_sequence_id FOREIGN KEY(sequence_id) REFERENCES sequences (id) ON DELETE CASCADE
);

CREATE TABLE term_runs (
    sequence_id INTEGER NOT NULL,
    first_index INTEGER NOT NULL,
    run_id INTEGER NOT NULL,
    terms TEXT NOT NULL,
    CONSTRAINT pk_term_runs PRIMARY KEY (sequence_id, first_index),
    CONSTRAINT ck_term_runs_types CHECK (typeof(first_index) = 'integer' AND typeof(terms) = 'text'),
    CONSTRAINT fk_term_runs_run_id FOREIGN KEY(run_id) REFERENCES runs (id),
    CONSTRAINT fk_term_runs_sequence_id FOREIGN KEY(sequence_id) REFERENCES sequences (id) ON DELETE CASCADE
);

CREATE TABLE cross_references (
    label TEXT NOT NULL,
    anumber TEXT NOT NULL,
    source TEXT NOT NULL,
    entry_offset INTEGER,
    lead TEXT NOT NULL,
    skip INTEGER NOT NULL,
    factor TEXT NOT NULL,
    alternating BOOLEAN NOT NULL,
    reading TEXT NOT NULL,
    compared INTEGER NOT NULL,
    rank INTEGER NOT NULL,
    dispute TEXT, is_proved BOOLEAN DEFAULT '0' NOT NULL,
    CONSTRAINT pk_cross_references PRIMARY KEY (label, anumber, source),
    CONSTRAINT ck_cross_references_source CHECK (source IN ('shipped', 'matched', 'confirmed', 'allocated'))
);

CREATE TABLE oeis_dumps (
    kind TEXT NOT NULL,
    date TEXT,
    entries INTEGER NOT NULL,
    etag TEXT,
    last_modified TEXT,
    CONSTRAINT pk_oeis_dumps PRIMARY KEY (kind)
);

CREATE TABLE oeis_listings (
    anumber TEXT NOT NULL,
    source TEXT NOT NULL,
    first_index INTEGER,
    "key" BIGINT,
    terms TEXT NOT NULL,
    CONSTRAINT pk_oeis_listings PRIMARY KEY (anumber, source)
);

CREATE TABLE oeis_names (
    anumber TEXT NOT NULL,
    name TEXT NOT NULL,
    CONSTRAINT pk_oeis_names PRIMARY KEY (anumber)
);

CREATE TABLE oeis_entries (
    anumber TEXT NOT NULL,
    text TEXT NOT NULL,
    CONSTRAINT pk_oeis_entries PRIMARY KEY (anumber)
);

CREATE TABLE "sequences" (
    id INTEGER NOT NULL,
    label TEXT NOT NULL,
    family TEXT NOT NULL,
    k INTEGER,
    q_numerator BIGINT,
    q_denominator BIGINT,
    cell_offset INTEGER NOT NULL,
    term_count INTEGER NOT NULL,
    matched BOOLEAN NOT NULL,
    run_id INTEGER NOT NULL,
    fingerprint BLOB NOT NULL,
    CONSTRAINT pk_sequences PRIMARY KEY (id),
    CONSTRAINT ck_sequences_types CHECK ((typeof(k) IN ('integer', 'null') OR k GLOB '*[0-9]/[1-9]*') AND typeof(cell_offset) = 'integer' AND typeof(q_numerator) IN ('integer', 'null') AND typeof(q_denominator) = typeof(q_numerator)),
    CONSTRAINT ck_sequences_label CHECK (coalesce(q_denominator, 1) > 0 AND label = family || coalesce(':' || k || ',' || q_numerator || CASE q_denominator WHEN 1 THEN '' ELSE '/' || q_denominator END, ':' || k, ':' || q_numerator || CASE q_denominator WHEN 1 THEN '' ELSE '/' || q_denominator END, '')),
    CONSTRAINT ck_sequences_fingerprint CHECK (typeof(fingerprint) = 'blob' AND length(fingerprint) = term_count),
    CONSTRAINT uq_sequences_label UNIQUE (label),
    CONSTRAINT fk_sequences_run_id FOREIGN KEY(run_id) REFERENCES runs (id)
);

CREATE TABLE families (
    id INTEGER NOT NULL,
    name TEXT NOT NULL,
    definition TEXT NOT NULL,
    cell_offset INTEGER NOT NULL,
    citation TEXT NOT NULL,
    comment TEXT NOT NULL, second_formulas TEXT DEFAULT '' NOT NULL,
    CONSTRAINT pk_families PRIMARY KEY (id),
    CONSTRAINT uq_families_name UNIQUE (name)
);

CREATE TABLE recurrences (
    sequence_id INTEGER NOT NULL,
    status TEXT NOT NULL,
    coefficients TEXT,
    start INTEGER,
    spare_terms INTEGER NOT NULL,
    reason TEXT NOT NULL,
    evidence TEXT,
    timed_out_after DOUBLE,
    CONSTRAINT pk_recurrences PRIMARY KEY (sequence_id),
    CONSTRAINT ck_recurrences_status CHECK (status IN ('proved', 'guessed', 'none')),
    CONSTRAINT fk_recurrences_sequence_id FOREIGN KEY(sequence_id) REFERENCES sequences (id) ON DELETE CASCADE
);

CREATE TABLE failures (
    label TEXT NOT NULL,
    family TEXT NOT NULL,
    n INTEGER,
    reason TEXT NOT NULL,
    CONSTRAINT pk_failures PRIMARY KEY (label)
);

CREATE INDEX ix_oeis_listings_key ON oeis_listings ("key");

CREATE INDEX ix_sequences_family ON sequences (family, k, q_numerator);

CREATE VIEW sequence_view AS
SELECT s.label, s.family, s.k, CAST(q_numerator || CASE q_denominator WHEN 1 THEN '' ELSE '/' || q_denominator END AS TEXT) AS q,
       s.q_numerator, s.q_denominator, s.term_count,
       (SELECT min(x.anumber) FROM cross_references x
         WHERE x.label = s.label AND x.source <> 'matched' AND x.dispute IS NULL AND x.entry_offset = s.cell_offset
           AND x.lead = '' AND x.skip = 0 AND x.factor = '1' AND NOT x.alternating) AS anumber,
       g.numerator, g.denominator_base, g.denominator_power,
       r.version AS built_by, r.started_at AS built_at, s.cell_offset
FROM sequences s
LEFT JOIN generating_functions g ON g.sequence_id = s.id
JOIN runs r ON r.id = s.run_id;

CREATE VIEW term_view AS
SELECT s.label, s.family, s.k, CAST(s.q_numerator || CASE s.q_denominator WHEN 1 THEN '' ELSE '/' || s.q_denominator END AS TEXT) AS q,
       CAST(t.first_index + term.key AS INTEGER) AS n, CAST(term.value AS TEXT) AS value
FROM sequences s
JOIN term_runs t ON t.sequence_id = s.id
JOIN json_each('["' || replace(t.terms, ',', '","') || '"]') term;

CREATE VIEW recurrence_view AS
SELECT s.label, s.family, s.k, CAST(q_numerator || CASE q_denominator WHEN 1 THEN '' ELSE '/' || q_denominator END AS TEXT) AS q,
       c.status, c.coefficients, c.start, c.spare_terms, c.reason
FROM sequences s
JOIN recurrences c ON c.sequence_id = s.id;

INSERT INTO alembic_version VALUES ('0005');

PRAGMA application_id = 1397835602
"""
