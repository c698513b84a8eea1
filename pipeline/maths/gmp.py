"""The numbers of the inner loops. gmpy2 adds and prints them a third faster than python-flint.

gmpy2 ships no type hints, so it is imported here and nowhere else.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib import import_module
from itertools import accumulate, chain, pairwise, repeat
from operator import mul
from typing import Any

from flint import fmpq

Number = Any
Divide = Callable[[Number, int], Number]
_gmpy2: Any = import_module("gmpy2")
mpz, mpq = _gmpy2.mpz, _gmpy2.mpq
comb, fac, double_fac, fib, lucas = _gmpy2.comb, _gmpy2.fac, _gmpy2.double_fac, _gmpy2.fib, _gmpy2.lucas
gcd, lcm, iroot, isqrt, remove = _gmpy2.gcd, _gmpy2.lcm, _gmpy2.iroot, _gmpy2.isqrt, _gmpy2.remove


def from_flint(value: fmpq) -> Number:
    return _gmpy2.mpz(int(value.p)) if value.q == 1 else _gmpy2.mpq(int(value.p), int(value.q))


def to_flint(value: Number) -> fmpq:
    return fmpq(int(value.numerator), int(value.denominator))


def choose(top: int, n: int) -> fmpq:
    return to_flint(_gmpy2.comb(top, n))


def ring(integers: bool) -> tuple[Callable[[str], Number], Divide]:
    """How to read a number, and how to divide where the quotient is known to stay in the ring."""
    return (_gmpy2.mpz, _gmpy2.divexact) if integers else (_gmpy2.mpq, lambda x, y: x / y)


def dot(multipliers: Iterable[int], terms: Iterable[Number]) -> Number:
    return sum(map(mul, multipliers, terms), _gmpy2.mpz(0))


def quotient(top: Number, bottom: int) -> Number:
    """An integer where the division is exact, and otherwise a fraction."""
    if bottom == 1:
        return top
    if top.denominator == 1:
        whole, remainder = divmod(top.numerator, bottom)
        if not remainder:
            return whole
    return _gmpy2.mpq(top) / bottom


def values_of(coefficients: Sequence[int], first: int) -> Iterator[int]:
    """A polynomial, given by ascending coefficients, at first, first+1, ...

    >>> values = values_of([0, 0, 1], 3)
    >>> [next(values) for _ in range(4)]
    [9, 16, 25, 36]
    """
    return _running_sums(differences_of(coefficients, first))


def differences_of(coefficients: Sequence[int], first: int) -> list[int]:
    """The forward differences of such a polynomial at `first`.

    >>> differences_of([0, 0, 1], 3)
    [9, 7, 2]
    """
    if len(coefficients) == 1:
        return [coefficients[0]]
    row = [sum(c * n**i for i, c in enumerate(coefficients)) for n in range(first, first + len(coefficients))]
    differences: list[int] = []
    while row:
        differences.append(row[0])
        row = [after - before for before, after in pairwise(row)]
    return differences


def _running_sums(differences: Sequence[int]) -> Iterator[int]:
    """The values of a polynomial, from its forward differences. They stay short, where Python's integers add faster."""
    values: Iterator[int] = repeat(differences[-1])
    for difference in reversed(differences[:-1]):
        values = accumulate(values, initial=difference)
    return values


def tabulate(differences: Sequence[int], scale: fmpq, root: fmpq) -> Iterator[Number]:
    """scale * root^n * Q(n) for n = 0, 1, ..., given the forward differences of Q at 0."""
    values = _running_sums(differences)
    early: list[Number] = []
    while root.q == 1 and scale.q.gcd(root.p) != 1:  # after these few, no step needs a gcd
        early.append(from_flint(scale))
        scale *= root
    return map(mul, chain(early, accumulate(repeat(from_flint(root)), mul, initial=from_flint(scale))), values)
