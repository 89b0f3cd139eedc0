"""What a pin says about a cell. It names the cell's variables, so it holds in every layout."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal, cast

import numpy as np

from explorer.values.errors import UsageError
from explorer.values.instance import Instance
from explorer.values.layout import family_of
from explorer.values.solution import Solution
from explorer.values.table import EMPTY

# "is" and "not" are about the whole content. "has" and "lacks" leave the other values free.
Relation = Literal["is", "not", "has", "lacks"]
_WORDS = {"is": "is", "not": "is not", "has": "has", "lacks": "does not have"}
_OPPOSITES: dict[Relation, Relation] = {"is": "not", "not": "is", "has": "lacks", "lacks": "has"}
_FORM = re.compile(r"(is|not|has|lacks)((?: -?[1-9][0-9]{0,11})++)")


@dataclass(frozen=True)
class Claim:
    relation: Relation
    literals: tuple[int, ...]  # one for each variable of the cell; the positive are the content

    @staticmethod
    def parse(text: str) -> Claim:
        if match := _FORM.fullmatch(text):
            claim = Claim(cast(Relation, match[1]), tuple(map(int, match[2].split())))
            if claim._binding:
                return claim
        raise UsageError(f'a pin on a cell must be as "is 4 -5 -6", not {text!r:.60}')

    def __str__(self) -> str:
        return " ".join([self.relation, *map(str, self.literals)])

    @property
    def variables(self) -> list[int]:
        return sorted(map(abs, self.literals))

    @property
    def is_positive(self) -> bool:
        return self.relation in ("is", "has")

    @property
    def _binding(self) -> list[int]:
        return [each for each in self.literals if each > 0 or self.relation in ("is", "not")]

    def opposite(self) -> Claim:
        return Claim(_OPPOSITES[self.relation], self.literals)

    def clauses(self) -> list[list[int]]:
        binding = self._binding
        return [[each] for each in binding] if self.is_positive else [[-each for each in binding]]

    def holds_in(self, solution: Solution) -> bool:
        return self._allows({each if solution.value(each) else -each for each in self.variables})

    def overrules(self, old: Claim) -> bool:
        """Whether it contradicts an old claim on the same cell, which must then give way."""
        if self.variables != old.variables:
            return False
        for whole, other in ((self, old), (old, self)):
            if whole.relation == "is":
                return not other._allows(set(whole.literals))
        return self.opposite() == old

    def _allows(self, content: set[int]) -> bool:
        return content.issuperset(self._binding) == self.is_positive

    def describe(self, instance: Instance) -> str:
        """`Ann, Monday is not late`."""
        return "{} {} {}".format(*self.words(instance))

    def words(self, instance: Instance) -> tuple[str, str, str]:
        """The cell, the verb and the content."""
        true, verb = [each for each in self.literals if each > 0], _WORDS[self.relation]
        family = family_of(instance, self.variables[0])
        if family is None or len(places := family.places_of(self.variables)) < len(self.literals):
            content = ", ".join(map(instance.variable_name, true))
            return (
                f"the cell of {instance.variable_name(self.variables[0])}",
                verb,
                content or EMPTY,
            )
        is_shared = (places == places[0]).all(axis=0)
        cell = [family.axes[axis][places[0, axis]] for axis in np.flatnonzero(is_shared)]
        if family.kind == "bits":
            integers = family.variables[tuple(np.unique(places[:, :-1], axis=0).T)]
            contents = [str(family.number(bits)) for bits in np.isin(integers, true)]
        else:
            contents = [
                " ".join(family.axes[axis][place[axis]] for axis in np.flatnonzero(~is_shared))
                for place in family.places_of(true)
            ]
        return family.place_name(cell), verb, ", ".join(contents) or EMPTY
