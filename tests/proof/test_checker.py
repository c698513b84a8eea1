"""The checker against evidence that is wrong, damaged, or meant for something else."""

import copy
from dataclasses import replace
from functools import cache

import pytest
from flint import fmpq

from seqgrid.pipeline.formula.definition import Definition, Form
from seqgrid.pipeline.formula.parse import parse
from seqgrid.pipeline.formula.sentences.definitions import read_definition
from seqgrid.pipeline.maths.exact import X
from seqgrid.pipeline.maths.operators import apply, common_multiple, operator_of
from seqgrid.pipeline.maths.quotient import K, N, Quotient
from seqgrid.pipeline.maths.recurrence import LinearRecurrence
from seqgrid.pipeline.proof import NotProved, find_recurrence, recheck
from seqgrid.pipeline.proof.check.claims import Cofactors, equality_claim, settle
from seqgrid.pipeline.proof.check.derivation import Derivation
from seqgrid.pipeline.proof.check.evidence import write_polynomials, write_quotient
from seqgrid.pipeline.proof.check.exact_values import defined_terms
from seqgrid.pipeline.proof.check.proofs import ROUTES, _tightened, deduce, prove
from seqgrid.pipeline.proof.check.telescoped_sums import argue
from seqgrid.pipeline.proof.find.definition_evidence import find_with_sums, find_without_sums
from seqgrid.pipeline.proof.find.search import first_proof

FRANEL = "Sum_{k=0..n} C(n,k)^3"
WITH_BOUNDARY = "Sum_{k=0..n} C(2*n,k)"
WITH_CONSEQUENCE = "Sum_{k=0..n} (-1)^k*C(n,k)*C(3*k,n)"
ONE = X**0


@cache
def found(text):
    definition = read_definition(text)
    result = find_recurrence(definition, 600)
    assert result.status == "proved"
    return definition, result.recurrence, result.evidence


def paths(value, path=()):
    """The way to each part of some evidence."""
    children = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, child in children:
        yield (*path, key), child
        yield from paths(child, (*path, key))


def changed(evidence, path, value):
    place = evidence = copy.deepcopy(evidence)
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    return evidence


@pytest.mark.parametrize("text", [FRANEL, WITH_BOUNDARY, WITH_CONSEQUENCE, "n! + 2^n"])
def test_one_changed_coefficient_is_rejected(text):
    definition, recurrence, evidence = found(text)
    numbers = [(path, value) for path, value in paths(evidence) if isinstance(value, str) and path != ("route",)]
    assert len(numbers) > 5
    for path, value in numbers:
        if path[0] in ("annihilator", "telescoper") and evidence[path[0]] == [["1"]]:
            continue  # a multiple of the operator 1 is as good
        with pytest.raises(NotProved) as caught:
            recheck(definition, recurrence, changed(evidence, path, str(fmpq(value) + 1)))
        assert "bug" not in str(caught.value), "only the last safeguard caught it"


@pytest.mark.parametrize("junk", [None, 7.5, "x", "1/0", " 1", [], {}, [None], True])
def test_malformed_evidence_is_rejected(junk):
    definition, recurrence, evidence = found(WITH_CONSEQUENCE)
    with pytest.raises(NotProved):
        recheck(definition, recurrence, junk)
    for path, value in paths(evidence):
        is_among_the_first = all(isinstance(key, str) or key == 0 for key in path)
        if is_among_the_first and (value != junk or junk is True):
            with pytest.raises(NotProved):
                recheck(definition, recurrence, changed(evidence, path, junk))


def test_the_recurrence_must_be_the_proved_one():
    definition, recurrence, evidence = found("2^n + 0^n")
    assert recurrence == LinearRecurrence(((1,), (-2,)), 2)
    assert list(recheck(definition, replace(recurrence, start=3), evidence))
    with pytest.raises(NotProved, match="holds from n = 2"):
        recheck(definition, replace(recurrence, start=1), evidence)
    with pytest.raises(NotProved, match="another recurrence"):
        recheck(definition, LinearRecurrence(((1,), (-3,)), 2), evidence)


@pytest.mark.parametrize(
    "text",
    [
        "Sum_{i=0..90} binomial(n,i)",
        "Sum_{i=0..n} binomial(n,i)*(i-90)/(i-90)",
        "Sum_{i=0..n} binomial(n,i) + binomial(n,90)",
        "Sum_{i=0..n} binomial(n,i)*min(1,abs(i-90))",
        "a(n) = Sum_{i=0..n} binomial(n,i), a(90) = 0",
        "G.f.: 1/(1-2*x)",
        "a(n) = 2*a(n-1), a(0) = 1",
    ],
)
def test_a_valid_certificate_does_not_carry_over_to_a_lookalike(text):
    _, recurrence, evidence = found("Sum_{i=0..n} binomial(n,i)")
    with pytest.raises(NotProved):
        recheck(read_definition(text), recurrence, evidence)


