"""A search says that a sequence has no value only if one of its terms has none."""

from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.proof import find_recurrence


def test_an_irrational_part_does_not_show_that_the_series_has_no_value():
    found = find_recurrence(read_definition("G.f.: sqrt(2)*sqrt(2)*x/(1-x)"))
    assert "no value" not in found.reason
    assert found.recurrence.coefficients == ((1,), (-1,))


def test_an_irrational_coefficient_does():
    assert "no value at n = 0" in find_recurrence(read_definition("G.f.: sqrt(2)*x/(1-x)")).reason
