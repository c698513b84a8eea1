"""A sentence is read from its first word to its last, or it is refused.

    sentence = opening* [title] [series heading] clause (joiner+ clause)* afterword*
    clause   = condition | equation | abbreviation | gloss | in powers of x | T(n,k) | read by rows
    equation = side (= side)* [(mod formula)] [otherwise] | multiplicative with a(p^e) = formula
    side     = [numerator of | denominator of | series reversion of] formula

The phrases are in wording.py, and ../parse.py reads each formula. Definitions and the lines of entries are both read
here, so a construction that is added here serves both.
"""

from dataclasses import dataclass, replace

from ..algebra import plus
from ..definition import Form
from ..errors import NotationError
from ..functions.choices import IS_PRIME, choice
from ..parse import Parser, reversion_of
from ..tree import (
    Call,
    Coefficient,
    DivisorLoop,
    Formula,
    Infinity,
    Multiply,
    Name,
    Number,
    Transform,
    calls,
    free_names,
    map_calls,
    substitute,
    walk,
)
from . import wording
from .abbreviations import Abbreviation
from .conditions import ELSE, KEYWORDS, ConditionClause, merged, read_condition
from .equality import SEQUENCES, TABLES, Equality
from .glosses import read_gloss
from .named_series import NamedSeries, defies_iteration, known_series, solution_of, unknown_letter, variable_of
from .reach import with_conditions

THE_SERIES = Call("A", (Name("x"),))
_THE_TERM = Call("a", (Name("n"),))
_THE_TABLES = [Call(table, (Name("n"), Name("k"))) for table in TABLES]
_JOINERS = (",", ";", ".", ":", "with", "and", "where", "then", "since", "so", "also", *ELSE)
_MOST_CLAUSES = 100  # initial values aside; each is compared with those before it
_CONSTANTS = {"e": Call("exp", (Number(1),)), "pi": Call("Pi", ())}  # unless an abbreviation has the name


@dataclass(frozen=True)
class Sentence:
    """What a sentence states. Its abbreviations are written out, and a series is in x and calls itself A(x)."""

    text: str
    form: Form
    equations: tuple[Equality, ...]
    about: str
    """The letter of the sequence that a series generates."""
    title: str
    """The words before the formula that only say what the sequence is called."""
    is_bare: bool
    """Whether the form is a guess, as for `Expansion of 1/cos(x)` or a formula with nothing before it."""
    has_heading: bool
    """Whether it has the heading of a series."""
    conjectured: bool

    def error(self, equation: Equality, cause: str) -> NotationError:
        """An error that points at one of its equations."""
        return NotationError(self.text, equation.position, cause)


def read_sentence(text: str, *, wide: bool = False, sequence: str = "a") -> Sentence:
    """Read one sentence. With `wide`, the body of a sum or product runs on past every + and -.

    `sequence` is the name that the text has for a.

    >>> [each.residue_class for each in read_sentence("a(n) = n/2 for even n; if n mod 4 = 1, a(n) = 1").equations]
    [(2, 0), (4, 1)]
    """
    return _Grammar(text, wide, sequence).sentence()


