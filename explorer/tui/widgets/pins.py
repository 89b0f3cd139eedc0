"""The pins, which stay in view for as long as there are any."""

from collections.abc import Sequence

from explorer.exploration import Exploration, Pin
from explorer.text.plain import counted
from explorer.tui.widgets.line_table import Cell, Column, Line, LineTable


class PinTable(LineTable):
    header_lines = 0

    def __init__(self, exploration: Exploration) -> None:
        super().__init__(id="pins")
        self._exploration = exploration
        self._pins: Sequence[Pin] = ()
        self._conflict: Sequence[Pin] = ()
        self.border_subtitle = "u undo · U redo · enter remove"
        self.display = False

    @property
    def pin(self) -> Pin | None:
        return self._pins[self.cursor] if self._pins else None

    def show(self) -> None:
        conflict = self._exploration.conflict or ()
        pins = sorted(self._exploration.pins, key=lambda pin: pin not in conflict)
        if (pins, conflict) != (self._pins, self._conflict):
            self._pins, self._conflict = pins, conflict
            self.display = bool(pins)
            self.border_title = counted(len(pins), "pin")
            self.set_count(len(pins))

    def columns(self) -> Sequence[Column]:
        return [Column("", 14 if self._conflict else 2), Column("", 0)]

    def line(self, index: int) -> Line:
        pin = self._pins[index]
        sign = Cell("◆ in conflict", "bad") if pin in self._conflict else Cell("◆", "accent")
        return [sign, Cell(pin.describe(self._exploration.instance))]
