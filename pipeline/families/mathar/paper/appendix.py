"""The appendix: the g.f. of c from Stirling and Eulerian numbers, and the case q = 2."""

from collections.abc import Callable
from math import comb, factorial

from flint import fmpq, fmpq_poly, fmpz

from ....maths.exact import X, minus_one_to
from ....maths.one_root import OneRoot


def stirling1(n: int, k: int) -> int:
    """Signed, of the first kind."""
    return int(fmpz.stirling_s1(n, k))


def geometric_polynomial(n: int) -> fmpq_poly:
    """omega_n(x) = Sum_{j=0..n} Stirling2(n,j) j! x^j.

    >>> geometric_polynomial(2).coeffs()
    [0, 1, 2]
    """
    return fmpq_poly([fmpz.stirling_s2(n, j) * factorial(j) for j in range(n + 1)])


def eulerian_polynomial(n: int) -> fmpq_poly:
    """The numerator in Sum_{i>=0} i^n x^i = Eulerian_n(x)/(1-x)^(n+1).

    >>> eulerian_polynomial(3).coeffs()
    [0, 1, 4, 1]
    """
    return fmpq_poly([sum(minus_one_to(j) * comb(n + 1, j) * (m - j) ** n for j in range(m + 1)) for m in range(n + 1)])


def c_gf_stirling(k: int, q: fmpq) -> OneRoot:
    """C(x) = (1/k!) Sum_{t=0..k} (-1)^(k+t) Stirling1(k+1,t+1) q^t omega_t(x/(1-x))/(1-x).

    >>> c_gf_stirling(2, fmpq(3)).numerator
    (1, 7, 1)
    """

    def substituted(t: int) -> fmpq_poly:
        omega = geometric_polynomial(t)
        return sum((omega[j] * X**j * (1 - X) ** (t - j) for j in range(t + 1)), fmpq_poly())

    return _sum_over_powers(k, q, substituted)


def c_gf_eulerian(k: int, q: fmpq) -> OneRoot:
    """The same sum, with omega_t(x/(1-x))/(1-x) = Eulerian_t(x)/(1-x)^(t+1)."""
    return _sum_over_powers(k, q, eulerian_polynomial)


def _sum_over_powers(k: int, q: fmpq, numerator_of: Callable[[int], fmpq_poly]) -> OneRoot:
    summands = (
        minus_one_to(k + t) * stirling1(k + 1, t + 1) * q**t * numerator_of(t) * (1 - X) ** (k - t)
        for t in range(k + 1)
    )
    return OneRoot(sum(summands, fmpq_poly()) / factorial(k), 1, k + 1)


def c_gf_at_q2(k: int) -> OneRoot:
    """For q = 2 only: C(x) = Sum_{m=0..floor((k+1)/2)} C(k+1, 2m) x^m / (1-x)^(k+1).

    >>> c_gf_at_q2(3).numerator
    (1, 6, 1)
    """
    return OneRoot([comb(k + 1, 2 * m) for m in range((k + 1) // 2 + 1)], 1, k + 1)


def c_gf_at_q2_contiguous(k: int) -> OneRoot:
    """For q = 2 only: (1-x)*C_k = 2*C_{k-1} - C_{k-2}, from C_0 = 1/(1-x) and C_1 = (1+x)/(1-x)^2."""
    numerator, following = fmpq_poly([1]), 1 + X
    for _ in range(k):
        numerator, following = following, 2 * following - (1 - X) * numerator
    return OneRoot(numerator, 1, k + 1)


def power_from_geometric_polynomials(n: int) -> fmpq_poly:
    """First remark: (1/n!) Sum_{j=0..n} Stirling1(n,j) omega_j(x), which is x^n."""
    return sum((stirling1(n, j) * geometric_polynomial(j) for j in range(n + 1)), fmpq_poly()) / factorial(n)


def rising_stirling_sum(k: int, t: int) -> int:
    """Second remark: Sum_{m=t..k} Stirling1(k,m) C(m,t) k^m, which is (-1)^(k+t) k^t Stirling1(k+1,t+1)."""
    return sum(stirling1(k, m) * comb(m, t) * k**m for m in range(t, k + 1))


def unsigned_stirling_sum(n: int, m: int) -> int:
    """Second remark: Sum_{j=0..n} (-1)^(n+j) Stirling1(n,j) C(j,m), or (-1)^(n+m) Stirling1(n+1,m+1)."""
    return sum(minus_one_to(n + j) * stirling1(n, j) * comb(j, m) for j in range(n + 1))
