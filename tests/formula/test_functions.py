"""Every record goes through the parser, the evaluator, LaTeX and the six languages, so a new one needs no test here.

tests/proof/test_domain.py takes them through the checker of proofs.
"""

from contextlib import suppress
from dataclasses import fields, replace
from itertools import product
from math import factorial, prod
from xml.etree import ElementTree

import pytest
from flint import fmpq
from formula.running_programs import ANUMBER, RUN, check, with_terms
from latex2mathml.converter import convert

from seqgrid.pipeline.formula.algebra import call, number
from seqgrid.pipeline.formula.bounds import Bounds
from seqgrid.pipeline.formula.errors import NotationError, NoValue
from seqgrid.pipeline.formula.evaluate import evaluate
from seqgrid.pipeline.formula.functions import GREEK_LETTERS, NAMED, Argument, Function, function_named
from seqgrid.pipeline.formula.functions.record import InLanguages
from seqgrid.pipeline.formula.parse import parse
from seqgrid.pipeline.formula.printing import latex, oeis_text
from seqgrid.pipeline.formula.printing.programs import LANGUAGES, program

each_function = pytest.mark.parametrize("function", NAMED.values(), ids=list(NAMED))
SAMPLES = ("3*n + 1", "n + 2", "n + 1")
POINTS = [*map(fmpq, range(-3, 6)), fmpq(1, 2), fmpq(-7, 3), fmpq(5, 2)]


def called(function, *arguments, name=None):
    """The text of a call with as many of these arguments as the function needs."""
    return f"{name or function.name}({', '.join(arguments[: len(function.domain)])})"


def values(function):
    """Its arguments and its value, at each point where that is rational."""
    for point in product(POINTS, repeat=len(function.domain)):
        with suppress(NoValue):
            yield point, evaluate(call(function.name, *map(number, point)), {})


def sequence_of(function):
    """A definition that calls the function, with its first terms."""
    if function.series:
        texts = [f"E.g.f.: x*{function.name}({argument})" for argument in ("x + x^2", "1 + x + x^2")]
    else:
        halves = [text if rule.kind == "integer" else f"({text})/2" for rule, text in zip(function.domain, SAMPLES)]
        texts = [f"a(n) = {called(function, *halves)}"]
    for text in texts:
        with suppress(NoValue):
            return with_terms(text, 0, 7)
    raise AssertionError(f"{function.name} has no value at the sample arguments")


@each_function
def test_every_spelling_is_read_and_the_printed_form_is_read_back(function):
    tree = parse(called(function, *SAMPLES))
    assert tree.name == function.name
    assert parse(oeis_text(tree)) == tree
    for spelling in function.spellings:
        assert function_named(spelling.upper()) == function.name or spelling.lower() in GREEK_LETTERS
        assert parse(called(function, *SAMPLES, name=spelling)) == tree


@each_function
def test_one_more_argument_is_refused_unless_it_takes_any_number(function):
    text = f"{function.name}({', '.join('1' * (len(function.domain) + 1))})"
    if function.is_variadic:
        assert evaluate(parse(text), {}) == 1
    else:
        with pytest.raises(NotationError, match="takes"):
            parse(text)


@each_function
def test_it_has_no_value_outside_its_domain(function):
    for point, _ in values(function):
        for rule, argument in zip(function.domain, point):
            assert rule.kind != "integer" or argument.q == 1
            assert rule.least is None or argument >= rule.least


@each_function
def test_what_the_record_says_of_the_values_is_true(function):
    certain = Bounds({})
    for point, value in values(function):
        arguments = tuple(map(number, point))
        assert value.q == 1 or not function.is_whole(certain, arguments)
        assert all(evaluate(bound, {}) <= value for bound in function.below(certain, arguments))
        assert all(evaluate(bound, {}) >= value for bound in function.above(certain, arguments))
        if function.definition:
            assert evaluate(function.definition(certain, arguments, "i"), {}) == value
        if function.at_integer and point[0].q == 1:
            assert evaluate(function.at_integer(arguments[0]), {}) == value
        if function.factorials and all(x.q == 1 and x >= 0 for x, _ in function.factorials(list(point))):
            assert prod(fmpq(factorial(int(x.p))) ** power for x, power in function.factorials(list(point))) == value


@each_function
def test_it_is_typeset_with_all_its_arguments(function):
    shown = "".join(ElementTree.fromstring(convert(latex(parse(called(function, "71", "82", "93"))))).itertext())
    assert "\\" not in shown
    assert all(argument in shown for argument in ("71", "82", "93")[: len(function.domain)])


def test_no_two_functions_are_typeset_alike():
    assert len({latex(parse(called(function, *SAMPLES))) for function in NAMED.values()}) == len(NAMED)


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_language_has_a_program_of_its_own_for_each_function(language):
    programs = [program(sequence_of(function)[0], language, ANUMBER, 6, whole=False) for function in NAMED.values()]
    assert None not in programs
    assert len(set(map(tuple, programs))) == len(NAMED) - 2  # A000204 is Lucas, and A004526 the floor of a half


@pytest.mark.parametrize("language", RUN)
def test_the_programs_that_can_be_run_here_give_our_terms(language):
    assert check(language, map(sequence_of, NAMED.values())) == len(NAMED)


@pytest.mark.parametrize("missing", ["name", "domain", "value", "is_whole", "latex", "programs"])
def test_a_record_that_lacks_a_fact_cannot_be_made(missing):
    facts = {field.name: getattr(NAMED["abs"], field.name) for field in fields(Function) if field.name != missing}
    with pytest.raises(TypeError, match=missing):
        Function(**facts)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("Lucas", {"definition": None}),
        ("mod", {"definition": None}),
        ("exp", {"series": None}),
        ("abs", {"domain": (Argument("integer"),)}),
        ("abs", {"domain": (Argument("integer", "the argument", least=0),)}),
    ],
)
def test_nor_can_one_whose_facts_leave_a_gap(name, change):
    with pytest.raises(TypeError, match=name):
        replace(NAMED[name], **change)


def test_a_record_has_a_place_for_each_language():
    assert len(InLanguages._fields) == len(LANGUAGES)
