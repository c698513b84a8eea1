"""`family also`: a second formula is a fact, a conjecture or left out, cell by cell."""

import re

import pytest

from seqgrid.pipeline import SeqgridError, add_formula, remove_formula
from support import field, seq_file, sql, write

SUM = "a(n) = Sum_{i=0..n} binomial(n,i)*k^i"


@pytest.fixture
def powers(cli):
    cli("family add powers 'G.f.: 1/(1 - (k+1)*x)'")
    cli("build --family powers --k 10..11 --terms 20")


def formula_lines(cli, label):
    return field(cli(f"export entry {label}").out, "F")


def test_a_proved_formula_is_a_fact_in_the_entry_and_the_card(powers, cli):
    assert "proved in 2 stored cells" in cli("family also powers", "sum(i=0,n,C(n,i)*k^i)").err
    line = "a(n) = Sum_{i=0..n} binomial(n,i)*12^i"
    assert f"{line}." in formula_lines(cli, "powers:12")
    assert cli("show powers:12 --json").json["formulas"]["Formula 2"] == line
    cli("oeis draft powers:12 --force --author 'Test Author' --out out --programs none")


def test_a_formula_without_a_proof_is_a_conjecture(powers, cli):
    cli("family also powers", "a(n) = (k+1)^n*gcd(n,n+1)")
    assert "Conjecture: a(n) = 11^n*gcd(n,n+1)." in formula_lines(cli, "powers:10")
    assert re.search(r"Conjecture 2 +a\(n\) = 11", cli("show powers:10").out)


@pytest.mark.parametrize(
    ("formula", "code", "cause"),
    [
        ("a(n) = (k+1)^n + k - 10", 1, "powers:11 it fails at n = 0"),
        ("a(n) = Sum_{i=0..150} binomial(n,i)*k^i", 1, "fails at n = 151"),
        ("a(n) = n*(k+1)^n/n", 1, "no value at n = 0"),
        ("a(n) = 11^n", 2, "parameters of powers: k"),
        ("a(n) = (q+1)^n", 2, "This one has q"),
    ],
)
def test_a_wrong_formula_is_refused(powers, cli, formula, code, cause):
    assert cause in cli("family also powers", formula, code=code).err
    assert cli("family show powers --json").json["second_formulas"] == []


def test_a_cell_that_refutes_it_later_leaves_it_out_with_a_warning(powers, cli):
    cli("family also powers", "a(n) = (k+1)^n + (k-10)*(k-11)*binomial(n,3)")
    for command in ("show", "export entry", "oeis draft --force --author Name --out out --programs none"):
        result = cli(f"{command} powers:12")
        assert ("binomial(n,3)" in result.out, "powers:12, where it fails at n = 3" in result.err) == (False, True)


def test_a_range_is_kept_and_follows_the_indexing_of_an_entry(powers, cli):
    cli("family also powers", "a(n) = (k+1)*Sum_{i=1..n} binomial(n-1,i-1)*k^(i-1) for n > 0")
    assert re.fullmatch(r"a\(n\) = 11\*.* for n >= 1\.", formula_lines(cli, "powers:10")[-1])
    cli("oeis import", write("entry", seq_file("A400001", [0, *(11**n for n in range(20))], 2)))
    cli("oeis assign powers:10 A400001")
    assert re.search(r"binomial\(n-4, i-1\).* for n >= 4\.", "\n".join(formula_lines(cli, "A400001")))
    cli("oeis check", write("out.seq", cli("export entry A400001").out))


def test_a_series_and_a_recurrence_are_proved_too(cli):
    cli("family add powers 'a(n) = (k+1)^n'")
    cli("family also powers 'G.f. A(x) satisfies A(x) = 1 + (k+1)*x*A(x)'")
    cli("family also powers 'a(n) = k*a(n-1) + (k+1)*a(n-2), a(0) = 1, a(1) = k+1'")
    assert {"Formula 2", "Formula 3"} <= cli("show powers:4 --json").json["formulas"].keys()


