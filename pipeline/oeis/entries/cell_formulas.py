"""The formulas of one cell, in the indexing of a subject. Each is there only if it is known to be true."""

from dataclasses import replace
from functools import cached_property
from itertools import islice

from flint import fmpq

from ...errors import SeqgridError
from ...families.known import shortcuts_of
from ...formula.algebra import add, call, number, power, product, rational_function, scaled, shift_of, shifted
from ...formula.asymptotic import AsymptoticLine, asymptotic
from ...formula.budget import Budget
from ...formula.definition import Definition, Form
from ...formula.simplify import simplified
from ...formula.terms import terms
from ...formula.tree import Add, Coefficient, Formula, Name, calls, map_calls, substitute
from ...maths.asymptotics.growth import Growth
from ...maths.cfinite import CFinite
from ...maths.exact import total
from ...maths.one_root import OneRoot
from ...proof import Result
from ..subject import Subject
from .closed_forms import ClosedForms
from .statements import StatedDefinition, StatedEquation, Statement, recurrence_equation, term_before

_EXAMPLE_POSITION = 2
_LATEST_EGF_START = 5
_POLE_ORDERS = 20  # how far below x^0 a g.f. is searched for terms


class CellFormulas:
    """
    >>> from ...families.labels import parse_label
    >>> formulas = CellFormulas(Subject(parse_label("a:2,3")))
    >>> str(formulas.gf), str(formulas.closed_form)
    ('(1 + 8*x - 12*x^2)/(1 - 4*x)^3', 'a(n) = 4^n*(9*n^2 + 23*n + 8)/8')
    """

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.cell = subject.cell
        self.symbol = "f" if subject.label.partner else "a"
        """The formulas of a half are about its fractions."""

    def term_equation(self, right: Formula, start: int) -> StatedEquation:
        """The equation a(n) = right, from `start` on."""
        subject = self.subject
        start = max(start, subject.offset)
        needs_saying = start > subject.offset or subject.is_reindexed
        return StatedEquation((term_before(self.symbol), right), start if needs_saying else None)

    # From the definition

    def _at_cell(self, general: Definition) -> Definition:
        return self.cell.family.definition_at(self.cell.k, self.cell.q, general)

    def aligned(self, of_cell: Formula) -> Formula:
        """Term n, given a formula for the cell's term n."""
        subject = self.subject
        factors = [substitute(of_cell, {"n": shifted("n", -subject.shift)})]
        if subject.alignment.alternating:
            lag = subject.shift + self.cell.offset
            factors.insert(0, power(number(-1), shifted("n", -(lag % 2) if lag > 0 else lag % 2)))
        return simplified(scaled(fmpq(subject.alignment.factor), factors))

    def in_our_indexing(self, general: Definition) -> Definition | None:
        """A definition of the family, tidied, at the cell's k and q. None if it cannot be said in this indexing."""
        subject, own = self.subject, _from_offset(self._at_cell(general))
        if not subject.is_reindexed:
            return own.changed(simplified)
        if own.initial and subject.alignment.is_identity:
            return _moved(own, subject.shift)
        if own.is_implicit or own.initial:
            return None
        lead = tuple((n, number(fmpq(term))) for n, term in enumerate(subject.alignment.lead, subject.offset))
        return Definition(Form.TERM, self.aligned(term_formula(own)), subject.offset, lead)

    def _stated(self, general: Definition) -> Statement:
        definition = self.in_our_indexing(general)
        if definition is None:
            return StatedDefinition(self._at_cell(general).changed(simplified), "s")
        if self.subject.is_reindexed and not self.cell.definition.initial:
            return self.term_equation(definition.formula, self.subject.first_regular)
        if is_cut_series(definition) and not definition.is_implicit:
            return StatedDefinition(
                Definition(Form.TERM, simplified(term_formula(definition)), definition.offset), self.symbol
            )
        return StatedDefinition(definition, self.symbol)

    @cached_property
    def definition(self) -> Statement:
        """Where it cannot be said in the entry's indexing, it is that of the cell, as s."""
        return self._stated(self.cell.family.definition)

    @cached_property
    def further(self) -> dict[str, Statement]:
        """Other sums for the same terms, by title."""
        return {title: self._stated(general) for title, general in self.cell.family.further_definitions.items()}

    @property
    def from_cell(self) -> StatedEquation:
        """How the entry's terms come from the cell's terms s(n)."""
        return self.term_equation(self.aligned(term_before("s")), self.subject.first_regular)

    @property
    def example(self) -> StatedEquation | None:
        """One term, worked out from its summands."""
        position = max(_EXAMPLE_POSITION, self.subject.alignment.skip)
        summands = shortcuts_of(self.cell.family).summands(self.cell, self.cell.offset + position)
        if not summands:
            return None
        n = self.cell.offset + position + self.subject.shift
        multiplier = self.subject.multiplier(n)
        values = [multiplier * times * value for times, _, value in summands]
        written_out = Add(tuple(map(number, values))) if len(values) > 1 else number(values[0])
        steps = [call(self.symbol, number(n)), written_out, number(total(values))]
        if any(formula != number(value) for _, formula, value in summands):
            steps.insert(1, add(scaled(multiplier * times, [formula]) for times, formula, _ in summands))
        return StatedEquation(tuple(dict.fromkeys(steps)))

    @property
    def hypergeometric(self) -> Statement | None:
        """The hypergeometric form of the cell itself, in its own indexing."""
        definition = shortcuts_of(self.cell.family).hypergeometric(self.cell)
        return definition and StatedDefinition(definition, self.symbol)

    # From the recurrence

    @cached_property
    def result(self) -> Result:
        return self.subject.recurrence

    @cached_property
    def rational(self) -> CFinite | None:
        return self.subject.gf

    @cached_property
    def recurrence(self) -> StatedEquation | None:
        """The recurrence is proved or guessed, as `result` says."""
        recurrence = self.result.recurrence
        return recurrence and recurrence_equation(recurrence, self.symbol)

    @property
    def signature(self) -> tuple[fmpq, ...]:
        """The constant coefficients of a proved recurrence, if any. At a negative offset there is no g.f. to ask."""
        if self.rational:
            return self.rational.signature
        recurrence = self.result.recurrence
        if self.result.status != "proved" or recurrence is None or recurrence.degree:
            return ()
        (leading,), *others = recurrence.coefficients
        return tuple(fmpq(-c, leading) for (c,) in others)

    @cached_property
    def gf(self) -> StatedEquation | None:
        return self.rational and StatedEquation((rational_function(self.rational),))

    @cached_property
    def closed(self) -> ClosedForms | None:
        one_root = self.rational and OneRoot.narrowed(self.rational)
        if not one_root or not one_root.numerator:
            return None
        return ClosedForms(one_root, self.subject.offset, self.subject.first_regular)

    @property
    def egf(self) -> StatedEquation | None:
        """Each term before the closed form starts adds a term to it, so it is left out where that is late."""
        if self.closed is None or (self.closed.start > _LATEST_EGF_START and not self.cell.family.is_solved):
            return None
        return StatedEquation((self.closed.egf,))

    @property
    def closed_form(self) -> StatedEquation | None:
        return self.closed and self.term_equation(self.closed.term, self.closed.start)

    @cached_property
    def growth(self) -> Growth | None:
        return self.subject.growth

    @cached_property
    def asymptotic(self) -> AsymptoticLine | None:
        return self.growth and asymptotic(self.growth)

    @property
    def first_order(self) -> StatedEquation | None:
        return self.closed and self.closed.first_order(self.symbol)


