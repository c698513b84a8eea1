"""Recurrences of generating functions, through their differential equations. PARI expands the series."""

import json
import random
from fractions import Fraction
from math import comb

import pytest

from seqgrid.pipeline.formula.errors import NoValue
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.maths.quotient import TooLarge
from seqgrid.pipeline.proof import NotProved, find_recurrence, recheck
from seqgrid.pipeline.proof.check.series.differential_equation import check_series
from seqgrid.pipeline.proof.check.series.ring import X, times
from seqgrid.pipeline.proof.find.series_evidence import find_series
from support import gp

FAR = 120
ALGEBRAIC = [
    "(1 - sqrt(1 - 4*x))/(2*x)",
    "1/sqrt(1 - 6*x + x^2)",
    "(1 - 25*x)^(1/5)",
    "(1 + x)^(-7/100)",
    "1/(1 - x/(1 - 9*x)^(1/3))^2",
    "(1 - sqrt(1 - 4*x*sqrt(1 + 4*x)))/(2*x)",
    "1/(sqrt(1 - x) + sqrt(4 + x) + sqrt(9 - x^2))",
    "sqrt((1 + x)/(1 - 3*x))*(1 - x)^(1/4) + sqrt(1 - x)",
    "sqrt(1 - 4*x)/x^3",
    "sqrt(1 - 4*x) + x^40",
    "sqrt(x^2 + x^3)",
    "1/((1 - x)^(1/17)*(1 + x)^(1/19)/(1 + 2*x))",
]
REDUCIBLE = [
    "sqrt(1 - 4*x)/(sqrt((1 - x)^2) + 1 - x)",
    "1/(sqrt((x - 1)^2) - (x - 1))",
    "1/(sqrt(1 - x)*sqrt(1 + x) + sqrt(1 - x^2))",
    "sqrt(sqrt((1 + x)^2) + 1 + x + 2*(1 + x)) + exp(x)",
    "log((sqrt(1 + 2*x + x^2) + 1 + x)/2)",
    "(1 + 2*x + x^2)^(1/4)/(sqrt(1 + x) + (1 + 2*x + x^2)^(1/4))",
    "sqrt(1 - x)*sqrt(1 + x) - sqrt(1 - x^2) + x",
]
ELEMENTARY = [
    "exp(x + x^2/2)",
    "exp(-x)/(1 - x)",
    "1/(1 - x - x^2)",
    "exp(x^7)",
    "exp(1 - sqrt(1 - 2*x))",
    "(exp(x) - 1)^3*(exp(x) - x - 1)",
    "exp(x)*log(1 - x)^3",
    "log(1 + x)*log(1 - x) + log(1/(1 - x))^2",
    "sqrt(exp(x)/(1 - x))",
    "log(exp(x^2)*(1 + x))",
    "(1 + sin(x))/exp(x)",
    "cos(x)*cosh(x/(1 - x))",
    "sin(log(1 + x))",
    "exp(tanh(log(1 + x)))",
    "exp(arcsin(x))",
    "arcsin(x)^2",
    "cos(arctan(x))",
    "tan(2*arctan(x))",
    "arctanh(x)*arcsinh(x)",
    "arctan(x/sqrt(1 + x))",
    "exp(x + arctanh(x)/3)",
]
EQUATIONS = [
    "1 + x*A^2",
    "1 - 3*x*A^10",
    "1 + x/A^3",
    "1 + x*A + x^2*A^2",
    "1/(1 - x*A^2)",
    "x + A^2",
    "1/(1 - x) + x*A",
    "(1 + 9*x*A)^(1/3)",
    "1 + x*A^(3/2)",
    "1/sqrt(1 - 4*x) + x*A^2",
    "1 + x*sqrt(A^2)",
    "1 + x*(A^2 + A)/(A + 1)*A",
]


def in_pari(formula):
    return formula.replace("arc", "a")


