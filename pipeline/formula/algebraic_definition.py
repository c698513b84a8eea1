"""A polynomial equation for a g.f., as a definition that the reader takes back."""

from collections.abc import Sequence

from flint import fmpq, fmpq_poly

from ..maths.algebraic import AlgebraicEquation
from ..maths.exact import polynomial as from_coefficients
from ..maths.operators import primitive
from .algebra import add, call, factored, polynomial, power, product
from .printing import oeis_text
from .tree import Formula, Name

_X = Name("x")


def algebraic_definition(equation: AlgebraicEquation, terms: Sequence[fmpq]) -> str:
    """The terms are the first coefficients of the series. They say which root of the equation it is.

    >>> from ..maths.exact import X
    >>> algebraic_definition(AlgebraicEquation([X**0, -(X**0), X], spare_terms=5, contact=0), [fmpq(1)])
    'G.f. A(x) satisfies x*A(x)^2 - A(x) + 1 = 0'
    """
    if not equation.contact:
        has_other_roots = any(p[0] for p in equation.coefficients[2:])
        text = f"G.f. A(x) satisfies {oeis_text(_left_side(equation.coefficients, call('A', _X)))} = 0"
        return f"{text}, with A(0) = {terms[0]}" if has_other_roots else text
    # Another root starts alike. Past their common terms, the rest g is the only root that is a power series.
    head, shift = from_coefficients(terms[: equation.contact + 1]), equation.contact + 1
    rest = [fmpq_poly() for _ in equation.coefficients]
    for p in reversed(equation.coefficients):  # Horner's rule at head + x^shift*g
        rest = [own * head + lower.left_shift(shift) for own, lower in zip(rest, [fmpq_poly(), *rest])]
        rest[0] += p
    rest = primitive(rest)
    solved = [-p / rest[1][0] for p in rest]
    solved[1] += 1
    series = add([polynomial(head, "x"), product(fmpq(1), [power(_X, shift), Name("g")])])
    return f"G.f.: {oeis_text(series)}, where g = {oeis_text(_sum(solved, Name('g')))}"


def _left_side(coefficients: list[fmpq_poly], unknown: Formula) -> Formula:
    """The highest power comes first, and without a minus sign."""
    sign = 1 if next(filter(None, coefficients[-1].coeffs())) > 0 else -1
    return _sum([sign * p for p in coefficients], unknown)


def _sum(coefficients: list[fmpq_poly], unknown: Formula) -> Formula:
    summands = [polynomial(coefficients[0], "x")]
    for j, p in enumerate(coefficients[1:], 1):
        constant, factors = factored(p, "x")
        summands.append(product(constant, [*factors, power(unknown, j)]))
    return add(reversed(summands))
