"""Labels and A-numbers as people type them."""

import re
import shlex
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction

from .. import limits
from ..errors import InputError, excerpt
from ..formula.table_parts import TablePart
from .array import Array, ColumnArray, NumeratorTriangle
from .cell import Cell, Label
from .derived import DerivedFamily
from .family import Family
from .grid import Diagonal
from .half import Half
from .known import BUILT_IN, WITHOUT_DATABASE, Families
from .ranges import parse_number, plainest, tidy

PLACEHOLDER = "A000000"
_FIRST_JOINT_PLACEHOLDER = 999_001

_ANUMBER = re.compile(r"(?:(?:https?://)?(?:www\.)?oeis\.org/(?:search\?q=)?)?(?:id:)?a([0-9]{1,6})(?:[/&?#].*)?")
_SUFFIX = re.compile(r"\s*:\s*(num|den|gf|columns)[\s$]*$", re.IGNORECASE)
_PART = re.compile(r"\s*:\s*(?:(diagonal|central|rowsums)|(column)\s*=\s*(-?[0-9]{1,9}))\s*$", re.IGNORECASE)
_ARRAYS = {None: Array, "columns": ColumnArray, "gf": NumeratorTriangle}
_OFFSET = re.compile(r"[,;.]?\s*\boffset:?\s*(-?[0-9]{1,18})\.?\s*$", re.IGNORECASE)
_WITH_COLON = re.compile(r"([a-z][a-z0-9_-]*):[({\[]?([^:=)}\]]*)[)}\]]?")
_FORMULA = re.compile(r"=|(?<![a-z])[nx](?![a-z])|^(?:[eo]\.?)?g\.?f\b|^expansion|riordan")


def as_anumber(text: str) -> str | None:
    """
    >>> as_anumber("https://oeis.org/a27471"), as_anumber("a:5,6")
    ('A027471', None)
    """
    match = _ANUMBER.fullmatch(tidy(text))
    return f"A{int(match[1]):06}" if match else None


def parse_anumber(text: str) -> str:
    """The A-number in its usual form. Any other text is refused."""
    if anumber := as_anumber(text):
        return anumber
    raise InputError(f"{excerpt(text)} is not an A-number. Write it like A361608.")


def parse_label(text: str, known: Families = WITHOUT_DATABASE, offset: int | None = None) -> Label:
    """A cell, a half or an array, or a definition without parameters. Only a definition takes an `offset`.

    >>> [str(parse_label(text)) for text in ("A_{5, 6}", "b(1,1.5):NUM", "a:k,k+1", "2n+1, offset 1")]
    ['a:5,6', 'b:1,3/2:num', 'a:k,k+1', 'a(n) = 2*n + 1, offset 1']
    """
    body, suffix = _split_suffix(text)
    if part := _PART.search(body[-40:]):
        table = parse_label(body.removesuffix(part[0]), known, offset)
        derived = TablePart((part[1] or part[2]).lower(), None if part[1] else int(part[3]))
        return _with_suffix(Cell(DerivedFamily.of(table.family, derived), table.k, table.q), suffix)
    if named := _family_and_values(body, known):
        if offset is not None:
            raise InputError(f"--offset is for a definition. The family {named[0]} has its own, {named[0].offset}.")
        return _in_family(*named, suffix, text)
    if is_definition(body):
        return _in_family(unnamed_family(body, offset), [], suffix, text)
    raise InputError(
        f"{excerpt(text)} is not a label. Write family:k,q like a:5,6, an A-number, or a definition like 'a(n) = n^2'."
    )


def is_definition(text: str) -> bool:
    """Whether the text is meant as a formula, be it right or wrong."""
    return bool(_FORMULA.search(text.strip().lower())) and not re.fullmatch(r"\s*[A-Za-z]+\s*", text)


def lacks_offset(text: str, known: Families) -> bool:
    """Whether the text is a definition that does not say where it starts.

    >>> [lacks_offset(text, WITHOUT_DATABASE) for text in ("1/n:den", "1/n, offset 1:den", "a:5,6")]
    [True, False, False]
    """
    body = _PART.sub("", _split_suffix(text)[0])
    return not _family_and_values(body, known) and is_definition(body) and not _OFFSET.search(body[-40:])


def _split_suffix(text: str) -> tuple[str, str | None]:
    """The text without its closing :num, :den, :gf or :columns, and that word."""
    body = text.rstrip()
    found = _SUFFIX.search(body[-20:])
    if not found:
        return body, None
    return body.removesuffix(found[0]), found[1].lower()


def convention_cautions(text: str) -> list[str]:
    """How the system that a definition was typed for may give other terms. A label or a wrong text has none."""
    if text.partition(":")[0] in BUILT_IN:
        return []
    from ..formula.foreign.conventions import differences, is_foreign
    from ..formula.sentences.definitions import read_definition

    body = _OFFSET.sub("", _split_suffix(text)[0][: limits.DEFINITION_CHARACTERS])
    with suppress(InputError):
        return differences(body, read_definition(body)) if is_foreign(body) else []
    return []


def unnamed_family(text: str, offset: int | None) -> Family:
    """The family of a definition that stands in place of a label. It may end in `, offset N`."""
    if stated := _OFFSET.search(text[-40:]):
        if offset not in (None, int(stated[1])):
            raise InputError(f"The definition says offset {stated[1]}, and --offset says {offset}. Give only one.")
        text, offset = text.removesuffix(stated[0]), int(stated[1])
    family = Family.read("", text, offset)
    if family.parameters:
        raise InputError(
            f"This definition has {family.parameters_text}. Put in a number, "
            "or give the family a name with `seqgrid family add`."
        )
    return family


