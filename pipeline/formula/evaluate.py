"""The one evaluator. It turns a tree into nested closures once, and those compute exactly, with numbers or series."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from types import MappingProxyType

from flint import fmpq

from ..errors import excerpt
from ..maths.gmp import from_flint, mpz, to_flint
from . import values
from .budget import Budget, weight
from .endless_loop import OF_NUMBERS, EndlessLoop, in_two_halves
from .errors import NoValue
from .functions import FUNCTIONS, Function
from .functions.combinatorial import SYMMETRIC_BINOMIAL
from .functions.elementary import EXP, LOG
from .implicit_equation import SolvedSeries, key_of, taken_at
from .irrationals import decided
from .laurent import Frame, Series, expand
from .loops.dirichlet_sum import DirichletSum
from .loops.function_rows import remembering
from .loops.row_loop import RowLoop
from .loops.stepped_sum import SteppedSum
from .rationals import ONE, ZERO, divisors, whole
from .tree import (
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
    calls,
    free_names,
)
from .values import Compiled, Scope, Value, add, divide, multiply, rational

Sequences = Mapping[str, Callable[..., fmpq]]
_NO_SEQUENCES: Sequences = MappingProxyType({})


def evaluate(
    formula: Formula,
    names: Mapping[str, fmpq],
    sequences: Sequences = _NO_SEQUENCES,
    budget: Budget | None = None,
    *,
    symmetric: bool = False,
) -> fmpq:
    """The value of a formula. `sequences` serves calls such as a(n-1) and T(n,k), whose arguments must be integers.

    With `symmetric`, binomial(t, b) = binomial(t, t-b) for negative integers too, as in Maple and Mathematica.

    >>> from .parse import parse
    >>> evaluate(parse("Sum_{i=0..n} binomial(n,i)^3"), {"n": fmpq(4)})
    346
    """
    return evaluator(formula, sequences, budget, symmetric=symmetric)(names)


def evaluator(
    formula: Formula, sequences: Sequences = _NO_SEQUENCES, budget: Budget | None = None, *, symmetric: bool = False
) -> Callable[[Mapping[str, fmpq]], fmpq]:
    """`evaluate` as a function of the names, for a formula that is wanted at many values."""
    calls = {name: _on_integers(name, sequence) for name, sequence in sequences.items()}
    term = Compiler(budget or Budget(steps=None), calls, symmetric=symmetric).term(formula)
    return lambda names: to_flint(term({name: from_flint(fmpq(value)) for name, value in names.items()}))


def _on_integers(name: str, sequence: Callable[..., fmpq]) -> Callable[..., Value]:
    def call(*indices: Value) -> Value:
        return from_flint(fmpq(sequence(*(int(whole(index, f"an index of {name}")) for index in indices))))

    return call


@dataclass(frozen=True)
class Compiler:
    """`calls` serves the functions outside the notation. A `literal` compiler takes no shortcut in sums."""

    budget: Budget
    calls: Mapping[str, Callable[..., Value]] = field(default_factory=dict[str, Callable[..., Value]])
    symmetric: bool = False
    literal: bool = False

    def term(self, formula: Formula) -> Compiled:
        """The formula as one term, which must be rational and has its own limit on work."""
        compute, steps, budget = self.compile(formula), weight(formula), self.budget

        def term(scope: Scope) -> Value:
            budget.begin_term()
            budget.spend(steps)
            return rational(decided(budget, lambda: compute(scope)), "the value")

        return term

    def series(self, formula: Formula, variable: str) -> Callable[[Scope, Frame], Series]:
        """The formula as a series in the variable, to the length of a frame."""
        compute, steps = self.compile(formula), weight(formula)

        def series(scope: Scope, frame: Frame) -> Series:
            self.budget.spend(steps)
            inner = {**scope, variable: frame.monomial(1)}
            return frame.monomial(0, ZERO) + decided(self.budget, lambda: compute(inner))

        return series

    def compile(self, formula: Formula) -> Compiled:
        """The formula as a function of its names, whose value may be any number or series."""
        match formula:
            case Number(value):
                constant = mpz(value)
                return lambda _: constant
            case Name(name):
                return _looked_up(name)
            case Negate(operand):
                inner = self.compile(operand)
                return lambda scope: -inner(scope)
            case Invert(operand):
                return self._product((Number(1), Invert(operand)))
            case Add(terms):
                return self._sum(terms)
            case Multiply(factors):
                return self._product(factors)
            case Power():
                return self._power(formula)
            case Call():
                return self._call(formula)
            case Loop(first=Negate(Infinity())):
                return self.compile(in_two_halves(formula))
            case Loop(last=Infinity()):
                return EndlessLoop(formula, self.compile, self.budget, literal=self.literal)
            case Infinity():
                raise NoValue(OF_NUMBERS)
            case Transform():
                return self._transform(formula)
            case Solution():
                return SolvedSeries(formula, self.compile, self.budget, literal=self.literal)
            case Itself(name, argument):
                series, inner = _looked_up(key_of(name)), self.compile(argument)
                return lambda scope: taken_at(series(scope), inner(scope))
            case Loop():
                return self._loop(formula)
            case DivisorLoop():
                return self._divisor_loop(formula)
            case Coefficient():
                return self._coefficient(formula)
            case Hypergeom():
                return self._hypergeom(formula)

    def _sum(self, terms: tuple[Formula, ...]) -> Compiled:
        first, *others = map(self.compile, terms)
        budget = self.budget

        def total(scope: Scope) -> Value:
            value = first(scope)
            for term in others:
                value = add(budget, value, term(scope))
            return value

        return total

    def _product(self, factors: tuple[Formula, ...]) -> Compiled:
        first, budget = self.compile(factors[0]), self.budget
        others = [
            (divide, self.compile(factor.operand)) if isinstance(factor, Invert) else (multiply, self.compile(factor))
            for factor in factors[1:]
        ]

        def product(scope: Scope) -> Value:
            value = first(scope)
            for combine, factor in others:
                value = combine(budget, value, factor(scope))
            return value

        return product

    def _power(self, node: Power) -> Compiled:
        base, exponent, budget = self.compile(node.base), self.compile(node.exponent), self.budget

        def power(scope: Scope) -> Value:
            below, above = base(scope), exponent(scope)
            if type(above) is Series:
                return EXP.at(budget, above * LOG.at(budget, below))
            return values.power(budget, below, above)

        return power

    def function(self, name: str) -> Function | None:
        """The record that serves a call of this name, if any."""
        if name in self.calls:
            return None
        return SYMMETRIC_BINOMIAL if self.symmetric and name == SYMMETRIC_BINOMIAL.name else FUNCTIONS.get(name)

    def _call(self, call: Call) -> Compiled:
        name, budget = call.name, self.budget
        arguments = [self.compile(argument) for argument in call.arguments]
        if function := self.function(name):
            if function.is_lazy:
                return lambda scope: function.value(budget, *[partial(argument, scope) for argument in arguments])
            if function.formula:
                return self._short_formula(function, function.formula, arguments[0])
            at = function.at if self.literal else remembering(function)
            return lambda scope: at(budget, *[argument(scope) for argument in arguments])
        if name not in self.calls:
            raise NoValue(f"the function {excerpt(name)} is unknown")
        given = self.calls[name]
        return lambda scope: given(*[argument(scope) for argument in arguments])

    def _short_formula(self, function: Function, formula: Formula, index: Compiled) -> Compiled:
        compute, steps, budget = self.compile(formula), weight(formula), self.budget

        def term(scope: Scope) -> Value:
            n = index(scope)
            function.require_domain(n)
            budget.spend(steps)
            return compute({"n": n})

        return term

    def _loop(self, loop: Loop) -> Compiled:
        first, last, steps = self.compile(loop.first), self.compile(loop.last), weight(loop.body)
        over = self._over(loop)
        if loop.operation == "sum" and not self.literal:
            over = SteppedSum(loop, self.compile, over, self.budget)
        over = RowLoop(loop, self, over) if self._may_keep(loop) else over

        def run(scope: Scope) -> Value:
            low, high = values.ceiling(first(scope)), values.floor(last(scope))
            self.budget.foresee(max(0, high - low + 1) * steps)
            return over(scope, range(low, high + 1))

        return run

    def _divisor_loop(self, loop: DivisorLoop) -> Compiled:
        number, over = self.compile(loop.number), self._over(loop)
        over = RowLoop(loop, self, over) if self._may_keep(loop) else over

        def singly(scope: Scope, n: Value) -> Value:
            return over(scope, divisors(self.budget, n))

        at = DirichletSum(loop, self, singly) if self._may_keep(loop) else singly
        return lambda scope: at(scope, number(scope))

    def _may_keep(self, loop: Loop | DivisorLoop) -> bool:
        """Whether one run of a loop may serve the next. The A of a functional equation changes between them."""
        return not self.literal and not calls(loop.body, "A")

    def _over(self, loop: Loop | DivisorLoop) -> Callable[[Scope, Sequence[int]], Value]:
        """The sum or product over any indices, with the body evaluated afresh at each."""
        body, steps, budget = self.compile(loop.body), weight(loop.body) + 2, self.budget
        name = loop.index
        combine, empty = (add, ZERO) if loop.operation == "sum" else (multiply, ONE)

        def over(scope: Scope, indices: Sequence[int]) -> Value:
            inner = dict(scope)
            value = empty
            for index in budget.paced(indices, steps):
                inner[name] = mpz(index)
                value = combine(budget, value, body(inner))
            return value

        return over

    def _coefficient(self, node: Coefficient) -> Compiled:
        exponent, series = self.compile(node.exponent), self.series(node.body, node.variable)
        outer_names = free_names(node.body) - {node.variable}

        def coefficient(scope: Scope) -> Value:
            if any(isinstance(scope.get(name), Series) for name in outer_names):
                raise NoValue("a series in two variables cannot be expanded")
            place = int(whole(exponent(scope), "the exponent of a coefficient"))
            return from_flint(expand(lambda frame: series(scope, frame), place + 1, self.budget)[place])

        return coefficient

    def _transform(self, node: Transform) -> Compiled:
        body, variable, transformed = self.compile(node.body), self.compile(node.variable), getattr(Series, node.kind)

        def transform(scope: Scope) -> Value:
            x = variable(scope)
            if not (isinstance(x, Series) and x.low == 1 and x.poly.is_one()):
                raise NoValue(f"a {node.kind} is taken only of a series, in its own variable")
            return transformed(x.frame.monomial(0, ZERO) + body(scope))

        return transform

    def _hypergeom(self, node: Hypergeom) -> Compiled:
        rows = [[self.compile(parameter) for parameter in row] for row in (node.upper, node.lower)]
        argument = self.compile(node.argument)

        def hypergeom(scope: Scope) -> Value:
            upper, lower = ([rational(each(scope), "a parameter of hypergeom") for each in row] for row in rows)
            return values.hypergeometric(self.budget, upper, lower, argument(scope))

        return hypergeom


def _looked_up(name: str) -> Compiled:
    def look_up(scope: Scope) -> Value:
        try:
            return scope[name]
        except KeyError:
            raise NoValue(f"the name {excerpt(name)} is unknown") from None

    return look_up
