"""The defining sums, the single sum, the binomial transform and the special cases of b."""

from collections.abc import Sequence
from math import comb

from flint import fmpq

from ....maths.exact import binomial, minus_one_to, total


def a_double_sum(k: int, q: fmpq, n: int) -> fmpq:
    """The definition: Sum_{j=0..n} Sum_{i=0..j} (-1)^(j-i) C(n,j) C(j,i) C(j+k+q*i, j+k).

    >>> a_double_sum(5, fmpq(6), 10)
    127278262644918
    """
    return total(
        minus_one_to(j - i) * comb(n, j) * comb(j, i) * binomial(j + k + q * i, j + k)
        for j in range(n + 1)
        for i in range(j + 1)
    )


def a_single_sum(k: int, q: fmpq, n: int) -> fmpq:
    """a(n) = Sum_{i=0..n} (-1)^(n-i) C(n,i) C(k+(q+1)*i, k+n).

    >>> a_single_sum(2, fmpq(3), 3)
    1264
    """
    return total(minus_one_to(n - i) * comb(n, i) * binomial(k + (q + 1) * i, k + n) for i in range(n + 1))


def b_sum(k: int, q: fmpq, n: int) -> fmpq:
    """The definition: Sum_{i=0..n} (-1)^i C(n,i) C(n+k+q*i, n+k).

    >>> b_sum(1, fmpq(1, 2), 3)
    -13/32
    """
    return total(minus_one_to(i) * comb(n, i) * binomial(n + k + q * i, n + k) for i in range(n + 1))


def c_binomial(k: int, q: fmpq, n: int) -> fmpq:
    """The definition: C(k+q*n, k)."""
    return binomial(k + q * n, k)


def binomial_transform(terms: Sequence[fmpq]) -> list[fmpq]:
    """Sum_{j=0..n} (-1)^j C(n,j) s(j). It takes b to a, and is its own inverse.

    >>> binomial_transform([fmpq(1), fmpq(-5), fmpq(16)])
    [1, 6, 27]
    """
    return [total(minus_one_to(j) * comb(n, j) * terms[j] for j in range(n + 1)) for n in range(len(terms))]


def b_at_k0(q: fmpq, n: int) -> fmpq:
    """For k = 0 only: b(n) = (-q)^n."""
    return (-q) ** n


def b_at_q1(k: int, n: int) -> fmpq:
    """For q = 1 only: b(n) = C(-k-1, n)."""
    return binomial(-k - 1, n)


def b_at_q1_by_recurrence(k: int, count: int) -> list[fmpq]:
    """For q = 1 only: (n+1)*b(n+1) + (k+n+1)*b(n) = 0.

    >>> b_at_q1_by_recurrence(2, 5)
    [1, -3, 6, -10, 15]
    """
    terms = [fmpq(1)]
    for n in range(count - 1):
        terms.append(-terms[n] * (k + n + 1) / (n + 1))
    return terms[:count]
