"""A table that draws only the lines in view, so that a million rows cost nothing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.binding import Binding, BindingType
from textual.geometry import Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from explorer.text.plain import printable

_TONES = ("muted", "heading", "good", "bad", "accent", "bar")


class Cell(NamedTuple):
    text: str
    tone: str = ""


class Column(NamedTuple):
    title: str
    width: int  # with the space before it; 0 takes what is left
    right: bool = False


Line = Sequence[Cell] | Cell  # a lone cell spans the table


def fitted(title: str, *widest: str) -> Column:
    """A column of numbers."""
    return Column(title, min(24, max(map(len, (title, *widest)))) + 2, right=True)


class LineTable(ScrollView, can_focus=True, inherit_bindings=False):
    """A fixed header, a cursor that is marked by a sign as well as a colour, and `line`."""

    COMPONENT_CLASSES: ClassVar[set[str]] = {f"table--{tone}" for tone in (*_TONES, "cursor")}
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down,j", "move(1)", "Down", show=False),
        Binding("up,k", "move(-1)", "Up", show=False),
        Binding("pagedown", "page(1)", "Page down", show=False),
        Binding("pageup", "page(-1)", "Page up", show=False),
        Binding("home", "jump(0)", "First", show=False),
        Binding("end,G", "jump(1)", "Last", show=False),
        Binding("enter", "choose", "Choose", show=False),
    ]
    ALLOW_SELECT = False
    header_lines = 1
    clicks_to_choose = 2

    class Moved(Message):
        """The user has moved the cursor."""

    @dataclass
    class Chosen(Message):
        """Enter, or a double click."""

        table: LineTable

    def __init__(self, id: str | None = None) -> None:
        super().__init__(id=id)
        self.count = 0
        self.cursor = 0
        self.placeholder = ""
        self._tones: dict[str, Style] = {}

    def columns(self) -> Sequence[Column]:
        raise NotImplementedError

    def line(self, index: int) -> Line:
        raise NotImplementedError

    def is_stop(self, index: int) -> bool:
        """Whether the cursor can rest on this line."""
        return True

    def header(self, y: int) -> Line:
        return [Cell(column.title, "muted") for column in self.columns()]

    @property
    def room(self) -> int:
        """The width that the columns share."""
        return self.scrollable_content_region.width - 1

    def set_count(self, count: int) -> None:
        self.count = count
        self.cursor = max(0, min(self.cursor, count - 1))
        self.virtual_size = Size(0, max(1, count) + self.header_lines)
        self.refresh()

    def place_cursor(self, index: int) -> None:
        self.cursor = max(0, min(index, self.count - 1))
        self._reveal_cursor()
        self.call_after_refresh(self._reveal_cursor)  # by then a longer table has been measured
        self.refresh()

    def go_to(self, index: int, direction: int = 1) -> None:
        """The user moves the cursor."""
        self.place_cursor(index)
        self.post_message(self.Moved())

    def action_move(self, steps: int) -> None:
        self.go_to(self.cursor + steps, steps)

    def action_page(self, direction: int) -> None:
        self.go_to(min(self.cursor + direction * self._page, self.count - 1), direction)

    def action_jump(self, to_end: int) -> None:
        self.go_to(to_end * (self.count - 1))

    def action_choose(self) -> None:
        self.post_message(self.Chosen(self))

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is None or offset.y < self.header_lines:
            return
        index = self.scroll_offset.y + offset.y - self.header_lines
        if index < self.count:
            self.go_to(index)
            if event.chain == self.clicks_to_choose:
                self.action_choose()

    def on_resize(self) -> None:
        self._reveal_cursor()

    def notify_style_update(self) -> None:
        super().notify_style_update()
        self._tones = {}

    def render_line(self, y: int) -> Strip:
        index = self.scroll_offset.y + y - self.header_lines
        line: Line = Cell("")
        if y < self.header_lines:
            line = self.header(y) if self.count else line
        elif index < self.count:
            line = self.line(index)
        elif index == 0:
            line = Cell(self.placeholder, "muted")
        current = y >= self.header_lines and index == self.cursor < self.count
        current = current and self.is_stop(index)
        base = self.rich_style + (self._tone("cursor") if current else None)
        segments = [Segment("▸" if current else " ", base + self._tone("accent"))]
        left = self.room
        cells = [(line, Column("", 0))] if isinstance(line, Cell) else zip(line, self.columns())  # noqa: B905
        for cell, column in cells:
            width = min(column.width or left, left)
            segments.append(
                Segment(fit(cell.text, width, column.right), base + self._tone(cell.tone))
            )
            left -= width
        return Strip(segments).adjust_cell_length(self.size.width, base)

    @property
    def _page(self) -> int:
        return max(1, self.size.height - self.header_lines)

    def _reveal_cursor(self) -> None:
        # One line more above, which is where a section's heading is.
        top = min(self.scroll_offset.y, self.cursor - (self._page > 2))
        top = max(0, top, self.cursor - self._page + 1)
        if top != self.scroll_offset.y and self.size.height:
            self.scroll_to(y=top, animate=False, immediate=True, force=True)

    def _tone(self, tone: str) -> Style:
        if tone and tone not in self._tones:
            style = self.get_component_rich_style(f"table--{tone}")
            self._tones[tone] = (
                Style(bgcolor=style.bgcolor, bold=style.bold)
                if tone == "cursor"
                else Style(color=style.color, bold=style.bold)
            )
        return self._tones.get(tone, Style.null())


def fit(text: str, width: int, right: bool = False) -> str:
    """Exactly `width` cells, the first of them a space. What is cut off leaves a sign."""
    text = printable(text[: 4 * width + 4])
    spare = width - 1 - cell_len(text)
    if spare < 0:
        return " " * width if width < 2 else f" {set_cell_size(text, width - 2)}…"
    return " " * (spare + 1) + text if right else f" {text}{' ' * spare}"
