import json
from fractions import Fraction
from random import Random

import pytest
from formula import random_formulas
from formula.running_programs import ANUMBER, RUN, check, outputs, printing, with_terms

from seqgrid.pipeline.errors import InputError, SeqgridError
from seqgrid.pipeline.formula.parse import parse
from seqgrid.pipeline.formula.printing.programs import (
    LANGUAGES,
    linear_recurrence_program,
    parse_language,
    program,
    table_program,
)
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from support import binomial, defined

DEFINITIONS = [
    ("a(n) = Sum_{i=0..n} binomial(n,i)^2*binomial(n+i,i)^2", 0),
    ("a(n) = Sum_{i=0..n} (-1)^i*binomial(n,i)*binomial(n+3*i/2+3, n+3)", 0),
    ("a(n) = Sum_{k=0..n} binomial(n-2*k-1, n-3*k)*k^(n-k)", 0),
    ("a(n) = (3*n-2)*2^(n-3) + (-1)^(n*(n-1)/2) + 7^40*n/7", -2),
    ("a(n) = Product_{d|n} d + (1/n)*Sum_{d|n} d*2^(n/d-2)", 1),
    ("a(n) = Sum_{I=0..n/2} Sum_{lambda=0..I} Sum_{n=0..lambda} Sum_{x=n..3} (I*lambda + n*x)", 0),
    ("a(n) = hypergeom([-n/2, (1-n)/2], [2], 4)", 0),
    ("a(n) = n!*[x^n] exp(n*x)/(1-x)^n", 0),
    ("a(n) = [t^n] (t/(1 - exp(-t)))^(n+1)", 0),
    ("a(n) = 2^(n-2), a(0) = 5, a(1) = 7", 0),
    ("a(n) = Sum_{i=0..sqrt(n)} floor(sqrt(n - i^2))", 0),
    ("a(n) = n/2, a(3) = 1/3", 1),
    ("a(n) = Sum_{i=n/2..n} i", 0),
    ("a(n) = hypergeom([-n, -2*n-1], [-n-1], 2)", 0),
    ("G.f.: 1/(2 - x)", -2),
    ("a(n) = 3^(n-1)", 0),  # this and the next few are just one step past where a guard can be left out
    ("a(n) = (-1)^(n-1)", 0),
    ("a(n) = Stirling2(n,n-1)", 0),
    ("a(n) = Sum_{i=0..n} binomial(n-1,i) + binomial(n,i-1)", 0),
    ("a(n) = mod(n+5, 2*n-1) + floor((n+3)/(2*n-1))", 0),
    ("a(n) = (2*n-3)!! + Pochhammer(3,n-1)", 0),
    ("a(n) = a(n-1) + a(n-2), a(-3) = 2, a(-2) = -1", -3),
    ("a(n) = a(n-1)*n, a(0) = 1/6", 3),
    ("a(n) = a(n-1)/2 + 1/a(n-2), a(1) = 1, a(2) = 2", 1),
    ("a(n) = (4*n-2)*a(n-1)/(n+1), a(0) = 1", 0),
    ("a(n) = a(n - a(n-1)) + a(floor(n/2)), a(1) = a(2) = 1", 1),
    ("a(n) = Sum_{i=0..n-1} a(i)*a(n-1-i), a(0) = 1", 0),
    ("G.f.: (1 + 8*x - 12*x^2)/(1 - 4*x)^3", 2),
    ("G.f.: 1 + x^2", -2),
    ("G.f.: 3", 0),
    ("G.f.: x^12/(1 - x)", 0),
    ("E.g.f.: sinh(x)^3", 1),
    ("a(n) = n + Sum_{m=2..n-1} a(m), a(4) = 1", 2),
    ("G.f.: (1 - x - sqrt(1 - 2*x - 3*x^2))/(2*x^2)", 0),
    ("G.f.: (8 + x)^(2/3)*Product_{i=1..4} 1/(1 - x^i)", 0),
    ("G.f.: hypergeom([1/2, 1/2], [1], 16*x)", 0),
    ("E.g.f.: x/(exp(x) - 1)", 0),
    ("E.g.f.: sec(x) + tan(x) + arcsin(x)*arcsinh(x) + (1/2)*x*cot(x)", 1),
    ("G.f. A(x) satisfies A(x) = 1 + 2*x*A(x)^3", 0),
    ("G.f. A(x) satisfies A(x) = x + A(x)^2/2 + A(x^2)/2", 1),
    ("G.f. A(x) satisfies A(x) = 1/(1 - x*A(x*A(x)))", 0),
    ("E.g.f. A(x) satisfies A(x) = exp(x*A(x))", 0),
]


