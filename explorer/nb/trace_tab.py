"""A trace to step through: alone, and as a tab of the view."""

from typing import Any

import ipywidgets

from explorer.exploration import Exploration
from explorer.nb.panel import Panel, button, line
from explorer.nb.part import Action, Part, Widget
from explorer.text.display import escape, paragraph
from explorer.trace import Step, Trace, explain, record, steps_table
from explorer.values.costs import format_cost

_HISTORY = 6  # earlier steps kept in view


class Stepper:
    def __init__(self) -> None:
        self.widget = Panel(go=self._go, move=lambda steps: self._go(self._index + steps))
        self._steps = Trace()
        self._index = 0

    def show(self, steps: Trace, restart: bool = False) -> None:
        self._steps = steps
        self._go(0 if restart else self._index)

    def _go(self, index: int) -> None:
        steps, last = self._steps, len(self._steps) - 1
        if not steps:
            self.widget.show(paragraph("There are no steps yet.", quiet=True))
            return
        index = self._index = max(0, min(index, last))
        proof = next((n for n in range(index + 1, last) if steps[n].kind == "proven"), last)
        buttons = line(
            button("Start", "go", 0, enabled=index > 0),
            button("Back", "move", -1, enabled=index > 0),
            button("Next step", "move", 1, enabled=index < last),
            button("Next solution", "go", proof, enabled=index < last),
            f"Step {index + 1:,} of {last + 1:,}",
        )
        step, first = steps[index], max(0, index - _HISTORY)
        self.widget.show(
            f"<p>{buttons}</p>",
            f'<div class="mx-verdict">{paragraph(step.sentence, f"{step.kind.capitalize()}.")}',
            f'<p class="mx-quiet">{escape(_knowledge(step))}</p></div>',
            steps_table(steps[first:index], first + 1) if index else "",
        )


def _knowledge(step: Step) -> str:
    bounds = {"at least": step.lower, "at most": step.upper}
    known = [f"{words} {format_cost(cost)}" for words, cost in bounds.items() if cost is not None]
    return f"Known now: solution {step.rank} costs {' and '.join(known)}." if known else ""


def step_through(source: Any, k: int = 1, algorithm: str = "core-guided") -> Widget:
    """A widget that walks through a `Trace`, or through what `explorer.trace.record` finds."""
    stepper = Stepper()
    stepper.show(source if isinstance(source, Trace) else record(source, k, algorithm))
    return ipywidgets.VBox([stepper.widget]).add_class("mx-view")


class TraceTab(Part):
    def __init__(self, exploration: Exploration, act: Action) -> None:
        super().__init__(exploration, act)
        self._stepper = Stepper()
        self.widget = self._stepper.widget
        self._shown: tuple[object, int] = (None, 0)

    def refresh(self) -> None:
        listing = self.exploration.listing
        if (listing, len(listing.trace)) == self._shown:
            return
        restart, self._shown = listing is not self._shown[0], (listing, len(listing.trace))
        if not self.exploration.settings.trace:
            self.widget.show(paragraph("For a trace, call explore with trace=True.", quiet=True))
        elif not self.exploration.mode.ranked:
            self.widget.show(paragraph("Only the two top-k modes have a trace.", quiet=True))
        else:
            self._stepper.show(Trace(explain(listing.instance, listing.trace)), restart)
