"""The named invariants of a stored cell. Nothing here, except under `deep`, uses the code that builds."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from math import lcm

from flint import fmpq, fmpq_poly

from ....db.records import StoredGF, fingerprint
from ...errors import excerpt
from ..invariants import Excerpt, Fault
from .paper.routes import routes_to, terms_by
from .second_route import known_root, series_terms
from .sum import MatharSum

DEEP_TERMS = 12


def check_excerpts(excerpts: list[tuple[MatharSum, Excerpt]], deep: bool) -> Iterator[Fault]:
    """The cells are of one family. One series serves all those of a column."""
    columns: defaultdict[Fraction, list[tuple[MatharSum, Excerpt]]] = defaultdict(list)
    for cell, item in excerpts:
        columns[cell.q].append((cell, item))
    for q, column in columns.items():
        ks = sorted({_order(cell) - 1 for cell, item in column if not item.start})
        true_terms = series_terms(column[0][0].family, q, ks) if ks else {}
        for cell, item in column:
            for invariant, detail in _check(cell, item, true_terms.get(_order(cell) - 1, []), deep):
                yield Fault(str(cell), invariant, detail)


def _order(cell: MatharSum) -> int:
    """So many terms determine the cell. At q = 0 that is one, since H(t) is then 1."""
    return cell.k + 1 if cell.q else 1


def _check(cell: MatharSum, item: Excerpt, true_terms: list[fmpq], deep: bool) -> Iterator[tuple[str, str]]:
    order, root = _order(cell), known_root(cell.family, cell.q)
    denominator = fmpq_poly([1, -root]) ** order
    numerator = _polynomial(true_terms).mul_low(denominator, order)
    if not item.start:
        yield from _check_gf(item.gf, numerator, root, order)
    if not item.terms:
        return
    texts = item.terms.split(",")
    terms = _numbers(texts)
    if len(terms) < len(texts):
        yield ("terms", f"term {item.start + len(terms)} is not a number in lowest terms: {excerpt(texts[len(terms)])}")
        return
    # Times the denominator, the terms give the numerator and then zeros. A later excerpt has only the zeros.
    product = _polynomial(terms).mul_low(denominator, len(terms))
    excess = product.right_shift(order) if item.start else (product - numerator).truncate(len(terms))
    if excess:
        first = item.start + order if item.start else 0
        wrong = first + next(i for i in range(len(terms)) if excess[i])
        yield "terms", f"term {wrong} is wrong"
    elif fingerprint(texts) != item.fingerprint:
        yield "search-index", "the fingerprint does not belong to the terms"
    if deep and not item.start and not excess:
        wanted = terms[:DEEP_TERMS]
        for route in routes_to(cell):
            if terms_by(route, cell, len(wanted)) != wanted:
                yield "paper-routes", f"the route {route} gives other terms"


def _check_gf(gf: StoredGF | None, numerator: fmpq_poly, root: fmpq, order: int) -> Iterator[tuple[str, str]]:
    if gf is None:
        yield "gf-present", "the generating function is missing"
        return
    base, power = (f"1,{-root}", order) if root else ("1", 0)
    if (gf.denominator_base, gf.denominator_power) != (base, power):
        yield "gf-denominator", f"it is not the power {power} of the polynomial with coefficients {base}"
    stored, true = gf.numerator.split(","), [str(c) for c in numerator.coeffs()]
    if len(stored) > order:
        yield "gf-degree", f"the numerator has degree {len(stored) - 1}, above the bound {order - 1}"
    elif stored != true:
        wrong = next(i for i in range(order) if stored[i : i + 1] != true[i : i + 1])
        yield ("gf-terms", f"the coefficient of x^{wrong} disagrees with the first {order} terms of the series route")


def _numbers(texts: list[str]) -> list[fmpq]:
    """The numbers up to the first that is not written as we write them."""
    numbers: list[fmpq] = []
    for text in texts:
        try:
            number = fmpq(text)
        except (ValueError, ZeroDivisionError):
            break
        if str(number) != text:
            break
        numbers.append(number)
    return numbers


def _polynomial(values: list[fmpq]) -> fmpq_poly:
    denominator = lcm(*(int(value.q) for value in values))
    return fmpq_poly([(value * denominator).p for value in values], denominator)
