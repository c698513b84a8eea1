"""What the cells of a family have in common, such as rows of binomials, is computed once in a process.

A value that is found here is paid for as if it were computed. So no count of steps depends on what came before.
"""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from ..budget import WORD, Budget

_Value = TypeVar("_Value")
ENTRY_BITS = 16 * WORD
"""What it takes to keep even a short number."""
_ROOM_BITS = 2**29  # 64 MB
_STALE_BITS = 16 * _ROOM_BITS
_WORTH_STEPS = 20  # anything cheaper is as quickly computed again


class _Memory:
    """Each cell asks for the same values in the same order, so the first are kept, and not the latest."""

    def __init__(self) -> None:
        self._kept: dict[Hashable, tuple[Any, int]] = {}
        self._offered_bits = 0

    def remembered(
        self, key: Hashable, budget: Budget, compute: Callable[[], _Value], bits_of: Callable[[_Value], int]
    ) -> _Value:
        """The value of `compute`, which must depend on the key alone, and which nobody may change."""
        if found := self._kept.get(key):
            budget.spend(found[1])
            return found[0]
        before = budget.spent
        value = compute()
        if budget.spent - before >= _WORTH_STEPS:
            self._offered_bits += bits_of(value) + 2 * ENTRY_BITS
            if self._offered_bits <= _ROOM_BITS:
                self._kept[key] = value, budget.spent - before
            elif self._offered_bits > _STALE_BITS:  # the process has gone on to other work
                self._kept, self._offered_bits = {}, 0
        return value


remembered = _Memory().remembered
