"""The half of the parser that reads operators, brackets and cases. What begins with a word is left to parse.py."""

from __future__ import annotations

from abc import ABC, abstractmethod

from .. import limits
from ..maths.gmp import mpq, mpz
from .bounds import is_plainly_whole
from .case_tests import PARITIES, read_test
from .errors import NotationError
from .foreign.translation import translated
from .functions import function_named
from .functions.choices import choice
from .tokens import Cursor, Token
from .tree import Add, Call, Formula, Invert, Multiply, Name, Negate, Number, Power, free_names, parts

CLOSING = {"(": ")", "[": "]", "{": "}"}
_FENCES = {"|": ("|", "abs"), "⌊": ("⌋", "floor"), "⌈": ("⌉", "ceiling")}
# A formula ends before one of these words. Any other word would be one more factor.
_CONJUNCTIONS = ("for", "if", "when", "with", "and", "where", "then", "since", "so", "otherwise", "thereafter")
_PROSE = (*_CONJUNCTIONS, *PARITIES, "else", "or", "divides", "mod", "to", "in", "is", "read", "dx")
SERIES_VARIABLES = ("x", "y", "z", "t", "u", "w", "q")
_DIVISIONS = ("\\", "//", "%")  # the whole quotient of PARI and of Python, and the remainder of both
TOO_DEEP = f"the nesting is past the limit of {limits.NESTING} levels. Write it with fewer brackets."


class OperatorParser(Cursor, ABC):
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
            raise self.error(TOO_DEEP, start)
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
            raise self.error(TOO_DEEP)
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
            are_two_powers = self.peek(-2).text == "^" == self.peek(1).text  # n^2 2^n, while 1 000 may be one number
            return self.peek(-1).kind != "number" or are_two_powers
        if self._clause_follows():
            return False
        if token.kind == "word":
            return token.text not in _PROSE
        return self.at(*CLOSING, *_FENCES, "√") and not self.at(self._closer)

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
            raise self.error(TOO_DEEP)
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
            return decimal_number(token.text)
        if token.text == "n" and self._is_after_a_break() and self.accept_all("-", "th", "prime"):
            return Call("prime", (Name("n"),))
        if token.kind == "word" and (token.text not in _PROSE or (token.text == "mod" and self.at("("))):
            return self._named(token)
        if token.text == "[" and self.at(*SERIES_VARIABLES) and self.peek(1).text == "^":
            return self._coefficient()
        if token.text in CLOSING:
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
        inner = self._enclosed(CLOSING[opening.text])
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

    @abstractmethod
    def _named(self, token: Token) -> Formula:
        """What begins with a word."""

    @abstractmethod
    def _coefficient(self) -> Formula:
        """What follows the opening bracket of [x^n] f(x)."""


def _is_letter(text: str) -> bool:
    return len(text) == 1 and text.islower()


def decimal_number(digits: str) -> Formula:
    """A decimal is read as the fraction that it is."""
    whole, _, decimals = digits.partition(".")
    value = mpq(mpz(whole + decimals, 10), 10 ** len(decimals))
    if value.denominator == 1:
        return Number(int(value.numerator))
    return Multiply((Number(int(value.numerator)), Invert(Number(int(value.denominator)))))
