"""What describes a programming language. Each one is a module of `languages`, and holds nothing but text."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...templates import Templates


class Unsayable(Exception):
    """The language has no program that is certain to give the formula's exact values."""


@dataclass(frozen=True)
class Language:
    """The layouts are patterns for `str.format`, and may have several lines.

    The table's keys are the functions of the notation, whose templates are in their records, and those below. A
    language leaves out what it does not need.

    | key | parts | meaning |
    | --- | --- | --- |
    | sum, product | index, first, last, body, last+1, type | `type` is one of: integers, rationals, ring |
    | sum of none, product of none | the same | where the range may be empty |
    | sum from 0, product from 0 | the same | where that is shorter |
    | divisor sum, divisor product | index, number, body | |
    | if less, if equal | left, right, then, else | |
    | pick | list, place | places count from `first_place` |
    | earlier | name, index | a term of a recurrence that calls itself |
    | stored | place | a term of a recurrence that fills a store in a loop over m |
    | given | index, value, name | an initial value, with what separates it from the next |
    | integer | value | a fraction that is an integer, as one |
    | quotient | above, below | where `/` is not exact |
    | exact quotient, floor quotient | above, below | of integers |
    | fraction | value | a base whose negative powers are to be exact |
    | root | base, exponent | a rational power, held exactly |
    | without roots | value | a rational number that is written with roots, in its plain form |
    | floor root | value | the integer square root |
    | series | value, precision | a value that may be a number, as a series |
    | constant, constant quotient | value; above, below | a fraction as a coefficient of a series |
    | series power, series root | series, exponent, precision | |
    | inverse, shift | series, precision; series, power of x | where `/` does not divide series |
    | composed | series, precision, name | the series of that name, at the first |
    | iterated | series in G, start, precision | the G that so many rounds give |
    | derivative, integral, reversion | series, precision | |
    | coefficient | series, exponent, precision | |
    | coefficient in y | value, exponent | of a rational function of y |
    | order | precision | where it needs brackets |
    | with x | value, precision | the value, in which x is a series |
    | term, whole term, rational term | n, series; value; value | the coefficient of x^n, as a plain number |
    | expanded | series, length | where a series is not expanded as it is computed |
    | coefficients, padded coefficients | series, length | all of them as a list; where the last may be 0 |
    | times factorials | list, series, length | the terms of an e.g.f. |
    | zeros, after zeros, without first | count; list, zeros; list, count, count+1 | |
    | numerators, denominators | list | |
    """

    table: Templates
    function: str
    """Defines `name` of `arguments` as `body`. `blanks` is them as n_, k_, and `tuple` as n or (n, k)."""
    recurrence: str
    """Defines `name` of n, with the initial values `given`, and `body` for the terms from `start` on.

    In a loop, `at_m` and `at_n` are the places of those terms in the store, and `size` is the first m that it lacks.
    """
    series: str
    """Sets the length to `length`, and prints `terms`. They may use `body` + O(x^`precision`), by the name A."""
    equation: str
    """The same for the A that `body` gives after so many rounds, starting from `start`."""
    listing: str
    """Prints `term` for n = `first`..`last`. `stop` is last + 1."""
    table_listing: str
    """Prints `term` for `line` = `first`..`last`, and within each for `place` = `low`..`high`.

    `stop` and `end` are last + 1 and high + 1.
    """
    named_series: str | None = None
    """Sets `name` to what `body` gives after `precision` rounds from `start`. These are the `named` of a series."""
    row_listing: str | None = None
    """The same with each row on a line of its own, where that is the custom."""
    table_recurrence: str | None = None
    """Defines `name` of n and k as a `body` that calls it, and remembers its values unless it `forgets`."""
    forgets: bool = False
    solution: str | None = None
    """Defines `name` of n and k as `term`, of the B that `body` gives from `start` on, to this `length`."""
    needs: Mapping[str, tuple[str, ...]] = field(default_factory=dict[str, tuple[str, ...]])
    """The imports and definitions that each layout relies on."""
    first_place: int = 1
    lists_functions: bool = True
    """Whether the OEIS expects a list of terms after a function a(n)."""
    names_by_anumber: bool = False
    has_poles: bool = False
    """Whether its series may have negative powers of x."""
    cuts_products: bool = True
    """Whether it drops the high powers of x while it multiplies series."""
    has_zero_to_the_zero: bool = True
    stores_by_index: bool = True
    """Whether the store of a recurrence takes any index. Otherwise it is a list."""
    length: tuple[str, int] = ("N", 0)
    """The name that holds the length of a series, and how far below the precision it lies."""
    lists_from_valuation: bool = False
    """Whether a list of coefficients begins with the first that is not 0. Otherwise it begins at x^0."""
