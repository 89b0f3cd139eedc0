"""In place of the solutions when there is none: the rules and caps at fault, to be relaxed."""

from explorer.exploration import Exploration
from explorer.exploration.wording import rule_sections
from explorer.tui.widgets.sections import SectionTable, rule_section, text_section
from explorer.values.caps import Cap
from explorer.values.costs import format_cost


class TroubleTable(SectionTable):
    header_lines = 0

    def __init__(self, exploration: Exploration) -> None:
        super().__init__(exploration, "trouble")
        self.border_title = "Why there is no solution"
        self.display = False
        self._shown: object = ()
        self._raised: list[Cap] = []  # each to what a solution in hand needs

    def show(self) -> None:
        exploration, trouble = self.exploration, self.exploration.explanation
        blamed = exploration.cap_conflict
        if (shown := (trouble, blamed, exploration.busy)) == self._shown:
            return
        self._shown = shown
        self.placeholder = (
            "Looking for the rules at fault…" if exploration.busy else "No rule is named."
        )
        sections = rule_sections(exploration.conflict, trouble) if trouble else []
        self._raised = [Cap(*each) for each in blamed.in_hand.items()] if blamed else []
        texts = [f"Raise the cap on {cap.group} to {format_cost(cap.most)}" for cap in self._raised]
        ways_out = [text_section("Ways out of this conflict", texts)] * bool(texts)
        self.set_sections([*ways_out, *(rule_section(*each) for each in sections)])
        hints = [
            "enter raise the cap, or set the rule aside" if texts else "enter set the rule aside"
        ]
        hints += ["r repair"] * bool(trouble and trouble.repair)
        self.border_subtitle = " · ".join(hints)

    def relax(self) -> None:
        """Set aside the rule under the cursor, or raise that cap."""
        if self.rule:
            self.exploration.set_aside(self.rule)
        elif self.item:
            self.exploration.cap(*self._raised[self.item[1] - 1])
