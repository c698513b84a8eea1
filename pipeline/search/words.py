"""Find words in the imported names of the entries that our sequences are linked to or agree with."""

import re
import unicodedata
from collections.abc import Sequence

from ..oeis.links import MATCHED
from ..oeis.registry import Registry


def phrase_of(text: str) -> str:
    """Keep only the words, without case and accents, each after a space.

    >>> phrase_of("Ap\\u00e9ry-like  numbers.")
    ' apery like numbers'
    """
    letters = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return "".join(f" {word}" for word in re.findall(r"\w+", letters.casefold()))


def has_phrases(name: str, phrases: Sequence[str]) -> bool:
    """Tell whether each phrase is in the name. It must begin where a word does, but may end within one.

    >>> has_phrases("Catalan numbers", [" number", " catalan"]), has_phrases("Catalan numbers", [" umbers"])
    (True, False)
    """
    words = phrase_of(name)
    return all(phrase in words for phrase in phrases)


def entries_named(registry: Registry, phrases: Sequence[str]) -> dict[str, str]:
    """Give, by the text of a label, the best of its entries whose name has all the phrases."""
    if not registry.tables:
        return {}
    links = [(str(label), link.anumber) for label, link in registry.certain.items()]
    matches = sorted(registry.tables.lookups.links(MATCHED), key=lambda row: row.rank)
    links += [(row.label, row.anumber) for row in matches]
    anumbers = {anumber for _, anumber in links}
    names = registry.tables.catalogue.names(anumbers)
    for anumber in anumbers & registry.tables.catalogue.entry_numbers():  # a full entry outranks the file of names
        names[anumber] = registry.name(anumber) or ""
    wanted = {anumber for anumber, name in names.items() if has_phrases(name, phrases)}
    entries: dict[str, str] = {}
    for label, anumber in links:
        if anumber in wanted:
            entries.setdefault(label, anumber)
    return entries
