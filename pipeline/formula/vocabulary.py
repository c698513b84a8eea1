"""Views of the records in `functions`, for the modules that do not yet ask the records themselves."""

from .functions import FUNCTIONS, function_named

__all__ = ["ARGUMENTS", "TRANSCENDENTAL", "function_named"]

TRANSCENDENTAL = tuple(name for name, function in FUNCTIONS.items() if function.is_transcendental)
ARGUMENTS = {name: None if function.is_variadic else len(function.domain) for name, function in FUNCTIONS.items()}
