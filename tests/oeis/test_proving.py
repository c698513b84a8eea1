"""`oeis check --prove`: what is proved, what only follows from a line, and what is refuted."""

from math import comb

import pytest

from support import seq_file, write

FRANEL = [sum(comb(n, k) ** 3 for k in range(n + 1)) for n in range(18)]
FRANEL_SUM = "a(n) = Sum_{k=0..n} C(n,k)^3."
FRANEL_RECURRENCE = "Conjecture: n^2*a(n) = (7*n^2-7*n+2)*a(n-1) + 8*(n-1)^2*a(n-2)."  # Franel, 1894
POWERS = [2**n for n in range(20)]
DOUBLING = "Conjecture: a(n) = 2*a(n-1)."
SIGNED = " - _A. Name_, Jan 02 2003"


def entry(values, name, *formulas, anumber="A400001", others=()):
    return seq_file(anumber, values, name=name, lines=[*others, *(("F", text) for text in formulas)])


def found(cli, text, *levels, code=0):
    findings = cli("oeis check --prove --json", write("entry.seq", text), code=code).json
    return [(x["line"], x["message"]) for x in findings if x["level"] in levels]


def proved(cli, text, code=0):
    return found(cli, text, "error" if code else "proved", code=code)


def published(text):
    return text.replace("\n", " #7\n", 1)


def test_a_conjecture_is_proved_from_the_name(cli):
    [(line, message)] = proved(cli, entry(FRANEL, FRANEL_SUM, FRANEL_RECURRENCE))
    assert line == 4
    assert message.endswith("it holds for n >= 2, by the name (line 3)")


def test_what_is_proved_from_a_formula_line_only_follows(cli):
    text = entry(POWERS, "Subsets.", "G.f.: 1/(1-2*x)." + SIGNED, "Conjecture: a(n) = 2^n. E.g.f.: exp(2*x).")
    following = found(cli, text, "follows")
    assert [line for line, _ in following] == [5, 5]
    assert all("n >= 0, if the formula 'G.f.: 1/(1-2*x)' (line 4) is true" in message for _, message in following)
    result = cli("oeis check --prove entry.seq")
    assert "entry.seq:5: follows: " in result.out
    assert "0 proved, 2 following from a formula line." in result.err


def test_a_formula_line_cannot_show_another_to_be_false(cli):
    [(line, message)] = found(
        cli, entry(POWERS, "Words.", "a(n) = Sum_{k=0..40} C(n,k)." + SIGNED, DOUBLING), "warning"
    )
    assert line == 5
    assert "first fails at n = 41, if the formula" in message


def test_nothing_is_proved_from_its_own_line(cli):
    assert not found(cli, entry(POWERS, "Subsets.", "a(n) = 2^n. G.f.: 1/(1-2*x)."), "proved", "follows")


@pytest.mark.parametrize("claim", [DOUBLING, "a(n) = 2^n.", "G.f.: 1/(1-2*x).", "a(n) = 2*a(n-1) for n > 5."])
def test_the_first_counterexample_past_the_listed_terms(cli, claim):
    [(_, message)] = proved(cli, entry(POWERS, "a(n) = Sum_{k=0..40} C(n,k).", claim), code=1)
    assert "first fails at n = 41," in message


def test_one_late_exception_is_a_counterexample(cli):
    [(_, message)] = proved(cli, entry(POWERS, "Expansion of 1/(1-2*x) + x^50 in powers of x.", "a(n) = 2^n."), code=1)
    assert "first fails at n = 50," in message


@pytest.mark.parametrize(
    ("lines", "defines"),
    [
        ("a(n) = 2^n.", True),
        ("a(n) = 2^n for n >= 17.", True),
        ("a(n) = 4*a(n-2) for n > 1.", True),
        ("From _A. Name_, Jan 02 2003: (Start)|a(n) = 2^n. (End)", True),
        ("a(n) = 2^n for n >= 18.", False),
        ("a(n) = 2^n for n >= 30.", False),
        ("a(n) = 2^n for n < 50.", False),
        ("a(n) = 2^n for even n.", False),
        ("a(2*n) = 4^n.", False),
        ("a(n) = 2^n (conjectured).", False),
        ("It seems that a(n) = 2^n.", False),
        ("a(n) = 2^n for small n.", False),
        ("a(n) = 2^n. Checked to n = 100.", False),
        (f"a(n) = 2^n.{SIGNED} [Not at n = 77.]", False),
        ("For n < 50:|a(n) = 2^n.", False),
        ("For n < 50: (Start)|a(n) = 2^n. (End)", False),
        ("Row sums of Pascal's triangle.", False),
    ],
)
def test_what_counts_as_a_definition(cli, lines, defines):
    text = entry(POWERS, "Subsets.", *lines.split("|"), DOUBLING)
    assert bool(found(cli, text, "follows")) == defines
    assert not proved(cli, text)


@pytest.mark.parametrize("name", ["Conjectured values: a(n) = 2^n.", "For n < 50: a(n) = 2^n.", "a(n) = 2^n + 0^n."])
def test_a_name_that_is_hedged_or_misses_a_term_is_no_definition(cli, name):
    assert not proved(cli, published(entry(POWERS, name, DOUBLING)))


@pytest.mark.parametrize("keyword", ["fini", "full", "dead"])
def test_a_finite_sequence_has_no_definition(cli, keyword):
    assert not proved(cli, entry(POWERS, "a(n) = 2^n.", DOUBLING).replace("nonn", f"nonn,{keyword}"))


