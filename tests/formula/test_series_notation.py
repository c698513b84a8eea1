"""Infinite sums and products, reversions, derivatives, implicit equations and named series."""

from itertools import islice, product
from random import Random
from xml.etree import ElementTree

import pytest
from flint import fmpq
from formula.running_programs import RUN, check
from latex2mathml.converter import convert

from seqgrid.pipeline.formula.algebra import number
from seqgrid.pipeline.formula.budget import Budget
from seqgrid.pipeline.formula.errors import NotationError, NoValue, TooMuchWork
from seqgrid.pipeline.formula.printing import definition_latex, definition_text
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.terms import literal_terms, term, terms
from seqgrid.pipeline.proof import find_recurrence, recheck

# The terms are those of the entry that is named, or follow from the closed form.
ALGEBRAIC = {
    "Expansion of (1/x) * Series_Reversion( x*(1-x)^2 ).": [1, 2, 7, 30, 143, 728],  # A006013
    "Series reversion of y - y^2": [0, 1, 1, 2, 5, 14],
    "x*A(x)^2 - A(x) + 1 = 0": [1, 1, 2, 5, 14, 42],
    "G.f. B(z) satisfies B(z)^2 = 1 - 4*z, with B(0) = -1": [-1, 2, 2, 4, 10, 28],
    "G.f. D(x) satisfies D(x) = 1 + x*D(x)^3": [1, 1, 3, 12, 55, 273],  # A001764
    "G.f.: A(x) = x + 2*A(x)": [0, -1, 0, 0, 0, 0],
    "Expansion of g^2, where g = 1 + x*g^4 is the g.f. of A002293.": [1, 2, 9, 52, 340, 2394],  # A069271
    "Expansion of c(x)*c(x*c(x)), c(x) the g.f. of A000108.": [1, 2, 6, 21, 80, 322],  # A121988
    "G.f.: g*h, where h = 1 + x*g*h^2 and g = 1 + x*g^2": [1, 2, 6, 21, 80, 322],
    "G.f.: d/dx sqrt(1 - 4*x)": [-2, -4, -12, -40, -140, -504],
    "G.f.: Integral 1/sqrt(1 - 4*x) dx": [0, 1, 1, 2, 5, 14],
}
OTHERS = {
    "Expansion of Product_{k>=1} 1/(1 - x^k)^k": [1, 1, 3, 6, 13, 24, 48, 86],  # A000219
    "Product_{m>0} (1 + q^m)": [1, 1, 1, 2, 2, 3, 4, 5],  # A000009
    "G.f.: Product_{k>=0} (1 + x^(2^k) + x^(2^(k+1)))": [1, 1, 2, 1, 3, 2, 3, 1],  # A002487
    "G.f.: 1/Product_{k=1..oo} (1 - x^prime(k))": [1, 0, 1, 1, 1, 2, 2, 3],  # A000607
    "G.f.: Product_{i>=1, j>=1} 1/(1 - x^(i*j))": [1, 1, 3, 5, 11, 17, 34, 52],  # A006171
    "G.f.: Sum_{n>=0} x^n/Product_{k=1..n} (1 - k*x)": [1, 1, 2, 5, 15, 52, 203],  # A000110
    "G.f.: Sum_{j>=0} x^((j-50)^2)": [1, 2, 0, 0, 2, 0],
    "G.f.: (Sum_{n=-oo..oo} x^(n^2))^2": [1, 4, 4, 0, 4, 8],  # A004018
    "E.g.f.: Sum_{n>=0} (exp(x) - 1)^n": [1, 1, 3, 13, 75, 541],  # A000670
    "G.f. A(x) satisfies A(x) = x*exp(Sum_{k>=1} A(x^k)/k)": [0, 1, 1, 2, 4, 9, 20, 48],  # A000081
    "a(n) = [x^n] Product_{k>=1} 1/(1 - x^k)^n": [1, 1, 5, 22, 105, 506],  # A008485
    "E.g.f.: -LambertW(-x)": [0, 1, 2, 9, 64, 625],
    "E.g.f. satisfies log(A(x)) = x*A(x)": [1, 1, 3, 16, 125, 1296],
    "Expansion of e.g.f. A(x), where A(x)*exp(A(x)) = x, with A(0) = 0.": [0, 1, -2, 9, -64],
    "a(n) = [x^n] g^n, where g = 1 + x*g^2": [1, 1, 5, 28, 165, 1001],  # A025174
    "E.g.f. satisfies A'(x) = 1 + A(x)^2, A(0) = 0": [0, 1, 0, 2, 0, 16],
    "G.f. satisfies A(x) = 1 + x*A(x) + x^2*A'(x)": [1, 1, 2, 6, 24, 120],
    "G.f. A(x) satisfies A(x) = A(x^2)/(1 - x), with A(0) = 1": [1, 1, 2, 2, 4, 4, 6, 6],  # A018819
    "Expansion of e.g.f. sec(x) (even powers only).": [1, 1, 5, 61, 1385],  # A000364
    "E.g.f.: tan(x), odd powers only": [1, 2, 16, 272, 7936],  # A000182
}
EXAMPLES = ALGEBRAIC | OTHERS


def first(definition, count):
    return list(islice(terms(definition), count))


