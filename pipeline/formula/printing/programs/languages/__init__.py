"""One table for each programming language, and the entries that most of them share."""

from ....functions import FUNCTIONS
from ....templates import Binding, Template, Templates

COMMON: Templates = {
    "call": "{name}({all})",
    "earlier": "{0}({1})",
    "list": "[{all}]",
    "pick": "{0}[{1}]",
    "power": Template("{0:factorial}^{1:atom}", Binding.POWER),
}
RAISED = Template("{0:atom}^{1:atom}", Binding.POWER)


def function_templates(language: str, brackets: str = "()") -> Templates:
    """How the language writes each function of the notation that it has. `language` is a field of `InLanguages`."""
    templates: dict[str, Template | str] = {}
    for name, function in FUNCTIONS.items():
        arguments = "{0}" if len(function.domain) == 1 else "{all}"  # a function of a series is also given a precision
        for key, forms in {name: function.programs, **function.variants}.items():
            form: Template | str | None = getattr(forms, language)
            if isinstance(form, str):
                templates[key] = f"{form}{brackets[0]}{arguments}{brackets[1]}"
            elif form:
                templates[key] = form
    return templates
