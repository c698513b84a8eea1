import pickle
import tomllib
from fractions import Fraction
from math import comb, factorial

import pytest

import seqgrid.pipeline as seqgrid
from support import APERY, ROOT, gp, seq_file, stripped, terms, write


def test_the_public_names():
    assert dir(seqgrid) == [
        *("Asymptotic", "BuildSummary", "Database", "Hit", "InputError", "NotFoundError", "Recurrence"),
        *("SeqgridError", "Sequence", "add_family", "add_formula", "build_grid", "check_entry", "guess"),
        *("open_database", "prove_grid", "remove_formula", "sequence"),
    ]
    assert all(getattr(seqgrid, name).__doc__ for name in dir(seqgrid))


def test_terms_are_plain_numbers():
    a, b = seqgrid.sequence("a", 5, 6), seqgrid.sequence("B", 1, Fraction(1, 2))
    assert (a[10], type(a[10]), a.anumber) == (127278262644918, int, "A361608")
    assert (a[2:9:3], a[3:3], a[5:2:-1]) == (terms("a:5,6", 9)[2::3], [], terms("a:5,6", 6)[5:2:-1])
    assert b[:6] == terms("b:1,1/2", 6)
    assert {type(term) for term in b[:6]} == {int, Fraction}
    assert a[3::-1] == terms("a:5,6", 4)[::-1]
    assert b == pickle.loads(pickle.dumps(b)) == seqgrid.sequence("b", 1, "0.5")
    assert r"7^{n} \left(n + 1\right)" in a._repr_latex_()


@pytest.mark.parametrize("index", [-1, slice(None), slice(-3, 5), 10**30, slice(0, 10**9)])
def test_endless_or_huge_requests_are_refused(index):
    with pytest.raises(seqgrid.InputError):
        seqgrid.sequence("a", 5, 6)[index]


def test_build_open_look_up_search_and_export(tmp_path):
    assert seqgrid.build_grid("my.db", k=range(4), q=[2, Fraction(1, 2)], family=["a"], terms=8).added == 8
    with seqgrid.open_database("my.db") as database:
        assert database.sequence("a(3, 2)").stored_terms == terms("a:3,2", 8)
        assert database.sequence("a:9,9").stored_terms == []
        assert database.sequence("A027471")[:4] == [0, 1, 6]
        assert [s.label for s in database.sequences(k=1)] == ["a:1,1/2", "a:1,2"]
        assert (
            database.search("6,27,108")
            == database.search([6, 27, 108])
            == [seqgrid.Hit("a:1,2", "A027471", 1, None, True)]
        )
        assert database.bfile("A027471", to=3) == "1 0\n2 1\n3 6\n"
        assert "_Test Author_" in database.entry("a:2,2", author="Test Author")
        assert [path.name for path in database.export("out", what="bfile", k=0, q=2, family="a")] == ["b000244.txt"]
        seqgrid.build_grid("my.db", k=9, q=9)
        assert len(database.sequence("a:9,9").stored_terms) == 100


def test_every_error_has_the_one_base():
    with pytest.raises(seqgrid.NotFoundError):
        seqgrid.open_database("absent.db")
    with pytest.raises(seqgrid.SeqgridError, match="not a SQLite"):
        seqgrid.build_grid(write("notes", "notes" * 99), k=1, q=1)
    with pytest.raises(seqgrid.InputError):
        seqgrid.sequence("a", 1.5, 2)
    with pytest.raises(seqgrid.InputError, match="not exact"):
        seqgrid.sequence("a", 1, 1 / 3)


def test_the_version_is_that_of_the_project():
    assert seqgrid.__version__ == tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]


def test_residues():
    n = 10**30
    assert seqgrid.sequence("c:4,3").residue(n, 10**9) == comb(4 + 3 * n, 4) % 10**9
    assert seqgrid.sequence("A027471").residue(n, 1001) == (n - 1) * pow(3, n - 2, 1001) % 1001
    for index, modulus in ((5, 0), (-1, 7), (10**2000, 7)):
        with pytest.raises(seqgrid.InputError):
            seqgrid.sequence("a:1,2").residue(index, modulus)


