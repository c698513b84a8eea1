"""Python. Its `/` and its negative powers give floats, so fractions are spelled out. Series are SymPy's ring series."""

from ....functions.record import imported
from ....templates import Binding, Template, Templates
from ..language import Language
from . import COMMON, function_templates

_RING_SERIES = "sympy.polys.ring_series"
_FRACTION, _PROD = "from fractions import Fraction", "from math import prod"
_DIVISORS = "from sympy import divisors"
_RING = ("from sympy import QQ", "from sympy import ring", 'R, x = ring("x", QQ)')
_TABLE: Templates = {
    **COMMON,
    **function_templates("python"),
    "power": Template("{0:atom}**{1:atom}", Binding.POWER),
    "integer": "int({0})",
    "quotient": imported("fractions", "Fraction"),
    "fraction": imported("fractions", "Fraction"),
    "exact quotient": Template("{0:product}//{1:power}", Binding.PRODUCT),
    "floor quotient": Template("{0:product}//{1:power}", Binding.NEGATION),
    "floor root": imported("math", "isqrt"),
    "sum": "sum({3} for {0} in range({1}, {4}))",
    "product": imported("math", "prod", "prod({3} for {0} in range({1}, {4}))"),
    "sum from 0": "sum({3} for {0} in range({4}))",
    "product from 0": imported("math", "prod", "prod({3} for {0} in range({4}))"),
    "divisor sum": Template("sum({2} for {0} in divisors({1}))", needs=(_DIVISORS,)),
    "divisor product": Template("prod({2} for {0} in divisors({1}))", needs=(_DIVISORS, _PROD)),
    "if less": Template("{2:sum} if {0:sum} < {1} else {3}", Binding.CHOICE),
    "if equal": Template("{2:sum} if {0:sum} == {1} else {3}", Binding.CHOICE),
    "series": Template("R({0})", needs=_RING),
    "constant": "QQ(*{0:atom}.as_integer_ratio())",
    "constant quotient": "QQ({0}, {1})",
    "series power": imported(_RING_SERIES, "rs_pow", "rs_pow({0}, {1}, x, {2})"),
    "inverse": imported(_RING_SERIES, "rs_series_inversion", "rs_series_inversion({0}, x, {1})"),
    "shift": Template("{0:product}//{1:power}", Binding.NEGATION),
    "derivative": "R({0}).diff(x)",
    "integral": imported(_RING_SERIES, "rs_integrate", "rs_integrate(R({0}), x)"),
    "reversion": imported(_RING_SERIES, "rs_series_reversion", "rs_series_reversion({0}, x, {1}, x)"),
    "composed": imported(_RING_SERIES, "rs_subs", "rs_subs({2}, {{x: {0}}}, x, {1})"),
    "coefficient": Template("Fraction(str(R({0}).coeff(x**{1:atom})))", needs=(_FRACTION, *_RING)),
    "term": "{1:atom}.coeff(x**{0})",
    "stored": "a[{0}]",
    "given": "{0}: {1}, ",
    "whole term": "int({0})",
    "rational term": imported("fractions", "Fraction", "Fraction(str({0}))"),
}
_NEEDS = {"series": _RING, **dict.fromkeys(("equation", "solution"), (*_RING, f"from {_RING_SERIES} import rs_trunc"))}
PYTHON = Language(
    _TABLE,
    function="def {name}({arguments}): return {body}",
    recurrence="a = {{{given}}}\ndef {name}(n):\n    for m in range({size}, n+1): a[m] = {body}\n    return a[n]",
    series="N = {length}\nA = R({body})\n{terms}",
    equation="N = {length}\nA = R({start})\nfor _ in range(N): A = rs_trunc(R({body}), x, N)\n{terms}",
    solution="def {name}(n, k):\n    N = {length}\n    B = R({start})\n"
    "    for _ in range(N): B = rs_trunc(R({body}), x, N)\n    return {term}",
    listing="print([{term} for n in range({first}, {stop})])",
    table_listing="print([{term} for {line} in range({first}, {stop}) for {place} in range({low}, {end})])",
    row_listing="for {line} in range({first}, {stop}): print([{term} for {place} in range({low}, {end})])",
    table_recurrence="@cache\ndef {name}(n, k): return {body}",
    needs={**_NEEDS, "table_recurrence": ("from functools import cache",)},
    cuts_products=False,
    first_place=0,
    lists_functions=False,
    names_by_anumber=True,
)
