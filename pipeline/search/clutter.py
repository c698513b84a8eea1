"""The clutter that other programs print around their terms, and the named steps that take it away.

No step relies on line breaks where it can do without, since a browser's search box turns them into spaces.
"""

import re
from collections.abc import Callable
from functools import partial
from urllib.parse import unquote_plus

from ..errors import InputError, excerpt

_FULL_WIDTH_DIGITS = "".join(map(chr, range(0xFF10, 0xFF1A)))
_TYPOGRAPHY = str.maketrans(
    "\u2212\u2010\u2011\u2012\u2013\u2014\uff0c\ufeff\u200b\u201c\u201d" + _FULL_WIDTH_DIGITS, '------,  ""0123456789'
)
_EXACT_FLOAT_DIGITS = 15  # every integer this long is below 2^53, so a double holds it exactly

_ADDRESS = re.compile(r"\s*+[^\s?]*/search\?(?:[^\s&]*+&)*?q=([^&#\s]*+)\S*+\s*")
_DATA_LINE = re.compile(r"%([S-X])\s+(?:A[0-9]{6}\s)?([-0-9,\s]*)")
_MENU = re.compile(r"\(\s*list\s*;.*", re.DOTALL)
_BREAK_IN_A_NUMBER = re.compile(r"(?<=[0-9])\\\s+(?:>\s*)?(?=[0-9])")  # as Mathematica, Maple and bc write it
_COLOURS_AND_FENCES = re.compile(r"\x1b\[[0-9;]*m|```[a-z]*|`")
_OUTPUT_PROMPT = re.compile(r"Out\[[0-9]+\](?://\w+)?\s*[=:]|(?<![0-9])%[0-9]+ =|\(%o[0-9]+\)(?:/\w/)?")
_INPUT_LINE = re.compile(r"(?m)^[ \t]*(?:sage:|>>>|\.\.\.\.:|(?:gp )?[?>](?= *[A-Za-z])).*\n(?=\s*\S)")
_MARGIN = re.compile(r"(?<!\S)(?:sage:|>+|\?|\[[0-9]+,\]|\[,[0-9]+\])(?!\S)")
_R_POSITION = re.compile(r"(?<!\S)\[[0-9]+\](?=[ \t]+[-0-9\"])")
_NAME = re.compile(
    r"\A\s*(?:A[0-9]{6}\b(?!\()\s*:?|(?!\w_[0-9])[A-Za-z][\w.]*+(?:\([a-z]\))?\s*(?::?=|<-|:(?=[\s\[])))"
)
_WRAPPER = re.compile(
    r"\b(?:(?:np|numpy)\.\w+|array|[Vv]ector|Vec|Vecsmall|Matrix|[Ll]ist|tuple|c|Integer|mpz|fmpz)(?=[(\[])"
    r"|\bdtype[=:] ?[\w.]+|(?<=[0-9])L\b|(?<=\])~|(?<=\]):\s*\Z"
)
_FRACTION_CALL = re.compile(r"\b(?:Fraction|Rational|mpq|fmpq)[(\[](-?[0-9]+), ?([0-9]+)[)\]]")
_LATEX_FRACTION = re.compile(r"\\[dt]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}")
_LATEX_MARKUP = re.compile(
    r"\\begin\{\w+\*?\}(?:\{[lcr| ]+\})?|\\end\{\w+\*?\}|\\(?:left|right|hline|q?quad|(?:top|mid|bottom)rule)\b"
    r"|\\[\[\](){} ;]|[$&]"
)
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NAME\?|[A-Z/0]{3,}!)")
_BRACKETED_NUMBER = re.compile(r"(?<![\w)\]^*/])\(([0-9]++(?P<thousands>[,.' \xa0][0-9]{3})*+)(?:\.0+)?\)(?![*/^])")
_SCIENTIFIC = re.compile(r"(?<![\w.])([0-9])\.?([0-9]*+)[eE]\+?([0-9]{1,3})(?![0-9])")
_LEADING_DOTS = re.compile(r"\A[\s\[{(]*+(?:\.{2,}|\u2026)")
_HEADING_LINES = re.compile(r"\A(?:[^0-9\n]*\n)++")
_HEADING = re.compile(r"(?<![\w(])(?:\w+\(n\)|a_n|n)(?![\w(]):?")


def plain_characters(text: str) -> str:
    """Put ASCII for typographic signs, keeping every character in its place."""
    return text.translate(_TYPOGRAPHY)


def query_in_address(text: str) -> str | None:
    """Give the query in the address of a search, or None if the text is no such address.

    >>> query_in_address("https://oeis.org/search?q=1%2C20+k%3A2&go=Search")
    '1,20 k:2'
    """
    address = _ADDRESS.fullmatch(text)
    return unquote_plus(address[1]) if address else None


def _keep_data(text: str) -> str:
    """Keep the terms of an OEIS entry or page. Old entries have the signed terms in %V, %W and %X."""
    lines = _DATA_LINE.findall(text)
    if not lines:
        return _MENU.sub("", text)
    signed = [data for tag, data in lines if tag in "VWX"]
    return " ".join(signed or [data for _, data in lines])


