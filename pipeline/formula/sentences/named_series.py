"""The series that a sentence gives by an equation: its own, or one that it names, as in `where g = 1 + x*g^4`."""

from __future__ import annotations

from dataclasses import replace

from ..algebra import ZERO, minus, number
from ..branches import evident_start, roots_at_zero
from ..errors import NotationError
from ..functions import FUNCTIONS
from ..implicit_equation import is_pointwise
from ..parse import Parser, parse
from ..tree import (
    Call,
    Coefficient,
    Formula,
    Itself,
    Name,
    Solution,
    Transform,
    free_names,
    map_calls,
    map_parts,
    substitute,
    walk,
)
from . import wording
from .abbreviations import Abbreviation
from .equality import SEQUENCES, Equality

_X = Name("x")
_VARIABLES = ("x", "t", "y", "z", "q")  # the first of them that a series has is its variable
_FUSS_CATALAN = ("A000108", "A001764", "A002293", "A002294", "A002295", "A002296", "A007556")
_KNOWN_SERIES = {
    **{anumber: f"1 + x*g^{power}" for power, anumber in enumerate(_FUSS_CATALAN, 2)},
    "A001006": "1 + x*g + x^2*g^2",
    "A000041": "Product_{k>=1} 1/(1 - x^k)",
}
"""What the g.f. g of each of these entries equals."""


def variable_of(names: set[str]) -> str | None:
    return next((name for name in _VARIABLES if name in names), None)


def unknown_letter(equation: Equality) -> str | None:
    """The letter of the series that an equation is for: the g of g = 1 + x*g^2, or of g(x)*log(g(x)) = x."""
    if len(equation.sides) != 2 or not variable_of(equation.names):
        return None
    match equation.sides:
        case (Name(letter), right) if letter in free_names(right) and letter not in ("n", "k", *_VARIABLES):
            letters = {letter}
        case (Call(letter, (Name(variable),)), _) if variable in _VARIABLES and letter not in FUNCTIONS:
            letters = {letter}
        case _:
            letters = {call.name for call in equation.calls if call.name not in FUNCTIONS and len(call.arguments) == 1}
    if len(letters) != 1 or "n" in equation.names:
        return None
    [letter] = letters
    return letter if len(letter) == 1 and letter not in SEQUENCES else None


def known_series(parser: Parser) -> Equality | None:
    """Read a clause like `c(x) is the g.f. of A000108`, if one starts here, and give the equation of that series."""
    start = parser.peek()
    found = parser.accept_phrase(wording.SERIES_OF_ENTRY)
    if not found:
        return None
    if found["anumber"] not in _KNOWN_SERIES:
        raise parser.error(f"the g.f. of {found['anumber']} is not known here. Write out its formula.", start)
    series = Call(found["letter"], (_X,))
    return Equality((series, substitute(parse(_KNOWN_SERIES[found["anumber"]]), {"g": series})), position=start.start)


def solution_of(letter: str, equation: Equality) -> Solution:
    """The series of this letter at x, for an equation in any variable. Its constant term is left open."""
    variable = variable_of(equation.names - {letter}) or "x"
    left, right = (
        map_calls(substitute(side, {variable: _X, letter: Itself(letter, _X)}), letter, lambda at: _itself(letter, at))
        for side in equation.sides
    )
    return Solution(letter, left, right, None, _X)


def _itself(letter: str, arguments: tuple[Formula, ...]) -> Formula:
    return Itself(letter, arguments[0]) if len(arguments) == 1 else Call(letter, arguments)


class NamedSeries:
    """Collects the series that one sentence names, and the constant terms that it states."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._letters: set[str] = set()
        self.starts: dict[str, Formula] = {}

    def abbreviation(self, equation: Equality) -> Abbreviation | None:
        """The equation as an abbreviation for its solution, if it is one for a series."""
        letter = unknown_letter(equation)
        if letter is None:
            return None
        self._letters.add(letter)
        return Abbreviation(letter, ("x",), solution_of(letter, equation), equation.position)

    def takes_start(self, equation: Equality, earlier: list[Equality]) -> bool:
        """Note an equation like A(0) = 1, if it is of a series that has been met, and say whether it was."""
        match equation.sides:
            case (Call(letter, (argument,)), value) if argument == ZERO and letter not in self.starts:
                if letter in self._letters or any(unknown_letter(each) == letter for each in earlier):
                    self.starts[letter] = value
                    return True
                return False
            case _:
                return False

    def called(self, side: Formula) -> Formula:
        """The side with g(x) for a bare g."""
        letters = self._letters & free_names(side)

        def at(variable: str, node: Formula) -> Formula:
            if isinstance(node, Name) and node.name in letters:
                return Call(node.name, (Name(variable),))
            inner = node.variable if isinstance(node, Coefficient) else variable
            return map_parts(node, lambda part: at(inner, part))

        return at(variable_of(free_names(side) & {"x", "z"}) or "x", side) if letters else side

    def settled(self, equation: Equality) -> Equality:
        """The equation with the constant term of each of its solutions."""

        def settle(node: Formula) -> Formula:
            node = map_parts(node, settle)
            if isinstance(node, Transform) and not isinstance(node.variable, Name):
                raise self._error(equation, f"an abbreviation with a {node.kind} in it can only be taken at x.")
            if not isinstance(node, Solution):
                return node
            inner = [each for each in walk(minus(node.left, node.right)) if isinstance(each, Call | Solution)]
            if any(each.name in ("A", "a", node.name) for each in inner):
                raise self._error(equation, "a system of equations is not solved. Write one equation in one series.")
            return replace(node, start=self.starts.get(node.name) or evident_start(node) or self._root(node, equation))

        return equation.changed(settle)

    def _root(self, solution: Solution, equation: Equality) -> Formula:
        roots, name = roots_at_zero(solution), solution.name
        if roots and len(roots) == 1 and all(roots.values()):
            return number(min(roots))
        if roots is None:
            cause = f"at x = 0 this has a parameter or a derivative beside {name}(0)."
        elif len(roots) > 1:
            cause = f"at x = 0 this has the roots {', '.join(map(str, roots))}."
        else:
            cause = "no simple rational root of this was found at x = 0."
        raise self._error(equation, f"{cause} Say which series is meant, as in 'with {name}(0) = 1'.")

    def _error(self, equation: Equality, cause: str) -> NotationError:
        return NotationError(self._text, equation.position, cause)


def defies_iteration(solution: Solution) -> bool:
    """Whether A = F(A) has just one root at x = 0, a simple one, and F is no contraction there."""
    roots = roots_at_zero(solution) if is_pointwise(solution) and not evident_start(solution) else None
    return roots is not None and len(roots) == 1 and not any(slope in (0, 1) for slope in roots.values())
