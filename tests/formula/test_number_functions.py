"""The functions of number theory and the core entries, against SymPy and the first terms that the OEIS lists."""

from itertools import islice

import pytest
import sympy
from flint import fmpq

from seqgrid.pipeline.formula.errors import NotationError, NoValue, TooMuchWork
from seqgrid.pipeline.formula.evaluate import evaluate
from seqgrid.pipeline.formula.functions import FUNCTIONS
from seqgrid.pipeline.formula.parse import parse
from seqgrid.pipeline.formula.printing import definition_text
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.terms import terms
from seqgrid.pipeline.proof import find_recurrence

ENTRIES = {
    "A000005": (1, [1, 2, 2, 3, 2, 4, 2, 4, 3]),
    "A000010": (1, [1, 1, 2, 2, 4, 2, 6, 4, 6]),
    "A000032": (0, [2, 1, 3, 4, 7, 11, 18, 29, 47]),
    "A000035": (0, [0, 1, 0, 1, 0, 1, 0, 1, 0]),
    "A000040": (1, [2, 3, 5, 7, 11, 13, 17, 19, 23]),
    "A000041": (0, [1, 1, 2, 3, 5, 7, 11, 15, 22]),
    "A000045": (0, [0, 1, 1, 2, 3, 5, 8, 13, 21]),
    "A000051": (0, [2, 3, 5, 9, 17, 33, 65, 129, 257]),
    "A000079": (0, [1, 2, 4, 8, 16, 32, 64, 128, 256]),
    "A000108": (0, [1, 1, 2, 5, 14, 42, 132, 429, 1430]),
    "A000110": (0, [1, 1, 2, 5, 15, 52, 203, 877, 4140]),
    "A000129": (0, [0, 1, 2, 5, 12, 29, 70, 169, 408]),
    "A000142": (0, [1, 1, 2, 6, 24, 120, 720, 5040, 40320]),
    "A000165": (0, [1, 2, 8, 48, 384, 3840, 46080, 645120, 10321920]),
    "A000166": (0, [1, 0, 1, 2, 9, 44, 265, 1854, 14833]),
    "A000169": (1, [1, 2, 9, 64, 625, 7776, 117649, 2097152, 43046721]),
    "A000172": (0, [1, 2, 10, 56, 346, 2252, 15184, 104960, 739162]),
    "A000203": (1, [1, 3, 4, 7, 6, 12, 8, 15, 13]),
    "A000204": (1, [1, 3, 4, 7, 11, 18, 29, 47, 76]),
    "A000217": (0, [0, 1, 3, 6, 10, 15, 21, 28, 36]),
    "A000225": (0, [0, 1, 3, 7, 15, 31, 63, 127, 255]),
    "A000244": (0, [1, 3, 9, 27, 81, 243, 729, 2187, 6561]),
    "A000265": (1, [1, 1, 3, 1, 5, 3, 7, 1, 9]),
    "A000290": (0, [0, 1, 4, 9, 16, 25, 36, 49, 64]),
    "A000292": (0, [0, 1, 4, 10, 20, 35, 56, 84, 120]),
    "A000302": (0, [1, 4, 16, 64, 256, 1024, 4096, 16384, 65536]),
    "A000312": (0, [1, 1, 4, 27, 256, 3125, 46656, 823543, 16777216]),
    "A000326": (0, [0, 1, 5, 12, 22, 35, 51, 70, 92]),
    "A000330": (0, [0, 1, 5, 14, 30, 55, 91, 140, 204]),
    "A000578": (0, [0, 1, 8, 27, 64, 125, 216, 343, 512]),
    "A000593": (1, [1, 1, 4, 1, 6, 4, 8, 1, 13]),
    "A000670": (0, [1, 1, 3, 13, 75, 541, 4683, 47293, 545835]),
    "A000720": (1, [0, 1, 2, 2, 3, 3, 4, 4, 4]),
    "A000984": (0, [1, 2, 6, 20, 70, 252, 924, 3432, 12870]),
    "A001006": (0, [1, 1, 2, 4, 9, 21, 51, 127, 323]),
    "A001008": (1, [1, 3, 11, 25, 137, 49, 363, 761, 7129]),
    "A001045": (0, [0, 1, 1, 3, 5, 11, 21, 43, 85]),
    "A001065": (1, [0, 1, 1, 3, 1, 6, 1, 7, 4]),
    "A001147": (0, [1, 1, 3, 15, 105, 945, 10395, 135135, 2027025]),
    "A001157": (1, [1, 5, 10, 21, 26, 50, 50, 85, 91]),
    "A001158": (1, [1, 9, 28, 73, 126, 252, 344, 585, 757]),
    "A001221": (1, [0, 1, 1, 1, 1, 2, 1, 1, 1]),
    "A001222": (1, [0, 1, 1, 2, 1, 2, 1, 3, 2]),
    "A001227": (1, [1, 1, 2, 1, 2, 2, 2, 1, 3]),
    "A001405": (0, [1, 1, 2, 3, 6, 10, 20, 35, 70]),
    "A001511": (1, [1, 2, 1, 3, 1, 2, 1, 4, 1]),
    "A001764": (0, [1, 1, 3, 12, 55, 273, 1428, 7752, 43263]),
    "A001850": (0, [1, 3, 13, 63, 321, 1683, 8989, 48639, 265729]),
    "A002110": (0, [1, 2, 6, 30, 210, 2310, 30030, 510510, 9699690]),
    "A002378": (0, [0, 2, 6, 12, 20, 30, 42, 56, 72]),
    "A002426": (0, [1, 1, 3, 7, 19, 51, 141, 393, 1107]),
    "A002620": (0, [0, 0, 1, 2, 4, 6, 9, 12, 16]),
    "A002805": (1, [1, 2, 6, 12, 60, 20, 140, 280, 2520]),
    "A004526": (0, [0, 0, 1, 1, 2, 2, 3, 3, 4]),
    "A005408": (0, [1, 3, 5, 7, 9, 11, 13, 15, 17]),
    "A005843": (0, [0, 2, 4, 6, 8, 10, 12, 14, 16]),
    "A006519": (1, [1, 2, 1, 4, 1, 2, 1, 8, 1]),
    "A007814": (1, [0, 1, 0, 2, 0, 1, 0, 3, 0]),
    "A007947": (1, [1, 2, 3, 2, 5, 6, 7, 2, 3]),
    "A008683": (1, [1, -1, -1, 0, -1, 1, -1, 0, 0]),
    "A008836": (1, [1, -1, -1, 1, -1, 1, -1, -1, 1]),
    "A010051": (1, [0, 1, 1, 0, 1, 0, 1, 0, 0]),
    "A010052": (0, [1, 1, 0, 0, 1, 0, 0, 0, 0]),
    "A027641": (0, [1, -1, 1, 0, -1, 0, 1, 0, -1]),
    "A027642": (0, [1, 2, 6, 1, 30, 1, 42, 1, 30]),
    "A034444": (1, [1, 2, 2, 2, 2, 4, 2, 2, 2]),
}
"""The offset and the first terms."""


