"""The equations of a sentence to which each of its conditions belongs."""

from collections.abc import Sequence
from dataclasses import replace

from ..algebra import ONE
from ..errors import NotationError
from .conditions import ELSE, ConditionClause
from .equality import Equality, as_test


def with_conditions(text: str, clauses: Sequence[Equality | ConditionClause]) -> list[Equality]:
    """The equations among the clauses, each with the conditions that belong to it.

    A condition leads the equations up to the next leading one, or trails those since the last trailing one. The case of
    an equation is the condition nearest to it. `otherwise` ends its reach, and excludes all the cases so far.
    """
    equations: list[Equality] = []
    reached: dict[ConditionClause, list[int]] = {}  # the places of its equations
    leading: list[ConditionClause] = []
    recent: list[int] = []  # the equations that a trailing condition would belong to
    excluded: list[ConditionClause] = []
    yielding: list[list[ConditionClause]] = []  # for each equation, the cases that are excluded from it
    for place, clause in enumerate(clauses):
        previous = clauses[place - 1] if place else None
        begins_rest = _begins_rest(clause)
        if begins_rest:
            excluded = [_case_of(text, clause, index, reached) for index in range(len(equations))]
            leading = [each for each in leading if each not in excluded]
        if isinstance(clause, Equality):
            recent = [*recent, len(equations)] if isinstance(previous, Equality) else [len(equations)]
            for condition in leading:
                reached[condition].append(len(equations))
            equations.append(clause)
            yielding.append(excluded)
        elif begins_rest or (leading and previous is leading[-1]):
            leading.append(clause)
            reached[clause] = []
        elif _leads(text, clause, clauses[:place], clauses[place + 1 :]):
            leading, reached[clause] = [clause], []
        else:
            reached[clause] = recent
    for clause, places in reached.items():
        _check_reach(text, clause, [equations[place] for place in places])
        for place in places:
            conditions = tuple(each.unless_on({"n", *equations[place].names}) for each in clause.conditions)
            equations[place] = replace(equations[place], conditions=equations[place].conditions + conditions)
            if not _is_one_range(equations[place]):
                raise NotationError(text, clause.position, "the conditions do not make one range of n.")
    for before, after, cases in zip(equations, equations[1:], yielding[1:]):
        if before.is_otherwise and not before.conditions and before.given_index is after.given_index is None:
            raise NotationError(text, after.position, "no case can come after the one for all other n.")
        if cases and len(before.sides) > 1 and after.sides[0] != before.sides[0]:
            raise NotationError(text, after.position, "cases with 'otherwise' must have the same left side.")
    return list(map(_yielding_to, equations, yielding))


def _begins_rest(clause: Equality | ConditionClause) -> bool:
    """Whether the word `otherwise` comes just before it, or just after it."""
    if isinstance(clause, ConditionClause):
        return not set(ELSE).isdisjoint(clause.joiners)
    return clause.is_otherwise


def _case_of(
    text: str, rest: Equality | ConditionClause, place: int, reached: dict[ConditionClause, list[int]]
) -> ConditionClause:
    """The last condition of the equation at this place. Any before that must be a range, which they all share."""
    *outer, case = [clause for clause, places in reached.items() if place in places] or [None]
    is_plain = all(each.is_endless for clause in outer if clause for each in clause.conditions)
    if case is None or not case.conditions or not is_plain:
        raise NotationError(text, rest.position, "before 'otherwise', give each case one condition of its own.")
    return case


def _yielding_to(equation: Equality, cases: list[ConditionClause]) -> Equality:
    """After `if n is even`, `otherwise` is the condition that n is odd, for which a claim can be proved."""
    conditions = [each for case in cases for each in case.conditions]
    opposite = conditions[0].opposite if len(conditions) == 1 else None
    if opposite and all(each.is_endless for each in equation.conditions):
        return replace(equation, conditions=(*equation.conditions, opposite.unless_on({"n", *equation.names})))
    return replace(equation, unless=tuple(as_test(case.conditions) or ONE for case in cases))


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
    if isinstance(after[0], Equality) and after[0].is_otherwise:
        return False
    if {";", "."} & set(clause.joiners) or isinstance(before[0], ConditionClause):
        return True
    if isinstance(after[-1], ConditionClause):
        return False
    raise NotationError(text, clause.position, "this condition may belong to the formula before it or after it.")


def _check_reach(text: str, clause: ConditionClause, equations: list[Equality]) -> None:
    """Several equations may share a least index. Any other condition is as likely to be meant for one of them."""
    if not equations:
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
