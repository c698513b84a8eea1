"""Searches that no cell answers, but the imported catalogue does."""

import re

import pytest

from support import stripped, write

PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37]


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("A400001", ["A400001"]),
        ("11,13,17,19,23", ["A400001", "A400002"]),
        ("signed:11,13,17,19,23", ["A400001"]),
        ("11,_,17,19,23 -id:A400001", ["A400002"]),
        ("1,13,17,19,23", []),
        ("11,13,17,19,23 family:a", []),
    ],
)
def test_entries_are_named_beside_an_empty_result(cli, query, found):
    dump = stripped({"A400001": PRIMES, "A400002": [-p for p in PRIMES]})
    cli("oeis import", write("stripped", dump), write("names", "A400001 Primes.\n"))
    result = cli("search --json", query, code=1)
    assert (result.json, re.findall(r"(?m)^  (A\d{6})", result.err)) == ([], found)
    assert ("Primes." in result.err) == ("A400001" in found)
