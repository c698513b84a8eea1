"""What the entry of a cell says: its name, and its comments, formulas and example."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from flint import fmpq

from ...families.cell import Label
from ...families.half import Half
from ...families.known import shortcuts_of
from ...formula.algebra import call
from ...formula.definition import Definition, Form
from ...formula.functions import FUNCTIONS
from ...formula.printing import oeis_text
from ...formula.printing.oeis import is_implicit_equation
from ...formula.tree import Formula, Invert, Multiply, Name, Number, Transform, calls
from ..formats.internal import Line
from ..subject import Subject
from .cell_formulas import CellFormulas, is_cut_series, term_formula
from .programs import Programs, cell_programs
from .second_statements import second_statements
from .statements import StatedDefinition, Statement, blind_remark, restates, size_of

_LARGEST_SIGNATURE = 99  # the OEIS gives only the order of a longer one
_LONGEST_ASYMPTOTIC = 700  # characters
_LISTED_FRACTIONS = 5
_LONGEST_NAMING_FORM = 500
_LONGEST_DELAY = 10  # a recurrence starts at most so much later, to pass the zeros of its leading coefficient


class CellText:
    def __init__(self, subject: Subject) -> None:
        self.subject, self.cell = subject, subject.cell
        self.formulas = CellFormulas(subject)

    @property
    def naming_formula(self) -> Statement:
        formulas = self.formulas
        has_lead = bool(self.subject.alignment.lead)
        closed = shortcuts_of(self.cell.family).is_named_by_closed_form(self.cell, has_lead) and formulas.closed_form
        if closed and len(self._with_early_terms(closed)) < _LONGEST_NAMING_FORM:
            return closed
        return formulas.definition

    @property
    def leans_on(self) -> Label | None:
        """The label of an entry to which this one may leave some of its text. `kin` is that entry's number."""
        return None

    def name(self, kin: str | None = None) -> str:
        statement = self.naming_formula
        if not isinstance(statement, StatedDefinition):
            return f"{self._with_early_terms(statement)}."
        if statement.symbol == "s":
            return f"{self._with_early_terms(self.formulas.from_cell)}, where {_clause(statement)}."
        definition = statement.definition
        if is_cut_series(definition):
            return f"{_clause(statement)}."
        if definition.form.is_in_n or definition.is_implicit or is_implicit_equation(definition.formula):
            return f"{statement}."
        # A bare "Expansion of exp(...)" is taken for an e.g.f. as often as not.
        called = (function for name, function in FUNCTIONS.items() if calls(definition.formula, name))
        is_plain = definition.form.is_ordinary and not any(function.is_transcendental for function in called)
        kind = "" if is_plain else f"{definition.form} "
        return f"Expansion of {kind}{oeis_text(_with_bracketed_factor(definition.formula))}."

    def _with_early_terms(self, statement: Statement) -> str:
        offset = self.subject.offset
        early = self.subject.first_terms(0 if statement.start is None else statement.start - offset)
        given = ", ".join(f"a({n}) = {term}" for n, term in enumerate(early, offset))
        return f"{statement}, with {given}" if given else statement.text

    def lines(self, kin: str | None) -> Iterator[Line]:
        if signature := self.formulas.signature:
            yield Line("H", recurrence_link(signature))
        yield from self._formula_lines("")
        if example := self.formulas.example:
            yield Line("e", f"{example}.")

    def afile_title(self, texts: Sequence[str]) -> str:
        """What the link calls the a-file that has these texts."""
        result, equation = self.formulas.result, self.formulas.recurrence
        if not (result.recurrence and equation and any(equation.text in text for text in texts)):
            return "Formulas"
        noun = "Recurrence" if result.status == "proved" else "Conjectured recurrence"
        return f"{noun} of {size_of(result.recurrence)}{', and other formulas' if len(texts) > 1 else ''}"

    def _formula_lines(self, of: str) -> Iterator[Line]:
        """All that is known, but for what the name says already."""
        formulas, named = self.formulas, self.naming_formula
        named_form = named.definition.form if isinstance(named, StatedDefinition) and named.symbol != "s" else Form.TERM
        texts: list[str] = []
        if formulas.gf and (not named_form.is_ordinary or self.cell.definition.is_implicit):
            texts.append(f"G.f.{of}: {formulas.gf}")
        if formulas.egf and not named_form.is_exponential:
            texts.append(f"E.g.f.{of}: {formulas.egf}")
        if formulas.closed_form and formulas.closed_form.text != named.text:
            texts.append(str(formulas.closed_form))
        if formulas.recurrence and not _says(named, formulas):
            texts.append(recurrence_line(formulas))
        if self.cell.family.is_solved and formulas.closed and formulas.closed.sequence.order > 1:
            texts.append(f"D-finite with recurrence: {formulas.first_order}")
        texts += (str(x) for x in (formulas.definition, *formulas.further.values()) if x.text != named.text)
        texts += map(str, second_statements(formulas))
        texts += _asymptotic_lines(formulas)
        return (Line("F", f"{text}.") for text in dict.fromkeys(texts))

    def programs(self, languages: Sequence[str], anumber: str, terms: int) -> Programs:
        return cell_programs(self.formulas, languages, anumber, self.subject.offset + terms - 1, "")


