"""How many real definitions, and names of entries, give all the terms that the OEIS lists.

python -m benchmarks.definitions [FOLDER] [--every 10] [--others] [--list]
python -m benchmarks.definitions [FOLDER] --kinds [KIND ...] [--sample 100] [--list]

FOLDER, or the variable SEQGRID_OEIS_DATA, holds definitions.tsv with the columns anumber, offset, kind and definition,
and extract/ with stripped.gz and names.gz. For --kinds it holds refused.tsv, whose last column is name: the names
that release 0.2.0 refused, by their kind of formula. Any exception that is not ours ends the run. Times are CPU time.
"""

import argparse
import csv
import os
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from random import Random
from time import thread_time
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:  # the type checker knows the package by its folder
    from pipeline.errors import SeqgridError
    from pipeline.formula.budget import Budget
    from pipeline.formula.definition import Definition
    from pipeline.formula.errors import NotationError, NoValue
    from pipeline.formula.sentences.definitions import read_definition
    from pipeline.formula.terms import terms
    from pipeline.oeis.formats.dumps import read_names, read_stripped
    from pipeline.oeis.formats.text import open_text
else:
    from seqgrid.pipeline.errors import SeqgridError
    from seqgrid.pipeline.formula.budget import Budget
    from seqgrid.pipeline.formula.definition import Definition
    from seqgrid.pipeline.formula.errors import NotationError, NoValue
    from seqgrid.pipeline.formula.sentences.definitions import read_definition
    from seqgrid.pipeline.formula.terms import terms
    from seqgrid.pipeline.oeis.formats.dumps import read_names, read_stripped
    from seqgrid.pipeline.oeis.formats.text import open_text

Outcome = Literal["right", "not read", "refused", "different"]
OUTCOMES: tuple[Outcome, ...] = ("right", "not read", "refused", "different")
TARGET = 0.99
KINDS_TARGET = 0.65
TABLES = ("table", "Riordan")  # these kinds have a target of their own
TABLES_TARGET = 0.55
STEPS = 20_000_000  # for one entry; a few names are sums of 10^n summands
SHIFTS = (*range(31), -1, -2, -3)  # the dumps give no offsets


class Case(NamedTuple):
    anumber: str
    text: str
    offset: int | None
    listed: list[str]
    may_be_stale: bool = False
    """Whether the entry's offset may have changed since it was noted."""


def agrees(definition: Definition, start: int, listed: list[str], budget: Budget) -> bool:
    return all(term == str(ours) for term, ours in zip(listed, terms(definition, start, budget), strict=False))


def judge(case: Case) -> tuple[Outcome, str]:
    """Where the offset is unknown, the listed terms may start at any index near that of the definition."""
    try:
        definition = read_definition(case.text, case.offset)
    except NotationError as error:
        return "not read", str(error)
    budget = Budget(STEPS)
    refusals: list[str] = []
    is_flat = definition.form.is_in_n or definition.form.is_series  # a table must start with its first row
    shifts = SHIFTS if case.offset is None and is_flat else (0,)
    for shift in shifts:
        try:
            if agrees(definition, definition.offset + shift, case.listed, budget):
                return "right", ""
        except NoValue as error:
            if shift >= 0:
                refusals.append(str(error))
        except SeqgridError as error:
            return "refused", str(error)
    return ("refused", refusals[0]) if refusals else ("different", "")


def measure(title: str, cases: Iterable[Case], *, listing: bool) -> Counter[Outcome]:
    counts = Counter[Outcome]()
    started, moved = thread_time(), 0
    for case in cases:
        outcome, reason = judge(case)
        if case.may_be_stale and outcome != "right" and judge(case._replace(offset=None))[0] == "right":
            outcome = "right"
            moved += 1
        counts[outcome] += 1
        if listing and outcome != "right" and (outcome != "not read" or case.offset is not None):
            print(outcome, case.anumber, case.text, reason, sep="\t")
    figures = ", ".join(f"{counts[outcome]:,} {outcome}" for outcome in OUTCOMES)
    if moved:
        figures += f"; {moved:,} of the right ones at another offset"
    print(f"{title}: of {counts.total():,}, {figures}; {thread_time() - started:.1f} s", flush=True)
    return counts


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def measure_kinds(rows: list[dict[str, str]], listed: dict[str, list[str]], options: argparse.Namespace) -> bool:
    """Print a row for each kind, and the shares that are right, with each sample weighed by the size of its kind.

    Tell whether they reach their targets.
    """
    targets = {"tables aside": KINDS_TARGET, "tables": TABLES_TARGET}
    right, total = dict.fromkeys(targets, 0.0), dict.fromkeys(targets, 0)
    for kind in options.kinds or sorted({row["kind"] for row in rows}):
        of_kind = [row for row in rows if row["kind"] == kind]
        if not of_kind:
            raise SystemExit(f"No name is of the kind {kind!r}.")
        chosen = Random(0).sample(of_kind, min(options.sample or len(of_kind), len(of_kind)))
        cases = [Case(row["anumber"], row["name"], int(row["offset"]), listed[row["anumber"]], True) for row in chosen]
        counts = measure(kind, sorted(cases), listing=options.list)
        group = "tables" if kind in TABLES else "tables aside"
        right[group] += counts["right"] * len(of_kind) / len(chosen)
        total[group] += len(of_kind)
    for group in filter(total.get, targets):
        print(f"{group}: {right[group] / total[group]:.1%} of {total[group]:,} right")
    return all(right[group] >= target * total[group] for group, target in targets.items())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", nargs="?", default=os.environ.get("SEQGRID_OEIS_DATA"))
    parser.add_argument("--every", type=int, default=1, help="take only one entry in so many")
    parser.add_argument("--others", action="store_true", help="also try the names of all the other entries")
    parser.add_argument("--list", action="store_true", help="print each entry that is not right")
    parser.add_argument("--kinds", nargs="*", help="try the names in refused.tsv instead: these kinds, or all")
    parser.add_argument("--sample", type=int, help="take a seeded sample of so many names of each kind")
    options = parser.parse_args()
    if not options.folder or not Path(options.folder, "definitions.tsv").is_file():
        parser.error("name the folder that holds definitions.tsv, or set SEQGRID_OEIS_DATA.")

    with open_text(Path(options.folder, "extract", "stripped.gz")) as file:
        listed = dict(read_stripped(file.name, file))
    if options.kinds is not None:
        reached = measure_kinds(read_rows(Path(options.folder, "refused.tsv")), listed, options)
        raise SystemExit(0 if reached or options.kinds else 1)

    rows = read_rows(Path(options.folder, "definitions.tsv"))
    with open_text(Path(options.folder, "extract", "names.gz")) as file:
        names = dict(read_names(file.name, file))
    restated = [Case(row["anumber"], row["definition"], int(row["offset"]), listed[row["anumber"]]) for row in rows]
    named = [case._replace(text=names[case.anumber]) for case in restated]
    missed = False
    for title, cases in (("definitions", restated), ("their names", named)):
        counts = measure(title, cases[:: options.every], listing=options.list)
        missed |= counts["different"] > 0 or counts["right"] < TARGET * counts.total()
    if options.others:  # no target: many a name has a misprint, or leaves out that its first term is an exception
        others = sorted(names.keys() - {case.anumber for case in restated})[:: options.every]
        measure("other names", (Case(each, names[each], None, listed[each]) for each in others), listing=options.list)
    raise SystemExit(1 if missed else 0)


if __name__ == "__main__":
    main()
