"""One recurrence for a family: found from some cells, confirmed by others, and decided in each."""

from fractions import Fraction
from itertools import product

import pytest
from flint import fmpq

from seqgrid.pipeline.families.cell import Cell
from seqgrid.pipeline.families.common_recurrence import common_recurrence
from seqgrid.pipeline.families.family import Family
from seqgrid.pipeline.formula.printing import oeis_text


def found_for(text, values):
    family = Family.read("f", text)
    points = [tuple(map(fmpq, point)) for point in product(values, repeat=len(family.parameters))]
    return family, common_recurrence(family.parameters, points, lambda at: Cell(family, *map(Fraction, map(int, at))))


@pytest.mark.parametrize(
    ("text", "equation", "start"),
    [
        ("G.f.: 1/sqrt(1 - 2*k*x + q*x^2)", "n*a(n) = k*(2*n-1)*a(n-1) - q*(n-1)*a(n-2)", 2),  # Legendre's
        ("E.g.f.: exp(k*x + q*x^2/2)", "a(n) = k*a(n-1) + q*(n-1)*a(n-2)", 2),  # from A' = (k + q*x)*A
        ("a(n) = binomial(n+k,k)", "n*a(n) = (n+k)*a(n-1)", 1),  # each cell's own has order k+1
        ("G.f.: x^3 + 1/(1 - (k+1)*x)", "a(n) = (k+1)*a(n-1)", 5),
    ],
)
def test_it_is_found_and_proved(text, equation, start):
    family, found = found_for(text, range(4))
    assert (" = ".join(map(oeis_text, found.sides)), found.start) == (equation, start)
    assert found.decide(Cell(family, *[Fraction(2)] * len(family.parameters)), 60).status == "proved"


@pytest.mark.parametrize("text", ["a(n) = n^floor(k/2)", "a(n) = 2^(k*n)", "G.f.: x^k + 1/(1 - 2*x)"])
def test_what_fits_only_the_given_cells_is_refused(text):
    assert found_for(text, range(4))[1] is None


def test_a_far_cell_refutes_it():
    family, found = found_for("a(n) = k^n + binomial(k, 30)*n", range(2, 7))
    assert found.decide(Cell(family, 29), 60).status == "proved"
    assert found.decide(Cell(family, 30), 60).status == "refuted"
