"""Values and ranges of parameters, as people type them. A range is not expanded until asked."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from heapq import merge
from math import isfinite

from .. import limits
from ..errors import InputError, excerpt

Value = int | Fraction
RangeLike = str | int | Fraction | Iterable[int | Fraction]

_NUMBER = r"[0-9]{1,30}(?:/[0-9]{1,30}|\.[0-9]{1,30})?|\.[0-9]{1,30}"
_PART = re.compile(rf"(-?(?:{_NUMBER}))(?:(?:\.\.\.?|-)(-?(?:{_NUMBER})))?")
_TYPOGRAPHY = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2026": "...", "\uff0c": ",", "\u2044": "/"})


def tidy(text: str) -> str:
    """Lower case, ASCII punctuation, and no spaces but those that keep two numbers apart."""
    spaced = " ".join(text.translate(_TYPOGRAPHY).lower().split())
    return re.sub(r"(?<![0-9]) | (?![0-9])", "", spaced)


def exact_text(value: object) -> str:
    """A number from Python as text. The float 1.5 is 3/2, but the float 1/3 is no third."""
    if isinstance(value, float) and isfinite(value) and Fraction(str(value)) != value:
        raise InputError(f"The float {value} is not exact. Give a Fraction, or text such as '1/3'.")
    return str(value)


def parse_number(text: str, name: str, any_value: bool = False) -> Fraction:
    """A parameter's value as typed: `3`, `3/2` or `1.5`. Only with `any_value` may it be negative, or k a fraction."""
    if text.startswith("-") and not any_value:
        raise InputError(f"{name} cannot be negative: {excerpt(text)}.")
    if not re.fullmatch(_NUMBER, text.removeprefix("-")) or re.search(r"/0+$", text):
        examples = "3, -1 or 3/2" if any_value else "3, or for q, 3/2"
        raise InputError(f"{excerpt(text)} is not a value of {name}. Write it like {examples}.")
    value = Fraction(text)
    if name != "q" and value.denominator != 1 and not any_value:
        raise InputError(f"{name} must be a whole number, not {text}.")
    return value


def plainest(value: Value) -> Value:
    """An int where that is exact, since integers hash and print much faster."""
    return value.numerator if value.denominator == 1 else value


@dataclass(frozen=True)
class Range:
    """Numbers, held as disjoint stretches first, first+1, ..., last.

    >>> [str(value) for value in Range.parse("5..7, 1/2, 6", "q")]
    ['1/2', '5', '6', '7']
    """

    stretches: tuple[tuple[Fraction, Fraction], ...]

    @classmethod
    def of(cls, stretches: Iterable[tuple[Fraction, Fraction]]) -> Range:
        merged: list[tuple[Fraction, Fraction]] = []
        for first, last in sorted(stretches, key=lambda stretch: (stretch[0] % 1, stretch)):
            if merged and (first - merged[-1][1]).denominator == 1 and first <= merged[-1][1] + 1:
                merged[-1] = merged[-1][0], max(last, merged[-1][1])
            else:
                merged.append((first, last))
        return cls(tuple(sorted(merged)))

    @classmethod
    def parse(cls, given: RangeLike, name: str, any_value: bool = False) -> Range:
        if isinstance(given, range) and given and given.step == 1:
            given = f"{given[0]}..{given[-1]}"
        if isinstance(given, str) or not isinstance(given, Iterable):
            return cls.of(_stretch(part, name, any_value) for part in tidy(exact_text(given)).split(","))
        values: list[Fraction] = []
        for value in given:
            values.append(parse_number(exact_text(value), name, any_value))
            limits.require(f"The number of values of {name}", len(values), limits.CELLS)
        if not values:
            raise InputError(f"The range of {name} is empty.")
        return cls.of(zip(values, values))

    @property
    def size(self) -> int:
        return sum(int(last - first) + 1 for first, last in self.stretches)

    @property
    def bounds(self) -> tuple[Fraction, Fraction]:
        return self.stretches[0][0], max(last for _, last in self.stretches)

    @property
    def extremes(self) -> set[Fraction]:
        """The values that come nearest to any limit: the least, the greatest, and the finest fraction."""
        finest = max((last for _, last in self.stretches), key=lambda value: value.denominator)
        longest = max((last for _, last in self.stretches), key=lambda value: abs(value.numerator) * value.denominator)
        return {*self.bounds, finest, longest}

    def covers(self, other: Range) -> bool:
        return Range.of([*self.stretches, *other.stretches]) == self

    def __iter__(self) -> Iterator[Fraction]:
        return merge(*(map(first.__add__, range(int(last - first) + 1)) for first, last in self.stretches))

    def __contains__(self, value: int | Fraction) -> bool:
        return any(a <= value <= b and (value - a).denominator == 1 for a, b in self.stretches)

    def __str__(self) -> str:
        return ",".join(f"{first}" if first == last else f"{first}..{last}" for first, last in self.stretches)


def _stretch(part: str, name: str, any_value: bool) -> tuple[Fraction, Fraction]:
    match = _PART.fullmatch(part)
    if not match:
        raise InputError(f"{excerpt(part)} is not a range of {name}. Write it like 3, 0..10 or 1,2,5..7.")
    first, last = parse_number(match[1], name, any_value), parse_number(match[2] or match[1], name, any_value)
    if first > last:
        raise InputError(f"The range {part} of {name} runs backwards. Write {last}..{first}.")
    if (last - first).denominator != 1:
        raise InputError(f"The range {part} of {name} does not reach its end in steps of 1. List the values.")
    return first, last
