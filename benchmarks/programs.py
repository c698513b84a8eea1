"""python -m benchmarks.programs FOLDER runs the programs of a seeded spread of entries, and compares with their DATA.

FOLDER holds the environments `sage` and `mathics`, which `make programs` makes. docs/programs.md has the method.
"""

import json
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import islice, product
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory, TemporaryFile
from typing import NamedTuple

from .measure import SEQGRID

LANGUAGES = ("PARI", "Python", "SageMath", "Mathematica")
ENVIRONMENTS = {"SageMath": "sage", "Mathematica": "mathics"}
CELLS_OF_A_FAMILY = 2
PARAMETERS = ("-2", "-1", "0", "1", "2", "3", "1/2")
FAMILIES = (
    ("a(n) = Sum_{i=0..n} binomial(n,i)^k*binomial(n+i,i)^q", 0),
    ("a(n) = Sum_{i=0..n} binomial(n-k*i-1, n-2*i)*q^i", 0),
    ("a(n) = Sum_{i=0..n/2} Sum_{j=0..i} (k*i-j)^(n-2*i)*Stirling2(n,j)", 0),
    ("a(n) = Product_{i=1..n} (k*i+q)/i!", 0),
    ("a(n) = (1/n)*Sum_{d|n} d^k*q^(n/d)", 1),
    ("a(n) = floor((k*n^2 + 1)/3) + mod(q*n, 4) + (-1)^(n*(n-1)/2)*2^(n-3)", -2),
    ("a(n) = k*Fibonacci(n-2) + q*Lucas(n) + Catalan(n)*(2*n-1)!! + Stirling1(n,2)", 0),
    ("a(n) = (k + sqrt(5))^n + (k - sqrt(5))^n", 0),
    ("a(n) = hypergeom([-n, k], [1/2], q)", 0),
    ("a(n) = [x^n] (1 + k*x + q*x^2)^n", 0),
    ("a(n) = k*a(n-1) + q*a(n-2), a(0) = 0, a(1) = 1", 0),
    ("a(n) = (k*n+1)*a(n-1)/(n+1), a(1) = 2", 1),
    ("a(n) = q + k*Sum_{i=0..n-1} a(i)*a(n-1-i), a(0) = 1", 0),
    ("G.f.: (1 + q*x)/(1 - k*x - x^2)", 0),
    ("G.f.: 1/sqrt(1 - 2*k*x + q*x^2)", 0),
    ("G.f.: (1 - sqrt(1 - 4*k*x))/(2*x)", 0),
    ("G.f.: Product_{i=1..k} 1/(1 - x^i)^q", 1),
    ("E.g.f.: exp(k*x + q*x^2/2)", 0),
    ("E.g.f.: sec(k*x) + q*arctan(x)", 0),
    ("G.f. A(x) satisfies A(x) = 1 + q*x*A(x)^k", 0),
    ("G.f. A(x) satisfies A(x) = 1 + k*x*A(x^2)", 0),
    ("E.g.f. A(x) satisfies A(x) = exp(k*x*A(x))", 0),
)
ARRAYS = ("f0:k,2", "f1:2,q", "f9:k,1", "f13:k,1", "f17:k,2")  # a family is named by its place above
MATHARS = ("a:2,3", "b:4,2", "c:3,5", "a:13,1", "b:3,3/2", "a:k,2", "c:3,q", "a:k,2:gf")

# Mathics3 expands a series by repeated differentiation, so it is asked only for the first terms of one.
SERIES_TERMS = 6
SHORT_SERIES = f"nmax = {SERIES_TERMS};"
BEYOND_MATHICS = "beyond Mathics3"


class ExportedEntry(NamedTuple):
    label: str
    anumber: str
    offset: int
    terms: list[str]
    programs: dict[str, str]


