"""`oeis audit`: what it says of imported entries, and which lines it offers."""

from math import comb
from pathlib import Path

import pytest

from seqgrid.pipeline.api import review
from seqgrid.pipeline.families.labels import parse_label
from seqgrid.pipeline.oeis.review.additions import Addition, longer_bfile, passes_check
from seqgrid.pipeline.oeis.review.check import listed_terms, read_file
from seqgrid.pipeline.oeis.subject import Subject
from support import seq_file, terms, write

FRANEL = [sum(comb(n, k) ** 3 for k in range(n + 1)) for n in range(18)]
FRANEL_SUM = "a(n) = Sum_{k=0..n} C(n,k)^3."
FRANEL_RECURRENCE = "Conjecture: n^2*a(n) = (7*n^2-7*n+2)*a(n-1) + 8*(n-1)^2*a(n-2)."  # Franel, 1894
POWERS = [2**n for n in range(20)]
DOUBLING = "Conjecture: a(n) = 2*a(n-1)."
SIGNED = " - _A. Name_, Jan 02 2003"


def entry(values, name, *formulas, anumber="A400001", others=()):
    return seq_file(anumber, values, name=name, lines=[*others, *(("F", text) for text in formulas)])


def audited(cli, text):
    """The result of the command, and the text of each line that it offers."""
    cli("oeis import", write("entry", text))
    result = cli("oeis audit A400001 --author 'Zoë Test' --out out")
    return result, [line[11:].split(" - _Zoë")[0] for line in result.out.splitlines() if line[:1] == "%"]


def test_the_audit_of_an_entry_that_is_no_cell(cli):
    link = 'Old Author, <a href="/A400001/b400001.txt">Table of n, a(n) for n = 0..100</a>'
    cli(
        "oeis import",
        write("entry", entry(FRANEL, FRANEL_SUM, "a(n) ~ c*8^n/n.", FRANEL_RECURRENCE, others=[("H", link)])),
    )
    result = cli("oeis audit --author 'Zoë Test' --out out")
    fact, new_link = [line for line in result.out.splitlines() if line[:1] == "%"]
    assert "for n >= 2 (proved from the name). - _Zoë Test_, " in fact
    assert new_link.endswith("</a> (terms 0..100 from Old Author)")
    assert "1 conjecture proved, 0 formulas false, 2 lines to paste, 1 statement not read" in result.err
    assert "certificate" in Path("out/A400001.proof.txt").read_text()
    assert Path("out/b400001.txt").read_text().split("\n")[200] == f"200 {sum(comb(200, k) ** 3 for k in range(201))}"
    cli("oeis check", write("out/pasted.seq", entry(FRANEL, FRANEL_SUM, fact[11:], others=[("H", new_link[11:])])))


def test_a_bfile_is_not_replaced_for_a_few_more_terms(cli):
    link = 'Old Author, <a href="/A400001/b400001.txt">Table of n, a(n) for n = 0..3000</a>'  # ours ends near 3300
    cli("oeis import", write("entry", entry(POWERS, "a(n) = 2^n.", others=[("H", link)])))
    assert "b-file" not in cli("oeis audit A400001").out


def test_a_missing_recurrence_is_offered_but_never_a_guess(cli):
    nested = [sum(comb(n, k) * FRANEL[k] for k in range(n + 1)) for n in range(12)]
    name = "a(n) = Sum_{k=0..n} C(n,k)*floor(Sum_{j=0..k} C(k,j)^3 + 1/(k+2))."
    text = entry(FRANEL, FRANEL_SUM) + entry(nested, name, anumber="A400002")
    cli("oeis import", write("entry", text.replace("nonn", "nonn,tabf")))  # so that no b-file is computed
    assert "n^2*a(n) = (7*n^2 - 7*n + 2)*a(n-1) + 8*(n-1)^2*a(n-2) for n >= 2" in cli("oeis audit A400001").out
    assert "nothing to add" in cli("oeis audit A400002 --seconds 1").out


