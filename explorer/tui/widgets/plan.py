"""The selected solution as a table, with a cursor on its cells. Only what is in view is drawn."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import lru_cache
from typing import ClassVar

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.binding import Binding, BindingType
from textual.color import Color
from textual.strip import Strip

from explorer.exploration import Exploration, Row
from explorer.exploration.cells import Cell
from explorer.text.moves import EMPTY_MARK
from explorer.text.plain import printable
from explorer.text.tables import HUES
from explorer.tui.marked_table import DIVIDER, PINNED, MarkedTable
from explorer.tui.widgets.line_table import fit
from explorer.tui.widgets.tab import Tab
from explorer.values.layout import Layout
from explorer.values.table import NO_COLOUR

_INFO_LINES = 2  # above the headings: the marks, and the cell under the cursor
_WIDEST = 60
_SIGNS = 2  # a cell has one before its text, and one after
_TINT = 0.3


def _width(text: str) -> int:
    return min(_WIDEST, cell_len(printable(text[: 4 * _WIDEST])))


@lru_cache(maxsize=4096)
def _signed(before: str, text: str, after: str, width: int) -> str:
    """A cell of exactly this width, with a sign on each side of its text."""
    return set_cell_size(before + fit(text, width - 1)[1:].rstrip(" ") + after, width)


class PlanView(Tab):
    key, title = "T", "Table"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right", "shift(1)", show=False),
        Binding("left", "shift(-1)", show=False),
        Binding("shift+right", "turn(1)", show=False),
        Binding("shift+left", "turn(-1)", show=False),
    ]
    header_lines = _INFO_LINES + 1

    def __init__(self, exploration: Exploration, id: str) -> None:
        super().__init__(id=id)
        self.exploration = exploration
        self.sharing = False  # it marks the backbone, and not the differences
        self.shows_pair = False  # it stands beneath the comparison, and shows its B
        self._shown: object = None
        self._marked: MarkedTable | None = None
        self._laid_out: Layout | None = None
        self._rows: list[int] = []
        self._column = self._first = 0  # under the cursor, and leftmost in view
        self._contents: list[int] = []  # the widest so far, so that columns stay put
        self._widths: list[int] = []
        self._headings: list[tuple[str, ...]] = []
        self._widest_name = 0
        self._styles: dict[tuple[int | None, bool], Style] = {}

    @property
    def row(self) -> Row | None:
        """The solution that it shows."""
        return self._marked.row if self._marked else None

    @property
    def cell(self) -> Cell | None:
        """The one that the cursor is on."""
        if self._marked is None or not self._rows:
            return None
        return Cell(self._marked.table, self._rows[self.cursor], self._column)

    def show(self, search: str) -> None:
        exploration = self.exploration
        row, (other, b) = exploration.selected, exploration.pair or (None, None)
        if self.shows_pair:
            row = b or row
        elif row and other and row.identity == other.identity:
            other = None
        elif exploration.is_near and not exploration.marked:
            other = None  # what has moved is marked, and two kinds of marks would confuse
        backbone = exploration.backbone if self.sharing else None
        shown = (
            row,
            other,
            exploration.layout,
            exploration.pins,
            search,
            self.sharing,
            id(backbone),
        )
        if shown == self._shown:
            return
        self._shown, was = shown, self.cell
        self._marked = marked = MarkedTable(exploration, row, other, self.sharing) if row else None
        self._rows = marked.rows(search) if marked else []
        self.placeholder = "No solution to show."
        if marked:
            self.placeholder = f"No row has '{search}'. To search the wishes: enter, then i."
            self._measure(marked, was)
        self.set_count(len(self._rows))
        if self._rows and self._rows[self.cursor] == DIVIDER:
            self.cursor += 1
        self.show_hint(self.has_focus)

    @property
    def needed_height(self) -> int:
        """With its border."""
        return max(1, self.count) + self.header_lines + 2

    def show_hint(self, has_focus: bool) -> None:
        layout = self.exploration.layout
        hints = ["w why", "p pin or forbid", "n b solution"] if has_focus else ["tab choose a cell"]
        hints += ["] next move"] * bool(self._marked and self._marked.table.moved.any())
        hints += ["z swap"] * bool(layout and layout.column_axis is not None)
        hints += ["F family"] * (len(self.exploration.families) > 1)
        hints += ["B differences" if self.sharing else "B shared"]
        hints += ["f list" if self.full else "f enlarge"]
        while len(hints) > 1 and 0 < self.size.width < len(" · ".join(hints)) + 4:
            hints.pop()
        self.border_subtitle = " · ".join(hints)

    def _measure(self, marked: MarkedTable, was: Cell | None) -> None:
        layout = marked.table.layout
        if layout != self._laid_out:
            self._laid_out, self.cursor, self._column, self._first = layout, 0, 0, 0
            if was and layout == was.table.layout.swapped() and was.column in self._rows:
                self.cursor, self._column = self._rows.index(was.column), was.row
            self._contents = [1] * len(layout.columns)
            self._widest_name = max(map(_width, layout.rows))
            self.call_after_refresh(self._reveal_cursor)
        self._contents = [
            max(widest, *map(_width, set(texts)))
            for widest, texts in zip(
                self._contents, zip(*marked.table.cells, strict=True), strict=True
            )
        ]
        self._fit_columns()

    def _fit_columns(self) -> None:
        """Headings such as `Mon 1` take two lines where that brings more columns into view."""
        if self._laid_out is None:
            return
        columns, room = self._laid_out.columns, self._cell_room
        contents = list(self._contents)
        for column, text in self._marked.moves if self._marked else ():
            contents[column] = max(contents[column], _width(text))

        def widths(headings: list[tuple[str, ...]]) -> list[int]:
            pairs = zip(contents, headings, strict=True)
            widest = max(1, (room if len(columns) == 1 else room // 2) - _SIGNS)
            return [min(widest, max(own, *map(_width, lines))) + _SIGNS for own, lines in pairs]

        whole: list[tuple[str, ...]] = [(each,) for each in columns]
        broken: list[tuple[str, ...]] = [each.rpartition(" ")[::2] for each in columns]
        needed = sum(widths(whole))
        self._headings = broken if needed > max(room, sum(widths(broken))) else whole
        self._widths = widths(self._headings)
        self.header_lines = _INFO_LINES + len(self._headings[0])
        self._reveal_column()

    @property
    def _name_width(self) -> int:
        """With a space on either side. The scroll bar's cell is left free."""
        share = self.size.width * (2 if len(self._contents) == 1 else 1) // 3
        return min(self._widest_name, max(4, share)) + 2

    @property
    def _cell_room(self) -> int:
        return self.size.width - self._name_width - 2

    def _window(self) -> range:
        """The columns that are wholly in view."""
        last, left = self._first + 1, self._cell_room - self._widths[self._first]
        while last < len(self._widths) and (left := left - self._widths[last]) >= 0:
            last += 1
        return range(self._first, last)

    def _leftmost(self, last: int) -> int:
        """The first column of the widest window that ends in this one."""
        first, left = last, self._cell_room - self._widths[last]
        while first and (left := left - self._widths[first - 1]) >= 0:
            first -= 1
        return first

    def _reveal_column(self) -> None:
        first = min(self._first, self._column, self._leftmost(len(self._widths) - 1))
        self._first = max(first, self._leftmost(self._column))
        self.refresh()

    def go_to(self, index: int, direction: int = 1) -> None:
        if 0 <= index < self.count and self._rows[index] == DIVIDER:
            index += -1 if direction < 0 < index else 1
        super().go_to(index)

    def go_to_mark(self, direction: int) -> bool:
        """The next cell that has moved or differs, by rows and round again. False if none does."""
        cells = self._marked.notable_cells(self._rows) if self._marked else []
        if cells:
            here = self.cursor, self._column
            place = bisect_right(cells, here) if direction > 0 else bisect_left(cells, here) - 1
            index, self._column = cells[place % len(cells)]
            self.focus()
            self._reveal_column()
            self.go_to(index)
        return bool(cells)

    def action_shift(self, steps: int) -> None:
        if len(self._widths) == 1:  # there is nowhere to go, so the keys do as in other views
            self.exploration.step(steps)
        elif self._widths:
            self._column = max(0, min(self._column + steps, len(self._widths) - 1))
            self._reveal_column()
        self.post_message(self.Moved())

    def action_turn(self, direction: int) -> None:
        """A page sideways."""
        if len(self._widths) > 1:
            steps = direction * len(self._window())
            self._first = max(0, self._first + steps)
            self.action_shift(steps)

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is None or offset.y < _INFO_LINES or not self._widths:
            return
        x = offset.x - self._name_width
        for column in self._window():
            if 0 <= x < self._widths[column]:
                self._column = column
                self.refresh()
            x -= self._widths[column]

    def on_mouse_scroll_right(self) -> None:
        self.action_turn(1)

    def on_mouse_scroll_left(self) -> None:
        self.action_turn(-1)

    def on_resize(self) -> None:
        self._fit_columns()
        self.set_count(self.count)
        self.show_hint(self.has_focus)

    def notify_style_update(self) -> None:
        super().notify_style_update()
        self._styles = {}

    def render_line(self, y: int) -> Strip:
        index, marked = self.scroll_offset.y + y - self.header_lines, self._marked
        if marked is None or (cell := self.cell) is None:
            segments = [self._sentence(self.placeholder if y == 1 else "", "muted")]
        elif y == 0:
            segments = [self._sentence(marked.summary, "bar")]
        elif y == 1:
            segments = [self._sentence(marked.describe(cell), "" if self.has_focus else "muted")]
        elif y < self.header_lines:
            segments = list(self._heading_line(y - _INFO_LINES))
        elif index >= self.count:
            segments = []
        elif self._rows[index] == DIVIDER:
            segments = [self._sentence(f"Not chosen: {self.count - index - 1:,}", "heading")]
        else:
            segments = list(self._row_line(marked, self._rows[index], index == self.cursor))
        base = self.rich_style
        return Strip(segments).apply_style(base).adjust_cell_length(self.size.width, base)

    def _sentence(self, text: str, tone: str) -> Segment:
        return Segment(fit(text, self.room + 1), self._tone(tone))

    def _heading_line(self, line: int) -> Iterator[Segment]:
        window = self._window()
        yield Segment(" " * (self._name_width - 1))
        yield self._arrow("‹", -1) if window.start else Segment(" ")  # noqa: RUF001
        for column in window:
            style = self._tone("accent" if column == self._column else "heading")
            text = fit(self._headings[column][line], self._widths[column] - 1)
            yield Segment(f"{text} ", style)
        if window.stop < len(self._widths):
            yield self._arrow("›", 1)  # noqa: RUF001

    def _arrow(self, sign: str, direction: int) -> Segment:
        return Segment(
            sign, self._tone("accent") + Style.from_meta({"action": f"turn({direction})"})
        )

    def _row_line(self, marked: MarkedTable, row: int, is_current: bool) -> Iterator[Segment]:
        table = marked.table
        name = fit(table.layout.rows[row], self._name_width - 1)
        yield Segment(f"{name} ", self._tone("accent" if is_current else ""))
        window = self._window()
        facts = (table.colours, marked.pinned, marked.marked, marked.notable, marked.exists)
        in_view = (each[row, window.start : window.stop].tolist() for each in facts)
        for column, colour, is_pinned, is_marked, is_notable, exists in zip(
            window, *in_view, strict=True
        ):
            has_cursor = is_current and column == self._column
            style = self._cell_style(colour, is_notable)
            if has_cursor and self.has_focus:
                style += Style(reverse=True, bold=True)
            before = PINNED if is_pinned else "▸" if has_cursor else " "
            text = marked.texts[row][column] or EMPTY_MARK * exists
            yield Segment(
                _signed(before, text, marked.sign * is_marked, self._widths[column]), style
            )

    def _cell_style(self, colour: int, differs: bool) -> Style:
        hue = None if colour == NO_COLOUR else HUES[colour % len(HUES)]
        if (hue, differs) not in self._styles:
            style = self._tone("muted")
            if hue is not None:
                tint = self.background_colors[1].blend(Color.from_hsl(hue / 360, 0.75, 0.52), _TINT)
                style = Style(bgcolor=tint.rich_color)
            if differs:
                style += self._tone("heading") + Style(underline=True)
            self._styles[hue, differs] = style
        return self._styles[hue, differs]
