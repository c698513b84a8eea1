"""How one kind of node is written in one language.

The text of a template is for `str.format`. In it `{0}` is the first part as it stands, `{0:atom}` is that part in
brackets unless it binds as tightly as an atom, and `{all}` is all the parts with commas between them.
"""

from collections.abc import Mapping
from enum import IntEnum
from typing import NamedTuple


class Binding(IntEnum):
    """How tightly a piece of text holds together, from the loosest."""

    CASES = -2
    CHOICE = -1
    SUM = 0
    NEGATION = 1
    PRODUCT = 2
    POWER = 3
    FACTORIAL = 4
    ATOM = 5


class Template(NamedTuple):
    """The text for one kind of node, and how the result behaves among the text around it."""

    text: str
    binding: Binding = Binding.ATOM
    runs_on: bool = False
    """Whether it would take in what follows it, as Sum_{i=0..n} f(i) does."""
    needs: tuple[str, ...] = ()
    """The imports and definitions that a program must have before it."""


Templates = Mapping[str, Template | str]
"""The template for each kind of node. A plain string is the text of one that binds as an atom and needs nothing."""