def expanded(formula, kind="G.f.", offset=0):
    """The terms by index. An equation is iterated."""
    script = f"A = O(x); x = 'x + O('x^{FAR + 20}); A = {in_pari(formula)};"
    if "A" in formula:
        first = 0 if formula.startswith("x") else 1
        script = f"A = {first}; for(i = 1, {FAR}, x = 'x + O('x^(i + 1)); A = truncate(A) + O('x^i); A = {formula});"
    weight = "n!" if kind == "E.g.f." else "1"
    printed = gp(f"{script} for(n = {offset}, {FAR - 1}, print({weight}*polcoef(A, n)))")
    return dict(enumerate(map(Fraction, printed.split()), offset))


def definition_of(formula, kind="G.f.", offset=0):
    if "A" in formula:
        return read_definition(f"{kind} A(x) satisfies A(x) = {formula.replace('A', 'A(x)')}", offset)
    return read_definition(f"{kind}: {formula}", offset)


def assert_holds(recurrence, terms):
    assert recurrence.start < FAR - 30
    for n in range(recurrence.start, FAR):
        assert sum(int(c(n)) * terms[n - j] for j, c in enumerate(recurrence.polynomials)) == 0, n


def assert_proved(formula, kind="G.f.", offset=0):
    definition = definition_of(formula, kind, offset)
    found = find_recurrence(definition, seconds=60, smallest=False)
    assert found.status == "proved", found.reason
    assert_holds(found.recurrence, expanded(formula, kind, offset))
    assert list(recheck(definition, found.recurrence, json.loads(json.dumps(found.evidence))))


@pytest.mark.parametrize("formula", ALGEBRAIC + REDUCIBLE + EQUATIONS)
def test_a_gf_is_proved(formula):
    assert_proved(formula)


@pytest.mark.parametrize("formula", [*ELEMENTARY, ALGEBRAIC[0], EQUATIONS[0]])
def test_an_egf_is_proved(formula):
    assert_proved(formula, "E.g.f.")


@pytest.mark.parametrize("offset", [-3, -1, 5])
def test_a_laurent_series_from_any_offset(offset):
    assert_proved("sqrt(1 - 4*x)/x^3 + exp(x)/x", offset=offset)


def random_unit(generator, depth):
    """An algebraic series that starts with 1, often with roots that depend on each other."""
    if depth == 0:
        return generator.choice(["(1 - x)", "(1 + x)", "(1 - x^2)", "((1 - x)^2)", "(1 + 4*x)"])
    left, right = random_unit(generator, depth - 1), random_unit(generator, 0)
    shapes = ["sqrt({0})", "(2/({0} + {1}))", "({0}*sqrt({1}))", "((3*{0} - {1})/2)", "(({0})^(-2/3))"]
    return generator.choice(shapes).format(left, right)


@pytest.mark.parametrize("seed", range(25))
def test_random_series(seed):
    generator = random.Random(seed)
    outer = generator.choice(["{0}", "{0}", "log({0})", "exp({0} - 1)"])
    assert_proved(outer.format(random_unit(generator, 2)) + " + exp(x)", "E.g.f." if seed % 3 == 0 else "G.f.")


@pytest.mark.parametrize(
    ("text", "coefficients", "start"),
    [
        ("G.f.: (1 - sqrt(1 - 4*x))/(2*x)", ((1, 1), (2, -4)), 1),  # Catalan numbers
        ("G.f. A(x) satisfies A(x) = 1 + x*A(x) + x^2*A(x)^2", ((2, 1), (-1, -2), (3, -3)), 2),  # Motzkin numbers
        ("E.g.f.: exp(x + x^2/2)", ((1,), (-1,), (1, -1)), 2),  # involutions
        ("E.g.f.: exp(x)*sin(x)", ((1,), (-2,), (2,)), 2),
    ],
)
def test_classical_recurrences(text, coefficients, start):
    found = find_recurrence(read_definition(text))
    assert (found.status, found.recurrence.coefficients, found.recurrence.start) == ("proved", coefficients, start)


