"""A whole program: the translated formula in its language's layouts, after the imports that those need."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from ....maths.exact import Rational
from ...algebra import ONE, ZERO, add, call, number, plus, power, shifted
from ...bounds import Bounds
from ...branches import evident_start
from ...budget import Budget
from ...definition import Definition
from ...evaluate import evaluate
from ...simplify import simplified
from ...templates import Template
from ...terms import term, terms
from ...tree import (
    Add,
    Call,
    Formula,
    Multiply,
    Name,
    Negate,
    Solution,
    Transform,
    calls,
    free_names,
    map_calls,
    substitute,
    walk,
)
from ..oeis import is_implicit_equation, named_series, rule_start
from ..walker import Walker
from .finite_forms import iteration
from .language import Language, Unsayable
from .orders import Orders
from .plain_forms import X, is_series, prepared
from .series_translator import SeriesTranslator

LONGEST_LINE = 500
"""A program with a longer line is not one that a reader can follow."""
_MOST_LISTED_ZEROS = 6
_SERIES_NAMES = "ghbc"
_N, _A = Name("n"), Name("A")


class Writer:
    """Collects the lines of one program."""

    def __init__(self, language: Language, anumber: str) -> None:
        self._language = language
        self._anumber = anumber
        self._lines: list[str] = []
        self._needs: list[str] = []

    def lines(self) -> list[str]:
        """The whole program, with the imports and definitions that it needs in front."""
        imported: dict[str, list[str]] = {}
        helpers: list[str] = []
        for need in dict.fromkeys(self._needs):
            module, is_import, name = need.partition(" import ")
            if is_import:
                imported.setdefault(module, []).append(name)
            else:
                helpers.append(need)
        imports = [f"{module} import {', '.join(sorted(names))}" for module, names in sorted(imported.items())]
        lines = [*imports, *helpers, *self._lines]
        if max(map(len, lines)) > LONGEST_LINE:
            raise Unsayable
        return lines

    def sequence(self, definition: Definition, last: int, part: str, whole: bool) -> None:
        """a(n) = formula, or a recurrence. A part of a recurrence's terms takes a second function."""
        name, first = self._name("a"), definition.first_index
        initial = [evaluate(value, {}) for _, value in definition.initial]
        start = rule_start(definition)
        has_whole_terms = whole and all(value.q == 1 for value in initial) and first == definition.offset
        bounds = Bounds({"n": (number(first if start is None else start), None)}, has_whole_terms)
        recurring = name if has_whole_terms or not (whole or part) else "f"
        translator = SeriesTranslator(self._language, bounds, recurring)
        definition = replace(
            definition, initial=tuple((n, number(value)) for (n, _), value in zip(definition.initial, initial))
        )
        if not definition.is_implicit:
            self._function(name, ["n"], self._cases(translator, definition, "n", part, whole))
        else:
            self._recurrence(translator, definition, has_whole_terms)
            if recurring != name:
                self._function(name, ["n"], _finished(translator, call("a", _N), part, whole))
        if self._language.lists_functions:
            self._add(self._listing(call(name, _N), definition.offset, number(last)))

    def _recurrence(self, translator: SeriesTranslator, definition: Definition, whole: bool) -> None:
        """Where deep calls would overflow the stack, the terms are put into a store by a loop over m."""
        language, first, index = self._language, definition.first_index, "n"
        shift = 0 if language.stores_by_index else language.first_place - first
        if translator.has("stored"):
            bounds = replace(translator.bounds, ranges={"m": translator.bounds.ranges["n"]})
            translator, index = replace(translator, bounds=bounds, store_shift=shift), "m"
        given, start = "", rule_start(definition)
        if start is not None and translator.has("given"):
            for n, value in definition.initial:
                pair = number(n), _finished(translator, value, "", whole), Name(translator.sequence)
                given += self._text(call("given", *pair))
            definition = replace(definition, initial=())
        self._write(
            "recurrence",
            name=translator.sequence,
            given=given.removesuffix(", "),
            start=number(first if start is None or not given else start),
            body=self._cases(translator, definition, index, "", whole),
            at_m=shifted("m", shift),
            at_n=shifted("n", shift),
            size=shifted("len(a)", first),
        )

    def _cases(
        self, translator: SeriesTranslator, definition: Definition, index: str, part: str, whole: bool
    ) -> Formula:
        """The formula in this index, after the tests that pick out the initial values."""
        formula = prepared(substitute(definition.formula, {"n": Name(index)}), ["n", index])
        body = _finished(translator, formula, part, whole)
        given = [(n, _finished(translator, value, part, whole)) for n, value in definition.initial]
        start = rule_start(definition)
        if start is None:
            for n, value in reversed(given):
                body = call("if equal", Name(index), number(n), value, body)
            return body
        values = [value for _, value in given]
        place = shifted(index, self._language.first_place - given[0][0])
        early = values[0] if len(set(values)) == 1 else call("pick", call("list", *values), place)
        return call("if less", Name(index), number(start), early, body)

    def series(self, definition: Definition, last: int, part: str, whole: bool) -> None:
        """A g.f. or an e.g.f., which may be given by an equation. Its length is stated once, under a name."""
        name, lag = self._language.length
        others = named_series(definition.formula)
        names = dict(zip((each.name for each in others), _SERIES_NAMES))
        formula = prepared(definition.formula, ["x", *names.values()])
        definition, others = replace(definition, formula=formula), named_series(formula)
        is_solution = is_implicit_equation(formula)
        is_equation = is_solution or definition.is_implicit
        if is_solution:
            formula = iteration(others.pop(0))
        start = number(term(definition, 0)) if is_equation else ONE
        translator = SeriesTranslator(self._language, Bounds({name: (ONE, None)}), start=start, named=names)
        loss = translator.orders.loss(formula)
        if is_equation:  # it was solved, so it makes up for its derivatives; any other loss would grow with each round
            if loss > sum(isinstance(node, Transform) and node.kind == "derivative" for node in walk(formula)):
                raise Unsayable
            loss = 0
        precision = shifted(name, lag + loss)
        translator = replace(translator, precision=precision)
        body = translator.series(formula)
        if translator.has("coefficients"):
            listing, last = self._all_coefficients(translator, definition, _A if is_equation else body, last)
            listing = call(f"{part}s", listing) if part else listing
        else:
            value = _term_of(translator, definition, _N, _A, whole)
            value = call(part, value) if part else value
            if definition.offset < 0 and not self._language.has_poles:
                value = call("if less", _N, ZERO, ONE if part == "denominator" else ZERO, value)
            listing = self._listing(value, definition.offset, shifted(name, lag - 1))
        order = self._text(call("order", precision)) if translator.has("order") else precision
        named = "".join(self._named_series(translator, each, order) for each in reversed(others))
        first = _as_series(translator, start) if is_solution else translator.series(start)
        layout = "equation" if is_equation else "series"
        length = max(last, 1) + 1 - lag  # so that x itself is never cut off
        self._write(layout, length=length, precision=order, start=first, body=body, named=named, terms=listing)

    def _named_series(self, translator: SeriesTranslator, solution: Solution, precision: Formula | str) -> str:
        layout, name, formula = self._language.named_series, translator.named.get(solution.name), iteration(solution)
        if not (layout and name and solution.start) or free_names(formula) - {"x"}:
            raise Unsayable
        own = replace(translator, start=solution.start, unknown=name)
        if own.orders.loss(formula):
            raise Unsayable
        is_plain = solution.start == evident_start(solution)
        start = own.series(solution.start) if is_plain else _as_series(own, solution.start)
        rounds = precision if isinstance(precision, str) else self._text(precision)
        return layout.format(name=name, start=self._text(start), body=self._text(own.series(formula)), precision=rounds)

    def _all_coefficients(
        self, translator: SeriesTranslator, definition: Definition, body: Formula, last: int
    ) -> tuple[Formula, int]:
        """The terms as one list, from the offset on, and the highest power of x that it needs."""
        length, offset = Name(self._language.length[0]), definition.offset
        values = list(islice(terms(definition, 0, Budget()), max(last + 1, 0)))
        if body == _A:
            series, lowest = _A, next((n for n, value in enumerate(values) if value), None)
        else:
            series, lowest = body, translator.orders.valuation(definition.formula)
        if lowest is None or (lowest < 0 and definition.form.is_exponential):
            raise Unsayable
        is_cut = isinstance(series, Call) and series.name == "series"
        if not is_cut and (length.name in self._text(series) or not is_series(simplified(definition.formula))):
            series = translator.optional("series", series, length)  # a loop that was cut off gives no further terms
        has_gaps = not is_series(definition.formula) or not all(values[max(lowest, 0) :]) or lowest > last
        if self._language.lists_from_valuation:
            last = max(last, lowest)
        elif lowest < 0:
            series, last = Multiply((power(X, -lowest), series)), last - lowest
        else:
            lowest = 0
        is_padded = has_gaps and translator.has("padded coefficients")
        listing = call("padded coefficients" if is_padded else "coefficients", series, length)
        if definition.form.is_exponential:
            listing = call("times factorials", listing, series, length)
        if offset > lowest:
            listing = call("without first", listing, number(offset - lowest), number(offset - lowest + 1))
        elif lowest - offset > _MOST_LISTED_ZEROS:
            listing = call("after zeros", listing, call("zeros", number(lowest - offset)))
        elif lowest > offset:
            listing = call("after zeros", listing, call("list", *[ZERO] * (lowest - offset)))
        return listing, last

    def table(self, formula: Formula, symbol: str, is_triangle: bool, lines: int, corner: tuple[int, int]) -> None:
        """A function of n and k, and its first rows or antidiagonals."""
        row, column = corner
        last_column = shifted("n", column - row) if is_triangle else None
        bounds = Bounds({"n": (number(row), None), "k": (number(column), last_column)})
        name = self._name(symbol)
        self._function(
            name, ["n", "k"], SeriesTranslator(self._language, bounds).integer(prepared(formula, ["n", "k"]))
        )
        self._table_listing(name, is_triangle, lines, corner)

    def solved_table(
        self, equation: Definition, index: str, start: Rational, lines: int, corner: tuple[int, int]
    ) -> None:
        """A square array of the terms at `index`, n or k, of the series that an equation in the other one gives."""
        bounds = Bounds({letter: (number(first), None) for letter, first in zip("nk", corner)})
        formula, precision = prepared(equation.formula, ["n", "k", "x"]), shifted(index, 2)
        constant = _constant_term(formula, bounds, number(start))
        translator = SeriesTranslator(self._language, bounds, precision=precision, start=constant, unknown="B")
        if not self._language.solution or equation.offset < 0 or translator.orders.loss(formula):
            raise Unsayable
        self._write(
            "solution",
            name=self._name("A"),
            precision=precision,
            start=translator.series(constant),
            body=translator.series(formula),
            term=_term_of(translator, equation, Name(index), Name("B"), whole=True),
        )
        self._table_listing(self._name("A"), False, lines, corner)

    def _table_listing(self, name: str, is_triangle: bool, lines: int, corner: tuple[int, int]) -> None:
        """The first rows n of a triangle, or the first antidiagonals d = n + k of a square."""
        row, column = corner
        if is_triangle:
            line, first, place, low, high = "n", row, "k", column, shifted("n", column - row)
            element = call(name, _N, Name("k"))
        else:
            line, first, place, low, high = "d", row + column, "n", row, shifted("d", -column)
            element = call(name, _N, add([Name("d"), Negate(_N)]))
        outer = {"line": line, "first": first, "last": first + lines - 1, "stop": first + lines}
        self._write("table_listing", term=element, place=place, low=low, high=high, end=plus(high, 1), **outer)

    def _name(self, symbol: str) -> str:
        return self._anumber if self._language.names_by_anumber else symbol

    def _function(self, name: str, arguments: Sequence[str], body: Formula) -> None:
        listed, blanks = ", ".join(arguments), ", ".join(f"{argument}_" for argument in arguments)
        bracketed = f"({listed})" if len(arguments) > 1 else listed
        body = self._with_x(body, arguments)
        self._write("function", name=name, arguments=listed, blanks=blanks, tuple=bracketed, body=body)

    def _with_x(self, body: Formula, arguments: Sequence[str]) -> Formula:
        """Make x a series once for a whole function, if the language must, and one precision serves throughout."""
        precisions = {coefficient.arguments[2] for coefficient in calls(body, "coefficient")}
        if "with x" not in self._language.table or len(precisions) != 1:
            return body
        (precision,) = precisions
        if not free_names(precision) <= set(arguments):
            return body
        return call("with x", map_calls(body, "coefficient", lambda parts: call("term", parts[1], parts[0])), precision)

    def _listing(self, value: Formula, first: int, last: Formula) -> str:
        return self._filled("listing", term=value, first=first, last=last, stop=plus(last, 1))

    def _write(self, layout: str, **fields: Formula | str | int) -> None:
        self._add(self._filled(layout, **fields))

    def _add(self, text: str) -> None:
        self._lines += text.split("\n")

    def _filled(self, layout: str, **fields: Formula | str | int) -> str:
        self._needs += self._language.needs.get(layout, ())
        texts = {field: value if isinstance(value, str | int) else self._text(value) for field, value in fields.items()}
        return getattr(self._language, layout).format(**texts)

    def _text(self, value: Formula) -> str:
        used = [self._language.table.get(node.name) for node in walk(value) if isinstance(node, Call)]
        self._needs += [need for template in used if isinstance(template, Template) for need in template.needs]
        walker = Walker(self._language.table)
        return walker.printed(value).text if _is_index(value) else walker.text(value)