class HalfText(CellText):
    """The formulas are those of the fractions f(n), and stand in the entry of the numerators."""

    @property
    def leans_on(self) -> Label | None:
        numerators = Half.of(self.cell, "num")
        return None if self.subject.label == numerators else numerators

    def name(self, kin: str | None = None) -> str:
        statement, nouns = self.naming_formula, f"{self.subject.label.noun.title()}s"
        if not isinstance(statement, StatedDefinition):
            return f"{nouns} of {statement}."
        if statement.definition.form.is_in_n and not statement.definition.initial:
            return f"{nouns} of {statement}."
        return f"{nouns} of f(n), where {_clause(statement)}."

    def lines(self, kin: str | None) -> Iterator[Line]:
        offset = self.subject.offset
        fractions = enumerate(self.cell.first_terms(_LISTED_FRACTIONS), offset)
        yield Line("e", ", ".join(f"f({n}) = {term}" for n, term in fractions) + ".")
        if kin:
            yield Line("C", f"See {kin} for the numerators, and for formulas for f(n).")
            yield Line("F", f"f(n) = {kin}(n)/a(n).")
            return
        yield from self._formula_lines(" of f(n)")
        if example := self.formulas.example:
            yield Line("e", f"{example}, so a({offset + 2}) = {self.subject.term(offset + 2)}.")

    def programs(self, languages: Sequence[str], anumber: str, terms: int) -> Programs:
        return cell_programs(
            self.formulas, languages, anumber, self.subject.offset + terms - 1, self.subject.label.noun
        )


def _with_bracketed_factor(series: Formula) -> Formula:
    """The OEIS writes (1/x)*Series_Reversion(...). The printer cannot, since it would read back as another tree."""
    match series:
        case Multiply((Number(1) as one, Invert() as divisor, Transform("reversion") as reversion)):
            return Multiply((Multiply((one, divisor)), reversion))
        case _:
            return series


def _asymptotic_lines(formulas: CellFormulas) -> list[str]:
    """A closed form shows its leading term already, and a long constant is of no use to a reader."""
    line = None if formulas.closed else formulas.asymptotic
    if line is None or len(line.text) > _LONGEST_ASYMPTOTIC:
        return []
    return [line.text if line.status == "proved" else f"Empirical: {line}"]


def _says(named: Statement, formulas: CellFormulas) -> bool:
    """Whether the name is the recurrence already, perhaps in other words."""
    recurrence = formulas.result.recurrence
    assert recurrence and formulas.recurrence
    if named.text == formulas.recurrence.text:
        return True
    if not isinstance(named, StatedDefinition) or named.symbol != formulas.symbol:
        return False
    return restates(named.definition, recurrence)


def _clause(statement: StatedDefinition) -> str:
    """A definition as it reads after `where`."""
    definition = statement.definition
    if not definition.form.is_series:
        return statement.text
    if is_cut_series(definition):
        return f"{statement.symbol}(n) = {_coefficient(definition)}"
    equation = "A(x) = " if definition.is_implicit else ""
    return f"{statement.symbol} has the {definition.form} {equation}{oeis_text(definition.formula)}"


def _coefficient(series: Definition) -> str:
    """Any term of a series, as in `n!*[x^n] exp(x)`. Unlike `has the e.g.f.`, that is true at any offset."""
    named = replace(series, formula=call("A", Name("x"))) if series.is_implicit else series
    text = oeis_text(term_formula(named))
    return f"{text}, where A(x) = {oeis_text(series.formula)}" if series.is_implicit else text


def recurrence_line(formulas: CellFormulas) -> str:
    """A guess is always called a conjecture, with the evidence for it.

    Where the leading coefficient vanishes, the recurrence does not give the term. It starts later, or else says so.
    """
    result, equation = formulas.result, formulas.recurrence
    assert result.recurrence and equation
    recurrence, remarks = result.recurrence, list[str]()
    if blind := recurrence.blind_indices:
        if blind[-1] < recurrence.start + _LONGEST_DELAY:
            equation = replace(equation, start=blind[-1] + 1)
        else:
            remarks.append(blind_remark(recurrence))
    heading = "D-finite with recurrence: " if recurrence.degree else ""
    if result.status != "proved":
        heading = "Conjecture: "
        remarks.append(f"confirmed by {result.spare_terms} terms beyond those that determine it")
    return " ".join([f"{heading}{equation}", *(f"({remark})" for remark in remarks)])


def recurrence_link(signature: Sequence[fmpq]) -> str:
    """The link to the OEIS's index of recurrences with constant coefficients."""
    title, order = "Index entries for linear recurrences with constant coefficients", len(signature)
    anchor = f'<a href="/index/Rec#order_{order:02}">{title}</a>'
    if order <= _LARGEST_SIGNATURE:
        line = Line("H", f"{anchor}, signature ({','.join(map(str, signature))}).")
        if not line.is_too_long:
            return line.text
    return f"{anchor}, order {order}."