def test_a_cell_supplies_nothing_to_an_entry_whose_formula_leaves_it(cli):
    formula = "a(n) = 4^n*(9*n^2+23*n+8)/8 + binomial(n, 40)."
    cli("oeis import", write("entry", entry(terms("a:2,3", 20), "Words.", formula, anumber="A361609")))
    report = cli("oeis audit").out
    assert "They differ at n = 40" in report
    assert "\n%" not in report


def test_the_audit_of_a_cell_of_a_users_family(cli):
    cli("family add powers 'Sum_{i=0..n} binomial(n,i)^k'")
    cli("oeis import", write("entry", entry(FRANEL, "Words.")))
    cli("oeis assign powers:3 A400001")
    report = cli("oeis audit").out
    assert "rests on the 18 listed terms" in report
    assert "%F A400001 D-finite with recurrence: n^2*a(n) = " in report


def test_a_collection_is_audited_in_parallel_and_resumed(cli, monkeypatch):
    def collection(claim):
        entries = (entry(POWERS, "Words.", claim if i == 1 else DOUBLING, anumber=f"A4000{i:02}") for i in range(1, 15))
        return write("entries", "".join(entries))

    cli("oeis import", collection("a(n) = 3^n."))
    first = cli("oeis audit --out out --jobs 2")
    assert "Audited 14 entries: 0 conjectures proved, 1 formula false" in first.err
    write("out/A400007.json", '{"anumber": "A40')
    audited, audit = [], review.audit
    monkeypatch.setattr(review, "audit", lambda task: audited.append(task.entry.anumber) or audit(task))
    assert cli("oeis audit --out out --jobs 1").out == first.out
    cli("oeis import", collection(DOUBLING))
    assert "(13 in an earlier run): 0 conjectures proved, 0 formulas false" in cli("oeis audit --out out --jobs 1").err
    assert audited == ["A400007", "A400001"]


def test_what_follows_from_a_formula_line_says_so_and_has_no_bfile(cli):
    result, lines = audited(cli, entry(POWERS, "Words.", "a(n) = 2^n." + SIGNED, DOUBLING))
    assert lines == [
        "a(n) = 2*a(n-1) for n >= 1 (follows from the formula above).",
        "G.f.: 1/(1 - 2*x) (follows from the formula above).",
        "E.g.f.: exp(2*x) (follows from the formula above).",
    ]
    assert "a conjecture that follows from the formula 'a(n) = 2^n'" in result.out
    assert "0 conjectures proved, 1 following from a formula line, 0 formulas false" in result.err
    assert "Assumption, from the formula" in Path("out/A400001.proof.txt").read_text()
    assert not Path("out/b400001.txt").exists()
    assert "1 following" in cli("oeis audit A400001 --author 'Zoë Test' --out out").err  # from its record


def test_two_lines_that_disagree_accuse_neither(cli):
    result, lines = audited(cli, entry(POWERS, "Words.", "a(n) = Sum_{k=0..40} C(n,k)." + SIGNED, DOUBLING))
    assert not lines
    assert "first fails at n = 41" in result.out
    assert "0 formulas false" in result.err


def test_a_false_conjecture_does_not_hold_back_what_the_name_gives(cli):
    result, lines = audited(cli, entry(POWERS, "a(n) = 2^n.", "Conjecture: a(n) = 2^n + C(n,40)."))
    assert "G.f.: 1/(1 - 2*x)." in lines
    assert "0 conjectures proved, 1 formula false" in result.err


@pytest.mark.parametrize(
    ("tag", "text", "opening"),
    [
        ("F", "G.f: 1/(1-2*x).", "G.f."),
        ("F", "OGF: 1/(1-2*x).", "G.f."),
        ("C", "The generating function is 1/(1-2*x).", "G.f."),
        ("F", "Exponential generating function: exp(2*x).", "E.g.f."),
        ("F", "a(1+n) - 2*a(n) = 0.", "a(n) = 2*a(n-1)"),
        ("F", "Let n be positive; then a(n) is twice a(n - 1).", "a(n) = 2*a(n-1)"),
    ],
)
def test_a_formula_in_another_spelling_is_not_offered(cli, tag, text, opening):
    _, lines = audited(cli, entry(POWERS, "a(n) = 2^n.", others=[(tag, text)]))
    offered = {each for each in ("G.f.", "E.g.f.", "a(n) = 2*a(n-1)") for line in lines if line.startswith(each)}
    assert offered == {"G.f.", "E.g.f.", "a(n) = 2*a(n-1)"} - {opening}


