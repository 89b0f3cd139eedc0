"""Soft clauses, or variables, by solutions. The columns in view follow the selected solution."""

from collections.abc import Iterator, Sequence

from textual import events

from explorer.exploration import Exploration, Matrix
from explorer.text.clause_names import clause_text
from explorer.text.wishes import value_text, weight_text, words_for
from explorer.tui.widgets.line_table import Cell, Column, Line
from explorer.tui.widgets.sections import Kind, Section
from explorer.tui.widgets.views import View

_HINT = "● {} · ← → solution · f full or varying"


class MatrixView(View):
    key, title = "x", "Matrix"
    hint = _HINT.format("falsified")

    def __init__(self, exploration: Exploration, id: str) -> None:
        super().__init__(exploration, id)
        self._matrix = exploration.matrix
        self._first = 0
        self._amount_width = 0

    def subject(self) -> object:
        return self.exploration.listing.revision

    def show(self, search: str) -> None:
        super().show(search)
        self.refresh()  # the selected column may have moved

    def sections(self) -> list[Section]:
        self._matrix = matrix = self.exploration.matrix
        self._amount_width = _widest_amount(matrix)
        kind: Kind = "variable" if matrix.has_variables else "clause"
        self.hint = _HINT.format(matrix.mark)
        self.show_hint(self.has_focus)
        if not self.full:
            return [Section(matrix.describe(), matrix.varying, kind=kind)]
        always, never = matrix.constant_kinds
        parts = {"varying": matrix.varying, always: matrix.always, never: matrix.never}
        return [
            Section(f"{title.capitalize()}: {len(numbers):,}", numbers, kind=kind)
            for title, numbers in parts.items()
        ]

    def columns(self) -> Sequence[Column]:
        left, width, window = self._layout()
        return [*left, *(Column(str(index + 1), width, right=True) for index in window)]

    def header(self, y: int) -> Line:
        selected = str(self._selected + 1)
        return [
            Cell(f"▸{column.title}", "accent")
            if column.title == selected
            else Cell(column.title, "muted")
            for column in self.columns()
        ]

    def clause_cells(self, section: Section, number: int) -> list[Cell]:
        instance = self.instance
        name = instance.labels.get(number) or clause_text(instance, number, most=20)
        weight = Cell(weight_text(instance, number))
        return [
            self.number_cell("clause", number),
            weight,
            Cell(f" {name}"),
            *self._marks(number, "bad"),
        ]

    def variable_cells(self, section: Section, number: int) -> list[Cell]:
        name = self.instance.variable_name(number)
        return [
            self.number_cell("variable", number),
            Cell(f" {name}"),
            *self._marks(number, "good"),
        ]

    def _marks(self, number: int, marked_tone: str) -> Iterator[Cell]:
        for index in self._layout()[2]:
            mark, tone = (
                ("●", marked_tone) if self._matrix.is_marked(index, number) else ("·", "muted")
            )
            if amount := self._matrix.amount(index, number):
                mark, tone = ("·", "muted") if amount == "met" else (amount, marked_tone)
            yield Cell(mark, "accent" if index == self._selected else tone)

    def on_click(self, event: events.Click) -> None:
        left, width, window = self._layout()
        if offset := event.get_content_offset(self):
            place = (offset.x - 1 - sum(column.width for column in left)) // width
            if 0 <= place < len(window):
                self.exploration.select(window[place] + 1)

    @property
    def _selected(self) -> int:
        return self.exploration.selected.rank - 1 if self.exploration.selected else 0

    def _layout(self) -> tuple[list[Column], int, range]:
        """The columns on the left, the width of a solution's, and the solutions in view."""
        count = len(self._matrix.solutions)
        selected = min(self._selected, max(0, count - 1))  # a kept solution has no column
        has_variables = self._matrix.has_variables
        left = [self._number_column(), *([] if has_variables else [self._weight_column])]
        room = self.room - sum(column.width for column in left)
        width = max(len(str(min(count, selected + 50))), self._amount_width) + 2
        name_width = room * 9 // 20 if self.instance.labels else 28
        if self.instance.labels:  # they may have the room that the solutions leave
            name_width = max(name_width, min(48, room - width * count))
        fit = max(1, (room - name_width) // width)
        self._first = max(0, min(self._first, selected, count - fit), selected - fit + 1)
        window = range(self._first, min(count, self._first + fit))
        part = f" ({window.start + 1}-{window.stop} of {count:,})" * (len(window) < count)
        noun = "variable" if has_variables else words_for(self.instance).noun.removeprefix("soft ")
        return [*left, Column(f" {noun}{part}", name_width)], width, window


def _widest_amount(matrix: Matrix) -> int:
    """Judged by some solutions at each end: reading all would be slow."""
    if matrix.has_variables or not (amounts := matrix.instance.meaning.amounts):
        return 0
    masks = [each.falsified_mask for each in (*matrix.solutions[:15], *matrix.solutions[-5:])]
    return max((len(value_text(each, mask)) for mask in masks for each in amounts), default=0)
