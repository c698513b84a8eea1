"""Single elements of a table whose parameters are put in: by cases, from a Riordan array, or from a g.f. in x and y."""

from __future__ import annotations

from collections.abc import Callable

from .. import limits
from ..maths.gmp import Number, from_flint, mpz
from .algebra import ONE, power
from .budget import HELD_BITS, WORD, Budget
from .errors import NoValue, TooMuchWork
from .evaluate import Compiler
from .functions.combinatorial import FACTORIAL
from .laurent import Series, expand
from .rationals import ZERO, size, whole
from .table_definition import COLUMN, ROW, Point, TableCase, TableDefinition
from .tree import Formula, Name, parts, substitute
from .values import Value, divide, multiply

Elements = Callable[[int, int], Number]
"""T(n,k), for a row and a column that lie in the table."""

_ENTRY_BITS = 16 * WORD  # what it takes to keep even a short element
_FIRST_ORDER = 24  # about a line of data
_FARTHEST = 1_000  # no recurrence that ends has been seen to look this many lines ahead


class IllFounded(NoValue):
    """The cases leave an element out, or its recurrence never comes to a boundary."""


class _Needed(Exception):
    """The formula calls for an element that is not known yet."""

    def __init__(self, point: Point) -> None:
        self.point = point


def elements_of(table: TableDefinition, budget: Budget, *, literal: bool = False, symmetric: bool = False) -> Elements:
    """The `literal` route shares no shortcut with the other. `symmetric` is as for `evaluate`."""
    if table.is_riordan and not literal:
        return _RiordanArray(table, budget)
    if table.element_cases:
        return _ByCases(table, budget, literal=literal, symmetric=symmetric)
    return _DoubleSeries(table, budget, literal=literal)


class _ByCases:
    """A recurrence may call for any element. Those that wait for another are kept on a stack, and not in recursion."""

    def __init__(self, table: TableDefinition, budget: Budget, *, literal: bool, symmetric: bool) -> None:
        self._table, self._budget, self._is_recurrence = table, budget, table.is_implicit
        term = Compiler(budget, {"T": self._called}, symmetric=symmetric, literal=literal).term
        self._cases = [(case, term(case.test or ONE), term(case.formula)) for case in table.element_cases]
        self._kept: dict[Point, Number] = {}
        self._kept_bits = 0

    def __call__(self, n: int, k: int) -> Number:
        if not self._is_recurrence:
            return self._computed(n, k)
        waiting = {} if (n, k) in self._kept else {(n, k): None}  # a stack in which it is quick to look
        while waiting:
            point = next(reversed(waiting))
            try:
                self._keep(point, self._computed(*point))
                waiting.popitem()
            except _Needed as needed:
                if needed.point in waiting:
                    raise IllFounded(
                        f"the recurrence is circular, since {self._named(*needed.point)} needs itself"
                    ) from None
                if sum(needed.point) > 4 * abs(n + k) + _FARTHEST:
                    raise IllFounded(f"the recurrence for {self._named(n, k)} never comes to a boundary") from None
                waiting[needed.point] = None
        return self._kept[n, k]

    def _named(self, n: int, k: int) -> str:
        return f"{self._table.symbol}({n},{k})"

    def _computed(self, n: int, k: int) -> Number:
        scope, shape = {"n": mpz(n), "k": mpz(k)}, self._table.shape
        is_inside = not self._is_recurrence or shape.holds(n, k)
        try:
            for case, applies, formula in self._cases:
                if (is_inside or self._reaches(case, n, k)) and applies(scope):
                    return formula(scope)
        except NoValue as error:
            raise NoValue(f"in {self._named(n, k)}, {error.cause}") from None
        if is_inside:
            raise IllFounded(f"no case gives {self._named(n, k)}")
        return ZERO

    def _reaches(self, case: TableCase, n: int, k: int) -> bool:
        """Whether the case may speak of this place outside the table. T(n,0) = 1 does not speak of T(-1,0)."""
        shape = self._table.shape
        if case not in self._table.outer_cases or (case.row == ROW and n < shape.first_row):
            return False
        return case.is_general or case.column != COLUMN or k >= shape.first_column

    def _called(self, row: Value, column: Value) -> Number:
        point = int(whole(row, "a row")), int(whole(column, "a column"))
        if point not in self._kept:
            raise _Needed(point)
        return self._kept[point]

    def _keep(self, point: Point, value: Number) -> None:
        self._kept[point] = value
        self._kept_bits += size(value) + _ENTRY_BITS
        if self._kept_bits > HELD_BITS:
            raise TooMuchWork(
                f"The elements that the recurrence needs are past the limit of {limits.HELD_DIGITS:,} digits."
                " Ask for fewer terms."
            )