def test_halves_and_arrays_are_sequences_without_the_recurrence_of_their_cells():
    half, array = seqgrid.sequence("b:1,1/2:num"), seqgrid.sequence("c:k,2")
    assert half[:6] == [term.numerator for term in terms("b:1,1/2", 6)]
    assert array[:10] == [comb(k + 2 * (line - k), k) for line in range(4) for k in range(line + 1)]
    assert (half.label, half.k, half.q, array.label, array.k, array.q) == ("b:1,1/2:num", 1, 0.5, "c:k,2", None, 2)
    for each in (half, array):
        assert (each.recurrence, each.numerator, each.denominator, each.signature) == (None,) * 4
        assert (each.proof, each._repr_latex_()) == ([], None)
        assert (each[5], each.residue(5, 7), next(iter(each))) == (each[:6][5], each[5] % 7, 1)
        assert each.label in repr(each)
    assert half.formulas()["Closed form"].startswith("f(n) = ")
    assert array.formulas()["Formula"].startswith("A(n,k) = binomial(")


def test_formulas_programs_and_the_proof():
    assert seqgrid.sequence("A361609").formulas()["G.f."] == "(1 + 8*x - 12*x^2)/(1 - 4*x)^3"
    franel = seqgrid.sequence("a(n) = Sum_{k=0..n} C(n,k)^3")
    assert gp(f"{franel.program('pari')}\nprint(a(4))").splitlines()[-1] == "346"
    assert isinstance(franel.recurrence, seqgrid.Recurrence)
    assert "n^2*a(n)" in franel.formulas()["Recurrence"]
    assert len(franel.proof) > 2


def test_guess():
    found = seqgrid.guess((Fraction(1, factorial(n - 1)) for n in range(1, 21)), offset=1)
    assert (found.coefficients, found.status) == ([[-1, 1], [-1]], "guessed")
    assert seqgrid.guess(" ".join(str(3**n) for n in range(15))).coefficients == [[1], [-3]]
    assert seqgrid.guess([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43]) is None
    for wrong in ([], [1.0, 2.0], seqgrid.sequence("c:1,1")):
        with pytest.raises(seqgrid.InputError):
            seqgrid.guess(wrong)


def test_define_prove_and_judge(cli):
    assert seqgrid.add_family("apery", APERY).startswith("a(n) = Sum_{i=0..n}")
    seqgrid.build_grid(family="apery", k=2, q="0..1", terms=20)
    assert seqgrid.prove_grid(family="apery", q=0)["proved"] == 1
    cli("oeis import", write("stripped", stripped({"A000984": [comb(2 * n, n) for n in range(25)]})))
    with seqgrid.open_database() as database:
        assert [database.verdict(f"apery:2,{q}")["kind"] for q in (0, 1)] == ["known", "not-found"]
        assert [(link["anumber"], link["source"]) for link in database.matches("apery:2,0")] == [("A000984", "matched")]


def test_check_entry_finds_a_wrong_formula():
    def errors(formula):
        path = write("A900001.seq", seq_file("A900001", [n * n for n in range(40)], lines=[("F", formula)]))
        return [finding["line"] for finding in seqgrid.check_entry(str(path)) if finding["level"] == "error"]

    assert set(errors("a(n) = n^3.")) - set(errors("a(n) = n^2.")) == {4}


def test_check_entry_proves_only_when_asked():
    squares, formula = [n * n for n in range(40)], ("F", "a(n) = a(n-1) + 2*n - 1 for n >= 1.")
    path = write("A900001.seq", seq_file("A900001", squares, name="a(n) = n^2.", lines=[formula]))
    for prove, level in ((False, "passed"), (True, "proved")):
        assert [each["level"] for each in seqgrid.check_entry(path, prove=prove) if each["line"] == 4] == [level]


def test_export_names_the_cells_that_failed(tmp_path):
    seqgrid.add_family("pole", "a(n) = (n^2 - k^2)/(n - k)")
    with seqgrid.open_database() as database, pytest.raises(seqgrid.SeqgridError, match="pole:0"):
        database.export("out", what="bfile", family="pole", k=[-1, 0])
    assert (tmp_path / "out/manifest.tsv").read_text().count("pole:") == 1
