"""Definitions by cases, and the glosses that say what a name means. Expected terms are worked out from the text."""

from itertools import islice

import pytest
from formula.running_programs import ANUMBER, RUN, check, with_terms
from latex2mathml.converter import convert

from seqgrid.pipeline.formula.algebra import number
from seqgrid.pipeline.formula.errors import NotationError
from seqgrid.pipeline.formula.printing import definition_latex, definition_text
from seqgrid.pipeline.formula.printing.programs import LANGUAGES, program
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.simplify import simplified
from seqgrid.pipeline.formula.terms import terms
from seqgrid.pipeline.maths.operators import apply
from seqgrid.pipeline.proof import find_recurrence

COLLATZ = [0, 4, 1, 10, 2, 16, 3]
CASES = {
    "a(n) = n/2 if n is even, otherwise 3*n + 1": COLLATZ,
    "a(n) = n/2 if n is even, 3n+1 if n is odd.": COLLATZ,
    "a(n) = n/2 for even n; a(n) = 3n+1 for odd n": COLLATZ,
    "a(n) = 3n+1 if n odd else n/2": COLLATZ,
    "a(n) = n/2, if 2|n, 3n+1 otherwise.": COLLATZ,
    "If n mod 2 = 0 then n/2 else 3n+1": COLLATZ,
    "If n is even, n/2; if n is odd, 3n+1": COLLATZ,
    "a(n) = if n is even then n/2 else 3n+1": COLLATZ,
    "a(2n) = n, a(2n+1) = 6n+4": COLLATZ,
    "a(n) = 2*(n/4 if n is even, otherwise (3n+1)/2)": COLLATZ,
    "a(0) = 0, a(1) = 1; for n > 0, a(2*n) = a(n), a(2*n+1) = a(n) + a(n+1)": [0, 1, 1, 2, 1, 3, 2, 3, 1, 4],
    "a(1) = 6, a(n+1) = a(n)/2 if a(n) is even, 3*a(n) + 1 if a(n) is odd": [6, 3, 10, 5, 16, 8],
    "a(1) = 1, a(n+1) = a(n) + n if n is even, otherwise 2*a(n)": [1, 2, 4, 8, 12, 24],
    "a(0) = 0; for n > 0, if a(n-1) < n then a(n) = a(n-1) + n, else a(n) = a(n-1) - n": [0, 1, 3, 0, 4, 9, 3],
    "a(n) = n if n < 2, otherwise a(n-1) + a(n-2)": [0, 1, 1, 2, 3, 5],
    "a(n) = a(n-1) + a(n-2) if n >= 2, otherwise a(n) = n": [0, 1, 1, 2, 3, 5],
    "a(n) = n/3 if 3 divides n; otherwise a(n) = n/2 if n == 0 (mod 2); otherwise a(n) = 9": [0, 9, 1, 1, 2, 9, 2],
    "a(n) = 1 if n mod 4 = 0 or n mod 4 = 3, otherwise 0": [1, 0, 0, 1, 1, 0],
    "a(n) = 1 if n is odd and n^2 == 1 mod 3, otherwise 0": [0, 1, 0, 0, 0, 1, 0, 1],
    "a(n) = 5 if n mod 3 != 1, 7 if n mod 3 = 1": [5, 7, 5, 5, 7],
    "a(n) = n if n is prime, otherwise 0": [0, 0, 2, 3, 0, 5, 0],
    "a(n) = 0 if n = 2, otherwise 12/(n-2)": [-6, -12, 0, 12, 6],
    "a(n) = Sum_{i=0..n} (binomial(n,i) if i is even, otherwise 0)": [1, 1, 2, 4, 8, 16],
    "a(n) = Sum_{i=0..n} (0 if i = 0, otherwise n!/i)": [0, 1, 3, 11, 50],
}
GLOSSES = {
    "a(n) = Sum_{odd d divides n} d": [1, 1, 4, 1, 6, 4],
    "a(n) = Sum_{d^2|n} d": [1, 1, 1, 3, 1, 1],
    "a(n) = Sum_{d|n, d odd} d": [1, 1, 4, 1, 6, 4],
    "a(n) = Sum_{k=1..n, gcd(k,n) = 1} k": [1, 1, 3, 4, 10, 6],
    "a(n) = Product_{d|n and d < n} d": [1, 1, 1, 2, 1, 6],
    "a(n) = Sum_{d|n, d^2|n} d": [1, 1, 1, 3, 1, 1],
    "a(n) = A412345(n+1), where A412345(n) = Sum_{d|n} d^2": [5, 10, 21],
    "Multiplicative with a(p^e) = (p-1)*p^(e-1)": [1, 1, 2, 2, 4, 2, 6, 4],
    "Multiplicative with a(p^e) = 1 if p = 2, otherwise e^2 + 1": [1, 1, 2, 1, 2, 2, 2, 1, 5],
    "a(n) = (n-th prime)^2": [4, 9, 25, 49],
    "a(n) = floor(n*phi), where phi is the golden ratio (1 + sqrt(5))/2": [1, 3, 4, 6, 8],
    "a(n) = phi(n), where phi is the Euler totient function": [1, 1, 2, 2, 4],
    "a(n) = phi(n) + sigma(n), where phi = A000010 and sigma = A000203.": [2, 4, 6, 9, 10],
    "a(n) = sigma(n), where sigma(k) = A000203(k) is the sum of the divisors of k": [1, 3, 4, 7, 6],
    "a(n) = mu(n), where mu() is the Moebius function (A008683).": [1, -1, -1, 0, -1],
    "a(n) = F(2*n), where F = A000045": [1, 3, 8, 21, 55],
    "a(n) = F(n)*L(n), where F(n) is the n-th Fibonacci number, L = A000204": [1, 3, 8, 21, 55],
    "a(n) = d(n^2), where d(n) = A000005(n)": [1, 3, 3, 5, 3],
    "a(n) = p^2 - 1, where p is the n-th prime": [3, 8, 24, 48, 120],
    "a(n) = p^2 - 1 where p = prime(n), the n-th prime.": [3, 8, 24, 48, 120],
    "a(n) = floor(n*phi), where phi is the golden ratio": [1, 3, 4, 6, 8],
    "a(n) = floor(n*tau), where tau = (1 + sqrt(5))/2": [1, 3, 4, 6, 8],
    "a(n) = m if m is odd, otherwise 0, where m = floor(n/2)": [0, 1, 1, 0, 0],
}


