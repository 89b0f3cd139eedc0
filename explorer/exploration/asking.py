"""The part of an exploration that asks why."""

from __future__ import annotations

from typing import TypeVar

from explorer.exploration.cells import Cell
from explorer.exploration.earlier import staying_literal
from explorer.exploration.matrix import gives_up
from explorer.exploration.pins import Pin, checked_wish
from explorer.exploration.query import Row
from explorer.exploration.reading import Reading
from explorer.exploration.steering import changes
from explorer.exploration.why import Why
from explorer.exploration.why_value import WhyValue
from explorer.values.errors import UsageError
from explorer.values.table import Table

_Question = TypeVar("_Question", bound=Why)


class Asking(Reading):
    """See `Exploration`."""

    question: Why | None = None  # the last `why`

    @changes
    def why(self, number: int, row: Row | None = None) -> Why:
        """Ask why a row (or the selected) gives this wish up. `poll` fills the answer."""
        self._require_open()
        number, row = checked_wish(self.instance, number), self._given(row)
        if literal := staying_literal(self.instance, number):
            return self.why_variable(abs(literal), row)
        pin = Pin.on_wish(self.instance, number, gives_up(row.solution, number))
        return self._take_up(Why(self._all_listings.known, row, pin, self.settings))

    def why_variable(self, variable: int | str, row: Row | None = None) -> WhyValue:
        """Ask why a variable, by number or name, has its value in a row (or the selected)."""
        number, row = self._variable_number(variable), self._given(row)
        return self._why_value(row, Pin("variable", number, not row.solution.value(number)))

    def why_cell(self, cell: Cell, instead: str | None = None, row: Row | None = None) -> WhyValue:
        """Ask why a cell of a row (or the selected) is not one of its `alternatives`, or any."""
        row = self._given(row)
        cell = Cell(Table(cell.table.layout, row.solution.values), cell.row, cell.column)
        pin = cell.forbidding() if instead is None else cell.holding(instead)
        if pin.admits(row.solution):
            raise UsageError(f"{pin.describe(self.instance)} already: ask about another value")
        return self._why_value(row, pin)

    @changes
    def _why_value(self, row: Row, pin: Pin) -> WhyValue:
        self._require_open()
        return self._take_up(
            WhyValue(self._all_listings.known, row, pin, self.settings, self.layout)
        )

    def _take_up(self, question: _Question) -> _Question:
        self.drop_question()
        self.listing.select(self.listing.cursor)
        self.question = question
        return question

    @changes
    def drop_question(self) -> None:
        if self.question:
            self.question.close()
        self.question = None
