"""Mathematica. Its 0^0 has no value. Coefficients are taken one by one, since CoefficientList drops final zeros."""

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
    "composed": "(A /. x -> {0})",
    "coefficient": "Coefficient[Normal[Series[{0}, {{x, 0, {2}}}]], x, {1}]",
    "term": "Coefficient[f, x, {0}]",
}
MATHEMATICA = Language(
    _TABLE,
    function="{name}[{blanks}] := {body};",
    recurrence="{name}[n_] := {name}[n] = {body};",
    series="f = Normal[Series[{body}, {{x, 0, {precision}}}]];",
    equation="A = {start}; Do[A = Normal[Series[{body}, {{x, 0, {precision}}}]], {{{precision}}}]; f = A;",
    listing="Table[{term}, {{n, {first}, {last}}}]",
    table_listing="Flatten[Table[{term}, {{d, 0, {last}}}, {{e, 0, d}}]]",
    has_poles=True,
    has_zero_to_the_zero=False,
)
