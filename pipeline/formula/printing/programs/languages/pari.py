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
    "composed": "subst(A, 'x, {0})",
    "coefficient": "polcoef((x -> {0})('x + O('x^{2:atom})), {1})",
    "term": "polcoef(f, {0})",
}
PARI = Language(
    _TABLE,
    function="{name}({arguments}) = {body};",
    recurrence="memo = Map();\n"
    "{name}(n) = my(value); if(!mapisdefined(memo, n, &value), value = {body}; mapput(memo, n, value)); value;",
    series="my(x='x+O('x^{precision})); f = {body};",
    equation="my(x='x+O('x^{precision}), A={start}); for(n=1, {precision}, A = {body} + O('x^{precision})); f = A;",
    listing="print([{term} | n<-[{first}..{last}]])",
    table_listing="print(concat(vector({stop}, r, my(d=r-1); [{term} | e<-[0..d]])))",
    lists_functions=False,
    has_poles=True,
)
