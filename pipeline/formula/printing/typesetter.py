"""Formulas and definitions in LaTeX, with no package but amsmath."""

from collections.abc import Sequence

from ..definition import Definition
from ..functions import FUNCTIONS
from ..templates import Binding, Template, Templates
from ..tree import Formula, Invert
from .oeis import renamed, rule_start
from .walker import Printed, Walker

_TABLE: Templates = {
    **{name: function.latex for name, function in FUNCTIONS.items()},
    "call": "{name}({all})",
    "list": "{all}",
    "power": Template("{0:factorial}^{{{1}}}", Binding.POWER),
    "sum": Template(r"\sum\limits_{{{0}={1}}}^{{{2}}} {3:body}", runs_on=True),
    "product": Template(r"\prod\limits_{{{0}={1}}}^{{{2}}} {3:body}", runs_on=True),
    "divisor sum": Template(r"\sum\limits_{{{0} \mid {1}}} {2:body}", runs_on=True),
    "divisor product": Template(r"\prod\limits_{{{0} \mid {1}}} {2:body}", runs_on=True),
    "coefficient": Template(r"\left[{0}^{{{1}}}\right] {2:body}", runs_on=True),
    "hypergeom": r"F\left({0}; {1}; {2}\right)",
}


class _Typesetter(Walker):
    """It differs from the plain walk where LaTeX is not a line of text: in fractions, and in names."""

    brackets = r"\left({}\right)"
    short_sum_space = " "

    def name(self, name: str) -> str:
        escaped = name.replace("_", r"\_")
        return name if len(name) == 1 else rf"\mathrm{{{escaped}}}"

    def product(self, factors: Sequence[Formula]) -> Printed:
        above = self._side_by_side([factor for factor in factors if not isinstance(factor, Invert)])
        below = [factor.operand for factor in factors if isinstance(factor, Invert)]
        if not below:
            return above
        return self._piece(rf"\frac{{{above}}}{{{self._side_by_side(below)}}}", Binding.POWER)

    def _side_by_side(self, factors: Sequence[Formula]) -> Printed:
        if len(factors) == 1:
            return self.printed(factors[0])
        texts: list[str] = []
        runs_on = False
        for place, factor in enumerate(factors, 1):
            piece = self.printed(factor).at_least(Binding.PRODUCT, is_last=place == len(factors))
            joins_a_number = piece.text[0].isdigit() or piece.text.startswith(r"\frac")
            texts.append(rf"\cdot {piece}" if texts and joins_a_number else piece.text)
            runs_on = piece.runs_on
        return self._piece(" ".join(texts), Binding.PRODUCT, runs_on)


def latex(formula: Formula) -> str:
    r"""The formula for math mode.

    >>> from ..parse import parse
    >>> print(latex(parse("4^n*(9*n^2 + 8)/n!")))
    \frac{4^{n} \left(9 n^{2} + 8\right)}{n!}
    """
    return _Typesetter(_TABLE).text(formula)


def definition_latex(definition: Definition, symbol: str = "a") -> str:
    """The definition for math mode, with `symbol` as the name of the sequence."""
    if definition.form.is_series:
        equation = "A(x) = " if definition.is_implicit else ""
        return rf"\text{{{definition.form.heading}:}}\quad {equation}{latex(definition.formula)}"
    rule = f"{symbol}(n) = {latex(renamed(definition.formula, symbol))}"
    start = rule_start(definition)
    if start is not None:
        rule += rf"\quad (n \geq {start})"
    return r",\quad ".join([rule, *(f"{symbol}({n}) = {latex(value)}" for n, value in definition.initial)])
