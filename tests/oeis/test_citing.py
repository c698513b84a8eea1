"""Only certain links are cited, and every command that a message recommends works."""

import io
import re
import shutil
from math import comb
from pathlib import Path

import pytest

from support import field, seq_file, stripped, terms, write

SUM = "Sum_{i=0..n} binomial(n,i)*k^i"


def recommended(text):
    return re.findall(r"seqgrid (oeis assign \S+ A\d{6}|export bfile A\d{6})", text)


def test_a_neighbours_match_is_in_the_report_until_it_is_confirmed(built, cli):
    cli("oeis import", write("entry", seq_file("A400001", terms("a:4,6", 15))))
    draft = "oeis draft a:4,5 --author 'Test Author' --out out"
    cli(draft)
    assert "A400001" not in Path("out/a_4_5.seq").read_text()
    [command] = recommended(Path("out/a_4_5.report.txt").read_text())
    cli(command)
    cli(draft)
    assert "A400001 (k=4, q=6)" in field(Path("out/a_4_5.seq").read_text(), "Y")[0]


def test_a_finite_entry_is_never_a_match(built, cli):
    cli("oeis import", write("entry", seq_file("A400001", terms("a:4,5", 15)).replace("nonn", "nonn,fini")))
    assert cli("oeis matches a:4,5 --json").json == []
    assert "fini" in cli("oeis assign a:4,5 A400001", code=1).err


def test_nothing_is_recommended_for_a_multiple_of_a_linked_cell(built, cli):
    cli("oeis import", write("entry", seq_file("A400001", [2 * term for term in terms("a:2,3", 15)])))
    for text in (cli("export bfile A400001", code=1).err, cli("oeis audit A400001").out):
        assert (recommended(text), "linked to A361609" in text) == ([], True)


def powers(k):
    return [(k + 1) ** n for n in range(25)]


def catalogue(cli, entries):
    """Import both dumps, from the name and the terms of each A-number."""
    names = "".join(f"{anumber} {name}\n" for anumber, (name, _) in entries.items())
    dump = stripped({anumber: values for anumber, (_, values) in entries.items()})
    cli("oeis import", write("stripped", dump), write("names", names))


@pytest.fixture
def sums(cli):
    """Its cell k is (k+1)^n."""
    cli("family add sums 'Sum_{i=0..n} binomial(n,i)*k^i'")
    cli("build --family sums --k 30..33 --terms 30")


def cited(cli, label="sums:33"):
    return "".join(field(cli(f"export entry {label}").out, "Y"))


@pytest.mark.parametrize(
    ("name", "is_certain"),
    [
        ("a(n) = Sum_{k=0..n} binomial(n,k)*31^k.", True),
        ("Powers of 32: a(n) = 32^n.", True),
        ("Expansion of 1/(1 - 32*x).", True),
        ("a(n) = 32*a(n-1), with a(0) = 1.", True),
        ("Powers of 32.", False),
        ("a(n) = 32^n if that is a power of a prime, and the next one otherwise.", False),
        ("a(n) = 32^n. The terms from a(90) on are halved.", False),
        ("a(n) = 32^n for n <= 30.", False),
        ("Boards up to the largest that fits: a(n) = 32^n.", False),
        ("Number of boards, if the sieve never ends: a(n) = 32^n.", False),
        ("Conjecture: a(n) = 32^n.", False),
        ("a(n) = 32^n + binomial(n,40).", False),
        ("a(n) = 32^n + floor(n/5000).", False),
        ("a(n) = 32^(n+1).", False),
        ("Erroneous version of A400009: a(n) = 32^n.", False),
    ],
)
def test_only_a_name_that_is_proved_equal_is_cited_unasked(sums, cli, name, is_certain):
    catalogue(cli, {"A400001": (name, powers(31))})
    assert ("A400001 (k=31)" in cited(cli)) == is_certain
    [hit] = cli("search A400001 --json").json
    assert (hit["anumber"], hit["unconfirmed_anumber"]) == (("A400001", None) if is_certain else (None, "A400001"))
    assert "all is well" in cli("verify").out


def test_a_proved_link_is_exported_under_its_number_only_with_an_offset(sums, cli):
    catalogue(cli, {"A400001": ("a(n) = 32^n.", powers(31)[1:])})
    assert "no offset" in cli("export bfile A400001", code=1).err
    cli("oeis import", write("entry", seq_file("A400001", powers(31)[1:], 1, "a(n) = 32^n.")))
    assert cli("export bfile A400001 --to 2").out == "1 32\n2 1024\n"
    assert cli("export bfile sums:31 --to 1").out == "0 1\n1 32\n"


def test_a_proof_goes_with_the_name_that_it_rested_on(sums, cli):
    catalogue(cli, {"A400001": ("a(n) = 32^n.", powers(31))})
    cli("oeis import", write("names", "A400001 Something else.\n"))
    assert "A400001" not in cited(cli)


