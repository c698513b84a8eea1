"""The test of a case, in the ways that it is written.

test    = clauses, all joined by `and` or all by `or`
clause  = formula (relation formula)+ [(mod formula)] | formula [is] (even | odd) | formula is prime
        | formula divides formula
"""

from collections.abc import Callable

from .algebra import TWO, ZERO, call, minus, number, whole_number
from .functions.choices import BOTH, EITHER, IS_PRIME, RELATIONS, joined_by
from .tokens import Cursor, Token
from .tree import Call, Formula, free_names

PARITIES = ("even", "odd")
MIXED = "a condition with 'or' cannot have a further part. Give each alternative a case of its own."
_MOST_CLAUSES = 12  # each is one more level of the tree


def read_test(cursor: Cursor, expression: Callable[[], Formula], joiners: tuple[str, ...]) -> Formula:
    """Read clauses for as long as one of the joiners follows, which are among `and` and `or`."""
    start = cursor.peek()
    clauses, words = [_clause(cursor, expression)], set[str]()
    while cursor.at(*joiners):
        words.add(cursor.take().text)
        clauses.append(_clause(cursor, expression))
    tests = [test for clause in clauses for test in clause]
    if len(tests) > _MOST_CLAUSES:
        raise cursor.error(f"a condition can have at most {_MOST_CLAUSES} parts.", start)
    if "or" in words and ("and" in words or len(tests) > len(clauses)):
        raise cursor.error(MIXED, start)
    return joined_by(EITHER if "or" in words else BOTH, tests)


def has_remainder(formula: Formula, modulus: Formula, remainder: Formula, relation: str = "=") -> Formula:
    return call(relation, call("mod", formula, modulus), remainder)


def _clause(cursor: Cursor, expression: Callable[[], Formula]) -> list[Formula]:
    """A chain such as 1 < n <= 3 gives several tests."""
    start, left = cursor.peek(), expression()
    if cursor.accept("|", "divides"):
        return [has_remainder(expression(), left, ZERO)]
    if cursor.accept_all("is", "divisible", "by") or cursor.accept_all("is", "a", "multiple", "of"):
        return [has_remainder(left, expression(), ZERO)]
    if cursor.accept_all("is", "prime") or cursor.accept_all("is", "a", "prime"):
        return [call(IS_PRIME.name, left)]
    for remainder, parity in enumerate(PARITIES):
        if cursor.accept(parity) or cursor.accept_all("is", parity):
            return [has_remainder(left, TWO, number(remainder))]
    tests: list[Formula] = []
    while cursor.at(*RELATIONS):
        relation, right = cursor.take().text, expression()
        congruence = _equation(cursor, start, expression, relation, left, right)
        if congruence and (tests or cursor.at(*RELATIONS)):
            raise cursor.error("a congruence has two sides. Join several with 'and'.", start)
        tests.append(congruence or call(relation, left, right))
        left = right
    if not tests:
        raise cursor.error("expected a condition such as 'n >= 2', 'n is even', 'n mod 3 = 1' or 'a(n-1) < n'.", start)
    return tests


def _equation(
    cursor: Cursor, start: Token, expression: Callable[[], Formula], relation: str, left: Formula, right: Formula
) -> Formula | None:
    """The test of a congruence, or None for a plain comparison. An equation that may mean more is refused."""
    if relation not in ("=", "!="):
        return None
    if cursor.accept_all("(", "mod"):
        modulus = expression()
        cursor.expect(")")
    elif isinstance(right, Call) and right.name == "mod" and not (isinstance(left, Call) and left.name == "mod"):
        right, modulus = right.arguments
        if whole_number(right) is None:
            raise cursor.error("this may be a congruence or a remainder. Write (a - b) mod m = 0.", start)
    else:
        if {"n"} in (free_names(left), free_names(right)) and free_names(minus(left, right)) != {"n"}:
            cause = "this may mean 'for some value of the letter'. Write a remainder, or two inequalities."
            raise cursor.error(cause, start)
        return None
    remainder, size = whole_number(right), whole_number(modulus)
    if remainder is None or not size:
        return has_remainder(minus(left, right), modulus, ZERO, relation)
    return has_remainder(left, modulus, number(remainder % size), relation)
