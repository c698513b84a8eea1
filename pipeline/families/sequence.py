"""What can be asked of a cell's sequence: its terms, and what is known about them."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import islice

from flint import fmpq

from ..formula.budget import Budget
from ..formula.definition import Definition
from ..maths.cfinite import CFinite
from ..proof import Result
from .table import Table

_FEW_TERMS = 4


class CellSequence(ABC):
    """`DefinedSequence` answers from a definition alone, and a built-in family brings a quicker subclass."""

    table: Table | None = None
    """The table that it flattens, if it is one."""
    never_shrinks: bool = False
    """Whether it is known that no term is shorter than one before it."""
    gf_digits: int = 0
    """The size of a g.f. that any formula must wait for, in the measure of limits.GF_DIGITS."""

    # Terms

    @abstractmethod
    def decimal_terms(self, start: int, until: int | None, budget: Budget | None) -> Iterator[str]:
        """The terms from index `start` on. With a budget and no `until`, no recurrence is searched for."""

    @abstractmethod
    def terms_between(self, start: int, stop: int) -> list[str]:
        """The terms with start <= n < stop."""

    @abstractmethod
    def quick_terms(self) -> Iterator[str]:
        """The terms, for as long as they have a value and come quickly."""

    @property
    def has_first_terms(self) -> bool:
        """Whether the definition has a value at the first few indices."""
        return len(list(islice(self.quick_terms(), _FEW_TERMS))) == _FEW_TERMS

    @abstractmethod
    def term(self, n: int) -> fmpq: ...

    @abstractmethod
    def residue(self, n: int, modulus: int) -> int: ...

    def fraction_mod(self, n: int, modulus: int) -> tuple[int, int]:
        """The numerator and the denominator of term n in lowest terms, each mod M."""
        term = self.term(n)
        return int(term.p % modulus), int(term.q % modulus)

    @abstractmethod
    def terms_by(self, method: str, count: int) -> list[fmpq]:
        """The first terms by another route than the fast one."""

    # What is known

    @property
    @abstractmethod
    def plainest_definition(self) -> Definition:
        """The definition that a proof should start from."""

    @abstractmethod
    def recurrence(self, seconds: float) -> Result:
        """The best recurrence that is found within about this time, proved or guessed."""

    @abstractmethod
    def argument(self, seconds: float) -> list[str]:
        """The proof of that recurrence, for a person. It is empty if there is none."""

    @property
    def stored_proof_fault(self) -> str | None:
        """Why the checker does not accept the proof that the database holds, if that is so."""
        return None

    def gf(self, seconds: float) -> CFinite | None:
        """The rational g.f., if one is proved within about this time."""
        return self.known_gf

    @property
    @abstractmethod
    def evident_gf(self) -> CFinite | None:
        """The rational g.f., if the definition shows it without a search."""

    @property
    def known_gf(self) -> CFinite | None:
        """The rational g.f., if it is evident or a stored proof gives it."""
        return self.evident_gf

    @property
    def known_order(self) -> int | None:
        """The order of the shortest recurrence with constant coefficients, if that is known without a search."""
        gf = self.known_gf
        return gf and gf.order

    def has_signature(self, signature: tuple[fmpq, ...]) -> bool:
        gf = self.known_gf
        return gf is not None and gf.signature == signature

    @abstractmethod
    def is_easy(self, seconds: float) -> bool:
        """Whether it has a formula without sums, or a proved recurrence."""

    @property
    @abstractmethod
    def has_fractions(self) -> bool:
        """Whether its first terms show a fraction. Whatever writes later terms must still look."""

    @property
    @abstractmethod
    def is_signed(self) -> bool:
        """Whether its first terms show a minus sign."""

    @property
    @abstractmethod
    def triviality(self) -> str | None:
        """Why it is of no interest, if it is constant or zero."""
