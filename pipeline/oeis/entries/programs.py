"""Choose the formula that each of an entry's programs computes. formula/printing writes them."""

from collections.abc import Iterator, Sequence

from flint import fmpq

from ...formula.algebra import ONE, call, number, over, rational_function
from ...formula.definition import Definition, Form
from ...formula.printing.programs import LANGUAGES, linear_recurrence_program, parse_language, program
from ...formula.simplify import simplified
from ...formula.tree import Coefficient, map_calls, walk
from ...maths.cfinite import CFinite
from ..subject import Subject
from .cell_formulas import CellFormulas
from .closed_forms import ClosedForms

_LARGEST_CLOSED_ORDER = 13  # past it, the definition is the shorter program
_CLOSED_FORM_LANGUAGES = ("PARI", "Python")
_LONGEST_RECURRENCE, _MOST_INITIAL_VALUES = 300, 12

Programs = dict[str, str]


def cell_programs(formulas: CellFormulas, languages: Sequence[str], anumber: str, last: int, part: str) -> Programs:
    """Each gives the terms up to index `last`, or that `part` of them. A language that cannot is left out."""
    cell, programs = formulas.cell, Programs()
    order = cell.sequence.known_order
    gf = formulas.rational if order is not None and order <= _LARGEST_CLOSED_ORDER else None
    whole = not part and (formulas.subject.is_reindexed or not cell.has_fractions)
    for language in languages:
        lines = None
        if gf and gf.numerator and language == "Mathematica":
            lines = _linear_recurrence(gf, formulas.subject.offset, last, part)
        written = (program(each, language, anumber, last, part, whole) for each in _definitions(language, formulas, gf))
        if lines := lines or next(filter(None, written), None):
            programs[language] = "\n".join(lines)
    return programs


def _definitions(language: str, formulas: CellFormulas, gf: CFinite | None) -> Iterator[Definition]:
    """What a program may compute, the best first."""
    family = formulas.cell.family
    if gf and formulas.closed and family.is_solved:  # its sums are far slower
        if language in _CLOSED_FORM_LANGUAGES:
            yield _closed_form(formulas.closed, formulas, language)
        else:
            yield Definition(Form.GF, rational_function(gf), formulas.subject.offset)
    own = formulas.in_our_indexing(family.quickest_definition)
    if language == "Python" and own and _has_series(own):  # Python has no series of its own
        yield from _short_recurrence(formulas)
    if own:
        yield own
    yield from _short_recurrence(formulas)


def _has_series(definition: Definition) -> bool:
    return definition.form.is_series or any(isinstance(node, Coefficient) for node in walk(definition.formula))


def _short_recurrence(formulas: CellFormulas) -> Iterator[Definition]:
    """The proved recurrence, solved for a(n), if there is one that makes a clear program."""
    equation, subject = formulas.recurrence, formulas.subject
    if formulas.result.status != "proved" or not equation or len(equation.text) > _LONGEST_RECURRENCE:
        return
    recurrence = formulas.result.recurrence
    assert recurrence
    start = max([recurrence.start, subject.offset + recurrence.order, *(n + 1 for n in recurrence.blind_indices)])
    if not recurrence.order or start - subject.offset > _MOST_INITIAL_VALUES:
        return
    left, right = (map_calls(side, formulas.symbol, lambda index: call("a", *index)) for side in equation.sides)
    leading = simplified(map_calls(left, "a", lambda _: ONE))
    of_cell = subject if subject.label.has_own_formulas else Subject(subject.cell)
    values = map(fmpq, of_cell.first_terms(start - subject.offset))
    initial = tuple(enumerate(map(number, values), subject.offset))
    yield Definition(Form.TERM, right if leading == ONE else over(right, leading), subject.offset, initial)


def _closed_form(closed: ClosedForms, formulas: CellFormulas, language: str) -> Definition:
    offset = formulas.subject.offset
    early = formulas.subject.first_terms(max(0, closed.start - offset)) if closed.start else []
    initial = tuple((n, number(fmpq(term))) for n, term in enumerate(early, offset))
    return Definition(Form.TERM, closed.integer_term if language == "Python" else closed.term, offset, initial)


def _linear_recurrence(gf: CFinite, offset: int, last: int, part: str) -> list[str] | None:
    start = gf.recurrence(offset).start
    first_seed = start - gf.order
    early, seeds = gf.terms(first_seed, offset), gf.terms(start, first_seed)
    return linear_recurrence_program(early, seeds, gf.signature, last + 1 - offset, part)


def parse_languages(typed: str) -> list[str]:
    """A list such as `pari,python`, or `all` or `none`, in the order of an entry.

    >>> parse_languages("Python, gp"), parse_languages("none")
    (['PARI', 'Python'], [])
    """
    words = typed.lower().replace(",", " ").split()
    if words in (["all"], ["none"]):
        return list(LANGUAGES) if words == ["all"] else []
    chosen = {parse_language(word) for word in words}
    return [language for language in LANGUAGES if language in chosen]
