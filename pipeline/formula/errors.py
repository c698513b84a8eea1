"""The ways in which reading or evaluating a formula can fail."""

from __future__ import annotations

from ..errors import InputError, SeqgridError, excerpt


class NotationError(InputError):
    """Text that cannot be read as a formula. `position` counts characters from 0, and the message from 1."""

    def __init__(self, text: str, position: int, cause: str) -> None:
        super().__init__(text, position, cause)
        self.text = text
        self.position = position
        self.cause = cause

    def __str__(self) -> str:
        rest = self.text[self.position :].strip()
        if rest:
            return f"At character {self.position + 1}, {excerpt(rest, 24)}: {self.cause}"
        return f"At character {self.position + 1}, the end after {excerpt(self.text.strip()[-24:])}: {self.cause}"


class NoValue(SeqgridError):
    """The formula has no rational value. `cause` is a phrase, and `n` is the index of the term if there is one."""

    def __init__(self, cause: str, n: int | None = None) -> None:
        super().__init__(cause, n)
        self.cause = cause
        self.n = n

    def __str__(self) -> str:
        place = "" if self.n is None else f" at n = {self.n}"
        return f"The formula has no value{place}: {self.cause}."


class TooMuchWork(InputError):
    """A value is too large, or takes too many steps, for the stated limits."""
