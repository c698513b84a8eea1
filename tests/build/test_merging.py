import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from seqgrid.pipeline import SeqgridError, open_database
from seqgrid.pipeline.api import upkeep
from support import APERY, LUCAS, ROOT, content, lucas, sql, stripped, terms, write

POLE = "a(n) = 1/(n - k)"


@pytest.fixture
def there(cli):
    """Runs a command on other.db."""
    return lambda line, *more, code=0: cli(f"--db other.db {line}", *more, code=code)


def stored(label):
    with open_database() as database:
        return database.sequence(label).stored_terms


def test_all_that_the_other_has_arrives(cli, there):
    cli("family add lucas", LUCAS)
    cli("build --family lucas --k 1 --q 1 --terms 30")
    cli("build --family c --k 2..3 --q 5 --terms 130")
    cli("oeis import", write("stripped", stripped({"A900001": terms("a:4,5", 20)})))
    there("family add lucas --comment Rabbits.", LUCAS)
    there("family add apery", APERY)
    there("family add pole", POLE)
    there("build --family lucas --k 1 --q 1 --terms 120")
    there("build --family c --k 2 --q 5 --terms 250")
    there("build --family c --k 3 --q 5 --terms 7")
    there("build --family a --k 4 --q 5,1/2")
    there("build --family apery --k 2 --q 0 --terms 20")
    there("build --family pole --k 3", code=1)
    there("prove --family apery")
    there("oeis assign apery:2,0 A900002")
    untouched = Path("other.db").read_bytes()
    report = cli("merge other.db").err
    assert "3 cells added, 2 extended, 1 already stored; 2 families, 1 recurrence and 1 A-number" in report
    assert Path("other.db").read_bytes() == untouched
    assert (stored("c:2,5"), stored("c:3,5")) == (terms("c:2,5", 250), terms("c:3,5", 130))
    assert stored("lucas:1,1") == lucas(1, 1, 120)
    assert cli("family show lucas --json").json["comment"] == "Rabbits."
    assert cli("term A900002 3").out == "20\n"
    assert sql("SELECT status FROM recurrences") == [("proved",)]
    assert sql("SELECT label, n FROM failures") == [("pole:3", 3)]
    assert sql("SELECT label, anumber FROM cross_references WHERE source = 'matched'") == [("a:4,5", "A900001")]
    makers = sql(
        "SELECT first_index, request FROM term_runs JOIN runs ON runs.id = term_runs.run_id"
        " JOIN sequences ON sequences.id = sequence_id WHERE label = 'c:2,5' ORDER BY 1"
    )
    assert [(index, request[-3:]) for index, request in makers] == [
        (0, "130"),
        (100, "130"),
        (130, "250"),
        (200, "250"),
    ]
    cli("verify")
    merged, builds = content(), sql("SELECT * FROM runs WHERE request LIKE 'build%'")
    assert "0 cells added, 0 extended, 6 already stored; 0 families, 0 rec" in cli("merge other.db").err
    assert (content(), sql("SELECT * FROM runs WHERE request LIKE 'build%'")) == (merged, builds)


def test_the_better_recurrence_and_the_further_build_win(cli, there):
    for run in (cli, there):
        run("family add apery", APERY)
        run("family add pole", POLE)
        run("build --family apery --k 1..2 --q 0 --terms 10")
        run("prove")
    sql("UPDATE recurrences SET status = 'guessed' WHERE sequence_id = 1")
    sql("UPDATE recurrences SET status = 'guessed' WHERE sequence_id = 2", "other.db")
    cli("build --family pole --k 5 --terms 3")
    cli("build --family pole --k 6", code=1)
    there("build --family pole --k 5", code=1)
    there("build --family pole --k 6 --terms 3")
    cli("merge other.db")
    assert sql("SELECT status FROM recurrences") == [("proved",), ("proved",)]
    assert sql("SELECT * FROM failures") == []


