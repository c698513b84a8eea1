"""python -m benchmarks [NAME...] runs the named benchmarks, or all that need no data, and prints Markdown tables.

Those on real OEIS data take their folder from the variable SEQGRID_OEIS_DATA, and print in their own way.
"""

import shutil
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from . import families, race, single
from .measure import emptied, print_row, seqgrid

TABLES = {
    race.COLUMNS: (race.build, race.bfiles, race.sums),
    families.COLUMNS: (families.families,),
    single.COLUMNS: (single.latency, single.verify, single.triangles, single.scale, single.catalogue),
    single.WRITER_COLUMNS: (single.writer,),
}
ON_REAL_DATA = ("definitions", "proofs", "review", "asymptotics", "guessing")


def main(names: list[str]) -> None:
    timed = [benchmark.__name__ for table in TABLES.values() for benchmark in table]
    names = names or timed
    if unknown := set(names) - {*timed, *ON_REAL_DATA}:
        raise SystemExit(f"No benchmark is called {min(unknown)}. Choose from: {', '.join([*timed, *ON_REAL_DATA])}.")
    if any(each.__name__ in names for each in (*TABLES[race.COLUMNS], families.families)) and not shutil.which("gp"):
        raise SystemExit("The races need PARI/GP. On Debian: apt-get install pari-gp")
    if set(names) & set(timed):
        print_tables(names)
    for name in ON_REAL_DATA:
        if name in names:
            print(f"\n{name}", flush=True)
            if subprocess.call([sys.executable, "-m", f"benchmarks.{name}"]):
                raise SystemExit(1)


def print_tables(names: list[str]) -> None:
    with TemporaryDirectory() as folder:
        for warming in ("build --k 0..40 --q 1..20", "export grid --k 0..9 --q 1..2 --out .", "--version"):
            seqgrid(warming, Path(folder))  # writes the bytecode
        print(Path(folder, "output.txt").read_text().strip())
        for columns, table in TABLES.items():
            chosen = [benchmark for benchmark in table if benchmark.__name__ in names]
            if chosen:
                print()
                print_row(*columns)
                print_row(*["---"] * len(columns))
            for benchmark in chosen:
                # A process each, since a child's peak memory starts from its parent's.
                with ProcessPoolExecutor(1) as process:
                    process.submit(benchmark, emptied(Path(folder, "work"))).result()


if __name__ == "__main__":
    main(sys.argv[1:])
