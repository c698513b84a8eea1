"""Formula lines as people write them, and the entries that seqgrid writes."""

from itertools import islice
from math import comb, factorial
from pathlib import Path

import pytest

from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.terms import terms
from seqgrid.pipeline.oeis.claims.entry import entry_claims, line_claims
from seqgrid.pipeline.oeis.review.check import check_file, read_file
from support import seq_file, tool, write

CENTRAL = [comb(2 * n, n) for n in range(20)]


def findings(lines, values=CENTRAL, offset=0, published=False):
    text = seq_file("A400001", values, offset, lines=[("F", line) for line in lines.split("|")])
    return check_file(write("entry.seq", text.replace("\n", " #7\n", 1) if published else text))


@pytest.mark.parametrize(
    "line",
    [
        "a(n) = C(2n,n). Cf. A000108.",
        "a(n) = Sum_{0<=j<=n} C(n,j)^2 (Vandermonde, 1772).",
        "G.f: 1/sqrt(1-4*x). - Some Name (name(AT)example.org), Jan 02 2003 [corrected by _A. Name_, Jan 03 2003]",
        "For 0 <= n <= 12, a(n) = C(2n,n); for n > 12, a(n) = 2*C(2n-1,n).",
        "a(n) = 2*C(2n-1,n)|for odd n.",
        "a(n) = hypergeom([-n, -n], [1], 1).",
        "a(n) = [x^n] (1+x)^(2n).",
        "D-finite with recurrence n*a(n) +2*(-2*n+1)*a(n-1)=0. - _A. Name_, Jan 02 2003",
        "P-recursive: n*a(n) = P(n)*a(n-1) with a(0) = 1, where P(n) = 4*n - 2.",
        "From _A. Name_, Jan 02 2003: (Start)|G.f.: 1/sqrt(1-4x).|E.g.f.: hypergeom([1/2],[1],4*x). (End)",
        "G.f.: Sum_{k>=0} C(2*k,k)*x^k.",
        "a(n) = Product_{k=1..n} (4*k-2)/n!.",
        "a(n) = 1 for n < 1, a(n) = 2*C(2*n-1,n) for n > 0.",
        "(2) a(n) = (2*n)!/n!^2|= C(2n,n).",
        "a(n) = C(2n,n) + Sum_{d=1..n} phi(d)*floor(n/d) - n*(n+1)/2.",
    ],
)
def test_true_lines_pass_and_fail_on_other_terms(line):
    assert {finding.level for finding in findings(line)} == {"passed"}
    assert "passed" not in {finding.level for finding in findings(line, [*CENTRAL[:9], 1, *CENTRAL[10:]])}


@pytest.mark.parametrize(
    ("line", "level", "words"),
    [
        ("a(n) = -n - 1 + Sum_{k=0..n} C(n,k)^2 + 1.", "passed", "runs on past"),
        ("a(n) = C(2*n+2,n+1).", "warning", "for a(n+1) in place of a(n)"),
        ("G.f.: x/sqrt(1-4*x).", "warning", "for a(n-1) in place of a(n)"),
        ("a(n) = (-1)^n*C(-n-1,-2*n-1).", "warning", "Maple"),
        ("a(n) = 2^n for square n.", "not checked", "cannot read it from 'square n' on"),
        ("a(n) == 1 mod 2.", "not checked", "congruence"),
        ("2^n.", "not checked", "what it is a formula for"),
        ("a(n) = 2^n.", "error", "n = 2"),
        ("a(n) = (n+1)*A014137(n).", "not checked", "import that entry"),
        ("a(3) = 20 since 20 = 1 + 9 + 9 + 1.", "passed", "it holds"),
        ("a(1) = 2 since 10 = 2.", "not checked", "does not mention"),
        ("a(3) = 3!1.", "not checked", "multifactorial"),
    ],
)
def test_other_readings_are_named(line, level, words):
    [finding] = findings(line, published=True)
    assert finding.level == level
    assert words in finding.message


@pytest.mark.parametrize(
    ("line", "unread"),
    [
        ("Conjecture: a(n) = n^2 + n + 41 is prime for all n.", "is prime for all n"),
        ("a(n) = 2^n, and a(n) + 1 is always prime.", "a(n) + 1 is always"),
        ("a(n) = 2*a(n-1) iff n is prime.", "is prime"),
        ("It is not true that a(n) = 2^n.", "is not true"),
        ("False: a(n) = 2^n.", "False"),
        ("a(n) = 2^n and a(n) < 10^6.", "a(n) < 10^6"),
        ("a(n) = 2^n (mostly).", "mostly"),
        ("a(n) = 2^n (see the exceptions).", "exceptions"),
        ("a(n) = 1 for n = A000040(i).", "A000040(i)"),
        ("a(n) = 1 for n = 1, 2, 3.", "2, 3"),
        ("a(n) = 1 for n = 1 and n = 2.", "n = 2"),
        ("a(n) = 1 for n > 0 and a(n-1) = 2.", "a(n-1) = 2"),
        ("a(n) = 1 where a(n-1) = 2.", "a(n-1) = 2"),
        ("a(n) = 1 with a(n-1) = 2.", "a(n-1) = 2"),
        pytest.param("a(n) = 1, " * 200, "a(n) = 1", id="too many clauses"),
        ("a(n) = 1, n = 2*k.", "n = 2*k"),
        ("a(n) = 1, a(n+1) = 2 for even n.", "for even n"),
        ("a(n) = 1, for n > 3, a(2*n) = 2.", "for n > 3"),
        ("a(n) = b(n), where b(n) = 1 for even n.", "for even n"),
        ("a(n) = 2^n and b(n) = 3^n.", "b(n) = 3^n"),
        ("a(2) = 72 a(3) = 243.", "a(3) = 243"),
        ("G.f.: 1/(1-x) for n > 2.", "1/(1-x) for"),
    ],
)
def test_a_sentence_is_read_whole_or_not_at_all(line, unread):
    [claim] = line_claims(line)
    assert not claim.equations
    assert unread in claim.obstacle


