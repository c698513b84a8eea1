"""The growth of a sequence as a line of an entry, such as a(n) ~ 4^n/sqrt(Pi*n)."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from flint import arb, fmpq, fmpq_poly, fmpz, fmpz_poly

from ..maths.asymptotics.constants import Constant
from ..maths.asymptotics.growth import PRECISION, Growth, LeadingTerm
from ..maths.exact import X
from ..maths.flint_settings import flint_setting
from .algebra import ONE, add, call, number, polynomial, power, product, shifted
from .printing import TypesetTerms, latex_terms, oeis_text
from .tree import Formula, Name, Number, substitute

_MOST_DIGITS, _FEWEST_DIGITS = 25, 6
_TRIAL_PRIMES = 1_000  # a square of a larger prime may stay under a root
_N, _PI, _HALF = Name("n"), call("Pi"), fmpq(1, 2)


@dataclass(frozen=True)
class AsymptoticLine:
    """It can be printed as OEIS text, or typeset without the meanings of its constants."""

    cases: tuple[tuple[Formula, list[int]], ...]
    """Each right side, with the residues of n modulo the period for which it holds."""
    period: int
    decimals: dict[str, str]
    """The first digits of each named constant."""
    meanings: tuple[str, ...]
    """Such as `c = 0.2200437671...`."""
    status: Literal["proved", "numerical"]
    start: None = None

    def condition(self, residues: list[int]) -> str:
        if len(residues) == self.period:
            return ""
        if self.period == 2:
            return "if n is odd" if residues[0] else "if n is even"
        return f"if n == {' or '.join(map(str, residues))} (mod {self.period})"

    @property
    def where(self) -> str:
        return f"where {' and '.join(self.meanings)}" if self.meanings else ""

    @property
    def text(self) -> str:
        cases = [f"a(n) ~ {oeis_text(side)} {self.condition(residues)}".strip() for side, residues in self.cases]
        return ", ".join([*cases, self.where] if self.meanings else cases)

    def __str__(self) -> str:
        return self.text

    @property
    def latex_terms(self) -> TypesetTerms:
        terms: TypesetTerms = []
        for side, residues in self.cases:
            terms += [["a(n)"], *latex_terms(side, r"\sim ")]
            if condition := self.condition(residues):
                terms.append([rf"\quad\text{{{condition.replace('==', '≡')}}}\qquad"])
        return terms

    @property
    def expression(self) -> str | None:
        """The right side with decimals for the named constants, unless it differs by residue class."""
        (side, residues), *_ = self.cases
        digits = {name: Name(f"({text})" if text[0] == "-" else text) for name, text in self.decimals.items()}
        return None if self.condition(residues) else oeis_text(substitute(side, digits))


def asymptotic(growth: Growth) -> AsymptoticLine | None:
    """None if the terms oscillate, or if a constant is not known to enough digits.

    >>> from ..maths.asymptotics.poles import growth_from_poles
    >>> from ..maths.cfinite import CFinite
    >>> asymptotic(growth_from_poles(CFinite.of(X, 1 - X - X**2))).text
    'a(n) ~ ((1 + sqrt(5))/2)^n/sqrt(5)'
    """
    if not growth.estimates:
        return None
    writer = _Writer()
    residues: dict[Formula, list[int]] = {}
    with flint_setting("prec", PRECISION):
        for estimate in growth.estimates:
            residues.setdefault(writer.side(estimate), []).append(estimate.residue)
    if not all(writer.decimals.values()):
        return None
    cases, period = tuple(residues.items()), growth.estimates[0].period
    status = "proved" if growth.last_index is None else "numerical"
    return AsymptoticLine(cases, period, writer.decimals, tuple(writer.meanings.values()), status)


@dataclass
class _Product:
    """A rational number, times powers with rational exponents."""

    coefficient: fmpq = field(default_factory=lambda: fmpq(1))
    exponents: dict[Formula, fmpq] = field(default_factory=dict[Formula, fmpq])

    def include(self, base: Formula, exponent: fmpq | int = 1) -> None:
        if base != ONE and exponent:
            self.exponents[base] = self.exponents.get(base, fmpq(0)) + exponent

    def include_root(self, radicand: fmpq, root: int) -> None:
        """The root of a positive number, with as much as possible taken out of it."""
        if root == 1:
            self.coefficient *= radicand
            return
        radicands: dict[fmpq, int] = {}
        for part, sign in ((radicand.p, 1), (radicand.q, -1)):
            for prime, multiplicity in part.factor(trial_limit=_TRIAL_PRIMES):
                whole, rest = divmod(multiplicity, root)
                self.coefficient *= fmpq(prime) ** (sign * whole)
                radicands[fmpq(sign * rest, root)] = radicands.get(fmpq(sign * rest, root), 1) * int(prime)
        for exponent, base in radicands.items():
            self.include(Number(base), exponent)

    @property
    def formula(self) -> Formula:
        """Factors go under one root where they can, as in sqrt(2*Pi*n)."""
        groups: dict[tuple[fmpq, Formula | None], list[Formula]] = {}
        for base, exponent in self.exponents.items():
            is_plain_root = exponent.q > 1 and (isinstance(base, Number) or base in (_N, _PI))
            groups.setdefault((exponent, None if is_plain_root else base), []).append(base)
        above: list[Formula] = []
        below: list[Formula] = []
        for (exponent, _), bases in groups.items():
            (above if exponent > 0 else below).append(_raised(product(fmpq(1), bases), abs(exponent)))
        return product(self.coefficient, above, below)


def _raised(base: Formula, exponent: fmpq) -> Formula:
    return call("sqrt", base) if exponent == _HALF else power(base, number(exponent))


class _Writer:
    """It names each constant that cannot stand in the formula itself."""

    def __init__(self) -> None:
        self.decimals: dict[str, str] = {}
        self.meanings: dict[str, str] = {}

    def side(self, estimate: LeadingTerm) -> Formula:
        side = self._constant(estimate.constant, "c")
        steps = product(fmpq(1, estimate.period), [shifted("n", -estimate.residue)])
        side.include(power(self._constant(estimate.base, "d").formula, steps))
        side.include(call("factorial", _N), estimate.factorials)
        summands: list[Formula] = []
        for g, b in estimate.exponentials:
            summand = self._constant(b, "b")
            summand.include(_N, g)
            summands.append(summand.formula)
        if summands:
            side.include(call("exp", add(summands)))
        if (alpha := estimate.power.rational) is not None:
            side.include(_N, alpha)
        else:
            side.include(power(_N, self._constant(estimate.power, "p").formula))
        side.include(call("log", _N), estimate.logs)
        return side.formula

    def _constant(self, constant: Constant, letter: str) -> _Product:
        written = _Product()
        if constant.minimal is None:
            written.include(self._named(letter, constant.value))
            return written
        minimal, step = constant.minimal.deflation()  # the polynomial is one in z^step
        if minimal.degree() > 2:
            equation = polynomial(fmpq_poly(constant.minimal)(X**constant.root), "z")
            written.include(self._named(letter, constant.algebraic_part, after=f" is a root of {oeis_text(equation)}"))
        else:
            _include_radical(written, constant.algebraic_part, minimal, constant.root * step)
        for name, exponent in constant.powers:
            if name == "e":
                written.include(call("exp", number(abs(exponent))), 1 if exponent > 0 else -1)
            else:
                written.include(_PI if name == "Pi" else call("Gamma", number(fmpq(name))), exponent)
        if all(name in ("Pi", "e") for name, _ in constant.powers):
            return written
        return _Product(exponents={self._named(letter, constant.value, f"{oeis_text(written.formula)} = "): fmpq(1)})

    def _named(self, letter: str, value: arb, before: str = "", after: str = "") -> Formula:
        """The same number gets the same name again."""
        digits = leading_digits(value)
        taken = [name for name in self.decimals if name[0] == letter]
        name = next((name for name in taken if self.decimals[name] == digits), f"{letter}{len(taken) or ''}")
        self.decimals[name], self.meanings[name] = digits, f"{name} = {before}{digits}...{after}"
        return Name(name)


def _include_radical(written: _Product, value: arb, minimal: fmpz_poly, root: int) -> None:
    """`minimal` is that of value^root, and its degree is 1 or 2."""
    if value < 0:
        written.coefficient *= -1
    if minimal.degree() == 1:
        written.include_root(abs(fmpq(minimal[0], minimal[1])), root)
        return
    c, b, a = minimal.coeffs()
    v, radicand = fmpz(1), fmpz(1)  # value^root = (u + v*sqrt(radicand))/(2*a)
    for prime, multiplicity in (b * b - 4 * a * c).factor(trial_limit=_TRIAL_PRIMES):
        v, radicand = v * prime ** (multiplicity // 2), radicand * prime ** (multiplicity % 2)
    u, v = -b, v if 2 * a * value**root + b > 0 else -v
    common = u.gcd(v) if value**root > 0 else -u.gcd(v)
    surd = [number(fmpq(u, common)), product(fmpq(v, common), [call("sqrt", Number(int(radicand)))])]
    written.include(add(surd if u * common > 0 else reversed(surd)), fmpq(1, root))
    written.include_root(abs(fmpq(common, 2 * a)), root)


def leading_digits(value: arb) -> str:
    """The decimals that every number in the ball begins with, cut off and not rounded. Too few count as none.

    >>> leading_digits(arb("-0.0123456789 +/- 2e-10")), leading_digits(arb("2 +/- 1e-12"))
    ('-0.01234567', '')
    """
    if value.contains(0):
        return ""
    magnitude = int((abs(value).log() / arb(10).log()).mid().floor().fmpz()) + 1
    for places in range(max(_MOST_DIGITS - magnitude, 1), max(_FEWEST_DIGITS - magnitude, 1) - 1, -1):
        if digits := (abs(value) * fmpz(10) ** places).floor().unique_fmpz():
            text = str(digits).zfill(places + 1)
            return f"{'-' if value < 0 else ''}{text[:-places]}.{text[-places:]}"
    return ""
