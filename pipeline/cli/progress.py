"""Progress on standard error: a bar on a terminal, and plain lines in a log."""

from __future__ import annotations

import sys
import time
from contextlib import ExitStack
from datetime import timedelta
from typing import TYPE_CHECKING, ClassVar, Self

from ..api.aborts import on_abort
from ..progress import Step
from .notices import start_afresh
from .output import say

if TYPE_CHECKING:
    from rich.progress import Progress as Bar

_QUIET_SECONDS = 0.3
_REDRAW_SECONDS = 0.1
_LOG_SECONDS = 5


class Display:
    """A `Progress` that says nothing about a job that is over at once."""

    is_midway: ClassVar[bool] = False
    """Whether the latest report of this command left some work to do."""

    def __init__(self) -> None:
        self._first = Step("", 0, 0)
        self._first_time = self._next_report = 0.0
        self._bar: Bar | None = None
        self._ending = ExitStack()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: object, *details: object) -> None:
        if error is None:
            Display.is_midway = False
        self._ending.close()
        start_afresh()

    def __call__(self, step: Step) -> None:
        Display.is_midway = step.done < step.total
        now = time.monotonic()
        if step.stage != self._first.stage or step.done < self._first.done:
            self._first, self._first_time = step, now
            self._next_report = max(self._next_report, now + _QUIET_SECONDS)
        if now < self._next_report or step.done == self._first.done:
            return
        share = min(1.0, step.done / max(step.total, 1))
        rate = (step.done - self._first.done) / (now - self._first_time)
        speed = f"{rate / 1e6:,.1f} MB/s" if step.unit == "bytes" else f"{rate:,.0f} {step.unit}/s"
        detail = f"{share:.0%}, {speed}, {timedelta(seconds=round(max(0, step.total - step.done) / rate))} left"
        if sys.stderr.isatty():
            self._draw(step.stage, share, detail)
        else:
            say(f"{step.stage}: {detail}")
            start_afresh(_LOG_SECONDS)
        self._next_report = now + (_REDRAW_SECONDS if self._bar else _LOG_SECONDS)

    def _draw(self, stage: str, share: float, detail: str) -> None:
        if self._bar is None:
            from rich.console import Console
            from rich.progress import BarColumn, Progress

            columns = "{task.description}", BarColumn(), "{task.fields[detail]}"
            self._bar = Progress(*columns, console=Console(stderr=True), transient=True, auto_refresh=False)
            self._bar.add_task(stage, total=1, detail=detail)
            self._ending.enter_context(on_abort(self._bar.stop))  # the bar hides the cursor
            self._ending.enter_context(self._bar)
        self._bar.update(self._bar.task_ids[0], description=stage, completed=share, detail=detail, refresh=True)