def first_terms(text, offset, count):
    return list(islice(terms(read_definition(text, offset)), count))


@pytest.mark.parametrize("anumber", ENTRIES)
def test_an_a_number_gives_the_terms_of_its_entry_and_none_before_them(anumber):
    offset, listed = ENTRIES[anumber]
    assert first_terms(f"a(n) = {anumber}(n)", offset, len(listed)) == listed
    if anumber not in ("A000032", "A000045", "A000720"):  # these go on backwards by custom
        with pytest.raises(NoValue):
            first_terms(f"a(n) = {anumber}(n)", offset - 1, 1)


def test_every_a_number_is_among_those():
    spellings = {word for function in FUNCTIONS.values() for word in (function.name, *function.spellings)}
    assert {word for word in spellings if word.startswith("A0")} == set(ENTRIES)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("phi(n)", sympy.totient),
        ("sigma(n)", sympy.divisor_sigma),
        ("sigma_3(n)", lambda n: sympy.divisor_sigma(n, 3)),
        ("n*sigma_{-1}(n)", sympy.divisor_sigma),
        ("sigma[0](n)", sympy.divisor_count),
        ("tau(n)", sympy.divisor_count),
        ("mu(n)", sympy.mobius),
        ("omega(n)", sympy.primenu),
        ("Omega(n)", sympy.primeomega),
        ("prime(n)", lambda n: sympy.sieve[n]),
        ("pi(n/2)", lambda n: sympy.primepi(n // 2)),
    ],
)
def test_against_sympy(text, expected):
    for n in (*range(1, 70), 2**16 - 1, 2**16, 72_072):
        assert evaluate(parse(text), {"n": fmpq(n)}) == int(expected(n))