def _drop_prompts(text: str) -> str:
    """Keep the last output of a session, without the marks in its margin."""
    text = _OUTPUT_PROMPT.split(_COLOURS_AND_FENCES.sub("", text))[-1]
    text = _MARGIN.sub("", _INPUT_LINE.sub("", text))
    if text.lstrip().startswith("[1]"):  # R begins each line with the position of its first value
        text = _R_POSITION.sub("", text)
    return text


def _drop_latex(text: str) -> str:
    text = re.sub(r"(?<=[0-9])(?:\\,|\{,\})(?=[0-9]{3})", "\u2009", text)  # a thin space between thousands
    text = re.sub(r"\\[lc]?dots[bc]?", "...", text.replace("\\\\", "\n").replace("\\,", " "))
    return _LATEX_MARKUP.sub(" ", _LATEX_FRACTION.sub(r"\1/\2", text))


def _drop_table_rules(text: str) -> str:
    """Bars are rules in Markdown, or on every one of several lines. Elsewhere a bar means "or"."""
    lines = text.strip().splitlines()
    is_markdown = text.lstrip().startswith("|") or "---" in text
    if not is_markdown and not (len(lines) > 2 and all("|" in line for line in lines)):
        return text
    text = re.sub(r":?-{2,}[-+:]*|:-:", "", text)
    return re.sub(r"\| \|", "\n", text).replace("|", "\t")


def _refuse_bracketed_numbers(text: str) -> None:
    """A spreadsheet may write -5 as (5). With a separator, as in (1,264), it is a pair if no number stands outside."""
    has_bare_numbers = re.search("[0-9]", re.sub(r"\([^()]*\)", "", text))
    for number in _BRACKETED_NUMBER.finditer(text):
        if has_bare_numbers or not number["thousands"]:
            raise InputError(
                f"{excerpt(number[0])} may be a spreadsheet's way to write a negative number."
                " Write it with a minus sign, or without the brackets."
            )


def _drop_wrappers(text: str) -> str:
    """Only calls that leave their values alone are dropped: sqrt(4) is not the term 4."""
    _refuse_bracketed_numbers(text)
    return _WRAPPER.sub("", _FRACTION_CALL.sub(r"\1/\2", text))


def _drop_headings(text: str) -> str:
    """Drop comments, lines of words on top, and n and a(n), each of which may begin a row."""
    failed = _SPREADSHEET_ERROR.search(text)
    if failed:  # it looks like a comment, but stands for a term
        raise InputError(f"{excerpt(failed[0])} is a spreadsheet's error, where a number should be. Mend that cell.")
    text = _HEADING.sub("\n", re.sub(r"(?m)^([^#\n]*+)#.*\n", r"\1\n", text))
    top = _HEADING_LINES.match(text)
    if top and re.search(r"[^\W\d_]", top[0]):
        return text[top.end() :]
    return text


def _drop_decimal_zeros(text: str) -> str:
    """Read 20.0 as 20, and refuse a float that may have lost digits."""
    text = _SCIENTIFIC.sub(_without_exponent, text)
    rounded = re.search(rf"(?<![\w.])(?:[0-9.]++[eE][-+]?[0-9]+|[0-9]{{{_EXACT_FLOAT_DIGITS + 1},}}+\.0)", text)
    if rounded:
        raise InputError(
            f"{excerpt(rounded[0])} is a floating-point number, which may have been rounded. "
            "Print the terms as integers or fractions."
        )
    numbers = re.findall(r"[0-9][0-9.]*", text)
    if len(numbers) > 1 and all(re.fullmatch(rf"[0-9]{{1,{_EXACT_FLOAT_DIGITS}}}\.0*", each) for each in numbers):
        return re.sub(r"(?<=[0-9])\.0*", "", text)
    return re.sub(r"(?<=[0-9])\.00?(?![0-9])", "", text)  # among integers, 1.000 may be a thousand


def _without_exponent(number: re.Match[str]) -> str:
    """Write 1.2640e+03 as 1264.0. A float that does not show all its digits is left alone."""
    digits, whole_digits = number[1] + number[2], int(number[3]) + 1
    if len(digits) < whole_digits or digits[whole_digits:].strip("0"):
        return number[0]
    return f"{digits[:whole_digits]}.0"


_STEPS: tuple[tuple[str, Callable[[str], str]], ...] = (
    ("from the data of an OEIS entry", _keep_data),
    ("with numbers joined across lines", partial(_BREAK_IN_A_NUMBER.sub, "")),
    ("without prompts", _drop_prompts),
    ("without LaTeX markup", _drop_latex),
    ("without table rules", _drop_table_rules),
    ("without the name in front", partial(_NAME.sub, "")),
    ("without a program's wrappers", _drop_wrappers),
    ("without headings", _drop_headings),
    ("without the dots in front", partial(_LEADING_DOTS.sub, "")),
    ("with whole floats as integers", _drop_decimal_zeros),
)


def cleaned(text: str) -> tuple[str, list[str]]:
    """Give the text after all the steps, and the names of those that changed it.

    >>> cleaned("Out[3]: array([1., 20.])")
    (' ([1, 20])', ['without prompts', "without a program's wrappers", 'with whole floats as integers'])
    """
    taken: list[str] = []
    for name, step in _STEPS:
        after = step(text)
        if after != text:
            taken.append(name)
        text = after
    return text, taken
