"""What the pages of built-in cells hold, and their headers."""

import re
from contextlib import closing

import pytest

from seqgrid.pipeline.api.access import OpenDatabase
from seqgrid.pipeline.web.site import create_app
from support import seq_file, terms, texts, write


@pytest.fixture
def get(built):
    with closing(OpenDatabase(None)) as reader:
        yield create_app(reader).test_client().get


def test_each_hit_is_on_one_page_of_results(get):
    pages = [get(f"/search?q=family:b+q:1..7&start={start}").text for start in (0, 25)]
    first, second = (re.findall(r'class="label"[^>]*>([^<]*)', page) for page in pages)
    assert (len(first), sorted(first + second)) == (25, [f"b:{k},{q}" for k in range(7) for q in range(1, 8)])
    assert [("previous" in page, "start=25" in page) for page in pages] == [(False, True), (True, False)]


def test_a_reply_in_text_says_which_entries_it_holds(get):
    text = get("/search?q=family:b+q:4..5&fmt=text&start=10").text
    assert ("Showing 11-14 of 14\n" in text, text.count("%I ")) == (True, 4)
    assert "No results." in get("/search?q=family:b+q:4..5&fmt=text&start=14").text


@pytest.mark.parametrize("style", ["short", "long", "html"])
def test_the_formats_that_the_oeis_has_for_people_give_a_page(get, style):
    assert get(f"/search?q=1,20,180&fmt={style}").mimetype == "text/html"


def test_an_error_is_plain_text_for_a_program(get):
    assert [get(path).mimetype for path in ("/A000045?fmt=json", "/A000045")] == ["text/plain", "text/html"]


def test_a_download_has_its_name_and_stays_text(get):
    for path, name in (("/bfile/A361609", "b361609.txt"), ("/entry/a:4,5", "a_4_5.seq"), ("/json/a:4,5", "a_4_5.json")):
        headers = get(path).headers
        assert headers["Content-Disposition"] == f'inline; filename="{name}"'
        assert (headers["X-Content-Type-Options"], "html" in headers["Content-Type"]) == ("nosniff", False)


def test_json_has_a_hundred_terms(get):
    assert get("/json/a:1,2").json["terms"] == texts(terms("a:1,2", 100))


def test_an_a_number_keeps_its_address_and_its_own_terms(get):
    assert '<p class="terms data">0, 1, 6, 27' in get("/a027471/").text


def test_the_map_starts_where_it_is_asked_to(cli):
    cli("build --family a --k 0..60 --q 1..2 --terms 2")
    with closing(OpenDatabase(None)) as reader:
        page = create_app(reader).test_client().get("/?family=a&from_k=30&from_q=1").text
    assert ('"/seq/a:30,1"' in page, '"/seq/a:0,1"' in page, "Family b" in page) == (True, False, False)


def test_an_a_number_does_not_lead_on_to_its_label(get):
    assert get("/A361609").status_code == 200


def test_the_two_plots_have_different_axes(get):
    assert ["log_{10}" in get(f"/plot/{kind}/a:1,2").text for kind in ("pin", "log")] == [False, True]


def test_a_start_must_be_in_plain_digits(get):
    assert get("/search?q=1&start=\u00b2").status_code == 400


def test_a_search_also_answers_from_the_catalogue(get, cli):
    cli("oeis import", write("entry", seq_file("A400001", [1, 20, 180, 1264, 5, 6], name="Parts <b>late</b>.")))
    for query, has_cell in (("A400001", False), ("1,20,180,1264", True)):
        page = get(f"/search?q={query}").text
        assert ("Parts &lt;b&gt;late" in page, "1264, 5, 6" in page, "a:2,3" in page) == (True, True, has_cell)
    assert get("/search?q=A400001&fmt=json").json is None


def test_a_page_offers_the_afile_only_if_the_entry_has_one(get):
    assert ["/afile/" in get(f"/seq/{label}").text for label in ("a:2,3", "a:60,7")] == [False, True]
    afile = get("/afile/a:60,7")
    assert ("a(n-61)" in afile.text, "afile_a_60_7.txt" in afile.headers["Content-Disposition"]) == (True, True)
    assert [get(path).status_code for path in ("/afile/a:2,3", "/A361609/a361609.txt")] == [404, 404]
    assert any("a(n-61)" in line for line in get("/seq/a:60,7?fmt=json").json["formula"])


def test_a_long_recurrence_is_shown_on_request(get):
    brief, full = (get(f"/seq/a:30,1000{query}").text for query in ("", "?full=1"))
    assert ("It has order 31, and" in brief, 'href="?full=1"' in brief) == (True, True)
    assert ["a(n-31)" in page for page in (brief, full)] == [False, True]


def test_the_page_of_an_array_by_columns_links_to_its_cells(get):
    page = get("/seq/a:k,3:columns").text
    assert '<th scope="col"><a href="/seq/a:2,3">' in page
    assert "It is column 2 of the array" in get("/seq/a:2,3").text
