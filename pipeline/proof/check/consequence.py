"""From a proved recurrence to another one: the smallest, or someone's conjecture.

Let P*a = 0 be proved, and let u = L*a be the left side of the recurrence that is wanted. If Q*L = U*P as operators,
then Q*u = U*P*a = 0. Past the integer roots of its leading coefficient, Q determines each u(n) from those just before
it. So u is 0 for good once it is 0 at that many indices in a row.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from flint import fmpq

from ...maths.operators import Operator, apply, compose, past_roots
from ..results import Evidence, NotProved
from .derivation import Derivation, indices_text
from .evidence import read_operator
from .lines import Lines, applied, at_n, equation


def carried_over(known: Derivation, wanted: Operator, left: Operator, right: Operator) -> Derivation:
    """What `known`, about a, says about u = wanted*a, given that left*wanted = right*known."""
    if compose(left, wanted) != compose(right, known.operator):
        raise NotProved("The two recurrences do not have the common multiple that the evidence states.")
    return Derivation(left, known.start + len(right) - 1, [])


def deciding_indices(known: Derivation) -> range:
    """Indices such that a sequence with this recurrence, if it is 0 at all of them, is 0 from then on."""
    determined = past_roots([known.operator[0]], known.start)
    return range(determined - len(known.operator) + 1, determined)


def deciding_lines(about_u: Derivation, source: str) -> list[str]:
    indices = deciding_indices(about_u)
    lines = [
        f"Then {equation(applied(about_u.operator, 'u'))} for n >= {about_u.start}, by combining shifts of {source}."
    ]
    if indices:
        lines.append(
            f"Its leading coefficient has no integer root from {indices.stop} on, and u(n) = 0 at"
            f" {indices_text(indices[0], indices[-1])}. So u(n) = 0 for n >= {indices.start}."
        )
    return lines


def check_consequence(known: Derivation, term: Callable[[int], fmpq], evidence: Evidence) -> Derivation:
    """`known` holds for the sequence `term`, and needs none of its terms before the first."""
    wanted, left, right = (read_operator(evidence.get(name)) for name in ("recurrence", "left", "right"))
    about_u = carried_over(known, wanted, left, right)
    indices = deciding_indices(about_u)
    for n in indices:
        if apply(wanted, term, n):
            raise NotProved(f"The recurrence fails at n = {n}.")

    def lines() -> Iterator[str]:
        yield from known.lines
        yield f"Let {equation(at_n('u'), applied(wanted))}."
        yield f"Let {equation(at_n('v'), applied(known.operator))}."
        common = equation(applied(left, "u"), applied(right, "v"))
        yield f"Written out in terms of a, {common} for n >= {about_u.start}."
        yield from deciding_lines(about_u, "v(n) = 0")

    return Derivation(wanted, indices.start, Lines(lines))
