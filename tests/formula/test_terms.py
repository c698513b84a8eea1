"""Terms of each kind of definition. The expected values are those of the OEIS entry that is named."""

from itertools import islice

import pytest
from flint import fmpq

from seqgrid.pipeline.formula.errors import NoValue
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.terms import literal_terms, term, terms

KNOWN = {
    "A000172": ("a(n) = Sum_{k=0..n} C(n,k)^3", [1, 2, 10, 56, 346, 2252]),
    "A000045": ("a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1", [0, 1, 1, 2, 3, 5, 8]),
    "A000123": ("a(n) = a(n-1) + a(floor(n/2)), a(0) = 1", [1, 2, 4, 6, 10, 14, 20]),
    "A000110": ("a(n) = Sum_{i=0..n-1} C(n-1,i)*a(i), a(0) = 1", [1, 1, 2, 5, 15, 52, 203]),
    "A000203": ("a(n) = Sum_{d|n} d for n >= 1", [1, 3, 4, 7, 6, 12]),
    "A002426": ("a(n) = [x^n] (1 + x + x^2)^n", [1, 1, 3, 7, 19, 51]),
    "A005259": ("a(n) = hypergeom([-n, -n, n+1, n+1], [1, 1, 1], 1)", [1, 5, 73, 1445, 33001]),
    "A001006": ("G.f.: (1 - x - sqrt(1 - 2*x - 3*x^2))/(2*x^2)", [1, 1, 2, 4, 9, 21, 51]),
    "A004987": ("G.f.: (1 - 9*x)^(-1/3)", [1, 3, 18, 126, 945]),
    "A000111": ("E.g.f.: sec(x) + tan(x)", [1, 1, 1, 2, 5, 16, 61]),
    "A001764": ("G.f. A(x) satisfies A(x) = 1 + x*A(x)^3", [1, 1, 3, 12, 55, 273, 1428, 7752, 43263]),
    "A000169": ("E.g.f. A(x) satisfies A(x) = x*exp(A(x))", [0, 1, 2, 9, 64, 625, 7776]),
    "A001190": ("G.f. A(x) satisfies A(x) = x + (A(x)^2 + A(x^2))/2", [0, 1, 1, 1, 2, 3, 6, 11, 23, 46, 98]),
}


@pytest.mark.parametrize("anumber", KNOWN)
def test_every_route_gives_the_terms_of_the_entry(anumber):
    text, expected = KNOWN[anumber]
    definition = read_definition(text)
    indices = range(definition.offset, definition.offset + len(expected))
    assert list(islice(terms(definition), len(expected))) == expected
    assert [term(definition, n) for n in indices] == expected
    assert literal_terms(definition, reversed(indices)) == expected[::-1]


@pytest.mark.parametrize(
    ("text", "bad"),
    [
        ("Sum_{i=0..n} binomial(n,i)/(i-3)", 3),
        ("(4-n)!", 5),
        ("sqrt(n)", 2),
        ("a(n) = a(n-1)/(n-6), a(0) = 1", 6),
        ("a(n) = a(2*n-4), a(0) = a(1) = 1", 4),
        ("G.f.: 1/(x - x)", 0),
        ("G.f.: sqrt(2 + x)", 0),
    ],
)
def test_the_first_term_without_a_value_is_named_when_it_is_reached(text, bad):
    definition = read_definition(text)
    stream = terms(definition)
    assert all(isinstance(value, fmpq) for value in islice(stream, bad))
    for attempt in (lambda: next(stream), lambda: term(definition, bad), lambda: literal_terms(definition, range(9))):
        with pytest.raises(NoValue) as caught:
            attempt()
        assert caught.value.n == bad
