"""Lines with cases, congruences or chains, of which `check` may be able to test only a part."""

from math import comb

import pytest

from seqgrid.pipeline.oeis.review.check import check_files
from support import seq_file, write

CENTRAL = [comb(2 * n, n) for n in range(20)]


def levels(line, seconds=None, name="a(n) = binomial(2*n,n)."):
    lines = [("F", line)]
    text = seq_file("A400001", CENTRAL, 0, name=name, lines=lines)
    number = next(place for place, each in enumerate(text.splitlines(), 1) if each.startswith("%F"))
    return {each.level for each in check_files([write("entry.seq", text)], seconds=seconds) if each.line == number}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("a(n) = 2*binomial(2*n-1,n) (n > 0).", {"passed"}),
        ("a(n) = 3*binomial(2*n-1,n) (n > 0).", {"error"}),
        ("a(n) = Sum_{k=0..n} C(n,k)^2 = A412345(n).", {"passed", "not checked"}),
        ("a(n) = Sum_{k=0..n} C(n,k)^3 = A412345(n).", {"error", "not checked"}),
        ("a(n) = A412345(n) = A412346(n).", {"not checked"}),
        ("a(n) = (n+1)*g(n) = (n+1)*A000108(n).", {"passed", "not checked"}),
        ("a(n) = (n+1)*C(n).", {"passed"}),
        ("a(n) = (n+1)*F(n).", {"not checked"}),
        ("a(n) = C(2*n,n)*(phi^2 - phi).", {"passed"}),
        ("a(n) <= 4^n for n >= 1.", {"passed"}),
        ("a(n) < 3^n for n >= 1.", {"not checked"}),
        ("E.g.f.: Sum_{n>=0} a(n)*x^(2*n)/(2*n)! = BesselI(0,2*x).", {"passed"}),
        ("E.g.f.: Sum_{n>=0} a(n)*x^n/n! = BesselI(0,2*x).", {"not checked"}),
        ("a(n+k)*C(n+k,k)^2 = a(n)*a(k)*C(2*n+2*k,2*k).", {"passed"}),
        ("a(n+k) = a(n)*a(k).", {"not checked"}),
        ("Binomial transform of A002426.", {"passed"}),
        ("Inverse binomial transform of A002426.", {"not checked"}),
        ("a(n) = Sum_{k=0..n} C(n,k)^2 [Vandermonde].", {"passed"}),
        ("a(n) = 2^n [Wrong].", {"not checked"}),
        ("G.f.: 1/(1-x) = f(x).", {"not checked"}),
        ("a(n) = 1 if n = 0, otherwise 2*C(2*n-1,n).", {"passed"}),
        ("a(n) = 1 if n is prime, otherwise C(2*n,n).", {"error"}),
        ("a(n) = C(2*n,n) if n is prime, otherwise 1.", {"error"}),
        ("a(n) = 1 if n is a square, otherwise C(2*n,n).", {"not checked"}),
        ("a(n) == 2 (mod n) if n is prime and n > 2.", {"passed"}),
        ("a(n) == 2 (mod n) for n > 2.", {"error"}),
        ("a(n) = (n+1)*C(n), where C(n) is the n-th Catalan number.", {"passed"}),
    ],
)
def test_levels(line, expected):
    assert levels(line) == expected


@pytest.mark.parametrize(
    "line", ["a(n) = Sum_{k=0..n} C(n,k)^2 = A412345(n).", "a(n) = C(2*n,n) if n is prime, otherwise (2*n)!/n!^2."]
)
def test_neither_a_part_nor_an_irregular_case_is_proved(line):
    assert not levels(line, seconds=5) & {"proved", "follows"}


def test_the_letter_of_the_name_stands_for_the_terms():
    assert levels("n*B(n) = (4*n-2)*B(n-1).", name="Central coefficients: B(n) = (2*n)!/n!^2.") == {"passed"}


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("Euler transform of length 2 sequence [1, 1].", [1, 1, 2, 2, 3, 3, 4, 4, 5, 5]),
        ("Euler transform of period 2 sequence [ 1, 0, ...].", [1, 1, 1, 2, 2, 3, 4, 5, 6, 8]),
        ("Dirichlet g.f.: zeta(s-1)/zeta(s).", [1, 1, 2, 2, 4, 2, 6, 4, 6, 4]),
        ("Dirichlet g.f.: zeta(s)^2/zeta(2*s).", [1, 2, 2, 2, 2, 4, 2, 2, 2, 4]),
        ("Dirichlet g.f.: zeta(s-1)*(2^s - 2)/(2^s - 1).", [1, 1, 3, 1, 5, 3, 7, 1, 9, 5]),
    ],
)
def test_a_transform_or_a_dirichlet_series(line, values):
    findings = check_files(
        [write("entry.seq", seq_file("A400001", values, int("Dirichlet" in line), lines=[("F", line)]))]
    )
    assert [each.level for each in findings if line[:9] in each.message] == ["passed"]


def test_both_cases_of_a_parity_are_proved():
    assert levels("a(n) = 2*C(2*n-1,n) if n is odd, otherwise (2*n)!/n!^2.", seconds=5) & {"proved", "follows"}


@pytest.mark.parametrize(("constant", "expected"), [(2, "warning"), (3, "error")])
def test_a_first_term_is_forgiven_though_few_later_ones_can_be_computed(constant, expected):
    """With 2 the product is n^2 for n >= 1, but most of its cosines are not exact."""
    lines = [("F", f"a(n) = Product_{{j=1..n-1}} ({constant} - 2*cos(2*j*Pi/n)).")]
    text = seq_file("A400001", [n * n for n in range(40)], 0, name="The squares.", lines=lines)
    published = text.replace("%I A400001", "%I A400001 #7 Jan 02 2003 12:00:00")
    [finding] = [each for each in check_files([write("entry.seq", published)]) if "Product" in each.message]
    assert finding.level == expected
