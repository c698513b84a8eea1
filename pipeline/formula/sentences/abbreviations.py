"""What `where m = ...` or `where P(n) = ...` says, written out in the equations that use it."""

from __future__ import annotations

from typing import NamedTuple

from ..errors import NotationError
from ..functions import FUNCTIONS, GREEK_LETTERS
from ..tree import Call, Formula, Name, bound_name, calls, free_names, map_calls, substitute, walk
from .equality import SEQUENCES, TABLES, Equality

_RESERVED = (*SEQUENCES, *TABLES, "n", "k", "x")
_LONGEST_NAME = 2  # a longer one is a word, or a function that has its own meaning
_LARGEST_FORMULA = 20_000  # nodes; abbreviations that use each other can grow without bound


class Abbreviation(NamedTuple):
    name: str
    parameters: tuple[str, ...]
    formula: Formula
    position: int

    @staticmethod
    def of(
        equation: Equality, reserved: tuple[str, ...] = _RESERVED, *, is_announced: bool = False
    ) -> Abbreviation | None:
        """The abbreviation that the equation defines, if it defines one. After `where`, a long name may be defined."""
        match equation.sides:
            case (Name(name), formula):
                arguments = ()
            case (Call(name, arguments), formula):
                pass
            case _:
                return None
        parameters = tuple(argument.name for argument in arguments if isinstance(argument, Name))
        may_be_defined = len(name) <= _LONGEST_NAME or (name in GREEK_LETTERS and not arguments)
        if is_announced and parameters and name not in FUNCTIONS:
            may_be_defined |= set(parameters) <= free_names(formula) and not calls(formula, "a")
        if name in reserved or not may_be_defined or len(set(parameters)) < len(arguments):
            return None
        if calls(formula, name) or name in free_names(formula):
            return None
        return Abbreviation(name, parameters, formula, equation.position)

    def is_used_in(self, equation: Equality) -> bool:
        return self.name in (equation.called if self.parameters else equation.names)

    def _may_mean_an_index(self, side: Formula) -> bool:
        """In `Sum_{k=0..n} m, where m = k^2`, the last k may be the index or the parameter."""
        names = free_names(self.formula) - set(self.parameters)
        return any(bound_name(node) in names and self.is_used_in(Equality((node,))) for node in walk(side))

    def written_out(self, text: str, equations: list[Equality]) -> list[Equality]:
        """The equations of the sentence `text`, with its meaning in place of its name."""

        def meaning(formula: Formula, values: dict[str, Formula]) -> Formula:
            formula = substitute(formula, values)
            if any(count > _LARGEST_FORMULA for count, _ in enumerate(walk(formula))):
                raise NotationError(text, self.position, f"the formula is too long once {self.name} is written out.")
            return formula

        def called_with(arguments: tuple[Formula, ...]) -> Formula:
            if len(arguments) != len(self.parameters):
                raise NotationError(text, self.position, f"{self.name} is used with another number of arguments.")
            return meaning(self.formula, dict(zip(self.parameters, arguments)))

        def in_side(side: Formula) -> Formula:
            if not self.parameters and calls(side, self.name):
                raise NotationError(text, self.position, f"{self.name} is a number, so write {self.name}*(...).")
            if self._may_mean_an_index(side):
                raise NotationError(text, self.position, f"{self.name} uses the index of a sum. Write it out there.")
            if self.parameters:
                return meaning(map_calls(side, self.name, called_with), {})
            return meaning(side, {self.name: self.formula})

        if not any(map(self.is_used_in, equations)):
            cause = f"no formula uses {self.name}. Write the sequence as a(n) = ..., or as G.f.: ..."
            raise NotationError(text, self.position, cause)
        return [equation.changed(in_side) for equation in equations]
