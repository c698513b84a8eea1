"""The linear recurrence that a definition spells out. It is found by multiplying the formula out, with no search.

The formula must come to (Sum_j c_j(n)*a(n-j) + Sum_r p_r(n)*r^n)/d(n), with polynomials c_j, p_r and d. With no p_r,
that is the recurrence. With constant c_j and d, each factor (1 - r*S)^(deg p_r + 1) removes one p_r(n)*r^n, where S
takes a(n) to a(n-1). A g.f. must come to a quotient of polynomials, and is read in the same way.
"""

from __future__ import annotations

import itertools
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpq_series

from ..maths.exact import X, plain, rational, total
from ..maths.flint_settings import flint_setting
from ..maths.recurrence import LinearRecurrence
from .algebra import shift_of
from .definition import Definition
from .tree import Add, Call, Formula, Invert, Multiply, Name, Negate, Number, Power

# Anything larger is left to the evaluator, which counts its work.
_MOST_PARTS = 128
_MOST_BITS = 4_000
_NEAR_ZERO = range(-_MOST_PARTS, _MOST_PARTS)
_NIL, _UNIT = fmpq_poly(), fmpq_poly([1])


class WrittenRecurrence(NamedTuple):
    """The recurrence determines every term from its start, unless its leading coefficient is 0 there."""

    recurrence: LinearRecurrence
    early_terms: list[fmpq]
    """Those from the offset up to its start."""


class _OfAnotherShape(Exception):
    pass


class _Linear(NamedTuple):
    """The c_j by j, the p_r by r, and d. Nothing cancels, so the formula has a value just where d(n) is not 0."""

    earlier: dict[int, fmpq_poly]
    powers: dict[int | Fraction, fmpq_poly]
    divisor: fmpq_poly = _UNIT


def written_recurrence(definition: Definition) -> WrittenRecurrence | None:
    """None unless the definition has that shape, with all the initial values that it needs.

    >>> from .sentences.definitions import read_definition
    >>> written_recurrence(read_definition("a(n) = 3*a(n-1) + 2^n, a(0) = 1"))
    WrittenRecurrence(recurrence=LinearRecurrence(coefficients=((1,), (-5,), (6,)), start=2), early_terms=[1, 5])
    """
    with suppress(_OfAnotherShape):
        if definition.form.is_in_n:
            return _of_formula(_read(definition.formula), definition)
        if definition.form.is_ordinary and not definition.initial:
            return _of_gf(_read(definition.formula), definition.offset)
    return None


def _of_gf(gf: _Linear, offset: int) -> WrittenRecurrence | None:
    """If A = P/Q, the coefficient of x^n in Q*A is 0 past the degree of P."""
    bottom = gf.divisor
    if list(gf.powers) != [1] or bottom.degree() < 1 or not bottom[0] or not 0 <= offset < _MOST_PARTS:
        return None
    top = gf.powers[1]
    start = max(top.length(), offset + bottom.degree())
    with flint_setting("cap", start):
        series = fmpq_series(top, prec=start) / fmpq_series(bottom, prec=start)
    return WrittenRecurrence(LinearRecurrence.constant(bottom, start), [series[n] for n in range(offset, start)])


def _of_formula(formula: _Linear, definition: Definition) -> WrittenRecurrence | None:
    (earlier, powers, divisor), offset = formula, definition.offset
    terms = [_constant(_read(value)) for _, value in definition.initial]
    order = max(earlier, default=0)
    if order > len(terms) or any(n != place for place, (n, _) in enumerate(definition.initial, offset)):
        return None
    operator = [divisor, *(-earlier.get(j, _NIL) for j in range(1, order + 1))]
    removing = _UNIT
    for root, polynomial in powers.items():
        removing *= (1 - rational(root) * X) ** polynomial.length()
    if removing.degree():
        if max(c.degree() for c in operator) > 0 or removing.degree() > _MOST_PARTS or offset not in _NEAR_ZERO:
            return None
        for n in range(offset + len(terms), offset + len(terms) + removing.degree()):
            driving = total(p(n) * rational(root) ** n for root, p in powers.items())
            terms.append((driving + total(c[0] * terms[-j] for j, c in earlier.items())) / divisor[0])
        constants = fmpq_poly([c[0] for c in operator]) * removing
        return WrittenRecurrence(LinearRecurrence.constant(constants, offset + len(terms)), terms)
    return WrittenRecurrence(LinearRecurrence.of(operator, offset + len(terms)), terms) if order else None


