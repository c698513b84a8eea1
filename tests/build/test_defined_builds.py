"""Building, verifying and proving families that users define."""

import json
from pathlib import Path

import pytest

from seqgrid.pipeline import build_grid
from seqgrid.pipeline.build import plan, proving
from seqgrid.pipeline.families.family import defined_sequence
from seqgrid.pipeline.formula import terms as evaluation
from seqgrid.pipeline.workers import tasks
from support import APERY, LUCAS, apery, gp, joined, lucas, sql, texts

POLES = "Sum_{i=0..n} binomial(n,i)/(i-k)"


@pytest.fixture(autouse=True)
def nothing_remembered():
    defined_sequence.cache_clear()


def stored(label):
    return [value for (value,) in sql(f"SELECT value FROM term_view WHERE label = '{label}' ORDER BY n")]


def test_workers_build_and_extend_a_family(cli, monkeypatch):
    monkeypatch.setattr(tasks, "_WORTH_A_POOL", 0)
    monkeypatch.setattr(plan, "_TASK_BYTES", 100_000)
    cli("family add apery", APERY)
    assert build_grid(family="apery", k="0..2", q="1..2", terms=10, jobs=2)[:3] == (6, 0, 0)
    assert build_grid(family="apery", k="2..3", q=2, terms=25, jobs=2)[:3] == (1, 1, 0)
    assert stored("apery:2,2") == texts(apery(2, 2, 25))
    assert sql("SELECT DISTINCT numerator FROM sequence_view") == [(None,)]
    assert "7 cells, 100 terms" in cli("verify --deep").out


def test_without_a_family_it_is_the_built_in_ones(cli):
    cli("family add powers k^n")
    cli("build --k 1 --q 1")
    assert sql("SELECT family FROM sequence_view ORDER BY 1") == [("a",), ("b",), ("c",)]
    assert "has no q" in cli("build --family powers --k 1 --q 1", code=2).err
    assert "--k" in cli("build --family powers", code=2).err


def test_negative_fractional_and_absent_parameters_are_stored_in_order(cli):
    cli("family add powers k^n")
    cli("family add single n!")
    cli("build --family powers,single --k -2..-1,-3/2,1/2,10 --terms 5")
    assert [(row["label"], row["k"], row["q"]) for row in cli("list --json").json] == [
        *(("powers:-2", -2, None), ("powers:-3/2", "-3/2", None), ("powers:-1", -1, None)),
        *(("powers:1/2", "1/2", None), ("powers:10", 10, None), ("single", None, None)),
    ]
    assert [row["label"] for row in cli("list --k -3/2..1/2 --json").json] == ["powers:-3/2", "powers:1/2"]
    assert sql("SELECT value FROM term_view WHERE k = '-3/2' AND n = 3") == [("-27/8",)]
    assert [(gap["family"], gap["k"], gap["q"]) for gap in cli("status --json").json["gaps"]] == [
        ("powers", "0..9", None)
    ]


def test_a_cell_without_a_value_is_left_out_and_status_keeps_the_reason(cli):
    cli("family add poles", POLES)
    assert "poles:3 has no value at n = 3" in cli("build --family poles --k -1,3,20 --terms 9", code=1).err
    assert [row["label"] for row in cli("list --json").json] == ["poles:-1", "poles:20"]
    status = cli("status --json").json
    assert [(failure["label"], failure["n"]) for failure in status["failures"]] == [("poles:3", 3)]
    assert [gap["k"] for gap in status["gaps"]] == ["0..2,4..19"]
    assert "divides by zero" in cli("status").out
    assert len(build_grid(family="poles", k=20, terms=30).failures) == 1
    assert len(stored("poles:20")) == 9
    cli("verify")
    assert "poles:3 has no value" in cli("export grid --family poles --k 3,-1 --what jsonl --out out", code=1).err
    assert [json.loads(line)["label"] for line in Path("out/sequences.jsonl").read_text().splitlines()] == ["poles:-1"]


def test_a_long_cell_that_fails_late_is_not_stored_in_part(cli, monkeypatch):
    monkeypatch.setattr(plan, "_TASK_BYTES", 3_000)
    cli("family add late", "2^n*(n-k)/(n-k)")
    assert "n = 350" in cli("build --family late --k 350,600 --terms 500", code=1).err
    assert (stored("late:350"), stored("late:600")) == ([], texts(2**n for n in range(500)))


@pytest.mark.parametrize("definition", ["2^2^2^2^2^(n+k)", "Sum_{i=0..10^12} i*k", "(k*10^9)!"])
def test_a_hopeless_cell_is_refused(cli, definition):
    cli("family add huge", definition)
    assert "limit" in cli("build --family huge --k 1", code=1).err