def _family_and_values(text: str, known: Families) -> tuple[Family, list[str]] | None:
    """The family that the text names, and the values after its name. None if it is not written like a label."""
    typed = tidy(text.strip().strip("$"))
    with_colon = _WITH_COLON.fullmatch(typed)
    if with_colon and (known.get(with_colon[1]) or not is_definition(text)):
        return known[with_colon[1]], re.split("[, ]", with_colon[2])
    needs_no_database = typed[:1] in BUILT_IN and not typed[1:2].isalpha()
    if needs_no_database and (values := _values_without_colon(typed, BUILT_IN[typed[0]])):
        return BUILT_IN[typed[0]], values
    if "=" in typed:
        return None
    for family in sorted(known.all, key=lambda each: -len(each.name)):
        if typed == family.name:
            return family, []
        if typed.startswith(family.name) and (values := _values_without_colon(typed, family)):
            return family, values
    return None


def _values_without_colon(text: str, family: Family) -> list[str]:
    """The values in what follows a family's name, as in `a(5,6)` or `a_5,6`. Empty if it is not written so."""
    value = f"-+0-9./{''.join(family.parameters)}"
    match = re.fullmatch(rf"_?(?:[({{\[]([{value}, ]+)[)}}\]]|([{value}]+[, ][{value}]+))", text[len(family.name) :])
    return re.split("[, ]", match[1] or match[2]) if match else []


def _in_family(family: Family, typed: list[str], suffix: str | None, text: str) -> Label:
    """The label that the typed values name. A parameter that is given as its own letter runs through an array."""
    if not typed and len(family.parameters) == 1:  # such a family is itself an array
        typed = list(family.parameters)
    if len(typed) != len(family.parameters):
        raise InputError(
            f"{excerpt(text)} is not a label. The family {family} has {family.parameters_text}, "
            f"and its cells are written like {typical_cell(family)}."
        )
    letters = family.letters
    fixed = {place: value for place, value in zip(letters, typed) if value != letters[place]}
    k = q = diagonal = None
    if len(letters) == 2 and (along := Diagonal.parse(typed[1])) and along.letter == letters["k"]:
        diagonal = along.shift
    if "k" in fixed:
        k = plainest(parse_number(fixed["k"], letters["k"], family.takes_any_value))
    if "q" in fixed and diagonal is None:
        q = parse_number(fixed["q"], letters["q"], family.takes_any_value)
    if running := len(letters) - len(fixed):
        if suffix in ("num", "den") or running == 2:
            raise InputError(f"{excerpt(text)} is not an array. Write {' or '.join(_typical_arrays(family))}.")
        return _ARRAYS[suffix](family, k, q, diagonal)
    if k is not None and diagonal is not None:
        q = Fraction(k + diagonal)
    return _with_suffix(Cell(family, k, q), suffix)


def _typical_arrays(family: Family) -> list[str]:
    if len(family.parameters) == 1:
        return [family.label_at(family.parameters[0], None)]
    k, q = family.parameters
    return [family.label_at(k, 2), family.label_at(3, q), family.label_at(k, f"{k}+1")]


def _with_suffix(cell: Cell, suffix: str | None) -> Label:
    """The cell, or the half of it that the suffix names."""
    if suffix == "gf":
        raise InputError("A triangle of numerators needs a built-in family, and k as its row number, as in a:k,2:gf.")
    if suffix == "columns":
        raise InputError(f"{cell} is one sequence. Only an array has :columns, as in a:k,2:columns.")
    if suffix == "num" or suffix == "den":
        return Half.of(cell, suffix)
    return cell


def column_letters(used: Iterable[str]) -> list[str]:
    """The parameters that head the columns of a table. Where no other letter is used, both k and q do."""
    letters = set(used)
    return ["k", "q"] if letters <= {"k", "q"} else sorted(letters)


def typical_cell(family: Family) -> Cell:
    """The cell at which every parameter is 2."""
    k, q = (Fraction(2) if place in family.letters else None for place in "kq")
    return Cell(family, k, q)


def shape_keywords(label: Label) -> list[str]:
    """The keywords that tell the OEIS how the terms are to be read."""
    if label.table:
        return ["tabl" if label.table.is_regular else "tabf"]
    return ["frac"] if label.partner or label.has_fractions else []


def json_values(label: Label) -> dict[str, object]:
    """In JSON a whole k is a number, any other value is a string, and a place without a fixed value is null.

    The key `parameters` has the fixed values by their own letters, all as strings.
    """
    k = str(label.k) if isinstance(label.k, Fraction) else label.k
    by_letter = {letter: str(value) for letter, value in label.family.by_letter(label.k, label.q).items()}
    return {"k": k, "q": None if label.q is None else str(label.q), "parameters": by_letter}


def file_stem(label: Label) -> str:
    """A name that is safe on every system and that no other label has.

    >>> file_stem(parse_label("b:1,3/2:num")), file_stem(parse_label("a:k,k+1"))
    ('b_1_3over2_num', 'a_k_kplus1')
    """
    if not label.family.name:
        from hashlib import sha256

        return f"sequence-{sha256(str(label).encode()).hexdigest()[:10]}"
    text = str(label).replace("_", "__")  # or the family f_1 and the cell f:1 would share a name
    return re.sub("[:,=]", "_", text).replace("/", "over").replace("+", "plus")


def quoted(label: Label) -> str:
    """The label as it must be typed in a shell."""
    return shlex.quote(str(label))


def joint_placeholder(position: int) -> str:
    """A number for one of several drafts that cite each other. The OEIS is centuries away from allocating these."""
    return f"A{_FIRST_JOINT_PLACEHOLDER + position}"


def is_placeholder(anumber: str) -> bool:
    """Whether it only stands in a draft for a number that the OEIS has yet to allocate."""
    return anumber == PLACEHOLDER or anumber >= joint_placeholder(0)
