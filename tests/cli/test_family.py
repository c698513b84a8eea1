"""Defining, listing and removing families."""

import io
import shutil
import sys
from pathlib import Path

import pytest

from support import APERY, LUCAS, apery, field, sql, texts


def test_a_definition_is_printed_back_as_it_was_read(cli):
    added = cli("family add Mixed", "Sum_{i=0..n} C(n,i) i + 2k")
    assert "mixed: a(n) = (Sum_{i=0..n} binomial(n,i)*i) + 2*k; offset 0" in added.out
    assert "mixed:2 begins 4, 5, 8, 16," in added.out  # n*2^(n-1) + 4
    assert [row["name"] for row in cli("family list --json").json] == ["a", "b", "c", "mixed"]
    assert cli("family show mixed --json").json["parameters"] == ["k"]


def test_a_name_keeps_its_definition(cli):
    cli("family add apery", APERY)
    assert "already" in cli("family add APERY", APERY.replace("binomial", "C")).err
    assert "already defined" in cli("family add apery", APERY + " + 1", code=1).err
    assert "already defined" in cli("family add apery --offset 1", APERY, code=1).err
    assert len(sql("SELECT * FROM families")) == 1


@pytest.mark.parametrize(
    "name", ["a", "A361608", "a12", "../up", "x/y", "b000045", "n", "k", "seq", "nul", "two words", "é", "", "z" * 41]
)
def test_what_cannot_be_a_name(cli, name):
    assert "cannot name a family" in cli("family add", name, "n^k", code=2).err
    assert not Path("seqgrid.db").exists()


@pytest.mark.parametrize(
    ("definition", "cause"),
    [
        ("n^2 +* k", "At character 6"),
        ("a(n) = m*n + r*k", "the parameters k, m and r"),
        ("1/n", "no value at n = 0"),
        ("(10^9)!", "limit"),
    ],
)
def test_a_bad_definition_is_refused_with_its_cause(cli, definition, cause):
    assert cause in cli("family add bad", definition, code=2).err
    assert not Path("seqgrid.db").exists()


def test_remove_says_what_would_go_and_asks(cli, monkeypatch):
    for name in ("luc", "luc_2"):
        cli("family add", name, LUCAS)
        cli("build --k 1..2 --q 3 --terms 9 --family", name)
    cli("oeis assign luc:1,3 A400001")
    cli("oeis assign luc_2:1,3 A400002")
    for answer in ("", "n\n"):
        monkeypatch.setattr(sys, "stdin", io.StringIO(answer))
        asked = cli("family remove luc", code=1).err
        assert all(words in asked for words in ("A400001 (luc:1,3)", "2 stored cells", "Nothing was removed"))
    monkeypatch.setattr(sys, "stdin", io.StringIO("y\n"))
    cli("family remove luc")
    assert [row["label"] for row in cli("list --json").json] == ["luc_2:1,3", "luc_2:2,3"]
    assert sql("SELECT anumber FROM cross_references WHERE source = 'allocated'") == [("A400002",)]
    cli("verify")
    cli("family add luc n^k")
    assert cli("status --json").json["gaps"] == []
    assert "built in" in cli("family remove a --yes", code=2).err


def test_a_copied_database_carries_its_families(cli):
    cli("family add apery", APERY)
    shutil.move("seqgrid.db", "elsewhere.db")
    assert cli("show apery:2,1 --terms 7 --json --db elsewhere.db").json["terms"] == texts(apery(2, 1, 7))
    assert "no family 'apery'" in cli("show apery:2,1", code=2).err


@pytest.mark.parametrize("option", ["--comment", "--citation"])
@pytest.mark.parametrize(
    "text",
    [
        *("x\n%K A000000 dead", "x\u2028y", "<script>x</script>", '<a href="javascript:x">y</a>', "x<b>y", "x<br/>y"),
        *("<script defer>x", "<IMG/src=x>", '<i title="<" onclick = x>', "<!-- x -->", "x</p>"),
    ],
)
def test_a_remark_cannot_forge_a_line_or_markup(cli, option, text):
    cli("family add powers k^n", option, text, code=2)


@pytest.mark.parametrize("text", ["Pairs with 0<i<j and j>2.", "If a<b, n=3 and b>c.", "For i<sqrt(n) or i>n-2."])
def test_inequalities_are_no_markup(cli, text):
    cli("family add powers k^n --comment", text)
    assert field(cli("export entry powers:3").out, "C")[-1] == text


def test_entries_carry_the_familys_own_remarks(cli):
    link = 'A. Writer, <a href="https://example.org/paper">A title</a>.'
    cli("family add linked k^n+n --comment", "Here 0 < k < 9.", "--citation", link)
    cli("family add plain k^n+n --citation", "A. Writer, A book, 1990, p. 3.")
    linked, plain = cli("export entry linked:3").out, cli("export entry plain:3").out
    assert (link in field(linked, "H"), field(linked, "C")[-1]) == (True, "Here 0 < k < 9.")
    assert field(plain, "D") == ["A. Writer, A book, 1990, p. 3."]
    assert "Mathar" not in linked + plain


def test_a_family_without_a_first_term_is_told_of_the_offset(cli):
    necklaces = "a(n) = (1/n)*Sum_{d|n} phi(n/d)*m^d"
    assert "add it with --offset 1" in cli("family add early", necklaces).err
    added = cli("family add necklaces --offset 1", necklaces)
    assert "Warning" not in added.err
    assert "begins 2, 3, 4, 6, 8, 14" in added.out  # A000031