@pytest.mark.parametrize(
    ("line", "indices"),
    [
        ("a(n) = 1 for n mod 3 = 0", [[0, 3, 6]]),
        ("a(n) = 1 if n == -1 (mod 4)", [[3, 7]]),
        ("a(n) = 1 for even n > 2", [[4, 6]]),
        ("a(n) = 1 if n is odd and n < 7", [[1, 3, 5]]),
        ("a(n) = 1 if n = 6", [[6]]),
        ("a(n) = 1, n = 2..4", [[2, 3, 4]]),
        ("a(n) = 1 (2 < n <= 4)", [[3, 4]]),
        ("a(5) = n*a(n-1)", [[5]]),
        ("If n is even, a(n) = 1, if n is odd, a(n) = 2", [[0, 2, 4, 6], [1, 3, 5, 7]]),
        ("a(n) = 1, if n is even, a(n) = 2, if n is odd", [[0, 2, 4, 6], [1, 3, 5, 7]]),
        ("For n > 3, a(n) = 1 if n even, a(n) = 2 if n odd", [[4, 6], [5, 7]]),
        ("a(2*n) = 1, a(2*n+1) = 2 for n > 5", [[6, 7], [6, 7]]),
    ],
)
def test_a_condition_reaches_its_equation_exactly(line, indices):
    [claim] = line_claims(line)
    assert [[n for n in range(8) if each.admits({"n": n})] for each in claim.equations] == indices


def last_claim(lines, name="Words."):
    text = seq_file("A400001", CENTRAL, name=name, lines=[("F", line) for line in lines.split("|") if line])
    [entry] = read_file(write("entry.seq", text))
    return [claim for _, claim in entry_claims(entry) if claim.equations][-1]


@pytest.mark.parametrize(
    ("lines", "conjectured"),
    [
        ("Conjecture: a(n) = 2^n. G.f.: 1/(1-2*x).", True),
        ("a(n) = 2^n (conjectured).", True),
        ("Conjectures from _A. Name_, Jan 02 2003: (Start)|a(n) = 2^n.|G.f.: 1/(1-2*x). (End)", True),
        ("Empirical:|a(n) = 2^n. - _A. Name_, Jan 02 2003", True),
        ("Empirical:|a(n) = 2^n. - _A. Name_, Jan 02 2003|G.f.: 1/(1-2*x).", False),
        ("Conjectural g.f.: unknown.|From _A. Name_, Jan 02 2003: (Start)|a(n) = 2^n. (End)", False),
        ("Conjecture: all terms are even.|a(n) = 2^n. - _A. Name_, Jan 02 2003", False),
        ("a(n) = 2^n. This settles the conjecture.", False),
    ],
)
def test_how_far_a_conjecture_reaches(lines, conjectured):
    assert last_claim(lines).conjectured == conjectured


@pytest.mark.parametrize(
    ("lines", "has_caveat"),
    [
        ("a(n) = 2^n. [Valid For n < 14]", True),
        ("a(n) = 2^n. - _A. Name_, Jan 02 2003 [Not at n = 77.]", True),
        ("For prime n:|a(n) = 2^n.", True),
        ("For n >= 50: (Start)|a(n) = 2^n. (End)", True),
        ("For prime n: (Start)|a(n) = 1. (End)|a(n) = 2^n.", False),
        ("From _A. Name_, Jan 02 2003, Feb 03 2004: (Start)|a(n) = 2^n. See A000079. (End)", False),
    ],
)
def test_unread_words_beside_a_sentence_are_its_caveat(lines, has_caveat):
    assert bool(last_claim(lines).caveat) == has_caveat


def test_the_name_of_a_table():
    [equation] = last_claim("", "Triangle T(n,k) = n + k, 1 <= k <= n, read by rows.").equations
    assert [k for k in range(5) if equation.admits({"n": 3, "k": k})] == [1, 2, 3]
    assert "two tables" in last_claim("", "T(n,k) = A(n-k,k), A(n,k) = n + k.").caveat


