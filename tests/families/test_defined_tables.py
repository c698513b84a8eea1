"""A cell that is a table, and the sequences that are read off it, through the commands."""

from math import comb, factorial
from pathlib import Path

import pytest
from sympy.functions.combinatorial.numbers import bell, stirling

from seqgrid.pipeline import InputError, sequence
from support import field, seq_file, sql, stripped, texts, write

NARAYANA = "Triangle read by rows: T(n,k) = binomial(n,k)*binomial(n,k-1)/n, 1 <= k <= n."
RISING = "T(n,k) = T(n-1,k-1) + (n-1+m)*T(n-1,k), T(0,0) = 1"
POWERS = "Square array read by ascending antidiagonals: A(n,k) = n^k + k, n >= 1, k >= 0"
HOLLOW = "Square array A(n,k), n >= 1, k >= 0, by ascending antidiagonals: A(n,n) = 0, A(n,k) = n^k + k"


def rising(m, count):
    """Row n has the coefficients of (x + m)*(x + m + 1)*...*(x + m + n - 1)."""
    return [
        [int(sum(stirling(n, j, kind=1) * comb(j, k) * m ** (j - k) for j in range(k, n + 1))) for k in range(n + 1)]
        for n in range(count)
    ]


def flat(rows):
    return [term for row in rows for term in row]


@pytest.fixture
def rising_built(cli):
    cli("family add rising", RISING)
    cli("build --family rising --with m=0..3 --terms 120")


def test_tables_are_built_verified_and_merged(cli, rising_built):
    assert cli("show rising:2 --json").json["terms"] == texts(flat(rising(2, 15)))
    cli("verify --deep")
    cli("merge seqgrid.db --db other.db")
    assert cli("show rising:3 --json --db other.db").json["stored"]
    sql("update term_runs set terms = replace(terms, ',154,', ',155,')")
    assert "rising:2: terms" in "".join(cli("verify", code=1))


def test_a_row_or_a_stretch_across_rows_is_found(cli, rising_built):
    rows = rising(3, 12)
    for run in (rows[11], rows[6][4:] + rows[7][:3]):
        assert [hit["label"] for hit in cli("search --json", ",".join(texts(run))).json] == ["rising:3"]


def test_a_cell_with_a_fraction_is_not_built(cli, rising_built):
    assert "rising:1/2 has no value: T(1,0) is a fraction" in cli("build --family rising --with m=1/2", code=1).err


def test_tables_make_no_array(cli, rising_built):
    assert "are tables, so they make no array. Name one, such as rising:2" in cli("show rising", code=2).err


@pytest.mark.parametrize(
    ("listed", "reading"),
    [
        (flat(rising(-9, 9)), ""),
        (flat(row[::-1] for row in rising(-9, 9)), ", with rows reversed"),
        (flat(rising(-9, 9)[1:]), ", without its first row"),
        (flat(row[1:] for row in rising(-9, 9)), ", without its first column"),
        (
            flat(map(abs, row[:0:-1]) for row in rising(-9, 9)),
            ", with rows reversed, without signs, without its first column",
        ),
    ],
)
def test_a_match_says_how_the_triangle_is_read(cli, listed, reading):
    cli("family add rising", RISING)
    cli("oeis import", write("stripped", stripped({"A400001": listed})))
    cli("build --family rising --with m=-9")
    cli("verify")
    [link] = cli("show rising:-9 --json").json["links"]
    assert link["relation"] == f"the same terms{reading}; offset unknown"


def test_a_square_is_matched_in_the_other_direction(cli):
    listed = [(2 + i) ** (d - i) + d - i for d in range(9) for i in range(d + 1)]
    cli("oeis import", write("stripped", stripped({"A400001": listed})))
    [link] = cli("show --json", POWERS).json["links"]
    assert link["relation"].startswith("the same terms, by descending antidiagonals, without its first row;")


