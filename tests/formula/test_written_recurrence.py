"""A recurrence that is read off a definition gives its literal terms, and the g.f. that the prover finds."""

import random

import pytest

from seqgrid.pipeline import proof
from seqgrid.pipeline.families.defined import DefinedSequence, Undefined
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.written_recurrence import written_recurrence

NUMBERS = ["0", "1", "1", "2", "3", "(-1)", "(-2)", "(1/2)"]
IN_N = ["n", "(n-3)", "(2*n+1)^2", "(n-5)^(-1)", "(n-4)^0", "2^n", "(-1)^(n+1)", "(1/3)^(2-n)", "0^n", "(1+3^n)^2"]


def random_definition(chance):
    pick = chance.choice

    def factor():
        return pick(IN_N if chance.random() < 0.25 else NUMBERS)

    def polynomial():
        return f"({pick(NUMBERS)} + {pick(NUMBERS)}*x - {pick(NUMBERS)}*x^{pick([2, 5])})^{pick([1, 1, 2, '(-1)'])}"

    order = chance.randint(0, 3)
    summands = [f"{factor()}*a(n-{chance.randint(1, order)})" for _ in range(order)]
    summands += [f"{factor()}*{factor()}" for _ in range(pick([0, 0, 1]) if order else 2)]
    initial = "".join(f", a({n}) = {pick(NUMBERS)}" for n in range(order + pick([0, 0, 1])))
    if chance.random() < 0.25:
        return f"G.f.: {pick(NUMBERS)} + {polynomial()}/{polynomial()}", pick([0, 0, 2])
    return f"a(n) = ({pick([' + ', ' - ']).join(summands)})/{factor()}{initial}", 0


def outcome(compute):
    try:
        return [*map(str, compute())]
    except Undefined as error:
        return str(error)


def test_random_definitions_agree_with_the_literal_route_and_the_prover():
    chance, read = random.Random(22), 0
    for _ in range(400):
        text, offset = random_definition(chance)
        definition = read_definition(text, offset)
        if not written_recurrence(definition):
            continue
        read += 1
        cell = DefinedSequence(definition, "f")
        literal = outcome(lambda c=cell: c.terms_by("definition", 20))
        assert outcome(lambda c=cell, n=offset: c.terms_between(n, n + 20)) == literal, text
        if isinstance(literal, list):
            assert cell.terms_between(offset + 7, offset + 20) == literal[7:], text
            assert cell.evident_gf == DefinedSequence(definition, "f").gf(10), text
    assert read > 150


@pytest.mark.parametrize(
    ("text", "numerator", "denominator"),
    [
        ("a(n) = 3*a(n-1) - 2*a(n-2), a(0) = 1, a(1) = 2", (1,), (1, -2)),
        ("a(n) = 2*a(n-1) - a(n-2), a(0) = 0, a(1) = 1", (0, 1), (1, -2, 1)),
        ("a(n) = 2*a(n-1) + 1, a(0) = 0", (0, 1), (1, -3, 2)),
        ("G.f.: (1 - x)/(1 - x^2)", (1,), (1, 1)),
    ],
)
def test_the_gf_is_reduced_and_takes_no_proof(text, numerator, denominator, monkeypatch):
    monkeypatch.setattr(proof, "by_construction", lambda _: pytest.fail("it searched"), raising=False)
    gf = DefinedSequence(read_definition(text), "f").evident_gf
    assert (gf.numerator, gf.denominator) == (numerator, denominator)
