"""The place for what a user's `draw` makes of a solution."""

import ipywidgets

from explorer.text.drawing import Draw, drawn
from explorer.values.solution import Solution


class Drawing:
    """Sets the outputs as a value, because an `Output` loses what a thread displays in it."""

    def __init__(self, draw: Draw | None) -> None:
        # The last script of ipywidgets 7 fails on any `Output`, and so on all that holds one.
        self.widget = ipywidgets.Box() if draw is None else ipywidgets.Output()
        self._draw = draw
        self._shown: Solution | None = None

    def show(self, solution: Solution | None) -> None:
        if self._draw is None or solution is self._shown:
            return
        self._shown = solution
        if solution is None:
            self.widget.outputs = ()
            return
        data = drawn(self._draw, solution)
        self.widget.outputs = ({"output_type": "display_data", "data": data, "metadata": {}},)
