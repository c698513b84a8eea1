"""Factorials, binomials, and the numbers of Catalan, Fibonacci, Lucas and Stirling."""

import itertools
import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from flint import fmpz

from ...maths import gmp
from ...maths.gmp import Number, mpq, mpz
from ..algebra import ONE, TWO, ZERO, add, call, minus, over, plus
from ..budget import Budget
from ..errors import NoValue
from ..rationals import GCD_PRODUCTS, integer_power, lowest
from ..templates import Binding, Template
from ..tree import Add, Call, Formula, Loop, Multiply, Name, Negate
from .record import (
    BY_NAME,
    NOWHERE,
    RATIONAL,
    Argument,
    Arguments,
    Certainty,
    Dialect,
    Function,
    InLanguages,
    always,
    constantly,
    imported,
)


def _negated_if_odd(count: Number, value: Number) -> Number:
    return -value if count % 2 else value


# Factorials


def _factorial(budget: Budget, n: Number) -> Number:
    budget.make_number(n * (n.bit_length() - 1), 2)
    return gmp.fac(n)


_MARK = Template("{0:atom}!", Binding.FACTORIAL)
FACTORIAL = Function(
    name="factorial",
    rises_from=0,
    spellings=("A000142",),
    domain=(Argument("integer", "the argument of a factorial", 0, "it takes the factorial of a negative number"),),
    value=_factorial,
    factorials=lambda n: [(n[0], 1)],
    is_whole=always,
    below=constantly(ONE),
    oeis=_MARK,
    latex=_MARK,
    programs=InLanguages(_MARK, _MARK, _MARK, imported("math", "factorial"), "Factorial", "factorial"),
)


