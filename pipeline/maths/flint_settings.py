"""python-flint keeps the length of series and the precision of balls in settings that all threads share."""

from collections.abc import Generator
from contextlib import contextmanager
from threading import RLock
from typing import Literal

import flint

_LOCK = RLock()


@contextmanager
def flint_setting(name: Literal["cap", "prec"], value: int) -> Generator[None]:
    """Hold a setting for a moment, and then give the caller's own back."""
    with _LOCK:
        before = getattr(flint.ctx, name)
        setattr(flint.ctx, name, value)
        try:
            yield
        finally:
            setattr(flint.ctx, name, before)
