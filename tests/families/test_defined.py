"""Labels, terms and twins of families that have nothing but their definition."""

from fractions import Fraction
from math import comb, factorial

import pytest

import seqgrid.pipeline as seqgrid
from seqgrid.pipeline import limits, proof
from seqgrid.pipeline.families.family import defined_sequence
from support import APERY, LUCAS, apery, bfile_text, data, field, gp, joined, lucas, sql, texts


@pytest.fixture(autouse=True)
def nothing_remembered():
    defined_sequence.cache_clear()


def test_two_roots_and_offset_one_get_through_every_use(cli):
    cli("family add luc", LUCAS)
    cli("build --family luc --k 1..2 --q 2..3 --terms 30")
    shown = cli("show luc:1,3 --json").json
    assert (shown["offset"], shown["terms"], shown["signature"]) == (1, texts(lucas(1, 3, 30)), ["1", "3"])
    assert [(hit["label"], hit["index"]) for hit in cli("search --json", joined(lucas(1, 3, 9)[3:])).json] == [
        ("luc:1,3", 4)
    ]
    assert cli("export bfile luc:1,3 --to 30").out == bfile_text(lucas(1, 3, 30), 1)
    assert sql("SELECT n, value FROM term_view WHERE label = 'luc:1,3' AND n <= 2") == [(1, "1"), (2, "3")]
    entry = cli("export entry luc:1,3").out
    assert (data(entry)[:20], field(entry, "O")) == (lucas(1, 3, 20), ["1,2"])
    assert "G.f.: x*(1 + 2*x)/(1 - x - 3*x^2)." in field(entry, "F")
    assert field(entry, "H")[-1].endswith("signature (1,3).")
    assert "Mathar" not in entry
    assert "hypergeom" not in cli("show luc:1,3").out


@pytest.mark.parametrize(
    ("typed", "label"),
    [
        ("my_sum:-2, 1.5", "my_sum:-2,3/2"),
        ("MY_SUM(1/2,3)", "my_sum:1/2,3"),
        ("my_sum_{2,3}", "my_sum:2,3"),
        ("my_sum:2,k+2", "my_sum:2,4"),
        ("one:3", "one:3"),
        ("none", "none"),
    ],
)
def test_labels(cli, typed, label):
    for name, definition in (("my_sum", "k*n + q"), ("one", "q^n"), ("none", "n!")):
        cli("family add", name, definition)
    assert cli("show --json", typed).json["label"] == label
    assert "written like one:2" in cli("show one:2,3", code=2).err


def test_a_definition_goes_wherever_a_label_does(cli):
    franel = "a(n) = Sum_{k=0..n} C(n,k)^3"
    assert cli("term", franel, 4).out == "346\n"
    assert cli("export bfile n! --offset 2 --to 4").out == "2 2\n3 6\n4 24\n"
    assert cli("export bfile --to 3", "1/n, offset 1:den").out == "1 1\n2 2\n3 3\n"
    assert cli("show --json --terms 4", "Expansion of e.g.f. exp(x^2).").json["terms"] == ["1", "0", "2", "0"]
    assert "family add" in cli("show n^k", code=2).err
    assert "has its own" in cli("show a:2,3 --offset 1", code=2).err
    s = seqgrid.sequence(franel, offset=0)
    assert (s[4], s.recurrence.status, s.recurrence.start, s.signature) == (346, "proved", 2, None)
    assert s.recurrence.coefficients == [[0, 0, 1], [-2, 7, -7], [-8, 16, -8]]


def test_taking_terms_starts_no_search(monkeypatch):
    monkeypatch.setattr(proof, "find_recurrence", None, raising=False)
    assert seqgrid.sequence("Sum_{i=0..n} C(n,i)^2*C(n+i,i)^2")[:6] == apery(2, 2, 6)


