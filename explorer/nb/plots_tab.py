"""The figures of the list in view. A click on a solution selects it."""

from typing import Any

import ipywidgets

from explorer.exploration import Exploration
from explorer.nb.part import Action, Part, Widget

_PLOTS = ("Cost ladder", "Heat map", "Map", "Coverage", "Bounds")
_OF_A_FRONT = ("Heat map", "Map")  # the others are about ranks and coverage


class PlotsTab(Part):
    """A plot carries megabytes of script, so there is one, made when first seen."""

    def __init__(self, exploration: Exploration, act: Action) -> None:
        super().__init__(exploration, act)
        self._choice = ipywidgets.ToggleButtons(options=_PLOTS)
        self.watch(lambda: None, self._choice)
        self._hint = self.panel()
        self.widget = ipywidgets.VBox([self._choice, self._hint])
        self._area: Widget = None
        self._figure: Any = None
        self._shown: object = None

    def refresh(self) -> None:
        from explorer.nb.plot import Plot

        options = _OF_A_FRONT if self.exploration.mode.groups else _PLOTS
        if options != self._choice.options:
            self._choice.options = options
            self._choice.index = 0
        listing, choice = self.exploration.listing, self._choice.value
        progress = listing.bounds[-1:] if choice == "Bounds" else None
        state = (choice, listing, listing.revision, progress)
        if state != self._shown:
            self._shown, self._figure = state, self._plot()
            self._hint.show(f'<p class="mx-small">{self._hint_text()}</p>')
        self._area = self._area or Plot(lambda at, _: self.act(self.exploration.select, at + 1))
        selected = self.exploration.selected
        self._area.show(self._figure, selected.rank - 1 if selected and not selected.kept else None)
        self.widget.children = (self._choice, self._area, self._hint)

    def _plot(self) -> Any:
        from explorer import figures

        exploration, solutions = self.exploration, self.exploration.solutions
        match self._choice.value:
            case "Cost ladder":
                return figures.cost_ladder(solutions)
            case "Heat map":
                return figures.heat_map(solutions)
            case "Map":
                return figures.distance_map(solutions)
            case "Coverage" if exploration.mode.ranked:
                return figures.coverage_curves(solutions, self.exploration.compared_with)
            case "Coverage":
                return figures.coverage_curves(self.exploration.compared_with, solutions)
        return figures.bounds_over_time(exploration.listing.bounds)

    def _hint_text(self) -> str:
        if self._choice.value == "Bounds":
            return "" if self.exploration.mode.ranked else "The two top-k modes record bounds."
        if self._choice.value != "Coverage":
            return "Click a solution to select it."
        other = "a diverse" if self.exploration.mode.ranked else "a top-k"
        return "" if self.exploration.compared_with else f"Visit {other} mode for a second curve."
