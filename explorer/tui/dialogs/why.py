"""The answer to "why", as it arrives."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Static

from explorer.exploration import Exploration, Why
from explorer.exploration.why_value import WhyValue
from explorer.text.clause_names import clause_text
from explorer.text.wishes import outcome_text, weight_text
from explorer.tui.dialogs.base import Dialog
from explorer.tui.text import plain
from explorer.tui.widgets.sections import (
    Section,
    SectionTable,
    rule_section,
    share_section,
    text_section,
)


class WhyDialog(Dialog):
    heading = "Why"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("p", "pin", show=False),
        Binding("w", "close", show=False),
    ]

    def __init__(self, exploration: Exploration, why: Why) -> None:
        super().__init__()
        self._exploration, self._why = exploration, why
        self._shown: tuple[object, ...] = (None,)

    def body(self) -> ComposeResult:
        yield Static(plain(self._why.describe_question()), id="question")
        if self._why.is_about_wish:
            yield Static(plain(self._wish()), id="clause")
        yield Static(id="answer")
        yield SectionTable(self._exploration, id="reasons")

    def _wish(self) -> str:
        instance, number = self._why.row.solution.instance, self._why.number
        clause = f"Weight {weight_text(instance, number)}: {clause_text(instance, number)}"
        if outcome := outcome_text(instance, number, [self._why.row.solution.falsified_mask]):
            clause = f"{outcome.capitalize()}. {clause}"
        return clause

    def on_mount(self) -> None:
        self._show()
        self.set_interval(0.05, self._show)

    def on_unmount(self) -> None:
        if self._exploration.question is self._why:
            self._exploration.drop_question()

    def action_pin(self) -> None:
        if self._why.forbidden_by is None:
            self._exploration.pin(self._why.pin)
            self.action_close()

    def _show(self) -> None:
        why = self._why
        shown = (
            why.exchange,
            why.obstacles is None,
            why.forbidden_by,
            why.explanation,
            why.running,
        )
        if shown == self._shown:
            return
        earlier, self._shown = self._shown[0], shown
        self.query_one("#answer", Static).update(plain(why.describe_answer()))
        sections, hints = [], ["esc close"]
        if why.forbidden_by is None:
            pin = f"it as {why.describe_pin()}" if why.is_about_wish else "that change"
            hints.insert(0, f"p pin {pin}")
            if why.exchange:
                sections += [
                    share_section("Given up in exchange", why.exchange.only_b, "bad"),
                    share_section("Won", why.exchange.only_a, "good"),
                ]
            if isinstance(why, WhyValue) and why.changes:
                sections.append(text_section(why.describe_changes(), why.changes))
            obstacles = why.in_the_way
            sections.append(Section(why.describe_obstacles(), obstacles.numbers, share=obstacles))
        if why.explanation and (heading := why.describe_rules()):
            sections.append(rule_section(heading, why.explanation.conflict))
        table = self.query_one(SectionTable)
        table.cursor = 0 if shown[0] is not earlier else table.cursor
        table.set_sections(sections)
        self.query_one(".dialog").border_subtitle = " · ".join(["searching…"] * why.running + hints)