def test_no_recurrence_is_sought_for_a_sum_over_divisors(cli, monkeypatch):
    cli("family add powers 'a(n) = Sum_{d|n} d^m' --offset 1")
    cli("build --family powers --with m=1..2 --terms 20")
    monkeypatch.setattr("seqgrid.pipeline.proof.find_recurrence", lambda *_: pytest.fail("a search was begun"))
    assert "In 2 the terms agree" in cli("family also powers 'a(n) = Sum_{d|n} (n/d)^m'").err
    assert "fails at n = 60" in cli("family also powers 'a(n) = sigma_m(n) + floor(n/60)'", code=1).err


def test_a_table_takes_a_formula_of_its_own_shape(cli):
    cli("family add pascal 'T(n,k) = binomial(n,k)*m^k'")
    cli("family also pascal 'T(n,k) = m^k*n!/(k!*(n-k)!)'")
    assert "shape" in cli("family also pascal 'a(n) = m^n'", code=2).err
    assert any(line.startswith("Conjecture: T(n,k) = ") for line in formula_lines(cli, "pascal:2"))
    assert "Conjecture 2" in cli("show pascal:2").out


def test_a_formula_of_a_table_need_not_repeat_its_heading_and_range(cli):
    cli("family add powers 'Square array read by ascending antidiagonals: A(n,k) = (k+m)^n, n >= 0, k >= 1'")
    cli("build --family powers --with m=1..2 --terms 20")
    added = cli("family also powers 'A(n,k) = Sum_{j=0..n} binomial(n,j)*k^j*m^(n-j).'")
    assert "ascending antidiagonals" in added.out and "n >= 0, k >= 1" in added.out
    assert "no proofs for tables. The terms agree in 2 stored cells." in added.err
    refusal = cli("family also powers 'A(n,k) = (k+m)^n + floor(k/3)'", code=1).err
    assert "fails at A(0,3)" in refusal and "later n" not in refusal
    descending = "Square array read by descending antidiagonals: A(n,k) = (k+m)^n, n >= 0, k >= 1"
    assert "shape" in cli("family also powers", descending, code=2).err
    assert "shape" in cli("family also powers 'A(n,k) = (k+m)^n, 1 <= k <= n'", code=2).err


def test_formulas_are_listed_taken_back_and_removed_with_their_family(powers, cli):
    assert add_formula("powers", SUM) == add_formula("powers", SUM) == SUM
    cli("family also powers 'E.g.f.: exp((k+1)*x)'")
    assert re.findall(r"(?m)^(\d) +(\S+)", cli("family also powers").out) == [
        ("1", "G.f.:"),
        ("2", "a(n)"),
        ("3", "E.g.f.:"),
    ]
    cli("family also powers 3 --undo")
    cli("family also powers 1 --undo", code=1)
    remove_formula("powers", SUM)
    with pytest.raises(SeqgridError, match="no second formula"):
        remove_formula("powers", SUM)
    add_formula("powers", SUM)
    cli("family remove powers --yes")
    cli("family add powers 'a(n) = n^k'")
    assert cli("family show powers --json").json["second_formulas"] == []
    assert "built in" in cli("family also a 'a(n) = k*q'", code=2).err


def test_a_merge_carries_formulas_and_vets_them(powers, cli):
    cli("family also powers 'a(n) = (k+1)^n'")
    cli("family add powers 'G.f.: 1/(1 - (k+1)*x)' --db other.db")
    cli("family also powers --db other.db", SUM)
    for _ in range(2):
        cli("merge other.db")
    cli("merge seqgrid.db --db new.db")
    assert cli("family show powers --json --db new.db").json["second_formulas"] == ["a(n) = (k+1)^n", SUM]
    for damaged in ("a(n) = q^n", "a(n) = k^n <b>", "a(n) = k^n\x1b"):
        sql(f"UPDATE families SET second_formulas = '{damaged}'", "other.db")
        assert "breaks a rule" in cli("merge other.db", code=1).err
