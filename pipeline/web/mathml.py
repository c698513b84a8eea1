"""Formulas as MathML, which browsers draw without any script. They do not break its lines, so it comes in pieces."""

from itertools import pairwise
from xml.etree import ElementTree

from latex2mathml.converter import convert
from markupsafe import Markup

from ..api.web_queries import Statement

_LONGEST_TYPESET = 600
_MINUS, _SIMILAR = "\u2212", "\u223c"


def mathml(formula: Statement) -> list[list[Markup]] | None:
    """Give each term as a list of its factors. None is for a formula so long that plain text serves better."""
    if len(formula.text) > _LONGEST_TYPESET:
        return None
    terms = formula.latex_terms
    for term in terms[1:]:
        term[0] = f"{{}} {term[0]}"  # with something on both sides, a sign is spaced as an operator
    # Safe as markup: it is printed from a parse tree, which holds only numbers and the names that the parser knows.
    return [[Markup(_converted(factor)) for factor in term] for term in terms]


def _converted(latex: str) -> str:
    """Convert, and mend three things that latex2mathml gets wrong."""
    math = ElementTree.fromstring(convert(rf"\displaystyle {latex}", xmlns=""))
    for power in math.findall(".//msup"):
        *base, exponent = power
        if len(base) > 1:  # a binomial and its brackets, which a browser would not draw as one base
            row = ElementTree.Element("mrow")
            row.extend(base)
            power[:] = [row, exponent]
    for parent in math.iter():
        if parent.text == "~":  # it would be a tilde, without the spaces of a relation
            parent.tag, parent.text = "mo", _SIMILAR
        for before, element in pairwise(parent):
            if (before.text, element.text) == ("(", _MINUS):  # or it is spaced as a subtraction
                element.set("form", "prefix")
    return ElementTree.tostring(math, encoding="unicode", short_empty_elements=False)
