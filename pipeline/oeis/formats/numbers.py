"""Lists of integers as OEIS files have them. They stay text, since a term may have any number of digits."""

import re

from ...errors import FormatError, excerpt

_CLEAN = re.compile(r"(?:(?:-?[1-9][0-9]*+|0),)*+")
_INTEGER = re.compile(r"([-+\u2212]?)0*([1-9][0-9]*+|0)")


def as_integer(text: str) -> str | None:
    """Give the integer as we would write it, or None if the text is no integer.

    >>> as_integer("+007"), as_integer("-0"), as_integer("1.5")
    ('7', '0', None)
    """
    match = _INTEGER.fullmatch(text)
    if not match:
        return None
    sign, digits = match.groups()
    if sign in ("", "+") or digits == "0":
        return digits
    return f"-{digits}"


def integer_list(text: str, source: str, line: int | None) -> list[str]:
    """Read terms between commas, with or without a comma at either end."""
    text = text.strip().removeprefix(",").removesuffix(",")
    if not text:
        return []
    if _CLEAN.fullmatch(f"{text},"):  # as nearly every line of a dump is
        return text.split(",")
    terms: list[str] = []
    for typed in text.split(","):
        term = as_integer(typed.strip())
        if term is None:
            raise FormatError(source, line, f"the term {excerpt(typed.strip())} is not an integer.")
        terms.append(term)
    return terms
