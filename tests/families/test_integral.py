"""What the shape of a definition shows, and when a proof is worth seeking."""

from fractions import Fraction

import pytest

from seqgrid.pipeline import proof
from seqgrid.pipeline.families.cell import Cell
from seqgrid.pipeline.families.defined import is_evidently_integral
from seqgrid.pipeline.families.family import Family
from support import APERY, apery, texts


@pytest.mark.parametrize(
    ("text", "offset", "q", "is_integral"),
    [
        ("Sum_{i=0..n} binomial(n,i)^2*q^i", 0, -3, True),
        ("Sum_{i=0..n} binomial(n,i)^2*q^i", 0, Fraction(1, 2), False),
        ("Sum_{i=0..n} (-1)^(i-n)*binomial(n,i)^q", 0, 2, True),
        ("Sum_{i=0..n} binomial(n,i)^q", 0, -1, False),
        ("Sum_{i=0..n} q^(i-1)", 0, 2, False),
        ("Sum_{i=0..n} Sum_{j=-1..i} q^j", 0, 2, False),
        ("q^n", -1, 2, False),
        ("binomial(1/q,n)", 0, 2, False),
        ("a(n) = q*n*a(n-1) - 1, a(0) = 1", 0, 3, True),
        ("a(n) = a(n-1) + 1, a(0) = 1/q", 0, 3, False),
        ("E.g.f.: 1 + x^3/(q*7)", 0, 1, False),
    ],
)
def test_integers_by_their_shape(text, offset, q, is_integral):
    cell = Cell(Family.read("f", text, offset), None, Fraction(q))
    assert is_evidently_integral(cell.definition) == is_integral
    assert any("/" in term for term in cell.first_terms(12)) == cell.has_fractions == (not is_integral)


def test_a_proof_is_sought_for_many_terms_and_not_for_few(monkeypatch):
    searches = []
    nothing = proof.Result(None, "none")
    monkeypatch.setattr(proof, "find_recurrence", lambda *given, **_: searches.append(given) or nothing, raising=False)
    cell = Cell(Family.read("few_or_many", APERY), 6, Fraction(6))
    assert cell.first_terms(100) == texts(apery(6, 6, 100))
    assert not searches
    terms = cell.decimal_terms(0, 5000)
    assert [next(terms) for _ in range(60)] == texts(apery(6, 6, 60))
    assert len(searches) == 1


def test_a_proof_is_sought_early_for_the_length_of_a_bfile(monkeypatch):
    searches = []
    nothing = proof.Result(None, "none")
    monkeypatch.setattr(proof, "find_recurrence", lambda *given, **_: searches.append(given) or nothing, raising=False)
    terms = Cell(Family.read("fourth_powers", "Sum_{i=0..n} binomial(n,i)^k*q^i"), 4, Fraction(2)).decimal_terms(0, 500)
    assert len([next(terms) for _ in range(120)]) == 120
    assert searches
