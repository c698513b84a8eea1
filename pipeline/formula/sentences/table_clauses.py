"""The equations and conditions in the sentence of a table.

    clause     = equation | [for | if] condition
    equation   = T(row, column) (= T(row, column))* = formula | [=] formula | abbreviation
    condition  = comparison ((and | or | ,) comparison)*, perhaps in brackets
    comparison = any test of ../case_tests.py | (even | odd) formula | n, k relation formula | k = first[..last]

A formula that stands alone is a further case of the equation before it, as after `otherwise`.
"""

from dataclasses import dataclass, field

from ..algebra import TWO, call, number, plus
from ..case_tests import PARITIES, has_remainder
from ..functions import function_of
from ..functions.choices import BOTH
from ..parse import Parser, parse
from ..tree import Call, Formula, Name, parts, substitute
from .abbreviations import Abbreviation
from .equality import Equality
from .wording import FRACTION_PART, phrase

BREAK = "\N{PILCROW SIGN}"
"""It stands in the text for a phrase that has been read already, such as `read by rows`."""

_RESERVED = ("T", "A", "n", "k", "x", "y")
_CASES = ("if", "If", "when")
_KEYWORDS = (*_CASES, "for", "For")
_ELSE = ("otherwise", "Otherwise", "else", "elseif")
_JOINERS = (",", ";", ".", ":", BREAK, "with", "and", "where", "then", *_ELSE)
_INEQUALITIES = ("<", "<=", ">", ">=", "!=")
_CONDITION_WORDS = (*_INEQUALITIES, *PARITIES, "divides")
_CATALAN = phrase(
    r"(?P<name>[cC])(?:\([xz]\))? (?:is )?(?:the )?(?:o\.)?g\.f\. (?:of|for) "
    r"(?:(?:the )?Catalan numbers,? )?\(?A000108\)?"
)
_CATALAN_SERIES = "(1 - sqrt(1 - 4*x))/(2*x)"

Alternatives = list[list[Formula]]
"""A condition holds if all the comparisons of one of its alternatives do."""


@dataclass
class Rule:
    """One equation, with its left sides as calls of the table."""

    lefts: list[Call]
    formula: Formula
    position: int
    is_otherwise: bool = False
    condition: Alternatives = field(default_factory=lambda: [[]])
    """What follows `if`."""
    extent: list[Formula] = field(default_factory=list[Formula])
    """What follows `for` or a comma. It may tell the range of the table."""


