import math
from fractions import Fraction
from pathlib import Path

import pytest

from seqgrid.db import store
from seqgrid.pipeline import build_grid
from seqgrid.pipeline.build import builder, pieces, plan
from seqgrid.pipeline.families.known import BUILT_IN
from seqgrid.pipeline.families.mathar import steps as families
from seqgrid.pipeline.workers import pool
from seqgrid.pipeline.workers import tasks as workers
from support import content, gp, sql, terms, texts


def test_every_stored_term_is_the_definitions(cli):
    cli("build --k 0..3 --q 0..2,3/2 --terms 9")
    labels = [label for (label,) in sql("SELECT label FROM sequence_view")]
    assert len(labels) == 48
    for label in labels:
        stored = sql(f"SELECT n, value FROM term_view WHERE label = '{label}' ORDER BY n")
        assert stored == list(enumerate(texts(terms(label, 9))))


def test_only_what_is_missing_is_computed(monkeypatch):
    computed, compute = [], pieces.compute

    def spy(task):
        pieces = compute(task)
        computed.extend((piece.label, piece.start, len(piece.fingerprint)) for piece in pieces)
        return pieces

    monkeypatch.setattr(pieces, "compute", spy)
    build_grid(family="a", k="0..1", q=2, terms=10)
    before = content()
    computed.clear()
    assert build_grid(family="a", k="0..1", q=2, terms=10)[:3] == (0, 0, 2)
    assert build_grid(family="a", k="0..1", q=2, terms=3)[:3] == (0, 0, 2)
    assert (computed, content(), len(sql("SELECT * FROM runs"))) == ([], before, 1)
    assert build_grid(family="a", k="1..2", q=2, terms=15)[:3] == (1, 1, 0)
    assert computed == [("a:1,2", 10, 5), ("a:2,2", 0, 15)]
    assert [value for (value,) in sql("SELECT value FROM term_view WHERE k = 1")] == texts(terms("a:1,2", 15))


def test_a_lone_cell_does_not_walk_up_its_column(monkeypatch, cli):
    monkeypatch.setattr(families.A, "next_terms", None)
    monkeypatch.setattr(families.A, "next_numerator", None)
    cli("build --family a --k 150 --q 6 --terms 5")
    assert [value for (value,) in sql("SELECT value FROM term_view")] == texts(terms("a:150,6", 5))


def test_the_diagonal(cli):
    cli("build --family A --k 1..3 --q k+1")
    assert [row["label"] for row in cli("list --json").json] == ["a:1,2", "a:2,3", "a:3,4"]


def test_long_cells_and_tall_columns_are_split(monkeypatch, cli):
    monkeypatch.setattr(plan, "_TASK_BYTES", 20_000)
    monkeypatch.setattr(plan, "_TALL_TASK_BYTES", 20_000)
    long = plan.plan([(BUILT_IN["a"], Fraction(6), [plan.Wanted(5, 0, 700)])])
    tall = plan.plan([(BUILT_IN["b"], Fraction(2), [plan.Wanted(k, 0, 10) for k in range(60)])])
    assert min(len(long), len(tall)) > 4
    assert max(task.size for task in long + tall) < 25_000
    cli("build --family a --k 5 --q 6 --terms 700")
    cli("build --family b --k 0..59 --q 2 --terms 10")
    [(last,)] = sql("SELECT value FROM term_view WHERE n = 699")
    assert last == gp("n=699; print(7^n*(n+1)*(81*n^4+684*n^3+1401*n^2+434*n+40)/40)")
    cli("verify")


def test_a_long_cell_is_stored_whole_or_not_at_all(monkeypatch, cli):
    monkeypatch.setattr(plan, "_TASK_BYTES", 20_000)
    compute = pieces.compute

    def interrupted(task):
        if task.segments[0].start > 300:
            raise KeyboardInterrupt
        return compute(task)

    monkeypatch.setattr(pieces, "compute", interrupted)
    assert "same command" in cli("build --family a --k 5 --q 6 --terms 700", code=130).err
    assert content()[:2] == ([], [])


def test_a_build_overtaken_by_a_shorter_one_adds_the_rest(monkeypatch, cli):
    compute = pieces.compute

    def overtaken(task):
        monkeypatch.setattr(pieces, "compute", compute)
        build_grid(k=2, q=3, terms=30)
        return compute(task)

    monkeypatch.setattr(pieces, "compute", overtaken)
    build_grid(k=2, q=3, terms=250)
    assert "3 cells, 750 terms" in cli("verify").out