@pytest.mark.parametrize(
    "sentence",
    [
        "C(2n,n)",
        "1/sqrt(1-4x)",
        "Generating function: 1/sqrt(1-4*x).",
        "The g.f. is 1/sqrt(1-4*z).",
        "O. g. f. = 1/sqrt(1-4*y).",
        "Series expansion of 1/sqrt(1-4*q) in powers of q.",
        "Exponential generating function 1F1([1/2],[1],4*x).",
        "G.f. A(x) such that A(x) = 1 + 2*x*A(x)*2/(1 + sqrt(1-4*x)).",
        "G.f.: 1/r, where r = sqrt(1-4*x).",
        "D-finite with recurrence: n*a(n) = (4*n-2)*a(n-1) for n >= 1, with a(0) = 1.",
        "Recurrence n*a(n) = P(n)*a(n-1) (n > 0), a(0) = 1, where P(n) = 4*n - 2 (see A000984).",
        "a(0) = 1; for all n \N{GREATER-THAN OR EQUAL TO} 1, a(n) = 2*C(2n-1,n).",
        "a(0) = 1, and thereafter a(n) = 2*C(2n-1,n).",
        "Conjecture: a(n) = Sum_{k=0..[n/2]} C(n,2k)*C(2k,k)*2^(n-2k) for all n.",
        "a(n) = numerator of C(2n,n).",
    ],
)
def test_a_definition_and_a_line_of_an_entry_are_read_alike(sentence):
    assert list(islice(terms(read_definition(sentence)), len(CENTRAL))) == CENTRAL
    assert {finding.level for finding in findings(sentence) if "ASCII" not in finding.message} == {"passed"}


def test_a_shift_is_an_error_in_a_draft():
    assert [finding.level for finding in findings("a(n) = C(2*n+2,n+1).")] == ["error"]


def test_a_gf_may_have_coefficients_below_the_offset():
    assert [finding.level for finding in findings("G.f.: 1/sqrt(1-4*x).", CENTRAL[1:], 1)] == ["passed"]


def test_other_entries_come_from_the_files_or_the_catalogue(cli):
    catalan = [factorial(2 * n) // factorial(n) // factorial(n + 1) for n in range(20)]
    other = write("other.seq", seq_file("A400002", catalan, 1))
    lines = [("F", "a(n) = (n+1)*A400002(n+1)."), ("F", "a(n) = A400002(n)^2.")]
    entry = write("entry.seq", seq_file("A400001", CENTRAL, lines=lines))
    assert "2 not checked, 0 passed" in cli("oeis check", entry).err
    assert "1 error, 0 warnings, 0 not checked, 1 passed" in cli("oeis check", entry, other, code=1).err
    assert not Path("seqgrid.db").exists()
    cli("oeis import", other)
    assert "1 error, 0 warnings, 0 not checked, 1 passed" in cli("oeis check", entry, code=1).err


@pytest.mark.parametrize(
    ("definition", "offset", "label"),
    [
        ("G.f.: 1/sqrt(1 - 2*k*x + q*x^2)", 1, "own:3,1"),
        ("E.g.f.: exp(k*x + q*x^2/2)", 0, "own:2,3"),
        ("a(n) = k*a(n-1) + q*Sum_{i=0..n-1} a(i)*a(n-1-i), a(0) = 1", 0, "own:1,1"),
        ("G.f. A(x) satisfies A(x) = 1 + q*x*A(x)^k", 0, "own:k,2"),
        ("a(n) = k*a(n-1) + q*a(n-2), a(1) = 1, a(2) = 3", 1, "own:k,3"),
        ("a(n) = (n+k)^2*q^(n+1)", -1, "own:k,2"),
    ],
)
def test_our_own_entries_are_confirmed(cli, definition, offset, label):
    tool("gp")
    cli("family add own", definition, "--offset", offset)
    entry = cli("export entry --author 'Test Author' --seconds 1", label).out
    found = cli("oeis check --json --run-programs", write("own.seq", entry)).json
    for number, line in enumerate(entry.split("\n"), 1):
        if line[1:2] in ("N", "F") or "(PARI)" in line or "(Python)" in line:
            assert {x["level"] for x in found if x["line"] == number} == {"passed"}, line


def test_the_form_has_the_edits_and_is_withheld_on_an_error(cli):
    entry = seq_file("A400001", CENTRAL, name="My own name.", lines=[("F", "a(n) = C(2n,n).")])
    fields = cli("oeis form", write("entry.seq", entry)).out
    assert "== Name ==\nMy own name.\n" in fields
    assert "== Data ==\n1, 2, 6, 20, " in fields
    Path("legacy.seq").write_bytes(entry.replace("My own", "\u041c\u043e\u0451").encode("cp1251"))
    assert "legacy.seq:3: warning: the file is not UTF-8" in cli("oeis form legacy.seq").err
    refused = cli("oeis form", write("entry.seq", entry.replace("2n,n", "3n,n")), code=1)
    assert not refused.out
    assert "entry.seq:4: error" in refused.err
    assert "2 entries" in cli("oeis form", write("two.seq", entry + entry), code=2).err
