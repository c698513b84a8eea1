import sqlite3

import pytest

from seqgrid.pipeline.build import verification
from seqgrid.pipeline.families.mathar import steps as families
from seqgrid.pipeline.families.mathar.paper import routes
from support import content, sql, stripped, terms, write

CELL = "(SELECT id FROM sequences WHERE label = 'a:3,4')"
LAST_DIGIT = "substr({0}, 1, length({0}) - 1) || ((substr({0}, -1) + 1) % 10)"
RUNS, GFS = "UPDATE term_runs SET", "UPDATE generating_functions SET"


def test_a_fresh_build_passes_deeply(built, cli):
    assert "189 cells, 22,680 terms" in cli("verify").out
    assert "16 cells" in cli("verify --deep --family a,c --k 0..1 --q 0..2,1/2").out


@pytest.mark.parametrize(
    ("damage", "report"),
    [
        (f"{RUNS} terms = {LAST_DIGIT.format('terms')} WHERE first_index = 100 AND sequence_id = {CELL}", "term 119"),
        (f"{RUNS} terms = replace(terms, ',70,', ',070,') WHERE sequence_id = {CELL}", "term 1 is not a number"),
        (f"{RUNS} terms = replace(terms, ',70,', ',7é,') WHERE sequence_id = {CELL}", "term 1 is not a number"),
        (f"{GFS} numerator = '1,51,-75' WHERE sequence_id = {CELL}", "gf-terms: the coefficient of x^1"),
        (f"{GFS} numerator = '1,50,-75,0,1' WHERE sequence_id = {CELL}", "gf-degree"),
        (f"{GFS} denominator_power = 5 WHERE sequence_id = {CELL}", "gf-denominator"),
        (f"DELETE FROM generating_functions WHERE sequence_id = {CELL}", "gf-present"),
        (f"DELETE FROM term_runs WHERE first_index = 100 AND sequence_id = {CELL}", "100 of 120 terms"),
        (f"DELETE FROM term_runs WHERE first_index = 0 AND sequence_id = {CELL}", "terms-complete"),
        (f"DELETE FROM term_runs WHERE sequence_id = {CELL}", "0 of 120 terms"),
        ("UPDATE sequences SET fingerprint = zeroblob(120) WHERE label = 'a:3,4'", "search-index"),
        ("UPDATE cross_references SET anumber = 'A361611' WHERE label = 'a:3,4'", "links"),
        ("UPDATE cross_references SET entry_offset = 1 WHERE label = 'a:3,4'", "links"),
    ],
)
def test_damage_is_named_and_repaired(built, cli, damage, report):
    before = content()
    sql(damage)
    [line] = cli("verify", code=1).out.splitlines()
    assert line.startswith("a:3,4: ")
    assert report in line
    cli("verify --family b")
    cli("verify --repair")
    assert content() == before


@pytest.mark.parametrize(
    "change",
    [
        *(
            f"sequences SET {x}"
            for x in ("k = 'x'", "family = 'z'", "q_denominator = 0", "term_count = 999", "fingerprint = 7")
        ),
        "term_runs SET terms = CAST(terms AS BLOB)",
        "cross_references SET source = 'shiped'",
    ],
)
def test_the_schema_refuses_rows_that_contradict_themselves(built, change):
    with pytest.raises(sqlite3.IntegrityError, match="CHECK"):
        sql(f"UPDATE {change}")


def test_a_cell_of_an_unknown_family_is_not_passed_over(built, cli):
    sql("UPDATE sequences SET family = 'z', label = 'z:3,4' WHERE label = 'a:3,4'")
    assert cli("verify", code=1).out.startswith("z:3,4: label")


def test_orphans_are_found_and_removed(built, cli):
    sql("DELETE FROM sequences WHERE label = 'a:3,4'")
    assert "sqlite-integrity" in cli("verify", code=1).out
    cli("verify --repair")


def test_a_false_match_is_found_and_repaired(built, cli):
    cli("oeis import", write("stripped", stripped({"A400001": terms("a:4,5", 15), "A400002": range(5, 60, 3)})))
    before = content()
    sql("UPDATE cross_references SET anumber = 'A400002' WHERE label = 'a:4,5'")
    assert "does not hold" in cli("verify", code=1).out
    cli("verify --repair")
    assert content() == before


def test_a_long_cell_is_checked_in_parts(cli, monkeypatch):
    monkeypatch.setattr(verification, "_BATCH_BYTES", 1000)
    cli("build --family a --k 3 --q 4 --terms 500")
    cli("verify")
    sql(f"{RUNS} terms = '9' || terms WHERE first_index = 300")
    assert "term 300 is wrong" in cli("verify", code=1).out


def test_a_fault_in_the_fast_path_is_caught(cli, monkeypatch):
    monkeypatch.setattr(families.C, "next_terms", lambda self, k, q, n: families.ColumnStep(1, 0, (1,)))
    cli("build --family c --k 0..1 --q 2")
    assert cli("verify", code=1).out == "c:1,2: terms: term 1 is wrong\n"


def test_deep_runs_the_papers_routes(built, cli, monkeypatch):
    monkeypatch.setitem(routes.ROUTES["stirling"].by_family, "c", lambda k, q, count: [1] * count)
    cli("verify --k 2 --q 2")
    assert "paper-routes: the route stirling" in cli("verify --k 2 --q 2 --deep", code=1).out


def test_damage_does_not_reach_the_output(built, cli):
    sql(f"{RUNS} terms = replace(terms, ',70,', ',71,') WHERE sequence_id = {CELL}")
    shown = cli("show a:3,4 --json")
    assert shown.json["terms"][1] == "70"
    assert "verify --repair" in shown.err
    assert "\n1 70\n" in cli("export bfile a:3,4").out
