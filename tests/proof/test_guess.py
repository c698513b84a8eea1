"""Guessing from terms. The expected recurrences are the classical ones."""

import random
from math import comb, factorial

import pytest
import sympy
from flint import fmpq

from seqgrid.pipeline.maths.recurrence import LinearRecurrence
from seqgrid.pipeline.proof import guess

FRANEL = [sum(comb(n, i) ** 3 for i in range(n + 1)) for n in range(60)]
FRANEL_RECURRENCE = ((0, 0, 1), (-2, 7, -7), (-8, 16, -8))
CATALAN = [comb(2 * n, n) // (n + 1) for n in range(40)]


def guessed(values, offset=0):
    return guess([fmpq(value) for value in values], offset)


@pytest.mark.parametrize("count", [13, 14, 15, 30, 60])
def test_one_term_more_or_fewer_changes_only_the_spare_terms(count):
    found = guessed(FRANEL[:count])
    assert (found.status, found.recurrence) == ("guessed", LinearRecurrence(FRANEL_RECURRENCE, 2))
    assert found.spare_terms == count - 10  # two initial values and eight unknowns


@pytest.mark.parametrize("count", range(12))
def test_too_few_terms_give_no_guess(count):
    assert guessed(FRANEL[:count]).status == "none"


def test_constant_coefficients_come_before_a_lower_order():
    assert guessed([n * 2**n for n in range(20)]).recurrence == LinearRecurrence(((1,), (-4,), (4,)), 2)


def test_the_offset_is_that_of_the_terms():
    assert guessed(CATALAN[5:], 5).recurrence == LinearRecurrence(((1, 1), (2, -4)), 6)


def test_leading_zeros_confirm_nothing():
    found = guessed([0] * 30 + CATALAN[:10], -30)
    assert (found.recurrence, found.spare_terms) == (LinearRecurrence(((1, 1), (2, -4)), 1), 6)
    assert guessed([0] * 50 + [1, 5, 2]).status == "none"
    assert guessed([0] * 50).status == "none"


def test_every_other_term_0():
    found = guessed([term for c in CATALAN[:10] for term in (c, 0)])
    assert (found.recurrence, found.spare_terms) == (LinearRecurrence(((2, 1), (0,), (4, -4)), 2), 6)
    assert guessed([term for p in sympy.primerange(200) for term in (p, 0)]).status == "none"


@pytest.mark.parametrize("count", [1, 3, 10])
def test_exceptional_first_terms(count):
    assert guessed([77] * count + FRANEL[count:]).recurrence == LinearRecurrence(FRANEL_RECURRENCE, count + 2)


def test_a_wrong_last_term_leaves_no_guess():
    assert guessed([*CATALAN, 1]).status == "none"
    assert guessed([*(2**n for n in range(30)), 1]).status == "none"


def test_fractions_and_huge_coefficients():
    q = 10**80 + 7
    assert guessed([fmpq(q**n, factorial(n)) for n in range(12)]).recurrence == LinearRecurrence(((0, 1), (-q,)), 1)


def test_a_sequence_that_ends_in_zeros():
    assert guessed([1, 3, 3, 1] + [0] * 20).recurrence == LinearRecurrence(((1,),), 4)


def test_none_found_states_the_bounds():
    found = guessed(sympy.primerange(542))
    assert found.status == "none"
    assert "100 terms" in found.reason
    assert "constant coefficients up to order 45" in found.reason
    assert "degree 44 at order 1" in found.reason


@pytest.mark.parametrize("seed", range(20))
def test_noise_has_no_recurrence(seed):
    rng = random.Random(seed)
    assert guessed([rng.randint(0, 99) for _ in range(rng.randint(5, 60))]).status == "none"


@pytest.mark.parametrize("step", [2, 3, 4, 7])
@pytest.mark.parametrize("values", [[2**n for n in range(25)], CATALAN[:25]], ids=["powers", "Catalan"])
def test_one_more_term_never_loses_a_guess(values, step):
    aerated = [term for value in values for term in [value] + [0] * (step - 1)]
    orders = []
    for count in range(step + 1, len(aerated)):
        found = guessed(aerated[:count]).recurrence
        orders.append(found and found.order)
    assert set(orders[orders.index(step) :]) == {step}


def test_a_few_zeros_are_too_few_terms():
    assert "too few terms" in guessed([1, 0, 0]).reason
