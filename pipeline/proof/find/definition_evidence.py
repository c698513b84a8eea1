"""The evidence for a rational g.f., a formula for a(n) or a recurrence. Only those with sums take a search."""

from __future__ import annotations

from ...formula.definition import Definition
from ..check.formula_parts import closed_part_and_sums
from ..check.rational_functions import rational_gf
from ..check.recurrence_form import defining_form
from ..results import Evidence, NotProved
from .formula_evidence import formula_evidence


def find_rational(definition: Definition) -> Evidence | None:
    try:
        rational_gf(definition)
    except NotProved:
        return None
    return {"route": "rational"}


def find_without_sums(definition: Definition) -> Evidence | None:
    return _find(definition, with_sums=False)


def find_with_sums(definition: Definition) -> Evidence | None:
    return _find(definition, with_sums=True)


def _find(definition: Definition, *, with_sums: bool) -> Evidence | None:
    if not definition.form.is_in_n:
        return None
    formula = defining_form(definition).rest if definition.is_recurrence else definition.formula
    _, sums = closed_part_and_sums(formula)
    if with_sums != bool(sums):
        return None
    route = "sum" if with_sums else "closed"
    return {
        "route": "recurrence" if definition.is_recurrence else route,
        **formula_evidence(formula, definition.offset),
    }
