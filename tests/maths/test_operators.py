"""Operators, dependences and deadlines: the algebra under the proofs."""

import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from flint import fmpq, fmpq_poly

from seqgrid.pipeline.maths.deadline import OutOfTime, check_time, time_limit
from seqgrid.pipeline.maths.dependence import first_dependence
from seqgrid.pipeline.maths.exact import X
from seqgrid.pipeline.maths.operators import apply, common_multiple, compose, past_roots, primitive
from seqgrid.pipeline.maths.quotient import K, N, Quotient, TooLarge


def random_polynomials(rng, count):
    return [fmpq_poly([rng.randint(-5, 5), rng.randint(-5, 5), rng.randint(1, 3)]) for _ in range(count)]


@pytest.mark.parametrize("seed", range(10))
def test_a_composition_applies_one_operator_after_the_other(seed):
    rng = random.Random(seed)
    outer, inner = random_polynomials(rng, 3), random_polynomials(rng, 2)
    term = [fmpq(rng.randint(-99, 99)) for _ in range(9)].__getitem__
    assert apply(compose(outer, inner), term, 8) == apply(outer, lambda n: apply(inner, term, n), 8)


@pytest.mark.parametrize("seed", range(10))
def test_a_common_multiple_counts_a_shared_factor_once(seed):
    rng = random.Random(seed)
    shared = random_polynomials(rng, 2)
    first, second = compose(random_polynomials(rng, 2), shared), compose(random_polynomials(rng, 3), shared)
    left, right = common_multiple(first, second)
    assert compose(left, first) == compose(right, second)
    assert (len(left), len(right)) == (3, 2)


def test_common_factors_and_integer_roots():
    assert primitive([(X - 3) * X / 2, (X - 3) / 3]) == [3 * X, 2 * X**0]
    assert past_roots([(X - 7) * (2 * X - 101), X + 4], 0) == 8
    assert past_roots([X - 7], 9) == 9


def test_the_first_dependence():
    assert first_dependence((vector, X**0) for vector in [{0: X}, {1: X}]) is None
    c = first_dependence((vector, X**0) for vector in [{0: X}, {1: X + 1}, {0: X**0, 1: X**0}, {0: X}])
    assert len(c) == 3
    assert c[0] * X + c[2] == 0 == c[1] * (X + 1) + c[2]


def test_a_huge_power_is_refused_before_it_is_computed():
    with pytest.raises(TooLarge):
        Quotient.of(N + K + 1) ** 10**6


def test_a_limit_binds_its_own_thread_and_cannot_be_widened():
    with time_limit(0), time_limit(100):
        with ThreadPoolExecutor(1) as pool:
            pool.submit(check_time).result()
        with pytest.raises(OutOfTime):
            check_time()
    check_time()
