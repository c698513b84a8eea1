"""The pages in a real headless Chromium."""

import pytest
from playwright.sync_api import expect, sync_playwright

from support import apery, terms, texts, tool

PAGES = [
    "/",
    "/A361608",
    "/seq/b:1,3/2",
    "/seq/c:20,20",
    "/seq/a:500,6",
    "/search?q=k:20",
    "/seq/x",
    "/seq/a:k,3",
    "/help",
]
NO_INTERNET = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


@pytest.fixture(scope="module")
def browser():
    path = tool("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=path, args=NO_INTERNET) as opened:
        yield opened


@pytest.fixture
def page(browser, site, families_site):
    with browser.new_context(base_url=site, permissions=["clipboard-read", "clipboard-write"]) as context:
        opened, trouble = context.new_page(), []
        opened.on("pageerror", lambda error: trouble.append(error))
        opened.on(
            "request", lambda request: request.url.startswith((site, families_site)) or trouble.append(request.url)
        )
        yield opened
        assert trouble == []


def test_from_a_search_to_a_copied_program(page):
    page.goto("/")
    page.get_by_role("searchbox").fill("924, 48804, 1337014")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="a:5,6").click()
    expect(page.locator("h1")).to_contain_text("A361608")
    page.wait_for_load_state()
    assert page.locator("math mfrac").first.bounding_box()["height"] > 25
    assert page.evaluate("[...document.querySelectorAll('.plots img')].map(img => img.naturalWidth > 0)") == [True] * 2
    page.get_by_role("button", name="Copy the PARI program").click()
    expect(page.get_by_role("button", name="Copy the PARI program")).to_have_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()").startswith("a(n) = 7^n*(n+1)*")


