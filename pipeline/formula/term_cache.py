"""The terms of an endless sequence, computed as far as they are asked for, and kept."""

from collections.abc import Callable, Iterator
from itertools import islice

from flint import fmpq

from ..errors import SeqgridError


class TermCache:
    """`begin` gives the terms from the index `first` on. It is not called until a term is asked for.

    >>> from itertools import count
    >>> squares = TermCache(lambda: (fmpq(n * n) for n in count(3)), first=3)
    >>> squares[5], squares.known
    (25, 3)
    """

    def __init__(self, begin: Callable[[], Iterator[fmpq]], first: int = 0) -> None:
        self.first = first
        self._begin = begin
        self._rest: Iterator[fmpq] | None = None
        self._kept: list[fmpq] = []
        self._error: SeqgridError | None = None

    def __getitem__(self, n: int) -> fmpq:
        """Term n. An error that has ended the terms is raised again for every later one."""
        place = n - self.first
        if place < 0:
            raise IndexError(n)
        if place >= len(self._kept):
            if self._error:
                raise self._error
            self._rest = self._rest or self._begin()
            try:
                self._kept.extend(islice(self._rest, place + 1 - len(self._kept)))
            except SeqgridError as error:
                self._error = error
                raise
        return self._kept[place]

    @property
    def known(self) -> int:
        """How many terms have been computed."""
        return len(self._kept)
