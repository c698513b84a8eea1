"""Every identity in a printed proof is true. PARI evaluates them as they stand, given only the terms or the series."""

import re

import pytest

from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.proof import find_recurrence, recheck
from support import gp

NAMES = r"""
default(realprecision, 150);
C = binomial; Gamma = gamma; Pochhammer(x, k) = prod(i = 0, k - 1, x + i);
same(left, right) = if(abs(left - right) > 1e-60, error([left, right]));
"""
# These lines state no identity of their own, or only widen the range of one, which is tested from the final start.
PROSE = ("Its leading coefficient", "It is checked term by term", "The coefficient of x", "Let A(x) be")
LEAD_IN = r"(?:By the [a-z ]+, |Written out in terms of a, |Then |This proves )?"


def printed(text):
    definition = read_definition(text)
    result = find_recurrence(definition, 600)
    assert result.status == "proved"
    return [line for line in recheck(definition, result.recurrence, result.evidence) if not line.startswith(PROSE)]


def in_pari(formula):
    return re.sub(r"Sum_\{k=(.+?)\.\.(.+?)\} (\w+\(n,k\))", r"sum(k = \1, \2, \3)", formula)


def statement(line, heading):
    """A definition for PARI, or a loop that tests an identity over the first n of its range, and all its k."""
    line = line.removesuffix(".")
    if found := re.fullmatch(r" *Let (\S+) = (.+?)(?:, its certificate| for (.+), and else 0)?", line):
        name, value, limits = found.groups()
        if limits and limits.startswith("k from 0"):
            limits = "0 <= k <= n"
        if limits:
            first, index, last = limits.split(" <= ")
            value = f"if({first} <= {index} && {index} <= {last}, {value}, 0)"
        return f"{name} = {in_pari(value)};"
    if line.startswith(" "):
        line = f"{heading}, {line.strip()}"
    if found := re.fullmatch(rf"{LEAD_IN}(.+) for n >= (\d+)(?:, by combining .*)?", line):
        line = f"For n >= {found[2]}, {found[1]}"
    found = re.fullmatch(r"For n >= (\d+)(?: with n mod (\d+) = (\d+))?, (.+) = (.+?)(?: for (.+) <= k <= (.+))?", line)
    least, modulus, remainder, left, right, first, last = found.groups()
    test = f"for(k = {first or 0}, {last or 0}, same({in_pari(left)}, {in_pari(right)}))"
    return f"for(n = {least}, {least} + 20, if(n % {modulus or 1} == {remainder or 0}, {test}));"


def assert_true(lines, term):
    script, heading = [NAMES, f"a(n) = {term};"], None
    for line in lines:
        if line.endswith(":"):
            heading = line.removesuffix(", every term has a value, and:")
        else:
            script.append(statement(line, heading))
    assert gp("\n".join([*script, "print(1)"])) == "1"


SEQUENCES = {
    "Sum_{k=0..n} binomial(n,k)*(1+(-1)^k)/2": "sum(k = 0, n, C(n,k)*(1+(-1)^k)/2)",
    "Sum_{k=0..n} C(n,k)^3": "sum(k = 0, n, C(n,k)^3)",
    "n + Sum_{k=0..n} C(2*n,k)": "n + sum(k = 0, n, C(2*n,k))",
    "Sum_{k=0..n} (n-2*k)^2*C(n,k)": "n*2^n",
    "Sum_{i=0..n} C(n-2*i,i)": "sum(i = 0, n, C(n-2*i,i))",
    "Sum_{k=0..n} (-1)^k*C(n,k)*C(3*k,n)": "(-3)^n",
    "Sum_{k=1..n} C(n,floor(k/2))*2^k": "sum(k = 1, n, C(n,k\\2)*2^k)",
    "(Sum_{k=0..n} C(n,k)^2) - n*Sum_{k=0..n} k!": "C(2*n,n) - n*sum(k = 0, n, k!)",
    "Sum_{k=0..n} C(1/2,k)*C(n,k)": "sum(k = 0, n, C(1/2,k)*C(n,k))",
    "2^n + Sum_{k=n-3..n} C(n,k)": "2^n + sum(k = 0, 3, C(n,k))",
    "Sum_{k=n..9} k": "sum(k = n, 9, k)",
    "hypergeom([-n,n+1],[1],-1)": "sum(k = 0, n, C(n,k)*C(n+k,k))",
    "a(n) = Sum_{k=0..n} C(n,k), a(7) = 1": "if(n == 7, 1, 2^n)",
    "n*Fibonacci(n) + floor(n/2)": "n*fibonacci(n) + n\\2",
    "C(n,floor(n/2))*(-2/3)^n": "C(n,n\\2)*(-2/3)^n",
    "a(n) = n*a(n-1) + (-1)^n, a(0) = 1": "sum(k = 0, n, (-1)^k*n!/k!)",
    "a(n) = a(n-1)/(n+1) + Sum_{k=0..n} C(n,k), a(0) = 1": "if(n, a(n-1)/(n+1) + 2^n, 1)",
}


