"""Generating functions and recurrences in the forms in which the database and JSON keep them."""

import json

from flint import fmpq

from ...db.records import StoredGF, StoredRecurrence
from .. import proof
from ..maths import gmp
from ..maths.cfinite import CFinite
from ..maths.exact import decimal
from ..maths.recurrence import LinearRecurrence
from ..proof import Result


def stored_gf(gf: CFinite) -> StoredGF:
    return StoredGF.of(gf.numerator, gf.base, gf.power)


def from_stored_gf(gf: StoredGF) -> CFinite:
    numerator, base = (tuple(map(fmpq, text.split(","))) for text in (gf.numerator, gf.denominator_base))
    return CFinite(numerator, base, gf.denominator_power)


def gf_json(gf: CFinite | None) -> dict[str, list[str] | None]:
    if gf is None:
        return dict.fromkeys(("numerator", "denominator", "signature"))
    parts = {"numerator": gf.numerator or [0], "denominator": gf.denominator, "signature": gf.signature}
    return {name: [str(c) for c in coefficients] for name, coefficients in parts.items()}


def to_stored(result: Result, seconds: float) -> StoredRecurrence:
    """`seconds` is how long the search was allowed."""
    recurrence = result.recurrence
    return StoredRecurrence(
        result.status,
        recurrence and json.dumps([list(map(decimal, c)) for c in recurrence.coefficients]),
        recurrence and recurrence.start,
        result.spare_terms,
        result.reason,
        None if result.evidence is None else json.dumps(result.evidence),
        seconds if result.timed_out else None,
    )


def from_stored(stored: StoredRecurrence) -> Result:
    """The result as it is stored. Nothing here checks that it is true."""
    try:
        recurrence = None
        if stored.coefficients is not None and stored.start is not None:
            coefficients = tuple(tuple(int(gmp.mpz(c)) for c in row) for row in json.loads(stored.coefficients))
            recurrence = LinearRecurrence(coefficients, stored.start)
        evidence = json.loads(stored.evidence) if stored.evidence else None
    except (ValueError, TypeError) as error:
        raise proof.NotProved("Its row is damaged.") from error
    timed_out = stored.timed_out_after is not None
    return Result(recurrence, stored.status, stored.spare_terms, stored.reason, evidence, timed_out)
