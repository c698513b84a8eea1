"""The terms of a cell that has nothing but its definition, and the recurrence that can be proved of them.

Terms come from the definition until a proof looks cheaper than going on. From then they come from the proved
recurrence. Both give the same terms, so the clock chooses a route and never a digit. A recurrence that the definition
spells out is stepped from the start.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice
from math import inf

from flint import fmpq

from ...db.records import StoredRecurrence
from .. import limits, proof
from ..errors import InputError, SeqgridError
from ..formula import terms as evaluation
from ..formula.algebra import number
from ..formula.bounds import Bounds
from ..formula.budget import Budget, bits_of
from ..formula.definition import Definition
from ..formula.errors import NoValue, TooMuchWork
from ..formula.tree import DivisorLoop, Loop, Number, bound_name, free_names, walk
from ..formula.written_recurrence import WrittenRecurrence, written_recurrence
from ..maths import stepper
from ..maths.cfinite import CFinite
from ..maths.far import residue
from ..maths.fitted_recurrences import SPARE, fit_constant, telling_indices
from ..maths.recurrence import LinearRecurrence
from ..proof import Result
from .sequence import CellSequence
from .stored import from_stored

SEARCH_SECONDS = 10.0
"""How long a search for a recurrence may take, unless the user says otherwise."""
GLANCE_SECONDS = 1.0
"""How long it may take for a side question, such as whether two cells are equal."""

_SAMPLE_TERMS = 100
_QUICK_STEPS = 2_000_000  # under half a second
_QUICK_BITS = 100_000
_SHORTEST_SEARCH = 0.05  # seconds; in less, hardly a proof is found
_MOST_FAILURES = 3  # each failure in the family raises that fourfold
_NOTICEABLE_STEPS = 10_000  # fewer say nothing of what later terms will cost
_SECONDS_PER_STEP = 1e-7  # about that of a sum of a few hundred binomials
_SHORT_SUMMANDS = 350  # up to this index, the length of a summand hardly adds to its cost
_STARTING_TERMS = 3
_NEAR = 500  # so many terms are quicker from the definition than by a proof
_LONGEST_HORIZON = 5_000


class Undefined(SeqgridError):
    """A cell whose definition has no value at index n. For a table, the cause names the element instead."""

    def __init__(self, label: str, n: int | None, cause: str) -> None:
        super().__init__(label, n, cause)
        self.label, self.n, self.cause = label, n, cause

    def __str__(self) -> str:
        place = "" if self.n is None else f" at n = {self.n}"
        return f"{self.label} has no value{place}: {self.cause}."


@dataclass
class SearchRecord:
    """For how many cells of a family, one after another, no recurrence was found to step by."""

    failures: int = 0


class DefinedSequence(CellSequence):
    def __init__(
        self,
        definition: Definition,
        label: str,
        stored: StoredRecurrence | None = None,
        searches: SearchRecord | None = None,
    ) -> None:
        self._searches = searches or SearchRecord()
        self._definition, self._label, self._stored = definition, label, stored
        self._best: Result | None = None
        self._best_seconds = 0.0
        self._stepping: LinearRecurrence | None = None
        """The proved recurrence that gives terms need not be the smallest."""
        self._stepper: stepper.Stepper | None = None
        self._stepping_seconds = 0.0

    @contextmanager
    def _named_errors(self) -> Generator[None]:
        try:
            yield
        except NoValue as error:
            raise Undefined(self._label, error.n, error.cause) from None
        except TooMuchWork as error:
            raise type(error)(f"{self._label}: {error}") from None

    # Recurrences

    @property
    def plainest_definition(self) -> Definition:
        return self._definition

    @cached_property
    def _written(self) -> WrittenRecurrence | None:
        return written_recurrence(self._definition)

    @property
    def stored_proof_fault(self) -> str | None:
        return self._stored_fault

    @cached_property
    def _stored_fault(self) -> str | None:
        if self._stored is None or self._stored.status != "proved":
            return None
        try:
            _rechecked(self._definition, from_stored(self._stored))
        except SeqgridError as error:
            return str(error)
        return None

    @cached_property
    def _stored_result(self) -> Result | None:
        """What the database holds, if it is a proof that the checker accepts again."""
        if self._stored is None or self._stored.status != "proved" or self._stored_fault:
            return None
        return from_stored(self._stored)

    def recurrence(self, seconds: float) -> Result:
        best = self._best or self._stored_result
        if best is None or (best.timed_out and best.status != "proved" and seconds > self._best_seconds):
            with self._named_errors():
                best = proof.find_recurrence(self._definition, seconds)
            self._best_seconds = seconds
        self._best = best
        if best.status == "proved":
            self._stepping = best.recurrence
        return best

    def argument(self, seconds: float) -> list[str]:
        result = self.recurrence(seconds)
        return list(_rechecked(self._definition, result)) if result.status == "proved" else []

    def _gf_of(self, result: Result | None) -> CFinite | None:
        """The power series, if the result proves a recurrence with constant coefficients."""
        return self._gf_from(result.recurrence) if result and result.status == "proved" and result.recurrence else None

    def _gf_from(self, recurrence: LinearRecurrence) -> CFinite | None:
        offset = self._definition.offset
        if recurrence.degree or offset < 0:
            return None
        return CFinite.from_recurrence(recurrence, [fmpq(0)] * offset + self._early_terms(recurrence))

    def gf(self, seconds: float) -> CFinite | None:
        return self._gf_of(self.recurrence(seconds))

    @property
    def known_gf(self) -> CFinite | None:
        return self._gf_of(self._stored_result) or self.evident_gf

    @property
    def evident_gf(self) -> CFinite | None:
        if self._written and not self._written.recurrence.degree:
            return self._gf_from(self._written.recurrence)
        if _takes_a_search(self._definition):
            return None
        if self._written and not self._may_be_constant(self._written.recurrence):
            return None
        with self._named_errors():
            return self._gf_of(proof.by_construction(self._definition))

    def _may_be_constant(self, recurrence: LinearRecurrence) -> bool:
        """Whether the terms of this recurrence fit one with constant coefficients, which would be worth a proof."""
        indices = telling_indices(recurrence)
        if recurrence.blind_indices or indices.start - self._definition.offset > _NEAR:
            return True
        terms = self._stepped().first_terms(indices.stop - self._definition.offset)[-len(indices) :]
        return fit_constant([*map(fmpq, terms)], SPARE) is not None

    def is_easy(self, seconds: float) -> bool:
        definition = self._definition
        if definition.form.is_in_n and not any(map(bound_name, walk(definition.formula))):
            return True
        return self.recurrence(seconds).status == "proved"

    def _seek_stepping(self, seconds: float) -> LinearRecurrence | None:
        """Look for a proved recurrence. A search that ran out of time is repeated only with much more of it."""
        seconds, before = min(seconds, SEARCH_SECONDS), self._stepping_seconds
        is_worth_trying = seconds > before and seconds >= min(4 * before, SEARCH_SECONDS)
        if not self._stepping and is_worth_trying and not self._starts_slowly:
            result = self._stored_result or proof.find_recurrence(self._definition, seconds, smallest=False)
            self._stepping = result.recurrence if result.status == "proved" else None
            self._searches.failures = 0 if self._stepping else self._searches.failures + 1
            self._stepping_seconds = seconds if result.timed_out else inf
        return self._stepping

    @cached_property
    def _starts_slowly(self) -> bool:
        """Whether even the first terms are dear. A proof would need them, so a search would only delay the answer."""
        try:
            for _ in islice(evaluation.terms(self._definition, budget=Budget(_QUICK_STEPS)), _STARTING_TERMS):
                pass
        except TooMuchWork:
            return True
        except NoValue:
            pass
        return False

    # Terms

    def decimal_terms(self, start: int, until: int | None, budget: Budget | None) -> Iterator[str]:
        with self._named_errors():
            if budget and until is None:  # a few terms, as of an array's row: no search is worth it
                yield from evaluation.decimal_terms(self._definition, start, budget)
            if not self._steps_to(start):
                start = yield from self._from_definition(start, until or start, budget)
            yield from self._stepped().decimal_terms(start)

    def terms_between(self, start: int, stop: int) -> list[str]:
        if self._written and start == self._definition.offset and stop - start <= _NEAR:
            with self._named_errors():
                return self._stepped().first_terms(stop - start)
        return list(islice(self.decimal_terms(start, stop, Budget(all_or_nothing=True)), stop - start))

    def _steps_to(self, start: int) -> bool:
        """Whether a recurrence is at hand that is the quicker way to this index."""
        if self._stepper and self._stepper.is_near(start):
            return True
        return self._written is not None and start - self._definition.offset <= _NEAR

    def _stepped(self) -> stepper.Stepper:
        if self._stepper is None:
            recurrence = self._written.recurrence if self._written else self._stepping
            assert recurrence
            self._stepper = stepper.Stepper(recurrence, self._definition.offset, self._given(recurrence))
        return self._stepper

    def _from_definition(self, start: int, until: int, budget: Budget | None) -> Generator[str, None, int]:
        """Yield terms while this is the cheaper route, and return the index at which a recurrence takes over."""
        budget = budget or Budget(steps=None)
        last = until - 1 if budget.all_or_nothing else None
        source, steps = evaluation.decimal_terms(self._definition, start, budget, last), 0
        due = _NEAR if self._definition.form.is_series and until <= _NEAR else 0
        for done, n in enumerate(count(start), 1):
            before = budget.spent  # the rows of an array share one budget
            try:
                term = next(source)
            except TooMuchWork:
                if not self._seek_stepping(SEARCH_SECONDS):
                    raise
                return n
            steps += budget.spent - before
            yield term
            if steps < _NOTICEABLE_STEPS or done < due:
                continue
            due = done + 1 + done // 8
            # A search may take as long as the terms that it would save.
            expected = until - start if n < until else 2 * done
            paid_for = max(done, evaluation.FIRST_ORDER) if self._definition.form.is_series else done
            growth = (expected / paid_for) ** _cost_exponent(self._definition, expected)
            saving = steps * _SECONDS_PER_STEP * (growth - 1)
            shortest = _SHORTEST_SEARCH * 4 ** min(self._searches.failures, _MOST_FAILURES)
            if self._stepping or (saving > shortest and self._seek_stepping(saving)):
                return n + 1
        raise AssertionError("the indices have no end")

    def _early_terms(self, recurrence: LinearRecurrence) -> list[fmpq]:
        """The terms that come before the recurrence starts."""
        if self._written and recurrence is self._written.recurrence:
            return self._written.early_terms
        with self._named_errors():
            return list(islice(evaluation.terms(self._definition), recurrence.start - self._definition.offset))

    def _given(self, recurrence: LinearRecurrence) -> stepper.Given:
        """The terms that the recurrence does not determine, from the definition."""
        early = dict(enumerate(self._early_terms(recurrence), self._definition.offset))
        return lambda n: early[n] if n in early else evaluation.term(self._definition, n)

    def term(self, n: int) -> fmpq:
        with self._named_errors():
            recurrence = self._recurrence_for(n)
            if recurrence is None:
                return evaluation.term(self._definition, n)
            if stepper.far_term_bits(recurrence, n) > bits_of(limits.TERM_DIGITS):
                raise InputError(
                    f"That term takes numbers past the limit of {limits.TERM_DIGITS:,} digits. "
                    "Ask for an earlier one, or use --mod M for a residue."
                )
            return stepper.far_term(recurrence, n, self._given(recurrence))

    def residue(self, n: int, modulus: int) -> int:
        found = self._far_residue(n, modulus)
        return residue(*self.fraction_mod(n, modulus), modulus) if found is None else found

    def _far_residue(self, n: int, modulus: int) -> int | None:
        """Term n mod M without the term itself, or None where that is not needed or not valid."""
        with self._named_errors():
            recurrence = self._recurrence_for(n)
            if recurrence is None:
                return None
            if recurrence.degree:
                limits.require("For a recurrence with polynomial coefficients, the index", n, limits.RESIDUE_STEPS)
            return stepper.far_residue(recurrence, n, self._given(recurrence), modulus)

    def _recurrence_for(self, n: int) -> LinearRecurrence | None:
        """A proved recurrence, unless the definition gives term n at once."""
        definition = self._definition
        if n - definition.offset <= _NEAR or definition.is_explicit_term:
            with suppress(TooMuchWork):
                evaluation.term(definition, n, Budget(_QUICK_STEPS // 4))
                return None
        return self._seek_stepping(SEARCH_SECONDS)

    def terms_by(self, method: str, count: int) -> list[fmpq]:
        if method != "definition":
            raise InputError(f"For {self._label} the only method is: definition.")
        offset = self._definition.offset
        with self._named_errors():
            return evaluation.literal_terms(self._definition, range(offset, offset + count))

    # What the first terms show

    def quick_terms(self) -> Iterator[str]:
        """The terms, up to the first that has no value, is very long or takes the total past a small budget."""
        with suppress(NoValue, TooMuchWork):
            for term in evaluation.terms(self._definition, budget=Budget(_QUICK_STEPS)):
                if term.height_bits() > _QUICK_BITS:
                    return
                yield str(term)

    @cached_property
    def _sample(self) -> list[str]:
        return list(islice(self.quick_terms(), _SAMPLE_TERMS))

    @property
    def has_fractions(self) -> bool:
        return not is_evidently_integral(self._definition) and any("/" in term for term in self._sample)

    @property
    def is_signed(self) -> bool:
        return any(term.startswith("-") for term in self._sample)

    @property
    def triviality(self) -> str | None:
        return self._triviality

    @cached_property
    def _triviality(self) -> str | None:
        """It is trivial if it is constant up to sign from the second term on. Without a proof it only appears so."""
        terms = (term.lstrip("-") for term in islice(self.quick_terms(), 1, horizon(self._definition)))
        size, seen = next(terms, None), 1
        for term in terms:
            if term != size:
                return None
            seen += 1
        if seen < _SAMPLE_TERMS - 1:
            return None
        what = "0" if size == "0" else "constant, up to sign"
        gf = self.gf(GLANCE_SECONDS)
        if gf is None:
            return f"apparently trivial: after the first, the {seen:,} terms that were computed are {what}"
        is_plain = gf.denominator in ((1,), (1, 1), (1, -1)) and gf.recurrence_start <= self._definition.offset + 2
        return f"trivial: the terms after the first are {what}" if is_plain else None


def _cost_exponent(definition: Definition, terms: int) -> int:
    """The cost of so many terms grows like this power of their number. Far out, summands are long as well as many."""
    has_loop = definition.form.is_in_n and any(isinstance(node, Loop) for node in walk(definition.formula))
    return 3 if has_loop and terms > _SHORT_SUMMANDS else 2


def _takes_a_search(definition: Definition) -> bool:
    """Whether its shape shows that no recurrence can be read off it, so that the prover need not even be loaded."""
    if definition.form.is_series:
        return definition.form.is_exponential or definition.is_implicit
    for node in walk(definition.formula):
        match node:
            case Loop("sum", last=end) | DivisorLoop(number=end) if "n" in free_names(end):
                return True
            case _:
                pass
    return False


def _rechecked(definition: Definition, result: Result) -> Iterable[str]:
    """The argument for a result's recurrence. It raises NotProved unless the checker accepts the evidence."""
    if result.recurrence is None or result.evidence is None:
        raise proof.NotProved("It has no evidence.")
    return proof.recheck(definition, result.recurrence, result.evidence)


def is_evidently_integral(definition: Definition) -> bool:
    """Whether its shape shows that its terms are integers. An earlier term a(..) is one by induction."""
    bounds = Bounds({"n": (number(definition.first_index), None)}, has_whole_terms=True)
    formulas = [definition.formula, *(value for _, value in definition.initial)]
    return definition.form.is_in_n and all(map(bounds.is_whole, formulas))


def horizon(definition: Definition) -> int:
    """How many terms to compare. A formula such as binomial(n,200) changes its ways near the numbers in it."""
    numbers = [node.value for node in walk(definition.formula) if isinstance(node, Number)]
    return _SAMPLE_TERMS + 2 * max((value for value in numbers if value < _LONGEST_HORIZON), default=0)
