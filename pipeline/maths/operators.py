"""Recurrence operators. The list c stands for the map from a sequence a to the sequence Sum_j c[j](n)*a(n-j)."""

from collections.abc import Callable, Iterable, Sequence
from itertools import zip_longest

from flint import fmpq, fmpq_poly

from .deadline import check_time
from .exact import X, content, total
from .recurrence import LinearRecurrence

Operator = list[fmpq_poly]


def operator_of(recurrence: LinearRecurrence) -> Operator:
    return [fmpq_poly(c) for c in recurrence.polynomials]


def apply(operator: Operator, term: Callable[[int], fmpq], n: int) -> fmpq:
    """Sum_j c[j](n)*term(n-j)."""
    check_time()
    return total(c(n) * term(n - j) for j, c in enumerate(operator) if c)


def trimmed(operator: Operator) -> Operator:
    """The operator without zeros at its end. The zero operator is the empty list."""
    length = len(operator)
    while length and not operator[length - 1]:
        length -= 1
    return operator[:length]


def delayed(operator: Operator, steps: int) -> Operator:
    """The operator whose value at n is this one's at n - steps."""
    return [fmpq_poly()] * steps + [c(X - steps) for c in operator]


def compose(outer: Operator, inner: Operator) -> Operator:
    """The operator that applies `inner` and then `outer`.

    >>> compose([X**0, -X**0], [X])  # n*a(n) - (n-1)*a(n-1)
    [x, (-1)*x + 1]
    """
    result = [fmpq_poly()] * (len(outer) + len(inner))
    for i, multiplier in enumerate(outer):
        check_time()
        if multiplier:
            for j, c in enumerate(inner):
                result[i + j] = result[i + j] + multiplier * c(X - i)
    return trimmed(result)


def common_factor(polynomials: Sequence[fmpq_poly]) -> fmpq_poly:
    """What to divide polynomials by, not all 0, to leave them coprime and with coprime integer coefficients."""
    divisor, scale = fmpq_poly(), fmpq(0)
    for polynomial in sorted(filter(None, polynomials), key=fmpq_poly.degree):
        check_time()
        divisor = divisor.gcd(polynomial)
        scale = scale.gcd(content(polynomial))
    return divisor * (scale / content(divisor))


def primitive(polynomials: Sequence[fmpq_poly]) -> list[fmpq_poly]:
    """The polynomials, divided by their common factor."""
    return _divided(polynomials, common_factor(polynomials))


def _divided(polynomials: Sequence[fmpq_poly], divisor: fmpq_poly) -> list[fmpq_poly]:
    quotients: list[fmpq_poly] = []
    for polynomial in polynomials:
        check_time()
        quotients.append(polynomial / divisor)
    return quotients


def past_roots(polynomials: Iterable[fmpq_poly], least: int) -> int:
    """The first index, from `least` on, that lies past every integer root of these polynomials, none of them 0."""
    for polynomial in polynomials:
        check_time()
        least = max([least, *(int(root) + 1 for root, _ in polynomial.numer().roots())])
    return least


def common_multiple(first: Operator, second: Operator) -> tuple[Operator, Operator]:
    """The Q and U of least order for which compose(Q, first) == compose(U, second), by Euclid's algorithm.

    >>> one = X**0
    >>> q, u = common_multiple([one, -one], [one, -X])
    >>> len(q), compose(q, [one, -one]) == compose(u, [one, -X])
    (2, True)
    """
    # Each row (R, Q, U) keeps R = Q*first - U*second.
    row: list[Operator] = [first, [X**0], []]
    divisor: list[Operator] = [second, [], [-(X**0)]]
    while row[0]:
        if len(row[0]) < len(divisor[0]):
            row, divisor = divisor, row
        steps = len(row[0]) - len(divisor[0])
        row = _cancel_last(row, [delayed(part, steps) for part in divisor])
    return row[1], row[2]


def within_classes(operator: Operator, modulus: int) -> Operator:
    """The T of least order for which compose(T, operator) links only indices that differ by multiples of the modulus.

    >>> fibonacci = [X**0, -X**0, -X**0]
    >>> [abs(c[0]) for c in compose(within_classes(fibonacci, 2), fibonacci)]
    [1, 0, 3, 0, 1]
    """
    # Each row (R, T) keeps R = the unwanted coefficients of T*operator. They are eliminated from the last one on.
    pivots: dict[int, list[Operator]] = {}
    while True:
        steps = len(pivots)
        unwanted = [c for j, c in enumerate(delayed(operator, steps)) if j % modulus]
        row = [trimmed(unwanted), delayed([X**0], steps)]
        while len(row[0]) in pivots:
            row = _cancel_last(row, pivots[len(row[0])])
        if not row[0]:
            return row[1]
        pivots[len(row[0])] = row


def _cancel_last(row: list[Operator], other: list[Operator]) -> list[Operator]:
    """The combination of two rows in which the last coefficient of the first operator cancels."""
    mine, theirs = primitive([row[0][-1], other[0][-1]])
    combined: list[Operator] = []
    for left, right in zip(row, other):
        part: Operator = []
        for c, other_c in zip_longest(left, right, fillvalue=fmpq_poly()):
            check_time()
            part.append(theirs * c - mine * other_c)
        combined.append(trimmed(part))
    divisor = common_factor([c for part in combined for c in part])
    return [_divided(part, divisor) for part in combined]
