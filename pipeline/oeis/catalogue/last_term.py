"""Judge the last term of a b-file that ends without a line break: it may have lost digits."""

from collections.abc import Iterable
from itertools import pairwise

from ....db.records import Listing
from ..formats.bfile import BFile
from ..links import Link
from ..matches import Listed, contradiction

_FEWEST_GROWING_TERMS = 3
_RECENT_TERMS = 50


def last_term_agrees(bfile: BFile, listings: Iterable[Listing], links: Iterable[Link]) -> bool | None:
    """Hold the last term against the entry's links and its earlier listings. None means that none of them can tell."""
    for link in links:
        if _fits(link, bfile.terms[:-1], bfile.first_index):
            return _fits(link, bfile.terms, bfile.first_index)
    count = len(bfile.terms)
    for listing in listings:
        known = listing.terms.split(",", count)[:count]
        if known[:-1] == bfile.terms[:-1] and known[-1].startswith(bfile.terms[-1]):
            if known != bfile.terms:
                return False
            if listing.source != "bfile":  # an earlier import of this same file proves nothing
                return True
    return None


def breaks_growth(terms: list[str]) -> bool:
    """Tell whether the last term is smaller than the one before it, although the terms were growing.

    >>> breaks_growth(["1", "-20", "180", "-12"]), breaks_growth(["3", "1", "41", "5"])
    (True, False)
    """
    *earlier, last = [(len(term.lstrip("-")), term.lstrip("-")) for term in terms[-_RECENT_TERMS:]]
    grew = len(earlier) >= _FEWEST_GROWING_TERMS and all(before < after for before, after in pairwise(earlier))
    return grew and last < earlier[-1]


def _fits(link: Link, terms: list[str], offset: int) -> bool:
    return bool(terms) and contradiction(link, Listed(terms, offset, None)) is None
