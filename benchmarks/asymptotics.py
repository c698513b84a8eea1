"""How many real definitions get an asymptotic formula, how fast, and whether any of those is wrong.

python -m benchmarks.asymptotics [FOLDER] [--kinds algebraic] [--sample 100] [--seed 1] [--list]

FOLDER, or the variable SEQGRID_OEIS_DATA, holds definitions.tsv. Each printed formula is read back, and held against
exact terms ten times as far out as those that it came from. Times are CPU time, without the recurrence's proof.
"""

import argparse
import os
import random
from collections import Counter, deque
from pathlib import Path
from statistics import median
from time import thread_time
from typing import TYPE_CHECKING

from flint import arb, ctx, fmpq

from .definitions import read_rows
from .proofs import Row

if TYPE_CHECKING:  # the type checker knows the package by its folder
    from pipeline.formula.asymptotic import AsymptoticLine, asymptotic
    from pipeline.formula.enclosure import enclosure
    from pipeline.formula.parse import parse
    from pipeline.formula.printing import oeis_text
    from pipeline.formula.sentences.definitions import read_definition
    from pipeline.formula.terms import term
    from pipeline.maths import gmp
    from pipeline.maths.asymptotics import growth_of
    from pipeline.maths.asymptotics.growth import Growth
    from pipeline.maths.cfinite import CFinite
    from pipeline.maths.recurrence import LinearRecurrence
    from pipeline.maths.stepper import Given
    from pipeline.proof import find_recurrence
else:
    from seqgrid.pipeline.formula.asymptotic import AsymptoticLine, asymptotic
    from seqgrid.pipeline.formula.enclosure import enclosure
    from seqgrid.pipeline.formula.parse import parse
    from seqgrid.pipeline.formula.printing import oeis_text
    from seqgrid.pipeline.formula.sentences.definitions import read_definition
    from seqgrid.pipeline.formula.terms import term
    from seqgrid.pipeline.maths import gmp
    from seqgrid.pipeline.maths.asymptotics import growth_of
    from seqgrid.pipeline.maths.asymptotics.growth import Growth
    from seqgrid.pipeline.maths.cfinite import CFinite
    from seqgrid.pipeline.maths.recurrence import LinearRecurrence
    from seqgrid.pipeline.maths.stepper import Given
    from seqgrid.pipeline.proof import find_recurrence

SECONDS = 10.0
EXACT_INDEX = 1_500  # stands for the last index of a formula that used no terms


def exact_terms(recurrence: LinearRecurrence, given: Given, indices: set[int]) -> dict[int, fmpq]:
    first = max([recurrence.start, *(n + 1 for n in recurrence.blind_indices)])
    latest_first = deque((gmp.from_flint(given(first - j - 1)) for j in range(recurrence.order)), recurrence.order)
    leading, *others = (gmp.values_of(c, first) for c in recurrence.coefficients)
    terms: dict[int, fmpq] = {}
    for n, divisor, *multipliers in zip(range(first, max(indices) + 1), leading, *others):
        latest_first.appendleft(gmp.quotient(gmp.dot(multipliers, latest_first), -divisor))
        if n in indices:
            terms[n] = gmp.to_flint(latest_first[0])
    return terms


def is_right(written: AsymptoticLine, growth: Growth, recurrence: LinearRecurrence, given: Given) -> bool:
    """Whether the error has shrunk, at the least like n^(-1/7), between the terms that were used and the far ones."""
    last, period = growth.last_index or EXACT_INDEX, growth.estimates[0].period
    values = {name: arb(digits) for name, digits in written.decimals.items()}

    places = [[n - n % period + residues[0] for n in (last, 10 * last)] for _, residues in written.cases]
    terms = exact_terms(recurrence, given, {n for pair in places for n in pair})

    def error(side: str, n: int) -> arb:
        return abs(arb(terms[n]) / enclosure(parse(side), {**values, "n": arb(n)}) - 1)

    for (side, _), pair in zip(written.cases, places):
        near, far = (error(oeis_text(side), n) for n in pair)
        if not (far < 1e-5 or far < near * (0.85 if growth.estimates[0].logs else 0.75)):
            return False
    return True


def judge(row: Row) -> tuple[str, float | None, str]:
    definition = read_definition(row["definition"], int(row["offset"]))
    result = find_recurrence(definition, SECONDS)
    recurrence = result.recurrence
    if result.status != "proved" or recurrence is None:
        return "no recurrence", None, ""

    def given(n: int) -> fmpq:
        return term(definition, n) if n >= definition.offset else fmpq(0)

    began = thread_time()
    gf = None if recurrence.degree else CFinite.from_recurrence(recurrence, list(map(given, range(recurrence.start))))
    growth = growth_of(recurrence, given, gf)
    written = growth and asymptotic(growth)
    spent = thread_time() - began
    if not growth or not written:
        return "oscillating" if growth and not growth.estimates else "unsettled", spent, ""
    if not is_right(written, growth, recurrence, given):
        return "WRONG", spent, written.text
    is_closed = all(estimate.constant.minimal is not None for estimate in growth.estimates)
    return "closed form" if is_closed else "decimals", spent, written.text


def measure(kind: str, rows: list[Row], is_listed: bool) -> int:
    """Print a line for this kind, and return how many of its formulas are wrong."""
    outcomes, times = Counter[str](), list[float]()
    for row in rows:
        status, spent, line = judge(row)
        outcomes[status] += 1
        times += [] if spent is None else [spent]
        if status == "WRONG" or (is_listed and status != "closed form"):
            print(f"  {row['anumber']} {status} {spent or 0:.2f} s  {row['definition']}  {line}", flush=True)
    share = (outcomes["closed form"] + outcomes["decimals"]) / len(rows)
    counts = ", ".join(f"{count} {status}" for status, count in outcomes.most_common())
    print(f"{kind}: {len(rows)} rows, {share:.1%} with a formula: {counts}; {outcomes['WRONG']} wrong;", end=" ")
    print(f"median {median(times):.3f} s, longest {max(times):.2f} s", flush=True)
    return outcomes["WRONG"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", nargs="?", default=os.environ.get("SEQGRID_OEIS_DATA"))
    parser.add_argument("--kinds", default="hypergeometric sum,algebraic", help="separated by commas")
    parser.add_argument("--sample", type=int, default=100, help="so many rows of each kind")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--list", action="store_true", help="print each row that gets no closed form")
    options = parser.parse_args()
    if not options.folder or not Path(options.folder, "definitions.tsv").is_file():
        parser.error("name the folder that holds definitions.tsv, or set SEQGRID_OEIS_DATA.")

    ctx.prec = 200
    every_row, wrong = read_rows(Path(options.folder, "definitions.tsv")), 0
    for kind in options.kinds.split(","):
        rows = [row for row in every_row if row["kind"] == kind]
        if not rows:
            parser.error(f"there is no kind {kind!r}.")
        wrong += measure(kind, random.Random(options.seed).sample(rows, min(options.sample, len(rows))), options.list)
    raise SystemExit(1 if wrong else 0)


if __name__ == "__main__":
    main()