@pytest.mark.parametrize("k", range(2, 11))
def test_fuss_catalan_numbers(k):
    found = find_recurrence(definition_of(f"1 + 2*x*A^{k}"))
    assert (found.status, found.recurrence.order) == ("proved", 1)
    assert_holds(found.recurrence, [2**n * comb(k * n, n) // ((k - 1) * n + 1) for n in range(FAR)])


def test_a_late_change_delays_the_start():
    found = find_recurrence(definition_of("1/sqrt(1 - 4*x) + x^500"))
    assert (found.status, found.recurrence.order, found.recurrence.start) == ("proved", 1, 502)


@pytest.mark.parametrize("formula", [*ALGEBRAIC[:2], ALGEBRAIC[5], *ELEMENTARY[4:16:2], EQUATIONS[1], EQUATIONS[7]])
def test_an_equation_with_one_coefficient_changed_is_rejected(formula):
    definition = definition_of(formula)
    equation = find_series(definition)["equation"]
    places = [(i, j) for i, p in enumerate(equation) for j in range(len(p))]
    for i, j in random.Random(0).sample(places, min(len(places), 8)):
        changed = [list(p) for p in equation]
        changed[i][j] = str(Fraction(changed[i][j]) + 1)
        with pytest.raises(NotProved, match="does not satisfy"):
            check_series(definition, {"equation": changed})


@pytest.mark.parametrize(
    ("formula", "other"),
    [
        ("sqrt(1 - 4*x)", "sqrt(1 - 4*x - x^900)"),
        ("exp(x)", "exp(x + x^900)"),
        ("1 + x*A^2", "1 + x*A^2 + x^90*A"),
        ("sqrt(1 - x)", "sqrt(1 - x) + x^900/(1 - x)^2"),
        ("exp(x - 1 + (1 - x))", "exp(x - 1 + sqrt((x - 1)^2) + x^900)"),
    ],
)
def test_the_equation_of_a_series_that_agrees_for_long_is_rejected(formula, other):
    with pytest.raises(NotProved, match="does not satisfy"):
        check_series(definition_of(other), find_series(definition_of(formula)))


def test_the_equation_of_the_other_branch_is_rejected():
    """The root is 1 - x, and with x - 1 the series would be exp(x)."""
    with pytest.raises(NotProved, match="does not satisfy"):
        check_series(definition_of("exp(x)*(1 + sqrt((x - 1)^2) - (x - 1))"), {"equation": [["-1"], ["1"]]})


@pytest.mark.parametrize("equation", [None, [], [[]], [["0"]], [[1]], [["x"]], "1"])
def test_malformed_evidence(equation):
    with pytest.raises(NotProved, match="malformed"):
        check_series(definition_of("exp(x)"), {"equation": equation})


@pytest.mark.parametrize("formula", ["1/(sqrt((1 - x)^2) - 1 + x)", "sqrt(x)", "log(2 + x)", "exp(1 + x)", "exp(1/x)"])
def test_a_formula_without_a_series_gets_no_proof(formula):
    with pytest.raises(NoValue):
        check_series(definition_of(formula), {"equation": [["-1"], ["1"]]})


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("exp(exp(x) - 1)", "derivative is not algebraic"),
        ("exp(log(1 + x)^2)", "derivative is not algebraic"),
        ("tan(x)", "divides by"),
        ("x/log(1 + x)", "divides by"),
        ("sqrt(2 - exp(x))", "takes a root"),
        ("log(1 + sin(x))", "logarithm"),
        ("(1 + x)^x", "exponent with x"),
        ("exp(x*A)", "not an algebraic one"),
        ("sqrt(1 + x)*(1 + x)^100000", "too large"),
        ("1/(1 + (1 + x)^(1/1000))", "too large"),
    ],
)
def test_what_is_out_of_reach_is_declined_with_a_reason(formula, reason):
    found = find_recurrence(definition_of(formula), smallest=False)
    assert (found.status, found.timed_out) == ("none", False)
    assert reason in found.reason


def test_a_product_of_short_polynomials_with_huge_coefficients_is_refused():
    factor = (1 + X) ** 99 * 2**300_000
    with pytest.raises(TooLarge):
        times(factor, factor)


def test_an_equation_with_another_argument_is_declined():
    found = find_recurrence(read_definition("G.f. A(x) satisfies A(x) = 1 + x*A(x^2)"), smallest=False)
    assert "not an algebraic one" in found.reason
