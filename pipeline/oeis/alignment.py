"""Line up an entry's terms with a sequence, through a few extra or missing terms, signs and a factor."""

from collections.abc import Iterator, Sequence
from math import gcd, lcm

from flint import fmpq, fmpz

from ..families.shortcuts import MOST_LEADING_ZEROS
from ..formula.term_cache import TermCache
from .links import Alignment

EXTRA_TERMS = 5  # besides any number of leading zeros
MISSING_TERMS = 10
WINDOW = 3
HEAD = EXTRA_TERMS + MISSING_TERMS + WINDOW + 1
"""The keys of a sequence are made from so many of its terms."""

_FEWEST_DIGITS = 30  # agreement on fewer happens by chance among 400,000 entries
_KEY_MODULUS = 2**61 - 1


def entry_key(listed: Sequence[str], further: int = 0) -> int | None:
    """Give the key of the entry's window, or of one `further` on, which weeds out nearly all chance agreement."""
    at = _window_position(listed)
    if at is None or at + further + WINDOW > len(listed):
        return None
    return _key(*[int(fmpz(term)) for term in listed[at + further : at + further + WINDOW]])


def sequence_keys(head: Sequence[str]) -> set[int | None]:
    """An entry can only match if its key is one of these. The head starts at the first term that is not 0."""
    fractions = [fmpq(term) for term in head]
    denominator = lcm(*(int(term.q) for term in fractions))
    terms = [int(term * denominator) for term in fractions]
    return set(map(_key, terms, terms[1:], terms[2:]))


def _key(x: int, y: int, z: int) -> int | None:
    """Hash three terms, ignoring their signs and a common factor.

    Imported catalogues hold these keys: changing it, or EXTRA_TERMS, takes a migration.
    """
    unit = gcd(x, y, z)
    if not unit:
        return None
    return (abs(x) * 0x9E3779B97F4A7C1 + abs(y) * 0x2545F4914F6CDD1 + abs(z)) // unit % _KEY_MODULUS


def align(listed: Sequence[str], terms: TermCache) -> Alignment | None:
    """Find the plainest alignment under which every listed term agrees, if there is enough agreement to count.

    >>> from itertools import count
    >>> align([str(t) for t in (7, *range(4, 70, 2))], TermCache(lambda: map(fmpq, count(1))))
    Alignment(lead=('7',), skip=1, factor='2', alternating=False)
    """
    at = _window_position(listed)
    if at is None:
        return None
    for alignment in sorted(_candidates(listed, at, terms), key=lambda candidate: candidate.distance):
        if _is_enough(listed, len(alignment.lead)) and holds(alignment, listed, terms):
            return alignment
    return None


def holds(alignment: Alignment, listed: Sequence[str], terms: TermCache, position: int = 0) -> bool:
    """Tell whether every listed term agrees. The first of them is the entry's term at `position`."""
    lead = len(alignment.lead)
    multipliers = alignment.multiplier(0), alignment.multiplier(1)
    for i, term in enumerate(listed, position):
        if i < 0:
            continue
        n = i - lead + alignment.skip
        expected = fmpq(alignment.lead[i]) if i < lead else multipliers[n % 2] * terms[n]
        if fmpq(term) != expected:
            return False
    return True


def _is_enough(listed: Sequence[str], lead: int) -> bool:
    """Tell whether agreement past the first `lead` terms is more than happens by chance."""
    agreeing, extra = listed[lead:], sum(term != "0" for term in listed[:lead])
    return len(agreeing) > 2 * extra and len("".join(agreeing).replace("-", "")) >= _FEWEST_DIGITS


def _window_position(listed: Sequence[str]) -> int | None:
    """The window lies past the zeros and the extra terms, or at the very end of a short entry."""
    zeros = 0
    while zeros < len(listed) and listed[zeros] == "0":
        zeros += 1
    at = min(zeros + EXTRA_TERMS, len(listed) - WINDOW)
    return at if at >= zeros else None


def _candidates(listed: Sequence[str], at: int, terms: TermCache) -> Iterator[Alignment]:
    """Yield each way to lay the entry's window on the sequence, stretched back as far as it agrees."""
    pivot = next((i - at for i in range(at, len(listed)) if listed[i] != "0"), 0)
    width = max(WINDOW, pivot + 1)  # in a sparse entry, the window reaches on to a term that is not 0
    start, last = [fmpq(term) for term in listed[: at + width]], abs(fmpq(listed[-1]))
    zeros = next((n for n in range(MOST_LEADING_ZEROS) if terms[n]), 0)
    for w in range(zeros, zeros + EXTRA_TERMS + MISSING_TERMS + 1):
        ratio = start[at + pivot] / terms[w + pivot] if terms[w + pivot] else fmpq(0)
        if not ratio or abs(ratio * terms[w + len(listed) - 1 - at]) != last:  # where look-alikes have parted
            continue
        for flip in (1, -1):
            factor = ratio * flip ** (w + pivot)
            multipliers = factor, factor * flip
            i, n = at + width, w + width
            while i and n and start[i - 1] == multipliers[(n - 1) % 2] * terms[n - 1]:
                i, n = i - 1, n - 1
            if i <= at and n <= zeros + MISSING_TERMS:
                yield Alignment(tuple(listed[:i]), n, str(factor), flip < 0)
