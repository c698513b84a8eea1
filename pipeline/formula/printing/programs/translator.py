"""A formula as a tree of what one language can say exactly, with a guard wherever its conventions differ from ours.

The result is made of sums, products, powers, and calls of the keys in the language's table. Whatever the bounds
knows to be an integer comes out with the language's integer type.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...algebra import ONE, ZERO, above_and_below, call, minus, number, plus
from ...bounds import Bounds
from ...evaluate import evaluate
from ...functions import FUNCTIONS, as_power
from ...functions.choices import CHOICE, choice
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
from .language import Language, Unsayable
from .plain_forms import hypergeometric_sum, written_out


@dataclass(frozen=True)
class Translator:
    """Translates prepared formulas that stand for numbers."""

    language: Language
    bounds: Bounds
    sequence: str = "a"
    """The program's name for the a() of a recurrence."""
    store_shift: int | None = None
    """If the terms of the recurrence are read from a store, what to add to an index to give its place there."""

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
        """Any formula that stands for a number."""
        formula = as_power(formula)
        match formula:
            case Add() | Multiply() if self.bounds.is_whole(formula):
                return self.integer(formula)
            case Multiply():
                return self._product(formula)
            case Power(base, exponent):
                return self._power(base, exponent)
            case Call():
                return self._call(formula)
            case Loop() | DivisorLoop():
                inner = replace(self, bounds=self.bounds.within(formula))
                kind = "integers" if self.bounds.is_whole(formula) else "rationals"
                return self.loop(formula, inner.value(formula.body), kind)
            case Hypergeom():
                return self.value(hypergeometric_sum(formula, self.bounds, None))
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
        return value if self.bounds.is_whole(formula) else _without_roots(value)

    def integer(self, formula: Formula) -> Formula:
        """A formula that is an integer wherever it has a value, with the language's integer type."""
        match formula:
            case Add() | Multiply() if all(map(self.bounds.is_whole, parts(formula))):
                return map_parts(formula, self.value)
            case Add():
                return self._as_integer(map_parts(formula, self.value))
            case Multiply():
                return self.whole_quotient("exact quotient", formula) or self._as_integer(self._product(formula))
            case Call(CHOICE.name, (test, then, otherwise)):
                return choice(self.value(test), self.integer(then), self.integer(otherwise))
            case _ if self.bounds.is_whole(formula):
                return self.value(formula)
            case _:
                return self._as_integer(self.value(formula))

    def _as_integer(self, value: Formula) -> Formula:
        return self.optional("integer", _without_roots(value))

    def whole_quotient(self, key: str, formula: Formula) -> Formula | None:
        """The language's division under this key, if it has one, and the formula is a quotient of integers."""
        above, below = above_and_below(formula)
        if self.has(key) and below != ONE and self.bounds.is_whole(above) and self.bounds.is_whole(below):
            return call(key, self.value(above), self.value(below))
        return None

    def _product(self, formula: Multiply) -> Formula:
        above, below = above_and_below(formula)
        if self.has("quotient") and any(isinstance(factor, Invert) for factor in formula.factors):
            return call("quotient", self.value(above), self.value(below))
        return map_parts(formula, self.value)

    def _power(self, base: Formula, exponent: Formula) -> Formula:
        bounds = self.bounds
        if not bounds.is_whole(exponent):
            raised = self.required("root", self.value(base), self.value(exponent))
        elif bounds.is_at_least(exponent, 0) or not self.has("integer"):
            raised = Power(self.value(base), self.integer(exponent))
        elif base == Negate(ONE):
            raised = Power(base, call("abs", self.integer(exponent)))
        else:
            raised = Power(self.optional("fraction", self.value(base)), self.integer(exponent))
        if self.language.has_zero_to_the_zero or bounds.is_nonzero(base) or bounds.is_nonzero(exponent):
            return raised
        return call("if equal", self.value(exponent), ZERO, ONE, raised)

    def loop(self, loop: Loop | DivisorLoop, body: Formula, kind: str) -> Formula:
        """A sum or product around a body that is already translated, whose values are of this kind."""
        index = Name(loop.index)
        if isinstance(loop, DivisorLoop):
            return call(f"divisor {loop.operation}", index, self.integer(loop.number), body)
        first, last = self.value(call("ceiling", loop.first)), self.value(call("floor", loop.last))
        is_never_empty = self.bounds.is_whole(loop.first) and self.bounds.is_at_least(minus(loop.last, loop.first), 0)
        key = loop.operation
        if not is_never_empty and self.has(f"{key} of none"):
            key += " of none"
        elif first == ZERO and self.has(f"{key} from 0"):
            key += " from 0"
        return call(key, index, first, last, body, plus(last, 1), call(kind))

    def _call(self, node: Call) -> Formula:
        bounds, arguments = self.bounds, node.arguments
        if node.name == "a" and self.store_shift is not None:
            return call("stored", plus(self.integer(arguments[0]), self.store_shift))
        if node.name == "a":
            return call("earlier", Name(self.sequence), self.integer(arguments[0]))
        if node.name not in FUNCTIONS:
            raise Unsayable
        function = FUNCTIONS[node.name]
        if function.is_transcendental:
            if free_names(node):
                raise Unsayable
            return self.value(number(evaluate(node, {})))  # exp(0) is a float in some languages
        if function.at_integer and bounds.is_whole(arguments[0]):
            return self.value(function.at_integer(arguments[0]))
        if not (self.has(node.name) and function.agrees(bounds, arguments)):
            definition = written_out(node, bounds)
            return self.integer(definition) if bounds.is_whole(node) else self.value(definition)
        adapted = function.adapted and function.adapted(self, node)
        return adapted or self.translated_call(node)

    def translated_call(self, call: Call) -> Call:
        """The language's own function, with each argument of the type that its domain asks for."""
        function = FUNCTIONS[call.name]
        translations = {"number": self.value, "rational": self.rational, "integer": self.integer}
        domain = function.domain_of(len(call.arguments))
        values = [translations[rule.kind](argument) for rule, argument in zip(domain, call.arguments, strict=True)]
        while len(values) > len(function.domain):  # some languages take only two at a time
            values[:2] = [Call(call.name, tuple(values[:2]))]
        return Call(call.name, tuple(values))

    def zero_if_negative(self, argument: Formula, value: Formula) -> Formula:
        """A translated value, behind a guard unless the argument is never negative."""
        if self.bounds.is_at_least(argument, 0):
            return value
        return call("if less", self.value(argument), ZERO, ZERO, value)


def _without_roots(value: Formula) -> Formula:
    return call("without roots", value) if calls(value, "root") else value
