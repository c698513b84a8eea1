import pytest

from seqgrid.pipeline.formula.definition import Definition, Form
from seqgrid.pipeline.formula.errors import NotationError
from seqgrid.pipeline.formula.parse import parse
from seqgrid.pipeline.formula.sentences.definitions import read_definition


@pytest.mark.parametrize(
    ("text", "form", "formula"),
    [
        ("n^2", Form.TERM, "n^2"),
        ("The squares: a(n) = n^2.", Form.TERM, "n^2"),
        ("a(n) = h(n+1)/m, where m = h(2), h(j) = j^2", Form.TERM, "(n+1)^2/2^2"),
        ("Denominators of n/12.", Form.TERM, "denominator(n/12)"),
        ("1/(1-kx)", Form.GF, "1/(1-k*x)"),
        ("G.f.: A(x) = 1/(1-x)", Form.GF, "1/(1-x)"),
        ("Expansion of 1/(1-z).", Form.GF, "1/(1-x)"),
        ("Expansion of 1/(1-q) in powers of q.", Form.GF, "1/(1-x)"),
        ("Expansion of e.g.f. exp(x^2).", Form.EGF, "exp(x^2)"),
        ("Expansion of g.f. exp(x).", Form.GF, "exp(x)"),
        ("E.g.f.: exp(x)", Form.EGF, "exp(x)"),
        ("G.f. A(x) satisfies A(x) = 1 + q*x*A(x)^k", Form.GF, "1 + q*x*A(x)^k"),
        ("E.g.f. satisfies: A = exp(xA).", Form.EGF, "exp(x*A(x))"),
    ],
)
def test_kinds(text, form, formula):
    assert read_definition(text) == Definition(form, parse(formula))


@pytest.mark.parametrize(
    "text",
    [
        "a(n) = a(n-1) + a(n-2) for n >= 3, with a(1) = 1, a(2) = 1",
        "a(1) = a(2) = 1; for n > 2, a(n) = a(n-1) + a(n-2).",
        "a(n) = a(n-1) + a(n-2) (n > 2) with a(2) = 1 and a(1) = 1",
        "a(n+2) = a(n+1) + a(n), n >= 1, a(1) = a(2) = 1",
        "a(n) = a(n-1) + a(n-2)\na(1) = 1\r\n  a(2) = 1",
        "a(n) - a(n-1) -\na(n-2) = 0\na(1) =\na(2) = 1",
        "a(n) - a(n-1) - a(n-2) = 0; a(1) = 1; a(2) = 1",
    ],
)
def test_one_recurrence_in_many_spellings(text):
    initial = ((1, parse("1")), (2, parse("1")))
    assert read_definition(text) == Definition(Form.TERM, parse("a(n-1) + a(n-2)"), 1, initial)


def test_a_leading_coefficient_is_divided_out():
    assert read_definition("n*a(n) = (4*n-2)*a(n-1), a(0) = 1").formula == parse("(4*n-2)*a(n-1)/n")


@pytest.mark.parametrize(
    ("text", "letters"),
    [
        ("a(n) = Sum_{k=0..n} binomial(n,k)^r*m^k", "mr"),
        ("a(n) = a^n + b^n", "ab"),
        ("a(n) = 2*a(n-1) + q, a(0) = s", "qs"),
        ("a(n) = [x^n] e^x/(1 - t*x)", "t"),
        ("G.f.: 1/(1 - m*t)", "m"),
        ("a(n) = Sum_{d|n} m, where m = n + c", "c"),
    ],
)
def test_the_parameters_are_the_free_letters(text, letters):
    assert read_definition(text).parameters == tuple(letters)


def test_a_strict_limit_is_rounded_if_it_holds_a_parameter():
    assert read_definition("Sum_{0<=j<m} n") == read_definition("Sum_{j=0..ceiling(m)-1} n")
    assert read_definition("Sum_{m=0..n} Sum_{0<=j<m} n") == read_definition("Sum_{m=0..n} Sum_{j=0..m-1} n")


def test_offsets():
    assert read_definition("a(n) = 1/n for n > 0").offset == 1
    assert read_definition("For n > 0: a(n) = 1/n").offset == 1
    assert read_definition("a(n) = 2*a(n-1), a(0) = 1", offset=3).offset == 3


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "expected a formula"),
        ("a(n) = n + M", "character 12, 'M': the name 'M' is unknown"),
        ("a(n) = n + x", "x cannot be a parameter"),
        ("G.f.: 1/(1 - t*z)", "z cannot be a parameter"),
        ("G.f.: 1/(1 - u)", "Write the series in x"),
        ("a(n) = r*n + m + b", "the parameters b, m and r"),
        ("a(n) = j*Sum_{j=0..n} j", "j is an index"),
        ("a(n) = a + a(n-1), a(0) = 1", "needs an index"),
        ("a(n) = n^2r", "part of the exponent"),
        ("a(n) = kappa(n)", "character 8, 'kappa(n)': the function 'kappa' is unknown"),
        ("G.f.: 1/(1-n*x)", "the name 'n' is unknown"),
        ("a(n) = a(n-1) + a(n-2), a(0) = 1", "Add a(1) ="),
        ("Expansion of exp(x)/cos(x).", "often means the e.g.f."),
        ("Expansion of (1+x)^(1/(1-x)).", "often means the e.g.f."),
        ("a(n) = n^2 = 5", "second '='"),
        ("G.f.: A(x) = 1/(1-x) = 1 + x", "second '='"),
        ("a(n) = Sum_{k=0..n} m, where m = k^2", "index of a sum"),
        ("a(n) = [n*r], where r = sqrt(5)", "beside an abbreviation"),
        ("a(n) = Sum_{0<j<r} j, where r = n/2", "beside an abbreviation"),
        ("f(n) = a(n)^2", "cannot be solved"),
        ("a(n) = n, f(0) = 1", "initial value"),
        ("a(n) = 2*a(n-1)", "Add a(0) ="),
        ("a(n) = n for n > 2, a(0) = 1", "Add a(1) ="),
        ("a(n) = n, a(0) = 1, a(0) = 2", "two values"),
        ("a(n)^2 = a(n-1), a(0) = 1", "cannot be solved"),
        ("a(n) = n if n is even", "no case applies at n = 1"),
        ("G.f. A(x) satisfies A(x)^2 = 1 + x", "the roots -1, 1"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(NotationError) as caught:
        read_definition(text)
    assert words in str(caught.value)
