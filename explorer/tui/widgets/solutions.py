"""The list of solutions, with the cost ladder beside it."""

from collections.abc import Sequence

from explorer.exploration import Exploration, Row
from explorer.exploration.wording import describe_count
from explorer.text.wishes import words_for
from explorer.tui.widgets.line_table import Cell, Column, Line, LineTable, fitted
from explorer.values.costs import Cost, format_cost

_LONGEST_RUNG = 24
_HINTS = {
    "top-k": "space star · M ten more",
    "distance": "+ - change the distance · space star",
    "stepwise": "m next step · space star",
    "diverse": "+ - change k · m more time",
    "spread": "+ - change k · l limit · d differ in",
}


def _amount(amount: Cost | None, sign: str = "") -> str:
    return "-" if amount is None else f"{sign if amount > 0 else ''}{format_cost(amount)}"


class SolutionTable(LineTable):
    def __init__(self, exploration: Exploration) -> None:
        super().__init__(id="solutions")
        self._exploration = exploration
        self._shown: object = None
        self._columns: list[Column] = []
        self._cheapest = self._dearest = 0
        self._private: dict[Row, str] = {}

    def show(self) -> None:
        exploration, listing = self._exploration, self._exploration.listing
        moved = self._shown != (shown := (listing, listing.revision))
        if moved:
            self._shown, self._private = shown, {}
            self._measure()
            self.border_title = describe_count(listing)
            self.border_subtitle = _HINTS[exploration.mode.kind]
        self.placeholder = "Searching…" if listing.running else "No solution."
        if not listing.running and not listing.ending:
            self.placeholder = "None yet. Press m to search on."
        self.set_count(listing.row_count)
        selected = exploration.selected
        if selected and selected.rank - 1 != self.cursor:
            self.place_cursor(selected.rank - 1)

    def go_to(self, index: int, direction: int = 1) -> None:
        if index == self.count:
            self._exploration.step()
        else:
            self._exploration.select(index + 1)
        self.post_message(self.Moved())

    def columns(self) -> Sequence[Column]:
        return self._columns

    def line(self, index: int) -> Line:
        exploration = self._exploration
        if (row := exploration.listing.row(index)) is None:
            return Cell("")
        marked = exploration.marked and exploration.marked.identity == row.identity
        cells = [
            Cell(("★" if exploration.is_starred(row) else "") + ("A" if marked else ""), "accent"),
            Cell("-" if row.kept else f"{row.rank:,}{'' if row.solution.proven else '?'}", "muted"),
            Cell(format_cost(row.solution.cost), "heading"),
            Cell(_amount(exploration.gap(row), "+")),
            Cell(f"{row.falsified_count:,}"),
            Cell("-" if (distance := exploration.distance(row)) is None else f"{distance:,}"),
        ]
        if exploration.mode.kind == "stepwise":
            cells.append(Cell(_amount(row.gain, "+"), "good"))
        elif exploration.mode.kind == "diverse":
            if row not in self._private:
                self._private[row] = f"{len(exploration.private(row).numbers):,}"
            cells.append(Cell(self._private[row], "good"))
        if row.solution.proven:
            return [*cells, self._rung(row)]
        return [*cells, Cell(" kept", "muted") if row.kept else Cell(" unproven", "accent")]

    def _measure(self) -> None:
        """Size the columns by some rows at each end: reading all would be slow."""
        listing = self._exploration.listing
        count = listing.row_count
        ends = {*range(min(count, 20)), *range(max(0, count - 20), count)}
        rows = [row for index in ends if (row := listing.row(index))]
        units = [row.solution.units for row in rows]
        self._cheapest, self._dearest = min(units, default=0), max(units, default=0)
        places = "0" * listing.instance.decimals
        self._columns = [
            Column("", 3),
            Column("#", len(f"{count:,}") + 2, right=True),
            fitted("cost", *(format_cost(row.solution.cost) for row in rows), f"00.{places}"),
            fitted("gap", *(_amount(self._exploration.gap(row), "+") for row in rows)),
            fitted(words_for(listing.instance).falsified),
            fitted("distance" if listing.spread is None else "nearest"),
        ]
        if listing.query.mode.kind == "stepwise":
            self._columns.append(fitted("adds", *(_amount(row.gain, "+") for row in rows)))
        elif listing.query.mode.kind == "diverse":
            self._columns.append(fitted("private"))
        self._columns.append(Column(" ladder", 0))

    def _rung(self, row: Row) -> Cell:
        """One cell for the cheapest solution of the list, and the full width for the dearest."""
        room = self.room - sum(column.width for column in self._columns) - 3
        span = max(1, self._dearest - self._cheapest)
        above = max(0, min(span, row.solution.units - self._cheapest))
        steps = max(0, min(room, _LONGEST_RUNG) - 1)
        return Cell(" " + "■" * (1 + (steps * above + span - 1) // span), "bar")