@pytest.mark.parametrize(
    ("text", "offset", "expected"),
    [
        ("a(n) = 30*Bernoulli(n)", 0, [30, -15, 5, 0, -1]),
        ("a(n) = n!*Harmonic(n)", 0, [0, 1, 3, 11, 50]),
        ("a(n) = round(n!/e)", 1, [0, 1, 2, 9, 44, 265]),
        ("a(n) = floor(10^n*Pi)", 0, [3, 31, 314, 3141]),
        ("a(n) = floor(n*pi) + pi(n)", 1, [3, 7, 11]),
        ("a(n) = Sum_{e|n} e", 1, [1, 3, 4, 7]),
        ("a(n) = Sum_{tau=0..n} tau(n+1)", 0, [0, 2, 9]),
        ("a(n) = 2^e, where e = n + 1", 0, [2, 4, 8]),
        ("a(n) = tau(n^n)", 30, [31**3, 32]),
        ("a(n) = valuation(n!, 3)", 0, [0, 0, 0, 1, 1, 1, 2]),
        ("a(n) = 2*cos(n*Pi/3) + sin(-n*Pi/2)", 0, [2, 0, -1, -1, -1, 0, 2]),
        ("a(n) = 2^(n/2)*sin(Pi*n/4)", 0, [0, 1, 2, 2, 0, -4, -8, -8]),
        ("a(n) = floor(10*cos(n*Pi/5))", 0, [10, 8, 3, -4, -9, -10]),
        ("E.g.f.: exp(x)*BesselI(0, 2*x)", 0, [1, 1, 3, 7, 19]),
        ("E.g.f.: exp(2*x)*BesselI(2, 2*x)", 0, [0, 0, 1, 6, 28]),
        ("G.f.: 2F1(1/2, 1; 2; 4*x)", 0, [1, 1, 2, 5, 14]),
        ("a(n) = sigma_n(n)", 1, [1, 5, 28, 273]),
    ],
)
def test_definitions(text, offset, expected):
    assert first_terms(text, offset, len(expected)) == expected
    definition = read_definition(text, offset)
    assert first_terms(definition_text(definition), offset, len(expected)) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a(n) = floor(n*phi)", "'phi' is unknown"),
        ("a(n) = floor(phi(n+1))", "golden ratio"),
        ("a(n) = round(tau(n+1))", "golden ratio"),
        ("a(n) = Phi(n)", "'Phi' is unknown"),
        ("a(n) = floor(Pi(n+1))", "number of primes"),
        ("a(n) = sigma(n,2)", "sigma_k"),
    ],
)
def test_what_may_mean_something_else_is_refused(text, cause):
    with pytest.raises(NotationError, match=cause):
        read_definition(text)


def test_a_constant_must_be_rounded():
    with pytest.raises(NoValue, match="irrational"):
        first_terms("a(n) = n*Pi", 1, 1)


@pytest.mark.parametrize("name", ["prime", "pi", "Bell", "Bernoulli", "Harmonic", "A000041"])
def test_a_huge_argument_is_refused(name):
    with pytest.raises(TooMuchWork):
        evaluate(parse(f"{name}(10^20)"), {})


def test_a_short_formula_is_proved_like_any_other():
    result = find_recurrence(read_definition("a(n) = Sum_{i=0..n} A000984(i)*A000217(n-i)"))
    assert result.status == "proved"
