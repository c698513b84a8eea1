"""Run an entry's PARI and Python programs. This executes the file's code, so it is only done on request."""

import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from tempfile import TemporaryDirectory
from typing import NamedTuple

from ..formats.internal import Entry
from .findings import Level, Note, level_of_slip, short

TIMEOUT_SECONDS = 60  # a program that takes longer is not checked, which is no error
_MARK = "TERMS:"
_EXHAUSTED = re.compile("MemoryError|the PARI stack overflows|not enough memory")
_PRINTS = re.compile(r"(?m)^print\(|^my\(.*\bVec\(")
# For each language, the command that reads a script, and the line that prints the terms.
_INTERPRETERS = {
    "PARI": (
        ["gp", "-q", "-f", "-s", "64M", "-D", "parisizemax=1G"],
        'print("{mark}", [{a}(n) | n<-[{first}..{last}]])',
    ),
    "Python": ([sys.executable, "-I", "-"], 'print("{mark}", [*map(str, map({a}, range({first}, {last} + 1)))])'),
}


class Program(NamedTuple):
    language: str
    line: int
    code: list[str]


def programs_in(entry: Entry) -> list[Program]:
    found = [
        Program(language, lines[0].number, [line.text for line in lines])
        for language, tag in (("Maple", "p"), ("Mathematica", "t"))
        if (lines := entry.tagged(tag))
    ]
    for line in entry.tagged("o"):
        if opening := re.match(r"\(([A-Z][\w/+# -]{0,20})\)\s?(.*)", line.text):
            found.append(Program(opening[1], line.number, [opening[2]]))
        elif found:
            found[-1].code.append(line.text)
    return found


def check_programs(entry: Entry, run: bool) -> Iterator[Note]:
    for program in programs_in(entry):
        if program.language not in _INTERPRETERS:
            level, message = Level.NOT_CHECKED, "was not run: seqgrid runs only PARI and Python"
        elif not run:
            level, message = Level.NOT_CHECKED, "was not run: that takes --run-programs"
        elif program.language == "PARI" and not shutil.which("gp"):
            level, message = Level.NOT_CHECKED, "was not run: gp is not installed"
        else:
            level, message = _outcome(program, entry)
        yield program.line, level, f"the {program.language} program {message}"


def _outcome(program: Program, entry: Entry) -> tuple[Level, str]:
    code = "\n".join(program.code)
    function = re.search(rf"(?m)^(?:def |\{{)?(a|{entry.anumber})\(\w+\)\s*[:=]", code)
    if not function and {"tabl", "tabf"}.isdisjoint(entry.keywords) and not _PRINTS.search(code):
        return Level.NOT_CHECKED, "was not run: it defines no function a(n), and prints no list"
    command, call = _INTERPRETERS[program.language]
    first = entry.offset or 0
    if function:
        code += "\n" + call.format(mark=_MARK, a=function[1], first=first, last=first + len(entry.terms) - 1)
    try:
        with TemporaryDirectory() as folder:
            script = f"{code}\n".encode()
            done = subprocess.run(command, input=script, capture_output=True, timeout=TIMEOUT_SECONDS, cwd=folder)
    except subprocess.TimeoutExpired:
        return Level.NOT_CHECKED, f"did not end within {TIMEOUT_SECONDS} seconds"
    output, errors = done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace").strip()
    return _judge_output(entry, output, errors, was_called=bool(function))


def _judge_output(entry: Entry, output: str, errors: str, was_called: bool) -> tuple[Level, str]:
    """`was_called` says whether we called the program's function, or it printed a list of its own."""
    if "ModuleNotFoundError" in errors:
        module = errors.rpartition("No module named ")[2].strip("'").partition(".")[0]
        return Level.NOT_CHECKED, f"was not run: it needs {short(module)}, which is not installed"
    if _EXHAUSTED.search(errors):
        return Level.NOT_CHECKED, "ran out of memory"
    has_result = _MARK in output if was_called else bool(output)
    if errors and not has_result:
        return Level.ERROR, f"fails: {short(errors.splitlines()[-1].strip(' *'))}"
    printed = re.findall(r"[^\s,'\[\]]+", output.rpartition(_MARK)[2])
    if not was_called and not (printed and all(re.fullmatch("-?[0-9]+", term) for term in printed)):
        return Level.NOT_CHECKED, "prints no list of terms"
    for n, (got, wanted) in enumerate(zip(printed, entry.terms), entry.offset or 0):
        if got != wanted:
            level = Level.ERROR if was_called else level_of_slip(entry)  # a list may begin at another index
            return level, f"gives {short(got)} at n = {n}, and not {short(wanted)}"
    if not printed:
        return Level.ERROR, "gives no terms"
    return Level.PASSED, f"was run and gives the first {min(len(printed), len(entry.terms))} terms"
