"""The definition in the sentence of a triangle or a square array: a title, then cases or series, and a range."""

import re
from dataclasses import replace
from itertools import islice

from ...errors import excerpt
from ..algebra import ZERO, number, whole_number
from ..budget import Budget
from ..definition import Form
from ..errors import NotationError, NoValue, TooMuchWork
from ..functions import FUNCTIONS
from ..parse import parse
from ..table_definition import COLUMN, ROW, DerivedDefinition, Point, Shape, TableCase, TableDefinition, Way
from ..table_elements import IllFounded, elements_of
from ..tree import Call, Formula, Name, free_names, map_calls, substitute, walk
from .equality import Equality
from .table_clauses import BREAK, Rule, TableClauses
from .table_range import Limits, UnclearRange, is_implied, shape_of, within_boundaries
from .wording import SERIES_HEADING, phrase

# A call with two different letters, such as T(n,k). The a(n,x) of a sequence of polynomials is none.
_ELEMENT = re.compile(
    r"\b(?P<symbol>[TtAa]) ?\( ?(?P<row>[A-Za-z]) ?, ?(?!(?P=row)|(?<=n,)x|(?<=n, )x)(?P<column>[A-Za-z]) ?\)"
)
_DERIVED = re.compile(r"a\(n\) ?=(?P<formula>[^:]*?), where (?P<symbol>[AT]) is the ")
_RIORDAN = phrase(r"(?P<exponential>exponential )?Riordan (?:array|matrix|triangle)\b[:,]?(?= ?[(\[])")
_DOUBLE_SERIES = re.compile(r"(?=.*(?<![A-Za-z])[a-z]?x)(?=.*y\b)")
_UP, _DOWN = r"ascending|rising|up(?:wards?)?\b", r"descending|falling|down(?:wards?)?\b"
_DIRECTION = rf"\(?(?:{_UP}|{_DOWN})\)?"
_READING = phrase(
    rf"\(?\b(?:as )?(?:read )?by (?:rows|(?:{_DIRECTION} )?anti-?diagonals(?: {_DIRECTION})?)(?:\)(?!\S\w))?"
)
_KIND = r"(?:(?:square|rectangular|triangular|irregular|number) )*(?:triangle|array|table|matrix)"
_SET_WORDS = phrase(rf"\b(?:(?:an? |the )?{_KIND}|(?:(?:is )?(?:defined|given|generated) by|starting)|e\.g\.(?=,))\b")
_SQUARE = phrase(r"anti-?diagonals|(?:square|rectangular) (?:array|table)")
# Such a title is of something that is made from the table.
_MADE_FROM = phrase(
    r"\b(?:(?<!row\sn\sand\s)columns?|rows? [0-9]+|(?<!-)diagonals?|sums?"
    r"|numerators?|denominators?|inverse|revers\w+|mirror|transpose)\b"
    rf"|(?<!\S)(?:of|in|from) (?:the |an? )?(?:\w+ )?(?:{_KIND}|Riordan)|[=<>^*+]|almost"
)
_TRIAL_LINES, _TRIAL_STEPS = 10, 200_000


def is_of_table(text: str) -> bool:
    """Whether the text is meant to define a table or a sequence that is read off one, be it right or wrong."""
    if re.match(r"[^=]*\ba\(n\) *=", text):
        return bool(_DERIVED.match(text))
    is_series = SERIES_HEADING.search(text) and _DOUBLE_SERIES.match(text)
    return bool(_ELEMENT.search(text) or _RIORDAN.search(text) or is_series)


def read_table(text: str, offset: int | None = None) -> TableDefinition | DerivedDefinition:
    """Read such a definition. The offset of a table is the number of its first row.

    >>> table = read_table("T(n,m) = binomial(n,m)*binomial(n,m-1)/n, 1 <= m <= n")
    >>> table.offset, table.parameters
    (1, ())
    """
    derived = _DERIVED.match(text)
    if not derived:
        return _TableSentence(text).definition(offset)
    table = _TableSentence(" " * derived.end() + text[derived.end() :]).definition(None)
    formula = map_calls(parse(derived["formula"]), derived["symbol"], lambda arguments: Call("T", arguments))
    if _unknown_names([formula], {"n", *table.parameters}):
        raise NotationError(text, 0, f"this formula may use n, {derived['symbol']}(row, column) and its parameters.")
    return DerivedDefinition(Form.DERIVED, formula, table.offset if offset is None else offset, table=table)


