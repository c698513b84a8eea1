"""Local workers, both forked and started afresh."""

import subprocess
import sys

import pytest

from support import write

SCRIPT = """
import os, sqlite3, sys, threading
from contextlib import closing
from functools import partial
from seqgrid.pipeline.workers.pool import LocalPool

if sys.argv[1] == "threaded":
    threading.Thread(target=threading.Event().wait, daemon=True).start()
database = sqlite3.connect("held.db", isolation_level=None)
database.executescript("BEGIN IMMEDIATE; CREATE TABLE kept (x);")
print("printed once")
with closing(LocalPool(2)) as pool:
    print(pool.submit(partial(eval, "'sqlite3' in __import__('sys').modules"))())
    print(pool.submit(partial(eval, "b'x' * 5_000_000"))() == b"x" * 5_000_000)
    print(sorted(pool.submit(partial(os.listdir, "/proc/self/fd"))()))
    for call in (partial(int, "x"), partial(os._exit, 1)):
        try:
            pool.submit(call)()
        except Exception as error:
            print(type(error).__name__)
    print([pool.submit(partial(pow, 2, n))() for n in range(4)])
database.execute("COMMIT")
print(database.execute("SELECT name FROM sqlite_master").fetchall())
try:
    os.wait()
except ChildProcessError:
    print("no child is left")
"""


@pytest.mark.parametrize(("kind", "is_forked"), [("alone", True), ("threaded", False)])
def test_a_worker_is_forked_only_from_a_lone_thread_and_shares_no_file(kind, is_forked):
    printed = subprocess.check_output([sys.executable, write("script.py", SCRIPT), kind], text=True)
    assert printed.splitlines() == [
        "printed once",
        str(is_forked),
        "True",
        "['0', '1', '2', '3', '4']",  # the last two are the replies, and the listing's own
        "ValueError",
        "SeqgridError",
        "[1, 2, 4, 8]",
        "[('kept',)]",
        "no child is left",
    ]