class _Grammar:
    """Each method reads one construction from the current place, and notes what it says."""

    def __init__(self, text: str, wide: bool, sequence: str) -> None:
        self._text = text
        afterwords = wording.AFTERWORDS.search(text)
        end = afterwords.start() if afterwords else len(text)
        self._alternate = wording.ALTERNATE_POWERS.search(text, 0, end)
        self._parser = Parser(text[: self._alternate.start() if self._alternate else end], wide=wide, sequence=sequence)
        self._remarks = text[end:]  # all the words that may call it a conjecture
        self._title = ""
        self._rules: list[Equality | ConditionClause] = []
        """The equations that hold for a range of indices, and the conditions among them."""
        self._values: list[Equality] = []
        """The equations that hold once, such as a(0) = 1."""
        self._abbreviations: list[Abbreviation] = []
        self._named = NamedSeries(text)
        self._variable: str | None = None
        self._is_of_table = False

    def sentence(self) -> Sentence:
        parser = self._parser
        self._openings()
        heading = parser.accept_phrase(wording.SERIES_HEADING)
        if not heading and (title := wording.TITLE.match(parser.text)) and title.end() > parser.peek().start:
            self._title = title[0]
            parser.move_to(title.end())
            heading = parser.accept_phrase(wording.SERIES_HEADING)
        is_introduced = parser.place > 0
        self._clauses()
        if heading and not self._rules and len(self._abbreviations) == 1:  # as in `G.f.: F(x) = 1/(1-x)`
            named = self._abbreviations.pop()
            left = Call(named.name, tuple(map(Name, named.parameters))) if named.parameters else Name(named.name)
            self._rules.append(Equality((left, named.formula), position=named.position))
        equations = self._equations()
        first = next((rule for rule in self._rules if isinstance(rule, Equality)), equations[0])
        is_lone = len(first.sides) == 1
        if heading:
            form = Form.EGF if heading["egf"] else Form.GF
            is_bare = not (heading["egf"] or heading["gf"])
        elif is_lone and is_introduced and not self._values:
            raise self._error(first, "expected an equation, such as a(n) = n^2.")
        elif _is_of_series(first.changed(self._named.called)):
            form, is_bare = Form.GF, True
        else:
            form, is_bare = Form.TERM, is_lone
        may_be_implicit = not heading or bool(heading["satisfies"])
        equations = self._of_terms(equations) if form.is_in_n else [self._of_series(equations, may_be_implicit)]
        equations = [self._named.settled(equation) for equation in equations]
        if self._alternate:
            form, equations = Form.TERM, [self._of_alternate_powers(form, equations[0], self._alternate["parity"])]
        about = heading["about"].lower() if heading and heading["about"] else "a"
        conjectured = bool(wording.CONJECTURE.search(f"{self._title} {self._remarks}"))
        return Sentence(self._text, form, tuple(equations), about, self._title, is_bare, bool(heading), conjectured)

    def _openings(self) -> None:
        while opening := self._parser.accept_phrase(wording.OPENING):
            self._remarks += f" {opening[0]}"

    def _clauses(self) -> None:
        parser = self._parser
        follows_abbreviation = False
        while True:
            joiners = self._joiners()
            if parser.peek().kind == "end":
                return
            abbreviations = len(self._abbreviations)
            if len(self._rules) + abbreviations > _MOST_CLAUSES:
                raise parser.error(f"a sentence can have at most {_MOST_CLAUSES} formulas and conditions.")
            last = self._rules[-1] if self._rules and isinstance(self._rules[-1], ConditionClause) else None
            may_gloss = follows_abbreviation or not {"where", "with"}.isdisjoint(joiners)
            gloss = read_gloss(parser) if may_gloss else None
            condition = read_condition(parser, joiners, last) if gloss is None else None
            if gloss is not None:
                self._abbreviations += gloss
            elif condition:
                if follows_abbreviation and not all(each.is_endless for each in condition.conditions):
                    raise self._error(condition, "an abbreviation cannot have cases.")
                if last and not condition.has_keyword and joiners in ((), (",",), ("and",)):
                    condition = merged(last, condition, self._text)
                    self._rules.pop()
                self._rules.append(condition)
            elif parser.accept_all("in", "powers", "of"):
                self._variable = parser.take().text
            elif not (self._is_of_table and parser.accept_phrase(wording.READING_ORDER)):
                self._equation(joiners)
            follows_abbreviation = gloss is not None or len(self._abbreviations) > abbreviations
            # A formula may come straight after its condition, as in `for n > 0 a(n) = ...`.
            goes_on = condition and parser.at(*SEQUENCES, *TABLES)
            if not (goes_on or parser.at(*_JOINERS, *KEYWORDS, "in", "read", "(")):
                parser.finish()

    def _joiners(self) -> tuple[str, ...]:
        joiners: list[str] = []
        while self._parser.at(*_JOINERS):
            joiners.append(self._parser.take().text)
        return tuple(joiners)

    def _equation(self, joiners: tuple[str, ...]) -> None:
        parser = self._parser
        position = parser.peek().start
        earlier = [rule for rule in self._rules if isinstance(rule, Equality)]
        if earlier and (known := known_series(parser)):
            self._abbreviations += filter(None, [Abbreviation.of(known) or self._named.abbreviation(known)])
            return
        if multiplicative := parser.accept_phrase(wording.MULTIPLICATIVE):
            self._rules.append(self._multiplicative(multiplicative["exponent"], position))
            return
        names_part = wording.FRACTION_PART.match(parser.text, position)
        sides = [self._side()]
        while parser.accept("="):
            sides.append(self._side())
        if names_part and len(sides) == 1:
            sides.insert(0, _THE_TERM)
        if len(sides) > 1 and parser.accept_all("(", "mod"):
            modulus = parser.side()
            parser.expect(")")
            sides = [Call("mod", (side, modulus)) for side in sides]
        equation = Equality(tuple(sides), position=position)
        self._is_of_table = self._is_of_table or sides[0] in _THE_TABLES
        if len(sides) == 1 and sides[0] in _THE_TABLES:
            return
        if self._named.takes_start(equation, earlier):
            return
        abbreviation = Abbreviation.of(equation, is_announced=bool(earlier) and "where" in joiners)
        if not abbreviation and earlier and ("where" in joiners or self._abbreviations):
            abbreviation = self._named.abbreviation(equation)
        if abbreviation:
            self._abbreviations.append(abbreviation)
            parser.accept_phrase(wording.IS_OF_ENTRY)
        elif _holds_once(equation):
            self._values.append(equation)
        else:
            is_otherwise = parser.accept_phrase(wording.LAST_OTHERWISE) or not set(ELSE).isdisjoint(joiners)
            equation = replace(equation, is_otherwise=bool(is_otherwise))
            self._rules.append(self._further_rule(equation, joiners))

    def _multiplicative(self, exponent: str, position: int) -> Equality:
        """What follows `Multiplicative with a(p^e) =`, as a product over those divisors of n that are prime."""
        factor, n, d = self._parser.of_indices("p", exponent), Name("n"), Name("d")
        if free_names(factor) & {"n", "d"}:
            raise NotationError(self._text, position, f"write this in p and {exponent}, without n or d.")
        factor = substitute(factor, {"p": d, exponent: Call("valuation", (n, d))})
        term = DivisorLoop("product", "d", n, choice(Call(IS_PRIME.name, (d,)), factor, Number(1)))
        return Equality((_THE_TERM, term), position=position)

    def _side(self) -> Formula:
        part = self._parser.accept_phrase(wording.FRACTION_PART)
        is_reversion = self._parser.accept_phrase(wording.REVERSION)
        formula = reversion_of(self._parser.side()) if is_reversion else self._parser.side()
        return Call(part["part"].lower(), (formula,)) if part else formula

    def _is_case(self, equation: Equality) -> bool:
        """Whether the equation that was just read has a condition of its own, as the one before it has."""
        first, last = self._rules[0], self._rules[-1]
        if not isinstance(last, ConditionClause):
            return equation.is_otherwise
        is_led = isinstance(first, ConditionClause) and last.has_keyword and bool(last.joiners)
        is_trailed = self._parser.at(*KEYWORDS) or (self._parser.at("(") and self._parser.peek(1).text in KEYWORDS)
        return equation.is_otherwise or is_trailed or is_led or not set(ELSE).isdisjoint(last.joiners)

    def _further_rule(self, equation: Equality, joiners: tuple[str, ...]) -> Equality:
        """A later case may leave out its left side. Refuse a second formula that may be a condition on the first."""
        earlier = [rule for rule in self._rules if isinstance(rule, Equality)]
        if earlier and self._is_case(equation) and "where" not in joiners:
            if len(equation.sides) == 1:
                left = earlier[-1].sides[0] if len(earlier[-1].sides) > 1 else _THE_TERM
                return replace(equation, sides=(left, *equation.sides))
            return equation
        if earlier and min(len(equation.sides), len(earlier[0].sides)) == 1:
            raise self._error(equation, "expected a condition, or an initial value like a(0) = 1.")
        last = self._rules[-1] if earlier else None
        extends_condition = isinstance(last, ConditionClause) and joiners == ("and",)
        if extends_condition or (earlier and ("where" in joiners or "with" in joiners)):
            raise self._error(equation, "this may be a condition on the formula before it, or a further formula.")
        return equation

    def _equations(self) -> list[Equality]:
        rules = with_conditions(self._text, self._rules)
        equations = sorted(rules + self._values, key=lambda equation: equation.position)
        if self._abbreviations and (token := self._parser.needs_integers):
            cause = "beside an abbreviation, this is unclear. Write floor(...), round brackets or <=."
            raise self._parser.error(cause, token)
        for abbreviation in self._abbreviations:  # so one may use those that come after it
            equations = abbreviation.written_out(self._text, [each.changed(self._named.called) for each in equations])
        if not equations:
            raise self._parser.error("expected a formula, such as a(n) = n^2 or G.f.: 1/(1-x).")
        return [equation.changed(lambda side: substitute(side, _CONSTANTS)) for equation in equations]

    def _of_terms(self, equations: list[Equality]) -> list[Equality]:
        """A formula that stands alone is one for a(n)."""
        if self._variable:
            raise self._error(equations[0], "only a series is expanded in powers. Begin with 'G.f.:'.")
        for place, equation in enumerate(equations):
            if len(equation.sides) == 1:
                equations[place] = replace(equation, sides=(_THE_TERM, *equation.sides))
        return equations

    def _of_series(self, equations: list[Equality], may_be_implicit: bool) -> Equality:
        """An equation that iteration does not solve becomes a lone formula, its `Solution`."""
        series = equations[-1]
        if len(equations) > 1 or any(isinstance(rule, ConditionClause) for rule in self._rules):
            raise self._error(series, "a generating function is one formula, with no initial values or condition on n.")
        if self._variable not in (None, "x") and "x" in free_names(series.sides[-1]):
            raise self._error(series, "write the series in powers of x.")
        letter = unknown_letter(series)
        if letter and letter != "A" and "A" not in series.called:
            series = series.changed(lambda side: _as_the_series(side, letter))
        is_solved = series.sides[0] in (Name("A"), *(Call("A", (Name(name),)) for name in "xtyzq"))
        start = self._named.starts.get(letter or "")
        if letter and (is_solved or may_be_implicit):
            solution = solution_of("A", series)
            if start:
                self._named.starts["A"] = start
            if start or not is_solved or ("A" in Equality(series.sides[1:]).called and defies_iteration(solution)):
                return replace(series, sides=(solution,))
        if start:
            raise self._error(series, "write the equation as G.f. A(x) satisfies ...")
        is_in_q = variable_of(series.names) == "q" and "A" not in series.names
        return series.changed(lambda side: self._in_x(side, is_in_q))

    def _in_x(self, series: Formula, is_in_q: bool) -> Formula:
        names = free_names(series)
        if "x" not in names:
            variable = self._variable or variable_of(names if is_in_q else names - {"q"}) or "x"
            series = substitute(series, {variable: Name("x")})
        return substitute(series, {"A": THE_SERIES})

    def _of_alternate_powers(self, form: Form, series: Equality, parity: str) -> Equality:
        """a(n) comes from the coefficient of x^(2*n), or of x^(2*n+1)."""
        *left, formula = series.sides
        if not form.is_series or left not in ([], [THE_SERIES]) or calls(formula, "A"):
            raise self._error(series, "even or odd powers can only be taken of a series that is written out.")
        exponent = plus(Multiply((Number(2), Name("n"))), 1 if parity.lower() == "odd" else 0)
        term: Formula = Coefficient("x", exponent, formula)
        if form.is_exponential:
            term = Multiply((Call("factorial", (exponent,)), term))
        return replace(series, sides=(_THE_TERM, term))

    def _error(self, clause: Equality | ConditionClause, cause: str) -> NotationError:
        return NotationError(self._text, clause.position, cause)


def _is_of_series(equation: Equality) -> bool:
    """Whether an equation, or a lone formula, that has no heading is about a series."""
    (first, *others), names = equation.sides, equation.names
    if others:
        return first == THE_SERIES or ("x" in names and bool(unknown_letter(equation)))
    has_series_part = any(isinstance(node, Infinity | Transform) for node in walk(first))
    return "x" in names or (has_series_part and "n" not in names and bool(variable_of(names)))


def _as_the_series(side: Formula, letter: str) -> Formula:
    return map_calls(substitute(side, {letter: Name("A")}), letter, lambda arguments: Call("A", arguments))


def _holds_once(equation: Equality) -> bool:
    """Whether it is like a(0) = k or 20 = 4*5, so that no condition can be meant for it."""
    if len(equation.sides) == 1:
        return False
    return not equation.names or (equation.given_index is not None and not free_names(equation.sides[0]))
