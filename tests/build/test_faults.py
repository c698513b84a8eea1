"""Real processes, killed, starved and raced."""

import hashlib
import os
import pty
import resource
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from seqgrid.pipeline import build_grid
from support import SEQGRID, content, eventually, sql, write

BUILD = ["build", "--k", "0..99", "--q", "1..14", "--jobs", "2"]


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    path = tmp_path_factory.mktemp("undisturbed") / "seqgrid.db"
    build_grid(path, k="0..99", q="1..14", jobs=1)
    return content(path)


@pytest.fixture
def start():
    started = []

    def launch(arguments, **options):
        options = {"stderr": subprocess.PIPE, "text": True, "start_new_session": True} | options
        started.append(subprocess.Popen([*SEQGRID, *arguments], **options))
        return started[-1]

    yield launch
    for process in started:
        with process:
            process.kill()


def stored():
    with suppress(sqlite3.Error):
        return Path("seqgrid.db-wal").exists() and sql("SELECT count(*) FROM sequences")[0][0]
    return 0


def workers_of(process):
    def both():
        """The watcher is a child too, but it stays in the command's process group."""
        workers = [child for child in psutil.Process(process.pid).children() if os.getpgid(child.pid) == child.pid]
        return len(workers) >= 2 and workers

    return eventually(both)


def gone(workers):
    def is_gone(worker):
        with suppress(psutil.NoSuchProcess):
            return worker.status() == psutil.STATUS_ZOMBIE
        return True

    return eventually(lambda: all(map(is_gone, workers)))


def assert_whole_and_resumable(cli, undisturbed):
    cells, runs, _ = content()
    assert set(cells) <= set(undisturbed[0])
    assert set(runs) <= set(undisturbed[1])
    assert len(cells) == len(runs) == sql("SELECT count(*) FROM sequences")[0][0] < len(undisturbed[0])
    cli("", *BUILD)
    assert content() == undisturbed


@pytest.mark.parametrize("cells_before", [1, 1200])
def test_kill_9(start, cli, undisturbed, cells_before):
    process = start(BUILD)
    workers = workers_of(process)
    eventually(lambda: stored() >= cells_before)
    process.kill()
    process.wait()
    assert gone(workers)
    assert_whole_and_resumable(cli, undisturbed)


def test_kill_9_while_the_file_is_being_created(start, cli):
    process = start(["build", "--k", "0..3", "--q", "1"])
    eventually(Path("seqgrid.db").exists)
    process.kill()
    process.wait()
    cli("build --k 0..3 --q 1")
    assert "12 cells" in cli("verify").out


def test_ctrl_c(start, cli, undisturbed):
    process = start(BUILD, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    workers = workers_of(process)
    eventually(stored)
    os.killpg(process.pid, signal.SIGINT)
    errors = process.communicate()[1]
    assert (process.returncode, "Traceback" in errors, "same command again" in errors) == (130, False, True)
    assert gone(workers)
    assert_whole_and_resumable(cli, undisturbed)


def test_a_killed_worker_is_replaced(start, undisturbed):
    process = start(BUILD)
    workers_of(process)[0].kill()
    assert process.wait() == 0
    assert content() == undisturbed


def test_a_full_disk(start, cli, undisturbed):
    process = start(BUILD, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (12_000_000, 12_000_000)))
    workers = workers_of(process)
    errors = process.communicate()[1]
    assert (process.returncode, "Traceback" in errors, "full" in errors) == (1, False, True)
    assert gone(workers)
    assert_whole_and_resumable(cli, undisturbed)


def test_two_builds_on_a_new_file_with_a_reader(start, cli, undisturbed):
    processes = [start(BUILD), start(BUILD)]
    eventually(stored)
    assert cli("status --json").json["sequences"] > 0
    assert cli("search 1,20,180,1264 --json").json[0]["label"] == "a:2,3"
    assert [process.wait() for process in processes] == [0, 0]
    assert content() == undisturbed


def test_a_script_needs_no_main_guard_under_spawn(undisturbed):
    script = """import multiprocessing
multiprocessing.set_start_method("spawn")
from seqgrid.pipeline import build_grid
print(build_grid(k="0..99", q="1..14", jobs=2).added)"""
    assert subprocess.check_output([sys.executable, write("script.py", script)], text=True) == "4200\n"
    assert content() == undisturbed


def test_a_killed_export_leaves_no_half_file_under_a_final_name(start, cli):
    line = ["export", "grid", "--family", "a", "--k", "0..29", "--q", "1..6", "--what", "bfile", "--jobs", "2", "--out"]
    process = start([*line, "killed"])
    workers = workers_of(process)
    eventually(lambda: len(list(Path("killed").glob("b*"))) > 3)
    for victim in (process, *workers):
        victim.kill()
    assert gone(workers)
    survivors = {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in Path("killed").glob("b*")}
    cli("", *line, "killed")
    manifest = [row.split("\t") for row in Path("killed/manifest.tsv").read_text().splitlines()]
    assert survivors.items() <= {row[0]: row[-1] for row in manifest}.items()
    assert len(list(Path("killed").iterdir())) == 181


def test_ctrl_c_leaves_no_part_of_a_workers_file(start):
    line = ["export", "grid", "--k", "0..40", "--q", "1..9", "--what", "bfile", "--jobs", "2", "--out", "out"]
    process = start(line, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    workers = workers_of(process)

    def is_caught_writing():
        workers[0].resume()
        time.sleep(0.005)
        workers[0].suspend()
        return list(Path("out").glob(f".*.{workers[0].pid}.*"))

    eventually(is_caught_writing)
    process.send_signal(signal.SIGINT)
    assert process.wait() == 130
    assert gone(workers)
    assert list(Path("out").glob(".*")) == []


def test_progress_is_a_bar_on_a_terminal_and_lines_in_a_log():
    script = """from seqgrid.pipeline.cli import progress
progress._QUIET_SECONDS = 0
with progress.Display() as show:
    for done in (10, 50):
        show(progress.Step("building", done, 100, "bytes"))"""
    command = [sys.executable, "-c", script]
    log = subprocess.run(command, capture_output=True, text=True).stderr
    assert log.startswith("building: 50%, ")
    assert log.endswith(" left\n")
    screen, terminal = pty.openpty()
    subprocess.run(command, stderr=terminal, env={**os.environ, "TERM": "xterm", "PYTHONUTF8": "1"}, check=True)
    drawn = os.read(screen, 10_000).decode()
    os.close(screen)
    os.close(terminal)
    assert all(part in drawn for part in ("━", "MB/s", "left"))
