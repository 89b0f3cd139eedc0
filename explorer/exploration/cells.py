"""The cells of a table: what one holds and could hold, and which differ, are shared or pinned."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass

import numpy as np

from explorer.exploration.cell_claims import Claim, Relation
from explorer.exploration.pins import Pin
from explorer.values.clauses import Bools
from explorer.values.errors import UsageError
from explorer.values.findings import Backbone, State
from explorer.values.layout import Layout
from explorer.values.table import EMPTY, Table


@dataclass(frozen=True)
class Cell:
    """By the positions of its row and column, from 0."""

    table: Table
    row: int
    column: int

    @property
    def name(self) -> str:
        return self.table.layout.cell_name(self.row, self.column)

    @property
    def text(self) -> str:
        return self.table.cells[self.row][self.column]

    @property
    def variables(self) -> list[int]:
        """There may be none, where a family has gaps."""
        return [each for each in self._slots if each]

    @property
    def values(self) -> list[str]:
        """What it holds now."""
        if self._is_binary:
            return [self.text] if self.text else []
        true = self._true
        return [text for text, variable in self._choices.items() if variable in true]

    @property
    def alternatives(self) -> list[str]:
        """What it could hold instead. Of an integer with very many values, only the nearest."""
        if self._is_binary:
            if not self._is_one_integer:
                return []
            near = (int(self.text) - 1, int(self.text) + 1)
            return [str(each) for each in near if self._bits_of(str(each)) is not None]
        true = self._true
        others = [text for text, variable in self._choices.items() if variable not in true]
        return others + [self._empty] * (bool(true) and not self._is_one_integer)

    @property
    def can_be_emptied(self) -> bool:
        return self._empty in self.alternatives

    def holding(self, value: str | None = None) -> Pin:
        """The pin that keeps it as it is, or makes it this value."""
        return Pin.on_cell(self._claim(value, "has" if self._takes_several else "is"))

    def forbidding(self, value: str | None = None) -> Pin:
        """The pin that rules out what it holds now, or this value."""
        claim = self._claim(value, "has")
        if value is None and self._true and not self._is_binary:
            claim = Claim("has", claim.literals)
        return Pin.on_cell(claim.opposite())

    def _claim(self, value: str | None, relation: Relation) -> Claim:
        """The relation is that of a single value. Any other content is meant as a whole."""
        if not self.variables:
            raise UsageError(f"there is no variable for {self.name}")
        true: Collection[int] | None = self._true
        if value is not None:
            if self._is_binary:
                true = self._bits_of(value)
            elif value in self._choices:
                return Claim(relation, self._literals([self._choices[value]]))
            else:
                true = [] if value in ("", self._empty) else None
        if true is None:
            others = ", ".join(self.alternatives[:10]) or "no other value"
            raise UsageError(f"{self.name} cannot be {value!r:.60}: it could be {others}")
        return Claim("is", self._literals(true))

    def _literals(self, true: Collection[int]) -> tuple[int, ...]:
        return tuple(each if each in true else -each for each in self.variables)

    def _bits_of(self, value: str) -> list[int] | None:
        if not self._is_one_integer or not re.fullmatch(r"-?[0-9]{1,300}", value):
            return None
        number = int(value) - self.table.layout.family.lowest
        true = [each for place, each in enumerate(self._slots) if number >> place & 1]
        return true if 0 <= number < 1 << len(self._slots) and all(true) else None

    @property
    def _slots(self) -> list[int]:
        return list(self.table.layout.variables[self.row, self.column].tolist())

    @property
    def _true(self) -> set[int]:
        place = self.row, self.column
        return set(self.table.layout.variables[place][self.table.truths[place]].tolist())

    @property
    def _choices(self) -> dict[str, int]:
        pairs = zip(self.table.layout.choices, self._slots, strict=True)
        return {text: variable for text, variable in pairs if variable}

    @property
    def _empty(self) -> str:
        """A value may itself be called so."""
        return f"({EMPTY})" if EMPTY in self.table.layout.choices else EMPTY

    @property
    def _is_binary(self) -> bool:
        return self.table.layout.family.kind == "bits"

    @property
    def _is_one_integer(self) -> bool:
        layout = self.table.layout
        return layout.inner_axes == [layout.family.index_count] and bool(self.variables)

    @property
    def _takes_several(self) -> bool:
        """Then another value joins those that are there, as a nurse joins a shift."""
        return bool((self.table.truths.sum(axis=2) > 1).any())


def shared_cells(table: Table, backbone: Backbone) -> Bools:
    """The cells that are as in this table in all solutions within the backbone's limit."""
    variables = table.layout.variables
    states = np.concatenate([[State.FALSE], backbone.variable_states])[variables]
    agrees = states == np.where(table.truths, State.TRUE, State.FALSE)
    return np.asarray(agrees.all(axis=2) & variables.any(axis=2))


def variables_of(pin: Pin) -> list[int]:
    """Those that a pin on a cell or on a variable binds."""
    if pin.kind == "cell":
        return [abs(literal) for clause in pin.claim.clauses() for literal in clause]
    return [pin.number] * (pin.kind == "variable")


def pinned_cells(layout: Layout, pins: Iterable[Pin]) -> Bools:
    pinned = [variable for pin in pins for variable in variables_of(pin)]
    return np.asarray(np.isin(layout.variables, pinned).any(axis=2))