def _from_offset(definition: Definition) -> Definition:
    """A recurrence that starts before its offset, with initial values that the entry has in place of those."""
    initial, offset = dict(definition.initial), definition.offset
    if not initial or min(initial) >= offset:
        return definition
    shifts = [shift_of(earlier) for earlier in calls(definition.formula, "a")]
    if None in shifts:  # it may need every earlier term, as a convolution does
        return definition
    order = -min(filter(None, shifts), default=0)
    first = zip(range(offset, offset + order), map(number, terms(definition, offset, Budget())))
    kept = {n: value for n, value in initial.items() if n >= offset} | dict(first)
    return replace(definition, initial=tuple((n, kept[n]) for n in sorted(kept)))


def _moved(definition: Definition, shift: int) -> Definition:
    """A formula with initial values, for the same terms at indices that are higher by `shift`."""
    earlier = substitute(definition.formula, {"n": shifted("n", -shift)})
    formula = map_calls(earlier, "a", lambda arguments: call("a", add([*arguments, number(shift)])))
    initial = tuple((n + shift, value) for n, value in definition.initial)
    return Definition(Form.TERM, formula, definition.offset + shift, initial).changed(simplified)


def is_cut_series(definition: Definition) -> bool:
    """Whether it is a series with terms before the offset, so that it is not the g.f. or e.g.f. of the sequence."""
    if not definition.form.is_series:
        return False
    lowest = 0 if definition.form.is_exponential else min(definition.offset, 0) - _POLE_ORDERS
    try:
        return any(islice(terms(definition, lowest, Budget()), max(definition.offset - lowest, 0)))
    except SeqgridError:
        return True


def term_formula(definition: Definition) -> Formula:
    """Term n as one formula, for a definition that is not an equation of series."""
    if definition.form.is_in_n:
        return definition.formula
    coefficient = Coefficient("x", Name("n"), definition.formula)
    if definition.form.is_ordinary:
        return coefficient
    return product(fmpq(1), [call("factorial", Name("n")), coefficient])
