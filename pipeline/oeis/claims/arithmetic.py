"""The functions of number theory that entries call by name, such as sigma(n) and prime(n)."""

from bisect import bisect_right
from collections.abc import Callable
from functools import cache
from itertools import compress
from math import isqrt

from flint import fmpq, fmpz

from ...formula.errors import NoValue, TooMuchWork

_SIEVE = 1_300_000  # just past the 100,000th prime
_LARGEST_FACTORED = 10**12  # so that no single call is slow


@cache
def _primes() -> list[int]:
    sieve = bytearray([0, 0]) + bytearray([1]) * (_SIEVE - 1)
    for p in range(2, isqrt(_SIEVE) + 1):
        if sieve[p]:
            sieve[p * p :: p] = bytes(len(range(p * p, _SIEVE + 1, p)))
    return list(compress(range(_SIEVE + 1), sieve))


def _on_positive(function: Callable[[int], fmpz | int], largest: int) -> Callable[..., fmpq]:
    def guarded(*arguments: int) -> fmpq:
        if len(arguments) != 1 or arguments[0] < 1:
            raise NoValue("a function of number theory needs one positive argument")
        if arguments[0] > largest:
            raise TooMuchWork("The argument of a function of number theory is too large.")
        return fmpq(function(arguments[0]))

    return guarded


_PRIME_COUNT = _on_positive(lambda n: bisect_right(_primes(), n), _SIEVE)
ARITHMETIC = {
    "prime": _on_positive(lambda n: _primes()[n - 1], 100_000),
    "pi": _PRIME_COUNT,
    "primepi": _PRIME_COUNT,
    "sigma": _on_positive(lambda n: fmpz(n).divisor_sigma(1), _LARGEST_FACTORED),
    "tau": _on_positive(lambda n: fmpz(n).divisor_sigma(0), _LARGEST_FACTORED),
    "phi": _on_positive(lambda n: fmpz(n).euler_phi(), _LARGEST_FACTORED),
    "mu": _on_positive(lambda n: fmpz(n).moebius_mu(), _LARGEST_FACTORED),
}
