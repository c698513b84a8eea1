"""A statement that some custom makes true is no error, and its finding names that custom."""

from math import comb, factorial

import pytest
from sympy import euler
from sympy.functions.combinatorial.numbers import partition, stirling

from seqgrid.pipeline.oeis.review.check import check_file
from support import seq_file, write

POWERS = [2**n for n in range(16)]
SECANT = [abs(int(euler(2 * n))) for n in range(9)]
ODD_SINH = [3 ** (2 * n + 1) for n in range(9)]
CYCLES = [int(stirling(n + 2, 2, kind=1)) for n in range(12)]
TRIANGLE = [comb(n + k, 2 * k - 1) for n in range(1, 9) for k in range(1, n + 1)]
LINK = '<a href="/index/Rec#order_01">Index</a>, signature (2).'


def finding(values, tag, text, offset=0, keywords="nonn", is_published=True):
    """The one finding on a line, or on the name."""
    named = {"name": text} if tag == "N" else {"lines": [(tag, text)]}
    entry = seq_file("A400001", values, offset, **named).replace("nonn", keywords)
    [found] = check_file(write("entry.seq", entry.replace("\n", " #7\n", 1) if is_published else entry))
    return found


@pytest.mark.parametrize(
    ("values", "offset", "tag", "text", "words", "in_a_draft"),
    [
        (POWERS, 0, "N", "Expansion of exp(2*x).", "only as an e.g.f.", "warning"),
        (SECANT, 0, "F", "E.g.f.: 1/cos(x).", "even powers only, with a(n) at x^(2*n);", "warning"),
        (SECANT, 1, "F", "E.g.f.: 1/cos(x).", "even powers only, with a(n) at x^(2*n-2);", "warning"),
        (ODD_SINH, 0, "F", "E.g.f.: sinh(3*x).", "odd powers only, with a(n) at x^(2*n+1);", "warning"),
        (ODD_SINH, 1, "F", "G.f.: 3*x/(1-9*x^2).", "odd powers only, with a(n) at x^(2*n-1);", "warning"),
        (SECANT, 0, "N", "Expansion of 1/cos(x).", "as an e.g.f., and for even powers", "warning"),
        (CYCLES, 0, "F", "a(n) = Stirling1(n+2,2).", "unsigned Stirling", "warning"),
        (CYCLES, 1, "F", "a(n) = Stirling1(n+2,2).", "first kind, and only with a shift", "error"),
        ([0, 0, 0, *POWERS], 1, "F", "G.f.: 1/(1-2*x).", "for a(n+4) in place", "error"),
        (POWERS, 9, "F", "a(n) = 2^n.", "for a(n+9) in place", "error"),
        (POWERS, 0, "F", "a(n) = 2^(n-3).", "for a(n-3) in place", "error"),
        (POWERS, 0, "F", "a(n) = 2*a(n-1), a(1) = 1.", "for a(n-1) in place", "error"),
        ([5, *POWERS[1:]], 0, "F", "a(n+1) = 2*a(n), a(0) = 1, a(1) = 2.", "its own initial values", "error"),
        ([3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 6, 12], 0, "H", LINK, "holds only from n = 10 on", "error"),
    ],
)
def test_a_custom_is_named(values, offset, tag, text, words, in_a_draft):
    found = finding(values, tag, text, offset)
    assert (found.level, words in found.message) == ("warning", True)
    assert finding(values, tag, text, offset, is_published=False).level == in_a_draft
    assert finding([*values[:-1], values[-1] + 1], tag, text, offset).level == "error"


def test_an_example_is_about_its_own_n():
    factorials = [factorial(n) for n in range(12)]
    assert finding(factorials, "e", "a(5) = n*a(n-1) = 5*24 = 120.").level == "passed"
    assert finding(factorials, "e", "a(5) = (n+1)*a(n-1).").level == "error"


def test_a_table_may_start_elsewhere():
    text = "T(n,k) = binomial(n+k,2*k-1)."
    assert finding(TRIANGLE, "F", text, 1, "nonn,tabl").level == "passed"
    found = finding(TRIANGLE, "F", text, 0, "nonn,tabl")
    assert (found.level, "starts at n = 1, k = 1" in found.message) == ("warning", True)
    assert finding([*TRIANGLE[:-1], 1], "F", text, 0, "nonn,tabl").level == "error"


@pytest.mark.parametrize(
    ("values", "text"),
    [
        (POWERS, "G.f.: exp(2*x)."),  # only a bare expansion may be an e.g.f.
        (POWERS, "a(3) = 16."),  # a lone term is no sign of a shift
        (POWERS, "a(n) = 2*a(n-1), a(0) = 1, a(1) = 4."),  # one reading must serve the whole statement
        (POWERS, "a(n) = 2*a(n-1) for n > 5, a(0) = 7."),
        ([1, 2, 4, 9, *POWERS[4:]], "a(n) = 2*a(n-1) for n > 0."),  # a shift must not pass over a wrong term
        ([5, *POWERS[1:]], "a(n) = 2*a(n-1) for n > 0."),
        ([5, *POWERS[1:]], "a(n+1) = 2*a(n) for n >= 0, a(0) = 5."),  # a given a(0) is no excuse for a(1)
        ([factorial(n) for n in range(12)], "a(n) = n! + floor(n/11)."),
    ],
)
def test_what_no_custom_mends_is_an_error(values, text):
    assert finding(values, "F", text).level == "error"


@pytest.mark.parametrize(("is_published", "level"), [(True, "warning"), (False, "error")])
def test_three_terms_are_no_error_once_they_are_published(is_published, level):
    assert finding([12, 345, 6789], "N", "Hard to find.", is_published=is_published).level == level


@pytest.mark.parametrize(("n", "level"), [(2, "warning"), (3, "error")])
def test_a_formula_without_a_range_is_forgiven_three_indices(n, level):
    assert finding(POWERS, "F", f"a(n) = 2^n + 0^abs(n-{n}).").level == level


@pytest.mark.parametrize(("way", "level"), [("descending", "passed"), ("ascending", "error")])
def test_the_name_says_which_way_the_antidiagonals_run(way, level):
    descending = [n + 10 ** (line - n) for line in range(7) for n in range(line + 1)]
    name = f"Square array read by {way} antidiagonals: A(n,k) = n + 10^k."
    assert finding(descending, "N", name, keywords="nonn,tabl").level == level


def test_an_infinite_product_is_held_against_every_term():
    partitions, line = [int(partition(n)) for n in range(40)], "G.f.: Product_{k>0} 1/(1 - q^k)."
    assert finding(partitions, "F", line).level == "passed"
    assert finding([*partitions[:-1], partitions[-1] + 1], "F", line).level == "error"


def test_an_equation_is_not_called_false_for_a_branch_that_it_does_not_state():
    line = "G.f. A(x) satisfies (1 - 3*x)*A(x) - 1 = 0"
    assert finding([3**n for n in range(16)], "F", f"{line}.").level == "passed"
    assert finding(POWERS, "F", f"{line}.").level == "not checked"
    assert finding(POWERS, "F", f"{line}, with A(0) = 1.").level == "error"
