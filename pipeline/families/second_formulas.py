"""A formula that a user gives beside a family's definition, and what becomes of it in each cell."""

import re
from contextlib import suppress
from enum import StrEnum
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from .. import proof
from ..errors import InputError, SeqgridError
from ..formula.algebra import call
from ..formula.budget import Budget
from ..formula.definition import Definition
from ..formula.errors import NotationError, NoValue
from ..formula.printing.oeis import shape_words
from ..formula.sentences.definitions import read_definition
from ..formula.table_definition import TableDefinition
from ..formula.terms import terms
from ..formula.tokens import on_one_line
from ..formula.tree import Add, DivisorLoop, Name, Negate, walk
from ..proof import Decision, Result
from .cell import Cell
from .defined import horizon
from .family import Family

FIRST_NUMBER = 2
"""The formulas of a family are numbered, and the definition is number 1."""

_FEWEST_TERMS = 10  # agreement on fewer is no ground for a conjecture
_NO_RECURRENCE = Result(None, "none")


class Standing(StrEnum):
    PROVED = "proved"
    CONJECTURE = "conjecture"
    REFUTED = "refuted"
    UNDEFINED = "undefined"


class Judgement(NamedTuple):
    """What a cell says of a second formula."""

    definition: Definition
    """The formula at the cell's parameters. Its offset is the index from which it is claimed."""
    standing: Standing
    objection: str = ""
    """Why it is neither proved nor a conjecture, as a phrase such as `it fails at n = 3`."""


def second_formula_text(family: Family, typed: str) -> str:
    """The formula as it was read, and as it is stored. It must have the parameters of the family."""
    typed = _in_shape_of(family, typed)
    definition = _read(family, typed)
    if definition.parameters != family.parameters:
        wanted, used = (" and ".join(each.parameters) or "none" for each in (family, definition))
        raise InputError(f"A second formula needs the parameters of {family}: {wanted}. This one has {used}.")
    if not definition.has_shape_of(family.definition):
        raise InputError(f"A second formula needs the shape and the range of {family}, which is: {family.text}")
    text = Family.read("", typed, definition.offset).text
    for printed in (text, f"{text} for n >= {definition.offset}"):
        with suppress(InputError):
            if _read(family, printed) == definition:
                return printed
    return on_one_line(typed)


def _in_shape_of(family: Family, typed: str) -> str:
    """A table's formula without a heading takes the family's, and its range. A range that it states must agree."""
    if not (isinstance(family.definition, TableDefinition) and re.match(r"\s*[TA] ?\(", typed)):
        return typed
    heading, extent = shape_words(family.definition.shape)
    for text in (typed, f"{heading}: {typed.rstrip('. ')}, {extent}"):
        with suppress(InputError):
            if _read(family, text).has_shape_of(family.definition):
                return text
    return typed


def _read(family: Family, text: str) -> Definition:
    """It starts at the family's offset, or where `for n >= ...` says, if that is later."""
    try:
        return read_definition(text, family.offset)
    except NotationError:
        definition = read_definition(text)
        if definition.offset <= family.offset:
            raise
        return definition


@lru_cache(maxsize=64)
def judge_formula(cell: Cell, text: str, seconds: float, count: int = 0) -> Judgement:
    """Try to prove the formula from the cell's definition. Failing that, compare at least `count` terms.

    >>> cell = Cell(Family("powers", "a(n) = (k+1)^n"), 2)
    >>> [str(judge_formula(cell, f"Sum_{{i=0..{last}}} binomial(n,i)*k^i", 10).standing) for last in ("n", 30)]
    ['proved', 'refuted']
    """
    second = cell.family.definition_at(cell.k, cell.q, _read(cell.family, text))
    decision = _decision(cell, second, seconds)
    stop = cell.offset + max(count, horizon(cell.definition), horizon(second))
    if decision.start is not None and decision.status == "proved":
        stop = max(decision.start, second.offset + 1)  # the proof takes over from there
    elif decision.counterexample is not None:
        stop = max(stop, decision.counterexample + 1)
    reached = second.offset
    try:
        theirs = terms(second, budget=Budget())
        for term in islice(cell.decimal_terms(second.offset, stop, Budget()), stop - second.offset):
            if str(next(theirs)) != term:
                return Judgement(second, Standing.REFUTED, f"it fails at {_place(second, reached)}")
            reached += 1
    except NoValue as error:
        return Judgement(second, Standing.UNDEFINED, f"it has no value at {_place(second, reached)}: {error.cause}")
    except SeqgridError:  # the cell ends here, or the work is past a limit
        if reached - second.offset < _FEWEST_TERMS:
            return Judgement(second, Standing.UNDEFINED, f"it cannot be compared at {_place(second, reached)}")
    if decision.status == "refuted":
        return Judgement(second, Standing.REFUTED, f"it fails at some n >= {reached}")
    is_proved = decision.status == "proved" and reached == stop
    return Judgement(second, Standing.PROVED if is_proved else Standing.CONJECTURE)


def _place(definition: Definition, index: int) -> str:
    """In a table n is the row, so a term is named as the element that it is."""
    if not isinstance(definition, TableDefinition):
        return f"n = {index}"
    row, column = definition.shape.point(*definition.shape.locate(index - definition.offset, Budget()))
    return f"{definition.symbol}({row},{column})"


def _decision(cell: Cell, second: Definition, seconds: float) -> Decision:
    """These are the two proofs that `oeis check --prove` has for a formula line."""
    if cell.table:
        return Decision("open", reason="There are no proofs for tables.")
    definition = cell.sequence.plainest_definition
    try:
        # No proof covers a sum over divisors, and the search would spend all its time on a guess.
        is_hopeless = any(isinstance(node, DivisorLoop) for each in (definition, second) for node in walk(each.formula))
        known = _NO_RECURRENCE if is_hopeless else cell.sequence.recurrence(seconds)
        if second.is_explicit_term and not second.initial:
            difference = Add((call("a", Name("n")), Negate(second.formula)))
            return proof.prove_identity(definition, difference, seconds, known)
        return proof.prove_equal(definition, second, seconds, (known, _NO_RECURRENCE))
    except SeqgridError as error:
        return Decision("open", reason=str(error))
