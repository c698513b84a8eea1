import sys
from fractions import Fraction
from itertools import combinations, islice
from pathlib import Path

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from seqgrid.pipeline.errors import InputError
from seqgrid.pipeline.families.grid import Grid
from seqgrid.pipeline.families.known import shortcuts_of
from seqgrid.pipeline.families.labels import parse_label
from seqgrid.pipeline.families.mathar.column import column_numerators, column_terms
from seqgrid.pipeline.families.mathar.relations import original
from seqgrid.pipeline.families.mathar.second_route import series_terms
from seqgrid.pipeline.families.mathar.sum import MatharSum
from seqgrid.pipeline.families.ranges import Range
from seqgrid.pipeline.maths.exact import plain
from seqgrid.pipeline.maths.far import fraction_mod
from seqgrid.pipeline.maths.one_root import OneRoot
from support import gp, joined, terms, texts

families = st.sampled_from("abc")
qs = st.one_of(st.integers(0, 12).map(Fraction), st.fractions(0, 6, max_denominator=7))
cells = st.builds(MatharSum, families, st.integers(0, 9), qs)
TABLES = [line.split("\t") for line in Path(__file__).with_name("paper_tables.tsv").read_text().splitlines()]


@given(cells)
def test_a_cell_has_the_terms_of_its_definition(cell):
    expected = texts(terms(str(cell), 14))
    assert texts(cell.sequence.terms(14)) == expected
    assert texts(cell.sequence.terms(14, 9)) == expected[9:]
    assert texts(map(cell.sequence.term, range(14))) == expected
    assert texts(series_terms(cell.family, cell.q, [cell.k])[cell.k]) == expected[: cell.k + 1]
    assert (cell.order, cell.is_integral) == (cell.sequence.order, "/" not in "".join(expected))


@given(families, qs, st.sets(st.integers(0, 40), min_size=1, max_size=4).map(sorted))
def test_a_column_has_the_terms_of_the_definition(family, q, ks):
    for k, row, numerator in zip(ks, column_terms(family, q, ks, 7), column_numerators(family, q, ks), strict=True):
        assert row == texts(terms(f"{family}:{k},{q}", 7))
        assert numerator == texts(MatharSum(family, k, q).sequence.numerator)


def test_all_75_rows_of_the_papers_tables():
    assert len(TABLES) == 75
    for label, listed, numerator, denominator in TABLES:
        sequence = parse_label(label).sequence.evident_gf
        assert joined(sequence.terms(listed.count(",") + bool(listed))) == listed, label
        assert (joined(sequence.numerator), joined(sequence.denominator)) == (numerator, denominator), label


@given(cells, st.lists(st.integers(-3, 3), max_size=4), st.integers(0, 3))
def test_every_formula_holds_from_the_index_it_states(cell, head, skip):
    sequence = cell.sequence.with_head([fmpq(term) for term in head], skip)
    a = [fmpq(str(term)) for term in [*head, *terms(str(cell), 20)[skip:]]]
    if not any(a):
        return
    assert sequence.terms(len(a)) == a
    for n in range(sequence.recurrence_start, len(a)):
        assert a[n] == sum(c * a[n - i] for i, c in enumerate(sequence.signature, 1))
    for n in range(sequence.closed_form_start, len(a)):
        assert a[n] == sequence.root**n * sequence.closed_form()(n)
    left, right, start = sequence.first_order()
    for n in range(start, len(a)):
        assert a[n] == right(n) * a[n - 1] / left(n)


def test_values_are_normalised_once_and_immutable():
    one = OneRoot([1], 1, 1)
    assert {MatharSum("a", 5, Fraction(0)).sequence, MatharSum("c", 0, Fraction(3)).sequence} == {one}
    assert MatharSum("b", 4, Fraction(0)).sequence.denominator == (1,)
    with pytest.raises(AttributeError):
        one.order = 2


def test_terms_of_more_than_4300_digits_need_no_interpreter_setting():
    term = next(MatharSum("a", 5, Fraction(6)).sequence.decimal_terms(6000))
    assert term == gp("n=6000; print(7^n*(n+1)*(81*n^4+684*n^3+1401*n^2+434*n+40)/40)")
    assert len(term) > sys.get_int_max_str_digits() == 4300


def test_a_large_k_agrees_with_pari():
    term = next(islice(MatharSum("a", 300, Fraction(6)).sequence.decimal_terms(), 350, None))
    assert term == gp("n=350; print(sum(i=0,n,(-1)^(n-i)*binomial(n,i)*binomial(300+7*i,300+n)))")


@given(cells, st.integers(0, 400), st.one_of(st.integers(1, 10**6), st.sampled_from([2**20, 3**9, 40 * 49, 720])))
def test_residues_are_those_of_the_exact_term(cell, n, modulus):
    exact = Fraction(plain(cell.sequence.term(n)))
    assert fraction_mod(cell.sequence, n, modulus) == (exact.numerator % modulus, exact.denominator % modulus)


def test_copies_are_exactly_the_cells_with_equal_terms_up_to_sign():
    grid = [cell.sequence.sum for cell in Grid.parse(None, {"k": "0..4", "q": "0..5,1/2,3/2"}).cells()]
    sizes = {cell: [abs(term) for term in terms(str(cell), 12)] for cell in grid}
    for one, other in combinations(grid, 2):
        assert (sizes[one] == sizes[other]) == ((original(one) or one) == (original(other) or other))


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("a:0,2", {("alternating", "b:0,3"), ("binomial transform", "b:0,2")}),
        ("c:3,1", {("alternating", "b:3,1")}),
        ("c:3,4", {("section", "c:3,1")}),
        ("c:0,4", {("equal", "a:0,0")}),
        ("b:2,3/2", {("binomial transform", "a:2,3/2")}),
    ],
)
def test_relations(label, expected):
    assert {
        (relation.kind, str(relation.other))
        for relation in shortcuts_of(parse_label(label).family).relations(parse_label(label))
    } == expected


@pytest.mark.parametrize(
    ("typed", "values"),
    [("0..3", "0,1,2,3"), ("0-2", "0,1,2"), (" 1, 2 ,5 .. 7,1/2,6", "1/2,1,2,5,6,7"), ("1.5", "3/2"), ("2–3", "2,3")],
)
def test_ranges(typed, values):
    assert joined(Range.parse(typed, "q")) == values


@pytest.mark.parametrize("typed", ["", "-1", "-2..3", "3..1", "1..", "1 2", "x", "1/0", "0..1/2", "1e9", "9" * 5000])
def test_bad_ranges(typed):
    with pytest.raises(InputError):
        Range.parse(typed, "q")