def test_confirming_asks_one_by_one_and_needs_no_offset(sums, cli, monkeypatch):
    catalogue(cli, {f"A4000{k}": (f"Powers of {k + 1}.", powers(k)) for k in (30, 31, 32)})
    monkeypatch.setattr("sys.stdin", io.StringIO(""))
    listed = cli("oeis confirm --family sums")
    assert ("Powers of 32." in listed.out, "Confirmed 0 of 3" in listed.err) == (True, True)
    monkeypatch.setattr("sys.stdin", io.StringIO("n\nall\n"))
    cli("oeis confirm --family sums")
    assert cited(cli) == f"{SUM}: A400031 (k=31), A400032 (k=32), this sequence (k=33)."
    assert "--offset N" in cli("export bfile A400031", code=1).err
    cli("oeis import", write("entry", seq_file("A400031", powers(31), 3)))
    assert cli("export bfile A400031 --to 4").out == "3 1\n4 32\n"
    cli("oeis assign sums:32 A400032 --offset 1")
    assert cli("export bfile A400032 --to 1").out == "1 1\n"
    assert "all is well" in cli("verify").out


def test_confirming_all_passes_over_whatever_is_in_doubt(sums, cli):
    entries = {
        "A400001": ("One count.", powers(31)),
        "A400002": ("Another count.", powers(31)),
        "A400003": ("Duplicate of A400009.", powers(32)),
        "A400004": ("a(n) = 33^n + binomial(n,40).", powers(32)),
        "A400005": ("Twice a power.", [2 * term for term in powers(32)]),
    }
    catalogue(cli, entries)
    result = cli("oeis confirm --family sums --yes")
    assert (re.findall(r"A\d{6}", result.out), cited(cli)) == (["A400001", "A400002"], "")
    cli("oeis confirm A400002 --yes")
    assert cited(cli) == f"{SUM}: A400002 (k=31), this sequence (k=33)."


def test_cells_that_part_after_the_listed_terms_are_not_confirmed_with_all(cli):
    cli("family add cut 'Sum_{i=0..k} binomial(n,i)*30^i'")
    cli("build --family cut --k 40,41 --terms 30")
    catalogue(cli, {"A400001": ("A count.", [sum(comb(n, i) * 30**i for i in range(41)) for n in range(25)])})
    assert "Confirmed 0 of 2" in cli("oeis confirm --yes").err


def test_the_look_alike_of_another_cells_entry_is_not_offered(cli):
    cli("family add twos 'a(n) = 2^n'")
    cli("build --family twos")
    values = [2**n for n in range(35)]
    catalogue(cli, {"A000079": ("Powers of 2.", values), "A400001": ("A count.", values)})
    assert "Confirmed 0 of 0" in cli("oeis confirm --yes").err


def test_a_short_entry_with_a_title_may_be_finite(sums, cli):
    catalogue(cli, {"A400001": ("Boards that fit: a(n) = 32^n.", powers(31)[:9])})
    assert (len(cli("oeis matches --json").json), cited(cli)) == (1, "")


def test_a_confirmation_merges_with_the_same_assignment(sums, cli):
    catalogue(cli, {"A400001": ("A count.", powers(31))})
    for copy in ("assigned.db", "plain.db"):
        shutil.copy("seqgrid.db", copy)
    cli("oeis assign sums:31 A400001 --offset 1 --db assigned.db")
    cli("oeis confirm --yes")
    for copy in ("assigned.db", "plain.db"):
        cli(f"merge seqgrid.db --db {copy}")
        assert "A400001 (k=31)" in cli(f"export entry sums:33 --db {copy}").out


def test_citing_changes_no_b_file_and_no_assigned_array(cli):
    cli("family add sums 'Sum_{i=0..n} binomial(n,i)*k^i'")
    cli("build --family sums --k 0..3 --terms 30")
    cli("oeis assign sums A400009")
    commands = [f"export bfile {label} --to 30" for label in ("sums", "A400009", "sums:2", "sums:3")]
    before = [cli(command).out for command in commands]
    catalogue(cli, {"A400002": ("a(n) = 3^n.", powers(2)[1:]), "A400003": ("A count.", [0, *powers(3)])})
    cli("oeis confirm --yes")
    assert [cli(command).out for command in commands] == before
    assert "A400002 (row 2, a variant), A400003 (row 3, after initial zeros)" in cited(cli, "sums")


@pytest.mark.parametrize(
    ("definition", "opening"),
    [
        ("a(n) = Sum_{k=0..n} binomial(n,k)^m", "Sum_{k=0..n} binomial(n,k)^m"),
        ("G.f.: 1/(1 - m*x - x^2)", "G.f. 1/(1 - m*x - x^2)"),
        ("a(n) = m*a(n-1) + 1, a(0) = 1", "a(n) = m*a(n-1) + 1 for n >= 1, with a(0) = 1"),
        ("T(n,k) = binomial(n,k)^m", "Triangle read by rows: T(n,k) = binomial(n,k)^m, n >= 0, 0 <= k <= n"),
    ],
)
def test_cells_of_a_users_family_are_cited_after_its_formula(cli, definition, opening):
    cli("family add f", definition)
    for m in (4, 2):
        cli(f"oeis assign f:{m} A40000{m}")
    entry = cli("export entry f:3 --programs none").out
    assert field(entry, "Y") == [f"{opening}: A400002 (m=2), this sequence (m=3), A400004 (m=4)."]
    cli("oeis check", write("entry.seq", entry))


def test_cells_are_cited_without_letters_if_the_formula_is_long(cli):
    cli("family add f", " + ".join(f"m*binomial(n,{i})" for i in range(2, 16)))
    cli("oeis assign f:2 A400002")
    assert cited(cli, "f:3") == "Cf. A400002."
