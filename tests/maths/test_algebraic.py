"""Guessing a polynomial equation for a g.f."""

from math import comb, factorial

import pytest
from flint import fmpq

from seqgrid.pipeline.maths.algebraic import fit_algebraic
from seqgrid.pipeline.maths.exact import X


def fit(terms, spare=4):
    return fit_algebraic([fmpq(term) for term in terms], spare)


def is_multiple(found, wanted):
    return [p * wanted[0] for p in found.coefficients] == [found.coefficients[0] * p for p in wanted]


def test_ternary_trees():
    found = fit([comb(3 * n, n) // (2 * n + 1) for n in range(16)])
    assert is_multiple(found, [X**0, -(X**0), 0 * X, X])
    assert found.contact == 0


def test_fractions():
    found = fit([fmpq(comb(2 * n, n), 4**n) for n in range(14)])
    assert is_multiple(found, [X**0, 0 * X, X - 1])


def test_two_roots_that_start_alike():
    found = fit([0] + [comb(2 * n, n) for n in range(20)])  # x/sqrt(1 - 4*x) and its negative
    assert is_multiple(found, [X**2, 0 * X, 4 * X - 1])
    assert found.contact == 1


@pytest.mark.parametrize(
    "terms",
    [
        [factorial(n) for n in range(40)],
        [comb(2 * n, n) ** 2 for n in range(40)],
        [2**n + (n > 20) * factorial(n) for n in range(40)],
        [int(n in (1, 2, 4, 8, 16, 32)) for n in range(60)],
        [comb(2 * n, n) + (n == 139) for n in range(140)],
        [0] * 30,
        [1, 1, 2],
        [],
    ],
    ids=["factorials", "elliptic", "rational at first", "sparse", "last term wrong", "zeros", "few", "empty"],
)
def test_nothing_fits(terms):
    assert fit(terms) is None
