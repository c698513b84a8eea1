"""A definition, or the name of an entry, read from text: its kind, its formula, its initial values and its offset."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from .. import limits
from ..errors import InputError, excerpt
from .definition import PARAMETERS, Definition, Form
from .errors import NotationError
from .parse import Parser
from .ranges import whole_number
from .solving import shift_of, solve
from .tokens import Token
from .tree import Call, Formula, Name, Power, calls, free_names, substitute, walk
from .vocabulary import ARGUMENTS, TRANSCENDENTAL

_SERIES = re.compile(
    r"""[\s\ufeff]*
    (?P<expansion> (?:(?:Taylor\s+|power\s+)?series\s+)? expansion\s+of\b :? \s* (?:the\s+)? )?
    (?: (?P<egf> e\.\s?g\.\s?f\b\.? | egf\b | exponential\s+generating\s+function\b )
      | (?P<gf> (?:o\.\s?)?g\.\s?f\b\.? | o?gf\b | (?:ordinary\s+)?generating\s+function\b ) )?
    (?: \s* (?: [:=] | is\b ) )?
    (?: \s* (?: A\(x\) [\s,]* )? (?: (?:that\s+|which\s+)?satisfies | satisfying | such\s+that | where ) \b :? )?""",
    re.IGNORECASE | re.VERBOSE,
)
_TITLE = re.compile(r"[^:=]*[A-Za-z]{3}[^:=]*:(?=\s*(?:a\(|[EeOo]\.g\.f|[Gg]\.f|[Ee]xpansion of))")
_JOINERS = (",", ";", ".", ":", "with", "and", "where", "thereafter", "otherwise", "then")
_X = Name("x")
_SERIES_ITSELF = Call("A", (_X,))


def read_definition(text: str, offset: int | None = None) -> Definition:
    """Read a definition. The offset defaults to the first initial value, or the start of `for n >= ...`, or 0.

    >>> definition = read_definition("a(n) = k*a(n-1) + a(n-2), with a(1) = a(2) = 1.")
    >>> definition.offset, definition.parameters, definition.is_implicit
    (1, ('k',), True)
    """
    if len(text) > limits.DEFINITION_CHARACTERS:
        limit = limits.DEFINITION_CHARACTERS
        raise NotationError(text, limit, f"the definition is past the limit of {limit:,} characters. Shorten it.")
    if offset is not None and abs(offset) > limits.INDEX:
        raise InputError(f"The offset is past the limit of {limits.INDEX:,}. Choose one nearer to 0.")
    form, start, is_guessed = _heading(text, 0)
    title = _TITLE.match(text)
    if form is None and title:
        form, start, is_guessed = _heading(text, title.end())
    parser = Parser(text, start)
    clauses = _clauses(parser)
    sides = clauses.rule
    if form is None and (sides[0] == _SERIES_ITSELF or (len(sides) == 1 and "x" in free_names(sides[0]))):
        form = Form.GF
    definition = _series(parser, clauses, form, offset) if form else _sequence(parser, clauses, offset)
    _check_names(parser, definition)
    if is_guessed and _is_transcendental(definition.formula):
        raise parser.error("such an expansion often means the e.g.f. Begin with 'E.g.f.:' or 'G.f.:'.", clauses.start)
    return definition


def _heading(text: str, start: int) -> tuple[Form | None, int, bool]:
    """The kind of series that the text announces, if any, where its formula starts, and if the kind is a guess."""
    found = _SERIES.match(text, start)
    if found and found["egf"]:
        return Form.EGF, found.end(), False
    if found and (found["gf"] or found["expansion"]):
        return Form.GF, found.end(), not found["gf"]
    return None, start, False


def _is_transcendental(series: Formula) -> bool:
    """Of such a series, an entry named 'Expansion of ...' mostly lists n! times the coefficients, without saying so."""
    for node in walk(series):
        match node:
            case Call(name, (argument,)) if name in TRANSCENDENTAL and "x" in free_names(argument):
                return True
            case Power(_, exponent) if "x" in free_names(exponent):
                return True
            case _:
                pass
    return False


@dataclass
class _Clauses:
    """The parts of a definition, which may come in any order."""

    start: Token
    rule: list[Formula] = field(default_factory=list[Formula])
    initial: dict[int, Formula] = field(default_factory=dict[int, Formula])
    least: int | None = None
    variable: str | None = None


def _clauses(parser: Parser) -> _Clauses:
    clauses = _Clauses(parser.peek())
    while parser.peek().kind != "end":
        token = parser.peek()
        if parser.accept(*_JOINERS):
            continue
        if parser.at("for", "For", "if", "when") or ">" in parser.peek(2 if parser.at("(") else 1).text:
            if clauses.least is not None:
                raise parser.error("a definition can have only one condition on n.")
            clauses.least = _condition(parser)
        elif parser.accept("in"):
            parser.expect("powers")
            parser.expect("of")
            clauses.variable = parser.take().text
        else:
            _note_equation(parser, clauses, token, parser.sides())
            if not parser.at(*_JOINERS, "for", "if", "when", "in", "("):
                parser.finish()
    if not clauses.rule:
        raise parser.error("expected a formula, such as a(n) = n^2 or G.f.: 1/(1-x).")
    return clauses


def _condition(parser: Parser) -> int:
    """The least n that `for n > 1` or `(n >= 2)` allows."""
    start = parser.peek()
    parser.accept("for", "For", "if", "when")
    parser.accept("all")
    bracketed = parser.accept("(")
    if not (parser.accept("n") and parser.at(">", ">=")):
        raise parser.error("the only condition that can be read is like 'for n >= 2'.", start)
    is_strict = parser.take().text == ">"
    sign = -1 if parser.accept("-") else 1
    digits = parser.take()
    if not (digits.kind == "number" and digits.text.isdigit()) or parser.at("+", "-", "*", "/", "^"):
        raise parser.error("expected a whole number, as in 'for n >= 2'.", digits)
    if len(digits.text) > len(str(limits.INDEX)) or int(digits.text) > limits.INDEX:
        raise parser.error(f"this index is past the limit of {limits.INDEX:,}.", digits)
    if bracketed:
        parser.expect(")")
    bound = sign * int(digits.text)
    return bound + 1 if is_strict else bound


def _note_equation(parser: Parser, clauses: _Clauses, start: Token, sides: list[Formula]) -> None:
    indices = [_fixed_index(side) for side in sides[:-1]]
    if not indices or indices[0] is None:
        if clauses.rule:
            raise parser.error("a definition has one formula, and otherwise only initial values like a(0) = 1.", start)
        if len(sides) > 2:
            raise parser.error("this has a second '='. Keep the one formula that defines the sequence.", start)
        clauses.rule, clauses.start = sides, start
        return
    for index in indices:
        if index is None or "n" in free_names(sides[-1]) or calls(sides[-1], "a"):
            raise parser.error("an initial value must be a constant, as in a(0) = a(1) = 1.", start)
        if abs(index) > limits.INDEX:
            raise parser.error(f"this index is past the limit of {limits.INDEX:,}.", start)
        if clauses.initial.setdefault(index, sides[-1]) != sides[-1]:
            raise parser.error(f"a({index}) is given two values. Remove one.", start)


def _fixed_index(side: Formula) -> int | None:
    match side:
        case Call("a", (argument,)):
            return whole_number(argument)
        case _:
            return None


def _series(parser: Parser, clauses: _Clauses, form: Form, offset: int | None) -> Definition:
    if clauses.initial or clauses.least is not None:
        raise parser.error("a generating function takes no initial values and no condition on n.", clauses.start)
    sides = [substitute(side, {"A": _SERIES_ITSELF}) for side in clauses.rule]
    if len(sides) > 1 and sides[0] != _SERIES_ITSELF:
        raise parser.error("write the equation as A(x) = ...", clauses.start)
    formula = sides[1] if len(sides) > 1 else sides[0]
    names = free_names(formula)
    if "x" not in names:
        variable = clauses.variable or min(names & {"z", "t", "y"}, default="x")
        formula = substitute(formula, {variable: _X})
        if "q" in names and variable == "x":
            raise parser.error("q is a parameter. Write the series in x.", clauses.start)
    elif clauses.variable not in (None, "x"):
        raise parser.error("write the series in powers of x.", clauses.start)
    return Definition(form, formula, offset or 0)


def _sequence(parser: Parser, clauses: _Clauses, offset: int | None) -> Definition:
    sides, least, initial = clauses.rule, clauses.least, clauses.initial
    if clauses.variable:
        raise parser.error("only a series is expanded in powers. Begin with 'G.f.:'.", clauses.start)
    if len(sides) == 1:
        sides = [Call("a", (Name("n"),)), *sides]
    solved = solve(sides[0], sides[1])
    if solved is None:
        raise parser.error("this cannot be solved for a(n). Write it as a(n) = ...", clauses.start)
    formula, shift = solved
    if abs(shift) > limits.INDEX:
        raise parser.error(f"an index is past the limit of {limits.INDEX:,}.", clauses.start)
    if least is not None:
        least += shift
    if offset is None:
        offset = min(initial, default=least or 0)
    first = min([offset, *initial])
    computed = first
    while computed in initial:
        computed += 1
    if least is not None and computed < least:
        cause = f"the formula holds from n = {least}, so a({computed}) needs a value. Add a({computed}) = ..."
        raise parser.error(cause, clauses.start)
    steps = [shift_of(call) or 0 for call in calls(formula, "a")]
    if steps and (not initial or computed + min(steps) < first):
        cause = f"the recurrence lacks an initial value. Add a({computed}) = ..."
        raise parser.error(cause, clauses.start)
    return Definition(Form.TERM, formula, offset, tuple(sorted(initial.items())))


def _check_names(parser: Parser, definition: Definition) -> None:
    """Refuse the names and functions that have no meaning in this kind of definition."""

    def refuse(word: str, cause: str) -> NotationError:
        return parser.error(cause, next((token for token in parser.tokens if token.text == word), parser.tokens[0]))

    variable, itself = ("n", "a") if definition.form is Form.TERM else ("x", "A")
    for formula in (definition.formula, *(value for _, value in definition.initial)):
        unknown = free_names(formula) - {variable, *PARAMETERS}
        if unknown:
            word = next((token.text for token in parser.tokens if token.text in unknown), min(unknown))
            raise refuse(word, f"the name {excerpt(word)} is unknown. This formula may use {variable}, k and q.")
        for node in walk(formula):
            if not isinstance(node, Call) or node.name in ARGUMENTS:
                continue
            if node.name != itself:
                raise refuse(node.name, f"the function {excerpt(node.name)} is unknown. Write out its formula.")
            if len(node.arguments) != 1:
                raise refuse(itself, f"{itself}() takes one argument.")
