"""The errors that seqgrid raises on purpose. Each message names the cause and the next step."""


class SeqgridError(Exception):
    """The base of them all. The command line exits with 1."""


class InputError(SeqgridError, ValueError):
    """A wrong call: a bad label, range or query, or a request past a limit. Exits with 2."""


class NotFoundError(SeqgridError, LookupError):
    """What was asked for is not there."""


class FormatError(SeqgridError):
    """A file that cannot be read as what it should be."""

    def __init__(self, source: object, line: int | None, cause: str) -> None:
        super().__init__(f"{source}{f', line {line}' if line else ''}: {cause}")
        self.source = str(source)
        self.line = line
        self.cause = cause


def excerpt(text: str, length: int = 40) -> str:
    """Users' text, quoted and cut to fit in a message. What cannot be seen is escaped, but a backslash is not."""
    return repr(text if len(text) <= length else text[:length] + "...").replace("\\\\", "\\")
