"""What the entry of an array says. As the OEIS has it, n is the row and k the column."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import zip_longest

from ...families.array import Array
from ...families.cell import Label
from ...formula.algebra import call, number, shifted
from ...formula.definition import Definition, Form
from ...formula.parse import parse
from ...formula.printing import oeis_text
from ...formula.printing.programs import table_program
from ...formula.recurrence_gf import gf_of_recurrence
from ...formula.simplify import simplified
from ...formula.tree import Call, Formula, Name, map_calls, map_parts, substitute
from ..formats.internal import Line
from ..subject import Subject
from .cell_formulas import term_formula
from .programs import Programs
from .statements import StatedEquation

_CORNER = 6
_SMALLEST_CORNER = 3
_CORNER_DIGITS = 100  # across one line of the example; a wider one wraps
# The denominator of a row's g.f., and the coefficient of x^k in that times the g.f., given the row's terms.
_DENOMINATOR = "(1 - r*x)^(d+1)"
_NUMERATOR_COEFFICIENT = "Sum_{m=0..k} binomial(n+1, k-m)*(-r)^(k-m)*t"


class ArrayText:
    """The entry of a square array."""

    symbol = "A"
    _example_heading, _end_of_row = "The array begins:", ", ..."

    def __init__(self, subject: Subject) -> None:
        assert isinstance(subject.label, Array)
        self.array, self.family = subject.label, subject.label.family

    @cached_property
    def _parameters(self) -> dict[str, Formula]:
        """What the family's parameters are in row n."""
        array = self.array
        k, q = (None if fixed is None else number(fixed) for fixed in (array.k, array.q))
        if not array.runs_along_k:
            return self.family.by_letter(k, Name("n"))
        if array.diagonal is not None:
            q = shifted("n", array.diagonal)
        return self.family.by_letter(Name("n"), q)

    def _in_row(self, formula: Formula) -> Formula:
        """A formula of the family, for row n and column k."""
        return simplified(substitute(formula, {**self._parameters, "n": Name("k")}))

    @property
    def element(self) -> Formula | None:
        """One formula for any element, if there is one. It comes from the quickest of the family's definitions."""
        definition = self.family.definition_at(self.array.k, self.array.q, self.family.quickest_definition)
        if gf := gf_of_recurrence(definition):
            definition = Definition(Form.GF, gf)
        if definition.is_implicit or definition.initial:
            return None
        return self._in_row(term_formula(definition))

    @property
    def equation(self) -> StatedEquation | None:
        element = self.element
        return element and StatedEquation((call(self.symbol, Name("n"), Name("k")), element))

    def _square_definition(self, symbol: str) -> str:
        general, ranges = self.family.definition, f"n >= {self.array.offset}, k >= {self.family.offset}"
        if general.is_functional_equation:
            equation = f"B(x) = {oeis_text(_renamed(self._in_row(general.formula), 'A', 'B'))}"
            return f"{symbol}(n,k), {ranges}, where row n has the {general.form} {equation}"
        formula = _renamed(self._in_row(term_formula(general)), "a", symbol, Name("n"))
        if not general.initial:
            return f"{symbol}(n,k) = {oeis_text(formula)}, {ranges}"
        given = ", ".join(f"{symbol}(n,{k}) = {oeis_text(self._in_row(value))}" for k, value in general.initial)
        return f"{symbol}(n,k), {ranges}, where {given}, and otherwise {symbol}(n,k) = {oeis_text(formula)}"

    @property
    def _denominator(self) -> str:
        assert self.family.root
        parts = {"r": self._in_row(self.family.root), "d": self._parameters["k"]}
        return oeis_text(simplified(substitute(parse(_DENOMINATOR), parts)))

    @property
    def leans_on(self) -> Label | None:
        return None

    def name(self, kin: str | None = None) -> str:
        return f"Square array read by descending antidiagonals: {self._square_definition('A')}."

    def lines(self, kin: str | None) -> Iterator[Line]:
        if self.family.root:
            degree = oeis_text(self._parameters["k"])
            comment = f"The g.f. of row n is a polynomial of degree at most {degree}, divided by {self._denominator}."
            yield Line("C", comment)
        if self.element and self.element != self._in_row(term_formula(self.family.definition)):  # the name has that
            yield Line("F", f"{self.equation}.")
        yield from self._example()

    def _example(self) -> Iterator[Line]:
        """The largest corner that fits across a line."""
        rows = self.array.corner(_SMALLEST_CORNER)
        for size in range(_SMALLEST_CORNER + 1, _CORNER + 1):
            larger = self.array.corner(size)
            if sum(_widths(larger)) > _CORNER_DIGITS:
                break
            rows = larger
        widths = _widths(rows)
        yield Line("e", self._example_heading)
        for row in rows:
            yield Line("e", f"  {', '.join(map(str.rjust, row, widths))}{self._end_of_row}")
        yield Line("e", "  ...")

    def programs(self, languages: Sequence[str], anumber: str, terms: int) -> Programs:
        """Each prints as many whole antidiagonals or rows as it takes to cover so many terms."""
        array, element, programs = self.array, self.element, Programs()
        if element is None:
            return programs
        lines = next(count for count in range(terms + 1) if count * (count + 1) // 2 >= terms)
        for language in languages:
            shape = array.is_triangle, lines, array.offset, self.family.offset
            if text := table_program(element, self.symbol, language, anumber, *shape):
                programs[language] = "\n".join(text)
        return programs


class NumeratorText(ArrayText):
    """The entry of a triangle of g.f. numerators. Its `kin` is the number of the array that it is made from."""

    symbol = "T"
    _example_heading, _end_of_row = "The triangle begins:", ";"

    @property
    def element(self) -> Formula:
        of_square = super().element
        assert self.family.root and of_square
        parts = {"r": self._in_row(self.family.root), "t": substitute(of_square, {"k": Name("m")})}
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
        yield from self._example()


def _widths(rows: list[list[str]]) -> list[int]:
    """The length of the longest term in each column."""
    return [max(map(len, column)) for column in zip_longest(*rows, fillvalue="")]


def _renamed(formula: Formula, old: str, new: str, *first_arguments: Formula) -> Formula:
    """The formula with each call of `old` made a call of `new`, which takes more arguments in front."""
    return map_calls(formula, old, lambda arguments: Call(new, (*first_arguments, *arguments)))
