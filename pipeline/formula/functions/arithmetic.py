"""The functions of number theory that come from the primes: phi, sigma, tau, mu, omega, prime and pi."""

from array import array
from bisect import bisect_right
from collections.abc import Callable
from functools import cache
from itertools import compress
from math import isqrt, prod

from ...maths.gmp import Number, mpz
from ..algebra import ONE, TWO, ZERO, call, plus
from ..budget import Budget
from ..errors import TooMuchWork
from ..rationals import integer_power, prime_factors
from ..templates import Binding, Template
from ..tree import DivisorLoop, Name, Power
from ..values import Value, add, floor, multiply
from .record import BY_NAME, NUMBER, Argument, Function, InLanguages, always, constantly, imported

_Factors = list[tuple[Number, int]]
_REMEMBERED = 2**16  # a sum over divisors asks for the same small values again and again
_SIEVE_BITS = 25  # the sieve up to 2^25 takes about a second
_MOST_PRIMES = 2_000_000  # all are below 2^25


def _positive(name: str) -> Argument:
    return Argument("integer", f"the argument of {name}", 1, f"it takes {name} of a number below 1")


def _sympy(name: str) -> Template:
    return imported("sympy", name, f"int({name}({{0}}))")


def _from_factors(
    name: str, compute: Callable[[_Factors], Number], least: int, spellings: tuple[str, ...], programs: InLanguages
) -> Function:
    """A function of the factorization of its argument, whose values are never below `least`."""

    @cache
    def remembered(n: Number) -> Number:
        return mpz(compute(prime_factors(Budget(), n)))

    def value(budget: Budget, n: Number) -> Number:
        return remembered(n) if n < _REMEMBERED else mpz(compute(prime_factors(budget, n)))

    return Function(
        name=name,
        spellings=spellings,
        domain=(_positive(name),),
        value=value,
        is_whole=always,
        below=constantly(plus(ZERO, least)),
        latex=r"\Omega({0})" if name == "bigomega" else rf"\{name}({{0}})",
        programs=programs,
    )


