"""Run generated programs in PARI and Python, and compare what they print with the terms."""

import json
import re
import subprocess
import sys
from functools import partial
from itertools import islice

from flint import fmpq

from seqgrid.pipeline.formula.budget import Budget
from seqgrid.pipeline.formula.printing.programs import program
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.terms import terms
from support import gp

ANUMBER = "A999001"
RUN = ("PARI", "Python")
_PYTHON_RUNNER = """
import json, sys
for code in json.load(sys.stdin):
    try:
        exec(code, {})
    except Exception as error:
        print(repr(error))
"""


def outputs(language, programs):
    """The one line that each program prints. They share a process, and in Python no names."""
    codes = ["\n".join(lines) for lines in programs]
    if language == "PARI":
        return gp("\n".join(codes)).split("\n")
    command = [sys.executable, "-I", "-c", _PYTHON_RUNNER]
    return subprocess.run(command, input=json.dumps(codes), capture_output=True, text=True).stdout.splitlines()


def printing(lines, language, first, last):
    if lines[-1].startswith(("print(", "my(")):
        return lines
    if language == "PARI":
        return [*lines, f"print([a(n) | n<-[{first}..{last}]])"]
    return [*lines, f"print([{ANUMBER}(n) for n in range({first}, {last + 1})])"]


def first_terms(definition, part, least, count):
    """PARI prints all the terms of a series that it knows, which may be more than were asked for."""
    values = islice(terms(definition), max(least, count))
    return [str({"": value, "numerator": value.p, "denominator": value.q}[part]) for value in values]


def check(language, cases):
    """Run each definition's program, and those for the halves of its fractions. Give how many definitions had one."""
    programs, wanted, said = [], [], 0
    for definition, values in cases:
        first, last = definition.offset, definition.offset + len(values) - 1
        whole = all(value.q == 1 for value in values)
        for part in [""] if whole else ["", "numerator", "denominator"]:
            lines = program(definition, language, ANUMBER, last, part, whole)
            if lines is not None:
                programs.append(printing(lines, language, first, last))
                wanted.append(partial(first_terms, definition, part, len(values)))
                said += not part
    for lines, output, expected in zip(programs, outputs(language, programs), wanted, strict=True):
        printed = re.sub(r"Fraction\((-?\d+), (\d+)\)", lambda m: str(fmpq(int(m[1]), int(m[2]))), output)
        listed = printed.strip("[]").split(", ")
        assert listed == expected(len(listed)), lines
    return said


def with_terms(text, offset, count):
    definition = read_definition(text, offset)
    return definition, list(islice(terms(definition, budget=Budget(200_000)), count))
