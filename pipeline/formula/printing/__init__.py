"""Every text form of a formula: the notation of the OEIS, LaTeX and, in `programs`, six programming languages."""

from .oeis import definition_text, oeis_text
from .typesetter import definition_latex, latex

__all__ = ["definition_latex", "definition_text", "latex", "oeis_text"]
