"""The scale of pin plots. Matplotlib writes each text of an SVG into a comment."""

import re
from pathlib import Path


def test_steep_pins_get_a_logarithmic_scale_with_their_signs(cli):
    cli("plot --kind pin -o steep.svg 'a(n) = (-10)^n'")
    steep = Path("steep.svg").read_text()
    assert ("on a logarithmic scale" in steep, "<!-- $-10^{" in steep, "<!-- $10^{" in steep) == (True, True, True)
    cli("plot --kind pin -o gentle.svg 'a(n) = n^2'")
    assert "logarithmic" not in Path("gentle.svg").read_text()


def test_a_plot_ends_where_the_terms_do_unless_more_were_asked_for(cli):
    cli("plot -o short.svg 'a(n) = 1/(n-5)'")
    assert "<svg" in Path("short.svg").read_text()
    assert "n = 5" in cli("plot -o short.svg --terms 9 'a(n) = 1/(n-5)'", code=1).err


def test_steep_terms_get_their_ratios_in_place_of_a_second_logarithmic_plot(cli):
    second = {}
    for name, definition in {"gentle": "n^2", "steep": "n!", "sparse": "n!*(n mod 2)", "huge": "2^(n^2)"}.items():
        cli(f"plot -o {name}.svg 'a(n) = {definition}'")
        [second[name]] = re.findall(r"<!-- (.*(?:\||ratio).*) -->", Path(f"{name}.svg").read_text())
    assert second == {
        "gentle": r"$\log_{10}$ |a(n)|",
        "steep": "|a(n) / a(n-1)|",
        "sparse": "ratio to the last nonzero term",
        "huge": r"$\log_{10}$ |a(n) / a(n-1)|",
    }
