"""Race the builds of users' families against families.gp, and confirm that both sides produced the same numbers."""

import csv
import shlex
import shutil
import sqlite3
from collections import defaultdict
from contextlib import closing
from pathlib import Path

from .measure import Usage, alternate, emptied, print_row, run, seqgrid

ROUNDS = 3
COLUMNS = ("Family", "Cells", "Terms", "seqgrid", "gp, 2 threads", "Our speed over gp's", "Target")


def families(work: Path) -> None:
    with Path(__file__).with_suffix(".tsv").open() as table:
        for family in csv.DictReader(table, delimiter="\t"):
            _race(emptied(work), family)
            if _stored(work / "ours" / "seqgrid.db") != _printed(work / "gp"):
                raise SystemExit(f"seqgrid and PARI/GP DISAGREE on the terms of {family['family']}.")


def _race(work: Path, family: dict[str, str]) -> None:
    """Each build starts from a database that holds the definition and nothing else."""
    name, sizes = family["family"], {size: family[size] for size in "KQN"}
    seqgrid(f"family add {name} {shlex.quote(family['definition'])} --offset {family['offset']}", work)

    def ours() -> Usage:
        shutil.copy(work / "seqgrid.db", emptied(work / "ours"))
        grid = f"--family {name} --k 1..{sizes['K']} --q 1..{sizes['Q']} --terms {sizes['N']}"
        return seqgrid(f"build {grid} --jobs 2", work / "ours")

    def gp() -> Usage:
        command = ["gp", "-q", "-s", "256M", Path(__file__).with_suffix(".gp")]
        return run(command, emptied(work / "gp"), OUT=".", FAMILY=name, JOBS="2", **sizes)

    times = alternate({"ours": ours, "gp": gp}, ROUNDS)
    speed, least = times["gp"] / times["ours"], float(family["target"])
    target = f"at least {least:g}{', MISSED' if speed < least else ''}"
    cells = f"{int(sizes['K']) * int(sizes['Q']):,}"
    print_row(name, cells, sizes["N"], *(f"{seconds:.2f} s" for seconds in times.values()), f"{speed:.2f}", target)


def _stored(path: Path) -> dict[str, str]:
    """The terms of each cell, by its "k,q"."""
    runs: defaultdict[str, list[str]] = defaultdict(list)
    with closing(sqlite3.connect(path)) as database:
        query = "SELECT label, terms FROM sequences s JOIN term_runs t ON t.sequence_id = s.id ORDER BY first_index"
        for label, terms in database.execute(query):
            runs[label.partition(":")[2]].append(terms)
    return {place: ",".join(terms) for place, terms in runs.items()}


def _printed(folder: Path) -> dict[str, str]:
    """The same from gp, which writes a file for each k, with a vector for each q."""
    return {
        f"{file.stem},{q}": line.strip("[]").replace(" ", "")
        for file in folder.glob("[0-9]*.txt")
        for q, line in enumerate(file.read_text().splitlines(), 1)
    }