def test_the_map_by_keyboard_and_by_pages(page, site):
    page.goto("/")
    assert page.locator(".map a").count() == 3 * 16 * 16
    assert "known" in page.locator(".map a[href='/seq/a:2,3']").get_attribute("class")
    for _ in range(30):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.closest('.map') !== null"):
            break
    for key in ("ArrowDown", "ArrowDown", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(page).to_have_url(f"{site}/seq/a:2,1")
    page.goto("/")
    page.locator("#family-a").get_by_role("link", name="higher k").click()
    expect(page.locator(".map a[href='/seq/a:500,6']")).to_be_visible()


@pytest.mark.parametrize("path", PAGES)
def test_nothing_sticks_out_on_a_phone(page, path):
    page.set_viewport_size({"width": 375, "height": 700})
    page.goto(path)
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert page.evaluate("[...document.querySelectorAll('.typeset')].every(x => x.scrollWidth <= x.clientWidth)")
    assert "CC BY-SA 4.0" in page.locator("footer").inner_text()


def test_dark_mode(page):
    page.goto("/")
    page.emulate_media(color_scheme="dark")
    colours = page.evaluate("['backgroundColor', 'color'].map(name => getComputedStyle(document.body)[name])")
    background, ink = (int(colour[4:].split(",")[0]) for colour in colours)
    assert background < 50 < 200 < ink


@pytest.mark.parametrize("path", ["/seq/a:4,6", "/search?q=%22%3E%3Cscript%3Edocument.title=1%3C/script%3E"])
def test_markup_stays_text(page, path):
    page.goto(path)
    assert "<script>" in page.locator("main").inner_text()
    assert page.locator("body script, img[src='x']").count() == 0


def test_formulas_are_copied_as_oeis_text_also_where_they_are_too_wide_to_typeset(page):
    page.set_viewport_size({"width": 375, "height": 700})
    page.goto("/seq/c:1,2")
    page.get_by_role("button", name="Copy the g.f. as OEIS text", exact=True).click()
    assert page.evaluate("navigator.clipboard.readText()") == "G.f.: (1 + x)/(1 - x)^2"  # of the odd numbers
    page.goto("/seq/a:9,9")
    expect(page.locator(".formula code", has_text="E.g.f.:")).to_be_visible()


def test_the_rows_of_an_array_lead_to_their_cells_and_back(page):
    page.goto("/seq/a:k,3")
    row = page.locator(".array tr", has_text="a:2,3")
    assert row.locator("td").all_inner_texts() == texts(terms("a:2,3", 8))
    row.get_by_role("link").click()
    expect(page.locator("h1")).to_contain_text("A361609")
    expect(page.get_by_role("link", name="a:k,3", exact=True)).to_be_visible()


def test_an_unconfirmed_match_is_drawn_unlike_a_certain_one(page):
    page.goto("/")
    look = "x => [getComputedStyle(x).backgroundColor, getComputedStyle(x, '::before').content]"
    certain, matched = (page.locator(f".map a[href='/seq/{label}']").evaluate(look) for label in ("a:5,6", "a:4,6"))
    assert certain[0] != matched[0]
    assert certain[1] == matched[1] == '"A"'


def test_a_match_shows_its_number_where_the_map_has_room(page, families_site):
    page.goto(families_site)
    tile = page.locator(".map a[href='/seq/apery:2,2']")
    assert tile.evaluate("x => getComputedStyle(x, '::before').content") == '"A400005"'


def test_no_line_breaks_inside_an_earlier_term(page):
    page.goto("/seq/a:9,9")
    for width in (280, 320, 375):
        page.set_viewport_size({"width": width, "height": 700})
        lines = page.locator(".recurrence .formula").evaluate(
            "x => (x.classList.add('as-text'), [...x.querySelectorAll('.whole')].map(y => y.getClientRects().length))"
        )
        assert lines == [1] * 11  # a(n), and the ten terms before it


def test_from_a_typed_definition_to_its_proof(page):
    page.goto("/")
    page.get_by_role("searchbox").fill("Sum_{k=0..n} C(n,k)^2*C(n+k,k)^2")
    page.keyboard.press("Enter")
    expect(page.locator(".data")).to_contain_text(", ".join(texts(apery(2, 2, 8))), timeout=30_000)
    expect(page.locator(".recurrence .badge")).to_have_text("Proved")
    base, exponent = (part.bounding_box() for part in page.locator("msup").first.locator("> *").all())
    assert exponent["y"] + exponent["height"] < base["y"] + base["height"] / 2  # it is raised above its binomial
    page.get_by_role("link", name="See the proof").click()
    expect(page.locator(".proof")).to_contain_text("34*n^3 - 51*n^2 + 27*n - 5")  # Apery's own coefficient


def test_each_family_has_its_own_axes(page, families_site):
    page.goto(families_site)
    assert page.locator("#family-apery .map th").all_inner_texts() == ["k∖q", "0", "1", "2", "1", "2"]
    assert page.locator("#family-pole .map th").all_inner_texts() == ["k", "-3", "-1/2", "1/2", "2", ""]
    expect(page.locator("#family-single")).to_contain_text("single: not")
    expect(page.locator("#family-b")).to_contain_text("No cell is stored yet")
    assert page.locator("#family-apery").get_by_text('<a href="https://example.invalid/">').count() == 1
    assert page.locator("#family-apery").get_by_text("If 1 < n, &amp; {{ 7*7 }}.").count() == 1
    page.locator("#family-column").get_by_role("link", name="lower q").click()
    expect(page.locator(".map a").first).to_have_attribute("href", "/seq/column:-20")
    page.goto(families_site)
    page.locator(".map a.failed").click()
    expect(page.get_by_role("alert")).to_contain_text("pole:-3 has no value at n = 3")


def test_a_link_from_another_site_computes_nothing_until_the_user_says_so(page, site, families_site):
    page.goto(f"{site}/help")
    page.evaluate("address => location = address", f"{families_site}/search?q=n^2%2B7")
    expect(page.locator("h1")).to_have_text("Compute this page?")
    page.get_by_role("link", name="Compute it").click()
    expect(page.locator(".data")).to_contain_text("7, 8, 11, 16, 23", timeout=30_000)
