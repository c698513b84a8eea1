"""Asymptotic formulas, against those that Stirling's formula, partial fractions and the literature give."""

from functools import cache

import pytest
from flint import arb, fmpq
from sympy import E, N, Rational, besseli, gamma, pi, sqrt, sympify

from seqgrid.pipeline.formula.asymptotic import asymptotic, leading_digits
from seqgrid.pipeline.formula.limit import limit_of_ratio
from seqgrid.pipeline.formula.parse import parse
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.terms import term
from seqgrid.pipeline.maths.asymptotics.constants import closed_form
from seqgrid.pipeline.maths.asymptotics.far_terms import growth_from_far_terms
from seqgrid.pipeline.maths.asymptotics.poles import growth_from_poles
from seqgrid.pipeline.maths.cfinite import CFinite
from seqgrid.pipeline.maths.flint_settings import flint_setting
from seqgrid.pipeline.maths.recurrence import LinearRecurrence
from seqgrid.pipeline.proof import find_recurrence

APERY = "a(n) = Sum_{k=0..n} binomial(n,k)^2*binomial(n+k,k)^2"
CENTRAL = "a(n) = binomial(2*n,n)"


@cache
def growth(text):
    definition = read_definition(text)
    result = find_recurrence(definition, 60)
    assert result.status == "proved"
    recurrence = result.recurrence
    if recurrence.degree:
        return growth_from_far_terms(recurrence, lambda n: term(definition, n))
    return growth_from_poles(
        CFinite.from_recurrence(recurrence, [term(definition, n) for n in range(recurrence.start)])
    )


def written(text):
    return asymptotic(growth(text))


def agree(ours, theirs):
    ratio = sympify(ours.replace("Pi", "pi")) / sympify(theirs)
    return all(abs(N(ratio.subs("n", n), 40) - 1) < 1e-20 for n in (7, 40))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("G.f.: x/(1 - x - x^2)", "GoldenRatio^n/sqrt(5)"),
        ("G.f.: (1 + 8*x - 12*x^2)/(1 - 4*x)^3", "9*n^2*4^n/8"),
        ("G.f.: 1/((1 - x)*(1 - x^2)*(1 - x^3)*(1 - x^7))", "n^3/(6*42)"),
        ("G.f.: 1/(1 + 3*x)^2 + 1/(1 - 3*x)", "n*(-3)^n"),
        ("G.f.: 1/(1 - 5*x)^2 + 1/(1 - 6*x + 25*x^2)", "n*5^n"),
        ("a(n) = 10^60*2^n - (5/2)^n", "-(5/2)^n"),
    ],
)
def test_a_rational_gf_gives_a_proved_formula(text, expected):
    assert written(text).status == "proved"
    assert agree(written(text).expression, expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (CENTRAL, "4^n/sqrt(pi*n)"),
        (APERY, "(1 + sqrt(2))^(4*n + 2)/(2^(9/4)*(pi*n)^(3/2))"),
        ("G.f.: sqrt(1 + 4*x)", "-(-4)^n/(2*sqrt(pi)*n^(3/2))"),
        ("E.g.f.: exp(-x)/(1 - x)", "n!/E"),
        ("E.g.f.: exp(x + x^2/2)", "sqrt(n!)*exp(sqrt(n))/(8*pi*E*n)^(1/4)"),
        ("E.g.f.: log(1 - x)^2", "2*n!*log(n)/n"),
        ("a(n) = 1/(n!*(2*n+1))", "1/(2*n*n!)"),
        ("G.f.: 1/(1 - x*(1 - sqrt(1 - 4*x))/(2*x))", "4^n/(sqrt(pi)*n^(3/2))"),
        ("a(n) = 10^30*binomial(2*n,n) + 4^n", "4^n"),
        ("a(n) = 1000^n + n!", "n!"),
    ],
)
def test_far_terms_give_a_numerical_formula(text, expected):
    assert written(text).status == "numerical"
    assert not written(text).decimals
    assert agree(written(text).expression, expected)


def test_the_sequence_need_not_follow_the_largest_solution():
    # With the other sign of the root there is a pole at x = -9/16. Near 1, the g.f. is 1/5 - 4*sqrt(1 - x)/25.
    assert agree(written("G.f.: 1/(5 + 4*sqrt(1 - x))").expression, "2/(25*sqrt(pi)*n^(3/2))")


@pytest.mark.parametrize("text", ["a(n) = 1000000^n + n!", "a(n) = 10^900*binomial(2*n,n) + 4^n", "G.f.: 1 + x"])
def test_no_formula_where_the_terms_within_reach_mislead(text):
    assert growth(text) is None


