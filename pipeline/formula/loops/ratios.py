"""The hypergeometric part of a summand, and its ratio from one index to the next.

The summand is split as H(i)*R(i). H holds the powers c^L, the factors L, and the quotients of factorials L! for L
linear in i; R is the rest. Then H(i+1)/H(i) is a constant times a product of powers of linear factors, since
(L+s)!/L! = (L+1)*...*(L+s). One of them is 0 just where an L changes its sign. So between their zeros, H is 0
throughout, or has no value throughout, or follows the ratio.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import repeat
from operator import mul
from typing import NamedTuple

from ...maths import gmp
from ...maths.gmp import mpz
from ..algebra import multiplied
from ..budget import Budget
from ..functions import FUNCTIONS
from ..rationals import ONE, integer_power, is_rational, lowest, size
from ..tree import Add, Call, Formula, Invert, Multiply, Name, Negate, Number, Power, free_names
from ..values import Value, multiply

_STEEPEST = 32  # a steeper factorial has so many lines that it is quicker afresh


class RatioPiece(NamedTuple):
    """A factor of H that varies with the index, raised to the product of `exponents`, which do not.

    It is a function of `arguments`: one of the quotients of factorials, a "power" c^L, or a "line" L.
    """

    function: str
    arguments: tuple[Formula, ...]
    exponents: tuple[Formula, ...]


class Split(NamedTuple):
    """The summand is head*rest, provided that all the exponents of the pieces are integers."""

    head: Formula | None
    rest: Formula | None
    pieces: list[RatioPiece]


def split(formula: Formula, index: str, exponents: tuple[Formula, ...] = ()) -> Split:
    """Both parts keep the shape of the formula, so that one of them divides by zero just where the formula does."""
    if index not in free_names(formula):
        return Split(formula, None, [])
    match formula:
        case Negate(operand):
            return split(Multiply((Negate(Number(1)), operand)), index, exponents)
        case Multiply(factors):
            parts = [split(factor, index, exponents) for factor in factors]
            heads, rests = [part.head for part in parts if part.head], [part.rest for part in parts if part.rest]
            pieces = [piece for part in parts for piece in part.pieces]
            return Split(multiplied(heads) if heads else None, multiplied(rests) if rests else None, pieces)
        case Invert(operand):
            head, rest, pieces = split(operand, index, (*exponents, Negate(Number(1))))
            return Split(head and Invert(head), rest and Invert(rest), pieces)
        case Power(base, exponent) if index not in free_names(exponent) and not is_linear(base, index):
            head, rest, pieces = split(base, index, (*exponents, exponent))
            if pieces:
                return Split(head and Power(head, exponent), rest and Power(rest, exponent), pieces)
        case Power(base, exponent) if index not in free_names(base) and is_linear(exponent, index):
            return Split(formula, None, [RatioPiece("power", (base, exponent), exponents)])
        case Call(name, arguments) if name in FUNCTIONS and FUNCTIONS[name].factorials:
            if all(is_linear(argument, index) for argument in arguments):
                return Split(formula, None, [RatioPiece(name, arguments, exponents)])
        case Name() | Add() if is_linear(formula, index):
            return Split(formula, None, [RatioPiece("line", (formula,), exponents)])
        case _:
            pass
    return Split(None, formula, [])


def is_linear(formula: Formula, index: str) -> bool:
    match formula:
        case Name():
            return True
        case Negate(operand):
            return is_linear(operand, index)
        case Add(terms):
            return all(is_linear(term, index) for term in terms)
        case Multiply(factors):
            varying = [factor for factor in factors if index in free_names(factor)]
            return len(varying) <= 1 and all(is_linear(factor, index) for factor in varying)
        case _:
            return index not in free_names(formula)


@dataclass
class Ratio:
    """H(low+j+1)/H(low+j) = constant * Product (start + slope*j)^exponent, over the lines."""

    budget: Budget
    constant: gmp.Number = ONE
    lines: list[tuple[int, int, int]] = field(default_factory=list[tuple[int, int, int]])

    def include(self, function: str, first: list[Value], second: list[Value], exponent: int) -> bool:
        """Take in a piece, given its arguments at low and at low+1. Say whether it has a ratio of this kind."""
        if not all(map(is_rational, first + second)):
            return False
        if function == "power":
            base, slope = first[0], lowest(second[1] - first[1])
            if not base or type(slope) is not mpz:
                return False
            self._scale(base, slope * exponent)
        elif function == "line":
            start, slope = first[0], lowest(second[0] - first[0])
            if type(slope) is not mpz:
                return False
            if slope:
                self._line(start + slope, slope, exponent)
                self._line(start, slope, -exponent)
        elif factorials := FUNCTIONS[function].factorials:
            for (start, power), (after, _) in zip(factorials(first), factorials(second), strict=True):
                slope = lowest(after - start)
                if type(slope) is not mpz or abs(slope) > _STEEPEST:
                    return False
                self._factorial(start, slope, power * exponent)
        return True

    def _scale(self, base: gmp.Number, exponent: gmp.Number) -> None:
        self.constant = multiply(self.budget, self.constant, integer_power(self.budget, base, exponent))

    def _line(self, start: gmp.Number, slope: gmp.Number, exponent: int) -> None:
        denominator = start.denominator
        if denominator != 1:
            self._scale(denominator, -mpz(exponent))
        self.lines.append((int(start.numerator), int(slope * denominator), exponent))

    def _factorial(self, start: gmp.Number, slope: gmp.Number, exponent: int) -> None:
        for step in range(slope):
            self._line(start + step + 1, slope, exponent)
        for step in range(-slope):
            self._line(start - step, slope, -exponent)

    def zeros(self) -> Iterator[int]:
        """Each j at which a line is 0."""
        return (-start // slope for start, slope, _ in self.lines if start % slope == 0)

    def bits(self, count: int) -> int:
        """A bound on the size of the first `count` ratios."""
        lines = sum(abs(power) * (abs(start) + abs(slope) * count).bit_length() for start, slope, power in self.lines)
        return size(self.constant) + lines

    def values(self, begin: int, end: int) -> tuple[list[int], list[int]]:
        """The numerators and the denominators, for begin <= j < end."""
        above: Iterable[int] = repeat(int(self.constant.numerator), end - begin)
        below: Iterable[int] = repeat(int(self.constant.denominator), end - begin)
        for start, slope, exponent in self.lines:
            factors: Iterable[int] = range(start + slope * begin, start + slope * end, slope)
            if abs(exponent) != 1:
                factors = map(pow, factors, repeat(abs(exponent)))
            if exponent > 0:
                above = map(mul, above, factors)
            else:
                below = map(mul, below, factors)
        return list(above), list(below)
