"""Draft, assign and audit."""

import re
from pathlib import Path

import pytest

from seqgrid.pipeline.oeis.entries import cell_formulas as writing
from support import data, field, seq_file, sql, stripped, terms, write

DRAFT = "oeis draft --author 'Zoë Test' --out out"
B = [abs(term) for term in terms("b:3,2", 24)]


def read(name):
    return Path("out", name).read_text(encoding="utf-8")


def test_a_draft(cli):
    assert "No dump" in cli(DRAFT, "a:4,5").err
    assert data(read("a_4_5.seq"))[:12] == terms("a:4,5", 12)
    assert re.findall("== (.*) ==", read("a_4_5.form.txt")) == [
        *("Name", "Data", "Offset", "Comments", "References", "Links", "Formula", "Example"),
        *("Maple", "Mathematica", "Programs", "Cross-references", "Keywords"),
    ]
    checked, _, unchecked = read("a_4_5.report.txt").partition("Not checked")
    assert "Python program was run" in checked
    assert "Mathematica program was not run" in unchecked
    assert not re.search("%p|Magma|SageMath", read("a_4_5.seq"))
    assert "0 errors, 0 warnings" in cli("oeis check out/a_4_5.seq").err


@pytest.mark.parametrize(
    ("label", "words"),
    [
        ("a:5,6", "in the OEIS as A361608"),
        ("a:1,2", "variant of A027471"),
        ("b:3,1", "duplicate of c:3,1"),
        ("c:0,3", "trivial"),
    ],
)
def test_what_editors_turn_down_is_refused(cli, label, words):
    assert words in cli(DRAFT, "a:4,5", label, code=1).err
    assert not Path("out").exists()
    assert len(cli(DRAFT, label, "--force").out.split()) == 4


def test_a_draft_that_fails_its_check_is_not_written(cli, monkeypatch):
    monkeypatch.setattr(writing.CellFormulas, "egf", "exp(x)")
    assert "fails its own check" in cli(DRAFT, "a:4,5", code=1).err
    assert not Path("out").exists()


def test_suggestions(cli):
    lines = cli("oeis draft").out.splitlines()
    assert lines[1].startswith("a:4,5 ")
    assert "gap in the published diagonal" in lines[1]
    cli("oeis import", write("stripped", stripped({"A400001": terms("a:4,5", 15)})))
    assert "\na:4,5 " not in cli("oeis draft").out


def test_edits_are_not_lost(cli):
    cli(DRAFT, "a:4,5")
    write("out/a_4_5.seq", "my edits")
    assert "a_4_5.seq.1.bak" in cli(DRAFT, "a:4,5").err
    assert read("a_4_5.seq.1.bak") == "my edits"


def test_drafts_cite_each_other_and_then_carry_their_numbers(cli):
    cli(DRAFT, "a:4,5", "a:k,k+1", "b:1,3/2")
    cell, array, top, bottom = (
        read(f"{stem}.seq") for stem in ("a_4_5", "a_k_kplus1", "b_1_3over2_num", "b_1_3over2_den")
    )
    assert len({entry[3:10] for entry in (cell, array, top, bottom)}) == 4
    assert f"{cell[3:10]} (row 4)" in array
    assert all(one[3:10] in field(other, "Y")[0] for one, other in ((array, cell), (top, bottom), (bottom, top)))
    for label, anumber in (("a:4,5", "A400001"), ("a:k,k+1", "A400002"), ("b:1,3/2:den", "A400003")):
        cli("oeis assign", label, anumber)
    cli(DRAFT, "a:4,5", "a:k,k+1", "b:1,3/2")
    assert all(part in read("A400001.seq") for part in ("/A400001/b400001.txt", "def A400001(n)", "_Zoë Test_"))
    assert "A400001 (row 4)" in read("A400002.seq")
    assert "A400003 (denominators)" in read("b_1_3over2_num.seq")
    assert read("b400002.txt") == cli("export bfile A400002").out
    cli("oeis check", *Path("out").glob("*.seq"))


def test_distant_drafts_still_cite_each_other_once_numbered(cli):
    cli("oeis assign a:4,5 A400001")
    cli("oeis assign a:k,9 A400002")
    cli(DRAFT, "a:4,5", "a:9,9")
    place, others = field(read("a_9_9.seq"), "Y")
    assert (place, others[:22]) == ("Row n=9 of A400002.", "Cf. A400001 (k=4, q=5)")


def test_the_halves_of_a_known_rational_cell_are_refused(cli):
    cli("oeis import", write("stripped", stripped({"A400001": range(2, 250, 5)})))
    assert "c:1,5/2 is apparently a variant of A400001" in cli(DRAFT, "c:1,5/2", code=1).err


