"""Parse what an OEIS user types or pastes into a search box."""

import re
from contextlib import suppress
from dataclasses import dataclass

from .. import limits
from ..errors import InputError, excerpt
from ..families.known import WITHOUT_DATABASE, Families
from ..families.labels import as_anumber, parse_label
from .clause import Clause, filter_condition
from .clutter import plain_characters, query_in_address
from .layouts import PLAIN_LIST, exact
from .pasted import FROM_ADDRESS, NotTerms, readings
from .pattern import ANY, GAP, Pattern

SEPARATE_PARTS = "parts that must all occur, in any order"
_WITH_WORDS = "a query with words from the names of entries"

_SEPARATORS = re.compile(r"[\s,;\[\]{}()\"']*")
_TERM = re.compile(r"(__?|[-+]?[0-9]+(?:/[0-9]+)?)(?=[\s,;|\])}\"'\u2026]|\.(?![0-9])|$)")
_ENDING = re.compile(r"(?:\.+|\u2026)(?![0-9])")
_MINUS = re.compile("-")
_PREFIX = re.compile(r"(?i)([a-z][a-z0-9_-]*):\s*")
_NAME = re.compile(
    r"(?i)(?:id:\s*)?([a-z]_?[({][^)}]*[)}]|(?!https?:)[a-z][\w-]*:(?:\s*[^\s,|]+,\s*[^\s|]+|[^\s|]+)"
    r"|(?:[^\s|]*oeis\.org/)?a[0-9]{1,6}\b(?:/[^\s|]*)?)"
)
_BARE_NAME = re.compile(r"(?i)(?:id:\s*)?([a-z][\w-]*)(?![^\s|])")
_WORD = re.compile(r"([^\W\d_]{2}[\w'\u2019-]*)[.,]?(?![^\s|])")
_PHRASE = re.compile(r'"[^"]*"|[^\s|]*')
_VALUE = re.compile(r"[(\[{][^)\]}]*[)\]}]|(?:[^\s,|]+|,\s*(?![^\s,]*:))*")
_RUNS = ("seq", "signed", "subseq")
_FILTERS = ("id", "keyword", "family", "with", "order", "signature", "name")
_BAR = re.compile(r"[\s\])}\"']*\|\s*")
_SPACE_WITHOUT_COMMA = re.compile(r" +(?=[-+0-9_])")
_DUMP_LINE = re.compile(r"\s*A[0-9]{6} ,")
_MOST_PARTS = 50


@dataclass
class Query:
    """What a text may ask for."""

    readings: dict[str | None, list[Clause]]
    """Each way to read the text has clauses, of which a hit must meet one. The key None means as typed."""

    @property
    def clauses(self) -> list[Clause]:
        return [clause for clauses in self.readings.values() for clause in clauses]

    @property
    def names(self) -> list[str]:
        return [name for clause in self.clauses for name in clause.names]

    @property
    def has_words(self) -> bool:
        return any(clause.phrases for clause in self.clauses)

    @property
    def patterns(self) -> list[Pattern]:
        return [pattern for clause in self.clauses for pattern in clause.patterns]


def parse_query(text: str, known: Families = WITHOUT_DATABASE) -> Query:
    """Read a text in the syntax of the OEIS, and as pasted terms that prefixes may follow.

    >>> parse_query("[1, \u22125, 16, ...] family:b").patterns
    [Pattern(items=('1', '-5', '16'), signed=False)]
    >>> list(parse_query("180, 1,264").readings)
    [None, 'a plain list, without thousands separators']
    """
    if len(text) > limits.QUERY_CHARACTERS:  # only a b-file may be so long
        return Query(_as_pasted(text, [Clause()]))
    in_address = query_in_address(text)
    if in_address is not None:
        inner = _parse(plain_characters(in_address), known).readings
        return Query({f"{how or 'a query'}, {FROM_ADDRESS}": clauses for how, clauses in inner.items()})
    return _parse(plain_characters(text), known)


def _parse(text: str, known: Families) -> Query:
    """Give the reading as typed, then the other readings of pasted terms, then the parts between spaces."""
    try:
        typed = Query({None: _Parser(text, known).parse()})
    except InputError as error:
        return _only_as_pasted(text, known, error)
    if typed.names and not _DUMP_LINE.match(text):
        return typed
    typed_patterns = typed.patterns
    with suppress(NotTerms):
        pasted = _with_prefixes(text, known)
        if PLAIN_LIST not in pasted:
            return Query(pasted)
        del pasted[PLAIN_LIST]
        typed.readings |= pasted
    if "\n" not in text.strip():
        with suppress(InputError):  # there are too many parts, or one is only a wildcard
            apart = Query({SEPARATE_PARTS: _Parser(text, known, spaces_end_runs=True).parse()})
            if apart.patterns != typed_patterns:
                typed.readings |= apart.readings
    return typed


def _only_as_pasted(text: str, known: Families, syntax_error: InputError) -> Query:
    """Read what is no query as terms, or else with words. If it is neither, raise the error that fits its looks.

    Words come last, since pasted tables and programs are full of them.
    """
    try:
        pasted = _with_prefixes(text, known)
    except NotTerms as error:
        if error.looks_pasted:
            raise error from None
        with suppress(InputError):
            return Query({_WITH_WORDS: _Parser(text, known, takes_words=True).parse()})
        raise syntax_error from None
    if PLAIN_LIST in pasted:  # the syntax allows every plain list that is within the limits
        raise syntax_error
    return Query(pasted)


def _prefixes(known: Families) -> list[str]:
    """A parameter's letter is a prefix too, unless a family has that name."""
    letters = {letter for family in known.all for letter in family.parameters if not known.get(letter)}
    return [*_RUNS, *_FILTERS, *sorted(letters)]


