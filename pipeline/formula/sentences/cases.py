"""The rules of a definition, each solved for a(n), and joined into one formula if they are cases."""

from collections.abc import Collection
from dataclasses import replace
from itertools import product
from math import lcm, prod
from typing import NamedTuple

from flint import fmpq

from ... import limits
from ..algebra import ONE, ZERO, minus, monomial_of, number, over, shifted, summands_of, whole_number
from ..bounds import is_plainly_whole
from ..case_tests import MIXED
from ..evaluate import evaluator
from ..functions.choices import BOTH, EITHER, IS_PRIME, RELATIONS, choice
from ..simplify import simplified
from ..solved_form import solve
from ..tree import Call, Formula, Name, calls, map_parts, substitute
from .equality import Condition, Equality, as_test
from .grammar import Sentence

_N = Name("n")
_MOST_CASES = 24  # each is one more level of the tree
_MOST_GIVEN = 50  # so many terms of a case like `for n <= 5` become initial values
_MOST_SAMPLES = 5_000


class Case(NamedTuple):
    """a(n) = formula wherever the conditions hold, and none of the first `yields_to` cases does."""

    formula: Formula
    conditions: tuple[Condition, ...]
    yields_to: int
    rule: Equality

    @property
    def least(self) -> int | None:
        return max((each.least for each in self.conditions if each.least is not None), default=None)

    @property
    def is_endless(self) -> bool:
        return all(each.is_endless for each in self.conditions)


def solved_case(sentence: Sentence, rule: Equality) -> Case:
    """The rule with n as the index of the term that it gives, even if it was written for a(n+1) or a(2*n+1)."""
    step, shift = _step_and_shift(rule.sides[0])
    conditions = tuple(each.unless_on({"n"}) for each in rule.conditions)
    if step > 1:
        index = over(shifted("n", -shift), number(step))
        formula = simplified(substitute(rule.sides[1], {"n": index}))
        conditions += (Condition("n", least=0 if shift >= 0 else None),)
    elif solved := solve(*rule.sides):
        formula, shift = solved
        index = shifted("n", -shift)
    else:
        raise sentence.error(rule, "this cannot be solved for a(n). Write it as a(n) = ...")
    if max(step, abs(shift)) > limits.INDEX:
        raise sentence.error(rule, f"an index is past the limit of {limits.INDEX:,}.")
    if index != _N:
        conditions = tuple(_moved(each, step, shift, index) for each in conditions)
    if step > 1 and all(each.modulus == 1 for each in conditions):
        conditions += (Condition("n", modulus=step, residue=shift % step),)
    return Case(formula, conditions, len(rule.unless), rule)


def _step_and_shift(side: Formula) -> tuple[int, int]:
    """The 2 and the 1 of a(2*n+1). For any other kind of side they are 1 and 0."""
    if isinstance(side, Call) and side.name == "a" and len(side.arguments) == 1:
        terms = summands_of(simplified(side.arguments[0]))
        step, factors = monomial_of(terms[0])
        shift = whole_number(terms[1]) if len(terms) == 2 else 0
        if factors == (_N,) and step.q == 1 and step > 1 and len(terms) <= 2 and shift is not None:
            return int(step.p), shift
    return 1, 0


def _moved(condition: Condition, step: int, shift: int, index: Formula) -> Condition:
    """The condition on step*n + shift, of which `index` gives back the n."""
    if condition.test:
        return replace(condition, test=simplified(substitute(condition.test, {"n": index})))
    least, most = (None if bound is None else step * bound + shift for bound in (condition.least, condition.most))
    modulus = step * condition.modulus if condition.modulus > 1 else 1
    return Condition("n", least, most, modulus, (step * condition.residue + shift) % modulus)


def joined(
    sentence: Sentence, cases: list[Case], first: int, initial: dict[int, Formula]
) -> tuple[Formula, dict[int, Formula]]:
    """One formula for the n from `first` on that have no initial value, and the initial values that go with it."""
    if len(cases) > _MOST_CASES:
        raise sentence.error(cases[-1].rule, f"a definition can have at most {_MOST_CASES} cases.")
    _check_partition(sentence, cases, first, initial)
    initial = dict(initial)
    if any(calls(case.formula, "a") for case in cases):  # a recurrence can be proved only without these cases
        for case in [case for case in cases if _gives_first_terms(case, first)]:
            cases = [other for other in cases if other is not case]
            for n in range(first, first + _MOST_GIVEN):
                if all(each.admits({"n": n}) for each in case.conditions):
                    initial.setdefault(n, simplified(substitute(case.formula, {"n": number(n)})))
    formula = cases[-1].formula
    for case in reversed(cases[:-1]):
        needed = case.conditions
        if case.least is not None and not _has_terms_before(case, case.least, first, initial):
            needed = [replace(each, least=None) for each in needed]
        test = as_test(needed)
        if test and calls(test, EITHER.name) and calls(test, BOTH.name):
            raise sentence.error(case.rule, MIXED)
        formula = choice(test, case.formula, formula) if test else case.formula
    return formula, initial


