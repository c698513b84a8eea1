"""Programs in six languages. Each runs by itself, is exact, and keeps the conventions of docs/notation.md.

A formula is made plain (`plain_forms`), and translated into what one language can say (`translator`,
`series_translator`) with the help of what is certain of it (`Bounds`, `orders`). The `writer` then prints it into the
layouts of one of the `languages`.
"""

from collections.abc import Callable, Sequence
from typing import TypeVar

from ....errors import InputError, excerpt
from ....maths.exact import Rational, rational
from ...definition import Definition
from ...errors import NoValue, TooMuchWork
from ...table_definition import TableDefinition
from ...tree import Formula
from .language import Unsayable
from .languages import magma, maple, mathematica, pari, python, sage
from .series_writer import SeriesWriter
from .table_writer import TableWriter
from .writer import LONGEST_LINE, Writer

_Writer = TypeVar("_Writer", bound=Writer)
_LANGUAGES = {
    "Maple": maple.MAPLE,
    "Mathematica": mathematica.MATHEMATICA,
    "PARI": pari.PARI,
    "Python": python.PYTHON,
    "Magma": magma.MAGMA,
    "SageMath": sage.SAGE,
}
LANGUAGES = tuple(_LANGUAGES)
_SPELLINGS = {
    **{language.lower(): language for language in LANGUAGES},
    **{"mma": "Mathematica", "wolfram": "Mathematica", "gp": "PARI", "pari/gp": "PARI"},
    **{"py": "Python", "sage": "SageMath"},
}


def parse_language(text: str) -> str:
    """The name of a language as the OEIS writes it.

    >>> parse_language(" gp"), parse_language("SAGE")
    ('PARI', 'SageMath')
    """
    language = _SPELLINGS.get(text.strip().lower())
    if language is None:
        raise InputError(f"There is no program in {excerpt(text)}. Choose from: {', '.join(LANGUAGES)}.")
    return language


def program(
    definition: Definition, language: str, anumber: str, last: int, part: str = "", whole: bool = True
) -> list[str] | None:
    """The lines of a program for a(offset..last), or None if the language has none that is exact and short.

    The definition has its parameters put in. `part` is "numerator", "denominator" or "", and `whole` says that the
    definition's terms are integers. For a(n) = ..., PARI and Python define a function; all else prints a list.

    >>> from ...sentences.definitions import read_definition
    >>> program(read_definition("a(n) = 4^n*(9*n^2 + 23*n + 8)/8"), "Python", "A361609", 22)
    ['def A361609(n): return 4**n*(9*n**2 + 23*n + 8)//8']
    """
    write = SeriesWriter.series if definition.form.is_series else SeriesWriter.sequence
    return _written(
        SeriesWriter(_LANGUAGES[language], anumber),
        lambda writer: write(writer, definition, last, part, whole and not part),
    )


def table_program(
    formula: Formula,
    symbol: str,
    language: str,
    anumber: str,
    is_triangle: bool,
    lines: int,
    first_row: int = 0,
    first_column: int = 0,
) -> list[str] | None:
    """A program that prints so many whole rows of a triangle, or descending antidiagonals of a square array.

    The formula is in n and k, and its values are integers. `symbol` is "A" or "T". The first row of a triangle has
    the one entry T(first_row, first_column).
    """
    corner = first_row, first_column
    return _written(
        Writer(_LANGUAGES[language], anumber), lambda writer: writer.table(formula, symbol, is_triangle, lines, corner)
    )


def rows_program(table: TableDefinition, language: str, anumber: str, lines: int) -> list[str] | None:
    """A program that prints so many rows or antidiagonals of a table whose parameters are put in."""
    return _written(TableWriter(_LANGUAGES[language], anumber), lambda writer: writer.rows(table, lines))


def equation_table_program(
    equation: Definition, index: str, start: Rational, language: str, anumber: str, lines: int, corner: tuple[int, int]
) -> list[str] | None:
    """The same for a square array whose cells are each defined through one equation.

    `index` is the n or the k that counts their terms, and the formula has the other. One cell's A(0) is `start`.
    """
    return _written(
        SeriesWriter(_LANGUAGES[language], anumber),
        lambda writer: writer.solved_table(equation, index, start, lines, corner),
    )


def _written(writer: _Writer, write: Callable[[_Writer], None]) -> list[str] | None:
    try:
        write(writer)
        return writer.lines()
    except (Unsayable, NoValue, TooMuchWork):  # the last two come from a part that had to be evaluated
        return None


def linear_recurrence_program(
    early: Sequence[Rational], seeds: Sequence[Rational], signature: Sequence[Rational], count: int, part: str = ""
) -> list[str] | None:
    """Mathematica for `count` terms in all: the early ones, then the seeds, and then those that the signature gives.

    >>> linear_recurrence_program([7], [0, 1], [1, 1], 20)
    ['Join[{7}, LinearRecurrence[{1, 1}, {0, 1}, 19]]']
    """

    def listed(values: Sequence[Rational]) -> str:
        return f"{{{', '.join(str(rational(value)) for value in values)}}}"

    if not signature or count <= len(early):
        terms = f"PadRight[{listed(early)}, {count}]"
    else:
        terms = f"LinearRecurrence[{listed(signature)}, {listed(seeds)}, {count - len(early)}]"
        if early:
            terms = f"Join[{listed(early)}, {terms}]"
    if part:
        terms = f"{part.title()}[{terms}]"
    return [terms] if len(terms) <= LONGEST_LINE else None
