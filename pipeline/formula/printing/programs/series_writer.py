"""The programs for a series, and for a square array of series that each solve an equation."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice

from ....maths.exact import Rational
from ...algebra import ONE, ZERO, call, number, power, shifted
from ...bounds import Bounds
from ...branches import evident_start
from ...budget import Budget
from ...definition import Definition
from ...simplify import simplified
from ...terms import term, terms
from ...tree import Call, Formula, Multiply, Name, Solution, Transform, free_names, substitute, walk
from ..oeis import is_implicit_equation, named_series
from .finite_forms import iteration
from .language import Unsayable
from .orders import Orders
from .plain_forms import X, is_series, prepared
from .series_translator import SeriesTranslator
from .writer import Writer

_MOST_LISTED_ZEROS = 6
_SERIES_NAMES = "ghbc"
_N, _A = Name("n"), Name("A")


class SeriesWriter(Writer):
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
        loss = 0 if is_equation else translator.orders.loss(formula)
        if is_equation:
            _require_no_loss(translator, formula)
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
        if series != _A:
            series = translator.optional("expanded", series, length)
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

    def solved_table(
        self, definition: Definition, index: str, start: Rational, lines: int, corner: tuple[int, int]
    ) -> None:
        """A square array of the terms at `index`, n or k, of a series that rests on one equation."""
        name, lag = self._language.length
        bounds = Bounds({"n": (number(corner[0]), None), "k": (number(corner[1]), None), name: (ONE, None)})
        formula = prepared(definition.formula, ["n", "k", "x"])
        match definition.is_implicit, named_series(formula):
            case True, []:
                equation, series, names = formula, Call("A", (X,)), {}
                constant = _constant_term(formula, bounds, number(start))
            case False, [solution] if solution.start:
                equation, series, names = iteration(solution), formula, {solution.name: "B"}
                constant = solution.start
            case _:
                raise Unsayable
        translator = SeriesTranslator(
            self._language, bounds, precision=shifted(name, lag), start=constant, unknown="B", named=names
        )
        if not self._language.solution or definition.offset < 0 or translator.orders.loss(series):
            raise Unsayable
        _require_no_loss(translator, equation)
        first = translator.series(constant) if definition.is_implicit else _as_series(translator, constant)
        self._write(
            "solution",
            name=self._name("A"),
            length=shifted(index, 2 - lag),
            start=first,
            body=translator.series(equation),
            term=_term_of(translator, definition, Name(index), translator.series(series), whole=True),
        )
        self._table_listing(self._name("A"), False, lines, corner)


def _require_no_loss(translator: SeriesTranslator, equation: Formula) -> None:
    """An equation that was solved makes up for its derivatives. Any other loss would grow with each round."""
    derivatives = sum(isinstance(node, Transform) and node.kind == "derivative" for node in walk(equation))
    if translator.orders.loss(equation) > derivatives:
        raise Unsayable


def _as_series(translator: SeriesTranslator, constant: Formula) -> Formula:
    """A first guess of which log and the like are exact."""
    return translator.optional("series", translator.series(constant), translator.precision)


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