def test_an_assignment_survives_and_can_be_undone(cli):
    cli("oeis assign a:4,5 A400001")
    cli("build --k 4 --q 5")
    cli("oeis import", write("stripped", stripped({"A400001": terms("a:4,5", 15)})))
    assert cli("term A400001 2").out == f"{terms('a:4,5', 3)[2]}\n"
    assert "A400001 (k=4, q=5)" in cli("export entry A361608").out
    cli("verify")
    cli("oeis assign a:4,5 --undo")
    cli("term A400001 2", code=1)
    cli("oeis assign a:5,6 --undo", code=1)


@pytest.mark.parametrize(
    ("listed", "offset", "cause"), [(range(40), 0, "other terms"), (terms("a:4,5", 15), 1, "offset 1")]
)
def test_an_import_that_contradicts_an_assignment(cli, listed, offset, cause):
    cli("oeis assign a:4,5 A400001")
    assert cause in cli("oeis import", write("entry", seq_file("A400001", listed, offset))).err
    for line in ("export bfile A400001", "show a:4,5", f"{DRAFT} a:4,5"):
        assert "--undo" in cli(line, code=1).err
    cli("export grid --family a --k 4 --q 5 --out out")
    assert not list(Path("out").glob("*400001*"))
    assert "--undo" in cli("verify --repair", code=1).out
    cli("oeis assign a:4,5 A400009 --undo", code=1)
    cli("oeis assign A400001 --undo")
    cli("verify")


def test_a_shipped_offset_that_the_oeis_has_changed_is_not_used(cli):
    cli("oeis import", write("entry", seq_file("A361609", terms("a:2,3", 20), offset=1)))
    assert "has offset 1" in cli("export bfile A361609", code=1).err


@pytest.mark.parametrize(("label", "anumber"), [("c:1,11", "A400001"), ("c:1,10", "A017281")])
def test_a_bfile_that_contradicts_a_link_suspends_it(cli, label, anumber):
    cli("build --family c --k 1 --q 10..11")
    cli("oeis assign c:1,11 A400001")
    lines = [f"{n} {term}\n" for n, term in enumerate(terms(label, 60))]
    cli("oeis import", write("entry", seq_file(anumber, terms(label, 40))))
    assert "b-file lists other" in cli("oeis import", write(f"b{anumber[1:]}.txt", "".join(lines) + "60 7\n")).err
    cli("term", anumber, 60, code=1)
    cli("oeis audit", anumber, code=1)
    assert anumber in cli("export grid --what bfile --out out").err
    assert not list(Path("out").glob(f"*{anumber[1:]}*"))
    assert sql(f"SELECT anumber FROM sequence_view WHERE label = '{label}'") == [(None,)]
    cli("oeis import", write(f"b{anumber[1:]}.txt", "".join(lines)))
    assert cli("term", anumber, 59).out == lines[-1][3:]


def test_a_number_allocated_with_another_offset_is_drafted_so(cli):
    cli("oeis assign a:4,5 A400001 --offset 1")
    cli(DRAFT, "a:4,5")
    assert read("b400001.txt").startswith("1 1\n2 252\n")


def test_a_rational_cell_is_found_by_its_numerators_and_a_half_cites_its_known_partner(cli):
    fractions = terms("b:1,3/2", 25)
    cli("build --family b --k 1 --q 3/2")
    cli("oeis import", write("stripped", stripped({"A400001": [f.numerator for f in fractions]})))
    assert cli("list --json").json[0]["verdict"] == "variant"
    cli("verify")
    assert "b:1,3/2:num" in cli("oeis assign b:1,3/2 A400001 --offset 0", code=2).err
    cli(DRAFT, "b:1,3/2:den")
    assert "A400001" not in read("b_1_3over2_den.seq")
    assert "assign b:1,3/2:num A400001 --offset N" in read("b_1_3over2_den.report.txt")
    cli("oeis assign b:1,3/2:num A400001 --offset 0")
    cli(DRAFT, "b:1,3/2:den")
    assert "%Y A000000 Cf. A400001 (numerators)" in read("b_1_3over2_den.seq")


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        ("a:4,5 A361608", 1, "a:5,6 is already linked"),
        ("a:5,6 A400009", 1, "already linked to A361608"),
        ("a:4,5 A400001", 1, "does not agree"),
        ("b:3,2 A400001", 2, "--offset"),
        ("a:4,5 A000000", 2, "placeholder"),
        ("a:4,5 400001", 2, "not an A-number"),
        ("b:1,3/2 A400009", 2, ":num"),
    ],
)
def test_refused_assignments(cli, arguments, code, words):
    cli("oeis import", write("stripped", stripped({"A400001": B})))
    assert words in cli(f"oeis assign {arguments}", code=code).err


