"""Every text form of a formula: the notation of the OEIS, LaTeX and, in `programs`, six programming languages."""

from .oeis import definition_text, oeis_text
from .typesetter import TypesetTerms, definition_latex, definition_latex_terms, latex, latex_terms

__all__ = [
    "TypesetTerms",
    "definition_latex",
    "definition_latex_terms",
    "definition_text",
    "latex",
    "latex_terms",
    "oeis_text",
]