def test_no_formula_for_terms_that_end_out_of_sight():
    binomials = LinearRecurrence(((0, 1), (-(10**6) - 1, 1)), start=1)  # binomial(10^6, n)
    assert growth_from_far_terms(binomials, lambda n: fmpq(1)) is None


@pytest.mark.parametrize("text", ["G.f.: 1/(1 - x + 2*x^2)", "G.f.: 1/sqrt(1 - 2*x + 5*x^2)", "E.g.f.: exp(-x/(1-x))"])
def test_oscillating_terms_get_no_formula(text):
    assert growth(text).estimates == ()
    assert written(text) is None


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("G.f.: (1 + 3*x)/(1 - 2*x^2)", "a(n) ~ 2^(n/2) if n is even, a(n) ~ 3*2^((n-1)/2) if n is odd"),
        ("G.f.: x/sqrt(1 - 4*x^3)", "a(n) ~ sqrt(3)*4^((n-1)/3)/sqrt(Pi*n) if n == 1 (mod 3)"),
        ("G.f.: (x + x^2)/(1 - x^3)^2", "a(n) ~ n/3 if n == 1 or 2 (mod 3)"),
    ],
)
def test_residue_classes(text, line):
    assert (written(text).text, written(text).expression) == (line, None)


@pytest.mark.parametrize(
    ("text", "constant"),
    [
        ("a(n) = Sum_{k=0..n} (n!/k!)^2", besseli(0, 2)),
        ("G.f.: (1 - 9*x)^(-1/3)", 1 / gamma(Rational(1, 3))),
        ("E.g.f.: (exp(x) - 1)/(1 - x)", E - 1),
    ],
)
def test_a_named_constant_has_only_right_digits(text, constant):
    digits = written(text).decimals["c"]
    assert len(digits) > 20
    assert str(N(constant, 60)).startswith(digits)
    assert f"{digits}..." in written(text).text


def test_a_closed_form_must_hold_to_a_hundred_digits():
    with flint_setting("prec", 600):
        exact = arb(str(N(sqrt(2 + sqrt(3)) / pi, 130)), "1e-125")
        assert closed_form(exact).minimal is not None
        assert closed_form(exact + arb("1e-80")).minimal is None
        assert closed_form(exact + arb(0, "1e-80")).minimal is None
        assert closed_form(1 + arb.pi() * arb("1e-70")).minimal is None


def test_digits_are_cut_off_and_not_rounded():
    assert leading_digits(arb("0.666666666666 +/- 1e-11")) == "0.6666666666"


@pytest.mark.parametrize(
    ("stated", "verdict", "value"),
    [
        ("4^n/sqrt(Pi*n)", "one", ""),
        ("2^(2*n)*(1 - 1/(8*n))/sqrt(Pi*(n+1))", "one", ""),
        ("4^n/sqrt(Pi*n)*(1 + 1/log(n))", "one", ""),
        ("(2*n)!/(2*Pi*n*(n/e)^(2*n))", "one", ""),
        ("c*4^n/sqrt(n)", "one", ""),
        ("n*Catalan(n)*sec(1/n)", "one", ""),
        ("2*binomial(2*n - 1, floor(n))", "one", ""),
        ("c*d^n/sqrt(n)", "one", ""),
        ("5^n/sqrt(Pi*n)", "other", "0"),
        ("4^n/(Pi*n)", "other", "infinity"),
        ("4^n/sqrt(2*Pi*n)", "other", "about 1.41421"),
        ("-4^n/sqrt(Pi*n)", "other", "about -1.00000"),
        ("4^n*log(n)/sqrt(Pi*n)", "other", "0"),
        ("2*c*4^n/sqrt(n)", "other", "about 0.500000"),
        ("4^n/sqrt(Pi*n)*(1 + 9/log(log(n)))", "unclear", ""),
        ("(-4)^n/sqrt(Pi*n)", "unclear", ""),
        ("1.03*c*d^n/sqrt(n)", "unclear", ""),
        ("f(n)*4^n", "unclear", ""),
        ("r^n", "unclear", ""),
    ],
)
def test_where_the_ratio_to_a_stated_formula_tends(stated, verdict, value):
    decimals = {"c": (fmpq(56418958, 10**8), fmpq(1, 10**8)), "d": (fmpq(4), fmpq(1, 10**10))}
    assert limit_of_ratio(growth(CENTRAL), parse(stated), decimals) == (verdict, value)