@pytest.mark.parametrize("route", sorted(ROUTES))
def test_no_route_accepts_a_definition_of_another_kind(route):
    _, _, evidence = found("2^n")
    for text in ("E.g.f.: tan(x)", "G.f. A(x) satisfies A(x) = 1 + x*A(x^2)", "a(n) = 2^a(n-1), a(0) = 0"):
        with pytest.raises(NotProved):
            ROUTES[route][0](read_definition(text), {**evidence, "route": route})


@pytest.mark.parametrize(("source", "text"), [("1", "G.f.: 1"), ("G.f.: 1 - 4*x", "G.f.: (1 - 4*x)^(1/2)")])
def test_a_formula_is_not_taken_for_another_that_looks_like_it(source, text):
    evidence = found(source)[2]
    with pytest.raises(NotProved):
        ROUTES[evidence["route"]][0](read_definition(text), evidence)


def test_every_residue_class_is_checked():
    with pytest.raises(NotProved, match="boundary"):
        argue(parse("mod(n,2)*n!"), 0, {"telescoper": [["1"]], "certificates": [], "annihilator": [["1"]]})


def test_an_argument_starts_past_the_poles_of_its_certificate():
    """G = k + 1/(n-30) is as good as G = k, but for n = 30."""
    certificate = write_quotient(Quotient.of(K * (N - 30) + 1, N - 30))
    evidence = {"telescoper": [["1"]], "certificates": [certificate], "annihilator": [["1"], ["-2"], ["1"]]}
    assert argue(parse("Sum_{k=0..n} 1"), 0, evidence).start == 33


def test_a_term_before_the_first_has_no_value_even_times_0():
    definition = Definition(Form.TERM, parse("2*a(n-1) + 0*a(n-25)"), 0, ((0, parse("1")),))
    assert ROUTES["recurrence"][0](definition, find_without_sums(definition)).start == 25


def test_a_certificate_is_no_proof_while_boundary_terms_are_left():
    evidence = first_proof(read_definition(WITH_BOUNDARY)).evidence
    with pytest.raises(NotProved, match="boundary"):
        argue(parse(WITH_BOUNDARY), 0, {**evidence, "annihilator": [["1"]]})


@pytest.mark.parametrize(
    "text",
    [
        "Sum_{k=0..n} 1/(2*k-41)",
        "Sum_{k=25..n} C(n,k)",
        "Sum_{k=0..n-25} C(n,k)^2",
        "Sum_{k=0..n} C(n-25,k)*2^k",
        "abs(n-25) + n!",
        "Product_{i=25..n} (2*i + 1)",
        "Product_{i=n..25} (2*i + 1)",
        "hypergeom([-2*n,-n],[-n-1],2)",
        "abs(25-n) + n!",
        "0^abs(mod(n,2)*(n-25)) + n!",
        "Sum_{k=-2*n..-n} C(3*n,k+2*n)",
        "binomial(25,n) + 2^n",
        "0^abs(n-25) + 2^n",
        "a(n) = 2^n, a(25) = 0",
        "a(n) = a(n-1) + 2^n, a(0) = 0, a(25) = 0",
        "a(n) = 3*a(n-1) + binomial(25,n) + 2^n, a(0) = 0",
        "G.f.: x^25 + 1/(x^3 - x^4)",
    ],
)
def test_each_argument_holds_from_the_index_that_it_states(text):
    definition = read_definition(text)
    evidence = first_proof(definition).evidence
    argument = ROUTES[evidence["route"]][0](definition, evidence)
    start = max(argument.start, len(argument.operator) - 1)
    term = defined_terms(definition, range(start + 40)).__getitem__
    assert [n for n in range(start, start + 40) if apply(argument.operator, term, n)] == []


def step(proof, wanted):
    left, right = common_multiple(wanted, operator_of(proof.recurrence))
    operators = {"recurrence": wanted, "left": left, "right": right}
    return {name: write_polynomials(operator) for name, operator in operators.items()}


def test_a_deduction_looks_past_the_roots_of_the_leading_coefficient():
    proof = first_proof(read_definition("2^n + binomial(n,50)*n!"))
    with pytest.raises(NotProved, match="fails at n = 50"):
        deduce(proof, step(proof, [ONE, -2 * ONE]))


def test_a_deduction_needs_as_many_zeros_as_the_order():
    proof = first_proof(read_definition("mod(n,3)*(mod(n,3)-1)"))
    with pytest.raises(NotProved, match="fails at n = 2"):
        deduce(proof, step(proof, [ONE]))
    proof = first_proof(read_definition("(mod(n,3)-2)*(mod(n,3)-1)"))
    with pytest.raises(NotProved, match="fails at n = 0"):
        deduce(proof, step(proof, [ONE]))


