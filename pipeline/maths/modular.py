"""From results modulo primes to rational numbers and rational functions."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from itertools import count
from math import isqrt

from flint import fmpq, fmpz, nmod_poly

from .deadline import check_time

_MISFITS = 3  # so many primes that disagree with the first show that the first was unlucky


@cache
def prime_at(place: int) -> int:
    """Distinct primes of one machine word, far from the powers of 2 that users' terms favour."""
    candidate = 4 * 10**18 + 10**9 * place + 1
    while not fmpz(candidate).is_prime():
        candidate += 2
    return candidate


def lifted(solve: Callable[[int], list[int] | None]) -> Iterator[list[fmpq]]:
    """Candidates for the rational numbers whose residues `solve` gives for each prime. The caller confirms them.

    There are none once some prime has no solution. A prime at which `solve` divides by zero is passed over.

    >>> next(lifted(lambda prime: [-3 * pow(7, -1, prime) % prime]))
    [-3/7]
    """
    combined: list[int] = []
    modulus, misfits, attempt = 1, 0, 0
    for prime in map(prime_at, count()):
        check_time()
        try:
            solution = solve(prime)
        except ZeroDivisionError:
            continue
        if solution is None or misfits >= _MISFITS:
            return
        if combined and len(solution) != len(combined):
            misfits += 1
            continue
        inverse = pow(modulus, -1, prime)
        combined = [c + modulus * ((s - c) * inverse % prime) for c, s in zip(combined or solution, solution)]
        modulus *= prime
        if modulus.bit_length() > attempt:  # an attempt is dear, so the next waits for an eighth more digits
            attempt = modulus.bit_length() * 9 // 8
            if fractions := _reconstructed(combined, modulus):
                yield fractions
                misfits += 1


def _reconstructed(residues: list[int], modulus: int) -> list[fmpq] | None:
    """Fractions with these residues, if there are some so small that chance would hardly give them (Wang's method)."""
    bound = isqrt(modulus >> 20)
    denominator = 1
    fractions: list[fmpq] = []
    for residue in reversed(residues):
        check_time()
        earlier, top = modulus, residue * denominator % modulus
        earlier_bottom, bottom = 0, 1
        while top > bound:
            quotient, rest = divmod(earlier, top)
            earlier, top = top, rest
            earlier_bottom, bottom = bottom, earlier_bottom - quotient * bottom
        denominator *= bottom
        if abs(denominator) > bound:
            return None
        fractions.append(fmpq(top, denominator))
    return fractions[::-1]


def denominator_of(residue: nmod_poly, modulus: nmod_poly, spare: int) -> nmod_poly | None:
    """The bottom of the quotient of least total degree that has this residue, with so many coefficients to spare.

    It comes from Euclid's algorithm, where a quotient of degree d marks a fraction that has d - 1 to spare.
    """
    earlier, remainder = modulus, residue
    earlier_bottom, bottom = 0 * modulus, modulus**0
    best = None if remainder else bottom
    while remainder:
        check_time()
        quotient, rest = divmod(earlier, remainder)
        if quotient.degree() > spare and bottom.gcd(modulus).is_one():
            best, spare = bottom, quotient.degree() - 1
        earlier, remainder = remainder, rest
        earlier_bottom, bottom = bottom, earlier_bottom - quotient * bottom
    return best