def _read(formula: Formula) -> _Linear:
    match formula:
        case Number(value) if value.bit_length() < _MOST_BITS:
            return _Linear({}, {1: fmpq_poly([value])})
        case Multiply(factors):
            return reduce(_product, map(_read, factors))
        case Call("a") if (shift := shift_of(formula)) and shift < 0:
            return _Linear({-shift: _UNIT}, {})
        case Add(terms):
            return reduce(_sum, map(_read, terms))
        case Name("n" | "x"):
            return _Linear({}, {1: X})
        case Negate(operand):
            return _product(_Linear({}, {1: -_UNIT}), _read(operand))
        case Invert(operand):
            return _inverse(_read(operand))
        case Power(base, exponent):
            return _power(_read(base), _polynomial(_read(exponent)))
        case _:
            raise _OfAnotherShape


def _polynomial(form: _Linear) -> fmpq_poly:
    if form.earlier or list(form.powers) != [1] or form.divisor.degree():
        raise _OfAnotherShape
    return form.powers[1] / form.divisor[0]


def _constant(form: _Linear) -> fmpq:
    polynomial = _polynomial(form)
    if polynomial.degree() > 0:
        raise _OfAnotherShape
    return polynomial[0]


def _times(left: fmpq_poly, right: fmpq_poly) -> fmpq_poly:
    if left is _UNIT or right is _UNIT:
        return right if left is _UNIT else left
    product = left * right
    if product.length() > _MOST_PARTS or _height(product) > _MOST_BITS:
        raise _OfAnotherShape
    return product


def _raised(base: fmpq_poly, exponent: int) -> fmpq_poly:
    if exponent * base.degree() > _MOST_PARTS or exponent * _height(base) > _MOST_BITS:
        raise _OfAnotherShape
    return base**exponent


def _height(polynomial: fmpq_poly) -> int:
    return polynomial.numer().height_bits() + polynomial.denom().bit_length()


def _sum(left: _Linear, right: _Linear) -> _Linear:
    result = _Linear({}, {}, _times(left.divisor, right.divisor))
    for form, scale in ((left, right.divisor), (right, left.divisor)):
        for j, c in form.earlier.items():
            result.earlier[j] = result.earlier.get(j, _NIL) + _times(c, scale)
        for root, p in form.powers.items():
            result.powers[root] = result.powers.get(root, _NIL) + _times(p, scale)
    return result


def _product(left: _Linear, right: _Linear) -> _Linear:
    if left.earlier:
        left, right = right, left
    if left.earlier or (right.earlier and list(left.powers) != [1]):
        raise _OfAnotherShape
    earlier = {j: _times(left.powers[1], c) for j, c in right.earlier.items()}
    powers: dict[int | Fraction, fmpq_poly] = {}
    for (root, p), (other_root, other_p) in itertools.product(left.powers.items(), right.powers.items()):
        powers[root * other_root] = powers.get(root * other_root, _NIL) + _times(p, other_p)
    if len(powers) > _MOST_PARTS or any(rational(root).height_bits() > _MOST_BITS for root in powers):
        raise _OfAnotherShape
    return _Linear(earlier, powers, _times(left.divisor, right.divisor))


def _inverse(form: _Linear) -> _Linear:
    divisor = _polynomial(form)
    if not divisor:
        raise _OfAnotherShape
    return _Linear({}, {1: _UNIT}, divisor)


def _power(base: _Linear, exponent: fmpq_poly) -> _Linear:
    """A small whole power of anything, or a number other than 0 to a power that is linear in n."""
    if exponent.degree() > 1 or exponent.denom() != 1 or max(abs(exponent[0]), abs(exponent[1])) > _MOST_PARTS:
        raise _OfAnotherShape
    start, slope = int(exponent[0].p), int(exponent[1].p)
    if slope:
        number = _constant(base)
        if not number or number.height_bits() * _MOST_PARTS > _MOST_BITS:
            raise _OfAnotherShape
        return _Linear({}, {plain(number**slope): fmpq_poly([number**start])})
    if not start:  # it is 1 only where the base has a value
        _polynomial(base)
        return _Linear({}, {1: _UNIT})
    if not base.earlier and list(base.powers) == [1] and start > 0:
        return _Linear({}, {1: _raised(base.powers[1], start)}, _raised(base.divisor, start))
    return reduce(_product, [base if start > 0 else _inverse(base)] * abs(start))
