"""Maple. Its `add` and `mul` give 0 and 1 over any empty range, which its `sum` and `product` do not."""

from ....templates import Templates
from ..language import Language
from . import COMMON, RAISED, function_templates

_TABLE: Templates = {
    **COMMON,
    **function_templates("maple"),
    "sum": "add({3}, {0}={1}..{2})",
    "product": "mul({3}, {0}={1}..{2})",
    "divisor sum": "add({2}, {0} in numtheory[divisors]({1}))",
    "divisor product": "mul({2}, {0} in numtheory[divisors]({1}))",
    "if less": "`if`({0} < {1}, {2}, {3})",
    "if equal": "`if`({0} = {1}, {2}, {3})",
    "root": RAISED,
    "floor root": "floor(sqrt({0}))",
    "without roots": "radnormal({0})",
    "series root": RAISED,
    "composed": "subs(x={0}, {2})",
    "coefficient": "coeff(series({0}, x, {2}), x, {1})",
    "term": "coeff({1}, x, {0})",
}
MAPLE = Language(
    _TABLE,
    function="{name} := {tuple} -> {body}:",
    recurrence="{name} := proc(n) option remember; {body} end proc:",
    series="N := {length}: A := series({body}, x, {precision}):\n{terms}",
    equation="N := {length}: A := {start}: to N do A := convert(series({body}, x, N), polynom) end do:\n{terms}",
    listing="seq({term}, n={first}..{last});",
    table_listing="seq(seq({term}, {place}={low}..{high}), {line}={first}..{last});",
    table_recurrence="{name} := proc(n, k) option remember; {body} end proc:",
    has_poles=True,
)
