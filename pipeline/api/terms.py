"""One term, however far: whole, mod M, in another base, or its leading digits."""

from __future__ import annotations

import re
from math import log10
from typing import TYPE_CHECKING

from flint import fmpq, fmpz

from .. import limits
from ..errors import InputError, excerpt
from ..families.known import BUILT_IN
from ..families.labels import parse_label
from ..maths.far import digits
from ..oeis.subject import Subject

if TYPE_CHECKING:
    from .access import PathLike

_INTEGER = re.compile(r"(-?[0-9]+)(?:(\^|\*\*|e)([0-9]{1,9}))?([-+][0-9]+)?")


def parse_integer(text: str, name: str) -> int:
    """An integer as it is typed: digits, a power or 2e3, and then perhaps a number to add.

    >>> parse_integer("10^9+7", "M"), parse_integer("2e3", "N")
    (1000000007, 2000)
    """
    match = _INTEGER.fullmatch(re.sub(r"[\s_]", "", text.lower()))
    if not match:
        raise InputError(f"{name} must be an integer like 142857, 10^100 or 10^9+7, not {excerpt(text)}.")
    head, operation, exponent, addend = fmpz(match[1]), match[2], int(match[3] or 1), match[4] or "0"
    if operation == "e":
        factor, base = head, fmpz(10)
    else:  # -2^2 is -4
        factor, base = fmpz(-1 if head < 0 else 1), abs(head)
    size = len(text)
    if base > 1:
        size = max(size, int(log10(int(base)) * exponent) + 1)
    limits.require(f"The number of digits of {name}", size, limits.NUMBER_DIGITS)
    return int(factor * base**exponent + fmpz(addend.removeprefix("+")))


def subject_named(text: str, db: PathLike | None, offset: int | None = None) -> Subject:
    """A built-in cell needs no database, which takes longer to open than a term takes to compute."""
    if text.partition(":")[0] in BUILT_IN:
        return Subject(parse_label(text, offset=offset))
    from .access import reading

    with reading(db) as registry:
        return registry.subject(text, offset)


def term_text(subject: Subject, n: int, modulus: int | None, base: int, leading: int | None) -> str:
    """The digits of term n, or of its residue."""
    limits.require("The base", base, 36, least=2)
    if leading is not None:
        limits.require("--leading", leading, limits.TERM_DIGITS, least=1)
    value = subject.term(n) if modulus is None else fmpq(residue_of(subject, n, modulus))
    return digits(value, base, leading)


def residue_of(subject: Subject, n: int, modulus: int) -> int:
    """Term n modulo any positive number."""
    if modulus < 1:
        raise InputError("The modulus must be at least 1.")
    if max(n, modulus) >= 10**limits.NUMBER_DIGITS:
        raise InputError(
            f"The index or the modulus is past the limit of {limits.NUMBER_DIGITS:,} digits. Ask for less."
        )
    return subject.residue(n, modulus)
