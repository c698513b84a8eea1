"""What the command line and the server need in order to leave nothing behind when they are cut short."""

from ...db.aborts import abort, on_abort

__all__ = ["abort", "on_abort"]
