"""Refuse a job that would fill the disk, before it starts."""

from ...db.disk import size_text
from ..errors import InputError


def require_space(size: int, free: float) -> None:
    if size > free:
        raise InputError(f"This needs more than the {size_text(free)} that are free on the disk. Ask for less.")
