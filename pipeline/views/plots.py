"""The two plots of the OEIS, and one of ratios, for terms of any size. Floats only place the marks."""

import io
from collections.abc import Sequence
from importlib import import_module
from itertools import pairwise
from math import copysign, floor, log10
from statistics import median
from threading import Lock
from time import thread_time
from typing import Any

from flint import fmpq

from .. import limits
from ..errors import InputError, SeqgridError
from ..formula.budget import Budget
from ..oeis.subject import Subject

FORMATS = ("svg", "png", "pdf")
DEFAULT_TERMS = {"pin": 20, "log": 100, "ratio": 100}
MOST_TERMS = 10_000
MOST_SEQUENCES = 8

_VISIBLE_DECADES = 2  # a hundredth of a plot's height is about the size of a pin's head
_PLAIN_RATIO_DECADES = 6
_PATIENCE_SECONDS = 2
_LONGEST_TERM = 100_000  # digits; a doubly exponential sequence must stop somewhere
_LONGEST_TITLE = 50

# Mid-tones, which read on a light and on a dark page alike.
_INK = "#7d828a"
_COLOURS = ("#3584e4", "#e66100", "#26a269", "#c061cb", "#e01b24", "#b58900", "#2190a4", "#986a44")
_LOCK = Lock()  # Matplotlib's text layout is not thread-safe


def usual_kinds(subjects: Sequence[Subject], count: int | None = None) -> tuple[str, str]:
    """Steep pins have a logarithmic scale already, so the second plot then shows how fast they grow."""
    limits.require("The number of sequences in a plot", len(subjects), MOST_SEQUENCES)
    return "pin", "ratio" if is_steep([_terms(subject, "pin", count) for subject in subjects]) else "log"


def plot(subjects: Sequence[Subject], kinds: Sequence[str], file_format: str, count: int | None = None) -> bytes:
    """Draw the kinds of plot side by side, each with all the subjects."""
    if file_format not in FORMATS:
        raise InputError(f"A plot's file name must end in one of: {', '.join(f'.{name}' for name in FORMATS)}.")
    limits.require("The number of sequences in a plot", len(subjects), MOST_SEQUENCES)
    try:
        figures: Any = import_module("matplotlib.figure")
    except ImportError:
        raise SeqgridError("Plots need Matplotlib. Install seqgrid with the extra [plot] or [web].") from None
    series = {kind: [_terms(subject, kind, count) for subject in subjects] for kind in kinds}
    with _LOCK:
        figure = figures.Figure(figsize=(5 * len(kinds), 3.3), layout="constrained")
        for kind, axes in zip(kinds, figure.subplots(1, len(kinds), squeeze=False)[0]):
            draw = {"pin": _draw_pins, "log": _draw_logs, "ratio": _draw_ratios}[kind]
            draw(axes, subjects, series[kind])
            _style(axes, subjects)
        output = io.BytesIO()
        figure.savefig(output, format=file_format, dpi=160, transparent=file_format == "svg")
    return output.getvalue()


def magnitude(term: fmpq) -> float:
    """log10 |term|. math.log10 takes integers of any size."""
    return log10(abs(int(term.p))) - log10(int(term.q))


def pin_heights(series: Sequence[Sequence[fmpq]]) -> tuple[int, list[list[float]]]:
    """An exponent e, and each term over 10^e.

    >>> pin_heights([[fmpq(0), fmpq(-25 * 10**399)]])
    (400, [[0.0, -2.5]])
    """
    exponent = int(max((magnitude(term) for terms in series for term in terms if term), default=0))
    exponent = exponent if exponent > 4 else 0
    unit = fmpq(10) ** exponent
    return exponent, [[int((term * 10**9 / unit).floor()) / 10**9 for term in terms] for terms in series]


def is_steep(series: Sequence[Sequence[fmpq]]) -> bool:
    """Whether half of the pins would be too short to see beside the tallest.

    >>> is_steep([[fmpq(n * n) for n in range(20)]]), is_steep([[fmpq(-3) ** n for n in range(20)]])
    (False, True)
    """
    sizes = [magnitude(term) for terms in series for term in terms if term]
    return bool(sizes) and max(sizes) - median(sizes) > _VISIBLE_DECADES


def terms_at_hand(subject: Subject, count: int) -> tuple[list[str], str | None]:
    """Give up to `count` terms, and any error that ended them. A user's definition gets only a few seconds."""
    if subject.label.family.has_known_costs:
        return subject.first_terms(count), None
    terms: list[str] = []
    end = thread_time() + _PATIENCE_SECONDS
    try:
        for term in subject.decimal_terms(None, subject.offset + count, Budget()):
            terms.append(term)
            if len(terms) == count or len(term) > _LONGEST_TERM or thread_time() > end:
                break
    except SeqgridError as error:
        if not terms:
            raise
        return terms, str(error)
    return terms, None


