"""A choice between two formulas, and the tests that decide it. A test is 1 where it holds, and 0 elsewhere."""

import operator
from collections.abc import Callable
from functools import reduce

from flint import fmpz

from ...maths.gmp import Number, mpz
from ..algebra import ZERO, call, minus
from ..budget import Budget
from ..templates import Binding, Template
from ..tree import Formula
from ..values import Value, add, sign
from .record import NUMBER, Argument, Function, InLanguages, always, at_whole_arguments, imported

_Deferred = Callable[[], Value]
RELATIONS: dict[str, Callable[[Number, int], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def _between(word: str) -> Template:
    return Template(f"{{0:choice}} {word} {{1:choice}}", Binding.CHOICE)


def _comparison(name: str, latex: str, maple: str, magma: str, usual: str) -> Function:
    def value(budget: Budget, left: Value, right: Value) -> Number:
        return mpz(RELATIONS[name](sign(add(budget, left, -right)), 0))

    words = maple, usual, usual, usual, magma, usual
    return Function(
        name=name,
        domain=(NUMBER, NUMBER),
        value=value,
        is_whole=always,
        oeis=_between(name),
        latex=_between(latex),
        shows_its_arguments=True,
        programs=InLanguages(*(Template(f"{{0:sum}} {word} {{1:sum}}", Binding.CHOICE) for word in words)),
        agrees=at_whole_arguments,  # some languages compare roots only as text
        definition=lambda _, x, __: call(name, call("sign", minus(x[0], x[1])), ZERO),
    )


def _is_prime(budget: Budget, n: Number) -> Number:
    budget.spend(20 + n.bit_length() ** 4 // 1_000)  # it is proved prime, not just tested
    return mpz(n > 1 and bool(fmpz(int(n)).is_prime()))


IS_PRIME = Function(
    name="is prime",
    domain=(Argument("integer", "a number that may be prime", 0, "it asks whether a negative number is prime"),),
    value=_is_prime,
    is_whole=always,
    oeis=Template("{0:choice} is prime", Binding.CHOICE),
    latex=Template(r"{0:choice} \text{{ is prime}}", Binding.CHOICE),
    shows_its_arguments=True,
    programs=InLanguages("isprime", "PrimeQ", "isprime", imported("sympy", "isprime"), "IsPrime", "is_prime"),
)


def _connective(word: str, sign: str, value: Callable[[Budget, _Deferred, _Deferred], Value]) -> Function:
    return Function(
        name=f"_ {word} _",
        domain=(NUMBER, NUMBER),
        value=value,
        is_lazy=True,
        is_whole=always,
        oeis=_between(word),
        latex=_between(r"\text{{ " + word + " }}"),
        shows_its_arguments=True,
        programs=InLanguages(*map(_between, (word, sign, sign, word, word, word))),
    )


BOTH = _connective("and", "&&", lambda _, first, second: first() and second())
EITHER = _connective("or", "||", lambda _, first, second: first() or second())


def _chosen(_: Budget, test: _Deferred, then: _Deferred, otherwise: _Deferred) -> Value:
    return then() if test() else otherwise()


_IF_ELSE = Template("{1:sum} if {0} else {2}", Binding.CASES)
CHOICE = Function(
    name="if else",
    domain=(NUMBER, NUMBER, NUMBER),
    value=_chosen,
    is_lazy=True,
    is_whole=at_whole_arguments,
    oeis=Template("{1:choice} if {0}, otherwise {2}", Binding.CASES),
    latex=Template(r"{1:choice} \text{{ if }} {0}, \text{{ otherwise }} {2}", Binding.CASES),
    programs=InLanguages(
        "`if`", "If", "if", _IF_ELSE, Template("({0}) select {1:sum} else {2}", Binding.CASES), _IF_ELSE
    ),
)


def choice(test: Formula, then: Formula, otherwise: Formula) -> Formula:
    return call(CHOICE.name, test, then, otherwise)


def joined_by(connective: Function, tests: list[Formula]) -> Formula:
    return reduce(lambda first, second: call(connective.name, first, second), tests)


RECORDS = (
    _comparison("=", "=", "=", "eq", "=="),
    _comparison("!=", r"\neq", "<>", "ne", "!="),
    _comparison("<", "<", "<", "lt", "<"),
    _comparison("<=", r"\leq", "<=", "le", "<="),
    _comparison(">", ">", ">", "gt", ">"),
    _comparison(">=", r"\geq", ">=", "ge", ">="),
    IS_PRIME,
    BOTH,
    EITHER,
    CHOICE,
)
