"""Sums and closed forms. Each proved recurrence is held against terms that this file computes for itself."""

import json
import random
from fractions import Fraction
from math import comb, factorial, prod

import pytest
from sympy import fibonacci, lucas

from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.maths.recurrence import LinearRecurrence
from seqgrid.pipeline.proof import by_construction, find_recurrence, recheck

AMPLE = 600  # seconds, so that no test depends on the speed of the machine


def C(top, bottom):
    if bottom < 0:
        return 0
    if isinstance(top, Fraction):
        return prod((top - i for i in range(bottom)), start=Fraction(1)) / factorial(bottom)
    return comb(top, bottom) if top >= 0 else (-1) ** bottom * comb(bottom - top - 1, bottom)


def S(first, last, summand):
    return sum(summand(i) for i in range(first, last + 1))


def proved(text, term, offset=0, beyond=25, smallest=True):
    """The recurrence, once it is seen to hold from its start and no earlier, and to pass a recheck from JSON."""
    definition = read_definition(text, offset)
    result = find_recurrence(definition, AMPLE, smallest)
    assert result.status == "proved", result.reason
    recurrence = result.recurrence
    stop = recurrence.start + beyond
    values = {n: Fraction(term(n)) for n in range(offset, stop)}

    def left_side(n):
        return sum(
            sum(c * n**d for d, c in enumerate(polynomial)) * values[n - j]
            for j, polynomial in enumerate(recurrence.coefficients)
        )

    assert [n for n in range(recurrence.start, stop) if left_side(n)] == []
    assert recurrence.start == offset + recurrence.order or left_side(recurrence.start - 1)
    assert list(recheck(definition, recurrence, json.loads(json.dumps(result.evidence))))
    return recurrence


def test_the_classical_recurrences():
    franel = proved("Sum_{k=0..n} C(n,k)^3", lambda n: S(0, n, lambda k: C(n, k) ** 3))
    assert franel == LinearRecurrence(((0, 0, 1), (-2, 7, -7), (-8, 16, -8)), 2)
    apery = proved("Sum_{k=0..n} C(n,k)^2*C(n+k,k)^2", lambda n: S(0, n, lambda k: (C(n, k) * C(n + k, k)) ** 2))
    assert apery == LinearRecurrence(((0, 0, 0, 1), (5, -27, 51, -34), (-1, 3, -3, 1)), 2)


def test_a_sum_that_equals_a_power_of_2_for_a_long_time():
    recurrence = find_recurrence(read_definition("Sum_{i=0..200} binomial(n,i)"), AMPLE).recurrence
    assert recurrence == LinearRecurrence(tuple(((-1) ** j * comb(201, j),) for j in range(202)), 201)