@pytest.mark.parametrize("text", SEQUENCES)
def test_identities_about_terms(text):
    assert_true(printed(text), SEQUENCES[text])


def test_each_part_has_its_name_its_limits_and_its_certificate():
    text = "\n".join(printed("Sum_{k=0..n} binomial(n,k)*(1+(-1)^k)/2"))
    assert "F(n,k) = H1(n,k) + H2(n,k) for 0 <= k <= n - 1." in text
    assert text.count("its certificate") == 2


def test_a_false_line_would_be_noticed():
    lines = [line.replace("R1(n,k)*H1", "R1(n,k)*F") for line in printed(next(iter(SEQUENCES)))]
    with pytest.raises(AssertionError):
        assert_true(lines, next(iter(SEQUENCES.values())))


def series_statements(line):
    """The same for a line about series, which are known to O(x^40) at least."""
    line = re.sub(r"\^\((\d+)\)\(x\)", lambda order: "'" * int(order[1]), line).replace("(x)", "").removesuffix(".")
    if found := re.fullmatch(r"Let (\w+) be the series with \S+ = (\d) and \S+ = (.+)", line):
        name, start, slope = found.groups()
        yield f"{name} = {start} + O(x); for(i = 1, 50, {name} = {start} + intformal({slope} + O(x^50)));"
        return
    if found := re.fullmatch(r"Let (.+), so that (.+)", line):
        yield f"{found[1].replace('(-1)^(1/2)', 'I')};"
        line = found[2]
    left, right = re.sub(r"^(Then|Differentiating gives|The g.f. A satisfies|Cleared of .* is) ", "", line).split(" = ")
    yield f"if(valuation({left} - ({right}) + O(x^40), x) < 40, error());"


SERIES = {
    "G.f.: (1 + x)/(x^2*(2 - 2*x - x^2))": "(1 + x)/(x^2*(2 - 2*x - x^2))",
    "G.f.: (1 - sqrt(1 - 4*x))/(2*x)": "(1 - sqrt(1 - 4*x))/(2*x)",
    "G.f.: sqrt((1 + x)/(1 - 3*x)) + (1 - x)^(2/3)": "sqrt((1 + x)/(1 - 3*x)) + (1 - x)^(2/3)",
    "G.f.: sqrt(1 - 4*x*sqrt(1 + 4*x))": "sqrt(1 - 4*x*sqrt(1 + 4*x))",
    "E.g.f.: sin(x)*log(1 + x)": "sin(x)*log(1 + x)",
    "E.g.f.: exp(1 - sqrt(1 - 2*x))": "exp(1 - sqrt(1 - 2*x))",
    "G.f. A(x) satisfies A(x) = 1 + x*A(x)^(3/2)": "1; for(i = 1, 50, A = 1 + x*A^(3/2) + O(x^(i + 1)))",
}


@pytest.mark.parametrize("text", SERIES)
def test_identities_about_series(text):
    lines = printed(text)
    about_series = [line for line in lines if "(x)" in line]
    script = ["default(seriesprecision, 50);", f"A = {SERIES[text]}; A += O(x^50);"]
    script += [each for line in about_series for each in series_statements(line)]
    assert gp("\n".join([*script, "print(1)"])) == "1"
    weight = "n!" if text.startswith("E") else "1"
    assert_true(lines[len(about_series) :], f"{weight}*polcoef(A, n);\n" + "\n".join(script[:2]))


def test_the_algebraic_equation_is_printed():
    assert printed("G.f. A(x) satisfies A(x) = 1/(1 - x*A(x))")[0].endswith(" is A(x)^2*x - A(x) + 1 = 0.")
