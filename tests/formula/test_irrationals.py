"""Irrational numbers within a formula give the exact rational value, or a refusal."""

from itertools import islice
from math import isqrt

import pytest

from seqgrid.pipeline.formula.errors import NoValue
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.terms import term, terms
from support import gp


def first(text, count):
    return list(islice(terms(read_definition(text)), count))


@pytest.mark.parametrize(
    ("closed", "recurrence"),
    [
        ("(((1+sqrt(5))/2)^n - ((1-sqrt(5))/2)^n)/sqrt(5)", "a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1"),
        ("((3+sqrt(8))^n + (3+2*sqrt(2))^(-n))/2", "a(n) = 6*a(n-1) - a(n-2), a(0) = 1, a(1) = 3"),
        ("((1+sqrt(-3))^n + (1-sqrt(-3))^n)/2", "a(n) = 2*a(n-1) - 4*a(n-2), a(0) = a(1) = 1"),
        ("(sqrt(-2)*sqrt(-3)*sqrt(6))^n", "a(n) = -6*a(n-1), a(0) = 1"),
        ("2^(n/2)*(1 + (-1)^n)/2", "a(n) = 2*a(n-2), a(0) = 1, a(1) = 0"),
    ],
)
def test_a_binet_form_equals_its_recurrence(closed, recurrence):
    assert first(closed, 200) == first(recurrence, 200)


def test_the_floor_of_a_root_next_to_an_integer():
    assert first("floor(sqrt(10^400 + n - 1))", 3) == [10**200 - 1, 10**200, 10**200]
    assert first("ceiling((10^600 + n - 1)^(1/3))", 3) == [10**200, 10**200, 10**200 + 1]
    assert first("floor(-n*sqrt(2))", 99)[1:] == [-isqrt(2 * n * n) - 1 for n in range(1, 99)]


@pytest.mark.parametrize(
    "formula",
    [
        "floor(exp(5/24)*n!)",
        "round(n^3*(sqrt(7)-sqrt(5)))",
        "ceil(10^n*log(n+2)/sin(n+1))",
        "floor(sqrt(1+sqrt(2))^n*3^(1/5))",
        "sign(cos(n))*floor(abs(tan(n)))+floor(max(sqrt(n),2^sqrt(3)))",
        "floor((1-sqrt(3))^(-n)*7^n/3)",
    ],
)
def test_roundings_agree_with_pari(formula):
    expected = gp(f"default(realprecision,600); for(n=0,120,print({formula}))")
    assert [str(value) for value in first(formula, 121)] == expected.split()


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("sqrt(n)", "the value is irrational"),
        ("sqrt(-n)", "not real"),
        ("exp(n)", "the value is irrational"),
        ("floor(sqrt(-n))", "root of a negative"),
        ("(-n)^(1/3)", "root of a negative"),
        ("floor(log(-n))", "logarithm of a negative"),
        ("floor(arcsin(n))", "beyond 1"),
        ("floor(log(n)/log(2))", "do not decide"),
        ("floor(1/(exp(n) - exp(n)))", "do not decide"),
        ("binomial(sqrt(n), 2)", "argument of binomial is irrational"),
        ("[x^n] 1/(1 - sqrt(2)*x)", "irrational coefficient"),
    ],
)
def test_what_is_not_exact_is_refused(formula, cause):
    with pytest.raises(NoValue, match=cause):
        term(read_definition(formula), 8)
