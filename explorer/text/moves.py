"""What has moved since the earlier solution, as a table's cells say it."""

import numpy as np

from explorer.text.plain import counted
from explorer.values.table import Table

EMPTY_MARK = "·"  # leads the eye along a row
ARROW = "→"


def shown_cells(table: Table) -> list[list[str]]:
    """The texts by row and column. One that has moved reads `early→late`."""
    if not table.moved.any():
        return table.cells
    cells = [list(row) for row in table.cells]
    for row, column in np.argwhere(table.moved).tolist():
        both = table.earlier_text(row, column), cells[row][column]
        cells[row][column] = ARROW.join(text or EMPTY_MARK for text in both)
    return cells


def moved_text(table: Table, noun: str = "solution") -> str:
    """The key to `shown_cells`. Empty without an earlier solution."""
    if table.earlier is None:
        return ""
    if not (count := int(table.moved.sum())):
        return f"No cell has moved from the earlier {noun}."
    return (
        f"{counted(count, 'cell')} {'has' if count == 1 else 'have'} moved "
        f"from the earlier {noun} (before{ARROW}now)."
    )
