"""Someone's claim about a sequence with a proved recurrence: that L*a + g = 0, where g has a proved recurrence too.

As in `consequence`, the left side u has a recurrence of its own, so a few values decide whether it is 0 for good.
A claim on one residue class needs a recurrence that stays within each class. That one still holds if u is set to 0
on the other classes, so the same argument goes through.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from flint import fmpq

from ...formula.algebra import add, call, number
from ...formula.budget import Budget
from ...formula.errors import NoValue
from ...formula.evaluate import evaluator
from ...formula.printing import oeis_text
from ...formula.tree import Formula, Name, Negate, substitute
from ...maths.exact import X
from ...maths.operators import Operator, compose
from ..results import Decision, Evidence, NotProved
from .consequence import carried_over, deciding_indices, deciding_lines
from .derivation import Derivation, indices_text
from .proofs import Proof
from .recurrence_form import recurrence_form
from .telescoped_sums import argue

Values = Callable[[int], fmpq | None]
"""The left side of a claim at n, or None where it has no value."""

_IDENTITY = [X**0]


class Progression(NamedTuple):
    """The n that leave this remainder."""

    modulus: int = 1
    remainder: int = 0

    def __str__(self) -> str:
        return f"n == {self.remainder} (mod {self.modulus})"

    def has(self, n: int) -> bool:
        return (n - self.remainder) % self.modulus == 0

    def extended(self, formula: Formula) -> Formula:
        """The formula with each n rounded up to the class, since it need not have a value at the others."""
        if self.modulus == 1:
            return formula
        gap = call("mod", add([number(self.remainder), Negate(Name("n"))]), number(self.modulus))
        return substitute(formula, {"n": add([Name("n"), gap])})


EVERY_N = Progression()


class LinearClaim(NamedTuple):
    """For the n >= least of `where`, a polynomial that is not 0 there times values(n) is (operator*a)(n) + g(n)."""

    operator: Operator
    about_a: Derivation
    about_g: Derivation
    values: Values
    first: int
    """The first n at which the claim needs no term before the offset."""
    least: int
    lines: list[str]
    where: Progression = EVERY_N


class Cofactors(NamedTuple):
    """Q*L = U*(the recurrence of a), V*Q = W*(the recurrence of g), and T*V*Q stays within residue classes."""

    q: Operator
    u: Operator
    v: Operator
    w: Operator
    t: Operator = _IDENTITY


def claim_values(formula: Formula, term: Callable[[int], fmpq], where: Progression) -> Values:
    """The values of the formula on the class, and 0 at every other n."""

    def values(n: int) -> fmpq | None:
        if not where.has(n):
            return fmpq(0)
        try:
            return evaluator(formula, {"a": term}, Budget())({"n": fmpq(n)})
        except NoValue:
            return None

    return values


def identity_claim(proof: Proof, formula: Formula, where: Progression, evidence_for_rest: Evidence) -> LinearClaim:
    """The claim that a formula in n and a(n+j) is 0. In it, a stands for the sequence moved by the highest j."""
    offset = proof.definition.offset
    form = recurrence_form(formula, offset)
    first = offset - form.lowest
    known = proof.argument
    about_a = Derivation([c(X + form.highest) for c in known.operator], known.start - form.highest, known.lines)
    about_g = argue(where.extended(form.rest), first, evidence_for_rest, "g")
    lines = [*known.lines, f"Let u(n) be {oeis_text(formula)}, cleared of denominators."]
    if len(about_g.operator) > 1:
        lines += ["Let g(n) be the part of u(n) that is free of a.", *about_g.lines]
    if where != EVERY_N:
        lines.append(f"That is for {where}. At any other n, u(n) is 0, and g(n) is g at the next such index.")
    least = max(first, form.least, about_g.start)
    values = claim_values(formula, proof.term, where)
    return LinearClaim(form.operator, about_a, about_g, values, first, least, lines, where)


def equality_claim(proof: Proof, other: Proof) -> LinearClaim:
    first = max(proof.definition.offset, other.definition.offset)
    lines = [*proof.lines, "For the other definition, which is called a here and g below:", *other.lines]
    lines.append("Let u(n) = a(n) - g(n).")

    def difference(n: int) -> fmpq:
        return proof.term(n) - other.term(n)

    return LinearClaim(_IDENTITY, proof.argument, other.argument, difference, first, first, lines)


def settle(claim: LinearClaim, cofactors: Cofactors) -> Decision:
    """The claim as proved, with the early indices at which it fails. It raises NotProved otherwise."""
    of_a = carried_over(claim.about_a, claim.operator, cofactors.q, cofactors.u)
    of_g = carried_over(claim.about_g, cofactors.q, cofactors.v, cofactors.w)
    outer = compose(cofactors.t, cofactors.v)
    operator = compose(outer, cofactors.q)
    if not operator or not operator[0]:
        raise NotProved("The leading coefficient of the recurrence is 0.")
    if any(c for j, c in enumerate(operator) if j % claim.where.modulus):
        raise NotProved("The recurrence leaves the residue class of the claim.")
    start = max(of_a.start + len(outer) - 1, of_g.start + len(cofactors.t) - 1, claim.least + len(operator) - 1)
    about_u = Derivation(operator, start, [])
    indices = deciding_indices(about_u)
    failures = [n for n in range(claim.first, indices.stop) if claim.values(n) != 0]
    start = failures[-1] + 1 if failures else claim.first
    if start > indices.start:
        raise NotProved(f"The claim fails at n = {failures[-1]}.")

    lines = [*claim.lines, *deciding_lines(about_u, "the recurrences above")]
    if start < indices.start:
        lines.append(f"The claim is checked term by term at {indices_text(start, indices.start - 1)}.")
    reason = f"It holds for n >= {start}." if claim.where == EVERY_N else f"It holds for {claim.where}, n >= {start}."
    return Decision("proved", start, failures=tuple(failures), reason=reason, argument=[*lines, reason])
