"""The real OEIS: sample files, and an extract of both dumps."""

import csv

import pytest

from seqgrid.pipeline import build_grid
from support import REAL_OEIS, data, field, needs_real_oeis, sql

pytestmark = needs_real_oeis
SAMPLES = REAL_OEIS / "samples"


def table(path):
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))


def test_matching_against_the_extract(cli):
    build_grid(k="0..10", q="0..10")
    cli("oeis import", REAL_OEIS / "extract")
    found = {}
    for link in cli("oeis matches --no-shipped --json").json:
        found.setdefault(link["label"], []).append(link)
    for row in table(REAL_OEIS / "known_links.tsv"):
        best = found[row["label"]][0]
        assert (best["anumber"], ",".join(best["extra_terms"])) == (row["anumber"], row["entry_terms_before"])
        assert best["alternating"] == (row["signs"] == "alternating")
        shown = cli("show --json", row["anumber"]).json
        [(listed,)] = sql(f"SELECT terms FROM oeis_listings WHERE anumber = '{row['anumber']}'")
        assert ",".join(shown["terms"]).startswith(listed)
        assert shown["offset"] == int(row["entry_offset"])
    assert not {"A008860", "A036144"} & {link["anumber"] for link in found["a:0,1"]}
    cli("export bfile A247328", code=1)
    for label, anumber in (("b:k,2", "A056242"), ("c:k,2:gf", "A034839")):
        assert anumber in cli("oeis draft --author 'Test Author' --out out", label, code=1).err


def test_every_sample_is_read_or_gets_a_message(cli):
    for row in table(SAMPLES / "SOURCES.tsv"):
        if row["file"] in ("b027471.txt", "b076623.txt"):
            assert f"{row['file']}, line " in cli("oeis import", SAMPLES / row["file"], code=1).err
            continue
        cli("oeis import", SAMPLES / row["file"])
        if row["traits"].startswith("n="):
            where = f"source = 'bfile' AND anumber = 'A{row['file'][1:7]}'"
            [(first, listed)] = sql(f"SELECT first_index, terms FROM oeis_listings WHERE {where}")
            assert row["traits"].startswith(f"n={first}..{first + listed.count(',')};")
    report = cli("oeis audit A361608").out
    assert "no b-file" in report
    assert "no e.g.f." in report
    assert "0 conjectures proved, 2 following from a formula line" in cli("oeis audit A056243").err


def test_real_entries_raise_no_false_error(cli):
    """Both errors are real, and show at n = 2.

    In A000217 a sum of double factorials is 1/2 + 3/2, not 3. In A000290 a sum starts at 1 for 0, and gives 5 for 4.
    """
    files = *SAMPLES.glob("A*"), *SAMPLES.glob("*.json"), SAMPLES / "id_rsp.txt"
    errors = [x for x in cli("oeis check --json", *files, code=1).json if x["level"] == "error"]
    assert sorted((x["source"][-11:], x["line"]) for x in errors) == [("A000217.txt", 346), ("A000290.txt", 147)]


@pytest.mark.parametrize("anumber", ["A361608", "A361609", "A361610", "A056243"])
def test_our_entries_agree_with_the_real_ones(cli, anumber):
    ours, real = cli("export entry", anumber).out, (SAMPLES / f"{anumber}.seq").read_text()
    assert all(map(int.__eq__, data(ours), data(real)))
    assert field(ours, "STKO") == [text.removesuffix(",changed") for text in field(real, "STKO")]
