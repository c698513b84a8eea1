"""Parameters with other letters than k and q."""

from math import comb

import pytest

from seqgrid.pipeline import add_family, build_grid, open_database, sequence
from seqgrid.pipeline.api.access import OpenDatabase
from seqgrid.pipeline.errors import InputError
from seqgrid.pipeline.web.site import create_app
from support import sql, texts

POWERS = "a(n) = Sum_{k=0..n} binomial(n,k)^m*r^k"


def powers(m, r, n):
    return sum(comb(n, k) ** m * r**k for k in range(n + 1))


@pytest.fixture(autouse=True)
def families(empty_folder):
    add_family("f", POWERS)
    add_family("g", "a(n) = j*n + k")  # here k is the second parameter
    add_family("h", "a(n) = q^n + r")  # and here q is the first


def labels(cli, line):
    return [row["label"] for row in cli(f"{line} --json").json]


def test_the_letters_are_named_back_and_stand_in_alphabetical_order(cli):
    added = cli("family add u", "r^n + m")
    assert "Parameters: m, r" in added.out
    assert "--with m=0..6 --with r=0..6" in added.err
    assert cli("term u:1,2 5").out == "33\n"
    assert cli("show f:2,3 --json").json["parameters"] == {"m": "2", "r": "3"}
    assert "the parameter m" in cli("term", "a(n) = m*n", 3, code=2).err


def test_a_range_goes_by_its_letter_in_every_family(cli):
    cli("build --family f,g,h --with m=1..2,r=0..1 --with j=5 --k 1..2 --q 2 --terms 8")
    cli("build --k 2 --q 2 --terms 8")
    assert labels(cli, "list --k 2") == ["a:2,2", "b:2,2", "c:2,2", "g:5,2"]
    assert labels(cli, "list --with r=1") == ["f:1,1", "f:2,1", "h:2,1"]
    assert labels(cli, "list --with r=m-1") == ["f:1,0", "f:2,1"]
    assert labels(cli, "search m:2 r:1") == labels(cli, "search with:m=2,r=1") == ["f:2,1"]
    assert labels(cli, "search k:1") == ["g:5,1"]
    assert sql("SELECT value FROM term_view WHERE family = 'f' AND k = 2 AND q = 1 AND n = 5") == [(str(comb(10, 5)),)]
    cli("verify --with m=2")
    cli("delete --yes --q 2")
    assert {label[0] for label in labels(cli, "list")} == {"f", "g"}


def test_status_gives_the_command_that_fills_a_gap(cli):
    cli("build --family f --with m=1,3 --with r=-1")
    (gap,) = cli("status --json").json["gaps"]
    assert gap["parameters"] == {"m": "2", "r": "-1"}
    assert ["family", "m", "r", "terms"] in [line.split() for line in cli("status").out.splitlines()]
    cli(gap["resume"].removeprefix("seqgrid"))
    assert cli("status --json").json["gaps"] == []
    sql("UPDATE runs SET finished_at = NULL")
    cli("delete --yes --with m=3")
    assert "--with m=1,3 --with r=-1" in cli("status --json").json["gaps"][0]["resume"]


def test_a_table_has_a_column_for_each_letter(cli):
    lines = cli("table --family f,h --with m=2 --with r=3 --q 1 --terms 3 --csv").out.splitlines()
    assert lines[0].startswith("family,m,q,r,terms")
    assert lines[1].startswith(f'f,2,,3,"1, 4, {powers(2, 3, 2)}"')
    assert lines[2].startswith('h,,1,3,"4, 4, 4"')


def test_an_array_runs_along_a_letter_and_no_index_is_captured(cli):
    assert sequence("f(m,m+1)")[:10] == [powers(i, i + 1, d - i) for d in range(4) for i in range(d + 1)]
    assert "A(n,k) = Sum_{i=0..k} binomial(k,i)^2*n^i" in cli("export entry f:2,r").out
    assert "f:m,2 or f:3,r or f:m,m+1" in cli("show f:m,r", code=2).err


def test_the_map_is_headed_by_the_letters(cli):
    cli("build --family f --with m=0..16 --with r=1 --terms 5")
    page = create_app(OpenDatabase("seqgrid.db")).test_client().get("/?family=f").text
    assert all(words in page for words in ("m\N{SET MINUS}r", "higher m", 'from r <input name="from_q"'))


def test_python_takes_the_letters_as_keywords():
    assert texts(sequence("f", r=3, m=2)[:6]) == texts(powers(2, 3, n) for n in range(6))
    assert sequence("g", k=1, j=10).parameters == sequence("g", 10, 1).parameters == {"j": 10, "k": 1}
    assert build_grid(family="f", m=range(1, 3), r="m", terms=5).added == 2
    with open_database() as database:
        assert [cell.label for cell in database.sequences(m=2)] == ["f:2,2"]
    with pytest.raises(InputError, match="m and r, and not m and s"):
        sequence("f", m=1, s=2)
    with pytest.raises(InputError, match="m and r, and not k and r"):
        sequence("f", 2, r=1)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--family f --k 1", "has no k. It has the parameters m and r"),
        ("--family f --with m=1", "--with m=0..10 --with r=0..10"),
        ("--family f --with m=r+1", "Write --with r=m-1"),
        ("--family f --with m", "like m=1..3"),
        ("--with k=1 --k 2", "two ranges"),
        ("--with m=1", "--family"),
    ],
)
def test_a_wrong_selection_is_refused(cli, options, cause):
    assert cause in cli(f"build {options}", code=2).err
