"""A whole program: the translated formula in its language's layouts, after the imports that those need."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ...algebra import add, call, number, plus, shifted
from ...bounds import Bounds
from ...definition import Definition
from ...evaluate import evaluate
from ...templates import Template
from ...tree import Add, Call, Formula, Name, Negate, calls, free_names, map_calls, substitute, walk
from ..oeis import rule_start
from ..walker import Walker
from .language import Language, Unsayable
from .plain_forms import prepared
from .series_translator import SeriesTranslator

LONGEST_LINE = 500
"""A program with a longer line is not one that a reader can follow."""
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


def _is_index(value: Formula) -> bool:
    """Whether it is like n+1 or N-1, which is written without spaces."""
    return isinstance(value, Add) and len(list(walk(value))) <= 4 and not free_names(value) & {"x", "A", "B"}


def _finished(translator: SeriesTranslator, formula: Formula, part: str, whole: bool) -> Formula:
    if part:
        return translator.value(call(part, formula))
    return translator.integer(formula) if whole else translator.rational(formula)