def _has_terms_before(case: Case, least: int, first: int, given: Collection[int]) -> bool:
    """Whether its lower bound excludes any n of its class that has no initial value."""
    computed = (n for n in range(first, least) if n not in given)
    return any(all(n % each.modulus == each.residue for each in case.conditions) for n in computed)


def _gives_first_terms(case: Case, first: int) -> bool:
    is_short = any(each.most is not None and each.most < first + _MOST_GIVEN for each in case.conditions)
    has_test = any(each.test for each in case.conditions)
    return is_short and not (has_test or case.yields_to or calls(case.formula, "a"))


def _check_partition(sentence: Sentence, cases: list[Case], first: int, given: Collection[int]) -> None:
    """Refuse cases that leave a gap or overlap. What two tests ask about is taken to be unrelated, unless it is one."""
    if not cases[-1].conditions and all(case.yields_to == place for place, case in enumerate(cases)):
        return
    subjects = _Subjects([first, *(n + 1 for n in given if n + 1 not in given)])
    tests = [evaluator(subjects.abstracted(as_test(case.conditions) or ONE)) for case in cases]
    samples = subjects.samples()
    if samples is None:
        raise sentence.error(cases[-1].rule, "these cases are too intricate. Begin each later one with 'otherwise'.")
    for sample in samples:
        n = int(sample["n"].p)
        if n < first or n in given:
            continue
        holding: list[Case] = []
        for place, case in enumerate(cases):
            if tests[place](sample) and not any(each in holding for each in cases[: case.yields_to]):
                holding.append(case)
        where = f"at n = {n}" if len(sample) == 1 else "for some values"
        if not holding:
            advice = f"Add a({n}) = ..., or a" if len(sample) == 1 else "Add a"
            raise sentence.error(cases[-1].rule, f"no case applies {where}. {advice} last case with 'otherwise'.")
        if len(holding) > 1:
            cause = f"this case and an earlier one both apply {where}. Narrow one, or begin this with 'otherwise'."
            raise sentence.error(holding[1].rule, cause)


class _Subjects:
    """What tests ask about, such as n or a(n-1), each under a name, with the moduli and numbers that it meets."""

    def __init__(self, indices: list[int]) -> None:
        self._names: dict[Formula, str] = {_N: "n"}
        self._moduli: dict[Formula, int] = {_N: 1}
        self._numbers: dict[Formula, set[int]] = {_N: set(indices)}

    def abstracted(self, test: Formula) -> Formula:
        """The test with a name in place of each subject."""
        match test:
            case Call(IS_PRIME.name):
                return Call("=", (self._named(test, 1), ONE))
            case Call(relation, (left, right)) if relation in RELATIONS:
                bound = whole_number(right)
                if bound is None:
                    return Call(relation, (self._named(minus(left, right), 0), ZERO))
                if isinstance(left, Call) and left.name == "mod" and (modulus := whole_number(left.arguments[1])):
                    subject = self._named(left.arguments[0], 0, modulus)
                    return Call(relation, (Call("mod", (subject, number(modulus))), right))
                return Call(relation, (self._named(left, bound), right))
            case _:
                return map_parts(test, self.abstracted)

    def _named(self, subject: Formula, bound: int, modulus: int = 1) -> Formula:
        self._moduli[subject] = lcm(self._moduli.get(subject, 1), modulus)
        self._numbers.setdefault(subject, set()).add(bound)
        return Name(self._names.setdefault(subject, str(len(self._names))))

    def samples(self) -> list[dict[str, fmpq]] | None:
        """Values of the names that meet every way in which the tests can come out, or None if they are too many."""
        if max(self._moduli.values()) * max(map(len, self._numbers.values())) > _MOST_SAMPLES:
            return None
        columns: list[list[fmpq]] = []
        for subject, modulus in self._moduli.items():
            values = {fmpq(bound + step) for bound in self._numbers[subject] for step in range(-modulus, modulus + 1)}
            if modulus == 1 and not is_plainly_whole(subject):
                values |= {value + fmpq(1, 2) for value in values}
            columns.append(sorted(values))
        if prod(map(len, columns)) > _MOST_SAMPLES:
            return None
        return [dict(zip(self._names.values(), values)) for values in product(*columns)]
