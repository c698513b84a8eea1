"""Prints, as JSON, all that a program can rely on in the installed seqgrid.

The files in this folder that are named after a version were made by running it with that release:

    python surface.py save 0.2.0.db
    python surface.py show 0.2.0.db > 0.2.0.json

Each database has a catalogue, assignments and rational cells. From 0.2.0 on, it also has users' families and proofs.
"""

import contextlib
import hashlib
import inspect
import io
import json
import shlex
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import urllib.request
from math import comb
from pathlib import Path

from typer.main import get_command

import seqgrid.pipeline as seqgrid
from seqgrid.pipeline.cli import run
from seqgrid.pipeline.cli.app import app

JSON_COMMANDS = [
    "show a:2,3 --json",
    "show b:1,1/2 --json",
    "show b:1,1/2:den --json",
    "show A027471 --terms 9 --json",
    "show A400007 --terms 9 --json",
    "list --k 2 --json",
    "search 20,180,1264 --json",
    "search 3,60,540,3792 --json",
    "oeis matches --k 1..2 --json",
]
TEXT_COMMANDS = [
    "term a:5,6 142857 --base 7 --leading 10",
    "term A400001 10^30 --mod 1000",
    *(f"export bfile {label}" for label in ("A361608", "A400007", "b:3,2", "b:1,1/2:num", "c:2,7", "c:k,2:gf --to 99")),
    "table --k 0..3 --q 0..3,1/2 --csv",
    "list --csv",
]
JSON_ROUTES = ["/json/a:2,3", "/A361609?fmt=json", "/search?q=20,180,1264&fmt=json"]
OTHER_ROUTES = [
    *("/", "/A361608", "/a361608/", "/seq/b:1,1/2", "/search?q=1,20", "/search?q=id:A361609&fmt=text"),
    *("/bfile/a:2,3", "/A361609/b361609.txt", "/entry/a:k,2", "/plot/pin/a:2,3", "/plot/log/a:2,3"),
]
VIEWS = {"sequence_view": "label", "term_view": "label, n"}

# One for each method of proof, one with a guess at most, and one with fractions and a cell that has no value.
FAMILIES = {
    "apery": "'a(n) = Sum_{i=0..n} binomial(n,i)^k*binomial(n+i,i)^q' --citation 'R. Apery' --comment 'A comment.'",
    "halves": "'a(n) = Sum_{i=0..n} binomial(n,i)*(k + (-1)^i)'",
    "lucas": "'a(n) = k*a(n-1) + q*a(n-2), a(1) = 1, a(2) = 3'",
    "trees": "'G.f. A(x) satisfies A(x) = 1 + q*x*A(x)^(k+1)'",
    "sets": "'E.g.f.: exp(x/(1 - x)^k)'",
    "powers": "'a(n) = (n + k)^n'",
    "harmonic": "'Sum_{i=1..n} 1/(i + k - 2)' --offset 1",
}
FAMILY_LABELS = ["apery:2,2", "halves:1", "lucas:2,1", "trees:2,1", "sets:2", "powers:1", "A400010", "A400011"]
FAMILY_FACTS = ["label", "stored", "terms", "offset", "anumber", "numerator", "denominator", "signature", "recurrence"]
FAMILY_JSON_COMMANDS = [
    "family list --json",
    "family show apery --json",
    "show apery:k,1 --json",
    "show harmonic:2:num --json",
    "list --family apery --json",
    "search 5,73,1445 --json",
    "oeis matches --family lucas --json",
    "guess 1,1,2,5,14,42,132,429,1430,4862 --json",
    "prove --family apery,halves,lucas,trees,sets --json",
]
FAMILY_TEXT_COMMANDS = [
    "term apery:2,2 1000",
    "term lucas:2,1 10^20 --mod 1000",
    "term 'a(n) = Sum_{k=0..n} C(n,k)^3' 40",
    *(f"export bfile {label} --to 54" for label in [*FAMILY_LABELS, "apery:k,1", "A400012", "A400013"]),
    "export bfile trees:2,1",
    "list --family apery,sets,harmonic --csv",
]
FAMILY_JSON_ROUTES = ["/json/apery:2,2", "/A400010?fmt=json"]
FAMILY_ROUTES = ["/?family=apery", "/help", "/seq/sets:2", "/seq/apery:k,1", "/proof/apery:2,2", "/bfile/lucas:2,1"]


