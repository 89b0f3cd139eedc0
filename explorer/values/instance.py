"""A MaxSAT instance: hard clauses, weighted soft clauses, and their names."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from explorer.values.clauses import Bools, Clauses, Integers
from explorer.values.costs import Cost, common_units, from_units
from explorer.values.distinction import BY_WISHES, Distinction
from explorer.values.shown import Shown


@dataclass(frozen=True, eq=False, repr=False)
class Instance(Shown):
    """What `explorer.load` returns. Variables and soft clauses are numbered from 1."""

    variable_count: int
    hard: Clauses
    soft: Clauses
    units: Integers  # the weights, as `costs.unit_array` makes them
    decimals: int = 0
    names: Mapping[int, str] = field(default_factory=dict)  # by variable
    labels: Mapping[int, str] = field(default_factory=dict)  # by soft clause number
    hard_labels: Mapping[int, str] = field(default_factory=dict)  # by hard clause number
    title: str = "instance"
    path: Path | None = None
    warnings: tuple[str, ...] = ()
    shown: tuple[int, ...] = ()  # the variables of the file's `c ind` and `c p show` lines
    distinction: Distinction = BY_WISHES
    groups: Mapping[int, str] = field(default_factory=dict)  # by soft clause number
    formulas: Mapping[int, str] = field(default_factory=dict)  # of those that have helpers
    first_definition: int | None = None  # hard clauses from this number on only define helpers
    hard_lines: Integers | None = None  # where each hard clause starts in the file
    assumed: tuple[int, ...] = ()  # literals, which are the last hard clauses
    first_helper: int | None = None  # variables from this one on were added by the reader

    @staticmethod
    def from_lists(
        hard: Iterable[Sequence[int]],
        soft: Iterable[Sequence[int]],
        weights: Iterable[Cost],
        variable_count: int = 0,
        **details: Any,
    ) -> Instance:
        hard_clauses, soft_clauses = Clauses.from_lists(hard), Clauses.from_lists(soft)
        highest = max(variable_count, hard_clauses.highest_variable, soft_clauses.highest_variable)
        return Instance(highest, hard_clauses, soft_clauses, *common_units(weights), **details)

    def __repr__(self) -> str:
        return (
            f"<Instance {self.title!r}: {self.variable_count:,} variables, "
            f"{len(self.hard):,} hard and {len(self.soft):,} soft clauses>"
        )

    def weight(self, number: int) -> Cost:
        """The weight of a soft clause."""
        if not 1 <= number <= len(self.soft):
            raise IndexError(f"there is no soft clause {number}: they are 1 to {len(self.soft)}")
        return self.amount(self.units[number - 1])

    def amount(self, units: int) -> Cost:
        """A number of units in the file's own terms."""
        return from_units(int(units), self.decimals)

    def in_sight(self, variables: Integers) -> Integers:
        """Where some variables have names, the others are helpers."""
        if self.first_helper and not self.names:
            return variables[variables < self.first_helper]
        return variables[np.isin(variables, list(self.names))] if self.names else variables

    def variable_name(self, variable: int) -> str:
        return self.names.get(variable, f"x{variable}")

    @cached_property
    def variables_by_name(self) -> dict[str, int]:
        return {name: variable for variable, name in self.names.items()}

    @cached_property
    def total_units(self) -> int:
        """The coverage of a set of solutions that covers every soft clause."""
        return int(np.abs(self.units).sum())

    def covered(self, falsified: Bools) -> Bools:
        """The wishes that a solution grants. A negative weight wishes to falsify its clause."""
        result: Bools = falsified == (self.units < 0)
        return result

    def coverage_units(self, covered: Bools) -> int:
        return int(np.abs(self.units[covered]).sum())
