"""What tests share. The sums here are the definitions, written without any of seqgrid's code."""

import os
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from fractions import Fraction
from functools import cache
from math import comb, factorial, prod
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SEQGRID = [sys.executable, "-m", "seqgrid.pipeline"]

# Real OEIS files may not be redistributed here. Tests on them run where this folder is beside the checkout.
REAL_OEIS = ROOT.parent / "shared" / "oeis"
needs_real_oeis = pytest.mark.skipif(not REAL_OEIS.is_dir(), reason="no real OEIS files beside the checkout")


@cache
def binomial(top, n):
    return prod((Fraction(top) - i for i in range(n)), start=Fraction(1)) / factorial(n)


@cache
def defined(family, k, q, n):
    q = Fraction(q)
    if family == "a":
        return sum(
            (-1) ** (j - i) * comb(n, j) * comb(j, i) * binomial(j + k + q * i, j + k)
            for j in range(n + 1)
            for i in range(j + 1)
        )
    if family == "b":
        return sum((-1) ** i * comb(n, i) * binomial(n + k + q * i, n + k) for i in range(n + 1))
    return binomial(k + q * n, k)


def terms(label, count):
    family, parameters = label.split(":")
    k, q = parameters.split(",")
    return [defined(family, int(k), q, n) for n in range(count)]


def texts(values):
    return [str(value) for value in values]


def joined(values):
    return ",".join(texts(values))


def tool(*names):
    """The path of a program. Without it a test skips, except in CI."""
    for name in names:
        if path := shutil.which(name):
            return path
    return (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")


def gp(script):
    done = subprocess.run([tool("gp"), "-q", "-f", "-s", "64M"], input=script, capture_output=True, text=True)
    assert done.stderr == ""
    return done.stdout.strip()


def sql(statement, path="seqgrid.db"):
    with closing(sqlite3.connect(path, timeout=30)) as connection, connection:
        return connection.execute(statement).fetchall()


def content(path="seqgrid.db"):
    """What is stored, apart from when and in which order."""
    cells = sql("SELECT label, term_count, numerator, denominator_base, denominator_power FROM sequence_view", path)
    runs = sql("SELECT label, first_index, terms FROM term_runs JOIN sequences ON id = sequence_id", path)
    links = [row[:12] for row in sql("SELECT * FROM cross_references", path)]  # the columns of every revision
    return sorted(cells), sorted(runs), sorted(links)


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
    return result


def stripped(entries, date="August  8 05:50 UTC 2026"):
    lines = (f"{anumber} ,{joined(values)},\n" for anumber, values in entries.items())
    return f"# OEIS Sequence Data\n# Last Modified: {date}\n{''.join(lines)}"


def seq_file(anumber, values, offset=0, name="A test entry.", lines=(), author="_Test Author_, Jan 02 2003"):
    second = next((i for i, value in enumerate(values, 1) if abs(value) > 1), 1)
    fields = [
        ("I", ""),
        ("S", joined(values)),
        ("N", name),
        *lines,
        ("K", "sign" if min(values) < 0 else "nonn"),
        ("O", f"{offset},{second}"),
        ("A", author),
    ]
    return "".join(f"%{tag} {anumber} {text}".rstrip() + "\n" for tag, text in fields)


def field(entry, tags):
    return [line[11:] for line in entry.split("\n") if line[1:2] and line[1] in tags]


def data(entry):
    return [int(term) for term in "".join(field(entry, "STU")).split(",")]


def write(name, text):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


APERY = "a(n) = Sum_{i=0..n} binomial(n,i)^k*binomial(n+i,i)^q"
LUCAS = "a(n) = k*a(n-1) + q*a(n-2), a(1) = 1, a(2) = 3"


def apery(k, q, count):
    return [sum(comb(n, i) ** k * comb(n + i, i) ** q for i in range(n + 1)) for n in range(count)]


def lucas(k, q, count):
    """From n = 1."""
    values = [1, 3]
    while len(values) < count:
        values.append(k * values[-1] + q * values[-2])
    return values[:count]


def bfile_text(values, offset=0):
    return "".join(f"{n} {value}\n" for n, value in enumerate(values, offset))
