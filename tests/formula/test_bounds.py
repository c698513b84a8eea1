"""What is called certain is true at every index, and the plain cases are seen."""

from contextlib import suppress
from random import Random

import pytest
from flint import fmpq
from formula import random_formulas

from seqgrid.pipeline.errors import SeqgridError
from seqgrid.pipeline.formula.algebra import ZERO
from seqgrid.pipeline.formula.bounds import Bounds
from seqgrid.pipeline.formula.budget import Budget
from seqgrid.pipeline.formula.evaluate import evaluate
from seqgrid.pipeline.formula.parse import parse
from seqgrid.pipeline.formula.simplify import simplified

FROM_ZERO = Bounds.of_integers("n", ZERO)


@pytest.mark.parametrize("text", ["Catalan(n)", "Stirling2(n,2)", "gcd(n,2)", "n*(n+1)/2", "binomial(n,3)"])
def test_the_parser_and_the_simplifier_see_the_same_integers(text):
    assert FROM_ZERO.is_whole(parse(text))
    assert parse(f"[{text}]") == parse(text)
    assert parse(f"Sum_{{0<=i<{text}}} i") == parse(f"Sum_{{i=0..{text}-1}} i")
    assert simplified(parse(f"floor({text})")) == simplified(parse(text))


@pytest.mark.parametrize(
    "text",
    ["n*(n+2)/2", "2^(n-1)", "binomial(n/2,2)", "abs(k)", "Sum_{n=-1..n} 2^n", "Sum_{i=0..n} Sum_{n=0..0} 2^(n-i)"],
)
def test_what_may_be_a_fraction_is_not_called_whole(text):
    assert not FROM_ZERO.is_whole(parse(text))


def test_random_formulas_keep_to_what_is_said_of_them():
    random, wholes, bounded = Random(2), 0, 0
    for _ in range(400):
        formula = parse(random_formulas.rational(random, depth=2))
        is_whole, least = FROM_ZERO.is_whole(formula), FROM_ZERO.least(formula)
        wholes, bounded = wholes + is_whole, bounded + (least is not None)
        for n in range(5):
            with suppress(SeqgridError):
                value = evaluate(formula, {"n": fmpq(n)}, budget=Budget(20_000))
                assert value.q == 1 or not is_whole, formula
                assert least is None or value >= least, formula
    assert wholes > 100 and bounded > 50
