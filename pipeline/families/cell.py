"""A cell: one family at one k and one q. It gives its terms, and says what is known about them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import dropwhile, islice
from typing import TYPE_CHECKING, ClassVar, Literal, NamedTuple

from flint import fmpq

from ...db.records import StoredRecurrence
from ..errors import InputError, SeqgridError
from ..formula.algebra import ONE, number
from ..formula.budget import Budget
from ..formula.definition import Definition, Form
from ..formula.evaluate import evaluate
from ..formula.tree import Formula, Loop, bound_name, walk
from ..maths.cfinite import CFinite
from ..maths.far import residue
from ..proof import Result
from .defined import DefinedSequence, defined_sequence
from .integral import is_evidently_integral
from .ranges import Value

if TYPE_CHECKING:
    from .family import Family
    from .shapes import Label
    from .sizes import Sizes

Kind = Literal["cell", "half", "array"]
MOST_LEADING_ZEROS = 1_000
_FEW_TERMS = 4
_LONGEST_EXAMPLE = 8  # summands


class Relation(NamedTuple):
    kind: str
    other: Cell
    reason: str
    """What the other cell is to this one."""


class Summand(NamedTuple):
    """times * formula, where the formula has this value."""

    times: fmpq
    formula: Formula
    value: fmpq


@dataclass(frozen=True)
class Cell:
    """`Family.cell` makes these."""

    family: Family
    k: Value | None
    q: Fraction | None
    stored: StoredRecurrence | None = field(default=None, compare=False, repr=False)
    """What `prove` has stored. It is checked again before it is used."""

    kind: ClassVar[Kind] = "cell"

    def __str__(self) -> str:
        family = self.family
        if not family.name:
            return f"{family.text}, offset {family.offset}" if family.offset else family.text
        if self.k is None or self.q is None:
            return ":".join([family.name, *map(str, self.values.values())])
        return f"{family.name}:{self.k},{self.q}"

    def __lt__(self, other: Cell) -> bool:
        return (self.family.name, self.k or 0, self.q or 0) < (other.family.name, other.k or 0, other.q or 0)

    @property
    def values(self) -> dict[str, Value]:
        """Those of k and q that the family uses."""
        return {name: value for name, value in (("k", self.k), ("q", self.q)) if value is not None}

    @property
    def json_values(self) -> dict[str, int | str | None]:
        """In JSON a whole k is a number, any other value is a string, and a parameter that is not used is null."""
        k = str(self.k) if isinstance(self.k, Fraction) else self.k
        return {"k": k, "q": None if self.q is None else str(self.q)}

    @property
    def place(self) -> str:
        """Such as `k = 2, q = 3`."""
        return ", ".join(f"{name} = {value}" for name, value in self.values.items())

    @property
    def cell(self) -> Cell:
        return self

    @property
    def offset(self) -> int:
        return self.family.offset

    @property
    def definition(self) -> Definition:
        return self.put_in(self.family.definition)

    @property
    def plainest_definition(self) -> Definition:
        """The one that a proof should start from."""
        return self.definition

    def put_in(self, definition: Definition) -> Definition:
        """A definition of the family, at this cell's k and q."""
        return definition.at({name: number(value) for name, value in self.values.items()})

    def knowing(self, stored: StoredRecurrence | None) -> Cell:
        return replace(self, stored=stored)

    @property
    def _defined(self) -> DefinedSequence:
        return defined_sequence(self, self.stored)

    # Terms

    def decimal_terms(
        self, start: int | None = None, until: int | None = None, budget: Budget | None = None
    ) -> Iterator[str]:
        """From `start` or the offset, without end. `until` is about how far the caller will read.

        With a budget and no `until`, every term comes from the definition.
        """
        return self._defined.decimal_terms(self.offset if start is None else start, until, budget)

    def first_terms(self, count: int) -> list[str]:
        return self.terms_between(self.offset, self.offset + count)

    def terms_between(self, start: int, stop: int) -> list[str]:
        """The terms with start <= n < stop."""
        return list(islice(self.decimal_terms(start, stop, Budget(all_or_nothing=True)), stop - start))

    def quick_terms(self) -> Iterator[str]:
        """The terms, for as long as they have a value and come quickly."""
        return self._defined.quick_terms()

    def head(self, count: int) -> list[str]:
        """Up to `count` terms from the first that is not 0: as many as have a value and come quickly."""
        terms = islice(self.quick_terms(), MOST_LEADING_ZEROS)
        return list(islice(dropwhile("0".__eq__, terms), count))

    @property
    def has_first_terms(self) -> bool:
        """Whether the definition has a value at the first few indices."""
        return len(list(islice(self.quick_terms(), _FEW_TERMS))) == _FEW_TERMS

    def term(self, n: int) -> fmpq:
        return self._defined.term(n)

    def fraction_mod(self, n: int, modulus: int) -> tuple[int, int]:
        """The numerator and the denominator of term n in lowest terms, each mod M."""
        term = self.term(n)
        return int(term.p % modulus), int(term.q % modulus)

    def residue(self, n: int, modulus: int) -> int:
        found = self._defined.far_residue(n, modulus)
        return residue(*self.fraction_mod(n, modulus), modulus) if found is None else found

    @property
    def sizes(self) -> Sizes:
        return self.family.sizes(self.q)

    def text_bytes(self, count: int) -> int:
        """About how long the first `count` terms are."""
        return self.sizes.terms(self.k, 0, count)

    # What is known

    def recurrence(self, seconds: float) -> Result:
        """The best recurrence that is found within about this time, proved or guessed."""
        return self._defined.recurrence(seconds)

    def argument(self, seconds: float) -> list[str]:
        """The proof of that recurrence, for a person. It is empty if there is none."""
        return self._defined.argument(seconds)

    @property
    def stored_proof_fault(self) -> str | None:
        """Why the proof that is stored for this cell fails its check, if it does."""
        return self.stored and self._defined.stored_fault

    def gf(self, seconds: float) -> CFinite | None:
        """The rational g.f., if one is proved."""
        return self._defined.gf_of(self.recurrence(seconds))

    @property
    def evident_gf(self) -> CFinite | None:
        """The rational g.f., if the definition shows it without a search."""
        return self._defined.evident_gf()

    @property
    def known_gf(self) -> CFinite | None:
        """The same, or else the one of a stored proof."""
        return self._defined.gf_of(self._defined.stored_result) or self.evident_gf

    @property
    def known_order(self) -> int | None:
        """The order of the shortest recurrence with constant coefficients, if that is known without a search."""
        gf = self.known_gf
        return gf and gf.order

    def has_signature(self, signature: tuple[fmpq, ...]) -> bool:
        gf = self.known_gf
        return gf is not None and gf.signature == signature

    def is_easy(self, seconds: float) -> bool:
        """Whether it deserves the keyword `easy`: it has a formula without sums, or a proved recurrence."""
        definition = self.definition
        if definition.form is Form.TERM and not any(map(bound_name, walk(definition.formula))):
            return True
        return self.recurrence(seconds).status == "proved"

    @property
    def has_fractions(self) -> bool:
        """As far as its first terms show. Whatever writes later terms must still look."""
        return not is_evidently_integral(self.definition) and any("/" in term for term in self._defined.sample)

    @property
    def is_signed(self) -> bool:
        """As far as its first terms show."""
        return any(term.startswith("-") for term in self._defined.sample)

    @property
    def never_shrinks(self) -> bool:
        """Whether it is known that no term is shorter than one before it."""
        return False

    @property
    def triviality(self) -> str | None:
        """Why the cell is of no interest, if it is constant or zero."""
        return self._defined.triviality

    @property
    def shape_keywords(self) -> list[str]:
        return ["frac"] if self.has_fractions else []

    @property
    def integer_labels(self) -> list[Label]:
        """The cell itself, or its two halves if it has fractions."""
        from .shapes import halves  # a half is made of a cell

        return [*halves(self)] if self.has_fractions else [self]

    def neighbours(self, reach: int) -> Iterator[Cell]:
        """Along k and along q, nearest first."""
        for distance in range(1, reach + 1):
            places: list[tuple[Value | None, Fraction | None]] = []
            if self.k is not None:
                places += [(self.k - distance, self.q), (self.k + distance, self.q)]
            if self.q is not None:
                places += [(self.k, self.q - distance), (self.k, self.q + distance)]
            for k, q in places:
                with suppress(InputError):  # past the edge of the grid
                    yield self.family.cell(k, q)

    def summands(self, n: int) -> list[Summand]:
        """What adds up to term n, for an example. It is empty unless the definition is one short sum."""
        definition = self.definition
        loop = definition.formula
        if definition.form is not Form.TERM or definition.initial or not isinstance(loop, Loop):
            return []
        names = {"n": fmpq(n)}
        with suppress(SeqgridError):
            indices = range(int(evaluate(loop.first, names).ceil()), int(evaluate(loop.last, names).floor()) + 1)
            if loop.operation == "sum" and 1 < indices.stop - indices.start <= _LONGEST_EXAMPLE:
                return [Summand(evaluate(loop.body, {**names, loop.index: fmpq(i)}), ONE, fmpq(1)) for i in indices]
        return []

    # What only a built-in family knows

    @property
    def gf_digits(self) -> int:
        """The size of a g.f. that any formula must wait for, in the measure of limits.GF_DIGITS."""
        return 0

    def relations(self) -> list[Relation]:
        """Exact relations to other cells."""
        return []

    def hypergeometric(self) -> Definition | None:
        return None

    def named_by_closed_form(self, has_lead: bool) -> bool:
        """Whether the closed form makes a better name than the definition, for an entry with or without extra terms."""
        return False

    def terms_by(self, method: str, count: int) -> list[fmpq]:
        """The first terms by another route than the fast one."""
        if method != "definition":
            raise InputError(f"For {self} the only method is: definition.")
        return self._defined.literal_terms(range(self.offset, self.offset + count))