def _terms(subject: Subject, kind: str, count: int | None) -> list[fmpq]:
    """A count that the user gave is met in full."""
    if count is not None:
        limits.require("The number of terms", count, MOST_TERMS, least=2)
    wanted = count or DEFAULT_TERMS[kind]
    if count or subject.label.family.has_known_costs:
        subject.require_room(subject.offset + wanted, wanted // 2)
        return [fmpq(term) for term in subject.first_terms(wanted)]
    terms, _ = terms_at_hand(subject, wanted)
    return [fmpq(term) for term in terms]


def _draw_pins(axes: Any, subjects: Sequence[Subject], series: list[list[fmpq]]) -> None:
    if is_steep(series):
        heights = _logarithmic_heights(axes, series)
    else:
        exponent, heights = pin_heights(series)
        axes.set_ylabel(f"a(n) / $10^{{{exponent}}}$" if exponent else "a(n)", color=_INK)
    for i, (subject, ys) in enumerate(zip(subjects, heights)):
        aside = 0.6 * (i - (len(subjects) - 1) / 2) / len(subjects)
        xs = [subject.offset + n + aside for n in range(len(ys))]
        axes.vlines(xs, 0, ys, color=_COLOURS[i], linewidth=1.5)
        axes.plot(xs, ys, "o", color=_COLOURS[i], markersize=3.5, label=_title(subject))
    axes.axhline(0, color=_INK, linewidth=0.6)


def _logarithmic_heights(axes: Any, series: list[list[fmpq]]) -> list[list[float]]:
    """Give each pin its term's sign and the decades by which it passes a floor below them all, and mark the axis so."""
    lowest = floor(min(magnitude(term) for terms in series for term in terms if term)) - 1

    def height(term: fmpq) -> float:
        return copysign(magnitude(term) - lowest, -1 if term < 0 else 1) if term else 0

    def tick(y: float, _: int) -> str:
        return f"${'-' if y < 0 else ''}10^{{{round(abs(y)) + lowest}}}$" if y else "0"

    axes.yaxis.get_major_locator().set_params(integer=True)
    axes.yaxis.set_major_formatter(tick)
    axes.set_ylabel("a(n), on a logarithmic scale", color=_INK)
    return [[height(term) for term in terms] for terms in series]


def _title(subject: Subject) -> str:
    text = str(subject)
    return text if len(text) <= _LONGEST_TITLE else f"{text[:_LONGEST_TITLE]}..."


def _draw_logs(axes: Any, subjects: Sequence[Subject], series: list[list[fmpq]]) -> None:
    for colour, subject, terms in zip(_COLOURS, subjects, series):
        points = {n: magnitude(term) for n, term in enumerate(terms, subject.offset) if term}
        axes.plot(list(points), list(points.values()), "o", color=colour, markersize=2.2, label=_title(subject))
    axes.set_ylabel(r"$\log_{10}$ |a(n)|", color=_INK)


def _draw_ratios(axes: Any, subjects: Sequence[Subject], series: list[list[fmpq]]) -> None:
    """Zeros are passed over, so a sequence with gaps has the ratios of the terms that it does have."""
    logarithms: list[dict[int, float]] = []
    for subject, terms in zip(subjects, series):
        sizes = [(n, magnitude(term)) for n, term in enumerate(terms, subject.offset) if term]
        logarithms.append({n: size - before for (_, before), (n, size) in pairwise(sizes)})
    is_huge = any(y > _PLAIN_RATIO_DECADES for points in logarithms for y in points.values())
    for colour, subject, points in zip(_COLOURS, subjects, logarithms):
        ys = [y if is_huge else round(10**y, 6) for y in points.values()]
        axes.plot(list(points), ys, "o", color=colour, markersize=2.2, label=_title(subject))
    ratio = "ratio to the last nonzero term" if any(not all(terms[1:]) for terms in series) else "|a(n) / a(n-1)|"
    axes.set_ylabel(rf"$\log_{{10}}$ {ratio}" if is_huge else ratio, color=_INK)


def _style(axes: Any, subjects: Sequence[Subject]) -> None:
    axes.set_xlabel("n", color=_INK)
    axes.xaxis.get_major_locator().set_params(integer=True)
    axes.tick_params(colors=_INK)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(_INK)
    if len(subjects) == 1:
        axes.set_title(_title(subjects[0]), color=_INK, fontsize=10)
    else:
        axes.legend(labelcolor=_INK, loc="upper left", facecolor="none")