@pytest.mark.parametrize(
    ("fact", "conjecture", "is_new"),
    [
        ("3*a(n+1) - 6*a(n) = 0.", "a(n) = 2*a(n-1)", False),
        ("a(n) = 4*a(n-2).", "a(n) = 2*a(n-1)", True),
        ("a(n) = 3*a(n-1) - 2*a(n-2).", "a(n) = a(n-1) + 2*a(n-2)", True),
        ("G.f.: -1/(2*x-1).", "G.f.: 1/(1-2*x)", False),
        ("E.g.f.: exp(2*x).", "G.f.: 1/(1-2*x)", True),
        ("a(n) = 2*2^(n-1).", "a(n) = 2^n", False),
        ("a(n) = 2*2^(n-1).", "a(n) = Sum_{j=0..n} binomial(n,j)", False),  # it is the name
        ("a(n) = 2*2^(n-1).", "a(n) = Sum_{j=0..n} binomial(n+1,2*j)", True),
    ],
)
def test_a_conjecture_is_restated_unless_the_entry_has_it_as_a_fact(cli, fact, conjecture, is_new):
    text = entry(POWERS, "a(n) = Sum_{k=0..n} C(n,k).", fact + SIGNED, f"Conjecture: {conjecture}.")
    result, lines = audited(cli, text.replace("nonn", "nonn,cons"))  # so that no b-file is computed
    assert any("proved from the name" in line for line in lines) == is_new
    assert "1 conjecture proved" in result.err


def test_a_conjecture_is_restated_on_its_class(cli):
    _, lines = audited(cli, entry(POWERS, "a(n) = 2^n.", "Conjecture: a(n) = -(-2)^n for odd n."))
    assert "a(n) = -(-2)^n for odd n >= 1 (proved from the name)." in lines


def test_a_conjecture_is_restated_on_a_class_of_any_modulus(cli):
    _, lines = audited(cli, entry(POWERS, "a(n) = 2^n.", "Conjecture: a(n) = 4*8^((n-2)/3) for n mod 3 = 2."))
    assert "a(n) = 4*8^((n-2)/3) for n == 2 (mod 3), n >= 2 (proved from the name)." in lines


def test_no_bfile_is_offered_that_ends_where_data_does(cli):
    values = [2**2**n for n in range(12)]  # the next term has more than the 1000 digits that a b-file allows
    assert "b-file" not in audited(cli, entry(values, "a(n) = 2^(2^n)."))[0].out
    assert "no b-file" in audited(cli, entry(values[:-1], "a(n) = 2^(2^n)."))[0].out


@pytest.mark.parametrize(("last", "count"), [(2**19, 1), (2**19 + 1, 0)])
def test_no_bfile_is_offered_that_changes_an_imported_term(last, count):
    [read] = read_file(write("entry.seq", entry([*POWERS[:-1], last], "Words.")))
    assert len(list(longer_bfile(read, listed_terms(read), Subject(parse_label("a(n) = 2^n")), "A. Name"))) == count


def test_another_author_gets_a_new_audit(cli):
    audited(cli, entry(POWERS, "Words.", "a(n) = 2^n."))
    assert "_Other Name_" in cli("oeis audit --author 'Other Name' --out out").out


@pytest.mark.parametrize(("text", "passes"), [("a(n) = 2^n.", True), ("a(n) = 3^n.", False), ("a(n) ~ 2^n.", False)])
def test_only_a_line_that_the_check_confirms_is_offered(text, passes):
    [read] = read_file(write("entry.seq", entry(POWERS, "Words.")))
    assert passes_check(read, Addition("no formula", "F", text)) == passes
