"""What entries write without saying what it means, such as F(n) for the Fibonacci numbers.

A claim that is read so has a caveat: it passes if it holds, and is never proved or called false.
"""

import re
from dataclasses import replace

from ...formula.tree import Call, Formula, map_parts
from .claim import Claim, read_claim

_CAVEAT = "it leaves a meaning open, and the usual one was taken"
_FUNCTIONS = {
    ("C", 1): "Catalan",
    ("F", 1): "Fibonacci",
    ("H", 1): "Harmonic",
    ("L", 1): "Lucas",
    ("S2", 2): "Stirling2",
    ("d", 1): "tau",
    ("rad", 1): "A007947",
}
_OWN_LETTER = re.compile(r"(?:^|: )(?P<letter>[B-SU-Z])\(n\) = ")
_BARE_PHI = re.compile(r"\bphi\b(?!\s*\()")
_EULER_TRANSFORM = re.compile(
    r"Euler transform of (?P<kind>period|length)[ -](?P<count>[0-9]{1,2}) sequence:? "
    r"\[ ?(?P<terms>-?[0-9]+(?:, ?-?[0-9]+)*)(?:, ?\.\.\.)? ?\]"
)


def with_usual_meanings(claim: Claim, name: str) -> Claim:
    """The claim, in an entry of this name, with the usual meaning of whatever it leaves open."""
    text = _with_own_letter(claim.text, name)
    if claim.obstacle:
        text = _euler_transform(text) or _BARE_PHI.sub("((1 + sqrt(5))/2)", text)
    other = claim if text == claim.text else read_claim(text)
    if other.form.is_in_n:
        other = replace(other, equations=tuple(equation.changed(_usual_calls) for equation in other.equations))
    if other == claim or not other.equations:
        return claim
    return replace(other, text=claim.text, conjectured=claim.conjectured, caveat=claim.caveat or _CAVEAT)


def _usual_calls(formula: Formula) -> Formula:
    formula = map_parts(formula, _usual_calls)
    if isinstance(formula, Call):
        return Call(_FUNCTIONS.get((formula.name, len(formula.arguments)), formula.name), formula.arguments)
    return formula


def _with_own_letter(text: str, name: str) -> str:
    """The text with a() for the letter by which the entry's name calls its terms.

    >>> _with_own_letter("C(n) = C(2*n, n)/(n+1)", "Catalan numbers: C(n) = (2n)!/(n!(n+1)!).")
    'a(n) = C(2*n, n)/(n+1)'
    """
    own = _OWN_LETTER.search(name)
    return re.sub(rf"\b{own['letter']}\((?=(?:[^(),x]|\([^()]*\))*\))", "a(", text) if own else text


def _euler_transform(text: str) -> str | None:
    """The g.f. that such a sentence usually means, which starts with a(0) = 1."""
    found = _EULER_TRANSFORM.fullmatch(text)
    exponents = found["terms"].split(",") if found else []
    if not found or len(exponents) != int(found["count"]):
        return None
    start, product = (f"{len(exponents)}*k + ", "Product_{k>=0} ") if found["kind"] == "period" else ("", "")
    factors = (f"(1 - x^({start}{place}))^(-({exponent}))" for place, exponent in enumerate(exponents, 1))
    return f"G.f.: {product}{'*'.join(factors)}"
