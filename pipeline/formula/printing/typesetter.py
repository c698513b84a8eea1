"""Formulas and definitions in LaTeX, with no package but amsmath."""

from collections.abc import Sequence
from dataclasses import replace

from ..definition import Definition
from ..functions import FUNCTIONS
from ..table_definition import DerivedDefinition, TableDefinition
from ..templates import Binding, Template, Templates
from ..tree import Add, Call, Coefficient, DivisorLoop, Formula, Invert, Loop, Multiply, Name, Negate, Solution
from .oeis import is_implicit_equation, lettered, named_series, renamed, rule_start
from .walker import Printed, Walker

_TABLE: Templates = {
    **{name: function.latex for name, function in FUNCTIONS.items()},
    "call": "{name}({all})",
    "list": "{all}",
    "power": Template("{0:factorial}^{{{1}}}", Binding.POWER),
    "sum": Template(r"\sum\limits_{{{0}={1}}}^{{{2}}} {3:body}", runs_on=True),
    "product": Template(r"\prod\limits_{{{0}={1}}}^{{{2}}} {3:body}", runs_on=True),
    "infinite sum": Template(r"\sum\limits_{{{0} \geq {1}}} {2:body}", runs_on=True),
    "infinite product": Template(r"\prod\limits_{{{0} \geq {1}}} {2:body}", runs_on=True),
    "derivative": Template(r"\frac{{d}}{{d{1}}} {0:atom}", runs_on=True),
    "prime mark": "{0}'({1})",
    "integral": Template(r"\int {0:body} \, d{1}", runs_on=True),
    "reversion": r"\mathrm{{Series\_Reversion}}\left({0}\right)",
    "divisor sum": Template(r"\sum\limits_{{{0} \mid {1}}} {2:body}", runs_on=True),
    "divisor product": Template(r"\prod\limits_{{{0} \mid {1}}} {2:body}", runs_on=True),
    "coefficient": Template(r"\left[{0}^{{{1}}}\right] {2:body}", runs_on=True),
    "hypergeom": r"F\left({0}; {1}; {2}\right)",
}

TypesetTerms = list[list[str]]
"""LaTeX in pieces between which a line may break: terms, each as its factors. A sign is part of the first factor."""


class _Typesetter(Walker):
    """It differs from the plain walk where LaTeX is not a line of text: in fractions, and in names."""

    brackets = r"\left({}\right)"
    infinity = r"\infty"
    short_sum_space = " "

    def printed(self, formula: Formula) -> Printed:
        """A power, a fraction or a root would be too small to read in an exponent of e."""
        if isinstance(formula, Call) and formula.name == "exp":
            exponent = self.printed(formula.arguments[0]).text
            if any(mark in exponent for mark in ("^", r"\frac", r"\sqrt")):
                return self._piece(rf"\exp\left({exponent}\right)", Binding.POWER)
        return super().printed(formula)

    def name(self, name: str) -> str:
        escaped = name.replace("_", r"\_")
        return name if len(name) <= 1 else rf"\mathrm{{{escaped}}}"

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
            texts.append(_dotted(piece.text) if texts else piece.text)
            runs_on = piece.runs_on
        return self._piece(" ".join(texts), Binding.PRODUCT, runs_on)

    def factors(self, formula: Formula, is_last: bool) -> list[str]:
        """Print one term of a sum in pieces. A bracket or a fraction is one piece."""
        whole = self.printed(formula)
        enclosed = whole.at_least(Binding.PRODUCT, is_last=is_last)
        if enclosed != whole:
            return [enclosed.text]
        if isinstance(formula, Loop | DivisorLoop | Coefficient):
            operator = self.printed(replace(formula, body=Name(""))).text.rstrip()
            return [operator, *self.factors(formula.body, is_last=True)]
        if not isinstance(formula, Multiply) or any(isinstance(factor, Invert) for factor in formula.factors):
            return [whole.text]
        pieces: list[str] = []
        for place, factor in enumerate(formula.factors, 1):
            first, *rest = self.factors(factor, is_last=place == len(formula.factors))
            pieces += [_dotted(first) if pieces else first, *rest]
        return pieces


