"""PARI/GP. A root or an exponential of a number is a float there, so those are only ever taken of series."""

from ....templates import Binding, Template, Templates
from ..language import Language
from . import COMMON, RAISED, function_templates

_TABLE: Templates = {
    **COMMON,
    **function_templates("pari"),
    "floor quotient": Template("{0:product}\\{1:power}", Binding.NEGATION),
    "floor root": "sqrtint({0})",
    "sum": "sum({0}={1}, {2}, {3})",
    "product": "prod({0}={1}, {2}, {3})",
    "divisor sum": "sumdiv({1}, {0}, {2})",
    "divisor product": "vecprod([{2} | {0}<-divisors({1})])",
    "if less": "if({0} < {1}, {2}, {3})",
    "if equal": "if({0} == {1}, {2}, {3})",
    "series": Template("{0} + O('x^{1:atom})", Binding.SUM),
    "series root": RAISED,
    "derivative": "deriv({0})",
    "integral": "intformal({0})",
    "reversion": "serreverse({0})",
    "composed": "subst({2}, 'x, {0})",
    "coefficient": "polcoef((x -> {0})('x + O('x^{2:atom})), {1})",
    "with x": "my(x='x+O('x^{1:atom})); {0}",
    "term": "polcoef({1}, {0})",
    "order": "{0:atom}",
    "coefficients": "Vec({0})",
    "times factorials": "Vec(serlaplace({1}))",
    "zeros": "vector({0})",
    "after zeros": "concat({1}, {0})",
    "without first": "{0}[{2}..-1]",
    "numerators": "apply(numerator, {0})",
    "denominators": "apply(denominator, {0})",
    "stored": "v[{0}]",
    "given": "{1}, ",
}
PARI = Language(
    _TABLE,
    function="{name}({arguments}) = {body};",
    recurrence="{name}(n) = my(v=List([{given}])); for(m={start}, n, listput(v, {body})); v[{at_n}];",
    series="my(N={length}, x='x+O('x^{precision})); {named}{terms}",
    equation="my(N={length}, x='x+O('x^N), A={start}); {named}for(i=1, N, A = {body} + O('x^N)); {terms}",
    named_series="my({name}={start}); for(i=1, {precision}, {name} = {body} + O('x^{precision})); ",
    solution="{name}(n, k) = my(N={precision}, x='x+O('x^N), B={start}); for(i=1, N, B = {body} + O('x^N)); {term};",
    listing="[{term} | n<-[{first}..{last}]]",
    table_listing="concat([[{term} | {place}<-[{low}..{high}]] | {line}<-[{first}..{last}]])",
    stores_by_index=False,
    lists_from_valuation=True,
    lists_functions=False,
    has_poles=True,
)
