"""What a sentence such as `a(n) ~ c*4^n/sqrt(n), where c = 0.5641895...` claims."""

import re
from typing import NamedTuple

from flint import arb, fmpq

from ...formula.enclosure import enclosure
from ...formula.errors import NotationError
from ...formula.parse import parse
from ...formula.sentences import wording
from ...formula.tree import Formula, free_names, substitute, walk

_SENTENCE = re.compile(
    rf"(?i:(?:{wording.OPENING.pattern}|asymptotic(?:s|ally)?[:,]?) ?)*+a\(n\) ?~ ?(?P<cases>.+?)"
    r"(?:,? (?:as|for) n ?-> ?(?:oo|infinity))?(?:,? (?:where|with) (?P<constants>.+))?"
)
_NEXT_CASE = re.compile(r"[,;] (?:and )?a\(n\) ~ ")
_CASE = re.compile(
    r"(?P<side>.+?)(?:,? if n (?:is (?P<parity>even|odd)"
    r"|== (?P<residues>[0-9]{1,2}(?: or [0-9]{1,2})*) \(mod (?P<modulus>[1-9]|1[0-2])\)))?"
)
_NEXT_CONSTANT = re.compile(r"(?:,? and |, )(?=[A-Za-z]\w* ?=)")
_CONSTANT = re.compile(r"(?P<name>[A-Za-z]\w*) ?=(?P<values>.+?)(?: is (?:the|a) .*| \(A[0-9]{6}\))?")
_DECIMAL = re.compile(r"(?<![\w.])(?P<whole>[0-9]+)\.(?P<places>[0-9]+)(?: ?\.{2,})?")
_TRIAL_INDEX = 1_000
_MOST_CONSTANTS, _LARGEST_FORMULA = 20, 2_000  # nodes; constants that use each other can grow without bound


class AsymptoticCase(NamedTuple):
    side: Formula
    modulus: int
    residues: tuple[int, ...]


class AsymptoticClaim(NamedTuple):
    """The constants are written out in each side, but for the decimal numbers, which have names."""

    cases: tuple[AsymptoticCase, ...]
    decimals: dict[str, tuple[fmpq, int]]
    """The value of each, and its number of places."""


def read_asymptotic(text: str) -> AsymptoticClaim | None:
    """None unless the whole sentence is of this kind.

    >>> claim = read_asymptotic("Empirical: a(n) ~ c*4^n if n is odd, where c = 0.56...")
    >>> claim.cases[0].residues, list(claim.decimals.values())
    ((1,), [(14/25, 2)])
    """
    decimals: dict[str, tuple[fmpq, int]] = {}

    def named(number: re.Match[str]) -> str:
        name, places = f"decimal{len(decimals)}", len(number["places"])
        decimals[name] = fmpq(number["whole"] + number["places"]) / 10**places, places
        return f"({name})"

    sentence = _SENTENCE.fullmatch(_DECIMAL.sub(named, text).rstrip(". ")) if "~" in text else None
    if sentence is None:
        return None
    trial = {"n": arb(_TRIAL_INDEX), **{name: arb(value) for name, (value, _) in decimals.items()}}
    constants = _constants(sentence["constants"], trial) if sentence["constants"] else {}
    cases = [_case(case, constants, trial) for case in _NEXT_CASE.split(sentence["cases"])]
    return AsymptoticClaim(tuple(filter(None, cases)), decimals) if all(cases) else None


def _case(text: str, constants: dict[str, Formula] | None, trial: dict[str, arb]) -> AsymptoticCase | None:
    case = _CASE.fullmatch(text)
    side = _formula(case["side"], constants, trial) if case and constants is not None else None
    if case is None or side is None:
        return None
    if case["parity"]:
        return AsymptoticCase(side, 2, (int(case["parity"] == "odd"),))
    return AsymptoticCase(side, int(case["modulus"] or 1), tuple(map(int, (case["residues"] or "0").split(" or "))))


def _constants(text: str, trial: dict[str, arb]) -> dict[str, Formula] | None:
    """In `c = Gamma(1/3) = 2.6789...`, a constant is the first thing that has a value. It may use the others."""
    clauses = [_CONSTANT.fullmatch(clause) for clause in _NEXT_CONSTANT.split(text)]
    values = {clause["name"]: clause["values"].split("=") for clause in clauses if clause}
    if len(values) != len(clauses) or len(values) > _MOST_CONSTANTS or values.keys() & {"n", "e", "Pi"}:
        return None
    constants: dict[str, Formula] = {}
    for name in [*values] * 2:
        formulas = (_formula(value, constants, trial) for value in values[name])
        if formula := next(filter(None, formulas), None):
            constants[name] = formula
    return constants


def _formula(text: str, constants: dict[str, Formula], trial: dict[str, arb]) -> Formula | None:
    """The formula with the constants written out, if it then has a value."""
    try:
        formula = parse(text)
    except NotationError:
        return None
    formula = substitute(formula, {name: constants[name] for name in free_names(formula) & constants.keys()})
    if any(count > _LARGEST_FORMULA for count, _ in enumerate(walk(formula))):
        return None
    return formula if enclosure(formula, trial).is_finite() else None
