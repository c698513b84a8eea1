"""Deciding conjectured recurrences and formulas, and the equality of two definitions."""

from dataclasses import replace

import pytest

from seqgrid.pipeline.formula.parse import parse
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.proof import find_recurrence, prove_equal, prove_identity
from seqgrid.pipeline.proof.check.claims import Progression
from seqgrid.pipeline.proof.find import claim_decisions

AMPLE = 600
FRANEL = "Sum_{k=0..n} C(n,k)^3"


def identity(definition, claim, offset=0):
    return prove_identity(read_definition(definition, offset), parse(claim), AMPLE)


def equal(one, other):
    return prove_equal(read_definition(one), read_definition(other), AMPLE)


@pytest.mark.parametrize(
    ("definition", "claim", "start", "failures"),
    [
        (FRANEL, "n^2*a(n) - (7*n^2-7*n+2)*a(n-1) - 8*(n-1)^2*a(n-2)", 2, ()),
        (FRANEL, "(n+2)^2*a(n+2) - (7*n^2+21*n+16)*a(n+1) - 8*(n+1)^2*a(n)", 0, ()),
        ("2^n", "a(n) - 3*a(n-1) + 2*a(n-2)", 2, ()),
        ("Sum_{k=0..n} n!/k!", "a(n) - n*a(n-1) - 1", 1, ()),
        ("Sum_{k=0..n} C(2*n,k)", "a(n) - 4*a(n-1) + Catalan(n-1)", 1, ()),
        ("Sum_{k=0..n} k*C(n,k)", "a(n) - 2*n/(n-1)*a(n-1)", 2, (1,)),
        ("Sum_{k=0..n} (-1)^k*C(n,k)", "a(n)", 1, (0,)),
        ("G.f.: 1/(1-2*x) + x^90", "a(n) - 2*a(n-1)", 92, (90, 91)),
        ("2^n", "(a(n) - 2*a(n-1))/(n-90)", 91, (90,)),
        ("2^n", "a(n) - 2*a(n-1) + binomial(n,90) - binomial(n,n-90)", 1, ()),
        ("2^n + 3^n", "(a(n) - 2^n - 3^n)/(n-90)", 91, (90,)),
        ("2^n", "a(n) - Sum_{k=0..n} C(n,k)", 0, ()),
        ("2^n", "a(n+1) - a(n+1)", -1, ()),
    ],
)
def test_true_claims(definition, claim, start, failures):
    decision = identity(definition, claim)
    assert (decision.status, decision.start, decision.failures) == ("proved", start, failures)
    assert f"n >= {start}" in decision.argument[-1]


@pytest.mark.parametrize(
    ("definition", "claim", "counterexample"),
    [
        (FRANEL, "n^2*a(n) - (7*n^2-7*n+2)*a(n-1) - 9*(n-1)^2*a(n-2)", 2),
        ("Sum_{i=0..120} C(n,i)", "a(n) - 2*a(n-1)", 121),
        ("2^n", "a(n) - 2*a(n-1) + binomial(n,120)", 120),
        ("2^n + binomial(n,120) + 0^n", "a(n) - 2^n", 120),
        ("2^n + floor(n/40)", "a(n) - 2*a(n-1)", 40),
        ("n^n", "a(n) - n*a(n-1)", 2),
        ("2^n", "a(n) - a(n-1)^2", 1),
    ],
)
def test_false_claims(definition, claim, counterexample):
    decision = identity(definition, claim)
    assert (decision.status, decision.counterexample) == ("refuted", counterexample)


@pytest.mark.parametrize(
    ("definition", "claim"),
    [("n^n", "a(n) - n^n"), ("2^n", "a(n)^2 - 4^n"), ("2^n", "a(2*n) - 4^n"), ("1/(n-300)", "(n-300)*a(n) - 1")],
)
def test_claims_out_of_reach_stay_open(definition, claim):
    decision = identity(definition, claim)
    assert (decision.status, decision.start, decision.argument) == ("open", None, [])


@pytest.mark.parametrize(
    ("definition", "claim", "modulus", "remainder", "failure_on_the_next_class"),
    [
        ("2^n", "a(n) - 2^n - (1-(-1)^n)*binomial(n,40)", 2, 0, 41),
        ("Sum_{k=0..n} (-1)^k*C(n,k)^2", "a(n) - (-1)^floor(n/2)*binomial(n,floor(n/2))", 2, 0, 1),
        ("Sum_{k=0..n} (-1)^k*C(n,k)^3", "a(n)", 2, 1, 0),
        ("binomial(n,floor(n/2))", "a(n) - 2*a(n-1)", 2, 0, 1),
        ("G.f.: 1/((1-x)*(1-x^3))", "a(n) - (n+1)/3", 3, 2, 0),
    ],
)
def test_claims_on_a_residue_class(definition, claim, modulus, remainder, failure_on_the_next_class):
    def on(remainder):
        return prove_identity(read_definition(definition), parse(claim), AMPLE, where=Progression(modulus, remainder))

    assert (on(remainder).status, on(remainder).failures) == ("proved", ())
    assert on((remainder + 1) % modulus).counterexample == failure_on_the_next_class


def test_a_claim_needs_no_value_off_its_class():
    dixon, claim = read_definition("Sum_{k=0..n} (-1)^k*C(n,k)^3"), parse("a(n) - (-1)^(n/2)*(3*n/2)!/(n/2)!^3")
    decision = prove_identity(dixon, claim, AMPLE, where=Progression(2, 0))
    assert (decision.status, decision.start) == ("proved", 0)


def test_the_checker_refuses_a_recurrence_that_leaves_the_class(monkeypatch):
    monkeypatch.setattr(claim_decisions, "within_classes", lambda operator, modulus: [operator[0] ** 0])
    decision = prove_identity(read_definition("G.f.: x/(1+x+x^2)"), parse("a(n)"), AMPLE, where=Progression(3, 0))
    assert "leaves the residue class" in decision.reason


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (FRANEL, "Sum_{k=0..n} C(n,k)^2*C(2*k,n)"),  # Strehl's identity
        ("Sum_{k=0..n} C(n,k)^2", "binomial(2*n,n)"),
        ("Sum_{k=0..n/2} C(n-k,k)", "G.f.: 1/(1-x-x^2)"),
        ("Fibonacci(n+1)", "a(n) = a(n-1) + a(n-2), a(0) = 1, a(1) = 1"),
        ("Sum_{k=0..2*n} (-1)^k*C(2*n,k)^3", "(-1)^n*(3*n)!/n!^3"),  # Dixon's identity
    ],
)
def test_equal_definitions(one, other):
    decision = equal(one, other)
    assert (decision.status, decision.start, decision.failures) == ("proved", 0, ())


def test_definitions_that_part_late_or_differ_early():
    assert equal("2^n", "Sum_{i=0..120} C(n,i)").counterexample == 121
    assert equal("2^n", "3*2^n").counterexample == 0
    assert equal("G.f.: 1/(1-2*x) + x^70", "2^n").failures == (70,)
    early = equal("2^n", "G.f.: 1/(1-2*x) + x^70")
    assert (early.status, early.start, early.failures) == ("proved", 71, (70,))


def test_known_results_are_rechecked_and_not_trusted():
    one, other = read_definition("2^n"), read_definition("2^n + binomial(n,260)")
    result = find_recurrence(one, AMPLE)
    assert prove_equal(one, one, AMPLE, (result, result)).status == "proved"
    assert prove_equal(one, other, AMPLE, (result, result)).status == "open"
    assert prove_equal(one, other, AMPLE, (result, replace(result, status="guessed"))).status == "refuted"
