"""Guessing by lattice reduction: from fewer terms than unknowns, and nothing where there is no recurrence."""

import random
from math import comb

import pytest
from flint import fmpq, fmpz
from sympy import bell, partition, prime

from seqgrid.pipeline.maths.lattice import HELD_BACK, fit_by_reduction
from seqgrid.pipeline.proof import guess


def fifth_powers(count):
    return [fmpz(sum(comb(n, k) ** 5 for k in range(n + 1))) for n in range(count)]


def test_it_predicts_terms_where_linear_algebra_has_too_few():
    given = fifth_powers(24)  # the recurrence has order 3 and degree 6, so 28 coefficients
    assert guess([fmpq(term) for term in given]).recurrence is None
    found = fit_by_reduction(given, 0)
    assert found.used <= len(given) - HELD_BACK
    assert found.terms[:80] == fifth_powers(80)


def test_the_offset_moves_the_recurrence_and_not_the_terms():
    assert fit_by_reduction(fifth_powers(27)[3:], 3).terms[:40] == fifth_powers(43)[3:]


@pytest.mark.parametrize("place", [-1, -2, -3])
def test_one_wrong_term_leaves_no_guess(place):
    given = [fmpz(comb(2 * n, n) ** 2) for n in range(14)]
    assert fit_by_reduction(given, 0)
    given[place] += 1
    assert fit_by_reduction(given, 0) is None


@pytest.mark.parametrize(
    "term",
    [lambda n: prime(n + 1), bell, partition, lambda n: n**n, lambda n: random.Random(n).getrandbits(4 * n + 1)],
    ids=["primes", "Bell", "partitions", "n^n", "random"],
)
def test_sequences_without_a_recurrence_get_none(term):
    assert fit_by_reduction([fmpz(int(term(n))) for n in range(18)], 0) is None


@pytest.mark.parametrize("terms", [[], [5], [0] * 30, [10**700] * 9])
def test_terms_that_say_nothing(terms):
    assert fit_by_reduction(list(map(fmpz, terms)), 0) is None


@pytest.mark.parametrize(
    "terms",
    [
        [1, 1, 2, 6, 24, 120, 720, 5040, 40320, 362880, 3628800, 3628800, 43545600, 566092800, 7925299200],
        [7**exponent for exponent in (0, 1, 2, 5, 6, 8, 10, 11, 13, 14, 15)],
    ],
)
def test_a_vanishing_coefficient_excuses_no_exception(terms):
    assert fit_by_reduction(list(map(fmpz, terms)), 0) is None
