"""What entries write without saying all that it means, such as F(n) for the Fibonacci numbers.

A claim that is read so has a caveat: it passes if it holds, and is never proved or called false.
"""

import re
from dataclasses import replace
from functools import partial
from itertools import product

from ...formula.definition import Form
from ...formula.sentences.equality import TABLES, Equality
from ...formula.tree import Call, Coefficient, Formula, Name, Number, map_parts, substitute
from .claim import Claim, read_claim
from .dirichlet import dirichlet_equation

_OPEN = "it leaves a meaning open, and the usual one was taken"
_FIRST_VALUES = range(1, 5)
_FEW_VALUES = f"its letters other than n were tried from {_FIRST_VALUES[0]} to {_FIRST_VALUES[-1]}"
_FUNCTIONS = {
    ("C", 1): "Catalan",
    ("F", 1): "Fibonacci",
    ("H", 1): "Harmonic",
    ("L", 1): "Lucas",
    ("S2", 2): "Stirling2",
    ("d", 1): "tau",
    ("rad", 1): "A007947",
}
_ENTRY = r"(?:[A-Za-z ]+ \((?=A[0-9]{6}\)))?(A[0-9]{6})\)?"
_REWORDINGS = {
    r" [(\[][A-Z][a-z]+(?:(?:,|-| and|) ?[A-Z][a-z]+){0,3}[)\]]$": "",  # the surnames of a source
    r"\bphi\b(?!\s*\()": "((1 + sqrt(5))/2)",
    # A bound may be meant for large n only.
    r"^((?:For [^,]*, )?)(a\(n\) ?[<>]=?[^=]*?)((?:,? for .*)?)$": r"\1(1 if \2, otherwise 0) = 1\3",
    # A transform may start at another index.
    rf"^(?:Equals )?[Bb]inomial transform of {_ENTRY}$": r"a(n) = Sum_{k=0..n} binomial(n,k)*\1(k)",
    rf"^Inverse binomial transform of {_ENTRY}$": r"a(n) = Sum_{k=0..n} (-1)^(n-k)*binomial(n,k)*\1(k)",
    rf"^Partial sums of {_ENTRY}$": r"a(n) - a(n-1) = \1(n)",
}
_OWN_LETTER = re.compile(r"(?:^|: )(?P<letter>[B-SU-Z])\(n\) = ")
_EULER_TRANSFORM = re.compile(
    r"Euler transform of (?P<kind>period|length)[ -](?P<count>[0-9]{1,2}) sequence:? "
    r"\[ ?(?P<terms>-?[0-9]+(?:, ?-?[0-9]+)*)(?:, ?\.\.\.)? ?\]"
)


def with_usual_meanings(claim: Claim, name: str) -> Claim:
    """The claim, in an entry of this name, with the usual meaning of whatever it leaves open."""
    text, caveat = _with_own_letter(claim.text, name), _OPEN
    if claim.obstacle:
        text = _euler_transform(text) or text
        for words, meaning in _REWORDINGS.items():
            text = re.sub(words, meaning, text)
    other = claim if text == claim.text else read_claim(text)
    if dirichlet := dirichlet_equation(text):
        other = Claim(text, equations=(dirichlet,))
    elif any(map(_is_between_series, other.equations)):
        other = replace(other, form=Form.TERM, equations=tuple(map(_of_coefficients, other.equations)))
    elif other.form.is_in_n:
        equations = [each for equation in other.equations for each in _instances(equation.changed(_usual_calls))]
        caveat = _FEW_VALUES if len(equations) > len(other.equations) else caveat
        other = replace(other, equations=tuple(equations))
    if other == claim or not other.equations:
        return claim
    caveat = f"{claim.caveat}, and {caveat}" if claim.caveat and not claim.obstacle else caveat
    return replace(other, text=claim.text, conjectured=claim.conjectured, caveat=caveat)


def _usual_calls(formula: Formula) -> Formula:
    formula = map_parts(formula, _usual_calls)
    if isinstance(formula, Call):
        return Call(_FUNCTIONS.get((formula.name, len(formula.arguments)), formula.name), formula.arguments)
    return formula


def _is_between_series(equation: Equality) -> bool:
    """Whether it is like Sum_{n>=0} a(n)*x^(2*n)/(2*n)! = sec(x)."""
    return len(equation.sides) > 1 and equation.names == {"x"} and "a" in equation.called


def _of_coefficients(equation: Equality) -> Equality:
    return equation.changed(lambda side: Coefficient("x", Name("n"), side))


def _instances(equation: Equality) -> list[Equality]:
    """An identity like a(m+n) = a(m) + a(n) + m*n, at the first few values of its other letters."""
    letters = sorted(equation.names - {"n"})
    is_of_terms = "a" in equation.called and equation.called.isdisjoint(TABLES)
    if not (is_of_terms and "n" in equation.names and set(letters) <= {"k", "m"}):
        return [equation]
    instances: list[Equality] = []
    for values in product(_FIRST_VALUES, repeat=len(letters)):
        if equation.admits(dict(zip(letters, values))):
            numbers = dict(zip(letters, map(Number, values)))
            instances.append(equation.changed(partial(substitute, values=numbers)))
    return instances if len(instances) > 1 else [equation]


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
    start, sign = (f"{len(exponents)}*k + ", "Product_{k>=0} ") if found["kind"] == "period" else ("", "")
    factors = (f"(1 - x^({start}{place}))^(-({exponent}))" for place, exponent in enumerate(exponents, 1))
    return f"G.f.: {sign}{'*'.join(factors)}"
