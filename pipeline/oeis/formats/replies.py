"""The JSON replies of the OEIS in all three shapes, and the fields of its submission form."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any, cast

from ...errors import FormatError, excerpt
from .internal import Entry, Line
from .text import NotOeisData, NumberedLine

# Each tag of the internal format has a key in JSON, and a title if the form has a field for it.
_FIELDS = {
    "I": ("id", None),
    "S": ("data", "Data"),
    "N": ("name", "Name"),
    "C": ("comment", "Comments"),
    "D": ("reference", "References"),
    "H": ("link", "Links"),
    "F": ("formula", "Formula"),
    "e": ("example", "Example"),
    "p": ("maple", "Maple"),
    "t": ("mathematica", "Mathematica"),
    "o": ("program", "Programs"),
    "Y": ("xref", "Cross-references"),
    "K": ("keyword", "Keywords"),
    "O": ("offset", "Offset"),
    "A": ("author", None),
    "E": ("ext", None),
}
_SINGLE = "ISNKOA"  # in JSON these are strings, and the others lists
_FORM_ORDER = "NSOCDHFeptoYK"


def read_json(source: str, lines: Iterable[NumberedLine]) -> Iterator[Entry]:
    """Yield the entries of a reply: an object with `results`, a bare list, or one bare entry."""
    numbered = list(lines)
    skipped = "\n" * (numbered[0][0] - 1)  # so that the parser's errors have the file's line numbers
    try:
        reply: Any = json.loads(skipped + "\n".join(text for _, text in numbered))
    except json.JSONDecodeError as error:
        raise FormatError(source, error.lineno, f"the JSON is cut short or damaged ({error.msg}).") from None
    except (RecursionError, ValueError):
        raise NotOeisData(source, 1, "this JSON is not a reply of the OEIS.") from None
    if isinstance(reply, dict):
        reply = cast(dict[str, Any], reply).get("results", [reply])
    if not reply or not isinstance(reply, list):
        raise NotOeisData(source, 1, "the reply holds no entry: the search had no result, or too many.")
    places = _lines_of_strings(numbered)
    for record in cast(list[Any], reply):
        yield _entry(source, cast(dict[str, Any], record) if isinstance(record, dict) else {}, places)


def _lines_of_strings(numbered: list[NumberedLine]) -> dict[str, int]:
    """Find the first line on which each string stands, since the JSON parser does not tell."""
    places: dict[str, int] = {}
    for number, text in numbered:
        for literal in re.findall(r'"(?:[^"\\]|\\.)*+"', text):
            places.setdefault(json.loads(literal), number)
    return places


def _entry(source: str, record: dict[str, Any], places: dict[str, int]) -> Entry:
    """Turn one record into the lines of the internal format."""
    anumber = _anumber(source, record.get("number"), places.get("number", 1))
    if record.get("revision") is not None:  # the internal format has this stamp in %I
        record = {**record, "id": f"{record.get('id') or ''} #{record['revision']}".strip()}
    lines: list[Line] = []
    for tag, (key, _) in _FIELDS.items():
        texts = _as_texts(record.get(key))
        if tag == "I" and not texts:  # every entry begins with %I
            texts = [""]
        for text in texts:
            # A line break inside a field must not start a line of its own.
            one_line = re.sub(r"[\r\n]+", " ", text).encode(errors="replace").decode()
            lines.append(Line(tag, one_line, places.get(text, 1)))
    return Entry(anumber, lines, source)


def _as_texts(value: object) -> list[str]:
    """A field may be absent, one value or a list of values."""
    if not value:
        return []
    if isinstance(value, list):
        return [str(item) for item in cast(list[object], value)]
    return [str(value)]


def _anumber(source: str, number: object, line: int) -> str:
    """Give the A-number for the `number` of a record, or say what is wrong with it."""
    if number is None:
        raise NotOeisData(source, 1, "this JSON is not a reply of the OEIS: an entry has no 'number'.")
    if type(number) is int and 0 <= number < 10**6:
        return f"A{number:06}"
    found = f"the string {excerpt(number)}" if isinstance(number, str) else excerpt(json.dumps(number))
    raise NotOeisData(source, line, f"'number' is {found}, and not an integer such as 45 for A000045.")


def to_json(entry: Entry) -> dict[str, Any]:
    """Give the record that the OEIS would send for this entry. Empty fields are left out."""
    record: dict[str, Any] = {"number": int(entry.anumber[1:])}
    for tag, (key, _) in _FIELDS.items():
        texts = [",".join(entry.terms)] if tag == "S" else entry.texts(tag)
        if any(texts):
            record[key] = texts[0] if tag in _SINGLE else texts
    return record


def to_form(entry: Entry) -> str:
    """Write the fields to paste, in the order of the form."""
    sections: list[str] = []
    for tag in _FORM_ORDER:
        _, title = _FIELDS[tag]
        texts = [", ".join(entry.terms)] if tag == "S" else entry.texts(tag)
        sections.append("".join(f"{text}\n" for text in [f"== {title} ==", *texts]))
    return "\n".join(sections)