def test_a_confirmed_variant_comes_out_as_the_entry_has_it(cli):
    listed = [5, 0, *(3 * term for term in B[1:])]
    cli("oeis import", write("entry", seq_file("A400001", listed, offset=2)))
    assert "has offset 2" in cli("oeis assign b:3,2 A400001 --offset 0", code=1).err
    cli("oeis assign b:3,2 A400001")
    entry = cli("export entry A400001 --author 'Zoë Test'").out
    assert (data(entry)[:20], field(entry, "OA")) == (listed[:20], ["2,1", "_Test Author_, Jan 02 2003"])
    write("b400001.txt", cli("export bfile A400001").out)
    assert "0 errors, 0 warnings" in cli("oeis check --run-programs", write("ours.seq", entry)).err
    assert cli("export entry b:3,2").out.startswith("%I A000000")


def test_the_python_program_of_a_variant_with_a_large_k(cli):
    listed = [5, 0, *(-3 * (-1) ** n * int(term) for n, term in enumerate(terms("a:14,2", 12)) if n)]
    cli("oeis import", write("entry", seq_file("A400001", listed, offset=2)))
    cli("oeis assign a:14,2 A400001")
    namespace = {}
    exec(cli("show A400001 --program python").out, namespace)
    assert [repr(namespace["A400001"](n)) for n in range(2, 15)] == list(map(repr, listed))


def test_audit(built, cli):
    formulas = [("F", "Conjecture: G.f.: x^4*(1+6*x-3*x^2+x^3)/(1-2*x)^4."), ("F", "a(n) = 2*a(n-1) for n > 5.")]
    original = seq_file("A400001", B, 4, lines=formulas)
    cli("oeis import", write("entry", original))
    report = cli("oeis audit").out
    for words in ("rests on the 24 listed terms", "equals our formula", "Disagrees", "oeis assign b:3,2 A400001"):
        assert words in report
    assert "\n%" not in report
    cli("oeis assign b:3,2 A400001")
    lines = [line for line in cli("oeis audit a400001 --author 'Zoë Test'").out.splitlines() if line[:1] == "%"]
    assert [line[1] for line in lines] == list("HFHY")
    assert re.search(r"E\.g\.f\.: .* - _Zoë Test_, \w{3} \d\d \d{4}$", lines[1])
    write("b400001.txt", cli("export bfile A400001").out)
    write(
        "pasted.seq",
        seq_file("A400001", B, 4, lines=sorted(((x[1], x[11:]) for x in lines), key=lambda x: x[0] != "H")),
    )
    assert "0 errors, 0 warnings, 1 not checked, 4 passed" in cli("oeis check pasted.seq").err


@pytest.mark.parametrize(
    ("formula", "proved"),
    [
        ("a(n) = 4^n*(1 + (23/8)*n + (9/8)*n^2).", True),
        ("G.f.: (-1-8*x+12*x^2)/(4*x-1)^3.", True),
        ("Conjecture: a(n) = 4^n*(9*n^2+23*n+8)/8.", False),
        ("Conjectures:|a(n) = 4^n*(9*n^2+23*n+8)/8.", False),
        ("Assuming the Riemann hypothesis: (Start)|a(n) = 4^n*(9*n^2+23*n+8)/8. (End)", False),
        ("a(n) = 4^n*(9*n^2+23*n+8)/8. Holds for n < 50.", False),
        ("a(n) = 4^n*(9*n^2+23*n+8)/8. - _Test Author_, Jan 02 2003 [This is wrong.]", False),
        ("a(n) = 4^n*(9*n^2+23*n+8)/8 for n >= 2.", True),
        ("a(n) = 4^n*(9*n^2+23*n+8)/8 for n >= 21.", False),
    ],
)
def test_an_identity_is_proved_only_by_a_formula_equal_to_ours(cli, formula, proved):
    link = '<a href="/A361609/b361609.txt">Table of n, a(n) for n = 0..100</a>'
    cli(
        "oeis import",
        write(
            "entry",
            seq_file("A361609", terms("a:2,3", 20), lines=[("H", link), *(("F", line) for line in formula.split("|"))]),
        ),
    )
    report = cli("oeis audit").out
    assert ("identity follows from the formula" in report) == proved
    assert "identity is proved" not in report
    assert "ends at n = 100" in report
    assert "n = 0..1640" in report


def test_the_denominators_are_checked_against_the_numerators_drafted_with_them(cli):
    cli(DRAFT, "b:1,3/2")
    checked, _, rest = read("b_1_3over2_den.report.txt").partition("Not checked")
    assert "f(n) = A999001(n)/a(n)" in checked
    assert "oeis form b_1_3over2_den.seq" in checked + rest
