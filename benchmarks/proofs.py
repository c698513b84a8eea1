"""How many real definitions get a proved recurrence, how fast, and whether any of those is false.

python -m benchmarks.proofs [FOLDER] [--kinds sum,closed] [--sample 100] [--seed 1] [--seconds 10] [--list]

FOLDER, or the variable SEQGRID_OEIS_DATA, holds definitions.tsv with the columns anumber, offset, kind and definition,
and recurrences.tsv, which has the column line as well. The kind "claims" stands for the second file, and the kind
"guess" times the guessing of the hypergeometric sums from 100 terms. All times are CPU time.
"""

import argparse
import json
import os
import random
import re
from collections import Counter
from pathlib import Path
from statistics import median
from time import thread_time
from typing import TYPE_CHECKING

from flint import fmpq

from .definitions import read_rows

if TYPE_CHECKING:  # the type checker knows the package by its folder
    from pipeline.formula.definition import Definition
    from pipeline.formula.evaluate import evaluate
    from pipeline.formula.parse import parse
    from pipeline.formula.sentences.definitions import read_definition
    from pipeline.formula.terms import literal_terms
    from pipeline.maths.recurrence import LinearRecurrence
    from pipeline.proof import Result, find_recurrence, guess, prove_identity, recheck
else:
    from seqgrid.pipeline.formula.definition import Definition
    from seqgrid.pipeline.formula.evaluate import evaluate
    from seqgrid.pipeline.formula.parse import parse
    from seqgrid.pipeline.formula.sentences.definitions import read_definition
    from seqgrid.pipeline.formula.terms import literal_terms
    from seqgrid.pipeline.maths.recurrence import LinearRecurrence
    from seqgrid.pipeline.proof import Result, find_recurrence, guess, prove_identity, recheck

Row = dict[str, str]
FAR = 700  # past every term that the searches look at, unless the recurrence itself starts late
NEAR = 40


def holds(definition: Definition, recurrence: LinearRecurrence) -> bool:
    """Against the literal definition: at the first indices from its start, and at a run of indices far beyond."""
    start, order = recurrence.start, recurrence.order
    far = max(FAR, 2 * start)
    indices = [*range(start, start + NEAR), *range(far, far + 6)]
    needed = sorted({n - j for n in indices for j in range(order + 1)})
    values = dict(zip(needed, literal_terms(definition, needed)))
    polynomials = recurrence.polynomials
    return not any(sum(c(n) * values[n - j] for j, c in enumerate(polynomials)) for n in indices)


def outcome(definition: Definition, result: Result) -> str:
    if result.status != "proved" or result.recurrence is None:
        return result.status
    recheck(definition, result.recurrence, json.loads(json.dumps(result.evidence)))
    return "proved" if holds(definition, result.recurrence) else "FALSE"


def prove_row(row: Row, definition: Definition, seconds: float) -> tuple[str, float, str]:
    began = thread_time()
    result = find_recurrence(definition, seconds)
    spent = thread_time() - began
    return outcome(definition, result), spent, result.reason


def guess_row(row: Row, definition: Definition, seconds: float) -> tuple[str, float, str]:
    terms = literal_terms(definition, range(definition.offset, definition.offset + 100))
    began = thread_time()
    result = guess(terms, definition.offset)
    return result.status, thread_time() - began, ""


def claim_row(row: Row, definition: Definition, seconds: float) -> tuple[str, float, str]:
    equation = re.sub(r"^.*?recurrence\W*?(?=[-+(\w])", "", row["line"])
    left, right = re.split(r"\.(?: |$)| - _|,| for | with ", equation)[0].split("=")[:2]
    claim = parse(f"({left}) - ({right})")
    began = thread_time()
    decision = prove_identity(definition, claim, seconds)
    spent = thread_time() - began

    def term(n: int) -> fmpq:
        return literal_terms(definition, [n])[0]

    if decision.start is not None:
        for n in (decision.start, decision.start + 1, FAR):
            if evaluate(claim, {"n": fmpq(n)}, {"a": term}):
                return "FALSE", spent, decision.reason
    return decision.status, spent, decision.reason


def measure(kind: str, rows: list[Row], seconds: float, is_listed: bool) -> int:
    """Print a line for this kind, and return how many of its results are false."""
    run = {"guess": guess_row, "claims": claim_row}.get(kind, prove_row)
    outcomes, times = Counter[str](), list[float]()
    for row in rows:
        status, spent, reason = run(row, read_definition(row["definition"], int(row["offset"])), seconds)
        outcomes[status] += 1
        times.append(spent)
        if status == "FALSE" or (is_listed and (status != "proved" or spent > seconds / 4)):
            print(f"  {row['anumber']} {status} {spent:.2f} s  {row['definition']}  {reason[:100]}", flush=True)
    shares = ", ".join(f"{count} {status} ({count / len(rows):.1%})" for status, count in outcomes.most_common())
    print(f"{kind}: {len(rows)} rows: {shares}; {outcomes['FALSE']} false;", end=" ")
    print(f"median {median(times):.3f} s, longest {max(times):.2f} s", flush=True)
    return outcomes["FALSE"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", nargs="?", default=os.environ.get("SEQGRID_OEIS_DATA"))
    parser.add_argument("--kinds", help="separated by commas; all if left out")
    parser.add_argument("--sample", type=int, help="so many rows of each kind")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--seconds", type=float, default=10.0)
    parser.add_argument("--list", action="store_true", help="print each row that is slow or not proved")
    options = parser.parse_args()
    if not options.folder or not Path(options.folder, "definitions.tsv").is_file():
        parser.error("name the folder that holds definitions.tsv, or set SEQGRID_OEIS_DATA.")

    by_kind: dict[str, list[Row]] = {}
    for row in read_rows(Path(options.folder, "definitions.tsv")):
        by_kind.setdefault(row["kind"], []).append(row)
    by_kind["guess"] = by_kind.get("hypergeometric sum", [])
    by_kind["claims"] = read_rows(Path(options.folder, "recurrences.tsv"))
    kinds = options.kinds.split(",") if options.kinds else sorted(by_kind)
    if unknown := set(kinds) - set(by_kind):
        parser.error(f"there is no kind {min(unknown)!r}. Choose from: {', '.join(sorted(by_kind))}.")

    false = 0
    for kind in kinds:
        rows = by_kind[kind]
        if options.sample:
            rows = random.Random(options.seed).sample(rows, min(options.sample, len(rows)))
        false += measure(kind, rows, options.seconds, options.list)
    raise SystemExit(1 if false else 0)


if __name__ == "__main__":
    main()
