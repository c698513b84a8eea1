"""An older database on a disk that has no room to upgrade it."""

import os
import resource
import shutil
import subprocess
import tempfile
from pathlib import Path
from types import SimpleNamespace

import pytest

from seqgrid.db import schema
from seqgrid.db.errors import NoRoom
from support import ROOT, SEQGRID, sql

RELEASED = ROOT / "tests/released/0.1.0.db"


@pytest.fixture
def count(monkeypatch):
    """The number of cells in ./seqgrid.db, which is of release 0.1.0. In the end it must be untouched and alone."""
    shutil.copy(RELEASED, "seqgrid.db")
    Path("tmp").mkdir()
    monkeypatch.setenv("TMPDIR", str(Path("tmp").absolute()))
    monkeypatch.setattr(tempfile, "tempdir", os.environ["TMPDIR"])
    yield sql("SELECT count(*) FROM sequences")[0][0]
    assert sorted(path.name for path in Path().rglob("*")) == ["seqgrid.db", "tmp"]
    assert Path("seqgrid.db").read_bytes() == RELEASED.read_bytes()


@pytest.mark.parametrize(("here", "in_tmp"), [(100_000, 10**9), (100_000, 100_000), (0, 0)])
def test_without_room_the_file_is_read_and_not_written(cli, count, monkeypatch, here, in_tmp):
    def usage(folder):
        return SimpleNamespace(free=here if folder == Path.cwd() else in_tmp)

    monkeypatch.setattr(shutil, "disk_usage", usage)
    assert cli("status --json").json["sequences"] == count
    assert f"with {here / 1e6:.1f} MB free" in cli("family add f n^k", code=1).err
    assert f"the {here / 1e6:.1f} MB that are free" in cli("build --k 0..50 --q 1..9", code=2).err


def test_a_copy_that_runs_out_of_room_is_removed(count):
    def run(*arguments):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (60_000, 60_000))

        return subprocess.run([*SEQGRID, *arguments], preexec_fn=limit, capture_output=True, text=True)

    assert f": {count} sequences" in run("status").stdout
    assert "must be upgraded" in run("family", "add", "f", "n^k").stderr


def test_an_upgrade_that_fails_leaves_no_backup(cli, count, monkeypatch):
    def fail(driver):
        raise NoRoom

    monkeypatch.setattr(schema, "_upgrade", fail)
    assert "must be upgraded" in cli("family add f n^k", code=1).err
