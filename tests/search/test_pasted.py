"""Terms as other programs print them. Those of a:2,3 are from A361609."""

from pathlib import Path

import pytest

from seqgrid.pipeline import InputError, open_database
from seqgrid.pipeline.search.pasted import readings

FILES = sorted((Path(__file__).parent / "pasted").iterdir())
TERMS = "1 20 180 1264"


def read(text):
    return [(" ".join(map(str, reading.terms)), reading.first_index) for reading in readings(text)]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_each_file_finds_its_cell_and_says_how_it_was_read(cli, built, path):
    result = cli("search --json", path)
    [hit] = result.json
    assert (hit["label"], hit["relation"]) == ("a:2,3", None)
    assert f"Read as {hit['reading']}: 1 hit." in result.err
    on_one_line = path.read_text(encoding="utf-8").replace("\n", " ")  # as a browser's search box has it
    with open_database("seqgrid.db") as database:
        assert [(each.label, each.index) for each in database.search(on_one_line)] == [("a:2,3", hit["index"])]


@pytest.mark.parametrize(
    ("text", "first_index"),
    [
        ("? vector(4, n, a(n-1))\n%12 = [1, 20, 180, 1264]~", None),
        ("In[1]:= Table[a[n], {n, 0, 3}]\n\nOut[1]= {1, 20, 180, 12\\\n \n>    64}", None),
        ("(%i1) makelist(a(n), n, 0, 3);\n(%o1) [1,20,180,1264]", None),
        ("sage: [a(n) for n in range(4)]\n[1, 20, 180, 1264]", None),
        ("> seq(a(n), n=0..3);\n   1, 20, 180, 1264", None),
        ("Out[2]: array([1.00, 20.00, 180.00, 1264.00], dtype=float64)", None),
        ("x <- c(1L, 20L, 180L, 1264L)", None),
        ("[1]    1   20\n[3]  180 1264", None),
        ("[Fraction(1, 1), Fraction(40, 2), mpz(180), 1_264]", None),
        (r"\left[1, 20, \frac{360}{2}, 1\,264, \dots\right]", None),
        ("array([1.000e+00, 2.000e+01, 1.800e+02, 1.264e+03])", None),
        ("```text\n\x1b[32m1, 20, 180, \uff11264\x1b[0m\n```", None),
        ("a(n),n\n1,4\n20,5\n180,6\n1264,7", 4),
        ("1; 20; 180; 1.264", None),
        ("A361609 ,1,20,180,1264,", None),
        ("%I A361609 #7\n%S A361609 1,20,\n%T A361609 180,1264\n%N A361609 a(n) = 4^n\n%O A361609 5,2", 5),
        ("| n | a(n) |\n|---|---:|\n| 1 | 1 |\n| 2 | 20 |\n| 3 | 180 |\n| 4 | 1,264 |", 1),
        ("| n | 0 | 1 | 2 | 3 |\n|--|--|--|--|--|\n| a(n) | 1 | 20 | 180 | 1264 |", 0),
        ("n 3 2 1 0 a(n) 1264 180 20 1", 0),
        ('index,value\r\n0,1\r\n1,20\r\n2,180\r\n3,"1,264"\r\n', 0),
        ("n;value\r\n0;1\r\n1;20\r\n2;180\r\n3;1264\r\n", 0),
        ('"0";"1";\n"1";"20";\n"2";"180";\n"3";"1.264";\n', 0),
        ("n;0;1;2;3\na(n);1;20;180;1264", 0),
        ("[0, 1; 1, 20;\n2, 180; 3, 1264]", 0),
        ("0|1\n1|20\n2|180\n3|1264", 0),
        ("[(-1, 1), (0, 20), (1, 180), (2, 1264)]", -1),
        ("a(3) = 1264\na(2) = 180\na(1) = 20\na(0) = 1.", 0),
        ("a_1 = 1, a_{2} = 20, a[3] := 180, a(4) = 1,264", 1),
        ("{0: 1, 1: 20, 2: 180, 3: 1264}", 0),
        ("Out[4]= x + 20 x^2 + 180 x^3 + 1264 x^4 + O[x]^5", 1),
        ("1264*t**3 + 180*t**2 + 20*t + 1", 0),
        ("G.f. = 1 + 20*x + 180*x^2 + 1264*x^3 + ...", 0),
        ("# A comment\n7 1\n8 20\n9 180\n10 1264\n", 7),
    ],
)
def test_the_likeliest_reading(text, first_index):
    assert read(text)[0] == (TERMS, first_index)


def test_signs_fractions_and_missing_powers_of_a_series():
    assert read("-1 - (7*x)/8 + 5/8*x^3 - x^4 + O(x^5)") == [("-1 -7/8 0 5/8 -1", 0)]


def test_only_plausible_readings_are_given():
    assert read("1,264") == [("1264", None), ("1 264", None)]
    assert read("512, 1,024") == [("512 1024", None)]
    assert read("[(1,120), (2,180), (3,264)]")[-1] == ("120 180 264", 1)
    assert read("1,20,180") == [("1 20 180", None)]
    assert read("1,1,2,1,3,1") == [("1 1 2 1 3 1", None)]
    assert read("1 5 2 7 3 9") == [("1 5 2 7 3 9", None), ("5 7 9", 1)]
    assert read("0 5 8\n1 7 6\n2 9 1")[:2] == [("5 7 9", 0), ("8 6 1", 0)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("array([1, 20, ..., 7808])", "left out"),
        ("[1.0, 1.24928e+06]", "rounded"),
        ("[1.0, 9007199254740992.0]", "rounded"),
        ("[1.0, 1.2645e+03]", "rounded"),
        ("1\n#NUM!\n180\n1264\n", "spreadsheet's error"),
        ("0,1\n1,\n2,180\n3,1264\n4,7808", "index 1 has no term"),
        ("0;1\n1;\n2;180\n3;1264\n4;7808", "index 1 has no term"),
        ("0,1\n,20\n2,180\n3,1264\n4,7808", "20 has no index"),
        ("0,1\n1,(1)\n2,2\n3,(5)", "negative number"),
        ('1\n"(1,264)"\n7808', "negative number"),
        ("a(1) = 20, a(3) = 1264", "index 3 follows 1"),
        ("0,1\n1,20\n2,180\n4,7808", "index 4 follows 2"),
        ("Out[1]= {1, sqrt(4), 3}", "'sqrt'"),
        ("1 + 2*x + 3*y^2", "not an integer"),
        ("1 - (2*x + 3*x^2)", "not an integer"),
        ("(1 + x)^2", "not an integer"),
        ("(1 + x)/2", "not an integer"),
        ("2(1 + x)", "not an integer"),
        ("1 + x + x^2/2!", "not an integer"),
        ("1 + x^999999999", "limit"),
        ("", "no terms"),
    ],
)
def test_what_cannot_be_read_exactly_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        readings(text)