def test_a_pattern_that_was_only_observed_is_not_extended(cli):
    cli("family add partial", "Sum_{i=0..k} binomial(n,i)")
    expected = [sum(comb(n, i) for i in range(201)) for n in range(260)]
    assert expected[200:202] == [2**200, 2**201 - 1]
    assert cli("export bfile partial:200 --to 259").out == bfile_text(expected)
    shown = cli("show partial:200 --json --seconds 3").json
    assert shown["signature"] != ["2"]
    assert shown["verdict"] == "not-checked"  # and no duplicate of the powers of 2


def test_a_guess_never_makes_a_term(cli, monkeypatch):
    guessed = proof.guess([2**n for n in range(30)])
    monkeypatch.setattr(proof, "find_recurrence", lambda *arguments, **options: guessed, raising=False)
    definition = "Sum_{i=0..600} binomial(n,i)"
    assert cli("term", definition, 601).out == f"{2**601 - 1}\n"
    entry = cli("export entry", "Sum_{i=0..40} binomial(n,i)").out
    [line] = field(entry, "F")
    assert line.startswith("Conjecture: a(n) = 2*a(n-1)")
    assert f"confirmed by {guessed.spare_terms} terms" in line
    assert ("signature" in entry, "easy" in entry) == (False, False)


def test_a_long_bfile_comes_from_the_proof_and_is_the_definitions(cli):
    cli("family add apery", APERY)
    lines = cli("export bfile apery:2,2").out.splitlines()
    last = len(lines) - 1
    script = "f(n) = sum(i=0,n,(binomial(n,i)*binomial(n+i,i))^2);\n"
    assert lines[-1] == gp(f'{script} print({last}, " ", f({last}))')
    assert len(lines[-1]) < 1000 <= len(gp(f'{script} print({last + 1}, " ", f({last + 1}))'))


def test_far_terms(cli):
    cli("family add apery", APERY)
    exact = int(gp("print(sum(i=0,3000,(binomial(3000,i)*binomial(3000+i,i))^2) % 10^40)"))
    assert int(cli("term apery:2,2 3000").out[-41:]) == exact
    for modulus in (10**9 + 7, 3001, 1024):  # the last divides leading coefficients
        assert (
            cli("term apery:2,2 3000 --mod", modulus).out
            == gp(f"print(sum(i=0,3000,(binomial(3000,i)*binomial(3000+i,i))^2) % {modulus})") + "\n"
        )
    fibonacci = "a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1"
    assert cli("term --mod 1000", fibonacci, "10^30").out.strip() == gp("print(lift((Mod([1,1;1,0],1000)^10^30)[1,2]))")
    assert "limit" in cli("term", fibonacci, "10^30", code=2).err
    assert "limit" in cli("term apery:2,2 10^30 --mod 7", code=2).err


def test_the_definition_supplies_the_terms_that_a_recurrence_cannot(cli):
    """Its recurrence has the leading coefficient n-701."""
    definition = "a(n) = (n-700)*Sum_{i=0..n} binomial(n,i)^2"
    lines = cli("export bfile --to 900", definition).out
    assert lines == bfile_text((n - 700) * comb(2 * n, n) for n in range(901))
    assert cli("term", definition, 4000).out.strip() == gp("print(3300*binomial(8000,4000))")


