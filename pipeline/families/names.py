"""What a user may call a family, and what may be said about it."""

import re
import unicodedata
from contextlib import suppress

from .. import limits
from ..errors import InputError, excerpt
from ..formula.sentences.definitions import read_definition
from .known import BUILT_IN
from .labels import as_anumber

_NAME = re.compile(r"[a-z][a-z0-9]*(?:[_-][a-z0-9]+)*")
_SEARCH_PREFIXES = ("seq", "signed", "subseq", "id", "keyword", "family", "order", "signature", "name", "http", "https")
_TAKEN = re.compile(r"b[0-9]+|bfile(?:_.*)?|sequence-.*|con|prn|aux|nul|(?:com|lpt)[0-9]")  # our files, and Windows'
# Between the signs of 0<i<j and j>2 stands a letter and then plain words, and that is no tag.
_TAG = re.compile(
    r"""< (?: [/!?] [^<>]*                     # an end tag, or a comment
            | [a-z][a-z0-9]* \s* /?            # a name alone
            | [a-z][a-z0-9]+ [\s/] [^<>]*      # a longer name, and whatever follows it
            | [a-z] [\s/] [^>]* [a-z]{2} \s* = [^>]*   # a letter, and an attribute
        ) >""",
    re.IGNORECASE | re.VERBOSE,
)


def family_name(typed: str) -> str:
    """The name in lower case. It must be safe in a label, a search, an address and a file name."""
    name = typed.strip().lower()
    if not _NAME.fullmatch(name) or len(name) > limits.NAME_CHARACTERS:
        raise InputError(
            f"{excerpt(typed)} cannot name a family. Use up to {limits.NAME_CHARACTERS} letters and digits, "
            "beginning with a letter; - and _ may join words."
        )
    clash = _clash(name)
    if clash:
        raise InputError(f"{excerpt(typed)} cannot name a family, since it is {clash}. Choose another name.")
    return name


def _clash(name: str) -> str | None:
    if name in BUILT_IN:
        return "built in"
    if as_anumber(name) or re.fullmatch("a[0-9]+", name):
        return "an A-number"
    if name in _SEARCH_PREFIXES:
        return "a prefix of the search"
    if _TAKEN.fullmatch(name):
        return "reserved for files"
    with suppress(InputError):
        if set(read_definition(name).parameters) <= {"k", "q"}:  # any other lone letter is free to be a name
            return "a formula"
    return None


def one_line(typed: str | None, what: str) -> str:
    """A citation or a comment. It becomes a line of an entry, so it must not be able to start another, or markup."""
    text = unicodedata.normalize("NFC", typed or "").replace("\xa0", " ").strip()
    limits.require(f"The length of the {what}", len(text), limits.REMARK_CHARACTERS)
    require_one_line(text, what)
    if _TAG.search(text) and not (what == "citation" and is_link(text)):
        raise InputError(
            f"The {what} holds markup. Give plain text, with a space after a < that compares. "
            'A citation may also be like: Author, <a href="https://...">Title</a>.'
        )
    return text


def require_one_line(text: str, what: str) -> None:
    """Refuse line breaks, and the other characters that cannot be seen."""
    for character in text:
        if unicodedata.category(character) in ("Cc", "Cf", "Cs", "Zl", "Zp"):
            raise InputError(f"The {what} cannot hold {character!r}. Give it as plain text on one line.")


def is_link(citation: str) -> bool:
    """Whether it is text around one plain link, as the OEIS has its links."""
    return bool(re.fullmatch(r'[^<>]*<a href="(?:https?://|/)[^"<>\s]*">[^<>]*</a>[^<>]*', citation))
