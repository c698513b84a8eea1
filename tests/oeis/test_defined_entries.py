"""Entries, matches and drafts of families that users define."""

import re
from math import comb, factorial
from pathlib import Path

import oeis_validator
import pytest

from seqgrid.pipeline.families.array import Array
from seqgrid.pipeline.families.family import Family
from seqgrid.pipeline.families.labels import parse_label
from seqgrid.pipeline.formula import terms as evaluation
from support import APERY, LUCAS, apery, bfile_text, data, field, gp, lucas, seq_file, sql, stripped, write

KINDS = {
    "sum": (
        APERY,
        "2,1",
        "a(n) = Sum_{i=0..n} binomial(n,i)^2*binomial(n+i,i).",
        "sum(i=0,n,binomial(n,i)^2*binomial(n+i,i))",
    ),
    "gf": (
        "G.f.: 1/sqrt(1 - 2*k*x + q*x^2)",
        "1,-3",
        "Expansion of 1/sqrt(1 - 2*x - 3*x^2).",
        "polcoef((1+x+x^2)^n,n)",
    ),
    "egf": (
        "E.g.f.: exp(k*x + q*x^2/2)",
        "1,1",
        "Expansion of e.g.f. exp(x + x^2/2).",
        "sum(i=0,n\\2,n!/(2^i*i!*(n-2*i)!))",
    ),
    "equation": (
        "G.f. A(x) satisfies A(x) = 1 + q*x*A(x)^k",
        "3,1",
        "G.f. A(x) satisfies A(x) = 1 + x*A(x)^3.",
        "binomial(3*n,n)/(2*n+1)",
    ),
    "recurrence": (
        "a(n) = k*n*a(n-1) + q^n, a(0) = 1",
        "1,-1",
        "a(n) = n*a(n-1) + (-1)^n for n >= 1, with a(0) = 1.",
        "sum(i=0,n,(-1)^i*n!/i!)",
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_draft_of_each_kind(cli, kind):
    definition, place, name, in_pari = KINDS[kind]
    cli("family add f", definition)
    files = cli("oeis draft --author 'Test Author' --out out", f"f:{place}").out.split()
    entry, _, bfile, report = (Path(file).read_text(encoding="utf-8") for file in files)
    assert (field(entry, "N"), field(entry, "K")) == ([name], ["nonn,easy"])
    assert str(data(entry)[:15]) == gp(f"print([{in_pari} | n<-[0..14]])")
    last, term = bfile.splitlines()[-1].split()
    assert (term, f"n = 0..{last}</a>" in entry) == (gp(f"n = {last}; print({in_pari})"), True)
    assert any(re.fullmatch(r"D-finite with recurrence: .* for n >= \d+\.", line) for line in field(entry, "F"))
    assert not re.search(r"\^1\b|\b1\*|\+ -|Mathar|signature", entry)
    assert "Proved of f:" in report
    assert all(f"{name} program was run" in report.partition("Not checked")[0] for name in ("Python", "PARI"))
    assert [
        issue.code for issue in oeis_validator.validate(oeis_validator.parse_entry(entry)) if issue.level != "INFO"
    ] == []


def test_a_long_numerator_delays_the_recurrence(cli):
    entry = cli("export entry", "G.f.: (1 + x^7)/(1 - x - x^2)").out
    assert field(entry, "F")[0] == "a(n) = a(n-1) + a(n-2) for n >= 8."
    assert field(entry, "H")[-1].endswith("signature (1,1).")
    assert field(entry, "t")[0].startswith("Join[{1, 1, 2, 3, 5, 8}, LinearRecurrence[{1, 1}, {13, 22}, ")


def test_keywords_and_the_offset_look_past_data(cli):
    assert field(cli("export entry", "300 - n").out, "K") == ["sign,easy"]
    assert field(cli("export entry", "floor(n/100)").out, "O") == ["0,201"]
    assert field(cli("export entry", "Sum_{d|n} d^2, offset 1").out, "K") == ["nonn"]


def test_matches_respect_offsets_and_leading_zeros(cli):
    cli("family add late --offset 1", "binomial(n,k)*n!")
    values = [comb(n, 30) * factorial(n) for n in range(1, 50)]
    write("exact.seq", seq_file("A400001", values[:36], offset=1))
    write(
        "stripped", stripped({"A400002": values[29:37], "A400003": [(-1) ** n * v for n, v in enumerate(values[:36])]})
    )
    cli("build --family late --k 30 --terms 50")
    cli("oeis import exact.seq stripped")
    assert {match["anumber"]: match["relation"] for match in cli("oeis matches --json").json} == {
        "A400001": "the same terms; offset 1",
        "A400002": "the same terms, without the first 29 terms; offset unknown",
        "A400003": "the same terms, times (-1)^(n-1); offset unknown",
    }
    cli("oeis assign late:30 A400001")
    assert cli("list --json").json[0]["verdict"] == "known"
    assert sql("SELECT anumber FROM sequence_view") == [("A400001",)]
    cli("verify")


def test_a_sparse_sequence_is_matched(cli):
    values = [0 if n % 9 else 7 ** (n // 9) for n in range(100)]
    cli("oeis import", write("stripped", stripped({"A400001": values})))
    assert [match["anumber"] for match in cli("oeis matches --json", "G.f.: 1/(1 - 7*x^9)").json] == ["A400001"]


def test_a_variant_comes_out_as_the_oeis_has_it(cli):
    cli("family add apery", APERY)
    values = [7, *(3 * (-1) ** n * term for n, term in enumerate(apery(2, 1, 40)) if n)]
    cli("oeis import", write("entry.seq", seq_file("A400001", values[:16], offset=2)))
    cli("oeis assign apery:2,1 A400001")
    assert cli("export bfile A400001 --to 41").out == bfile_text(values, 2)
    assert cli("term A400001 41 --mod 1000").out == f"{values[-1] % 1000}\n"
    found, a = cli("show A400001 --json").json["recurrence"], dict(enumerate(values, 2))
    polynomials = [[int(c) for c in row] for row in found["coefficients"]]
    for n in range(found["start"], 42):
        assert sum(c * n**i * a[n - j] for j, row in enumerate(polynomials) for i, c in enumerate(row)) == 0
    write("ours.seq", cli("export entry A400001").out)
    assert "0 errors" in cli("oeis check ours.seq --run-programs").err


def test_a_recurrence_moves_to_the_offset_that_its_entry_was_given(cli):
    cli("family add f", "a(n) = (n+k)*a(n-1) + a(n-2), a(0) = 0, a(1) = 1")
    cli("oeis assign f:1 A400001 --offset 2")
    entry = cli("export entry A400001").out
    assert field(entry, "N") == ["a(n) = (n-1)*a(n-1) + a(n-2) for n >= 4, with a(2) = 0, a(3) = 1."]
    assert (data(entry)[:5], field(entry, "O")) == ([0, 1, 3, 13, 68], ["2,3"])


def test_an_array_of_linear_recurrences_has_a_formula_and_a_program(cli):
    cli("family add luc", LUCAS)
    entry = cli("export entry luc:k,2 --programs pari").out
    assert field(entry, "F") == ["A(n,k) = [x^k] (x + (3-n)*x^2)/(1 - n*x - 2*x^2)."]
    flat = [lucas(e, 2, d - e + 1)[-1] for d in range(9) for e in range(d + 1)]
    assert gp("\n".join(field(entry, "o")[1:])).startswith(str(flat)[:-1])


def test_a_name_says_g_f_where_an_e_g_f_could_be_meant(cli):
    entry = cli("export entry", "G.f.: exp(Sum_{i=1..2} -log(1 - i*x))").out
    [name] = field(entry, "N")
    assert name.startswith("Expansion of g.f. exp(")
    assert cli("term", name, 5).out == f"{2**6 - 1}\n"


def test_the_offset_of_a_definition_means_the_same_to_assign_as_to_draft(cli):
    cli("oeis assign n^5+8 A400001 --offset 1")
    assert cli("export bfile A400001 --to 3").out == "1 9\n2 40\n3 251\n"
    cli("oeis assign A400001 --undo")
    cli("oeis assign 1/n^2:den A400002 --offset 1")
    assert cli("term A400002 3").out == "9\n"
    cli("oeis assign 'n^5+8, offset 0' A400003 --offset 1")
    assert cli("export bfile A400003 --to 3").out == "1 8\n2 9\n3 40\n"


def test_a_definition_without_a_value_gets_no_number(cli):
    assert "no value at n = 0" in cli("oeis assign 1/n A400001", code=1).err
    assert "no value at n = 0" in cli("export bfile 1/n:den", code=1).err
    assert not Path("seqgrid.db").exists()


@pytest.mark.parametrize(
    ("definition", "offset", "name"),
    [
        ("G.f.: 1/(1-x-x^2)", 5, "a(n) = [x^n] 1/(1 - x - x^2)."),
        ("G.f.: x^5/(1-x-x^2)", 5, "Expansion of x^5/(1 - x - x^2)."),
        ("G.f.: 1/(x^2*(1-x-x^2))", 0, "a(n) = [x^n] 1/(x^2*(1 - x - x^2))."),
        ("G.f.: 1/(x^2*(1-x-x^2))", -2, "Expansion of 1/(x^2*(1 - x - x^2))."),
        ("E.g.f.: exp(x + x^2)", 1, "a(n) = n!*[x^n] exp(x + x^2)."),
        ("E.g.f.: -log(1-x)", 1, "Expansion of e.g.f. -log(1 - x)."),
        ("G.f. A(x) satisfies A(x) = 1 + x*A(x)^2", 1, "a(n) = [x^n] A(x), where A(x) = 1 + x*A(x)^2."),
        ("G.f. A(x) satisfies A(x) = x + A(x)^2", 1, "G.f. A(x) satisfies A(x) = x + A(x)^2."),
    ],
)
def test_a_series_with_terms_before_the_offset_is_not_called_the_g_f(cli, definition, offset, name):
    assert field(cli("export entry --programs none --offset", offset, definition).out, "N") == [name]


def test_an_entry_with_a_cut_series_gets_its_own_g_f(cli):
    cli("family add f --offset 5", "G.f.: 1/(1 - k*x - x^2)")
    entry = Path(cli("oeis draft f:1 --author 'Test Author' --out out").out.split()[0]).read_text(encoding="utf-8")
    assert field(entry, "F")[0] == "G.f.: x^5*(8 + 5*x)/(1 - x - x^2)."
    assert field(entry, "C") == []


def test_an_array_does_not_wait_for_the_terms_of_an_unrelated_entry(cli):
    cli("oeis assign 3^(3^(3^n)) A400001")
    cli("family add powers", "n^k + 2")
    assert data(cli("export entry powers --programs none").out)[:6] == [3, 3, 2, 3, 3, 2]


def test_an_array_starts_past_a_pole_in_row_1(cli):
    cli("family add repunits --offset 1", "(k^n - 1)/(k - 1)")
    entry = cli("export entry repunits --programs pari").out
    assert (data(entry)[:6], field(entry, "O")) == ([1, 3, 1, 7, 4, 1], ["2,2"])
    assert field(entry, "N")[0].endswith("n >= 2, k >= 1.")
    assert gp("\n".join(field(entry, "o")[1:])).startswith(str(data(entry))[:-1])


def test_an_array_or_a_half_that_starts_late_is_not_trivial():
    assert Array(Family("late", "k*floor(n/12)")).triviality is None
    assert parse_label("(1 + 2*floor(n/50))/2^n:num").triviality is None
    assert Array(Family("parity", "mod(n + k, 2)")).triviality.startswith("apparently trivial")


def test_the_example_of_an_array_that_grows_fast_shows_a_smaller_corner(cli):
    cli("family add towers", "k^(k^n)")
    example = field(cli("export entry towers --programs none").out, "e")
    assert example[-2:] == [f"  3, 27, 19683, {3**27}, ...", "  ..."]


def test_terms_that_will_pass_the_limit_are_not_written_out_first(cli, monkeypatch):
    digits, written = [], evaluation.decimal_terms

    def watched(*arguments):
        for term in written(*arguments):
            digits.append(len(term))
            yield term

    monkeypatch.setattr(evaluation, "decimal_terms", watched)
    cli("family add squares", "k^(2^n)")
    assert "past the limit" in cli("build --family squares --k 3 --jobs 1", code=1).err
    assert 0 < max(digits) < 300_000


def test_a_negative_offset_keeps_the_link_to_the_index_of_recurrences(cli):
    assert field(cli("export entry n^2+2^(n+2) --offset -2").out, "H")[-1].endswith("signature (5,-9,7,-2).")


def test_an_entry_with_a_negative_offset_can_be_confirmed(cli):
    cli("family add f", "k^n + n")
    values = [3**n + n for n in range(25)]
    cli("oeis import", write("entry.seq", seq_file("A400001", values, offset=-1)))
    cli("oeis assign f:3 A400001")
    assert cli("export bfile A400001 --to 23").out == bfile_text(values, -1)
    formulas = field(cli("export entry A400001").out, "F")
    assert formulas == ["a(n) = 5*a(n-1) - 7*a(n-2) + 3*a(n-3) for n >= 2.", "Empirical: a(n) ~ 3*3^n."]


@pytest.mark.parametrize(
    ("definition", "recurrences"),
    [
        ("a(n) = a(n-2) + a(n-1), a(0) = 3, a(1) = 1", 0),
        ("a(n) = (4*n - 2)*a(n-1)/(n + 1), a(0) = 1", 0),
        ("a(n) = a(n-2)/2 - a(n-1), a(0) = 0, a(1) = 1", 0),
        ("a(n) = a(n-1) + a(n-2) + 1, a(0) = 0, a(1) = 1", 1),
        ("a(n) = 5*a(n-1) - 6*a(n-2), a(0) = 1, a(1) = 2", 1),
    ],
)
def test_the_recurrence_of_the_name_is_not_repeated_in_other_words(cli, definition, recurrences):
    formulas = field(cli("export entry --programs none", definition).out, "F")
    assert sum("(n-1)" in line for line in formulas) == recurrences


def test_formulas_that_tell_an_editor_nothing_are_left_out(cli):
    late = field(cli("export entry n^2 --offset 150 --programs none").out, "F")
    assert [line[:6] for line in late] == ["G.f.: ", "a(n) ="]
    early = field(cli("export entry n^2 --programs none").out, "F")
    assert [line[:6] for line in early] == ["G.f.: ", "E.g.f.", "a(n) ="]


@pytest.mark.parametrize(("k", "remark"), [(-3, "unsigned"), (3, "up to sign")])
def test_only_an_entry_without_signs_is_cited_as_unsigned(cli, k, remark):
    cli("family add f", "k^n*(n^2 + 7)")
    cli("oeis import", write("entry.seq", seq_file("A400001", [(-k) ** n * (n * n + 7) for n in range(20)])))
    cli(f"oeis assign f:{k} A400001")
    line = f"k^n*(n^2 + 7): A400001 (k={k}, {remark}), this sequence (k={k + 1})."
    assert field(cli(f"export entry f:{k + 1}").out, "Y") == [line]
    cli(f"oeis assign f:{k + 1} A400002")
    assert f"this sequence (k={k}, {remark})" in cli("export entry A400001").out


def test_a_sequence_that_has_its_number_is_not_drafted_again_under_another_label(cli):
    cli("family add old", "n^5 + k")
    cli("family add new", "k + n*n^4")
    cli("build --family old,new --k 8")
    cli("oeis assign n^5+7 A400001")
    cli("oeis assign new:8 A400002")
    draft = "oeis draft --author 'Test Author' --out out"
    assert "a duplicate of a(n) = n^5 + 7" in cli(draft, "old:7", code=1).err
    assert "a duplicate of new:8" in cli(draft, "old:8", code=1).err


def test_the_initial_values_of_a_name_are_terms_of_the_entry(cli):
    entry = cli("export entry --offset 4 --programs pari", "a(n) = a(n-1) + n*a(n-2), a(0) = 1, a(1) = 3").out
    assert field(entry, "N") == ["a(n) = a(n-1) + n*a(n-2) for n >= 6, with a(4) = 34, a(5) = 104."]
    assert gp(field(entry, "o")[0].removeprefix("(PARI)") + "\n[a(n) | n<-[4..7]]") == "[34, 104, 308, 1036]"


def test_a_remainder_is_written_as_the_oeis_writes_it(cli):
    name = "a(n) = (n^2 mod 7)*2^n + ((n+1) mod 3)."
    assert field(cli("export entry --programs none --seconds 0", "mod(n^2,7)*2^n + mod(n+1,3)").out, "N") == [name]
    assert cli("term", name, 4).out == "34\n"


def test_matches_and_undo_take_a_definitions_offset(cli):
    cli("oeis import", write("entry.seq", seq_file("A400001", [n**5 + 7 for n in range(1, 20)], offset=1)))
    assert cli("oeis matches n^5+7 --offset 1 --json").json[0]["relation"] == "the same terms; offset 1"
    cli("oeis assign n^5+7 A400001 --offset 1")
    cli("oeis assign n^5+7 --offset 1 --undo")


@pytest.mark.parametrize("factor", ["1/x", "(1/x)"])
def test_a_name_brackets_the_factor_before_a_reversion(cli, factor):
    entry = cli("export entry --programs none", f"G.f.: {factor}*Series_Reversion(x - x^2)").out
    assert field(entry, "N") == ["Expansion of (1/x)*Series_Reversion(x - x^2)."]
    cli("oeis check", write("entry.seq", entry))