def _as_series(translator: SeriesTranslator, constant: Formula) -> Formula:
    """A first guess of which log and the like are exact."""
    return translator.optional("series", translator.series(constant), translator.precision)


def _is_index(value: Formula) -> bool:
    """Whether it is like n+1 or N-1, which is written without spaces."""
    return isinstance(value, Add) and len(list(walk(value))) <= 4 and not free_names(value) & {"x", "A", "B"}


def _finished(translator: SeriesTranslator, formula: Formula, part: str, whole: bool) -> Formula:
    if part:
        return translator.value(call(part, formula))
    return translator.integer(formula) if whole else translator.rational(formula)


def _term_of(translator: SeriesTranslator, definition: Definition, n: Formula, series: Formula, whole: bool) -> Formula:
    value = call("term", n, series)
    if definition.form.is_exponential:
        value = Multiply((call("factorial", n), value))
    return translator.optional("whole term" if whole else "rational term", value)


def _constant_term(formula: Formula, bounds: Bounds, of_one_cell: Formula) -> Formula:
    """The A(0) of A(x) = formula, whatever the parameter. The equation gives it outright, or else keeps one cell's."""
    outright = Orders(bounds, _A).constant_term(formula)
    if "A" not in free_names(outright):
        return outright
    if simplified(substitute(outright, {"A": of_one_cell})) != of_one_cell:
        raise Unsayable
    return of_one_cell
