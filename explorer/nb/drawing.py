"""The place for what a user's `draw` makes of a solution."""

from typing import Any

import ipywidgets
import plotly.graph_objects as go

from explorer.nb.plot import Plot
from explorer.report.pictures import picture_html
from explorer.text.drawing import PLOTLY, Draw, drawn
from explorer.values.solution import Solution

# The last script of ipywidgets 7 fails on any `Output`, and so on all that holds one.
_HAS_OUTPUT = not ipywidgets.__version__.startswith("7.")


class Drawing:
    """Sets the outputs as a value, because an `Output` loses what a thread displays in it."""

    def __init__(self, draw: Draw | None) -> None:
        self.widget = ipywidgets.Output() if draw and _HAS_OUTPUT else ipywidgets.VBox()
        self._draw = draw
        self._shown: Solution | None = None

    def show(self, solution: Solution | None) -> None:
        if self._draw is None or solution is self._shown:
            return
        self._shown = solution
        data = {} if solution is None else drawn(self._draw, solution)
        if _HAS_OUTPUT:
            output = {"output_type": "display_data", "data": data, "metadata": {}}
            self.widget.outputs = (output,) if data else ()
        elif PLOTLY in data:
            self._only(Plot).show(go.Figure(data[PLOTLY]), None)
        else:
            self._only(ipywidgets.HTML).value = picture_html(data, "") if data else ""

    def _only(self, kind: type) -> Any:
        """The child of this kind, with any other hidden. A plot is too large to be sent again."""
        if not any(isinstance(child, kind) for child in self.widget.children):
            self.widget.children += (kind(),)
        for child in self.widget.children:
            child.layout.display = None if isinstance(child, kind) else "none"
        return next(child for child in self.widget.children if isinstance(child, kind))
