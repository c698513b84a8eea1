"""What must be cleared away if the work is cut short, such as a half-written file or a worker process.

An exception runs these steps as it passes. Ctrl-C inside a long call of GMP, FLINT or SQLite cannot raise one, so the
steps are also listed here, for a program that has to end where it stands.
"""

from collections.abc import Callable, Generator
from contextlib import contextmanager, suppress
from pathlib import Path

_steps: dict[object, Callable[[], object]] = {}


@contextmanager
def on_abort(step: Callable[[], object]) -> Generator[None]:
    """Run the step unless the block ends well. It must be safe to run twice."""
    key = object()
    _steps[key] = step
    try:
        yield
    except BaseException:
        step()
        raise
    finally:
        del _steps[key]


def abort() -> None:
    """Run the step of every open block, the innermost first."""
    for step in reversed(list(_steps.values())):
        with suppress(Exception):
            step()


@contextmanager
def temporary_folder() -> Generator[Path]:
    """Make a folder that is removed however the block ends."""
    from tempfile import TemporaryDirectory  # slow to import, and seldom needed

    folder = TemporaryDirectory(prefix="seqgrid-", ignore_cleanup_errors=True)
    with folder, on_abort(folder.cleanup):
        yield Path(folder.name)
