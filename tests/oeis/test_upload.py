"""`oeis check` on the form of a b-file, and on what depends on whether an entry is published."""

import gzip
import json

import pytest

from seqgrid.pipeline.oeis.review.check import check_file
from support import seq_file, write

ENTRY = """%I A400001
%S A400001 1,-5,16,-44,112
%N A400001 a(n) = (-2)^n*(3*n+2)/2.
%H A400001 T Tester, <a href="/A400001/b400001.txt">Table of n, a(n) for n = 0..4</a>
%K A400001 sign
%O A400001 0,2
%A A400001 _T Tester_, Mar 03 2025
"""
BFILE = "0 1\n1 -5\n2 16\n3 -44\n4 112\n"


def faults(entry, bfile):
    write("b400001.txt", bfile.encode() if isinstance(bfile, str) else bfile)
    return [each for each in check_file(write("A400001.seq", entry)) if each.level in ("error", "warning")]


@pytest.mark.parametrize(
    ("bfile", "line", "cause"),
    [
        (BFILE.encode("utf-8-sig"), 1, "byte-order mark"),
        (BFILE.encode("utf-16"), 1, "UTF-16"),
        (BFILE.encode("utf-16-le"), 1, "UTF-16"),
        (gzip.compress(BFILE.encode(), mtime=0), 1, "gzip"),
        (BFILE.replace("\n", "\r\n"), 1, "CRLF at the end of the line, where LF alone belongs (on 5 lines)"),
        (BFILE.replace("16\n", "16\r"), 3, "CR at"),
        (BFILE.replace("2 16", "2\t16"), 3, "a tab"),
        (BFILE.replace("2 16", "2\xa016"), 3, "no-break space"),
        (BFILE.replace("-44", "\u221244"), 4, "U+2212"),
        (BFILE.replace("16", "+16"), 3, "plus sign"),
        (BFILE.replace("0 1", "+0 1"), 1, "plus sign"),
        (BFILE.replace("16", "016"), 3, "leading zero"),
        (BFILE.replace("0 1", "-0 1"), 1, "before 0"),
        (BFILE.replace("16", "16 "), 3, "a space too many"),
        (BFILE.replace("16", "16  # +01"), 3, "a comment after"),
        (f"# Caf\xe9\n{BFILE}".encode("cp1252"), 1, "another encoding"),
        (BFILE[:-1], 5, "no LF"),
        ("".join(reversed(BFILE.splitlines(True))), 2, "falling"),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_each_fault_is_named_with_its_line(bfile, line, cause):
    for entry, level in ((ENTRY, "error"), (ENTRY.replace("\n", " #7\n", 1), "warning")):
        [finding] = faults(entry, bfile)
        assert (finding.source, finding.line, finding.level) == ("b400001.txt", line, level)
        assert cause in finding.message


def test_comments_and_empty_lines_are_fit():
    assert faults(ENTRY, f"# A400001,\tfrom  +007\n\n{BFILE}\n") == []


def test_a_json_entry_with_a_revision_is_published():
    record = {"number": 400001, "data": "1,-5,16,-44,112", "name": "Test.", "keyword": "sign", "offset": "0,2"}
    for more, level in (({}, "error"), ({"revision": 7}, "warning"), ({"revision": 7, "id": "M1 N2"}, "warning")):
        found = faults(json.dumps(record | more), BFILE[:-1])
        assert [each.level for each in found if "upload" in each.message] == [level]


def test_sign_is_right_when_the_first_negative_term_lies_beyond_data():
    entry = ENTRY.replace("1,-5,16,-44,112", "7,5,3,1").replace("(-2)^n*(3*n+2)/2", "7-2*n").replace("0,2", "0,1")
    assert faults(entry, "0 7\n1 5\n2 3\n3 1\n4 -1\n") == []
    shorter = entry.replace("0..4", "0..3"), "0 7\n1 5\n2 3\n3 1\n"
    [finding] = faults(*shorter)
    assert (finding.level, "no negative term" in finding.message) == ("warning", True)
    assert faults(shorter[0].replace("\n", " #7\n", 1), shorter[1]) == []


@pytest.mark.parametrize(
    ("old", "new", "line", "level", "words"),
    [
        ("n = 0..4", "n = 1..4", 4, "error", "the link starts at n = 1"),
        ("-44,112", "-44,112,-272", 5, "warning", "shorter than DATA"),
        ("%K A400001 sign\n%O A400001 0,2", "%O A400001 0,2\n%K A400001 sign", 6, "warning", "%K belongs before %O"),
    ],
)
def test_faults_of_the_entry_beside_a_bfile(old, new, line, level, words):
    [fault] = faults(ENTRY.replace(old, new), BFILE)
    assert (fault.line, fault.level, words in fault.message) == (line, level, True)


@pytest.mark.parametrize(("second", "is_right"), [(1, True), (4, False), (5, True)])
def test_the_second_offset_of_small_terms_may_point_past_data(second, is_right):
    entry = seq_file("A400001", [1, 0, 1, 1]).replace("0,1\n%A", f"0,{second}\n%A")
    assert (not check_file(write("entry.seq", entry))) == is_right


def test_a_formula_for_even_n_confirms_no_run_of_the_bfile():
    write("b400001.txt", "".join(f"{n} {2**n + (n == 21)}\n" for n in range(31)))
    entry = seq_file("A400001", [2**n for n in range(10)], lines=[("F", "a(n) = 2^n for even n.")])
    assert any("no formula has confirmed" in each.message for each in check_file(write("entry.seq", entry)))


def test_a_number_that_two_entries_bear_stands_for_neither():
    twice = seq_file("A400002", [1, 2, 4, 8]) + seq_file("A400002", [1, 3, 9, 27])
    entry = seq_file("A400001", [1, 3, 9, 27], lines=[("F", "a(n) = A400002(n).")])
    assert [each.level for each in check_file(write("entries.seq", twice + entry))] == ["not checked"]