def test_a_bfile_says_when_its_budget_cut_it(cli, monkeypatch):
    from seqgrid.pipeline.oeis.entries import bfiles

    monkeypatch.setattr(bfiles.DefaultBFile.__init__, "__defaults__", (limits.BFILE_STEPS // 1000,))
    definition = "Sum_{i=1..n} gcd(i,n)"
    cut = cli("export bfile", definition)
    assert "time budget" in cut.err
    assert 20 < len(cut.out.splitlines()) < 1000
    assert cli("export bfile", definition).out == cut.out


def test_a_bfile_stops_before_a_term_that_it_cannot_hold(cli):
    late = cli("export bfile", "floor(500/(200-n))")
    assert (late.out.splitlines()[-1], "no value at n = 200" in late.err) == ("199 500", True)
    fraction = "1 + floor(n/300)/2"
    assert "Term 300" in cli("export bfile", fraction).err
    assert "Term 300" in cli("export bfile --to 400", fraction, code=1).err
    assert "cannot be an entry" in cli("oeis draft --force --author A --out out", fraction, code=1).err


def test_equal_and_trivial_cells_are_reported(cli):
    cli("family add sums", "Sum_{i=0..n} binomial(n,i)^k*q^i")
    cli("family add central", "G.f.: 1/sqrt(1 - k*x)")
    cli("build --family sums --k 1..2 --q -1..1 --terms 20")
    cli("build --family central --k 0,4 --terms 20")
    verdicts = {row["label"]: row["verdict"] for row in cli("list --json").json}
    assert [label for label, verdict in verdicts.items() if verdict == "trivial"] == [
        *("central:0", "sums:1,-1", "sums:1,0", "sums:2,0")
    ]
    assert [label for label, verdict in verdicts.items() if verdict == "duplicate"] == ["central:4", "sums:1,1"]
    assert cli("show central:4 --json").json["verdict_text"] == "a duplicate of sums:2,1"
    assert {"label": "central:4", "kind": "equal"}.items() <= cli("show sums:2,1 --json").json["related"][0].items()
    assert "duplicate of a:0,1" in cli("oeis draft sums:1,1 --author A --out out", code=1).err


def test_what_only_begins_as_zero_or_as_a_twin_is_neither(cli):
    cli("family add late", "binomial(n,k) + q*2^n")
    cli("build --family late --k 150,160 --q 0,3")
    assert {row["verdict"] for row in cli("list --json").json} == {"not-checked"}


@pytest.mark.parametrize(
    ("definition", "label", "element", "first_row"),
    [
        ("k^n + n", "f", lambda row, n: row**n + n, 0),
        ("G.f.: 1/(1 - k*x)^q", "f:k,2", lambda row, n: (n + 1) * row**n, 0),
        (
            "E.g.f.: exp(q*x)/(1 - k*x)",
            "f:1,q",
            lambda row, n: sum(factorial(n) // factorial(i) * row**i for i in range(n + 1)),
            0,
        ),
        ("binomial(k*n, n)*q/k", "f:k,k", lambda row, n: comb(row * n, n), 1),
        (
            "a(n) = k*a(n-1) + q, a(0) = 1",
            "f:k,k+2",
            lambda row, n: row**n + (row + 2) * sum(row**i for i in range(n)),
            0,
        ),
    ],
)
def test_arrays(cli, definition, label, element, first_row):
    cli("family add f", definition)
    flat = [element(first_row + e, d - e) for d in range(8) for e in range(d + 1)]
    assert cli("export bfile --to", first_row + 35, label).out == bfile_text(flat, first_row)
    entry = cli("export entry", label).out
    assert (data(entry)[:28], "tabl" in field(entry, "K")[0]) == (flat[:28], True)
    assert f"n >= {first_row}, k >= 0" in field(entry, "N")[0]


def test_an_array_of_fractions_is_refused(cli):
    cli("family add f", "(n+k)/2")
    assert "holds fractions" in cli("export entry f", code=2).err


def test_fractions_in_python(cli):
    cli("family add f", "k^n + q")
    assert seqgrid.sequence("f", "-1/2", Fraction(1))[:3] == [2, Fraction(1, 2), Fraction(5, 4)]


def test_terms_that_explode_are_not_computed_for_a_verdict(cli):
    entry = cli("export entry --seconds 1", "2^2^n").out
    assert (data(entry)[:4], "n = 0..11</a>" in entry) == ([2, 4, 16, 256], True)


def test_the_rows_of_an_array_start_no_search(cli, monkeypatch):
    monkeypatch.setattr(proof, "find_recurrence", None, raising=False)
    cli("family add f", "Sum_{i=0..n} binomial(n,i)^q")
    assert cli("export bfile f --to 2000").out.startswith(bfile_text([1, 2, 1, 3, 2, 1, 4, 4, 2, 1]))


def test_long_denominators_count_against_the_budget_of_the_numerators(cli):
    assert "takes a while" in cli("export entry --seconds 1", "1/(n+1)!:num").err
