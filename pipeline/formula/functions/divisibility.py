"""Remainders, common divisors and multiples, and the halves of a fraction."""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce

from ...maths import gmp
from ...maths.gmp import Number, mpz
from ..algebra import ONE, ZERO, call, minus, over
from ..budget import Budget
from ..errors import NoValue
from ..rationals import DIVISION_BY_ZERO, GCD_PRODUCTS, size
from ..templates import Binding, Template
from ..tree import Multiply
from .record import BY_NAME, RATIONAL, Argument, Function, InLanguages, always, at_whole_arguments, constantly, imported


def _remainder(budget: Budget, value: Number, modulus: Number) -> Number:
    if not modulus:
        raise NoValue(DIVISION_BY_ZERO)
    budget.make_number(size(value), 4, size(modulus))
    return value % modulus


_PERCENT = Template("{0:product}%{1:power}", Binding.NEGATION)
_MOD = Function(
    name="mod",
    # It takes only integers, since some read 1/2 mod 3 as 1/2, and others as 2.
    domain=(Argument("integer", "the first argument of mod"), Argument("integer", "a modulus")),
    value=_remainder,
    is_whole=always,
    below=lambda certain, x: [ZERO] if certain.is_at_least(x[1], 0) else [],
    oeis=Template("{0:power} mod {1:power}", Binding.CHOICE),  # in brackets beside any other operator
    latex=r"\left({0:product} \bmod {1:power}\right)",
    programs=InLanguages(
        "modp", "Mod", _PERCENT, _PERCENT, Template("{0:product} mod {1:power}", Binding.NEGATION), _PERCENT
    ),
    agrees=lambda certain, x: at_whole_arguments(certain, x) and certain.is_at_least(x[1], 0),
    definition=lambda _, x, __: minus(x[0], Multiply((x[1], call("floor", over(x[0], x[1]))))),
)


def _common(name: str, combine: Callable[[Number, Number], Number]) -> Function:
    def value(budget: Budget, *values: Number) -> Number:
        budget.make_number(sum(map(size, values)), GCD_PRODUCTS)
        return reduce(combine, values)

    return Function(
        name=name,
        domain=(Argument("integer", "an argument of gcd or lcm"),) * 2,
        is_variadic=True,
        value=value,
        is_whole=always,
        below=constantly(ZERO),
        latex=BY_NAME,
        programs=InLanguages(f"i{name}", name.upper(), name, imported("math", name), name.title(), name),
    )


def _valuation(budget: Budget, n: Number, base: Number) -> Number:
    budget.make_number(size(n), GCD_PRODUCTS)
    return mpz(gmp.remove(n, base)[1])


_VALUATION = Function(
    name="valuation",
    spellings=("IntegerExponent",),
    domain=(
        Argument("integer", "the first argument of valuation", 1, "it takes the valuation of a number below 1"),
        Argument("integer", "the base of a valuation", 2, "the base of a valuation is below 2"),
    ),
    value=_valuation,
    is_whole=always,
    below=constantly(ZERO),
    latex=BY_NAME,
    programs=InLanguages(
        maple="padic[ordp]",
        mathematica="IntegerExponent",
        pari="valuation",
        python=imported("sympy", "multiplicity", "multiplicity({1}, {0})"),
        magma="Valuation",
        sage="valuation",
    ),
)


def _numerator(_: Budget, value: Number) -> Number:
    return value.numerator


def _denominator(_: Budget, value: Number) -> Number:
    return value.denominator


_NUMERATOR = Function(
    name="numerator",
    spellings=("numer",),
    domain=(RATIONAL,),
    value=_numerator,
    is_whole=always,
    at_integer=lambda integer: integer,
    latex=BY_NAME,
    programs=InLanguages("numer", "Numerator", "numerator", Template("{0:atom}.numerator"), "Numerator", "numerator"),
)
_DENOMINATOR = Function(
    name="denominator",
    spellings=("denom",),
    domain=(RATIONAL,),
    value=_denominator,
    is_whole=always,
    below=constantly(ONE),
    at_integer=lambda _: ONE,
    latex=BY_NAME,
    programs=InLanguages(
        "denom", "Denominator", "denominator", Template("{0:atom}.denominator"), "Denominator", "denominator"
    ),
)

_GCD = replace(_common("gcd", gmp.gcd), of_integers=gmp.gcd)

RECORDS = (_MOD, _GCD, _common("lcm", gmp.lcm), _VALUATION, _NUMERATOR, _DENOMINATOR)
