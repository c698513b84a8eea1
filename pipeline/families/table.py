"""A table whose lines, read one after another, are the terms of a sequence."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import count

from ..formula.budget import Budget


class Table(ABC):
    """Keywords, b-files, matching and the search treat all tables alike."""

    is_triangle: bool
    """Whether its lines are rows. Otherwise they are the antidiagonals of a square."""
    is_ascending: bool = False
    """Whether each antidiagonal begins in the first column."""
    is_regular: bool = True
    """Whether its lines have 1, 2, 3, ... terms."""

    def lengths(self) -> Iterator[int]:
        """How many terms each line has."""
        return count(1)

    @abstractmethod
    def lines(self, skip_rows: int = 0, skip_columns: int = 0, budget: Budget | None = None) -> Iterator[list[str]]:
        """The lines of the table that is left without its first rows and columns."""

    @abstractmethod
    def corner(self, size: int) -> list[list[str]]:
        """Up to `size` of its first rows. Those of a square are cut to as many columns."""

    @property
    def line_noun(self) -> str:
        return "row" if self.is_triangle else "antidiagonal"

    @property
    def shape(self) -> str:
        return "a triangle" if self.is_triangle else "an array"
