"""Conditions on an index, or on the terms.

condition   = [for | if | when] restriction | (for | if | when) test, perhaps in brackets; ../case_tests.py reads a test
restriction = [all] [integer] [even | odd] [number <=] index [bound | class | in Z]
bound       = (< | <= | > | >=) number | <= index | = number [.. number]
class       = [is] (even | odd) | mod number = number | = number (mod number)
"""

from collections.abc import Callable
from typing import NamedTuple

from ... import limits
from ..algebra import whole_number
from ..case_tests import MIXED, PARITIES
from ..errors import NotationError
from ..functions import function_of
from ..functions.choices import EITHER, IS_PRIME
from ..parse import Parser
from ..tokens import Cursor
from ..tree import Call, Name, calls, free_names, walk
from .equality import Condition

KEYWORDS = ("for", "For", "if", "If", "when")
_INDICES = ("n", "k")
ELSE = ("otherwise", "else", "thereafter")
_TEST_GOES_ON = ("or", "is", "prime", "divides", "mod", "|", "!=", "=", "+", "-", "*", "/", "^")
_MOST_PARTS = 12
_INEQUALITIES = ("<", "<=", ">", ">=")


class ConditionClause(NamedTuple):
    conditions: tuple[Condition, ...]
    position: int
    has_keyword: bool
    joiners: tuple[str, ...]
    """The marks and words between it and the clause before."""


def read_condition(
    parser: Parser, joiners: tuple[str, ...], previous: ConditionClause | None
) -> ConditionClause | None:
    """Read the condition that starts here, which may go on from the clause just before it.

    If none starts here, the parser stays where it is.
    """
    place, position = parser.place, parser.peek().start
    has_keyword = parser.accept(*KEYWORDS) or (parser.at("(") and parser.peek(1).text in KEYWORDS)
    goes_on = bool(previous and previous.has_keyword and joiners == ("and",))
    is_certain = has_keyword or parser.peek(1 + parser.at("(")).text in _INEQUALITIES
    start, errors = parser.place, list[NotationError]()
    for is_bracketed in (True, False) if parser.at("(") else (False,):
        for read in (_restriction, _any_test) if has_keyword or goes_on else (_restriction,):
            try:
                conditions = _in_brackets(parser, read) if is_bracketed else read(parser)
                if not parser.at(*_TEST_GOES_ON) and (has_keyword or _is_no_equation(conditions)):
                    return ConditionClause(tuple(conditions), position, has_keyword, joiners)
            except NotationError as error:
                errors.append(error)
            parser.rewind(start)
    if is_certain and errors:
        raise errors[-1]
    parser.rewind(place)
    return None


def _in_brackets(parser: Parser, read: Callable[[Parser], list[Condition]]) -> list[Condition]:
    parser.expect("(")
    parser.accept(*KEYWORDS)
    conditions = read(parser)
    while parser.accept(",", "and"):
        conditions += read(parser)
    parser.expect(")")
    return conditions


def _any_test(parser: Parser) -> list[Condition]:
    if parser.accept_all("prime", "n") or parser.accept_all("n", "prime"):
        return [Condition("n", test=Call(IS_PRIME.name, (Name("n"),)))]
    return [Condition("n", test=parser.test("or"))]


def _is_no_equation(conditions: list[Condition]) -> bool:
    """Whether they can only be conditions, even with no word like `if` before them."""
    for test in (each.test for each in conditions if each.test):
        if "n" not in free_names(test) or Call("a", (Name("n"),)) in walk(test):
            return False
        if isinstance(test, Call) and test.name == "=":
            left, right = test.arguments
            if not function_of(left) or whole_number(right) is None:
                return False
    return bool(conditions)


def merged(first: ConditionClause, second: ConditionClause, text: str) -> ConditionClause:
    """One clause for both, as in `if n > 2 and n is odd`."""
    conditions = first.conditions + second.conditions
    if len(conditions) > _MOST_PARTS:
        raise NotationError(text, second.position, f"a condition can have at most {_MOST_PARTS} parts.")
    if second.joiners == ("and",) and any(each.test and calls(each.test, EITHER.name) for each in conditions):
        raise NotationError(text, second.position, MIXED)
    return first._replace(conditions=conditions)


def _restriction(cursor: Cursor) -> list[Condition]:
    cursor.accept("all", "any", "every")
    cursor.accept("integer", "integers")
    parity = cursor.take().text if cursor.at(*PARITIES) else None
    least = None
    if cursor.peek().kind == "number" or cursor.at("-"):
        least = _integer(cursor)
        if cursor.accept("<"):
            least += 1
        else:
            cursor.expect("<=")
    if not cursor.at(*_INDICES):
        raise cursor.error("the only conditions that can be read are like 'for n >= 2' or 'for even n'.")
    index = cursor.take().text
    conditions = [] if least is None else [Condition(index, least=least)]
    if parity:
        conditions.append(Condition(index, modulus=2, residue=PARITIES.index(parity)))
    while cursor.at(*_INEQUALITIES):
        conditions.append(_bound(cursor, index))
    return conditions + _values(cursor, index)


def _bound(cursor: Cursor, index: str) -> Condition:
    relation = cursor.take().text
    if relation == "<=" and cursor.at(*_INDICES):
        return Condition(index, up_to=cursor.take().text)
    bound = _integer(cursor)
    if relation in (">", ">="):
        return Condition(index, least=bound + 1 if relation == ">" else bound)
    return Condition(index, most=bound - 1 if relation == "<" else bound)


def _values(cursor: Cursor, index: str) -> list[Condition]:
    """What may follow an index, but for an inequality."""
    if cursor.accept_all("in", "Z"):
        return []
    for residue, parity in enumerate(PARITIES):
        if cursor.accept(parity) or cursor.accept_all("is", parity):
            return [Condition(index, modulus=2, residue=residue)]
    if cursor.accept("mod"):
        modulus = _modulus(cursor)
        cursor.expect("=")
        return [Condition(index, modulus=modulus, residue=_integer(cursor))]
    if not cursor.accept("="):
        return []
    value = _integer(cursor)
    is_bracketed = cursor.accept_all("(", "mod")
    if is_bracketed or cursor.accept("mod"):
        modulus = _modulus(cursor)
        if is_bracketed:
            cursor.expect(")")
        return [Condition(index, modulus=modulus, residue=value % modulus)]
    return [Condition(index, value, _integer(cursor) if cursor.accept("..") else value)]


def _modulus(cursor: Cursor) -> int:
    start = cursor.peek()
    modulus = _integer(cursor)
    if modulus < 2:
        raise cursor.error("a modulus is 2 or more.", start)
    return modulus


def _integer(cursor: Cursor) -> int:
    sign = -1 if cursor.accept("-") else 1
    digits = cursor.take()
    if not (digits.kind == "number" and digits.text.isdigit()) or cursor.at("+", "-", "*", "/", "^"):
        raise cursor.error("expected a whole number, as in 'for n >= 2'.", digits)
    if len(digits.text) > len(str(limits.INDEX)) or int(digits.text) > limits.INDEX:
        raise cursor.error(f"this index is past the limit of {limits.INDEX:,}.", digits)
    return sign * int(digits.text)
