"""The digits of a term, and the estimates by which a far one is refused."""

import pytest
from flint import fmpq

from seqgrid.pipeline.maths.far import digits, term_digits
from seqgrid.pipeline.maths.one_root import OneRoot
from seqgrid.pipeline.maths.recurrence import LinearRecurrence
from seqgrid.pipeline.maths.stepper import far_term_bits


@pytest.mark.parametrize(
    ("value", "base", "leading", "text"),
    [
        (fmpq(255), 16, None, "ff"),
        (fmpq(-7, 8), 2, None, "-111/1000"),
        (fmpq(0), 10, 3, "0"),
        (fmpq(10**50 - 1), 10, 4, "9999"),
        (fmpq(-(7**90)), 7, 3, "-100"),
    ],
)
def test_digits(value, base, leading, text):
    assert digits(value, base, leading) == text


def test_the_size_of_a_far_term_is_known_to_a_few_digits():
    assert abs(term_digits(OneRoot([1], 10, 3), 10**6) - (10**6 + 12)) <= 2  # 10^n*(n+1)*(n+2)/2


def test_the_size_of_a_far_term_of_a_recurrence():
    doubling, squares = LinearRecurrence(((1,), (-2,)), 500), LinearRecurrence(((1,), (-3,), (3,), (-1,)), 3)
    assert 990 <= far_term_bits(doubling, 1500) <= 1010
    assert 200 <= far_term_bits(squares, 2**100) <= 400