@pytest.mark.parametrize("text", [*CASES, *GLOSSES])
def test_the_terms_and_the_printed_forms(text):
    expected = CASES.get(text) or GLOSSES[text]
    definition = read_definition(text, None if text in CASES else 1)
    assert list(islice(terms(definition), len(expected))) == expected
    printed = read_definition(definition_text(definition), definition.offset)
    assert list(islice(terms(printed), len(expected))) == expected
    assert definition_text(printed) == definition_text(definition)
    assert "\\" not in convert(definition_latex(definition))


def test_the_cases_are_printed_as_people_write_them():
    text = "a(n) = n/2 if n is even, otherwise 3*n+1"
    assert definition_text(read_definition("If n mod 2 = 0 then n/2 else 3n+1")) == text


def test_a_parameter_may_decide_the_case():
    definition = read_definition("a(n) = n if k > 1, otherwise 2^n").at({"k": number(1)})
    assert definition_text(definition.changed(simplified)) == "a(n) = 2^n"


@pytest.mark.parametrize("language", LANGUAGES)
def test_programs(language):
    cases = [with_terms(text, None, 7) for text in CASES]
    assert all(program(definition, language, ANUMBER, 6) for definition, _ in cases)
    assert language not in RUN or check(language, cases) == len(cases)


@pytest.mark.parametrize(
    "text",
    [
        "a(n) = n/2 if n is even, otherwise 3*n + 1",
        "a(2n) = binomial(2n,n), a(2n+1) = 2^n",
        "a(n) = 0 if n = 40, otherwise 2^n",
        "a(n) = n if n < 2, otherwise a(n-1) + a(n-2)",
        "a(n) = Sum_{i=0..n} (binomial(n,i) if i is even, otherwise i)",
    ],
)
def test_cases_by_residue_class_or_range_are_proved(text):
    definition = read_definition(text)
    result = find_recurrence(definition)
    assert result.status == "proved"
    known = list(islice(terms(definition), 70))
    recurrence = result.recurrence
    assert not any(apply(recurrence.polynomials, known.__getitem__, n) for n in range(recurrence.start, 70))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a(n) = n/2 if n is even", "no case applies at n = 1"),
        ("a(3n) = 1, a(3n+1) = 2", "no case applies at n = 2"),
        ("a(n) = 1 for n < 5, a(n) = 2 for n > 5", "no case applies at n = 5"),
        ("a(n) = 1 if 2|n, 2 if 3|n, otherwise 0", "both apply at n = 0"),
        ("a(n) = 1 for n <= 500, a(n) = 2 for n >= 500", "both apply at n = 500"),
        ("a(0) = 1, a(n) = 1 if a(n-1) > n, 2 if a(n-1) < n", "no case applies for some values"),
        ("a(n) = 1 if n = 2^k, otherwise 0", "for some value of the letter"),
        ("a(n) = 1 if n is odd and n > 5 or n = 2, otherwise 0", "with 'or'"),
        ("a(n) = 1 if n = n^2 = 0 (mod 5), otherwise 0", "two sides"),
        ("a(n) = 2*n-th prime", "in brackets"),
        ("a(n) = 1, otherwise 0", "one condition of its own"),
        ("a(n) = 1 if n is odd, otherwise 0; for n > 4, a(n) = 2", "no case can come after"),
        ("a(n) = 1 if n = 1, 2, otherwise 0", "expected a condition"),
        ("a(n) = 1 if n is a square, otherwise 0", "expected a condition"),
        ("a(n) = phi(n), where phi is the Moebius function", "do not agree"),
        ("a(n) = F(n), where F = A000032 is the Fibonacci numbers", "do not agree"),
        ("a(n) = d(n), where d(n) is the number of divisors of m", "do not agree"),
        ("a(n) = floor(phi(n+1)/2), where phi is the golden ratio", "phi"),
        ("a(n) = floor(n*phi + phi(n)), where phi = (1 + sqrt(5))/2", "is a number"),
        ("a(n) = tau(n), where tau is Ramanujan's function", "tau|'s"),
        ("a(n) = p, where p is the n-th prime of the form 4*k + 1", "is the n-th prime"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(NotationError, match=cause):
        read_definition(text)
