"""The Bell, Bernoulli, harmonic and partition numbers, and Pi."""

from flint import arb, fmpq, fmpz

from ...maths import gmp
from ...maths.gmp import Number, from_flint, mpz
from ..algebra import ONE, ZERO, call, number, over, plus
from ..budget import Budget
from ..irrationals import PiMultiple
from ..tree import Formula, Invert, Loop, Multiply, Name, Negate, Power
from .record import (
    BY_NAME,
    NOWHERE,
    Argument,
    Arguments,
    Certainty,
    Function,
    InLanguages,
    always,
    constantly,
    imported,
    never,
)


def _index(what: str) -> tuple[Argument]:
    return (Argument("integer", f"the index of a {what} number", 0, f"it takes a {what} number of negative index"),)


def _bell(budget: Budget, n: Number) -> Number:
    budget.make_number(n * n.bit_length(), 10 + int(n))
    return mpz(int(fmpz.bell_number(int(n))))


_BELL = Function(
    name="Bell",
    spellings=("BellB", "A000110"),
    domain=_index("Bell"),
    value=_bell,
    is_whole=always,
    below=constantly(ONE),
    latex=BY_NAME,
    programs=InLanguages(
        "combinat[bell]", "BellB", None, imported("sympy", "bell", "int(bell({0}))"), "Bell", "bell_number"
    ),
    definition=lambda _, n, index: Loop("sum", index, ZERO, n[0], call("Stirling2", n[0], Name(index))),
)


def _bernoulli(budget: Budget, n: Number) -> Number:
    budget.make_number(n * n.bit_length(), 10 + int(n) // 16)
    return from_flint(fmpq.bernoulli(int(n)))


def _bernoulli_sum(_: Certainty, n: Arguments, index: str) -> Formula:
    i = Name(index)
    factors = Power(Negate(ONE), i), call("factorial", i), call("Stirling2", n[0], i), Invert(plus(i, 1))
    return Loop("sum", index, ZERO, n[0], Multiply(factors))


_BERNOULLI = Function(
    name="Bernoulli",
    spellings=("BernoulliB", "bernfrac"),
    domain=_index("Bernoulli"),
    value=_bernoulli,
    is_whole=never,
    latex=BY_NAME,
    # SymPy's Bernoulli(1) is +1/2 or -1/2, according to its version.
    programs=InLanguages("bernoulli", "BernoulliB", "bernfrac", None, "BernoulliNumber", "bernoulli"),
    definition=_bernoulli_sum,
)


def _harmonic(budget: Budget, n: Number) -> Number:
    budget.make_number(3 * n, 10 * n.bit_length())
    return from_flint(fmpq.harmonic(int(n)))


_HARMONIC = Function(
    name="Harmonic",
    spellings=("HarmonicNumber",),
    domain=_index("harmonic"),
    value=_harmonic,
    is_whole=never,
    below=constantly(ZERO),
    latex=BY_NAME,
    programs=NOWHERE._replace(maple="harmonic", mathematica="HarmonicNumber", sage="harmonic_number"),
    definition=lambda _, n, index: Loop("sum", index, ONE, n[0], over(ONE, Name(index))),
)


def _partitions(budget: Budget, n: Number) -> Number:
    budget.make_number(4 * gmp.isqrt(n), 1_000)
    return mpz(int(fmpz(int(n)).partitions_p()))


_PARTITIONS = Function(
    name="A000041",  # the OEIS has no other name for it that is safe from a second meaning
    spellings=("numbpart", "PartitionsP"),
    domain=_index("partition"),
    value=_partitions,
    is_whole=always,
    below=constantly(ONE),
    latex=BY_NAME,
    programs=InLanguages(
        maple="combinat[numbpart]",
        mathematica="PartitionsP",
        pari="numbpart",
        python=imported("sympy.functions.combinatorial.numbers", "partition", "int(partition({0}))"),
        magma="NumberOfPartitions",
        sage="number_of_partitions",
    ),
)


def _pi(budget: Budget) -> PiMultiple:
    return PiMultiple(budget, mpz(1))


PI = Function(
    name="Pi",
    domain=(),
    value=_pi,
    ball=arb.pi,
    is_whole=never,
    below=constantly(number(3)),
    above=constantly(number(4)),
    oeis="Pi",
    latex=r"\pi",
    programs=NOWHERE,  # in a program a float would decide the digits
)

RECORDS = (_BELL, _BERNOULLI, _HARMONIC, _PARTITIONS, PI)
