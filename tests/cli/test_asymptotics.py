"""Asymptotics in `show`, in its JSON and in Python. The mathematics is tested with the formulas."""

from sympy import N, besseli

from seqgrid.pipeline import sequence

CENTRAL = "a(n) = binomial(2*n,n)"


def test_a_numerical_formula_is_not_called_proved(cli):
    printed = cli("show", CENTRAL).out
    assert "Asymptotics     a(n) ~ 4^n/sqrt(Pi*n)\n                It is numerical" in printed
    wanted = {"formula": "a(n) ~ 4^n/sqrt(Pi*n)", "status": "numerical", "expression": "4^n/sqrt(Pi*n)"}
    assert cli("show --json", CENTRAL).json["asymptotic"] == wanted
    assert str(sequence(CENTRAL).asymptotic) == "Empirical: a(n) ~ 4^n/sqrt(Pi*n)"


def test_the_expression_has_decimals_for_a_named_constant(cli):
    found = cli("show --json", "a(n) = Sum_{k=0..n} (n!/k!)^2").json["asymptotic"]
    digits = str(N(besseli(0, 2), 40))[:26]
    assert (found["formula"], found["expression"]) == (f"a(n) ~ c*n!^2, where c = {digits}...", f"{digits}*n!^2")


def test_an_entry_has_it_in_its_own_indexing():
    # The cell is (n+1)*3^n, and the entry is (n-1)*3^(n-2).
    assert sequence("a:1,2").asymptotic.expression == "3^n*n"
    assert sequence("A027471").asymptotic.expression == "3^n*n/9"
    assert sequence("A027471").asymptotic.status == "proved"


def test_oscillation_is_said_and_gets_no_formula(cli):
    assert "The terms oscillate" in cli("show", "G.f.: 1/sqrt(1 - 2*x + 5*x^2)").out
    assert cli("show --json", "G.f.: 1/sqrt(1 - 2*x + 5*x^2)").json["asymptotic"] is None


def test_there_is_none_without_a_proved_recurrence(cli):
    assert "Asymptotics" not in cli("show", "a(n) = n^n").out
    assert [cli("show --json", label).json["asymptotic"] for label in ("a:k,2", "b:1,3/2:num")] == [None, None]