def test_a_small_build_starts_no_pool(monkeypatch):
    monkeypatch.setattr(pool, "LocalPool", None)
    assert build_grid(k="0..10", q="0..10", jobs=8).added == 363


def test_work_in_flight_is_bounded():
    class Counting:
        size, submitted = 2, 0

        def submit(self, call):
            self.submitted += 1
            return call

    for task_size, bound in ((1, 40), (50_000_000, 3)):
        counting = Counting()
        for done, (task, result) in enumerate(workers.InOrder(counting, abs, range(-200, 0), lambda _, n=task_size: n)):
            assert (task, result) == (done - 200, 200 - done)
            assert counting.submitted - done <= bound
        assert counting.submitted == 200


def test_a_dry_run_is_within_a_factor_of_two(cli):
    estimate = cli("build --k 0..30 --q 1..10 --dry-run").out
    cli("build --k 0..30 --q 1..10")
    assert estimate.startswith("930 cells")
    assert 0.5 < float(estimate.split("about ")[1].split()[0]) * 1e6 / cli("status --json").json["bytes"] < 2
    assert cli("build --k 0..30 --q 1..11 --dry-run").out.startswith("93 cells")
    assert cli("build --k 0..40,50 --q 1/2,9..50 --dry-run").out.startswith(f"{3 * (42 * 43 - 31 * 2):,} cells")
    assert cli("build --k 0..30 --q 1..10 --terms 101 --dry-run").out.startswith("930 cells")
    assert cli("build --k 0..30 --q 1..10 --dry-run").out.startswith("0 cells to compute: about 0.0 MB")


@pytest.mark.parametrize(
    ("options", "cells", "cause"),
    [
        ("--k 0..9 --q 1..1000000000000", 3 * 10**13, "A grid of"),
        ("--k 5000 --q 6", 3, "k is past"),
        ("--k 1 --q 1 --terms 2000000", 3, "number of terms"),
        ("--k 0..999 --q 1..600 --terms 1000000", 1_800_000, "free on the disk"),
    ],
)
def test_a_dry_run_gives_the_size_of_what_it_refuses(cli, options, cells, cause):
    result = cli(f"build {options} --dry-run", code=2)
    assert result.out.startswith(f"{cells:,} cells to compute: about ")
    assert cause in result.err


@pytest.mark.parametrize(
    "options", ["--k 1", "--k 0..3 --q k-2", "--k 1 --q 1 --terms 0", f"--k 1 --q 1 --terms {9**999}"]
)
def test_a_dry_run_of_what_has_no_size_is_a_wrong_call(cli, options):
    assert cli(f"build {options} --dry-run", code=2).out == ""


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--k 0..999999999999 --q 1", "limit of 3,000"),
        ("--k 1 --q 0..999999999999", "limit of 2,000,000"),
        ("--k 1 --q 1/99999999999999999999", "denominator of q"),
        ("--k 3000 --q 1000000", "digits of q"),
        ("--k 1 --q 1 --terms 9999999", "limit of 1,000,000"),
        ("--k 1 --q 1 --terms 0", "at least 1"),
        ("--k 1 --q 1 --jobs 0", "at least 1"),
        ("--k 0..99 --q 1..999 --terms 1000000", "free on the disk"),
        ("--k -1..3 --q 1", "negative"),
        ("--k 5..2 --q 1", "backwards"),
        ("--k 1/2 --q 1", "whole number"),
        ("--k 1 --q 1 --family d", "no family"),
        ("--k 1", "--q"),
    ],
)
def test_refusals(cli, tmp_path, options, cause):
    assert cause in cli(f"build {options}", code=2).err
    assert not any(tmp_path.iterdir())


def test_only_missing_cells_count_against_the_disk(built, cli, monkeypatch):
    monkeypatch.setattr(builder, "free_bytes", lambda path: 30_000)
    cli("build --k 0..6 --q 0..7")
    assert "free on the disk" in cli("build --k 0..16 --q 0..7", code=2).err


def test_the_gaps_hold_all_that_an_interrupted_build_did_not_reach(monkeypatch, cli):
    compute = pieces.compute

    def interrupted(task):
        if task.segments[0].q > 2:
            raise KeyboardInterrupt
        return compute(task)

    cli("build --family a --k 0 --q 3 --terms 5 --db 'my grid.db'")
    with monkeypatch.context() as patch:
        patch.setattr(plan, "_TASK_BYTES", 2_000)  # a task for each cell
        patch.setattr(pieces, "compute", interrupted)
        cli("build --family a,c --k 0..1 --q 1..4 --terms 9 --db 'my grid.db'", code=130)
    gaps = cli("status --json --db 'my grid.db'").json["gaps"]
    assert [(gap["family"], gap["k"], gap["q"]) for gap in gaps] == [("a", "0..1", "3..4"), ("c", "0..1", "1..4")]
    assert gaps[0]["resume"] in cli("status --db 'my grid.db'").out
    cli(gaps[0]["resume"].removeprefix("seqgrid "))
    assert "Gaps: none" in cli("status --db 'my grid.db'").out