@pytest.mark.parametrize("language", RUN)
def test_definitions_of_every_kind_give_their_terms(language):
    assert check(language, [with_terms(text, offset, 9) for text, offset in DEFINITIONS]) == len(DEFINITIONS)


def test_a_power_with_a_pole_is_given_enough_terms():
    assert check("PARI", [with_terms("G.f.: (exp(x) - 1)^(-5)", 0, 6)]) == 1


def random_cases(seed, count):
    random, cases = Random(seed), []
    while len(cases) < count:
        if random.random() < 0.7:
            text, offset = f"a(n) = {random_formulas.rational(random)}", random.choice([-2, 0, 0, 1, 3])
        else:
            text, offset = f"{random.choice(['G', 'E.g'])}.f.: {random_formulas.series(random)}", random.randrange(2)
        try:
            cases.append(with_terms(text, offset, 5))
        except SeqgridError:
            continue
    return cases


@pytest.mark.parametrize("language", RUN)
def test_random_definitions_give_their_terms(language):
    assert check(language, random_cases(seed=1, count=200)) > 180


@pytest.mark.parametrize("language", RUN)
def test_tables_are_read_by_antidiagonals_and_by_rows(language):
    mathar = parse("Sum_{i=0..k} (-1)^(k-i)*binomial(k,i)*binomial(n+3*i, n+k)")
    pascal = parse("[x^k] (1+x)^n")
    programs = [
        table_program(mathar, "A", language, ANUMBER, False, 4, 1, 2),
        table_program(pascal, "T", language, ANUMBER, True, 5, 2, 1),
    ]
    array = [defined("a", 1 + e, 2, 2 + d - e) for d in range(4) for e in range(d + 1)]
    triangle = [binomial(n, k) for n in range(2, 7) for k in range(1, n)]
    assert [json.loads(line) for line in outputs(language, programs)] == [array, triangle]


def test_a_square_array_has_columns_past_its_diagonal():
    (output,) = outputs("Python", [table_program(parse("3^(n-k)*3^k"), "A", "Python", ANUMBER, False, 3)])
    assert output == "[1, 1, 3, 1, 3, 9]"


@pytest.mark.parametrize(
    ("language", "table_listing"),
    [
        ("Maple", "seq(seq(A(n, d-n), n=1..d), d=1..7);"),
        ("Mathematica", "Table[A[n, d-n], {d, 1, 7}, {n, 1, d}] // Flatten"),
        ("Magma", "[A(n, d-n): n in [1..d], d in [1..7]];"),
        ("SageMath", "print([A(n, d-n) for d in (1..7) for n in (1..d)])"),
    ],
)
def test_the_other_languages_list_as_many_antidiagonals(language, table_listing):
    assert table_program(parse("n*k"), "A", language, ANUMBER, False, 7, 1, 0)[-1].replace(",d", ", d") == table_listing


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_length_is_stated_in_one_place(language):
    for text in ("a(n) = 2*a(n-1), a(0) = 1", "E.g.f.: sqrt(1 + x)/cos(x)", "E.g.f. A(x) satisfies A(x) = exp(x*A(x))"):
        code = "\n".join(program(read_definition(text), language, ANUMBER, 51))
        assert code.count("51") + code.count("52") <= 1


@pytest.mark.parametrize(
    ("text", "offset", "pari", "mathematica"),
    [
        (
            "E.g.f.: exp(x/(1-x))",
            0,
            "Vec(serlaplace(exp(x/(1 - x))))",
            "CoefficientList[Series[Exp[x/(1 - x)], {x, 0, nmax}], x]*Range[0, nmax]!",
        ),
        (
            "G.f.: x^2/(1-x^2)",
            1,
            "concat([0], Vec(x^2/(1 - x^2)))",
            "Drop[PadRight[CoefficientList[Series[x^2/(1 - x^2), {x, 0, nmax}], x], nmax+1], 1]",
        ),
    ],
)
def test_a_series_is_listed_as_the_oeis_does_it(text, offset, pari, mathematica):
    definition = read_definition(text, offset)
    assert program(definition, "PARI", ANUMBER, 20) == [f"my(N=21, x='x+O('x^N)); {pari}"]
    assert program(definition, "Mathematica", ANUMBER, 20) == [f"nmax = 20; {mathematica}"]


