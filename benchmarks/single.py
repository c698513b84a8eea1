"""The figures that have no opponent."""

import gzip
import os
import random
from collections.abc import Iterator
from functools import partial
from importlib import import_module
from itertools import cycle, islice
from pathlib import Path
from statistics import median
from typing import Any

from .measure import alternate, emptied, print_row, report, seqgrid, timed

ENTRIES = 400_000
COLUMNS = ("What", "Figure", "Target", "Method")
WRITER_COLUMNS = ("Grid", "One worker computes", "The writer stores", "Workers")


def _installed(module: str = "") -> Any:
    return import_module(f"seqgrid.pipeline{module}")


def latency(work: Path) -> None:
    seqgrid("build --k 0..10 --q 0..10", emptied(work))
    targets = {"--help": 0.3, "show a:5,6": 0.48, "term a:5,6 1000": 1, "term A361608 1000": 1}
    for command, seconds in alternate({command: partial(seqgrid, command, work) for command in targets}, 7).items():
        report(f"`{command}`", seconds, "s", "whole process with a database, median of 7", most=targets[command])
    command = "build --family a --k 1000 --q 6"
    seconds = median(seqgrid(command, emptied(work)).seconds for _ in range(3))
    report(f"`{command}`", seconds, "s", "whole process, median of 3", most=3)
    terms = _installed(".api.terms")
    seconds = timed(lambda: terms.term_text(terms.subject_named("a:5,6", None), 142857, None, 7, 10))
    report("`term a:5,6 142857 --base 7 --leading 10`", 1000 * seconds, "ms", "in process, first call", most=50)


def verify(work: Path) -> None:
    grid, silent = _installed(".families.grid").Grid(), _installed(".progress").silent
    builds: list[float] = []
    checks: list[float] = []
    _installed().build_grid(emptied(work) / "warm.db", k=0, q=0)  # imports are no part of either time
    for _ in range(3):
        path = emptied(work) / "seqgrid.db"
        builds.append(timed(partial(_installed().build_grid, path, k="0..50", q="0..50")))
        checks.append(timed(partial(_installed(".api.grids").verify_database, path, grid, False, None, silent)))
    report("`build --k 0..50 --q 0..50`", median(builds), "s", "in process, median of 3")
    report("`verify` of that grid", median(checks), "s", "the same")


def triangles(work: Path) -> None:
    """Generalised Stirling numbers of each kind, to the length of a b-file."""
    for weight in ("n-1+m", "k+m"):
        rule = f"T(n,k) = T(n-1,k-1) + ({weight})*T(n-1,k)"
        seqgrid(f"family add stirling '{rule}, T(0,0) = 1'", emptied(work))
        usage = seqgrid(f"build --family stirling --with m=1..100 --terms {141 * 142 // 2} --jobs 1", work)
        report(f"100 triangles of 141 rows, `{rule}`", usage.seconds, "s", "whole process, one run on one core", most=5)


def scale(work: Path) -> None:
    """Ten times the cells, and then look-ups among them."""
    small = seqgrid("build --k 0..99 --q 1..40 --jobs 2", emptied(work)).seconds / (work / "seqgrid.db").stat().st_size
    usage = seqgrid("build --k 0..99 --q 1..400 --jobs 2", emptied(work))
    size = (work / "seqgrid.db").stat().st_size
    report(f"`build --k 0..99 --q 1..400`: 120,000 cells, {size / 1e9:.1f} GB", usage.seconds, "s", "one run")
    report("the peak memory of its largest process", usage.megabytes, "MB", "the same run", most=300)
    report("its time per stored byte, over that of `--q 1..40`", usage.seconds / size / small, "times", "one run each")
    chance = random.Random(0)
    labels = [f"{chance.choice('abc')}:{chance.randrange(100)},{chance.randrange(1, 401)}" for _ in range(100)]
    with _installed().open_database(work / "seqgrid.db") as database:
        lookups = [timed(lambda label=label: database.sequence(label).stored_terms) for label in labels]
        runs = [database.sequence(label).stored_terms[chance.randrange(20) :][:3] for label in labels]
        searches = [timed(partial(database.search, ",".join(map(str, run)))) for run in runs]
    report("a look-up by label among those cells", 1000 * median(lookups), "ms", "in process, median of 100", most=5)
    method = "in process, median of 100 runs that start before n = 20"
    report("a search for three terms among them", 1000 * median(searches), "ms", method, most=50)
    report("the same at the 95th percentile", 1000 * sorted(searches)[94], "ms", "the same runs", most=50)


def writer(work: Path) -> None:
    """How fast the one writing process can go, however many machines compute."""
    for ks, qs in (("0..99", "1..40"), ("0..99", "1/2..9/2"), ("500,600,700,800", "6")):
        grid = _installed(".families.grid").Grid.parse(None, {"k": ks, "q": qs})
        computed, stored = _compute_then_write(emptied(work) / "seqgrid.db", grid)
        print_row(f"`--k {ks} --q {qs}`", f"{computed:.0f} MB/s", f"{stored:.0f} MB/s", f"{stored / computed:.1f}")


def _compute_then_write(path: Path, grid: Any) -> tuple[float, float]:
    """The speed of each step, in megabytes of the database a second."""
    plan, builder = _installed(".build.plan"), _installed(".build.builder")
    tasks = plan.plan(builder._missing(path, grid, 100))
    results: list[Any] = []
    compute = _installed(".build.pieces").compute
    computing = timed(lambda: results.extend((task, compute(task)) for task in tasks))
    with _installed(".api.access").writing(path) as store:
        writing = timed(lambda: builder.store_results(store, iter(results), tasks, "", _installed(".progress").silent))
    megabytes = path.stat().st_size / 1e6
    return megabytes / computing, megabytes / writing


def catalogue(work: Path) -> None:
    """$OEIS_DUMPS may name a folder with a real stripped.gz and names.gz, which are repeated under new numbers."""
    emptied(work)
    real = os.environ.get("OEIS_DUMPS")
    for name in ("stripped", "names"):
        contents = _real(Path(real, f"{name}.gz")) if real else _invented(name)
        with gzip.open(work / f"{name}.gz", "wt", compresslevel=1, encoding="utf-8") as file:
            file.writelines(f"A{number:06} {text}\n" for number, text in enumerate(islice(contents, ENTRIES), 1))
    usage = seqgrid("oeis import stripped.gz names.gz", work)
    report(f"importing 400,000 {'real' if real else 'invented'} entries", usage.seconds, "s", "one run", most=20)
    report("its peak memory", usage.megabytes, "MB", "the same run", most=300)
    command = "build --k 0..99 --q 1..40"
    both, alone = seqgrid(command, work).seconds, seqgrid(f"{command} --db plain.db", work).seconds
    report("matching 12,000 cells", both - alone, "s", "a build with that catalogue, less one without", most=20)


def _real(path: Path) -> Iterator[str]:
    with gzip.open(path, "rt", encoding="utf-8") as file:
        return cycle([line[8:].rstrip("\n") for line in file if line.startswith("A")])


def _invented(name: str) -> Iterator[str]:
    """Polynomials with small coefficients: many begin like a cell, and some are one."""
    chance = random.Random(0)
    while True:
        a, b, c = (chance.randrange(60) for _ in range(3))
        terms = (str(a * n * n + b * n + c) for n in range(45))
        yield f"a(n) = {a}*n^2 + {b}*n + {c}." if name == "names" else f",{','.join(terms)},"
