"""The manual says what the product does."""

import doctest
import re
import subprocess
from math import comb
from pathlib import Path

import pytest
from reference import reference

from seqgrid.pipeline import limits
from seqgrid.pipeline.families.mathar.paper.routes import ROUTES
from seqgrid.pipeline.oeis.entries import bfiles
from support import ROOT, SEQGRID, apery, bfile_text, stripped, tool, write

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
TUTORIAL = ROOT / "docs/tutorial.md"


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


def roots(m, r, count):
    """The terms of the tutorial's family."""
    return [sum(m**j * comb(2 * j, j) * comb(n - (r - 2) * j, 2 * j) for j in range(n // r + 1)) for n in range(count)]


@pytest.fixture
def offline(cli, monkeypatch):
    """Runs a command of the manual. In place of `oeis fetch`, it imports the entries that the examples meet."""
    monkeypatch.setattr(bfiles, "LAST_INDEX", 100)  # whole b-files take seconds to check
    named = {"A098479": (1, 3), "A098480": (2, 3), "A098482": (1, 4), "A098483": (2, 4)}
    listed = {
        "A005259": apery(2, 2, 17),
        **{a: roots(*cell, 30) for a, cell in named.items()},
        "A387599": roots(1, 5, 39),
    }
    write("stripped", stripped(listed))
    names = (f"{anumber} Expansion of 1/sqrt((1-x)^2 - {4 * m}*x^{r}).\n" for anumber, (m, r) in named.items())
    write("names", "# OEIS Sequence Names\n" + "".join(names))
    return lambda line: cli(line.replace("oeis fetch", "oeis import stripped names"))


def test_the_command_reference_is_current():
    assert page("docs/commands.md") == reference(), "run `make docs`"


def test_the_sql_queries_give_what_is_printed_under_them(cli):
    cli("build --k 0..10 --q 0..10")
    examples = re.findall(r"(?s)```sql\n(.*?)```\s*```text\n(.*?)```", page("docs/database.md"))
    assert len(examples) == page("docs/database.md").count("```sql") > 2
    for query, printed in examples:
        assert subprocess.check_output([tool("sqlite3"), "-readonly", "seqgrid.db", query], text=True) == printed


def test_the_python_examples():
    text = page("docs/python.md").replace("```\n", "\n")
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0))
    assert (result.failed, result.attempted > 8) == (0, True)


def follow(path, run):
    """What is printed under a command must be in its output, `...` apart."""
    for block in re.findall(r"(?s)```console\n(.*?)```", page(path)):
        for line, printed in re.findall(r"(?m)^\$ seqgrid (.*)\n((?:[^$\n].*\n|\n)*)", block):
            output = "".join(run(line))
            for expected in printed.splitlines():
                assert all(part in output for part in expected.split("...")), (line, expected, output)


@pytest.mark.parametrize("path", [x for x in PAGES if "```console" in page(x) and x != TUTORIAL], ids=lambda x: x.name)
def test_console_examples_on_the_grid_of_the_demo(cli, path):
    cli("build --k 0..10 --q 0..10")
    follow(path, cli)


def test_the_tutorial(offline):
    follow(TUTORIAL, offline)
    assert Path("drafts/b400000.txt").read_text() == bfile_text(roots(2, 5, 101))


def test_the_readme_commands_work_after_the_demo(cli, offline):
    for line in re.findall(r"seqgrid ((?:build|family add) .*)", page("Makefile")):
        cli(line)
    lines = re.findall(r"(?m)^seqgrid (.*?)(?: +#.*)?$", "".join(re.findall(r"(?s)```sh(.*?)```", page("README.md"))))
    printed = "".join(offline(line).out for line in lines if line != "serve")
    assert "A005259" in printed and ": proved: " in printed


def test_the_demo_can_serve(built):
    assert "--editable '.[web]'" in page("Makefile").partition("\n$(VENV)/product:")[2].partition("\n\n")[0]
    with subprocess.Popen([*SEQGRID, "serve", "--port", "0"], stderr=subprocess.PIPE, text=True) as server:
        greeting = server.stderr.readline()
        server.terminate()
    assert "http://127.0.0.1:" in greeting


def test_every_limit_and_method_is_listed():
    for name in filter(str.isupper, dir(limits)):
        value = getattr(limits, name)
        assert re.search(rf"\| (?:{value:,}|10\^{len(str(value)) - 1}) \| `{name}` \|", page("docs/limits.md")), name
    assert all(f"`{name}`" in page("docs/mathematics.md") for name in ROUTES)


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for target in re.findall(r"\]\(([a-z./-]+\.(?:md|png))", page(path)):
        assert (path.parent / target).exists(), target
