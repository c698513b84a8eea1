"""Ctrl-C inside a call that never comes back to Python, and Ctrl-C that comes too late to stop anything."""

import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from seqgrid.db.store import Store
from support import content, eventually

# A command that holds a transaction, a file, a folder and workers, and then gets stuck.
STUCK = """
import os, signal, sys
from functools import partial
from pathlib import Path
import flint, gmpy2
from seqgrid.db.aborts import temporary_folder
from seqgrid.pipeline import cli
from seqgrid.pipeline.api.access import writing
from seqgrid.pipeline.export.files import replacing
from seqgrid.pipeline.workers.tasks import open_workers

def stuck(arguments):
    with open_workers(2, 2, 10**9) as workers, writing(None) as store, store.writing() as tables:
        workers.submit(partial(gmpy2.next_prime, 1 << 200_000))
        tables.cell_writer.remove(["a:2,3"])
        with replacing(Path("out")), temporary_folder() as folder:
            print(folder, flush=True)
            {call}

signal.signal(signal.SIGINT, signal.default_int_handler)
cli.run = stuck
cli.main()
"""


@pytest.mark.parametrize("call", ["gmpy2.next_prime(1 << 200_000)", "flint.fmpz(2**4423 - 3).factor()"])
def test_ctrl_c_ends_a_call_that_takes_hours_and_leaves_nothing_behind(built, call):
    before = content()
    command = [sys.executable, "-c", STUCK.format(call=call)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            folder = Path(process.stdout.readline().strip())
            running = psutil.Process(process.pid)
            children, spent = running.children(), running.cpu_times().user
            eventually(lambda: running.cpu_times().user > spent + 0.05)
            process.send_signal(signal.SIGINT)
            errors = process.communicate(timeout=60)[1]  # the pipes close only when the children have gone too
        finally:
            process.kill()
    assert (process.returncode, errors.count("\n"), errors.startswith("Interrupted")) == (130, 1, True)
    assert (len(children), folder.exists(), list(Path().glob("*out*"))) == (3, False, [])
    assert content() == before


@pytest.mark.parametrize("line", ["delete --k 2 --yes", "build --k 7 --q 1", "family add f n^k"])
def test_a_late_ctrl_c_does_not_ask_for_the_command_again(cli, built, monkeypatch, line):
    close = Store.close

    def interrupted(store):
        close(store)
        if store.is_for_writing:
            raise KeyboardInterrupt

    to_write = Store.to_write

    def marked(path):
        store = to_write(path)
        store.is_for_writing = True
        return store

    monkeypatch.setattr(Store, "is_for_writing", False, raising=False)
    monkeypatch.setattr(Store, "to_write", marked)
    monkeypatch.setattr(Store, "close", interrupted)
    said = cli(line, code=130).err
    assert ("is kept" in said, "again" in said) == (True, False)
