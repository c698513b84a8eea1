"""The pages that people read."""

from contextlib import suppress
from functools import partial

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from .. import limits
from ..api import web_queries
from ..api.recurrences import Guess, guess_from_text
from ..api.searches import MOST_ENTRIES, find_entries
from ..api.web_queries import Registry, Subject, Undefined
from ..errors import InputError, NotFoundError, SeqgridError
from ..progress import silent
from ..views import listing, maps
from ..views.cards import card_of
from ..views.cell_card import CellCard
from ..views.family_recurrence import FamilyRecurrence, family_recurrence
from ..views.page import Page
from .downloads import entry_reply, search_reply
from .requests import Foreign, confined, deadline, is_in_child, require_child, snapshot, subject_of, whole_argument

routes = Blueprint("pages", __name__)

_HITS_PER_PAGE = 25
_LATTICE_SECONDS = 1
_RECURRENCE_SECONDS = 2  # for a family's recurrence and its proofs together
_VERDICT_SECONDS = 4  # for all the users' cells on the maps together


@routes.get("/")
def home() -> str:
    """Show a map of each family."""
    with snapshot() as registry:
        if any(name in registry.cell_counts for name in registry.families.defined):
            require_child()
        return _home(registry, _VERDICT_SECONDS)


def home_from_records() -> str:
    """Give the home page without computing any user's cell."""
    with snapshot() as registry:
        return _home(registry, 0)


def _home(registry: Registry, seconds: float) -> str:
    only = request.args.get("family")
    start = maps.parse_start(request.args.get("from_k"), "k"), maps.parse_start(request.args.get("from_q"), "q")
    return render_template(
        "home.html",
        maps=maps.family_maps(registry, only, start, seconds),
        only=only,
        common=_family_recurrence(registry, only, seconds),
        meanings=maps.MEANINGS,
        totals=registry.tables.cells.totals() if registry.tables else (0, 0),
        dump=registry.dump,
    )


def _family_recurrence(registry: Registry, name: str | None, seconds: float) -> FamilyRecurrence | None:
    """Only the page of one user's family has it, and only as much of it as comes quickly."""
    family = registry.families.defined.get(name or "")
    with suppress(SeqgridError):
        if family and seconds:
            return family_recurrence(registry, family, _RECURRENCE_SECONDS, silent, _RECURRENCE_SECONDS)
    return None


@routes.get("/help")
def help_page() -> str:
    """Explain labels, searches and definitions."""
    return render_template("help.html", limits=limits, functions=web_queries.FUNCTIONS)


@routes.get("/search")
def search() -> ResponseReturnValue:
    """Show the hits of a query from `start` on, or the page of a typed definition."""
    text, start = request.args.get("q", ""), whole_argument("start")
    is_for_client = request.args.get("fmt", "short") not in ("short", "long", "html")
    with snapshot() as registry:
        if registry.families.defined:  # their cells may be named, filtered or among the hits
            require_child()
        query = web_queries.query_unless_definition(text, registry)
        if query is None:
            require_child()
            if is_for_client:
                return search_reply(registry, [text], start, deadline())
            return _definition_page(text, registry)
        for name in query.names:
            if not web_queries.as_anumber(name):
                subject_of(name, registry)  # refuses a cell that is too large to compute here
        in_time = deadline()
        hits = web_queries.search(registry, query, in_time)
        if is_for_client:
            return search_reply(registry, web_queries.names_for_clients(query, hits, registry), start, in_time)
        results = [web_queries.result_of(hit, registry) for hit in hits[start : start + _HITS_PER_PAGE]]
        entries = [] if start else find_entries(registry, query, {result.anumber for result in results})
        why = "" if hits else listing.why_nothing(query, registry)
    return render_template(
        "search.html",
        read=listing.how_read(query, hits),
        results=results,
        total=len(hits),
        start=start,
        step=_HITS_PER_PAGE,
        why=why,
        entries=entries[:MOST_ENTRIES],
        has_more_entries=len(entries) > MOST_ENTRIES,
        **({} if hits else _guessed(text)),
    )


def _definition_page(text: str, registry: Registry) -> str:
    try:
        return _page(subject_of(text, registry), registry)
    except Undefined as error:
        raise InputError(f"{error} To begin at a later n, end the definition like this: , offset 1") from None


def _guessed(text: str) -> dict[str, Guess | str | bool]:
    """Give the page a guess from the terms, or the reason why there is none."""
    if not web_queries.is_only_terms(text):
        return {}
    try:
        return {"guess": confined(partial(guess_from_text, text, None, _LATTICE_SECONDS))}
    except Foreign:
        return {"may_guess": True}
    except SeqgridError as error:
        return {"why_no_guess": str(error)}


@routes.get("/A<digits>", strict_slashes=False)
@routes.get("/a<digits>", strict_slashes=False)
def entry(digits: str) -> ResponseReturnValue:
    """Show a linked entry at the address that it has in the OEIS."""
    return sequence(web_queries.parse_anumber(f"A{digits}"))


@routes.get("/seq/<path:label>")
def sequence(label: str) -> ResponseReturnValue:
    """Show a label's page. Any other spelling of the label leads to the usual one."""
    with snapshot() as registry:
        subject = subject_of(label, registry)
        if "fmt" in request.args:
            return entry_reply(registry, subject)
        if subject.label.family.name and str(subject) != label and not web_queries.as_anumber(label):
            return redirect(url_for("pages.sequence", label=subject))
        return _page(subject, registry)


def _page(subject: Subject, registry: Registry) -> str:
    card = card_of(subject, registry, with_twins=is_in_child())
    return render_template(f"{card.layout}.html", page=Page(card), card=card, subject=subject, names=registry.name)


@routes.get("/proof/<path:label>")
def proof(label: str) -> str:
    """Show the proof of a cell's recurrence."""
    with snapshot() as registry:
        card = CellCard(registry.subject_of(subject_of(label, registry).cell), registry)
        steps = card.subject.proof
        if not steps:
            raise NotFoundError(f"No recurrence of {card.subject} is proved, so there is no proof to show.")
        return render_template("proof.html", card=card, subject=card.subject, steps=steps)