@pytest.mark.parametrize(
    ("label", "offset", "term", "status"),
    [
        (f"{NARAYANA}:rowsums", 1, lambda n: comb(2 * n, n) // (n + 1), "proved"),
        (f"{NARAYANA}:column=3", 3, lambda n: comb(n, 3) * comb(n, 2) // n, "proved"),
        (f"{NARAYANA}:central", 1, lambda n: comb(2 * n - 1, n) ** 2 // (2 * n - 1), "proved"),
        ("T(n,k) = binomial(n+k,k):diagonal", 0, lambda n: comb(2 * n, n), "proved"),
        ("T(n,k) = 3*binomial(n,k), T(0,0) = T(2,1) = 1:rowsums", 0, lambda n: {0: 1, 2: 7}.get(n, 3 * 2**n), "proved"),
        ("T(n,k) = n*k, T(n,n) = 1:column=2", 2, lambda n: 1 if n == 2 else 2 * n, "proved"),
        ("T(n,k) = n*k, T(n,n) = 1:rowsums", 0, lambda n: n * comb(n, 2) + 1, "guessed"),
        ("T(n,k) = binomial(n-k,k), 0 <= k <= n/2:column=2", 4, lambda n: comb(n - 2, 2), "guessed"),
        ("Riordan array (1/(1-x), x/(1-x)):column=2", 2, lambda n: comb(n, 2), "proved"),
        ("Riordan array (1/(1-x), x/(1-x)):rowsums", 0, lambda n: 2**n, "proved"),
        ("Exponential Riordan array (1, exp(x) - 1):column=3", 3, lambda n: stirling(n, 3), "proved"),
        ("Exponential Riordan array (1, exp(x) - 1):rowsums", 0, bell, None),
        (f"{RISING.replace('m', '2')}:rowsums", 0, lambda n: factorial(n + 2) // 2, None),
        ("G.f.: 1/(1 - x - x*y):central", 0, lambda n: comb(2 * n, n), None),
        (f"{HOLLOW}:column=9", 1, lambda n: 0 if n == 9 else n**9 + 9, None),
        (f"{HOLLOW}:rowsums", 1, lambda n: sum((n - k) ** k + k for k in range(n) if 2 * k != n), None),
        (f"{POWERS}:column=2", 1, lambda n: n**2 + 2, "proved"),
        (f"{POWERS}:diagonal", 1, lambda n: n ** (n - 1) + n - 1, None),
        (f"{POWERS}:rowsums", 1, lambda n: sum((n - k) ** k + k for k in range(n)), None),
    ],
)
def test_what_is_read_off_a_table(label, offset, term, status):
    derived = sequence(label)
    assert (derived.offset, derived[: offset + 12]) == (offset, [term(n) for n in range(offset, offset + 12)])
    assert sequence(derived.label) == derived
    if status:
        assert derived.recurrence.status == status


@pytest.mark.parametrize(
    ("label", "cause"),
    [("a:2,3:rowsums", "Only a table"), (f"{NARAYANA}:column=0", "at least 1"), (f"{POWERS}:central", "Try :diagonal")],
)
def test_a_part_that_is_not_there_is_refused(label, cause):
    with pytest.raises(InputError, match=cause):
        sequence(label)


def test_show_aligns_the_parts_of_an_array(cli):
    parts = cli("show", POWERS).out.rpartition("\n\n")[2].splitlines()
    assert any(line.startswith("Antidiagonal sums  1, 3, 7, ") for line in parts)
    assert {line.rindex("  ", 0, line.index(",")) for line in parts} == {len("Antidiagonal sums")}


def test_show_draws_the_rows_and_names_the_entries_of_its_parts(cli):
    cli("family add narayana", NARAYANA)
    cli("oeis import", write("stripped", stripped({"A400001": [comb(2 * n, n) // (n + 1) for n in range(1, 25)]})))
    lines = [" ".join(line.split()) for line in cli("show narayana").out.splitlines()]
    assert "n = 5 1 10 20 10 1" in lines
    assert "Row sums 1, 2, 5, 14, 42, 132, 429, 1430, ... (narayana:rowsums agrees with A400001)" in lines
    cli("oeis assign narayana:rowsums A400001 --offset 1")
    assert cli("term A400001 5").out == "42\n"
    assert cli("family show narayana --json").json["assigned"] == {"narayana:rowsums": "A400001"}
    cli("verify")
    cli("family remove narayana --yes")
    assert not sql("select * from cross_references where anumber = 'A400001'")


@pytest.mark.parametrize(
    ("definition", "keyword", "title", "terms"),
    [
        (RISING.replace("m", "7"), "tabl", "Rows n = 0..139", 9870),
        (POWERS, "tabl", "Antidiagonals n = 1..140", 9870),
        ("Riordan array (1/(1 - 3*x), x/(1 - x)^2)", "tabl", "Rows n = 0..139", 9870),
        ("T(n,k) = 3^k*binomial(n-k,k), 0 <= k <= floor(n/2)", "tabf", "Rows n = 0..198", 10000),
    ],
)
def test_a_draft_has_whole_rows_and_passes_its_check(cli, definition, keyword, title, terms):
    cli("family add table", definition)
    cli("oeis draft table --author 'A. Name' --out .")
    [path], [bfile] = Path().glob("*.seq"), Path().glob("bfile*")
    entry = path.read_text()
    assert keyword in field(entry, "K")[0]
    assert f">{title}, flattened<" in entry
    assert len(bfile.read_text().splitlines()) == terms
    assert f"it holds at {terms} indices" in "".join(each["message"] for each in cli("oeis check --json", path).json)


@pytest.mark.parametrize(
    "name",
    [
        "Triangle read by rows: Riordan array (1/(1 - x), x/(1 - x)), n >= 0, 0 <= k <= n.",
        "Triangle read by rows: T(n,k), n >= 0, 0 <= k <= n, with g.f. 1/(1 - x - x*y).",
        "Triangle T(n,k) = binomial(n,k) read by rows.",
    ],
)
def test_check_finds_a_wrong_element(cli, name):
    pascal = [comb(n, k) for n in range(9) for k in range(n + 1)]
    for listed, code in ((pascal, 0), ([*pascal[:-1], 2], 1)):
        entry = write("A400001.seq", seq_file("A400001", listed, name=name).replace("nonn", "nonn,tabl"))
        found = cli("oeis check --json", entry, code=code).json
        assert [each["level"] for each in found if "Triangle" in each["message"]] == [("passed", "error")[code]]


def test_a_table_and_its_parts_cite_each_other(cli):
    cli("family add narayana", NARAYANA)
    entries = {
        "A400001": [comb(2 * n, n) // (n + 1) for n in range(25)],
        "A400002": [comb(n, 2) for n in range(40)],
        "A400004": [comb(n, 4) * comb(n, 3) // n for n in range(4, 40)],
    }
    cli("oeis import", write("stripped", stripped(entries)))
    for assignment in ("narayana:rowsums A400001 --offset 0", "narayana:column=2 A400002 --offset 0"):
        cli(f"oeis assign {assignment}")
    cli("oeis assign narayana:column=3 A400003")
    cli("oeis assign narayana A400009")
    assert field(cli("export entry narayana").out, "Y") == [  # nobody has confirmed column 4
        "Columns k=2..3 give A400002, A400003.",
        "Row sums give A400001 (without its first term).",
    ]
    assert field(cli("export entry narayana:column=3").out, "Y") == ["Column k=3 of A400009."]


def test_python_gives_rows_and_flat_terms():
    narayana = sequence(NARAYANA)
    assert narayana.rows(4) == [[1], [1, 1], [1, 3, 1], [1, 6, 6, 1]]
    assert (narayana[1 + 4], narayana.recurrence) == (3, None)
    assert sequence(POWERS).rows(3) == [[1], [1, 2], [1, 3, 3]]
    with pytest.raises(InputError, match="not a triangle"):
        sequence("a:1,2").rows(3)
