"""The list of solutions, with the cost ladder beside it."""

from collections.abc import Sequence

from rich.cells import cell_len

from explorer.exploration import Exploration, Row
from explorer.exploration.wording import describe_count
from explorer.text.group_columns import GroupColumns, group_columns
from explorer.text.plain import printable
from explorer.text.wishes import words_for
from explorer.tui.text import with_both_ends
from explorer.tui.widgets.line_table import Cell, Column, Line, LineTable, fitted
from explorer.values.costs import Cost, format_cost
from explorer.values.near import CHANGES
from explorer.values.solution import Solution

_LONGEST_RUNG = 24
_LEAST_LADDER = len("  unproven")
_MOST_GROUPS = 12
_TITLE_LENGTHS = (16, 10, 8, 6, 5)  # of a group, tried in turn
_HINTS = {
    "top-k": "space star · M ten more",
    "distance": "+ - change the distance · space star",
    "stepwise": "m next step · space star",
    "diverse": "+ - change k · m more time",
    "spread": "+ - change k · l limit · d differ in",
    "front": "K cap here · 6 groups · space star",
}


def _amount(amount: Cost | None, sign: str = "") -> str:
    return "-" if amount is None else f"{sign if amount > 0 else ''}{format_cost(amount)}"


def _width(columns: Sequence[Column]) -> int:
    return sum(column.width for column in columns)


def _fitting_groups(
    sample: Sequence[Solution], room: int, wanted: Sequence[str]
) -> tuple[GroupColumns, list[Column]]:
    """Titles are shortened first, and then the cheapest groups share a column."""
    most = _MOST_GROUPS
    while titles := (groups := group_columns(sample, most, wanted)).titles:
        widest = [max(map(len, cells)) for cells in zip(*map(groups.cells, sample), strict=True)]
        for length in _TITLE_LENGTHS:
            lengths = [min(cell_len(printable(title)), length) for title in groups.groups]
            lengths += map(len, titles[len(lengths) :])
            columns = [
                Column(with_both_ends(title, max(sizes)), max(sizes) + 2, right=True)
                for title, *sizes in zip(titles, lengths, widest, strict=True)
            ]
            if _width(columns) <= room:
                return groups, columns
        most = len(titles) - 1
    return groups, []


def _are_whole(groups: GroupColumns, columns: Sequence[Column]) -> bool:
    return groups.titles == [column.title for column in columns]


class SolutionTable(LineTable):
    def __init__(self, exploration: Exploration) -> None:
        super().__init__(id="solutions")
        self._exploration = exploration
        self._shown: object = None
        self._columns: list[Column] = []
        self._groups = GroupColumns()
        self._counts_wishes = self._has_total = self._has_ladder = True
        self._cheapest = self._dearest = 0
        self._private: dict[Row, str] = {}

    def show(self) -> None:
        exploration, listing = self._exploration, self._exploration.listing
        moved = self._shown != (shown := (listing, listing.revision, self.room))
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

    def on_resize(self) -> None:
        self.show()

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
        ]
        if exploration.mode.kind == "front":
            return [*cells, *self._point_cells(row)]
        cells += [
            Cell(format_cost(row.solution.cost), "heading"),
            Cell(_amount(exploration.gap(row), "+")),
            *map(Cell, self._groups.cells(row.solution)),
            *[Cell(f"{row.falsified_count:,}")] * self._counts_wishes,
            Cell("-" if (distance := exploration.distance(row)) is None else f"{distance:,}"),
        ]
        if exploration.mode.kind == "stepwise":
            cells.append(Cell(_amount(row.gain, "+"), "good"))
        elif exploration.mode.kind == "diverse":
            if row not in self._private:
                self._private[row] = f"{len(exploration.private(row).numbers):,}"
            cells.append(Cell(self._private[row], "good"))
        if not self._has_ladder:
            return cells
        if row.solution.proven:
            return [*cells, self._rung(row)]
        return [*cells, Cell(" kept", "muted") if row.kept else Cell(" unproven", "accent")]

    def _point_cells(self, row: Row) -> list[Cell]:
        state = "" if row.solution.proven else "kept" if row.kept else "unproven"
        costs = zip(self._groups.titles, self._groups.cells(row.solution), strict=True)
        return [
            *(
                Cell(text, "heading" if title in row.query.mode.groups else "muted")
                for title, text in costs
            ),
            *[Cell(format_cost(row.solution.cost))] * self._has_total,
            Cell(f" {state}" * (self.room - _width(self._columns) >= _LEAST_LADDER), "accent"),
        ]

    def _measure_points(self, rows: list[Row], before: list[Column]) -> None:
        """The groups matter most, so the total gives way to them."""
        room, sample = self.size.width - 2 - _width(before), [row.solution for row in rows]
        self._groups, middle = _fitting_groups(sample, room, self._exploration.mode.groups)
        total = fitted("total", *(format_cost(each.cost) for each in sample))
        self._has_total = not middle or _width([*middle, total]) <= room
        self._columns = [*before, *middle, *[total] * self._has_total, Column("", 0)]

    def _measure(self) -> None:
        """Size the columns by some rows at each end: reading all would be slow."""
        listing = self._exploration.listing
        count = listing.row_count
        ends = {*range(min(count, 20)), *range(max(0, count - 20), count)}
        rows = [row for index in ends if (row := listing.row(index))]
        units = [row.solution.units for row in rows]
        self._cheapest, self._dearest = min(units, default=0), max(units, default=0)
        places = "0" * listing.instance.decimals
        before = [
            Column("", 3),
            Column("#", len(f"{count:,}") + 2, right=True),
        ]
        if listing.query.mode.kind == "front":
            self._measure_points(rows, before)
            return
        before += [
            fitted("cost", *(format_cost(row.solution.cost) for row in rows), f"00.{places}"),
            fitted("gap", *(_amount(self._exploration.gap(row), "+") for row in rows)),
        ]
        count_column = fitted(words_for(listing.instance).falsified)
        after = [fitted("distance" if listing.spread is None else "nearest")]
        if listing.query.mode.kind == "stepwise":
            after.append(fitted("adds", *(_amount(row.gain, "+") for row in rows)))
        elif listing.query.mode.kind == "diverse":
            after.append(fitted("private"))
        # The scroll bar's cell is left free, as it may come at any time.
        room = self.size.width - 2 - _width(before + after) - _LEAST_LADDER
        is_near = self._exploration.is_near  # then the count would take changes for wishes
        wanted = [*[CHANGES] * is_near, *self._exploration.caps, *self._exploration.priorities]
        sample = [row.solution for row in rows]
        self._groups, middle = _fitting_groups(sample, room, wanted)
        wider = _fitting_groups(sample, room + _LEAST_LADDER, wanted)
        # The ladder only repeats the cost, so it gives way to names that can be read.
        self._has_ladder = _are_whole(self._groups, middle) or not _are_whole(*wider)
        if not self._has_ladder:
            self._groups, middle = wider
        self._counts_wishes = not is_near and (
            not middle or _width([*middle, count_column]) <= room
        )
        middle += [count_column] * self._counts_wishes
        self._columns = [*before, *middle, *after, Column(" ladder" * self._has_ladder, 0)]

    def _rung(self, row: Row) -> Cell:
        """One cell for the cheapest solution of the list, and the full width for the dearest."""
        room = self.room - _width(self._columns) - 3
        span = max(1, self._dearest - self._cheapest)
        above = max(0, min(span, row.solution.units - self._cheapest))
        steps = max(0, min(room, _LONGEST_RUNG) - 1)
        return Cell(" " + "■" * (1 + (steps * above + span - 1) // span), "bar")
