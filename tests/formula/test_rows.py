"""Loops over whole rows give what the literal route gives: the same terms, and the same error at the same index."""

import random
from itertools import islice

import pytest
from formula.random_formulas import rational, series

from seqgrid.pipeline.formula.budget import Budget
from seqgrid.pipeline.formula.errors import NoValue
from seqgrid.pipeline.formula.loops import row
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.terms import literal_terms, terms
from support import gp

LINES = ["i", "i", "n-i", "n-i", "n", "i+1", "n+i", "n-i-1", "n-2*i", "2*i+3", "i-3", "n-i+1", "n+1", "2", "i*(n-i)"]
SHAPES = [
    "binomial({}, {})",
    "binomial(({})/2, {})",
    "Stirling1({}, {})",
    "Stirling2({}, {})",
    "Stirling2(n, {})",
    "({})^({})",
    "({})^n",
    "(i/2 - 1)^({})",
    "(-2)^({})",
    "({})!",
    "Catalan({})",
    "gcd({}, {})",
    "abs(({})*({}))",
    "(2^(2*({}) - 5)/({} + 20)!)",
    "(1 + Fibonacci({})^2)",
    "floor(sqrt(2)*({}))",
    "(({})/(1 + ({})^2))",
    "(Sum_{{j=0..{}}} binomial({}, j)*j^i)",
    "(Product_{{j=1..{}}} (j + 1/2))",
]
OF_DIVISORS = ["d", "(n/d)", "2^(n/d)", "(-3)^d", "(n/d)!", "binomial(n, d)", "(d - 6)", "d^n", "Lucas(n/d + d)"]


def random_definition(chance):
    pick = chance.choice

    def body(factor):
        return pick(["1", "-1", "n"]) + "".join(pick("******/+") + factor() for _ in range(chance.randint(1, 3)))

    def factor():
        return pick(SHAPES).format(pick(LINES), pick(LINES))

    operation = pick(["Sum", "Sum", "Sum", "Product"])
    shapes = [
        lambda: f"{operation}_{{i={pick([0, 0, 1, 'floor(n/2)'])}..{pick(['n', 'n', 'n-1', 5])}}} ({body(factor)})",
        lambda: f"{operation}_{{d|n}} ({body(lambda: pick(OF_DIVISORS))})",
        lambda: f"a(n) = Sum_{{i=0..n-1}} {pick(['a(i)', 'a(n-1-i)', 'a(i)*a(n-i-1)'])}*{factor()}, a(0) = 1",
        lambda: f"Sum_{{i=0..n}} {rational(chance, ['n', 'i'], 1)}",
    ]
    return pick([shapes[0], shapes[0], *shapes])()


def outcome(compute):
    try:
        return compute()
    except NoValue as error:
        return str(error)


def test_random_definitions_agree_with_the_literal_route():
    chance, valued = random.Random(22), 0
    for _ in range(500):
        text = random_definition(chance)
        definition = read_definition(text)
        literal = outcome(lambda d=definition: literal_terms(d, range(1, 12)))
        assert outcome(lambda d=definition: list(islice(terms(d, 1), 11))) == literal, text
        valued += isinstance(literal, list) and any(literal)
    assert 200 < valued < 450


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("Stirling2(n,i)*i!*3^i*(i+1)^2", "stirling(n,i,2)*i!*3^i*(i+1)^2"),
        ("Stirling1(n+1,n-i)*(i+2)^(n-i)", "stirling(n+1,n-i,1)*(i+2)^(n-i)"),
        ("binomial(n,i)*(3*i+2)^(i-1)*(5-3*i)^(n-i)", "binomial(n,i)*(3*i+2)^(i-1)*(5-3*i)^(n-i)"),
        ("binomial(n-2*i,i)*i^n/(i+1)!", "binomial(n-2*i,i)*i^n/(i+1)!"),
    ],
)
def test_long_rows_agree_with_pari(ours, theirs):
    found = list(islice(terms(read_definition(f"Sum_{{i=0..n}} {ours}")), 81))
    assert str(found[80]) == gp(f"n=80; print(sum(i=0,n,{theirs}))")


@pytest.mark.parametrize("summand", ["phi(n/d)*3^d*d^2", "n*(-1)^(n/d)", "sigma(d)/n", "2^d/d", "(n/d)^3/(d-700)^0"])
def test_sieved_divisor_sums_agree_with_pari(summand):
    found = list(islice(terms(read_definition(f"Sum_{{d|n}} {summand}"), 1), 600))
    assert str(found) == gp(f"phi=eulerphi; print(vector(600,n,sumdiv(n,d,{summand})))")


def test_a_sieve_that_looks_ahead_brings_no_error_forward():
    found = []
    with pytest.raises(NoValue, match="at n = 40: it takes the factorial"):
        found.extend(terms(read_definition("Sum_{d|n} (39-d)!"), 1))
    assert len(found) == 39


def test_random_series_that_are_expanded_once_agree_with_the_literal_route():
    chance = random.Random(22)
    for _ in range(60):
        text = f"{chance.choice(['G.f.', 'E.g.f.'])}: {series(chance, depth=2)}"
        definition = read_definition(text)
        literal = outcome(lambda d=definition: [literal_terms(d, [n])[0] for n in (0, 31, 44)])
        found = outcome(lambda d=definition: list(islice(terms(d, 0, last=44), 45)))
        assert literal == (found if isinstance(found, str) else [found[0], found[31], found[44]]), text


def test_rows_save_steps_and_cost_the_same_once_they_are_remembered():
    definition = read_definition("Sum_{i=0..n} binomial(n+17,i)*Stirling2(n,i)*(2*i+1)^n")
    first, again, literal = Budget(), Budget(), Budget()
    for budget in (first, again):
        assert len(list(islice(terms(definition, budget=budget), 100))) == 100
    literal_terms(definition, range(100), literal)
    assert first.spent == again.spent < literal.spent // 5


def test_rows_that_are_too_large_give_way_to_single_summands(monkeypatch):
    monkeypatch.setattr(row, "ROW_BITS", 2_000)
    found = list(islice(terms(read_definition("Sum_{i=0..n} i^n")), 40))
    assert found == [sum(i**n for i in range(n + 1)) for n in range(40)]
