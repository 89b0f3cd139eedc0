"""In place of the solutions when there is none: the rules at fault, to be set aside."""

from explorer.exploration import Exploration
from explorer.exploration.wording import rule_sections
from explorer.tui.widgets.sections import SectionTable, rule_section


class TroubleTable(SectionTable):
    header_lines = 0

    def __init__(self, exploration: Exploration) -> None:
        super().__init__(exploration, "trouble")
        self.border_title = "Why there is no solution"
        self.display = False
        self._shown: object = ()

    def show(self) -> None:
        exploration, trouble = self.exploration, self.exploration.explanation
        if (shown := (trouble, exploration.busy)) == self._shown:
            return
        self._shown = shown
        self.placeholder = (
            "Looking for the rules at fault…" if exploration.busy else "No rule is named."
        )
        sections = rule_sections(exploration.conflict, trouble) if trouble else []
        self.set_sections([rule_section(*each) for each in sections])
        self.border_subtitle = "enter set the rule aside" + " · r repair" * bool(
            trouble and trouble.repair
        )
