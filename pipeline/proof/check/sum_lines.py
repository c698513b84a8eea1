"""The argument about a formula with sums, as identities that a reader can check one by one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from flint import fmpq

from ...formula.algebra import ONE, ZERO, add, call, number, polynomial, power, product, shifted
from ...formula.printing import oeis_text
from ...formula.simplify import simplified
from ...formula.tree import Formula, Loop, Name, Negate, substitute
from ...maths.operators import Operator
from ...maths.quotient import Quotient
from .formula_parts import Sum
from .hyperterms import Expression, Hyperterm
from .lines import applied, at_n, equation, expanded, in_factors
from .region import Linear, Residue

_N, _K = Name("n"), Name("k")
_ROOT_FIVE = call("sqrt", number(5))
_PHI = product(fmpq(1, 2), [add([ONE, _ROOT_FIVE])])


class TelescopedPart(NamedTuple):
    """F(n,k) has the part multiple*H, of which the telescoper makes G(n,k+1) - G(n,k) for G = certificate*H."""

    h: Hyperterm
    multiple: Quotient
    certificate: Quotient


class Stretch(NamedTuple):
    """The k from `first` to `last` - 1 telescope by these parts. The summand at k = `last` is added as it is."""

    first: Linear
    last: Linear
    parts: list[TelescopedPart]


class SettledSum(NamedTuple):
    """The limits of a sum on one residue class, and the stretches, ascending, that cover it and its shifts."""

    limits: tuple[Linear, Linear]
    stretches: list[Stretch]


class SettledClass(NamedTuple):
    """On this residue class, the telescoper applied to the formula leaves `boundary`."""

    residue: Residue
    sums: list[SettledSum]
    boundary: Expression


@dataclass
class SumLines:
    """The text about the sequence `name`, which is `closed` plus the sums. Its identities hold for n >= least."""

    name: str
    closed: Formula
    sums: list[Sum]
    telescoper: Operator
    least: int

    def lines(self, classes: list[SettledClass], annihilator: Operator) -> Iterator[str]:
        suffixes = [str(place) for place in range(1, len(self.sums) + 1)] if len(self.sums) > 1 else [""]
        for suffix, piece in zip(suffixes, self.sums):
            yield f"Let {equation(_at(f'F{suffix}'), simplified(piece.summand))} for {_range_of(piece)}, and else 0."
            yield f"Let {equation(_at(f'D{suffix}'), applied(self.telescoper, f'F{suffix}', _K))}."
        left = self.name
        if self.telescoper != [1]:
            left = "b"
            yield f"Let {equation(at_n(left), applied(self.telescoper, self.name))}."
        numbers = count(1)
        for settled in classes:
            residue = settled.residue
            in_class = f" with n mod {residue.modulus} = {residue.remainder}" if len(classes) > 1 else ""
            explicit = add(_term(term, residue) for term in settled.boundary)
            if self.sums:
                yield f"For n >= {self.least}{in_class}, every term has a value, and:"
                yield from (f"  {line}" for line in self._class_lines(settled, suffixes, left, numbers))
                yield f"  {equation(at_n(left), explicit)}."
            else:
                yield f"For n >= {self.least}{in_class}, {equation(at_n(left), explicit)}."
        if any(settled.boundary for settled in classes):
            start = self.least + len(annihilator) - 1
            yield f"By the quotients of these terms, {equation(applied(annihilator, left))} for n >= {start}."

    def _class_lines(
        self, settled: SettledClass, suffixes: list[str], left: str, numbers: Iterator[int]
    ) -> Iterator[str]:
        """The lines that lead from the sums to what is left of them. Each part takes the next of the `numbers`."""
        whole = [_sum(f"F{suffix}", *each.limits) for suffix, each in zip(suffixes, settled.sums)]
        yield f"{equation(at_n(self.name), add([simplified(self.closed), *whole]))}."
        remains = [self._telescoper_of_closed()]
        for suffix, each in zip(suffixes, settled.sums):
            for first, last, parts in each.stretches:
                if first != last:
                    labelled = [(next(numbers), part) for part in parts]
                    yield from _stretch_lines(first, last, labelled, suffix, settled.residue)
                    for label, _ in labelled:
                        remains += [_at(f"G{label}", _line(last)), Negate(_at(f"G{label}", _line(first)))]
            remains += [_sum(f"D{suffix}", *run) for run in _runs([stretch.last for stretch in each.stretches])]
        yield f"{equation(at_n(left), add(remains))}."

    def _telescoper_of_closed(self) -> Formula:
        closed = simplified(self.closed)
        if closed == ZERO:
            return ZERO
        earlier = [substitute(closed, {"n": shifted("n", -j)}) for j in range(len(self.telescoper))]
        return simplified(
            add(product(fmpq(1), [polynomial(c, "n"), each]) for c, each in zip(self.telescoper, earlier))
        )


def _runs(indices: list[Linear]) -> list[tuple[Linear, Linear]]:
    """The first and the last of each run of consecutive indices."""
    present = set(indices)
    firsts = [k for k in indices if k - 1 not in present]
    lasts = [k for k in indices if k + 1 not in present]
    return list(zip(firsts, lasts))


def _stretch_lines(
    first: Linear, last: Linear, parts: list[tuple[int, TelescopedPart]], suffix: str, residue: Residue
) -> Iterator[str]:
    multiples: list[Formula] = []
    differences: list[Formula] = []
    for label, part in parts:
        h, r, g = (_at(f"{letter}{label}") for letter in "HRG")
        yield f"Let {equation(h, _term(part.h, residue))}."
        yield f"Let {equation(r, in_factors(part.certificate.top, part.certificate.bottom))}, its certificate."
        yield f"Let {equation(g, product(fmpq(1), [r, h]))}."
        multiples.append(in_factors(part.multiple.top, part.multiple.bottom, [h]))
        differences += [_at(f"G{label}", shifted("k", 1)), Negate(g)]
    low, high, last_step = (oeis_text(_line(k)) for k in (first, last, last - 1))
    yield f"{equation(_at(f'F{suffix}'), add(multiples))} for {low} <= k <= {high}."
    yield f"{equation(_at(f'D{suffix}'), add(differences))} for {low} <= k <= {last_step}."


def _at(name: str, k: Formula = _K) -> Formula:
    return call(name, _N, k)


def _line(line: Linear) -> Formula:
    return expanded(line.poly)


def _sum(name: str, first: Linear, last: Linear) -> Formula:
    if first == last:
        return _at(name, _line(first))
    return Loop("sum", "k", _line(first), _line(last), _at(name))


def _range_of(piece: Sum) -> str:
    if not isinstance(piece.source, Loop):
        return "k from 0 to the end of the series"
    return " <= ".join(map(oeis_text, (piece.source.first, piece.index, piece.source.last)))


def _term(term: Hyperterm, residue: Residue) -> Formula:
    m = Linear(fmpq(1), constant=fmpq(-residue.remainder)) * fmpq(1, residue.modulus)
    above = [power(number(term.per_m), _line(m)), power(number(term.per_k), _K), power(_PHI, _line(m * term.golden))]
    below: list[Formula] = []
    if term.root_five:
        above.append(_ROOT_FIVE)
    for argument, exponent in term.gammas.items():
        is_whole = all(c.q == 1 for c in argument.poly.coeffs())
        gamma = call("factorial", _line(argument - 1)) if is_whole else call("Gamma", _line(argument))
        (above if exponent > 0 else below).append(power(gamma, abs(exponent)))
    return in_factors(term.rational.top, term.rational.bottom, above, below)