def _dotted(factor: str) -> str:
    """Put a dot before a factor that would otherwise run into a number on its left."""
    return rf"\cdot {factor}" if factor[0].isdigit() or factor.startswith(r"\frac") else factor


def latex(formula: Formula) -> str:
    r"""The formula for math mode.

    >>> from ..parse import parse
    >>> print(latex(parse("4^n*(9*n^2 + 8)/n!")))
    \frac{4^{n} \left(9 n^{2} + 8\right)}{n!}
    """
    return _Typesetter(_TABLE).text(formula)


def latex_terms(formula: Formula, lead: str = "") -> TypesetTerms:
    r"""Give the same LaTeX in pieces, with `lead` before the first.

    >>> from ..parse import parse
    >>> latex_terms(parse("2*(n+1) - n"), "= ")
    [['= 2', '\\left(n + 1\\right)'], ['- n']]
    """
    terms, named = _summands(formula, lead), named_series(formula)
    return _after_comma(terms, _equations(named)) if named else terms


def _summands(formula: Formula, lead: str = "") -> TypesetTerms:
    summands = formula.terms if isinstance(formula, Add) else (formula,)
    terms: TypesetTerms = []
    for place, summand in enumerate(summands, 1):
        sign, size = ("-", summand.operand) if isinstance(summand, Negate) else ("+", summand)
        first, *rest = _Typesetter(_TABLE).factors(size, is_last=place == len(summands))
        before = f"{sign} " if terms else lead + sign.strip("+")
        terms.append([before + first, *rest])
    return terms


def _equations(named: list[Solution]) -> TypesetTerms:
    terms: TypesetTerms = []
    for each in named:
        terms = _after_comma(terms, _summands(each.left) + _summands(each.right, "= "))
        if each.start:
            terms = _after_comma(terms, [[f"{each.name}(0)"], *_summands(each.start, "= ")])
    return terms


def definition_latex_terms(definition: Definition, symbol: str = "a") -> TypesetTerms:
    """Give the definition in pieces, with `symbol` as the name of the sequence."""
    if isinstance(definition, TableDefinition):
        return _table_terms(definition)
    if isinstance(definition, DerivedDefinition):
        terms = [[f"{symbol}(n)"], *latex_terms(lettered(definition.formula, definition.table), "= ")]
        return _after_comma(terms, _table_terms(definition.table))
    if definition.form.is_series:
        heading = [rf"\text{{{definition.form.heading}:}}\quad"]
        if is_implicit_equation(definition.formula):
            return [heading, *_equations(named_series(definition.formula))]
        if definition.is_implicit:
            return [heading, ["A(x)"], *latex_terms(definition.formula, "= ")]
        return [heading, *latex_terms(definition.formula)]
    terms = [[f"{symbol}(n)"], *latex_terms(renamed(definition.formula, symbol), "= ")]
    start = rule_start(definition)
    if start is not None:
        terms[-1][-1] += r"\quad"
        terms.append([rf"(n \geq {start})"])
    for n, value in definition.initial:
        terms = _after_comma(terms, [[f"{symbol}({n})"], *latex_terms(value, "= ")])
    return terms


def _table_terms(table: TableDefinition) -> TypesetTerms:
    """Its series or its cases, without its range."""
    if table.is_riordan:
        return [[rf"\text{{{table.form}}}\ "], [rf"\left({latex(table.formula)}\right)"]]
    if not table.cases:
        return [[rf"\text{{{table.form}:}}\quad"], *latex_terms(table.formula)]
    terms: TypesetTerms = []
    for case in table.cases:
        equation = [[latex(Call(table.symbol, (case.row, case.column)))]]
        equation += latex_terms(lettered(case.formula, table), "= ")
        tests = [latex(lettered(test, table)) for test in case.tests]
        terms = _after_comma(terms, [*equation, [rf"\quad ({', '.join(tests)})"]] if tests else equation)
    return terms


def _after_comma(terms: TypesetTerms, further: TypesetTerms) -> TypesetTerms:
    if terms:
        terms[-1][-1] += r",\quad"
    return terms + further


def definition_latex(definition: Definition, symbol: str = "a") -> str:
    """The definition for math mode, with `symbol` as the name of the sequence."""
    return " ".join(factor for term in definition_latex_terms(definition, symbol) for factor in term)
