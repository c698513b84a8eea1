"""The family commands."""

from typing import Annotated, Any

import typer

from ..errors import InputError
from .options import Db, Json, Seconds, Yes, family_names, noting_conventions
from .output import confirm, counted, print_json, print_json_list, print_table, printable, say, warn
from .progress import Display

Name = Annotated[str, typer.Argument(metavar="NAME", help="The name of the family.", autocompletion=family_names)]


def add(
    name: Name,
    definition: Annotated[
        str,
        typer.Argument(
            metavar="DEFINITION",
            help="In the notation of the OEIS, in n and at most two other letters.",
            callback=noting_conventions,
        ),
    ],
    offset: Annotated[
        int | None, typer.Option(metavar="N", help="The first index; else that of the first initial value, or 0.")
    ] = None,
    citation: Annotated[str | None, typer.Option(metavar="TEXT", help="A reference or link for its entries.")] = None,
    comment: Annotated[str | None, typer.Option(metavar="TEXT", help="A comment for its entries.")] = None,
    db: Db = None,
) -> None:
    """Define a family, and print the definition as it was read.

    For example: seqgrid family add apery "a(n) = Sum_{i=0..n} binomial(n,i)^k*binomial(n+i,i)^q"
    """
    from ..api import families
    from ..api.spelling import option_text
    from ..views.listing import brief

    family, is_new = families.add_family(db, name, definition, offset, citation, comment)
    print(f"{family}: {family.text}; offset {family.offset}")
    print(f"Parameters: {', '.join(family.parameters) or 'none'}")
    label, terms = families.sample_of(family)
    if terms:
        print(f"{label} begins {brief(terms)}, ...")
    else:
        warn(families.start_cautions(family))
    ranges = "".join(f" {option_text(letter, '0..6')}" for letter in family.parameters)
    outcome = "Added" if is_new else "It was there already"
    say(f"{outcome}. Next: seqgrid build --family {family}{ranges}")


def also(
    name: Name,
    formula: Annotated[
        str | None, typer.Argument(metavar="[FORMULA]", help="With the same parameters. Without it, they are listed.")
    ] = None,
    undo: Annotated[bool, typer.Option("--undo", help="Take back the formula, or the one with that number.")] = False,
    db: Db = None,
) -> None:
    """Give a family a second formula, for its entries and pages.

    It is refused if a stored cell refutes it. In each cell it is proved, or else it is called a conjecture.
    """
    from ..api import families
    from ..api.access import reading

    if formula is None and undo:
        raise InputError(f"Give the formula to take back, or its number in `seqgrid family also {name}`.")
    if formula is None:
        with reading(db) as registry:
            family = families.family_named(registry, name)
        print_table(("number", "formula"), enumerate([family.text, *family.second_formulas], 1))
    elif undo:
        say(f"Took back {families.remove_formula(db, name, formula)}.")
    else:
        with Display() as progress:
            text, cells = families.add_formula(db, name, formula, progress)
        print(text)
        proved, conjectured = (len(cells[each]) for each in (families.Standing.PROVED, families.Standing.CONJECTURE))
        if not any(cells.values()):
            say("Added. No cell is stored yet, so nothing was checked.")
            return
        with reading(db) as registry:
            has_tables = families.family_named(registry, name).has_tables
        if has_tables:
            agreeing = counted(conjectured, "stored cell")
            say(f"Added as a conjecture, since seqgrid has no proofs for tables. The terms agree in {agreeing}.")
        else:
            unproved = f" In {conjectured:,} the terms agree, but no quick proof was found." if conjectured else ""
            say(f"Added. It is proved in {counted(proved, 'stored cell')}.{unproved}")
        if undefined := cells[families.Standing.UNDEFINED]:
            warn(
                [f"It is left out of {counted(len(undefined), 'cell')} where it lacks a value, such as {undefined[0]}."]
            )


def list_families(as_json: Json = False, db: Db = None) -> None:
    """List the families, built in and your own."""
    from ..api.access import reading
    from ..api.families import family_json

    with reading(db) as registry:
        records = [family_json(family, registry) for family in registry.families.all]
    if as_json:
        print_json_list(records)
    else:
        fields = ("name", "cells", "offset", "definition")
        print_table(fields, ([record[field] for field in fields] for record in records))


def show(name: Name, as_json: Json = False, db: Db = None) -> None:
    """Show a family's definition, and what is stored of it."""
    from ..api.access import reading
    from ..api.families import FIRST_NUMBER, family_json, family_named

    with reading(db) as registry:
        facts = family_json(family_named(registry, name), registry)
    if as_json:
        print_json(facts)
        return
    lines = {
        "Family": f"{facts['name']} (built in)" if facts["built_in"] else facts["name"],
        "Definition": facts["definition"],
        **{f"Formula {number}": text for number, text in enumerate(facts["second_formulas"], FIRST_NUMBER)},
        "Offset": str(facts["offset"]),
        "Parameters": ", ".join(facts["parameters"]) or "none",
        "Citation": facts["citation"],
        "Comment": facts["comment"],
        "Stored": counted(facts["cells"], "cell"),
        "Assigned": _assigned(facts),
    }
    for title, text in lines.items():
        if text:
            print(f"{title:<12}{printable(text)}")


def recurrence(name: Name, seconds: Seconds = 10, as_json: Json = False, db: Db = None) -> None:
    """Find one recurrence for a whole family, from its stored cells.

    It is proved in each of them, and is a conjecture elsewhere. If there is none, this prints the orders of the cells'
    own recurrences, and exits with 1.
    """
    from ..api.access import reading
    from ..api.families import family_named
    from ..views.family_recurrence import family_recurrence

    with reading(db) as registry, Display() as progress:
        found = family_recurrence(registry, family_named(registry, name), seconds, progress)
    if as_json:
        print_json(found.to_json())
    else:
        print(f"{found.equation}.\n{found.note}" if found.equation else found.note)
        if found.table:
            print("The order of each cell's proved recurrence:")
            print_table(found.table[0], found.table[1:])
    if not found.equation:
        raise typer.Exit(1)


def remove(name: Name, yes: Yes = False, db: Db = None) -> None:
    """Remove a family with its cells and A-numbers. It asks first."""
    from ..api.families import removable, remove_family

    facts = removable(db, name)
    if facts["assigned"]:
        say(f"These A-numbers that you assigned would be forgotten: {_assigned(facts)}.")
    cells = counted(facts["cells"], "stored cell")
    say(f"This removes the family {facts['name']}, {facts['definition']}, and {cells}.")
    confirm(yes)
    remove_family(db, facts)
    say(f"Removed {facts['name']}.")


def _assigned(facts: dict[str, Any]) -> str:
    return ", ".join(f"{anumber} ({label})" for label, anumber in facts["assigned"].items())
