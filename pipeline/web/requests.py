"""What every route needs: a snapshot of the database, and bounds on the work that a request can start.

Built-in cells have known costs, and are computed in the server. A route that meets a user's formula calls
`require_child`, and the whole request is then answered afresh in a confined child.
"""

import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import TypeVar, cast
from urllib.parse import urlsplit

from flask import current_app, request

from ..api import web_queries
from ..api.access import OpenDatabase
from ..api.web_queries import Registry, Subject
from ..errors import InputError, SeqgridError, excerpt
from ..progress import Progress, Step
from .confinement import Children

_Result = TypeVar("_Result")

SEARCH_SECONDS = 10
RECURRENCE_SECONDS = 4
"""A page looks for a recurrence for this long. It uses any that `prove` has stored."""


class NeedsChild(Exception):
    """The request must be answered in a child. site.py catches this."""


class Foreign(SeqgridError):
    """Another site has asked for work that only the user may start."""

    def __init__(self) -> None:
        super().__init__("Another site sent you here, and this page takes work to compute, so it has not been started.")


def snapshot() -> AbstractContextManager[Registry]:
    """Open a snapshot of the database for one request."""
    return cast(OpenDatabase, current_app.config["READER"]).snapshot(seconds=RECURRENCE_SECONDS)


def _children() -> Children | None:
    """A child has none of its own."""
    return cast(Children | None, current_app.config["CHILDREN"])


def is_in_child() -> bool:
    """Say whether this request is being answered in a confined child."""
    return _children() is None


def require_child() -> None:
    """Hand the request to a child, unless this is one."""
    if not is_in_child():
        raise NeedsChild


def confined(job: Callable[[], _Result]) -> _Result:
    """Do a job in a child, unless another site asks for it."""
    children = _children()
    if children is None:
        return job()
    if _is_foreign():
        raise Foreign
    return children.run(job)


def _is_foreign() -> bool:
    """Say whether a browser says that a page elsewhere caused the request. Plain clients send none of these headers."""
    headers = request.headers
    if "Sec-Purpose" in headers:  # a prefetch, which says "none" whoever asked for it
        return True
    if "Sec-Fetch-Site" in headers:  # "same-site" would be another port of this machine
        return headers["Sec-Fetch-Site"] not in ("same-origin", "none")
    source = headers.get("Origin") or headers.get("Referer")
    try:
        return source is not None and urlsplit(source).netloc != request.host
    except ValueError:
        return True


def subject_of(text: str, registry: Registry) -> Subject:
    """Resolve a label, an A-number or a definition, in a child if it is a user's."""
    if web_queries.is_users(text, registry):
        require_child()
    return web_queries.affordable_subject(text, registry)


def whole_argument(name: str) -> int:
    """Read a whole number from the query string, where it is 0 if it is left out."""
    text = request.args.get(name) or "0"
    if not (text.isascii() and text.isdigit() and len(text) <= 18):
        raise InputError(f"{name} must be a whole number from 0, not {excerpt(text)}.")
    return int(text)


def deadline() -> Progress:
    """Give a watcher that ends a search which has run for too long."""
    end = time.monotonic() + SEARCH_SECONDS

    def check(step: Step) -> None:
        if time.monotonic() > end:
            raise InputError(
                f"This search takes more than {SEARCH_SECONDS} seconds. "
                "Narrow it with more terms or with k: and q:, or run it with `seqgrid search`."
            )

    return check