def test_boundary_terms_that_do_not_vanish():
    text = "Sum_{i=0..n} binomial(2*i,i)/(i+1)*binomial(2*n-1,n-i)"
    proved(text, lambda n: S(0, n, lambda i: C(2 * i, i) // (i + 1) * C(2 * n - 1, n - i)))


def test_a_zero_of_the_summand_at_a_pole_of_the_certificate():
    text = "Sum_{i=0..10} binomial(10,i)*(n-i)!/n!"
    proved(text, lambda n: S(0, 10, lambda i: Fraction(C(10, i) * factorial(n - i), factorial(n))), offset=10)


def test_a_top_that_turns_negative_inside_the_range():
    proved("Sum_{i=0..n} binomial(n-2*i,i)", lambda n: S(0, n, lambda i: C(n - 2 * i, i)))


def test_a_leading_coefficient_with_an_integer_root():
    recurrence = proved("binomial(n,30)*n!", lambda n: C(n, 30) * factorial(n), beyond=50)
    assert recurrence.blind_indices == [30]


def test_the_smallest_recurrence_is_deduced_from_a_larger_one():
    """Zeilberger's algorithm gives order 2 here (Paule and Schorn's example), and the sum is (-3)^n."""
    text, term = "Sum_{k=0..n} (-1)^k*C(n,k)*C(3*k,n)", lambda n: (-3) ** n
    assert proved(text, term, smallest=False).order == 2
    assert proved(text, term) == LinearRecurrence(((1,), (3,)), 1)


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Sum_{i=0..n} binomial(n,i)/(i-3)", 3),
        ("Sum_{i=0..n} 1/(i-340)", 340),
        ("Sum_{i=0..n} (i-400)/(i-400)", 400),
        ("Sum_{i=0..n} 0*(400-i)!", 401),
        ("Sum_{i=0..n} 1/(3*i-n-80)", 40),
        ("(Sum_{i=1..0} i)/(n-400)", 400),
        ("1/binomial(400,n)", 401),
        ("(n-400)/(n-400)", 400),
        ("0^(400-n)", 401),
        ("1/(n-10^7)", 10**7),
        ("Sum_{i=0..n} Stirling2(i,2)*(n-400)/(n-400)", 400),
        ("Product_{i=1..n} (i-400)/(i-400)", 400),
        ("hypergeom([-n],[-49],1)", 50),
        ("a(n) = a(n-1)*(n-400)/(n-400), a(0) = 1", 400),
        ("a(n) = a(n-1) + 0/(n-400), a(0) = 1", 400),
    ],
)
def test_a_definition_without_a_value_at_some_n_gets_no_recurrence(text, first):
    result = find_recurrence(read_definition(text), AMPLE)
    assert (result.status, result.recurrence) == ("none", None)
    assert f"no value at n = {first}:" in result.reason


