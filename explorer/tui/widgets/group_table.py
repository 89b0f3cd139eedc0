"""The groups of wishes, each with its cost in the selected solution, its cap and its priority."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from textual.binding import Binding, BindingType

from explorer.exploration import Exploration
from explorer.tui.widgets.line_table import Cell, Column, Line, LineTable, fitted
from explorer.values.costs import Cost, format_cost

_SHOW_SECONDS = 0.2


class GroupTable(LineTable):
    """With `ticked`, each group has a box, which space or a click turns on and off."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("space", "choose", show=False)]
    clicks_to_choose = 1

    def __init__(self, exploration: Exploration, ticked: set[str] | None = None) -> None:
        super().__init__()
        self._exploration, self._groups, self.ticked = exploration, exploration.groups, ticked
        self._facts: dict[str, Mapping[str, Cost]] = {}  # by the title of their column
        self._columns: list[Column] = []

    @property
    def group(self) -> str:
        return self._groups[self.cursor]

    def on_mount(self) -> None:
        self._show()
        self.set_interval(_SHOW_SECONDS, self._show)  # the search goes on behind the dialog

    def _show(self) -> None:
        exploration, row = self._exploration, self._exploration.selected
        facts: dict[str, Mapping[str, Cost]] = {
            f"cost in {row.name}" if row else "cost": exploration.group_costs(row) if row else {},
            "cap": exploration.caps,
            "priority": {group: place for place, group in enumerate(exploration.priorities, 1)},
        }
        if facts != self._facts:
            self._facts = facts
            self._columns = [
                fitted(title, *map(format_cost, own.values())) for title, own in facts.items()
            ]
            self.set_count(len(self._groups))

    def action_choose(self) -> None:
        if self.ticked is None:
            super().action_choose()
        else:
            self.ticked ^= {self.group}
            self.refresh()

    def columns(self) -> Sequence[Column]:
        left = self.room - sum(column.width for column in self._columns)
        return [Column("group", max(12, left)), *self._columns]

    def line(self, index: int) -> Line:
        group = self._groups[index]
        box = "" if self.ticked is None else "[✓] " if group in self.ticked else "[ ] "
        facts = (
            Cell(format_cost(own[group])) if group in own else Cell("-", "muted")
            for own in self._facts.values()
        )
        return [Cell(box + group, "accent"), *facts]
