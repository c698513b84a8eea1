"""The Python API of seqgrid. docs/python.md describes it; every other module is private.

>>> sequence("a", 5, 6)[10]
127278262644918
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import InputError, NotFoundError, SeqgridError

if TYPE_CHECKING:
    from .api.public import (
        Asymptotic,
        BuildSummary,
        Database,
        Hit,
        Recurrence,
        Sequence,
        add_family,
        add_formula,
        build_grid,
        check_entry,
        guess,
        open_database,
        prove_grid,
        remove_formula,
        sequence,
    )

    __version__: str

__all__ = [
    "Asymptotic",
    "BuildSummary",
    "Database",
    "Hit",
    "InputError",
    "NotFoundError",
    "Recurrence",
    "SeqgridError",
    "Sequence",
    "add_family",
    "add_formula",
    "build_grid",
    "check_entry",
    "guess",
    "open_database",
    "prove_grid",
    "remove_formula",
    "sequence",
]


def __getattr__(name: str) -> object:
    """Import on first use: `seqgrid --help` and each worker process come through this file."""
    if name == "__version__":
        return import_module("importlib.metadata").version("seqgrid")
    if name in __all__:
        return getattr(import_module(".api.public", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
