"""A far term modulo M, without the generating function.

By the formulas of second_route.py, term n is [t^k] R(t)^n/(1-t), where R is H for a, 1 - H for b, and (1-t)^(-q) for c.
The coefficients of R are binomials of q, whose denominators have no prime but those of q's. So if M is coprime to q's
denominator, the power can be taken modulo M and t^(k+1), in about log(n) products of short numbers.
"""

from math import gcd

from flint import fmpq, fmpz_mod_poly_ctx

from ...maths.exact import rational
from ...maths.far import residue
from .sum import MatharSum

_WORD_BITS = 64
_GF_ADVANTAGE = 20  # from timings: the g.f. costs about k^3, and the power 20*k*bits(n)*bits(M)


def is_quicker_by_series(cell: MatharSum, n: int, modulus: int) -> bool:
    """Whether `series_residue` applies, and is likely to beat working out the g.f."""
    if modulus == 1 or gcd(modulus, cell.q.denominator) != 1:
        return False
    return _GF_ADVANTAGE * n.bit_length() * max(modulus.bit_length(), _WORD_BITS) < cell.k**2


def series_residue(cell: MatharSum, n: int, modulus: int) -> int:
    """Term n mod M, for M > 1 and coprime to the denominator of q.

    >>> from fractions import Fraction
    >>> series_residue(MatharSum("a", 2, Fraction(3)), 3, 1000)
    264
    """
    ring, length, q = fmpz_mod_poly_ctx(modulus), cell.k + 1, rational(cell.q)
    rising, coefficient = [1], fmpq(1)  # the coefficients of (1-t)^(-q)
    for i in range(length):
        coefficient = coefficient * (q + i) / (i + 1)
        rising.append(residue(int(coefficient.p % modulus), int(coefficient.q % modulus), modulus))
    h = ring([*rising[1:]]) + 1
    ratio = {"a": h, "b": 1 - h, "c": ring([*rising])}[cell.family]
    power = ring(1)
    for bit in bin(n)[2:]:
        power = power.mul_low(power, length)
        if bit == "1":
            power = power.mul_low(ratio, length)
    return sum(map(int, power.coeffs())) % modulus  # dividing by 1-t adds up the coefficients
