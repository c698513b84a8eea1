"""A series in its exact form, and its differential equation, as identities that a reader can check."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq, fmpq_mpoly, fmpq_poly

from ....formula.algebra import ONE, ZERO, add, call, factored, number, power, product
from ....formula.simplify import simplified
from ....formula.tree import Formula, Name
from ..lines import at_x, equation, expanded
from .exponentials import Exponentials
from .ring import Element, Ring, by_powers_of_t


def algebraic_equation(ring: Ring) -> str:
    """The polynomial equation of a series that is the only root of its ring."""
    (poly,) = ring.equations.values()
    return equation(_polynomial(poly))


def exact_form_lines(ring: Ring, series: Exponentials) -> Iterator[str]:
    """Each root, logarithm and exponential with the equation that it satisfies, and then A(x) in terms of those."""
    for name, derivative in ring.derivatives.items():
        if name in ring.equations:
            yield _root_line(ring, name)
        else:
            yield _initial_value_line(name, ZERO, _element(derivative))
    terms: list[Formula] = []
    for place, (rate, coefficient) in enumerate(series.terms.items(), 1):
        name = f"E{place}"
        if rate:
            yield _initial_value_line(name, ONE, _element(rate, at_x(name)))
        terms.append(_element(coefficient, at_x(name) if rate else ONE))
    yield f"Then {equation(at_x('A'), add(terms))}."


def left_side_formula(coefficients: list[fmpq_poly]) -> Formula:
    """The sum of these multiples of A(x), A'(x), ...

    >>> equation(left_side_formula([fmpq_poly([-2]), fmpq_poly([1]), fmpq_poly([-1, 4])]))
    "-(1 - 4*x)*A''(x) + A'(x) - 2*A(x) = 0"
    """
    terms: list[Formula] = []
    for order, p in enumerate(coefficients):
        constant, factors = factored(p, "x")
        terms.append(product(constant, [*factors, at_x("A" + "'" * order if order <= 3 else f"A^({order})")]))
    return add(reversed(terms))


def _root_line(ring: Ring, name: str) -> str:
    """A root of c*t^d = r stands in the ring as y = c*t."""
    if name in ring.solutions:
        definition = equation(
            at_x(name), product(fmpq(1), [_polynomial(by_powers_of_t(ring.equations[name])[-1]), ring.solutions[name]])
        )
        return f"Let {definition}. Then {equation(_polynomial(ring.relations[name]))}."
    minus_r, *between, c = by_powers_of_t(ring.equations[name])
    root = power(_element(Element(ring, -minus_r, c)), number(fmpq(1, len(between) + 1)))
    definition = equation(at_x(name), product(fmpq(1), [_polynomial(c), root]))
    return f"Let {definition}, so that {equation(_polynomial(ring.relations[name]))}."


def _initial_value_line(name: str, at_zero: Formula, derivative: Formula) -> str:
    start, slope = equation(call(name, ZERO), at_zero), equation(at_x(f"{name}'"), derivative)
    return f"Let {name}(x) be the series with {start} and {slope}."


def _element(element: Element, times: Formula = ONE) -> Formula:
    return simplified(product(fmpq(1), [_polynomial(element.top), times], [_polynomial(element.bottom)]))


def _polynomial(poly: fmpq_mpoly) -> Formula:
    """A polynomial of the ring as a formula, in which t is A(x) and each generator is a series."""
    return expanded(poly, lambda name: Name("x") if name == "x" else at_x("A" if name == "t" else name))
