"""A second route to the terms, by power series, that shares no code with the one that builds them.

With r = q+1 and H(t) = r + Sum_{i>=1} C(q+i, i+1)*t^i:

    a_k(n) = [t^k] H(t)^n/(1-t),    b_k(n) = [t^k] (1 - H(t))^n/(1-t),    c_k(n) = [t^k] (1-t)^(-q*n-1).
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from flint import fmpq, fmpq_poly


def known_root(family: str, q: Fraction) -> fmpq:
    exact = fmpq(q.numerator, q.denominator)
    return {"a": exact + 1, "b": -exact, "c": fmpq(1)}[family]


def series_terms(family: str, q: Fraction, ks: Sequence[int]) -> dict[int, list[fmpq]]:
    """For each k, the k+1 terms that determine the cell.

    >>> series_terms("a", Fraction(3), [2])
    {2: [1, 20, 180]}
    """
    terms: dict[int, list[fmpq]] = {k: [] for k in ks}
    for n, series in zip(range(max(ks) + 1), _series(family, q, max(ks) + 1)):
        for k in ks:
            if n <= k:
                terms[k].append(series[k])
    return terms


def _series(family: str, q: Fraction, length: int) -> Iterator[fmpq_poly]:
    exact = fmpq(q.numerator, q.denominator)
    rising = [fmpq(1)]  # the coefficients of (1-t)^(-q)
    for i in range(length):
        rising.append(rising[-1] * (exact + i) / (i + 1))
    h = fmpq_poly(rising[1:]) + 1
    ratio = {"a": h, "b": 1 - h, "c": fmpq_poly(rising)}[family]
    series = fmpq_poly([1] * length)
    while True:
        yield series
        series = series.mul_low(ratio, length)
