"""The Flask application: its settings, its headers, its error pages, and the handing of a request to a child."""

from functools import cache, partial
from pathlib import Path

from flask import Flask, Response, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from ..api.access import OpenDatabase
from ..api.web_queries import Undefined
from ..errors import InputError, NotFoundError, SeqgridError
from ..views.listing import shorten
from . import downloads, pages
from .confinement import Busy, Children
from .mathml import mathml
from .requests import Foreign, NeedsChild, confined

# Nothing but our own files may load or run, whatever an imported name holds, and no other site may frame a page.
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; form-action 'self'; "
    "base-uri 'none'; frame-ancestors 'none'"
)
_STATUSES = {InputError: 400, Foreign: 403, NotFoundError: 404, Undefined: 404, Busy: 503}
_PASSED_ON = ("SCRIPT_NAME", "PATH_INFO", "QUERY_STRING", "HTTP_HOST")


def create_app(reader: OpenDatabase, children: Children | None = None) -> Flask:
    """Make the site. Its children end with the process, unless the caller brings some and closes them."""
    app = _app(reader, children or Children())
    app.register_error_handler(NeedsChild, lambda _: _from_child(reader.path))
    return app


def _app(reader: OpenDatabase, children: Children | None) -> Flask:
    app = Flask(__name__)
    # Any other Host header is a page elsewhere that has pointed its own name at this machine.
    app.config.update(READER=reader, CHILDREN=children, TRUSTED_HOSTS=["127.0.0.1", "localhost"])  # pyright: ignore
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    app.add_template_filter(mathml)
    app.add_template_filter(shorten)
    app.register_blueprint(pages.routes)
    app.register_blueprint(downloads.routes)
    app.register_error_handler(SeqgridError, _our_error)
    app.register_error_handler(HTTPException, _http_error)
    app.after_request(_with_headers)
    return app


def _from_child(database: Path) -> ResponseReturnValue:
    """Have a child answer the request. Failing that, the home page still has what needs no computing."""
    environ = {key: request.environ[key] for key in _PASSED_ON if key in request.environ}
    try:
        body, status, headers = confined(partial(_answer, database.absolute(), environ))
    except SeqgridError as error:
        if request.endpoint == "pages.home":
            return pages.home_from_records()
        return _our_error(error)
    return Response(body, status, headers)


def _answer(database: Path, environ: dict[str, str]) -> tuple[bytes, int, list[tuple[str, str]]]:
    """Answer the request here, in the child, and return the body, the status and the headers."""
    app = _child_app(database)
    with app.test_request_context(environ_overrides=environ):
        response = app.full_dispatch_request()
    return response.get_data(), response.status_code, list(response.headers)


@cache
def _child_app(database: Path) -> Flask:
    return _app(OpenDatabase(database), None)


def _with_headers(response: Response) -> Response:
    response.headers["Content-Security-Policy"] = _POLICY
    response.headers["X-Content-Type-Options"] = "nosniff"
    return response


def _our_error(error: SeqgridError) -> Response:
    status = next((status for kind, status in _STATUSES.items() if isinstance(error, kind)), 500)
    return _error_page(status, str(error))


def _http_error(error: HTTPException) -> Response:
    if error.code == 404:
        return _error_page(404, "There is no such page. A sequence is at an address like /seq/a:5,6 or /A361608.")
    return _error_page(error.code or 500, error.description or "")


def _error_page(status: int, message: str) -> Response:
    is_foreign_host = request.routing_exception and status == 400  # no address of ours can be built then
    if "fmt" in request.args or is_foreign_host:
        return Response(f"{message}\n", status, mimetype="text/plain")
    return Response(render_template("error.html", status=status, message=message), status)
