"""Build formulas as a careful person would write them, never with 1*x, + -3 or ^1, and take them apart again."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ..maths.cfinite import CFinite
from ..maths.exact import Rational, content, rational
from .tree import Add, Call, Formula, Invert, Multiply, Name, Negate, Number, Power

ZERO, ONE, TWO = Number(0), Number(1), Number(2)
_LARGEST_FACTORED_DEGREE = 60  # past it, factoring takes seconds and rarely shortens anything


# Building


def number(value: Rational) -> Formula:
    return product(rational(value), [])


def shifted(variable: str, by: int) -> Formula:
    """The variable plus an integer, such as n-2."""
    return add([Name(variable), number(by)])


def call(name: str, *arguments: Formula) -> Formula:
    return Call(name, arguments)


def add(summands: Iterable[Formula]) -> Formula:
    """The sum, without its zeros and without brackets around sums within it."""
    terms: list[Formula] = []
    for summand in summands:
        if isinstance(summand, Add):
            terms += summand.terms
        elif summand != ZERO:
            terms.append(summand)
    if len(terms) > 1:
        return Add(tuple(terms))
    return terms[0] if terms else ZERO


def plus(formula: Formula, amount: int) -> Formula:
    """The formula plus an integer, which is merged with one that it ends in.

    >>> plus(Add((Name("n"), Number(1))), -1)
    Name(name='n')
    """
    terms = list(summands_of(formula))
    last = whole_number(terms[-1])
    if last is not None:
        amount += last
        terms.pop()
    if amount or not terms:
        terms.append(Number(amount) if amount >= 0 else Negate(Number(-amount)))
    return terms[0] if len(terms) == 1 else Add(tuple(terms))


def over(above: Formula, below: Formula) -> Formula:
    return Multiply((above, Invert(below)))


def minus(left: Formula, right: Formula) -> Formula:
    return add([left, Negate(right)])


def negated(formula: Formula) -> Formula:
    return formula.operand if isinstance(formula, Negate) else Negate(formula)


def multiplied(factors: Sequence[Formula]) -> Formula:
    """The product of the factors as they are. The first may be a divisor."""
    if not factors or isinstance(factors[0], Invert):
        factors = [ONE, *factors]
    return Multiply(tuple(factors)) if len(factors) > 1 else factors[0]


def power(base: Formula, exponent: Formula | int) -> Formula:
    exponent = number(exponent) if isinstance(exponent, int) else exponent
    if exponent == ZERO or base == ONE:
        return ONE
    return base if exponent == ONE else Power(base, exponent)


def product(constant: fmpq, above: Sequence[Formula], below: Sequence[Formula] = ()) -> Formula:
    """The constant times the factors above, over those below, as in -3*x/(2*(1 - x)^2)."""
    if not constant:
        return ZERO
    factors = [factor for factor in (Number(abs(int(constant.p))), *above) if factor != ONE]
    divisors = [factor for factor in (Number(int(constant.q)), *below) if factor != ONE]
    if divisors:
        factors.append(Invert(multiplied(divisors)))
    return Negate(multiplied(factors)) if constant < 0 else multiplied(factors)


def scaled(constant: fmpq, factors: Sequence[Formula]) -> Formula:
    """The product with its fraction in front, as in (3/2)*a(n-1), where no sum that follows can take it in."""
    if constant.q == 1:
        return product(constant, factors)
    return product(fmpq(1 if constant > 0 else -1), [number(abs(constant)), *factors])


# Taking apart


def summands_of(formula: Formula) -> tuple[Formula, ...]:
    """The terms of a sum. Any other formula is its own one term."""
    return formula.terms if isinstance(formula, Add) else (formula,)


def factors_of(formula: Formula) -> tuple[Formula, ...]:
    """The factors of a product. Any other formula is its own one factor."""
    return formula.factors if isinstance(formula, Multiply) else (formula,)


def above_and_below(formula: Formula) -> tuple[Formula, Formula]:
    """The product of the factors above the line, and that of the divisors."""
    factors = factors_of(formula)
    above = [factor for factor in factors if not isinstance(factor, Invert)]
    below = [factor.operand for factor in factors if isinstance(factor, Invert)]
    return product(fmpq(1), above), product(fmpq(1), below)


def whole_number(formula: Formula) -> int | None:
    """The integer that is written out, with its sign, or None for any other formula."""
    match formula:
        case Number(value):
            return value
        case Negate(Number(value)):
            return -value
        case _:
            return None


def shift_of(call: Call) -> int | None:
    """The c of a(n+c), or None if the argument has another shape."""
    match call.arguments:
        case (Name("n"),):
            return 0
        case (Add((Name("n"), amount)),) | (Add((amount, Name("n"))),):
            return whole_number(amount)
        case _:
            return None


class Monomial(NamedTuple):
    """A constant times factors, of which the divisors are `Invert` nodes."""

    constant: fmpq
    factors: tuple[Formula, ...]


def constant_of(formula: Formula) -> fmpq | None:
    """The number that is written out, such as -3/2, or None for any other formula."""
    constant, factors = monomial_of(formula)
    return None if factors else constant


def monomial_of(formula: Formula) -> Monomial:
    """The numbers and signs of a product, apart from its other factors."""
    match formula:
        case Number(value):
            return Monomial(fmpq(value), ())
        case Negate(operand):
            constant, factors = monomial_of(operand)
            return Monomial(-constant, factors)
        case Invert(operand):
            constant, factors = monomial_of(operand)
            if not constant or any(isinstance(factor, Invert) for factor in factors):
                return Monomial(fmpq(1), (formula,))
            return Monomial(1 / constant, (Invert(multiplied(factors)),) if factors else ())
        case Multiply():
            constant, found = fmpq(1), list[Formula]()
            for part in map(monomial_of, formula.factors):
                constant *= part.constant
                found += part.factors
            return Monomial(constant, tuple(found) if constant else ())
        case _:
            return Monomial(fmpq(1), (formula,))


# Polynomials and their quotients


def polynomial(poly: fmpq_poly, variable: str) -> Formula:
    """The polynomial, ascending in x and descending in any other variable, as the OEIS likes them."""
    monomials = [product(c, [power(Name(variable), i)]) for i, c in enumerate(poly.coeffs())]
    return add(monomials if variable == "x" else reversed(monomials))


def factored(poly: fmpq_poly, variable: str) -> tuple[fmpq, list[Formula]]:
    """A constant, and factors with integer coefficients whose first written coefficient is positive."""
    if poly.degree() < 1:
        return poly[0], []
    parts = poly.factor()[1] if poly.degree() <= _LARGEST_FACTORED_DEGREE else [(poly, 1)]
    constant = poly.leading_coefficient()
    factors: list[tuple[fmpq_poly, int]] = []
    for part, multiplicity in parts:
        coefficients = [c for c in part.coeffs() if c]
        first_written = coefficients[0 if variable == "x" else -1]
        primitive = part / (content(part) if first_written > 0 else -content(part))
        constant /= primitive.leading_coefficient() ** multiplicity
        factors.append((primitive, multiplicity))
    factors.sort(key=lambda factor: _plainest_first(factor[0]))
    return constant, [power(polynomial(part, variable), multiplicity) for part, multiplicity in factors]


def _plainest_first(factor: fmpq_poly) -> tuple[int, bool, list[fmpq]]:
    return factor.degree(), factor[0] != 0, [abs(c) for c in reversed(factor.coeffs())]


def rational_function(gf: CFinite) -> Formula:
    """The g.f. in factors with integer coefficients."""
    constant, above = factored(gf.gf[0], "x")
    below_constant, below = _factored_power(fmpq_poly(list(gf.base)), gf.power)
    return product(constant / below_constant, above, below)


def _factored_power(base: fmpq_poly, exponent: int) -> tuple[fmpq, list[Formula]]:
    constant, factors = factored(base, "x")
    powers: list[Formula] = []
    for factor in factors:
        match factor:
            case Power(inner, Number(multiplicity)):
                powers.append(power(inner, multiplicity * exponent))
            case _:
                powers.append(power(factor, exponent))
    return constant**exponent, powers
