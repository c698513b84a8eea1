"""Saves a small database of the present revision, with something in every table. Run it from the checkout's root."""

import sys
from math import comb
from pathlib import Path
from tempfile import TemporaryDirectory

from seqgrid.db.schema import REVISIONS
from seqgrid.pipeline.cli import run

target = Path(__file__).with_name("saved") / f"{REVISIONS[-1]}.db"
if target.exists():
    sys.exit(f"{target} exists, and a saved database is never replaced.")
terms = ",".join(str(2 * comb(2 * n + 2, 2)) for n in range(40))
files = {
    "stripped": f"# Last Modified: August 8 05:50 UTC 2026\nA400002 ,{terms},\n",
    "names": "A400002 A test entry.\n",
    "entry": f"%I A400002\n%S A400002 {terms}\n%N A400002 A test entry.\n%K A400002 nonn\n%O A400002 0,1\n",
}
with TemporaryDirectory() as folder:
    for name, text in files.items():
        Path(folder, name).write_text(text)
    for line in (
        "build --k 0..2 --q 0,2,1/2 --terms 12",
        "family add harmonic Sum_{i=1..n}1/(i+k) --offset 1 --citation Euler",
        "family add powers q^n",
        "family also powers Product_{i=1..n}q",
        "build --family harmonic,powers --k -1,1/2 --q -3 --terms 12",
        "prove --family harmonic,powers",
        f"oeis import {folder}",
        "oeis assign a:2,2 A400001",
    ):
        assert run([*line.split(), "--db", str(target)]) == (1 if "--k -1" in line else 0)  # harmonic:-1 has no value
