"""What the command line needs to read and write parameters and definitions. None of it opens a database."""

from ..families.grid import option_text, ranges_by_letter
from ..families.labels import column_letters, convention_cautions

__all__ = ["column_letters", "convention_cautions", "option_text", "ranges_by_letter"]
