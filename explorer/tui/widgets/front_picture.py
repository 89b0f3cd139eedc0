"""A front in characters: a scatter for two groups, and parallel coordinates for more."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import groupby
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray
from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from explorer.text.front_display import axis_cost, axis_ends, costs_at, sample_places
from explorer.text.plain import printable
from explorer.tui.text import with_both_ends
from explorer.values.clauses import Integers
from explorer.values.front import Front

_POINTS, _STARS, _CHOSEN_LINE = "○●", "☆★", "•"  # of the first two: unproven, and proven
_TONES = ("unproven", "proven", "muted", "chosen")
_BRAILLE, _DOTS = 0x2800, np.array([[1, 8], [2, 16], [4, 32], [64, 128]])  # by row and column
_LEAST_HEIGHT, _LEAST_WIDTH = 5, 16
_LEAST_SPACING = 3  # columns for each parallel axis
_REACH = 4  # columns from a click to its point; a row counts as two


def _cost_of(group: str, width: int) -> str:
    text = f"cost of {printable(group)}"
    return text if cell_len(text) <= width else with_both_ends(group, width)


class _Canvas:
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.cells = [[(" ", "")] * width for _ in range(height)]

    def write(self, x: int, y: int, text: str, tone: str = "") -> None:
        """Text that would stick out is moved in. A wide character empties the cell after it."""
        text, cells = with_both_ends(text, self.width), list[str]()
        for character in text:
            if size := cell_len(character):
                cells += [character, *[""] * (size - 1)]
            elif cells:
                cells[-1] += character
        if 0 <= y < self.height and len(cells) <= self.width:
            x = max(0, min(x, self.width - len(cells)))
            self.cells[y][x : x + len(cells)] = [(each, tone) for each in cells]

    def centre(self, x: int, y: int, text: str, tone: str = "") -> None:
        self.write(x - cell_len(text) // 2, y, text, tone)


class _Picture(_Canvas):
    """`_xs` and `_ys` have the cells of each point's marks: one, or one on every axis."""

    def __init__(
        self, width: int, height: int, front: Front, chosen: int | None, marked: Collection[int]
    ) -> None:
        super().__init__(width, height)
        self._front, self._chosen, self._marked = front, chosen, marked
        self._proven = np.array([each.proven for each in front.solutions], np.bool_)
        self._xs = self._ys = np.zeros((0, 1), np.int64)
        self._lines: list[int] = []
        least_width = max(_LEAST_WIDTH, _LEAST_SPACING * len(front.groups))
        if not front.solutions:
            self.write(0, 0, "No point to show.", "muted")
        elif height < _LEAST_HEIGHT or width < least_width:
            self.write(0, 0, "No room to draw.", "muted")
        else:
            (self._scatter if len(front.groups) == 2 else self._parallel)()
            self._draw_marks()

    def place_at(self, x: int, y: int) -> int | None:
        """The nearest point. Among several in one cell, each click takes the next."""
        if not len(self._xs):
            return None
        distances = np.hypot(self._xs - x, 2 * (self._ys - y)).min(axis=1)
        for place in self._lines if x not in self._xs[0] else ():
            if self._xs[0, 0] < x < self._xs[0, -1]:
                distances[place] = 2 * abs(np.interp(x, self._xs[0], self._ys[place]) - y)
        if distances.min() > _REACH:
            return None
        nearest = np.flatnonzero(distances == distances.min())
        later = nearest[nearest > self._chosen] if self._chosen in nearest.tolist() else nearest
        return int((later if len(later) else nearest)[0])

    def _scatter(self) -> None:
        front, axis = self._front, self.height - 2
        (left, right), (bottom, top) = axis_ends(front, 0), axis_ends(front, 1)
        own = [] if self._chosen is None else costs_at(front, self._chosen)
        side = min(max(map(len, (bottom, top))), self.width // 3) + 1
        self._xs = _cells(front.heights[:, :1], side + 2, self.width - 2)
        self._ys = _cells(front.heights[:, 1:], axis - 1, 1)
        for y in range(1, axis):
            self.write(side, y, "│", "muted")
        self.write(side, axis, "└" + "─" * (self.width - side - 1), "muted")
        ticks = [(self._ys.max(), bottom, "muted"), (self._ys.min(), top, "muted")]
        if own and len(text := axis_cost(own[1])) < side:
            ticks.append((self._ys[self._chosen, 0], text, "chosen"))
        for y, text, tone in ticks:
            self.write(0, y, f"{text if len(text) < side else '…':>{side - 1}} ", tone)
            self.write(side, y, "┤", "muted")
        title = f"↑ {_cost_of(front.groups[1], self.width - 2)}"
        self.write(0, 0, title)
        self._legend(cell_len(title) + 2)
        room = self.width - side - 2
        if len(left) + len(right) + 10 > room:  # the name matters more
            left = right = ""
        name = _cost_of(front.groups[0], room - len(left) - len(right) - 6 * bool(left) - 2)
        if left == right:
            self.centre(side + 2 + room // 2, axis + 1, f"{name}: {left}" if left else f"{name} →")
        else:
            self.write(side + 2, axis + 1, left, "muted")
            self.write(self.width - 1 - len(right), axis + 1, right, "muted")
            self.centre(side + 2 + (room + len(left) - len(right)) // 2, axis + 1, f"{name} →")
        if own and len(text := f" {axis_cost(own[0])} ") <= room:
            x = int(self._xs[self._chosen, 0]) - len(text) // 2
            self.write(max(side + 1, min(x, self.width - len(text))), axis, text, "chosen")

    def _parallel(self) -> None:
        front, count, lowest = self._front, len(self._front.groups), self.height - 3
        room = min(self.width // count, 16)  # for a label
        axes = _cells(np.linspace(0, 1, count), room // 2, self.width - 1 - (room - 1) // 2)
        self._xs = np.broadcast_to(axes, front.heights.shape)
        self._ys = _cells(front.heights, lowest, 2)
        chosen = [] if self._chosen is None else [self._chosen]
        self._lines = sorted({*sample_places(front, lowest), *self._marked, *chosen})
        self._draw_lines(axes)
        for column, x in enumerate(axes.tolist()):
            for y in range(2, lowest + 1):
                self.write(x, y, "│", "muted")
            low, high = axis_ends(front, column)
            for y, text in ((1, high), (lowest + 1, low)):
                self.centre(x, y, text if len(text) < room else "…", "muted")
            self.centre(x, lowest + 2, with_both_ends(front.groups[column], room - 1))
        drawn, total = len(self._lines), len(front.solutions)
        title = f"↑ cost, {drawn:,} of {total:,} lines" if drawn < total else "↑ cost"
        title = title if len(title) <= self.width else "↑ cost"
        self.write(0, 0, title)
        self._legend(len(title) + 2)

    def _draw_lines(self, axes: Integers) -> None:
        """In Braille, which has eight dots to a cell. An unproven line has gaps."""
        dots = np.zeros((2, self.height, self.width), np.int64)
        xs = np.arange(2 * axes[0] + 1, 2 * axes[-1] + 1)
        for place in set(self._lines) - {self._chosen}:
            own = xs if self._proven[place] else xs[xs // 2 % 2 == 0]
            ys = np.interp(own, 2 * axes + 0.5, 4 * self._ys[place] + 1.5).round().astype(int)
            layer = dots[int(self._proven[place])]
            np.bitwise_or.at(layer, (ys // 4, own // 2), _DOTS[ys % 4, own % 2])
        both = dots[0] | dots[1]
        for y, x in np.argwhere(both).tolist():
            self.write(x, y, chr(_BRAILLE + both[y, x]), _TONES[not dots[0, y, x]])
        if self._chosen is not None:
            for x in range(axes[0], axes[-1]):
                y = round(np.interp(x, axes, self._ys[self._chosen]))
                self.write(x, y, _CHOSEN_LINE, "chosen")

    def _draw_marks(self) -> None:
        """A cell shows as proven only if all its points are."""
        for signs, places in ((_POINTS, np.arange(len(self._xs))), (_STARS, list(self._marked))):
            for proven in (True, False):
                own = np.array(places, int)[self._proven[places] == proven]
                for cell in np.unique(self._ys[own] * self.width + self._xs[own]).tolist():
                    self.write(cell % self.width, cell // self.width, signs[proven], _TONES[proven])
        if (chosen := self._chosen) is not None:
            sign = (_STARS if chosen in self._marked else _POINTS)[int(self._proven[chosen])]
            for x, y in zip(self._xs[chosen], self._ys[chosen], strict=True):
                self.write(x - 1, y, f"[{sign}]", "chosen")

    def _legend(self, start: int) -> None:
        """In the top right corner, as much as fits."""
        x = self.width
        for kind, is_there in enumerate((not self._proven.all(), self._proven.any())):
            if is_there and x - len(text := f"{_POINTS[kind]} {_TONES[kind]} ") >= start:
                self.write(x := x - len(text), 0, text, _TONES[kind])


def _cells(shares: NDArray[np.float64], first: int, last: int) -> Integers:
    return np.rint(first + shares * (last - first)).astype(np.int64)


class FrontPicture(Widget):
    """It fills the size that it is given. Points go by their indices in `front.solutions`."""

    ALLOW_SELECT = False
    COMPONENT_CLASSES: ClassVar[set[str]] = {f"front--{tone}" for tone in _TONES}
    DEFAULT_CSS = """
    FrontPicture {
        height: 1fr;
        & > .front--proven { color: $primary; }
        & > .front--unproven { color: $warning; }
        & > .front--muted { color: $foreground 62%; }
        & > .front--chosen { color: $foreground; text-style: bold; }
    }
    """

    @dataclass
    class Clicked(Message):
        place: int

    def __init__(self, id: str | None = None) -> None:
        super().__init__(id=id)
        self._shown: tuple[Front, int | None, frozenset[int]] = Front(()), None, frozenset()
        self._drawn: _Picture | None = None

    def show(self, front: Front, chosen: int | None = None, marked: Collection[int] = ()) -> None:
        """An index that the front does not have is ignored."""
        known = range(len(front.solutions))
        choice = chosen if chosen in known else None, frozenset(filter(known.__contains__, marked))
        if front is not self._shown[0] or choice != self._shown[1:]:
            self._shown, self._drawn = (front, *choice), None
            self.refresh()

    def render_line(self, y: int) -> Strip:
        picture, base = self._picture(), self.rich_style
        cells = picture.cells[y] if y < picture.height else []
        styles = {"": base}
        for tone in {tone for _, tone in cells if tone}:
            own = self.get_component_rich_style(f"front--{tone}")
            styles[tone] = base + Style(color=own.color, bold=own.bold)
        segments = [
            Segment("".join(text for text, _ in run), styles[tone])
            for tone, run in groupby(cells, key=lambda cell: cell[1])
        ]
        return Strip(segments).adjust_cell_length(picture.width, base)

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is not None and (place := self._picture().place_at(*offset)) is not None:
            self.post_message(self.Clicked(place))

    def _picture(self) -> _Picture:
        if self._drawn is None or (self._drawn.width, self._drawn.height) != self.size:
            self._drawn = _Picture(self.size.width, self.size.height, *self._shown)
        return self._drawn
