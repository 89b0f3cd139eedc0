"""A MaxSAT instance: hard clauses, weighted soft clauses, and what they mean to people."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from explorer.values.caps import Cap
from explorer.values.clauses import Bools, Clauses, Integers
from explorer.values.costs import Cost, common_units, from_units
from explorer.values.distinction import BY_WISHES, Distinction
from explorer.values.meaning import Meaning
from explorer.values.rows import Rows
from explorer.values.shown import Shown

_NO_MEANING = Meaning()


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Instance(Shown):
    """What `explorer.load` returns. Variables and soft clauses are numbered from 1."""

    variable_count: int
    hard: Clauses
    soft: Clauses
    units: Integers  # the weights, as `costs.unit_array` makes them
    decimals: int
    meaning: Meaning
    distinction: Distinction
    assumed: tuple[int, ...]  # literals, which are the last hard clauses
    rows: Rows | None  # the sums among the hard clauses
    caps: tuple[Cap, ...]  # which every solution obeys, as it does the hard clauses
    first: tuple[str, ...]  # groups, each capped in turn at the least that it can cost

    def __init__(
        self,
        variable_count: int,
        hard: Clauses,
        soft: Clauses,
        units: Integers,
        decimals: int = 0,
        *in_order: Any,
        meaning: Meaning = _NO_MEANING,
        distinction: Distinction = BY_WISHES,
        assumed: tuple[int, ...] = (),
        rows: Rows | None = None,
        caps: tuple[Cap, ...] = (),
        first: tuple[str, ...] = (),
        **parts: Any,
    ) -> None:
        """Parts of the meaning may be given singly, as `names={1: "tea"}`."""
        parts.update(zip(vars(meaning), in_order, strict=False))
        vars(self).update(
            variable_count=variable_count,
            hard=hard,
            soft=soft,
            units=units,
            decimals=decimals,
            meaning=replace(meaning, **parts) if parts else meaning,
            distinction=distinction,
            assumed=assumed,
            rows=rows,
            caps=caps,
            first=first,
        )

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

    def changed(self, **changes: Any) -> Instance:
        """A copy with other fields, or other parts of its meaning."""
        return replace(self, **changes)

    @property
    def names(self) -> Mapping[int, str]:
        return self.meaning.names

    @property
    def labels(self) -> Mapping[int, str]:
        return self.meaning.labels

    @property
    def title(self) -> str:
        return self.meaning.title

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.meaning.warnings

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> object:
            """Programs read the other parts of the meaning from the instance too."""
            if name in vars(_NO_MEANING):
                return getattr(self.meaning, name)
            raise AttributeError(f"'Instance' object has no attribute {name!r}")

    def __setstate__(self, state: dict[str, Any]) -> None:
        """In a release's pickle, the parts of the meaning are the instance's own."""
        parts = {name: state.pop(name) for name in vars(_NO_MEANING) if name in state}
        vars(self).update(meaning=Meaning(**parts), distinction=BY_WISHES, assumed=(), rows=None)
        vars(self).update({"caps": (), "first": (), **state})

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
        if self.meaning.first_helper and not self.names:
            return variables[variables < self.meaning.first_helper]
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
