"""The pins, which stay in view for as long as there are any."""

from collections.abc import Sequence

from explorer.exploration import Exploration, Pin
from explorer.exploration.pins import Pins
from explorer.text.plain import counted
from explorer.tui.widgets.line_table import Cell, Column, Line, LineTable


class PinTable(LineTable):
    header_lines = 0

    def __init__(self, exploration: Exploration) -> None:
        super().__init__(id="pins")
        self._exploration = exploration
        self._pins: Sequence[Pin] = ()
        self._entries: list[tuple[str, Pins]] = []
        self._conflict: Sequence[Pin] = ()
        self.border_subtitle = "u undo · U redo · enter remove"
        self.display = False

    @property
    def chosen(self) -> Pins:
        return self._entries[self.cursor][1] if self._entries else ()

    def show(self) -> None:
        pins, conflict = self._exploration.pins, self._exploration.conflict or ()
        if (pins, conflict) != (self._pins, self._conflict):
            self._pins, self._conflict = pins, conflict
            entries = self._exploration.pins_in_words
            self._entries = sorted(entries, key=lambda entry: entry[1][0] not in conflict)
            self.display = bool(pins)
            self.border_title = counted(len(entries), "pin")
            self.set_count(len(entries))

    def columns(self) -> Sequence[Column]:
        return [Column("", 14 if self._conflict else 2), Column("", 0)]

    def line(self, index: int) -> Line:
        text, pins = self._entries[index]
        sign = Cell("◆ in conflict", "bad") if pins[0] in self._conflict else Cell("◆", "accent")
        return [sign, Cell(text)]