@pytest.mark.parametrize(
    ("mine", "theirs", "cause"),
    [
        ("family add f n^k", "family add f k^n", "The family f is"),
        ("family add f n^k", "family add f n^k --offset 1", "with offset 1 there"),
        ("oeis assign a:3,5 A900001", "oeis assign a:3,5 A900002", "a:3,5 is A900001 here"),
        ("oeis assign a:4,5 A900001", "oeis assign a:3,5 A900001", "a:4,5 is A900001 here"),
        ("oeis assign a:3,5 A900001", "oeis assign a:3,5 A900001 --offset 1", "linked otherwise"),
        ("oeis import stripped", "oeis assign a:3,5 A900001", "in the catalogue here its data lists other terms"),
        ("status", "UPDATE term_runs SET terms = terms || '1' WHERE sequence_id = 1", "term 99 of a:3,5"),
        ("status", "UPDATE generating_functions SET denominator_power = 9", "the g.f. of a:3,5"),
        ("status", "DELETE FROM term_runs WHERE sequence_id = 2", "lacks some terms of a:4,5"),
        ("status", "DELETE FROM runs", "It is damaged"),
    ],
)
def test_a_clash_changes_nothing(cli, there, mine, theirs, cause):
    write("stripped", stripped({"A900001": terms("a:4,5", 20)}))
    cli("build --family a --k 3 --q 5")
    there("build --family a --k 3..4 --q 5")
    cli(mine)
    if theirs[0].isupper():
        sql(theirs, "other.db")
    else:
        there(theirs)
    before = Path("seqgrid.db").read_bytes()
    assert cause in cli("merge other.db", code=1).err
    assert Path("seqgrid.db").read_bytes() == before


def test_an_interrupted_merge_resumes(cli, there):
    there("build --k 0..19 --q 1..10 --terms 3")

    def interrupt(step):
        if step.stage == "merging":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        upkeep.merge(None, "other.db", interrupt)
    assert cli("verify").out.startswith("Verified 500 cells")
    assert "100 cells added" in cli("merge other.db").err
    assert content() == content("other.db")


@pytest.mark.parametrize("mode", [0o644, 0o444])
def test_an_older_file_is_merged_and_not_upgraded(cli, mode):
    released = ROOT / "tests/released/0.1.0.db"
    Path(shutil.copy(released, "old.db")).chmod(mode)
    cli("merge old.db")
    assert Path("old.db").read_bytes() == released.read_bytes()
    assert [path.name for path in Path().glob("old*")] == ["old.db"]
    for query in (
        "label, term_count FROM sequences",
        "label, anumber FROM cross_references WHERE source = 'allocated'",
    ):
        assert sorted(sql(f"SELECT {query}")) == sorted(sql(f"SELECT {query}", "old.db")) != []
    cli("verify")


def test_a_leftover_log_is_read_and_left(cli, there):
    there("build --family c --k 1..2 --q 1")
    with closing(sqlite3.connect("other.db", isolation_level=None)) as writer:
        writer.execute("INSERT INTO families VALUES (1, 'late', 'a(n) = n^k', 0, '', '', '')")
        files = {name: Path(f"other.db{name}").read_bytes() for name in ("", "-wal")}
    for name, data in files.items():
        write(f"crashed.db{name}", data)
    assert "1 family" in cli("merge crashed.db").err
    assert files == {name: Path(f"crashed.db{name}").read_bytes() for name in files}


def test_what_is_no_other_database_is_refused(cli, there):
    assert "no database at absent.db" in cli("merge absent.db", code=1).err
    assert "not a SQLite" in cli("merge", write("notes", "notes" * 99), code=1).err
    cli("merge ''", code=2)
    assert not Path("seqgrid.db").exists()
    there("build --k 1 --q 1")
    assert "itself" in there("merge ./other.db", code=2).err


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("families SET comment = 'x' || char(10) || '%o A000000 (PARI) 1'", "The comment cannot hold"),
        ("families SET citation = '<script>x</script>'", "The citation holds markup"),
        ("families SET definition = 'a(n) = n' || char(10) || '+ k'", "The definition cannot hold"),
        ("families SET definition = 'a(n) = n +'", "breaks a rule"),
        ("families SET name = '../f'", "cannot name a family"),
        ("families SET name = 'F'", "lower case"),
        ("cross_references SET anumber = 'A900001 x' WHERE source = 'allocated'", "is damaged"),
        ("cross_references SET reading = char(10) WHERE source = 'allocated'", "is damaged"),
    ],
)
def test_merged_text_keeps_the_rules_of_typed_text(cli, there, change, cause):
    there("family add f n^k")
    there("oeis assign a:3,5 A900001")
    sql(f"UPDATE {change}", "other.db")
    assert cause in cli("merge other.db", code=1).err
    assert not Path("seqgrid.db").exists()


def test_a_merged_remark_is_trimmed_as_a_typed_one_is(cli, there):
    there("family add f n^k")
    sql("UPDATE families SET comment = char(10) || 'If 0<i<j and j>2.'", "other.db")
    cli("merge other.db")
    assert sql("SELECT comment FROM families") == [("If 0<i<j and j>2.",)]


