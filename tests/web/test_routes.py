import hashlib
import html
import re
from contextlib import closing

import oeis_tools
import pytest
import requests

from seqgrid.db.errors import DatabaseError
from seqgrid.pipeline.api.access import OpenDatabase
from seqgrid.pipeline.families.mathar.sum import MatharSum
from seqgrid.pipeline.web import requests as bounds
from seqgrid.pipeline.web.site import create_app
from support import apery, bfile_text, content, data, joined, sql, terms, texts


def test_a_client_of_the_oeis_works_against_us(site, monkeypatch):
    monkeypatch.setattr(oeis_tools.utils, "OEIS_URL", site)
    assert oeis_tools.oeis_url("A361609", "json").startswith(site)
    entry = oeis_tools.Sequence("A361609")
    assert (entry.data[:8], entry.offset, entry.keyword) == (terms("a:2,3", 8), [0, 2], ["nonn", "easy"])
    assert entry.get_bfile_info()["length"] == 1641
    assert "A361610" in entry.get_xref_ids()
    shifted = oeis_tools.Sequence("A027471")
    assert (shifted.data[:3], shifted.bfile.get_bfile_indices()[0]) == ([0, 1, 6], 1)


def test_the_routes_of_the_oeis(site):
    digest = hashlib.sha256(requests.get(f"{site}/A361609/b361609.txt").content).hexdigest()
    assert digest == "8993130e34d04e6e4c202a43b9fa2e538b56df53b3d0efa39291cfe42858aeef"
    text = requests.get(f"{site}/search?q=1,70,1175&fmt=text").text
    assert "Showing 1-1 of 1\n\n%I A361610\n" in text
    assert data(text)[:9] == terms("a:3,4", 9)
    assert requests.get(f"{site}/A361610?fmt=json").json()["number"] == 361610
    assert [x["number"] for x in requests.get(f"{site}/search?q=0,1,6,27,108&fmt=json").json()] == [27471]
    assert requests.get(f"{site}/search?q=9,9,9&fmt=json").json() is None
    assert requests.get(f"{site}/search?q=id:A400001&fmt=json").json() is None  # only a match
    page = requests.get(f"{site}/search?q=family:b+q:9&fmt=json&start=10").json()
    assert [(entry["label"], entry["number"]) for entry in page] == [(f"b:{k},9", 0) for k in range(10, 20)]


def test_downloads(site):
    assert requests.get(f"{site}/json/b:1,3/2").json()["terms"][:5] == texts(terms("b:1,3/2", 5))
    assert requests.get(f"{site}/bfile/b:1,3/2:den").text.startswith("0 1\n1 8\n")
    assert requests.get(f"{site}/entry/a:4,5").text.startswith("%I A000000")
    assert requests.get(f"{site}/seq/A(5,6)").url == f"{site}/seq/a:5,6"


@pytest.mark.parametrize(
    ("path", "status", "words"),
    [
        ("/nowhere", 404, "/seq/a:5,6"),
        ("/A000045", 404, "not linked"),
        ("/A400001", 404, "oeis assign"),
        ("/A361609/b361608.txt", 404, "b361609.txt"),
        ("/seq/a:2900,6", 404, "seqgrid build"),
        ("/entry/a:2900,6", 404, "seqgrid build"),
        ("/search?q=a:2900,6&fmt=json", 404, "seqgrid build"),
        ("/search?q=a:2900,6", 404, "seqgrid build"),
        ("/seq/a:99999,6", 400, "limit"),
        ("/search?q=a:800,1+a:801,1&fmt=json", 400, "one at a time"),
        ("/seq/x", 400, "not a label"),
        ("/?family=nosuch", 400, "no family"),
        ("/proof/a:k,3", 400, "one of its rows"),
        ("/search?q=n^k", 400, "family add"),
        ("/search?q=a(n)=wobble(n)", 400, "At character"),
        ("/search?q=a(n)=1/n", 400, "offset 1"),
        ("/search?q=a(n)=(10^9)!", 400, "limit"),
        ("/bfile/b:1,3/2", 400, ":num"),
        ("/search", 400, "empty"),
        ("/search?q=1,x", 400, "character 3"),
        ("/search?q=1&start=-1", 400, "whole number"),
        ("/search?q=1,20,180&fmt=xml", 400, "json or text"),
        ("/?from_q=1/0", 400, "value of q"),
    ],
)
def test_bad_requests(site, path, status, words):
    reply = requests.get(site + path)
    assert reply.status_code == status
    assert words in reply.text


def test_another_host_name_is_refused(site):
    assert requests.get(site, headers={"Host": "example.invalid"}).status_code == 400


def test_the_database_is_read_only_and_a_search_has_a_deadline(built, monkeypatch):
    monkeypatch.setattr(bounds, "SEARCH_SECONDS", -1)
    with closing(OpenDatabase(None)) as reader:
        assert "Narrow it" in create_app(reader).test_client().get("/search?q=1").text
        with pytest.raises(DatabaseError, match="not writable"), reader.store.writing():
            pass


