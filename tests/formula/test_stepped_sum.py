"""Stepping by the ratio gives just what the literal sum gives, at zeros and poles too."""

import random
from math import comb

import pytest
from flint import fmpq

from seqgrid.pipeline.formula.budget import Budget
from seqgrid.pipeline.formula.errors import NoValue
from seqgrid.pipeline.formula.evaluate import evaluate
from seqgrid.pipeline.formula.parse import parse
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.terms import literal_terms, term
from support import gp


def outcome(compute, *arguments):
    try:
        return compute(*arguments)
    except NoValue as error:
        return f"no value at {error.n}"


def random_factor(pick):
    def line():
        return f"({pick([-2, -1, -1, 0, 1, 1, 2, 3, '(1/2)'])}*i + {pick([-1, 0, 1, 2])}*n + {pick([-7, -1, 0, 1, 5])})"

    def near():
        return f"({line()} + {pick([0, 0, 0, '1/2', '2/3'])})"

    return pick(
        [
            f"binomial({near()}, {line()})",
            f"binomial({near()}, i)",
            f"({line()} + 3*n)!",
            f"Catalan({line()} + 2*n)",
            f"Pochhammer({near()}, {line()})",
            f"({pick([-1, 0, 2, '-2/3', 'n'])})^{line()}",
            near(),
            "(i^2 - 9)",
            f"(-binomial(n, i)/{near()})",
        ]
    ) + pick(["", "", "", "^2", "^0", "^(-1)", "^(n-12)"])


def test_random_summands_agree_with_the_literal_sum():
    pick = random.Random(1).choice
    valued = 0
    for _ in range(600):
        body = "1" + "".join(pick("***/") + random_factor(pick) for _ in range(pick([1, 2, 3])))
        definition = read_definition(f"Sum_{{i={pick([0, 0, -4, 2])}..{pick(['n', '2*n'])}}} {body}")
        n = pick([9, 12, 13])
        literal = outcome(lambda *arguments: literal_terms(*arguments)[0], definition, [n])
        assert outcome(term, definition, n) == literal, body
        valued += isinstance(literal, fmpq) and literal != 0
    assert valued > 150


@pytest.mark.parametrize(
    "summand",
    [
        "binomial(n-2*i,i)",
        "binomial(2*i,i)/(i+1)*binomial(2*n-1,n-i)",
        "(-1)^i*binomial(-1/3,i)*binomial(n+i,3*i-5)",
        "(n+i)!/(i!^2*(n-i)!)*(-3/7)^i*(i^2+1)",
        "(i-150)*binomial(i-200,n-i)/i!",
    ],
)
def test_long_sums_agree_with_pari(summand):
    expected = gp(f"n=300; print(sum(i=0,n,{summand}))")
    assert str(term(read_definition(f"Sum_{{i=0..n}} {summand}"), 300)) == expected


def test_the_other_convention_is_stepped_too():
    formula = parse("Sum_{i=-20..20} binomial(-3, i)*2^i")
    below = sum(fmpq((-1) ** (-3 - i) * comb(-i - 1, 2), 2**-i) for i in range(-20, -2))
    assert evaluate(formula, {}, symmetric=True) - evaluate(formula, {}) == below


def test_a_pattern_is_not_continued():
    definition = read_definition("Sum_{i=0..200} binomial(n,i)")
    assert [term(definition, n) for n in (200, 201)] == [2**200, 2**201 - 1]


def test_stepping_saves_work():
    definition, stepped, literal = read_definition("Sum_{i=0..n} binomial(n,i)^3*5^i"), Budget(), Budget()
    assert [term(definition, 500, stepped)] == literal_terms(definition, [500], literal)
    assert 3 * stepped.spent < literal.spent
