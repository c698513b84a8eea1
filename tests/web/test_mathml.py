"""Formulas in pieces, between which a browser may break the line."""

from xml.etree import ElementTree

import pytest

from seqgrid.pipeline.formula.parse import parse
from seqgrid.pipeline.formula.printing import latex, latex_terms
from seqgrid.pipeline.oeis.entries.statements import StatedEquation
from seqgrid.pipeline.web.mathml import mathml

MINUS = "\u2212"


def drawn(*sides):
    return [
        [ElementTree.fromstring(factor) for factor in term] for term in mathml(StatedEquation(tuple(map(parse, sides))))
    ]


@pytest.mark.parametrize(
    "text",
    [
        *("-n*(n+1)*2 - 3*n/2 + 1", "-(n+1)", "n*(-2)", "n - (n - 1)", "n*(1/n)", "(-1)^n*n! - (-n)"),
        *("Sum_{i=0..n} (i+1)*2^i", "(Sum_{i=0..n} i) + 1", "(Sum_{i=0..n} i)*n", "2*Sum_{d|n} Product_{j=1..d} (-j)"),
    ],
)
def test_the_pieces_make_up_the_whole(text):
    assert " ".join(factor for term in latex_terms(parse(text)) for factor in term) == latex(parse(text))


def test_a_line_breaks_between_terms_and_factors_but_not_in_a_bracket():
    texts = [["".join(factor.itertext()) for factor in term] for term in drawn("n", "2*(n+1) - Sum_{i=0..n} i*n")]
    assert texts == [["n"], ["=2", "(n+1)"], [f"{MINUS}\u2211i=0n", "i", "n"]]


def test_a_power_has_one_base_and_a_minus_in_a_bracket_is_a_sign():
    [[sign, binomial]] = drawn("(-1)^n*binomial(n,2)^3")
    assert [element.text for element in sign.iterfind(".//*[@form='prefix']")][-1] == MINUS
    assert len(binomial.find(".//msup")) == 2


def test_a_long_formula_is_left_as_text():
    assert mathml(StatedEquation((parse("+".join(f"n^{i}" for i in range(200))),))) is None