SUMS = {
    "Sum_{i=0..n} binomial(n,i)^1*(3/2)^i*(i+1)^0": lambda n: Fraction(5, 2) ** n,
    "Sum_{i=0..n} binomial(n,i)^2*(-2)^i": lambda n: S(0, n, lambda i: C(n, i) ** 2 * (-2) ** i),
    "Sum_{i=0..n} binomial(n,i)^2*0^i": lambda n: 1,
    "Sum_{i=0..n} binomial(n,i)^0*0^(n-i)*i": lambda n: n,
    "Sum_{n=0..n} n!": lambda n: S(0, n, factorial),
    "Sum_{k=n/3..n/2} binomial(n,k)": lambda n: S(-(-n // 3), n // 2, lambda k: C(n, k)),
    "Sum_{k=-n..n} binomial(2*n,n+k)*abs(k)": lambda n: n * C(2 * n, n),
    "Sum_{k=n..40} k": lambda n: S(n, 40, lambda k: k),
    "Sum_{k=0..min(n,30)} 2^k": lambda n: 2 ** (min(n, 30) + 1) - 1,
    "Sum_{k=1..n} 1/(k^2+1)": lambda n: S(1, n, lambda k: Fraction(1, k * k + 1)),
    "Sum_{k=0..n} 1/(2*n+1-2*k)": lambda n: S(0, n, lambda k: Fraction(1, 2 * k + 1)),
    "Sum_{k=0..n} binomial(1/2,k)*binomial(n,k)": lambda n: S(0, n, lambda k: C(Fraction(1, 2), k) * C(n, k)),
    "Sum_{k=0..n} binomial(n/2,k)": lambda n: S(0, n, lambda k: C(Fraction(n, 2), k)),
    "Sum_{k=0..n} (3^k + k*(-2)^k)": lambda n: S(0, n, lambda k: 3**k + k * (-2) ** k),
    "Sum_{k=0..n} (C(n+k,k) + C(n+k,k-1))*2^k": lambda n: S(0, n, lambda k: C(n + k + 1, k) * 2**k),
    "n - 1 + n!*(Sum_{k=0..n} 1/k!)/2": lambda n: n - 1 + S(0, n, lambda k: Fraction(factorial(n), 2 * factorial(k))),
    "(Sum_{k=0..n} C(n,k)^2) - Sum_{k=0..n} k!": lambda n: C(2 * n, n) - S(0, n, factorial),
    "floor(n/2)*Sum_{k=0..n} C(n,k)": lambda n: n // 2 * 2**n,
    "Sum_{k=1..n} binomial(n,floor(k/2))*2^k": lambda n: S(1, n, lambda k: C(n, k // 2) * 2**k),
    "Sum_{k=0..n} 3^(n-k)*mod(k,3)": lambda n: S(0, n, lambda k: 3 ** (n - k) * (k % 3)),
    "hypergeom([-n/2,(1-n)/2],[2],4)": lambda n: S(0, n // 2, lambda k: C(n, 2 * k) * C(2 * k, k) // (k + 1)),
    "hypergeom([-n,n+1],[1],-1)": lambda n: S(0, n, lambda k: C(n, k) * C(n + k, k)),
    "hypergeom([-n,-3],[1],1)": lambda n: C(n + 3, 3),
}


@pytest.mark.parametrize("text", SUMS)
def test_sums_of_many_shapes(text):
    proved(text, SUMS[text], beyond=45)


CLOSED = {
    "n^2 + floor(n/3) + 2^n": lambda n: n * n + n // 3 + 2**n,
    "ceiling(n^2/4) - round(n/4) + mod(n,5)": lambda n: -(-n * n // 4) - (n + 2) // 4 + n % 5,
    "(-1)^(n*(n+1)/2)*4^(n/2)": lambda n: (-1) ** (n * (n + 1) // 2) * 2**n,
    "Fibonacci(2*n+1)*Lucas(n)*n": lambda n: int(fibonacci(2 * n + 1) * lucas(n)) * n,
    "Catalan(n)*Fibonacci(3-n) + (-1)^n": lambda n: C(2 * n, n) // (n + 1) * int(fibonacci(3 - n)) + (-1) ** n,
    "Lucas(floor(n/2))*n!": lambda n: int(lucas(n // 2)) * factorial(n),
    "binomial(n,floor(n/2))": lambda n: C(n, n // 2),
    "binomial(20-n,n) + binomial(n^2,2)": lambda n: C(20 - n, n) + C(n * n, 2),
    "n!!": lambda n: prod(range(n, 0, -2)),
    "Pochhammer(1/3,-n)": lambda n: 1 / prod((Fraction(1, 3) - i for i in range(1, n + 1)), start=Fraction(1)),
    "2^n/n!*Product_{k=0..n-1} (4*k+5)": lambda n: Fraction(2**n * prod(range(5, 4 * n + 5, 4)), factorial(n)),
    "Product_{k=1..n} (3*n-4*k+1/2)": lambda n: prod(3 * n - 4 * k + Fraction(1, 2) for k in range(1, n + 1)),
    "max(n,30) + abs(n-35) + 0^n": lambda n: max(n, 30) + abs(n - 35) + 0**n,
    "a(n) = 2^n, a(7) = 1": lambda n: 1 if n == 7 else 2**n,
    "a(n) = n*a(n-1) + (-1)^n, a(0) = 1": lambda n: S(0, n, lambda k: (-1) ** k * factorial(n) // factorial(k)),
    "(n+1)*a(n) = (4*n-2)*a(n-1), a(0) = 1": lambda n: C(2 * n, n) // (n + 1),
    "a(n) = a(n-1) + 1/n, a(0) = 0": lambda n: S(1, n, lambda k: Fraction(1, k)),
    "a(n) = 2*a(n-1) + 0*a(n-2), a(0) = 5, a(1) = 2": lambda n: 2**n if n else 5,
    "a(n) = a(n-1) + 1, a(0) = 0, a(9) = 0": lambda n: n if n < 9 else n - 9,
    "a(n) = Sum_{i=1..2} a(n-i), a(0) = 0, a(1) = 1": lambda n: int(fibonacci(n)),
    "G.f.: (1 - x^2)/((1 - x)*(1 - 2*x)) + x^9": lambda n: (3 * 2 ** (n - 1) if n else 1) + (n == 9),
    "G.f.: Product_{i=1..2} 1/(1 - x^i)": lambda n: n // 2 + 1,
    "G.f.: 1/(x^2*(1 - 3*x)) + x": lambda n: 3 ** (n + 2) + (n == 1),
    "G.f.: (1 + x)^3": lambda n: C(3, n),
}


@pytest.mark.parametrize("text", CLOSED)
def test_by_construction(text):
    assert proved(text, CLOSED[text], beyond=45) == by_construction(read_definition(text)).recurrence


@pytest.mark.parametrize(
    ("text", "signature"),
    [
        ("n^2 + 3", (3, -3, 1)),
        ("floor(n/3)", (1, 0, 1, -1)),
        ("Fibonacci(n)^2", (2, 2, -1)),
        ("a(n) = 3*a(n-1) - 2*a(n-2), a(0) = 1, a(1) = 2", (2,)),
        ("n*a(n) = (n+1)*a(n-1), a(0) = 1", (2, -1)),
        ("Sum_{k=0..n/2} binomial(n-k,k)", (1, 1)),
        ("Sum_{k=1..n} k^3", (5, -10, 10, -5, 1)),
    ],
)
def test_constant_coefficients_are_preferred_and_the_fewest(text, signature):
    recurrence = find_recurrence(read_definition(text), AMPLE).recurrence
    assert recurrence.coefficients == ((1,), *((-c,) for c in signature))


@pytest.mark.parametrize("text", ["Sum_{k=0..n} C(n,k)", "n^n", "a(n) = a(n-1)^2, a(0) = 1", "1/(n-5)"])
def test_construction_does_not_search(text):
    assert by_construction(read_definition(text)) is None


def test_what_cannot_be_proved_is_only_guessed():
    definition = read_definition("Sum_{k=0..n} Stirling2(k,2)")
    result = find_recurrence(definition, AMPLE)
    assert (result.status, result.evidence, result.recurrence.order) == ("guessed", None, 3)
    assert "Stirling2" in result.reason
    assert result.spare_terms > 100
    assert find_recurrence(definition, AMPLE, smallest=False).status == "none"


def test_a_guess_is_tried_past_the_numbers_in_the_definition():
    result = find_recurrence(read_definition("Stirling2(n,2) + binomial(n,900)"), AMPLE)
    assert result.status == "none"
    assert "fails at n = 900" in result.reason


def test_without_time_nothing_is_claimed():
    result = find_recurrence(read_definition("Sum_{k=0..n} C(n,k)^3"), 0)
    assert (result.status, result.timed_out) == ("none", True)


@pytest.mark.parametrize("seed", range(10))
def test_random_sums_whose_behaviour_changes_late(seed):
    rng = random.Random(seed)
    late = rng.randint(100, 110)
    first, q = rng.randint(-3, 3), rng.choice([1, -1, 2])
    per_n, per_k, constant = rng.choice([(1, 0, -late), (-1, 0, late), (0, -1, late), (0, 1, -late), (1, -1, 2)])
    slope, last = rng.choice([(1, rng.randint(-3, 3)), (0, late), (1, -late), (-1, late)])
    shift = rng.randint(-2, 2)
    text = f"Sum_{{k={first}..{slope}*n+({last})}} ({q})^k*binomial({per_n}*n+({per_k})*k+({constant}),k+({shift}))"

    def term(n):
        return S(first, slope * n + last, lambda k: Fraction(q) ** k * C(per_n * n + per_k * k + constant, k + shift))

    proved(text, term, beyond=2 * late + 20, smallest=False)


@pytest.mark.parametrize(
    "text", ["((1+sqrt(2))^n + (1-sqrt(2))^n)/2", "(sqrt(-1)^n + (-sqrt(-1))^n)/2", "2^(n/2)*(1+(-1)^n)"]
)
def test_irrational_parts_do_not_make_a_formula_undefined(text):
    assert find_recurrence(read_definition(text)).status == "guessed"
