"""The check of a differential equation, and the recurrence that it is."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq_poly

from ....formula.algebra import power, shifted
from ....formula.definition import Definition, Form
from ....formula.printing import oeis_text
from ....formula.tree import Name
from ....maths.deadline import check_time
from ....maths.operators import Operator, trimmed
from ...results import Evidence, NotProved
from ..derivation import Derivation
from ..evidence import malformed, read_polynomials
from ..exact_values import defined_terms
from ..lines import Lines, equation, expanded
from .algebraic_equation import polynomial_equation
from .exponentials import Exponentials
from .ring import Ring, in_x
from .series_lines import algebraic_equation, exact_form_lines, left_side_formula
from .series_reader import SeriesReader

_N = fmpq_poly([0, 1])


def read_series(definition: Definition) -> tuple[Ring, Exponentials]:
    """The g.f. or e.g.f. in exact form, and the ring of its coefficients."""
    if not definition.form.is_series:
        raise NotProved("The definition is not a g.f. or an e.g.f.")
    if definition.initial:
        raise NotProved("The definition replaces some coefficients of its series.")
    if definition.is_functional_equation:
        ring = Ring()
        return ring, Exponentials.of(ring.solution(polynomial_equation(definition.formula), definition.formula))
    defined_terms(Definition(Form.GF, definition.formula), [0])  # the reader relies on the series' having a value
    reader = SeriesReader()
    return reader.ring, reader.read(definition.formula)


def left_side_of(coefficients: list[fmpq_poly], ring: Ring, series: Exponentials) -> Exponentials:
    """Sum_i p_i(x)*A^(i)(x), for these p_i and this series A."""
    total = Exponentials()
    for order, p in enumerate(coefficients):
        if order:
            series = series.derivative()
        total += Exponentials.of(ring.element(in_x(p))) * series
    return total


def check_series(definition: Definition, evidence: Evidence) -> Derivation:
    """The evidence is polynomials p_i for which Sum_i p_i(x)*A^(i)(x) is a polynomial."""
    coefficients = trimmed(read_polynomials(evidence.get("equation")))
    if not coefficients:
        raise malformed("the differential equation is 0")
    ring, series = read_series(definition)
    total = left_side_of(coefficients, ring, series)
    right_side = total.terms.get(ring.constant(0), ring.constant(0))
    if any(total.terms) or right_side.generators or not right_side.bottom.is_one():
        raise NotProved("The series does not satisfy the differential equation.")

    operator, shift = _recurrence(coefficients)
    start = definition.offset + len(operator) - 1
    if right_side:
        start = max(start, int(right_side.top.total_degree()) + shift + 1)
    is_exponential = definition.form.is_exponential

    def lines() -> Iterator[str]:
        if definition.is_functional_equation:
            yield f"Cleared of roots and divisors, the equation of the {definition.form} is {algebraic_equation(ring)}."
        else:
            yield f"Let A(x) be the {definition.form}"  # the name of the form ends in a period
            yield from exact_form_lines(ring, series)
        yield f"Differentiating gives {equation(left_side_formula(coefficients), expanded(right_side.top))}."
        monomial = oeis_text(power(Name("x"), shifted("n", -shift)))
        scale = ", times n!," if is_exponential else ""
        yield f"The coefficient of {monomial} in it{scale} is a recurrence for n >= {start}."

    return Derivation(_times_factorial(operator) if is_exponential else operator, start, Lines(lines))


def _recurrence(coefficients: list[fmpq_poly]) -> tuple[Operator, int]:
    """The coefficient of x^(n - shift) on the left side, as an operator on the coefficients c(n) of A(x).

    The coefficient of x^(m-i+j) in x^j*A^(i)(x) is m*(m-1)*...*(m-i+1)*c(m), for every integer m.

    >>> _recurrence([fmpq_poly([-2]), fmpq_poly([1, -4])])
    ([x, (-4)*x + 2], 1)
    """
    terms = [(i, j, c) for i, p in enumerate(coefficients) for j, c in enumerate(p.coeffs()) if c]
    shifts = [i - j for i, j, _ in terms]
    shift = max(shifts)
    operator = [fmpq_poly() for _ in range(shift - min(shifts) + 1)]
    for i, j, c in terms:
        lag = shift - (i - j)
        operator[lag] += c * _falling(_N - lag, i)
    return operator, shift


def _times_factorial(operator: Operator) -> Operator:
    """If c(n) = a(n)/n!, then n!*c(n-j) = n*(n-1)*...*(n-j+1)*a(n-j)."""
    return [c * _falling(_N, lag) if c else c for lag, c in enumerate(operator)]


def _falling(top: fmpq_poly, count: int) -> fmpq_poly:
    product = fmpq_poly([1])
    for step in range(count):
        check_time()
        product *= top - step
    return product