@pytest.mark.parametrize("language", RUN)
def test_a_recurrence_reaches_a_far_term_at_its_first_call(language):
    lines = program(read_definition("a(n) = a(n-1) + 2*n - 1, a(1) = 1", 1), language, ANUMBER, 9)
    assert outputs(language, [printing(lines, language, 10_000, 10_000)]) == [f"[{10_000**2}]"]


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (([], [1, 20, 180], [12, -48, 64], 23), "LinearRecurrence[{12, -48, 64}, {1, 20, 180}, 23]"),
        (
            ([5, 6], [1], [Fraction(-3, 2)], 10, "numerator"),
            "Numerator[Join[{5, 6}, LinearRecurrence[{-3/2}, {1}, 8]]]",
        ),
        (([1, 2], [], [], 10), "PadRight[{1, 2}, 10]"),
        (([1, 2, 3], [4], [2], 2), "PadRight[{1, 2, 3}, 2]"),
    ],
)
def test_linear_recurrences_list_as_many_terms(arguments, text):
    assert linear_recurrence_program(*arguments) == [text]


@pytest.mark.parametrize(
    ("text", "offset", "language", "body"),
    [
        ("Sum_{k=0..n/2} C(n-k, n-2*k)", 0, "Maple", "add(binomial(n-k, n-2*k), k=0..floor(n/2))"),
        ("C(n-1, n-2)", 1, "Maple", "binomial(n-1, n-2)"),
        ("C(n-1, n-2)", 0, "Maple", "`if`(n-2 < 0, 0, binomial(n-1, n-2))"),
        ("C(n-2, n-1)", 0, "Mathematica", "Binomial[n-2, n-1]"),
        ("Sum_{k=0..n} k^n", 1, "Mathematica", "Sum[k^n, {k, 0, n}]"),
        ("Sum_{k=0..n} k^n", 0, "Mathematica", "Sum[If[n == 0, 1, k^n], {k, 0, n}]"),
        ("(1+sqrt(2))^n + (1-sqrt(2))^n", 0, "Maple", "radnormal((1 + 2^(1/2))^n + (1 - 2^(1/2))^n)"),
        ("(1+sqrt(2))^n + (1-sqrt(2))^n", 1, "Mathematica", "Simplify[Expand[(1 + 2^(1/2))^n + (1 - 2^(1/2))^n]]"),
        ("(1+sqrt(2))^n + (1-sqrt(2))^n", 0, "SageMath", "ZZ(QQ(QQbar((1 + 2^(1/2))^n + (1 - 2^(1/2))^n)))"),
        ("Sum_{k=1..n} 1/k", 0, "Magma", "Integers()!(&+[Rationals()| 1/k: k in [1..n]])"),
        ("Sum_{E=0..n} E", 0, "Mathematica", "Sum[i, {i, 0, n}]"),
        ("Sum_{k=1..n} k", 1, "Magma", "&+[k: k in [1..n]]"),
        ("Sum_{k=1..n} k", 0, "Magma", "&+[Integers()| k: k in [1..n]]"),
        ("(n*(n+1)/2)!", 0, "Magma", "Factorial(n*(n+1) div 2)"),
        ("Sum_{k=0..n} (-1)^(n-k)*C(n,k)", 0, "Python", "sum((-1)**(n-k)*comb(n,k) for k in range(n+1))"),
    ],
)
def test_a_guard_stands_only_where_it_is_needed(text, offset, language, body):
    before, after = {
        "Maple": ("a := n -> ", ":"),
        "Mathematica": ("a[n_] := ", ";"),
        "Magma": ("a := func<n | ", ">;"),
        "SageMath": ("def a(n): return ", ""),
        "Python": (f"def {ANUMBER}(n): return ", ""),
    }[language]
    assert before + body + after in program(read_definition(text, offset), language, ANUMBER, 9)


@pytest.mark.parametrize(
    ("text", "offset", "able"),
    [
        ("a(n) = 4^(n/2)", 0, {"Maple", "Mathematica", "SageMath"}),
        ("a(n) = (-1)^(n/2) + (-1)^(3*n/2)", 0, {"Maple", "Mathematica", "SageMath"}),
        ("G.f.: 1/(x - x^2)", -1, {"Maple", "Mathematica", "PARI"}),
        (f"a(n) = n + {'9' * 600}", 0, set()),
        ("G.f.: sqrt(x^2 + x^3)", 0, set()),
        ("A(x) = 1 + x^2*A(x)^2/x", 0, set()),
        (f"a(n) = {'binomial(n-1, ' * 30}n-2{')' * 30}", 0, set()),
    ],
    ids=["root", "imaginary", "pole", "long number", "branch", "lossy equation", "deep"],
)
def test_there_is_no_program_that_might_be_inexact(text, offset, able):
    definition = read_definition(text, offset)
    assert {language for language in LANGUAGES if program(definition, language, ANUMBER, 9)} == able


def test_languages_are_named_in_any_way():
    assert [parse_language(text) for text in ("MAPLE", "mma", "gp", "py", "magma ", "Sage")] == list(LANGUAGES)
    with pytest.raises(InputError, match=r"no program in 'Lisp'\. Choose from: Maple, Mathematica"):
        parse_language("Lisp")
