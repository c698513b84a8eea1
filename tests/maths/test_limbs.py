"""The C module against Python's integers, and against the Python path, on seeded random cases."""

import os
import random
import subprocess
from fractions import Fraction
from itertools import islice
from math import comb

import pytest
from flint import fmpq

from seqgrid.db.records import MARKED_DIGITS, fingerprint
from seqgrid.pipeline import limits
from seqgrid.pipeline.families.mathar.column import column_numerators, column_terms
from seqgrid.pipeline.families.mathar.sum import MatharSum
from seqgrid.pipeline.maths import limbs
from seqgrid.pipeline.maths.one_root import OneRoot
from seqgrid.pipeline.maths.recurrence import LinearRecurrence
from seqgrid.pipeline.maths.stepper import Stepper
from support import SEQGRID, texts

LONGEST = 10**3200 - 1  # the largest multiplier that the C takes, with every limb full


@pytest.fixture(autouse=True)
def compiled():
    if not limbs.is_compiled():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("the C module is not built")


@pytest.fixture
def both_ways(monkeypatch):
    def compare(compute):
        in_c = compute()
        with monkeypatch.context() as patch:
            patch.setattr(limbs, "_compiled", None)
            assert in_c == compute()

    return compare


def awkward(chance, most_digits=40):
    """Numbers that carry, borrow, vanish or share factors with ten."""
    digits = chance.choice([1, 2, 7, 8, 9, 10, 16, 17, chance.randrange(most_digits)])
    power = 10**digits
    sizes = [0, 1, power - 1, power, power + 1, 2**digits, 5**digits, *(chance.randrange(power) for _ in range(5))]
    return chance.choice([1, -1]) * chance.choice(sizes)


def polynomial(chance):
    return tuple(awkward(chance) for _ in range(chance.randint(1, 4)))


def value(differences, n):
    return sum(difference * comb(n, i) for i, difference in enumerate(differences))


def test_products_and_sums():
    chance = random.Random(1)
    for _ in range(400):
        own, driven = (tuple(polynomial(chance) for _ in range(chance.randint(0, 3))) for _ in range(2))
        weight = chance.choice([(), polynomial(chance)])
        before, source = [awkward(chance) for _ in own], [awkward(chance, 200) for _ in range(40)]
        latest_first, expected = list(before), []
        for n in range(40):
            term = sum(value(c, n) * earlier for c, earlier in zip(own, latest_first))
            term += sum(value(c, n) * source[n - j] for j, c in enumerate(driven) if j <= n)
            latest_first.insert(0, term)
            expected.append(term * value(weight or (1,), n))
        assert list(islice(limbs.stepped((1,), own, before, driven, texts(source), weight), 40)) == texts(expected)


def test_a_division_is_exact_or_ends_the_run():
    chance = random.Random(2)
    for _ in range(20_000):
        divisor, quotient = awkward(chance) * chance.choice([1, awkward(chance)]), awkward(chance, 100)
        dividend = divisor * quotient + chance.choice([0, 0, 1, awkward(chance)])
        factor = chance.choice([1, 1, awkward(chance)])
        is_exact = divisor and dividend * factor % divisor == 0
        found = list(limbs.stepped((divisor,), (), driven=((factor,),), source=[str(dividend)]))
        assert found == ([str(dividend * factor // divisor)] if is_exact else [])


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("divisor", [1, 9_999_999_999, 10**16 - 1, LONGEST], ids=["1", "short", "long", "longest"])
def test_the_edge_of_the_range(sign, divisor):
    [term] = limbs.stepped((divisor,), (), driven=((sign * LONGEST,),), source=[str(LONGEST)])
    assert fmpq(term) * divisor == sign * LONGEST**2


def test_past_the_range_the_run_ends():
    assert list(limbs.stepped((1,), (), driven=((LONGEST, 1),), source=["1", "1"])) == [str(LONGEST)]
    assert list(limbs.stepped((1,), ((LONGEST,), (1,)), [1, 1])) == []
    assert list(limbs.stepped((LONGEST + 1,), ((1,),), [0])) == []
    assert list(limbs.stepped((1,), ((1,),), [1], weight=(LONGEST + 1,))) == []


@pytest.mark.parametrize("text", ["", "-", "1/2", "1.5", "123456:89", " 1", "--1", "١", "1\0"])
def test_other_text_ends_the_run(text):
    assert list(limbs.stepped((1,), ((1,),), [text])) == []
    assert list(limbs.stepped((1,), (), driven=((1,),), source=["-0", "007", text, "1"])) == ["0", "7"]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_long_table_of_full_limbs(sign):
    weight = (sign * (10**24 - 1),) * 200
    assert list(islice(limbs.stepped((1,), ((1,),), [1], weight=weight), 300)) == [
        str(value(weight, n)) for n in range(300)
    ]


def test_recurrences(both_ways):
    """Some turn to fractions or go blind, and one outgrows the C, so that Python takes over in the middle."""
    chance = random.Random(3)
    recurrences = [LinearRecurrence(((1,), (0, LONGEST // 5)), 1)]
    for _ in range(200):
        leading = chance.choice([(1,), (-1,), (-12, 1), polynomial(chance)])
        others = [polynomial(chance) for _ in range(chance.randint(0, 4))]
        recurrences.append(LinearRecurrence((leading, *others), len(others) + chance.randrange(3)))
    for recurrence in recurrences:
        start, offset = chance.randrange(5), chance.randint(-3, 0)

        def terms(recurrence=recurrence, start=start, offset=offset):
            stepper = Stepper(recurrence, offset, lambda n: fmpq((n - 2) * 720720**9))
            return list(islice(stepper.decimal_terms(start), 25))

        both_ways(terms)


def test_one_root(both_ways):
    chance = random.Random(4)
    for _ in range(300):
        numerator = [Fraction(awkward(chance), chance.choice([1] * 9 + [6])) for _ in range(chance.randint(0, 8))]
        sequence, start = OneRoot(numerator, awkward(chance), chance.randrange(8)), chance.choice([0, 0, 3, 50])
        both_ways(lambda sequence=sequence, start=start: list(islice(sequence.decimal_terms(start), 70)))
    outgrowing = OneRoot([2**limbs.MOST_BITS // 3, 1], 1, 300)
    both_ways(lambda: list(islice(outgrowing.decimal_terms(), 1000)))


@pytest.mark.parametrize("family", "abc")
def test_mathars_cells_up_to_the_largest_k_and_q(both_ways, family):
    for q in map(Fraction, (0, 1, 9, 10**8 - 1, limits.Q)):
        both_ways(lambda q=q: list(column_terms(family, q, range(25), 30)))
        both_ways(lambda q=q: list(column_numerators(family, q, range(25))))
        both_ways(lambda q=q: list(islice(MatharSum(family, 24, q).sequence.decimal_terms(), 100)))
        both_ways(lambda q=q: list(column_terms(family, q or Fraction(2), [limits.K - 2, limits.K], 4)))


def test_checksums_are_those_of_a_fingerprint():
    chance = random.Random(5)
    terms = [str(Fraction(awkward(chance), chance.choice([1, 1, 7]))) for _ in range(3000)] + ["", "-"]
    assert fingerprint([], limbs.checksums(terms, MARKED_DIGITS)) == fingerprint(terms)


def test_the_version_says_which_is_in_use():
    for setting, words in (("", "with the C module"), ("1", "without the C module")):
        environment = os.environ | {"SEQGRID_PURE_PYTHON": setting}
        assert words in subprocess.check_output([*SEQGRID, "--version"], env=environment, text=True)
