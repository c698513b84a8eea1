"""How many real formula lines `oeis check` confirms, and how many real recurrences `--prove` proves.

python -m benchmarks.review [FOLDER] [--only lines|proofs] [--entries entries.txt] [--seconds 10] [--list]

FOLDER, or the variable SEQGRID_OEIS_DATA, holds entries.txt, with whole entries in internal format, and
recurrences.tsv, with the columns anumber, offset, definition and line. Each row of that becomes an entry that has the
definition as its name, the terms of that definition as DATA, and the line as its one formula. Times are CPU time.
"""

import argparse
import csv
import os
from collections import Counter
from pathlib import Path
from time import process_time
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # the type checker knows the package by its folder
    from pipeline.formula.sentences.definitions import read_definition
    from pipeline.formula.terms import terms
    from pipeline.oeis.formats.internal import Entry, Line, data_field
    from pipeline.oeis.review.check import check_entry, check_files, read_file
    from pipeline.oeis.review.findings import Level
else:
    from seqgrid.pipeline.formula.sentences.definitions import read_definition
    from seqgrid.pipeline.formula.terms import terms
    from seqgrid.pipeline.oeis.formats.internal import Entry, Line, data_field
    from seqgrid.pipeline.oeis.review.check import check_entry, check_files, read_file
    from seqgrid.pipeline.oeis.review.findings import Level


def measure_lines(path: Path, listing: bool) -> None:
    """A line passes wholly if all its findings do, and in part if the others are not checked."""
    levels = {line.number: set[Level]() for entry in read_file(path) for line in entry.tagged("F")}
    began = process_time()
    for finding in check_files([path]):
        levels.get(finding.line, set()).add(finding.level)
        if finding.level in (Level.ERROR, Level.WARNING) or (listing and finding.line in levels):
            print(finding)
    counts = Counter(" and ".join(sorted(found)) or "a heading or a continuation" for found in levels.values())
    print(f"{len(levels)} formula lines in {process_time() - began:.0f} s: {dict(counts.most_common())}")


def entry_of(row: dict[str, str]) -> Entry:
    data = data_field(map(str, terms(read_definition(row["definition"], int(row["offset"])))))
    keyword = "sign" if any(term.startswith("-") for term in data) else "nonn"
    texts = ("#1", ",".join(data), row["definition"], row["line"], keyword, row["offset"], "_A. Name_")
    lines = [Line(tag, text, number) for number, (tag, text) in enumerate(zip("ISNFKOA", texts), 1)]
    return Entry(row["anumber"], lines, row["anumber"])


def measure_proofs(path: Path, seconds: float, listing: bool) -> None:
    with path.open(encoding="utf-8", newline="") as file:
        entries = [entry_of(row) for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)]
    began, proved = process_time(), 0
    for entry in entries:
        findings = check_entry(entry, seconds=seconds)
        is_proved = any(finding.level == Level.PROVED for finding in findings)
        proved += is_proved
        for finding in findings:
            if finding.level == Level.ERROR or (listing and not is_proved and finding.level != Level.PASSED):
                print(finding)
    print(f"{proved} of {len(entries)} lines proved ({proved / len(entries):.1%}) in {process_time() - began:.0f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", nargs="?", default=os.environ.get("SEQGRID_OEIS_DATA"))
    parser.add_argument("--only", choices=("lines", "proofs"))
    parser.add_argument("--entries", default="entries.txt", help="the file in FOLDER whose lines are checked")
    parser.add_argument("--seconds", type=float, default=10.0)
    parser.add_argument("--list", action="store_true", help="print more than the errors")
    options = parser.parse_args()
    if not options.folder or not Path(options.folder, options.entries).is_file():
        parser.error(f"name the folder that holds {options.entries}, or set SEQGRID_OEIS_DATA.")
    if options.only != "proofs":
        measure_lines(Path(options.folder, options.entries), options.list)
    if options.only != "lines":
        measure_proofs(Path(options.folder, "recurrences.tsv"), options.seconds, options.list)


if __name__ == "__main__":
    main()
