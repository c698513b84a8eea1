"""An equation among terms of a sequence, rearranged as a(n) = formula."""

from __future__ import annotations

from .algebra import ONE, ZERO, add, factors_of, multiplied, negated, plus, shift_of
from .tree import Add, Call, Formula, Invert, Multiply, Name, Negate, bound_name, calls, map_parts, walk

_N = Name("n")


def solve(left: Formula, right: Formula) -> tuple[Formula, int] | None:
    """Solve for the highest term a(n+c). Give the formula for a(n), and c; or None if it is not linear in that term."""
    equation = Add((left, Negate(right)))
    shifts = {shift_of(call): call for call in calls(equation, "a")}
    highest = max((shift for shift in shifts if shift is not None), default=None)
    if highest is None:
        return None
    target = shifts[highest]
    if left == target and target not in walk(right):
        return _moved(right, -highest), highest
    coefficients: list[Formula] = []
    others: list[Formula] = []
    for term in _terms(left) + [negated(term) for term in _terms(right)]:
        if target not in walk(term):
            others.append(term)
            continue
        coefficient = _coefficient(term, target)
        if coefficient is None:
            return None
        coefficients.append(coefficient)
    if isinstance(coefficients[0], Negate):
        coefficients = [negated(term) for term in coefficients]
    else:
        others = [negated(term) for term in others]
    formula, divisor = add(others), add(coefficients)
    if divisor != ONE:
        formula = Multiply((*factors_of(formula), Invert(divisor)))
    return _moved(formula, -highest), highest


def _terms(formula: Formula) -> list[Formula]:
    if isinstance(formula, Add):
        return [inner for term in formula.terms for inner in _terms(term)]
    return [] if formula == ZERO else [formula]


def _coefficient(term: Formula, target: Call) -> Formula | None:
    """The c for which term = c*target."""
    if term == target:
        return ONE
    if isinstance(term, Negate):
        inner = _coefficient(term.operand, target)
        return None if inner is None else negated(inner)
    if not isinstance(term, Multiply) or target not in term.factors or list(walk(term)).count(target) > 1:
        return None
    return multiplied([factor for factor in term.factors if factor != target])


def _moved(formula: Formula, amount: int) -> Formula:
    """The formula with n + amount for n."""
    if amount == 0:
        return formula
    if formula == _N:
        return plus(_N, amount)
    if isinstance(formula, Add) and _N in formula.terms:
        terms = tuple(term if term == _N else _moved(term, amount) for term in formula.terms)
        return plus(Add(terms), amount * terms.count(_N))
    kept = getattr(formula, "body", None) if bound_name(formula) == "n" else None
    return map_parts(formula, lambda part: part if part is kept else _moved(part, amount))
