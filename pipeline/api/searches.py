"""Run a search, and read the terms for one from a file or a stream."""

import io
from pathlib import Path
from typing import BinaryIO

from .. import limits
from ..oeis.formats.text import TextFile, bounded, open_text
from ..oeis.registry import Registry
from ..progress import Progress
from ..search import engine
from ..search.engine import Hit
from ..search.entries import MOST_ENTRIES, find_entries
from ..search.query import Query, parse_query

__all__ = ["MOST_ENTRIES", "find_entries", "search", "text_of_file", "text_of_stream"]


def search(registry: Registry, text: str, progress: Progress) -> tuple[Query, list[Hit]]:
    query = parse_query(text, registry.families)
    return query, engine.search(registry, query, progress)


def text_of_file(path: Path) -> str:
    """A file of pasted terms, in whatever encoding it was saved."""
    with open_text(path) as file:
        return _text_of(file)


def text_of_stream(name: str, stream: BinaryIO) -> str:
    start = stream.read(4 * limits.BFILE_QUERY_CHARACTERS + 4)  # a character takes up to four bytes
    return _text_of(TextFile(name, io.BufferedReader(io.BytesIO(start))))


def _text_of(file: TextFile) -> str:
    return "\n".join(line for _, line in bounded(file.name, iter(file), limits.BFILE_QUERY_CHARACTERS))
