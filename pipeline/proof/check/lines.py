"""The parts of an argument as formulas, from which its lines are printed. No verdict depends on them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

from flint import fmpq, fmpq_mpoly

from ...formula.algebra import ZERO, add, call, polynomial, power, product, shifted
from ...formula.printing import oeis_text
from ...formula.tree import Formula, Name
from ...maths.operators import Operator

_MOST_FACTORED_MONOMIALS = 300  # past this, factoring is slow and the factors are no easier to read


@dataclass(frozen=True)
class Lines:
    """Lines that are written only when they are read. Most proofs are checked and never printed."""

    write: Callable[[], Iterable[str]]

    def __iter__(self) -> Iterator[str]:
        return iter(self.write())


def equation(left: Formula, right: Formula = ZERO) -> str:
    return f"{oeis_text(left)} = {oeis_text(right)}"


def at_n(name: str) -> Formula:
    return call(name, Name("n"))


def at_x(name: str) -> Formula:
    return call(name, Name("x"))


def applied(operator: Operator, name: str = "a", *more: Formula) -> Formula:
    """The operator applied to the sequence of this name, whose further arguments are `more`.

    >>> from ...maths.exact import X
    >>> oeis_text(applied([X + 1, 0 * X, -X**0, -4 * X], "F", Name("k")))
    '(n+1)*F(n,k) - F(n-2,k) - 4*n*F(n-3,k)'
    """
    terms: list[Formula] = []
    for j, c in enumerate(operator):
        sign = fmpq(-1 if c.leading_coefficient() < 0 else 1)
        term = call(name, shifted("n", -j), *more)
        if sum(map(bool, c.coeffs())) == 1:
            terms.append(product(c.leading_coefficient(), [power(Name("n"), c.degree()), term]))
        elif c:
            terms.append(product(sign, [polynomial(c * sign, "n"), term]))
    return add(terms)


def expanded(poly: fmpq_mpoly, variable: Callable[[str], Formula] = Name) -> Formula:
    """The polynomial as a sum of monomials. `variable` gives the formula for which each name stands."""
    variables = [variable(name) for name in poly.context().names()]
    return add(product(c, [*map(power, variables, map(int, exponents))]) for exponents, c in poly.terms())


def in_factors(
    top: fmpq_mpoly, bottom: fmpq_mpoly, above: Sequence[Formula] = (), below: Sequence[Formula] = ()
) -> Formula:
    """top/bottom in factors with integer coefficients, times the factors `above` and over those `below`."""
    (top_constant, top_factors), (bottom_constant, bottom_factors) = _factors(top), _factors(bottom)
    return product(top_constant / bottom_constant, [*top_factors, *above], [*bottom_factors, *below])


def _factors(poly: fmpq_mpoly) -> tuple[fmpq, list[Formula]]:
    if len(poly) > _MOST_FACTORED_MONOMIALS:
        content = reduce(fmpq.gcd, poly.coeffs())
        return content, [expanded(poly / content)]
    constant, factors = poly.factor()
    return constant, [power(expanded(factor), multiplicity) for factor, multiplicity in factors]