def seqgrid(folder: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    """A command on a database in the folder, never on the user's own."""
    return subprocess.run([*SEQGRID, *arguments, "--db", "spread.db"], cwd=folder, capture_output=True, text=True)


def exported(folder: str, label: str) -> list[ExportedEntry]:
    """One entry, two for a cell with fractions, and none for a cell without values."""
    done = seqgrid(folder, "export", "entry", label, "--programs", "all", "--seconds", "1")
    if "Traceback" in done.stderr:
        raise SystemExit(done.stderr)
    return [read(label, text) for text in re.split(r"(?m)^(?=%I)", done.stdout) if text.strip()]


def read(label: str, entry: str) -> ExportedEntry:
    def tagged(tags: str) -> list[str]:
        return [line[11:] for line in entry.splitlines() if line and line[1] in tags]

    programs = {"Mathematica": "\n".join(tagged("t"))}
    language = ""
    for line in tagged("o"):
        opening = re.match(r"\((PARI|Python|Magma|SageMath)\) ?", line)
        if opening:
            language, line = opening[1], line[opening.end() :]
        programs[language] = programs.get(language, "") + line + "\n"
    offset = int(tagged("O")[0].split(",")[0])
    return ExportedEntry(label, entry[3:10], offset, "".join(tagged("STU")).split(","), programs)


def spread(folder: str, random: Random) -> Iterator[ExportedEntry]:
    for place, (definition, offset) in enumerate(FAMILIES):
        seqgrid(folder, "family", "add", f"f{place}", definition, "--offset", str(offset)).check_returncode()
        points = list(product(PARAMETERS, repeat=len(set(re.findall(r"\b[kq]\b", definition)))))
        random.shuffle(points)
        cells = (exported(folder, f"f{place}:{','.join(point)}") for point in points)
        for entries in islice(filter(None, cells), CELLS_OF_A_FAMILY):
            yield from entries
    for label in (*ARRAYS, *MATHARS):
        entries = exported(folder, label)
        if not entries:
            raise SystemExit(f"{label} has no entry.")
        yield from entries


def runnable(entry: ExportedEntry, language: str) -> str:
    """The program, and a line that prints the terms if it only defines a function."""
    code, first, last = entry.programs[language], entry.offset, entry.offset + len(entry.terms) - 1
    if language == "PARI" and re.search(r"(?m)^a\(n\)", code):
        return f"{code}print([a(n) | n<-[{first}..{last}]])\n"
    if language == "Python" and "print(" not in code:
        return f"{code}print([{entry.anumber}(n) for n in range({first}, {last + 1})])\n"
    if language == "Mathematica":
        return re.sub(r"^nmax = \d+;", SHORT_SERIES, code)
    return code


def outputs(language: str, codes: list[str], environments: Path) -> Iterator[str]:
    if language in ENVIRONMENTS:
        python = environments / ENVIRONMENTS[language] / "bin" / "python"
        command = [python, "-I", Path(__file__).with_name("interpreter.py"), language]
        with TemporaryFile("w+") as given:
            json.dump(codes, given)
            given.seek(0)
            with subprocess.Popen(command, stdin=given, stdout=subprocess.PIPE, text=True) as process:
                yield from process.stdout or ()
        return
    for code in codes:
        command = ["gp", "-q", "-f"] if language == "PARI" else [sys.executable, "-I", "-"]
        done = subprocess.run(command, input=code, capture_output=True, text=True)
        yield done.stdout + done.stderr


def outcome(entry: ExportedEntry, code: str, language: str, output: str) -> str:
    """A program may print more than the DATA: to the end of a table's line, or as far as a series is known."""
    if language == "Mathematica" and output.startswith(("out of time", "RecursionError")):
        return BEYOND_MATHICS
    printed = output.strip()[1:-1].replace(" ", "").split(",")
    if code.startswith(SHORT_SERIES):
        return "right at the start" if printed[:SERIES_TERMS] == entry.terms[:SERIES_TERMS] else "WRONG"
    return "right" if printed[: len(entry.terms)] == entry.terms else "WRONG"


def main(environments: Path) -> int:
    with TemporaryDirectory() as folder:
        entries = list(spread(folder, Random(1)))
    wrong = 0
    for language in LANGUAGES:
        able = [entry for entry in entries if entry.programs.get(language)]
        counts = Counter({"without a program": len(entries) - len(able)})
        codes = [runnable(entry, language) for entry in able]
        for entry, code, output in zip(able, codes, outputs(language, codes, environments), strict=True):
            result = outcome(entry, code, language, output)
            counts[result] += 1
            if not result.startswith("right"):
                print(f"  {language}, {entry.label}: {result}: {output.strip()[:80]}", flush=True)
        print(f"{language}: {', '.join(f'{count} {what}' for what, count in counts.most_common())}", flush=True)
        wrong += counts["WRONG"]
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
