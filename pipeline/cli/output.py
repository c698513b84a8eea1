"""Results go to standard output, and everything else to standard error."""

import csv
import json
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path
from typing import Any

from ..errors import InputError, SeqgridError
from .notices import start_afresh

_LEGEND = "~ a variant of the entry; ? agrees on the listed terms, but not confirmed"
_MEASURED_ROWS = 500
_MOST_FAILURES = 20
_MARKED_ANUMBER = re.compile(r"~A\d+\??|A\d+\?")
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: object) -> str:
    """Imported text must not be able to drive the terminal."""
    return _CONTROL.sub("?", str(text))


def say(message: str, end: str = "\n") -> None:
    """Print a line on standard error."""
    with suppress(OSError):
        sys.stdout.flush()  # so that the two streams stay in order
    print(printable(message), end=end, file=sys.stderr, flush=True)


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        say(f"Warning: {message}")


def exit_on_failures(failures: Sequence[str], advice: str = "") -> None:
    """Say why cells were left out, after the rest of the work is done."""
    if not failures:
        return
    for failure in failures[:_MOST_FAILURES]:
        say(f"Error: {failure}")
    raise SeqgridError(f"{counted(len(failures), 'cell')} could not be computed. {advice}".rstrip())


def confirm(already: bool) -> None:
    """Go on only if the user says yes. No answer at all, as in a script, is a no."""
    if not already and ask("Go on? [y/N]") not in ("y", "yes"):
        raise SeqgridError("Nothing was removed. Answer y, or give --yes.")


def ask(question: str) -> str | None:
    """Return the answer in lower case, or None if the input has ended."""
    say(question, end=" ")
    answer = sys.stdin.readline() if sys.stdin else ""
    if not answer.endswith("\n") or not sys.stdin.isatty():
        say("")
    start_afresh()
    return answer.strip().lower() if answer else None


def counted(number: int, noun: str, plural: str = "") -> str:
    """Write a number with its noun.

    >>> counted(1, "cell"), counted(1200, "cell"), counted(2, "entry", "entries")
    ('1 cell', '1,200 cells', '2 entries')
    """
    if number != 1:
        noun = plural or f"{noun}s"
    return f"{number:,} {noun}"


def write(pieces: Iterable[str], output: str | None) -> None:
    """Write to the file that --output names, or else to standard output."""
    if output is None or output in ("-", "/dev/stdout"):
        sys.stdout.writelines(pieces)
    else:
        from ..api.exports import write_text

        write_text(Path(output), pieces)


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2))


def print_json_list(records: Iterable[Mapping[str, Any]]) -> None:
    """Print each record as it comes, on a line of its own."""
    opening = "["
    for record in records:
        sys.stdout.write(f"{opening}\n  {json.dumps(record)}")
        opening = ","
    print("[]" if opening == "[" else "\n]")


def print_records(records: Iterable[Mapping[str, Any]], as_json: bool, as_csv: bool, fields: Sequence[str]) -> None:
    """Print a JSON list, or CSV with those fields."""
    if as_json and as_csv:
        raise InputError("Choose one of --json and --csv.")
    if as_json:
        print_json_list(records)
    else:
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(fields)
        writer.writerows([_csv_value(record[field]) for field in fields] for record in records)


def _csv_value(value: Any) -> Any:
    return ", ".join(map(str, value)) if isinstance(value, list) else value  # pyright: ignore


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> bool:
    """Print rows as they come, which Rich's tables cannot, and crop none. Return whether there were any."""
    texts = ([printable(cell) for cell in row] for row in rows)
    first = list(islice(texts, _MEASURED_ROWS))
    if not first:
        return False
    widths = [max(map(len, column)) for column in zip(headings, *first)]
    marked = False
    for row in chain([headings], first, texts):
        print("  ".join(map(str.ljust, row, widths)).rstrip())
        marked = marked or any(map(_MARKED_ANUMBER.fullmatch, row))
    if marked:
        say(_LEGEND)
    return True
