"""Terms from recurrences, against the definitions of the sequences."""

from fractions import Fraction
from itertools import islice
from math import comb, factorial

import pytest
import sympy
from flint import fmpq

from seqgrid.pipeline.maths.cfinite import CFinite
from seqgrid.pipeline.maths.exact import X
from seqgrid.pipeline.maths.one_root import OneRoot
from seqgrid.pipeline.maths.recurrence import LinearRecurrence
from seqgrid.pipeline.maths.stepper import Stepper, far_residue, far_term, far_term_bits
from support import texts

CASES = {
    "franel": (
        LinearRecurrence(((0, 0, 1), (-2, 7, -7), (-8, 16, -8)), 2),
        lambda n: sum(comb(n, i) ** 3 for i in range(n + 1)),
    ),
    "blind at 20": (LinearRecurrence(((-20, 1), (0, -1)), 1), lambda n: comb(n, 20)),
    "fibonacci": (LinearRecurrence(((1,), (-1,), (-1,)), 2), lambda n: int(sympy.fibonacci(n))),
    "late start": (LinearRecurrence(((1,), (-2,)), 5), lambda n: 2**n if n > 3 else 7),
    "fractions": (LinearRecurrence(((3,), (2,)), 1), lambda n: Fraction(-2, 3) ** n),
    "reciprocals": (LinearRecurrence(((0, 1), (-1,)), 1), lambda n: Fraction(1, factorial(n))),
    "ends": (LinearRecurrence(((1,),), 3), lambda n: comb(2, n)),
}


@pytest.mark.parametrize(("recurrence", "defined"), CASES.values(), ids=CASES)
def test_every_route_gives_the_definitions_terms(recurrence, defined):
    def given(n):
        assert n <= max([recurrence.start - 1, *recurrence.blind_indices])
        return fmpq(str(defined(n)))

    expected = [Fraction(defined(n)) for n in range(90)]
    stepper = Stepper(recurrence, 0, given)
    for start, stop in [(0, 90), (0, 1), (1, 2), (4, 19), (19, 21), (30, 90), (7, 40)]:
        assert list(islice(stepper.decimal_terms(start), stop - start)) == texts(expected[start:stop])
    assert texts(far_term(recurrence, n, given) for n in range(90)) == texts(expected)
    for n, term in enumerate(expected):
        assert far_residue(recurrence, n, given, 101) == term.numerator * pow(term.denominator, -1, 101) % 101
        if (residue := far_residue(recurrence, n, given, 36)) is not None:
            assert residue == term.numerator * pow(term.denominator, -1, 36) % 36


def test_a_piece_goes_on_from_the_one_before():
    asked = []
    stepper = Stepper(LinearRecurrence(((1,), (-2,)), 1), 0, lambda n: asked.append(n) or fmpq(1))
    for start in range(0, 300, 100):
        assert list(islice(stepper.decimal_terms(start), 50)) == texts(2**n for n in range(start, start + 50))
    assert asked == [0]
    assert (stepper.is_near(300), stepper.is_near(3000), stepper.is_near(100)) == (True, False, False)


def test_sizes_are_estimated_without_the_term():
    assert 0.9 < far_term_bits(CASES["fibonacci"][0], 10**9) / (0.694 * 10**9) < 1.1
    assert far_term_bits(LinearRecurrence(((1,), (-3,), (3,), (-1,)), 3), 10**100) < 2000


def test_a_gf_with_several_roots():
    x = sympy.Symbol("x")
    sequence = CFinite.of(3 + X, ((1 - X) * (2 - X)) ** 2)
    expected = sympy.series((3 + x) / ((1 - x) * (2 - x)) ** 2, x, 0, 9).removeO().as_poly().all_coeffs()[::-1]
    assert (texts(sequence.terms(9)), sequence.power, OneRoot.narrowed(sequence)) == (texts(expected), 2, None)
    changed = sequence.alternated().times(4).with_head([fmpq(5)], skip=2)
    assert texts(changed.terms(8)) == texts([5, *(4 * (-1) ** n * expected[n] for n in range(2, 9))])
    assert CFinite.from_recurrence(changed.recurrence(), changed.terms(9)) == changed
