"""Quick commands stay quick by not importing what they do not use."""

import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("command", "unused"),
    [
        ("--help", ["flint", "gmpy2", "sqlite3", "pipeline.families"]),
        ("term a:5,6 1000", ["sqlite3", "formula.sentences", "formula.printing", "oeis.registry", "maths.asymptotics"]),
    ],
)
def test_a_quick_command_imports_little(command, unused):
    python = [sys.executable, "-X", "importtime", "-m", "seqgrid.pipeline"]
    imported = subprocess.run([*python, *command.split()], capture_output=True, text=True, check=True).stderr
    assert "pipeline.cli" in imported
    assert [name for name in unused if name in imported] == []
