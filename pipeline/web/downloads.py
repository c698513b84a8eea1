"""What programs fetch: the routes and reply formats of the OEIS, and our files and plots."""

from collections.abc import Sequence

from flask import Blueprint, Response, jsonify, request

from ..api import web_queries
from ..api.exports import BFileExport, entry_of, required_afile
from ..api.web_queries import Registry, Subject
from ..errors import InputError, NotFoundError, excerpt
from ..progress import Progress, silent
from ..views import plots
from ..views.cards import card_of
from .requests import is_in_child, snapshot, subject_of

routes = Blueprint("downloads", __name__)

_ENTRIES_PER_REPLY = 10
_JSON_TERMS = 100
_GREETING = "# Greetings from seqgrid.\n"
_CREDIT = "# Computed by seqgrid. A-numbers and offsets are from the OEIS, CC BY-SA 4.0: https://oeis.org/LICENSE\n"


def _text(text: str) -> Response:
    return Response(text, mimetype="text/plain")


def _named(response: Response, file_name: str) -> Response:
    response.headers["Content-Disposition"] = f'inline; filename="{file_name}"'
    return response


@routes.get("/bfile/<path:label>")
def bfile(label: str) -> Response:
    """Send the label's b-file, of the default length."""
    with snapshot() as registry:
        subject = subject_of(label, registry)
        text = BFileExport(subject, registry)
    return _named(_text("".join(text)), subject.bfile_file)


@routes.get("/A<digits>/a<same>.txt")
def oeis_afile(digits: str, same: str) -> Response:
    """Send an a-file from the address that its entry links to."""
    return afile(_number_of_file("a", digits, same))


@routes.get("/A<digits>/b<same>.txt")
def oeis_bfile(digits: str, same: str) -> Response:
    """Send a b-file from the address that it has in the OEIS."""
    return bfile(_number_of_file("b", digits, same))


def _number_of_file(letter: str, digits: str, same: str) -> str:
    anumber = web_queries.parse_anumber(f"A{digits}")
    if same != anumber[1:]:
        raise NotFoundError(f"The {letter}-file of {anumber} is at /{anumber}/{letter}{anumber[1:]}.txt.")
    return anumber


@routes.get("/afile/<path:label>")
def afile(label: str) -> Response:
    """Send the formulas that are too long for the label's entry."""
    with snapshot() as registry:
        subject = subject_of(label, registry)
        text = required_afile(subject, registry)
    return _named(_text(text), subject.afile_file)


@routes.get("/entry/<path:label>")
def entry(label: str) -> Response:
    """Send the label's entry in internal format."""
    with snapshot() as registry:
        subject = subject_of(label, registry)
        text, *_ = entry_of(subject, registry, None, None)
    return _named(_text(text), subject.entry_file)


@routes.get("/json/<path:label>")
def json(label: str) -> Response:
    """Send what `show --json` prints, with the first terms only."""
    with snapshot() as registry:
        card = card_of(subject_of(label, registry), registry, with_twins=is_in_child())
        fields = card.to_json(card.terms(_JSON_TERMS))
    return _named(jsonify(fields), f"{web_queries.file_stem(card.subject.label)}.json")


@routes.get("/plot/<any(pin, log, ratio):kind>/<path:label>")
def plot(kind: str, label: str) -> Response:
    """Send a plot of pins, logarithms or ratios as SVG."""
    with snapshot() as registry:
        subject = subject_of(label, registry)
    return Response(plots.plot([subject], [kind], "svg"), mimetype="image/svg+xml")


def entry_reply(registry: Registry, subject: Subject) -> Response:
    """Answer /A361608?fmt=..., where the JSON is one bare object."""
    wants_json = _wants_json()
    entries = web_queries.compose_all([subject], registry, silent)
    if wants_json:
        return jsonify(entries[0].to_json())
    return _text("\n".join(str(each.entry) for each in entries))


def search_reply(registry: Registry, names: Sequence[str], start: int, in_time: Progress) -> Response:
    """Answer as the OEIS does today: a bare list or null in JSON, and entries between a head and a foot in text."""
    wants_json = _wants_json()
    shown = names[start : start + _ENTRIES_PER_REPLY]
    entries = web_queries.compose_all([subject_of(name, registry) for name in shown], registry, in_time)
    if wants_json:
        return jsonify([each.to_json() for each in entries] or None)
    showing = f"Showing {start + 1}-{start + len(shown)} of {len(names)}" if shown else "No results."
    head = f"Search: {' '.join(request.args['q'].split())}\n{showing}\n"
    return _text("\n".join([_GREETING, head, *(str(each.entry) for each in entries), _CREDIT]))


def _wants_json() -> bool:
    wanted = request.args["fmt"]
    if wanted not in ("json", "text"):
        raise InputError(f"fmt must be json or text, not {excerpt(wanted)}.")
    return wanted == "json"