def test_a_long_cell_needs_room_for_the_log_too(cli, monkeypatch):
    size = sum(len(str(7**n)) for n in range(4000))
    monkeypatch.setattr(builder, "free_bytes", lambda path: 1.5 * size)
    assert "free on the disk" in cli("build --family a --k 0 --q 6 --terms 4000", code=2).err
    monkeypatch.setattr(builder, "free_bytes", lambda path: 2.5 * size)
    cli("build --family a --k 0 --q 6 --terms 4000")


def test_status_shows_rectangles_and_gaps(cli):
    cli("build --family a,b --k 0..3 --q 1..2,6 --terms 10")
    cli("build --family a,b --k 5 --q 1..2,6 --terms 20")
    status = cli("status --json").json
    assert status["sequences"] == 30
    stored = [(r["family"], r["k"], r["q"], r["terms"]) for r in status["stored"]]
    assert stored == [("a,b", "0..3", "1..2,6", 10), ("a,b", "5", "1..2,6", 20)]
    assert [(r["k"], r["q"]) for r in status["gaps"]] == [("4", "1..2,6"), ("0..5", "3..5")]
    assert "3..5" in cli("status").out


def test_rows_that_another_program_left_without_their_cell_do_not_reach_a_new_one(cli):
    cli("build --family a --k 1 --q 1..2 --terms 250")
    sql("DELETE FROM sequences WHERE label = 'a:1,2'")  # sqlite3 does not follow foreign keys unless it is told to
    cli("build --family a --k 2 --q 3 --terms 10")
    assert "2 cells, 260 terms" in cli("verify").out


def test_the_log_stays_bounded(monkeypatch):
    monkeypatch.setattr(store, "_LOG_BYTES", 2_000_000)
    monkeypatch.setattr(plan, "_TASK_BYTES", 300_000)
    sizes, compute = [], pieces.compute

    def watched(task):
        sizes.append(sum(log.stat().st_size for log in Path().glob("*-wal")))
        return compute(task)

    monkeypatch.setattr(pieces, "compute", watched)
    build_grid(k="0..59", q="1..10", jobs=1)
    assert 0 < max(sizes) < 4_000_000 < Path("seqgrid.db").stat().st_size / 3


@pytest.mark.parametrize(
    ("definition", "ks", "count", "digits"),
    [
        ("k^(2^n)", range(2, 10), 24, lambda k, n: 2**n * math.log10(k)),
        ("2^(k^n)", range(2, 4), 17, lambda k, n: k**n * math.log10(2)),
        ("k^(n*2^n)", range(2, 4), 21, lambda k, n: n * 2**n * math.log10(k)),
        ("k^floor((6/5)^n)", range(2, 4), 90, lambda k, n: 1.2**n * math.log10(k)),
        ("2^(n^k)", range(2, 5), 100, lambda k, n: n**k * math.log10(2)),
        ("k^(n^2)", range(2, 10), 400, lambda k, n: n**2 * math.log10(k)),
        ("a(n) = a(n-1)*a(n-2), a(0) = 1, a(1) = k", range(2, 6), 36, lambda k, n: 1.618**n / 5**0.5 * math.log10(k)),
    ],
)
def test_a_dry_run_follows_steep_growth(cli, definition, ks, count, digits):
    cli("family add steep", definition)
    estimate = cli(f"build --family steep --k {ks[0]}..{ks[-1]} --terms {count} --dry-run").out
    megabytes = sum(digits(k, n) for k in ks for n in range(count)) / 1e6
    assert float(estimate.split()[5].replace(",", "")) == pytest.approx(megabytes, rel=0.2)


@pytest.mark.parametrize("definition", ["binomial(n,30)", "10^(1000*floor(min(n,30)/30))", "n^50"])
def test_a_dry_run_does_not_take_a_jump_for_steep_growth(cli, definition):
    cli("family add late", definition)
    assert float(cli("build --family late --terms 200 --dry-run").out.split()[5]) < 5


def test_a_steep_cell_past_the_limit_is_left_out_alone(cli):
    cli("family add steep k^(2^n)")
    assert "limit" in cli("build --family steep --k 1..2 --dry-run", code=2).err
    assert "1 cell added" in cli("build --family steep --k 1..2", code=1).err