def test_cells_that_were_matched_there_are_matched_again_here(cli, there):
    there("build --family a --k 4 --q 5")
    there("oeis import", write("theirs", stripped({"A900007": terms("a:4,5", 20)})))
    cli("oeis import", write("mine", stripped({"A900001": terms("a:4,5", 20)})))
    cli("merge other.db")
    assert sql("SELECT label, anumber FROM cross_references WHERE source = 'matched'") == [("a:4,5", "A900001")]


def test_a_family_keeps_its_remarks_and_gains_those_that_it_lacks(cli, there):
    cli("family add f n^k --comment Mine.")
    cli("family add g k^n --citation Mine.")
    for family in ("f n^k", "g k^n"):
        there(f"family add {family} --comment Theirs. --citation Theirs.")
    cli("merge other.db")
    assert sql("SELECT citation, comment FROM families ORDER BY name") == [("Theirs.", "Mine."), ("Mine.", "Theirs.")]


def test_a_cell_comes_with_its_offset_its_gf_and_its_run(cli, there):
    for run, count in ((cli, 5), (there, 9)):
        run("family add f 'a(n) = k*a(n-1), a(3) = 1'")
        run(f"build --family f --k 2 --terms {count}")
    there("build --family f --k 3 --terms 4")
    sql("DELETE FROM generating_functions")
    sql("UPDATE runs SET started_at = 'then', finished_at = CASE id WHEN 1 THEN 'later' END", "other.db")
    cli("merge other.db")
    assert sql("SELECT n, value FROM term_view WHERE k = 2 ORDER BY n") == [(n + 3, str(2**n)) for n in range(9)]
    gfs = "SELECT label, term_count, numerator, denominator_base FROM sequence_view WHERE numerator NOT NULL ORDER BY 1"
    assert sql(gfs) == sql(gfs, "other.db") != []
    assert sql("SELECT finished_at FROM runs WHERE started_at = 'then' ORDER BY id") == [("later",), (None,)]
    assert sql("SELECT built_at FROM sequence_view WHERE label = 'f:3'") == [("then",)]
    assert sql("SELECT finished_at IS NOT NULL FROM runs WHERE request LIKE 'merge%'") == [(1,)]


def test_of_two_searches_the_one_that_went_further_wins(cli, there):
    cli("family add f n^k")
    cli("build --family f --k 1..4 --terms 3")
    shutil.copy("seqgrid.db", "other.db")
    mine = "(1, 'none', 2), (2, 'none', 9), (3, 'none', 9), (4, 'none', NULL)"
    theirs = "(1, 'none', 9), (2, 'none', 2), (3, 'none', NULL), (4, 'guessed', 1)"
    for rows, file in ((mine, "seqgrid.db"), (theirs, "other.db")):
        sql(
            f"INSERT INTO recurrences SELECT column1, column2, NULL, NULL, 0, '', NULL, column3 FROM (VALUES {rows})",
            file,
        )
    assert "3 recurrences" in cli("merge other.db").err
    assert sql("SELECT timed_out_after FROM recurrences ORDER BY sequence_id") == [(9,), (9,), (None,), (1,)]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("UPDATE term_runs SET first_index = 1", "lacks some terms"),
        ("DELETE FROM families", "but no family f"),
        ("UPDATE cross_references SET dispute = 'x' WHERE source = 'allocated'", "the catalogue there contradicts"),
        ("INSERT INTO failures VALUES ('f:9', 'f', 0, 'x' || char(10))", "is damaged"),
    ],
)
def test_what_is_unsound_there_is_not_merged(cli, there, change, cause):
    there("family add f n^k")
    there("build --family f --k 2 --terms 5")
    there("oeis assign a:3,5 A900001")
    sql(change, "other.db")
    assert cause in cli("merge other.db", code=1).err


def test_an_a_number_that_both_have_is_not_counted(cli, there):
    for run in (cli, there):
        run("oeis assign a:3,5 A900001")
    assert "0 A-numbers" in cli("merge other.db").err


def test_the_same_terms_at_other_indices_are_a_clash(cli, there):
    for run in (cli, there):
        run("build --family a --k 3 --q 5")
    sql("UPDATE sequences SET cell_offset = 1", "other.db")
    sql("UPDATE term_runs SET first_index = 1", "other.db")
    assert "differ in the offset" in cli("merge other.db", code=1).err


def test_a_clash_that_arises_while_the_two_are_compared_is_refused(cli, there):
    for run in (cli, there):
        run("build --family a --k 3 --q 5")
    there("oeis assign a:3,5 A900001")

    def meanwhile(step):
        if step.stage == "comparing":
            cli("oeis assign a:3,5 A900002")

    with pytest.raises(SeqgridError, match="is A900002 here"):
        upkeep.merge(None, "other.db", meanwhile)
