"""Arrays whose columns are cells."""

import json
from math import comb, factorial
from pathlib import Path

import pytest
from formula.running_programs import RUN, outputs

from support import LUCAS, data, defined, field, joined, lucas, seq_file, write

SETS = "E.g.f.: exp(x/(1-x)^k)"


def sets(n, k):
    """n!*[x^n] of Sum_j x^j*(1-x)^(-j*k)/j!."""
    if n == 0 or k == 0:
        return 1
    return sum(factorial(n) // factorial(j) * comb(n + j * k - j - 1, n - j) for j in range(1, n + 1))


def flattened(element, lines):
    return [element(n, d - n) for d in range(lines) for n in range(d + 1)]


def test_a_draft_has_the_parameter_in_its_columns(cli):
    cli("family add sets", SETS)
    entry = cli("export entry sets:k:columns").out
    assert field(entry, "N") == [
        "Square array A(n,k), n >= 0, k >= 0, read by antidiagonals downwards, "
        "where column k is the expansion of e.g.f. exp(x/(1 - x)^k)."
    ]
    assert data(entry)[:45] == flattened(sets, 9)
    assert cli("export bfile sets:columns --to 44").out.split()[1::2] == list(map(str, flattened(sets, 9)))
    checked = cli("oeis check --verbose --run-programs", write("sets.seq", entry))
    assert "0 errors" in checked.err
    assert "passed: the PARI program" in checked.out
    assert "passed: Square array" in checked.out
    edited = write("sets.seq", entry.replace("e.g.f. exp(x/", "e.g.f. exp(2*x/"))
    assert "error: Square array" in cli("oeis check", edited, code=1).out


@pytest.mark.parametrize(
    ("label", "element"),
    [
        ("a:k,2", lambda n, k: defined("a", k, 2, n)),
        ("b:3,q", lambda n, k: defined("b", 3, k, n)),
        ("c:k,k+1", lambda n, k: defined("c", k, k + 1, n)),
        ("luc:k,2", lambda n, k: lucas(k, 2, n + 2)[n]),
    ],
)
def test_every_kind_of_array_has_columns(cli, label, element):
    cli("family add luc", LUCAS)
    entry = cli(f"export entry {label}:columns").out
    assert data(entry)[:21] == flattened(element, 6)
    assert "0 errors" in cli("oeis check --run-programs", write("array.seq", entry)).err
    shown = cli(f"show {label}:columns --json").json
    assert shown["rows"][3]["terms"][2] == str(element(3, 2))
    assert cli("term", shown["columns"][2]["label"], shown["rows"][3]["n"]).out == f"{element(3, 2)}\n"


def test_the_offset_is_the_familys_and_the_columns_start_past_a_pole(cli):
    cli("family add repunits --offset 1", "(k^n - 1)/(k - 1)")
    entry = Path(cli("oeis draft repunits:columns --author 'Test Author' --out out").out.split()[0]).read_text()
    assert (data(entry)[:6], field(entry, "O")) == ([1, 1, 3, 1, 4, 7], ["1,3"])
    assert "n >= 1, k >= 2," in field(entry, "N")[0]


def test_it_is_found_matched_and_assigned(cli):
    cli("family add sets", SETS)
    cli("build --family sets --k 0..9 --terms 12")
    values = flattened(sets, 9)
    assert [hit["label"] for hit in cli("search --json", joined(values[15:28])).json] == ["sets:k:columns"]
    cli("oeis import", write("entry.seq", seq_file("A400001", values)))
    assert cli("oeis matches sets:columns --json").json[0]["relation"] == "the same terms; offset 0"
    assert "is a variant" in cli("oeis assign sets:k A400001", code=1).err
    cli("oeis assign sets:k:columns A400001")
    assert cli("term A400001 40").out == f"{values[40]}\n"


def test_it_cites_its_cells_as_columns_and_the_sequences_across_them_as_rows(cli):
    [references] = field(cli("export entry a:k,2:columns").out, "Y")
    assert "A000244 (column 0), A027471 (column 1, from a(2) on)" in references
    assert "A000217 (row 1, from a(2) on)" in references


def test_a_cell_has_no_columns(cli):
    assert "Only an array" in cli("show a:1,2:columns", code=2).err


@pytest.mark.parametrize(
    ("equation", "element"),
    [
        ("G.f. A(x) satisfies A(x) = 1 + x*A(x)^k", lambda n, k: comb(k * n + 1, n) // (k * n + 1)),
        ("G.f. A(x) satisfies A(x) = x + k*A(x)^2", lambda n, k: n and k ** (n - 1) * comb(2 * n - 2, n - 1) // n),
        ("G.f. A(x) satisfies A(x) = k + x*A(x^2)", lambda n, k: k * (n & (n + 1) == 0)),
        ("E.g.f. A(x) satisfies A(x) = exp(x*A(x)^k)", lambda n, k: (k * n + 1) ** max(n - 1, 0)),
        ("G.f. A(x) satisfies k*x*A(x)^2 - A(x) + 1 = 0", lambda n, k: k**n * comb(2 * n, n) // (n + 1)),
        ("E.g.f. A(x) satisfies A'(x) = k*A(x)^2, A(0) = 1", lambda n, k: k**n * factorial(n)),
        ("G.f.: g^k, where g = 1 + x*g^3", lambda n, k: k * comb(3 * n + k, n) // (3 * n + k) if n else 1),
    ],
)
def test_an_array_of_functional_equations_has_programs(cli, equation, element):
    cli("family add trees", equation)
    for label, expected in (("trees:columns", element), ("trees", lambda n, k: element(k, n))):
        for language in RUN:
            (output,) = outputs(language, [cli("show --program", language, label).out.splitlines()])
            assert json.loads(output)[:28] == flattened(expected, 7)
