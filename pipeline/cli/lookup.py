"""Commands that look something up: show, term and search."""

from dataclasses import asdict
from typing import Annotated

import typer

from ..errors import InputError, NotFoundError
from .options import Csv, Db, Json, Label, Offset, Seconds, query_text
from .output import print_json, print_records, print_table, say, warn
from .progress import Display

_CARD_TERMS = 12
_JSON_TERMS = 100
_HIT_TERMS = 5
_HIT_FIELDS = ("index", "relation", "stored", "reading", "named_entry")


def show(
    label: Label,
    terms: Annotated[
        int | None, typer.Option(metavar="N", help="How many terms; else 12, or with --json all that are stored.")
    ] = None,
    method: Annotated[
        str | None, typer.Option(metavar="NAME", help="Compute the terms by a route of the paper, such as definition.")
    ] = None,
    program: Annotated[
        str | None,
        typer.Option(
            metavar="LANGUAGE", help="Print only a program: PARI, Python, Maple, Mathematica, Magma or SageMath."
        ),
    ] = None,
    full: Annotated[bool, typer.Option("--full", help="Shorten nothing, however large k is.")] = False,
    proof: Annotated[bool, typer.Option("--proof", help="Print the proof of the recurrence.")] = False,
    offset: Offset = None,
    seconds: Seconds = 10,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Show the terms, formulas and links to the OEIS of a cell, a half or an array."""
    from ..api.access import reading
    from ..views.card import program_of
    from ..views.cards import card_of
    from .card import print_card, print_proof

    with reading(db, seconds=seconds) as registry:
        subject = registry.subject(label, offset)
        if program:
            print(program_of(subject, program))
            return
        card = card_of(subject, registry, full)
        if terms is None:
            terms = (card.stored_terms or _JSON_TERMS) if as_json else _CARD_TERMS
            terms = min(terms, _JSON_TERMS) if method else terms
        if proof and not subject.label.has_cell:
            *_, cell = subject.label.members(3).values()
            raise InputError(f"An array has no recurrence to prove. Ask for one of its cells, such as {cell}.")
        shown = card.terms(terms, method)
        if as_json:
            fields = card.to_json(shown)
            if proof:
                fields["proof"] = subject.proof
            print_json(fields)
        else:
            print_card(card, shown, method)
            if proof:
                print_proof(card)
        warn(card.cautions)
        if card.stored_data_differs(terms):
            warn(["The stored copy of this cell is wrong; the above is right. Run `seqgrid verify --repair`."])


def term(
    label: Label,
    n: Annotated[str, typer.Argument(metavar="N", help="The index, such as 142857 or 10^100.")],
    mod: Annotated[str | None, typer.Option(metavar="M", help="Print the residue modulo M, for any M.")] = None,
    base: Annotated[int, typer.Option(metavar="B", help="From 2 to 36.")] = 10,
    leading: Annotated[int | None, typer.Option(metavar="D", help="Print only the first D digits.")] = None,
    offset: Offset = None,
    db: Db = None,
) -> None:
    """Print one exact term, without the terms before it."""
    from ..api.terms import parse_integer, subject_named, term_text

    index = parse_integer(n, "N")
    modulus = None if mod is None else parse_integer(mod, "M")
    print(term_text(subject_named(label, db, offset), index, modulus, base, leading))


def search(
    query: Annotated[
        list[str] | None,
        typer.Argument(metavar="QUERY...", help="Terms and prefixes, or a file. Without it, standard input."),
    ] = None,
    limit: Annotated[int | None, typer.Option(metavar="N", min=1, help="Print only the best N hits.")] = None,
    as_json: Json = False,
    as_csv: Csv = False,
    db: Db = None,
) -> None:
    """Find cells, halves and arrays from a run of terms, as in the OEIS.

    Signs are ignored unless the run follows signed:. Write _ for one unknown term and __ for any number.
    The other prefixes are subseq:, id:, keyword:, family:, k:, q:, with:, order:, signature: and name:, and a minus
    before a prefix excludes. A | between two parts means either. Words are looked for in the imported names of
    entries. Output of other programs can be pasted as it is.
    For example: seqgrid search 1,_,180,1264 -family:c
    """
    from ..api import searches
    from ..api.access import reading
    from ..views import listing

    def line_of(hit: listing.Hit, row: listing.Row) -> tuple[object, ...]:
        start = row.label.offset if hit.index is None else hit.index
        terms = listing.first_terms(row, registry, _HIT_TERMS, hit.index)
        notes = filter(None, [listing.hit_note(hit, row), listing.named_note(hit, registry)])
        return hit.label, row.marked_anumber, start, listing.brief(terms), "; ".join(notes)

    text = query_text(query or [], "search")
    with reading(db) as registry:
        with Display() as progress:
            parsed, hits = searches.search(registry, text, progress)
        for sentence in listing.how_read(parsed, hits):
            say(sentence)
        rows = ((hit, listing.row_of_hit(hit, registry)) for hit in hits[:limit])
        if as_json or as_csv:
            records = ({**row.to_json(), **asdict(hit)} for hit, row in rows)
            print_records(records, as_json, as_csv, [*listing.FIELDS, *_HIT_FIELDS])
        else:
            has_notes = any(hit.relation or hit.named_entry or not hit.stored for hit in hits)
            headings = ("label", "OEIS", "from n", "terms", "note" if has_notes else "")
            print_table(headings, (line_of(hit, row) for hit, row in rows))
        if limit and len(hits) > limit:
            say(f"These are the best {limit:,} of {len(hits):,} hits.")
        if not hits:
            entries = searches.find_entries(registry, parsed)
            if entries:
                say(f"The imported OEIS has{' these, and more' if len(entries) > searches.MOST_ENTRIES else ''}:")
            for anumber, name, terms in entries[: searches.MOST_ENTRIES]:
                say(f"  {anumber}  {name}\n           {listing.brief(terms[:_CARD_TERMS])}")
            raise NotFoundError(listing.why_nothing(parsed, registry))
