"""Who signs an entry, and when."""

import unicodedata
from dataclasses import dataclass, field
from datetime import date

from ...errors import InputError
from ..formats.dumps import oeis_date

_PUNCTUATION = " .,'\u2019-()"
_LONGEST_NAME = 100


def author_name(typed: str | None) -> str | None:
    """Only what can be part of a name is let through, so that none can forge a line or a link."""
    if typed is None:
        return None
    name = unicodedata.normalize("NFC", typed).replace("\xa0", " ").strip(" ")
    if name.startswith("_") and name.endswith("_"):  # as the OEIS writes names
        name = name[1:-1]
    for character in name:
        if character not in _PUNCTUATION and unicodedata.category(character)[0] not in "LMN":
            raise InputError(f"An author's name cannot hold {character!r}. Give it as plain text on one line.")
    if not any(map(str.isalpha, name)) or len(name) > _LONGEST_NAME:
        raise InputError(f"An author's name needs letters, and at most {_LONGEST_NAME} characters.")
    return " ".join(name.split())


@dataclass(frozen=True)
class Signature:
    name: str
    day: date = field(default_factory=date.today)

    def __str__(self) -> str:
        return f"_{self.name}_, {oeis_date(self.day)}"
