"""The translation of the parts of a formula that are series in x. They stay exact, and keep enough terms."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ...algebra import ONE, TWO, ZERO, above_and_below, call, constant_of, factors_of, monomial_of, over, plus, power
from ...endless_loop import in_two_halves
from ...functions import as_power
from ...simplify import simplified
from ...tree import (
    Call,
    Coefficient,
    DivisorLoop,
    Formula,
    Hypergeom,
    Infinity,
    Invert,
    Loop,
    Multiply,
    Name,
    Negate,
    Number,
    Power,
    Solution,
    Transform,
    free_names,
    map_parts,
    walk,
)
from .finite_forms import finite_loop, iteration
from .language import Unsayable
from .orders import Orders
from .plain_forms import X, hypergeometric_sum, is_series
from .translator import Translator


@dataclass(frozen=True)
class SeriesTranslator(Translator):
    """Translates any prepared formula."""

    precision: Formula = ONE
    """The power of x at which the series are cut."""
    start: Formula = ONE
    """The constant term of A(x), in a functional equation."""
    unknown: str = "A"
    """The program's name for that series."""
    named: Mapping[str, str] = field(default_factory=dict[str, str])
    """The program's name for each other series that it has solved for."""

    @property
    def orders(self) -> Orders:
        return Orders(self.bounds, self.start)

    @property
    def _cut(self) -> Formula:
        return self.integer(self.precision)

    def coefficient(self, node: Coefficient) -> Formula:
        """[x^n] of a series, which is expanded far enough to make up for the terms that it loses."""
        loss = self.orders.loss(node.body)
        if loss and not self.bounds.is_at_least(node.exponent, 0) and self.orders.valuation(node.body) < 0:
            raise Unsayable
        inner = replace(self, precision=plus(node.exponent, 2 + loss))  # so that x itself is never cut off
        coefficient = call("coefficient", inner.series(node.body), self.integer(node.exponent), inner._cut)
        return self.zero_if_negative(node.exponent, coefficient)

    def series(self, formula: Formula) -> Formula:
        """A series, or a number that is to be added to one or multiplied by one."""
        if not is_series(formula):
            return self._constant(formula)
        formula = as_power(formula)
        match formula:
            case Multiply():
                return self._series_product(formula)
            case Power(base, exponent):
                return self._series_power(base, exponent)
            case Call("A", (argument,)):
                return self._taken_at(Name(self.unknown), argument)
            case Solution(name, argument=argument):
                return self._taken_at(Name(self.named[name]) if name in self.named else self._solved(formula), argument)
            case Transform(kind, body):
                return self.required(kind, self._argument(body), self._cut)
            case Loop(first=Negate(Infinity())):
                return self.series(simplified(in_two_halves(formula)))
            case Loop(last=Infinity()):
                if not self.language.cuts_products:  # its polynomials would grow very long
                    raise Unsayable
                return self.series(finite_loop(formula, self.bounds, self.start, self.precision))
            case Call(name, (argument,)):
                return self.required(name, self._argument(argument), self._cut)
            case Loop() | DivisorLoop():
                body = replace(self, bounds=self.bounds.within(formula)).series(formula.body)
                return self.optional("series", self.loop(formula, body, "ring"), self._cut)
            case Hypergeom():
                return self.series(hypergeometric_sum(formula, self.bounds, self.precision))
            case _:
                return map_parts(formula, self.series)

    def _taken_at(self, series: Formula, argument: Formula) -> Formula:
        return series if argument == X else call("composed", self._argument(argument), self._cut, series)

    def _solved(self, solution: Solution) -> Formula:
        """The solution as one expression, where no earlier statement has given it a name."""
        formula, start = iteration(solution), solution.start or ONE
        own = replace(self, start=start, unknown="G")
        if own.orders.loss(formula):
            raise Unsayable
        return self.required("iterated", own.series(formula), own.series(start), self._cut)

    def _constant(self, formula: Formula) -> Formula:
        if self.bounds.is_whole(formula) or not self.has("constant"):
            return self.rational(formula)
        if isinstance(formula, Negate):
            return Negate(self._constant(formula.operand))
        return self.whole_quotient("constant quotient", formula) or call("constant", self.value(formula))

    def _argument(self, formula: Formula) -> Formula:
        """The argument of a function, which must not turn out a number, as n*x does at n = 0, or a Laurent series."""
        is_fixed = free_names(formula) <= {"x"} and is_series(simplified(formula))
        if is_fixed and not self.orders.loss(formula):
            return self.series(formula)
        return self.optional("series", self.series(formula), self._cut)

    def _series_product(self, formula: Multiply) -> Formula:
        above, below = above_and_below(formula)
        shift = self.orders.valuation(below)
        if shift > 0 and not self.language.has_poles and self.orders.valuation(above) < shift:
            raise Unsayable
        if not self.has("inverse") or not any(isinstance(factor, Invert) for factor in formula.factors):
            return map_parts(formula, self.series)
        top, bottom = self.series(above), self.series(below)
        if _is_monomial(below):
            return _times(top, Invert(bottom))  # with the divisors last, `/` never meets two integers
        if shift:
            top, bottom = (call("shift", series, power(X, shift)) for series in (top, bottom))
        inverse = call("inverse", bottom, self._cut)
        return inverse if top == ONE else _times(top, inverse)

    def _series_power(self, base: Formula, exponent: Formula) -> Formula:
        if is_series(exponent):
            return self.series(call("exp", Multiply((exponent, call("log", base)))))
        if not self.bounds.is_whole(exponent):
            return self._series_root(base, exponent)
        is_natural = self.bounds.is_at_least(exponent, 0)
        if not is_natural and self.orders.valuation(base) != 0:
            count = constant_of(exponent)
            if count is None:
                raise Unsayable
            return self.series(over(ONE, power(base, -int(count.p))))
        if self.has("series power") and not (is_natural and _is_polynomial(base)):
            raised = call("series power", self.series(base), self.integer(exponent), self._cut)
        else:
            raised = Power(self.series(base), self.integer(exponent))
        takes_zero = self.language.has_zero_to_the_zero and not self.has("series power")
        if takes_zero or self.bounds.is_nonzero(exponent) or self._is_never_zero(base):
            return raised
        return self.optional("series", call("if equal", self.value(exponent), ZERO, ONE, raised), self._cut)

    def _is_never_zero(self, series: Formula) -> bool:
        try:
            return series == X or self.bounds.is_nonzero(self.orders.leading_coefficient(series))
        except Unsayable:
            return False

    def _series_root(self, base: Formula, exponent: Formula) -> Formula:
        """Every language takes the root of a series that starts with 1 exactly, so any other constant comes out."""
        if self.orders.valuation(base) != 0:
            raise Unsayable
        leading = self.orders.leading_coefficient(base)
        if leading != ONE:
            scale = self._constant(simplified(Power(leading, exponent)))
            return Multiply((scale, self._unit_root(over(base, leading), exponent)))
        return self._unit_root(base, exponent)

    def _unit_root(self, base: Formula, exponent: Formula) -> Formula:
        if exponent == over(ONE, TWO):
            return call("sqrt", self._argument(base), self._cut)
        if self.has("series root"):
            return call("series root", self._argument(base), self.value(exponent), self._cut)
        return self.series(call("exp", Multiply((exponent, call("log", base)))))


def _times(left: Formula, factor: Formula) -> Formula:
    return Multiply((*factors_of(left), factor))


def _is_monomial(formula: Formula) -> bool:
    """Whether it is a number times a fixed power of x."""
    match [factor for factor in monomial_of(formula).factors if is_series(factor)]:
        case []:
            return not is_series(formula)
        case [Name()] | [Power(Name(), Number())]:
            return True
        case _:
            return False


def _is_polynomial(formula: Formula) -> bool:
    return not any(
        isinstance(node, Call | Invert | Loop | DivisorLoop | Hypergeom | Transform | Solution)
        for node in walk(formula)
    )
