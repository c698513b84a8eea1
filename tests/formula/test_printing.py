import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from latex2mathml.converter import convert

from seqgrid.pipeline.formula.functions import FUNCTIONS, NAMED
from seqgrid.pipeline.formula.parse import parse
from seqgrid.pipeline.formula.printing import definition_latex, definition_text, latex, oeis_text
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.tree import (
    Add,
    Call,
    Coefficient,
    DivisorLoop,
    Hypergeom,
    Invert,
    Loop,
    Multiply,
    Name,
    Negate,
    Number,
    Power,
)
from support import tool


def nodes(part):
    def several(least, most, member=part):
        return st.lists(member, min_size=least, max_size=most).map(tuple)

    def call(name):
        function = FUNCTIONS.get(name)
        count = len(function.domain) + function.is_variadic if function else {"a": 1, "T": 2}[name]
        return st.builds(Call, st.just(name), several(count, count))

    return st.one_of(
        st.builds(Add, several(2, 3)),
        st.builds(Negate, part),
        st.builds(lambda first, rest: Multiply((first, *rest)), part, several(1, 2, part | st.builds(Invert, part))),
        st.builds(Power, part, part),
        st.sampled_from(["factorial", "double_factorial"]).flatmap(call),
        st.sampled_from([*NAMED, "a", "T"]).flatmap(call),
        st.builds(Loop, st.just("sum"), st.sampled_from("ik"), part, part, part),
        st.builds(Loop, st.just("product"), st.just("j"), part, part, part),
        st.builds(DivisorLoop, st.sampled_from(["sum", "product"]), st.just("d"), part, part),
        st.builds(Coefficient, st.just("x"), part, part),
        st.builds(Hypergeom, several(0, 2), several(0, 2), part),
    )


TREES = st.recursive(st.builds(Number, st.integers(0, 12)) | st.builds(Name, st.sampled_from("nkxijd")), nodes)
FORMULAS = [
    "(1 + 8*x - 12*x^2)/(1 - 4*x)^3",
    "exp(-3*x/2)*(1 + 16*x + 18*x^2)",
    "(-3/2)^n*(5*n+8)*(25*n^2 + 85*n + 48)/384",
    "-6*a(n-1) - (27/2)*a(n-2) + 1",
    "Sum_{j=0..n} Sum_{i=0..j} (-1)^(j-i)*binomial(n+i,i)*binomial(j+3*i+2, j+2)",
    "1 + (1/2)*Sum_{d|n} (d+1)",
    "(Sum_{i=0..n} i) + n",
    "(2*n)!/(n!*(n+1)!)/(k/2)",
    "(Product_{i=1..n} i)/(Product_{i=1..n} (2*i-1))",
    "n!*[x^(n+1)] exp(x)/sqrt(1 - 4*x)",
    "(n!)!*n!!^2*2^(n!)",
    "hypergeom([-n, 1/2], [], -4)",
    "floor(n/2) + ceiling(n/3)*abs(n-2)*((n+1) mod 3) - Stirling2(n,2)*my_name",
]
DEFINITIONS = [
    "a(n) = 2*n + 1",
    "a(n) = k*a(n-1) + q*a(n-2) for n >= 3, with a(1) = 0, a(2) = -1/2",
    "a(n) = Sum_{i=0..n-1} a(i)*a(n-1-i) for n >= 1, with a(0) = 1",
    "a(n) = n^2, with a(0) = 1, a(3) = k + 1",
    "G.f.: 1/sqrt(1 - 2*k*x + q*x^2)",
    "E.g.f.: exp(k*x + q*x^2/2)",
    "G.f. A(x) satisfies A(x) = 1 + q*x*A(x)^k",
    "E.g.f. A(x) satisfies A(x) = exp(x*A(x))",
]


@pytest.mark.parametrize("text", FORMULAS)
def test_formulas_are_spaced_and_bracketed_as_in_the_oeis(text):
    assert oeis_text(parse(text.replace(" ", "").replace("mod", " mod "))) == text


