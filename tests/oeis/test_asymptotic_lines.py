"""The `a(n) ~ ...` lines of entries: those that we write, and what the check says of other people's."""

from math import comb

import pytest

from seqgrid.pipeline import sequence
from seqgrid.pipeline.families.cell import Cell
from seqgrid.pipeline.families.family import Family
from seqgrid.pipeline.oeis.entries.cell_text import CellText
from seqgrid.pipeline.oeis.formats.internal import read_entries
from seqgrid.pipeline.oeis.review.check import check_entry
from seqgrid.pipeline.oeis.subject import Subject

CENTRAL = "a(n) = binomial(2*n,n)."


def finding(name, terms, *formulas):
    """What is said of the last formula."""
    lines = ["%I", f"%S {','.join(map(str, terms))}", f"%N {name}", *(f"%F {text}" for text in formulas)]
    lines += ["%K nonn", "%O 0,2"]
    [entry] = read_entries("entry", enumerate((f"{line[:2]} A999999{line[2:]}" for line in lines), 1))
    return next(each for each in check_entry(entry) if each.line == 3 + len(formulas))


def of_central(*formulas, name=CENTRAL):
    return finding(name, [comb(2 * n, n) for n in range(14)], *formulas)


@pytest.mark.parametrize(
    ("line", "level"),
    [
        ("a(n) ~ 4^n/sqrt(Pi*n). - _A. Name_, Jan 01 2026", "passed"),
        ("Asymptotically, a(n) ~ 2^(2n) / (Gamma(1/2) * n^(1/2)) as n -> oo.", "passed"),
        ("a(n) ~ c * d^n / sqrt(n), where d = 4 and c = 0.564189583547756286948... .", "passed"),
        ("a(n) ~ c*r^(2*n)/sqrt(n), where c = 1/sqrt(r*Pi/2) = 0.56418958... and r = 2 is the first prime.", "passed"),
        ("a(n) ~ 4^n/sqrt(Pi*n) if n is odd.", "passed"),
        ("a(n) ~ 5^n/sqrt(Pi*n).", "error"),
        ("Empirical: a(n) ~ 4^n/sqrt(2*Pi*n).", "error"),
        ("a(n) ~ c*4^n/sqrt(n), where c = 0.664189583547756...", "error"),
        ("a(n) ~ c*4^n/sqrt(n), where c = 0.564189583547999...", "not checked"),  # only late digits are wrong
        ("a(n) ~ 0.6*4^n/sqrt(n).", "not checked"),
        ("a(n) ~ c*4^n/n for some constant c.", "not checked"),
        ("a(n) ~ 4^n/n up to a power of n.", "not checked"),
        ("a(n) ~ 4^n. This ignores lesser factors.", "not checked"),
        ("a(n) ~ 2^2^2^2^n.", "not checked"),
    ],
)
def test_a_line_is_held_against_the_name(line, level):
    assert of_central(line).level == level


def test_an_error_says_where_the_ratio_tends():
    assert "tends to about 2.00000" in of_central("a(n) ~ 4^n/(2*sqrt(Pi*n)).").message


def test_only_the_name_can_make_it_an_error():
    assert of_central(CENTRAL, "a(n) ~ 5^n.", name="Number of lattice paths.").level == "warning"
    assert of_central("a(n) ~ 5^n.", name="Number of lattice paths.").level == "not checked"


def written(definition):
    lines = CellText(Subject(Cell(Family.read("", definition)))).lines(None)
    return [line.text for line in lines if "~" in line.text]


@pytest.mark.parametrize(
    ("definition", "opening"),
    [
        ("G.f.: 1/(1 - x - x^2 - x^3)", "a(n) ~ "),
        ("G.f.: (1 + 3*x)/(1 - 2*x^2)", "a(n) ~ "),
        ("a(n) = Sum_{k=0..n} binomial(n,k)^3", "Empirical: a(n) ~ "),
        ("G.f.: (1 - 9*x)^(-1/3)", "Empirical: a(n) ~ "),
        ("G.f.: 1/sqrt(1 - 4*x^3)", "Empirical: a(n) ~ "),
        ("G.f.: 1/sqrt((1 - x)^2 - 4*x^3)", "Empirical: a(n) ~ "),
    ],
)
def test_our_own_lines_pass(definition, opening):
    [line] = written(definition)
    assert line.startswith(opening)
    name = definition.replace("G.f.:", "Expansion of") + "."
    assert finding(name, sequence(definition)[:16], line).level == "passed"


@pytest.mark.parametrize("definition", ["a(n) = 3*2^n", "G.f.: 1/(1 - x + 2*x^2)", "a(n) = n^n"])
def test_no_line_where_it_says_nothing_or_is_not_known(definition):
    assert written(definition) == []
