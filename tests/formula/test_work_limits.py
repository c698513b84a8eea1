"""Whatever the text, the outcome is a value or one of our errors, and what is too large is refused beforehand."""

import random
import re
import subprocess
import sys
from collections import Counter
from itertools import islice

import pytest

from seqgrid.pipeline import limits, proof
from seqgrid.pipeline.errors import SeqgridError
from seqgrid.pipeline.families.cell import Cell
from seqgrid.pipeline.families.family import Family
from seqgrid.pipeline.formula import terms as terms_module
from seqgrid.pipeline.formula.algebra import number
from seqgrid.pipeline.formula.budget import Budget
from seqgrid.pipeline.formula.errors import TooMuchWork
from seqgrid.pipeline.formula.forecast import Forecast
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.terms import literal_terms, term, terms
from seqgrid.pipeline.maths.deadline import OutOfTime, time_limit

TOO_LARGE = [
    "2^2^2^2^2^n",
    "Sum_{i=0..10^12} i",
    "(10^9)!",
    "(10^9)!!",
    "binomial(10^9, 5*10^8)",
    "binomial(1/3, 10^8)",
    "Fibonacci(10^10)",
    "Stirling2(10^5, 10^4)",
    "(1+sqrt(2))^(10^10)",
    "hypergeom([-10^10], [], 1)",
    "Sum_{d|2^500+1} d",
    "Sum_{i=0..10^5} Sum_{j=0..10^5} gcd(i,j)",
    "a(n) = a(n-1)^1000, a(0) = 2",
    "[x^(10^9)] 1/(1-x)",
    "[x^(10^6)] exp(x)",
    "[x^(10^5)] (1+x)^(10^6)",
    "G.f.: (2+x)^(10^9)",
    "G.f.: (1+x)^(10^10^5)",
    "G.f.: x^(-10^9)/(1-x)",
    "G.f.: x^(10^30)",
    "(" * 10_000 + "n" + ")" * 10_000,
    "(" * 4_000 + "n" + ")" * 4_000,
]
UNDER_A_CAP = """
import resource, sys
from seqgrid.pipeline.errors import InputError
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.terms import term
resource.setrlimit(resource.RLIMIT_AS, (600 * 10**6,) * 2)
for text in sys.stdin:
    try:
        print(term(read_definition(text), 5) * 0)
    except InputError:
        print("refused")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
def test_what_is_too_large_is_refused_under_a_cap_on_memory():
    done = subprocess.run(
        [sys.executable, "-c", UNDER_A_CAP], input="\n".join(TOO_LARGE), capture_output=True, text=True
    )
    assert (done.stdout.split(), done.stderr) == (["refused"] * len(TOO_LARGE), "")


def test_large_exponents_with_small_values_are_allowed():
    assert term(read_definition("(-1)^(10^100 + n) + 1^(10^100) + 0^(10^100)"), 1) == 0
    assert term(read_definition("G.f.: (1+x)^(10^30) + x^(10^12)"), 2) == 10**30 * (10**30 - 1) // 2


def test_a_budget_is_shared_by_the_terms_and_counts_alike_each_time():
    def count():
        found = []
        with pytest.raises(TooMuchWork, match="Ask for fewer terms"):
            found.extend(terms(read_definition("Sum_{i=0..n} gcd(i,n)"), budget=Budget(steps=20_000)))
        return len(found)

    assert 10 < count() == count() < 200


def test_a_far_term_of_a_recurrence_is_refused_before_any_work():
    budget = Budget()
    with pytest.raises(TooMuchWork):
        term(read_definition("a(n) = a(n-1) + 1, a(0) = 0"), 10**15, budget)
    assert budget.spent == 0


@pytest.mark.parametrize("text", ["Sum_{i=0..10^6} gcd(i,6)", "Sum_{i=0..10^6} i", "G.f.: Sum_{i=0..10^5} 1/(1-i*x)"])
def test_the_deadline_is_checked_within_a_sum(text):
    budget = Budget()
    with pytest.raises(OutOfTime), time_limit(0.01):
        term(read_definition(text), 0, budget)
    assert 0 < budget.spent < limits.TERM_STEPS // 50


def test_a_recurrence_keeps_only_the_terms_that_it_needs(monkeypatch):
    monkeypatch.setattr(terms_module, "HELD_BITS", 20_000)
    assert term(read_definition("a(n) = 4*a(n-2), a(0) = 1, a(1) = 2"), 3000) == 2**3000
    with pytest.raises(TooMuchWork, match="that the recurrence needs"):
        term(read_definition("a(n) = 2*a(n-1) + a(floor(n/2)), a(0) = 1"), 3000)


def test_a_series_gives_its_early_terms_though_later_ones_are_too_large():
    assert next(terms(read_definition("G.f.: 1/(1 - 2^(3*10^6)*x)"), start=1)) == 1 << 3 * 10**6


SOUND = [
    "a(n) = Sum_{i=0..n+9} binomial(n,i)^k*binomial(n+i,i)^q/(i+1)",
    "a(n) = Product_{i=1..n} (2*i-1)!!/Catalan(i) + Sum_{d|n+1} mod(n,d)*Stirling2(n,d)",
    "a(n) = k*a(n-1) + q*a(floor(n/2)) - gcd(n,4), a(0) = 0, a(1) = 1",
    "a(n) = [x^n] (1+x+x^2)^n/(1-x)^(1/3) + hypergeom([-n,1/2],[2],4)",
    "a(n) = floor(((1+sqrt(5))/2)^n*exp(1/3)) + max(abs(n-3),round(log(n+2)),Pochhammer(q,n))",
    "G.f.: (1-sqrt(1-4*k*x))/(2*x) + Sum_{i=1..3} x^i/(1-x^i) + hypergeom([1/2,1],[3],x)",
    "E.g.f.: exp(k*x+q*x^2/2)*cot(x)*arctanh(x) + log(1+x)^2*(1+x)^x",
    "G.f. A(x) satisfies A(x) = 1 + q*x*A(x)^k + x^2*A(x^2)/A(x/(1-x))",
    "E.g.f. A(x) satisfies A(x) = x*exp(A(x)) + x*A(A(x))",
]
OPERANDS = [
    "0",
    "1",
    "2",
    "n",
    "x",
    "i",
    "(-1)",
    "(1/2)",
    "(x-x)",
    "(10^30)",
    "(-n)",
    "sqrt(2)",
    "sqrt(-1)",
    "exp(1)",
    "(1/x)",
    "A(x)",
    "a(n-1)",
    "(sin(x)-sin(x))",
]
SIGNS = [*"+-*/^!(),=|[]{}", "..", "\0", "é"]
FUNCTIONS = [
    "sqrt",
    "floor",
    "exp",
    "log",
    "abs",
    "sign",
    "csc",
    "arcsin",
    "Lucas",
    "binomial",
    "Stirling1",
    "lcm",
    "min",
    "numerator",
    "A",
    "a",
]


def mangled(chance):
    """Mostly one word is put for another of its kind, so that many texts get past the parser."""
    pieces = re.findall(r"\w+|\.\.|.", chance.choice(SOUND))
    for _ in range(chance.randint(1, 3)):
        place = chance.randrange(len(pieces))
        piece = pieces[place]
        if chance.random() < 0.15:
            pieces[place] = chance.choice(["", piece * 2, *SIGNS])
        elif piece in ("+", "-", "*", "/", "^"):
            pieces[place] = chance.choice("+-*/^")
        elif piece.isdigit() or piece in ("n", "x", "i", "k", "q"):
            pieces[place] = chance.choice(OPERANDS)
        elif piece.isalnum() and len(piece) > 2:
            pieces[place] = chance.choice(FUNCTIONS)
    return "".join(pieces)


def outcome(text):
    try:
        definition = read_definition(text).at({"k": number(2), "q": number(-3)})
        values = list(islice(terms(definition, budget=Budget(steps=200_000)), 6))
        indices = range(definition.offset, definition.offset + 6)
    except SeqgridError as error:
        return type(error).__name__
    assert literal_terms(definition, indices) == values, text
    return "value"


def test_a_mangled_definition_gives_a_value_or_one_of_our_errors():
    chance = random.Random(13)
    outcomes = Counter(outcome(mangled(chance)) for _ in range(400))
    assert set(outcomes) == {"value", "NotationError", "NoValue", "TooMuchWork"}


@pytest.mark.parametrize(
    ("text", "n"),
    [
        ("hypergeom([-10^6,1],[2],n)", 5),
        ("Product_{i=1..n} (i^2 + gcd(i,3))", 2 * 10**6),
        ("a(n) = a(n-1)^2 + 1, a(0) = 2", 40),
        ("a(n) = n*gcd(n,6)*a(n-1) + 1, a(0) = 2", 10**7),
        ("A(x) = 1 + x*A(x^2)*A(x)^2", 10**5),
    ],
)
def test_a_term_whose_work_grows_past_the_limit_is_refused_early(text, n):
    budget = Budget()
    with pytest.raises(TooMuchWork):
        term(read_definition(text), n, budget)
    assert budget.spent < limits.TERM_STEPS // 10


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("2^(2^n)", 30),
        ("a(n) = a(n-1)^2 + 1, a(0) = 2", 33),
        ("Sum_{i=0..n} gcd(i,n)", 10**6),
        ("A(x) = 1 + x*A(x^2)*A(x)^2", 10**6),
    ],
)
def test_a_run_that_cannot_reach_its_end_is_refused_early(text, last):
    budget, longest = Budget(), 0
    with pytest.raises(TooMuchWork):
        for value in terms(read_definition(text), budget=budget, last=last):
            longest = max(longest, value.height_bits())
    assert budget.spent < limits.TERM_STEPS // 10 and longest < 2**25


@pytest.mark.parametrize("amount", [lambda n: 7 * n, lambda n: n**3 + 500 * n, lambda n: n**8, lambda n: 3**n])
def test_a_forecast_is_never_too_high(amount):
    forecast = Forecast(noticeable=1)
    assert 0 < max(forecast.after(80, done, amount(done)) for done in range(1, 80)) <= amount(80)


def test_one_dear_round_does_not_condemn_a_sum():
    text = "Sum_{i=0..400} Sum_{j=1..150000*0^abs(i-40)} gcd(j,1)"
    assert term(read_definition(text), 0) == 150_000


def test_no_proof_is_sought_when_even_the_first_terms_are_refused(monkeypatch):
    monkeypatch.setattr(proof, "find_recurrence", lambda *_, **__: pytest.fail("it searched"), raising=False)
    with pytest.raises(TooMuchWork):
        Cell(Family.read("f", "hypergeom([-10^9,1],[2],n)"), None, None).term(5)
