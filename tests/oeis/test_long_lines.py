"""What an editor would strike from an entry: long lines, and recurrences that do not give their terms."""

import re
from fractions import Fraction
from math import comb
from pathlib import Path

import pytest

from support import APERY, apery, data, field, write

LONG_RECURRENCE = "apery:3,2"
DRAFT = "oeis draft --author 'Test Author' --out out"


def longest(text):
    return max(map(len, text.splitlines()))


def test_a_long_recurrence_goes_into_a_linked_afile_that_is_checked(cli):
    cli("family add apery", APERY)
    cli("oeis assign", LONG_RECURRENCE, "A400000")
    assert "out/a400000.txt" in cli(DRAFT, LONG_RECURRENCE).out.split()
    entry, afile = Path("out/A400000.seq").read_text(), Path("out/a400000.txt").read_text()
    assert longest(entry) <= 1000 < longest(afile)
    link = r'Test Author, <a href="/A400000/a400000.txt">Recurrence of (order \d+ and degree \d+)</a>'
    size = re.fullmatch(link, field(entry, "H")[1])[1]
    assert size in cli("show", LONG_RECURRENCE).out
    left, right, start = re.search(r"recurrence: (.*) = (.*) for n >= (\d+)\.", afile.replace("^", "**")).groups()
    values = apery(3, 2, 30)
    assert all(eval(f"{left} == {right}", {"a": values.__getitem__, "n": n}) for n in range(int(start), 30))
    assert "a400000.txt:3: passed" in cli("oeis check --verbose out/A400000.seq").out
    write("out/a400000.txt", afile.replace("*a(n) =", "*a(n) = 1 +"))
    assert "a400000.txt:3: error" in cli("oeis check out/A400000.seq", code=1).out


@pytest.mark.parametrize(
    "label",
    [
        "a:60,7",
        "c:120,2",
        "b:30,3/2",
        f"a:4,{10**18}",
        "a(n) = " + " + ".join(f"{i}*floor(n/{i})" for i in range(2, 90)),
        "a(n) = 7^(600 + n)",
    ],
    ids=["g.f. and signature", "order", "fractions", "large q", "name and program", "data"],
)
def test_no_line_of_an_entry_is_too_long(cli, label):
    entry = cli("export entry --seconds 0", label).out
    assert longest(entry) <= 1000
    checked = cli("oeis check", write("entry.seq", entry))
    assert "characters" not in checked.out


def test_a_long_comment_is_wrapped(cli):
    cli("family add f n^3+k --comment", comment := " ".join(["word"] * 390))
    entry = cli("export entry f:1").out
    assert (longest(entry) <= 1000, " ".join(field(entry, "C"))) == (True, comment)


def test_exports_write_the_afile_beside_the_entry(cli):
    assert "export afile" in cli("export entry a:60,7").err
    afile = cli("export afile a:60,7").out
    assert all(heading in afile for heading in ("G.f.: ", "E.g.f.: ", "a(n-61)"))
    cli("export entry a:60,7 -o a_60_7.seq")
    cli("export grid --family a --k 1,60 --q 7 --what entry --out grid")
    assert Path("afile_a_60_7.txt").read_text() == Path("grid/afile_a_60_7.txt").read_text() == afile
    assert Path("grid/manifest.tsv").read_text().count("afile_") == 1
    assert "has no a-file" in cli("export afile a:1,7", code=1).err


def test_check_warns_of_a_long_line(cli):
    entry = cli("export entry a:2,3 --author 'Test Author'").out
    for length, warnings in ((1000, 0), (1001, 1)):
        comment = "%C A361609 ".ljust(length, "w")
        path = write("entry.seq", entry.replace("%H", f"{comment}\n%H", 1))
        assert cli("oeis check", path).out.count("warning: the line has over 1,000 characters") == warnings


@pytest.mark.parametrize(
    ("zero", "ending"), [(3, "for n >= 5."), (40, "(the leading coefficient vanishes at n = 41).")]
)
def test_a_recurrence_that_leaves_a_term_open_starts_later_or_says_so(cli, zero, ending):
    """The terms are (n - zero)*binomial(2*n,n), and the one after the 0 is no multiple of it."""
    definition = f"(n - {zero})*binomial(2*n,n)"
    entry = cli("export entry", definition).out
    assert data(entry)[:6] == [(n - zero) * comb(2 * n, n) for n in range(6)]
    assert next(line for line in field(entry, "F") if "recurrence" in line).endswith(ending)
    assert re.search("passed: .*recurrence", cli("oeis check --verbose", write("entry.seq", entry)).out)
    assert f"vanishes at n = {zero + 1}" in cli("show", definition).out


def test_a_cell_names_its_place_once_the_array_has_a_number(cli):
    cli("family add sets", "E.g.f.: exp(x/(1-x)^k)")
    assert field(cli("export entry sets:5").out, "CY") == []
    cli("oeis assign sets:k:columns A400001")
    cli("oeis assign sets:4 A400002")
    assert field(cli("export entry sets:5").out, "CY") == [
        "Column k=5 of A400001.",
        "E.g.f. exp(x/(1 - x)^k): A400002 (k=4), this sequence (k=5).",
    ]
    cli("oeis assign a:k,3 A400003")
    assert field(cli("export entry a:6,3").out, "Y")[0] == "Row n=6 of A400003."


def test_a_draft_says_which_programs_were_not_run(cli):
    said = cli(DRAFT, "G.f.: 1/sqrt(1 - 6*x - 7*x^2)").err
    assert ("Mathematica program was not run" in said, "Python program" in said) == (True, False)
    entry = Path(cli(DRAFT, "E.g.f.: exp(sin(x)*exp(x))").out.split()[0]).read_text()
    assert ("(PARI)" in entry, "(Python)" in entry) == (True, False)


def test_a_program_that_needs_a_missing_module_is_said_not_to_have_run(cli):
    entry = cli("export entry a:2,3 --programs python").out.replace("(Python)", "(Python) import absent_module")
    checked = cli("oeis check --run-programs", write("entry.seq", entry)).out
    assert "the Python program was not run: it needs absent_module, which is not installed" in checked


@pytest.mark.parametrize(
    "definition",
    [
        "a(n) = a(n-1) + a(floor(n/2)), a(0) = 1",
        "a(n) = 3*a(n-1) - a(n-3), a(0) = 1, a(1) = 2, a(2) = 5",
        "G.f. A(x) satisfies A(x) = 1 + x*A(x)^3",
        "E.g.f.: exp(x/(1-x)^2)",
        "G.f.: x^3/sqrt(1 - 4*x)",
    ],
)
def test_python_reaches_the_end_of_its_bfile_at_once_and_without_sympy(cli, definition):
    code, namespace = cli("show --program python", definition).out, {}
    assert "sympy" not in code
    exec(code, namespace)
    last, term = cli("export bfile", definition).out.splitlines()[-1].split()
    assert namespace["A000000"](int(last)) == Fraction(term)
