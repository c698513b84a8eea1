"""The compiled queries, which run without SQLAlchemy, and their transactions."""

import subprocess
import sys
from contextlib import closing, suppress
from pathlib import Path

import pytest

from seqgrid.db.records import Box
from seqgrid.db.statements import compiled_module
from seqgrid.db.store import Store
from support import ROOT, sql


def test_the_compiled_statements_are_current():
    assert (ROOT / "db/compiled.py").read_text(encoding="utf-8") == compiled_module(), "run `make sql`"


def test_no_statement_needs_the_returning_clause_of_sqlite_3_35():
    assert "RETURNING" not in compiled_module()


@pytest.mark.parametrize(
    "line",
    ["show a:5,6", "term A361608 10", "export bfile a:2,3", "build --k 1 --q 1", "search 1,20,180", "status", "verify"],
)
def test_a_common_command_does_not_import_sqlalchemy(built, line):
    script = f"""import sys
from seqgrid.pipeline.cli import run
assert run({line.split()}) == 0 and "sqlite3" in sys.modules
sys.exit("sqlalchemy" in sys.modules)"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0


def test_a_reader_keeps_its_snapshot(built):
    with closing(Store.to_read(Path("seqgrid.db"))) as store, store.reading() as tables:
        assert tables.lookups.cell("a:1,1")
        sql("DELETE FROM sequences WHERE family = 'a'")
        assert tables.cells.counts()["a"] == 63


def test_a_change_is_rolled_back_with_its_transaction(built):
    with closing(Store.to_write(Path("seqgrid.db"))) as store:
        with suppress(KeyboardInterrupt), store.writing() as tables:
            tables.families.remove("a")
            assert tables.lookups.cell("a:1,1") is None
            raise KeyboardInterrupt
        with store.reading() as tables:
            assert tables.lookups.cell("a:1,1")


def test_removing_a_family_spares_those_whose_names_hold_its_name(cli):
    for number, name in enumerate(("f_g", "fxg", "f_g2", "xf_g"), 900001):
        cli(f"family add {name} n^k+{number}")
        cli(f"oeis assign {name}:2 A{number}")
    cli("family remove f_g --yes")
    kept = sql("SELECT label FROM cross_references WHERE source = 'allocated' ORDER BY anumber")
    assert kept == [("fxg:2",), ("f_g2:2",), ("xf_g:2",)]


def test_a_cell_must_hold_every_needle(built):
    with closing(Store.to_read(Path("seqgrid.db"))) as store, store.reading() as tables:
        marks, others = (tables.lookups.cell_data(label).fingerprint for label in ("a:5,6", "b:5,6"))

        def found(*needles, families=None):
            return [cell.label for cell in tables.cells.within(Box(families), needles)]

        assert found(marks[:9], marks[50:55]) == found(marks[:9], families=("a",)) == ["a:5,6"]
        assert found(marks[:9], others[50:55]) == found(marks[:9], families=("b",)) == []
