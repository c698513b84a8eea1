"""Formulas and definitions in the notation of the OEIS, which the parser reads back as the same tree."""

from ..branches import evident_start
from ..definition import Definition
from ..functions import FUNCTIONS, function_of
from ..functions.choices import CHOICE
from ..table_definition import DerivedDefinition, Shape, TableCase, TableDefinition
from ..templates import Binding, Template, Templates
from ..tree import Call, Formula, Name, Number, Solution, map_calls, parts, walk
from .walker import Walker

_TABLE: Templates = {
    **{name: function.oeis for name, function in FUNCTIONS.items()},
    "call": "{name}({all})",
    **{test: Template(f"{{0:choice}} {test}", Binding.CHOICE) for test in ("is even", "is odd")},
    "list": "[{all}]",
    "power": Template("{0:factorial}^{1:atom}", Binding.POWER),
    "sum": Template("Sum_{{{0}={1}..{2}}} {3:body}", runs_on=True),
    "product": Template("Product_{{{0}={1}..{2}}} {3:body}", runs_on=True),
    "infinite sum": Template("Sum_{{{0}>={1}}} {2:body}", runs_on=True),
    "infinite product": Template("Product_{{{0}>={1}}} {2:body}", runs_on=True),
    "derivative": Template("d/d{1} {0:atom}", runs_on=True),
    "prime mark": "{0}'({1})",
    "integral": Template("Integral {0:body} d{1}", runs_on=True),
    "reversion": "Series_Reversion({0})",
    "divisor sum": Template("Sum_{{{0}|{1}}} {2:body}", runs_on=True),
    "divisor product": Template("Product_{{{0}|{1}}} {2:body}", runs_on=True),
    "coefficient": Template("[{0}^{1:atom}] {2:body}", runs_on=True),
    "hypergeom": "hypergeom({0}, {1}, {2})",
}


def oeis_text(formula: Formula) -> str:
    """The formula as an editor of the OEIS would write it.

    >>> from ..parse import parse
    >>> oeis_text(parse("sum(i=0, n, C(n + i, i)(n^2+1)) - 2n!"))
    '(Sum_{i=0..n} binomial(n+i,i)*(n^2 + 1)) - 2*n!'
    """
    return Walker(_TABLE).text(map_calls(formula, "=", _with_parities)) + _where(named_series(formula))


def _with_parities(sides: tuple[Formula, ...]) -> Formula:
    match sides:
        case Call("mod", (subject, Number(2))), Number(0 | 1 as remainder):
            return Call("is odd" if remainder else "is even", (subject,))
        case _:
            return Call("=", sides)


def named_series(formula: Formula) -> list[Solution]:
    """One for each name, each before those that its equation uses."""
    last_first = reversed([node for node in walk(formula) if isinstance(node, Solution)])
    return list(reversed({node.name: node for node in last_first}.values()))


def is_implicit_equation(formula: Formula) -> bool:
    """Whether it is just A(x), the solution of an equation."""
    return isinstance(formula, Solution) and (formula.name, formula.argument) == ("A", Name("x"))


def _where(named: list[Solution]) -> str:
    clauses = [_equation(each, shows_start=each.name == "A" or evident_start(each) != each.start) for each in named]
    return f", where {' and '.join(clauses)}" if clauses else ""


def _equation(solution: Solution, *, shows_start: bool) -> str:
    text = Walker(_TABLE).text
    start = f", with {solution.name}(0) = {text(solution.start)}" if shows_start and solution.start else ""
    return f"{text(solution.left)} = {text(solution.right)}{start}"


def definition_text(definition: Definition, symbol: str = "a") -> str:
    """The definition without a closing period, with `symbol` as the name of the sequence. It leaves out the offset.

    >>> from ..sentences.definitions import read_definition
    >>> definition_text(read_definition("a(0)=1; a(n)=n a(n-1)"))
    'a(n) = n*a(n-1) for n >= 1, with a(0) = 1'
    """
    if isinstance(definition, TableDefinition):
        return _table_text(definition)
    if isinstance(definition, DerivedDefinition):
        table, text = definition.table, _table_text(definition.table)
        term = oeis_text(lettered(definition.formula, table))
        return f"{symbol}(n) = {term}, where {table.symbol} is the {text[0].lower()}{text[1:]}"
    if definition.form.is_series and is_implicit_equation(definition.formula):
        own, *others = named_series(definition.formula)
        return f"{definition.form.heading} A(x) satisfies {_equation(own, shows_start=True)}{_where(others)}"
    if definition.form.is_series:
        joiner = " A(x) satisfies A(x) =" if definition.is_implicit else ":"
        return f"{definition.form.heading}{joiner} {oeis_text(definition.formula)}"
    text = f"{symbol}(n) = {oeis_text(renamed(definition.formula, symbol))}"
    start = rule_start(definition)
    if start is not None:
        text += f" for n >= {start}"
    if definition.initial:
        text += ", with " + ", ".join(f"{symbol}({n}) = {_value_text(value)}" for n, value in definition.initial)
    return text


def shape_words(shape: Shape) -> tuple[str, str]:
    """The heading of a table's name, and its range."""
    kind = "Triangle" if shape.is_regular else "Irregular triangle"
    extent = f"n >= {shape.first_row}, k >= {shape.first_column}"
    if shape.last_column:
        extent = f"n >= {shape.first_row}, {shape.first_column} <= k <= {Walker(_TABLE).printed(shape.last_column)}"
    return f"{kind if shape.is_triangle else 'Square array'} read by {shape.way}", extent


def _table_text(table: TableDefinition) -> str:
    """The table as the name of its entry, with its range and the direction in which it is read."""
    heading, extent = shape_words(table.shape)
    if table.is_riordan:
        return f"{heading}: {table.form} ({', '.join(map(oeis_text, parts(table.formula)))}), {extent}"
    if not table.cases:
        series = "e.g.f." if table.has_factorials else "g.f."
        return f"{heading}: {table.symbol}(n,k), {extent}, with {series} {oeis_text(table.formula)}"
    *boundaries, rule = (_case_text(case, table) for case in table.cases)
    if not boundaries and not table.cases[0].tests:
        return f"{heading}: {rule}, {extent}"
    given = "".join(f"{case}, " for case in boundaries)
    return f"{heading}: {table.symbol}(n,k), {extent}, where {given}{given and 'and otherwise '}{rule}"


def _case_text(case: TableCase, table: TableDefinition) -> str:
    case = case.changed(lambda formula: lettered(formula, table))
    equation = f"{oeis_text(Call(table.symbol, (case.row, case.column)))} = {_value_text(case.formula)}"
    return f"{equation} if {' and '.join(map(oeis_text, case.tests))}" if case.tests else equation


def lettered(formula: Formula, table: TableDefinition) -> Formula:
    """The formula with the table under its own letter."""
    return map_calls(formula, "T", lambda arguments: Call(table.symbol, arguments))


def _value_text(value: Formula) -> str:
    """Without brackets, the cases of an initial value would be read as those of the formula."""
    return f"({oeis_text(value)})" if function_of(value) is CHOICE else oeis_text(value)


def rule_start(definition: Definition) -> int | None:
    """The n from which the formula gives every term, if the initial values are just the terms before it."""
    given = [n for n, _ in definition.initial]
    if given and given == list(range(definition.first_index, given[-1] + 1)):
        return given[-1] + 1
    return None


def renamed(formula: Formula, symbol: str) -> Formula:
    """The formula with calls of `symbol` in place of those of a()."""
    return map_calls(formula, "a", lambda arguments: Call(symbol, arguments))
