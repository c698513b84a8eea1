"""What lattice reduction guesses from few terms, and how often it or an algebraic equation is wrong.

python -m benchmarks.guessing [FOLDER] [--parts known,extract] [--sample 2500] [--seed 1] [--seconds 0.05] [--list]

FOLDER, or the variable SEQGRID_OEIS_DATA, holds little-data.tsv and extract/stripped.gz. The first has sequences with
the number of terms that were known before their recurrence was. A guess from two thirds of an entry of the second is
held against the last third. All times are CPU time.
"""

import argparse
import os
import random
from collections import Counter
from contextlib import suppress
from pathlib import Path
from time import thread_time
from typing import TYPE_CHECKING

from flint import fmpq, fmpq_poly, fmpz

from .definitions import read_rows

if TYPE_CHECKING:  # the type checker knows the package by its folder
    from pipeline.maths.deadline import OutOfTime, time_limit
    from pipeline.maths.lattice import fit_by_reduction
    from pipeline.oeis.formats.dumps import read_stripped
    from pipeline.oeis.formats.text import open_text
    from pipeline.proof import guess, guess_equation
else:
    from seqgrid.pipeline.maths.deadline import OutOfTime, time_limit
    from seqgrid.pipeline.maths.lattice import fit_by_reduction
    from seqgrid.pipeline.oeis.formats.dumps import read_stripped
    from seqgrid.pipeline.oeis.formats.text import open_text
    from seqgrid.pipeline.proof import guess, guess_equation

SECONDS = 10.0  # as for `seqgrid guess`


def by_lattice(terms: list[fmpz], given: int, offset: int, seconds: float) -> str:
    if guess([fmpq(term) for term in terms[:given]], offset).recurrence:
        return "linear algebra"
    with suppress(OutOfTime), time_limit(seconds):
        if found := fit_by_reduction(terms[:given], offset):
            return "right" if found.terms[: len(terms)] == terms else "WRONG"
    return "none"


def by_equation(terms: list[fmpz], given: int) -> str:
    found = guess_equation([fmpq(term) for term in terms[:given]])
    if found is None:
        return "none"
    series = fmpq_poly(terms)
    value = sum((p * series**j for j, p in enumerate(found.coefficients)), fmpq_poly())
    return "WRONG" if value.truncate(len(terms)) else "right"


def known(folder: Path) -> None:
    for row in read_rows(folder / "little-data.tsv"):
        began = thread_time()
        outcome = by_lattice(list(map(fmpz, row["terms"].split(","))), int(row["known"]), int(row["offset"]), SECONDS)
        print(f"{row['anumber']} from {row['known']} terms: {outcome}, {thread_time() - began:.1f} s", flush=True)


def extract(folder: Path, options: argparse.Namespace) -> None:
    with open_text(folder / "extract" / "stripped.gz") as file:
        entries = list(read_stripped(file.name, file))
    outcomes = {"lattice reduction": Counter[str](), "algebraic equations": Counter[str]()}
    for anumber, listed in random.Random(options.seed).sample(entries, options.sample):
        terms = list(map(fmpz, listed))
        given = 2 * len(terms) // 3
        found = by_lattice(terms, given, 0, options.seconds), by_equation(terms, given)
        for (method, counts), outcome in zip(outcomes.items(), found):
            counts[outcome] += 1
            if outcome == "WRONG" or (options.list and outcome == "right"):
                print(f"  {anumber} {method}: {outcome}", flush=True)
    for method, counts in outcomes.items():
        print(f"{method}, of {options.sample:,} entries: {counts['right']} right, {counts['WRONG']} wrong", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", nargs="?", default=os.environ.get("SEQGRID_OEIS_DATA"))
    parser.add_argument("--parts", default="known,extract", help="separated by commas")
    parser.add_argument("--sample", type=int, default=2_500, help="so many entries of the extract")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--seconds", type=float, default=0.05, help="for each entry of the extract")
    parser.add_argument("--list", action="store_true", help="print each entry that gets a guess")
    options = parser.parse_args()
    if not options.folder or not Path(options.folder, "little-data.tsv").is_file():
        parser.error("name the folder that holds little-data.tsv, or set SEQGRID_OEIS_DATA.")
    if "known" in options.parts:
        known(Path(options.folder))
    if "extract" in options.parts:
        extract(Path(options.folder), options)


if __name__ == "__main__":
    main()