@pytest.mark.parametrize(
    "claim",
    [
        "a(n) = 2^n is a square for all n.",
        "It is not true that a(n) = 2^n.",
        "a(n) = 2*a(n-1) iff n is prime.",
        "a(n) = 2^n and a(n) < 10^6.",
        "For prime n:|a(n) = 2^n + C(n,40).",
    ],
)
def test_what_is_read_in_part_is_neither_proved_nor_refuted(cli, claim):
    lines = claim.split("|")
    text = entry(POWERS, "a(n) = 2^n.", *lines)
    assert {line for line, _ in found(cli, text, "proved", "follows", "passed")} == {3}
    assert 3 + len(lines) in {line for line, _ in found(cli, text, "not checked")}


@pytest.mark.parametrize(
    ("claim", "level", "words"),
    [
        ("a(n) = 2^n + 0^abs(n-700) for n >= 0.", "error", "first fails at n = 700,"),
        ("a(n) = 2^n + 0^abs(n-700) + 0^abs(n-600).", "error", "first fails at n = 600,"),
        ("a(n) = 2^n + 0^abs(n-70) = 2^n + 0^abs(n-50).", "error", "first fails at n = 50,"),
        ("a(n) = 2^n + 0^abs(n-20).", "error", "first fails at n = 20,"),
        ("a(n) = 2^n*(n-100)/(n-100) for n >= 0.", "error", "no value at n = 100,"),
        ("a(n) = 2^n*(n-10)/(n-10) for n >= 0.", "error", "no value at n = 10:"),
        ("a(n) = 2^n*(n-2)/(n-2) for n >= 0.", "not checked", "no value at n = 2:"),
        ("a(n) = 2^n*(n-2)/(n-2).", "proved", "for n >= 3,"),
        ("a(n) = 2^n + 0*(abs(n-50)-1)!.", "not checked", "no value at n = 50:"),
        ("a(n) = 2^n + 0^abs(n-4) for n >= 5.", "proved", "for n >= 5,"),
        ("a(n) = 2^n + 0^abs(n-4), a(4) = 16.", "proved", "for n >= 5,"),
        ("a(n) = 2^n + 0^n + C(n,40) for n > 0.", "error", "first fails at n = 40,"),
        ("a(n+1) = 2^(n+1) + 0^(n+1) for n >= -1.", "error", "first fails at n = -1,"),
        ("a(n) = 4*a(n-2) for n >= 1.", "warning", "where it is not defined"),
        ("G.f.: 1/(1-2*x) + 1.", "not checked", "It fails at n = 0"),
        ("G.f.: 1/(1-2*x) + x^50 + x^60.", "error", "first fails at n = 50,"),
        ("G.f.: 1/(1-2*x) + x^20.", "error", "first fails at n = 20,"),
        ("For n >= 0, a(n) = 2^n + 0^abs(n-4), a(4) = 16.", "proved", "for n >= 5,"),
        ("a(n) = 2^n = 4*a(n-2).", "proved", "for n >= 2,"),
        ("a(n) = 2^n + (1-(-1)^n)*C(n,40) for even n.", "proved", "for even n >= 0,"),
        ("a(n) = 2^n + (1+(-1)^n)*C(n,40) for even n.", "error", "first fails at n = 40,"),
        ("a(n) = 2^n + 0^abs(n-71) for even n.", "proved", "for even n >= 0,"),
        ("a(n) = 2^n + 0^abs(n-71) for odd n.", "error", "first fails at n = 71,"),
        ("a(n) = 2*4^((n-1)/2) for odd n.", "proved", "for odd n >= 1,"),
        ("a(n) = (-2)^n for even n, a(n) = -(-2)^n for odd n.", "proved", "for every n that it is stated for,"),
        ("a(2*n+1) = 2*4^n.", "proved", "for n >= 0,"),
        ("a(3*n) = 8*a(3*n-3).", "proved", "for n >= 1,"),
        ("a(3*n+1) = 2*8^n + C(n,40).", "error", "first fails at n = 40,"),
        ("a(2*n) = 4^n + 0^abs(n-33).", "error", "first fails at n = 33,"),
    ],
)
def test_a_claim_is_decided_on_its_whole_range(cli, claim, level, words):
    text, code = published(entry(POWERS, "a(n) = 2^n.", claim)), int(level == "error")
    [(line, message)] = found(cli, text, level, code=code)
    assert line == 4
    assert words in message
    assert level == "proved" or not found(cli, text, "proved", code=code)


def test_a_bare_expansion_defines_the_entry_as_an_egf(cli):
    [(_, message)] = proved(cli, entry(POWERS, "Expansion of exp(2*x).", DOUBLING))
    assert "by the name" in message


def test_data_supplies_the_terms_before_the_range_of_the_name(cli):
    values = [1, *(3 * power for power in POWERS)]
    [(_, message)] = proved(cli, entry(values, "a(n+1) = 2*a(n) for n >= 1.", "a(n) = 4*a(n-2) for n >= 3."))
    assert "n >= 3," in message


def test_a_name_that_is_too_dear_to_test_on_all_of_data_is_no_definition(cli):
    text = entry(POWERS, "a(n) = 2^n + Sum_{k=1..10^(9*floor(n/10))} floor(1/(k+1)).", DOUBLING)
    [(_, message)] = found(cli, text, "not checked")
    assert message.startswith("nothing can be proved")