def _with_prefixes(text: str, known: Families) -> dict[str | None, list[Clause]]:
    """Read pasted terms up to the first prefix on the last line, and the rest as a query."""
    any_prefix = re.compile(rf"(?i)(?<!\S)-?(?:{'|'.join(_prefixes(known))}):")
    prefix = any_prefix.search(text, text.rstrip().rfind("\n") + 1)
    if not prefix:
        return _as_pasted(text, [Clause()])
    return _as_pasted(text[: prefix.start()], _Parser(text, known, prefix.start()).parse())


def _as_pasted(text: str, conditions: list[Clause]) -> dict[str | None, list[Clause]]:
    """Join each reading of the terms to the conditions."""
    found: dict[str | None, list[Clause]] = {}
    for reading in readings(text):
        run = Clause([Pattern(tuple(map(str, reading.terms)))])
        found.setdefault(reading.how, []).extend(run & condition for condition in conditions)
    return found


class _Parser:
    """The syntax of the OEIS. A bar joins the parts on either side of it, so `x|y z` is x and z, or y and z."""

    def __init__(
        self, text: str, known: Families, position: int = 0, *, spaces_end_runs: bool = False, takes_words: bool = False
    ) -> None:
        self._text, self._known = text, known
        self._position: int = position
        self._spaces_end_runs = spaces_end_runs
        self._takes_words = takes_words
        self._term_count = 0
        self._part_count = 0

    def parse(self) -> list[Clause]:
        """Give the clauses of which a hit must meet one."""
        clauses = [Clause()]
        while self._take(_SEPARATORS) and self._position < len(self._text):
            choices = [self._located_part()]
            while self._take(_BAR):
                choices.append(self._located_part())
            limits.require("The number of alternatives in a query", len(clauses) * len(choices), _MOST_PARTS)
            clauses = [clause & choice for clause in clauses for choice in choices]
        if not self._part_count:
            raise InputError("The query is empty. Give some terms, such as 1,20,180,1264.")
        return clauses

    def _located_part(self) -> Clause:
        """Read one part, and say in any error where it is."""
        start = self._position
        self._part_count += 1
        try:
            limits.require("The number of parts in a query", self._part_count, _MOST_PARTS)
            return self._part()
        except _AtCursor as error:
            raise self._pointing(self._position, str(error)) from None
        except InputError as error:
            raise self._pointing(start, str(error)) from None

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Move past the pattern, if it stands at the cursor."""
        match = pattern.match(self._text, self._position)
        if match:
            self._position = match.end()
        return match

    def _pointing(self, position: int, cause: str) -> InputError:
        return InputError(f"At character {position + 1}, {excerpt(self._text[position:], 20)}: {cause}")

    def _part(self) -> Clause:
        """Read a run, a name, a filter or a word. A minus before it excludes it."""
        excluded = bool(self._take(_MINUS))
        condition = self._name() or self._after_prefix(excluded) or self._word()
        if condition:
            return ~condition if excluded else condition
        if excluded:  # the minus is the sign of a term
            self._position -= 1
        return self._run("seq", self._spaces_end_runs)

    def _name(self) -> Clause | None:
        """Read a label or an A-number, if one stands at the cursor."""
        bare = _BARE_NAME.match(self._text, self._position)
        if bare and (family := self._known.defined.get(bare[1].lower())) and not family.parameters:
            self._position = bare.end()
            return Clause(names=[family.name])
        prefix = _PREFIX.match(self._text, self._position)
        word = prefix[1].lower() if prefix else ""
        may_be_name = word in ("id", "http", "https", "") or (word not in _RUNS and self._known.get(word))
        name = self._take(_NAME) if may_be_name else None
        if not name:
            return None
        return Clause(names=[as_anumber(name[1]) or str(parse_label(name[1].rstrip(",;"), self._known))])

    def _after_prefix(self, excluded: bool) -> Clause | None:
        """Read a prefix and what follows it, if one stands at the cursor."""
        prefix = self._take(_PREFIX)
        if not prefix:
            return None
        word = prefix[1].lower()
        if word in _RUNS:
            return self._run(word, self._spaces_end_runs and word == "seq" and not excluded)
        if word not in _prefixes(self._known):
            raise InputError(f"The prefixes are {', '.join(f'{name}:' for name in _prefixes(self._known))}")
        value = self._take(_PHRASE if word == "name" else _VALUE)
        return filter_condition(word, value[0].strip(", ") if value else "", self._known)

    def _word(self) -> Clause | None:
        word = self._take(_WORD) if self._takes_words else None
        return filter_condition("name", word[1], self._known) if word else None

    def _run(self, kind: str, ends_at_space: bool) -> Clause:
        """Read terms and wildcards up to the first thing that is neither."""
        items: list[str] = []
        while self._take(_SEPARATORS) and (term := self._take(_TERM)):
            self._term_count += 1
            if self._term_count > limits.QUERY_TERMS:
                raise _AtCursor(f"This is past the limit of {limits.QUERY_TERMS:,} terms.")
            if kind == "subseq":
                items.append(GAP)
            items.append(term[1] if term[1] in (ANY, GAP) else str(exact(term[1])))
            if ends_at_space and self._take(_SPACE_WITHOUT_COMMA):
                break
        pattern = Pattern(tuple(items), signed=kind == "signed")
        if not pattern.terms:
            raise _AtCursor("Expected a term, an A-number, a label or a prefix such as k:3.")
        if self._take(_ENDING) and self._take(_SEPARATORS) and _TERM.match(self._text, self._position):
            raise _AtCursor("Dots can only end a run. For unknown terms, write _ or __.")
        return Clause([pattern])


class _AtCursor(InputError):
    """The fault is where the parser stands, and not where the part began."""
