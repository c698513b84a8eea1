import re
from pathlib import Path

import pytest

from seqgrid.pipeline.oeis.review.check import check_file
from support import seq_file, terms, tool, write

POWERS = [2**n for n in range(30)]


def levels(path, **options):
    found = {}
    for finding in check_file(Path(path), **options):
        assert finding.line >= 1
        found.setdefault(str(finding.level), []).append(finding)
    return found


def one_digit_off(line, start=11):
    """The line, with each of its numbers changed in turn."""
    for number in re.finditer(r"\d+", line[start:]):
        at = start + number.end() - 1
        if not line[:at].endswith("n >= "):  # a later start is still true
            yield line[:at] + str((int(line[at]) + 1) % 10) + line[at + 1 :]


@pytest.mark.parametrize("label", ["a:2,3", "A027471", "b:1,3/2:num", "a:k,k+1"])
def test_one_wrong_digit_anywhere_is_caught(cli, label):
    entry = cli("export entry --author 'Test Author'", label).out
    entry = entry.replace(", n >= 0, k >= 0.", ".")  # a formula is still true of a smaller range
    bfile = write(f"b{entry[4:10]}.txt", cli("export bfile --to 35", label).out)
    lines = re.sub(
        r"(?:Table of n, a\(n\) for|Antidiagonals) n = (\d)[^<]*", r"Table of n, a(n) for n = \1..35", entry
    ).split("\n")
    clean = levels(write("entry.seq", "\n".join(lines)))
    assert "error" not in clean
    assert all(re.search("program|comments|examples", finding.message) for finding in clean["not checked"])
    planted = 0
    for i, line in enumerate(lines):
        if line[1:2] in list("STUNFO") or "Table of" in line or "signature" in line:
            for wrong in list(one_digit_off(line))[:: 3 if line[1] in "STU" else 1]:
                if re.search(r"E\.g\.f\.: (?!1/9)./. - ", wrong):  # it changes only a coefficient below the offset
                    continue
                errors = levels(write("entry.seq", "\n".join([*lines[:i], wrong, *lines[i + 1 :]]))).get("error")
                assert errors, wrong
                assert line[1] in "STUO" or i + 1 in [error.line for error in errors] or "numerator" in line, wrong
                planted += 1
    assert planted > 20
    write("entry.seq", "\n".join(lines))
    rows = bfile.read_text().split("\n")
    for i in (0, 5, len(rows) - 2):
        for wrong in one_digit_off(rows[i], start=0):
            write(bfile, "\n".join([*rows[:i], wrong, *rows[i + 1 :]]))
            assert "error" in levels("entry.seq"), wrong


def test_a_late_digit_of_an_arrays_bfile_is_checked(cli):
    write("array.seq", cli("export entry b:k,3:gf").out)
    lines = cli("export bfile b:k,3:gf --to 900").out
    write("bfile_array.txt", lines[:-2] + f"{(int(lines[-2]) + 1) % 10}\n")
    assert "bfile_array.txt:901: error" in cli("oeis check array.seq", code=1).out


@pytest.mark.parametrize(
    ("old", "new"), [("-513/32", "-513/16"), ("a(2) = 63", "a(2) = 64"), ("Numerators", "Denominators")]
)
def test_the_name_and_examples_of_a_half_are_checked(cli, old, new):
    cli("oeis check", write("half.seq", cli("export entry b:1,3/2:num").out.replace(old, new)), code=1)


def test_a_wrong_signature_is_reported_where_it_first_fails(cli):
    write("entry.seq", cli("export entry a:2,3").out.replace("(12,-48,64)", "(12,-48,65)"))
    assert "the signature fails at n = 3 " in cli("oeis check entry.seq", code=1).out


def test_terms_that_no_formula_reaches_are_reported():
    write("b400001.txt", "".join(f"{n} {2**n + (n == 20)}\n" for n in range(40)))
    found = levels(write("entry.seq", seq_file("A400001", POWERS[:10], lines=[("F", "a(n) = 2^n for n >= 30.")])))
    assert "20 of the terms, from n = 10" in found["not checked"][0].message


def test_the_last_digit_of_a_whole_bfile_is_checked(cli):
    cli("export grid --family a --k 2 --q 3 --out .")
    cli("oeis check A361609.seq")
    write("b361609.txt", Path("b361609.txt").read_text()[:-2] + "1\n")
    assert "b361609.txt, line 1641" in cli("oeis check A361609.seq", code=1).out


