"""The card that `show` prints."""

import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator
from functools import singledispatch
from itertools import zip_longest

from ..errors import NotFoundError
from ..views.card import Card
from ..views.cell_card import CellCard
from ..views.listing import brief, shorten
from ..views.table_cards import ArrayCard, TableCard
from .output import counted, printable

_TITLE_WIDTH = 16
_LONGEST_FORMULA = 700
_MOST_LINKS = 3


@singledispatch
def print_card(card: Card, terms: list[str], method: str | None) -> None:
    """Print a card in the layout that is registered for its class."""
    raise NotImplementedError(card.layout)


@print_card.register
def print_cell(card: CellCard, terms: list[str], method: str | None) -> None:
    """Print a cell or a half."""
    _print_origin(card)
    _print_titled(_lines(card, terms, method))


@print_card.register
def print_triangle(card: TableCard, terms: list[str], method: str | None) -> None:
    """Print a cell that is a table, with its first rows and the sequences that are read off it."""
    _print_origin(card)
    _, *second = ((title, str(formula)) for title, formula in card.formulas.items())
    _print_titled([("Name", card.name), *_term_lines(card, terms), *second, *_oeis_lines(card, card.verdict.text)])
    _print_titled(_related_lines(card))
    rows = [[f"n = {n}", *(row if card.full else map(shorten, row))] for n, row in card.rows.items()]
    _print_aligned([["", *(f"k={k}" for k in card.columns)], *rows])
    print()
    title_width = max([_TITLE_WIDTH, *(len(each.title) + 2 for each in card.derived)])
    for each in card.derived:
        entry = f" {each.agreement} {each.link.anumber}" if each.link else ""
        _print_titled([(each.title, f"{brief(each.terms)}, ...  ({each.cell}{entry})")], title_width)


def _print_origin(card: CellCard) -> None:
    cell = card.subject.cell
    origin = [f"family {cell.family}" if cell.family.name else "", cell.place]
    if card.subject.is_reindexed:
        origin = [f"from {cell}"]
    stored = f"{counted(card.stored_terms, 'term')} stored" if card.stored_terms else "not stored"
    _print_heading(card, f"{', '.join(filter(None, origin))}; {stored}" if any(origin) else "")


@print_card.register
def print_array(card: ArrayCard, terms: list[str], method: str | None) -> None:
    """Print an array, with its corner as a table whose rows or columns name their cells."""
    _print_heading(card, f"family {card.array.family}; {card.array.shape}")
    _print_titled([("Name", card.name), *_term_lines(card, terms)])
    _print_titled((title, str(formula)) for title, formula in card.formulas.items())
    _print_titled(_oeis_lines(card, card.verdict.text))
    table = [["", *map(str, card.columns.values())]] if card.columns else []
    for row in card.rows:
        table.append([str(row.cell or f"n = {row.n}"), *(row.terms if card.full else map(shorten, row.terms))])
    _print_aligned(table)


def _print_aligned(table: list[list[str]]) -> None:
    """Print rows that each begin with a title, after a blank line."""
    widths = [max(map(len, column)) for column in zip_longest(*table, fillvalue="")]
    print()
    for label, *row in table:
        print(label.ljust(max(widths[0] + 2, _TITLE_WIDTH)) + "  ".join(map(str.rjust, row, widths[1:])))


def _print_heading(card: Card, remark: str) -> None:
    names = str(card.subject)
    if card.subject.anumber not in (None, names):
        names += f" = {card.subject.anumber}"
    print(f"{names}  ({remark})\n" if remark else f"{names}\n")


def _print_titled(lines: Iterable[tuple[str, str]], title_width: int = _TITLE_WIDTH) -> None:
    width = max(shutil.get_terminal_size().columns, 60) if sys.stdout.isatty() else sys.maxsize
    for title, text in lines:
        first, later = f"{title} ".ljust(title_width), " " * title_width
        wrapper = textwrap.TextWrapper(width, first, later, break_long_words=False, break_on_hyphens=False)
        print(wrapper.fill(printable(text)))


def print_proof(card: Card) -> None:
    """Print the proof of the recurrence, or exit with 1 if there is none."""
    lines = card.subject.proof
    if not lines:
        raise NotFoundError(f"No recurrence of {card.subject.cell} is proved, so there is no proof to print.")
    print(f"\nProof, for {card.subject.cell}:")
    print("\n".join(f"  {line}" for line in lines))


def _lines(card: CellCard, terms: list[str], method: str | None) -> Iterator[tuple[str, str]]:
    def bounded(formula: object, summary: str = "") -> str:
        text = str(formula)
        too_long = len(text) > _LONGEST_FORMULA and not card.full
        return f"{summary} ({len(text):,} characters: --full prints them)".lstrip() if too_long else text

    yield from _term_lines(card, terms)
    label = card.subject.label
    if label.partner:
        yield "Fractions", f"These are the {label.noun}s of f(n), which is {label.cell}. See also {label.partner}."
    if method:
        yield "Method", f"{method}; the fast path gives the same terms"
    for title, formula in card.formulas.items():
        if title in ("Recurrence", "Conjecture"):
            yield title, bounded(formula, f"of {card.recurrence_size}")
            yield "", card.standing
        else:
            yield title, bounded(formula)
    if card.is_brief:
        order = card.subject.cell.sequence.known_order
        yield "Recurrence", f"proved, of order {order}; --full prints it, the g.f. and the closed form"
    elif not card.written.recurrence:
        yield "Recurrence", card.standing
    elif card.written.rational and (signature := card.written.rational.signature):
        yield "Signature", bounded(f"({','.join(map(str, signature))})")
    if not card.is_brief and card.written.asymptotic:
        yield "Asymptotics", bounded(card.written.asymptotic)
        yield "", card.asymptotic_note
    elif not card.is_brief and card.asymptotic_note:
        yield "Asymptotics", card.asymptotic_note
    if card.hypergeometric:
        yield "Hypergeometric", bounded(card.hypergeometric)
    verdict = card.verdict.text
    yield from _oeis_lines(card, f"{card.subject.cell} is {verdict}" if card.subject.is_reindexed else verdict)
    yield from _related_lines(card)


def _related_lines(card: CellCard) -> Iterator[tuple[str, str]]:
    for i, relation in enumerate(card.related):
        yield "" if i else "In the grid", f"{relation.other} ({relation.reason})"


def _term_lines(card: Card, terms: list[str]) -> Iterator[tuple[str, str]]:
    yield "Terms", f"{', '.join(terms) if card.full else brief(terms)}, ..."
    yield "Offset", str(card.subject.offset)


def _oeis_lines(card: Card, verdict: str) -> Iterator[tuple[str, str]]:
    yield "OEIS", verdict
    links = card.links if card.full else card.links[:_MOST_LINKS]
    for link in links:
        entry = f"https://oeis.org/{link.anumber} {card.registry.name(link.anumber) or ''}".rstrip()
        yield "", f"{entry} [{link.relation}; {link.evidence}]"
    if len(card.links) > len(links):
        yield "", f"and {len(card.links) - len(links):,} more, which --full lists"
