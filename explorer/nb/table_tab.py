"""The selected solution as a table, whose cells can be pinned and questioned."""

from collections.abc import Sequence

import ipywidgets
import numpy as np

from explorer.exploration import Exploration
from explorer.exploration.cells import Cell
from explorer.nb.cell_menu import CellMenu
from explorer.nb.drawing import Drawing
from explorer.nb.inspect_tab import cost_line
from explorer.nb.panel import button, line
from explorer.nb.part import Action, Part, Widget, row
from explorer.text.display import paragraph
from explorer.text.drawing import Draw
from explorer.text.plain import counted
from explorer.text.tables import family_name, key_html, marked_rows, moved_key, table_html
from explorer.values.clauses import Bools
from explorer.values.layout import Layout


class TableTab(Part):
    def __init__(
        self,
        exploration: Exploration,
        act: Action,
        show_why: Action,
        draw: Draw | None,
        solution_list: Widget,
    ) -> None:
        super().__init__(exploration, act)
        self._solution_list = solution_list
        families = [
            (family_name(exploration.instance, each), at)
            for at, each in enumerate(exploration.families)
        ]
        self._family = ipywidgets.Dropdown(options=families, description="Family")
        self._family.layout.display = None if len(families) > 1 else "none"
        self.watch(lambda: exploration.lay_out(self._family.value), self._family)
        self._heading = self.panel(
            swap=lambda _: self._swap(),
            others=lambda _: self._toggle_others(),
            widen=lambda _: self._widen(),
            move=exploration.step,
        )
        self._table, self._keys = self.panel(cell=self._choose), self.panel()
        self._menu, self._drawing = CellMenu(exploration, act, show_why), Drawing(draw)
        self.widget = ipywidgets.VBox(
            [
                row(self._family),
                self._heading,
                self._table,
                self._keys,
                self._menu.widget,
                self._drawing.widget,
            ]
        )
        self._chosen: tuple[Layout, int, int] | None = None
        self._rows: Sequence[int] = ()  # the positions of those on show
        self._shows_others = self._is_wide = False
        self._shown: object = None

    def refresh(self) -> None:
        exploration = self.exploration
        selected, layout = exploration.selected, exploration.layout
        view = (layout, self._chosen, self._shows_others, self._is_wide)
        # What the cheapest solutions share says nothing about the points of a front.
        backbone = None if exploration.mode.groups else exploration.backbone
        state = (selected, exploration.pins, backbone, view)
        if state == self._shown:
            return
        self._shown = state
        self._drawing.show(selected.solution if selected else None)
        if selected is None or layout is None:
            self._heading.show(paragraph("No solution is selected.", quiet=True))
            self._table.show()
            self._keys.show()
            self._menu.show(None)
            return
        self._family.value = exploration.families.index(layout.family)
        table = exploration.table()
        marks = {"mx-pinned": exploration.pinned_cells()}
        if backbone is not None and (shared := exploration.shared_cells(table)) is not None:
            marks["mx-shared"] = shared
        cell = None
        if self._chosen and self._chosen[0] == layout:
            cell = Cell(table, *self._chosen[1:])
            marks["mx-chosen"] = np.zeros_like(marks["mx-pinned"])
            marks["mx-chosen"][cell.row, cell.column] = True
        self._rows = marked_rows(table, marks["mx-pinned"] | self._shows_others)
        self._heading.show(cost_line(selected), f"<p>{self._buttons(layout)}</p>")
        # A moved cell may take two lines, or a few of them would push the last days out of view.
        cells = table_html(table, marks, self._rows).replace("→", "→<wbr>")
        self._table.show(f'<div class="mx-cells">{cells}</div>')
        self._keys.show(moved_key(table), self._key_line(marks))
        self._menu.show(cell)

    def _buttons(self, layout: Layout) -> str:
        buttons = []
        if layout.is_list:
            text = "Show only what is chosen" if self._shows_others else "Show what is not chosen"
            buttons.append(button(text, "others"))
        elif layout.column_axis is not None:
            buttons.append(button("Swap rows and columns", "swap"))
        if self._is_wide:
            steps = button("Previous", "move", -1), button("Next", "move", 1)
            return line(*buttons, button("Show the solutions", "widen"), *steps)
        return line(
            *buttons, button("Hide the solutions", "widen", hint="To give the table more room")
        )

    def _key_line(self, marks: dict[str, Bools]) -> str:
        exploration, keys = self.exploration, []
        if marks["mx-pinned"].any():
            keys.append(key_html("mx-pinned", "pinned"))
        if "mx-shared" in marks and (count := int(marks["mx-shared"].sum())):
            within, backbone = exploration.within, exploration.backbone
            among = f"solutions within {within}" if within else "the cheapest solutions"
            so_far = "" if backbone is not None and backbone.proven else " so far"
            text = f"the same in all {among}: {counted(count, 'cell')}{so_far}"
            keys.append(key_html("mx-shared", text))
        return f'<p class="mx-small">{" &emsp; ".join(keys)}</p>' if keys else ""

    def _choose(self, shown_row: int, column: int) -> None:
        layout = self.exploration.layout
        # The click may be on a table that has since been replaced.
        if layout and shown_row < len(self._rows) and column < len(layout.columns):
            self._chosen = layout, self._rows[shown_row], column

    def _swap(self) -> None:
        self.exploration.swap_axes()
        if self._chosen:
            layout, at_row, at_column = self._chosen
            is_grid = layout.column_axis is not None
            self._chosen = (layout.swapped(), at_column, at_row) if is_grid else None

    def _toggle_others(self) -> None:
        self._shows_others ^= True

    def _widen(self) -> None:
        self._is_wide ^= True
        self._solution_list.layout.display = "none" if self._is_wide else None
