"""The notation of the OEIS, read into a tree by recursive descent. docs/notation.md describes it."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace

from .. import limits
from ..maths.gmp import mpq, mpz
from .algebra import over, power, whole_number
from .bounds import is_plainly_whole
from .case_tests import PARITIES, read_test
from .errors import NotationError
from .foreign.translation import translated
from .functions import FUNCTIONS, GREEK_LETTERS, function_named
from .functions.arithmetic import DIVISOR_SIGMA
from .functions.choices import choice
from .functions.named_numbers import PI
from .loop_ranges import LoopRange, read_ranges
from .tokens import Cursor, Token
from .tree import (
    Add,
    Call,
    Coefficient,
    DivisorLoop,
    Formula,
    Hypergeom,
    Invert,
    Loop,
    Multiply,
    Name,
    Negate,
    Number,
    Operation,
    Power,
    Transform,
    free_names,
    parts,
)

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_FENCES = {"|": ("|", "abs"), "⌊": ("⌋", "floor"), "⌈": ("⌉", "ceiling")}
_OPERATIONS: dict[str, Operation] = {
    "sum": "sum",
    "add": "sum",
    "product": "product",
    "prod": "product",
    "mul": "product",
}
# A formula ends before one of these words. Any other word would be one more factor.
_CONJUNCTIONS = ("for", "if", "when", "with", "and", "where", "then", "since", "so", "otherwise", "thereafter")
_PROSE = (*_CONJUNCTIONS, *PARITIES, "else", "or", "divides", "mod", "to", "in", "is", "read", "dx")
_VARIABLES = ("n", "k", "q", "x", "i", "j", "m")  # n(n+1) is a product, and f(n+1) is a call
_SERIES_VARIABLES = ("x", "y", "z", "t", "u", "w", "q")
_SIGMA_K = re.compile("sigma_([0-9]{1,9}|[a-z])")
_GOLDEN_RATIOS = ("phi", "tau")
_X = Name("x")
_DIVISIONS = ("\\", "//", "%")  # the whole quotient of PARI and of Python, and the remainder of both
_TOO_DEEP = f"the nesting is past the limit of {limits.NESTING} levels. Write it with fewer brackets."


def parse(text: str, *, wide: bool = False) -> Formula:
    """The tree of one formula. With `wide`, the body of a sum or product runs on past every + and -.

    >>> parse("2n!")
    Multiply(factors=(Number(value=2), Call(name='factorial', arguments=(Name(name='n'),))))
    """
    parser = Parser(text, wide=wide)
    formula = parser.side(with_cases=True)
    parser.finish()
    return formula


class Parser(Cursor):
    """Each method reads one construction from the current place, the loosest first."""

    def __init__(self, text: str, start: int = 0, *, wide: bool = False, sequence: str = "a") -> None:
        if len(text) > limits.FORMULA_CHARACTERS:
            limit = limits.FORMULA_CHARACTERS
            raise NotationError(text, limit, f"the formula is past the limit of {limit:,} characters. Shorten it.")
        super().__init__(text, translated(text, start, sequence))
        self._wide = wide
        self.needs_integers: Token | None = None
        """A bracket or a < that was read on the understanding that names stand for integers."""
        self._depth: int = 0
        self._closer = ""
        self._indices: list[str] = []
        self._terms: dict[int, tuple[Formula, int]] = {}  # a sum looks ahead, and no term is read twice
        self._remainders: dict[int, Token] = {}  # the word `mod` of the term that starts at a place

    def finish(self) -> None:
        """Refuse any text that is left, but for a closing period."""
        self.accept(".")
        if self.peek().kind != "end":
            raise self.error("the formula cannot go on like this. Look for a missing operator or bracket.")

    def rewind(self, place: int) -> None:
        """Go back to a place outside all brackets, after an attempt to read from there has failed."""
        self.place, self._depth, self._closer, self._indices = place, 0, "", []

    def test(self, *joiners: str) -> Formula:
        """The test of a case. Within it, `|` means `divides`."""
        outer, self._closer = self._closer, "|"
        test = read_test(self, self.side, joiners)
        self._closer = outer
        return test

    def of_indices(self, *indices: str) -> Formula:
        """A whole formula, perhaps with cases, in which these letters are indices."""
        self._indices += indices
        formula = self.side(with_cases=True)
        del self._indices[-len(indices) :]
        return formula

    def side(self, *, with_cases: bool = False) -> Formula:
        """A whole formula, shallow enough for all the code that recurses over it."""
        start = self.peek()
        formula = self._cases() if with_cases or self.at("if") else self._expression()
        level = [formula]
        for _ in range(limits.NESTING):
            level = [part for node in level for part in parts(node)]
        if level:
            raise self.error(_TOO_DEEP, start)
        return formula

    def _cases(self) -> Formula:
        """An expression, or `f if test, otherwise g`, or `if test then f else g`.

        Cases that have a left side or no `otherwise` belong to a whole sentence, and are the grammar's to read.
        """
        then = None if self.at("if") else self._expression()
        if then is not None and not self.at("if"):
            return then
        self.take()
        self._depth += 1
        if self._depth > limits.NESTING:
            raise self.error(_TOO_DEEP)
        test = self.test("and", "or")
        if then is None:
            self.expect("then")
            then = self._expression()
        self.accept(",")
        if not self.accept("otherwise", "else"):
            raise self.error("expected 'otherwise' and the last case.")
        otherwise = self._cases()
        self._depth -= 1
        return choice(test, then, otherwise)

    def _expression(self) -> Formula:
        return self._added(self._signed_terms())

    def _signed_terms(self) -> list[tuple[int, Formula]]:
        """The terms up to the end of the expression, each with the place where it starts."""
        terms = [(self.place, self._term(follows_term=False))]
        while self.at("+", "-"):
            terms.append((self.place, self._term(follows_term=True)))
        return terms

    def _added(self, terms: list[tuple[int, Formula]]) -> Formula:
        """The sum of the terms. None of them may be a bare `mod`, unless it is the only one."""
        if len(terms) == 1:
            return terms[0][1]
        for place, _ in terms:
            if place in self._remainders:
                raise self.error("beside + or -, mod is ambiguous. Write mod(a, b).", self._remainders[place])
        return Add(tuple(term for _, term in terms))

    def _term(self, follows_term: bool) -> Formula:
        """A product with its sign, or the remainder of one."""
        start = self.place
        if start not in self._terms:
            term = self._signed_product(follows_term)
            if self.at("mod"):
                self._remainders[start] = self.take()
                term = Call("mod", (term, self._product(operators=())))
            self._terms[start] = term, self.place
        term, self.place = self._terms[start]
        return term

    def _signed_product(self, follows_term: bool) -> Formula:
        signs: list[str] = []
        while len(signs) < 2 and self.at("+", "-"):  # two, as in a + -b
            signs.append(self.take().text)
        product = self._product()
        while self.at(*_DIVISIONS):
            if "-" in signs[follows_term:]:
                raise self.error("the minus may belong to the dividend or to the result. Use brackets.")
            product = self._product(first=self._whole_division(product))
        for _ in range(signs.count("-")):
            product = Negate(product)
        return product

    def _whole_division(self, dividend: Formula) -> Formula:
        """What follows the dividend of a quotient like n//2, or of a remainder like n%2."""
        sign = self.take()
        if sign.text == "\\" and function_named(self.peek().text):
            raise self.error("this may be LaTeX or a quotient. Write a*f(b) or floor(a/f(b)).", sign)
        divisor = self._power()
        if self._factor_follows():
            raise self.error("this factor may be part of the divisor or not. Use brackets, or a *.")
        if sign.text == "%":
            return Call("mod", (dividend, divisor))
        above = dividend.factors if isinstance(dividend, Multiply) else (dividend,)
        return Call("floor", (Multiply((*above, Invert(divisor))),))

    def _product(self, operators: tuple[str, ...] = ("*", "/"), first: Formula | None = None) -> Formula:
        factors = [first or self._factor()]
        while self.at(*operators) or self._factor_follows():
            if self.accept("/"):
                factors.append(Invert(self._factor()))
                continue
            if not self.accept("*") and isinstance(factors[-1], Invert):
                raise self.error("this factor may be above or below the line. Write a/(b*c) or (a/b)*c.")
            factors.append(self._factor())
        return factors[0] if len(factors) == 1 else Multiply(tuple(factors))

    def _factor_follows(self) -> bool:
        """Whether a factor comes next with no * before it."""
        token = self.peek()
        if token.kind == "number":
            return self.peek(-1).kind != "number"
        if self._clause_follows():
            return False
        if token.kind == "word":
            return token.text not in _PROSE
        return self.at(*_CLOSING, *_FENCES, "√") and not self.at(self._closer)

    def _clause_follows(self) -> bool:
        """Whether a condition like `(n >= 1)` comes next, or the second value of `a(0) = 1 a(1) = 2`."""
        if self.at("("):
            is_modulus = self.peek(1).text == "mod" and self.peek(2).text != "("
            has_keyword = self.peek(1).text in ("for", "if")
            return is_modulus or has_keyword or self.peek(2).text in (">", ">=", "<", "<=", *PARITIES)
        last = self.peek(-1)
        if not (self.at("a") and last.kind == "number" and last.end < self.peek().start):
            return False
        return self.peek(2).kind == "number" and [self.peek(ahead).text for ahead in (1, 3, 4)] == ["(", ")", "="]

    def _factor(self) -> Formula:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise self.error(_TOO_DEEP)
        if self.accept("-"):
            factor = Negate(self._factor())
        else:
            self.accept("+")
            factor = self._power()
        self._depth -= 1
        return factor

    def _power(self) -> Formula:
        base = self._atom()
        if self.at("!", "!!"):
            base = Call("factorial" if self.take().text == "!" else "double_factorial", (base,))
        if not self.accept("^"):
            return base
        exponent = self._factor()
        last, following = self.peek(-1), self.peek()
        if last.kind == "number" and last.end == following.start and _is_letter(following.text):
            raise self.error("this may be part of the exponent or not. Write a^(2*n) or a^2*n.")
        if base == Name("e") and "e" not in self._indices:
            return Call("exp", (exponent,))
        return Power(base, exponent)

    def _atom(self) -> Formula:
        token = self.take()
        if token.kind == "number":
            if token.text.startswith("0") and token.text[1:2].isdigit():
                raise self.error("this may be a string of digits. Write a number without leading zeros.", token)
            return _number(token.text)
        if token.text == "n" and self._is_after_a_break() and self.accept_all("-", "th", "prime"):
            return Call("prime", (Name("n"),))
        if token.kind == "word" and (token.text not in _PROSE or (token.text == "mod" and self.at("("))):
            return self._named(token)
        if token.text == "[" and self.at(*_SERIES_VARIABLES) and self.peek(1).text == "^":
            return self._coefficient()
        if token.text in _CLOSING:
            return self._group(token)
        if token.text in _FENCES:
            closer, function = _FENCES[token.text]
            return Call(function, (self._enclosed(closer),))
        if token.text == "√" and (self.at("(") or self.peek().kind == "number"):
            return Call("sqrt", (self._atom(),))
        raise self.error("expected a number, a name or an opening bracket.", token)

    def _is_after_a_break(self) -> bool:
        """Whether the last token cannot be the end of a longer ordinal, as n is in `2*n-th`."""
        return self.place == 1 or self.peek(-2).text in ("(", "=", "mod")

    def _enclosed(self, closer: str) -> Formula:
        return self._list(closer, most=1)[0]

    def _list(self, closer: str, most: int = limits.FORMULA_CHARACTERS) -> list[Formula]:
        outer, self._closer = self._closer, closer
        members = [self._cases()]
        while len(members) < most and self.accept(","):
            members.append(self._cases())
        self.expect(closer)
        self._closer = outer
        return members

    def _group(self, opening: Token) -> Formula:
        """In the OEIS [a] is also the floor and {a} the fractional part, so they group only where neither fits."""
        is_exponent, is_limit = self.peek(-2).text == "^", self.peek(-2).text == ".."
        inner = self._enclosed(_CLOSING[opening.text])
        if opening.text == "[" or (opening.text == "{" and not is_exponent):
            self.needs_integers = opening
        if opening.text == "[" and is_limit and self.at("}") and not is_plainly_whole(inner):  # Sum_{k=0..[n/2]}
            return Call("floor", (inner,))
        if opening.text == "(" or "x" in free_names(inner):
            return inner
        if opening.text == "[" and not is_plainly_whole(inner):
            raise self.error("square brackets may mean the floor. Write floor(...) or use round brackets.", opening)
        if opening.text == "{" and not (is_exponent or is_plainly_whole(inner)):
            raise self.error("curly brackets may mean the fractional part. Use round brackets.", opening)
        return inner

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
        if function and (word not in GREEK_LETTERS or (self.at(*_CLOSING) and word not in self._indices)):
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
        is_bracketed = self.at(*_CLOSING)
        body = self._factor() if is_bracketed else self._product()
        if self.at("*", "/") or self._factor_follows() or (self.at("+", "-") and not is_bracketed):
            raise self.error("it is unclear where this derivative ends. Write (d/dx (...)).", start)
        return body

    def _call(self, function: str, token: Token) -> Formula:
        if FUNCTIONS[function].is_transcendental and self.at("^") and self.peek(1).kind == "number":  # sin^2(x)
            self.take()
            exponent = _number(self.take().text)
            return Power(self._applied(function, token), exponent)
        return self._applied(function, token)

    def _applied(self, function: str, token: Token) -> Formula:
        """A function of the notation with its arguments, which are counted."""
        if not self.at(*_CLOSING):
            raise self.error(f"write the argument in brackets, as in {function}(...).")
        arguments = tuple(self._list(_CLOSING[self.take().text]))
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
        if not self.at(*_CLOSING):
            raise self.error(advice)
        return _CLOSING[self.take().text]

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
            raise self.error(_TOO_DEEP, start)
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


def _is_letter(text: str) -> bool:
    return len(text) == 1 and text.islower()


def reversion_of(series: Formula) -> Formula:
    """The reversion of a series in x, or else in the one variable that it has."""
    names = free_names(series)
    return Transform("reversion", series, Name(next((name for name in _SERIES_VARIABLES if name in names), "x")))


def _repeats_index(body: Formula, outer: LoopRange) -> bool:
    """Whether the body ends in a factor like the second product of Product_{k=1..n} f(k) / Product_{k=1..n} g(k)."""
    if not isinstance(body, Multiply):
        return False
    last = body.factors[-1]
    if isinstance(last, Invert):
        last = last.operand
    return isinstance(last, Loop | DivisorLoop) and last.index == outer.index and last.index not in free_names(last)


def _number(digits: str) -> Formula:
    """A decimal is read as the fraction that it is."""
    whole, _, decimals = digits.partition(".")
    value = mpq(mpz(whole + decimals, 10), 10 ** len(decimals))
    if value.denominator == 1:
        return Number(int(value.numerator))
    return Multiply((Number(int(value.numerator)), Invert(Number(int(value.denominator)))))
