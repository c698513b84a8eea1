"""Definitions in the spellings of other systems."""

import shutil
import subprocess
from itertools import islice

import pytest
import sympy

from seqgrid.pipeline.formula.errors import NotationError
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.terms import terms
from seqgrid.pipeline.oeis.claims.claim import read_claim

DELANNOY = "Sum_{k=0..n} binomial(n,k)*binomial(n+k,k)"
FIBONACCI = "a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1"
NESTED = "Sum_{i=1..n} Sum_{j=0..i} i*j"


def first_terms(text):
    return [str(term) for term in islice(terms(read_definition(text, 1)), 8)]


@pytest.mark.parametrize(
    ("typed", "ours"),
    [
        ("a := n -> add(binomial(n,k)*binomial(n+k,k), k=0..n):", DELANNOY),
        ("sum('binomial(n,k)*binomial(n+k,k)', 'k'=0..n)", DELANNOY),
        ("f[n_] := Sum[Binomial[n, k] Binomial[n + k, k], {k, 0, n}]", DELANNOY),
        ("b(n) := sum(binomial(n,k)*binomial(n+k,k), k, 0, n)$", DELANNOY),
        ("def d(n): return sum(math.comb(n,k)*binomial(n+k,k) for k in (0..n))", DELANNOY),
        (r"$D_n = \sum\limits_{k=0}^n \binom nk {n+k \choose k}$", DELANNOY),
        (r"\[ a(n) = \sum_{0 \le k \le n} \dbinom{n}{k} \cdot \binom{n+k}{k} \]", DELANNOY),
        ("a[0] = 0; a[1] = 1; a[n_] := a[n] = a[n - 1] + a[n - 2]", FIBONACCI),
        ("F_0 = 0, F_1 = 1, F_n = F_{n-1} + F_{n-2}", FIBONACCI),
        (r"x_n = x_{n-1} + x_{n-2} \quad \text{for } n \geq 2, \; x_0 = 0, x_1 = 1", FIBONACCI),
        ("fib(n) = fib(n-1) + fib(n-2), fib(0) = 0, fib(1) = 1", FIBONACCI),
        ("Sum[i*j, {i, n}, {j, 0, i}]", NESTED),
        ("Sum(i*j, (j, 0, i), (i, 1, n)).doit()", NESTED),
        ("mul(k + m, k=1..n) + 1", "(Product_{k=1..n} (k + m)) + 1"),
        ("add(d^2, d in numtheory[divisors](n))", "Sum_{d|n} d^2"),
        ("Sum[d^2, {d, Divisors[n]}]", "Sum_{d|n} d^2"),
        ("SeriesCoefficient[1/(1 - x)^n, {x, 0, 2 n}]", "[x^(2*n)] 1/(1 - x)^n"),
        (r"\frac{1-\sqrt{1-4x}}{2x}", "(1 - sqrt(1 - 4*x))/(2*x)"),
        (r"\frac12 n \left( n+1 \right) + 2^{\lfloor n/2 \rfloor}", "(1/2)*n*(n+1) + 2^floor(n/2)"),
        (r"\sum_{k=0}^{n} k\cdot 2^k + 1", "(Sum_{k=0..n} k*2^k) + 1"),
        (r"\sum_{k=0}^n \binom{n}{k}^2 2^k k!", "Sum_{k=0..n} binomial(n,k)^2*2^k*k!"),
        ("Sum[Binomial[n, k]^3 4^(n - k), {k, 0, n}]", "Sum_{k=0..n} binomial(n,k)^3*4^(n-k)"),
        (r"Sum_{k=0..n} 3*k\2", "Sum_{k=0..n} floor(3*k/2)"),
        ("Sum(d|n, k=1..d) k", "Sum_{d|n} Sum_{k=1..d} k"),
    ],
)
def test_a_spelling_is_read_as_ours(typed, ours):
    assert read_definition(typed) == read_definition(ours)


@pytest.mark.skipif(not shutil.which("gp"), reason="needs PARI/GP")
def test_pari_gives_the_same_terms():
    texts = [
        r"sum(k=0, n\2, binomial(n-k,k)*(k%3))",
        r"7 - 5*n\3*2 + (-n)\4 - n^2\3\2",
        r"n/3\2 + 2^n%5*n - n%3",
        "sumdiv(n, d, d^2*prod(j=1, d, 2*j-1))",
        "polcoeff((1+x+x^2)^n, n)^2 + stirling(n,2,1) - stirling(n,3,2)",
    ]
    program = "".join(f"print(vector(8, n, {text}))\n" for text in texts)
    lines = subprocess.check_output(["gp", "-q", "-f"], input=program, text=True).splitlines()
    assert [first_terms(text) for text in texts] == [line.strip("[]").split(", ") for line in lines]


@pytest.mark.parametrize(
    "text",
    [
        "Sum(binomial(n, k)**2*Rational(1, 2)**k, (k, 0, n//2))",
        "Product(j + k, (j, 1, k), (k, 1, n))",
        "rf(n, 3) - n**2//3*2 + n%4",
    ],
)
def test_sympy_gives_the_same_terms(text):
    assert first_terms(text) == [str(sympy.parse_expr(text, {"n": sympy.Integer(n)}).doit()) for n in range(1, 9)]


def test_the_lines_of_entries_are_translated_but_keep_their_names():
    assert (
        read_claim("a(n) = sum(k^2, k, 0, n\\2)").equations == read_claim("a(n) = Sum_{k=0..floor(n/2)} k^2").equations
    )
    assert not read_claim("b(n) = n^2").equations


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (r"$\frac{\binomal{n}{2}}{2}$", r"character 8, '\binomal{n}{2}}{2}$'"),
        ("add(binomal(n,k), k=0..n)", "Did you mean binomial?"),
        ("sum(k +* 2, k, 0, n)", "character 8"),
        ("a(n) = mn", "write m*n"),
        ("Table[Binomial[2 n, n], {n, 0, 20}]", "write a(n) = binomial(2*n,n)"),
        ("sum(k**2 for k in range(n))", "write Sum_{0<=k<n} k^2"),
        ("stirling(n, 2)", "Stirling1(n,2) or Stirling2(n,2)"),
        (r"-n\2", "the minus may belong"),
        (r"n\2n", "part of the divisor"),
        (r"n\gcd(n,6)", "LaTeX or a quotient"),
        (r"\frac 12 n", "the name 'frac' is unknown"),
        ("a_n = a_n-1 + a_n-2", "character"),
        ("sum(" * 2000, "past the limit"),
    ],
    ids=lambda text: text[:30],
)
def test_refusals(text, words):
    with pytest.raises(NotationError) as caught:
        read_definition(text)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Sum[Binomial[k - 1, 2 k - 1], {k, 0, n}]", "binomial(-1,-1) is 1"),
        ("sum(k, k=3..n)", "upper limit is below its lower"),
        ("Sum(k, (k, 3, n))", "upper limit is below its lower"),
        ("add(binomial(n, k-1), k=3..n)", None),
        ("sum(k=3, n, binomial(k-5, k-6))", None),
        ("sum(k, k=1..n)", None),
    ],
)
def test_other_conventions_are_named_where_they_may_matter(cli, text, words):
    for said in (cli("term", text, 4).err, cli("family add f", text).err):
        assert words in said if words else "Warning" not in said
