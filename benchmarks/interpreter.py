"""Runs programs under SageMath or Mathics3. programs.py starts it with the Python of that system's own environment.

It reads a JSON list of programs, and prints one line for each: its output, or why it has none. Each program gets a
copy of the freshly loaded system, since loading takes seconds and no program may rely on another.
"""

import json
import os
import resource
import sys
from collections.abc import Callable
from importlib import import_module

CPU_SECONDS = 10
# Mathics3 10.0 gives floats for n!!, and takes Product[j-3, {j, 0, i-1}] as a quotient of infinite values of Gamma.
# It also leaves the coefficient of a constant unevaluated.
MENDS = """Unprotect[Factorial2, Product, SeriesCoefficient];
SeriesCoefficient[constant_Integer, power_Integer] := If[power == 0, constant, 0];
Factorial2[m_Integer] := Times @@ Range[m, 1, -2];
Product[factor_, {index_, low_, high_}] := Times @@ Table[factor, {index, low, high}];"""


def sage() -> Callable[[str], None]:
    names = vars(import_module("passagemath_symbolics"))
    preparse = import_module("sage.repl.preparse").preparse_file
    return lambda code: exec(preparse(code), names)


def mathics() -> Callable[[str], None]:
    import_module("mathics.core.load_builtin").import_and_load_builtins()
    session = import_module("mathics.session").MathicsSession(character_encoding="ASCII")
    session.evaluate(f"({MENDS})")
    return lambda code: print(session.evaluate(f"ToString[({code}), InputForm]").value)


def main() -> None:
    run = {"SageMath": sage, "Mathematica": mathics}[sys.argv[1]]()
    for code in json.load(sys.stdin):
        child = os.fork()
        if child == 0:
            resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
            try:
                run(code)
            except Exception as error:
                print(repr(error).replace("\n", " "))
            sys.stdout.flush()
            os._exit(0)
        if os.waitpid(child, 0)[1]:
            print("out of time", flush=True)


if __name__ == "__main__":
    main()
