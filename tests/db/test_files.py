"""Which files are opened, created and refused."""

import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from support import SEQGRID, sql, write

COMMANDS = ["status", "show a:1,1", "build --k 1 --q 1", "verify --repair", "oeis assign a:4,5 A400000"]


def snapshot():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def not_a_database():
    write("seqgrid.db", "My notes, which must survive.\n" * 50)


def another_programs():
    sql("PRAGMA journal_mode = WAL")
    sql("CREATE TABLE alembic_version (version_num)")


@pytest.mark.parametrize("line", COMMANDS)
@pytest.mark.parametrize(("make", "cause"), [(not_a_database, "not a SQLite"), (another_programs, "another program")])
def test_a_file_that_is_not_ours_is_refused_untouched(cli, line, make, cause):
    make()
    before = snapshot()
    assert cause in cli(line, code=1).err
    assert snapshot() == before


@pytest.mark.parametrize("line", COMMANDS)
def test_a_newer_schema_is_refused_untouched(built, cli, line):
    sql("UPDATE alembic_version SET version_num = '9999'")
    before = snapshot()
    assert "newer schema" in cli(line, code=1).err
    assert snapshot() == before


def test_a_truncated_database_gets_a_message(built, cli):
    os.truncate("seqgrid.db", 50_000)
    assert "damaged" in cli("verify", code=1).err


@pytest.mark.parametrize(
    ("line", "code"),
    [
        *((line, 1) for line in ("status", "list", "verify", "oeis matches", "oeis audit", "search 9,9,9")),
        *((line, 0) for line in ("show a:1,1", "term A361608 3", "export entry a:1,1", "table --k 1 --q 1")),
        ("build --k 1 --q 1 --dry-run", 0),
        ("oeis assign a:2,3 A400000", 1),
        ("oeis import absent.gz", 1),
    ],
)
def test_no_database_is_created(cli, line, code):
    cli(line, code=code)
    assert snapshot() == {}


def test_reading_leaves_no_trace(built, cli):
    before = snapshot()
    cli("verify")
    assert snapshot() == before


@pytest.mark.parametrize("name", ["my grid.db", "100%25 ?mode=ro#.db", "été/données.db", ":memory:"])
def test_awkward_paths(cli, name):
    Path(name).parent.mkdir(exist_ok=True)
    cli("build --k 1 --q 1 --db", name)
    assert Path(name).is_file()
    assert cli("status --json --db", name).json["sequences"] == 3


def test_the_three_ways_to_name_the_database(cli, monkeypatch):
    monkeypatch.setenv("SEQGRID_DB", "variable.db")
    cli("build --k 1 --q 1")
    cli("--db before.db build --k 1 --q 1")
    cli("build --k 1 --q 1 --db after.db")
    assert set(snapshot()) == {"variable.db", "before.db", "after.db"}


@pytest.mark.parametrize("path", ["absent/x.db", "plain/x.db", "."])
def test_unwritable_paths(cli, path):
    write("plain", "a file")
    assert path in cli("build --k 1 --q 1 --db", path, code=1).err
    assert "Cannot write" in cli("export bfile a:1,1 -o", path, code=1).err
    assert snapshot() == {"plain": b"a file"}


def test_a_loop_of_links_gets_a_message(cli):
    Path("loop").symlink_to("loop")
    assert "loop cannot be opened" in cli("build --k 1 --q 1 --db loop", code=1).err
    assert "Cannot write loop" in cli("export bfile a:1,1 -o loop/b.txt", code=1).err
    assert "Cannot write loop" in cli("export grid --k 1 --q 1 --out loop", code=1).err


def test_an_export_never_overwrites_a_database(built, cli):
    assert "is a database" in cli("export bfile a:1,1 -o seqgrid.db", code=1).err


def test_a_reader_is_not_held_up_by_a_writer(built, cli):
    with closing(sqlite3.connect("seqgrid.db")) as writer:
        writer.execute("DELETE FROM sequences")
        assert cli("status --json").json["sequences"] == 189


def test_a_wait_for_another_writer_is_announced(built):
    script = "from seqgrid.db import connection; connection._SILENT_SECONDS = 0; from seqgrid.pipeline import cli"
    with closing(sqlite3.connect("seqgrid.db")) as writer:
        writer.execute("BEGIN IMMEDIATE")
        line = [sys.executable, "-c", f"{script}; cli.main()", "build", "--k", "9", "--q", "9"]
        with subprocess.Popen(line, stderr=subprocess.PIPE, text=True) as build:
            announcement = build.stderr.readline()
            writer.rollback()
            assert "Waiting" not in build.stderr.read()
    assert (announcement, build.returncode) == ("Waiting for another program to finish writing seqgrid.db.\n", 0)


def test_an_old_sqlite_is_refused_before_a_file_is_made(cli, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 25, 3))
    assert "needs 3.26.0 or later" in cli("build --k 1 --q 1", code=1).err
    assert snapshot() == {}


def test_an_up_to_date_database_is_opened_without_alembic(built):
    line = [SEQGRID[0], "-X", "importtime", *SEQGRID[1:], "build", "--k", "9", "--q", "9"]
    imported = subprocess.run(line, capture_output=True, text=True, check=True).stderr
    assert "sqlite3" in imported and "alembic" not in imported


@pytest.mark.parametrize("line", ["show a:1,1 --json", "term A361608 3", "export bfile a:1,1 --to 5"])
def test_a_named_database_that_does_not_exist_is_pointed_out(cli, line):
    plain = cli(line)
    assert "no database" not in plain.err
    for named in (cli(f"{line} --db typo.db"), cli(f"--db typo.db {line}")):
        assert named.out == plain.out
        assert named.err.count("no database at typo.db") == 1
    assert snapshot() == {}


def test_a_missing_database_is_named_once_when_a_command_fails_and_not_when_it_is_made(cli):
    for line in ("status", "show A400001", "search 9,9,9"):
        assert cli(f"{line} --db typo.db", code=1).err.count("typo.db") == 1
    assert "no database" not in cli("build --k 1 --q 1 --db new.db").err
