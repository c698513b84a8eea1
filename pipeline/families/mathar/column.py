"""A column at a time: the cells of one family and one q, at a few small operations a term."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import chain, islice
from itertools import count as count_from
from operator import add, mul, sub

from ...maths import gmp, limbs
from ...maths.exact import rational
from .steps import STEPS, ColumnStep
from .sum import MatharSum

_Rule = Callable[[int, gmp.Number, int], ColumnStep]
_Line = tuple[gmp.Number, gmp.Number]
"""A value at n = 0, and a slope."""

# Across a wider gap in k, it is cheaper to compute the cell directly than to step to it.
_LONGEST_WALK = 16


def column_terms(family: str, q: Fraction, ks: Iterable[int], count: int) -> Iterator[list[str]]:
    """The first `count` terms, as text, for each of the ascending `ks`.

    >>> list(column_terms("b", Fraction(2), [1, 2], 4))
    [['1', '-5', '16', '-44'], ['1', '-9', '41', '-146']]
    """

    def directly(k: int) -> Iterable[str]:
        if q and count <= k:
            return map(str, STEPS[family].first_terms(k, q, count))
        return islice(MatharSum(family, k, q).sequence.decimal_terms(), count)

    return _walk(q, ks, directly, STEPS[family].next_terms)


def column_numerators(family: str, q: Fraction, ks: Iterable[int]) -> Iterator[list[str]]:
    """The numerator of the reduced g.f., ascending and as text, for each of the ascending `ks`."""

    def directly(k: int) -> list[str]:
        return MatharSum(family, k, q).padded_numerator()

    if not q:  # the fraction collapses, and the step for numerators assumes that it does not
        yield from (directly(0) for _ in ks)
        return
    for numerator in _walk(q, ks, directly, STEPS[family].next_numerator, growth=1):
        while numerator[-1] == "0":
            numerator.pop()
        yield numerator


def _walk(
    q: Fraction, ks: Iterable[int], directly: Callable[[int], Iterable[str]], rule: _Rule, growth: int = 0
) -> Iterator[list[str]]:
    """Each row has `growth` more entries than the one below it. In C a row stays text; in Python it is numbers."""
    is_whole = q.denominator == 1
    in_c = is_whole and limbs.is_compiled()
    read, divide = gmp.ring(is_whole)
    q_number = q.numerator if is_whole else gmp.from_flint(rational(q))
    row: list[gmp.Number] = []
    reached = None
    for k in ks:
        if reached is None or k - reached > _LONGEST_WALK:
            row = list(directly(k) if in_c else map(read, directly(k)))
        else:
            for between in range(reached + 1, k + 1):
                divisor, before, *below = _lines(rule(between, q_number, 0), rule(between, q_number, 1))
                if in_c:
                    row = _next_text(row + ["0"] * growth, divisor, before, below)
                else:
                    row = _next_numbers(row + [0] * growth, divisor, before, below, divide)
        reached = k
        yield list(row if in_c else map(str, row))


def _lines(first: ColumnStep, second: ColumnStep) -> list[_Line]:
    """Each multiplier of a step as a line, from the steps at 0 and at 1."""
    at_0, at_1 = (first.divisor, first.before, *first.below), (second.divisor, second.before, *second.below)
    return list(zip(at_0, map(sub, at_1, at_0)))


def _next_text(row: list[str], divisor: _Line, before: _Line, below: list[_Line]) -> list[str]:
    terms = list(limbs.stepped(divisor, (before,), driven=tuple(below), source=row))
    assert len(terms) == len(row), "every division is exact, and the limits on k and q keep the multipliers short"
    return terms


def _next_numbers(
    row: list[gmp.Number], divisor: _Line, before: _Line, below: list[_Line], divide: gmp.Divide
) -> list[gmp.Number]:
    from_below = map(mul, count_from(*below[0]), row)
    for shift, line in enumerate(below[1:], 1):
        from_below = map(add, from_below, map(mul, count_from(*line), chain([0] * shift, row)))
    terms: list[gmp.Number] = []
    term = 0
    for total, multiplier, bottom in zip(from_below, count_from(*before), count_from(*divisor)):
        term = divide(total + multiplier * term if multiplier else total, bottom)
        terms.append(term)
    return terms
