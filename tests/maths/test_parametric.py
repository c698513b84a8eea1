"""One recurrence from the terms of many sequences."""

from itertools import product
from math import comb

from flint import fmpq

from seqgrid.pipeline.maths.parametric import TERMS, fit_parametric


def fit(names, term, *ranges):
    sequences = {tuple(map(fmpq, point)): [fmpq(term(n, *point)) for n in range(TERMS)] for point in product(*ranges)}
    return next(fit_parametric(names, sequences, 0), None)


def test_central_trinomial_coefficients():
    def term(n, b, c):
        return sum(comb(n, 2 * i) * comb(2 * i, i) * b ** (n - 2 * i) * c**i for i in range(n // 2 + 1))

    found = fit("bc", term, range(4), range(4))
    n, b, c = found.coefficients[0].context().gens()
    assert found.coefficients == (n, -b * (2 * n - 1), (b * b - 4 * c) * (n - 1))  # from the Legendre polynomials
    assert found.start == 2


def test_a_parameter_in_the_leading_coefficient():
    found = fit("k", comb, range(6))
    n, k = found.coefficients[0].context().gens()
    assert found.coefficients == (n - k, -n)


def test_a_degree_that_grows_with_the_parameter():
    assert fit("k", lambda n, k: comb(2 * n, n) ** k, range(1, 5)) is None
