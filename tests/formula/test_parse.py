import pickle

import pytest

from seqgrid.pipeline.formula.errors import NotationError
from seqgrid.pipeline.formula.parse import parse
from seqgrid.pipeline.formula.tree import (
    Add,
    Call,
    Coefficient,
    DivisorLoop,
    Hypergeom,
    Invert,
    Loop,
    Multiply,
    Name,
    Negate,
    Number,
    Power,
)

n, k, x = Name("n"), Name("k"), Name("x")
one, two = Number(1), Number(2)


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("n - k/2", Add((n, Negate(Multiply((k, Invert(two))))))),
        ("-n*k", Negate(Multiply((n, k)))),
        ("(n*k)*x", Multiply((Multiply((n, k)), x))),
        ("-2^n^k", Negate(Power(two, Power(n, k)))),
        ("n!!^2", Power(Call("double_factorial", (n,)), two)),
        ("0.50", Multiply((one, Invert(two)))),
        ("T(n, k)", Call("T", (n, k))),
        ("Sum_{k=1..n} k + 1", Add((Loop("sum", "k", one, n, k), one))),
        ("Product_{k|n} k", DivisorLoop("product", "k", n, k)),
        ("[x^n] x", Coefficient("x", n, x)),
        ("hypergeom([n, 1], [], 2)", Hypergeom((n, one), (), two)),
    ],
)
def test_the_tree_keeps_the_written_shape(text, tree):
    assert parse(text) == tree


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("2n(n+1)", "2*n*(n+1)"),
        ("(1−x)(1–2x)²", "(1-x)*(1-2*x)^2"),
        ("\ufeff3x**2\u00a0× kx.\r\n", "3*x^2*k*x"),
        ("2ⁿ⁻¹", "2^(n-1)"),
        ("x^2(1-x)", "x^2*(1-x)"),
        ("2^{n/2}*[n+1]", "2^(n/2)*(n+1)"),
        ("C(n,k) Binomial[n,2] ceil(n/2)", "binomial(n,k)*binomial(n,2)*ceiling(n/2)"),
        ("2|n-|k||", "2*abs(n-abs(k))"),
        ("⌊n/2⌋ √5", "floor(n/2)*sqrt(5)"),
        ("2n mod 3", "mod(2*n, 3)"),
        ("xe^x sin^2(x)", "x*exp(x)*sin(x)^2"),
        ("sum_{k = 0..n }(n-k)/(k+1)", "Sum_{k=0..n} ((n-k)/(k+1))"),
        ("Sum_{0<k<n} k", "Sum_{k=1..n-1} k"),
        ("Sum_{0≤k<n/2} k", "Sum_{k=0..ceiling(n/2)-1} k"),
        ("Sum_{1<=i<j<=n} i", "Sum_{j=1..n} Sum_{i=1..j-1} i"),
        ("Prod_{i=1..n, d|i} d(d+1)", "Product_{i=1..n} Product_{d|i} d*(d+1)"),
        ("sum(k=0, n, k + 1)", "Sum_{k=0..n} (k+1)"),
        ("∑_{k=0}^{n} k", "Sum_{k=0..n} k"),
        ("Sum_{k=0..n} k + 1 + k^2 - n", "(Sum_{k=0..n} (k + 1 + k^2)) - n"),
        ("Sum_{k=0..n} k + Sum_{k=0..n} k", "(Sum_{k=0..n} k) + (Sum_{k=0..n} k)"),
        ("Sum_{i=0..n} Sum_{j=0..i} j + i", "Sum_{i=0..n} ((Sum_{j=0..i} j) + i)"),
    ],
)
def test_other_spellings(typed, plain):
    assert parse(typed) == parse(plain)


def test_the_wide_reading():
    assert parse("Sum_{k=1..n} k + 1.", wide=True) == parse("Sum_{k=1..n} (k+1)")


@pytest.mark.parametrize(
    ("text", "character", "words"),
    [
        ("1/2n", 4, "above or below"),
        ("2^2n", 4, "exponent"),
        ("n + 1 mod 3", 7, "ambiguous"),
        ("[n/2]", 1, "floor"),
        ("Product_{k=1..n} (k+1)/Product_{k=1..n} k", 1, "brackets"),
        ("Sum_{k=oo..0} x^k", 8, "upper limit"),
        ("Product_{p|n} (1 + 1/p)", 1, "primes"),
        ("Sum_{d|n, 1 < d < m} d", 1, "further condition"),
        ("Sum_{k=1..n} k! mod n", 17, "each term or to the whole"),
        ("1(01)^n", 3, "leading zeros"),
        ("(n + 1", 7, "expected ')'"),
        ("n + * 2", 5, "expected a number"),
        ("1 000", 3, "missing operator"),
        ("n!!!", 2, "cannot go on"),
        ("binomial(n)", 1, "two arguments"),
        ("(" * 10_000 + "n" + ")" * 10_000, 65, "nesting"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_error_points_at_its_place(text, character, words):
    with pytest.raises(NotationError) as caught:
        parse(text)
    message = str(pickle.loads(pickle.dumps(caught.value.with_traceback(None))))  # Dask makes it pickle the frames
    assert message.startswith(f"At character {character},")
    assert words in message