@settings(max_examples=200)
@given(TREES)
def test_the_text_is_read_back_as_the_tree_wherever_a_sum_is_taken_to_end(tree):
    assert parse(oeis_text(tree)) == tree
    assert parse(oeis_text(tree), wide=True) == tree


def test_numbers_may_be_longer_than_python_prints():
    assert oeis_text(Add((Number(10**5000), Negate(Name("x"))))) == f"1{'0' * 5000} - x"


@pytest.mark.parametrize("text", DEFINITIONS)
def test_a_definition_is_printed_as_it_was_read(text):
    assert definition_text(read_definition(text)) == text


def test_a_series_is_typeset_under_its_heading():
    assert definition_latex(read_definition("E.g.f.: 1 + x")) == r"\text{E.g.f.:}\quad 1 + x"
    assert definition_latex(read_definition("A(x) = 1 + x*A(x)")) == r"\text{G.f.:}\quad A(x) = 1 + x A(x)"


def test_the_sequence_may_have_another_name():
    definition = read_definition("a(0) = 1, a(n) = a(n-1)/2")
    assert definition_text(definition, "f") == "f(n) = f(n-1)/2 for n >= 1, with f(0) = 1"
    assert definition_latex(definition, "f") == r"f(n) = \frac{f(n - 1)}{2}\quad (n \geq 1),\quad f(0) = 1"


@pytest.mark.parametrize(
    ("text", "typeset"),
    [
        ("(2n)!/(n!*n!)", r"\frac{\left(2 n\right)!}{n! n!}"),
        ("3*2^n*(1/2)", r"3 \cdot 2^{n} \cdot \frac{1}{2}"),
        ("exp(x/(1 - x)) + exp(x^2)", r"\exp\left(\frac{x}{1 - x}\right) + \exp\left(x^{2}\right)"),
        ("(1/2)^n - exp(x)^2", r"\left(\frac{1}{2}\right)^{n} - \left(e^{x}\right)^{2}"),
        ("floor(n/2)", r"\left\lfloor \frac{n}{2} \right\rfloor"),
        ("ceiling(n/2)", r"\left\lceil \frac{n}{2} \right\rceil"),
        ("abs(n) + sqrt(n)^3 + n!!", r"\left|n\right| + \left(\sqrt{n}\right)^{3} + n!!"),
        ("mod(n+1, 2*k)", r"\left(\left(n + 1\right) \bmod \left(2 k\right)\right)"),
        ("Product_{i=1..n} (i+1)", r"\prod\limits_{i=1}^{n} \left(i + 1\right)"),
        ("Sum_{d|n} d", r"\sum\limits_{d \mid n} d"),
        ("Product_{d|n} d", r"\prod\limits_{d \mid n} d"),
        ("[x^n] (1+x)^k", r"\left[x^{n}\right] \left(1 + x\right)^{k}"),
        ("hypergeom([-n, k], [2], 3)", r"F\left(-n,k; 2; 3\right)"),
        ("Sum_{i=0..n} C(n,i) + 1", r"\left(\sum\limits_{i=0}^{n} \binom{n}{i}\right) + 1"),
    ],
)
def test_latex(text, typeset):
    assert latex(parse(text)) == typeset


def typeset_examples():
    calls = [Call(name, (Name("n"),) * len(function.domain)) for name, function in FUNCTIONS.items()]
    formulas = [latex(formula) for formula in (*map(parse, FORMULAS), *calls)]
    return formulas + [definition_latex(read_definition(text)) for text in DEFINITIONS]


def test_every_command_becomes_mathml():
    for text in typeset_examples():
        assert "\\" not in "".join(ElementTree.fromstring(convert(text)).itertext())


def test_pdflatex_takes_it():
    body = "\n".join(rf"\[{text}\]" for text in typeset_examples())
    Path("all.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    )
    done = subprocess.run([tool("pdflatex"), "-halt-on-error", "-draftmode", "all.tex"], input=b"", capture_output=True)
    assert done.returncode == 0, done.stdout.decode()
