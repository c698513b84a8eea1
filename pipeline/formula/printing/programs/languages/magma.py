"""Magma. It keeps integers and rationals apart, and must be told the type of a sequence that may be empty."""

from ....templates import Binding, Template, Templates
from ..language import Language
from . import COMMON, RAISED, function_templates

_TABLE: Templates = {
    **COMMON,
    **function_templates("magma"),
    "stored": "v[{0}]",
    "integer": Template("Integers()!({0})", Binding.PRODUCT),
    "exact quotient": Template("{0:product} div {1:power}", Binding.PRODUCT),
    "floor quotient": Template("{0:product} div {1:power}", Binding.NEGATION),
    "floor root": "Isqrt({0})",
    "sum": Template("&+[{3}: {0} in [{1:sum}..{2:sum}]]", Binding.PRODUCT),
    "product": Template("&*[{3}: {0} in [{1:sum}..{2:sum}]]", Binding.PRODUCT),
    "sum of none": Template("&+[{5}| {3}: {0} in [{1:sum}..{2:sum}]]", Binding.PRODUCT),
    "product of none": Template("&*[{5}| {3}: {0} in [{1:sum}..{2:sum}]]", Binding.PRODUCT),
    "divisor sum": Template("&+[{2}: {0} in Divisors({1})]", Binding.PRODUCT),
    "divisor product": Template("&*[{2}: {0} in Divisors({1})]", Binding.PRODUCT),
    "integers": "Integers()",
    "rationals": "Rationals()",
    "ring": "R",
    "if less": Template("{0:sum} lt {1} select {2:sum} else {3}", Binding.CHOICE),
    "if equal": Template("{0:sum} eq {1} select {2:sum} else {3}", Binding.CHOICE),
    "series": Template("R!({0})", Binding.PRODUCT),
    "series root": RAISED,
    "composed": "Evaluate({2}, {0})",
    "coefficient": "(Coefficient(R!({0}), {1}) where x is R.1 where R is PowerSeriesRing(Rationals(), {2}))",
    "term": "Coefficient({1}, {0})",
}
_RING = "N := {length}; R<x> := PowerSeriesRing(Rationals(), {precision});"
MAGMA = Language(
    _TABLE,
    function="{name} := func<{arguments} | {body}>;",
    recurrence="function {name}(n) v := AssociativeArray();\n"
    "for m in [{start}..n] do v[m] := {body}; end for; return v[n]; end function;",
    series=_RING + " A := R!({body});\n{terms}",
    equation=_RING + " A := R!({start});\nfor n in [1..N] do A := R!({body}); end for;\n{terms}",
    listing="[{term}: n in [{first}..{last}]];",
    table_listing="[{term}: {place} in [{low}..{high}], {line} in [{first}..{last}]];",
)
