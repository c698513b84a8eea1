"""SageMath. Its preparser makes `/` and `^` exact, and a series lives in a ring of fixed precision."""

from ....templates import Binding, Template, Templates
from ..language import Language
from . import COMMON, RAISED, function_templates

_TABLE: Templates = {
    **COMMON,
    **function_templates("sage"),
    "exact quotient": Template("{0:product}//{1:power}", Binding.PRODUCT),
    "floor quotient": Template("{0:product}//{1:power}", Binding.NEGATION),
    "sum": "sum({3} for {0} in ({1:sum}..{2:sum}))",
    "product": "prod({3} for {0} in ({1:sum}..{2:sum}))",
    "divisor sum": "sum({2} for {0} in divisors({1}))",
    "divisor product": "prod({2} for {0} in divisors({1}))",
    "if less": Template("{2:sum} if {0:sum} < {1} else {3}", Binding.CHOICE),
    "if equal": Template("{2:sum} if {0:sum} == {1} else {3}", Binding.CHOICE),
    "root": RAISED,
    "integer": "ZZ({0})",
    "floor root": "isqrt({0})",
    "without roots": "QQ(QQbar({0}))",
    "series": "R({0})",
    "series root": RAISED,
    "composed": "{2}({0})",
    "coefficient": '(lambda R, x: R({0})[{1}])(*PowerSeriesRing(QQ, "x", default_prec={2}).objgen())',
    "term": "{1}[{0}]",
}
_RING = "N = {length}; R.<x> = PowerSeriesRing(QQ, default_prec={precision})\n"
SAGE = Language(
    _TABLE,
    function="def {name}({arguments}): return {body}",
    recurrence="@cached_function\ndef {name}(n): return {body}",
    series=_RING + "A = R({body})\n{terms}",
    equation=_RING + "A = R({start})\nfor _ in range(N): A = R({body}).add_bigoh(N)\n{terms}",
    listing="print([{term} for n in ({first}..{last})])",
    table_listing="print([{term} for {line} in ({first}..{last}) for {place} in ({low}..{high})])",
    cuts_products=False,
    row_listing="for {line} in ({first}..{last}): print([{term} for {place} in ({low}..{high})])",
    table_recurrence="@cached_function\ndef {name}(n, k): return {body}",
    first_place=0,
)