def _double_factorial(budget: Budget, n: Number) -> Number:
    """n!! = n*(n-2)!!, which also defines it at the negative odd numbers."""
    if n >= 0:
        budget.make_number(n * n.bit_length() // 2, 2)
        return gmp.double_fac(n)
    if n % 2 == 0:
        raise NoValue("it takes the double factorial of a negative even number")
    return lowest(mpq(_negated_if_odd((n - 1) // 2, n), _double_factorial(budget, -n)))


def _double_factorial_product(certain: Certainty, arguments: Arguments, index: str) -> Formula:
    n, even = arguments[0], Multiply((TWO, Name(index)))
    above = Loop("product", index, ZERO, over(plus(n, -1), TWO), minus(n, even))
    below = Loop("product", index, ONE, over(Negate(n), TWO), add([n, even]))
    return above if certain.is_at_least(n, -1) else over(above, below)


_MARKS = Template("{0:atom}!!", Binding.FACTORIAL)
_DOUBLE_FACTORIAL = Function(
    name="double_factorial",
    spellings=("doublefactorial", "factorial2"),
    domain=(Argument("integer", "the argument of a double factorial"),),
    value=_double_factorial,
    is_whole=lambda certain, n: certain.is_at_least(n[0], -1),
    oeis=_MARKS,
    latex=_MARKS,
    programs=NOWHERE._replace(maple="doublefactorial", mathematica=_MARKS),
    agrees=lambda certain, n: certain.is_at_least(n[0], -1),
    definition=_double_factorial_product,
)


def _pochhammer(budget: Budget, start: Number, count: Number) -> Number:
    """start*(start+1)*...*(start+count-1), and 1/((start-1)*...*(start+count)) for count < 0."""
    if count < 0:
        return integer_power(budget, _pochhammer(budget, start + count, -count), mpz(-1))
    top, step = start.numerator, start.denominator
    budget.make_number(count * (abs(top) + count * step).bit_length(), 8 if step == 1 else 2 * GCD_PRODUCTS)
    budget.spend(int(count))
    return lowest(mpq(_progression_product(top, step, count), step**count))


def _progression_product(first: Number, step: Number, count: Number) -> Number:
    """It goes by halves, so that the large multiplications have factors of equal size."""
    if count < 2:
        return first if count else mpz(1)
    half = count // 2
    return _progression_product(first, step, half) * _progression_product(first + half * step, step, count - half)


def _pochhammer_product(certain: Certainty, arguments: Arguments, index: str) -> Formula:
    start, count = arguments
    above = Loop("product", index, ZERO, plus(count, -1), add([start, Name(index)]))
    below = Loop("product", index, ONE, Negate(count), minus(start, Name(index)))
    return above if certain.is_at_least(count, 0) else over(above, below)


_POCHHAMMER = Function(
    name="Pochhammer",
    domain=(RATIONAL, Argument("integer", "the second argument of Pochhammer")),
    value=_pochhammer,
    factorials=lambda x: [(x[0] + x[1] - 1, 1), (x[0] - 1, -1)],
    is_whole=lambda certain, x: certain.is_whole(x[0]) and certain.is_at_least(x[1], 0),
    latex=BY_NAME,
    programs=NOWHERE,
    definition=_pochhammer_product,
)


# Binomials


def _binomial(budget: Budget, top: Number, bottom: Number) -> Number:
    """top*(top-1)*...*(top-bottom+1)/bottom!, and 0 for bottom < 0."""
    if bottom < 0:
        return mpz(0)
    if type(top) is not mpz:
        return lowest(mpq(_pochhammer(budget, top - bottom + 1, bottom)) / _factorial(budget, bottom))
    if top < 0:
        return _negated_if_odd(bottom, _binomial(budget, bottom - top - 1, bottom))
    if bottom > top:
        return mpz(0)
    bottom = min(bottom, top - bottom)
    budget.make_number(bottom * (top.bit_length() - bottom.bit_length() + 2), 8)
    return gmp.comb(top, bottom)


def _pascal(row: Sequence[Number]) -> list[Number]:
    half = [row[0], *map(operator.add, row, row[1 : len(row) // 2 + 1])]
    return half + half[: (len(row) + 1) // 2][::-1]


def _symmetric_binomial(budget: Budget, top: Number, bottom: Number) -> Number:
    return _binomial(budget, top, top - bottom if type(top) is mpz and bottom <= top < 0 else bottom)


def _guarded_binomial(dialect: Dialect, binomial: Call) -> Formula:
    """Ours is 0 for bottom < 0. That of Maple and Mathematica is not, where bottom <= top < 0."""
    certain, (top, bottom) = dialect.bounds, binomial.arguments
    translated = dialect.translated_call(binomial)
    if not certain.is_whole(top) and dialect.has("rational binomial"):
        return replace(translated, name="rational binomial")
    if not (certain.is_at_least(top, 0) and certain.is_at_least(bottom, 0)) and dialect.has("integer binomial"):
        return replace(translated, name="integer binomial")
    if certain.is_at_least(top, 0) or certain.is_positive(minus(bottom, top)):
        return translated
    return dialect.zero_if_negative(bottom, translated)


_PYTHON_INTEGER = (
    "from math import comb",
    "def binomial(t, b): return 0 if b < 0 else comb(t, b) if t >= 0 else (-1)**b*comb(b-t-1, b)",
)
_PYTHON_RATIONAL = (
    "from fractions import Fraction",
    "from math import prod",
    "def rational_binomial(t, b): return 0 if b < 0 else prod(Fraction(t-j, j+1) for j in range(b))",
)
_MAGMA_RATIONAL = (
    "RationalBinomial := func<t, b | b lt 0 select 0 else &*[Rationals()| (t-j)/(j+1): j in [0..b-1]]>;",
)
_BINOMIAL = Function(
    name="binomial",
    spellings=("binom", "bin", "comb", "choose"),
    domain=(RATIONAL, Argument("integer", "the lower argument of a binomial")),
    value=_binomial,
    next_row=_pascal,
    factorials=lambda x: [(x[0], 1), (x[1], -1), (x[0] - x[1], -1)],
    is_whole=lambda certain, x: certain.is_whole(x[0]),
    below=lambda certain, x: [ZERO] if certain.is_whole(x[0]) and certain.is_at_least(x[0], 0) else [],
    latex=r"\binom{{{0}}}{{{1}}}",
    shows_its_arguments=True,
    programs=InLanguages("binomial", "Binomial", "binomial", imported("math", "comb"), "Binomial", "binomial"),
    adapted=_guarded_binomial,
    variants={
        "integer binomial": NOWHERE._replace(python=Template("binomial({all})", needs=_PYTHON_INTEGER)),
        "rational binomial": NOWHERE._replace(
            python=Template("rational_binomial({all})", needs=_PYTHON_RATIONAL),
            magma=Template("RationalBinomial({all})", needs=_MAGMA_RATIONAL),
        ),
    },
)
SYMMETRIC_BINOMIAL = replace(_BINOMIAL, value=_symmetric_binomial)
"""The binomial of Maple and Mathematica, where binomial(t, b) = binomial(t, t-b) also for integers b <= t < 0."""


def _catalan(budget: Budget, n: Number) -> Number:
    return _binomial(budget, 2 * n, n) // (n + 1)


_CATALAN = Function(
    name="Catalan",
    rises_from=0,
    spellings=("CatalanNumber", "A000108"),
    domain=(Argument("integer", "the argument of Catalan", 0, "it takes a Catalan number of negative index"),),
    value=_catalan,
    factorials=lambda n: [(n[0] * 2, 1), (n[0], -1), (n[0] + 1, -1)],
    is_whole=always,
    below=constantly(ONE),
    latex=BY_NAME,
    programs=NOWHERE._replace(mathematica="CatalanNumber", magma="Catalan", sage="catalan_number"),
    definition=lambda _, n, __: over(call("binomial", Multiply((TWO, n[0])), n[0]), plus(n[0], 1)),
)


# Fibonacci and Lucas numbers


def _fibonacci(budget: Budget, n: Number) -> Number:
    budget.make_number(abs(n) * 7 // 10, 2)  # log2 of the golden ratio is 0.694
    return gmp.fib(n) if n >= 0 else _negated_if_odd(n + 1, gmp.fib(-n))


def _lucas(budget: Budget, n: Number) -> Number:
    budget.make_number(abs(n) * 7 // 10, 2)
    return gmp.lucas(n) if n >= 0 else _negated_if_odd(n, gmp.lucas(-n))


_SYMPY_FIBONACCI = imported("sympy", "fibonacci", "int(fibonacci({0}))")
_FIBONACCI = Function(
    name="Fibonacci",
    rises_from=0,
    spellings=("fib", "fibo", "A000045"),
    domain=(Argument("integer", "the argument of Fibonacci"),),
    value=_fibonacci,
    is_whole=always,
    latex=BY_NAME,
    programs=InLanguages("combinat[fibonacci]", "Fibonacci", "fibonacci", _SYMPY_FIBONACCI, "Fibonacci", "fibonacci"),
)
_LUCAS = Function(
    name="Lucas",
    rises_from=1,
    spellings=("LucasL", "A000032"),
    domain=(Argument("integer", "the argument of Lucas"),),
    value=_lucas,
    is_whole=always,
    latex=BY_NAME,
    programs=NOWHERE._replace(mathematica="LucasL", magma="Lucas"),
    definition=lambda _, n, __: Add((call("Fibonacci", plus(n[0], -1)), call("Fibonacci", plus(n[0], 1)))),
)


# Stirling numbers


def _stirling(
    name: str, compute: Callable[[int, int], fmpz], weights: Callable[[int], Iterable[int]], programs: InLanguages
) -> Function:
    """S(n+1,k) = w*S(n,k) + S(n,k-1), where `weights` gives the w of row n."""

    def next_row(row: Sequence[Number]) -> list[Number]:
        weighted = map(operator.mul, row, weights(len(row) - 1))
        return [*map(operator.add, weighted, [0, *row]), row[-1]]

    def value(budget: Budget, n: Number, k: Number) -> Number:
        if not 0 < k < n:
            return mpz(k == n)
        budget.make_number(n * n.bit_length(), 10 + int(min(k, n - k)))
        return mpz(int(compute(int(n), int(k))))

    what = "an argument of a Stirling number"
    return Function(
        name=name,
        spellings=(name.replace("Stirling", "StirlingS"),),
        domain=(
            Argument("integer", what, 0, "it takes a Stirling number of negative index"),
            Argument("integer", what),
        ),
        value=value,
        next_row=next_row,
        is_whole=always,
        latex=BY_NAME,
        programs=programs,
        adapted=lambda dialect, ours: dialect.zero_if_negative(ours.arguments[1], dialect.translated_call(ours)),
    )


_SYMPY_NUMBERS = "sympy.functions.combinatorial.numbers"
_FIRST_KIND = InLanguages(
    maple="Stirling1",
    mathematica="StirlingS1",
    pari=Template("stirling({0}, {1}, 1)"),
    python=imported(_SYMPY_NUMBERS, "stirling", "int(stirling({0}, {1}, kind=1, signed=True))"),
    magma="StirlingFirst",
    sage=Template('(-1)^({0:sum}+{1:product})*stirling_number1({all}, "flint")', Binding.PRODUCT),
)
_SECOND_KIND = InLanguages(
    maple="Stirling2",
    mathematica="StirlingS2",
    pari=Template("stirling({0}, {1}, 2)"),
    python=imported(_SYMPY_NUMBERS, "stirling", "int(stirling({0}, {1}))"),
    magma="StirlingSecond",
    sage="stirling_number2",
)
_STIRLING_1 = _stirling("Stirling1", fmpz.stirling_s1, lambda n: itertools.repeat(-n), _FIRST_KIND)
_STIRLING_2 = replace(
    _stirling("Stirling2", fmpz.stirling_s2, lambda _: itertools.count(), _SECOND_KIND), below=constantly(ZERO)
)

RECORDS = (FACTORIAL, _DOUBLE_FACTORIAL, _POCHHAMMER, _BINOMIAL, _CATALAN, _FIBONACCI, _LUCAS, _STIRLING_1, _STIRLING_2)
