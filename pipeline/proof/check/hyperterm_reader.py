"""A formula as a sum of hypergeometric terms, equal to it throughout a region.

The conventions are those of the evaluator. Every part of the case that applies is read, even beside a factor 0, so a
reading also shows that the formula has a value throughout the region.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from operator import add

from flint import fmpq, fmpq_mpoly

from ...formula.algebra import number
from ...formula.errors import NoValue
from ...formula.functions import FUNCTIONS, Argument
from ...formula.functions.choices import BOTH, CHOICE, EITHER, RELATIONS
from ...formula.tree import Add, Call, Formula, Invert, Loop, Multiply, Name, Negate, Number, Power, free_names
from ...maths.deadline import check_time
from ...maths.quotient import RING, K, Quotient, irreducible_factors, times
from ..results import NotProved
from .exact_values import value_of
from .hyperterms import (
    ONE,
    Expression,
    Hyperterm,
    as_rational,
    collected,
    gamma_product,
    golden_power,
    number_power,
    product,
    rational_expression,
    scaled,
)
from .rational_functions import RationalReader
from .region import Linear, NoValueInRegion, Region, linear

_MINUS_ONE = Quotient.constant(-1)
_HALF = fmpq(1, 2)
_FEW_FACTORS = 8  # up to so many, a binomial is written out, and so needs no cases


@dataclass(frozen=True)
class HypertermReader:
    """It reads formulas on one region. `names` gives the polynomial in n and k for which each name stands."""

    region: Region
    names: Mapping[str, fmpq_mpoly]

    def read(self, formula: Formula) -> Expression:
        match formula:
            case Number(value):
                return rational_expression(Quotient.constant(value))
            case Name(name) if name in self.names:
                return rational_expression(Quotient.of(self.names[name]))
            case Negate(operand):
                return scaled(self.read(operand), _MINUS_ONE)
            case Invert(operand):
                return self._inverse(self.read(operand))
            case Add(terms):
                return collected(term for each in terms for term in self.read(each))
            case Multiply(factors):
                return reduce(product, [self.read(factor) for factor in factors])
            case Power(base, exponent):
                return self._power(self.read(base), self.rational(exponent))
            case Call(CHOICE.name, (test, then, otherwise)):
                return self.read(then if self._holds(test) else otherwise)
            case Call(name, arguments):
                return self._call(name, [self.rational(argument) for argument in arguments])
            case Loop():
                return self._loop(formula)
            case _ if not free_names(formula):
                return self._constant(formula)
            case _:
                raise NotProved("The formula has a part that is not a hypergeometric term.")

    def _holds(self, test: Formula) -> bool:
        """Whether the test of a case holds throughout the region. If not, it holds nowhere there."""
        match test:
            case Call(BOTH.name, tests):
                return all(map(self._holds, tests))
            case Call(EITHER.name, tests):
                return any(map(self._holds, tests))
            case Call(relation, (left, right)) if relation in RELATIONS:
                difference = linear(self.rational(left) - self.rational(right))
                sign = self.region.decide_nonnegative(difference) - self.region.decide_nonnegative(-difference)
                return RELATIONS[relation](sign, 0)
            case _:
                raise NotProved("The cases do not go by residue classes or by ranges.")

    def rational(self, formula: Formula) -> Quotient:
        """An argument or an exponent, which has to be a rational function."""
        poly = self._polynomial(formula)
        quotient = as_rational(self.read(formula)) if poly is None else Quotient.of(poly)
        if quotient is None:
            raise NotProved("An argument or an exponent is not a polynomial, so the terms are not hypergeometric.")
        return quotient

    def _polynomial(self, formula: Formula) -> fmpq_mpoly | None:
        """The formula as a polynomial if it has only +, - and *, as nearly all arguments do. This is quicker."""
        match formula:
            case Number(value):
                return RING.constant(value)
            case Name(name):
                return self.names.get(name)
            case Negate(operand):
                inner = self._polynomial(operand)
                return None if inner is None else -inner
            case Add(members) | Multiply(members):
                polys = [poly for poly in map(self._polynomial, members) if poly is not None]
                if len(polys) < len(members):
                    return None
                return reduce(add if isinstance(formula, Add) else times, polys)
            case _:
                return None

    def limits(self, loop: Loop) -> tuple[Linear, Linear]:
        """The first and the last integer within the limits of a sum or product."""
        first, last = linear(self.rational(loop.first)), linear(self.rational(loop.last))
        return self.region.residue.ceiling(first), self.region.residue.floor(last)

    def _constant(self, formula: Formula) -> Expression:
        try:
            return rational_expression(Quotient.constant(value_of(formula)))
        except NoValue as error:
            raise NoValueInRegion(error.cause, self.region.residue) from None

    def _inverse(self, divisor: Expression) -> Expression:
        if not divisor:
            raise NoValueInRegion("it divides by zero", self.region.residue)
        if len(divisor) > 1:
            raise NotProved("The formula divides by a sum that is not a hypergeometric term.")
        self.region.decide_nonzero(irreducible_factors(divisor[0].rational.top))
        return [divisor[0] ** -1]

    def _power(self, base: Expression, exponent: Quotient) -> Expression:
        fixed = exponent.value
        if fixed is not None and fixed.q == 1:
            return self._whole_power(base, int(fixed.p))
        quotient = as_rational(base)
        value = None if quotient is None else quotient.value
        if value is None:
            raise NotProved("A power has a variable base and no fixed whole exponent, so it is not hypergeometric.")
        if value == -1 and exponent.top.total_degree() > 1:
            # Only the exponent's residue modulo 2 matters, and that is constant on a fine enough class.
            exponent = Quotient.constant(2 * self._fraction(exponent * Quotient.constant(_HALF)))
        form, fraction = linear(exponent), self._fraction(exponent)
        if not value:
            if not self.region.decide_nonnegative(form):
                raise NoValueInRegion("it divides by zero", self.region.residue)
            return [ONE] if self.region.decide_nonnegative(-form) else []
        root = self._constant(Power(number(value), number(fraction))) if fraction else [ONE]
        return product(root, [self._exponential(value, form - fraction)])

    def _whole_power(self, base: Expression, exponent: int) -> Expression:
        if exponent < 0:
            return self._whole_power(self._inverse(base), -exponent)
        if len(base) == 1:
            return [base[0] ** exponent]
        result = [ONE]
        for _ in range(exponent):
            check_time()
            result = product(result, base)
        return result

    def _exponential(self, base: fmpq, exponent: Linear) -> Hyperterm:
        per_m, per_k, constant = (number_power(base, each) for each in self.region.residue.in_m(exponent))
        return Hyperterm(Quotient.constant(constant), per_m=per_m, per_k=per_k)

    def _fraction(self, argument: Quotient) -> fmpq:
        if not argument.bottom.is_one():
            raise NotProved("The formula needs the integer part of something that is not a polynomial.")
        return self.region.residue.fraction(argument.top)

    def _floor(self, argument: Quotient) -> Quotient:
        return argument - Quotient.constant(self._fraction(argument))

    def _call(self, name: str, arguments: list[Quotient]) -> Expression:
        check_time()
        values = [argument.value for argument in arguments if argument.value is not None]
        if len(values) == len(arguments):
            return self._constant(Call(name, tuple(map(number, values))))
        function = FUNCTIONS.get(name)
        for rule, argument in zip(function.domain_of(len(arguments)) if function else (), arguments):
            self._require_in_domain(argument, rule)
        if function and function.formula:
            return HypertermReader(self.region, {"n": arguments[0].top}).read(function.formula)
        match name, arguments:
            case "factorial" | "Catalan", [x] if function and function.factorials:
                return [gamma_product((each + 1, exponent) for each, exponent in function.factorials([linear(x)]))]
            case "double_factorial", [x]:
                return self._double_factorial(linear(x))
            case "binomial", [top, bottom]:
                return self._binomial(top, linear(bottom))
            case "Pochhammer", [first, count]:
                return self._pochhammer(first, linear(count))
            case "Fibonacci" | "Lucas", [x]:
                return self._binet(name, linear(x))
            case _:
                return rational_expression(self._piecewise(name, arguments))

    def _require_in_domain(self, argument: Quotient, rule: Argument) -> None:
        """Hold an argument to the rule that the evaluator holds it to, throughout the region."""
        if rule.kind == "integer" and self._fraction(argument):
            raise NoValueInRegion(f"{rule.what} is not an integer", self.region.residue)
        if rule.least is not None and not self.region.decide_nonnegative(linear(argument) - rule.least):
            raise NoValueInRegion(rule.if_less, self.region.residue)

    def _piecewise(self, name: str, arguments: list[Quotient]) -> Quotient:
        """The functions that are polynomials on each residue class, or on each side of a line."""
        match name, arguments:
            case "floor", [x]:
                return self._floor(x)
            case "ceiling", [x]:
                return -self._floor(-x)
            case "round", [x]:
                return self._floor(x + Quotient.constant(_HALF))
            case "mod", [x, modulus] if modulus.value:
                return x - modulus * self._floor(x / modulus)
            case "abs", [x]:
                return x if self.region.decide_nonnegative(linear(x)) else -x
            case "min", _:
                return reduce(lambda x, y: y if self.region.decide_nonnegative(linear(x - y)) else x, arguments)
            case "max", _:
                return reduce(lambda x, y: x if self.region.decide_nonnegative(linear(x - y)) else y, arguments)
            case _:
                raise NotProved(f"The function {name} makes the terms other than hypergeometric.")

    def _double_factorial(self, argument: Linear) -> Expression:
        """(2*h)!! = 2^h*h!, and (2*h-1)!! = 2^h*Gamma(h+1/2)/Gamma(1/2) for every integer h."""
        half = argument * _HALF
        if self.region.residue.fraction(half.poly):
            gammas = gamma_product([(half + 1, 1), (Linear() + _HALF, -1)])
            return [self._exponential(fmpq(2), half + _HALF) * gammas]
        if not self.region.decide_nonnegative(half):
            raise NoValueInRegion("it takes the double factorial of a negative even number", self.region.residue)
        return [self._exponential(fmpq(2), half) * gamma_product([(half + 1, 1)])]

    def _binomial(self, top: Quotient, bottom: Linear) -> Expression:
        if not self.region.decide_nonnegative(bottom):
            return []
        falling = self._pochhammer(top - Quotient.of(bottom.poly - 1), bottom)
        return product(falling, [gamma_product([(bottom + 1, -1)])])

    def _pochhammer(self, start: Quotient, count: Linear) -> Expression:
        """start*(start+1)*...*(start+count-1), for a whole count."""
        if not self.region.decide_nonnegative(count):
            return self._inverse(self._pochhammer(start + Quotient.of(count.poly), -count))
        is_linear = start.bottom.is_one() and start.top.total_degree() <= 1
        if count.is_constant and (count.constant <= _FEW_FACTORS or not is_linear):
            factors = (start + Quotient.constant(step) for step in range(int(count.constant.p)))
            return rational_expression(reduce(Quotient.__mul__, factors, ONE.rational))
        first = linear(start)
        if self._fraction(start) or self.region.decide_nonnegative(first - 1):
            return [gamma_product([(first + count, 1), (first, -1)])]
        if self.region.decide_nonnegative(-(first + count)):  # every factor is negative
            return [self._exponential(fmpq(-1), count) * gamma_product([(-first + 1, 1), (-(first + count) + 1, -1)])]
        return []  # one factor is 0

    def _binet(self, name: str, index: Linear) -> Expression:
        """Lucas(x) = phi^x + (-1/phi)^x, and Fibonacci(x) = (phi^x - (-1/phi)^x)/sqrt(5)."""
        per_m, per_k, constant = self.region.residue.in_m(index)
        if per_k:
            raise NotProved(f"A {name} number of the index of the sum is not a hypergeometric term.")
        rising = golden_power(per_m, constant)
        falling = product([self._exponential(fmpq(-1), index)], golden_power(-per_m, -constant))
        if name == "Lucas":
            return collected([*rising, *falling])
        over_root_five = Hyperterm(Quotient.constant(fmpq(1, 5)), root_five=True)
        return product([over_root_five], [*rising, *scaled(falling, _MINUS_ONE)])

    def _loop(self, loop: Loop) -> Expression:
        first, last = self.limits(loop)
        count = last - first + 1
        if count.is_constant:
            members: list[Expression] = []
            for step in range(int(count.constant.p)):
                names = {**self.names, loop.index: (first + step).poly}
                members.append(HypertermReader(self.region, names).read(loop.body))
            if loop.operation == "sum":
                return collected(term for member in members for term in member)
            return reduce(product, members, [ONE])
        if loop.operation == "sum":
            raise NotProved("A sum stands inside a sum, a power or a function, where no method of proof reaches it.")
        if not self.region.decide_nonnegative(count - 1):
            return [ONE]
        return self._product(loop, first, count)

    def _product(self, loop: Loop, first: Linear, count: Linear) -> Expression:
        """The product of a rational function, whose index takes the place of k while it is factored."""
        outer = {name: self.names[name] for name in free_names(loop.body) - {loop.index} if name in self.names}
        if any(value.degrees()[1] > 0 for value in outer.values()):
            raise NotProved("The factors of a product depend on the index of the sum around it.")
        reader = RationalReader({name: Quotient.of(value) for name, value in {**outer, loop.index: K}.items()})
        try:
            body = reader.read(loop.body)
        except NotProved:
            raise NotProved("The factors of a product are not rational functions of its index.") from None
        for divisor in reader.divisors:
            self._inverse(self._product_of_polynomial(divisor.top, first, count))
        if not body:
            return []
        top, bottom = (self._product_of_polynomial(part, first, count) for part in (body.top, body.bottom))
        return product(top, self._inverse(bottom))

    def _product_of_polynomial(self, poly: fmpq_mpoly, first: Linear, count: Linear) -> Expression:
        """The product of a polynomial over `count` values of k from `first`. Each factor is a Pochhammer symbol."""
        constant, factors = poly.factor()
        result = [self._exponential(constant, count)]
        for factor, multiplicity in factors:
            if factor.total_degree() > 1 or not factor.degrees()[1]:
                raise NotProved("The factors of a product are not linear in its index.")
            form = Linear.of(factor)
            start = first + Linear(form.per_n / form.per_k, constant=form.constant / form.per_k)
            rising = product([self._exponential(form.per_k, count)], self._pochhammer(Quotient.of(start.poly), count))
            result = product(result, self._whole_power(rising, multiplicity))
        return result
