"""A solution's table with its marks, and the two lines that explain them."""

from functools import cached_property

import numpy as np

from explorer.exploration import Exploration, Row
from explorer.exploration.cells import Cell
from explorer.text.differences import differing_cells, differing_text
from explorer.text.moves import ARROW, shown_cells
from explorer.text.plain import counted
from explorer.values.clauses import Bools
from explorer.values.layout import TICK
from explorer.values.table import EMPTY

DIFFERS, SHARED, PINNED = "*", "=", "◆"
DIVIDER = -1  # in a list, in place of a row: those below it are not chosen


class MarkedTable:
    """It marks what differs from `other` or, with `sharing`, what all good solutions share.

    A cell that has moved from the solution to stay near says so in its text.
    """

    def __init__(self, exploration: Exploration, row: Row, other: Row | None, sharing: bool):
        self._exploration, self._sharing = exploration, sharing
        self.row, self.table = row, exploration.table(row)
        self.texts = shown_cells(self.table)
        self.pinned = exploration.pinned_cells()
        self.exists = np.asarray(self.table.layout.variables.any(axis=2))  # a family may have gaps
        self.sign = SHARED if sharing else DIFFERS
        self._other = None if other is None or sharing else exploration.table(other)
        self._other_name = other.name if other else ""
        if other and other.query != row.query:
            self._other_name = f"A, {other.describe(row.query)}"
        self.marked: Bools = np.zeros_like(self.pinned)
        if self._other:
            self.marked = differing_cells(self._other, self.table)
        elif sharing and (shared := exploration.shared_cells(self.table)) is not None:
            self.marked = shared

    @cached_property
    def notable(self) -> Bools:
        """The cells that have moved, or differ."""
        return self.table.moved | (self.marked & (not self._sharing))

    @cached_property
    def moves(self) -> list[tuple[int, str]]:
        """The column and the text of each cell that has moved."""
        places = np.argwhere(self.table.moved).tolist()
        return [(column, self.texts[row][column]) for row, column in places]

    def notable_cells(self, rows: list[int]) -> list[tuple[int, int]]:
        """In order, each by its place among these rows and its column."""
        places = np.argwhere(self.notable[rows]).tolist()
        return [(index, column) for index, column in places if rows[index] != DIVIDER]

    def rows(self, search: str) -> list[int]:
        """Those whose heading is the search, or else has it. A list starts with what is chosen."""
        headings, wanted = self.table.layout.rows, search.strip('"').casefold()
        rows = list(range(len(headings)))
        if wanted:
            rows = [row for row in rows if wanted in headings[row].casefold()]
            rows = [row for row in rows if wanted == headings[row].casefold()] or rows
        if not self.table.layout.is_list:
            return rows
        chosen = set(self.table.shown_rows)
        # What has been dropped comes first among the others, where it is seen.
        dropped = set(np.flatnonzero(self.notable).tolist())
        others = sorted(
            (row for row in rows if row not in chosen), key=lambda at: at not in dropped
        )
        return [row for row in rows if row in chosen] + [DIVIDER] * bool(others) + others

    @cached_property
    def summary(self) -> str:
        parts = [self.row.name.capitalize()]
        if self.table.layout.is_list:
            parts[0] += f" chooses {len(self.table.shown_rows):,} of {len(self.marked):,}"
        if self._sharing:
            parts.append(self._shared_text())
        elif self._other:
            count = differing_text(self.marked).removesuffix(".")
            sign = f"{DIFFERS} " * bool(self.marked.any())
            parts.append(f"{sign}{count} from {self._other_name}")
        if self.moves:
            parts.append(f"{counted(len(self.moves), 'cell')} moved (before{ARROW}now)")
        elif self.table.earlier is not None:
            parts.append("no cell moved from the earlier plan")
        if self.pinned.any():
            parts.append(f"{PINNED} pinned")
        return " · ".join(parts)

    def describe(self, cell: Cell) -> str:
        """In full, as its column may be too narrow."""
        name, words = cell.name, {"": EMPTY}
        if not self.table.layout.inner_axes and cell.variables:  # a tick is just a variable
            name = self._exploration.instance.variable_name(cell.variables[0])
            words = {"": "false", TICK: "true"}
        text = f"{name}: {words.get(cell.text, cell.text)}"
        if self._other and self.marked[cell.row, cell.column]:
            before = self._other.cells[cell.row][cell.column]
            text += f" ({words.get(before, before)} in {self._other_name})"
        if self.table.moved[cell.row, cell.column]:
            before = self.table.earlier_text(cell.row, cell.column)
            text += f" ({words.get(before, before)} in the earlier plan)"
        return text

    def _shared_text(self) -> str:
        exploration = self._exploration
        if (backbone := exploration.backbone) is None:
            return "shared cells show when the search has ended in a proof"
        within = exploration.within
        which = f"solutions within {within}" if within else "best solutions"
        count = f"{int(self.marked.sum()):,} of {counted(self.marked.size, 'cell')}"
        return f"{SHARED} all {which} share {count}{'' if backbone.proven else ' so far'}"