def test_the_search_page_says_how_pasted_text_was_read(site):
    page = requests.get(f"{site}/search", params={"q": "n a(n) 0 1 1 20 2 180 3 1264"}).text
    assert "Read as pairs of n and a(n), without headings: 1 hit." in page
    assert "Read as" not in requests.get(f"{site}/search?q=1,20,180").text


def test_a_result_has_its_entrys_name_and_link(families_site):
    page = requests.get(f"{families_site}/search?q=5,73,1445").text
    assert '<a href="https://oeis.org/A400005">A400005</a> Numbers of Apery.' in page
    assert "nobody has confirmed" in page


def test_terms_without_a_hit_get_a_guess(site):
    page = requests.get(f"{site}/search?q=2,1,3,4,7,11,18,29,47,76,123,199").text
    assert "Conjecture: a(n) = a(n-1) + a(n-2) for n &gt;= 2" in page
    assert "Proved" not in page
    assert "No recurrence was found" in requests.get(f"{site}/search?q=2,3,5,7,11,13,17,19,23,29,31,37").text
    assert "guess" not in requests.get(f"{site}/search?q=2,1,_,4,7,11,18,29,47,76").text


def test_a_guessed_recurrence_is_not_called_proved(site):
    page = requests.get(f"{site}/search", params={"q": "a(n) = gcd(n,4) + Fibonacci(gcd(n,3))"}).text
    assert (">Guessed<" in page, "Proved" in page, "/proof/" in page) == (True, False, False)
    assert requests.get(f"{site}/proof/a(n) = gcd(n,4) + Fibonacci(gcd(n,3))").status_code == 404


@pytest.mark.parametrize(
    ("typed", "start"), [("2n+1", "1, 3, 5, 7"), ("C(n,2)", "0, 0, 1, 3"), ("1/(1-3x)", "1, 3, 9")]
)
def test_short_definitions_are_not_taken_for_terms_or_labels(site, typed, start):
    page = requests.get(f"{site}/search", params={"q": typed}).text
    assert f'<p class="terms data">{start}' in page


def test_halves_and_arrays_have_pages_and_downloads(site):
    numerators = ", ".join(str(term.numerator) for term in terms("b:3,3/2", 6))
    reply = requests.get(f"{site}/seq/b:3,3/2:num")
    assert (reply.history, numerators in reply.text) == ([], True)
    assert requests.get(f"{site}/json/a:k,3").json()["rows"][2]["terms"] == texts(terms("a:2,3", 8))
    assert "/seq/b:3,3/2:num" in requests.get(f"{site}/search", params={"q": numerators}).text


def test_every_link_of_the_help_works(site):
    links = re.findall(r'href="(/(?:search|seq)[^"]*)"', requests.get(f"{site}/help").text)
    assert len(links) > 20
    assert [link for link in links if not requests.get(site + html.unescape(link)).ok] == []


def test_pages_of_users_families_work_and_write_nothing(families_site, families_database):
    before = content(families_database)
    assert "Proved" in requests.get(f"{families_site}/seq/apery:2,1").text
    assert requests.get(f"{families_site}/json/apery:2,1").json()["terms"][:9] == texts(apery(2, 1, 9))
    assert requests.get(f"{families_site}/bfile/apery:1,1").text.startswith(bfile_text(apery(1, 1, 9)))
    assert "/seq/apery:2,1" in requests.get(f"{families_site}/seq/apery:k,1").text
    assert "<svg" in requests.get(f"{families_site}/plot/pin/pole:-1/2").text
    assert requests.get(f"{families_site}/search?q={joined(apery(2, 1, 5))}&fmt=json").json()[0]["label"] == "apery:2,1"
    assert (content(families_database), sql("SELECT * FROM recurrences", families_database)) == (before, [])


def test_the_page_of_a_large_cell_does_not_wait_for_its_gf(cli, monkeypatch):
    cli("family add other 'a(n) = n^2'")
    cli("build --family a --k 400 --q 6")
    monkeypatch.setattr(MatharSum, "sequence", property(lambda self: pytest.fail("the g.f. was computed")))
    with closing(OpenDatabase(None)) as reader:
        page = create_app(reader).test_client().get("/seq/a:400,6").text
    assert ", ".join(texts(terms("a:400,6", 2))) in page


def test_the_page_of_a_triangle_has_its_rows_and_links_its_parts(cli):
    cli("family add pascal 'T(n,k) = binomial(n,k)*r^k'")
    with closing(OpenDatabase(None)) as reader:
        client = create_app(reader).test_client()
        page = client.get("/seq/pascal:2").text
        assert re.findall(r'<td class="terms">(\d+)', page)[:10] == texts([1, 1, 2, 1, 4, 4, 1, 6, 12, 8])
        [link] = re.findall(r'href="([^"]*)">Row sums<', page)
        of_sums = client.get(link).text
    assert "1, 3, 9, 27, 81" in of_sums
    assert 'row sums of <a href="/seq/pascal:2">' in of_sums
