"""The guess command. The guessing itself is tested with the proofs."""

from math import comb

import pytest

from seqgrid.pipeline import sequence
from support import APERY, bfile_text, joined, write

CATALAN = [comb(2 * n, n) // (n + 1) for n in range(20)]


def test_a_guess_is_a_conjecture_with_its_evidence(cli):
    printed = cli("guess", joined(CATALAN)).out
    assert printed.startswith("Conjecture: (n+1)*a(n) = 2*(2*n-1)*a(n-1) for n >= 1.")
    assert "not proved" in printed
    found = cli("guess --json", joined(CATALAN)).json["recurrence"]
    assert (found["status"], found["coefficients"], found["spare_terms"] > 10) == (
        *("guessed", [["1", "1"], ["2", "-4"]], True),
    )


def test_the_indices_of_a_file_are_kept(cli):
    assert "Conjecture: n*a(n) = 2*(2*n-3)*a(n-1)" in cli("guess", write("b.txt", bfile_text(CATALAN, 1))).out


def test_a_file_with_semicolons_is_a_table(cli):
    table = "n;value\n" + "".join(f"{n};{value}\n" for n, value in enumerate(CATALAN))
    assert cli("guess", write("terms.csv", table)).out.startswith("Conjecture: (n+1)*a(n) = 2*(2*n-1)*a(n-1)")


def test_the_reading_is_named_where_there_are_two(cli):
    assert "Read as a plain list" in cli("guess", " ".join(f"{n} {2**n}" for n in range(20))).err


def test_negative_terms_and_a_generating_function(cli):
    assert "Conjecture: G.f.: -1/(1 + 2*x)." in cli("guess", joined(-((-2) ** n) for n in range(14))).out


def test_a_label_is_only_guessed_too(cli):
    cli("family add apery", APERY)
    assert cli("guess apery:2,2 --json").json["recurrence"]["status"] == "guessed"
    assert "no family" in cli("guess aperi:2,2", code=2).err


def test_none_found_says_what_was_searched(cli):
    said = cli("guess 2,3,5,7,11,13,17,19,23,29,31,37,41,43,47,53", code=1).err
    assert all(word in said for word in ("None found", "order", "degree"))


def test_an_offset_past_the_limit_is_refused(cli):
    assert "past the limit" in cli("guess 1,1,2,3,5,8,13,21,34,55,89,144 --offset 100000000000", code=2).err


def test_lattice_reduction_takes_over_and_says_what_confirms_it(cli):
    terms = joined(sum(comb(n, k) ** 5 for k in range(n + 1)) for n in range(24))
    assert "None found" in cli("guess --seconds 0", terms, code=1).err
    found = cli("guess --json --seconds 600", terms).json
    proved = cli("show --json", "a(n) = Sum_{k=0..n} binomial(n,k)^5").json["recurrence"]
    assert (found["method"], found["recurrence"]["status"]) == ("lattice reduction", "guessed")
    assert found["recurrence"]["coefficients"] == proved["coefficients"]
    assert f"predicts the other {found['recurrence']['spare_terms']}, and the next 200" in found["note"]


def test_an_algebraic_equation(cli):
    assert "Conjecture: G.f. A(x) satisfies x*A(x)^2 - A(x) + 1 = 0." in cli("guess", joined(CATALAN)).out
    assert cli("guess --json", joined(2**n + n for n in range(20))).json["algebraic"] is None


@pytest.mark.parametrize(
    ("offset", "term"),
    [
        (0, lambda n: comb(2 * n, n) // (n + 1)),
        (0, lambda n: -comb(3 * n, n)),  # it takes A(0) to pick the root
        (1, lambda n: comb(3 * n, n)),  # three roots start with 0
        (0, lambda n: comb(2 * n, n) + (n < 3)),
    ],
)
def test_the_equation_can_be_pasted_back(cli, offset, term):
    *_, line, _ = cli(f"guess --offset {offset}", joined(map(term, range(40)))).out.splitlines()
    assert line.startswith("Conjecture: G.f.")
    assert sequence(line)[offset : offset + 60] == [term(n) for n in range(60)]
