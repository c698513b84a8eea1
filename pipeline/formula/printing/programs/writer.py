"""A whole program: the translated formula in its language's layouts, after the imports that those need."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ...algebra import ONE, ZERO, add, call, number, shifted
from ...bounds import Bounds
from ...definition import Definition
from ...evaluate import evaluate
from ...templates import Template
from ...terms import term
from ...tree import Call, Formula, Multiply, Name, Negate, walk
from ..oeis import rule_start
from ..walker import Walker
from .language import Language, Unsayable
from .plain_forms import prepared
from .series_translator import SeriesTranslator

_N = Name("n")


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
        longest = self._language.longest_line
        if longest and max(map(len, lines)) > longest:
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
            definition,
            formula=prepared(definition.formula, ["n"]),
            initial=tuple((n, number(value)) for (n, _), value in zip(definition.initial, initial)),
        )
        if not definition.is_implicit:
            self._function(name, ["n"], self._cases(translator, definition, part, whole))
        else:
            body = self._cases(translator, definition, "", has_whole_terms)
            self._write("recurrence", name=recurring, body=body, first=first, last=last)
            if recurring != name:
                self._function(name, ["n"], _finished(translator, call("a", _N), part, whole))
        if self._language.lists_functions:
            is_stored = definition.is_implicit and recurring == name
            self._listing(call("earlier", Name(name), _N) if is_stored else call(name, _N), definition.offset, last)

    def _cases(self, translator: SeriesTranslator, definition: Definition, part: str, whole: bool) -> Formula:
        """The formula, after the tests that pick out the initial values."""
        body = _finished(translator, definition.formula, part, whole)
        given = [(n, _finished(translator, value, part, whole)) for n, value in definition.initial]
        start = rule_start(definition)
        if start is None:
            for n, value in reversed(given):
                body = call("if equal", _N, number(n), value, body)
            return body
        values = [value for _, value in given]
        place = shifted("n", self._language.first_place - given[0][0])
        early = values[0] if len(set(values)) == 1 else call("pick", call("list", *values), place)
        return call("if less", _N, number(start), early, body)

    def series(self, definition: Definition, last: int, part: str, whole: bool) -> None:
        """A g.f. or an e.g.f., which may be given by an equation."""
        formula = prepared(definition.formula, ["x"])
        start = number(term(definition, 0)) if definition.is_implicit else ONE
        translator = SeriesTranslator(self._language, Bounds({}), start=start)
        loss = translator.orders.loss(formula)
        if loss and definition.is_implicit:
            raise Unsayable  # each round would lose terms
        precision = max(last, 1) + 1 + loss
        body = replace(translator, precision=number(precision)).series(formula)
        if definition.is_implicit:
            self._write("equation", start=translator.series(start), body=body, precision=precision)
        else:
            self._write("series", body=body, precision=precision)
        value = call("term", _N)
        if definition.form.is_exponential:
            value = Multiply((call("factorial", _N), value))
        value = translator.optional("whole term" if whole else "rational term", value)
        if part:
            value = call(part, value)
        if definition.offset < 0 and not self._language.has_poles:
            value = call("if less", _N, ZERO, ONE if part == "denominator" else ZERO, value)
        self._listing(value, definition.offset, last)

    def table(self, formula: Formula, symbol: str, is_triangle: bool, lines: int, corner: tuple[int, int]) -> None:
        """A function of n and k, and its first rows or antidiagonals."""
        row, column = corner
        last_column = shifted("n", column - row) if is_triangle else None
        bounds = Bounds({"n": (number(row), None), "k": (number(column), last_column)})
        name = self._name(symbol)
        self._function(
            name, ["n", "k"], SeriesTranslator(self._language, bounds).integer(prepared(formula, ["n", "k"]))
        )
        if is_triangle:
            at = shifted("d", row), shifted("e", column)
        else:
            at = shifted("e", row), add([Name("d"), Negate(Name("e")), number(column)])
        self._write("table_listing", term=call(name, *at), last=lines - 1, stop=lines)

    def _name(self, symbol: str) -> str:
        return self._anumber if self._language.names_by_anumber else symbol

    def _function(self, name: str, arguments: Sequence[str], body: Formula) -> None:
        listed, blanks = ", ".join(arguments), ", ".join(f"{argument}_" for argument in arguments)
        bracketed = f"({listed})" if len(arguments) > 1 else listed
        self._write("function", name=name, arguments=listed, blanks=blanks, tuple=bracketed, body=body)

    def _listing(self, value: Formula, first: int, last: int) -> None:
        self._write("listing", term=value, first=first, last=last, stop=last + 1)

    def _write(self, layout: str, **fields: Formula | str | int) -> None:
        texts: dict[str, str | int] = {}
        self._needs += self._language.needs.get(layout, ())
        for field, value in fields.items():
            if isinstance(value, str | int):
                texts[field] = value
            else:
                used = [self._language.table.get(node.name) for node in walk(value) if isinstance(node, Call)]
                self._needs += [need for template in used if isinstance(template, Template) for need in template.needs]
                texts[field] = Walker(self._language.table).text(value)
        self._lines += getattr(self._language, layout).format(**texts).split("\n")


def _finished(translator: SeriesTranslator, formula: Formula, part: str, whole: bool) -> Formula:
    if part:
        return translator.value(call(part, formula))
    return translator.integer(formula) if whole else translator.rational(formula)
