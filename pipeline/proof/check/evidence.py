"""Polynomials to and from evidence. It may have been stored and changed, so reading it takes nothing on trust."""

from __future__ import annotations

import re
from typing import Any, cast

from flint import fmpq, fmpq_mpoly, fmpq_poly

from ...maths.exact import polynomial
from ...maths.operators import Operator, trimmed
from ...maths.quotient import RING, K, Quotient, by_powers_of_k, in_n
from ..results import Evidence, NotProved

_NUMBER = re.compile(r"-?[0-9]+(/[1-9][0-9]*)?")


def malformed(what: str) -> NotProved:
    return NotProved(f"The evidence is malformed: {what}.")


def write_polynomials(polynomials: list[fmpq_poly]) -> list[list[str]]:
    """Each polynomial is written as the list of its coefficients, ascending."""
    return [[str(c) for c in each.coeffs()] for each in polynomials]


def write_quotient(quotient: Quotient) -> Evidence:
    """The top and the bottom, each as its coefficients of k^0, k^1, ..., which are polynomials in n."""
    top, bottom = by_powers_of_k(quotient.top), by_powers_of_k(quotient.bottom)
    return {"top": write_polynomials(top), "bottom": write_polynomials(bottom)}


def read_record(value: object) -> Evidence:
    if not isinstance(value, dict):
        raise malformed("a record is missing")
    return cast(Evidence, value)


def read_list(value: object) -> list[Any]:
    if not isinstance(value, list):
        raise malformed("a list is missing")
    return cast(list[Any], value)


def read_number(value: object) -> fmpq:
    if not isinstance(value, str) or not _NUMBER.fullmatch(value):
        raise malformed("a coefficient is not a rational number in quotes")
    return fmpq(value)


def read_polynomials(value: object) -> list[fmpq_poly]:
    return [polynomial(map(read_number, read_list(each))) for each in read_list(value)]


def read_operator(value: object) -> Operator:
    """An operator whose first coefficient is not 0."""
    operator = trimmed(read_polynomials(value))
    if not operator or not operator[0]:
        raise malformed("the leading coefficient of a recurrence is 0")
    return operator


def read_quotient(value: object) -> Quotient:
    record = read_record(value)
    top, bottom = _read_in_two_variables(record.get("top")), _read_in_two_variables(record.get("bottom"))
    if bottom.is_zero():
        raise malformed("a denominator is 0")
    return Quotient.of(top, bottom)


def _read_in_two_variables(value: object) -> fmpq_mpoly:
    return sum((in_n(c) * K**power for power, c in enumerate(read_polynomials(value))), RING.constant(0))