@pytest.mark.parametrize(
    ("damage", "report"),
    [
        ("UPDATE term_runs SET terms = replace(terms, ',15,', ',16,')", "terms: term 4 is wrong"),
        ("UPDATE generating_functions SET numerator = '0,1,3'", "gf-terms"),
        ('UPDATE recurrences SET coefficients = \'[["1"], ["-1"], ["-4"]]\'', "proof"),
        ("UPDATE recurrences SET start = 2", "proof"),
        ("UPDATE recurrences SET evidence = 'nonsense'", "proof"),
    ],
)
def test_damage_is_found_and_never_reaches_the_output(cli, damage, report):
    cli("family add luc", LUCAS)
    cli("build --family luc --k 1 --q 3 --terms 20")
    cli("prove")
    sql(damage)
    assert report in cli("verify", code=1).out
    shown = cli("show luc:1,3 --json").json
    assert (shown["terms"], shown["signature"], shown["recurrence"]["start"]) == (texts(lucas(1, 3, 20)), ["1", "3"], 3)
    cli("verify --repair")
    cli("verify")


@pytest.mark.parametrize("damage", ["evidence = NULL", "evidence = '{}'", "coefficients = NULL", "start = 2"])
def test_a_stored_proof_that_fails_its_check_is_reported_and_replaced(cli, damage):
    cli("family add luc", LUCAS)
    cli("build --family luc --k 1 --q 3..4 --terms 20")
    cli("prove")
    sql(f"UPDATE recurrences SET {damage} WHERE sequence_id = 1")
    assert "fails its check" in cli("show luc:1,3").err
    assert cli("prove --json").json["searched"] == 1
    assert "fails its check" not in cli("show luc:1,3").err
    cli("verify")


def test_a_row_without_evidence_is_not_counted_as_proved(cli):
    cli("family add powers", "n^(n+k)")
    cli("build --family powers --k 1 --terms 10")
    cli("prove")
    sql("""UPDATE recurrences SET status = 'proved', coefficients = '[["1"], ["-2"]]', start = 1""")
    assert cli("prove").out == "0 proved, 0 guessed, 1 none.\n"


def test_verify_catches_a_fault_in_the_fast_route_by_the_literal_definition(cli, monkeypatch):
    cli("family add apery", APERY)
    true_terms = evaluation.decimal_terms
    monkeypatch.setattr(evaluation, "decimal_terms", lambda *given: (f"{term}0" for term in true_terms(*given)))
    cli("build --family apery --k 2 --q 2 --terms 12")
    assert "literal-definition" in cli("verify", code=1).out


def test_prove_stores_counts_and_resumes(cli, monkeypatch):
    cli("family add mixed", "Sum_{i=0..n} binomial(n,i)^2*gcd(i,n)^k")
    cli("family add apery", APERY)
    cli("build --family mixed --k 1 --terms 10")
    cli("build --family apery,c --k 1..2 --q 1 --terms 10")
    assert cli("prove --jobs 1").out == "4 proved, 0 guessed, 1 none.\n"
    assert sql("SELECT start, coefficients FROM recurrence_view WHERE label = 'apery:1,1'") == [
        (2, '[["0", "1"], ["3", "-6"], ["-1", "1"]]')  # the central Delannoy numbers
    ]
    monkeypatch.setattr(proving, "_search", lambda cell, seconds: pytest.fail("searched again"))
    assert cli("prove --family apery --json").json["searched"] == 0
    assert "certificate" in cli("show apery:2,1 --proof").out
    assert "no proof" in cli("show mixed:1 --proof --seconds 1", code=1).err


def test_prove_tries_again_with_more_time(cli):
    cli("family add apery", APERY)
    cli("build --family apery --k 2 --q 2 --terms 10")
    first = cli("prove --seconds 0")
    assert ("0 proved" in first.out, "ran out of time" in first.err) == (True, True)
    assert "1 proved" in cli("prove").out
    defined_sequence.cache_clear()
    assert "ran out of" in cli("show apery:3,1 --seconds 0").err


def test_the_files_of_many_cells(cli):
    cli("family add luc", LUCAS)
    cli("family add apery", APERY)
    cli("build --family luc,apery --k 1 --q 3 --terms 8")
    cli("export grid --what jsonl,gp,stripped,names --out out")
    first, second = map(json.loads, Path("out/sequences.jsonl").read_text().splitlines())
    assert (first["signature"], second["signature"], second["offset"]) == (None, ["1", "3"], 1)
    assert f"luc:1,3 ,{joined(lucas(1, 3, 8))},\n" in Path("out/stripped").read_text()
    assert gp('read("out/sequences.gp"); print(Vec(mapget(seqgrid, "luc:1,3")[1] + O(x^9)))') == str(lucas(1, 3, 8))
    assert "x*(1 + 2*x)/(1 - x - 3*x^2)" in cli("table --family luc,apery --k 1 --q 3").out


def test_failed_cells_open_no_gap_beside_the_stored_ones(cli):
    cli("family add f", "1/((n + k)*(n + q))")
    cli("build --family f --k -3,1,3 --q -3,1", code=1)
    assert [(gap["k"], gap["q"]) for gap in cli("status --json").json["gaps"]] == [("2", "1")]
