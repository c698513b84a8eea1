"""The notation of the OEIS, read into a tree by recursive descent. docs/notation.md describes it."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace

from .. import limits
from .algebra import over, power, whole_number
from .errors import NotationError
from .functions import FUNCTIONS, GREEK_LETTERS, function_named
from .functions.arithmetic import DIVISOR_SIGMA
from .functions.named_numbers import PI
from .loop_ranges import LoopRange, read_ranges
from .operators import CLOSING, SERIES_VARIABLES, TOO_DEEP, OperatorParser, decimal_number
from .tokens import Token
from .tree import (
    Call,
    Coefficient,
    DivisorLoop,
    Formula,
    Hypergeom,
    Invert,
    Loop,
    Multiply,
    Name,
    Number,
    Operation,
    Power,
    Transform,
    free_names,
    parts,
)

_OPERATIONS: dict[str, Operation] = {
    "sum": "sum",
    "add": "sum",
    "product": "product",
    "prod": "product",
    "mul": "product",
}
_VARIABLES = ("n", "k", "q", "x", "i", "j", "m")  # n(n+1) is a product, and f(n+1) is a call
_SIGMA_K = re.compile("sigma_([0-9]{1,9}|[a-z])")
_GOLDEN_RATIOS = ("phi", "tau")
_X = Name("x")


def parse(text: str, *, wide: bool = False) -> Formula:
    """The tree of one formula. With `wide`, the body of a sum or product runs on past every + and -.

    >>> parse("2n!")
    Multiply(factors=(Number(value=2), Call(name='factorial', arguments=(Name(name='n'),))))
    """
    parser = Parser(text, wide=wide)
    formula = parser.side(with_cases=True)
    parser.finish()
    return formula


class Parser(OperatorParser):
    """It adds names, calls, sums, products and coefficients to the operators."""

    def _named(self, token: Token) -> Formula:
        """What begins with a word: a sum or product, a call, or a name."""
        word = token.text
        if word.lower() in _OPERATIONS:
            return self._loop(_OPERATIONS[word.lower()])
        if transform := self._transform(token):
            return transform
        if word.lower() in ("hypergeom", "hypergeometric", "hypergeometricpfq"):
            return self._hypergeom()
        if word in ("BesselI", "Bessel_I"):
            return self._bessel(token)
        if word == PI.name and word not in self._indices:
            if self.at("("):
                raise self.error("write Pi*(...) for the constant, or pi(...) for the number of primes.", token)
            return Call(PI.name, ())
        if subscript := self._subscript_of_sigma(word):
            return Call(DIVISOR_SIGMA.name, (subscript, self._enclosed(self._opening("write sigma_k(n)."))))
        function = function_named(word)
        if function and (word not in GREEK_LETTERS or (self.at(*CLOSING) and word not in self._indices)):
            return self._call(function, token)
        if not self.at("(") or word in _VARIABLES or word in self._indices:
            return Name(word)
        self.take()
        arguments = tuple(self._list(")"))
        return Call("binomial" if word == "C" and len(arguments) == 2 else word, arguments)

    def _subscript_of_sigma(self, word: str) -> Formula | None:
        """The k of sigma_k, sigma_{k} or sigma[k], if the word begins one of those."""
        if joined := _SIGMA_K.fullmatch(word):
            return Number(int(joined[1])) if joined[1].isdigit() else Name(joined[1])
        if word == "sigma" and (self.accept("_") or self.at("[")):
            return self._enclosed(self._opening("write sigma_{k}(n)."))
        return None

    def _transform(self, token: Token) -> Formula | None:
        """Series_Reversion(f), Integral f dx, d/dx f or A'(x), if the word begins one of those."""
        word = token.text
        if word.lower() in ("series_reversion", "serreverse"):
            return reversion_of(self._enclosed(self._opening("write Series_Reversion(...).")))
        if word.lower() == "integral":
            body = self._expression()
            self.expect("dx")
            return Transform("integral", body, _X)
        if word == "d" and self.accept_all("/", "dx"):
            return Transform("derivative", self._differentiated(token), _X)
        if not (len(word) == 1 and self.at("'")):
            return None
        series: Formula = Call(word, (_X,))
        for _ in range(limits.NESTING):
            if self.accept("'"):
                series = Transform("derivative", series, _X)
        if not self.accept_all("(", "x", ")"):
            raise self.error(f"a derivative can only be taken at x, as in {word}'(x).")
        return series

    def _differentiated(self, start: Token) -> Formula:
        """What follows d/dx. It ends at a + or -."""
        is_bracketed = self.at(*CLOSING)
        body = self._factor() if is_bracketed else self._product()
        if self.at("*", "/") or self._factor_follows() or (self.at("+", "-") and not is_bracketed):
            raise self.error("it is unclear where this derivative ends. Write (d/dx (...)).", start)
        return body

    def _call(self, function: str, token: Token) -> Formula:
        if FUNCTIONS[function].is_transcendental and self.at("^") and self.peek(1).kind == "number":  # sin^2(x)
            self.take()
            exponent = decimal_number(self.take().text)
            return Power(self._applied(function, token), exponent)
        return self._applied(function, token)

    def _applied(self, function: str, token: Token) -> Formula:
        """A function of the notation with its arguments, which are counted."""
        if not self.at(*CLOSING):
            raise self.error(f"write the argument in brackets, as in {function}(...).")
        arguments = tuple(self._list(CLOSING[self.take().text]))
        record = FUNCTIONS[function]
        if record.at_integer and any(isinstance(each, Call) and each.name in _GOLDEN_RATIOS for each in arguments):
            raise self.error("this may be a multiple of the golden ratio. Write that as (1 + sqrt(5))/2.", token)
        if function == "sigma" and len(arguments) == 2:
            raise self.error("sigma takes one argument. For the sum of k-th powers, write sigma_k(n).", token)
        if not record.takes(len(arguments)):
            count = {1: "one", 2: "two"}.get(len(record.domain), str(len(record.domain)))
            if record.is_variadic:
                count += " or more"
            raise self.error(f"{function} takes {count} {'argument' if count == 'one' else 'arguments'}.", token)
        return Call(function, arguments)

    def _hypergeom(self) -> Formula:
        closer = self._opening("write hypergeom([a, b], [c], z).")
        rows: list[tuple[Formula, ...]] = []
        for _ in range(2):
            if not self.at("[", "{") and ";" in self.text:  # as in 2F1(a, b; c; z)
                rows.append(() if self.accept(";") else tuple(self._list(";")))
                continue
            row_closer = self._opening("write hypergeom([a, b], [c], z).")
            rows.append(() if self.accept(row_closer) else tuple(self._list(row_closer)))
            if not self.accept(";"):
                self.expect(",")
        return Hypergeom(rows[0], rows[1], self._enclosed(closer))

    def _bessel(self, token: Token) -> Formula:
        """BesselI(v, z), as the hypergeometric series that it is."""
        arguments = self._list(self._opening("write BesselI(v, z)."))
        order = whole_number(arguments[0])
        if len(arguments) != 2 or order is None or order < 0:
            raise self.error("write BesselI(v, z), with a whole number v from 0.", token)
        half = over(arguments[1], Number(2))
        series = Hypergeom((), (Number(order + 1),), Power(half, Number(2)))
        return Multiply((power(half, order), series, Invert(Call("factorial", (Number(order),))))) if order else series

    def _opening(self, advice: str) -> str:
        """Read an opening bracket, and give the one that will close it."""
        if not self.at(*CLOSING):
            raise self.error(advice)
        return CLOSING[self.take().text]

    def _coefficient(self) -> Formula:
        """What follows the opening bracket of [x^n] f(x)."""
        variable = self.take().text
        self.expect("^")
        exponent = self._product(operators=())
        self.expect("]")
        self.accept("*")
        return Coefficient(variable, exponent, self._body([variable]))

    def _loop(self, operation: Operation) -> Formula:
        start = self.peek(-1)
        self.accept("_")
        closer = self._opening("give the range, as in Sum_{k=0..n}.")
        first_place = self.place
        ranges = read_ranges(self, self._cases, self._indices)
        while self.at(",", ";", "and"):
            if closer == "}" and (test := self._test_of_range([each.index for each in ranges])):
                ranges[-1] = replace(ranges[-1], tests=(*ranges[-1].tests, test))
                break
            if self.at("and") or self.peek(2).text not in ("=", "|", "<", "<=", ">", ">="):
                break
            self.take()
            ranges += read_ranges(self, self._cases, [*self._indices, *(each.index for each in ranges)])
        for token in self.tokens[first_place : self.place]:
            if token.text == "<":
                self.needs_integers = token
        if self._depth + len(ranges) > limits.NESTING:
            raise self.error(TOO_DEEP, start)
        indices = [each.index for each in ranges]
        if len(set(indices)) < len(indices):
            raise self.error("a range cannot have a further condition.", start)
        if any(each.first is None and each.index == "p" for each in ranges):
            raise self.error("p|n usually means the primes only. For all the divisors, write d|n.", start)
        if self.accept(","):  # as in PARI: sum(k=0, n, f(k))
            self._indices += indices
            body = self._enclosed(closer)
            del self._indices[-len(indices) :]
            if closer == "}" and self._factor_follows():
                raise self.error("a range cannot have a further condition.", start)
        else:
            self.expect(closer)
            body = self._body(indices)
            if operation == "product" and _repeats_index(body, ranges[-1]):
                raise self.error("this product may hold the next one or end before it. Put it in brackets.", start)
        for each in reversed(ranges):
            body = each.around(operation, body)
        return body

    def _test_of_range(self, indices: list[str]) -> Formula | None:
        """The `d odd` of Sum_{d|n, d odd}. A clause with another letter may be a further range."""
        before = self.place, self._depth, self._closer, [*self._indices]
        self.take()
        self._indices += indices
        with suppress(NotationError):
            test = self.test("and", "or")
            if self.at("}") and free_names(test) <= {"n", *indices} and free_names(test) & {*indices}:
                self._indices = before[3]
                return test
        self.place, self._depth, self._closer, self._indices = before
        return None

    def _body(self, indices: list[str]) -> Formula:
        """The body of a sum or the like. It ends at the first + or - after which none of the indices is used."""
        self._indices += indices
        terms = self._signed_terms()
        del self._indices[-len(indices) :]
        while not self._wide and len(terms) > 1 and free_names(terms[-1][1]).isdisjoint(indices):
            self.place, _ = terms.pop()
        place, last = terms[-1]
        if place in self._remainders and free_names(parts(last)[-1]).isdisjoint(indices):
            cause = "mod may apply to each term or to the whole. Write mod(a, b) around the one that is meant."
            raise self.error(cause, self._remainders[place])
        return self._added(terms)


def reversion_of(series: Formula) -> Formula:
    """The reversion of a series in x, or else in the one variable that it has."""
    names = free_names(series)
    return Transform("reversion", series, Name(next((name for name in SERIES_VARIABLES if name in names), "x")))


def _repeats_index(body: Formula, outer: LoopRange) -> bool:
    """Whether the body ends in a factor like the second product of Product_{k=1..n} f(k) / Product_{k=1..n} g(k)."""
    if not isinstance(body, Multiply):
        return False
    last = body.factors[-1]
    if isinstance(last, Invert):
        last = last.operand
    return isinstance(last, Loop | DivisorLoop) and last.index == outer.index and last.index not in free_names(last)
