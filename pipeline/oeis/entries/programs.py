"""Choose the formula that each of an entry's programs computes. formula/printing writes them."""

from collections.abc import Sequence

from flint import fmpq

from ...formula.algebra import number, rational_function
from ...formula.definition import Definition, Form
from ...formula.printing.programs import LANGUAGES, linear_recurrence_program, parse_language, program
from ...maths.cfinite import CFinite
from .cell_formulas import CellFormulas
from .closed_forms import ClosedForms

USUAL_LANGUAGES = ("Mathematica", "PARI", "Python")
"""A draft has these. Recent entries of the OEIS rarely have more than three programs."""
_LARGEST_CLOSED_ORDER = 13  # past it, the definition is the shorter program
_CLOSED_FORM_LANGUAGES = ("PARI", "Python")

Programs = dict[str, str]


def cell_programs(formulas: CellFormulas, languages: Sequence[str], anumber: str, last: int, part: str) -> Programs:
    """Each gives the terms up to index `last`, or that `part` of them. A language that cannot is left out."""
    cell, programs = formulas.cell, Programs()
    order = cell.sequence.known_order
    gf = formulas.rational if order is not None and order <= _LARGEST_CLOSED_ORDER else None
    whole = not part and (formulas.subject.is_reindexed or not cell.has_fractions)
    for language in languages:
        if gf and gf.numerator and language == "Mathematica":
            lines = _linear_recurrence(gf, formulas.subject.offset, last, part)
        else:
            definition = _definition_for(language, formulas, gf)
            lines = definition and program(definition, language, anumber, last, part, whole)
        if lines:
            programs[language] = "\n".join(lines)
    return programs


def _definition_for(language: str, formulas: CellFormulas, gf: CFinite | None) -> Definition | None:
    family = formulas.cell.family
    if gf and formulas.closed and family.is_solved:  # its sums are far slower
        if language in _CLOSED_FORM_LANGUAGES:
            return _closed_form(formulas.closed, formulas, language)
        return Definition(Form.GF, rational_function(gf), formulas.subject.offset)
    return formulas.in_our_indexing(family.quickest_definition)


def _closed_form(closed: ClosedForms, formulas: CellFormulas, language: str) -> Definition:
    offset = formulas.subject.offset
    early = formulas.subject.first_terms(max(0, closed.start - offset)) if closed.start else []
    initial = tuple((n, number(fmpq(term))) for n, term in enumerate(early, offset))
    return Definition(Form.TERM, closed.integer_term if language == "Python" else closed.term, offset, initial)


def _linear_recurrence(gf: CFinite, offset: int, last: int, part: str) -> list[str]:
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
