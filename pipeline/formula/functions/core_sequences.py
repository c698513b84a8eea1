"""Core entries of the OEIS that are short formulas, so that A000217(n) can be called without a catalogue.

Each has no value before its offset. An entry that is just a function, as A000108 is, is among that one's spellings.
"""

from ...maths.gmp import Number
from ..algebra import ONE, TWO, ZERO, call, minus, number, over, plus, power
from ..budget import Budget
from ..tree import DivisorLoop, Formula, Loop, Multiply, Name, substitute
from .choices import IS_PRIME, choice
from .record import BY_NAME, NOWHERE, Argument, Function, always

_N, _I, _D = Name("n"), Name("i"), Name("d")
_THREE, _MINUS_ONE = number(3), number(-1)


def _times(*factors: Formula) -> Formula:
    return Multiply(factors)


def _binomial(top: Formula, bottom: Formula) -> Formula:
    return call("binomial", top, bottom)


def _sum(first: Formula, *others: Formula) -> Formula:
    """The sum over i = 0..n of a product."""
    return Loop("sum", "i", ZERO, _N, _times(first, *others) if others else first)


_2N, _2I = _times(TWO, _N), _times(TWO, _I)
_TWOS = call("valuation", _N, TWO)
_FROM_0 = {
    "A000035": call("mod", _N, TWO),
    "A000051": plus(power(TWO, _N), 1),
    "A000079": power(TWO, _N),
    "A000129": _sum(_binomial(_N, plus(_2I, 1)), power(TWO, _I)),
    "A000165": call("double_factorial", _2N),
    "A000166": _sum(power(_MINUS_ONE, minus(_N, _I)), _binomial(_N, _I), call("factorial", _I)),
    "A000172": _sum(power(_binomial(_N, _I), 3)),
    "A000217": _binomial(plus(_N, 1), TWO),
    "A000225": plus(power(TWO, _N), -1),
    "A000244": power(_THREE, _N),
    "A000290": power(_N, 2),
    "A000292": _binomial(plus(_N, 2), _THREE),
    "A000302": power(number(4), _N),
    "A000312": power(_N, _N),
    "A000326": over(_times(_N, plus(_times(_THREE, _N), -1)), TWO),
    "A000330": over(_binomial(plus(_2N, 2), _THREE), number(4)),
    "A000578": power(_N, 3),
    "A000670": _sum(call("factorial", _I), call("Stirling2", _N, _I)),
    "A000984": _binomial(_2N, _N),
    "A001006": _sum(_binomial(_N, _2I), call("Catalan", _I)),
    "A001045": over(minus(power(TWO, _N), power(_MINUS_ONE, _N)), _THREE),
    "A001147": call("double_factorial", plus(_2N, -1)),
    "A001405": _binomial(_N, call("floor", over(_N, TWO))),
    "A001764": over(_binomial(_times(_THREE, _N), _N), plus(_2N, 1)),
    "A001850": _sum(_binomial(_N, _I), _binomial(minus(_2N, _I), _N)),
    "A002110": Loop("product", "i", ONE, _N, call("prime", _I)),
    "A002378": _times(_N, plus(_N, 1)),
    "A002426": _sum(_binomial(_N, _2I), _binomial(_2I, _I)),
    "A002620": call("floor", over(power(_N, 2), number(4))),
    "A004526": call("floor", over(_N, TWO)),
    "A005408": plus(_2N, 1),
    "A005843": _2N,
    "A010052": choice(call("=", power(call("floor", call("sqrt", _N)), 2), _N), ONE, ZERO),
    "A027641": call("numerator", call("Bernoulli", _N)),
    "A027642": call("denominator", call("Bernoulli", _N)),
}
_FROM_1 = {
    "A000169": power(_N, plus(_N, -1)),
    "A000204": call("Lucas", _N),
    "A000265": over(_N, power(TWO, _TWOS)),
    "A000593": DivisorLoop("sum", "d", _N, _times(_D, call("mod", _D, TWO))),
    "A001008": call("numerator", call("Harmonic", _N)),
    "A001065": minus(call("sigma", _N), _N),
    "A001157": call("DivisorSigma", TWO, _N),
    "A001158": call("DivisorSigma", _THREE, _N),
    "A001227": DivisorLoop("sum", "d", _N, call("mod", _D, TWO)),
    "A001511": plus(_TWOS, 1),
    "A002805": call("denominator", call("Harmonic", _N)),
    "A006519": power(TWO, _TWOS),
    "A007814": _TWOS,
    "A007947": DivisorLoop("product", "d", _N, choice(call(IS_PRIME.name, _D), _D, ONE)),
    "A008836": power(_MINUS_ONE, call("bigomega", _N)),
    "A010051": choice(call(IS_PRIME.name, _N), ONE, ZERO),
    "A034444": power(TWO, call("omega", _N)),
}


def _no_value(_: Budget, __: Number) -> Number:
    raise TypeError("A core entry is evaluated by its formula.")


def _entry(anumber: str, offset: int, formula: Formula) -> Function:
    too_early = f"it takes a term of {anumber} before its first, which has index {offset}"
    return Function(
        name=anumber,
        domain=(Argument("integer", f"an index of {anumber}", offset, too_early),),
        value=_no_value,
        formula=formula,
        is_whole=always,
        latex=BY_NAME,
        programs=NOWHERE,
        definition=lambda _, n, __: substitute(formula, {"n": n[0]}),
    )


RECORDS = tuple(
    _entry(anumber, offset, formula)
    for offset, formulas in enumerate((_FROM_0, _FROM_1))
    for anumber, formula in formulas.items()
)
