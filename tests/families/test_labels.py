"""What cells, halves and arrays say of themselves, and what follows from that alone."""

from fractions import Fraction
from math import comb

import pytest

from seqgrid.pipeline.families.cell import Cell
from seqgrid.pipeline.families.family import Family
from seqgrid.pipeline.families.labels import json_values, parse_label, shape_keywords
from seqgrid.pipeline.oeis.entries.bfiles import DefaultBFile
from seqgrid.pipeline.oeis.matches import Listed, match_one
from seqgrid.pipeline.oeis.subject import Subject


@pytest.mark.parametrize(
    ("text", "has_cell", "has_own_formulas", "partner", "keywords", "values"),
    [
        ("a:2,3", True, True, None, [], {"k": 2, "q": "3"}),
        ("b:1,1/2", True, True, None, ["frac"], {"k": 1, "q": "1/2"}),
        ("b:1,1/2:den", True, False, "b:1,1/2:num", ["frac"], {"k": 1, "q": "1/2"}),
        ("a:3,q", False, False, None, ["tabl"], {"k": 3, "q": None}),
        ("a:k,k+1:gf", False, False, None, ["tabl"], {"k": None, "q": None}),
    ],
)
def test_every_label_answers_the_same_questions(text, has_cell, has_own_formulas, partner, keywords, values):
    label = parse_label(text)
    assert (str(label), label.has_cell, label.has_own_formulas) == (text, has_cell, has_own_formulas)
    assert (label.partner and str(label.partner)) == partner
    assert shape_keywords(label) == keywords
    assert values.items() <= json_values(label).items()
    assert all(label.member_number(cell) == n for n, cell in label.members(3).items())
    assert len(label.members(3)) == (0 if has_cell else 3)


def test_labels_of_one_place_differ():
    assert len({parse_label(text) for text in ("a:k,2", "a:k,2:gf", "b:1,1/2", "b:1,1/2:num", "b:1,1/2:den")}) == 5


class OtherLetters(Family):
    parameters = ("m", "r")


def test_a_cell_speaks_of_its_family_s_own_letters():
    assert Cell(OtherLetters("f", "n"), 2, Fraction(1, 2)).place == "m = 2, r = 1/2"


def test_a_cell_whose_sequence_is_a_table_is_treated_as_one():
    cell = Cell(Family("pascal", "T(n,k) = binomial(n,k)*2^k"))
    assert shape_keywords(cell) == ["tabl"]
    extent = DefaultBFile(Subject(cell)).measured()
    assert (extent.title, extent.last) == ("Rows n = 0..139, flattened", 140 * 141 // 2 - 1)
    reversed_rows = [str(comb(n, k) * 2 ** (n - k)) for n in range(9) for k in range(n + 1)]
    assert match_one(cell, "A400001", Listed(reversed_rows, 0, None)).reading == "with rows reversed"
