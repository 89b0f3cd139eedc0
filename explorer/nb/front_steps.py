"""Beside the picture of a front: what the selected point's neighbours buy, and the way to caps."""

from explorer.exploration import Exploration
from explorer.nb.panel import button
from explorer.nb.part import Action, Part
from explorer.text.display import paragraph, table
from explorer.values.costs import format_cost

_CAP_HINT = "List the plans that cost no more than this point in any of its groups; Undo returns"


class FrontSteps(Part):
    def __init__(self, exploration: Exploration, act: Action) -> None:
        super().__init__(exploration, act)
        self.widget = self.panel(go=exploration.select, cap_here=lambda _: exploration.cap_at())
        self._shown: object = ()

    def refresh(self) -> None:
        exploration, selected = self.exploration, self.exploration.selected
        state = (selected, exploration.listing, exploration.listing.revision)
        if state == self._shown:
            return
        self._shown = state
        if selected is None or not exploration.mode.groups:
            self.widget.show()
            return
        costs = exploration.group_costs(selected)
        own = ", ".join(f"{format_cost(costs[name])} in {name}" for name in exploration.mode.groups)
        own += "." if selected.solution.proven else " (unproven)."
        steps = [
            (button(f"Point {step.place + 1:,}", "go", step.place + 1, "Go there"), step.text)
            for step in exploration.trade_offs(selected)
        ]
        self.widget.show(
            '<div class="mx-steps">',
            paragraph(own, lead=f"{selected.name.capitalize()}:"),
            table([], steps, text=[1]) if steps else "",
            f"<p>{button('Turn this point into caps', 'cap_here', hint=_CAP_HINT)}</p></div>",
        )
