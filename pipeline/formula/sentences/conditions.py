"""Conditions on an index, and the equations of a sentence to which each belongs.

condition   = [for | if | when] restriction, perhaps in brackets
restriction = [all] [integer] [even | odd] [number <=] index [bound | class | in Z]
bound       = (< | <= | > | >=) number | <= index | = number [.. number]
class       = [is] (even | odd) | mod number = number | = number (mod number)
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ... import limits
from ..errors import NotationError
from ..tokens import Cursor
from .equality import Condition, Equality

KEYWORDS = ("for", "For", "if", "If", "when")
_INDICES = ("n", "k")
_PARITIES = ("even", "odd")
_INEQUALITIES = ("<", "<=", ">", ">=")


class ConditionClause(NamedTuple):
    conditions: tuple[Condition, ...]
    position: int
    has_keyword: bool
    joiners: tuple[str, ...]
    """The marks and words between it and the clause before."""


def read_condition(cursor: Cursor, joiners: tuple[str, ...]) -> ConditionClause | None:
    """Read the condition that starts here. If none does, the cursor stays where it is."""
    place, position = cursor.place, cursor.peek().start
    has_keyword = cursor.accept(*KEYWORDS)
    is_bracketed = cursor.accept("(")
    has_keyword = has_keyword or cursor.accept(*KEYWORDS)
    is_certain = has_keyword or cursor.peek(1).text in _INEQUALITIES
    try:
        conditions = _restriction(cursor)
        if is_bracketed:
            while cursor.accept(","):
                conditions += _restriction(cursor)
            cursor.expect(")")
        if conditions or has_keyword:
            return ConditionClause(tuple(conditions), position, has_keyword, joiners)
    except NotationError:
        if is_certain:
            raise
    cursor.place = place
    return None


def _restriction(cursor: Cursor) -> list[Condition]:
    cursor.accept("all", "any", "every")
    cursor.accept("integer", "integers")
    parity = cursor.take().text if cursor.at(*_PARITIES) else None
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
        conditions.append(Condition(index, modulus=2, residue=_PARITIES.index(parity)))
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
    for residue, parity in enumerate(_PARITIES):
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


def with_conditions(text: str, clauses: Sequence[Equality | ConditionClause]) -> list[Equality]:
    """The equations among the clauses, each with the conditions that belong to it.

    A condition leads the equations up to the next leading one, or trails those since the last trailing one.
    """
    equations: list[Equality] = []
    reached: dict[ConditionClause, list[int]] = {}  # the places of its equations
    leading: list[ConditionClause] = []
    recent: list[int] = []  # the equations that a trailing condition would belong to
    for place, clause in enumerate(clauses):
        previous = clauses[place - 1] if place else None
        if isinstance(clause, Equality):
            recent = [*recent, len(equations)] if isinstance(previous, Equality) else [len(equations)]
            for condition in leading:
                reached[condition].append(len(equations))
            equations.append(clause)
        elif leading and previous is leading[-1]:
            leading.append(clause)
            reached[clause] = []
        elif _leads(text, clause, clauses[:place], clauses[place + 1 :]):
            leading, reached[clause] = [clause], []
        else:
            reached[clause] = recent
    for clause, places in reached.items():
        _check_reach(text, clause, [equations[place] for place in places])
        for place in places:
            equations[place] = replace(equations[place], conditions=equations[place].conditions + clause.conditions)
            if not _is_one_range(equations[place]):
                raise NotationError(text, clause.position, "the conditions do not make one range of n.")
    return equations


def _leads(
    text: str,
    clause: ConditionClause,
    before: Sequence[Equality | ConditionClause],
    after: Sequence[Equality | ConditionClause],
) -> bool:
    """Between two equations, the punctuation decides, or else the way in which the sentence begins or ends."""
    if not before:
        return True
    if not (clause.joiners and clause.has_keyword and any(isinstance(each, Equality) for each in after)):
        return False
    if {";", "."} & set(clause.joiners) or isinstance(before[0], ConditionClause):
        return True
    if isinstance(after[-1], ConditionClause):
        return False
    raise NotationError(text, clause.position, "this condition may belong to the formula before it or after it.")


def _check_reach(text: str, clause: ConditionClause, equations: list[Equality]) -> None:
    """Several equations may share a least index. Any other condition is as likely to be meant for one of them."""
    indices = {"n"}.union(*(equation.names for equation in equations))
    if not equations or any(condition.variable not in indices for condition in clause.conditions):
        raise NotationError(text, clause.position, "this condition belongs to no formula.")
    if len(equations) > 1 and not all(condition.is_endless for condition in clause.conditions):
        raise NotationError(text, clause.position, "this condition may belong to one formula or to several.")


def _is_one_range(equation: Equality) -> bool:
    """In `for n = 0 and n = 1`, the conditions are alternatives."""
    start, end = equation.start(), equation.end
    modulus, residue = equation.residue_class
    classes = [each for each in equation.conditions if each.variable == "n" and each.modulus > 1]
    if len(classes) > 1 or not 0 <= residue < modulus:
        return False
    return start is None or end is None or start + (residue - start) % modulus <= end