def save(database):
    doubled = ",".join(str(2 * comb(2 * n + 2, 2)) for n in range(40))
    shifted = ",".join(str(comb(3 * n + 2, 2)) for n in range(1, 40))
    files = {
        "stripped": f"# Last Modified: August 8 05:50 UTC 2026\nA400002 ,{doubled},\nA400003 ,{shifted},\n",
        "names": "A400002 A test entry.\nA400003 Another.\n",
        "entry": f"%I A400002\n%S A400002 {doubled}\n%N A400002 A test entry.\n%K A400002 nonn\n%O A400002 1,1\n",
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text)
        output("build --k 0..2 --q 0..3,1/2 --terms 12", database)
        output(f"oeis import {folder}", database)
    for assignment in ("a:2,2 A400001", "b:1,1/2:num A400004", "a:k,3 A400005", "c:2,1/2:den A400006"):
        output(f"oeis assign {assignment}", database)
    tripled = ",".join(str(3 * comb(5 * n + 3, 3)) for n in range(30))
    with tempfile.TemporaryDirectory() as folder:
        entry = f"%I A400007\n%S A400007 0,{tripled}\n%N A400007 A variant.\n%K A400007 nonn\n%O A400007 2,2\n"
        Path(folder, "entry").write_text(entry)
        output(f"oeis import {folder}", database)
    output("oeis assign c:3,5 A400007", database)
    save_families(database)


def save_families(database):
    for name, definition in FAMILIES.items():
        output(f"family add {name} {definition}", database)
    output(f"build --family {','.join(FAMILIES)} --k 1..2 --q 1..2 --terms 20", database, expected_code=1)
    output(f"prove --family {','.join(FAMILIES)}", database)
    for assignment in ("apery:2,2 A400010", "lucas:1,1 A400011", "trees:k,1 A400012", "harmonic:2:num A400013"):
        output(f"oeis assign {assignment}", database)


def output(line, database, expected_code=0):
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.redirect_stderr(io.StringIO()) as said:
        code = run([*shlex.split(line), "--db", str(database)])
    assert code == expected_code, (line, said.getvalue())
    return printed.getvalue()


def digest(text):
    return hashlib.sha256(text.encode()).hexdigest()


def signature(function):
    """Each parameter, with its position if it may be given by position, and its default if it has one."""
    described = {}
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        described[parameter.name] = {}
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            described[parameter.name]["position"] = position
        if parameter.default is not parameter.empty:
            described[parameter.name]["default"] = repr(parameter.default)
    return described


def python_names():
    names = {}
    for name in seqgrid.__all__:
        value = getattr(seqgrid, name)
        if inspect.isfunction(value):
            names[name] = signature(value)
        elif inspect.isclass(value):
            members = {member: getattr(value, member) for member in dir(value) if not member.startswith("_")}
            names[name] = {key: signature(x) if inspect.isfunction(x) else {} for key, x in members.items()}
    return names


def python_results(database):
    rational = seqgrid.sequence(family="b", k=1, q="1/2")
    added, extended, unchanged, _ = seqgrid.build_grid(database, k=2, q=3, terms=12)
    with seqgrid.open_database(database) as opened:
        entry = opened.sequence("A400007")
        results = {
            "sequence": [rational.label, rational.family, rational.k, rational.q, rational[:4], rational.signature],
            "entry": [entry.label, entry.anumber, entry.offset, entry[2:6], entry.numerator, entry.denominator],
            "stored": opened.sequence("a:2,2").stored_terms,
            "selection": [each.label for each in opened.sequences(family="c", k=2)],
            "search": opened.search([20, 180, 1264]),
            "bfile": opened.bfile("A400004", to=5),
            "build": [added, extended, unchanged],
        }
    return {name: repr(value) for name, value in results.items()}


