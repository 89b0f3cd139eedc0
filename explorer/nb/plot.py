"""One place for any figure. Plotly's own `FigureWidget` keeps parts of the figure it replaces."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets
from plotly.offline import get_plotlyjs

from explorer.figures.common import TOOLBAR, Figure, selection_shapes


class Plot(anywidget.AnyWidget):
    # Plotly 5 exports itself this way only if it sees both names.
    _esm = (
        "const exports = {}, module = { exports };\n"
        + f"{get_plotlyjs()}\nconst Plotly = module.exports;\n"
        + Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    )
    figure = traitlets.Unicode().tag(sync=True)
    selection: Any = traitlets.List().tag(sync=True)

    def __init__(self, on_click: Callable[[int, int], object] | None = None) -> None:
        """`on_click` gets the index of the solution that was clicked, and the figure's edition."""
        super().__init__(layout={"overflow": "hidden"})
        if on_click:
            self.on_msg(lambda _, message, __: on_click(int(message["index"]), message["edition"]))
        self._shown: Figure = None

    def show(self, figure: Figure, selected: int | None, edition: int = 0) -> None:
        with self.hold_sync():
            if figure is not self._shown:
                self._shown, extras = figure, {"config": TOOLBAR, "edition": edition}
                self.figure = json.dumps(json.loads(figure.to_json()) | extras)
            self.selection = [] if selected is None else selection_shapes(figure, selected)
