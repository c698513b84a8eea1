"""Triangles and square arrays: how they are read and echoed, and their elements by both routes."""

import json
from itertools import islice
from math import comb, factorial

import pytest
from formula.running_programs import outputs
from sympy.functions.combinatorial.numbers import stirling

from seqgrid.pipeline.errors import InputError
from seqgrid.pipeline.formula.errors import NoValue
from seqgrid.pipeline.formula.printing import definition_text
from seqgrid.pipeline.formula.printing.programs import rows_program
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.terms import literal_terms, term, terms

LINES = 27  # past the first expansion of a series


def triangle(element, first=0):
    return [element(n, k) for n in range(first, first + LINES) for k in range(first, n + 1)]


def descending(element, row=0, column=0):
    return [element(row + n, column + d - n) for d in range(LINES) for n in range(d + 1)]


def eulerian(n, k):
    return sum((-1) ** j * comb(n + 1, j) * (k + 1 - j) ** n for j in range(k + 1))


def delannoy(n, k):
    return sum(comb(n, j) * comb(k, j) * 2**j for j in range(k + 1))


TABLES = {
    "T(n,k) = binomial(n,k)^2*3^k": triangle(lambda n, k: comb(n, k) ** 2 * 3**k),
    "Triangle read by rows: T(n,k) = binomial(n,k)*binomial(n,k-1)/n, 1 <= k <= n.": triangle(
        lambda n, k: comb(n, k) * comb(n, k - 1) // n, 1
    ),
    "Triangle T(i,j) = Sum_{k=0..j} C(i,k) read by rows (i >= 0, j = 0..i).": triangle(
        lambda n, k: sum(comb(n, j) for j in range(k + 1))
    ),
    "T(n,k) = T(n-1,k-1) + (n-1)*T(n-1,k), T(0,0) = 1": triangle(lambda n, k: stirling(n, k, kind=1)),
    "T(n,1) = T(n,n) = 1; for 1 < k < n: T(n,k) = T(n-1,k-1) + k*T(n-1,k)": triangle(stirling, 1),
    "T(0,0) = 1; T(n,k) = 0 for n or k < 0; T(n,k) = (k+1)*T(n-1,k) + (n-k)*T(n-1,k-1)": triangle(eulerian),
    "T(n,k) = n/k*T(n-1,k-1), T(n,0) = 1": triangle(comb),
    "T(n,k) = (k+1)*T(n,k+1)/(n-k), T(n,n) = 1": triangle(comb),
    "T(n,k) = T(n-1,k-1) + T(n-1,k), T(n,-1) = 1, T(0,0) = 1": triangle(lambda n, k: comb(n, k) + comb(n, k + 1)),
    "T(n,k) = k if k|n, otherwise 0 (1 <= k <= n)": triangle(lambda n, k: 0 if n % k else k, 1),
    "T(n,k) = 1 if k = 0 or n - k is even, else r, where r = 7": triangle(lambda n, k: 7 if k and (n - k) % 2 else 1),
    "T(n,k) = binomial(n-k,k), 0 <= k <= floor(n/2)": [comb(n - k, k) for n in range(LINES) for k in range(n // 2 + 1)],
    "T(0,0) = 1; T(n,k) = T(n-1,k) + T(n-2,k-1) for k = 0..floor(n/2)": [
        comb(n - k, k) for n in range(LINES) for k in range(n // 2 + 1)
    ],
    "Square array read by descending antidiagonals: A(n,k) = (n*k)!/n!^k, n >= 0, k >= 0.": descending(
        lambda n, k: factorial(n * k) // factorial(n) ** k
    ),
    "Array read by antidiagonals upwards: T(n,k) = n^k, n >= 2, k > 0": descending(lambda k, n: n**k, 1, 2),
    "Array by antidiagonals: A(n,0) = A(0,k) = 1, A(n,k) = A(n-1,k) + A(n,k-1) + A(n-1,k-1)": descending(delannoy),
    "Riordan array (1/(1 - 2*x), x/(1 - 2*x))": triangle(lambda n, k: comb(n, k) * 2 ** (n - k)),
    "Riordan array (1, xc(x)), c(x) the g.f. of A000108.": triangle(
        lambda n, k: k * comb(2 * n - k, n) // (2 * n - k) if n else 1
    ),
    "T(n,k) = f(n) + f(k) if k != n-1, otherwise 0, where f(j) = j^2": triangle(
        lambda n, k: 0 if k == n - 1 else n**2 + k**2
    ),
    "Exponential Riordan array (1, exp(x) - 1)": triangle(stirling),
    "Triangle with g.f. A(x,y) = 1/(1 - x - x*y)": triangle(comb),
    "E.g.f.: (y - 1)/(y - exp((y - 1)*x))": triangle(eulerian),
    "Square array read by ascending antidiagonals with g.f. 1/(1 - 2*x - y)": descending(
        lambda k, n: comb(n + k, k) * 2**n
    ),
}


@pytest.mark.parametrize("text", TABLES)
def test_a_table_is_its_elements_in_the_order_of_reading(text):
    definition, expected = read_definition(text), [int(value) for value in TABLES[text]]
    assert [int(value) for value in islice(terms(definition), len(expected))] == expected
    assert term(definition, definition.offset + 50) == expected[50]
    assert literal_terms(definition, [definition.offset + i for i in (0, 4, 33)]) == [expected[i] for i in (0, 4, 33)]


@pytest.mark.parametrize("text", TABLES)
def test_the_echo_is_read_back_as_the_same_table(text):
    definition = read_definition(text)
    assert read_definition(definition_text(definition)) == definition


@pytest.mark.parametrize(("language", "least"), [("PARI", 19), ("Python", 18)])
def test_programs_print_the_rows(language, least):
    programs = {text: rows_program(read_definition(text), language, "A999001", 7) for text in TABLES}
    written = {text: lines for text, lines in programs.items() if lines}
    printed = iter(outputs(language, written.values()))
    for text in written:
        rows = [json.loads(line) for line in islice(printed, 7)]
        flat = [element for row in rows for element in row]
        assert flat == TABLES[text][: len(flat)], written[text]
        assert len(rows[-1]) == (4 if "floor" in text else 7)
    assert len(written) >= least


@pytest.mark.parametrize(
    ("text", "offset", "echo"),
    [
        ("T(n,k) = C(n,k)^m*r^k", 1, "Triangle read by rows: T(n,k) = binomial(n,k)^m*r^k, n >= 1, 1 <= k <= n"),
        (
            "T(n,0) = T(n,n) = 2 for n >= 0; T(n,k) = k for 0 < k < n, n >= 2",
            None,
            "Triangle read by rows: T(n,k), n >= 0, 0 <= k <= n, "
            "where T(n,0) = 2, T(n,n) = 2, and otherwise T(n,k) = k",
        ),
        ("T(n,m) = n-m, 0 <= m < n", None, "Triangle read by rows: T(n,k) = n - k, n >= 1, 0 <= k <= n-1"),
        (
            "Table T(i,j) = i - j by upward antidiagonals",
            None,
            "Square array read by ascending antidiagonals: A(n,k) = n - k, n >= 0, k >= 0",
        ),
    ],
)
def test_the_echo_has_the_range_and_the_direction(text, offset, echo):
    assert definition_text(read_definition(text, offset)) == echo


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("T(n,k) = T(n,k-1) + T(n,k+1), T(0,0) = 1", r"circular, since T\(1,0\) needs itself"),
        ("T(n,k) = m*T(n+1,k), T(0,0) = 1", "never comes to a boundary"),
        ("T(n,k) = T(n-1,k-1) + T(n-1,k)", "lacks a boundary value"),
        ("T(n,k) = 1 if k < 3", r"no case gives T\(3,3\)"),
        ("Array read by antidiagonals: A(n,k) = n^k", "descending antidiagonals, .* or by ascending"),
        ("Square array read by ascending antidiagonals downwards: A(n,k) = n^k", "Say which"),
        ("A(n,k) = n^k, n >= 0, k >= 0", "begin with 'Triangle read by rows:' or"),
        ("Triangle T(n,k) = n + k, n >= 1, k >= 0", "say where a row ends"),
        ("Irregular triangle: T(n,k) = n + k", "say where the rows of an irregular triangle end"),
        ("Triangle T(n,k), -n <= k <= n, where T(n,k) = k", "the range is unclear"),
        ("T(n,k) = binomial(n-1,k-1)", r"two negative numbers, on which systems differ. Add T\(0,0\)"),
        ("Row sums of the triangle T(n,k) = n + k", "these words may change the table"),
        ("T(n,k) = m*n + r*k + s", "at most two"),
        ("T(n,k) = f(k), where f(j) = j if k < 3", "belongs to no formula"),
        ("T(n,m) = m*k", "k is not an index here"),
        ("Riordan array (1, 1 + x)", r"f\(0\) = 0"),
        ("G.f.: 1/(1 - x - y)", r"x\^0\*y\^1 lies outside the triangle"),
        ("Triangle with g.f. A(x,y) = 1 + x*y*A(x,y)^2", "'A' is unknown"),
        ("G.f.: y*(1 - x) = 1 + x*y", "expected one equation"),
        ("G.f.: 1/(1 - x/y)", "not a power series"),
    ],
)
def test_what_is_unclear_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_definition(text)


def test_an_offset_cannot_contradict_the_range():
    with pytest.raises(InputError, match="first row is n = 1, and the offset is 0"):
        read_definition("T(n,k) = n*k, 1 <= k <= n", 0)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("T(n,k) = n/(k+1)", r"T\(1,1\) is a fraction"), ("T(n,k) = 2/(2-n)", r"in T\(2,0\), it divides")],
)
def test_an_element_without_an_integer_value_is_named(text, cause):
    with pytest.raises(NoValue, match=cause):
        list(islice(terms(read_definition(text)), 10))
