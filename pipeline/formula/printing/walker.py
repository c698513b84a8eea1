"""The one walk that turns a tree into text. A table says how a language spells each kind of node.

A table maps the name of a function, or a key such as "power" or "sum", to a `Template`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpz

from ..templates import Binding, Template, Templates
from ..tree import (
    Add,
    Call,
    Coefficient,
    DivisorLoop,
    Formula,
    Hypergeom,
    Infinity,
    Invert,
    Itself,
    Loop,
    Multiply,
    Name,
    Negate,
    Number,
    Power,
    Solution,
    Transform,
    walk,
)


@dataclass(frozen=True, slots=True)
class Printed:
    """Text that knows when it needs brackets."""

    text: str
    binding: Binding
    brackets: str
    runs_on: bool = False

    def at_least(self, binding: Binding, *, is_last: bool = False) -> Printed:
        """The text, in brackets if it binds less tightly than that, or would run on into what follows it."""
        if self.binding >= binding and (is_last or not self.runs_on):
            return self
        return Printed(self.brackets.format(self.text), Binding.ATOM, self.brackets)

    def __format__(self, binding: str) -> str:
        if binding == "subscript":
            return self.text if self.text.isdigit() or len(self.text) == 1 else f"{{{self.text}}}"
        if binding == "body":
            return self.at_least(Binding.PRODUCT, is_last=True).text
        return self.at_least(Binding[binding.upper()]).text if binding else self.text


class Walker:
    """Prints formulas by one table."""

    brackets = "({})"
    infinity = "oo"
    short_sum_space = ""
    """What stands around the + and - of a short sum within a formula, such as n+1."""

    def __init__(self, table: Templates) -> None:
        self._table = table

    def text(self, formula: Formula) -> str:
        """A whole formula, whose outermost + and - always have spaces around them."""
        if isinstance(formula, Add):
            return self._sum(formula.terms, " ").text
        return self.printed(formula).text

    def printed(self, formula: Formula) -> Printed:
        """A formula that is part of a larger one."""
        match formula:
            case Number(value):
                return self._piece(str(fmpz(value)))  # str(int) refuses more than 4,300 digits
            case Name(name):
                return self._piece(self.name(name))
            case Add(terms):
                return self._sum(terms, self.short_sum_space if _is_short(formula) else " ")
            case Negate(operand):
                inner = self.printed(operand).at_least(Binding.PRODUCT, is_last=True)
                return self._piece(f"-{inner}", Binding.NEGATION, inner.runs_on)
            case Multiply(factors):
                return self.product(factors)
            case Invert():
                return self.product((Number(1), formula))
            case Power(base, exponent):
                return self._spelled("power", base, exponent)
            case Call(name, arguments):
                return self._spelled(name, *arguments)
            case Loop(operation, index, first, Infinity(), body) if first != Negate(Infinity()):
                return self._spelled(f"infinite {operation}", Name(index), first, body)
            case Infinity():
                return self._piece(self.infinity)
            case Transform("derivative", Call("A" as name, (at,)) | Itself(name, at), variable) if at == variable:
                return self._spelled("prime mark", Name(name), at)
            case Transform(kind, body, variable):
                return self._spelled(kind, body, variable)
            case Solution(name, argument=argument) | Itself(name, argument):
                return self._spelled(name, argument)
            case Loop(operation, index, first, last, body):
                return self._spelled(operation, Name(index), first, last, body)
            case DivisorLoop(operation, index, number, body):
                return self._spelled(f"divisor {operation}", Name(index), number, body)
            case Coefficient(variable, exponent, body):
                return self._spelled("coefficient", Name(variable), exponent, body)
            case Hypergeom(upper, lower, argument):
                return self._spelled("hypergeom", Call("list", upper), Call("list", lower), argument)

    def name(self, name: str) -> str:
        return name

    def product(self, factors: Sequence[Formula]) -> Printed:
        """The factors on one line, in their order, with * or / between them."""
        pieces: list[str] = []
        runs_on = False
        for place, factor in enumerate(factors, 1):
            if isinstance(factor, Invert):
                pieces.append(f"/{self.printed(factor.operand):power}")
                continue
            piece = self.printed(factor).at_least(Binding.POWER, is_last=place == len(factors))
            pieces.append(f"*{piece}" if pieces else piece.text)
            runs_on = piece.runs_on
        return self._piece("".join(pieces), Binding.PRODUCT, runs_on)

    def _sum(self, terms: Sequence[Formula], space: str) -> Printed:
        pieces: list[str] = []
        runs_on = False
        for place, term in enumerate(terms, 1):
            sign, size = ("-", term.operand) if isinstance(term, Negate) else ("+", term)
            piece = self.printed(size).at_least(Binding.PRODUCT, is_last=place == len(terms))
            pieces.append(f"{space}{sign}{space}{piece}" if pieces else f"{sign.strip('+')}{piece}")
            runs_on = piece.runs_on
        return self._piece("".join(pieces), Binding.SUM, runs_on)

    def _spelled(self, key: str, *parts: Formula) -> Printed:
        """The parts in the table's template for the key, or else in its template for any other call."""
        template = self._table.get(key) or self._table["call"]
        if isinstance(template, str):
            template = Template(template)
        pieces = [self.printed(part) for part in parts]
        texts = [piece.text for piece in pieces]
        comma = ", " if sum(map(len, texts)) > 2 * len(texts) else ","  # binomial(n+i,i), but binomial(2*n, n+1)
        text = template.text.format(*pieces, all=comma.join(texts), name=self.name(key))
        return self._piece(text, template.binding, template.runs_on)

    def _piece(self, text: str, binding: Binding = Binding.ATOM, runs_on: bool = False) -> Printed:
        return Printed(text, binding, self.brackets, runs_on)


def _is_short(total: Add) -> bool:
    """Whether it is like n+3*i-1, which the OEIS writes without spaces, unlike 1 - 4*x or n^2 + 1."""
    nodes = (node for term in total.terms for node in walk(term))
    return all(isinstance(node, Number | Name | Negate | Multiply | Invert) and node != Name("x") for node in nodes)
