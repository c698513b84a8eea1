import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from alembic import command
from alembic.script import ScriptDirectory
from sqlalchemy import create_engine

from seqgrid.db.migrator import alembic_config
from seqgrid.db.schema import REVISIONS
from support import ROOT, content, sql, terms, texts

SAVED = sorted(Path(__file__).parent.glob("saved/*.db"))


@contextmanager
def alembic():
    engine = create_engine("sqlite:///seqgrid.db")
    with engine.begin() as connection:
        yield alembic_config(connection)
    engine.dispose()


def test_there_is_one_head_and_the_code_knows_every_revision():
    with alembic() as config:
        scripts = ScriptDirectory.from_config(config)
    assert scripts.get_heads() == [REVISIONS[-1]]
    assert tuple(script.revision for script in scripts.walk_revisions())[::-1] == REVISIONS


def test_the_models_have_not_drifted(built):
    with alembic() as config:
        config.stdout = sys.stdout
        command.check(config)


def test_a_new_file_is_what_the_migrations_make(cli):
    with alembic() as config:
        command.upgrade(config, "head")
    cli("build --k 0 --q 1 --db new.db")
    for query in ("SELECT * FROM alembic_version", "PRAGMA application_id"):
        assert sql(query, "new.db") == sql(query)
    made, migrated = (
        [(name, (text or "").split()) for name, text in sql("SELECT name, sql FROM sqlite_master ORDER BY name", path)]
        for path in ("new.db", "seqgrid.db")
    )
    assert made == migrated


def test_down_and_up_with_data(built, cli):
    before = content()
    with alembic() as config:
        command.downgrade(config, "0001")
    assert content() == before
    cli("status")
    assert sql("SELECT * FROM alembic_version") == [(REVISIONS[-1],)]
    assert sql("SELECT * FROM alembic_version", "seqgrid.db.0001.bak") == [("0001",)]
    assert content() == content("seqgrid.db.0001.bak") == before
    with alembic() as config:
        command.downgrade(config, "base")
    assert sql("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')") == [("alembic_version",)]
    with alembic() as config:
        command.upgrade(config, "head")
    assert cli("status --json").json["sequences"] == 0


def test_a_failed_upgrade_changes_nothing(built, cli):
    with alembic() as config:
        command.downgrade(config, "0001")
    sql("CREATE TABLE oeis_entries (in_the_way)")
    cli("status", code=1)
    assert sql("SELECT * FROM alembic_version") == [("0001",)]
    assert not sql("SELECT * FROM sqlite_master WHERE name = 'oeis_dumps'")


def test_autogenerate_works_from_a_checkout(built):
    shutil.copytree(ROOT / "migrations", "migrations")
    shutil.copy(ROOT / "pyproject.toml", ".")
    sql("DROP INDEX ix_oeis_listings_key")
    line = [sys.executable, "-m", "alembic", "revision", "--autogenerate", "-m", "probe", "--rev-id", "9999"]
    subprocess.run(line, check=True, capture_output=True, env={**os.environ, "SEQGRID_DB": "seqgrid.db"})
    assert "ix_oeis_listings_key" in Path("migrations/versions/r9999_probe.py").read_text()


def test_the_present_revision_has_a_saved_database():
    assert REVISIONS[-1] in [path.stem for path in SAVED]


@pytest.mark.parametrize("saved", SAVED, ids=lambda path: path.stem)
def test_a_saved_database_opens_whole(saved, cli):
    """save.py makes these."""
    shutil.copy(saved, "seqgrid.db")
    assert "27 cells, 324 terms" in cli("verify --family a,b,c").out
    assert cli("show b:2,1/2 --json").json["terms"] == texts(terms("b:2,1/2", 12))
    assert cli("search 41,146,456 --json").json[0]["label"] == "b:2,2"
    assert cli("show A400001 --json").json["label"] == "a:2,2"
    assert cli("oeis matches c:1,1/2:den c:2,2 --no-shipped --json").json[-1]["anumber"] == "A400002"
    cli("build --family c --k 2 --q 2 --terms 20")
    assert "all is well" in cli("verify").out


@pytest.mark.parametrize("saved", [path for path in SAVED if path.stem >= "0004"], ids=lambda path: path.stem)
def test_a_saved_database_keeps_its_families(saved, cli):
    shutil.copy(saved, "seqgrid.db")
    assert cli("family show harmonic --json").json["citation"] == "Euler"
    assert cli("show harmonic:1/2 --json").json["terms"][:2] == ["2/3", "16/15"]
    assert sql("SELECT label, status FROM recurrence_view ORDER BY label") == [
        ("harmonic:1/2", "proved"),
        ("powers:-3", "proved"),
    ]
    assert [failure["n"] for failure in cli("status --json").json["failures"]] == [1]
    assert "all is well" in cli("verify").out


@pytest.mark.parametrize("saved", [path for path in SAVED if path.stem >= "0005"], ids=lambda path: path.stem)
def test_a_saved_database_keeps_its_second_formulas(saved, cli):
    shutil.copy(saved, "seqgrid.db")
    assert cli("family show powers --json").json["second_formulas"] == ["a(n) = Product_{i=1..n} q"]
