import re
from random import Random

import pytest
from flint import fmpq
from formula import random_formulas

from seqgrid.pipeline.errors import SeqgridError
from seqgrid.pipeline.formula.budget import Budget
from seqgrid.pipeline.formula.evaluate import evaluate
from seqgrid.pipeline.formula.parse import parse
from seqgrid.pipeline.formula.printing import oeis_text
from seqgrid.pipeline.formula.simplify import simplified
from seqgrid.pipeline.formula.tree import substitute


@pytest.mark.parametrize(
    ("text", "k", "tidy"),
    [
        ("Sum_{i=0..n} binomial(n,i)^k*binomial(n+i,i)^(k-1)", "1", "Sum_{i=0..n} binomial(n,i)"),
        ("k*a(n-1) + (k+1)*a(n-2) - k*a(n-3)", "-1", "-a(n-1) + a(n-3)"),
        ("1/sqrt(1 - 2*k*x + k*x^2)", "-3", "1/sqrt(1 + 6*x - 3*x^2)"),
        ("exp(k*x + k*x^2/2)", "2/3", "exp(2*x/3 + x^2/3)"),
        ("k*(n+1) - 1", "2", "2*n + 1"),
        ("k*(n+1)", "2", "2*(n+1)"),
        ("k*(n^2+1) - n", "2", "2*(n^2 + 1) - n"),
        ("binomial(k+n+k*n, k)", "3", "binomial(4*n+3, 3)"),
        ("(x^k + k)*(exp(x) - k)*(k - n)", "1", "(1 + x)*(exp(x) - 1)*(1-n)"),
        ("2^k + binomial(k,2)*n", "200", "2^200 + binomial(200,2)*n"),
        ("2^k*n/k!", "3", "4*n/3"),
        ("(-1)^(k+n) + (-1)^(n-k-1) + (-1)^(k*n)", "4", "(-1)^n + (-1)^(n-1) + 1"),
        ("(Sum_{i=0..n} i!)/k", "2", "(1/2)*Sum_{i=0..n} i!"),
        ("1 + (k/n)*Sum_{i=0..n} i!", "-1/2", "1 - (1/(2*n))*Sum_{i=0..n} i!"),
        ("k^n + k^k + k^2", "0", "0^n + 1"),
        ("k^n*k", "-2", "-2*(-2)^n"),
        ("(k*x)^3/(k*(1-x))/(1-x^2)", "-1", "x^3/(1 - x)/(1 - x^2)"),
        ("binomial(n,i)*binomial(n+k*i,i)", "0", "binomial(n,i)^2"),
        ("Sum_{i=1..k} floor(n/k)^i + Product_{i=2..k} n", "1", "n + 1"),
        ("n/k + sqrt(k+2) + k^(-1)", "0", "n/0 + sqrt(2) + 0^(-1)"),
        ("(10^9)! + 2^2^2^2^2^k", "2", "(10^9)! + 2^(2^65536)"),
    ],
)
def test_a_name_with_its_parameter_put_in(text, k, tidy):
    assert oeis_text(simplified(substitute(parse(text), {"k": parse(k)}))) == tidy


def test_only_n_and_indices_are_taken_for_integers():
    typed = "floor(k) + (-1)^(2*m) + floor(n) + Sum_{m=0..floor(m)} (-1)^(2*m)*floor(m)*floor(r)"
    assert simplified(parse(typed)) == parse("floor(k) + (-1)^(2*m) + n + Sum_{m=0..floor(m)} m*floor(r)")


def test_the_value_never_changes_and_the_text_is_tidy():
    random, compared = Random(1), 0
    for _ in range(600):
        k = parse(random.choice(["0", "1", "-1", "2", "-2", "1/2"]))
        formula = substitute(parse(random_formulas.rational(random, ("n", "n", "k"))), {"k": k})
        tidy = simplified(formula)
        text = oeis_text(tidy)
        assert not re.search(r"[-+*] ?-|\(-1\)\*|(?<![\d/])1\*|\^[01](?![]\d])|\+ ?0\b(?!\^)", text), text
        for n in range(-1, 4):
            try:
                value = evaluate(formula, {"n": fmpq(n)}, budget=Budget(20_000))
            except SeqgridError:
                continue
            assert evaluate(tidy, {"n": fmpq(n)}) == value, (oeis_text(formula), text, n)
            compared += 1
    assert compared > 1500
