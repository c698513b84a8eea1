"""What the entry of an array says. As the OEIS has it, n is the row and k the column."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import zip_longest

from flint import fmpq

from ...families.array import Array
from ...families.cell import Label
from ...families.common_recurrence import common_recurrence
from ...families.table import Table
from ...formula.algebra import call, number, shifted
from ...formula.definition import Definition, Form
from ...formula.parse import parse
from ...formula.printing import oeis_text
from ...formula.printing.oeis import is_implicit_equation, named_series
from ...formula.printing.programs import equation_table_program, table_program
from ...formula.recurrence_gf import gf_of_recurrence
from ...formula.simplify import simplified
from ...formula.terms import term
from ...formula.tree import Formula, Itself, Name, Solution, map_calls, map_parts, substitute
from ...maths.deadline import OutOfTime, time_limit
from ...maths.recurrence import LinearRecurrence
from ..formats.internal import Line
from ..subject import Subject
from .cell_formulas import is_cut_series, term_formula
from .programs import Programs
from .statements import StatedEquation, restates

_CORNER = 6
_FITTED_MEMBERS = 16
_RECURRENCE_SECONDS = 2.0
_LONGEST_RECURRENCE = 700  # characters
_SMALLEST_CORNER = 3
_CORNER_DIGITS = 100  # across one line of the example; a wider one wraps
# The denominator of a row's g.f., and the coefficient of x^k in that times the g.f., given the row's terms.
_DENOMINATOR = "(1 - r*x)^(d+1)"
_NUMERATOR_COEFFICIENT = "Sum_{m=0..k} binomial(n+1, k-m)*(-r)^(k-m)*t"


class ArrayText:
    """The entry of a square array whose rows are cells."""

    symbol = "A"
    cell_index, term_index = "n", "k"
    """Which of the row and the column picks the cell, and which picks its term."""

    def __init__(self, subject: Subject) -> None:
        assert isinstance(subject.label, Array)
        self.array, self.family = subject.label, subject.label.family

    @cached_property
    def _parameters(self) -> dict[str, Formula]:
        """What the family's parameters are in row n and column k."""
        array, index = self.array, self.cell_index
        k, q = (None if fixed is None else number(fixed) for fixed in (array.k, array.q))
        if not array.runs_along_k:
            return self.family.by_letter(k, Name(index))
        if array.diagonal is not None:
            q = shifted(index, array.diagonal)
        return self.family.by_letter(Name(index), q)

    def _in_array(self, formula: Formula) -> Formula:
        """A formula of the family, for row n and column k."""
        return simplified(substitute(formula, {**self._parameters, "n": Name(self.term_index)}))

    @property
    def element(self) -> Formula | None:
        """One formula for any element, if there is one. It comes from the quickest of the family's definitions."""
        definition = self.family.definition_at(self.array.k, self.array.q, self.family.quickest_definition)
        if gf := gf_of_recurrence(definition):
            definition = Definition(Form.GF, gf)
        if definition.is_implicit or definition.initial or named_series(definition.formula):
            return None
        return self._in_array(term_formula(definition))

    @property
    def equation(self) -> StatedEquation | None:
        element = self.element
        return element and StatedEquation((call(self.symbol, Name("n"), Name("k")), element))

    @property
    def _member(self) -> str:
        return f"{self.array.member_noun} {self.cell_index}"

    @property
    def _ranges(self) -> str:
        return f"n >= {self.array.offset}, k >= {self.array.first_column}"

    def _element_at(self, symbol: str, index: Formula) -> Formula:
        """The element that is the term at this index of the cell in row n, or in column k."""
        place = {self.cell_index: Name(self.cell_index), self.term_index: index}
        return call(symbol, place["n"], place["k"])

    def _rule(self, symbol: str) -> str:
        """What defines the elements, as it reads after `where`."""
        general = self.family.definition
        # A series that has terms before the offset is not the g.f. of its cell.
        is_whole_series = general.form.is_series and not any(
            is_cut_series(cell.definition) for cell in self.array.members(_CORNER).values()
        )
        if general.is_functional_equation or is_implicit_equation(general.formula):
            equation = _equation_in_b(self._in_array(general.formula))
            if is_whole_series:
                return f"the {general.form} B(x) of {self._member} satisfies {equation}"
            element = self._in_array(term_formula(Definition(general.form, call("B", Name("x")))))
            return f"{symbol}(n,k) = {oeis_text(element)} and {equation}"
        if is_whole_series:
            return f"{self._member} is the expansion of {general.form} {oeis_text(self._in_array(general.formula))}"
        formula = map_calls(self._in_array(term_formula(general)), "a", lambda index: self._element_at(symbol, *index))
        clauses = [
            str(StatedEquation((self._element_at(symbol, number(index)), self._in_array(value))))
            for index, value in general.initial
        ]
        rule = f"{symbol}(n,k) = {oeis_text(formula)}"
        return ", ".join([*clauses, f"and otherwise {rule}"]) if clauses else rule

    def _square_definition(self, symbol: str) -> str:
        general = self.family.definition
        if general.is_explicit_term and not general.initial:
            return f"{self._rule(symbol)}, {self._ranges}"
        return f"{symbol}(n,k), {self._ranges}, where {self._rule(symbol)}"

    @property
    def _denominator(self) -> str:
        assert self.family.root
        parts = {"r": self._in_array(self.family.root), "d": self._parameters["k"]}
        return oeis_text(simplified(substitute(parse(_DENOMINATOR), parts)))

    @property
    def leans_on(self) -> Label | None:
        return None

    def name(self, kin: str | None = None) -> str:
        return f"Square array read by descending antidiagonals: {self._square_definition('A')}."

    def lines(self, kin: str | None) -> Iterator[Line]:
        if self.family.root:
            degree = oeis_text(self._parameters["k"])
            quotient = f"a polynomial of degree at most {degree}, divided by {self._denominator}"
            yield Line("C", f"The g.f. of {self._member} is {quotient}.")
        if self.element and f"{self.equation}" not in self.name():
            yield Line("F", f"{self.equation}.")
        recurrence = self.recurrence
        if recurrence and len(recurrence.text) <= _LONGEST_RECURRENCE:
            yield Line("F", f"Conjecture: {recurrence.text} for {self.term_index} >= {recurrence.start}.")
        yield from example_lines(self.array)

    def afile_title(self, texts: Sequence[str]) -> str:
        return "Formulas"

    @property
    def recurrence(self) -> StatedEquation | None:
        """One recurrence for all its cells, which is a conjecture. One of order 1 or in the name would say nothing."""
        if self.family.is_solved:
            return None
        letter = self.family.letters["k" if self.array.runs_along_k else "q"]
        members = {(fmpq(n),): cell for n, cell in self.array.members(_FITTED_MEMBERS).items()}
        found = None
        with suppress(OutOfTime), time_limit(_RECURRENCE_SECONDS):
            found = common_recurrence([letter], list(members), lambda point: self.array.member(int(point[0])))
        if found is None or len(found.recurrence.coefficients) <= 2:
            return None
        last = max(members)
        if restates(members[last].definition, LinearRecurrence.of(found.recurrence.at(last), found.start)):
            return None
        indices = {letter: Name(self.cell_index), "n": Name(self.term_index)}
        sides = (substitute(side, indices) for side in found.sides)
        in_array = (map_calls(side, "a", lambda index: self._element_at(self.symbol, *index)) for side in sides)
        return StatedEquation(tuple(in_array), found.start)

    def programs(self, languages: Sequence[str], anumber: str, terms: int) -> Programs:
        """Each prints as many whole antidiagonals or rows as it takes to cover so many terms."""
        lines = next(count for count in range(terms + 1) if count * (count + 1) // 2 >= terms)
        written = {language: self._program(language, anumber, lines) for language in languages}
        return {language: "\n".join(text) for language, text in written.items() if text}

    def _program(self, language: str, anumber: str, lines: int) -> list[str] | None:
        array, general = self.array, self.family.definition
        corner = array.offset, array.first_column
        if element := self.element:
            return table_program(element, self.symbol, language, anumber, array.is_triangle, lines, *corner)
        if not general.form.is_series:
            return None
        start = term(array.member(array.first_member).definition, 0)
        equation = general.changed(self._in_array)
        return equation_table_program(equation, self.term_index, start, language, anumber, lines, corner)


class ColumnsText(ArrayText):
    """The entry of a square array whose columns are cells."""

    cell_index, term_index = "k", "n"

    def name(self, kin: str | None = None) -> str:
        return f"Square array A(n,k), {self._ranges}, read by antidiagonals downwards, where {self._rule('A')}."


class NumeratorText(ArrayText):
    """The entry of a triangle of g.f. numerators. Its `kin` is the number of the array that it is made from."""

    symbol = "T"

    @property
    def element(self) -> Formula:
        of_square = super().element
        assert self.family.root and of_square
        parts = {"r": self._in_array(self.family.root), "t": substitute(of_square, {"k": Name("m")})}
        loop = parse(_NUMERATOR_COEFFICIENT)
        return simplified(map_parts(loop, lambda part: substitute(part, parts)))  # so that t keeps its m

    @property
    def leans_on(self) -> Label:
        return Array(self.family, self.array.k, self.array.q, self.array.diagonal)

    def name(self, kin: str | None = None) -> str:
        return (
            "Triangle read by rows: T(n,k), 0 <= k <= n, is the coefficient of x^k in the numerator of the g.f. of "
            f"row n of the array {kin or 'B in the Formula section'}, whose denominator is {self._denominator}."
        )

    def lines(self, kin: str | None) -> Iterator[Line]:
        if not kin:
            yield Line("F", f"The array is {self._square_definition('B')}.")
        yield Line("F", f"{self.equation}.")
        yield from example_lines(self.array)


def example_lines(table: Table) -> Iterator[Line]:
    """The largest corner that fits across a line."""
    rows = table.corner(_SMALLEST_CORNER)
    for size in range(_SMALLEST_CORNER + 1, _CORNER + 1):
        larger = table.corner(size)
        if sum(_widths(larger)) > _CORNER_DIGITS:
            break
        rows = larger
    widths = _widths(rows)
    noun, end_of_row = ("triangle", ";") if table.is_triangle else ("array", ", ...")
    yield Line("e", f"The {noun} begins:")
    for row in rows:
        yield Line("e", f"  {', '.join(map(str.rjust, row, widths))}{end_of_row}")
    yield Line("e", "  ...")


def _equation_in_b(formula: Formula) -> str:
    """The equation that defines a series, with B as its name, since A is that of the array."""

    def in_b(part: Formula) -> Formula:
        part = map_parts(part, in_b)
        return call("B", part.argument) if isinstance(part, Itself) and part.name == "A" else part

    if isinstance(formula, Solution) and is_implicit_equation(formula) and formula.start:
        equation = StatedEquation((in_b(formula.left), in_b(formula.right)))
        return f"{equation}, with B(0) = {oeis_text(formula.start)}"
    return f"B(x) = {oeis_text(map_calls(formula, 'A', lambda arguments: call('B', *arguments)))}"


def _widths(rows: list[list[str]]) -> list[int]:
    """The length of the longest term in each column."""
    return [max(map(len, column)) for column in zip_longest(*rows, fillvalue="")]
