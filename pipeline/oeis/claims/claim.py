"""What a sentence of an entry claims."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...formula.definition import Definition, Form
from ...formula.sentences.equality import Equation as Equation


@dataclass(frozen=True)
class Claim:
    """A sentence that was read to its last word has equations. Any other has an obstacle."""

    text: str
    form: Form = Form.TERM
    equations: tuple[Equation, ...] = ()
    about: str = "a"
    """The sequence that a g.f. is of: `a`, or `f` for the fractions of a `frac` entry."""
    defined: Mapping[str, Definition] = field(default_factory=dict[str, Definition])
    """The other sequences that it defines for its own use, as in `where s has the g.f. ...`."""
    is_bare: bool = False
    """Whether its form is a guess, as for `Expansion of 1/cos(x)`, or a name that is a formula with no `a(n) =`."""
    conjectured: bool = False
    caveat: str = ""
    """Why it may not mean what was read. Then it is neither proved nor called false."""
    obstacle: str = ""
    """Which part of it could not be read."""
