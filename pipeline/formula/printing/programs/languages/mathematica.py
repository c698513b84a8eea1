"""Mathematica. Its 0^0 has no value, CoefficientList drops final zeros, and Series carries enough terms itself."""

from ....templates import Templates
from ..language import Language
from . import COMMON, RAISED, function_templates

_TABLE: Templates = {
    **COMMON,
    **function_templates("mathematica", "[]"),
    "call": "{name}[{all}]",
    "earlier": "{0}[{1}]",
    "list": "{{{all}}}",
    "pick": "{0}[[{1}]]",
    "sum": "Sum[{3}, {{{0}, {1}, {2}}}]",
    "product": "Product[{3}, {{{0}, {1}, {2}}}]",
    "divisor sum": "Sum[{2}, {{{0}, Divisors[{1}]}}]",
    "divisor product": "Product[{2}, {{{0}, Divisors[{1}]}}]",
    "if less": "If[{0} < {1}, {2}, {3}]",
    "if equal": "If[{0} == {1}, {2}, {3}]",
    "root": RAISED,
    "floor root": "Floor[Sqrt[{0}]]",
    "without roots": "Simplify[Expand[{0}]]",
    "series root": RAISED,
    "derivative": "D[{0}, x]",
    "integral": "Integrate[Normal[Series[{0}, {{x, 0, {1}}}]], x]",
    "reversion": "Normal[InverseSeries[Series[{0}, {{x, 0, {1}}}]]]",
    "composed": "({2} /. x -> {0})",
    "coefficient in y": "SeriesCoefficient[{0}, {{y, 0, {1}}}]",
    "coefficient": "SeriesCoefficient[{0}, {{x, 0, {1}}}]",
    "term": "SeriesCoefficient[{1}, {{x, 0, {0}}}]",
    "expanded": "Series[{0}, {{x, 0, {1}}}]",
    "coefficients": "CoefficientList[{0}, x]",
    "padded coefficients": "PadRight[CoefficientList[{0}, x], {1}+1]",
    "times factorials": "{0}*Range[0, {2}]!",
    "zeros": "Table[0, {{{0}}}]",
    "after zeros": "Join[{1}, {0}]",
    "without first": "Drop[{0}, {1}]",
    "numerators": "Numerator[{0}]",
    "denominators": "Denominator[{0}]",
    "given": "{2}[{0}] = {1}; ",
}
MATHEMATICA = Language(
    _TABLE,
    function="{name}[{blanks}] := {body};",
    recurrence="{given}{name}[n_] := {name}[n] = {body};",
    series="nmax = {length}; {named}{terms}",
    equation="nmax = {length}; {named}A = {start}; Do[A = Normal[Series[{body}, {{x, 0, nmax}}]], {{nmax}}]; {terms}",
    named_series="{name} = {start}; Do[{name} = Normal[Series[{body}, {{x, 0, {precision}}}]], {{{precision}}}]; ",
    solution="{name}[n_, k_] := Module[{{nmax = {length}, B = {start}}}, "
    "Do[B = Normal[Series[{body}, {{x, 0, nmax}}]], {{nmax}}]; {term}];",
    listing="Table[{term}, {{n, {first}, {last}}}]",
    table_listing="Table[{term}, {{{line}, {first}, {last}}}, {{{place}, {low}, {high}}}] // Flatten",
    length=("nmax", 1),
    table_recurrence="{name}[n_, k_] := {name}[n, k] = {body};",
    has_poles=True,
    has_zero_to_the_zero=False,
)
