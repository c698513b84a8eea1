"""The range of a sum or product, in the ways that it is written: k=0..n, k>=1, 0<=i<j<=n, d|n."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass

from .algebra import ONE, TWO, ZERO, number, plus, power
from .bounds import is_plainly_whole
from .case_tests import PARITIES, has_remainder
from .functions.choices import choice
from .tokens import Cursor
from .tree import Call, DivisorLoop, Formula, Infinity, Loop, Name, Negate, Operation, free_names

_INFINITY = ("oo", "inf", "infinity", "infty")
_ENDLESS = rf"(?i:{'|'.join(_INFINITY)})\b"
_SOME_DIVISORS = re.compile(r"(?:(?P<parity>even|odd) )?(?P<index>[a-z])(?:\^(?P<power>[2-9]))? ?(?:\||divides\b)")
_ALL_INTEGERS = re.compile(rf"(?P<index>[a-z])(?: in Z\b| ?= ?-{_ENDLESS} ?\.\.\.? ?\+?{_ENDLESS})")


@dataclass(frozen=True)
class LoopRange:
    """The integers from `first` to `last`, or the divisors of `last` if there is no `first`."""

    index: str
    first: Formula | None
    last: Formula
    tests: tuple[Formula, ...] = ()
    """What else must hold of the index."""

    def around(self, operation: Operation, body: Formula) -> Formula:
        for test in self.tests:
            body = choice(test, body, ZERO if operation == "sum" else ONE)
        if self.first is None:
            return DivisorLoop(operation, self.index, self.last, body)
        return Loop(operation, self.index, self.first, self.last, body)


def read_ranges(cursor: Cursor, expression: Callable[[], Formula], outer: Collection[str]) -> list[LoopRange]:
    """Read one range, or the nested ranges of a chain such as 0<=i<=j<=n, outermost first.

    `outer` holds the indices of the sums and products around it.
    """

    def limit() -> Formula:
        if cursor.at("+", "-") and cursor.peek(1).text.lower() in _INFINITY:
            cursor.take()
        if cursor.peek().text.lower() not in _INFINITY:
            return expression()
        if cursor.peek(-1).text in ("=", "{", "-") or cursor.peek(1).text not in ("}", ")", "]", ","):
            raise cursor.error("infinity can only be the upper limit of a range, or both limits, as in k=-oo..oo.")
        cursor.take()
        return Infinity()

    if whole_range := cursor.accept_phrase(_ALL_INTEGERS):
        return [LoopRange(whole_range["index"], Negate(Infinity()), Infinity())]
    if some := cursor.accept_phrase(_SOME_DIVISORS):
        divisor, multiple = Name(some["index"]), expression()
        tests = [has_remainder(multiple, power(divisor, int(some["power"])), ZERO)] if some["power"] else []
        if some["parity"]:
            tests.append(has_remainder(divisor, TWO, number(PARITIES.index(some["parity"]))))
        return [LoopRange(divisor.name, None, multiple, tuple(tests))]
    if cursor.peek().kind != "word" or cursor.peek(1).text not in ("=", "|", "divides", ">=", ">"):
        return _chain(cursor, limit, outer)
    index = cursor.take().text
    if cursor.accept("|", "divides"):
        return [LoopRange(index, None, expression())]
    if cursor.accept(">="):
        return [LoopRange(index, expression(), Infinity())]
    if cursor.accept(">"):
        return [LoopRange(index, plus(_rounded("floor", expression(), outer), 1), Infinity())]
    cursor.expect("=")
    first = limit()
    if cursor.at("}") and [cursor.peek(1).text, cursor.peek(2).text] == ["^", "{"]:
        cursor.place += 3  # as in TeX: Sum_{k=0}^{n}
    elif not cursor.accept("..", "to", ","):
        raise cursor.error("expected '..' and the upper limit, as in Sum_{k=0..n}.")
    return [LoopRange(index, first, limit())]


def _chain(cursor: Cursor, limit: Callable[[], Formula], outer: Collection[str]) -> list[LoopRange]:
    start = cursor.peek()
    members = [limit()]
    strict: list[bool] = []
    while cursor.at("<", "<="):
        strict.append(cursor.take().text == "<")
        members.append(limit())
    indices = [member.name for member in members[1:-1] if isinstance(member, Name)]
    if not indices or len(indices) != len(members) - 2:
        raise cursor.error("expected a range such as k=0..n, 0<=k<=n or d|n.", start)
    first, last = members[0], members[-1]
    if strict[0]:
        first = plus(_rounded("floor", first, outer), 1)
    if strict[-1] and last != Infinity():
        last = plus(_rounded("ceiling", last, outer), -1)
    ranges = [LoopRange(indices[-1], first, last)]
    for place in reversed(range(len(indices) - 1)):
        above = Name(indices[place + 1])
        ranges.append(LoopRange(indices[place], first, plus(above, -1) if strict[place + 1] else above))
    return ranges


def _rounded(function: str, limit: Formula, outer: Collection[str]) -> Formula:
    parameters = free_names(limit) - {"n", *outer}  # they may be fractions
    return limit if is_plainly_whole(limit, unless=parameters) else Call(function, (limit,))
