"""What a search for a recurrence, or an attempt on a claim, comes to."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from ..errors import SeqgridError
from ..maths.recurrence import LinearRecurrence

Evidence = dict[str, Any]
"""All that the checker needs besides the definition, fit for JSON. Its "route" says which argument it belongs to."""


class NotProved(SeqgridError):
    """The argument does not go through. The message is a whole sentence that says where it stops."""


@dataclass(frozen=True)
class Result:
    recurrence: LinearRecurrence | None
    status: Literal["proved", "guessed", "none"]
    spare_terms: int = 0
    """How many terms confirm a guess, beyond those that it needed."""
    reason: str = ""
    """How it is proved, why it is only guessed, or what was searched."""
    evidence: Evidence | None = None
    timed_out: bool = False
    """Whether more time might give more: a recurrence, a proof, or a smaller recurrence than the proved one."""


@dataclass(frozen=True)
class Decision:
    """A proved claim holds for every n >= start. A refuted one fails at `counterexample`."""

    status: Literal["proved", "refuted", "open"]
    start: int | None = None
    counterexample: int | None = None
    failures: tuple[int, ...] = ()
    """The early indices at which the claim fails: before `start`, or well before the counterexample."""
    reason: str = ""
    argument: list[str] = field(default_factory=list[str])
