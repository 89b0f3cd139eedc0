"""The menus of a table: what to do with a cell, and which family and axes to show."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import permutations

from explorer.exploration import Exploration, Row, Why
from explorer.exploration.cells import Cell
from explorer.text.plain import shortened
from explorer.text.tables import family_name
from explorer.tui.dialogs.base import Entry, Menu
from explorer.values.layout import Layout, glimpse
from explorer.values.table import EMPTY

Choices = Iterable[tuple[str, Callable[[], object]]]

_MOST_AXES = 4  # beyond that, every pair of them would be too many to read


def _numbered(choices: Choices) -> list[Entry]:
    return [Entry(str(at) * (at < 10), *choice) for at, choice in enumerate(choices, 1)]


class CellMenus:
    """`show` opens a further menu, and `ask` puts a question and shows its answer."""

    def __init__(
        self,
        exploration: Exploration,
        cell: Cell,
        row: Row,
        show: Callable[[Menu], object],
        ask: Callable[[Callable[[], Why]], None],
    ) -> None:
        self._exploration, self._cell, self._row = exploration, cell, row
        self._show, self._ask = show, ask
        self._content = cell.text or EMPTY
        self._about = f"{cell.name} is {self._content} in {row.name}."
        # A tick is just a variable, and its name says more than "✓" does.
        self._variable = None if cell.table.layout.inner_axes else cell.variables[0]
        if self._variable:
            name = exploration.instance.variable_name(self._variable)
            self._about = f"{name} is {'true' if cell.text else 'false'} in {row.name}."

    def why(self) -> None:
        exploration, cell = self._exploration, self._cell
        if self._variable:
            self._ask(partial(exploration.why_variable, self._variable, self._row))
            return

        def asking(value: str | None) -> Callable[[], None]:
            return partial(self._ask, partial(exploration.why_cell, cell, value, self._row))

        choices = [(f"Why not {value}?", asking(value)) for value in cell.alternatives]
        if len(choices) == 1:
            choices[0][1]()
        else:
            anything = Entry("w", "Why not anything else?", asking(None))
            self._show(Menu("Why", self._about, [*_numbered(choices), anything]))

    def pin(self) -> None:
        exploration, cell = self._exploration, self._cell
        entries = self._on_a_tick(self._variable) if self._variable else self._on_values()
        if pins := exploration.pins_on_cell(cell):
            entries.append(Entry("r", "Remove its pins", partial(exploration.unpin, *pins)))
        entries.append(Entry("w", "Ask why it is not something else", self.why))
        about = f"{self._about} A pin holds in every solution, until u undoes it."
        self._show(Menu("Pin a cell", about, entries))

    def _on_a_tick(self, variable: int) -> list[Entry]:
        pin = partial(self._exploration.pin_variable, variable)
        return [
            Entry("p", "Pin it: always true", partial(pin, True)),
            Entry("f", "Forbid it: always false", partial(pin, False)),
        ]

    def _on_values(self) -> list[Entry]:
        cell, content = self._cell, shortened(self._content, 40)
        pin = partial(self._exploration.pin_cell, cell)
        forbid = partial(self._exploration.forbid_cell, cell)
        entries = [
            Entry("p", f"Pin it: keep it {content}", pin),
            Entry("f", f"Forbid it: never {content}", forbid),
        ]
        if cell.can_be_emptied:
            entries.append(Entry("e", "Empty it: nothing at all here", partial(pin, "")))
        for key, verb, values, run in (
            ("v", "Pin", cell.alternatives, pin),
            ("x", "Forbid", [*cell.values, *cell.alternatives], forbid),
        ):
            if cell.alternatives:
                choices = _numbered((value, partial(run, value)) for value in values)
                menu = partial(Menu, f"{verb} a value", self._about, choices)
                entries.append(Entry(key, f"{verb} another value…", partial(self._open, menu)))
        return entries

    def _open(self, menu: Callable[[], Menu]) -> None:
        self._show(menu())


def layout_menu(exploration: Exploration, layout: Layout) -> Menu:
    """The other families, and the other axes of the one in view."""
    family, choices = layout.family, []
    for place, other in enumerate(exploration.families):
        if other is not family:
            choices.append(
                (family_name(exploration.instance, other), partial(exploration.lay_out, place))
            )
    for rows, columns in permutations(range(min(family.index_count, _MOST_AXES)), 2):
        if (rows, columns) != (layout.row_axis, layout.column_axis):
            down, across = (shortened(glimpse(family.axes[at]), 23) for at in (rows, columns))
            title = f"Rows {down}  Columns {across}"
            if (columns, rows) == (layout.row_axis, layout.column_axis):
                title = "Rows and columns swapped"
            choices.append((title, partial(exploration.lay_out, None, rows, columns)))
    about = f"The table shows {family_name(exploration.instance, family)}."
    about += " It can show instead:" if choices else " There is no other way to show them."
    return Menu("Family and axes", about, _numbered(choices))
