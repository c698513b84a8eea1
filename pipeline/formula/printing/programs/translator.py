"""A formula as a tree of what one language can say exactly, with a guard wherever its conventions differ from ours.

The result is made of sums, products, powers, and calls of the keys in the language's table. Whatever the scope
knows to be an integer comes out with the language's integer type.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import reduce

from flint import fmpq

from ...algebra import ONE, ZERO, call, number, product
from ...bounds import Scope
from ...evaluate import evaluate
from ...ranges import plus
from ...tree import (
    Add,
    Call,
    Coefficient,
    DivisorLoop,
    Formula,
    Hypergeom,
    Invert,
    Loop,
    Multiply,
    Name,
    Negate,
    Power,
    calls,
    free_names,
    map_parts,
    parts,
)
from ...vocabulary import TRANSCENDENTAL
from .language import Language, Unsayable
from .plain_forms import hypergeometric_sum, minus, written_out

HALF = number(fmpq(1, 2))
_OF_INTEGERS = ("factorial", "double_factorial", "Fibonacci", "Lucas", "Catalan")


def above_and_below(formula: Formula) -> tuple[Formula, Formula]:
    """The product of the factors above the line, and that of the divisors."""
    factors = formula.factors if isinstance(formula, Multiply) else (formula,)
    above = [factor for factor in factors if not isinstance(factor, Invert)]
    below = [factor.operand for factor in factors if isinstance(factor, Invert)]
    return product(fmpq(1), above), product(fmpq(1), below)


@dataclass(frozen=True)
class Translator:
    """Translates prepared formulas that stand for numbers."""

    language: Language
    scope: Scope
    sequence: str = "a"
    """The program's name for the a() of a recurrence."""

    def has(self, key: str) -> bool:
        return key in self.language.table

    def required(self, key: str, *arguments: Formula) -> Formula:
        if not self.has(key):
            raise Unsayable
        return Call(key, arguments)

    def optional(self, key: str, value: Formula, *others: Formula) -> Formula:
        """The value as it is, in a language that does not need this conversion."""
        return call(key, value, *others) if self.has(key) else value

    def value(self, formula: Formula) -> Formula:
        match formula:
            case Add() | Multiply() if self.scope.is_whole(formula):
                return self.integer(formula)
            case Multiply():
                return self._product(formula)
            case Power(base, exponent):
                return self._power(base, exponent)
            case Call():
                return self._call(formula)
            case Loop() | DivisorLoop():
                inner = replace(self, scope=self.scope.within(formula))
                kind = "integers" if self.scope.is_whole(formula) else "rationals"
                return self.loop(formula, inner.value(formula.body), kind)
            case Hypergeom():
                return self.value(hypergeometric_sum(formula, self.scope, None))
            case Coefficient():
                return self.coefficient(formula)
            case _:
                return map_parts(formula, self.value)

    def coefficient(self, node: Coefficient) -> Formula:
        """It takes a series, and so is left to the translator of those."""
        raise Unsayable

    def rational(self, formula: Formula) -> Formula:
        """A formula whose value is rational, even if it passes through roots as Binet's does."""
        value = self.value(formula)
        return value if self.scope.is_whole(formula) else _without_roots(value)

    def integer(self, formula: Formula) -> Formula:
        """A formula that is an integer wherever it has a value, with the language's integer type."""
        match formula:
            case Add() | Multiply() if all(map(self.scope.is_whole, parts(formula))):
                return map_parts(formula, self.value)
            case Add():
                return self._as_integer(map_parts(formula, self.value))
            case Multiply():
                return self._whole_quotient("exact quotient", formula) or self._as_integer(self._product(formula))
            case _ if self.scope.is_whole(formula):
                return self.value(formula)
            case _:
                return self._as_integer(self.value(formula))

    def _as_integer(self, value: Formula) -> Formula:
        return self.optional("integer", _without_roots(value))

    def _whole_quotient(self, key: str, formula: Formula) -> Formula | None:
        above, below = above_and_below(formula)
        if self.has(key) and below != ONE and self.scope.is_whole(above) and self.scope.is_whole(below):
            return call(key, self.value(above), self.value(below))
        return None

    def _product(self, formula: Multiply) -> Formula:
        above, below = above_and_below(formula)
        if self.has("quotient") and any(isinstance(factor, Invert) for factor in formula.factors):
            return call("quotient", self.value(above), self.value(below))
        return map_parts(formula, self.value)

    def _power(self, base: Formula, exponent: Formula) -> Formula:
        scope = self.scope
        if not scope.is_whole(exponent):
            raised = self.required("root", self.value(base), self.value(exponent))
        elif scope.is_at_least(exponent, 0) or not self.has("integer"):
            raised = Power(self.value(base), self.integer(exponent))
        elif base == Negate(ONE):
            raised = Power(base, call("abs", self.integer(exponent)))
        else:
            raised = Power(self.optional("fraction", self.value(base)), self.integer(exponent))
        if self.language.has_zero_to_the_zero or scope.is_nonzero(base) or scope.is_nonzero(exponent):
            return raised
        return call("if equal", self.value(exponent), ZERO, ONE, raised)

    def loop(self, loop: Loop | DivisorLoop, body: Formula, kind: str) -> Formula:
        index = Name(loop.index)
        if isinstance(loop, DivisorLoop):
            return call(f"divisor {loop.operation}", index, self.integer(loop.number), body)
        first, last = self.value(call("ceiling", loop.first)), self.value(call("floor", loop.last))
        is_never_empty = self.scope.is_whole(loop.first) and self.scope.is_at_least(minus(loop.last, loop.first), 0)
        key = loop.operation
        if not is_never_empty and self.has(f"{key} of none"):
            key += " of none"
        elif first == ZERO and self.has(f"{key} from 0"):
            key += " from 0"
        return call(key, index, first, last, body, plus(last, 1), call(kind))

    def _call(self, function: Call) -> Formula:
        scope, name = self.scope, function.name
        match name, function.arguments:
            case "a", (index,):
                return call("earlier", Name(self.sequence), self.integer(index))
            case "binomial", (top, bottom):
                return self._binomial(top, bottom)
            case "sqrt", (base,):
                return self._power(base, HALF)
            case "floor" | "ceiling" | "round" | "numerator", (argument,) if scope.is_whole(argument):
                return self.value(argument)
            case "denominator", (argument,) if scope.is_whole(argument):
                return ONE
            case "floor", (Call("sqrt", (square,)),) if scope.is_whole(square):
                return call("floor root", self.value(square))
            case "numerator" | "denominator", (argument,):
                return call(name, self.rational(argument))
            case "floor", (argument,) if scope.is_at_least(above_and_below(argument)[1], 0):
                return self._whole_quotient("floor quotient", argument) or call(name, self.value(argument))
            case "Stirling1" | "Stirling2", (n, k):
                return self.zero_if_negative(k, call(name, self.integer(n), self.integer(k)))
            case "gcd" | "lcm" | "min" | "max", arguments:
                values = map(self.integer if name in ("gcd", "lcm") else self.value, arguments)
                return reduce(lambda left, right: call(name, left, right), values)
            case _ if name in TRANSCENDENTAL:
                if free_names(function):
                    raise Unsayable
                return self.value(number(evaluate(function, {})))  # exp(0) is a float in some languages
            case _ if self._has_our_meaning(function):
                return map_parts(function, self.integer if name in _OF_INTEGERS else self.value)
            case _:
                return (self.integer if scope.is_whole(function) else self.value)(written_out(function, scope))

    def _has_our_meaning(self, function: Call) -> bool:
        """Whether the language has the function, at the arguments on which all the languages agree."""
        if function.name == "mod":
            return self.scope.is_whole(function) and self.scope.is_at_least(function.arguments[1], 0)
        if function.name == "double_factorial" and not self.scope.is_whole(function):
            return False
        return self.has(function.name)

    def _binomial(self, top: Formula, bottom: Formula) -> Formula:
        """Ours is 0 for bottom < 0. That of Maple and Mathematica is not, where bottom <= top < 0."""
        scope, arguments = self.scope, (self.rational(top), self.integer(bottom))
        if not scope.is_whole(top) and self.has("rational binomial"):
            return Call("rational binomial", arguments)
        if not (scope.is_at_least(top, 0) and scope.is_at_least(bottom, 0)) and self.has("integer binomial"):
            return Call("integer binomial", arguments)
        if scope.is_at_least(top, 0) or scope.is_positive(minus(bottom, top)):
            return Call("binomial", arguments)
        return self.zero_if_negative(bottom, Call("binomial", arguments))

    def zero_if_negative(self, argument: Formula, value: Formula) -> Formula:
        if self.scope.is_at_least(argument, 0):
            return value
        return call("if less", self.value(argument), ZERO, ZERO, value)


def _without_roots(value: Formula) -> Formula:
    return call("without roots", value) if calls(value, "root") else value