@pytest.mark.parametrize("text", EXAMPLES)
def test_both_routes_give_the_known_terms_and_the_echo_reads_back(text):
    definition, expected = read_definition(text), EXAMPLES[text]
    found = first(definition, 40)
    assert found[: len(expected)] == expected
    assert literal_terms(definition, range(40)) == found
    assert read_definition(definition_text(definition)) == definition
    shown = "".join(ElementTree.fromstring(convert(definition_latex(definition))).itertext())
    assert "\\" not in shown
    assert "oo" not in shown


@pytest.mark.parametrize("text", ALGEBRAIC)
def test_an_algebraic_series_has_a_proved_recurrence(text):
    definition = read_definition(text)
    result = find_recurrence(definition)
    assert result.status == "proved"
    assert list(recheck(definition, result.recurrence, result.evidence))


@pytest.mark.parametrize("text", ["G.f.: Sum_{k>=0} x^(k^2)", "A(x)*log(A(x)) = x"])
def test_any_other_is_merely_not_proved(text):
    assert find_recurrence(read_definition(text), smallest=False).status == "none"


@pytest.mark.parametrize("language", RUN)
def test_the_programs_give_the_terms(language):
    cases = [(read_definition(text), list(map(fmpq, known))) for text, known in EXAMPLES.items()]
    with_programs = check(language, cases)
    assert with_programs == len(EXAMPLES) or (language != "PARI" and with_programs > 10)


def test_the_echo_names_the_branch():
    assert definition_text(read_definition("A(x)*log(A(x)) = x")).endswith(", with A(0) = 1")


def test_a_named_series_may_have_parameters():
    general = read_definition("G.f.: g^q, where g = 1 + x*g^k")
    assert first(general.at({"k": number(3), "q": number(2)}), 5) == [1, 2, 7, 30, 143]


def test_a_loop_that_is_cut_off_agrees_with_a_much_longer_finite_one():
    chance = Random(1)
    powers = ["k", "(k-9)^2", "k^2 - 8*k + 16", "2^k - k", "floor(k/2)", "Fibonacci(k)", "abs(k-7)", "3*k - 2", "1"]
    shapes = [
        "x^({})/(k - 6 + x)",
        "x^({})/(1 - k*x^k)^k",
        "(exp(k*x) - 1)^({})",
        "x^({})/(x^k + x^(7*k))",
        "x^({})/Product_{{j=0..k}} (j - 3 + x)",
        "log(1 + x^({}+1))/k",
        "(1 + x^({}))^(k-4) - 1",
        "x^({})*Sum_{{j=0..k}} x^(5-j)",
    ]
    compared = 0
    for power, shape in product(powers, shapes):
        loop = chance.choice(["Sum_{{k=1..{}}} ({})", "Product_{{k=1..{}}} (1 + x*({}))"])
        endless, finite = (read_definition("G.f.: " + loop.format(last, shape.format(power))) for last in ("oo", 30))
        try:
            found = literal_terms(endless, range(8), Budget(1_000_000))
        except (NoValue, TooMuchWork):
            continue
        assert found == literal_terms(finite, range(8)) == first(endless, 8), definition_text(endless)
        compared += 1
    assert compared > 25


def test_a_long_product_takes_few_steps():
    partitions = read_definition("G.f.: Product_{k>=1} 1/(1 - x^k)")
    assert term(partitions, 1000, Budget(1_000_000)) == fmpq(24061467864032622473692149727991)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("G.f.: Sum_{n>=0} (1 + x)^n/2^n", "cannot be cut off"),
        ("G.f.: Sum_{n>=0} x^(n mod 50)", "cannot be cut off"),
        ("G.f.: Sum_{n>=0} x^(1000*n - n^2)", "cannot be cut off"),
        ("G.f.: Product_{k>=1} (2 + x^k)", "cannot be cut off"),
        ("G.f.: Series_Reversion(1 + x)", "does not start with a multiple of x"),
        ("G.f.: Integral 1/x dx", "pole"),
        ("G.f. satisfies A(x)^2 = 1 + x, A(0) = 2", "no power series"),
        ("G.f. satisfies A(x)^2 = x^2 + x^3, A(0) = 0", "does not fix the coefficient of x\\^1"),
    ],
)
def test_a_series_without_a_value_says_why(text, cause):
    with pytest.raises(NoValue, match=cause):
        first(read_definition(text), 5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a(n) = Sum_{k>=0} binomial(n,k)", "of numbers"),
        ("G.f.: x*Sum_{k>=0} 1/2^k", "of numbers"),
        ("G.f. satisfies x = A(x)*(2 - A(x))/(1 + A(x))", "the roots 0, 2"),
        ("G.f. satisfies A(x)^3 - A(x)^2 + x*A(x) + x^2 = 0", "the roots 0, 1"),
        ("E.g.f. satisfies A'(x) = A(x)", "with A\\(0\\)"),
        ("G.f.: d/dx x + x^2", "where this derivative ends"),
        ("G.f.: B(x^2), where B(x) = Series_Reversion(x - x^2)", "only be taken at x"),
        ("G.f. satisfies A(x) = 1 + x*B(x), where B(x) = 1 + x*A(x)*B(x)", "system of equations"),
        ("G.f.: 1/B(x), where B(x) is the g.f. of A002487", "not known here"),
    ],
)
def test_what_is_unclear_is_refused(text, cause):
    with pytest.raises(NotationError, match=cause):
        read_definition(text)