@pytest.mark.parametrize(
    ("formula", "level"),
    [
        ("G.f.: ( -1 ) / (2*x-1) .", "passed"),
        ("G.f.: A(z) = 1/(1-2*z). - _Test Author_, Jan 02 2003", "passed"),
        ("a(0) = 1, a(n) = +2*a(n-1) for n > 0.", "passed"),
        ("For n >= 1, a(n) = 1 + Sum_{0<=k<=n-1} a(k).", "passed"),
        ("Conjecture: a(n) = floor(2^n + 1/2).", "passed"),
        ("a(n) = 2^n + 0^n.", "error"),
        ("With offset 1. a(n) = 2^(n-1).", "not checked"),
        ("a(n) = 2^n + 0^n for n >= 0.", "error"),
        ("a(n) = 2^n - binomial(n, 29).", "error"),
        ("E.g.f.: exp(2*x) + 1.", "error"),
        ("a(3) = 9.", "error"),
        ("a(n) = 4*a(n-2) for n >= 1.", "error"),
        ("G.f.: 1/(1-2*x) (conjectured).", "passed"),
        ("a(n) = 2^n/0.", "error"),
        ("a(n) = A011782(n).", "not checked"),
        ("a(n) ~ 2^n.", "not checked"),
        ("G.f.: 1/sqrt(1-4*x).", "error"),
        ("a(n) = a(n+99).", "not checked"),
        ("a(n) = __import__('os').mkdir('ran').", "not checked"),
        ("a(n) = 9^9^9^9.", "not checked"),
        ("a(n) = (10^9)!.", "not checked"),
        ("a(n) = binomial(10^99, 10^9).", "not checked"),
        ("a(n) = Sum_{k=0..10^99} k.", "not checked"),
        ("G.f.: 1/(1-2*x)^999999999999.", "error"),
        ("E.g.f.: (exp(x) + exp(x/3) + 1)^99999.", "error"),
        (f"a(n) = {'(' * 9000}n{')' * 9000}.", "not checked"),
        (f"a(n) = {'Sum_{k=0..1} ' * 900}n.", "not checked"),
        (f"a(n) = {'n+' * 150_000}n.", "not checked"),
    ],
    ids=lambda value: value[:30],
)
def test_formulas_as_people_write_them(formula, level):
    found = levels(write("entry.seq", seq_file("A400001", POWERS, lines=[("F", formula)])))
    assert {finding.line for finding in found[level]} == {4}
    too_long = {"warning"} if len(formula) > 1000 else set()
    assert set(found) - {"not checked"} <= {level, *too_long}
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("nonn", "nonn,sign", 4, "exactly one"),
        ("%K", "%Y A400001 Cf. A36161.\n%K", 4, "six digits"),
        ("%S", "%T", 1, "no %S line"),
        ("nonn", "nonn,eazy", 4, "eazy"),
        (",8,", ",-8,", 4, "must be sign"),
        (",8,", ",8.5,", 2, "not an integer"),
        ("%O A400001 0,2", "%O A400001 zero", 5, "offset"),
        ("%N A400001", "%N A400002", 3, "A400002"),
        ("%N A400001", "N A400001", 3, "not a line"),
        ("%N A400001", "%C A400001", 1, "no %N line"),
    ],
)
def test_faults_of_format(old, new, line, words):
    [error] = levels(write("entry.seq", seq_file("A400001", POWERS).replace(old, new)))["error"]
    assert error.line == line
    assert words in error.message


def test_a_published_formula_without_a_range_may_fail_at_the_very_start():
    entry = seq_file("A400001", POWERS, lines=[("F", "a(n) = 2^n + 0^n.")]).replace("\n", " #7 Jan 02 2003\n", 1)
    assert set(levels(write("entry.seq", entry))) == {"warning"}


def test_programs_run_only_on_request(cli, tmp_path):
    tool("gp")
    programs = [
        "(PARI) a(n) = 3^n",
        "(Python)",
        f"open({str(tmp_path / 'ran')!r}, 'w')",
        "def a(n):",
        "    return 2**n",
    ]
    write("entry.seq", seq_file("A400001", POWERS, lines=[("o", line) for line in programs]))
    assert cli("oeis check entry.seq").out.count("--run-programs") == 2
    assert not Path("ran").exists()
    findings = cli("oeis check entry.seq --run-programs --json", code=1).json
    assert [(finding["line"], finding["level"]) for finding in findings] == [(4, "error"), (5, "passed")]


def test_a_signature_needs_terms_to_be_tested():
    link = '<a href="/index/Rec#order_05">Index</a>, signature (30,-360,2160,-6480,7776).'
    assert set(levels(write("e.seq", seq_file("A400001", terms("a:4,5", 5), lines=[("H", link)])))) == {"not checked"}
