"""How much room is left on a disk."""

import shutil
from pathlib import Path

from .paths import target_of


def free_bytes(path: Path) -> int:
    """Return the room on the disk where this file is, or will be."""
    return shutil.disk_usage(next(folder for folder in target_of(path).parents if folder.exists())).free


def size_text(size: float) -> str:
    """Write a number of bytes in MB, or in GB if there are that many.

    >>> size_text(38_200_000), size_text(2_500_000_000)
    ('38.2 MB', '2.5 GB')
    """
    return f"{size / 1e6:,.1f} MB" if size < 1e9 else f"{size / 1e9:,.1f} GB"