def _unknown_names(formulas: list[Formula], known: set[str]) -> set[str]:
    """The other free names, and the functions that are neither in the notation nor the table's elements."""
    unknown = set[str]().union(*map(free_names, formulas)) - known
    for node in (node for formula in formulas for node in walk(formula) if isinstance(node, Call)):
        if node.name not in (*FUNCTIONS, "list") and (node.name, len(node.arguments)) != ("T", 2):
            unknown.add(node.name)
    return unknown


class _TableSentence:
    """The set phrases may stand anywhere, so they are found first, and blanked out before the clauses are read."""

    def __init__(self, text: str) -> None:
        self._text = text
        riordan, element, heading = _RIORDAN.search(text), _ELEMENT.search(text), SERIES_HEADING.search(text)
        gives_elements = element and element.groups()[1:] != ("x", "y") and re.match(r"\s*=", text[element.end() :])
        if gives_elements or not _DOUBLE_SERIES.match(text):
            heading = None
        self._symbol, *letters = element.groups() if element and not heading else ("T", "n", "k")
        self._letters = dict(zip(letters, (ROW, COLUMN)))
        first_call = re.search(rf"\b{self._symbol} ?\(", text)
        starts = [found.start() for found in (riordan, heading, first_call) if found]
        if not starts:
            raise NotationError(text, 0, "expected a table, such as T(n,k) = binomial(n,k).")
        self._start = self._after_title(min(starts))
        plain = re.sub(r"(?<![A-Za-z])x(?=c\()", "x*", text)  # xc(x) is x*c(x)
        for pattern in (_RIORDAN, _READING, _SET_WORDS):
            plain = pattern.sub(lambda found: BREAK.ljust(len(found[0])), plain)
        self._clauses = TableClauses(plain, self._start, self._symbol, tuple(letters))
        self._riordan = riordan if riordan and riordan.start() == min(starts) else None
        self._heading = heading

    def _after_title(self, first_formula: int) -> int:
        """The words before the first formula or range only say what the table is called."""
        lead = self._text[:first_formula]
        first_range = re.search(r"(?:\bfor |\()?\b\w ?(?:, ?\w ?)?[<>]", lead)
        title = lead[: first_range.start()] if first_range else lead
        if found := _MADE_FROM.search(_READING.sub(lambda found: " " * len(found[0]), title)):
            raise self._error(found.start(), "these words may change the table. Leave them out.")
        return len(title)

    def _error(self, position: int, cause: str) -> NotationError:
        return NotationError(self._text, position, cause)

    def definition(self, offset: int | None) -> TableDefinition:
        try:
            table = self._table(offset)
        except NotationError as error:
            raise self._error(error.position, error.cause) from None
        except UnclearRange as error:
            raise self._error(self._start, str(error)) from None
        except NoValue as error:
            raise self._error(self._start, f"its range has no value: {error.cause}.") from None
        self._check_names(table)
        self._try_out(table)
        return table

    def _table(self, offset: int | None) -> TableDefinition:
        form, series = self._series()
        self._clauses.read()
        rules, stated = self._clauses.rules, self._clauses.range
        if series and rules:
            raise self._error(rules[0].position, "a table that is given by series has no further formula.")
        if not series and not rules:
            raise self._error(len(self._text), "expected a formula, such as T(n,k) = binomial(n,k).")
        formulas = self._written_out([series] if series else [rule.formula for rule in rules])
        rules = [replace(rule, formula=formula) for rule, formula in zip(rules, formulas)]
        stated = [self._renamed(each) for each in stated]
        extents = self._cases(rules, stated)
        shape = shape_of(self._way(Limits.of(stated)), Limits.of(stated), extents, offset)
        if "rregular" in self._text and shape.is_regular:
            raise UnclearRange("say where the rows of an irregular triangle end, as in 0 <= k <= floor(n/2).")
        if series:
            if min(shape.first_row, shape.first_column) < 0 or (self._riordan and shape != Shape(Way.ROWS, 0, 0, ROW)):
                raise UnclearRange("its series start at n = 0 and k = 0. Leave out this range or offset.")
            return TableDefinition(form, formulas[0], shape.first_row, shape=shape)
        cases = [_without_implied(case, shape) for case, _ in extents]
        inner = within_boundaries(shape, cases)
        cases = [_without_implied(case, inner) if case.is_general else case for case in cases]
        cases.sort(key=lambda case: ((case.row == ROW) + (case.column == COLUMN), case.is_general and not case.tests))
        if sum(case.is_general and not case.tests for case in cases) > 1:
            raise self._error(rules[-1].position, "the table has two formulas for all its elements. Keep one.")
        table = TableDefinition(form, cases[-1].formula, shape.first_row, shape=shape, cases=tuple(cases))
        for case in cases:
            n, k = whole_number(case.row), whole_number(case.column)
            if n is not None and k is not None and not (shape.holds(n, k) or table.is_implicit):
                raise UnclearRange(f"{table.symbol}({n},{k}) lies outside the range, and nothing uses it.")
        return table

    def _series(self) -> tuple[Form, Formula | None]:
        """The form of the table, and the series that it begins with, if any."""
        clauses = self._clauses
        if self._riordan:
            clauses.move_to(self._riordan.end())
            closer = {"(": ")", "[": "]"}[clauses.take().text]
            first = clauses.side()
            clauses.expect(",")
            pair = Call("list", (first, clauses.side()))
            clauses.expect(closer)
            return Form.EXPONENTIAL_RIORDAN if self._riordan["exponential"] or closer == "]" else Form.RIORDAN, pair
        if not self._heading:
            return Form.ELEMENT, None
        clauses.read_up_to(self._heading.start())
        clauses.move_to(self._heading.end())
        if not (self._heading["egf"] or self._heading["gf"]):
            raise self._error(self._heading.start(), "begin a series in x and y with 'G.f.:' or 'E.g.f.:'.")
        series = clauses.side()
        if isinstance(series, Call) and series.arguments == (Name("x"), Name("y")) and clauses.accept("="):  # its name
            series = clauses.side()
        return Form.TABLE_EGF if self._heading["egf"] else Form.TABLE_GF, series

    def _way(self, stated: Limits) -> Way:
        reading = " ".join(_READING.findall(self._text)).lower()
        if _SQUARE.search(self._text):
            if "rows" in reading or (re.search(_UP, reading) and re.search(_DOWN, reading)):
                raise UnclearRange("a square array is read by descending or ascending antidiagonals. Say which.")
            return Way.ASCENDING if re.search(_UP, reading) else Way.DESCENDING
        is_open = self._symbol == "A" or stated.first_columns
        if is_open and not (stated.last_columns or reading or re.search("[Tt]riang", self._text) or self._riordan):
            headings = "'Triangle read by rows:' or 'Square array read by descending antidiagonals:'"
            raise UnclearRange(f"begin with {headings}.")
        return Way.ROWS

    def _written_out(self, formulas: list[Formula]) -> list[Formula]:
        equations = [Equality(tuple(formulas))]
        for abbreviation in self._clauses.abbreviations:
            equations = abbreviation.written_out(self._text, equations)
        return list(equations[0].sides)

    def _renamed(self, formula: Formula) -> Formula:
        """With n for the row, k for the column and T for the table, whatever they were called."""
        if taken := free_names(formula) & {"n", "k"} - set(self._letters):
            raise self._error(self._start, f"{min(taken)} is not an index here, and cannot be a parameter of a table.")
        return substitute(map_calls(formula, self._symbol, lambda arguments: Call("T", arguments)), self._letters)

    def _cases(self, rules: list[Rule], stated: list[Formula]) -> list[tuple[TableCase, Limits]]:
        """Each case, with what it says of the range. What can only be the range itself is added to `stated`."""
        found: list[tuple[TableCase, Limits]] = []
        for place, rule in enumerate(rules):
            extent = [self._renamed(each) for each in rule.extent]
            for left in rule.lefts:
                row, column = self._left_side(rule, left)
                indices = free_names(row) | free_names(column)
                is_whole_table = len(rules) == 1 or rule.is_otherwise
                own = [each for each in extent if free_names(each) & {"n", "k"} <= indices]
                if is_whole_table or len(own) < len(extent):
                    own = Limits.of(extent).others if is_whole_table else []
                    stated += [each for each in extent if each not in own]
                is_one_of_two = any(later.is_otherwise for later in rules[place + 1 : place + 2]) and len(indices) == 2
                says_nothing = is_one_of_two or (rule.formula == ZERO and len(indices) == 2)
                for alternative in rule.condition:
                    comparisons = (*map(self._renamed, alternative), *own)
                    case = TableCase(row, column, self._renamed(rule.formula), comparisons)
                    found.append((case, Limits.of([] if says_nothing else own)))
        return found

    def _left_side(self, rule: Rule, left: Call) -> tuple[Formula, Formula]:
        arguments = [self._renamed(argument) for argument in left.arguments]
        if len(arguments) == 2:
            row, column = arguments
            is_plain_row = row == ROW or whole_number(row) is not None
            if is_plain_row and (column == COLUMN or free_names(column) <= free_names(row)):
                return row, column
        raise self._error(rule.position, "write a left side like T(n,k), T(n,0), T(n,n), T(0,k) or T(0,0).")

    def _check_names(self, table: TableDefinition) -> None:
        if unknown := _unknown_names(table.formulas, {*table.form.variables, *table.parameters}):
            word = min(unknown)
            found = re.compile(rf"\b{word}\b").search(self._text, self._start)
            advice = f"This table may use {', '.join(table.form.variables)}, and other small letters as parameters."
            cause = f"{excerpt(word)} is unknown. {advice}"
            raise self._error(found.start() if found else self._start, cause)
        if len(table.parameters) > 2:
            named = ", ".join(table.parameters)
            cause = f"this has the parameters {named}, and a family has at most two. Put in a number."
            raise self._error(self._start, cause)
        if table.is_implicit and not table.cases:
            raise self._error(self._start, "the series of a table cannot call the table.")
        if table.is_implicit and len(table.cases) == 1:
            raise self._error(self._start, "the recurrence lacks a boundary value. Add one, such as T(0,0) = 1.")

    def _try_out(self, table: TableDefinition) -> None:
        """Refuse what the first lines show to be wrong for any parameters, or to depend on what is left unsaid."""
        sample = table.at({letter: number(value) for value, letter in enumerate(table.parameters, 2)})
        try:
            elements, in_maple = _first_elements(sample, symmetric=False), _first_elements(sample, symmetric=True)
        except IllFounded as error:
            raise self._error(self._start, f"{error.cause}.") from None
        for (n, k), value in elements.items():
            if in_maple.get((n, k), value) != value:
                element = f"{table.symbol}({n},{k})"
                cause = f"{element} takes a binomial of two negative numbers, on which systems differ."
                raise self._error(self._start, f"{cause} Add {element} = ...")
        shape = table.shape
        if not (shape.is_triangle or re.search(f"(?i){_UP}|{_DOWN}", " ".join(_READING.findall(self._text)))):
            lines = [[elements.get(point) for point in shape.points(line)] for line in range(_TRIAL_LINES)]
            if None in lines[-1] or any(line != line[::-1] for line in lines):
                descending = "descending antidiagonals, A(0,0), A(0,1), A(1,0)"
                raise self._error(self._start, f"say whether it is read by {descending}, or by ascending ones.")


def _without_implied(case: TableCase, shape: Shape) -> TableCase:
    return case._replace(tests=tuple(test for test in case.tests if not is_implied(test, shape)))


def _first_elements(table: TableDefinition, symmetric: bool) -> dict[Point, object]:
    """As many elements of the first lines as come quickly. With other parameters, more of them may have a value."""
    element, found = elements_of(table, Budget(_TRIAL_STEPS), symmetric=symmetric), dict[Point, object]()
    try:
        for line in range(_TRIAL_LINES):
            for point in islice(table.shape.points(line), 2 * _TRIAL_LINES):
                found[point] = element(*point)
    except IllFounded:
        raise
    except (NoValue, TooMuchWork):
        pass
    return found
