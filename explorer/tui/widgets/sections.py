"""Soft clauses and variables under headings: what the details and "why" are made of."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Literal, NamedTuple

import numpy as np
from rich.cells import cell_len

from explorer.exploration import Exploration, Share
from explorer.exploration.inspection import Numbers
from explorer.text.clause_names import clause_text, rule_text
from explorer.text.display import FEW, subtotal_text
from explorer.text.plain import printable
from explorer.text.wishes import fitted_wish, outcome_text, share_text, weight_text, wish_text
from explorer.tui.widgets.line_table import Cell, Column, Line, LineTable, fitted
from explorer.values.near import CHANGES, are_changes
from explorer.values.rules import Rule
from explorer.values.solution import Solution
from explorer.values.subtotals import Subtotal, subtotals

Kind = Literal["clause", "variable", "rule", "text"]

_OUTCOME_WIDTHS = (0, len(": not granted"), len(": not granted → granted"))  # by count of sides
_SHORTEST_FORMULA = 12


class Section(NamedTuple):
    title: str
    numbers: Numbers
    tone: str = ""
    kind: Kind = "clause"
    solutions: tuple[Solution, ...] = ()  # whose values a variable shows
    rules: tuple[Rule, ...] = ()  # which the numbers count
    texts: Sequence[object] = ()  # or which they count
    share: Share | None = None  # its wishes, with their amounts
    sums_up: bool = False  # whether those go under subtotals, if there are any
    subtotal: Subtotal | None = None  # that it is
    key: tuple[int, str] = (0, "")  # under which a subtotal is remembered as open


def rule_section(title: str, rules: tuple[Rule, ...]) -> Section:
    return Section(title, range(1, len(rules) + 1), kind="rule", rules=rules)


def text_section(title: str, texts: Sequence[object]) -> Section:
    return Section(title, range(1, len(texts) + 1), kind="text", texts=texts)


def share_section(title: str, share: Share, tone: str = "") -> Section:
    return Section(f"{title}: {share_text(share)}", share.numbers, tone, share=share, sums_up=True)


class SectionTable(LineTable):
    """The cursor passes over the headings, and stops at subtotals, which open and close."""

    shows_backbone = False

    def __init__(self, exploration: Exploration, id: str) -> None:
        super().__init__(id=id)
        self.exploration = exploration
        self.instance = exploration.listing.instance
        self._given: Sequence[Section] = ()
        self._sections: Sequence[Section] = ()
        self._opened: dict[tuple[int, str], bool] = {}
        self._weight_column = fitted("weight")
        self._outcome_width = 0
        self._longest_label = 0

    def set_sections(self, sections: Sequence[Section]) -> None:
        if self.instance is not self.exploration.listing.instance or not self._sections:
            self.instance = instance = self.exploration.listing.instance
            ends = instance.units.min(initial=0), instance.units.max(initial=0)
            places = "0" * instance.decimals
            widest = (f"{int(instance.amount(end))}{places and '.'}{places}" for end in ends)
            rates = (weight_text(instance, each.first) for each in instance.meaning.amounts[:1000])
            self._weight_column = fitted("weight", *widest, *rates)
            texts = (islice(each.values(), 1000) for each in (instance.labels, instance.names))
            self._longest_label = max(
                cell_len(printable(text)) for text in chain(["label"], *texts)
            )
        self._given = sections
        sides = (len(section.share.sides) for section in sections if section.share)
        self._outcome_width = _OUTCOME_WIDTHS[max(sides, default=0)]
        self._lay_out()

    def _lay_out(self) -> None:
        given, cursor = enumerate(self._given), self.cursor
        self._sections = [part for each in given for part in self._summed_up(*each)]
        self.set_count(sum(len(section.numbers) + 1 for section in self._sections))
        self.go_to(cursor)

    def _summed_up(self, place: int, section: Section) -> Iterator[Section]:
        parts = subtotals(section.share) if section.share and section.sums_up else []
        yield section._replace(numbers=range(0)) if parts else section
        # The table says better what has moved, so the changes start folded.
        changes = are_changes(self.instance, np.asarray(section.numbers)).sum() if parts else 0
        for part in parts:
            is_folded = changes and part.group == CHANGES
            starts_open = len(section.numbers) - changes <= FEW and not is_folded
            is_open = self._opened.get(key := (place, part.title), bool(starts_open))
            title = f"{'▾' if is_open else '▹'} {subtotal_text(part)}"
            numbers = part.numbers if is_open else range(0)
            yield Section(title, numbers, section.tone, share=part.share, subtotal=part, key=key)

    @property
    def subtotal(self) -> Subtotal | None:
        """The one that the cursor is on."""
        section, number = self._at(self.cursor)
        return section.subtotal if section and not number else None

    @property
    def rule(self) -> Rule | None:
        section, number = self._at(self.cursor)
        return section.rules[number - 1] if section and section.rules and number else None

    def open_subtotal(self) -> None:
        """And go to its first clause."""
        if section := self._at(self.cursor)[0]:
            self._opened[section.key] = True
            self.cursor += 1
            self._lay_out()

    def action_choose(self) -> None:
        section, _ = self._at(self.cursor)
        if section and self.subtotal:
            self._opened[section.key] = not len(section.numbers)
            self._lay_out()
        else:
            super().action_choose()

    @property
    def item(self) -> tuple[Kind, int] | None:
        """What the cursor is on."""
        section, number = self._at(self.cursor)
        return (section.kind, number) if section and number else None

    def go_to(self, index: int, direction: int = 1) -> None:
        index = max(0, min(index, self.count - 1))
        onward, back = range(index, self.count), range(index, -1, -1)
        for way in (onward, back) if direction > 0 else (back, onward):
            if (found := next((each for each in way if self.is_stop(each)), None)) is not None:
                self.place_cursor(found)
                return
        self.place_cursor(0)

    def columns(self) -> Sequence[Column]:
        columns = [self._number_column(), self._weight_column, *self.backbone_column()]
        if self.instance.meaning.amounts:  # they need the formula's room
            return [*columns, Column(" wish", 0)]
        if not self.instance.labels:
            return [*columns, Column(" literals", 0)]
        left = self.room - sum(column.width for column in columns)
        label_width = min(left, min(self._longest_label + 3, left * 2 // 3) + self._outcome_width)
        if left - label_width < _SHORTEST_FORMULA:
            return [*columns, Column(" label", 0)]
        return [*columns, Column(" label", label_width), Column("formula", 0)]

    def line(self, index: int) -> Line:
        section, number = self._at(index)
        if section is None or not number:
            return Cell(
                section.title if section else "",
                "bar" if section and section.subtotal else "heading",
            )
        if section.kind == "rule":
            return Cell(f"  {rule_text(self.exploration.instance, section.rules[number - 1])}")
        if section.kind == "text":
            return Cell(f"  {section.texts[number - 1]}")
        if section.kind == "variable":
            return self.variable_cells(section, number)
        return self.clause_cells(section, number)

    def clause_cells(self, section: Section, number: int) -> list[Cell]:
        instance = self.instance
        weight = Cell(weight_text(instance, number), section.tone)
        start = [self.number_cell("clause", number), weight, *self.backbone_cell("clause", number)]
        columns, sides = self.columns(), section.share.sides if section.share else ()
        room = (columns[len(start)].width or self.room - sum(each.width for each in columns)) - 3
        if instance.meaning.amounts:
            return [*start, Cell(f" {wish_text(instance, number, sides, room)}")]
        literals = clause_text(instance, number, most=40)
        label = instance.labels.get(number, literals)
        text = fitted_wish(label, outcome_text(instance, number, sides), room)
        return [*start, Cell(f" {text}"), Cell(literals * (number in instance.labels), "muted")]

    def variable_cells(self, section: Section, number: int) -> list[Cell]:
        name = self.instance.variable_name(number)
        values = " → ".join(str(each.value(number)).lower() for each in section.solutions)
        start = [self.number_cell("variable", number), Cell("")]
        if self.columns()[-1].title != "formula":
            return [*start, Cell(f" {name}: {values}")]
        return [*start, Cell(f" {name}"), Cell(values, "muted")]

    def backbone_column(self) -> list[Column]:
        width = 12 if self.instance.meaning.amounts else 10
        return [Column(" backbone", width)] if self.shows_backbone else []

    def backbone_cell(self, kind: Kind, number: int) -> list[Cell]:
        if not self.shows_backbone:
            return []
        standing = self.exploration.standing(kind, number)
        return [Cell(f" {standing}", "accent" if standing.endswith("open") else "muted")]

    def number_cell(self, kind: Kind, number: int) -> Cell:
        if self.exploration.pins_on(kind, number):
            return Cell(f"◆ {number}", "accent")
        return Cell(str(number), "muted")

    def _number_column(self) -> Column:
        highest = max(len(self.instance.soft), self.instance.variable_count)
        return Column("#", len(str(highest)) + 3, right=True)

    def is_stop(self, index: int) -> bool:
        section, number = self._at(index)
        return bool(number or (section and section.subtotal))

    def _at(self, index: int) -> tuple[Section | None, int]:
        """The section of a line and the number on it, which is 0 for the heading."""
        for section in self._sections:
            if index <= len(section.numbers):
                return section, int(section.numbers[index - 1]) if index else 0
            index -= len(section.numbers) + 1
        return None, 0