def flags(command):
    described = {option: {} for parameter in command.params for option in parameter.opts + parameter.secondary_opts}
    options = {name: value for name, value in described.items() if name.startswith("-")}
    return options | {name: flags(child) for name, child in getattr(command, "commands", {}).items()}


def routes(database, json_routes, other_routes):
    command = [sys.executable, "-m", "seqgrid.pipeline", "serve", "--port", "0", "--db", str(database)]
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    answers = {}
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = server.stderr.readline().split()[2].rstrip("/")
            for path in json_routes + other_routes:
                with opener.open(address + path) as reply:
                    answers[path] = {"type": reply.headers.get_content_type()}
                    if path in json_routes:
                        answers[path]["keys"] = keys(json.load(reply))
        finally:
            server.terminate()
    return answers


def keys(value):
    """The keys of a JSON value and the types under them. A list is described by its first item."""
    if isinstance(value, dict):
        return {key: keys(item) for key, item in value.items()}
    if isinstance(value, list):
        return [keys(item) for item in value[:1]]
    return type(value).__name__


def views(database, orders):
    described = {}
    with contextlib.closing(sqlite3.connect(database)) as connection:
        for view, order in orders.items():
            rows = connection.execute(f"SELECT * FROM {view} ORDER BY {order}")
            names = [column[0] for column in rows.description]
            columns = zip(*rows.fetchall())
            described[view] = {name: [i, digest(repr(column))] for i, (name, column) in enumerate(zip(names, columns))}
    return described


def without_prose(value):
    if isinstance(value, dict):
        return {key: "text" if key == "verdict_text" else without_prose(item) for key, item in value.items()}
    return [without_prose(item) for item in value] if isinstance(value, list) else value


def python_results_of_families(database):
    cell = seqgrid.sequence("apery", 2, 2, db=database)
    guessed = seqgrid.guess([1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862])
    results = {
        "cell": [cell.label, cell.anumber, cell.k, cell.q, cell[:4], cell.residue(50, 1000), bool(cell.proof)],
        "recurrence": [cell.recurrence.coefficients, cell.recurrence.start, cell.recurrence.status],
        "guess": [guessed.coefficients, guessed.start, guessed.status, guessed.spare_terms],
        "add": seqgrid.add_family("cubes", "(n+k)^3", offset=1, db=database),
        "build": seqgrid.build_grid(database, family="cubes", k="0..1", terms=5)[:3],
        "prove": seqgrid.prove_grid(database, family="cubes"),
    }
    return {name: repr(value) for name, value in results.items()}


def surface_of_families(database):
    cards = {label: json.loads(output(f"show {label} --json", database)) for label in FAMILY_LABELS}
    output("verify", database)  # which checks the stored proofs again
    return {
        "views": views(database, {"recurrence_view": "label"}),
        "cards": {label: {key: card[key] for key in FAMILY_FACTS} for label, card in cards.items()},
        "card keys": keys(cards["apery:2,2"]),
        "json keys": {line: keys(json.loads(output(line, database))) for line in FAMILY_JSON_COMMANDS},
        "text": {line: digest(output(line, database)) for line in FAMILY_TEXT_COMMANDS},
        "routes": routes(database, FAMILY_JSON_ROUTES, FAMILY_ROUTES),
        "python": python_results_of_families(database),
    }


def surface(saved):
    with tempfile.TemporaryDirectory() as folder:
        database = shutil.copy(saved, folder)
        found = {
            "status": keys(json.loads(output("status --json", database))),
            "json": {line: without_prose(json.loads(output(line, database))) for line in JSON_COMMANDS},
            "text": {line: digest(output(line, database)) for line in TEXT_COMMANDS},
            "flags": flags(get_command(app)),
            "names": python_names(),
            "python": python_results(database),
            "routes": routes(database, JSON_ROUTES, OTHER_ROUTES),
            "views": views(database, VIEWS),
        }
        if Path(saved).stem != "0.1.0":
            found["families"] = surface_of_families(database)
        return found


if __name__ == "__main__":
    if sys.argv[1] == "save":
        save(sys.argv[2])
    else:
        print(json.dumps(surface(sys.argv[2]), indent=1))
