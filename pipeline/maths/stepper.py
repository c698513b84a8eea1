"""Terms from a recurrence: one after another, or one far term without those before it.

A recurrence does not determine the terms below its start, nor those at which its leading coefficient vanishes.
Every function here takes `given`, which supplies those.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from math import gcd

from flint import fmpq, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from . import gmp, limbs
from .exact import polynomial, total
from .recurrence import LinearRecurrence

Given = Callable[[int], fmpq]
_SINGLE_STEPS = 8  # so few are not worth splitting


class Stepper:
    """The terms of one sequence as text, one after another.

    >>> from itertools import islice
    >>> catalan = Stepper(LinearRecurrence(((1, 1), (2, -4)), start=1), 0, lambda n: fmpq(1))
    >>> list(islice(catalan.decimal_terms(2), 4))
    ['2', '5', '14', '42']
    """

    def __init__(self, recurrence: LinearRecurrence, offset: int, given: Given) -> None:
        self._recurrence, self._offset, self._given = recurrence, offset, given
        self._bookmark: tuple[int, tuple[str, ...]] = offset, ()
        """Where the last reader stopped, and the terms just before that, latest first."""

    def is_near(self, start: int) -> bool:
        """Whether it takes no more steps to reach this index than have been taken already."""
        reached = self._bookmark[0]
        return reached <= start <= 2 * reached - self._offset

    def decimal_terms(self, start: int) -> Iterator[str]:
        """The terms from `start`, without end. Each piece of a long run goes on from where the last one stopped."""
        n, before = self._bookmark
        if n > start:
            n, before = self._offset, ()
        latest_first = deque(before, maxlen=self._recurrence.order)
        for stage in (self._early, self._by_limbs, self._by_gmp):
            for term in stage(n, tuple(latest_first)):
                latest_first.appendleft(term)
                n += 1
                if n > start:
                    try:
                        yield term
                    except GeneratorExit:
                        self._bookmark = n, tuple(latest_first)
                        raise

    def first_terms(self, count: int) -> list[str]:
        """The same terms from the offset, in one go where the C module gives them all."""
        terms = list(islice(self._early(self._offset, ()), count))
        latest_first = terms[::-1][: self._recurrence.order]
        terms += islice(self._by_limbs(self._recurrence.start, latest_first), count - len(terms))
        return terms if len(terms) == count else list(islice(self.decimal_terms(self._offset), count))

    def _early(self, first: int, before: Sequence[str]) -> Iterator[str]:
        return (str(self._given(n)) for n in range(first, self._recurrence.start))

    def _by_limbs(self, first: int, before: Sequence[str]) -> Iterator[str]:
        if not limbs.is_compiled():
            return iter(())
        leading, *others = (gmp.differences_of(c, first) for c in self._recurrence.coefficients)
        own = tuple(tuple(-gmp.mpz(difference) for difference in other) for other in others)
        return limbs.stepped(tuple(map(gmp.mpz, leading)), own, before)

    def _by_gmp(self, first: int, before: Sequence[str]) -> Iterator[str]:
        leading, *others = (gmp.values_of(c, first) for c in self._recurrence.coefficients)
        latest_first = deque((gmp.from_flint(fmpq(term)) for term in before), maxlen=self._recurrence.order)
        for n, divisor, *multipliers in zip(count(first), leading, *others):
            if divisor:
                term = gmp.quotient(gmp.dot(multipliers, latest_first), -divisor)
            else:
                term = gmp.from_flint(self._given(n))
            latest_first.appendleft(term)
            yield str(term)


def far_term(recurrence: LinearRecurrence, n: int, given: Given) -> fmpq:
    """a(n), in about the time of a few products of numbers of its size."""
    first, window = _last_given(recurrence, n, given)
    if n < first:
        return window[-1]
    if not window:
        return fmpq(0)
    if recurrence.degree == 0:
        weights = _power_of_shift(recurrence, n - first + len(window))
        return total(weights[i] * term for i, term in enumerate(window))
    matrix, divisor = _steps(recurrence.polynomials, first, n + 1)
    return total(matrix[0, j] * term for j, term in enumerate(reversed(window))) / divisor


def far_term_bits(recurrence: LinearRecurrence, n: int) -> int:
    """About how many bits the numbers have that `far_term` multiplies."""
    steps = max(0, n - recurrence.start)
    if recurrence.degree:
        return steps * max(abs(c(n)).bit_length() for c in recurrence.polynomials)
    # The growth of a sample power, in which a polynomial factor has almost died down, is scaled up.
    sample = min(steps, 4096)
    once, twice = (_height(_power_of_shift(recurrence, exponent)) for exponent in (sample, 2 * sample))
    if twice - once <= recurrence.order:  # no root is larger than 1
        return once + recurrence.order * steps.bit_length()
    return (twice - once) * steps // sample


def far_residue(recurrence: LinearRecurrence, n: int, given: Given, modulus: int) -> int | None:
    """a(n) mod M, or None if that would take a division by something that shares a factor with M."""
    first, window = _last_given(recurrence, n, given)
    if any(gcd(int(term.q), modulus) != 1 for term in window):
        return None
    residues = [int(term.p) * pow(int(term.q), -1, modulus) % modulus for term in window]
    if n < first:
        return residues[-1]
    if not window:
        return 0
    if recurrence.degree == 0:
        return _residue_by_powers(recurrence, n - first + len(window), residues, modulus)
    return _residue_by_steps(recurrence, range(first, n + 1), residues, modulus)


def _last_given(recurrence: LinearRecurrence, n: int, given: Given) -> tuple[int, list[fmpq]]:
    """The index from which the recurrence determines every term up to n, and the terms just before that index."""
    first = max([recurrence.start, *(blind + 1 for blind in recurrence.blind_indices if blind <= n)])
    if n < first:
        return first, [given(n)]
    return first, [given(index) for index in range(first - recurrence.order, first)]


def _steps(coefficients: list[fmpz_poly], first: int, stop: int) -> tuple[fmpz_mat, fmpz]:
    """The matrix that takes the latest terms across first..stop-1, and its divisor, by binary splitting."""
    if stop - first > _SINGLE_STEPS:
        middle = (first + stop) // 2
        early, early_divisor = _steps(coefficients, first, middle)
        late, late_divisor = _steps(coefficients, middle, stop)
        return late * early, late_divisor * early_divisor
    order = len(coefficients) - 1
    rows = [[fmpz(int(i == j)) for j in range(order)] for i in range(order)]
    divisor = fmpz(1)
    for n in range(first, stop):
        leading, *others = (c(n) for c in coefficients)
        newest = [-sum((c * row[j] for c, row in zip(others, rows)), fmpz(0)) for j in range(order)]
        rows = [newest, *([leading * entry for entry in row] for row in rows[:-1])]
        divisor *= leading
    return fmpz_mat(rows), divisor


def _power_of_shift(recurrence: LinearRecurrence, exponent: int) -> fmpq_poly:
    """x^exponent modulo the characteristic polynomial. Its coefficients weigh the first terms (Fiduccia's method)."""
    characteristic = polynomial(fmpq(c[0]) for c in reversed(recurrence.coefficients))
    power = fmpq_poly([1]) % characteristic
    for bit in f"{exponent:b}":
        power = (power * power).left_shift(int(bit)) % characteristic
    return power


def _height(poly: fmpq_poly) -> int:
    return poly.numer().height_bits() + poly.denom().bit_length()


def _residue_by_powers(recurrence: LinearRecurrence, exponent: int, residues: list[int], modulus: int) -> int | None:
    leading = recurrence.coefficients[0][0]
    if gcd(leading, modulus) != 1:
        return None
    inverse = pow(leading, -1, modulus)
    monic = fmpz_poly([*(c[0] * inverse % modulus for c in reversed(recurrence.coefficients[1:])), 1])
    power = fmpz_poly([1])
    for bit in f"{exponent:b}":
        remainder = (power * power).left_shift(int(bit)) % monic
        power = fmpz_poly([c % modulus for c in remainder.coeffs()])
    return sum(int(power[i]) * residue for i, residue in enumerate(residues)) % modulus


def _residue_by_steps(recurrence: LinearRecurrence, indices: range, residues: list[int], modulus: int) -> int | None:
    leading, *others = (gmp.values_of(c, indices[0]) for c in recurrence.coefficients)
    latest_first = deque(reversed(residues), maxlen=recurrence.order)
    for _, divisor, *multipliers in zip(indices, leading, *others):
        if gcd(divisor, modulus) != 1:
            return None
        latest_first.appendleft(-gmp.dot(multipliers, latest_first) * pow(divisor, -1, modulus) % modulus)
    return int(latest_first[0])