def test_a_common_factor_is_dropped_only_past_its_roots():
    definition = read_definition("2^n")
    evidence = {**first_proof(definition).evidence, "annihilator": write_polynomials([X - 50, 100 - 2 * X])}
    proof = prove(definition, evidence)
    assert proof.recurrence == LinearRecurrence(((1,), (-2,)), 1)
    assert "n = 1..50" in list(proof.lines)[-1]


@pytest.mark.parametrize("other", ["2^n + binomial(n,50)*n!", "2^n + 0^mod(n+1,7)", "2^n + 0^mod(n,7)", "3*2^n"])
def test_a_false_equality_is_not_settled(other):
    claim = equality_claim(first_proof(read_definition("2^n")), first_proof(read_definition(other)))
    q, u = common_multiple(claim.operator, claim.about_a.operator)
    with pytest.raises(NotProved, match="fails"):
        settle(claim, Cofactors(q, u, *common_multiple(q, claim.about_g.operator)))
    with pytest.raises(NotProved):
        settle(claim, Cofactors(q, u, [], []))
    with pytest.raises(NotProved, match="common multiple"):
        settle(claim, Cofactors([ONE], [ONE], [ONE], [ONE]))


def test_the_argument_shows_the_certificate_and_the_indices():
    text = "\n".join(recheck(*found(FRANEL)))
    assert "F(n,k) = binomial(n,k)^3" in text
    assert "its certificate" in text
    assert text.endswith("n^2*a(n) - (7*n^2 - 7*n + 2)*a(n-1) - (8*n^2 - 16*n + 8)*a(n-2) = 0 for n >= 2.")


def route_argument(text):
    """The argument of a route alone, without the terms that the verdict goes on to check."""
    definition = read_definition(text)
    evidence = find_without_sums(definition) or find_with_sums(definition)
    return ROUTES[evidence["route"]][0](definition, evidence)


@pytest.mark.parametrize(
    "text",
    [
        "2^(n^2)",
        "abs(n/(2*n-41))",
        "2^(n/(n+1))",
        "1/(2^n + 3^n)",
        "floor(n^2/(n+40))",
        "(n + 1/2)!",
        "binomial(n,n/2)",
        "2^(n/2)",
        "Product_{i=1..n} (i^2 + i + 1)",
        "Sum_{k=0..n} Product_{i=1..n} (i + k)",
        "Sum_{k=0..n} Fibonacci(k)",
        "Sum_{k=0..n} (k^2 + n^2 - 2500)/(k^2 + n^2 - 2500)",
        "Sum_{k=0..n} (k/2)!",
        "hypergeom([n],[1],1)",
        "a(n) = a(2*n-90), a(0) = 1",
    ],
)
def test_what_is_not_hypergeometric_or_has_no_value_is_refused(text):
    with pytest.raises(NotProved):
        route_argument(text)


def test_a_recurrence_that_calls_its_own_term_is_refused():
    definition = Definition(Form.TERM, parse("2*a(n) - a(n-1)"), 0, ((0, parse("1")),))
    with pytest.raises(NotProved, match="does not come before"):
        find_without_sums(definition)


@pytest.mark.parametrize(
    ("text", "first_with_value"),
    [
        ("1/(n-25)", 26),
        ("(n-25)!", 25),
        ("(n-25)!*0 + floor(n/2)", 25),
        ("(floor(n/2)*2-26)!*0", 26),
        ("(Sum_{i=n..0} i)/(n-25)", 26),
    ],
)
def test_an_argument_starts_past_every_index_without_a_value(text, first_with_value):
    assert route_argument(text).start >= first_with_value


def test_the_safeguard_catches_a_faulty_route(monkeypatch):
    monkeypatch.setitem(ROUTES, "faulty", (lambda *_: Derivation([ONE, -3 * ONE], 5, []), ""))
    with pytest.raises(NotProved, match="bug"):
        prove(read_definition("2^n"), {"route": "faulty"})


def test_a_deduction_starts_where_all_the_shifts_of_the_known_recurrence_hold():
    proof = first_proof(read_definition("2^n + 0^abs(n-25)"))
    deduced = deduce(proof, step(proof, [ONE, -3 * ONE, 2 * ONE]))
    assert deduced.recurrence == LinearRecurrence(((1,), (-3,), (2,)), 28)


def test_a_common_factor_can_hide_an_exception():
    definition = read_definition("2^n + 0^abs(n-25)")
    proof = first_proof(definition)
    hiding = [(X - 25) * (X - 26), -2 * (X - 25) * (X - 26)]
    assert _tightened(Derivation(hiding, 1, []), proof.term, 0)[0] == LinearRecurrence(((1,), (-2,)), 27)
