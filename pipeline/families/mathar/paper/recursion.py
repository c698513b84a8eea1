"""The paper's own algorithm: B by recursion on k, then A from B by substitution."""

from math import comb

from flint import fmpq, fmpq_poly

from ....maths.exact import X, binomial, minus_one_to, polynomial, reverse, total
from ....maths.one_root import OneRoot


def next_b_gf(below: OneRoot, k: int, q: fmpq) -> OneRoot:
    """B_k from B_{k-1}, for k >= 1. It adds U(x)/(1+q*x)^(k+1), where for s = 0..k

    [x^s] U = Sum_{j=0..s} C(k+1, s-j) q^(s-j) Sum_{i=0..j} (-1)^i C(j,i) C(j+k-1+q*i, q*i-1).

    The last binomial is read as C(j+k-1+q*i, j+k), which has a meaning for every rational q.
    """
    inner = [
        total(minus_one_to(i) * comb(j, i) * binomial(j + k - 1 + q * i, j + k) for i in range(j + 1))
        for j in range(k + 1)
    ]
    added = [total(comb(k + 1, s - j) * q ** (s - j) * inner[j] for j in range(s + 1)) for s in range(k + 1)]
    widened = polynomial(below.numerator) * (1 + q * X) ** (k + 1 - below.order)
    return OneRoot(widened + polynomial(added), -q, k + 1)


def b_gf(k: int, q: fmpq) -> OneRoot:
    """B_k, starting from B_0 = 1/(1+q*x).

    >>> b_gf(2, fmpq(2)).numerator
    (1, -3, -1)
    """
    gf = OneRoot([1], -q, 1)
    for step in range(1, k + 1):
        gf = next_b_gf(gf, step, q)
    return gf


def binomial_transform_gf(gf: OneRoot) -> OneRoot:
    """A(x) = B(-x/(1-x))/(1-x), and the same substitution takes A back to B.

    Holds for a g.f. whose numerator has a lower degree than its denominator, and for a polynomial.

    >>> binomial_transform_gf(b_gf(2, fmpq(3))).numerator
    (1, 8, -12)
    """
    order = gf.order or len(gf.numerator)
    # With y = 1/x, the argument -x/(1-x) is 1/(1-y): a substitution in the reversed numerator.
    top = reverse(reverse(polynomial(gf.numerator), order)(fmpq_poly([1, -1])), order)
    return OneRoot(top * minus_one_to(order - 1), 1 - gf.root, order)
