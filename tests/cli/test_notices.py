"""The notice that a command is working. The scripts wait for what they expect, so no test depends on speed."""

import os
import subprocess
import sys
import time

import psutil
import pytest

from support import LUCAS, SEQGRID, eventually

# A call through PyDLL keeps the interpreter's lock, as FLINT and GMP do.
HOLDING_THE_LOCK = "import ctypes; ctypes.PyDLL(None).getchar()"


def started(command, **streams):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen(command, env={**os.environ, "SEQGRID_PATIENCE": "0.05"}, **pipes | streams)


def script(body, before="pass"):
    imports = [f"from seqgrid.pipeline.cli.{module} import *" for module in ("notices", "watcher")]
    lines = ["import os, sys, time", *imports, before, "watch_streams()", f"with watcher(str): {body}"]
    return [sys.executable, "-c", "\n".join(lines)]


@pytest.mark.parametrize(("before", "wait"), [("pass", HOLDING_THE_LOCK), ("del os.fork", "input()")])
def test_a_silent_command_says_that_it_works(before, wait):
    with started(script(f"{wait}; print(42)", before)) as process:
        assert process.stderr.readline().startswith(b"Working (")
        assert process.communicate(b"\n")[0] == b"42\n"


def test_writing_to_a_file_is_no_sign_of_life(tmp_path):
    with (
        (tmp_path / "out").open("w") as file,
        started(script("print(end='1,', flush=True); input()"), stdout=file) as process,
    ):
        assert process.stderr.readline().startswith(b"Working (")
        process.communicate(b"\n")
    assert (tmp_path / "out").read_text() == "1,"


@pytest.mark.parametrize("body", ["print(end='#', flush=True)", "end_notices(); print('#', flush=True)"])
def test_an_open_line_or_a_server_is_left_alone(body):
    with started(script(f"{body}; time.sleep(0.4)"), stderr=subprocess.STDOUT) as process:
        assert b"Working" not in process.communicate()[0].split(b"#")[1]


def test_a_prompt_is_left_alone_and_the_watcher_dies_with_the_command(cli):
    cli("family add lucas", LUCAS)
    with started([*SEQGRID, "family", "remove", "lucas"]) as process:
        said = b""
        while b"[y/N] " not in said:
            said += process.stderr.read1() or pytest.fail(said.decode())
        [watcher] = psutil.Process(process.pid).children()
        time.sleep(0.3)
        process.kill()
        assert (said + process.stderr.read()).endswith(b"Go on? [y/N] ")
    eventually(lambda: not watcher.is_running() or watcher.status() == psutil.STATUS_ZOMBIE)


def test_watched_output_is_the_same_bytes_and_a_closed_pipe_is_quiet(cli):
    line = "export bfile a:5,6"
    with started([*SEQGRID, *line.split()]) as process:
        assert process.communicate()[0].decode() == cli(line).out
    with started([*SEQGRID, *line.split()]) as process:
        process.stdout.close()
        said = process.stderr.read().decode().splitlines()
    assert process.returncode == 0
    assert all(each.startswith("Working (") for each in said)
