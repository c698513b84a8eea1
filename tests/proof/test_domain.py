"""The checker and the evaluator agree on where a formula has a value, and on what that value is."""

import random
from collections import Counter

import pytest
from formula.random_formulas import rational, series

from seqgrid.pipeline.formula.errors import NoValue
from seqgrid.pipeline.formula.functions import NAMED
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.formula.terms import literal_terms
from seqgrid.pipeline.maths.operators import apply
from seqgrid.pipeline.proof import NotProved, find_recurrence
from seqgrid.pipeline.proof.check.proofs import ROUTES, obstacles
from seqgrid.pipeline.proof.check.region import NoValueInRegion
from seqgrid.pipeline.proof.find.definition_evidence import find_rational, find_with_sums, find_without_sums
from seqgrid.pipeline.proof.find.series_evidence import find_series

SHAPES = [
    *("floor({0})", "ceiling({0})", "round({0})", "abs({0})", "min({0}, {1})", "max({0}, {1})"),
    *("({0})!", "({0})!!", "Catalan({0})", "Fibonacci({0})", "Lucas({0})", "1/({0})"),
    *("binomial({0}, {1})", "binomial({0}, {2})", "Pochhammer({0}, {1})", "Pochhammer({2}, {0})"),
    *("mod({0}, {2})", "mod({0}, 3)", "({2})^({0})", "({0})^({2})", "Product_{{i=1..{0}}} (i + {2})"),
    *("hypergeom([{0}, {2}], [{1}], 2)", "(Sum_{{i=1..2}} 1/({0} - i))"),
]
CONSTANTS = ["0", "1", "2", "4", "-1", "-2", "1/2", "-3/2", "sqrt(2)^2", "0*hypergeom([-1], [1], sqrt(2))"]


def near_an_edge(rng, names):
    """One function, at arguments that leave its domain late, or in some residue classes only."""

    def argument():
        name, other = rng.choice(names), rng.choice(names)
        line = f"{rng.choice(['', '', '-', '2*'])}{name} + {rng.choice([0, 1, -1, 7, -7, f'-{other}'])}"
        return rng.choice([line, line, line, f"({line})/2", f"floor(({line})/2)", f"binomial({name}, 2)/2"])

    return rng.choice(SHAPES).format(argument(), argument(), rng.choice(CONSTANTS))


def random_definition(rng):
    shapes = [
        lambda: f"a(n) = {near_an_edge(rng, 'n')}",
        lambda: f"a(n) = 2^n + 0*({near_an_edge(rng, 'n')})",
        lambda: f"a(n) = 2*a(n-1) + {near_an_edge(rng, 'n')}, a(0) = 1",
        lambda: f"a(n) = Sum_{{j=0..n}} (1 + 0*({near_an_edge(rng, 'nj')}))",
        lambda: f"a(n) = {rational(rng, depth=1)}",
        lambda: f"G.f.: {rng.choice(CONSTANTS)}*{series(rng, depth=1)}",
    ]
    return rng.choice(shapes)()


def compare(text):
    """What the checker's argument says, before any term is looked at, once the evaluator is seen to agree."""
    definition = read_definition(text)
    try:
        with obstacles():
            finders = (find_rational, find_without_sums, find_series, find_with_sums)
            evidence = next(filter(None, (find(definition) for find in finders)))
            argument = ROUTES[evidence["route"]][0](definition, evidence)
    except (NoValueInRegion, NoValue) as error:
        period = error.indices if isinstance(error, NoValueInRegion) else range(6)
        with pytest.raises(NoValue):  # the second period lies past the initial value
            literal_terms(definition, range(period.stop, period.stop + len(period)))
        return "no value"
    except NotProved:
        return "declined"
    order = len(argument.operator) - 1
    start = max(argument.start, order)
    indices = range(start - order, start + 12)
    try:
        terms = dict(zip(indices, literal_terms(definition, indices)))
    except NoValue as error:
        if error.n < start:  # the argument leaves these terms to be computed one by one
            return "declined"
        raise
    assert not any(apply(argument.operator, terms.get, n) for n in indices[order:])
    return "value"


@pytest.mark.parametrize("seed", range(4))
def test_random_formulas(seed):
    rng = random.Random(seed)
    outcomes = Counter()
    for text in (random_definition(rng) for _ in range(150)):
        print(text)
        outcomes[compare(text)] += 1
    assert outcomes["value"] > 40
    assert outcomes["no value"] > 5


@pytest.mark.parametrize("name", NAMED)
def test_every_function_with_each_argument_leaving_its_domain(name):
    domain = NAMED[name].domain
    for place, rule in enumerate(domain):
        leaves_domain = {"n + 1": False, "n/2 + 1": rule.kind == "integer", "7 - n": rule.least is not None}
        for argument, is_outside in leaves_domain.items():
            arguments = [argument if other == place else "3" for other in range(len(domain))]
            outcome = compare(f"a(n) = 2^n + 0*{name}({', '.join(arguments)})")
            assert outcome != "value" or not is_outside


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("a(n) = 2*a(n-1) + floor(mod(binomial(n,5)/2, 1)), a(0) = 1", 5),
        ("a(n) = 2^n + 0*mod(binomial(n,7)/2, 3)", 7),
        ("a(n) = mod(n, 1/2)", 0),
    ],
)
def test_mod_of_a_fraction_has_no_value(text, first):
    result = find_recurrence(read_definition(text))
    assert result.status == "none"
    assert f"no value at n = {first}:" in result.reason


@pytest.mark.parametrize(
    "text",
    [
        "G.f.: sqrt(2)*sqrt(2)*x/(1-x)",
        "G.f. A(x) satisfies A(x) = 1 + sqrt(2)*sqrt(2)*x*A(x)",
        "a(n) = Product_{i=1..n} sqrt(2)*sqrt(2)",
        "a(n) = n + hypergeom([-1], [1], sqrt(2))*hypergeom([-1], [1], -sqrt(2))",
    ],
)
def test_an_irrational_part_is_not_called_a_missing_value(text):
    assert find_recurrence(read_definition(text)).status == "guessed"


def test_an_irrational_coefficient_is():
    assert "no value at n = 0" in find_recurrence(read_definition("G.f.: sqrt(2)*x/(1-x)")).reason