def _expanded(formula: Formula, order: int, budget: Budget, *, literal: bool = False) -> Series:
    series = Compiler(budget, literal=literal).series(formula, "x")
    budget.begin_term()
    return expand(lambda frame: series({}, frame), order, budget)


class _RiordanArray:
    """Column k has the series g*f^k. Whenever the columns run out, they are expanded half as far again."""

    def __init__(self, table: TableDefinition, budget: Budget) -> None:
        self._table, self._budget = table, budget
        self._order = 0
        self._columns: list[Series] = []

    def __call__(self, n: int, k: int) -> Number:
        budget = self._budget
        if n >= self._order:
            order = max(n + 1, 3 * self._order // 2, _FIRST_ORDER)
            first, self._ratio = (_expanded(part, order, budget) for part in parts(self._table.formula))
            if first.low < 0 or self._ratio.low < 1:
                raise IllFounded("a Riordan array (g, f) needs power series with f(0) = 0")
            self._order, self._columns = order, [first]
        budget.begin_term()
        while len(self._columns) <= k:
            column = self._columns[-1] * self._ratio
            self._columns.append(column.known_to(min(column.order, self._order)))
            column.frame.hold(len(self._columns) * self._order // 2, column.poly.numer().height_bits())
        value = from_flint(self._columns[k][n])
        if self._table.has_factorials:
            value = divide(budget, value * FACTORIAL.at(budget, mpz(n)), FACTORIAL.at(budget, mpz(k)))
        return value


class _DoubleSeries:
    """With x^(d+1) for x and x^d for y, each term of degree below d gets a power of x to itself, below x^(d^2).

    The `literal` route gives the higher power to y.
    """

    def __init__(self, table: TableDefinition, budget: Budget, *, literal: bool) -> None:
        self._table, self._budget, self._literal = table, budget, literal
        self._degree = 0

    def __call__(self, n: int, k: int) -> Number:
        budget, shape = self._budget, self._table.shape
        if n + k + 1 >= self._degree:
            self._expand(max(n + k + 2, 4 * self._degree // 3, _FIRST_ORDER))
        budget.begin_term()
        if shape.is_triangle and not shape.holds(n, k + 1) and self._coefficient(n, k + 1):
            raise IllFounded(f"its term in x^{n}*y^{k + 1} lies outside the triangle")
        value = self._coefficient(n, k)
        return multiply(budget, value, FACTORIAL.at(budget, mpz(n))) if self._table.has_factorials else value

    def _coefficient(self, n: int, k: int) -> Number:
        return from_flint(self._series[self._degree * (n + k) + (k if self._literal else n)])

    def _expand(self, degree: int) -> None:
        letters = "yx" if self._literal else "xy"
        powers = {letter: power(Name("x"), exponent) for letter, exponent in zip(letters, (degree + 1, degree))}
        series = _expanded(substitute(self._table.formula, powers), degree**2, self._budget, literal=self._literal)
        numerators = series.poly.numer()
        for exponent in range(series.low, min(series.low + numerators.length(), degree * _FIRST_ORDER)):
            if exponent % degree > exponent // degree and numerators[exponent - series.low]:
                raise IllFounded("it is not a power series in x and y")
        self._series, self._degree = series, degree
