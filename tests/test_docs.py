"""The manual says what the product does."""

import doctest
import re
import subprocess

import pytest
from reference import reference

from seqgrid.pipeline import limits
from seqgrid.pipeline.families.mathar.paper.routes import ROUTES
from support import ROOT, SEQGRID, apery, stripped, tool, write

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


def offline(line):
    """The command, with a `stripped` that the test has written in place of the download."""
    return line.replace("oeis fetch", "oeis import stripped")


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


@pytest.mark.parametrize("path", [path for path in PAGES if "```console" in page(path)], ids=lambda path: path.name)
def test_console_examples(cli, path):
    """Each runs on the demo's grid. What is printed under a command must be in its output, `...` apart."""
    cli("build --k 0..10 --q 0..10")
    for block in re.findall(r"(?s)```console\n(.*?)```", page(path)):
        for line, printed in re.findall(r"(?m)^\$ seqgrid (.*)\n((?:[^$\n].*\n|\n)*)", block):
            output = "".join(cli(line))
            for expected in printed.splitlines():
                assert all(part in output for part in expected.split("...")), (line, expected)


def test_the_readme_commands_work_after_the_demo(cli):
    for line in re.findall(r"seqgrid ((?:build|family add) .*)", page("Makefile")):
        cli(line)
    write("stripped", stripped({"A005259": apery(2, 2, 17)}))
    lines = re.findall(r"(?m)^seqgrid (.*?)(?: +#.*)?$", "".join(re.findall(r"(?s)```sh(.*?)```", page("README.md"))))
    printed = "".join(cli(offline(line)).out for line in lines if line != "serve")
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
