"""Series and functional equations, against PARI and SymPy."""

from itertools import islice

import flint
import pytest
import sympy

from seqgrid.pipeline.formula.errors import NoValue
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.terms import literal_terms, term, terms
from support import gp, texts


def first(text, count, start=None):
    return texts(islice(terms(read_definition(text), start), count))


@pytest.mark.parametrize(
    "series",
    [
        "(1-x-sqrt(1-6*x+x^2))/(2*x^3)",
        "sqrt(4*x^2+x^5)/x",
        "(8+x)^(2/3)*(1-x^2/3)^(-5/2)",
        "x^7/(sin(tan(x))-tan(sin(x)))",
        "1/(exp(x)-1)^3",
        "log(cos(x))/x^2+cotan(x)",
        "asin(x)*atan(x^2)/asinh(x/2)-atanh(sinh(x))",
        "(1+x)^(1/(1-x))*tanh(x)/cosh(x)",
        "x^40/((1+x)*(1+x^40)-1-x)",
        "prod(i=1,9,1/(1-x^i))+sum(i=0,5,x^i/(1-i*x)^i)",
        "(x^2+x^3)^(-2)*(1-x)^70",
    ],
)
def test_laurent_series_agree_with_pari(series):
    expected = gp(f"x='x+O('x^160); s={series}; for(n=-5,69,print(polcoef(s,n)))")
    assert first(f"G.f.: {series.replace('cotan', 'cot')}", 75, start=-5) == expected.split()


@pytest.mark.parametrize("series", ["sec(x) + x*csc(x)", "sech(x)*x*coth(x) + x^2*csch(x)", "exp(x/2)/sqrt(1 - x)"])
def test_exponential_series_agree_with_sympy(series):
    x = sympy.Symbol("x")
    expansion = sympy.series(sympy.sympify(series), x, 0, 6).removeO()
    assert first(f"E.g.f.: {series}", 6) == texts(expansion.coeff(x, n) * sympy.factorial(n) for n in range(6))


def test_a_hypergeometric_series():
    assert first("G.f.: hypergeom([1/2, 1/2], [1], 16*x)", 70) == first("binomial(2*n, n)^2", 70)


@pytest.mark.parametrize(
    ("right_side", "start"),
    [
        ("1+2*x*A(x)^3-x^2*A(x)", 1),
        ("x+A(x)^2", 0),
        ("1+x/A(x)^2", 1),
        ("exp(x*A(x)^2)", 1),
        ("sqrt(1+4*x*A(x)^3)", 1),
        ("1+x*A(-x)^2+x^2*A(x^3)", 1),
        ("1+x*A(x/(1-x))/(1-x)", 1),
        ("x+x*A(A(x))", 0),
        ("x+A(x)^3+x*A(x^2)^2", 0),
    ],
)
def test_equations_agree_with_iteration_in_pari(right_side, start):
    step = f"A=(y->subst(s,x,y)); s=truncate({right_side.replace('A(x)', '(s+O(x^45))')}+O(x^45))"
    expected = gp(f"s={start}; for(round=1,45,{step}); for(n=0,39,print(polcoef(s,n)))").split()
    assert first(f"A(x) = {right_side}", 40) == expected
    assert texts(literal_terms(read_definition(f"A(x) = {right_side}"), range(40))) == expected


@pytest.mark.parametrize("right_side", ["A(x)", "x + A(x^2)", "1 + (A(x) - 1)/x", "x + A(x^2)^2", "1 + x*A(1 + x)"])
def test_an_equation_that_does_not_fix_its_series_is_refused(right_side):
    with pytest.raises(NoValue):
        term(read_definition(f"A(x) = {right_side}"), 0)


@pytest.mark.parametrize(
    ("series", "cause"),
    [
        ("sqrt(x)", "fractional power"),
        ("exp(1/x)", "pole"),
        ("exp(1 + x)", "rational coefficients"),
        ("log(x)", "rational coefficients"),
        ("1/(sin(x) - sin(x))", "is 0 as far as"),
        ("floor(1/(1 - x))", "cannot be a series"),
        ("[y^2] 1/(1 - x - y)", "two variables"),
    ],
)
def test_what_is_no_laurent_series_is_refused(series, cause):
    with pytest.raises(NoValue, match=cause):
        term(read_definition(f"G.f.: {series}"), 3)


def test_the_settings_of_flint_are_left_as_they_were():
    before = flint.ctx.cap, flint.ctx.prec
    assert first("E.g.f.: floor(exp(1))*exp(x)", 40) == ["2"] * 40
    assert (flint.ctx.cap, flint.ctx.prec) == before
