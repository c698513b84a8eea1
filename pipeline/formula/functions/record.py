"""The record of a function of the notation, and what a record may ask of those who use it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Protocol

from flint import arb, fmpq

from ...maths.gmp import mpz
from ..budget import Budget
from ..errors import NoValue
from ..laurent import Series
from ..templates import Template
from ..tree import Call, Formula
from ..values import Value, rational

Arguments = tuple[Formula, ...]
BY_NAME = "{name}({all})"


class Argument(NamedTuple):
    """Where one argument must lie. The evaluator and the checker of proofs both hold it to this."""

    kind: Literal["number", "rational", "integer"]
    what: str = ""
    """How a message names an argument that must be an integer."""
    least: int | None = None
    if_less: str = ""
    """Why there is no value below the least."""


NUMBER, RATIONAL = Argument("number"), Argument("rational")


class InLanguages(NamedTuple):
    """How each language writes a function: a name to call, a template, or None if it has no such function."""

    maple: Template | str | None
    mathematica: Template | str | None
    pari: Template | str | None
    python: Template | str | None
    magma: Template | str | None
    sage: Template | str | None


NOWHERE = InLanguages(None, None, None, None, None, None)


def imported(module: str, name: str, text: str = "") -> Template:
    """A Python function that has to be imported. Without a `text`, it is called with all the arguments."""
    return Template(text or f"{name}({{all}})", needs=(f"from {module} import {name}",))


class Certainty(Protocol):
    """What is certain of a formula where it stands. `Bounds` answers these."""

    def is_whole(self, formula: Formula) -> bool: ...
    def is_at_least(self, formula: Formula, bound: int) -> bool: ...
    def is_positive(self, formula: Formula) -> bool: ...
    def least(self, formula: Formula) -> fmpq | None: ...
    def most_rounded_off(self, formula: Formula) -> fmpq: ...


class Dialect(Protocol):
    """The means to say a formula in one programming language. `Translator` offers these."""

    @property
    def bounds(self) -> Certainty: ...
    def has(self, key: str) -> bool: ...
    def value(self, formula: Formula) -> Formula: ...
    def translated_call(self, call: Call) -> Call: ...
    def whole_quotient(self, key: str, formula: Formula) -> Formula | None: ...
    def zero_if_negative(self, argument: Formula, value: Formula) -> Formula: ...


Condition = Callable[[Certainty, Arguments], bool]
Estimates = Callable[[Certainty, Arguments], list[Formula]]


def always(_: Certainty, __: Arguments) -> bool:
    return True


def never(_: Certainty, __: Arguments) -> bool:
    return False


def at_whole_arguments(certain: Certainty, arguments: Arguments) -> bool:
    return all(map(certain.is_whole, arguments))


def constantly(*bounds: Formula) -> Estimates:
    return lambda _, __: list(bounds)


@dataclass(frozen=True, kw_only=True)
class Function:
    """One function. The fields without a default are what every function must say; docs/notation.md has conventions."""

    name: str
    spellings: tuple[str, ...] = ()
    """Its other names. Letter case matters only in the name of a Greek letter."""
    domain: tuple[Argument, ...]
    is_variadic: bool = False
    """Whether it also takes more arguments, each like the last, with f(a, b, c) = f(f(a, b), c)."""

    # Computing it

    value: Callable[..., Value]
    """It takes the budget and arguments in the domain, pays for its result, and raises NoValue at a pole."""
    is_lazy: bool = False
    """Whether `value` is given its arguments as functions, and calls only those that it needs."""
    formula: Formula | None = None
    """The formula in n that it is short for. That is evaluated in place of `value`."""
    series: Callable[[Series], Series] | None = None
    """The function of a power series, if it takes one."""
    ball: Callable[..., arb] | None = None
    """The function of balls, however large, if it has no `factorials` and may stand in an asymptotic formula."""
    factorials: Callable[[list[Any]], list[tuple[Any, int]]] | None = None
    """The function as a product of powers of factorials, by which a sum is stepped."""
    of_integers: Callable[..., Value] | None = None
    """A quicker `value`, for any integers and without a budget. It is never longer than its longest argument."""
    next_row: Callable[[Sequence[Value]], list[Value]] | None = None
    """If it is a triangle with f(0,0) = 1 and 0 outside: f(n+1,0..n+1), from f(n,0..n)."""

    # Reasoning about it

    is_whole: Condition
    """Whether it is an integer wherever it has a value."""
    below: Estimates = field(default=constantly())
    """Formulas that it is never below."""
    above: Estimates = field(default=constantly())
    """Formulas that it is never above."""
    rises_from: int | None = None
    """An argument from which on it never decreases."""
    rises_by: int = 0
    """The least by which it then grows from one integer to the next."""
    at_integer: Callable[[Formula], Formula] | None = None
    """What it comes to if its one argument is an integer."""
    reciprocal_of: str | None = None
    exponent: Formula | None = None
    """The power to which it raises its one argument, if it is a root."""
    is_transcendental: bool = False
    """Whether it is irrational at every algebraic number but one."""

    # Writing it

    oeis: Template | str = BY_NAME
    latex: Template | str
    shows_its_arguments: bool = False
    """Whether it reads better than its value, so that a formula is not simplified by working it out."""
    programs: InLanguages
    agrees: Condition = field(default=always)
    """Whether the languages' own functions have our meaning at these arguments."""
    definition: Callable[[Certainty, Arguments, str], Formula] | None = None
    """The function written out, given an unused index, for a language that lacks it or has another meaning."""
    adapted: Callable[[Dialect, Call], Formula | None] | None = None
    """A guarded or a shorter call, if there is one."""
    variants: Mapping[str, InLanguages] = field(default_factory=dict[str, InLanguages])
    """Further functions that `adapted` may call."""

    def __post_init__(self) -> None:
        if not callable(self.value):
            raise TypeError(f"{self.name} needs a value.")
        if not self.domain:  # a constant
            return
        if any(each.kind == "integer" and not each.what for each in self.domain):
            raise TypeError(f"{self.name} must name each argument that has to be an integer.")
        if any(each.least is not None and not (each.kind == "integer" and each.if_less) for each in self.domain):
            raise TypeError(f"Only an integer argument of {self.name} can have a least value, and it must say why.")
        if self.is_transcendental and not self.series:
            raise TypeError(f"{self.name} needs a series.")
        if not (self.definition or self.reciprocal_of) and (None in self.programs or self.agrees is not always):
            raise TypeError(f"{self.name} needs a definition, for the languages that cannot be relied on for it.")

    @property
    def is_plain(self) -> bool:
        """Whether `at` computes it from the values of all its arguments."""
        return not (self.is_lazy or self.formula)

    def takes(self, count: int) -> bool:
        """Whether it can be called with so many arguments."""
        return count >= len(self.domain) if self.is_variadic else count == len(self.domain)

    def domain_of(self, count: int) -> tuple[Argument, ...]:
        """The rule for each of so many arguments."""
        return self.domain + self.domain[-1:] * (count - len(self.domain))

    def at(self, budget: Budget, *values: Value) -> Value:
        """The function at any numbers or series. Outside its domain it raises NoValue."""
        if self.series and isinstance(values[0], Series):
            return self.series(values[0])
        self.require_domain(*values)
        return self.value(budget, *values)

    def require_domain(self, *values: Value) -> None:
        """Raise NoValue for arguments outside its domain."""
        domain = self.domain if len(values) == len(self.domain) else self.domain_of(len(values))
        for argument, value in zip(domain, values):
            if type(value) is not mpz:
                if argument.kind != "number":
                    rational(value, f"an argument of {self.name}")
                if argument.kind == "integer":
                    raise NoValue(f"{argument.what} is not an integer")
            elif argument.least is not None and value < argument.least:
                raise NoValue(argument.if_less)
