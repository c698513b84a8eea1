"""The set phrases that a sentence may have besides its formulas. Words that are not here are not read."""

import re


def phrase(pattern: str) -> re.Pattern[str]:
    """In the pattern, a space stands for any white space, and case does not matter."""
    return re.compile(pattern.replace(" ?", r"\s*").replace(" ", r"\s+"), re.IGNORECASE)


_DOUBT = r"conjectur(?:es?|ed|al|ally)|empirical(?:ly)?|apparently|it (?:appears|seems) that"
CONJECTURE = phrase(rf"\b(?:{_DOUBT})\b")

_READ_BY = r"read by (?:rows|(?:(?:ascending|descending|upwards?|downwards?) )?antidiagonals)\b"
READING_ORDER = phrase(_READ_BY)

_RECURRENCE = (
    r"(?:d-finite|p-recursive|p-finite|holonomic)(?: with)?|(?:linear )?recurrence(?: relation| equation)?|recursion"
)
_LINK = r"also|equivalently|thus|hence|note that|we have|alternative(?:ly| form)|for example"
_TABLE = rf"(?:triangle|(?:square |triangular )?array|table)(?:,? {_READ_BY}|(?= [AT]\())"
OPENING = phrase(rf"(?:(?:{_DOUBT}|{_RECURRENCE}|{_LINK}|{_TABLE})\b|e\.g\.(?=,))[:,]?")
"""Words before a statement that leave its meaning as it is."""

_EGF = r"e\. ?g\. ?f\b\.?|egf\b|exponential generating function\b"
_GF = r"(?:o\. ?)?g\. ?f\b\.?|o?gf\b|(?:ordinary )?generating function\b"
_EXPANSION = r"(?:(?:Taylor |power )?series )?expansion of\b:?"
SERIES_WORD = phrase(rf"\b(?:{_EGF}|{_GF})")
SERIES_HEADING = phrase(
    rf"(?=(?:the )?(?:{_EGF}|{_GF})|{_EXPANSION})(?:{_EXPANSION} ?)?(?:the )?(?:(?P<egf>{_EGF})|(?P<gf>{_GF}))?"
    r"(?: (?:of|for) (?P<about>[af])\(n\))?(?: ?(?:[:=]|is\b|equals\b))?"
    r"(?: ?(?P<satisfies>(?:[A-Z]\([xz]\)[\s,]*)?(?:(?:that |which )?satisfies|satisfying|such that)"
    r"|(?:A\([xz]\)[\s,]*)?where)\b:?)?"
)
REVERSION = phrase(r"(?:the )?(?:series )?reversion of\b")
ALTERNATE_POWERS = phrase(r"(?:,? ?\((?=.*\))|, )(?P<parity>even|odd) powers (?:of x )?only\)?\.? ?$")
_OF_ENTRY = (
    rf"(?:the )?(?:{_GF}) (?:(?:of|for) )?(?:(?:the )?[a-z]+ numbers,? )?"
    r"(?:\((?=A[0-9]{6}\)))?(?P<anumber>(?-i:A)[0-9]{6})\b\)?"
)
IS_OF_ENTRY = phrase(rf"is {_OF_ENTRY}")
"""A remark after the formula of a named series."""
SERIES_OF_ENTRY = phrase(rf"(?P<letter>[A-Z])\(x\) (?:is |= )?{_OF_ENTRY}")

TITLE = re.compile(
    r"(?!\s*(?:[Ff]or|[Ii]f)\b)(?=[^:=]*[A-Za-z]{3})[^:=]*:"
    r"(?=\s*(?:a\(|[AT]\(n|[Ff]or\b|[EeOo]\.g\.f|[Gg]\.f|[Ee]xpansion of))"
)
"""What a sequence is called, before its formula: `The squares: a(n) = n^2`."""

LAST_OTHERWISE = phrase(r"(?:otherwise|thereafter)(?= ?(?:[,;.]|$)| (?:and|with|where|for)\b)|, ?otherwise(?=\.?$)")
"""The word after its formula, as in `0 otherwise`."""

MULTIPLICATIVE = phrase(r"(?:a\(n\) is )?multiplicative,? with a\(p\^(?P<exponent>[ekm])\) ?=")

FRACTION_PART = phrase(r"(?P<part>numerator|denominator)s? of\b")

_SURNAME = r"(?-i:[A-Z][a-z]+)"
_SOURCE = (
    rf"A[0-9]{{6}}|the name|the (?:formula|{_EGF}|{_GF}) above"
    rf"|(?:the )?{_SURNAME}(?: (?:and )?{_SURNAME}){{0,2}}(?: link| reference| paper|(?= for a proof))"
)
_POINTER = r"see(?: also)?|cf\.|(?:proved|follows) from"
_REFERENCE = rf"(?:{_POINTER}) (?:{_SOURCE})(?:(?:,| and) (?:{_SOURCE})){{0,20}}(?: for a proof)?"
_CITATION = rf"{_SURNAME}(?: and {_SURNAME})?,? (?:1[6-9]|20)[0-9]{{2}}"
_EVIDENCE = r"confirmed by [0-9]+ terms?(?: beyond those that determine it)?"
_BLIND = r"the leading coefficient vanishes at n = -?[0-9]+(?:, -?[0-9]+){0,20}"
REFERENCE = phrase(_REFERENCE)
_REMARK = (
    r"an? (?:power series in x (?:with|having only) integer coefficients|integer series in x)"
    r"|related to (?:[\w-]+ ){0,3}A[0-9]{6}"
)
_AFTERWORD = rf"\s[(\[](?:{_DOUBT}|{_REFERENCE}|{_CITATION}|{_EVIDENCE}|{_BLIND})[)\]]|[,;] (?:{_REFERENCE}|{_REMARK})"
AFTERWORDS = phrase(rf"(?:{_AFTERWORD}){{1,3}}\.? ?$")
"""Words after a statement that only say where it comes from, how sure it is, or what it is like."""
