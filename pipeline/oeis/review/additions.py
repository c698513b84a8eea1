"""The lines that an entry lacks and that we can supply. Each has passed the check, as part of that entry."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...formula.definition import Form
from ...formula.printing import oeis_text
from ...proof import Decision
from ..claims.claim import Claim
from ..entries.author import Signature
from ..entries.bfiles import DefaultBFile
from ..entries.cell_formulas import CellFormulas
from ..entries.cell_text import recurrence_line, recurrence_link
from ..entries.crossrefs import cross_references
from ..formats import bfile
from ..formats.bfile import read_bfile
from ..formats.internal import TAG_ORDER, Entry, Line
from ..registry import Registry
from ..subject import Subject
from .basis import Basis
from .check import check_entry
from .claim_shapes import ITSELF, general_equations, is_recurrence
from .decisions import proved_range
from .findings import EntryTerms, Level
from .format_checks import bfile_link
from .formula_checks import CheckedClaim

_LARGEST_QUOTED_K = 4
_MOST_REFERENCES = 3
_WORTH_REPLACING = 4  # someone's b-file is replaced only by one that is longer by a quarter
_RECURRENCE = re.compile(r"\ba\( ?n[^()]{0,9}\).{0,200}\ba\( ?n ?[-+]|\ba\( ?n ?[-+].{0,200}\ba\( ?n")
_GF = re.compile(r"(?i)\b(?:o\.?)?g\. ?f\b|\bo?gf\b|generating function|^Expansion of")
_EGF = re.compile(r"(?i)(?:^Expansion of (?:the )?)?(?:\be\.? ?g\.? ?f\b|exponential generating function)")
_OLD_CREDIT = re.compile(r"\(((?:terms|first) [^()]*)\)")


class Addition(NamedTuple):
    lack: str
    """What the entry has, such as `no g.f.`."""
    tag: str
    text: str
    bfile: str = ""
    """The b-file that the line links to."""
    replaces: Line | None = None


def restated_conjecture(claim: Claim, decision: Decision, basis: Basis, signature: Signature) -> Addition:
    """The conjecture with the range on which it is proved, and with what it is proved from."""
    general = general_equations(claim)
    statement = ", ".join(" = ".join(map(oeis_text, equation.sides)) for equation in general)
    if claim.form.is_in_n:
        statement += f" for {proved_range(claim, decision)}"
    else:
        joiner = " A(x) satisfies" if general[0].sides[0] == ITSELF else ":"
        statement = f"{claim.form.heading}{joiner} {statement}"
    if basis.is_name:
        return Addition("a conjecture that is now proved", "F", f"{statement} (proved from the name). - {signature}")
    return _formula_line(f"a conjecture that follows from {basis.place}", statement, basis, signature)


def _formula_line(lack: str, statement: str, doubtful: Basis | None, signature: Signature) -> Addition:
    """The line says so if it rests on a formula line, which may be a guess."""
    if doubtful:
        form = doubtful.definition.form
        statement += f" (follows from the {'formula' if form.is_in_n else form} above)"
    return Addition(lack, "F", f"{statement}. - {signature}")


def missing_formulas(
    entry: Entry, checked: Sequence[CheckedClaim], subject: Subject, doubtful: Basis | None, signature: Signature
) -> Iterator[Addition]:
    """What is proved of the subject, and is neither among the entry's claims nor mentioned in its words.

    `doubtful` is the formula line that the subject is made from, if it is made from one.
    """
    formulas, words = CellFormulas(subject), "\n".join(entry.texts("NFC"))
    claims = [each.claim for each in checked if each.line.tag != "e"]
    forms = {claim.form for claim in claims} | {subject.cell.definition.form for claim in claims if claim.is_bare}
    if formulas.gf and Form.GF not in forms and not _GF.search(_EGF.sub("", words)):
        yield _formula_line("no g.f.", f"G.f.: {formulas.gf}", doubtful, signature)
    if formulas.egf and Form.EGF not in forms and not _EGF.search(words):
        yield _formula_line("no e.g.f.", f"E.g.f.: {formulas.egf}", doubtful, signature)
    recurrence = formulas.result.recurrence if formulas.result.status == "proved" else None
    has_recurrence = any(is_recurrence(equation) for claim in claims for equation in claim.equations)
    if recurrence and recurrence.order and not has_recurrence and not _RECURRENCE.search(words):
        yield _formula_line("no recurrence", recurrence_line(formulas), doubtful, signature)
    gf = formulas.rational
    if gf and gf.order and not doubtful and "/index/Rec#order" not in "".join(entry.texts("H")):
        yield Addition("no link to the index of recurrences", "H", recurrence_link(gf.signature))


def longer_bfile(entry: Entry, listed: EntryTerms, subject: Subject, author: str) -> Iterator[Addition]:
    """Offer our b-file if it repeats every imported term and goes further. Its link replaces the old one."""
    old, link = bfile_link(entry) or (None, None)
    if link and link["file"] != entry.anumber[1:]:  # it points to the b-file of another entry
        old = link = None
    stated = link and bfile.stated_range(link["title"])
    if (link and not stated) or {"tabl", "tabf", "cons"} & set(entry.keywords):
        return
    first, last = stated or (listed.offset, listed.offset)
    written = DefaultBFile(subject)
    text, extent = "".join(written), written.extent
    gained = extent.last - max(listed.indices[-1], last)
    if gained < max(1, (last - first) // _WORTH_REPLACING):
        return
    if not text.startswith("".join(f"{n} {term}\n" for n, term in zip(listed.indices, listed.terms))):
        return
    line = bfile.link_text(entry.anumber, extent.title, author)
    if old and link:
        yield Addition(f"a b-file that ends at n = {last}", "H", line + _credits(link, first, last), text, old)
    else:
        yield Addition("no b-file", "H", line, text)


def _credits(link: re.Match[str], first: int, last: int) -> str:
    """The remark that credits the authors of the b-files that ours replaces."""
    credits = _OLD_CREDIT.findall(link.string[link.end() :])
    if author := link.string[: link.start()].strip(" ,_"):
        credits.insert(0, f"terms {first}..{last} from {author}")
    return f" ({'; '.join(credits)})" if credits else ""


def close_references(entry: Entry, subject: Subject, registry: Registry) -> Iterator[Addition]:
    """Each is cited by its closed form, since a reason such as (k=2, q=3) would mean nothing in another's entry."""
    text, cited = str(entry), dict[str, str]()
    for reference in cross_references(subject, registry):
        if reference.anumber in text or not reference.label.has_own_formulas or len(cited) == _MOST_REFERENCES:
            continue
        other = registry.subject(reference.anumber)
        closed = (other.cell.k or 0) <= _LARGEST_QUOTED_K and CellFormulas(other).closed
        if closed and closed.start <= other.offset:  # or else the formula is false at the first terms
            cited[reference.anumber] = f"{reference.anumber} ({oeis_text(closed.term)})"
    if cited:
        yield Addition(f"no mention of {', '.join(cited)}", "Y", f"Cf. {', '.join(cited.values())}.")


def passes_check(entry: Entry, addition: Addition) -> bool:
    """Whether the line passes as it would in a draft, where nothing is forgiven."""
    kept = [line._replace(number=1) for line in entry.tagged("STUVWXNKOA")]
    lines = sorted([*kept, Line(addition.tag, addition.text, 2)], key=lambda line: TAG_ORDER.index(line.tag))
    terms = read_bfile("the b-file", enumerate(addition.bfile.split("\n"), 1)) if addition.bfile else None
    findings = check_entry(replace(entry, lines=lines, source="the entry"), terms)
    levels = {finding.level for finding in findings if (finding.source, finding.line) == ("the entry", 2)}
    if any(finding.level == Level.ERROR for finding in findings) and addition.bfile:
        return False  # the entry's name, or its DATA, contradicts the b-file
    return levels == {Level.PASSED} or (addition.tag == "Y" and not levels)