class TableClauses(Parser):
    """`symbol` is the table's letter, and `indices` are those of its row and column."""

    def __init__(self, text: str, start: int, symbol: str, indices: tuple[str, ...]) -> None:
        super().__init__(text, start)
        self._symbol, self._letters = symbol, indices
        self._is_comparing = False
        self.rules: list[Rule] = []
        self.range: list[Formula] = []
        """The comparisons that belong to no equation."""
        self.abbreviations: list[Abbreviation] = []

    def read(self) -> None:
        """Read all the clauses from here on."""
        last: Rule | None = None  # the equation that a condition would follow
        leading: list[tuple[str, Alternatives]] = []
        while True:
            joiners = self._joiners()
            if {BREAK, "where"} & set(joiners):
                last = None
            if self.peek().kind == "end":
                return
            is_otherwise = any(word in joiners for word in _ELSE)
            if self.at(*_KEYWORDS) or self._condition_follows() or "elseif" in joiners:
                keyword = self.take().text if self.at(*_KEYWORDS) else ""
                condition = self._condition()
                if self._leads(keyword, joiners):
                    leading.append((keyword or "if", condition))
                else:
                    self._attach(last, keyword, condition)
                continue
            last = self._equation(is_otherwise or bool(leading))
            if last:
                ends_so = self.peek(1).text in ("", *_JOINERS) or (self.peek(1).text == "(" and self._is_condition(2))
                last.is_otherwise = (ends_so and self.accept("otherwise")) or (is_otherwise and not leading)
            for keyword, condition in leading:
                self._attach(last, keyword, condition)
            leading = []
            if not self.at(*_JOINERS, *_KEYWORDS, "("):
                self.finish()

    def read_up_to(self, position: int) -> None:
        """Read a range that comes before a series."""
        while self._joiners() or self.peek().start < position:
            if self._condition_follows():
                self._attach(None, "", self._condition())
            elif self.peek().start < position:
                self._equation(may_stand_alone=False)

    def _joiners(self) -> list[str]:
        joiners: list[str] = []
        while self.at(*_JOINERS):
            joiners.append(self.take().text)
        return joiners

    def _leads(self, keyword: str, joiners: list[str]) -> bool:
        """Whether the condition that has just been read belongs to the equation after it."""
        if self.at("then") or (keyword and self.at(":", self._symbol) and joiners):
            return True
        opens_sentence = bool({";", ".", "and", "where", ":"} & set(joiners))
        return bool(keyword) and opens_sentence and self.at(",") and self.peek(1).text == self._symbol

    def _attach(self, rule: Rule | None, keyword: str, condition: Alternatives) -> None:
        if rule and (keyword in _CASES or len(condition) > 1):
            rule.condition = [[*earlier, *later] for earlier in rule.condition for later in condition]
        elif keyword in _CASES or len(condition) > 1:
            raise self.error("the condition before this belongs to no formula.")
        else:
            (rule.extent if rule else self.range).extend(condition[0])

    def _equation(self, may_stand_alone: bool) -> Rule | None:
        start = self.peek()
        if catalan := self.accept_phrase(_CATALAN):  # most Riordan arrays that name a series name this one
            self.abbreviations.append(Abbreviation(catalan["name"], ("x",), parse(_CATALAN_SERIES), start.start))
            return None
        goes_on = self.accept("=")
        sides = [self._side()]
        while self.accept("="):
            sides.append(self._side())
        lefts = [side for side in sides[:-1] if isinstance(side, Call) and side.name == self._symbol]
        if sides == [Call(self._symbol, tuple(map(Name, self._letters)))]:  # it only names the table
            return None
        if len(sides) == 1 and self.rules and (goes_on or may_stand_alone or self.at(*_CASES, *_ELSE)):
            lefts = self.rules[-1].lefts
        elif not lefts and (abbreviation := Abbreviation.of(Equality(tuple(sides), position=start.start), _RESERVED)):
            self.abbreviations.append(abbreviation)
            return None
        elif not lefts or len(lefts) < len(sides) - 1:
            raise self.error(f"expected one equation like {self._symbol}(n,k) = ..., or a range.", start)
        self.rules.append(Rule(lefts, sides[-1], start.start))
        return self.rules[-1]

    def _side(self) -> Formula:
        part = self.accept_phrase(FRACTION_PART)
        return call(part["part"].lower(), self.side()) if part else self.side()

    # Conditions

    def _clause_follows(self) -> bool:
        if self.at(*_ELSE, *_KEYWORDS):
            return True
        return (self.at("(") and self._is_condition(1)) or super()._clause_follows()

    def _condition_follows(self) -> bool:
        return self._is_condition(0) or (self.at("(") and self._is_condition(1))

    def _is_condition(self, ahead: int) -> bool:
        """Whether the clause that starts so many tokens on compares, and is no equation of the table."""
        if self.peek(ahead).text == "for" or (
            self.peek(ahead).text in self._letters and self.peek(ahead + 1).text == "|"
        ):
            return self.peek(ahead - 1).text == "(" or self._is_comparing
        if self.peek(ahead).text in self._letters and self.peek(ahead + 1).text in (",", "and"):
            return self.peek(ahead + 2).text in self._letters and self.peek(ahead + 3).text in _INEQUALITIES
        depth, first = 0, ahead
        while depth >= 0 and (token := self.peek(ahead)).kind != "end":
            if depth == 0 and token.text in (*_JOINERS, *_KEYWORDS, "="):
                return token.text == "=" and ahead == first + 1 and self.peek(first).text in self._letters
            if depth == 0 and token.text in _CONDITION_WORDS:
                return True
            depth += (token.text in ("(", "[", "{")) - (token.text in (")", "]", "}"))
            ahead += 1
        return False

    def _condition(self) -> Alternatives:
        self.accept("all")
        is_bracketed = self.at("(") and self._is_condition(1)
        if is_bracketed:
            self.take()
            self.accept("for")
        self._is_comparing = True
        alternatives = self._comparison()
        while self.at("or") or (self.at("and", ",") and is_bracketed) or (self.at("and") and self._is_condition(1)):
            if self.take().text == "or":
                self.accept("if")
                alternatives += self._comparison()
            else:
                further = self._comparison()
                alternatives[-1:] = [[*alternatives[-1], *each] for each in further]
        self._is_comparing = False
        if is_bracketed:
            self.expect(")")
        return alternatives

    def _comparison(self) -> Alternatives:
        if self.at(*PARITIES):
            remainder = number(PARITIES.index(self.take().text))
            return [[has_remainder(self.side(), TWO, remainder)]]
        if not self.at(*self._letters):
            return [_conjuncts(self.test())]
        if self.peek(1).text in (",", "and", "or") and self.peek(2).text in self._letters:
            first, joiner = Name(self.take().text), self.take().text
            second = self.test()
            both = [substitute(second, dict.fromkeys(self._letters, first)), second]
            return [[each] for each in both] if joiner == "or" else [both]
        if self.peek(1).text not in ("=", "!="):
            return [_conjuncts(self.test())]
        index, relation, value = Name(self.take().text), self.take().text, self.side()
        return [self._run(index, value) if relation == "=" else [call(relation, index, value)]]

    def _run(self, index: Formula, first: Formula) -> list[Formula]:
        """The k = 1 may go on as k = 1..n, or k = 1, 2, ..., n, or without an end."""
        place, listed = self.place, first
        while self.at(",") and self.peek(1).kind == "number":
            self.take()
            listed = plus(listed, 1)
            if self.side() != listed:
                break
        else:
            self.accept(",")
            if self.accept(".."):
                if self.at(",") and not self._is_condition(1):
                    self.take()
                if self.at("", *_JOINERS, ")"):
                    return [call(">=", index, first)]
                return [call("<=", first, index), call("<=", index, self.side())]
        self.place = place
        return [call("=", index, first)]


def _conjuncts(test: Formula) -> list[Formula]:
    """The tests that must all hold, such as the two of 0 <= k <= n."""
    return [each for part in parts(test) for each in _conjuncts(part)] if function_of(test) is BOTH else [test]
