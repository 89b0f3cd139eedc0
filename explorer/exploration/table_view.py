"""The part of an exploration that shows solutions as tables, and pins their cells."""

from explorer.exploration.cells import Cell, pinned_cells, variables_of
from explorer.exploration.pinning import Pinning
from explorer.exploration.pins import Pin
from explorer.exploration.query import Row
from explorer.exploration.steering import changes
from explorer.text.differences import differing_cells
from explorer.values.clauses import Bools
from explorer.values.errors import UsageError
from explorer.values.family import Family
from explorer.values.layout import Layout, families_of, family_named
from explorer.values.solution import table_of
from explorer.values.table import Table


class TableView(Pinning):
    """See `Exploration`. Without `families` there is no `layout`, and the methods say so."""

    _layout: Layout | None = None

    @property
    def families(self) -> tuple[Family, ...]:
        return families_of(self.instance)

    @property
    def layout(self) -> Layout | None:
        """The family in view, and its axes."""
        return self._required_layout() if self.families else None

    @changes
    def lay_out(
        self, family: str | int | None = None, rows: int | None = None, columns: int | None = None
    ) -> None:
        """Show a family, by its pattern or position, or with None other axes of the one in view."""
        in_view = self._required_layout().family
        chosen = in_view if family is None else family_named(self.instance, family)
        self._layout = Layout.of(chosen, rows, columns)

    @changes
    def swap_axes(self) -> None:
        self._layout = self._required_layout().swapped()

    def table(self, row: Row | None = None) -> Table:
        """Of a row (or the selected), in the layout in view."""
        return table_of(layout=self._required_layout(), solution=self._given(row).solution)

    def cell(self, row: int, column: int, of: Row | None = None) -> Cell:
        """By its positions from 0, in the table of a solution (or of the selected)."""
        table = self.table(of)
        height, width = table.truths.shape[:2]
        if not (0 <= row < height and 0 <= column < width):
            raise UsageError(f"there is no cell {row}, {column}: the table is {height} by {width}")
        return Cell(table, row, column)

    def differing_cells(self, a: Row, b: Row) -> Bools:
        return differing_cells(self.table(a), self.table(b))

    def pinned_cells(self) -> Bools:
        return pinned_cells(self._required_layout(), self.pins)

    def pins_on_cell(self, cell: Cell) -> list[Pin]:
        own = set(cell.variables)
        return [pin for pin in self.pins if not own.isdisjoint(variables_of(pin))]

    def pin_cell(self, cell: Cell, value: str | None = None) -> None:
        """Keep it as it is, or make it one of its `alternatives`."""
        self.pin(cell.holding(value))

    def forbid_cell(self, cell: Cell, value: str | None = None) -> None:
        """Rule out what it holds, or one value. An empty cell must then hold something."""
        self.pin(cell.forbidding(value))

    def _required_layout(self) -> Layout:
        if self._layout is None:
            self._layout = Layout.of(family_named(self.instance, None))
        return self._layout
