"""Run the site on the loopback address."""

import logging
from collections.abc import Callable
from contextlib import closing
from typing import Any

from waitress.server import create_server

from .. import limits
from ..api.aborts import on_abort
from ..api.access import OpenDatabase, PathLike
from ..errors import SeqgridError
from .confinement import MOST_WAITING, Children
from .site import create_app

HOST = "127.0.0.1"
_THREADS = limits.PAGE_PROCESSES + MOST_WAITING + 4  # four are always free for what needs no child


def serve(db: PathLike | None, port: int, announce: Callable[[str], None]) -> None:
    """Serve until Ctrl-C."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with closing(OpenDatabase(db, required=True)) as reader, closing(Children()) as children, on_abort(children.close):
        app = create_app(reader, children)
        try:
            server: Any = create_server(app, host=HOST, port=port, threads=_THREADS, max_request_body_size=1024)
        except OSError as error:
            raise SeqgridError(f"Cannot listen on port {port}: {error.strerror}. Try another --port.") from None
        announce(f"http://{HOST}:{server.effective_port}/")
        server.run()