_PHI = _from_factors(
    "phi",
    lambda factors: prod((p - 1) * p ** (e - 1) for p, e in factors),
    1,
    ("EulerPhi", "totient", "A000010"),
    InLanguages("numtheory[phi]", "EulerPhi", "eulerphi", _sympy("totient"), "EulerPhi", "euler_phi"),
)
_SIGMA = _from_factors(
    "sigma",
    lambda factors: prod((p ** (e + 1) - 1) // (p - 1) for p, e in factors),
    1,
    ("A000203",),
    InLanguages(
        "numtheory[sigma]", Template("DivisorSigma[1, {0}]"), "sigma", _sympy("divisor_sigma"), "SumOfDivisors", "sigma"
    ),
)
_TAU = _from_factors(
    "tau",
    lambda factors: prod(e + 1 for _, e in factors),
    1,
    ("numdiv", "A000005"),
    InLanguages(
        maple="numtheory[tau]",
        mathematica=Template("DivisorSigma[0, {0}]"),
        pari="numdiv",
        python=_sympy("divisor_count"),
        magma="NumberOfDivisors",
        sage="number_of_divisors",
    ),
)
_MU = _from_factors(
    "mu",
    lambda factors: prod(-1 if e == 1 else 0 for _, e in factors),
    -1,
    ("moebius", "mobius", "MoebiusMu", "A008683"),
    InLanguages("numtheory[mobius]", "MoebiusMu", "moebius", _sympy("mobius"), "MoebiusMu", "moebius"),
)
_OMEGA = _from_factors(
    "omega",
    len,
    0,
    ("PrimeNu", "A001221"),
    InLanguages(
        maple=Template("nops(numtheory[factorset]({0}))"),
        mathematica="PrimeNu",
        pari="omega",
        python=_sympy("primenu"),
        magma=Template("(#PrimeDivisors({0}))"),
        sage=Template("ZZ(len(prime_divisors({0})))"),
    ),
)
_BIG_OMEGA = _from_factors(
    "bigomega",
    lambda factors: sum(e for _, e in factors),
    0,
    ("Omega", "PrimeOmega", "A001222"),
    InLanguages(
        maple="numtheory[bigomega]",
        mathematica="PrimeOmega",
        pari="bigomega",
        python=_sympy("primeomega"),
        magma=Template("&+[Integers()| pe[2]: pe in Factorization({0})]", Binding.PRODUCT),
        sage=Template("ZZ(sum(pe[1] for pe in factor({0})))"),
    ),
)


def _divisor_sigma(budget: Budget, exponent: Number, n: Number) -> Number:
    value = mpz(1)
    for prime, count in prime_factors(budget, n):
        power, powers = integer_power(budget, prime, exponent), mpz(1)
        for _ in budget.paced(range(count), 2):
            powers = add(budget, multiply(budget, powers, power), mpz(1))
        value = multiply(budget, value, powers)
    return value


DIVISOR_SIGMA = Function(
    name="DivisorSigma",
    domain=(Argument("integer", "the subscript of sigma"), _positive("sigma")),
    value=_divisor_sigma,
    is_whole=lambda certain, x: certain.is_at_least(x[0], 0),
    below=constantly(ONE),
    oeis="sigma_{0:subscript}({1})",
    latex=r"\sigma_{{{0}}}({1})",
    programs=InLanguages(
        maple=Template("numtheory[sigma][{0}]({1})"),
        mathematica="DivisorSigma",
        pari=Template("sigma({1}, {0})"),
        python=imported("sympy", "divisor_sigma", "int(divisor_sigma({1}, {0}))"),
        magma="DivisorSigma",
        sage=Template("sigma({1}, {0})"),
    ),
    agrees=lambda certain, x: certain.is_at_least(x[0], 0),
    definition=lambda _, x, index: DivisorLoop("sum", index, x[1], Power(Name(index), x[0])),
)


@cache
def _primes_below(bits: int) -> "array[int]":
    """The primes below 2^bits. Place i of the sieve stands for 2*i + 1."""
    end = 2**bits
    sieve = bytearray([0]) + bytearray([1]) * (end // 2 - 1)
    for odd in range(3, isqrt(end) + 1, 2):
        if sieve[odd // 2]:
            sieve[odd * odd // 2 :: odd] = bytes(len(range(odd * odd // 2, len(sieve), odd)))
    return array("l", [2, *compress(range(1, end, 2), sieve)])


def _prime(_: Budget, n: Number) -> Number:
    if n > _MOST_PRIMES:
        raise TooMuchWork(f"The argument of prime is past the limit of {_MOST_PRIMES:,}. Use a smaller one.")
    bound = (n + 1) * n.bit_length()  # it exceeds n*(log(n) + log(log(n))), and so the prime
    return mpz(_primes_below(min(bound.bit_length(), _SIEVE_BITS))[n - 1])


def _prime_count(_: Budget, value: Value) -> Number:
    n = max(floor(value), mpz(0))
    if n.bit_length() > _SIEVE_BITS:
        raise TooMuchWork(f"The argument of pi is past the limit of 2^{_SIEVE_BITS}. Use a smaller one.")
    return mpz(bisect_right(_primes_below(max(n.bit_length(), 2)), n))


_PRIME = Function(
    name="prime",
    rises_from=1,
    rises_by=1,
    spellings=("ithprime", "A000040"),
    domain=(_positive("prime"),),
    value=_prime,
    is_whole=always,
    below=lambda _, n: [TWO, plus(n[0], 1)],
    latex=BY_NAME,
    programs=InLanguages("ithprime", "Prime", "prime", imported("sympy", "prime"), "NthPrime", "nth_prime"),
)
_PRIME_COUNT = Function(
    name="pi",
    spellings=("PrimePi", "A000720"),
    domain=(NUMBER,),
    value=_prime_count,
    is_whole=always,
    below=constantly(ZERO),
    latex=r"\pi({0})",
    programs=InLanguages(
        "numtheory[pi]", "PrimePi", "primepi", _sympy("primepi"), Template("(#PrimesUpTo({0}))"), "prime_pi"
    ),
    agrees=lambda certain, x: certain.is_whole(x[0]) and certain.is_at_least(x[0], 1),
    definition=lambda _, x, __: call("pi", call("max", call("floor", x[0]), ONE)),
)

RECORDS = (_PHI, _SIGMA, DIVISOR_SIGMA, _TAU, _MU, _OMEGA, _BIG_OMEGA, _PRIME, _PRIME_COUNT)
