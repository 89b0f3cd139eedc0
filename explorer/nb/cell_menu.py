"""Under a table: what can be done with the cell that was clicked."""

from collections.abc import Callable

import ipywidgets

from explorer.exploration import Exploration
from explorer.exploration.cells import Cell
from explorer.nb.panel import button, line
from explorer.nb.part import Action, Part, row
from explorer.text.display import escape, paragraph
from explorer.text.plain import printable
from explorer.values.layout import TICK
from explorer.values.table import EMPTY

_HINT = "Click a cell, or use the arrow keys and Enter, to pin it, forbid it or ask why."


class CellMenu(Part):
    """A button's number is 1 if it is about the other value, and 0 if about the present one."""

    def __init__(self, exploration: Exploration, act: Action, show_why: Action) -> None:
        super().__init__(exploration, act)
        actions = {
            "pin_cell": self._on_cell(exploration.pin_cell),
            "forbid_cell": self._on_cell(exploration.forbid_cell),
            "why_cell": self._on_cell(lambda *asked: show_why(exploration.why_cell(*asked))),
            "free_cell": self._on_cell(
                lambda cell, _: exploration.unpin(*exploration.pins_on_cell(cell))
            ),
        }
        self._present, buttons = self.panel(**actions), self.panel(**actions)
        buttons.show(
            line(
                button("Why not?", "why_cell", 1, "What would it cost to have this value here?"),
                button("Pin that", "pin_cell", 1, "Search again, with this value here"),
                button("Forbid that", "forbid_cell", 1, "Search again, never with this value here"),
            )
        )
        self._value = ipywidgets.Dropdown(description="Another value", layout={"width": "240px"})
        self._other = row(self._value, buttons)
        self.widget = ipywidgets.VBox([self._present, self._other])
        self._cell: Cell | None = None

    def show(self, cell: Cell | None) -> None:
        self._cell = cell
        self.refresh()

    def refresh(self) -> None:
        cell = self._cell
        # A tick has only its opposite, which the buttons for the present value cover.
        others = cell.alternatives if cell and cell.table.layout.choices != [TICK] else []
        options = tuple((printable(each), each) for each in others)
        if options != tuple(self._value.options):
            self._value.options = options
            self._value.index = 0 if options else None
        self._other.layout.display = None if options else "none"
        if cell is None:
            self._present.show(paragraph(_HINT, quiet=True))
        elif not cell.variables:
            self._present.show(paragraph("has no variable, so it is always empty.", cell.name))
        else:
            buttons = [
                button("Why?", "why_cell", hint="What would it cost to have anything else here?"),
                button("Pin", "pin_cell", hint="Search again, and keep this cell as it is"),
                button("Forbid", "forbid_cell", hint="Search again, with something else here"),
            ]
            if self.exploration.pins_on_cell(cell):
                buttons.append(button("Unpin", "free_cell", hint="Remove the pins on this cell"))
            self._present.show(
                f'<div class="mx-verdict"><p><b>{escape(cell.name)}:</b> '
                f"{escape(cell.text or EMPTY)} &ensp;{line(*buttons)}</p></div>"
            )

    def _on_cell(self, action: Callable[[Cell, str | None], object]) -> Action:
        def act(is_other: int) -> None:
            if self._cell:
                action(self._cell, self._value.value if is_other else None)

        return act
